/* The survival curve at given times, and its quantiles. */
#include "core/number.h"
#include "lifetime/lifetime.h"

#include <math.h>

static const double interval_tolerance = 1e-7;

static netrel_status refine_curve(nr_life_workspace *work, const double *times, int32_t count,
                                  netrel_estimate *results)
{
    nr_budget all = nr_budget_for_runs(work->budget, work->evaluator);
    int32_t runs = 0;
    for (int32_t i = 0; i < count; i++)
        runs += nr_needs_own_run(&all, &results[i]);
    for (int32_t i = 0, done = 0; i < count; i++) {
        if (!nr_needs_own_run(&all, &results[i]))
            continue;
        NR_TRY(nr_life_chances(work, times[i]));
        NR_TRY(
            nr_refine_estimate(&all, work->evaluator, work->p, work->q, done++, runs, &results[i]));
    }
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
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    netrel_estimate *results = NR_RAW(&pool, netrel_estimate, length);
    nr_life_workspace work;
    NR_TRY(nr_life_begin(context, &pool, lifetime, &work));
    for (int32_t i = 0; i < length; i++) {
        work.done = (double)i / length;
        NR_TRY(nr_life_evaluate(&work, times[i]));
        results[i] = work.last;
    }
    if (work.evaluator && lifetime->source != NR_LIFE_EXACT)
        NR_TRY(refine_curve(&work, times, length, results));
    nr_export_sized(results, sizeof *results, length, estimates);
    return NETREL_OK;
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

/* The interval of a quantile is where the confidence band of the curve crosses the target. */
static netrel_status find_quantile(nr_life_workspace *work, nr_chance target,
                                   netrel_quantity *result)
{
    double time = 0, low = 0, high = 0;
    NR_TRY(nr_monotone_root(nr_life_curve(work), target, &time));
    *result = nr_quantity_like(&work->last, time);
    if (!nr_life_has_error(work->lifetime))
        return NETREL_OK;
    double tolerance = nr_life_tolerance(work, interval_tolerance);
    NR_TRY(nr_monotone_root((nr_monotone_curve){worst_curve_at, work, tolerance}, target, &low));
    NR_TRY(nr_monotone_root((nr_monotone_curve){best_curve_at, work, tolerance}, target, &high));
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
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_life_workspace work;
    netrel_quantity result;
    NR_TRY(nr_life_begin(context, &pool, lifetime, &work));
    NR_TRY(find_quantile(&work, (nr_chance){nr_complement(probability), probability}, &result));
    nr_export_sized(&result, sizeof result, 1, time);
    return NETREL_OK;
}
