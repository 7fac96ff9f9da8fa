/* netrel design: what to reinforce, build or remove. */
#include "commands/commands.h"

#include "app/options.h"
#include "app/run.h"
#include "commands/design/plan.h"
#include "input/names.h"
#include "input/network.h"
#include "input/problem.h"
#include "output/estimate.h"
#include "output/json.h"
#include "output/table.h"

#include <math.h>
#include <stdlib.h>

static const cli_option design_options[] = {
    {"curve", "B,...", "a plan for each of these budgets: the cost-reliability curve"},
    {"new-links", "FILE", "links that could be built, each for its cost and to its probability"},
    {"cross", "FILE", "merge with this network, then remove as many links as that added"},
    {"output", "FILE", "write the network that the plan leads to"},
    {NULL, NULL, NULL},
};

typedef struct study {
    cli *app;
    cli_problem problem;
    int32_t crossed_links, new_links;
    int32_t *pairs, pair_count;
} study;

typedef struct plan_values {
    netrel_estimate before, after;
} plan_values;

/* Unites the graph with the file that an option names, if any, and counts the links that adds. */
static netrel_graph *unite_with(cli *app, netrel_graph *graph, const char *option, int32_t mode,
                                int32_t *added)
{
    if (!cli_has(app, option))
        return graph;
    netrel_graph *other = cli_read_graph(app, cli_text(app, option)), *both = NULL;
    cli_check(app, netrel_graph_unite(app->context, graph, other, mode, &both));
    *added = netrel_graph_count(both, NETREL_LINKS) - netrel_graph_count(graph, NETREL_LINKS);
    const char *stranger =
        netrel_graph_name(both, NETREL_NODES, netrel_graph_count(graph, NETREL_NODES));
    if (stranger)
        cli_warn("--%s adds nodes that the network lacks, such as \"%s\"", option, stranger);
    return own_graph(app, both);
}

static study read_study(cli *app)
{
    study work = {.app = app};
    cli_exclusive(app, "pairs", "terminals");
    netrel_graph *graph = cli_read_graph(app, app->operands[0]);
    graph = unite_with(app, graph, "cross", NETREL_UNION_MERGE, &work.crossed_links);
    graph = unite_with(app, graph, "new-links", NETREL_UNION_KEEP, &work.new_links);
    int32_t count = 0, *terminals = cli_nodes(app, graph, "terminals", &count);
    work.pairs = cli_pair_nodes(app, graph, &work.pair_count);
    work.problem = work.pair_count ? cli_pose_problem(app, graph, work.pairs, 2 * work.pair_count)
                                   : cli_pose_problem(app, graph, terminals, count);
    if (work.problem.levels > 1)
        cli_usage(app, "a design is for one level, not %d", (int)work.problem.levels);
    return work;
}

static plan_values values_of(cli *app, const netrel_plan *plan, int32_t pair)
{
    plan_values values = {CLI_ESTIMATE, CLI_ESTIMATE};
    cli_check(app,
              netrel_plan_get_estimates(app->context, plan, pair, &values.before, &values.after));
    return values;
}

static const char *pair_end(const study *work, int32_t pair, int32_t end)
{
    return netrel_graph_name(work->problem.graph, NETREL_NODES,
                             work->pairs[end * work->pair_count + pair]);
}

static const char *action_word(const netrel_plan_step *step)
{
    return step->action == NETREL_ACTION_REMOVE ? "remove" : "reinforce";
}

static void json_names(const study *work, json_writer *json, const char *key,
                       const netrel_plan *plan, int32_t action)
{
    json_list(json, key);
    for (int32_t i = 0; i < netrel_plan_count(plan); i++) {
        netrel_plan_step step = cli_plan_step(work->app, plan, i);
        if (step.action == action)
            json_text(json, NULL, cli_component_name(work->problem.graph, step.component));
    }
    json_end(json);
}

