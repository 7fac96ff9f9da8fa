#include "results/polynomial.h"

#include <inttypes.h>
#include <string.h>

enum { SIZES_BETWEEN_POLLS = 64 };

static size_t coefficient_bytes(const nr_counts *counts)
{
    return (size_t)counts->limbs * sizeof *counts->digits;
}

netrel_status nr_counts_new(netrel_context *context, nr_pool *pool, int32_t most, int32_t limbs,
                            nr_counts *counts)
{
    NR_TRY(nr_check_memory(context, "the reliability polynomial",
                           (double)pool->bytes + 4. * (most + 1) * limbs));
    *counts = (nr_counts){.most = most, .limbs = limbs};
    counts->digits = nr_alloc(pool, (size_t)most + 1, coefficient_bytes(counts));
    return nr_pool_check(context, pool);
}

void nr_counts_assign(nr_counts *to, const nr_counts *from, int32_t shift)
{
    memset(to->digits, 0, ((size_t)to->most + 1) * coefficient_bytes(to));
    for (int32_t size = 0; size <= from->most && size + shift <= to->most; size++)
        memcpy(nr_coefficient(to, size + shift), nr_coefficient(from, size),
               NR_MIN(coefficient_bytes(to), coefficient_bytes(from)));
}

void nr_counts_binomial(nr_counts *to, int32_t n)
{
    memset(to->digits, 0, ((size_t)to->most + 1) * coefficient_bytes(to));
    to->digits[0] = 1;
    for (int32_t size = 1; size <= n; size++) {
        uint32_t *next = nr_coefficient(to, size);
        memcpy(next, next - to->limbs, coefficient_bytes(to));
        nr_big_scale(next, to->limbs, (uint32_t)(n - size + 1), 0);
        nr_big_divide(next, to->limbs, (uint32_t)size);
    }
}

netrel_status nr_counts_complement(netrel_context *context, nr_pool *pool, nr_counts *counts)
{
    nr_counts all;
    NR_TRY(nr_counts_new(context, pool, counts->most, counts->limbs, &all));
    nr_counts_binomial(&all, all.most);
    for (int32_t size = 0; size <= all.most; size++)
        nr_big_subtract(nr_coefficient(&all, size), nr_coefficient(counts, size), all.limbs);
    nr_counts_assign(counts, &all, 0);
    nr_drop(pool, all.digits);
    return NETREL_OK;
}

/* Whether F(x - 1) <= F(x), that is C(x - 1) (n - x + 1) <= C(x) x. `spare` holds two numbers. */
static bool sets_keep_growing(const nr_counts *sets, int32_t x, uint32_t *spare)
{
    if (x == 0)
        return true;
    memcpy(spare, nr_coefficient(sets, x - 1), 2 * coefficient_bytes(sets));
    uint32_t *later = spare + sets->limbs;
    nr_big_scale(spare, sets->limbs, (uint32_t)(sets->most - x + 1), 0);
    nr_big_scale(later, sets->limbs, (uint32_t)x, 0);
    nr_big_subtract(later, spare, sets->limbs);
    return !nr_big_is_negative(later, sets->limbs);
}

netrel_status nr_spectrum_curve_from_sets(netrel_context *context, netrel_spectrum *spectrum,
                                          int32_t level)
{
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_marginal *marginal = &spectrum->marginals[level];
    const nr_counts *sets = &marginal->sets;
    nr_counts all, spare;
    NR_TRY(nr_counts_new(context, &pool, sets->most, sets->limbs, &all));
    NR_TRY(nr_counts_new(context, &pool, 1, sets->limbs, &spare));
    nr_counts_binomial(&all, all.most);
    for (int32_t x = 0; x <= all.most; x++) {
        const uint32_t *down = nr_coefficient(sets, x), *total = nr_coefficient(&all, x);
        uint32_t *up = memcpy(spare.digits, total, coefficient_bytes(sets));
        nr_big_subtract(up, down, all.limbs);
        marginal->curve[x] =
            (nr_chance){nr_big_ratio(up, total, all.limbs), nr_big_ratio(down, total, all.limbs)};
        if (nr_big_is_negative(up, all.limbs) || !sets_keep_growing(sets, x, spare.digits))
            return nr_fail(context, NETREL_ERROR_FORMAT,
                           "no system has this number of failure sets of size %" PRId32, x);
    }
    return NETREL_OK;
}

