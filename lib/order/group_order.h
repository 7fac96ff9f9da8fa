/* An order of a block that also keeps the members of each group close. */
#ifndef NR_ORDER_GROUP_ORDER_H
#define NR_ORDER_GROUP_ORDER_H

#include "graph/model.h"

/* As nr_order_block. `holders` has the groups of each slot of the model, by any numbers, or is
 * NULL.
 */
netrel_status nr_order_grouped_block(const nr_budget *budget, const nr_model *model,
                                     const nr_members *holders, double affordable, int32_t *scratch,
                                     int32_t *links, int32_t count);

#endif
