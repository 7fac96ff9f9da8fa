#include "graph/dependence/scenarios.h"

#include "core/number.h"
#include "core/sort.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

enum { MOST_SCENARIOS = 10000000 };

static const double rounding_of_a_sum = 1e-6;

nr_scenarios *nr_scenarios_copy(nr_pool *pool, const nr_scenarios *scenarios)
{
    nr_scenarios *copy = scenarios ? NR_COPY(pool, nr_scenarios, scenarios, 1) : NULL;
    if (!copy)
        return NULL;
    copy->names = nr_strings_copy(pool, &scenarios->names);
    copy->probabilities = NR_COPY(pool, double, scenarios->probabilities, scenarios->count);
    copy->losses = NR_COPY(pool, nr_loss, scenarios->losses, scenarios->loss_count);
    return copy;
}

static void drop_scenarios(nr_pool *pool, nr_scenarios *scenarios)
{
    if (!scenarios)
        return;
    nr_strings_drop(pool, &scenarios->names);
    nr_drop(pool, scenarios->probabilities);
    nr_drop(pool, scenarios->losses);
    nr_drop(pool, scenarios);
}

static double component_attribute(const netrel_graph *graph, int32_t component, const char *name)
{
    int32_t node = component - graph->links.count;
    const double *values = nr_graph_attribute(graph, node < 0 ? NETREL_LINKS : NETREL_NODES, name);
    return values ? values[node < 0 ? component : node] : NAN;
}

static netrel_status apply_fragility(netrel_context *context, const netrel_graph *graph,
                                     double intensity, nr_loss *loss)
{
    const char *word = nr_component_word(graph, loss->component);
    const char *name = nr_component_name(graph, loss->component);
    double median = component_attribute(graph, loss->component, "fragility_median");
    double sigma = component_attribute(graph, loss->component, "fragility_sigma");
    if (!(intensity >= 0))
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "the intensity is %s; it cannot be negative",
                       NR_REAL(intensity));
    if (isnan(median) || isnan(sigma))
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "%s %s has an intensity, but no fragility; give it the attributes "
                       "fragility_median and fragility_sigma",
                       word, name);
    if (!(median > 0 && isfinite(median) && sigma >= 0 && isfinite(sigma)))
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the fragility of %s %s has the median %s and the sigma %s; both must be "
                       "finite, the median more than 0 and the sigma at least 0",
                       word, name, NR_REAL(median), NR_REAL(sigma));
    double z = intensity == median ? 0 : log(intensity / median) / (fabs(sigma) * sqrt(2));
    loss->chance = (nr_chance){erfc(z) / 2, erfc(-z) / 2};
    return NETREL_OK;
}

netrel_status nr_loss_measure(netrel_context *context, const netrel_graph *graph, double q,
                              double intensity, nr_loss *loss)
{
    if (isnan(intensity))
        return nr_chance_read(context, NULL, &(double){isnan(q) ? 1 : q}, 0, &loss->chance);
    if (!isnan(q))
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "give q or an intensity, but not both");
    return apply_fragility(context, graph, intensity, loss);
}

netrel_status nr_add_scenario_probability(netrel_context *context, const char *name,
                                          double probability, double *sum)
{
    if (isnan(probability))
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "scenario %s has no probability", name);
    if (probability < 0 || probability > 1)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the probability of scenario %s is %s; it must lie between 0 and 1", name,
                       NR_REAL(probability));
    *sum += probability;
    if (*sum <= 1 + rounding_of_a_sum)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_ARGUMENT,
                   "with scenario %s the probabilities sum to %s; scenarios exclude each other, so "
                   "the sum is at most 1",
                   name, NR_REAL(*sum));
}

static netrel_status check_scenario_count(netrel_context *context, int32_t count)
{
    if (count <= MOST_SCENARIOS)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_LIMIT, "a graph may have at most %d scenarios",
                   MOST_SCENARIOS);
}

static netrel_status sort_losses(netrel_context *context, nr_pool *pool, const netrel_graph *graph,
                                 nr_scenarios *scenarios, int32_t *contrary)
{
    const nr_loss *given = scenarios->losses;
    int32_t length = scenarios->loss_count, count = 0;
    nr_keyed *order = NR_RAW(pool, nr_keyed, length);
    nr_loss *sorted = NR_RAW(pool, nr_loss, length);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t i = 0; i < length; i++)
        order[i] = (nr_keyed){(uint64_t)given[i].scenario << 32 | (uint64_t)given[i].component, i};
    NR_TRY(nr_sort_keyed(context, pool, order, length));
    for (int32_t i = 0; i < length; i++) {
        nr_loss loss = given[order[i].index];
        if (i == 0 || order[i].key != order[i - 1].key) {
            sorted[count++] = loss;
        } else if (loss.chance.q != sorted[count - 1].chance.q) {
            *contrary = order[i].index;
            return nr_fail(context, NETREL_ERROR_ARGUMENT,
                           "scenario %s lists %s %s twice, with different values",
                           nr_strings_at(&scenarios->names, loss.scenario),
                           nr_component_word(graph, loss.component),
                           nr_component_name(graph, loss.component));
        }
    }
    scenarios->losses = sorted;
    scenarios->loss_count = count;
    return NETREL_OK;
}

