/* The computations behind the page. Each has its own few seconds, so a slow one delays no other. */
#include "commands/report/report.h"

#include "app/options.h"
#include "app/run.h"
#include "commands/design/plan.h"
#include "commands/importance/ranking.h"
#include "commands/report/page/numbers.h"
#include "input/groups.h"
#include "output/estimate.h"

#include <string.h>

static const double headline_seconds = 2.5, gradient_seconds = 2, cuts_seconds = 0.5;
static const double spectrum_seconds = 1.5, curve_seconds = 2.5, ageing_seconds = 3,
                    plan_seconds = 5;

static const double shortest_seconds = 0.005;

enum { EXACT_POINTS = 61, SAMPLED_POINTS = 17, SPECTRUM_SAMPLES = 1000000 };

void report_set_limits(report *data, double seconds, double rel_error, uint64_t samples)
{
    cli *app = data->app;
    double share = seconds / fmax(data->planned_seconds, fmax(seconds, shortest_seconds));
    data->planned_seconds -= seconds;
    if (cli_has(app, "time-limit") && seconds > 0)
        seconds = fmax(share * cli_time_left(app), shortest_seconds);
    cli_check(app, netrel_context_set_real(app->context, NETREL_OPTION_TIME_LIMIT, seconds));
    if (cli_interrupted())
        cli_allot_time(app, 1);
    if (cli_has(app, "samples") || cli_has(app, "rel-error"))
        return;
    cli_check(app, netrel_context_set_real(app->context, NETREL_OPTION_REL_ERROR, rel_error));
    cli_check(app, netrel_context_set_integer(app->context, NETREL_OPTION_SAMPLES, samples));
}

const char *report_why_missing(const report *data, netrel_status status)
{
    bool optional = status == NETREL_ERROR_LIMIT || status == NETREL_ERROR_UNSUPPORTED ||
                    status == NETREL_ERROR_CANCELLED;
    cli_check(data->app, optional ? NETREL_OK : status);
    return optional ? cli_format(data->app, "Not computed: %s.", cli_error_text(data->app)) : NULL;
}

const char *why_too_late(const report *data)
{
    if (!cli_is_overdue(data->app))
        return NULL;
    return cli_interrupted() ? "Not computed: the run was interrupted."
                             : "Not computed: the time limit ran out.";
}

static void find_reliability(report *data)
{
    const cli_problem *problem = &data->problem;
    data->estimates = CLI_NEW(data->app, netrel_estimate, problem->levels);
    for (int32_t level = 0; level < problem->levels; level++) {
        data->estimates[level] = CLI_ESTIMATE;
        report_set_limits(data, headline_seconds / problem->levels, 0.002, 0);
        cli_risks risks = cli_risks_new(data->app, problem->graph);
        cli_check(data->app, netrel_reliability_compute_risks(
                                 data->app->context, problem->graph, problem->criterion, level,
                                 &data->estimates[level], risks.items, risks.count));
        if (level == 0)
            data->risks = risks;
    }
}

/* Lets the same kinds of component fail in the spectrum as did in the reliability. */
void find_components(report *data)
{
    cli *app = data->app;
    cli_problem *problem = &data->problem;
    int32_t links = netrel_graph_count(problem->graph, NETREL_LINKS);
    int32_t nodes = netrel_graph_count(problem->graph, NETREL_NODES);
    int32_t allowed = problem->flags & NETREL_BOTH ? problem->flags : NETREL_BOTH;
    int32_t groups = netrel_graph_count(problem->graph, NETREL_GROUPS);
    data->q = CLI_NEW(app, double, links + nodes + groups);
    cli_check(app, netrel_graph_get_probabilities(app->context, problem->graph, NETREL_GROUPS, NULL,
                                                  data->q + links + nodes, groups));
    cli_check(app, netrel_graph_get_mean_probabilities(app->context, problem->graph, NETREL_LINKS,
                                                       NULL, data->q, links));
    cli_check(app, netrel_graph_get_mean_probabilities(app->context, problem->graph, NETREL_NODES,
                                                       NULL, data->q + links, nodes));
    for (int32_t c = 0; c < links + nodes; c++) {
        int32_t kind = c < links ? NETREL_LINKS : NETREL_NODES;
        data->q[c] = allowed & kind ? data->q[c] : NAN;
        data->kinds |= isnan(data->q[c]) ? 0 : kind;
    }
    if (data->kinds == 0 && groups == 0)
        cli_fail(app, "nothing can fail, so there is nothing to report");
    data->noun = groups > 0                    ? "part"
                 : data->kinds == NETREL_LINKS ? "link"
                 : data->kinds == NETREL_NODES ? "node"
                                               : "part";
    problem->flags = (problem->flags & ~NETREL_BOTH) | data->kinds;
    cli_check(app, netrel_criterion_set_flags(app->context, problem->criterion, problem->flags));
}

