/* Comparing the values of plans, with room for rounding. */
#ifndef NR_DESIGN_VALUE_H
#define NR_DESIGN_VALUE_H

#include "design/task.h"

/* The least change of a value that is more than rounding. */
static inline double nr_resolution(nr_chance value)
{
    return NR_TIE * NR_MIN(value.p, value.q);
}

static inline bool nr_is_better(nr_chance value, nr_chance other)
{
    return nr_rise(other, value) > nr_resolution(other);
}

/* What a plan must do to be of interest: reach a target, or beat another plan. */
typedef struct nr_cutoff {
    nr_chance value;
    bool is_target;
} nr_cutoff;

static inline bool nr_passes(nr_cutoff cutoff, nr_chance value)
{
    return cutoff.is_target ? nr_rise(cutoff.value, value) >= -nr_resolution(cutoff.value)
                            : nr_is_better(value, cutoff.value);
}

#endif
