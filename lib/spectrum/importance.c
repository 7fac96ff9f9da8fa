/* The public calls that make importance spectra and read their rows. */
#include "evaluate/spectra.h"

#include <inttypes.h>

static netrel_status slots_of_pairs(netrel_context *context, const nr_model *model,
                                    const int32_t *pairs, int32_t pair_count, int32_t *slots)
{
    for (int64_t i = 0; i < 2 * (int64_t)pair_count; i++) {
        slots[i] = nr_model_slot(model, pairs[i]);
        if (slots[i] < 0)
            return nr_fail(context, NETREL_ERROR_ARGUMENT,
                           "pair %" PRId64 ": component %" PRId32 " is not among those that fail",
                           i / 2, pairs[i]);
        if (i % 2 && slots[i] == slots[i - 1])
            return nr_fail(context, NETREL_ERROR_ARGUMENT,
                           "pair %" PRId64 " names %s %s twice; it needs two components", i / 2,
                           nr_component_word(model->graph, pairs[i]),
                           nr_component_name(model->graph, pairs[i]));
    }
    return NETREL_OK;
}

netrel_status netrel_importance_spectrum_compute(netrel_context *context, const netrel_graph *graph,
                                                 const netrel_criterion *criterion, int32_t level,
                                                 const int32_t *pairs, int32_t pair_count,
                                                 netrel_importance_spectrum **spectrum)
{
    NR_NEED(context, graph && spectrum && (pairs || pair_count == 0));
    NR_TRY(nr_refuse_service(context, criterion, "importance spectrum"));
    if (pair_count < 0)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "the number of pairs is negative");
    const nr_budget *budget = nr_begin(context);
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_model model;
    int32_t *slots = NR_RAW(&pool, int32_t, 2 * (size_t)pair_count);
    NR_TRY(nr_pool_check(context, &pool));
    NR_TRY(nr_refuse_scenarios(context, graph, "an importance spectrum"));
    NR_TRY(nr_model_by_kind(context, &pool, graph, criterion, &model));
    nr_warn_of_omitted_kind(context, &model, "spectrum");
    NR_TRY(nr_model_keep_level(context, level, &model));
    NR_TRY(slots_of_pairs(context, &model, pairs, pair_count, slots));
    netrel_importance_spectrum *made = NULL;
    NR_TRY(nr_evaluate_importance_spectra(budget, &model, slots, pair_count, &made));
    netrel_status status = nr_origin_describe(context, &made->marginal->pool, criterion, &model,
                                              &made->marginal->origin);
    return NR_DELIVER(status, made, spectrum, netrel_importance_spectrum_free);
}

int32_t netrel_importance_spectrum_count(const netrel_importance_spectrum *spectrum)
{
    return spectrum ? spectrum->n : 0;
}

netrel_status netrel_importance_spectrum_get_components(netrel_context *context,
                                                        const netrel_importance_spectrum *spectrum,
                                                        int32_t *components, int32_t length)
{
    NR_NEED(context, spectrum);
    return nr_copy_out(context, "components", components, length, spectrum->component, spectrum->n,
                       sizeof *components);
}

netrel_status netrel_importance_spectrum_get_info(netrel_context *context,
                                                  const netrel_importance_spectrum *spectrum,
                                                  netrel_spectrum_info *info)
{
    NR_NEED(context, spectrum);
    return netrel_spectrum_get_info(context, spectrum->marginal, info);
}

netrel_status netrel_importance_spectrum_get_sequence(netrel_context *context,
                                                      const netrel_importance_spectrum *spectrum,
                                                      int32_t component, int32_t event,
                                                      double *values, int32_t length)
{
    NR_NEED(context, spectrum);
    int32_t slot;
    NR_TRY(nr_importance_find_slot(context, spectrum, component, &slot));
    if (event < 0 || event >= NR_EVENTS)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "there is no event %" PRId32, event);
    return nr_copy_out(context, "values", values, length, nr_event_row(spectrum, event, slot),
                       spectrum->n + 1, sizeof *values);
}

netrel_status netrel_importance_spectrum_get_pair_sequence(
    netrel_context *context, const netrel_importance_spectrum *spectrum, int32_t pair,
    int32_t failed, double *values, int32_t length)
{
    NR_NEED(context, spectrum);
    NR_TRY(nr_importance_check_pair(context, spectrum, pair));
    if (failed < 0 || failed > NR_PAIR_BOTH_FAILED)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the failed members of a pair are 0 to 3, not %" PRId32, failed);
    return nr_copy_out(context, "values", values, length, nr_pair_row(spectrum, pair, failed),
                       spectrum->n + 1, sizeof *values);
}