static void rank_weak_spots(report *data, const netrel_gradient *gradient)
{
    cli_ranking ranking = cli_rank_gradient(data->app, gradient, NETREL_MEASURE_CRITICALITY);
    data->weak = (weak_spots){.estimate = ranking.estimate,
                              .count = ranking.count,
                              .supported = ranking.supported,
                              .ranked = CLI_NEW(data->app, weak_spot, ranking.count)};
    for (int32_t i = 0; i < ranking.count; i++) {
        const cli_ranked *row = &ranking.rows[i];
        double scale = data->q[row->component] / ranking.estimate.unreliability;
        if ((report_has_scenarios(data) || cli_has(data->app, "devices")) &&
            row->measures[NETREL_MEASURE_BIRNBAUM] > 0)
            scale =
                row->measures[NETREL_MEASURE_CRITICALITY] / row->measures[NETREL_MEASURE_BIRNBAUM];
        data->weak.ranked[i] =
            (weak_spot){row->component, fmin(fmax(row->measures[NETREL_MEASURE_CRITICALITY], 0), 1),
                        scale * row->measures[NETREL_MEASURE_STD_ERROR]};
    }
}

void find_weak_spots(report *data, double seconds)
{
    netrel_gradient *gradient = NULL;
    report_set_limits(data, seconds, 0.002, 0);
    const cli_problem *problem = &data->problem;
    const cli_repair_times *times = &data->times;
    netrel_context *context = data->app->context;
    data->weak.why_missing = report_why_missing(
        data,
        cli_has(data->app, "devices")
            ? netrel_service_compute_gradient(context, problem->graph, problem->criterion,
                                              times->mtbf, times->mttr, times->count, &gradient)
            : netrel_gradient_compute(context, problem->graph, problem->criterion, 0, &gradient));
    if (!data->weak.why_missing)
        rank_weak_spots(data, own_gradient(data->app, gradient));
}

/* Cuts are a matter of the network's shape alone, whatever the scenarios. */
static void find_smallest_cuts(report *data)
{
    netrel_graph *shape = NULL;
    cli_check(data->app, netrel_graph_copy(data->app->context, data->problem.graph, &shape));
    cli_check(data->app, netrel_graph_set_scenarios(data->app->context, own_graph(data->app, shape),
                                                    0, NULL, NULL, NULL, NULL, NULL, NULL, 0));
    data->cuts.size = sizeof data->cuts;
    report_set_limits(data, cuts_seconds, 0, 0);
    data->why_no_cuts = report_why_missing(
        data, netrel_smallest_cuts_compute(data->app->context, shape, data->problem.criterion, 0,
                                           &data->cuts));
}

static void find_spectrum(report *data)
{
    cli *app = data->app;
    report_set_limits(data, spectrum_seconds, 0, SPECTRUM_SAMPLES);
    data->why_no_spectrum = report_why_missing(
        data, netrel_spectrum_compute(app->context, data->problem.graph, data->problem.criterion, 0,
                                      &data->spectrum));
    if (data->why_no_spectrum)
        return;
    own_spectrum(app, data->spectrum);
    data->spectrum_info.size = sizeof data->spectrum_info;
    cli_check(app, netrel_spectrum_get_info(app->context, data->spectrum, &data->spectrum_info));
}

