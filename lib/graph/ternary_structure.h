/* Systems whose components are up, mid or down, and their structure function. */
#ifndef NR_GRAPH_TERNARY_STRUCTURE_H
#define NR_GRAPH_TERNARY_STRUCTURE_H

#include "graph/structure.h"

enum { NR_DOWN, NR_MID, NR_UP }; /* the states of a component */

/* Two models over the same slots: what is up or mid must keep one UP, and what is up the other. */
typedef struct nr_ternary_system {
    nr_model weak, strong;
    bool has_strong;
} nr_ternary_system;

/* The structure function of a system. It holds scratch space, so each thread needs its own. */
typedef struct nr_ternary_structure {
    const nr_ternary_system *system;
    nr_structure weak, strong;
    uint8_t *states; /* by component number; all up at first */
    uint8_t *works;  /* by slot */
} nr_ternary_structure;

netrel_status nr_ternary_structure_init(netrel_context *context, nr_pool *pool,
                                        const nr_ternary_system *system,
                                        nr_ternary_structure *ternary);

static inline uint8_t *nr_ternary_state(const nr_ternary_structure *ternary, int32_t slot)
{
    return &ternary->states[ternary->system->weak.component[slot]];
}

bool nr_ternary_strong_holds(nr_ternary_structure *ternary);
bool nr_ternary_weak_holds(nr_ternary_structure *ternary);

static inline bool nr_ternary_is_up(nr_ternary_structure *ternary)
{
    return nr_ternary_strong_holds(ternary) && nr_ternary_weak_holds(ternary);
}

#endif
