/* netrel design: what to reinforce, build or remove. */
#include "commands/commands.h"

#include "app/options.h"
#include "app/run.h"
#include "commands/design/new_device.h"
#include "commands/design/plan.h"
#include "input/consumers.h"
#include "input/names.h"
#include "input/network.h"
#include "input/problem.h"
#include "output/estimate.h"
#include "output/json.h"
#include "output/network_file.h"
#include "output/table.h"

#include <math.h>

static const cli_option design_options[] = {
    {"curve", "B,...", "a plan for each of these budgets: the cost-reliability curve"},
    {"new-links", "FILE", "links that could be built, each for its cost and to its probability"},
    {"new-device", "N",
     "instead of a plan: the N places where one more valve or switch saves most"},
    {"cross", "FILE", "merge with this network, then remove as many links as that added"},
    {"output", "FILE", "write the network that the plan leads to"},
    {"geojson", "FILE", "also write the network with the steps of the plan, for a GIS"},
    {NULL, NULL, NULL},
};

typedef struct design_request {
    cli *app;
    cli_problem problem;
    int32_t crossed_links, new_links;
    int32_t *pairs, pair_count;
} design_request;

typedef struct plan_values {
    netrel_estimate before, after;
} plan_values;

static design_request read_request(cli *app)
{
    design_request request = {.app = app};
    bool service = cli_wants_service(app);
    if (!service)
        cli_exclusive(app, "pairs", "terminals");
    netrel_graph *graph = cli_read_graph(app, app->operands[0]);
    graph = cli_unite_with(app, graph, "cross", NETREL_UNION_MERGE, &request.crossed_links);
    graph = cli_unite_with(app, graph, "new-links", NETREL_UNION_KEEP, &request.new_links);
    int32_t count = 0, *terminals = cli_nodes(app, graph, "terminals", &count);
    if (!service)
        request.pairs = cli_pair_nodes(app, graph, &request.pair_count);
    request.problem = request.pair_count
                          ? cli_make_problem(app, graph, request.pairs, 2 * request.pair_count)
                          : cli_make_problem(app, graph, terminals, count);
    if (request.problem.levels > 1)
        cli_usage(app, "a design is for one level, not %d", (int)request.problem.levels);
    return request;
}

static plan_values values_of(cli *app, const netrel_plan *plan, int32_t pair)
{
    plan_values values = {CLI_ESTIMATE, CLI_ESTIMATE};
    cli_check(app,
              netrel_plan_get_estimates(app->context, plan, pair, &values.before, &values.after));
    return values;
}

static const char *pair_end(const design_request *request, int32_t pair, int32_t end)
{
    return netrel_graph_name(request->problem.graph, NETREL_NODES,
                             request->pairs[end * request->pair_count + pair]);
}

static const char *action_word(const netrel_plan_step *step)
{
    return step->action == NETREL_ACTION_REMOVE ? "remove" : "reinforce";
}

static void json_names(const design_request *request, json_writer *json, const char *key,
                       const netrel_plan *plan, int32_t action)
{
    json_list(json, key);
    for (int32_t i = 0; i < netrel_plan_count(plan); i++) {
        netrel_plan_step step = cli_plan_step(request->app, plan, i);
        if (step.action == action)
            json_text(json, NULL,
                      cli_component_id(request->app, request->problem.graph, step.component));
    }
    json_end(json);
}

static void json_steps(const design_request *request, json_writer *json, const netrel_plan *plan)
{
    json_list(json, "steps");
    for (int32_t i = 0; i < netrel_plan_count(plan); i++) {
        netrel_plan_step step = cli_plan_step(request->app, plan, i);
        json_object(json, NULL);
        json_text(json, "action", action_word(&step));
        json_text(json, "kind", cli_component_kind(request->problem.graph, step.component));
        json_text(json, "name",
                  cli_component_id(request->app, request->problem.graph, step.component));
        json_real(json, "cost", step.cost);
        json_real(json, "gain", step.gain);
        json_real(json, "reliability", step.reliability);
        json_real(json, "unreliability", step.unreliability);
        json_end(json);
    }
    json_end(json);
}

static void json_values(json_writer *json, const plan_values *values)
{
    json_real(json, "before", values->before.reliability);
    json_real(json, "after", values->after.reliability);
    json_real(json, "unreliability_before", values->before.unreliability);
    json_real(json, "unreliability_after", values->after.unreliability);
    json_real(json, "std_error", values->after.std_error);
    json_reals(json, "interval", (double[]){values->after.low, values->after.high}, 2);
    json_real(json, "std_error_before", values->before.std_error);
    json_reals(json, "interval_before", (double[]){values->before.low, values->before.high}, 2);
}