/* A copy of the network in which the components of the spectrum can all be given one q. */
typedef struct uniform_network {
    netrel_graph *graph;
    int32_t node_count, *nodes;
    double *values;
} uniform_network;

static uniform_network make_uniform_network(report *data)
{
    cli *app = data->app;
    int32_t links = netrel_graph_count(data->problem.graph, NETREL_LINKS), plain = 0;
    int32_t nodes = netrel_graph_count(data->problem.graph, NETREL_NODES);
    uniform_network uniform = {.nodes = CLI_NEW(app, int32_t, nodes),
                               .values = CLI_NEW(app, double, nodes)};
    cli_check(app, netrel_graph_copy(app->context, data->problem.graph, &uniform.graph));
    own_graph(app, uniform.graph);
    const int32_t *others = cli_failing_nodes(app, &data->problem, &plain);
    for (int32_t node = 0, i = 0; node < nodes && data->kinds & NETREL_NODES; node++) {
        bool listed = i < plain && others[i] == node;
        i += listed;
        if (listed || !isnan(data->q[links + node]))
            uniform.nodes[uniform.node_count++] = node;
    }
    data->shared_q = data->q[data->kinds & NETREL_LINKS ? 0 : links + uniform.nodes[0]];
    for (int32_t i = data->kinds & NETREL_LINKS ? 0 : links; i < links + uniform.node_count; i++)
        if (data->q[i < links ? i : links + uniform.nodes[i - links]] != data->shared_q)
            data->shared_q = NAN;
    return uniform;
}

static netrel_status evaluate_uniform(report *data, const uniform_network *uniform, int32_t level,
                                      double q, netrel_estimate *estimate)
{
    cli *app = data->app;
    if (data->spectrum_info.exact)
        return netrel_spectrum_evaluate(app->context, data->spectrum, level, NULL, &q, estimate);
    for (int32_t i = 0; i < uniform->node_count; i++)
        uniform->values[i] = q;
    if (data->kinds & NETREL_LINKS)
        cli_check(app, netrel_graph_set_probabilities(app->context, uniform->graph, NETREL_LINKS,
                                                      NULL, NULL, &q, 1));
    cli_check(app, netrel_graph_set_probabilities(app->context, uniform->graph, NETREL_NODES,
                                                  uniform->nodes, NULL, uniform->values,
                                                  uniform->node_count));
    report_set_limits(data, curve_seconds / SAMPLED_POINTS / data->charted_levels, 0.03, 0);
    return netrel_reliability_compute(app->context, uniform->graph, data->problem.criterion, level,
                                      estimate);
}

/* Low enough for the network's own q, and for failures to be rare in the network as a whole. */
static double least_charted_q(const report *data)
{
    double least = fmin(1e-4, 0.1 / netrel_graph_count(data->problem.graph, data->kinds));
    return pow(10, floor(log10(data->shared_q > 0 ? fmax(fmin(least, data->shared_q / 3), 1e-20)
                                                  : least)));
}

static void find_curve(report *data, const uniform_network *uniform, int32_t level)
{
    int32_t points = data->spectrum_info.exact ? EXACT_POINTS : SAMPLED_POINTS;
    double *values = CLI_NEW(data->app, double, 4 * points);
    q_curve curve = {.q = values, .unreliability = values + points, .exact = true};
    curve.low = curve.unreliability + points;
    curve.high = curve.low + points;
    for (int32_t i = 0; i < points; i++) {
        netrel_estimate estimate = CLI_ESTIMATE;
        double q = pow(least_charted_q(data), 1 - i / (points - 1.0));
        const char *why_missing = data->spectrum_info.exact ? NULL : why_too_late(data);
        netrel_status status =
            why_missing ? NETREL_OK : evaluate_uniform(data, uniform, level, q, &estimate);
        netrel_context_clear_warnings(data->app->context); /* the band shows what they would say */
        data->app->warnings_shown = 0;
        why_missing = why_missing ? why_missing : report_why_missing(data, status);
        data->why_no_curve = why_missing ? why_missing : data->why_no_curve;
        if (why_missing)
            continue;
        bool vague = is_only_a_bound(&estimate) && estimate.unreliability < 0.5;
        curve.exact &= estimate.exact != 0;
        curve.q[curve.count] = q;
        curve.unreliability[curve.count] = vague ? NAN : estimate.unreliability;
        curve.low[curve.count] = estimate.low;
        curve.high[curve.count++] = estimate.high;
    }
    data->curves[level] = curve;
}

