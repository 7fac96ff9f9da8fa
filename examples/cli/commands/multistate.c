/* netrel multistate: components with derated levels, or with colours. */
#include "commands/commands.h"

#include "app/options.h"
#include "app/run.h"
#include "input/component_rows.h"
#include "input/consumers.h"
#include "input/network.h"
#include "input/number_or_column.h"
#include "input/problem.h"
#include "output/json.h"
#include "output/quantity.h"
#include "output/table.h"

#include <math.h>

enum { MOST_STATES = 1024 }; /* with DOWN */

static const cli_option options[] = {
    {"states", "P1,P2,...", "best first, DOWN implied; numbers or columns (default: state1,...)"},
    {"node-states", "P1,P2,...", "the same for nodes alone"},
    {"colours", NULL, "the states are colours: give the chance that each alone keeps it UP"},
    {NULL, NULL, NULL},
};

typedef struct state_table {
    int32_t states; /* with DOWN */
    double *rows;   /* by component number */
    bool *filled;
    netrel_quantity *results; /* by level, then state */
} state_table;

static cli_value_spec *state_specs(cli *app, const cli_problem *problem, int32_t kind,
                                   int32_t *count)
{
    const char *option = cli_option_for(app, problem, kind, "states");
    if (option)
        cli_words(app, option, count);
    if (option ? *count >= MOST_STATES
               : cli_has_column(problem->graph, kind, cli_format(app, "state%d", MOST_STATES)))
        cli_usage(app, "there are more states than the limit of %d, DOWN among them", MOST_STATES);
    if (option)
        return cli_parse_values(app, problem->graph, kind, option, 1, MOST_STATES - 1, count);
    cli_value_spec *specs = CLI_NEW(app, cli_value_spec, MOST_STATES);
    for (*count = 0; *count < MOST_STATES - 1; ++*count) {
        specs[*count] = (cli_value_spec){NULL, cli_format(app, "state%d", (int)*count + 1), 1};
        if (!cli_has_column(problem->graph, kind, specs[*count].column))
            break;
    }
    return specs;
}

/* A kind with fewer states never takes the further ones. A component with none, but with a plain
 * probability, is in the best state or DOWN. */
static void fill_states(cli *app, const cli_problem *problem, int32_t kind,
                        const cli_value_spec *specs, int32_t count, state_table *model)
{
    int32_t parts = netrel_graph_count(problem->graph, kind), last = model->states - 1;
    int32_t first = kind == NETREL_NODES ? netrel_graph_count(problem->graph, NETREL_LINKS) : 0;
    const double *given = cli_rows(app, problem, kind, specs, count);
    double *p = CLI_NEW(app, double, parts), *q = CLI_NEW(app, double, parts);
    cli_check(app, netrel_graph_get_probabilities(app->context, problem->graph, kind, p, q, parts));
    for (int32_t i = 0; i < parts; i++, given += count) {
        double *row = model->rows + (size_t)(first + i) * (size_t)model->states;
        bool own = !cli_row_is_blank(given, count);
        model->filled[first + i] = own || (!isnan(p[i]) && !cli_has(app, "colours"));
        for (int32_t state = 0; state <= last; state++)
            row[state] = model->filled[first + i] && state < last ? 0 : NAN;
        for (int32_t state = 0; own && state < count; state++)
            row[state] = given[state];
        if (model->filled[first + i] && !own) {
            row[0] = p[i];
            row[last] = q[i];
        }
    }
}

static state_table read_states(cli *app, const cli_problem *problem)
{
    int32_t links = 0, nodes = 0, parts = netrel_graph_count(problem->graph, NETREL_BOTH);
    const cli_value_spec *link_specs = state_specs(app, problem, NETREL_LINKS, &links);
    const cli_value_spec *node_specs = state_specs(app, problem, NETREL_NODES, &nodes);
    if (links + nodes == 0)
        cli_fail(app, "no component has states: give --states, or the columns state1, state2, ...");
    state_table model = {.states = 1 + (links > nodes ? links : nodes)};
    model.rows = cli_alloc(app, (size_t)parts, (size_t)model.states * sizeof(double));
    model.filled = CLI_NEW(app, bool, parts);
    fill_states(app, problem, NETREL_LINKS, link_specs, links, &model);
    fill_states(app, problem, NETREL_NODES, node_specs, nodes, &model);
    cli_check_rows(app, problem, model.filled, "state probabilities",
                   "--states, or the columns state1, state2, ...", false);
    return model;
}

