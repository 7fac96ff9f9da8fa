#include "sets/singles.h"

#include "graph/adjacency.h"

/* A node of the depth-first tree. */
typedef struct single_visit {
    int32_t order;     /* from 1; 0 until it is reached */
    int32_t low;       /* the least order that a link from its subtree leads to */
    int32_t next;      /* its next arc */
    nr_arc up;         /* to its parent */
    bool has_terminal; /* in its subtree */
} single_visit;

static void leave_subtree(const nr_model *model, const single_visit *child, single_visit *parent,
                          uint8_t *single)
{
    parent->low = NR_MIN(parent->low, child->low);
    if (!child->has_terminal)
        return;
    parent->has_terminal = true;
    int32_t link = model->link_slot[child->up.link], node = model->node_slot[child->up.node];
    if (link >= 0 && child->low > parent->order)
        single[link] = 1;
    if (node >= 0 && child->low >= parent->order && !model->is_terminal[child->up.node])
        single[node] = 1;
}

static void walk_for_singles(const nr_model *model, const nr_adjacency *adjacency,
                             single_visit *visits, uint8_t *single)
{
    int32_t node = model->terminals[0], reached = 1;
    visits[node] = (single_visit){1, 1, adjacency->start[node], {-1, -1}, true};
    while (node >= 0) {
        single_visit *here = &visits[node];
        if (here->next == adjacency->start[node + 1]) {
            node = here->up.node;
            if (node >= 0)
                leave_subtree(model, here, &visits[node], single);
            continue;
        }
        nr_arc arc = adjacency->arcs[here->next++];
        if (!visits[arc.node].order) {
            reached++;
            visits[arc.node] = (single_visit){reached,
                                              reached,
                                              adjacency->start[arc.node],
                                              {node, arc.link},
                                              model->is_terminal[arc.node]};
            node = arc.node;
        } else if (arc.link != here->up.link) {
            here->low = NR_MIN(here->low, visits[arc.node].order);
        }
    }
}

netrel_status nr_mark_single_cuts(netrel_context *context, const nr_model *model, uint8_t *single)
{
    nr_pool pool = nr_pool_make(context);
    nr_adjacency adjacency;
    single_visit *visits = NR_NEW(&pool, single_visit, model->nodes);
    netrel_status status = nr_adjacency_build(context, &pool, model, &adjacency);
    if (status == NETREL_OK)
        walk_for_singles(model, &adjacency, visits, single);
    nr_pool_release(&pool);
    return status;
}