/* The page will be passed on, and its readers need not know where the file was kept. */
void keep_warnings(report *data)
{
    cli *app = data->app;
    const char *path = app->operands[0], *slash = strrchr(path, '/');
    data->notes = CLI_NEW(app, const char *, app->warnings_shown + 1);
    for (int32_t i = 0; i < app->warnings_shown; i++) {
        const char *warning = cli_add_hints(app, netrel_context_warning(app->context, i));
        bool located = slash && strncmp(warning, path, strlen(path)) == 0;
        data->notes[i] = cli_format(app, "%s", located ? warning + (slash + 1 - path) : warning);
    }
}

bool wants_plan(cli *app)
{
    if (cli_has(app, "curve"))
        return true;
    for (const cli_option *option = cli_plan_options; option->name; option++)
        if (cli_has(app, option->name) && !cli_wants_plan(app) &&
            !(cli_has(app, "service") && strcmp(option->name, "pairs") == 0))
            cli_usage(app, "--%s needs a goal: --budget, --target or --remove", option->name);
    if (cli_has(app, "new-links") && !cli_wants_plan(app))
        cli_usage(app, "--new-links needs a goal: --budget, --target or --curve");
    return cli_wants_plan(app);
}

/* These come first: laws may supply the probabilities, and a plan's pairs the terminals. */
static void find_survival_and_plan(report *data, bool ages, bool plans)
{
    int32_t terminals = data->problem.terminal_count;
    if (ages)
        find_ageing(data, ageing_seconds);
    if (plans)
        find_plan(data, plan_seconds);
    if (ages && data->problem.terminal_count != terminals)
        find_ageing(data, ageing_seconds);
}

void report_analyse(report *data)
{
    bool ages = wants_ageing(data), plans = wants_plan(data->app);
    data->planned_seconds = headline_seconds + gradient_seconds + cuts_seconds + spectrum_seconds +
                            curve_seconds + ages * ageing_seconds + plans * plan_seconds;

    find_survival_and_plan(data, ages, plans);
    data->is_availability =
        !data->life.gave_probabilities && cli_is_availability(data->app, &data->problem);
    find_reliability(data);
    find_components(data);
    cli_check(data->app, netrel_context_set_integer(data->app->context, NETREL_OPTION_METHOD,
                                                    NETREL_METHOD_AUTO));
    data->weak.why_missing = why_too_late(data);
    if (!data->weak.why_missing)
        find_weak_spots(data, gradient_seconds);
    data->why_no_cuts = data->kinds ? why_too_late(data) : "Not computed, as only groups fail.";
    if (!data->why_no_cuts)
        find_smallest_cuts(data);
    data->why_no_spectrum = cli_has_groups(data->problem.graph)
                                ? "A spectrum takes groups to be like all else."
                                : why_too_late(data);
    if (!data->why_no_spectrum)
        find_spectrum(data);
    keep_warnings(data);
    if (report_has_scenarios(data) || cli_has_groups(data->problem.graph))
        return;
    uniform_network uniform = make_uniform_network(data);
    data->charted_levels =
        data->problem.levels < CHART_COLOURS ? data->problem.levels : CHART_COLOURS;
    for (int32_t level = 0; level < data->charted_levels; level++)
        find_curve(data, &uniform, level);
    if (data->curves[0].count > 1)
        data->why_no_curve = NULL;
}
