#include "stats/estimate.h"

#include "core/number.h"

#include <float.h>
#include <math.h>

static netrel_status check_probability(netrel_context *context, const char *letter, double value)
{
    if (value >= 0 && value <= 1)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_ARGUMENT, "%s is %s; a probability lies between 0 and 1",
                   letter, NR_REAL(value));
}

netrel_status nr_chance_read(netrel_context *context, const double *p, const double *q,
                             int32_t index, nr_chance *chance)
{
    NR_NEED(context, p || q);
    if (p)
        NR_TRY(check_probability(context, "p", p[index]));
    if (q)
        NR_TRY(check_probability(context, "q", q[index]));
    nr_chance read = {p ? p[index] : nr_complement(q[index]),
                      q ? q[index] : nr_complement(p[index])};
    if (fabs(read.p + read.q - 1) > 1e-9)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "p is %s and q is %s, which do not sum to 1",
                       NR_REAL(read.p), NR_REAL(read.q));
    /* Of a pair that was rounded, the smaller holds more digits. */
    if (fabs(read.p + read.q - 1) > 1e-15)
        read = read.q < read.p ? (nr_chance){1 - read.q, read.q} : (nr_chance){read.p, 1 - read.p};
    *chance = (nr_chance){fabs(read.p), fabs(read.q)}; /* no negative zero */
    return NETREL_OK;
}

netrel_status nr_gradient_init(netrel_context *context, nr_pool *pool, int32_t count,
                               nr_gradient *gradient)
{
    *gradient = (nr_gradient){.birnbaum = NR_NEW(pool, double, count)};
    gradient->std_error = NR_NEW(pool, double, count);
    gradient->q_if_up = NR_NEW(pool, double, count);
    return nr_pool_check(context, pool);
}

netrel_estimate nr_estimate_exact(int32_t method, nr_chance chance)
{
    double q = fmin(chance.q, 1); /* a long sum can round past 1 */
    return (netrel_estimate){.size = sizeof(netrel_estimate),
                             .reliability = fmin(chance.p, 1),
                             .unreliability = q,
                             .low = q,
                             .high = q,
                             .lower_bound = q,
                             .upper_bound = q,
                             .exact = 1,
                             .method = method,
                             .stopped = NETREL_STOP_COMPLETE};
}

netrel_estimate nr_estimate_binomial(int32_t method, uint64_t failures, nr_outcome outcome)
{
    double n = (double)outcome.samples, down = (double)failures;
    double up = (double)(outcome.samples - failures);
    nr_interval interval = nr_binomial_interval(failures, outcome.samples);
    return (netrel_estimate){
        .size = sizeof(netrel_estimate),
        .reliability = up / n,
        .unreliability = down / n,
        /* Samples that all agree get the error that one exception would give, never 0. */
        .std_error = sqrt(fmax(down, 1) * fmax(up, 1) / n) / n,
        .low = interval.low,
        .high = interval.high,
        .upper_bound = 1,
        .samples = outcome.samples,
        .method = method,
        .stopped = outcome.stopped};
}

netrel_estimate nr_estimate_from_bar(int32_t method, nr_error_bar bar, bool of_down,
                                     nr_interval bounds, nr_outcome outcome)
{
    double mean = fmin(bar.mean, 1), q = of_down ? mean : 1 - mean, p = of_down ? 1 - mean : mean;
    double below = of_down ? bar.below : bar.above;
    double above = of_down ? bar.above : bar.below;
    /* Moving every stray estimate to the bound would bias the rest, so only one that the bound
     * refutes is moved. A bound that is loosened to hold the estimate stays true. */
    if (q + above < bounds.low || q - below > bounds.high) {
        q = fmin(fmax(q, bounds.low), bounds.high);
        p = 1 - q;
    }
    bounds = (nr_interval){fmin(bounds.low, q), fmax(bounds.high, q)};
    /* Two errors need reach no further than a bound. Near 1 the bounds have lost their digits. */
    double reach = fmax(bounds.high - q, q - bounds.low);
    double error =
        fmin(bar.error, fmax(reach / NR_NORMAL_975, of_down ? 0 : fmin(bar.error, DBL_EPSILON)));
    return (netrel_estimate){.size = sizeof(netrel_estimate),
                             .reliability = p,
                             .unreliability = q,
                             .std_error = fmax(error, DBL_TRUE_MIN),
                             .low = fmax(q - below, bounds.low),
                             .high = fmin(q + above, bounds.high),
                             .lower_bound = bounds.low,
                             .upper_bound = bounds.high,
                             .samples = outcome.samples,
                             .method = method,
                             .stopped = outcome.stopped};
}

void nr_estimate_note_origin(netrel_estimate *whole, const netrel_estimate *part,
                             bool least_accurate)
{
    if (whole->size == 0 || least_accurate) {
        whole->size = sizeof *whole;
        whole->exact = part->exact;
        whole->method = part->method;
        whole->stopped = part->stopped;
    }
    whole->samples += part->samples;
}

void nr_estimate_accumulate(netrel_estimate *mean, const netrel_estimate *part, double weight)
{
    nr_estimate_note_origin(
        mean, part, !part->exact && (mean->exact || weight * part->std_error > mean->std_error));
    mean->reliability = fmin(mean->reliability + weight * part->reliability, 1);
    mean->std_error += weight * part->std_error;
    mean->unreliability = fmin(mean->unreliability + weight * part->unreliability, 1);
    mean->low = fmin(mean->low + weight * part->low, 1);
    mean->high = fmin(mean->high + weight * part->high, 1);
    mean->lower_bound = fmin(mean->lower_bound + weight * part->lower_bound, 1);
    mean->upper_bound = fmin(mean->upper_bound + weight * part->upper_bound, 1);
}

double nr_estimate_rel_error(const netrel_estimate *estimate)
{
    if (estimate->exact)
        return 0;
    if (estimate->unreliability <= estimate->reliability)
        return estimate->std_error / estimate->unreliability;
    double error = estimate->std_error / estimate->reliability;
    return error < 0.5 ? error : NR_OUT_OF_REACH;
}

void nr_report_underflow(netrel_context *context, netrel_estimate *estimate)
{
    nr_warn(context, "every failure that was found is less likely than 1e-308, the least that a "
                     "number can hold: only the interval is known");
    estimate->std_error = fmax(estimate->std_error, estimate->high / 4);
    if (estimate->stopped == NETREL_STOP_REL_ERROR)
        estimate->stopped = NETREL_STOP_COMPLETE;
}

netrel_status nr_estimate_check(netrel_context *context, const netrel_estimate *estimate)
{
    return NR_CHECK_SIZE(context, estimate, netrel_estimate);
}

void nr_estimate_export(const netrel_estimate *result, netrel_estimate *estimate)
{
    nr_export_sized(result, sizeof *result, 1, estimate);
}
