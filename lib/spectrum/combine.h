/* Combining two spectra, in whole numbers or in reals. Each call uses the pool as scratch space. */
#ifndef NR_SPECTRUM_COMBINE_H
#define NR_SPECTRUM_COMBINE_H

#include "results/spectrum.h"

/* From the failure sets of the parts. */
netrel_status nr_combine_sets(netrel_context *context, nr_pool *pool, int32_t connection,
                              const nr_counts *first, const nr_counts *second, nr_counts *result);

/* A curve with its length. */
typedef struct nr_curve {
    int32_t n;
    nr_chance *at;
} nr_curve;

/* From the curves of the parts. Making a part worse at any point makes the result no better. */
netrel_status nr_combine_curves(netrel_context *context, nr_pool *pool, int32_t connection,
                                nr_curve first, nr_curve second, nr_curve result);

#endif
