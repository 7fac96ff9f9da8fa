/* What can be read off a spectrum without a probability. */
#include "results/spectrum.h"

#include "core/big_integer.h"
#include "core/number.h"
#include "core/wide_real.h"
#include "stats/distributions.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static const double least_samples_within_beta = 10; /* for a relative error of about 30% */

double nr_spectrum_density(const netrel_spectrum *spectrum, int32_t level, int32_t anchor)
{
    const nr_marginal *marginal = &spectrum->marginals[level];
    if (spectrum->basis == NR_BASIS_SAMPLES)
        return (double)marginal->counts[anchor] / (double)spectrum->samples;
    nr_chance before = anchor > 0 ? marginal->curve[anchor - 1] : (nr_chance){1, 0};
    nr_chance after = anchor <= spectrum->n ? marginal->curve[anchor] : (nr_chance){0, 1};
    return nr_chance_gap(before, after);
}

static bool point_is_certain(const netrel_spectrum *spectrum, int32_t level, int32_t x)
{
    const nr_marginal *marginal = &spectrum->marginals[level];
    return nr_spectrum_is_exact(spectrum) || x < marginal->least || x >= marginal->most;
}

void nr_spectrum_band(const netrel_spectrum *spectrum, int32_t level, int32_t x, nr_chance *best,
                      nr_chance *worst)
{
    const nr_marginal *marginal = &spectrum->marginals[level];
    nr_chance point = marginal->curve[x];
    *best = marginal->best ? marginal->best[x] : point;
    *worst = marginal->worst ? marginal->worst[x] : point;
    if (marginal->best || point_is_certain(spectrum, level, x))
        return;
    uint64_t count = (uint64_t)round(fmin(point.p, point.q) * (double)spectrum->samples);
    nr_interval rarer = nr_binomial_interval(count, spectrum->samples);
    bool down = point.q < point.p;
    *best = down ? (nr_chance){1 - rarer.low, rarer.low} : (nr_chance){rarer.high, 1 - rarer.high};
    *worst = down ? (nr_chance){1 - rarer.high, rarer.high} : (nr_chance){rarer.low, 1 - rarer.low};
}

double nr_band_error(nr_chance best, nr_chance worst)
{
    return nr_chance_gap(best, worst) / (2 * NR_NORMAL_975);
}

static double point_error(const netrel_spectrum *spectrum, int32_t level, int32_t x)
{
    const nr_marginal *marginal = &spectrum->marginals[level];
    if (marginal->best)
        return nr_band_error(marginal->best[x], marginal->worst[x]);
    if (point_is_certain(spectrum, level, x))
        return 0;
    double one = 1 / (double)spectrum->samples; /* if all samples agree, as if one had not */
    return sqrt(fmax(marginal->curve[x].p, one) * fmax(marginal->curve[x].q, one) * one);
}

static double sequence_value(const netrel_spectrum *spectrum, int32_t level, int32_t sequence,
                             int32_t x)
{
    switch (sequence) {
    case NETREL_SEQUENCE_DENSITY:
        return nr_spectrum_density(spectrum, level, x);
    case NETREL_SEQUENCE_SURVIVAL:
        return spectrum->marginals[level].curve[x].p;
    case NETREL_SEQUENCE_STD_ERROR:
        return point_error(spectrum, level, x);
    case NETREL_SEQUENCE_CONSTRUCTION: /* the same order, walked from its other end */
        return nr_spectrum_density(spectrum, level, spectrum->n + 1 - x);
    default:
        return spectrum->marginals[level].curve[x].q;
    }
}

/* Multiplies each value by n choose x, which alone may pass a double's range. Whole numbers of
 * sets, where there are any, are read as they are. */
static void scale_to_sets(const nr_counts *sets, double *values, int32_t n)
{
    nr_wide choose = {1, 0};
    for (int32_t x = 0; x <= n; choose = nr_wide_next_choose(choose, n, x++))
        values[x] = sets->digits ? nr_big_value(nr_coefficient(sets, x), sets->limbs)
                                 : ldexp(values[x] * choose.mantissa, choose.exponent);
}

netrel_status netrel_spectrum_get_sequence(netrel_context *context, const netrel_spectrum *spectrum,
                                           int32_t level, int32_t sequence, double *values,
                                           int32_t length)
{
    NR_NEED(context, spectrum);
    NR_TRY(nr_spectrum_check_level(context, spectrum, level));
    if (sequence < 0 || sequence > NETREL_SEQUENCE_FAILURE_SETS)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "there is no sequence %" PRId32, sequence);
    NR_TRY(nr_check_output(context, "values", values, length, spectrum->n + 1));
    for (int32_t x = 0; x <= spectrum->n; x++)
        values[x] = sequence_value(spectrum, level, sequence, x);
    if (sequence == NETREL_SEQUENCE_FAILURE_SETS)
        scale_to_sets(&spectrum->marginals[level].sets, values, spectrum->n);
    return NETREL_OK;
}

