/* Ternary systems: their reliability, and their spectrum as an object with its tables. */
#include "evaluate/spectra.h"
#include "evaluate/ternary_value.h"

#include <inttypes.h>
#include <string.h>

/* Marks what can fail. The strong nodes, like terminals, cannot. */
static netrel_status choose_ternary_parts(netrel_context *context, nr_pool *pool,
                                          const netrel_graph *graph, netrel_criterion criterion,
                                          nr_node_list strong, uint8_t *chosen)
{
    if (strong.count > 0 && !nr_criterion_has_all_terminals(&criterion)) {
        nr_node_list weak = criterion.terminals;
        int32_t *nodes = NR_RAW(pool, int32_t, (size_t)weak.count + (size_t)strong.count);
        NR_TRY(nr_pool_check(context, pool));
        for (int32_t i = 0; i < weak.count; i++)
            nodes[i] = weak.nodes[i];
        memcpy(nodes + weak.count, strong.nodes, (size_t)strong.count * sizeof *nodes);
        criterion = (netrel_criterion){.flags = criterion.flags | NETREL_UNDIRECTED,
                                       .terminals = {nodes, weak.count + strong.count},
                                       .sources = criterion.sources};
    }
    nr_model model;
    NR_TRY(nr_refuse_scenarios(context, graph, "a ternary analysis"));
    NR_TRY(nr_model_by_kind(context, pool, graph, &criterion, &model));
    nr_warn_of_omitted_kind(context, &model, "spectrum");
    for (int32_t slot = 0; slot < model.slots; slot++)
        chosen[model.component[slot]] = 1;
    return NETREL_OK;
}

static netrel_status build_ternary_system(netrel_context *context, nr_pool *pool,
                                          const netrel_graph *graph,
                                          const netrel_criterion *criterion, const int32_t *strong,
                                          int32_t length, nr_ternary_system *system)
{
    NR_TRY(nr_refuse_service(context, criterion, "ternary spectrum"));
    NR_TRY(nr_refuse_groups(context, graph, "a ternary spectrum"));
    NR_TRY(nr_check_input(context, "the strong nodes", strong, length, NR_MAX(length, 0)));
    for (int32_t i = 0; i < length; i++)
        NR_TRY(nr_check_index(context, graph, NETREL_NODES, strong[i]));
    netrel_criterion connected = {.flags = criterion->flags,
                                  .terminals = {NR_COPY(pool, int32_t, strong, length), length},
                                  .sources = criterion->sources};
    uint8_t *chosen = NR_NEW(pool, uint8_t, netrel_graph_count(graph, NETREL_BOTH));
    NR_TRY(nr_pool_check(context, pool));
    NR_TRY(choose_ternary_parts(context, pool, graph, *criterion, connected.terminals, chosen));
    system->has_strong = length > 0;
    if (system->has_strong)
        NR_TRY(nr_model_by_choice(context, pool, graph, &connected, chosen, &system->strong));
    return nr_model_by_choice(context, pool, graph, criterion, chosen, &system->weak);
}

netrel_status netrel_ternary_compute(netrel_context *context, const netrel_graph *graph,
                                     const netrel_criterion *criterion, int32_t level,
                                     const int32_t *strong, int32_t length,
                                     netrel_ternary **ternary)
{
    NR_NEED(context, graph && ternary);
    const nr_budget *budget = nr_begin(context);
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_ternary_system system;
    NR_TRY(build_ternary_system(context, &pool, graph, nr_criterion_or_default(criterion), strong,
                                length, &system));
    NR_TRY(nr_model_keep_level(context, level, &system.weak));
    netrel_ternary *made = nr_handle_new(context, sizeof *made);
    if (!made)
        return nr_out_of_memory(context);
    netrel_status status =
        nr_origin_describe(context, &made->pool, criterion, &system.weak, &made->origin);
    if (status == NETREL_OK)
        status = nr_evaluate_ternary(budget, &pool, &system, made);
    return NR_DELIVER(status, made, ternary, netrel_ternary_free);
}

netrel_status netrel_ternary_reliability_compute(netrel_context *context, const netrel_graph *graph,
                                                 const netrel_criterion *criterion, int32_t level,
                                                 const int32_t *strong, int32_t length, double up,
                                                 double mid, double down, netrel_estimate *estimate)
{
    NR_NEED(context, graph);
    NR_TRY(nr_estimate_check(context, estimate));
    double chances[3];
    NR_TRY(nr_ternary_read_chances(context, up, mid, down, chances));
    const nr_budget *budget = nr_begin(context);
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_ternary_system system;
    NR_TRY(build_ternary_system(context, &pool, graph, nr_criterion_or_default(criterion), strong,
                                length, &system));
    NR_TRY(nr_model_keep_level(context, level, &system.weak));
    netrel_estimate result;
    NR_TRY(nr_evaluate_ternary_value(budget, &system, chances, &result));
    nr_estimate_export(&result, estimate);
    return NETREL_OK;
}

void netrel_ternary_free(netrel_ternary *ternary)
{
    nr_handle_free(ternary);
}

int32_t netrel_ternary_count(const netrel_ternary *ternary)
{
    return ternary ? ternary->count : 0;
}

netrel_status netrel_ternary_get_info(netrel_context *context, const netrel_ternary *ternary,
                                      netrel_spectrum_info *info)
{
    NR_NEED(context, ternary);
    netrel_spectrum outline = {.basis =
                                   ternary->outcome.samples ? NR_BASIS_SAMPLES : NR_BASIS_REALS,
                               .origin = ternary->origin,
                               .samples = ternary->outcome.samples,
                               .seed = ternary->seed,
                               .stopped = ternary->outcome.stopped};
    return netrel_spectrum_get_info(context, &outline, info);
}

/* The fraction of a row's states that are DOWN or, with `as_sets`, their number. */
static netrel_status get_ternary_row(netrel_context *context, const netrel_ternary *ternary,
                                     int32_t up, bool as_sets, double *values, int32_t length)
{
    int32_t n = ternary->count;
    if (up < 0 || up > n)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "%" PRId32 " components cannot be up: there are %" PRId32, up, n);
    NR_TRY(nr_check_output(context, "the row", values, length, n - up + 1));
    const uint64_t *row = ternary->failures + nr_ternary_row(n, up);
    if (as_sets)
        nr_ternary_row_states(n, up, values);
    for (int32_t x = 0; x <= n - up; x++) {
        double down = (double)row[x], trials = nr_ternary_trials(ternary, up, x);
        values[x] = as_sets && down > 0 ? down * (values[x] / trials) : down / trials;
    }
    return NETREL_OK;
}

netrel_status netrel_ternary_get_cumulative(netrel_context *context, const netrel_ternary *ternary,
                                            int32_t up, double *values, int32_t length)
{
    NR_NEED(context, ternary && values);
    return get_ternary_row(context, ternary, up, false, values, length);
}

netrel_status netrel_ternary_get_failure_sets(netrel_context *context,
                                              const netrel_ternary *ternary, int32_t up,
                                              double *values, int32_t length)
{
    NR_NEED(context, ternary && values);
    return get_ternary_row(context, ternary, up, true, values, length);
}