static void json_steps(const study *work, json_writer *json, const netrel_plan *plan)
{
    json_list(json, "steps");
    for (int32_t i = 0; i < netrel_plan_count(plan); i++) {
        netrel_plan_step step = cli_plan_step(work->app, plan, i);
        json_object(json, NULL);
        json_text(json, "action", action_word(&step));
        json_text(json, "kind", cli_component_kind(work->problem.graph, step.component));
        json_text(json, "name", cli_component_name(work->problem.graph, step.component));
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

static void json_pairs(const study *work, json_writer *json, const netrel_plan *plan)
{
    json_list(json, "pairs");
    for (int32_t pair = 0; pair < work->pair_count; pair++) {
        plan_values values = values_of(work->app, plan, pair);
        json_object(json, NULL);
        json_text(json, "from", pair_end(work, pair, 0));
        json_text(json, "to", pair_end(work, pair, 1));
        json_values(json, &values);
        json_end(json);
    }
    json_end(json);
}

static void json_plan(const study *work, json_writer *json, const netrel_plan *plan)
{
    netrel_plan_summary summary = cli_plan_summary(work->app, plan);
    plan_values values = values_of(work->app, plan, -1);
    bool on_cost = !isnan(summary.bound_cost);
    double value_gap = values.after.unreliability < 0.5
                           ? values.after.unreliability - summary.bound_unreliability
                           : summary.bound_reliability - values.after.reliability;
    json_names(work, json, "reinforce", plan, NETREL_ACTION_REINFORCE);
    json_names(work, json, "remove", plan, NETREL_ACTION_REMOVE);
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
    json_steps(work, json, plan);
    json_pairs(work, json, plan);
}

static void print_steps(const study *work, const netrel_plan *plan, double error)
{
    cli *app = work->app;
    const netrel_graph *graph = work->problem.graph;
    table rows = table_new(app, "action,kind,name,cost,gain,reliability,unreliability");
    for (int32_t i = 0; i < netrel_plan_count(plan); i++) {
        netrel_plan_step step = cli_plan_step(app, plan, i);
        table_text(&rows, action_word(&step));
        table_text(&rows, cli_component_kind(graph, step.component));
        table_text(&rows, app->csv ? cli_component_name(graph, step.component)
                                   : cli_component_text(app, graph, step.component));
        table_real(&rows, step.cost, 0);
        table_real(&rows, step.gain, fmax(error, fabs(step.gain) * 1e-3));
        table_real(&rows, step.reliability, fmax(error, 1e-5));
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
             cli_number(app, value->reliability, value->std_error),
             value->exact ? "" : cli_format(app, " +/- %.2g", value->std_error),
             cli_number(app, value->unreliability, value->std_error));
}

static void print_pairs(const study *work, const netrel_plan *plan)
{
    table rows = table_new(work->app, "pair,before,after");
    for (int32_t pair = 0; pair < work->pair_count; pair++) {
        plan_values values = values_of(work->app, plan, pair);
        table_text(&rows, cli_format(work->app, "%s:%s", pair_end(work, pair, 0),
                                     pair_end(work, pair, 1)));
        table_real(&rows, values.before.reliability, fmax(values.before.std_error, 1e-5));
        table_real(&rows, values.after.reliability, fmax(values.after.std_error, 1e-5));
    }
    table_print(&rows);
    cli_note(work->app, "%s", "");
}

static void print_plan(const study *work, const netrel_plan *plan)
{
    cli *app = work->app;
    plan_values values = values_of(app, plan, -1);
    print_steps(work, plan, values.after.std_error);
    cli_note(app, "%s", "");
    if (work->pair_count > 0 && !app->csv)
        print_pairs(work, plan);
    note_value(app, "before", &values.before);
    note_value(app, "after", &values.after);
    cli_note(app, "cost     %.12g", cli_plan_summary(app, plan).cost);
    cli_note(app, "method   %s", cli_accuracy_text(app, &values.after));
    cli_note(app, "plan     %s", cli_plan_verdict(app, plan));
}

static const netrel_plan *run_single(const study *work, const netrel_design *design)
{
    cli *app = work->app;
    const netrel_plan *plan = cli_solve_design(app, design);
    if (!cli_plan_summary(app, plan).reached) {
        netrel_estimate after = values_of(app, plan, -1).after;
        cli_warn("the target is not reached; the best value found is %s",
                 cli_number(app, after.reliability, after.std_error));
    }
    if (!app->json) {
        print_plan(work, plan);
        return plan;
    }
    json_writer json = {0};
    json_object(&json, NULL);
    json_plan(work, &json, plan);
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
        table_real(&rows, after.reliability, after.std_error);
        table_real(&rows, after.unreliability, after.std_error);
        table_real(&rows, summary.bound_reliability, after.std_error);
        table_text(&rows, summary.optimal ? "true" : "false");
    }
    table_print(&rows);
}

/* The plan for the largest budget stands at the top too. */
static void json_curve(const study *work, const double *budgets, netrel_plan **plans, int32_t count)
{
    json_writer json = {0};
    json_object(&json, NULL);
    json_plan(work, &json, plans[count - 1]);
    json_list(&json, "curve");
    for (int32_t i = 0; i < count; i++) {
        json_object(&json, NULL);
        json_real(&json, "budget", budgets[i]);
        json_plan(work, &json, plans[i]);
        json_end(&json);
    }
    json_end(&json);
    json_end(&json);
}

static int compare_budgets(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

static const netrel_plan *run_curve(const study *work, const netrel_design *design)
{
    cli *app = work->app;
    cli_exclusive(app, "curve", "budget");
    cli_exclusive(app, "curve", "target");
    cli_exclusive(app, "curve", "target-q");
    int32_t count = 0;
    double *budgets = cli_reals(app, "curve", &count);
    netrel_plan **plans = CLI_NEW(app, netrel_plan *, count);
    qsort(budgets, (size_t)count, sizeof *budgets, compare_budgets);
    cli_check(app, netrel_plan_compute_curve(app->context, design, budgets, count, plans));
    for (int32_t i = 0; i < count; i++)
        own_plan(app, plans[i]);
    if (app->json)
        json_curve(work, budgets, plans, count);
    else
        print_curve(app, budgets, plans, count);
    return plans[count - 1];
}

static void run_design(cli *app)
{
    if (!cli_wants_plan(app) && !cli_has(app, "curve") && !cli_has(app, "cross"))
        cli_usage(app, "give a goal: --budget, --target, --curve or --remove");
    study work = read_study(app);
    netrel_design *design = cli_make_design(app, &work.problem, work.new_links);
    if (cli_has(app, "cross") && !cli_has(app, "remove"))
        cli_check(app, netrel_design_set_removals(app->context, design, NETREL_LINKS,
                                                  work.crossed_links));
    const netrel_plan *plan = (cli_has(app, "curve") ? run_curve : run_single)(&work, design);
    if (!cli_has(app, "output"))
        return;
    netrel_graph *result = NULL;
    cli_check(app, netrel_plan_apply(app->context, plan, work.problem.graph, &result));
    cli_write_graph(app, own_graph(app, result), NETREL_FORMAT_AUTO);
}

const cli_command design_command = {
    .name = "design",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "What to reinforce for a budget, or to reach a target",
    .example = "netrel design istanbul.csv --pairs 14:20,14:7,12:18,9:7,4:8 --budget 1700",
    .tables = {design_options, cli_plan_options, cli_criterion_options, cli_probability_options,
               cli_run_options, cli_input_options, cli_output_options},
    .run = run_design,
};
