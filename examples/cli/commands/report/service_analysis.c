/* The computations behind the page of --service. */
#include "commands/report/report.h"

#include "app/options.h"
#include "commands/design/plan.h"
#include "input/names.h"

static const double service_seconds = 5, ranking_seconds = 4, sizes_seconds = 2, plans_seconds = 8;
static const double least_charted_share = 1e-4;

/* Plans and rankings read probabilities, which must be those of the repair times. The times are
 * numbered as the components of `source`, which `graph` has too. */
static void set_shares_down(cli *app, const netrel_graph *source, const cli_repair_times *times,
                            netrel_graph *graph)
{
    static const int32_t kinds[] = {NETREL_LINKS, NETREL_NODES, NETREL_GROUPS};
    int32_t *indices = CLI_NEW(app, int32_t, times->count);
    double *q = CLI_NEW(app, double, times->count);
    for (int32_t k = 0; k < CLI_COUNT(kinds) && times->count > 0; k++) {
        int32_t first = cli_first_component(source, kinds[k]), count = 0;
        for (int32_t i = 0; i < netrel_graph_count(source, kinds[k]); i++)
            if (times->filled[first + i]) {
                indices[count] = i;
                q[count++] = cli_share_down(times, first + i);
            }
        if (count > 0)
            cli_check(app, netrel_graph_set_probabilities(app->context, graph, kinds[k], indices,
                                                          NULL, q, count));
    }
}

static void find_times(report *data)
{
    cli *app = data->app;
    const cli_problem *problem = &data->problem, *wider = &data->proposal->problem;
    data->times = cli_find_repair_times(app, problem);
    if (wider != problem && (cli_has(app, "mtbf") || cli_has(app, "mttr"))) {
        cli_repair_times times = cli_find_repair_times(app, wider);
        set_shares_down(app, wider->graph, &times, wider->graph);
    } else if (wider != problem) {
        set_shares_down(app, problem->graph, &data->times, wider->graph);
    }
    set_shares_down(app, problem->graph, &data->times, problem->graph);
    if (report_has_scenarios(data)) /* they have no repair times */
        data->times = (cli_repair_times){0};
    data->proposal->times = data->times;
}

/* Shares of 1, 2 and 5 times a power of ten, from about the smallest consumer up to all. */
static void choose_sizes(report *data)
{
    static const double steps[] = {1, 2, 5};
    outage_sizes *sizes = &data->sizes;
    double least = INFINITY;
    for (int32_t i = 0; i < netrel_service_count(data->service.service); i++)
        least = fmin(least, cli_consumer_at(data->app, &data->service, i).weight);
    least = fmax(least / data->service.total_weight.value, least_charted_share);
    for (int32_t power = (int32_t)fmin(floor(log10(least)), -1); power < 0; power++)
        for (int32_t i = 0; i < CLI_COUNT(steps); i++)
            sizes->shares[sizes->count++] = steps[i] / pow(10, -power);
    sizes->shares[sizes->count++] = 1;
}

static void find_outage_sizes(report *data)
{
    outage_sizes *sizes = &data->sizes;
    sizes->why_missing = report_has_scenarios(data)
                             ? "Left out: it cannot be computed with scenarios."
                         : cli_has(data->app, "devices")
                             ? "Left out: it cannot be computed with valves, switches or breakers."
                             : why_too_late(data);
    report_set_limits(data, sizes_seconds, 0.02, 0);
    if (sizes->why_missing)
        return;
    double losses[MOST_OUTAGE_SIZES];
    choose_sizes(data);
    for (int32_t i = 0; i < sizes->count; i++)
        losses[i] = sizes->shares[i] * data->service.total_weight.value;
    sizes->chances[0].size = sizeof *sizes->chances;
    sizes->why_missing =
        report_why_missing(data, netrel_service_compute_exceedance(
                                     data->app->context, data->problem.graph,
                                     data->problem.criterion, data->times.mtbf, data->times.mttr,
                                     data->times.count, losses, sizes->count, sizes->chances));
}

static void find_plans(report *data)
{
    cli *app = data->app;
    report *proposal = data->proposal;
    if (cli_has(app, "devices") && (cli_real(app, "switching", 0) > 0 || cli_has(app, "remove"))) {
        data->why_no_plan = "Left out: with valves, switches or breakers, a plan cannot count a "
                            "switching time or removals. Go by the weak spots.";
        return;
    }
    const netrel_design *design = cli_make_design(app, &proposal->problem, data->new_links);
    report_set_limits(data, plans_seconds, 0, 0);
    if (!cli_has(app, "curve")) {
        proposal->plan = cli_solve_design(app, design);
        return;
    }
    proposal->plans = cli_solve_curve(app, design, &proposal->budgets, &proposal->budget_count);
    proposal->plan = proposal->plans[proposal->budget_count - 1];
}

void report_analyse_service(report *data)
{
    cli *app = data->app;
    bool plans = wants_plan(app);
    data->planned_seconds =
        service_seconds + ranking_seconds + sizes_seconds + plans * plans_seconds;
    find_times(data);
    data->service.problem = data->problem;
    report_set_limits(data, service_seconds, 0.002, 0);
    cli_compute_service(app, &data->times, &data->service);
    data->estimates = &data->service.estimate;
    data->risks = data->service.risks;
    if (plans)
        find_plans(data);
    find_components(data);
    cli_check(app,
              netrel_context_set_integer(app->context, NETREL_OPTION_METHOD, NETREL_METHOD_AUTO));
    data->weak.why_missing = why_too_late(data);
    if (!data->weak.why_missing)
        find_weak_spots(data, ranking_seconds);
    find_outage_sizes(data);
    keep_warnings(data);
}
