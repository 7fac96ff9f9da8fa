/* Making importance spectra, and reading their rows. */
#include "results/importance_spectrum.h"

#include "bdd/spectrum.h"
#include "results/polynomial.h"

#include <inttypes.h>

typedef struct importance_task {
    const nr_model *model;
    const int32_t *pairs;
    int32_t pair_count;
    netrel_importance_spectrum **result;
} importance_task;

static netrel_status allocate_importance(netrel_context *context, const importance_task *task,
                                         netrel_importance_spectrum *made)
{
    int32_t n = made->n = task->model->slots;
    size_t row = ((size_t)n + 1) * sizeof(double);
    made->pair_count = task->pair_count;
    made->pairs = NR_COPY(&made->pool, int32_t, task->pairs, 2 * (size_t)task->pair_count);
    if (task->model->component)
        made->component = NR_COPY(&made->pool, int32_t, task->model->component, n);
    for (int32_t event = 0; event < NR_EVENTS; event++)
        made->events[event] = nr_alloc(&made->pool, (size_t)n, row);
    made->pair_rows = nr_alloc(&made->pool, (size_t)task->pair_count * NR_PAIR_ROWS, row);
    return nr_pool_check(context, &made->pool);
}

/* Samples if nothing is affordable. */
static netrel_status make_importance(netrel_context *context, const importance_task *task,
                                     double affordable)
{
    netrel_importance_spectrum *made = nr_handle_new(context, sizeof *made);
    if (!made)
        return nr_out_of_memory(context);
    nr_pool pool = nr_pool_make(context);
    netrel_status status = allocate_importance(context, task, made);
    if (status == NETREL_OK)
        status = affordable > 0 ? nr_importance_count(context, &pool, task->model, affordable, made)
                                : nr_importance_sample(context, &pool, task->model, made);
    nr_pool_release(&pool);
    if (status == NETREL_OK)
        *task->result = made;
    else
        netrel_importance_spectrum_free(made);
    return status;
}

static netrel_status importance_exactly(netrel_context *context, void *state, double affordable)
{
    const importance_task *task = state;
    double n = task->model->slots;
    if (n * n * nr_limbs_for(task->model->slots) > affordable)
        return nr_fail(context, NETREL_ERROR_LIMIT, "the numbers of failure sets are too long");
    return make_importance(context, task, affordable);
}

static netrel_status importance_by_samples(netrel_context *context, void *state)
{
    return make_importance(context, state, 0);
}

netrel_status nr_importance_compute(netrel_context *context, const nr_model *model,
                                    const int32_t *pairs, int32_t pair_count,
                                    netrel_importance_spectrum **spectrum)
{
    double rows = (double)NR_EVENTS * model->slots + (double)NR_PAIR_ROWS * pair_count;
    double bytes = rows * (model->slots + 1) * sizeof(double);
    if (nr_check_memory(context, "the table of importance spectra", bytes) != NETREL_OK)
        return nr_fail(context, NETREL_ERROR_LIMIT,
                       "%s; the gradient by the method auto needs no such table", context->error);
    nr_model first_level = *model;
    first_level.levels = 1;
    importance_task task = {&first_level, pairs, pair_count, spectrum};
    return nr_spectrum_choose(
        context, &(nr_spectrum_ways){importance_exactly, importance_by_samples, &task});
}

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

/* The pairs of `request` are component numbers. */
static netrel_status serve_importance(netrel_context *context, nr_pool *pool,
                                      const netrel_graph *graph, const netrel_criterion *criterion,
                                      int32_t level, const importance_task *request)
{
    nr_model model;
    int32_t *slots = NR_RAW(pool, int32_t, 2 * (size_t)request->pair_count);
    NR_TRY(nr_pool_check(context, pool));
    NR_TRY(nr_model_by_kind(context, pool, graph, criterion, &model));
    nr_warn_of_omitted_kind(context, &model, "spectrum");
    NR_TRY(nr_model_keep_level(context, level, &model));
    NR_TRY(slots_of_pairs(context, &model, request->pairs, request->pair_count, slots));
    NR_TRY(nr_importance_compute(context, &model, slots, request->pair_count, request->result));
    netrel_spectrum *marginal = (*request->result)->marginal;
    return nr_origin_describe(context, &marginal->pool, criterion, &model, &marginal->origin);
}

netrel_status netrel_importance_spectrum_compute(netrel_context *context, const netrel_graph *graph,
                                                 const netrel_criterion *criterion, int32_t level,
                                                 const int32_t *pairs, int32_t pair_count,
                                                 netrel_importance_spectrum **spectrum)
{
    NR_NEED(context, graph && spectrum && (pairs || pair_count == 0));
    if (pair_count < 0)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "the number of pairs is negative");
    nr_begin(context);
    nr_pool pool = nr_pool_make(context);
    netrel_importance_spectrum *made = NULL;
    netrel_status status = serve_importance(context, &pool, graph, criterion, level,
                                            &(importance_task){NULL, pairs, pair_count, &made});
    nr_pool_release(&pool);
    if (status == NETREL_OK)
        *spectrum = made;
    else
        netrel_importance_spectrum_free(made);
    return status;
}

void netrel_importance_spectrum_free(netrel_importance_spectrum *spectrum)
{
    if (spectrum)
        netrel_spectrum_free(spectrum->marginal);
    nr_handle_free(spectrum);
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

netrel_status nr_importance_find_slot(netrel_context *context,
                                      const netrel_importance_spectrum *spectrum, int32_t component,
                                      int32_t *slot)
{
    for (*slot = 0; *slot < spectrum->n; ++*slot)
        if (spectrum->component[*slot] == component)
            return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_ARGUMENT,
                   "component %" PRId32 " is not among those that fail", component);
}

netrel_status nr_importance_check_pair(netrel_context *context,
                                       const netrel_importance_spectrum *spectrum, int32_t pair)
{
    if (pair >= 0 && pair < spectrum->pair_count)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_ARGUMENT,
                   "there is no pair %" PRId32 " among the %" PRId32 " that were computed", pair,
                   spectrum->pair_count);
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
