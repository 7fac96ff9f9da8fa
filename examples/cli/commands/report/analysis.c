/* The computations behind the page. Each has its own few seconds, so that none starves another. */
#include "commands/report/report.h"

#include "app/options.h"
#include "app/run.h"
#include "commands/design/plan.h"
#include "commands/importance/ranking.h"
#include "commands/report/page/numbers.h"
#include "output/estimate.h"

#include <string.h>

static const double headline_seconds = 2.5, gradient_seconds = 2, cuts_seconds = 0.5;
static const double spectrum_seconds = 1.5, curve_seconds = 2.5, ageing_seconds = 3,
                    plan_seconds = 5;

enum { EXACT_POINTS = 61, SAMPLED_POINTS = 17, SPECTRUM_SAMPLES = 1000000 };

void report_allow(const report *all, double seconds, double rel_error, uint64_t samples)
{
    cli *app = all->app;
    cli_check(app, netrel_context_set_real(app->context, NETREL_OPTION_TIME_LIMIT,
                                           seconds * all->time_scale));
    if (cli_interrupted())
        cli_share_time(app, 1);
    if (cli_has(app, "samples") || cli_has(app, "rel-error"))
        return;
    cli_check(app, netrel_context_set_real(app->context, NETREL_OPTION_REL_ERROR, rel_error));
    cli_check(app, netrel_context_set_integer(app->context, NETREL_OPTION_SAMPLES, samples));
}

const char *report_excuse(const report *all, netrel_status status)
{
    bool excused = status == NETREL_ERROR_LIMIT || status == NETREL_ERROR_UNSUPPORTED ||
                   status == NETREL_ERROR_CANCELLED;
    cli_check(all->app, excused ? NETREL_OK : status);
    return excused ? cli_format(all->app, "Not computed: %s.", cli_error_text(all->app)) : NULL;
}

static void find_reliability(report *all)
{
    const cli_problem *problem = &all->problem;
    all->estimates = CLI_NEW(all->app, netrel_estimate, problem->levels);
    for (int32_t level = 0; level < problem->levels; level++) {
        all->estimates[level] = CLI_ESTIMATE;
        report_allow(all, headline_seconds / problem->levels, 0.002, 0);
        cli_check(all->app,
                  netrel_reliability_compute(all->app->context, problem->graph, problem->criterion,
                                             level, &all->estimates[level]));
    }
}

/* From here on the components of a spectrum are those that failed in the headline figure. */
static void find_components(report *all)
{
    cli *app = all->app;
    cli_problem *problem = &all->problem;
    int32_t links = netrel_graph_count(problem->graph, NETREL_LINKS);
    int32_t nodes = netrel_graph_count(problem->graph, NETREL_NODES);
    int32_t allowed = problem->flags & NETREL_BOTH ? problem->flags : NETREL_BOTH;
    all->q = CLI_NEW(app, double, links + nodes);
    cli_check(app, netrel_graph_get_probabilities(app->context, problem->graph, NETREL_LINKS, NULL,
                                                  all->q, links));
    cli_check(app, netrel_graph_get_probabilities(app->context, problem->graph, NETREL_NODES, NULL,
                                                  all->q + links, nodes));
    for (int32_t c = 0; c < links + nodes; c++) {
        int32_t kind = c < links ? NETREL_LINKS : NETREL_NODES;
        all->q[c] = allowed & kind ? all->q[c] : NAN;
        all->kinds |= isnan(all->q[c]) ? 0 : kind;
    }
    if (all->kinds == 0)
        cli_fail(app, "nothing can fail, so there is nothing to report");
    all->noun = all->kinds == NETREL_LINKS ? "link" : all->kinds == NETREL_NODES ? "node" : "part";
    problem->flags = (problem->flags & ~NETREL_BOTH) | all->kinds;
    cli_check(app, netrel_criterion_set_flags(app->context, problem->criterion, problem->flags));
}

