/* A local connectivity test: a component with a working path around it cannot change the outcome.
 */
#include "lifetime/repair.h"

typedef struct local_query {
    nr_local_test *test;
    const uint8_t *works;
    int32_t avoided; /* a slot */
    int32_t wanted;  /* nodes that are still to be found */
} local_query;

nr_local_test nr_local_test_make(nr_pool *pool, const nr_model *model,
                                 const nr_adjacency *adjacency)
{
    return (nr_local_test){model, nr_bfs_make(pool, *adjacency, model->nodes),
                           nr_alloc_aligned(pool, (size_t)model->nodes, 1)};
}

static inline bool is_usable(const local_query *query, int32_t slot)
{
    return slot < 0 || (query->works[slot] && slot != query->avoided);
}

static inline bool arc_is_usable(void *user, nr_arc arc)
{
    const local_query *query = user;
    return is_usable(query, query->test->model->link_slot[arc.link]) &&
           is_usable(query, query->test->model->node_slot[arc.node]);
}

static inline bool is_last_wanted(void *user, int32_t node)
{
    local_query *query = user;
    return (query->wanted -= query->test->is_wanted[node]) == 0;
}

/* Breadth first from `start` until all others are found, within a part of the network. */
static bool find_wanted_nodes(local_query query, int32_t start)
{
    nr_bfs search = query.test->search;
    int32_t most = 16 + query.test->model->nodes / 4;
    nr_bfs_add(&search, start, NR_BFS_START);
    for (int32_t next = 0; next < NR_MIN(search.count, most) && query.wanted > 0; next++)
        nr_bfs_expand(&search, search.queue[next], arc_is_usable, is_last_wanted, &query);
    nr_bfs_rewind(&search, 0);
    return query.wanted <= 0;
}

static bool link_is_bypassed(local_query query, int32_t link)
{
    nr_local_test *test = query.test;
    const nr_model *model = test->model;
    int32_t from = model->from[link], to = model->to[link];
    if (from == to || !is_usable(&query, model->node_slot[from]) ||
        !is_usable(&query, model->node_slot[to]))
        return true;
    test->is_wanted[to] = 1;
    bool found = find_wanted_nodes(query, from);
    test->is_wanted[to] = 0;
    return found;
}

static bool node_is_bypassed(local_query query, int32_t node)
{
    nr_local_test *test = query.test;
    const nr_arc *first = test->search.adjacency.arcs + test->search.adjacency.start[node];
    const nr_arc *end = first + nr_degree(&test->search.adjacency, node);
    int32_t start = 0;
    query.wanted = -1; /* the start is found at once */
    for (const nr_arc *arc = first; arc < end; arc++)
        if (!test->is_wanted[arc->node] && arc_is_usable(&query, *arc)) {
            test->is_wanted[start = arc->node] = 1;
            query.wanted++;
        }
    bool found = find_wanted_nodes(query, start);
    for (const nr_arc *arc = first; arc < end; arc++)
        test->is_wanted[arc->node] = 0;
    return found;
}

bool nr_is_bypassed(nr_local_test *test, const uint8_t *works, int32_t slot)
{
    const nr_model *model = test->model;
    if (model->groups) /* the test knows only of the links' and nodes' own states */
        return false;
    int32_t component = model->component[slot], node = component - model->graph->links.count;
    local_query query = {test, works, slot, .wanted = 1};
    if (node < 0)
        return (model->rule == NR_CLUSTERS || model->rule == NR_LARGEST) &&
               link_is_bypassed(query, component);
    return model->rule == NR_CLUSTERS && !model->is_terminal[node] && node_is_bypassed(query, node);
}
