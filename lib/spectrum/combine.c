/* Spectra that come from no network: from a signature, or from two other spectra. */
#include "spectrum/combine.h"

#include "core/number.h"
#include "results/polynomial.h"

#include <inttypes.h>
#include <math.h>

/* Up to this size, a signature in doubles has the digits to determine the numbers of failure sets.
 */
enum { MOST_COMPONENTS_OF_WHOLE_SIGNATURE = 40 };

static netrel_status check_signature(netrel_context *context, const double *signature, int32_t n,
                                     double *total)
{
    if (n < 1 || n > NR_MOST_SPECTRUM_COMPONENTS)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "a signature has 1 to %d terms, not %" PRId32, NR_MOST_SPECTRUM_COMPONENTS,
                       n);
    *total = 0;
    for (int32_t i = 0; i < n; i++) {
        if (!(signature[i] >= 0))
            return nr_fail(context, NETREL_ERROR_ARGUMENT,
                           "term %" PRId32 " of the signature is %s, which is no probability",
                           i + 1, NR_REAL(signature[i]));
        *total += signature[i];
    }
    if (fabs(*total - 1) <= 1e-9)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_ARGUMENT, "the signature sums to %s, not 1",
                   NR_REAL(*total));
}

static void curve_of_signature(const double *signature, int32_t n, double total, nr_chance *curve)
{
    for (int32_t x = 1; x <= n; x++) {
        curve[x].q = curve[x - 1].q + signature[x - 1] / total;
        curve[n - x].p = curve[n - x + 1].p + signature[n - x] / total;
    }
    nr_curve_smooth(curve, n);
}

static bool find_whole_sets(const nr_chance *curve, int32_t n, uint64_t *sets)
{
    double choose = 1;
    for (int32_t x = 0; x <= n; x++) {
        double rarer = fmin(curve[x].p, curve[x].q) * choose, whole = round(rarer);
        if (fabs(rarer - whole) > 1e-14 * rarer)
            return false;
        sets[x] = (uint64_t)(curve[x].q < curve[x].p ? whole : choose - whole);
        choose = choose * (n - x) / (x + 1);
    }
    return true;
}

static netrel_status spectrum_of_sets(netrel_context *context, const uint64_t *sets, int32_t n,
                                      netrel_spectrum **spectrum)
{
    netrel_spectrum *made;
    NR_TRY(nr_spectrum_new(context, NR_BASIS_SETS, n, 1, &made));
    for (int32_t x = 0; x <= n; x++) {
        uint32_t *digits = nr_coefficient(&made->marginals[0].sets, x);
        digits[0] = (uint32_t)sets[x];
        digits[1] = (uint32_t)(sets[x] >> 32);
    }
    return nr_spectrum_deliver(nr_spectrum_curve_from_sets(context, made, 0), made, spectrum);
}

netrel_status netrel_spectrum_from_signature(netrel_context *context, const double *signature,
                                             int32_t length, netrel_spectrum **spectrum)
{
    NR_NEED(context, signature && spectrum);
    nr_begin(context);
    double total;
    NR_TRY(check_signature(context, signature, length, &total));
    netrel_spectrum *reals;
    NR_TRY(nr_spectrum_new(context, NR_BASIS_REALS, length, 1, &reals));
    curve_of_signature(signature, length, total, reals->marginals[0].curve);
    uint64_t sets[MOST_COMPONENTS_OF_WHOLE_SIGNATURE + 1];
    if (length > MOST_COMPONENTS_OF_WHOLE_SIGNATURE ||
        !find_whole_sets(reals->marginals[0].curve, length, sets))
        return nr_spectrum_deliver(NETREL_OK, reals, spectrum);
    netrel_spectrum_free(reals);
    return spectrum_of_sets(context, sets, length, spectrum);
}

typedef struct combined_part {
    const netrel_spectrum *spectrum;
    int32_t level;
    nr_curve curves[3]; /* as it is, at best and at worst */
} combined_part;