static void json_pairs(const design_request *request, json_writer *json, const netrel_plan *plan)
{
    json_list(json, "pairs");
    for (int32_t pair = 0; pair < request->pair_count; pair++) {
        plan_values values = values_of(request->app, plan, pair);
        json_object(json, NULL);
        json_text(json, "from", pair_end(request, pair, 0));
        json_text(json, "to", pair_end(request, pair, 1));
        json_values(json, &values);
        json_end(json);
    }
    json_end(json);
}

static void json_plan(const design_request *request, json_writer *json, const netrel_plan *plan)
{
    netrel_plan_summary summary = cli_plan_summary(request->app, plan);
    plan_values values = values_of(request->app, plan, -1);
    bool on_cost = !isnan(summary.bound_cost);
    double value_gap = values.after.unreliability < 0.5
                           ? values.after.unreliability - summary.bound_unreliability
                           : summary.bound_reliability - values.after.reliability;
    json_names(request, json, "reinforce", plan, NETREL_ACTION_REINFORCE);
    json_names(request, json, "remove", plan, NETREL_ACTION_REMOVE);
    json_real(json, "cost", summary.cost);
    json_values(json, &values);
    json_bool(json, "optimal", summary.optimal);
    json_real(json, "bound", on_cost ? summary.bound_cost : summary.bound_reliability);
    json_text(json, "bound_on", on_cost ? "cost" : "value");
    json_real(json, "gap", on_cost ? summary.cost - summary.bound_cost : value_gap);
    json_bool(json, "reached", summary.reached);
    json_bool(json, "exact", values.after.exact);
    json_text(json, "method", netrel_method_name(values.after.method));
    json_text(json, "stopped", netrel_stop_name(summary.stopped));
    json_steps(request, json, plan);
    json_pairs(request, json, plan);
}

static void print_steps(const design_request *request, const netrel_plan *plan, double error)
{
    cli *app = request->app;
    const netrel_graph *graph = request->problem.graph;
    table rows = table_new(app, "action,kind,name,cost,gain,reliability,unreliability");
    for (int32_t i = 0; i < netrel_plan_count(plan); i++) {
        netrel_plan_step step = cli_plan_step(app, plan, i);
        table_text(&rows, action_word(&step));
        table_text(&rows, cli_component_kind(graph, step.component));
        table_text(&rows, app->csv ? cli_component_id(app, graph, step.component)
                                   : cli_component_text(app, graph, step.component));
        table_real(&rows, step.cost, 0);
        table_real(&rows, step.gain, fmax(error, fabs(step.gain) * 1e-3));
        table_chance(&rows, step.reliability, step.unreliability, fmax(error, 1e-5));
        table_real(&rows, step.unreliability, fmax(error, step.unreliability * 1e-3));
    }
    if (app->csv || netrel_plan_count(plan) > 0)
        table_print(&rows);
    else
        cli_note(app, "nothing to do");
}

static void note_value(cli *app, const char *title, const netrel_estimate *value)
{
    cli_note(app, "%-8s %s%s (unreliability %s)", title,
             cli_chance(app, value->reliability, value->unreliability, value->std_error),
             value->exact ? "" : cli_format(app, " +/- %.2g", value->std_error),
             cli_number(app, value->unreliability, value->std_error));
}

static void print_pairs(const design_request *request, const netrel_plan *plan)
{
    table rows = table_new(request->app, "pair,before,after");
    for (int32_t pair = 0; pair < request->pair_count; pair++) {
        plan_values values = values_of(request->app, plan, pair);
        table_text(&rows, cli_format(request->app, "%s:%s", pair_end(request, pair, 0),
                                     pair_end(request, pair, 1)));
        table_chance(&rows, values.before.reliability, values.before.unreliability,
                     fmax(values.before.std_error, 1e-5));
        table_chance(&rows, values.after.reliability, values.after.unreliability,
                     fmax(values.after.std_error, 1e-5));
    }
    table_print(&rows);
    cli_note(request->app, "%s", "");
}

static void print_plan(const design_request *request, const netrel_plan *plan)
{
    cli *app = request->app;
    plan_values values = values_of(app, plan, -1);
    print_steps(request, plan, values.after.std_error);
    cli_note(app, "%s", "");
    if (request->pair_count > 0 && !app->csv)
        print_pairs(request, plan);
    note_value(app, "before", &values.before);
    note_value(app, "after", &values.after);
    cli_note(app, "cost     %.12g", cli_plan_summary(app, plan).cost);
    cli_note(app, "method   %s", cli_accuracy_text(app, &values.after));
    cli_note(app, "plan     %s", cli_plan_verdict(app, plan));
}

static const netrel_plan *run_single(const design_request *request, const netrel_design *design)
{
    cli *app = request->app;
    const netrel_plan *plan = cli_solve_design(app, design);
    if (!cli_plan_summary(app, plan).reached) {
        netrel_estimate after = values_of(app, plan, -1).after;
        cli_warn("the target is not reached; the best value found is %s",
                 cli_chance(app, after.reliability, after.unreliability, after.std_error));
    }
    if (!app->json) {
        print_plan(request, plan);
        return plan;
    }
    json_writer json = {0};
    json_object(&json, NULL);
    json_plan(request, &json, plan);
    json_end(&json);
    return plan;
}

