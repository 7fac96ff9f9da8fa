/* The survival curve at given times, and its quantiles. */
#include "core/number.h"
#include "lifetime/lifetime.h"

#include <math.h>

static const double interval_tolerance = 1e-7;

typedef struct curve_query {
    const double *times;
    int32_t count;
    netrel_estimate *estimates; /* the caller's */
} curve_query;

static netrel_status refine_curve(nr_life_workspace *work, const curve_query *query,
                                  netrel_estimate *results)
{
    nr_budget all = nr_budget_for_runs(work->budget, work->evaluator);
    int32_t runs = 0;
    for (int32_t i = 0; i < query->count; i++)
        runs += nr_needs_own_run(&all, &results[i]);
    for (int32_t i = 0, done = 0; i < query->count; i++) {
        if (!nr_needs_own_run(&all, &results[i]))
            continue;
        NR_TRY(nr_life_chances(work, query->times[i]));
        NR_TRY(
            nr_refine_estimate(&all, work->evaluator, work->p, work->q, done++, runs, &results[i]));
    }
    return NETREL_OK;
}

static netrel_status read_curve(nr_life_workspace *work, void *argument)
{
    const curve_query *query = argument;
    netrel_estimate *results = NR_RAW(&work->pool, netrel_estimate, query->count);
    NR_TRY(nr_pool_check(work->budget->context, &work->pool));
    for (int32_t i = 0; i < query->count; i++) {
        work->done = (double)i / query->count;
        NR_TRY(nr_life_evaluate(work, query->times[i]));
        results[i] = work->last;
    }
    if (work->evaluator && work->lifetime->source != NR_LIFE_EXACT)
        NR_TRY(refine_curve(work, query, results));
    nr_export_sized(results, sizeof *results, query->count, query->estimates);
    return NETREL_OK;
}

netrel_status netrel_lifetime_evaluate(netrel_context *context, const netrel_lifetime *lifetime,
                                       const double *times, int32_t length,
                                       netrel_estimate *estimates)
{
    NR_NEED(context, lifetime);
    NR_TRY(nr_check_input(context, "the times", times, length, NR_MAX(length, 0)));
    if (length == 0)
        return NETREL_OK;
    NR_TRY(nr_estimate_check(context, estimates));
    for (int32_t i = 0; i < length; i++)
        NR_TRY(nr_check_time(context, times[i]));
    return nr_life_query(context, lifetime, read_curve, &(curve_query){times, length, estimates});
}

static netrel_status worst_curve_at(void *state, double time, nr_chance *chance)
{
    nr_life_workspace *work = state;
    NR_TRY(nr_life_evaluate(work, time));
    *chance = (nr_chance){nr_quantity_of(&work->last, true).low, work->last.high};
    return NETREL_OK;
}

static netrel_status best_curve_at(void *state, double time, nr_chance *chance)
{
    nr_life_workspace *work = state;
    NR_TRY(nr_life_evaluate(work, time));
    *chance = (nr_chance){nr_quantity_of(&work->last, true).high, work->last.low};
    return NETREL_OK;
}

/* The interval holds the times whose own intervals hold the probability. It comes in as `value`. */
static netrel_status find_quantile(nr_life_workspace *work, void *argument)
{
    netrel_quantity *result = argument;
    nr_chance target = {nr_complement(result->value), result->value};
    double time = 0, low = 0, high = 0;
    NR_TRY(nr_monotone_root(nr_life_curve(work), target, &time));
    *result = nr_quantity_like(&work->last, time);
    if (!nr_life_has_error(work->lifetime))
        return NETREL_OK;
    NR_TRY(nr_monotone_root((nr_monotone_curve){worst_curve_at, work, interval_tolerance}, target,
                            &low));
    NR_TRY(nr_monotone_root((nr_monotone_curve){best_curve_at, work, interval_tolerance}, target,
                            &high));
    result->low = fmin(low, time);
    result->high = fmax(high, time);
    result->exact = result->low == result->high;
    result->std_error = result->exact ? 0 : (result->high - result->low) / (2 * NR_NORMAL_975);
    return NETREL_OK;
}

netrel_status netrel_lifetime_evaluate_quantile(netrel_context *context,
                                                const netrel_lifetime *lifetime, double probability,
                                                netrel_quantity *time)
{
    NR_NEED(context, lifetime);
    NR_TRY(nr_quantity_check(context, time));
    if (!(probability > 0 && probability < 1))
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the probability of a quantile is %s; it lies strictly between 0 and 1",
                       NR_REAL(probability));
    netrel_quantity result = {.value = probability};
    NR_TRY(nr_life_query(context, lifetime, find_quantile, &result));
    nr_export_sized(&result, sizeof result, 1, time);
    return NETREL_OK;
}
