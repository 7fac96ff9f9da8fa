/* netrel importance: the components, ranked by how much they matter. */
#include "commands/commands.h"

#include "app/options.h"
#include "app/run.h"
#include "commands/importance/ranking.h"
#include "input/consumers.h"
#include "input/names.h"
#include "input/network.h"
#include "input/problem.h"
#include "output/estimate.h"
#include "output/json.h"
#include "output/network_file.h"
#include "output/table.h"

#include <math.h>

enum { SHORT_TABLE = 20 };

static const cli_option importance_options[] = {
    {"joint", "A,B", "also the joint importance of two components; write node:A for a node"},
    {"top", "N", "list only the first N (default: 20 in the table, all in JSON and CSV)"},
    {"geojson", "FILE", "also write the network with every measure, for a GIS"},
    {NULL, NULL, NULL},
};

/* By netrel_measure. */
static const char *const measure_keys[CLI_MEASURES] = {
    "birnbaum",         "std_error",         "criticality",    "fussell_vesely",
    "reliability_drop", "achievement_worth", "reduction_worth"};

typedef struct level_result {
    const char *title;
    cli_ranking ranking;
    int32_t shown;
    netrel_quantity joint; /* with a size of 0 if not asked for */
} level_result;

static void compute_joint(cli *app, const cli_problem *problem, int32_t level, level_result *result)
{
    int32_t count = 0;
    char **names = cli_words(app, "joint", &count);
    if (count != 2)
        cli_usage(app, "--joint takes two components, as A,B");
    /* Where only nodes fail, a bare name means a node. */
    bool nodes = !cli_has_failing_link(&result->ranking, problem->graph);
    int32_t first = cli_component(app, problem->graph, names[0], nodes),
            second = cli_component(app, problem->graph, names[1], nodes);
    result->joint.size = sizeof result->joint;
    cli_check(app, netrel_gradient_compute_joint(app->context, problem->graph, problem->criterion,
                                                 level, first, second, &result->joint));
}

static level_result compute_level(cli *app, const cli_problem *problem, int32_t level)
{
    bool joint = cli_has(app, "joint");
    int32_t calls_left = (problem->levels - level) * (1 + joint);
    level_result result = {.title = cli_level_text(app, problem, level)};
    cli_reserve_rows(app,
                     (double)problem->levels * netrel_graph_count(problem->graph, NETREL_BOTH));
    cli_allot_time(app, calls_left);
    result.ranking = cli_rank(app, problem, level);
    uint64_t top = cli_integer(app, "top", app->json || app->csv ? UINT64_MAX : SHORT_TABLE);
    result.shown = top < (uint64_t)result.ranking.count ? (int32_t)top : result.ranking.count;
    if (joint) {
        cli_allot_time(app, calls_left - 1);
        compute_joint(app, problem, level, &result);
    }
    return result;
}

static void json_level(cli *app, json_writer *json, const netrel_graph *graph,
                       const level_result *result)
{
    json_text(json, "criterion", result->title);
    json_estimate(json, &result->ranking.estimate);
    json_integer(json, "supported_places", result->ranking.supported);
    json_list(json, "components");
    for (int32_t i = 0; i < result->shown; i++) {
        const cli_ranked *row = &result->ranking.rows[i];
        json_object(json, NULL);
        json_text(json, "kind", cli_component_kind(graph, row->component));
        json_text(json, "name", cli_component_id(app, graph, row->component));
        for (int32_t measure = 0; measure < CLI_MEASURES; measure++)
            json_real(json, measure_keys[measure], row->measures[measure]);
        json_end(json);
    }
    json_end(json);
    if (result->joint.size) {
        json_real(json, "joint", result->joint.value);
        json_real(json, "joint_std_error", result->joint.std_error);
    }
}

static void print_json(cli *app, const cli_problem *problem, const level_result *results)
{
    json_writer json = {0};
    json_object(&json, NULL);
    json_level(app, &json, problem->graph, &results[0]);
    if (problem->levels > 1) {
        json_list(&json, "levels");
        for (int32_t level = 0; level < problem->levels; level++) {
            json_object(&json, NULL);
            json_level(app, &json, problem->graph, &results[level]);
            json_end(&json);
        }
        json_end(&json);
    }
    json_end(&json);
}

/* NULL if the samples support every place that is shown. */
static const char *noise_text(cli *app, const level_result *result)
{
    int32_t places = result->ranking.supported;
    if (places >= result->shown)
        return NULL;
    if (places == 0)
        return "the samples cannot rank the components: the order may be noise";
    return cli_format(app, "the samples support %s: the order after that may be noise",
                      places == 1 ? "first place"
                                  : cli_format(app, "the first %d places", (int)places));
}

