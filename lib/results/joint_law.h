/* The joint law of the anchors of all levels: a sparse table of outcomes. */
#ifndef NR_RESULTS_JOINT_LAW_H
#define NR_RESULTS_JOINT_LAW_H

#include "core/context.h"
#include "core/index_table.h"

/* Zeroed but for its levels, it is empty. */
typedef struct nr_joint {
    int32_t levels, count;
    int32_t *anchors; /* [outcome * levels + level] */
    double *weights;  /* samples, or probabilities in an exact spectrum */
    size_t capacity;
    nr_index_table index; /* of the outcomes; dropped once they are sorted */
} nr_joint;

/* Makes room for so many new outcomes, within the memory limit. */
netrel_status nr_joint_reserve(netrel_context *context, nr_pool *pool, nr_joint *joint,
                               double more);

/* Adds to an outcome, for which there is room. It does not allocate. */
void nr_joint_add(nr_joint *joint, const int32_t *anchors, double weight);

netrel_status nr_joint_add_all(netrel_context *context, nr_pool *pool, nr_joint *joint,
                               const nr_joint *other);

/* Puts the outcomes in lexicographic order. */
netrel_status nr_joint_sort(netrel_context *context, nr_pool *pool, nr_joint *joint);

static inline const int32_t *nr_joint_outcome(const nr_joint *joint, int32_t outcome)
{
    return joint->anchors + (size_t)outcome * (size_t)joint->levels;
}

#endif
