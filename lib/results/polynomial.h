/* Numbers of sets by size, which are the coefficients of a polynomial in q and p. */
#ifndef NR_RESULTS_POLYNOMIAL_H
#define NR_RESULTS_POLYNOMIAL_H

#include "core/big_integer.h"
#include "results/spectrum.h"

/* Room for 2^n, times a digit, and a sign. */
static inline int32_t nr_limbs_for(int32_t n)
{
    return n / 32 + 3;
}

/* Zeroes for the sizes from 0 to `most`, within the memory limit. */
netrel_status nr_counts_new(netrel_context *context, nr_pool *pool, int32_t most, int32_t limbs,
                            nr_counts *counts);

/* Sets `to` to the counts of `from` with every size raised by `shift`. Their limbs may differ. */
void nr_counts_assign(nr_counts *to, const nr_counts *from, int32_t shift);

/* Sets `to` to n choose each size, where n is at most its largest size. */
void nr_counts_binomial(nr_counts *to, int32_t n);

/* Turns the counts of the sets that are DOWN into those of the sets that are UP, or back. */
netrel_status nr_counts_complement(netrel_context *context, nr_pool *pool, nr_counts *counts);

/* Works out a level's curve from its failure sets. Refuses counts that no system can have. */
netrel_status nr_spectrum_curve_from_sets(netrel_context *context, netrel_spectrum *spectrum,
                                          int32_t level);

/* Hands text to a caller's callback. */
netrel_status nr_spectrum_give_text(netrel_context *context, const nr_buffer *buffer,
                                    netrel_write_fn write, void *user);

#endif
