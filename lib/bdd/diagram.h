/* A decision diagram over a model's slots: compiled once, evaluated for any probabilities. */
#ifndef NR_BDD_DIAGRAM_H
#define NR_BDD_DIAGRAM_H

#include "graph/model.h"
#include "results/set_counts.h"

typedef struct nr_diagram nr_diagram;

/* Serves every rule: by the sweep where it applies, else by enumeration. Stops with
 * NETREL_ERROR_LIMIT past the memory or time limit, or as soon as it can tell that it would take
 * more work than `affordable` sweep states. The diagram lives in the pool and keeps no pointer into
 * the model. */
netrel_status nr_diagram_compile(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                 double affordable, nr_diagram **diagram);

/* The doubles of scratch space that the calls below need. */
size_t nr_diagram_scratch(const nr_diagram *diagram);

nr_chance nr_diagram_evaluate(const nr_diagram *diagram, const double *p, const double *q,
                              double *scratch);

/* A Birnbaum value is a difference, and so is right only to within a few roundings for each layer
 * of the unreliability with that slot failed. All else is a sum of positive terms. */
void nr_diagram_gradient(const nr_diagram *diagram, const double *p, const double *q,
                         double *scratch, nr_gradient *gradient);

/* Follows nr_diagram_gradient, with the same arguments and its scratch space untouched. Where a
 * Birnbaum value could be off by more than `tolerance` times itself, computes it again in as many
 * digits as that takes. It costs up to about as much as compiling the diagram. */
netrel_status nr_diagram_refine_gradient(const nr_budget *budget, const nr_diagram *diagram,
                                         const double *p, const double *q, double *scratch,
                                         double tolerance, nr_gradient *gradient);

/* The joint importance of two slots, in as many digits as its subtractions take. It follows
 * nr_diagram_gradient likewise, on a diagram with layers. `guess` is roughly its size. */
netrel_status nr_diagram_joint(const nr_budget *budget, const nr_diagram *diagram, const double *p,
                               const double *q, double *scratch, const int32_t pair[2],
                               double guess, double *joint);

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
