#include "stats/moments.h"

#include <float.h>
#include <math.h>

void nr_moments_merge(nr_moments *moments, nr_moments other)
{
    if (other.largest == 0)
        return;
    nr_moments large = other.largest > moments->largest ? other : *moments;
    nr_moments small = other.largest > moments->largest ? *moments : other;
    double ratio = small.largest / large.largest;
    *moments = (nr_moments){large.largest, large.sum + small.sum * ratio,
                            large.squares + small.squares * ratio * ratio,
                            large.cubes + small.cubes * ratio * ratio * ratio};
}

/* The sample's third moment over its second: Johnson's correction of the t interval is a multiple
 * of this over the count. */
static double lean_of(nr_moments moments, double count)
{
    double mean = moments.sum / count, second = moments.squares / count - mean * mean;
    double third = moments.cubes / count - 3 * mean * second - mean * mean * mean;
    return second > 1e-8 ? third / second * moments.largest : 0;
}

nr_spread nr_moments_spread(nr_moments moments, double count, double exception)
{
    double scatter = fmax(moments.squares - moments.sum * moments.sum / count, 0);
    double error =
        hypot(sqrt(scatter / fmax(count - 1, 1) / count) * moments.largest, exception / count);
    double reach = nr_student_975(fmax(count - 1, 1)) * error;
    double shift = 1.45 * lean_of(moments, count) / count; /* (2 z^2 + 1) / 6 */
    /* A sample understates its skew, so the interval only ever grows by it. */
    return (nr_spread){nr_moments_mean(moments, count), error, reach + fmax(-shift, 0),
                       reach + fmax(shift, 0)};
}

void nr_spread_allow_tail(nr_spread *spread, nr_moments moments, double count, double heaviest)
{
    double lurking = nr_moments_doubt(moments) * heaviest / count;
    spread->above = hypot(spread->above, 3 * lurking);
    if (nr_moments_are_lopsided(moments, count))
        spread->error = hypot(spread->error, lurking);
}

netrel_estimate nr_spread_estimate(int32_t method, nr_spread spread, bool of_down,
                                   nr_interval bounds, nr_outcome outcome)
{
    double mean = fmin(spread.mean, 1), q = of_down ? mean : 1 - mean,
           p = of_down ? 1 - mean : mean;
    double below = of_down ? spread.below : spread.above;
    double above = of_down ? spread.above : spread.below;
    /* Moving every stray estimate to the bound would bias the rest, so only one that the bound
     * refutes is moved. A bound that is loosened to hold the estimate stays true. */
    if (q + above < bounds.low || q - below > bounds.high) {
        q = fmin(fmax(q, bounds.low), bounds.high);
        p = 1 - q;
    }
    bounds = (nr_interval){fmin(bounds.low, q), fmax(bounds.high, q)};
    double error =
        bounds.high > bounds.low ? fmin(spread.error, bounds.high - bounds.low) : spread.error;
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

void nr_report_underflow(netrel_context *context, netrel_estimate *estimate)
{
    nr_warn(context, "every failure that was found is less likely than 1e-308, the least that a "
                     "number can hold: only the interval is known");
    estimate->std_error = fmax(estimate->std_error, estimate->high / 4);
    if (estimate->stopped == NETREL_STOP_REL_ERROR)
        estimate->stopped = NETREL_STOP_COMPLETE;
}