netrel_status nr_spectrum_give_text(netrel_context *context, const nr_buffer *buffer,
                                    netrel_write_fn write, void *user)
{
    if (write(user, buffer->text, buffer->length) != 0)
        return nr_fail(context, NETREL_ERROR_IO, "the output could not be written");
    return NETREL_OK;
}

/* Horner's rule in 1 - p: each round multiplies what is summed so far by it. */
static netrel_status expand_into_powers(netrel_context *context, nr_counts *paths)
{
    for (int32_t degree = 1; degree <= paths->most; degree++) {
        for (int32_t power = degree; power > 0; power--)
            nr_big_subtract(nr_coefficient(paths, power), nr_coefficient(paths, power - 1),
                            paths->limbs);
        if (degree % SIZES_BETWEEN_POLLS == 0)
            NR_TRY(nr_checkpoint(&context->call, "expanding the polynomial",
                                 (double)degree / paths->most));
    }
    return NETREL_OK;
}

static netrel_status polynomial_in_form(netrel_context *context, nr_pool *pool,
                                        const nr_counts *sets, int32_t form, nr_counts *result)
{
    int32_t n = sets->most;
    /* The coefficients of the powers are less than 3^n. */
    int32_t limbs = nr_limbs_for(form == NETREL_POLYNOMIAL_POWERS ? 2 * n : n);
    NR_TRY(nr_counts_new(context, pool, n, limbs, result));
    bool reversed = form != NETREL_POLYNOMIAL_FAILURE_SETS;
    for (int32_t size = 0; size <= n; size++)
        memcpy(nr_coefficient(result, reversed ? n - size : size), nr_coefficient(sets, size),
               coefficient_bytes(sets));
    if (reversed)
        NR_TRY(nr_counts_complement(context, pool, result));
    return form == NETREL_POLYNOMIAL_POWERS ? expand_into_powers(context, result) : NETREL_OK;
}

netrel_status netrel_spectrum_print_polynomial(netrel_context *context,
                                               const netrel_spectrum *spectrum, int32_t level,
                                               int32_t form, netrel_write_fn write, void *user)
{
    NR_NEED(context, spectrum && write);
    NR_TRY(nr_spectrum_check_level(context, spectrum, level));
    if (form < 0 || form > NETREL_POLYNOMIAL_POWERS)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "there is no polynomial form %" PRId32,
                       form);
    if (spectrum->basis != NR_BASIS_SETS)
        return nr_fail(context, NETREL_ERROR_UNSUPPORTED,
                       "this spectrum fixes no whole numbers of failure sets; read them as reals "
                       "with NETREL_SEQUENCE_FAILURE_SETS");
    nr_begin(context);
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_buffer buffer = {.pool = &pool};
    nr_counts result;
    NR_TRY(polynomial_in_form(context, &pool, &spectrum->marginals[level].sets, form, &result));
    for (int32_t size = 0; size <= result.most; size++) {
        nr_buffer_add(&buffer, " ", size > 0);
        nr_big_print(&buffer, nr_coefficient(&result, size), result.limbs);
        if ((size + 1) % SIZES_BETWEEN_POLLS == 0)
            NR_TRY(nr_checkpoint(&context->call, "writing numbers", (double)size / result.most));
    }
    NR_TRY(nr_pool_check(context, &pool));
    return nr_spectrum_give_text(context, &buffer, write, user);
}
