#include "frontier/service_groups.h"

#include "core/bits.h"
#include "order/block_tree_order.h"
#include "order/group_order.h"

#include <math.h>
#include <string.h>

netrel_status nr_order_merged_core(const nr_budget *budget, nr_pool *pool, const nr_model *core,
                                   const nr_members *holders, double affordable, int32_t *scratch,
                                   int32_t *links)
{
    nr_block_tree tree;
    NR_TRY(nr_block_tree_find(budget->context, pool, core, 0, &tree));
    for (const nr_block_span *block = tree.blocks; block < tree.blocks + tree.count; block++)
        NR_TRY(nr_order_grouped_block(budget, core, holders,
                                      affordable * block->count / core->links, scratch,
                                      tree.links + block->first, block->count));
    NR_TRY(nr_block_tree_order(budget->context, pool, core, &tree));
    memcpy(links, tree.links, (size_t)core->links * sizeof *links);
    return NETREL_OK;
}

netrel_status nr_schedule_core_groups(netrel_context *context, nr_pool *pool,
                                      const nr_service_core *core, nr_schedule *schedule,
                                      nr_step_groups **bits)
{
    const nr_members *holders = &core->holders;
    int32_t first = core->model.slots, count = 0;
    *bits = NR_NEW(pool, nr_step_groups, schedule->step_count + core->groups);
    if (core->groups == 0)
        return nr_pool_check(context, pool);
    nr_step *steps = NR_RAW(pool, nr_step, schedule->step_count + core->groups);
    int32_t *pending = NR_NEW(pool, int32_t, core->groups); /* members */
    uint16_t *bit = NR_NEW(pool, uint16_t, core->groups), open = 0;
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t i = 0; i < holders->start[first]; i++)
        pending[holders->items[i] - first]++;
    for (const nr_step *step = schedule->steps; step < schedule->steps + schedule->step_count;
         step++) {
        int32_t slot = step->kind == NR_STEP_NODE ? step->slot : core->model.link_slot[step->slot];
        nr_step_groups own = {0};
        for (int32_t i = slot < 0 ? 0 : holders->start[slot];
             slot >= 0 && i < holders->start[slot + 1]; i++) {
            int32_t group = holders->items[i] - first;
            if (!bit[group] && nr_count_bits(open) == NR_MOST_OPEN_SERVICE_GROUPS) {
                schedule->states = INFINITY;
                return NETREL_OK;
            }
            if (!bit[group]) {
                open |= (*bits)[count].decided = bit[group] = (uint16_t)(~open & (open + 1));
                steps[count++] = (nr_step){first + group, {-1, -1}, .kind = NR_STEP_NODE};
            }
            own.needed |= bit[group];
            own.closed |= --pending[group] == 0 ? bit[group] : 0;
        }
        open &= (uint16_t)~own.closed;
        (*bits)[count] = own;
        steps[count++] = *step;
    }
    schedule->steps = steps;
    schedule->step_count = count;
    return NETREL_OK;
}