static void print_csv(cli *app, const cli_problem *problem, const level_result *results)
{
    table rows = table_new(app, "criterion,kind,name,birnbaum,std_error,criticality,fussell_vesely,"
                                "reliability_drop,achievement_worth,reduction_worth");
    for (const level_result *result = results; result < results + problem->levels; result++) {
        for (const cli_ranked *row = result->ranking.rows;
             row < result->ranking.rows + result->shown; row++) {
            table_text(&rows, result->title);
            table_text(&rows, cli_component_kind(problem->graph, row->component));
            table_text(&rows, cli_component_id(rows.app, problem->graph, row->component));
            for (int32_t measure = 0; measure < CLI_MEASURES; measure++)
                table_real(&rows, row->measures[measure], 0);
        }
        if (noise_text(app, result))
            cli_warn("%s", noise_text(app, result));
    }
    table_print(&rows);
    if (results->joint.size)
        cli_warn("the joint importance is not in the CSV table; use --json");
}

/* Every measure scales with the Birnbaum measure, and shows about as many digits; at most five. */
static void add_row(table *rows, const netrel_graph *graph, const cli_ranked *row, bool exact)
{
    double birnbaum = row->measures[NETREL_MEASURE_BIRNBAUM],
           error = row->measures[NETREL_MEASURE_STD_ERROR];
    double share = fmax(birnbaum > 0 ? error / birnbaum : 0, 1e-3);
    table_text(rows, cli_format(rows->app, "%s %s", cli_component_kind(graph, row->component),
                                cli_component_text(rows->app, graph, row->component)));
    for (int32_t measure = 0; measure < CLI_MEASURES; measure++) {
        double value = row->measures[measure];
        if (measure == NETREL_MEASURE_STD_ERROR && !exact)
            table_real(rows, value, value);
        else if (measure != NETREL_MEASURE_STD_ERROR && measure != NETREL_MEASURE_FUSSELL_VESELY)
            table_real(rows, value, value * share);
    }
}

static void print_level(cli *app, const netrel_graph *graph, const level_result *result)
{
    bool exact = result->ranking.estimate.exact;
    cli_note(app, "UP means       %s", result->title);
    cli_note_estimate(app, &result->ranking.estimate);
    if (result->joint.size)
        cli_note(app, "joint          %s%s",
                 cli_number(app, result->joint.value, result->joint.std_error),
                 result->joint.std_error > 0 ? cli_format(app, " +/- %.2g", result->joint.std_error)
                                             : "");
    cli_note(app, "%s", "");
    if (cli_has(app, "service"))
        cli_note(app, "birnbaum: the share of the weight that a failure cuts off; criticality: its "
                      "share of the loss");
    table rows = table_new(
        app, cli_format(app, "component,birnbaum%s,criticality,R drop,achievement,reduction",
                        exact ? "" : ",+/-"));
    for (int32_t i = 0; i < result->shown; i++)
        add_row(&rows, graph, &result->ranking.rows[i], exact);
    table_print(&rows);
    if (result->shown < result->ranking.count)
        cli_note(app, "and %d more; see --top, --csv or --json",
                 (int)(result->ranking.count - result->shown));
    if (noise_text(app, result))
        cli_note(app, "%s", noise_text(app, result));
}

/* The measures of levels after the first end in _2, _3 and so on. */
static void write_map(cli *app, const cli_problem *problem, const level_result *results)
{
    cli_map map = cli_map_new(app, problem->graph);
    for (int32_t level = 0; level < problem->levels; level++) {
        const cli_ranking *ranking = &results[level].ranking;
        const char *suffix = level ? cli_format(app, "_%d", (int)level + 1) : "";
        double *values = cli_map_blank(&map);
        for (int32_t measure = 0; measure < CLI_MEASURES; measure++) {
            for (int32_t i = 0; i < ranking->count; i++)
                values[ranking->rows[i].component] = ranking->rows[i].measures[measure];
            cli_map_numbers(&map, cli_format(app, "%s%s", measure_keys[measure], suffix), values);
        }
    }
    cli_map_write(&map);
}

static void run_importance(cli *app)
{
    cli_problem problem = cli_read_problem(app);
    cli_check_network_outputs(app, problem.graph);
    level_result *results = CLI_NEW(app, level_result, problem.levels);
    for (int32_t level = 0; level < problem.levels; level++)
        results[level] = compute_level(app, &problem, level);
    if (app->json)
        print_json(app, &problem, results);
    if (app->csv)
        print_csv(app, &problem, results);
    for (int32_t level = 0; level < problem.levels && !app->json && !app->csv; level++) {
        if (level > 0)
            cli_note(app, "%s", "");
        print_level(app, problem.graph, &results[level]);
    }
    if (cli_has(app, "geojson"))
        write_map(app, &problem, results);
}

const cli_command importance_command = {
    .name = "importance",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "Which links and nodes matter most",
    .example = "netrel importance road-book.csv --terminals 1,10,12,18",
    .tables = {importance_options, cli_criterion_options, cli_service_options,
               cli_probability_options, cli_input_options, cli_run_options, cli_output_options},
    .run = run_importance,
};
