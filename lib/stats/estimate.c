#include "stats/estimate.h"

#include "core/number.h"
#include "stats/distributions.h"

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
                               nr_gradient *slopes)
{
    *slopes = (nr_gradient){.birnbaum = NR_NEW(pool, double, count)};
    slopes->std_error = NR_NEW(pool, double, count);
    slopes->q_if_up = NR_NEW(pool, double, count);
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
    nr_interval interval = nr_binomial_interval(failures, outcome.samples, 0.025);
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

netrel_status nr_estimate_check(netrel_context *context, const netrel_estimate *estimate)
{
    return NR_CHECK_SIZE(context, estimate, netrel_estimate);
}

void nr_estimate_export(const netrel_estimate *result, netrel_estimate *estimate)
{
    nr_export_sized(result, sizeof *result, 1, estimate);
}
