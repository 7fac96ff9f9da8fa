/* Comparing probabilities by whichever of p and q is small, and so has the digits. */
#ifndef NR_DESIGN_VALUE_H
#define NR_DESIGN_VALUE_H

#include "design/task.h"

static inline double nr_rise(nr_chance from, nr_chance to)
{
    return from.q < 0.5 ? from.q - to.q : to.p - from.p;
}

/* The least change of a value that is more than rounding. */
static inline double nr_resolution(nr_chance value)
{
    return NR_TIE * NR_MIN(value.p, value.q);
}

static inline bool nr_is_better(nr_chance value, nr_chance other)
{
    return nr_rise(other, value) > nr_resolution(other);
}

static inline nr_chance nr_lower_chance(nr_chance a, nr_chance b)
{
    return nr_rise(a, b) < 0 ? b : a;
}

static inline nr_chance nr_chance_of(const netrel_estimate *estimate)
{
    return (nr_chance){estimate->reliability, estimate->unreliability};
}

/* Adds a term to the value of those before it. The first starts from anything. */
static inline nr_chance nr_join_term(const nr_task *task, int32_t joined, nr_chance value,
                                     nr_chance term)
{
    double count = joined + 1;
    if (joined == 0)
        return term;
    if (!nr_task_is_mean(task))
        return nr_lower_chance(value, term);
    return (nr_chance){(value.p * joined + term.p) / count, (value.q * joined + term.q) / count};
}

/* What a plan must do to be of interest: reach a target, or beat another plan. */
typedef struct nr_bar {
    nr_chance level;
    bool is_target;
} nr_bar;

static inline bool nr_clears(nr_bar bar, nr_chance value)
{
    return bar.is_target ? nr_rise(bar.level, value) >= -nr_resolution(bar.level)
                         : nr_is_better(value, bar.level);
}

#endif
