/* The chance of DOWN from a spectrum and a law of the number of failures, with its accuracy. */
#include "results/spectrum.h"

#include <float.h>
#include <math.h>

static nr_chance weigh_curve(const nr_chance *curve, const double *weights, int32_t n)
{
    nr_chance sum = {0, 0};
    for (int32_t x = 0; x <= n; x++) {
        sum.p += weights[x] * curve[x].p;
        sum.q += weights[x] * curve[x].q;
    }
    return nr_chance_by_smaller(sum);
}

/* A sample's value is the weight from its anchor up (DOWN) or below its anchor (UP). */
static double anchor_value(const double *weights, int32_t n, bool down, int32_t anchor)
{
    double sum = 0;
    for (int32_t x = down ? anchor : 0; x <= (down ? n : anchor - 1); x++)
        sum += weights[x];
    return sum;
}

static nr_moments sample_of_anchors(const nr_marginal *marginal, const double *weights, int32_t n,
                                    bool down)
{
    nr_moments sample = {0};
    double value = 0;
    for (int32_t step = 0; step <= n + 1; step++) {
        int32_t anchor = down ? n + 1 - step : step;
        if (step > 0)
            value += weights[down ? anchor : anchor - 1];
        nr_moments_add_many(&sample, value, (double)marginal->counts[anchor]);
    }
    return sample;
}

/* Works on the smaller of the two probabilities, which alone has the digits. */
static void add_sampling_error(const nr_marginal *marginal, const double *weights, int32_t n,
                               netrel_estimate *estimate)
{
    bool down = estimate->unreliability < estimate->reliability;
    double at_least = anchor_value(weights, n, down, marginal->least);
    double at_most = anchor_value(weights, n, down, marginal->most);
    if (at_least == at_most) /* every possible anchor gives this result */
        return;
    nr_interval range = {fmin(at_least, at_most), fmax(at_least, at_most)};
    nr_interval interval = nr_bounded_interval(
        down ? estimate->unreliability : estimate->reliability,
        sample_of_anchors(marginal, weights, n, down), range, &estimate->std_error);
    estimate->exact = 0;
    estimate->std_error = fmax(estimate->std_error, DBL_TRUE_MIN);
    estimate->low = down ? interval.low : 1 - interval.high;
    estimate->high = down ? interval.high : 1 - interval.low;
    estimate->lower_bound = fmin(down ? at_most : 1 - at_most, estimate->low);
    estimate->upper_bound = fmax(down ? at_least : 1 - at_least, estimate->high);
}

/* Each point's interval holds on its own; their sum allows for errors that all lean one way. */
static void add_band_error(const nr_marginal *marginal, const double *weights, int32_t n,
                           netrel_estimate *estimate)
{
    nr_chance best = weigh_curve(marginal->best, weights, n);
    nr_chance worst = weigh_curve(marginal->worst, weights, n);
    estimate->std_error = nr_band_error(best, worst);
    if (estimate->std_error == 0)
        return;
    estimate->exact = 0;
    estimate->low = fmin(best.q, estimate->unreliability);
    estimate->high = fmax(worst.q, estimate->unreliability);
    estimate->lower_bound = 0;
    estimate->upper_bound = 1;
}

netrel_estimate nr_spectrum_estimate(const netrel_spectrum *spectrum, int32_t level,
                                     const double *weights)
{
    const nr_marginal *marginal = &spectrum->marginals[level];
    netrel_estimate estimate =
        nr_estimate_exact(NETREL_METHOD_EXACT, weigh_curve(marginal->curve, weights, spectrum->n));
    if (nr_spectrum_is_exact(spectrum))
        return estimate;
    estimate.method = NETREL_METHOD_SPECTRUM;
    estimate.samples = spectrum->samples;
    estimate.stopped = spectrum->stopped;
    if (spectrum->basis == NR_BASIS_SAMPLES)
        add_sampling_error(marginal, weights, spectrum->n, &estimate);
    else
        add_band_error(marginal, weights, spectrum->n, &estimate);
    return estimate;
}
