/* Probabilities kept with their complements, and the estimates that engines return. */
#ifndef NR_STATS_ESTIMATE_H
#define NR_STATS_ESTIMATE_H

#include "core/context.h"
#include "core/runner.h"
#include "core/sized.h"
#include "stats/intervals.h"

/* A probability of UP and of DOWN, each with its own digits. */
typedef struct nr_chance {
    double p, q;
} nr_chance;

/* Two independent parts that must both work, or of which one must. */
static inline nr_chance nr_series(nr_chance a, nr_chance b)
{
    return (nr_chance){a.p * b.p, a.q + a.p * b.q};
}

static inline nr_chance nr_parallel(nr_chance a, nr_chance b)
{
    return (nr_chance){a.p + a.q * b.p, a.q * b.q};
}

/* How much more reliable `to` is, taken from whichever of p and q has the digits. */
static inline double nr_rise(nr_chance from, nr_chance to)
{
    return from.q < 0.5 ? from.q - to.q : to.p - from.p;
}

static inline nr_chance nr_lower_chance(nr_chance a, nr_chance b)
{
    return nr_rise(a, b) < 0 ? b : a;
}

static inline nr_chance nr_chance_of(const netrel_estimate *estimate)
{
    return (nr_chance){estimate->reliability, estimate->unreliability};
}

/* Reads entry `index` of a caller's arrays, of which one may be NULL, and checks it. The error's
 * text is to be prefixed with what the probability belongs to. */
netrel_status nr_chance_read(netrel_context *context, const double *p, const double *q,
                             int32_t index, nr_chance *chance);

/* A gradient, with a value for each slot of a model. Engines fill the arrays they are given. */
typedef struct nr_gradient {
    netrel_estimate estimate;
    double *birnbaum;
    double *std_error; /* of birnbaum */
    double *q_if_up;   /* the unreliability when the component is perfect */
} nr_gradient;

netrel_status nr_gradient_init(netrel_context *context, nr_pool *pool, int32_t count,
                               nr_gradient *gradient);

netrel_estimate nr_estimate_exact(int32_t method, nr_chance chance);

/* From a count of failures among independent samples, with a Clopper-Pearson interval. */
netrel_estimate nr_estimate_binomial(int32_t method, uint64_t failures, nr_outcome outcome);

/* From the error bar of the unreliability, or if not `of_down` of the reliability. `bounds` are
 * certain, and on the unreliability. */
netrel_estimate nr_estimate_from_bar(int32_t method, nr_error_bar bar, bool of_down,
                                     nr_interval bounds, nr_outcome outcome);

/* Counts a part's samples. The method and the reason for stopping are those of the least accurate.
 */
void nr_estimate_note_origin(netrel_estimate *whole, const netrel_estimate *part,
                             bool least_accurate);

/* Adds a weighted estimate to a mean that starts zeroed. Errors add, as if fully correlated. */
void nr_estimate_accumulate(netrel_estimate *mean, const netrel_estimate *part, double weight);

/* What an error target is held against: the standard error over the smaller of the two
 * probabilities. NR_OUT_OF_REACH where that is the reliability, and next to nothing is known of it.
 */
double nr_estimate_rel_error(const netrel_estimate *estimate);

/* For a run that gave up because it met no failure that a double can hold. */
void nr_report_underflow(netrel_context *context, netrel_estimate *estimate);

/* Checks a caller's struct before the work; and fills it, keeping its size, after. */
netrel_status nr_estimate_check(netrel_context *context, const netrel_estimate *estimate);
void nr_estimate_export(const netrel_estimate *result, netrel_estimate *estimate);

#endif