static netrel_status fill_part_curves(netrel_context *context, nr_pool *pool, combined_part *part)
{
    int32_t n = part->spectrum->n;
    nr_chance *best = NR_RAW(pool, nr_chance, n + 1), *worst = NR_RAW(pool, nr_chance, n + 1);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t x = 0; x <= n; x++) {
        nr_spectrum_band(part->spectrum, part->level, x, &best[x], &worst[x]);
        if ((x + 1) % 256 == 0)
            NR_TRY(nr_checkpoint(&context->call, "combining spectra", 0));
    }
    part->curves[0] = (nr_curve){n, part->spectrum->marginals[part->level].curve};
    part->curves[1] = (nr_curve){n, best};
    part->curves[2] = (nr_curve){n, worst};
    return NETREL_OK;
}

/* The algebra is monotone, so the parts at their best and worst give the result's band. That holds
 * however their errors depend on each other. */
static netrel_status combine_as_curves(netrel_context *context, nr_pool *pool, int32_t connection,
                                       combined_part parts[2], netrel_spectrum *result)
{
    NR_TRY(nr_check_memory(context, "the combined spectrum", 256. * result->n));
    NR_TRY(fill_part_curves(context, pool, &parts[0]));
    NR_TRY(fill_part_curves(context, pool, &parts[1]));
    nr_marginal *marginal = &result->marginals[0];
    nr_chance *targets[] = {marginal->curve, marginal->best, marginal->worst};
    for (int i = 0; i < 3 && targets[i]; i++) {
        NR_SCRATCH_POOL scratch = nr_pool_make(context);
        NR_TRY(nr_combine_curves(context, &scratch, connection, parts[0].curves[i],
                                 parts[1].curves[i], (nr_curve){result->n, targets[i]}));
    }
    return NETREL_OK;
}

static netrel_status combine_parts(netrel_context *context, int32_t connection,
                                   combined_part parts[2], netrel_spectrum *result)
{
    const netrel_spectrum *a = parts[0].spectrum, *b = parts[1].spectrum;
    result->samples =
        a->samples && b->samples ? NR_MIN(a->samples, b->samples) : NR_MAX(a->samples, b->samples);
    result->stopped = NR_MAX(a->stopped, b->stopped);
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    if (result->basis != NR_BASIS_SETS)
        return combine_as_curves(context, &pool, connection, parts, result);
    NR_TRY(nr_combine_sets(context, &pool, connection, &a->marginals[parts[0].level].sets,
                           &b->marginals[parts[1].level].sets, &result->marginals[0].sets));
    return nr_spectrum_curve_from_sets(context, result, 0);
}

netrel_status netrel_spectrum_combine(netrel_context *context, int32_t connection,
                                      const netrel_spectrum *first, int32_t first_level,
                                      const netrel_spectrum *second, int32_t second_level,
                                      netrel_spectrum **combined)
{
    NR_NEED(context, first && second && combined);
    NR_TRY(nr_spectrum_check_level(context, first, first_level));
    NR_TRY(nr_spectrum_check_level(context, second, second_level));
    nr_begin(context);
    if (connection < 0 || connection > NETREL_CONNECTION_RECURRENT)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "there is no connection %" PRId32,
                       connection);
    int64_t n = connection == NETREL_CONNECTION_RECURRENT ? (int64_t)first->n * second->n
                                                          : first->n + second->n;
    if (n > NR_MOST_SPECTRUM_COMPONENTS)
        return nr_fail(context, NETREL_ERROR_LIMIT,
                       "the result would have %" PRId64 " components; the limit is %d", n,
                       NR_MOST_SPECTRUM_COMPONENTS);
    nr_basis basis = nr_spectrum_is_exact(first) && nr_spectrum_is_exact(second)
                         ? NR_MAX(first->basis, second->basis)
                         : NR_BASIS_BANDS;
    netrel_spectrum *made;
    NR_TRY(nr_spectrum_new(context, basis, (int32_t)n, 1, &made));
    combined_part parts[2] = {{.spectrum = first, .level = first_level},
                              {.spectrum = second, .level = second_level}};
    return nr_spectrum_deliver(combine_parts(context, connection, parts, made), made, combined);
}
