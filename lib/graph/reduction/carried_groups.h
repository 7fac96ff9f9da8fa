/* Groups on a service tape.
 *
 * A node's value depends only on the blocks between it and the root. So members of a group that
 * share no such path may be taken as independent, and a member that lies behind another one, which
 * is then known to work, may be left out. The members that are left together are *carried*: their
 * blocks become one, no reduction touches them, and the sweep remembers the group between them. */
#ifndef NR_GRAPH_REDUCTION_CARRIED_GROUPS_H
#define NR_GRAPH_REDUCTION_CARRIED_GROUPS_H

#include "graph/dependence/group_model.h"
#include "graph/reduction/service_tape.h"
#include "graph/search/blocks.h"

/* A *part* is a link, or the number of links plus a node. A group may be carried several times, in
 * places that have nothing to do with each other. */
typedef struct nr_carried_groups {
    nr_members holders; /* by part: what is carried; `start` is NULL if nothing is */
    int32_t *chances;   /* by what is carried: its group's, on the tape */
    int32_t *core_slot; /* by what is carried: scratch, which is -1 between calls */
} nr_carried_groups;

/* `network` is ungrouped, and `tree` has its blocks. Gives the network slots that stand for chances
 * on the tape, with the groups that are not carried in series, and merges the tree's blocks. Only
 * chances may be on the tape so far. */
netrel_status nr_carry_groups(netrel_context *context, nr_pool *pool, const nr_groups *groups,
                              nr_tape *tape, nr_model *network, nr_block_tree *tree,
                              nr_carried_groups *carried);

static inline bool nr_is_carried(const nr_carried_groups *carried, int32_t part)
{
    return carried->holders.start &&
           carried->holders.start[part] < carried->holders.start[part + 1];
}

/* Gives a core the slots and the holders of its groups. `parts` has for each of its slots the part
 * that is carried, or -1. */
netrel_status nr_add_core_groups(netrel_context *context, nr_pool *pool,
                                 const nr_carried_groups *carried, const int32_t *parts,
                                 nr_service_core *core);

#endif