netrel_status netrel_spectrum_get_counts(netrel_context *context, const netrel_spectrum *spectrum,
                                         int32_t level, uint64_t *counts, int32_t length)
{
    NR_NEED(context, spectrum);
    NR_TRY(nr_spectrum_check_level(context, spectrum, level));
    if (spectrum->basis != NR_BASIS_SAMPLES)
        return nr_fail(context, NETREL_ERROR_UNSUPPORTED,
                       "only a sampled spectrum has counts; read its density instead");
    return nr_copy_out(context, "counts", counts, length, spectrum->marginals[level].counts,
                       spectrum->n + 2, sizeof *counts);
}

static double mean_anchor_error(const netrel_spectrum *spectrum, int32_t level, double mean)
{
    const nr_marginal *marginal = &spectrum->marginals[level];
    double sum = 0, samples = (double)spectrum->samples;
    if (spectrum->basis != NR_BASIS_SAMPLES) { /* errors add at worst */
        for (int32_t x = 0; x <= spectrum->n; x++)
            sum += point_error(spectrum, level, x);
        return sum;
    }
    for (int32_t x = 0; x <= spectrum->n; x++)
        sum += (double)marginal->counts[x] * (x - mean) * (x - mean);
    return sqrt(fmax(sum, marginal->least < marginal->most) / fmax(samples - 1, 1) / samples);
}

static void add_mean_error(const netrel_spectrum *spectrum, int32_t level, netrel_quantity *mean)
{
    const nr_marginal *marginal = &spectrum->marginals[level];
    mean->std_error = mean_anchor_error(spectrum, level, mean->value);
    mean->exact = mean->std_error == 0;
    if (mean->exact)
        return;
    nr_interval interval =
        nr_student_interval(mean->value, mean->std_error, (double)spectrum->samples - 1);
    mean->low = fmin(fmax(interval.low, marginal->least), mean->value);
    mean->high = fmax(fmin(interval.high, marginal->most), mean->value);
}

netrel_status netrel_spectrum_get_mean(netrel_context *context, const netrel_spectrum *spectrum,
                                       int32_t level, netrel_quantity *mean)
{
    NR_NEED(context, spectrum);
    NR_TRY(nr_spectrum_check_level(context, spectrum, level));
    NR_TRY(nr_quantity_check(context, mean));
    const nr_chance *curve = spectrum->marginals[level].curve;
    double sum = 0;
    for (int32_t x = 0; x <= spectrum->n; x++)
        sum += curve[x].p;
    bool never = curve[spectrum->n].q == 0;
    netrel_quantity result = nr_spectrum_quantity(spectrum, never ? INFINITY : sum);
    if (!never)
        add_mean_error(spectrum, level, &result);
    nr_export_sized(&result, sizeof result, 1, mean);
    return NETREL_OK;
}

netrel_status netrel_spectrum_get_resilience(netrel_context *context,
                                             const netrel_spectrum *spectrum, int32_t level,
                                             double beta, int32_t *failures, double *rate)
{
    NR_NEED(context, spectrum && failures);
    NR_TRY(nr_spectrum_check_level(context, spectrum, level));
    if (!(beta >= 0 && beta < 1))
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "beta is %s; it must be at least 0 and less than 1", NR_REAL(beta));
    const nr_chance *curve = spectrum->marginals[level].curve;
    int32_t x = 0;
    while (x <= spectrum->n && curve[x].p > 0 && curve[x].q <= beta * (1 + 1e-14)) /* ties stay */
        x++;
    bool unresolved = x > 0 && !point_is_certain(spectrum, level, x - 1);
    if (unresolved && beta * (double)spectrum->samples < least_samples_within_beta)
        nr_warn(context,
                "%" PRIu64 " samples are too few for a beta of %s; the resilience may be lower",
                spectrum->samples, NR_REAL(beta));
    *failures = x - 1;
    if (rate)
        *rate = (x - 1.0) / spectrum->n;
    return NETREL_OK;
}

int32_t netrel_spectrum_joint_count(const netrel_spectrum *spectrum)
{
    return spectrum ? spectrum->joint.count : 0;
}

netrel_status netrel_spectrum_get_joint(netrel_context *context, const netrel_spectrum *spectrum,
                                        int32_t *anchors, double *probabilities, int32_t length)
{
    NR_NEED(context, spectrum && anchors);
    if (!spectrum->has_joint)
        return nr_fail(context, NETREL_ERROR_UNSUPPORTED,
                       "the joint law was not kept; compute with NETREL_SPECTRUM_JOINT");
    const nr_joint *joint = &spectrum->joint;
    NR_TRY(nr_check_output(context, "probabilities", probabilities, length, joint->count));
    memcpy(anchors, joint->anchors, (size_t)joint->count * (size_t)joint->levels * sizeof *anchors);
    for (int32_t i = 0; i < joint->count; i++)
        probabilities[i] = nr_spectrum_joint_share(spectrum, i);
    return NETREL_OK;
}