static void rank_weak_spots(report *all, const netrel_gradient *gradient)
{
    cli_ranking ranking = cli_rank_gradient(all->app, gradient, NETREL_MEASURE_CRITICALITY);
    all->weak = (weak_spots){.estimate = ranking.estimate,
                             .count = ranking.count,
                             .ranked = CLI_NEW(all->app, weak_spot, ranking.count)};
    for (int32_t i = 0; i < ranking.count; i++) {
        const cli_ranked *row = &ranking.rows[i];
        double scale = all->q[row->component] / ranking.estimate.unreliability;
        all->weak.ranked[i] =
            (weak_spot){row->component, fmin(fmax(row->measures[NETREL_MEASURE_CRITICALITY], 0), 1),
                        scale * row->measures[NETREL_MEASURE_STD_ERROR]};
    }
}

static void find_weak_spots(report *all)
{
    netrel_gradient *gradient = NULL;
    report_allow(all, gradient_seconds, 0.002, 0);
    all->weak.excuse =
        report_excuse(all, netrel_gradient_compute(all->app->context, all->problem.graph,
                                                   all->problem.criterion, 0, &gradient));
    if (!all->weak.excuse)
        rank_weak_spots(all, own_gradient(all->app, gradient));
}

static void find_smallest_cuts(report *all)
{
    all->cuts.size = sizeof all->cuts;
    report_allow(all, cuts_seconds, 0, 0);
    all->cuts_excuse =
        report_excuse(all, netrel_smallest_cuts_compute(all->app->context, all->problem.graph,
                                                        all->problem.criterion, 0, &all->cuts));
}

static void find_spectrum(report *all)
{
    cli *app = all->app;
    report_allow(all, spectrum_seconds, 0, SPECTRUM_SAMPLES);
    all->spectrum_excuse =
        report_excuse(all, netrel_spectrum_compute(app->context, all->problem.graph,
                                                   all->problem.criterion, 0, &all->spectrum));
    if (all->spectrum_excuse)
        return;
    own_spectrum(app, all->spectrum);
    all->spectrum_info.size = sizeof all->spectrum_info;
    cli_check(app, netrel_spectrum_get_info(app->context, all->spectrum, &all->spectrum_info));
}

/* A copy of the network in which the components of the spectrum can all be given one q. */
typedef struct even_network {
    netrel_graph *graph;
    int32_t node_count, *nodes;
    double *values;
} even_network;

static even_network make_even_network(report *all)
{
    cli *app = all->app;
    int32_t links = netrel_graph_count(all->problem.graph, NETREL_LINKS), plain = 0;
    int32_t nodes = netrel_graph_count(all->problem.graph, NETREL_NODES);
    even_network even = {.nodes = CLI_NEW(app, int32_t, nodes),
                         .values = CLI_NEW(app, double, nodes)};
    cli_check(app, netrel_graph_copy(app->context, all->problem.graph, &even.graph));
    own_graph(app, even.graph);
    const int32_t *others = cli_failing_nodes(app, &all->problem, &plain);
    for (int32_t node = 0, i = 0; node < nodes && all->kinds & NETREL_NODES; node++) {
        bool listed = i < plain && others[i] == node;
        i += listed;
        if (listed || !isnan(all->q[links + node]))
            even.nodes[even.node_count++] = node;
    }
    all->shared_q = all->q[all->kinds & NETREL_LINKS ? 0 : links + even.nodes[0]];
    for (int32_t i = all->kinds & NETREL_LINKS ? 0 : links; i < links + even.node_count; i++)
        if (all->q[i < links ? i : links + even.nodes[i - links]] != all->shared_q)
            all->shared_q = NAN;
    return even;
}

static netrel_status evaluate_even(const report *all, const even_network *even, int32_t level,
                                   double q, netrel_estimate *estimate)
{
    cli *app = all->app;
    if (all->spectrum_info.exact)
        return netrel_spectrum_evaluate(app->context, all->spectrum, level, NULL, &q, estimate);
    for (int32_t i = 0; i < even->node_count; i++)
        even->values[i] = q;
    if (all->kinds & NETREL_LINKS)
        cli_check(app, netrel_graph_set_probabilities(app->context, even->graph, NETREL_LINKS, NULL,
                                                      NULL, &q, 1));
    cli_check(app,
              netrel_graph_set_probabilities(app->context, even->graph, NETREL_NODES, even->nodes,
                                             NULL, even->values, even->node_count));
    report_allow(all, curve_seconds / SAMPLED_POINTS / all->charted_levels, 0.03, 0);
    return netrel_reliability_compute(app->context, even->graph, all->problem.criterion, level,
                                      estimate);
}

