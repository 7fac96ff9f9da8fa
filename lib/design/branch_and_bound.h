/* Branch and bound over the diagrams. Removals are decided first, then reinforcements. */
#ifndef NR_DESIGN_BRANCH_AND_BOUND_H
#define NR_DESIGN_BRANCH_AND_BOUND_H

#include "design/bound.h"
#include "design/search.h"

typedef struct nr_tree_result {
    bool found;      /* a choice cleared the bar */
    bool complete;   /* nothing was left unexplored */
    nr_chance bound; /* on what was left, if anything was */
} nr_tree_result;

/* Looks for a choice within the budget that clears the bar, and puts it in `best`. For a target the
 * first one ends the search; otherwise each raises the bar. With `any`, the first need not clear
 * it. */
nr_tree_result nr_branch_and_bound(nr_search *search, nr_bounder *bounder, double budget,
                                   nr_cutoff cutoff, bool any, nr_selection *best);

#endif
