/* The inside of a ternary spectrum. */
#ifndef NR_RESULTS_TERNARY_H
#define NR_RESULTS_TERNARY_H

#include "graph/ternary_structure.h"
#include "results/origin.h"

#include <netrel/ternary.h>

struct netrel_ternary {
    nr_pool pool;
    int32_t count;
    nr_origin origin;
    uint64_t seed;
    nr_outcome outcome; /* no samples: exact */
    uint64_t *failures; /* by cell: the DOWN states, or the samples that were DOWN there */
};

/* The cells (r, x) lie row by row; x runs from 0 to n - r. */
static inline size_t nr_ternary_row(int32_t n, int32_t r)
{
    return (size_t)r * (2 * (size_t)n + 3 - (size_t)r) / 2;
}

static inline size_t nr_ternary_cells(int32_t n)
{
    return nr_ternary_row(n, n + 1);
}

/* n! / (r! x! (n - r - x)!), the states of a cell: whole while a double can hold it. */
double nr_ternary_states(int32_t n, int32_t r, int32_t x);

/* The same for every x of a row, in linear time. */
void nr_ternary_row_states(int32_t n, int32_t r, double *states);

/* Checks a caller's probabilities and puts them by state. A `down` of NaN is what is left. */
netrel_status nr_ternary_read_chances(netrel_context *context, double up, double mid, double down,
                                      double chances[3]);

/* What a cell's failures are counted among. */
double nr_ternary_trials(const netrel_ternary *ternary, int32_t r, int32_t x);

/* The probability of each cell. `outer` is scratch for n + 1 values. */
void nr_ternary_weights(int32_t n, const double chances[3], double *outer, double *weights);

/* The reliability under any distribution over the cells. */
netrel_estimate nr_ternary_mix(const netrel_ternary *ternary, const double *weights);

#endif
