#include "graph/search/flow.h"

#include <string.h>

static inline double room_for_flow(const void *user, nr_arc arc)
{
    const nr_flow *flow = user;
    double sent = flow->residual.flow[arc.link];
    if (nr_residual_is_forward(&flow->residual, arc))
        return flow->model->capacity[arc.link] - sent;
    return (nr_arc_is_open(flow->model, arc) ? flow->model->reverse_capacity[arc.link] : 0) + sent;
}

static inline bool takes_more_flow(void *user, nr_arc arc)
{
    const nr_flow *flow = user;
    if (!flow->alive[arc.link])
        return false;
    return flow->model->rule == NR_REACH ? nr_arc_is_open(flow->model, arc)
                                         : room_for_flow(flow, arc) > 0;
}

static inline bool is_last_terminal(void *user, int32_t node)
{
    nr_flow *flow = user;
    return (flow->unreached -= flow->model->is_terminal[node]) == 0;
}

/* Takes the search through an arc and on. True once it holds every terminal. */
static bool search_through(nr_flow *flow, nr_arc arc)
{
    nr_flow own = *flow; /* no array can alias a copy, so its fields stay in registers */
    nr_bfs_add(&own.residual.search, arc.node, arc.link);
    bool found = is_last_terminal(&own, arc.node) ||
                 nr_bfs_run(&own.residual.search, takes_more_flow, is_last_terminal, &own);
    flow->residual.search.count = own.residual.search.count;
    flow->residual.search.next = own.residual.search.next;
    flow->unreached = own.unreached;
    return found;
}

static bool restart_flow_search(nr_flow *flow)
{
    nr_bfs_rewind(&flow->residual.search, 0);
    flow->unreached = flow->model->terminal_count;
    return search_through(flow, (nr_arc){flow->model->terminals[0], NR_BFS_START});
}

/* The search holds every terminal. Only an augmentation makes it start again. */
static void augment_flow(nr_flow *flow)
{
    if (flow->model->rule == NR_REACH) {
        flow->value = 1;
        return;
    }
    do
        flow->value += nr_residual_augment(&flow->residual, room_for_flow, NULL, flow);
    while (flow->value < flow->demand && restart_flow_search(flow));
}

double nr_flow_solve(nr_flow *flow)
{
    if (flow->model->rule == NR_FLOW)
        memset(flow->residual.flow, 0, (size_t)flow->model->links * sizeof(double));
    flow->value = 0;
    nr_bfs_clear(&flow->residual.search, flow->model->nodes);
    if (restart_flow_search(flow))
        augment_flow(flow);
    return flow->value;
}

void nr_flow_add_link(nr_flow *flow, int32_t link)
{
    int32_t from = flow->model->from[link], to = flow->model->to[link];
    bool forward = nr_bfs_has_seen(&flow->residual.search, from);
    if (forward == nr_bfs_has_seen(&flow->residual.search, to) || flow->value >= flow->demand)
        return;
    nr_arc arc = {forward ? to : from, link};
    if (takes_more_flow(flow, arc) && search_through(flow, arc))
        augment_flow(flow);
}