netrel_status nr_graph_take_scenarios(netrel_context *context, netrel_graph *graph,
                                      const nr_scenarios *given, int32_t *contrary)
{
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_scenarios sorted = *given;
    NR_TRY(check_scenario_count(context, given->count));
    NR_TRY(sort_losses(context, &pool, graph, &sorted, contrary));
    nr_scenarios *copy = nr_scenarios_copy(&graph->pool, given->count > 0 ? &sorted : NULL);
    netrel_status status = nr_pool_check(context, &graph->pool);
    drop_scenarios(&graph->pool, status == NETREL_OK ? graph->scenarios : copy);
    if (status == NETREL_OK)
        graph->scenarios = copy;
    return status;
}

static netrel_status name_scenarios(netrel_context *context, nr_pool *pool,
                                    const char *const *names, nr_scenarios *made)
{
    double sum = 0;
    for (int32_t i = 0; i < made->count; i++) {
        char position[16];
        snprintf(position, sizeof position, "%" PRId32, i + 1);
        const char *name = names ? names[i] : position;
        NR_NEED(context, name);
        int32_t index = nr_strings_intern(pool, &made->names, name, strlen(name));
        NR_TRY(nr_pool_check(context, pool));
        if (index != i)
            return nr_fail(context, NETREL_ERROR_ARGUMENT, "two scenarios are named %s", name);
        NR_TRY(nr_add_scenario_probability(context, name, made->probabilities[i], &sum));
    }
    return NETREL_OK;
}

static netrel_status check_loss(netrel_context *context, const netrel_graph *graph, int32_t count,
                                nr_loss loss)
{
    if (loss.scenario < 0 || loss.scenario >= count)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "there is no scenario %" PRId32 " among %" PRId32 ", counting from 0",
                       loss.scenario, count);
    if (loss.component < 0 || loss.component >= netrel_graph_count(graph, NETREL_BOTH))
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "no link or node has the component number %" PRId32, loss.component);
    return NETREL_OK;
}

netrel_status netrel_graph_set_scenarios(netrel_context *context, netrel_graph *graph,
                                         int32_t count, const char *const *names,
                                         const double *probabilities, const int32_t *scenarios,
                                         const int32_t *components, const double *q,
                                         const double *intensities, int32_t length)
{
    NR_NEED(context, graph);
    NR_TRY(check_scenario_count(context, count));
    NR_TRY(nr_check_input(context, "probabilities", probabilities, count, count));
    NR_TRY(nr_check_input(context, "scenarios", scenarios, length, length));
    NR_TRY(nr_check_input(context, "components", components, length, length));
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_scenarios made = {count, length,
                         .probabilities = NR_COPY(&pool, double, probabilities, count),
                         .losses = NR_RAW(&pool, nr_loss, length)};
    NR_TRY(nr_pool_check(context, &pool));
    NR_TRY(name_scenarios(context, &pool, names, &made));
    for (int32_t i = 0; i < length; i++) {
        made.losses[i] = (nr_loss){scenarios[i], components[i], {0, 1}};
        if (check_loss(context, graph, count, made.losses[i]) != NETREL_OK ||
            nr_loss_measure(context, graph, q ? q[i] : NAN, intensities ? intensities[i] : NAN,
                            &made.losses[i]) != NETREL_OK)
            return nr_fail(context, NETREL_ERROR_ARGUMENT, "entry %" PRId32 ": %s", i,
                           context->error);
    }
    return nr_graph_take_scenarios(context, graph, &made, &(int32_t){0});
}

int32_t netrel_graph_count_scenarios(const netrel_graph *graph)
{
    return graph && graph->scenarios ? graph->scenarios->count : 0;
}

const char *netrel_graph_scenario_name(const netrel_graph *graph, int32_t scenario)
{
    bool exists = scenario >= 0 && scenario < netrel_graph_count_scenarios(graph);
    return exists ? nr_strings_at(&graph->scenarios->names, scenario) : NULL;
}

netrel_status nr_refuse_scenarios(netrel_context *context, const netrel_graph *graph,
                                  const char *what)
{
    if (!graph->scenarios)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_UNSUPPORTED, "%s cannot serve scenarios", what);
}
