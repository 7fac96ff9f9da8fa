/* The spectrum algebra in whole numbers. */
#include "spectrum/combine.h"

#include "results/polynomial.h"

typedef struct set_algebra {
    netrel_context *context;
    nr_pool *pool;
    double done, work; /* the progress, and the digit products since the last poll */
} set_algebra;

enum { DIGIT_PRODUCTS_A_POLL = 1 << 22 };

/* sum += a * b, as polynomials. */
static netrel_status add_counts_product(set_algebra *algebra, nr_counts *sum, const nr_counts *a,
                                        const nr_counts *b)
{
    for (int32_t i = 0; i <= a->most; i++) {
        int32_t length = nr_big_length(nr_coefficient(a, i), a->limbs);
        for (int32_t j = 0; length > 0 && j <= b->most; j++)
            nr_big_add_product(nr_coefficient(sum, i + j), nr_coefficient(a, i), length,
                               nr_coefficient(b, j), b->limbs);
        algebra->work += (b->most + 1.0) * length * b->limbs;
        if (algebra->work > DIGIT_PRODUCTS_A_POLL) {
            algebra->work = 0;
            NR_TRY(nr_checkpoint(&algebra->context->call, "combining spectra",
                                 algebra->done > 0 ? algebra->done : (double)i / (a->most + 1)));
        }
    }
    return NETREL_OK;
}

static netrel_status new_counts_up_to(set_algebra *algebra, int32_t most, nr_counts *counts)
{
    return nr_counts_new(algebra->context, algebra->pool, most, nr_limbs_for(most), counts);
}

static netrel_status multiply_counts_by(set_algebra *algebra, nr_counts *a, const nr_counts *b)
{
    nr_counts product;
    NR_TRY(new_counts_up_to(algebra, a->most + b->most, &product));
    NR_TRY(add_counts_product(algebra, &product, a, b));
    nr_drop(algebra->pool, a->digits);
    *a = product;
    return NETREL_OK;
}

static netrel_status working_sets(set_algebra *algebra, const nr_counts *down, nr_counts *up)
{
    NR_TRY(new_counts_up_to(algebra, down->most, up));
    nr_counts_assign(up, down, 0);
    return nr_counts_complement(algebra->context, algebra->pool, up);
}

static netrel_status sets_in_series(set_algebra *algebra, const nr_counts *first,
                                    const nr_counts *second, nr_counts *result)
{
    nr_counts first_up, second_up;
    NR_TRY(working_sets(algebra, first, &first_up));
    NR_TRY(working_sets(algebra, second, &second_up));
    NR_TRY(add_counts_product(algebra, result, &first_up, &second_up));
    return nr_counts_complement(algebra->context, algebra->pool, result);
}

/* The sum of C(x) Q^x R^(n - x), with Q and R the module's, by Horner's rule. */
static netrel_status sets_in_modules(set_algebra *algebra, const nr_counts *organizer,
                                     const nr_counts *module, nr_counts *result)
{
    nr_counts module_up, power, sum;
    NR_TRY(working_sets(algebra, module, &module_up));
    NR_TRY(new_counts_up_to(algebra, 0, &power));
    NR_TRY(new_counts_up_to(algebra, 0, &sum));
    power.digits[0] = 1;
    for (int32_t x = organizer->most; x >= 0; x--) {
        nr_counts coefficient = {0, organizer->limbs, nr_coefficient(organizer, x)};
        NR_TRY(add_counts_product(algebra, &sum, &power, &coefficient));
        algebra->done = 1 - (double)x / (organizer->most + 1);
        if (x > 0) {
            NR_TRY(multiply_counts_by(algebra, &sum, module));
            NR_TRY(multiply_counts_by(algebra, &power, &module_up));
        }
    }
    nr_counts_assign(result, &sum, 0);
    return NETREL_OK;
}

netrel_status nr_combine_sets(netrel_context *context, nr_pool *pool, int32_t connection,
                              const nr_counts *first, const nr_counts *second, nr_counts *result)
{
    set_algebra algebra = {.context = context, .pool = pool};
    if (connection == NETREL_CONNECTION_PARALLEL)
        return add_counts_product(&algebra, result, first, second);
    if (connection == NETREL_CONNECTION_SERIES)
        return sets_in_series(&algebra, first, second, result);
    return sets_in_modules(&algebra, first, second, result);
}
