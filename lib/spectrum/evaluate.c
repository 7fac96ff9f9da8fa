/* The public calls that evaluate a spectrum at a probability. */
#include "results/spectrum.h"

#include "core/number.h"

#include <math.h>

netrel_status netrel_spectrum_evaluate(netrel_context *context, const netrel_spectrum *spectrum,
                                       int32_t level, const double *p, const double *q,
                                       netrel_estimate *estimate)
{
    NR_NEED(context, spectrum);
    NR_TRY(nr_spectrum_check_level(context, spectrum, level));
    NR_TRY(nr_estimate_check(context, estimate));
    nr_chance chance;
    NR_TRY(nr_chance_read(context, p, q, 0, &chance));
    netrel_estimate result;
    NR_TRY(nr_spectrum_evaluate(context, spectrum, level, chance, &result));
    nr_estimate_export(&result, estimate);
    return NETREL_OK;
}

netrel_status netrel_spectrum_evaluate_bounds(netrel_context *context,
                                              const netrel_spectrum *spectrum, int32_t level,
                                              double q_low, double q_high, double *low,
                                              double *high)
{
    NR_NEED(context, spectrum && low && high);
    NR_TRY(nr_spectrum_check_level(context, spectrum, level));
    nr_chance best, worst;
    NR_TRY(nr_chance_read(context, NULL, &q_low, 0, &best));
    NR_TRY(nr_chance_read(context, NULL, &q_high, 0, &worst));
    if (q_low > q_high)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "the lowest q, %s, exceeds the highest, %s",
                       NR_REAL(q_low), NR_REAL(q_high));
    netrel_estimate at_best, at_worst;
    NR_TRY(nr_spectrum_evaluate(context, spectrum, level, best, &at_best));
    NR_TRY(nr_spectrum_evaluate(context, spectrum, level, worst, &at_worst));
    *low = at_best.low;
    *high = at_worst.high;
    return NETREL_OK;
}

/* Lists the levels in the order in which they go DOWN. */
static void order_levels_by_demand(const netrel_spectrum *spectrum, int32_t *order)
{
    double sign = spectrum->origin.rule == NETREL_RULE_CLUSTERS ? 1 : -1;
    for (int32_t level = 0; level < spectrum->levels; level++) {
        double key = sign * spectrum->marginals[level].threshold;
        int32_t place = level;
        for (; place > 0 && sign * spectrum->marginals[order[place - 1]].threshold > key; place--)
            order[place] = order[place - 1];
        order[place] = level;
    }
}

/* The probability that one level is DOWN and the next is UP. */
static double weight_between_levels(const nr_chance *harder, const nr_chance *easier,
                                    const double *weights, int32_t n)
{
    double sum = 0;
    for (int32_t x = 0; x <= n; x++)
        sum += weights[x] * nr_chance_gap(easier[x], harder[x]);
    return sum;
}

/* One side of an interval, but at least two standard errors, since ends near 1 lose their digits.
 */
static double interval_reach(double from, double to, const netrel_estimate *estimate)
{
    return fmax(to - from, 2 * estimate->std_error);
}

/* Without the joint law the correlation of the two levels is unknown, so their errors add. */
static netrel_quantity state_between(const netrel_estimate *harder, const netrel_estimate *easier,
                                     double value)
{
    netrel_quantity state = nr_quantity_like(harder, value);
    state.std_error = harder->std_error + easier->std_error;
    state.exact = state.std_error == 0;
    double below = interval_reach(harder->low, harder->unreliability, harder) +
                   interval_reach(easier->unreliability, easier->high, easier);
    double above = interval_reach(harder->unreliability, harder->high, harder) +
                   interval_reach(easier->low, easier->unreliability, easier);
    state.low = fmax(value - below, 0);
    state.high = fmin(value + above, 1);
    return state;
}

static void fill_states(const netrel_spectrum *spectrum, const int32_t *order,
                        const double *weights, netrel_quantity *states)
{
    netrel_estimate harder = nr_spectrum_estimate(spectrum, order[0], weights);
    states[0] = nr_quantity_of(&harder, true);
    for (int32_t k = 1; k < spectrum->levels; k++) {
        netrel_estimate easier = nr_spectrum_estimate(spectrum, order[k], weights);
        double value =
            weight_between_levels(spectrum->marginals[order[k - 1]].curve,
                                  spectrum->marginals[order[k]].curve, weights, spectrum->n);
        states[k] = state_between(&harder, &easier, fmin(value, 1));
        harder = easier;
    }
    states[spectrum->levels] = nr_quantity_of(&harder, false);
}

netrel_status netrel_spectrum_evaluate_states(netrel_context *context,
                                              const netrel_spectrum *spectrum, const double *p,
                                              const double *q, netrel_quantity *states,
                                              int32_t length)
{
    NR_NEED(context, spectrum);
    NR_TRY(nr_check_output(context, "states", states, length, spectrum->levels + 1));
    NR_TRY(nr_quantity_check(context, states));
    nr_chance chance;
    NR_TRY(nr_chance_read(context, p, q, 0, &chance));
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    int32_t *order = NR_NEW(&pool, int32_t, spectrum->levels);
    netrel_quantity *results = NR_NEW(&pool, netrel_quantity, spectrum->levels + 1);
    double *weights;
    NR_TRY(nr_weights_at(context, &pool, spectrum->n, chance, &weights));
    order_levels_by_demand(spectrum, order);
    fill_states(spectrum, order, weights, results);
    nr_export_sized(results, sizeof *results, spectrum->levels + 1, states);
    return NETREL_OK;
}
