/* The likeliest cuts of a model: sets of slots whose failure alone makes it DOWN. They guide the
 * importance samplers, which stay unbiased whatever the list holds. */
#ifndef NR_CUTS_CUT_LIST_H
#define NR_CUTS_CUT_LIST_H

#include "core/random.h"
#include "graph/model.h"

typedef struct nr_cut {
    size_t start; /* in the list's slots */
    int32_t size;
    double cost; /* minus the logarithm of its probability */
} nr_cut;

/* Roughly the likeliest first. A cut leaves out the slots that never work. */
typedef struct nr_cuts {
    int32_t count;
    nr_cut *cuts;
    int32_t *slots;
    size_t slot_count, cut_room, slot_room;
    double least_cost;  /* infinite if there is no cut */
    double margin;      /* how much more a listed cut may cost */
    double mass;        /* the sum of their probabilities */
    double unexplored;  /* a guess at the mass of those that are missing */
    double lower_bound; /* on the unreliability, from cuts that share no slot */
} nr_cuts;

/* Failures are not rare once the mass is this large, and the search ends. */
#define NR_COMMON_MASS 0.25

static inline bool nr_cuts_are_common(const nr_cuts *cuts)
{
    return cuts->mass + cuts->unexplored >= NR_COMMON_MASS;
}

static inline const int32_t *nr_cut_slots(const nr_cuts *cuts, int32_t index)
{
    return cuts->slots + cuts->cuts[index].start;
}

/* For the searches. */

/* The same for any order of the slots. */
static inline uint64_t nr_cut_hash(const int32_t *slots, int32_t size)
{
    uint64_t hash = 0;
    for (int32_t i = 0; i < size; i++)
        hash += nr_mix((uint64_t)slots[i] + 1);
    return hash;
}

netrel_status nr_cuts_add(netrel_context *context, nr_pool *pool, const double *rate,
                          const int32_t *slots, int32_t size, nr_cuts *cuts);

/* Cuts that cost more than this are too unlikely to be listed. */
double nr_cuts_cost_limit(const nr_cuts *cuts);

/* The arcs that a search may look at. */
double nr_cuts_work_limit(const nr_budget *budget, const nr_model *model);

/* Lists the likeliest cuts of connectivity or reach. */
netrel_status nr_cuts_enumerate(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                const double *rate, nr_cuts *cuts);

#endif
