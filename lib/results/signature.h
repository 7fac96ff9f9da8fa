/* The survival signature within a spectrum.
 *
 * Its table is kept as the D-spectra of the largest type, the *inner* one. There is one, a *row*,
 * for each choice of how many components of the other types have failed. The rows are the levels of
 * a second spectrum, so they are copied, merged, saved and weighed as levels are. */
#ifndef NR_RESULTS_SIGNATURE_H
#define NR_RESULTS_SIGNATURE_H

#include "core/strings.h"
#include "graph/model.h"

#include <netrel/signature.h>

/* Zeroed, there are no types. */
typedef struct nr_types {
    nr_strings names; /* ascending */
    int32_t *of_slot;

    /* nr_types_arrange works out the rest. */
    int32_t count, inner;
    int32_t *sizes;
    int32_t *strides;    /* a cell is the sum of each type's failures times its stride */
    int32_t rows, cells; /* of one level */
} nr_types;

/* Refuses a table of so many levels that passes the memory limit. */
netrel_status nr_types_arrange(netrel_context *context, nr_pool *pool, int32_t slots,
                               int32_t levels, nr_types *types);

/* The types from the inner one outward, which is by ascending stride; `place` counts from 0. */
static inline int32_t nr_type_at(const nr_types *types, int32_t place)
{
    int32_t other = types->count - place;
    return place == 0 ? types->inner : other - (other <= types->inner);
}

/* How many components of a type have failed in a cell. */
static inline int32_t nr_cell_failures(const nr_types *types, int32_t cell, int32_t type)
{
    return cell / types->strides[type] % (types->sizes[type] + 1);
}

/* Gives a spectrum a copy of the types, and zeroed rows: sampled if it is, and else of reals. */
netrel_status nr_signature_start(netrel_context *context, const nr_types *types,
                                 netrel_spectrum *spectrum);

/* Refuses a spectrum without types. */
netrel_status nr_signature_check(netrel_context *context, const netrel_spectrum *spectrum);

/* Fills the probability of each cell, from a chance for each type. `room` takes as many values as a
 * row has cells. */
void nr_signature_weights(const nr_types *types, const nr_chance *chances, double *room,
                          double *weights);

/* The same into the pool. */
netrel_status nr_signature_weights_at(netrel_context *context, nr_pool *pool, const nr_types *types,
                                      const nr_chance *chances, double **weights);

/* The chance of DOWN when the cells have these probabilities. */
netrel_estimate nr_signature_estimate(const netrel_spectrum *spectrum, int32_t level,
                                      const double *weights);

/* The same for one cell. */
netrel_estimate nr_signature_cell(const netrel_spectrum *spectrum, int32_t level, int32_t cell);

#endif