/* The result whose method is reported for all: an estimate if there is one, the most cut short. */
static netrel_quantity least_certain(const netrel_quantity *results, int32_t states)
{
    netrel_quantity worst = results[0];
    for (int32_t state = 1; state < states; state++)
        if (!results[state].exact && (worst.exact || results[state].stopped > worst.stopped))
            worst = results[state];
    return worst;
}

static void write_states(cli *app, json_writer *json, const void *data, int32_t level)
{
    const state_table *model = data;
    const netrel_quantity *results = model->results + (size_t)level * (size_t)model->states;
    double *values = CLI_NEW(app, double, model->states),
           *errors = CLI_NEW(app, double, model->states);
    for (int32_t state = 0; state < model->states; state++) {
        values[state] = results[state].value;
        errors[state] = results[state].std_error;
    }
    json_reals(json, "states", values, model->states);
    json_reals(json, "std_errors", errors, model->states);
    json_list(json, "intervals");
    for (int32_t state = 0; state < model->states; state++)
        json_reals(json, NULL, (double[]){results[state].low, results[state].high}, 2);
    json_end(json);
    netrel_quantity method = least_certain(results, model->states);
    json_method(json, &method);
}

static const char *state_name(cli *app, int32_t state, int32_t states)
{
    if (state == states - 1)
        return "DOWN";
    if (cli_has(app, "colours"))
        return cli_format(app, "colour %d alone", (int)state + 1);
    return state == 0 ? "UP" : cli_format(app, "derated %d", (int)state);
}

static void print_states(cli *app, const char *const *titles, int32_t levels,
                         const state_table *states)
{
    netrel_quantity method = least_certain(states->results, levels * states->states);
    bool errors = !method.exact || app->csv, titled = levels > 1 || app->csv;
    table rows = table_new(app, cli_format(app, "%sstate,probability%s", titled ? "criterion," : "",
                                           errors ? ",std_error,low,high" : ""));
    for (int32_t i = 0; i < levels * states->states; i++) {
        if (titled)
            table_text(&rows, titles[i / states->states]);
        table_text(&rows, state_name(app, i % states->states, states->states));
        if (errors)
            table_quantity(&rows, &states->results[i]);
        else
            table_real(&rows, states->results[i].value, 0);
    }
    table_print(&rows);
    cli_note(app, "%s; %s", titled ? "by level" : titles[0], cli_method_text(app, &method));
}

static void run(cli *app)
{
    cli_problem problem = cli_read_problem(app);
    state_table model = read_states(app, &problem);
    int32_t meaning = cli_has(app, "colours") ? NETREL_STATES_COLOURED : NETREL_STATES_RANKED;
    model.results = CLI_NEW(app, netrel_quantity, problem.levels * model.states);
    for (int32_t level = 0; level < problem.levels; level++) {
        netrel_quantity *results = model.results + (size_t)level * (size_t)model.states;
        *results = CLI_QUANTITY;
        cli_allot_time(app, problem.levels - level);
        cli_check(app, netrel_multistate_compute(app->context, problem.graph, problem.criterion,
                                                 level, meaning, model.rows,
                                                 netrel_graph_count(problem.graph, NETREL_BOTH),
                                                 model.states, results));
    }
    const char **titles = cli_level_titles(app, &problem);
    if (app->json)
        json_levels(app, titles, problem.levels, write_states, &model);
    else
        print_states(app, titles, problem.levels, &model);
}

const cli_command multistate_command = {
    .name = "multistate",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "Each level of service, with derated or coloured components",
    .example = "netrel multistate road.txt --terminals 1,10,12,18 --states 0.7,0.2",
    .tables = {options, cli_criterion_options, cli_service_options, cli_probability_options,
               cli_input_options, cli_run_options, cli_output_options},
    .run = run,
};
