#include "commands/importance/ranking.h"

#include "app/options.h"
#include "input/repair_times.h"
#include "output/estimate.h"

#include <math.h>
#include <stdlib.h>

/* Keeps 40 bits, so that components alike but for rounding stay in the order of the file. */
static double rank_key(double value)
{
    int exponent = 0;
    double fraction = frexp(value, &exponent);
    return isnan(value) ? 0 : ldexp(round(ldexp(fraction, 40)), exponent - 40);
}

static int compare_ranked(const void *a, const void *b)
{
    const cli_ranked *first = a, *second = b;
    if (first->key != second->key)
        return first->key > second->key ? -1 : 1;
    return first->component - second->component;
}

cli_ranked *cli_rank_values(cli *app, const double *values, int32_t count)
{
    cli_ranked *rows = CLI_NEW(app, cli_ranked, count);
    for (int32_t i = 0; i < count; i++)
        rows[i] = (cli_ranked){.component = i, .key = rank_key(values[i])};
    qsort(rows, (size_t)count, sizeof *rows, compare_ranked);
    return rows;
}

cli_ranking cli_rank_gradient(cli *app, const netrel_gradient *gradient, int32_t measure)
{
    int32_t count = netrel_gradient_count(gradient);
    cli_ranking ranking = {CLI_ESTIMATE, CLI_NEW(app, cli_ranked, count), count, 0};
    int32_t *components = CLI_NEW(app, int32_t, count);
    double *values = CLI_NEW(app, double, count);
    cli_check(app, netrel_gradient_get_estimate(app->context, gradient, &ranking.estimate));
    cli_check(app, netrel_gradient_get_components(app->context, gradient, components, count));
    cli_check(app, netrel_gradient_get_supported_places(app->context, gradient, measure,
                                                        &ranking.supported));
    for (int32_t column = 0; column < CLI_MEASURES; column++) {
        cli_check(app, netrel_gradient_get_measure(app->context, gradient, column, values, count));
        for (int32_t i = 0; i < count; i++)
            ranking.rows[i].measures[column] = values[i];
    }
    for (int32_t i = 0; i < count; i++) {
        ranking.rows[i].component = components[i];
        ranking.rows[i].key = rank_key(ranking.rows[i].measures[measure]);
    }
    qsort(ranking.rows, (size_t)count, sizeof *ranking.rows, compare_ranked);
    return ranking;
}

cli_ranking cli_rank(cli *app, const cli_problem *problem, int32_t level)
{
    netrel_gradient *gradient = NULL;
    if (cli_has(app, "devices")) {
        cli_repair_times times = cli_find_repair_times(app, problem);
        cli_check(app,
                  netrel_service_compute_gradient(app->context, problem->graph, problem->criterion,
                                                  times.mtbf, times.mttr, times.count, &gradient));
        return cli_rank_gradient(app, own_gradient(app, gradient), NETREL_MEASURE_CRITICALITY);
    }
    cli_check(app, netrel_gradient_compute(app->context, problem->graph, problem->criterion, level,
                                           &gradient));
    return cli_rank_gradient(app, own_gradient(app, gradient), NETREL_MEASURE_BIRNBAUM);
}

bool cli_has_failing_link(const cli_ranking *ranking, const netrel_graph *graph)
{
    for (int32_t i = 0; i < ranking->count; i++)
        if (ranking->rows[i].component < netrel_graph_count(graph, NETREL_LINKS))
            return true;
    return false;
}
