/* Failure sets counted by size, exactly. */
#ifndef NR_BDD_FAILURE_SETS_H
#define NR_BDD_FAILURE_SETS_H

#include "bdd/diagram.h"
#include "results/set_counts.h"

enum { NR_FREE, NR_FORCED_UP, NR_FORCED_DOWN };

/* Counts the sets of free slots whose failure leaves the network DOWN. `forced` is NULL, or has one
 * of the values above for each slot; `most` is the number of free slots. Stops with
 * NETREL_ERROR_LIMIT past the memory or time limit, and before it starts if it would take more work
 * than `affordable` sweep states. */
netrel_status nr_diagram_count(const nr_budget *budget, nr_pool *pool, const nr_diagram *diagram,
                               const uint8_t *forced, double affordable, nr_counts *counts);

/* Fills `if_up`, by slot, with the counts when that slot alone is forced up. Those of size k with
 * it forced down are the unforced counts of size k + 1, less these of size k + 1. */
netrel_status nr_diagram_count_each(const nr_budget *budget, nr_pool *pool,
                                    const nr_diagram *diagram, double affordable, nr_counts *if_up);

#endif
