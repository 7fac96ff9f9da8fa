/* The structure function of any model: evaluates one state of the components at a time. */
#ifndef NR_GRAPH_STRUCTURE_H
#define NR_GRAPH_STRUCTURE_H

#include "graph/search/flow.h"

/* Holds scratch space, so each thread needs its own. */
typedef struct nr_structure {
    const nr_model *model; /* with groups, the ungrouped one */
    const struct nr_groups *groups;
    uint8_t *ungrouped_up;
    uint8_t *alive; /* by link: it works, and so do its ends */
    uint8_t *marks; /* by node; for a caller's function, its argument */
    int32_t *sets;  /* by node: a disjoint-set forest */
    nr_flow flow;   /* for the rules NR_REACH and NR_FLOW */
} nr_structure;

netrel_status nr_structure_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                                nr_structure *structure);

static inline bool nr_slot_works(const uint8_t *up, int32_t slot)
{
    return slot < 0 || up[slot];
}

/* Marks the links that work, and whose ends do. */
void nr_mark_alive_links(const nr_model *model, const uint8_t *up, uint8_t *alive);

/* How good the state is in which the slots marked in `up` work. Higher is better. */
double nr_structure_score(nr_structure *structure, const uint8_t *up);

/* The least score that is UP at a level. */
double nr_least_score(const nr_model *model, int32_t level);

static inline bool nr_structure_is_up(nr_structure *structure, const uint8_t *up)
{
    return nr_structure_score(structure, up) >= nr_least_score(structure->model, 0);
}

/* Whether the outcome is the same in every state that can happen, and if so which it is. */
netrel_status nr_find_certainty(netrel_context *context, const nr_model *model, bool *certain,
                                nr_chance *chance);

#endif
