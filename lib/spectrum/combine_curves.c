/* The spectrum algebra in reals. The sets that are UP and those that are DOWN are each counted by
 * sums of positive terms, so both keep their digits. */
#include "spectrum/combine.h"

#include "core/wide_real.h"

enum { TERMS_A_POLL = 1 << 20, NEGLIGIBLE_BITS = 96 };

typedef struct wide_counts {
    int32_t most;
    nr_wide *of_size;
} wide_counts;

/* The sets of a system, by their outcome. */
typedef struct wide_system {
    wide_counts up, down;
} wide_system;

typedef struct curve_algebra {
    netrel_context *context;
    nr_pool *pool;
    double done, work;              /* the progress, and the terms since the last poll */
    double halved[NEGLIGIBLE_BITS]; /* 2^-i */
} curve_algebra;

static netrel_status new_wide_counts(curve_algebra *algebra, int32_t most, wide_counts *counts)
{
    *counts = (wide_counts){most, NR_NEW(algebra->pool, nr_wide, most + 1)};
    return nr_pool_check(algebra->context, algebra->pool);
}

static netrel_status system_of_curve(curve_algebra *algebra, nr_curve curve, wide_system *system)
{
    NR_TRY(new_wide_counts(algebra, curve.n, &system->up));
    NR_TRY(new_wide_counts(algebra, curve.n, &system->down));
    nr_wide choose = {1, 0};
    for (int32_t x = 0; x <= curve.n; choose = nr_wide_next_choose(choose, curve.n, x++)) {
        system->up.of_size[x] = nr_wide_make(curve.at[x].p * choose.mantissa, choose.exponent);
        system->down.of_size[x] = nr_wide_make(curve.at[x].q * choose.mantissa, choose.exponent);
    }
    return NETREL_OK;
}

static inline void add_wide_term(const curve_algebra *algebra, nr_wide *sum, nr_wide term)
{
    if (term.mantissa == 0)
        return;
    if (sum->mantissa == 0 || term.exponent > sum->exponent) {
        nr_wide smaller = *sum;
        *sum = term;
        term = smaller;
    }
    int32_t gap = sum->exponent - term.exponent;
    if (term.mantissa > 0 && gap < NEGLIGIBLE_BITS)
        sum->mantissa += term.mantissa * algebra->halved[gap];
}

/* sum += a * b, as polynomials. */
static netrel_status add_wide_product(curve_algebra *algebra, wide_counts *sum, wide_counts a,
                                      wide_counts b)
{
    for (int32_t size = 0; size <= a.most + b.most; size++) {
        nr_wide total = sum->of_size[size];
        int32_t first = NR_MAX(size - b.most, 0), last = NR_MIN(size, a.most);
        for (int32_t i = first; i <= last; i++) {
            nr_wide x = a.of_size[i], y = b.of_size[size - i];
            add_wide_term(algebra, &total,
                          (nr_wide){x.mantissa * y.mantissa, x.exponent + y.exponent});
        }
        sum->of_size[size] = nr_wide_make(total.mantissa, total.exponent);
        algebra->work += last - first + 1;
        if (algebra->work > TERMS_A_POLL) {
            algebra->work = 0;
            NR_TRY(nr_checkpoint(&algebra->context->call, "combining spectra",
                                 algebra->done > 0 ? algebra->done : size / (sum->most + 1.0)));
        }
    }
    return NETREL_OK;
}

static netrel_status multiply_wide_by(curve_algebra *algebra, wide_counts *a, wide_counts b)
{
    wide_counts product;
    NR_TRY(new_wide_counts(algebra, a->most + b.most, &product));
    NR_TRY(add_wide_product(algebra, &product, *a, b));
    nr_drop(algebra->pool, a->of_size);
    *a = product;
    return NETREL_OK;
}

static netrel_status join_two_systems(curve_algebra *algebra, bool series, wide_system a,
                                      wide_system b, wide_system *result)
{
    NR_TRY(new_wide_counts(algebra, a.up.most + b.up.most, &result->up));
    NR_TRY(new_wide_counts(algebra, result->up.most, &result->down));
    wide_counts *mixed = series ? &result->down : &result->up;
    NR_TRY(add_wide_product(algebra, &result->up, a.up, b.up));
    NR_TRY(add_wide_product(algebra, &result->down, a.down, b.down));
    NR_TRY(add_wide_product(algebra, mixed, a.up, b.down));
    return add_wide_product(algebra, mixed, a.down, b.up);
}

/* The sums of C(x) Q^x R^(n - x), with Q and R the module's, by Horner's rule. */
static netrel_status nest_modules(curve_algebra *algebra, wide_system organizer, wide_system module,
                                  wide_system *result)
{
    wide_counts power;
    NR_TRY(new_wide_counts(algebra, 0, &power));
    NR_TRY(new_wide_counts(algebra, 0, &result->up));
    NR_TRY(new_wide_counts(algebra, 0, &result->down));
    power.of_size[0] = nr_wide_make(1, 0);
    for (int32_t x = organizer.up.most; x >= 0; x--) {
        wide_counts up = {0, &organizer.up.of_size[x]}, down = {0, &organizer.down.of_size[x]};
        NR_TRY(add_wide_product(algebra, &result->up, power, up));
        NR_TRY(add_wide_product(algebra, &result->down, power, down));
        algebra->done = 1 - (double)x / (organizer.up.most + 1);
        if (x > 0) {
            NR_TRY(multiply_wide_by(algebra, &result->up, module.down));
            NR_TRY(multiply_wide_by(algebra, &result->down, module.down));
            NR_TRY(multiply_wide_by(algebra, &power, module.up));
        }
    }
    return NETREL_OK;
}

static void curve_of_system(const curve_algebra *algebra, wide_system system, nr_curve curve)
{
    for (int32_t x = 0; x <= curve.n; x++) {
        nr_wide up = system.up.of_size[x], down = system.down.of_size[x], all = up;
        add_wide_term(algebra, &all, down);
        curve.at[x] =
            (nr_chance){ldexp(up.mantissa / all.mantissa, up.exponent - all.exponent),
                        ldexp(down.mantissa / all.mantissa, down.exponent - all.exponent)};
    }
    nr_curve_smooth(curve.at, curve.n);
}

netrel_status nr_combine_curves(netrel_context *context, nr_pool *pool, int32_t connection,
                                nr_curve first, nr_curve second, nr_curve result)
{
    curve_algebra algebra = {.context = context, .pool = pool};
    for (int i = 0; i < NEGLIGIBLE_BITS; i++)
        algebra.halved[i] = ldexp(1, -i);
    wide_system a, b, combined;
    NR_TRY(system_of_curve(&algebra, first, &a));
    NR_TRY(system_of_curve(&algebra, second, &b));
    NR_TRY(
        connection == NETREL_CONNECTION_RECURRENT
            ? nest_modules(&algebra, a, b, &combined)
            : join_two_systems(&algebra, connection == NETREL_CONNECTION_SERIES, a, b, &combined));
    curve_of_system(&algebra, combined, result);
    return NETREL_OK;
}
