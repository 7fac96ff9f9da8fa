/* What a step does to a state: it has a low child if the component fails, and else a high one. */
#ifndef NR_FRONTIER_TRANSITION_H
#define NR_FRONTIER_TRANSITION_H

#include "frontier/state_table.h"
#include "order/schedule.h"

#include <float.h>

/* Where a branch leads: to an outcome, or to NR_TO_STATE plus a number in the next table. */
enum { NR_TO_DOWN, NR_TO_UP, NR_TO_STATE };

typedef struct nr_branches {
    uint32_t low, high;
} nr_branches;

/* Sums that rounding carried past 1 go back to it, and those that underflowed to 0: a long product
 * of denormals sticks at a few units instead of vanishing. */
static inline nr_chance nr_tidy_chance(double p, double q)
{
    return (nr_chance){p < DBL_MIN ? 0 : NR_MIN(p, 1), q < DBL_MIN ? 0 : NR_MIN(q, 1)};
}

typedef struct nr_step_rule {
    const nr_packing *packing;
    const nr_step *step;
    double chances[2];    /* of the low and the high child */
    int32_t most_classes; /* with no more classes and closed clusters than this, a state is UP */
    bool may_succeed;
    bool lead;     /* a side whose chance is not 0: 0 for low, 1 for high */
    bool in_place; /* the child on that side is the state itself, and stays in its table */
} nr_step_rule;

nr_step_rule nr_step_rule_make(const nr_schedule *schedule, const nr_step *step, nr_chance chance,
                               bool may_stay);

static inline size_t nr_most_children(const nr_step_rule *rule, size_t states)
{
    return (rule->in_place ? states : 2 * states) + 1;
}

/* Appends to a list the children of the states from `first` up to `end`, and adds to `settled` the
 * weight of those whose outcome is known. In place, it also reweights the states that stay.
 *
 * `branches` is NULL, or gets an entry at each of these states' numbers. It numbers the states that
 * stay first, and then the list. */
void nr_branch(const nr_step_rule *rule, const nr_state_table *table, size_t first, size_t end,
               nr_state_table *children, nr_chance *settled, nr_branches *branches);

#endif
