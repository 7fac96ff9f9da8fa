/* The gradient of a network too large for a diagram, with only its core left to sampling. */
#ifndef NR_EVALUATE_BLOCK_GRADIENT_H
#define NR_EVALUATE_BLOCK_GRADIENT_H

#include "graph/model.h"

/* The core is the large blocks; the fringe, which is the bridges and small blocks, is in series
 * with it and is solved exactly. In real networks the fringe holds the components that matter most.
 */
netrel_status nr_gradient_by_blocks(const nr_budget *budget, const nr_model *model,
                                    nr_gradient *gradient);

#endif
