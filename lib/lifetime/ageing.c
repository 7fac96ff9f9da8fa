/* How many of a spectrum's components have failed by a time. */
#include "core/number.h"
#include "lifetime/lifetime.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

netrel_status nr_ageing_hazard(netrel_context *context, const netrel_lifetime *lifetime,
                               double time, double *hazard)
{
    for (int32_t i = 0; i < lifetime->law_count; i++) {
        double own = 0;
        NR_TRY(nr_law_hazard(context, &lifetime->laws[i], time, &own));
        if (i == 0 || (lifetime->ageing == NETREL_AGEING_BEST ? own < *hazard : own > *hazard))
            *hazard = own;
    }
    return NETREL_OK;
}

/* The last weight is that of n shocks or more. */
static void poisson_weights(int32_t n, double mean, double *weights)
{
    int32_t mode = (int32_t)fmin(n, floor(mean));
    memset(weights, 0, ((size_t)n + 1) * sizeof *weights);
    double peak = exp((mode > 0 ? mode * log(mean) : 0) - mean - nr_log_factorial(mode));
    double term = peak, head = 0;
    for (int32_t x = mode; x > 0 && term >= DBL_MIN; x--)
        head += weights[x - 1] = term *= x / mean;
    if (mode == n) {
        weights[n] = 1 - head;
        return;
    }
    term = peak;
    for (int64_t x = mode; term >= fmax(1e-18 * weights[n], DBL_MIN); x++) {
        weights[NR_MIN(x, n)] += term;
        term *= mean / (double)(x + 1);
    }
}

void nr_ageing_weights(int32_t ageing, int32_t n, double hazard, double *weights)
{
    if (ageing == NETREL_AGEING_SHOCKS)
        poisson_weights(n, fmin(hazard, NR_LAST_TIME), weights);
    else
        nr_binomial_weights(n, exp(-hazard), -expm1(-hazard), weights);
}

static netrel_status check_shock_counts(netrel_context *context, const double *counts,
                                        int32_t length)
{
    double total = 0;
    for (int32_t x = 0; x < length; x++) {
        if (!(counts[x] >= 0 && counts[x] <= 1))
            return nr_fail(context, NETREL_ERROR_ARGUMENT,
                           "the probability of %" PRId32 " shocks is %s; it lies between 0 and 1",
                           x, NR_REAL(counts[x]));
        total += counts[x];
    }
    if (fabs(total - 1) > 1e-9)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the probabilities of the shock counts sum to %s, not to 1", NR_REAL(total));
    return NETREL_OK;
}

netrel_status netrel_spectrum_evaluate_shocks(netrel_context *context,
                                              const netrel_spectrum *spectrum, int32_t level,
                                              const double *counts, int32_t length,
                                              netrel_estimate *estimate)
{
    NR_NEED(context, spectrum && counts);
    NR_TRY(nr_estimate_check(context, estimate));
    NR_TRY(nr_spectrum_check_level(context, spectrum, level));
    NR_TRY(check_shock_counts(context, counts, length));
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    double *weights = NR_NEW(&pool, double, spectrum->n + 1);
    NR_TRY(nr_pool_check(context, &pool));
    for (int32_t x = 0; x < length; x++)
        weights[NR_MIN(x, spectrum->n)] += counts[x];
    netrel_estimate result = nr_spectrum_estimate(spectrum, level, weights);
    nr_estimate_export(&result, estimate);
    return NETREL_OK;
}
