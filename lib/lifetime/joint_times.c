/* The joint law of the times at which two levels go DOWN. Anchors i and j have passed by two times
 * when at least i and j components have failed by them; the spectrum gives the law of (i, j). */
#include "lifetime/lifetime.h"
#include "stats/quantity.h"

#include <math.h>
#include <string.h>

/* The outcomes of the spectrum, and one more: the earliest anchors that there can be. */
typedef struct joint_sums {
    const netrel_spectrum *spectrum;
    const int32_t *levels;
    int32_t *heads, *next; /* lists of outcomes by their first anchor */
    double *later;         /* the weights of the failures between the two times */
    double *passed;        /* by j: so many fail by the second time, and at least i by the first */
    double *values;        /* by outcome */
} joint_sums;

static int32_t joint_anchor(const joint_sums *sums, int32_t outcome, int which)
{
    const netrel_spectrum *spectrum = sums->spectrum;
    int32_t level = sums->levels[which];
    if (outcome < spectrum->joint.count)
        return nr_joint_outcome(&spectrum->joint, outcome)[level];
    return spectrum->basis == NR_BASIS_SAMPLES ? spectrum->marginals[level].least : 0;
}

static netrel_status start_joint_sums(nr_life_workspace *work, joint_sums *sums)
{
    int32_t n = sums->spectrum->n, outcomes = sums->spectrum->joint.count + 1;
    sums->heads = NR_RAW(work->pool, int32_t, n + 2);
    sums->next = NR_RAW(work->pool, int32_t, outcomes);
    sums->later = NR_NEW(work->pool, double, n + 1);
    sums->passed = NR_NEW(work->pool, double, n + 2);
    sums->values = NR_NEW(work->pool, double, outcomes);
    NR_TRY(nr_pool_check(work->context, work->pool));
    memset(sums->heads, 0xFF, ((size_t)n + 2) * sizeof *sums->heads);
    for (int32_t outcome = 0; outcome < outcomes; outcome++) {
        int32_t *head = &sums->heads[joint_anchor(sums, outcome, 0)];
        sums->next[outcome] = *head;
        *head = outcome;
    }
    return NETREL_OK;
}

/* Adds the case of exactly i failures by the first time. */
static void add_joint_case(joint_sums *sums, int32_t ageing, int32_t i, double weight,
                           double added_hazard)
{
    int32_t n = sums->spectrum->n;
    nr_ageing_weights(ageing, n - i, added_hazard, sums->later);
    double tail = 0;
    for (int32_t j = n; j >= 0; j--) {
        tail += j >= i ? sums->later[j - i] : 0;
        sums->passed[j] += weight * tail;
    }
}

static netrel_status sum_joint_cases(nr_life_workspace *work, const double times[2],
                                     joint_sums *sums)
{
    double early = 0, late = 0;
    NR_TRY(nr_ageing_hazard(work->context, work->lifetime, times[0], &early));
    NR_TRY(nr_ageing_hazard(work->context, work->lifetime, times[1], &late));
    NR_TRY(nr_life_set_weights(work, times[0]));
    for (int32_t i = sums->spectrum->n; i >= 0; i--) {
        if (work->weights[i] > 0) {
            NR_TRY(nr_life_poll(work));
            add_joint_case(sums, work->lifetime->ageing, i, work->weights[i],
                           late > early ? late - early : 0);
        }
        for (int32_t outcome = sums->heads[i]; outcome >= 0; outcome = sums->next[outcome])
            sums->values[outcome] = sums->passed[joint_anchor(sums, outcome, 1)];
    }
    return NETREL_OK;
}

static void add_joint_error(const joint_sums *sums, netrel_quantity *result)
{
    const nr_joint *joint = &sums->spectrum->joint;
    nr_moments sample = {0};
    if (sums->values[joint->count] == 0)
        return;
    for (int32_t outcome = 0; outcome < joint->count; outcome++)
        nr_moments_add_many(&sample, sums->values[outcome], joint->weights[outcome]);
    nr_quantity_set_bounded(result, sample, (nr_interval){0, sums->values[joint->count]});
}

netrel_status netrel_lifetime_evaluate_joint(netrel_context *context,
                                             const netrel_lifetime *lifetime, double time,
                                             int32_t other_level, double other_time,
                                             netrel_quantity *probability)
{
    NR_NEED(context, lifetime);
    NR_TRY(nr_quantity_check(context, probability));
    NR_TRY(nr_check_time(context, time));
    NR_TRY(nr_check_time(context, other_time));
    if (!lifetime->spectrum || !lifetime->spectrum->has_joint)
        return nr_fail(
            context, NETREL_ERROR_UNSUPPORTED,
            "two transition times need a spectrum with its joint law (NETREL_SPECTRUM_JOINT)");
    if (lifetime->renewal)
        return nr_fail(
            context, NETREL_ERROR_UNSUPPORTED,
            "two transition times are not known under renewal shocks, only Poisson ones");
    NR_TRY(nr_spectrum_check_level(context, lifetime->spectrum, other_level));
    /* The level with the earlier time comes first. */
    const int32_t levels[2] = {time <= other_time ? lifetime->level : other_level,
                               time <= other_time ? other_level : lifetime->level};
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_life_workspace work;
    NR_TRY(nr_life_begin(context, &pool, lifetime, &work));
    const netrel_spectrum *spectrum = lifetime->spectrum;
    joint_sums sums = {.spectrum = spectrum, .levels = levels};
    NR_TRY(start_joint_sums(&work, &sums));
    NR_TRY(
        sum_joint_cases(&work, (double[]){fmin(time, other_time), fmax(time, other_time)}, &sums));
    double total = 0;
    for (int32_t outcome = 0; outcome < spectrum->joint.count; outcome++)
        total += nr_spectrum_joint_share(spectrum, outcome) * sums.values[outcome];
    netrel_estimate origin = nr_life_mix(lifetime, work.weights);
    netrel_quantity result = nr_quantity_like(&origin, fmin(total, 1));
    if (!nr_spectrum_is_exact(spectrum))
        add_joint_error(&sums, &result);
    nr_export_sized(&result, sizeof result, 1, probability);
    return NETREL_OK;
}
