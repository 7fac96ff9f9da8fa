/* Importance measures from importance spectra.
 *
 * They come from the fatal rows. That equals the textbook's difference of BIM-spectra, but has no
 * cancellation, and gives exactly 0 for a component that never matters. */
#include "results/importance_spectrum.h"

#include "results/gradient.h"

#include <math.h>

/* A row of events that exclude each other, and what a sample that meets each is worth. */
typedef struct valued_row {
    const double *shares, *values;
} valued_row;

/* A sample that meets no event is worth 0. */
static netrel_quantity mean_of_rows(const netrel_spectrum *marginal, const valued_row *rows,
                                    int count)
{
    int32_t first = NR_MAX(marginal->marginals[0].least, 1);
    int32_t last = NR_MIN(marginal->marginals[0].most, marginal->n);
    double mean = 0;
    nr_interval range = {0, 0};
    for (const valued_row *row = rows; row < rows + count; row++)
        for (int32_t x = first; x <= last; x++) {
            mean += row->shares[x] * row->values[x];
            range.low = fmin(range.low, row->values[x]);
            range.high = fmax(range.high, row->values[x]);
        }
    netrel_quantity result = nr_spectrum_quantity(marginal, mean);
    if (nr_spectrum_is_exact(marginal) || range.low == range.high)
        return result;
    double samples = (double)marginal->samples;
    nr_moments sample = {0};
    for (const valued_row *row = rows; row < rows + count; row++)
        for (int32_t x = first; x <= last; x++)
            nr_moments_add_many(&sample, row->values[x], row->shares[x] * samples);
    nr_moments_add_many(&sample, 0, fmax(samples - sample.count, 0));
    nr_quantity_set_bounded(&result, sample, range);
    return result;
}

/* `others` is the law of the failures among the other n - 1 components. */
static double unreliability_if_up(const netrel_importance_spectrum *spectrum, int32_t slot,
                                  const double *others)
{
    const double *down = nr_event_row(spectrum, NETREL_EVENT_DOWN_WORKING, slot);
    double sum = 0;
    for (int32_t x = 0; x < spectrum->n; x++)
        sum += others[x] * down[x] * spectrum->n / (spectrum->n - x);
    return fmin(sum, 1);
}

netrel_status nr_importance_gradient(netrel_context *context,
                                     const netrel_importance_spectrum *spectrum, nr_chance chance,
                                     nr_gradient *gradient)
{
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    int32_t n = spectrum->n;
    double *others, *values = NR_NEW(&pool, double, n + 1);
    NR_TRY(nr_weights_at(context, &pool, n - 1, chance, &others));
    NR_TRY(nr_spectrum_evaluate(context, spectrum->marginal, 0, chance, &gradient->estimate));
    for (int32_t x = 1; x <= n; x++)
        values[x] = n * others[x - 1];
    for (int32_t slot = 0; slot < n; slot++) {
        valued_row row = {nr_event_row(spectrum, NETREL_EVENT_FATAL, slot), values};
        netrel_quantity birnbaum = mean_of_rows(spectrum->marginal, &row, 1);
        gradient->birnbaum[slot] = fmin(birnbaum.value, 1);
        gradient->std_error[slot] = birnbaum.std_error;
        gradient->q_if_up[slot] = unreliability_if_up(spectrum, slot, others);
        if (birnbaum.std_error > 0) /* at q = 0 the reliability is certain, but not its values */
            gradient->estimate.exact = 0;
    }
    return NETREL_OK;
}

netrel_status netrel_importance_spectrum_evaluate(netrel_context *context,
                                                  const netrel_importance_spectrum *spectrum,
                                                  const double *p, const double *q,
                                                  netrel_gradient **gradient)
{
    NR_NEED(context, spectrum && gradient);
    nr_chance chance;
    NR_TRY(nr_chance_read(context, p, q, 0, &chance));
    netrel_gradient *made = NULL;
    NR_TRY(nr_gradient_handle_new(context, spectrum->n, spectrum->component, NULL, NULL, &made));
    for (int32_t slot = 0; slot < spectrum->n; slot++)
        made->chances[slot] = chance;
    netrel_status status = nr_importance_gradient(context, spectrum, chance, &made->values);
    return NR_DELIVER(status, made, gradient, netrel_gradient_free);
}

/* One member's Birnbaum measure with the other up, less that with the other down. The rows count
 * both members, hence the half. */
netrel_status netrel_importance_spectrum_evaluate_pair(netrel_context *context,
                                                       const netrel_importance_spectrum *spectrum,
                                                       int32_t pair, const double *p,
                                                       const double *q, netrel_quantity *joint)
{
    NR_NEED(context, spectrum);
    NR_TRY(nr_quantity_check(context, joint));
    NR_TRY(nr_importance_check_pair(context, spectrum, pair));
    nr_chance chance;
    NR_TRY(nr_chance_read(context, p, q, 0, &chance));
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    int32_t n = spectrum->n;
    double *others, *alone = NR_NEW(&pool, double, n + 1), *second = NR_NEW(&pool, double, n + 1);
    NR_TRY(nr_weights_at(context, &pool, n - 2, chance, &others));
    for (int32_t x = 1; x < n; x++) {
        double half = n * (n - 1.0) / 2 * others[x - 1];
        alone[x] = half / (n - x);
        second[x + 1] = -half / x;
    }
    valued_row rows[] = {{nr_pair_row(spectrum, pair, NR_PAIR_FATAL_ALONE), alone},
                         {nr_pair_row(spectrum, pair, NR_PAIR_FATAL_SECOND), second}};
    netrel_quantity result = mean_of_rows(spectrum->marginal, rows, 2);
    nr_export_sized(&result, sizeof result, 1, joint);
    return NETREL_OK;
}
