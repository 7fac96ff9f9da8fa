#include "evaluate/spectra.h"

#include "bdd/spectrum.h"
#include "enumerate/ternary_spectrum.h"
#include "evaluate/exact_attempt.h"
#include "montecarlo/permutation/sampler.h"
#include "montecarlo/permutation/spectrum.h"
#include "results/polynomial.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

/* Sampling serves a spectrum better than it does one small probability, so auto turns to it sooner:
 * by default, after about a second. */
static const double spectrum_fraction = 0.25;

/* Makes a spectrum through `task`: exactly, within so many sweep states, or for 0 by sampling. */
typedef netrel_status (*spectrum_maker)(const nr_budget *budget, const void *task,
                                        double affordable);

static bool gives_spectra(int32_t method)
{
    return method == NETREL_METHOD_AUTO || method == NETREL_METHOD_EXACT ||
           method == NETREL_METHOD_SPECTRUM;
}

nr_budget nr_budget_for_spectrum(const nr_budget *budget)
{
    nr_budget own = *budget;
    own.method = gives_spectra(own.method) ? own.method : NETREL_METHOD_SPECTRUM;
    return own;
}

static netrel_status count_or_sample(const nr_budget *budget, spectrum_maker make, const void *task)
{
    netrel_context *context = budget->context;
    if (!gives_spectra(budget->method))
        return nr_fail(context, NETREL_ERROR_UNSUPPORTED,
                       "the method %s gives no spectrum; use auto, exact or spectrum",
                       netrel_method_name(budget->method));
    nr_exact_attempt attempt = nr_attempt_exact(budget);
    if (attempt.affordable == 0)
        return make(budget, task, 0);
    netrel_status status = make(&attempt.budget, task, spectrum_fraction * attempt.affordable);
    if (nr_should_sample(budget, status))
        return make(budget, task, 0);
    if (status != NETREL_ERROR_LIMIT)
        return status;
    int cause = (int)strcspn(context->error, ";"); /* without any advice of its own */
    return nr_fail(context, status, "no exact spectrum: %.*s; sample it with the method spectrum",
                   cause, context->error);
}

netrel_status nr_check_same_sampler(netrel_context *context, uint64_t one, uint64_t other)
{
    if (one == other)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_MISMATCH,
                   "the sampler versions differ, %" PRIu64 " and %" PRIu64
                   "; draw all samples with one release",
                   one, other);
}

netrel_status nr_evaluate_spectrum_part(const nr_budget *budget, const nr_model *model,
                                        nr_spectrum_extras extras, uint64_t first,
                                        netrel_spectrum **spectrum)
{
    if (budget->method != NETREL_METHOD_AUTO && budget->method != NETREL_METHOD_SPECTRUM)
        return nr_fail(budget->context, NETREL_ERROR_UNSUPPORTED,
                       "%s is sampled, so it takes the method spectrum or auto, not %s",
                       *spectrum ? "an extension" : "a shard", netrel_method_name(budget->method));
    if (!*spectrum)
        NR_TRY(nr_spectrum_start(budget, model, extras, spectrum));
    NR_TRY(nr_check_same_sampler(budget->context, (*spectrum)->sampler, NR_SAMPLER_VERSION));
    nr_budget continued = *budget;
    continued.seed = (*spectrum)->seed;
    return nr_spectrum_sample(&continued, model, first, *spectrum);
}

typedef struct spectrum_task {
    const nr_model *model;
    nr_spectrum_extras extras;
    netrel_spectrum **result;
} spectrum_task;

static netrel_status make_spectrum(const nr_budget *budget, const void *state, double affordable)
{
    const spectrum_task *task = state;
    if (task->extras.types) /* each sample of a signature is a whole table, so they come slowly */
        affordable /= spectrum_fraction;
    if (affordable > 0)
        return nr_spectrum_count(budget, task->model, task->extras, affordable, task->result);
    netrel_spectrum *made = NULL;
    netrel_status status = nr_evaluate_spectrum_part(budget, task->model, task->extras, 0, &made);
    return nr_spectrum_deliver(status, made, task->result);
}

netrel_status nr_evaluate_spectrum(const nr_budget *budget, const nr_model *model,
                                   nr_spectrum_extras extras, netrel_spectrum **spectrum)
{
    return count_or_sample(budget, make_spectrum, &(spectrum_task){model, extras, spectrum});
}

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

static netrel_status make_importance(const nr_budget *budget, const void *state, double affordable)
{
    const importance_task *task = state;
    double n = task->model->slots;
    if (affordable > 0 && n * n * nr_limbs_for(task->model->slots) > affordable)
        return nr_fail(budget->context, NETREL_ERROR_LIMIT,
                       "the numbers of failure sets are too long");
    netrel_importance_spectrum *made = nr_handle_new(budget->context, sizeof *made);
    if (!made)
        return nr_out_of_memory(budget->context);
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    netrel_status status = allocate_importance(budget->context, task, made);
    if (status == NETREL_OK)
        status = affordable > 0 ? nr_importance_count(budget, &pool, task->model, affordable, made)
                                : nr_importance_sample(budget, &pool, task->model, made);
    return NR_DELIVER(status, made, task->result, netrel_importance_spectrum_free);
}

netrel_status nr_evaluate_importance_spectra(const nr_budget *budget, const nr_model *model,
                                             const int32_t *pairs, int32_t pair_count,
                                             netrel_importance_spectrum **spectrum)
{
    netrel_context *context = budget->context;
    double rows = (double)NR_EVENTS * model->slots + (double)NR_PAIR_ROWS * pair_count;
    double bytes = rows * (model->slots + 1) * sizeof(double);
    if (nr_check_memory(context, "the table of importance spectra", bytes) != NETREL_OK)
        return nr_fail(context, NETREL_ERROR_LIMIT,
                       "%s; the gradient by the method auto needs no such table", context->error);
    nr_model first_level = *model;
    first_level.levels = 1;
    return count_or_sample(budget, make_importance,
                           &(importance_task){&first_level, pairs, pair_count, spectrum});
}

typedef struct ternary_task {
    nr_pool *pool;
    const nr_ternary_system *system;
    netrel_ternary *ternary;
} ternary_task;

/* Enumeration visits 2^n sets, or for a caller's function 3^n states. */
static netrel_status make_ternary(const nr_budget *budget, const void *state, double affordable)
{
    const ternary_task *task = state;
    if (affordable == 0)
        return nr_ternary_sample(budget, task->pool, task->system, task->ternary);
    bool by_function = task->system->weak.rule == NR_FUNCTION;
    int32_t most = isinf(affordable) ? (by_function ? 20 : 30) : (by_function ? 12 : 20);
    if (task->ternary->count > most)
        return nr_fail(budget->context, NETREL_ERROR_LIMIT,
                       "an exact ternary spectrum takes at most %" PRId32
                       " components, not %" PRId32,
                       most, task->ternary->count);
    return nr_ternary_enumerate(budget, task->pool, task->system, task->ternary);
}

netrel_status nr_evaluate_ternary(const nr_budget *budget, nr_pool *pool,
                                  const nr_ternary_system *system, netrel_ternary *ternary)
{
    ternary->count = system->weak.slots;
    NR_TRY(
        nr_check_memory(budget->context, "the ternary spectrum", 4 * pow(ternary->count + 2.0, 2)));
    ternary->failures = NR_NEW(&ternary->pool, uint64_t, nr_ternary_cells(ternary->count));
    NR_TRY(nr_pool_check(budget->context, &ternary->pool));
    return count_or_sample(budget, make_ternary, &(ternary_task){pool, system, ternary});
}
