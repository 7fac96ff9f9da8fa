/* The groups that a service sweep carries. Each is decided like a node that enters, just before its
 * first member, and has a bit of the state until its last. */
#ifndef NR_FRONTIER_SERVICE_GROUPS_H
#define NR_FRONTIER_SERVICE_GROUPS_H

#include "graph/reduction/service_tape.h"
#include "order/schedule.h"

enum { NR_MOST_OPEN_SERVICE_GROUPS = 15 };

/* A bit is set while its group is open and works. */
typedef struct nr_step_groups {
    uint16_t decided; /* by this step, which then has no nodes */
    uint16_t needed;  /* without any of these, the step's component is down */
    uint16_t closed;  /* after this step */
} nr_step_groups;

/* Orders the links of a core with groups, which may consist of several blocks. The other arguments
 * are those of nr_order_grouped_block. */
netrel_status nr_order_merged_core(const nr_budget *budget, nr_pool *pool, const nr_model *core,
                                   const nr_members *holders, double affordable, int32_t *scratch,
                                   int32_t *links);

/* Adds a step for each group of the core, and gives `bits` by step. If too many are open at once,
 * the schedule's states become infinite. */
netrel_status nr_schedule_core_groups(netrel_context *context, nr_pool *pool,
                                      const nr_service_core *core, nr_schedule *schedule,
                                      nr_step_groups **bits);

#endif
