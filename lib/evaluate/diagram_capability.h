/* A capability that an evaluator may have: the decision diagram of a term, for an analysis that
 * runs a recurrence of its own over it. The analysis must also work without. */
#ifndef NR_EVALUATE_DIAGRAM_CAPABILITY_H
#define NR_EVALUATE_DIAGRAM_CAPABILITY_H

#include "bdd/layers.h"
#include "evaluate/evaluate.h"

/* NULL unless the term's value is that of one diagram. */
const nr_diagram *nr_evaluator_diagram(const nr_evaluator *evaluator, int32_t term);

#endif
