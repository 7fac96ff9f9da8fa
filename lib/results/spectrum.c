/* Making, copying and describing a spectrum. */
#include "results/spectrum.h"

#include "results/polynomial.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

static netrel_status allocate_marginals(netrel_context *context, netrel_spectrum *spectrum)
{
    nr_pool *pool = &spectrum->pool;
    size_t levels = (size_t)spectrum->levels, points = (size_t)spectrum->n + 1;
    size_t curves = spectrum->basis == NR_BASIS_BANDS ? 3 : 1;
    size_t anchors = spectrum->basis == NR_BASIS_SAMPLES ? points + 1 : 0;
    NR_TRY(
        nr_check_memory(context, "the spectrum",
                        (double)levels * (16. * (double)(curves * points) + 8. * (double)anchors)));
    spectrum->marginals = NR_NEW(pool, nr_marginal, levels);
    nr_chance *chances = nr_alloc(pool, levels * curves, points * sizeof *chances);
    uint64_t *counts = nr_alloc(pool, levels, anchors * sizeof *counts);
    NR_TRY(nr_pool_check(context, pool));
    for (size_t level = 0; level < levels; level++) {
        nr_chance *curve = chances + level * curves * points;
        spectrum->marginals[level] = (nr_marginal){.threshold = 1,
                                                   .curve = curve,
                                                   .best = curves > 1 ? curve + points : NULL,
                                                   .worst = curves > 1 ? curve + 2 * points : NULL,
                                                   .counts = counts + level * anchors,
                                                   .most = spectrum->n + 1};
        if (spectrum->basis == NR_BASIS_SETS)
            NR_TRY(nr_counts_new(context, pool, spectrum->n, nr_limbs_for(spectrum->n),
                                 &spectrum->marginals[level].sets));
    }
    return NETREL_OK;
}

netrel_status nr_spectrum_new(netrel_context *context, nr_basis basis, int32_t n, int32_t levels,
                              netrel_spectrum **spectrum)
{
    netrel_spectrum *made = nr_handle_new(context, sizeof *made);
    if (!made)
        return nr_out_of_memory(context);
    made->basis = basis;
    made->n = n;
    made->joint.levels = made->levels = levels;
    made->origin.rule = NETREL_RULE_FUNCTION;
    return nr_spectrum_deliver(allocate_marginals(context, made), made, spectrum);
}

netrel_status nr_spectrum_for_model(netrel_context *context, nr_basis basis, const nr_model *model,
                                    netrel_spectrum **spectrum)
{
    NR_TRY(nr_spectrum_new(context, basis, model->slots, model->levels, spectrum));
    for (int32_t level = 0; level < model->levels; level++)
        (*spectrum)->marginals[level].threshold = model->thresholds[level];
    if (model->rule == NR_CLUSTERS)
        (*spectrum)->origin.rule = NETREL_RULE_CLUSTERS;
    return NETREL_OK;
}

netrel_status nr_spectrum_deliver(netrel_status status, netrel_spectrum *made,
                                  netrel_spectrum **spectrum)
{
    return NR_DELIVER(status, made, spectrum, netrel_spectrum_free);
}

static void copy_marginal(const netrel_spectrum *spectrum, const nr_marginal *from, nr_marginal *to)
{
    size_t points = (size_t)spectrum->n + 1;
    to->threshold = from->threshold;
    to->least = from->least;
    to->most = from->most;
    memcpy(to->curve, from->curve, (from->best ? 3 : 1) * points * sizeof *to->curve);
    if (spectrum->basis == NR_BASIS_SAMPLES)
        memcpy(to->counts, from->counts, (points + 1) * sizeof *to->counts);
    if (spectrum->basis == NR_BASIS_SETS)
        nr_counts_assign(&to->sets, &from->sets, 0);
}

static netrel_status copy_spectrum_parts(netrel_context *context, const netrel_spectrum *from,
                                         netrel_spectrum *to)
{
    to->has_joint = from->has_joint;
    to->samples = from->samples;
    to->seed = from->seed;
    to->sampler = from->sampler;
    to->stopped = from->stopped;
    to->range_count = from->range_count;
    to->ranges = NR_COPY(&to->pool, nr_range, from->ranges, from->range_count);
    to->origin = nr_origin_copy(&to->pool, &from->origin);
    for (int32_t level = 0; level < from->levels; level++)
        copy_marginal(from, &from->marginals[level], &to->marginals[level]);
    NR_TRY(nr_pool_check(context, &to->pool));
    return to->has_joint ? nr_joint_add_all(context, &to->pool, &to->joint, &from->joint)
                         : NETREL_OK;
}

