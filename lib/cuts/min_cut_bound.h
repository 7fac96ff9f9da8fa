/* A proven lower bound on the size of the smallest cut. */
#ifndef NR_CUTS_MIN_CUT_BOUND_H
#define NR_CUTS_MIN_CUT_BOUND_H

#include "graph/model.h"

/* No set of fewer than `size` slots is DOWN at the model's first level: 0 if it is never UP, and
 * one more than the slots if it is never DOWN. The bound is the true size if about `work` steps, of
 * a few nanoseconds each, are enough to show it. It reads no clock and no probability. */
netrel_status nr_min_cut_bound(const nr_budget *budget, const nr_model *model, double work,
                               int32_t *size);

#endif