/* Low enough for the network's own q, and for failures to be rare in the network as a whole. */
static double least_charted_q(const report *all)
{
    double least = fmin(1e-4, 0.1 / netrel_graph_count(all->problem.graph, all->kinds));
    return pow(
        10, floor(log10(all->shared_q > 0 ? fmax(fmin(least, all->shared_q / 3), 1e-20) : least)));
}

static void find_curve(report *all, const even_network *even, int32_t level)
{
    int32_t points = all->spectrum_info.exact ? EXACT_POINTS : SAMPLED_POINTS;
    double *values = CLI_NEW(all->app, double, 4 * points);
    q_curve curve = {.q = values, .unreliability = values + points, .exact = true};
    curve.low = curve.unreliability + points;
    curve.high = curve.low + points;
    for (int32_t i = 0; i < points; i++) {
        netrel_estimate estimate = CLI_ESTIMATE;
        double q = pow(least_charted_q(all), 1 - i / (points - 1.0));
        netrel_status status = evaluate_even(all, even, level, q, &estimate);
        netrel_context_clear_warnings(all->app->context); /* the band shows what they would say */
        all->app->warnings_shown = 0;
        const char *excuse = report_excuse(all, status);
        all->curve_excuse = excuse ? excuse : all->curve_excuse;
        if (excuse)
            continue;
        bool vague = is_only_a_bound(&estimate) && estimate.unreliability < 0.5;
        curve.exact &= estimate.exact != 0;
        curve.q[curve.count] = q;
        curve.unreliability[curve.count] = vague ? NAN : estimate.unreliability;
        curve.low[curve.count] = estimate.low;
        curve.high[curve.count++] = estimate.high;
    }
    all->curves[level] = curve;
}

/* The page will be passed on, and its readers need not know where the file was kept. */
static void keep_warnings(report *all)
{
    cli *app = all->app;
    const char *path = app->operands[0], *slash = strrchr(path, '/');
    all->notes = CLI_NEW(app, const char *, app->warnings_shown + 1);
    for (int32_t i = 0; i < app->warnings_shown; i++) {
        const char *warning = cli_add_hints(app, netrel_context_warning(app->context, i));
        bool located = slash && strncmp(warning, path, strlen(path)) == 0;
        all->notes[i] = cli_format(app, "%s", located ? warning + (slash + 1 - path) : warning);
    }
}

static bool wants_plan(cli *app)
{
    for (const cli_option *option = cli_plan_options; option->name; option++)
        if (cli_has(app, option->name) && !cli_wants_plan(app))
            cli_usage(app, "--%s needs a goal: --budget, --target or --remove", option->name);
    return cli_wants_plan(app);
}

/* These come first: laws may supply the probabilities, and a plan's pairs the terminals. */
static void find_extras(report *all, bool ages, bool plans)
{
    int32_t terminals = all->problem.terminal_count;
    if (ages)
        find_ageing(all, ageing_seconds);
    if (plans)
        find_plan(all, plan_seconds);
    if (ages && all->problem.terminal_count != terminals)
        find_ageing(all, ageing_seconds);
}

void report_analyse(report *all)
{
    bool ages = wants_ageing(all), plans = wants_plan(all->app);
    double seconds = headline_seconds + gradient_seconds + cuts_seconds + spectrum_seconds +
                     curve_seconds + ages * ageing_seconds + plans * plan_seconds;
    all->time_scale = cli_real(all->app, "time-limit", seconds) / seconds;
    find_extras(all, ages, plans);
    find_reliability(all);
    find_components(all);
    cli_check(all->app, netrel_context_set_integer(all->app->context, NETREL_OPTION_METHOD,
                                                   NETREL_METHOD_AUTO));
    find_weak_spots(all);
    find_smallest_cuts(all);
    find_spectrum(all);
    keep_warnings(all);
    even_network even = make_even_network(all);
    all->charted_levels = all->problem.levels < CHART_COLOURS ? all->problem.levels : CHART_COLOURS;
    for (int32_t level = 0; level < all->charted_levels; level++)
        find_curve(all, &even, level);
    if (all->curves[0].count > 1)
        all->curve_excuse = NULL;
}