netrel_status nr_spectrum_copy(netrel_context *context, const netrel_spectrum *spectrum,
                               netrel_spectrum **copy)
{
    netrel_spectrum *made;
    NR_TRY(nr_spectrum_new(context, spectrum->basis, spectrum->n, spectrum->levels, &made));
    netrel_status status = copy_spectrum_parts(context, spectrum, made);
    if (status == NETREL_OK && spectrum->rows)
        status = nr_signature_start(context, &spectrum->types, made);
    if (status == NETREL_OK && spectrum->rows)
        status = copy_spectrum_parts(context, spectrum->rows, made->rows);
    return nr_spectrum_deliver(status, made, copy);
}

static void fill_sampled_curves(netrel_spectrum *spectrum)
{
    double total = (double)spectrum->samples;
    for (int32_t level = 0; level < spectrum->levels; level++) {
        nr_marginal *marginal = &spectrum->marginals[level];
        uint64_t down = 0;
        for (int32_t x = 0; x <= spectrum->n; x++) {
            down += marginal->counts[x];
            marginal->curve[x] =
                (nr_chance){(double)(spectrum->samples - down) / total, (double)down / total};
        }
    }
}

void nr_spectrum_curves_from_counts(netrel_spectrum *spectrum)
{
    fill_sampled_curves(spectrum);
    if (!spectrum->rows)
        return;
    spectrum->rows->samples = spectrum->samples;
    fill_sampled_curves(spectrum->rows);
}

netrel_quantity nr_spectrum_quantity(const netrel_spectrum *spectrum, double value)
{
    netrel_estimate run = {.samples = spectrum->samples,
                           .method = nr_spectrum_is_exact(spectrum) ? NETREL_METHOD_EXACT
                                                                    : NETREL_METHOD_SPECTRUM,
                           .stopped = spectrum->stopped};
    return nr_quantity_like(&run, value);
}

void nr_curve_smooth(nr_chance *curve, int32_t n)
{
    nr_chance before = {1, 0};
    for (int32_t x = 0; x <= n; x++) {
        nr_chance point = nr_chance_by_smaller(curve[x]);
        curve[x] = before = (nr_chance){fmin(point.p, before.p), fmax(point.q, before.q)};
    }
}

netrel_status nr_spectrum_check_level(netrel_context *context, const netrel_spectrum *spectrum,
                                      int32_t level)
{
    if (level >= 0 && level < spectrum->levels)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_ARGUMENT,
                   "level %" PRId32 " is out of range: the spectrum has levels 0 to %" PRId32,
                   level, spectrum->levels - 1);
}

void netrel_spectrum_free(netrel_spectrum *spectrum)
{
    if (spectrum)
        nr_handle_free(spectrum->rows);
    nr_handle_free(spectrum);
}

int32_t netrel_spectrum_count(const netrel_spectrum *spectrum)
{
    return spectrum ? spectrum->n : 0;
}

int32_t netrel_spectrum_levels(const netrel_spectrum *spectrum)
{
    return spectrum ? spectrum->levels : 0;
}

double netrel_spectrum_threshold(const netrel_spectrum *spectrum, int32_t level)
{
    bool known = spectrum && level >= 0 && level < spectrum->levels;
    return known ? spectrum->marginals[level].threshold : 0;
}

netrel_status netrel_spectrum_get_info(netrel_context *context, const netrel_spectrum *spectrum,
                                       netrel_spectrum_info *info)
{
    NR_NEED(context, spectrum && info);
    NR_TRY(NR_CHECK_SIZE(context, info, netrel_spectrum_info));
    bool exact = nr_spectrum_is_exact(spectrum);
    netrel_spectrum_info result = {.samples = spectrum->samples,
                                   .seed = spectrum->seed,
                                   .fingerprint = spectrum->origin.network,
                                   .exact = exact,
                                   .method = exact ? NETREL_METHOD_EXACT : NETREL_METHOD_SPECTRUM,
                                   .stopped = spectrum->stopped,
                                   .rule = spectrum->origin.rule,
                                   .kind = spectrum->origin.kind,
                                   .terminals = spectrum->origin.terminals.count,
                                   .sources = spectrum->origin.sources.count,
                                   .polynomial = spectrum->basis == NR_BASIS_SETS};
    nr_export_sized(&result, sizeof result, 1, info);
    return NETREL_OK;
}

void nr_spectrum_add_range(netrel_spectrum *spectrum, nr_range range)
{
    if (spectrum->range_count > 0 && spectrum->ranges[spectrum->range_count - 1].end == range.first)
        spectrum->ranges[spectrum->range_count - 1].end = range.end;
    else
        spectrum->ranges[spectrum->range_count++] = range;
}