static void print_curve(cli *app, const double *budgets, netrel_plan **plans, int32_t count)
{
    table rows = table_new(app, "budget,cost,steps,reliability,unreliability,bound,optimal");
    for (int32_t i = 0; i < count; i++) {
        netrel_plan_summary summary = cli_plan_summary(app, plans[i]);
        netrel_estimate after = values_of(app, plans[i], -1).after;
        table_real(&rows, budgets[i], 0);
        table_real(&rows, summary.cost, 0);
        table_integer(&rows, netrel_plan_count(plans[i]));
        table_chance(&rows, after.reliability, after.unreliability, after.std_error);
        table_real(&rows, after.unreliability, after.std_error);
        table_chance(&rows, summary.bound_reliability, summary.bound_unreliability,
                     after.std_error);
        table_text(&rows, summary.optimal ? "true" : "false");
    }
    table_print(&rows);
}

/* The keys of the plan for the largest budget are repeated at the top level. */
static void json_curve(const design_request *request, const double *budgets, netrel_plan **plans,
                       int32_t count)
{
    json_writer json = {0};
    json_object(&json, NULL);
    json_plan(request, &json, plans[count - 1]);
    json_list(&json, "curve");
    for (int32_t i = 0; i < count; i++) {
        json_object(&json, NULL);
        json_real(&json, "budget", budgets[i]);
        json_plan(request, &json, plans[i]);
        json_end(&json);
    }
    json_end(&json);
    json_end(&json);
}

static const netrel_plan *run_curve(const design_request *request, const netrel_design *design)
{
    cli *app = request->app;
    int32_t count = 0;
    double *budgets = NULL;
    netrel_plan **plans = cli_solve_curve(app, design, &budgets, &count);
    if (app->json)
        json_curve(request, budgets, plans, count);
    else
        print_curve(app, budgets, plans, count);
    return plans[count - 1];
}

static void write_map(const design_request *request, const netrel_plan *plan)
{
    cli *app = request->app;
    cli_map map = cli_map_new(app, request->problem.graph);
    int32_t links = netrel_graph_count(map.graph, NETREL_LINKS), built = links - request->new_links;
    int32_t all = netrel_graph_count(map.graph, NETREL_ALL_KINDS);
    const char **actions = CLI_NEW(app, const char *, all);
    double *order = cli_map_blank(&map), *gains = cli_map_blank(&map), *costs = cli_map_blank(&map);
    for (int32_t c = 0; c < all; c++)
        actions[c] = c >= built && c < links ? "not built" : "none";
    for (int32_t i = 0; i < netrel_plan_count(plan); i++) {
        netrel_plan_step step = cli_plan_step(app, plan, i);
        int32_t c = step.component;
        actions[c] = c >= built && c < links && step.action == NETREL_ACTION_REINFORCE
                         ? "build"
                         : action_word(&step);
        order[c] = i + 1;
        gains[c] = step.gain;
        costs[c] = step.cost;
    }
    cli_map_texts(&map, "action", actions);
    cli_map_numbers(&map, "step", order);
    cli_map_numbers(&map, "gain", gains);
    cli_map_numbers(&map, "step_cost", costs);
    cli_map_write(&map);
}

static void run_design(cli *app)
{
    if (cli_has(app, "new-device")) {
        cli_rank_new_devices(app);
        return;
    }
    if (!cli_wants_plan(app) && !cli_has(app, "curve") && !cli_has(app, "cross"))
        cli_usage(app, "give a goal: --budget, --target, --curve or --remove");
    design_request request = read_request(app);
    cli_check_network_outputs(app, request.problem.graph);
    netrel_design *design = cli_make_design(app, &request.problem, request.new_links);
    if (cli_has(app, "cross") && !cli_has(app, "remove"))
        cli_check(app, netrel_design_set_removals(app->context, design, NETREL_LINKS,
                                                  request.crossed_links));
    cli_allot_time(app, 1);
    const netrel_plan *plan = (cli_has(app, "curve") ? run_curve : run_single)(&request, design);
    if (cli_has(app, "geojson"))
        write_map(&request, plan);
    if (!cli_has(app, "output"))
        return;
    netrel_graph *result = NULL;
    cli_check(app, netrel_plan_apply(app->context, plan, request.problem.graph, &result));
    cli_write_graph(app, own_graph(app, result), NETREL_FORMAT_AUTO);
}

const cli_command design_command = {
    .name = "design",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "What to reinforce for a budget, or to reach a target",
    .example = "netrel design istanbul.csv --pairs 14:20,14:7,12:18,9:7,4:8 --budget 1700",
    .tables = {design_options, cli_plan_options, cli_criterion_options, cli_service_options,
               cli_probability_options, cli_run_options, cli_input_options, cli_output_options},
    .run = run_design,
};
