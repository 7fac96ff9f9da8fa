/* The search for an order of a skeleton's nodes that keeps the frontier small. The frontier is the
 * nodes that have entered and still have a neighbour that has not. */
#ifndef NR_ORDER_NODE_ORDER_H
#define NR_ORDER_NODE_ORDER_H

#include "order/skeleton.h"
#include "order/state_layout.h"

/* Past this many terminals, more make no difference to the search. */
enum { NR_TERMINAL_GRADES = 4 };

enum { NR_ORDERED_LINKS_A_POLL = 1 << 14 };

typedef struct nr_ordering {
    const nr_skeleton *skeleton;
    double cost_of[NR_TERMINAL_GRADES][NR_MAX_WIDTH + 1]; /* by terminals entered, and by width */
    int32_t *order;                                       /* the best so far */
    double cost;                                          /* infinite while there is none */
    double spent; /* the effort so far; like the cost, it is measured in sweep states */
} nr_ordering;

static inline double nr_frontier_cost(const nr_ordering *ordering, int32_t terminals, int32_t width)
{
    return ordering->cost_of[NR_MIN(terminals, NR_TERMINAL_GRADES - 1)][width];
}

/* Grows `breadth` orders side by side from the nodes in `starts`, and keeps the best if it is an
 * improvement. */
netrel_status nr_order_by_beam(const nr_budget *budget, nr_ordering *ordering, int32_t breadth,
                               const int32_t *starts, int32_t start_count);

/* Polls between two linear passes over so many links, if they are enough to take a while. */
static inline netrel_status nr_ordering_checkpoint(const nr_budget *budget, int32_t links)
{
    return links < NR_ORDERED_LINKS_A_POLL ? NETREL_OK : nr_checkpoint(budget, "ordering", 0);
}

/* Reorders the links of a block, unless every order found is too wide to pack. `scratch` is that of
 * nr_skeleton_make. */
netrel_status nr_order_block(const nr_budget *budget, const nr_model *model, double affordable,
                             int32_t *scratch, int32_t *links, int32_t count);

#endif
