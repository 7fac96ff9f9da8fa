/* The chance of DOWN from a spectrum and a law of the number of failures, with its accuracy. */
#include "results/spectrum.h"

#include <float.h>
#include <math.h>

static nr_chance weigh_curve(const nr_chance *curve, const double *weights, int32_t points)
{
    nr_chance sum = {0, 0};
    for (int32_t x = 0; x < points; x++) {
        if (weights[x] == 0) /* as most are, in a large network */
            continue;
        sum.p += weights[x] * curve[x].p;
        sum.q += weights[x] * curve[x].q;
    }
    return sum;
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
        if (marginal->counts[anchor] > 0)
            nr_moments_add_many(&sample, value, (double)marginal->counts[anchor]);
    }
    return sample;
}

/* What is known of the smaller of the two probabilities, which alone has the digits. */
typedef struct rarer_side {
    bool down;
    double std_error;
    nr_interval interval, range; /* the range is certain */
} rarer_side;

/* The rows of a signature share their samples, and their covariances are not kept. So their errors
 * and the ends of their intervals add, as they would at full correlation. */
static void add_row_error(const nr_marginal *marginal, const double *weights, int32_t n,
                          double mean, rarer_side *side)
{
    double at_least = anchor_value(weights, n, side->down, marginal->least);
    double at_most = anchor_value(weights, n, side->down, marginal->most), std_error = 0;
    nr_interval range = {fmin(at_least, at_most), fmax(at_least, at_most)}, interval = range;
    if (at_least != at_most) { /* else every possible anchor gives this result */
        interval = nr_bounded_interval(mean, sample_of_anchors(marginal, weights, n, side->down),
                                       range, &std_error);
        side->std_error += fmax(std_error, DBL_TRUE_MIN);
    }
    side->interval =
        (nr_interval){side->interval.low + interval.low, side->interval.high + interval.high};
    side->range = (nr_interval){side->range.low + range.low, side->range.high + range.high};
}

static void set_sampling_error(const rarer_side *side, netrel_estimate *estimate)
{
    if (side->std_error == 0)
        return;
    double q = estimate->unreliability;
    estimate->exact = 0;
    estimate->std_error = side->std_error;
    estimate->low = fmin(side->down ? side->interval.low : fmax(1 - side->interval.high, 0), q);
    estimate->high = fmax(side->down ? fmin(side->interval.high, 1) : 1 - side->interval.low, q);
    estimate->lower_bound =
        fmin(side->down ? side->range.low : fmax(1 - side->range.high, 0), estimate->low);
    estimate->upper_bound =
        fmax(side->down ? fmin(side->range.high, 1) : 1 - side->range.low, estimate->high);
}

/* Each point's interval holds on its own; their sum allows for errors that all lean one way. */
static void add_band_error(const nr_marginal *marginal, const double *weights, int32_t n,
                           netrel_estimate *estimate)
{
    nr_chance best = nr_chance_by_smaller(weigh_curve(marginal->best, weights, n + 1));
    nr_chance worst = nr_chance_by_smaller(weigh_curve(marginal->worst, weights, n + 1));
    estimate->std_error = nr_band_error(best, worst);
    if (estimate->std_error == 0)
        return;
    estimate->exact = 0;
    estimate->low = fmin(best.q, estimate->unreliability);
    estimate->high = fmax(worst.q, estimate->unreliability);
    estimate->lower_bound = 0;
    estimate->upper_bound = 1;
}

/* A result that has no error yet, marked with the spectrum's method, samples and stop. */
static netrel_estimate start_estimate(const netrel_spectrum *spectrum, nr_chance chance)
{
    netrel_estimate estimate = nr_estimate_exact(NETREL_METHOD_EXACT, chance);
    if (nr_spectrum_is_exact(spectrum))
        return estimate;
    estimate.method = NETREL_METHOD_SPECTRUM;
    estimate.samples = spectrum->samples;
    estimate.stopped = spectrum->stopped;
    return estimate;
}

/* Over `count` marginals in a row, each with n + 1 points and as many weights. */
static netrel_estimate weigh_marginals(const netrel_spectrum *spectrum, const nr_marginal *first,
                                       int32_t count, int32_t n, const double *weights)
{
    netrel_estimate estimate = start_estimate(
        spectrum, nr_chance_by_smaller(weigh_curve(first->curve, weights, count * (n + 1))));
    if (spectrum->basis == NR_BASIS_BANDS)
        add_band_error(first, weights, n, &estimate);
    if (spectrum->basis != NR_BASIS_SAMPLES)
        return estimate;
    rarer_side side = {.down = estimate.unreliability < estimate.reliability};
    for (const nr_marginal *row = first; row < first + count; row++, weights += n + 1) {
        nr_chance mean = weigh_curve(row->curve, weights, n + 1);
        add_row_error(row, weights, n, side.down ? mean.q : mean.p, &side);
    }
    set_sampling_error(&side, &estimate);
    return estimate;
}

netrel_estimate nr_spectrum_estimate(const netrel_spectrum *spectrum, int32_t level,
                                     const double *weights)
{
    return weigh_marginals(spectrum, &spectrum->marginals[level], 1, spectrum->n, weights);
}

netrel_estimate nr_signature_estimate(const netrel_spectrum *spectrum, int32_t level,
                                      const double *weights)
{
    return weigh_marginals(spectrum, nr_signature_rows(spectrum, level), spectrum->types.rows,
                           spectrum->rows->n, weights);
}

netrel_estimate nr_signature_cell(const netrel_spectrum *spectrum, int32_t level, int32_t cell)
{
    int32_t points = spectrum->rows->n + 1, x = cell % points;
    const nr_marginal *row = nr_signature_rows(spectrum, level) + cell / points;
    nr_chance chance = row->curve[x];
    netrel_estimate estimate = start_estimate(spectrum, chance);
    if (nr_spectrum_is_exact(spectrum) || x < row->least || x >= row->most)
        return estimate;
    rarer_side side = {.down = chance.q < chance.p, .range = {0, 1}};
    double mean = fmin(chance.p, chance.q), hits = round(mean * (double)spectrum->samples);
    nr_moments sample = {0};
    nr_moments_add_many(&sample, 0, (double)spectrum->samples - hits);
    nr_moments_add_many(&sample, 1, hits);
    side.interval = nr_bounded_interval(mean, sample, side.range, &side.std_error);
    set_sampling_error(&side, &estimate);
    return estimate;
}
