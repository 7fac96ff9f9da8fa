/* The series, parallel and degree-two reductions. None makes a cut node, so a block either stays
 * biconnected or ends as one link between two terminals. */
#include "graph/reduction/reduction_graph.h"

#include "core/index_table.h"

#include <string.h>

/* Half-link 2 * link + side is the link seen from its end `side`. */
typedef struct reducer {
    nr_reduction_graph *graph;
    int32_t *first, *degree; /* by node */
    int32_t *next, *before;  /* by half-link: the list at its node */
    nr_index_table table;    /* links by their ends; stale entries are passed over */
    int32_t *pending, pending_count;
    bool *is_pending;
} reducer;

static void queue_for_reduction(reducer *state, int32_t node)
{
    if (!state->is_pending[node] && state->degree[node] <= 2) {
        state->is_pending[node] = true;
        state->pending[state->pending_count++] = node;
    }
}

static void attach_link(reducer *state, int32_t link)
{
    for (int32_t half = 2 * link; half < 2 * link + 2; half++) {
        int32_t node = state->graph->links[link].end[half % 2];
        state->before[half] = -1;
        state->next[half] = state->first[node];
        if (state->first[node] >= 0)
            state->before[state->first[node]] = half;
        state->first[node] = half;
        state->degree[node]++;
    }
}

static void detach_link(reducer *state, int32_t link)
{
    for (int32_t half = 2 * link; half < 2 * link + 2; half++) {
        int32_t node = state->graph->links[link].end[half % 2];
        int32_t before = state->before[half], next = state->next[half];
        *(before >= 0 ? &state->next[before] : &state->first[node]) = next;
        if (next >= 0)
            state->before[next] = before;
        state->degree[node]--;
    }
    state->graph->links[link].removed = true;
}

static uint64_t link_key(const nr_reduction_link *link)
{
    bool swap = !link->one_way && link->end[0] > link->end[1];
    return (uint64_t)link->end[swap] << 32 | (uint64_t)link->end[!swap] << 1 | link->one_way;
}

/* Puts a link into the graph, or folds it into one that runs the same way. */
static void place_link(reducer *state, int32_t link)
{
    nr_reduction_link *links = state->graph->links;
    uint64_t key = link_key(&links[link]);
    int32_t *entry = nr_index_first(&state->table, key);
    links[link].removed = true;
    for (; *entry >= 0; entry = nr_index_next(&state->table, entry)) {
        nr_reduction_link *parallel = &links[*entry];
        if (!parallel->removed && link_key(parallel) == key) {
            parallel->part =
                nr_parts_in_parallel(state->graph->history, parallel->part, links[link].part);
            return;
        }
    }
    links[link].removed = false;
    *entry = link;
    attach_link(state, link);
}

static int32_t far_end(const reducer *state, int32_t half)
{
    return state->graph->links[half / 2].end[1 - half % 2];
}

/* Whether one can leave the half-link's node along it, or arrive there. */
static bool leads_out(const reducer *state, int32_t half)
{
    return !state->graph->links[half / 2].one_way || half % 2 == 0;
}

static bool leads_in(const reducer *state, int32_t half)
{
    return leads_out(state, half ^ 1);
}

/* Replaces a node's two links, given as half-links at the node, by this part. */
static void bypass_node(reducer *state, int32_t node, int32_t a, int32_t b, nr_reduced_part part)
{
    int32_t u = far_end(state, a), w = far_end(state, b);
    bool forward = leads_in(state, a) && leads_out(state, b);
    bool backward = leads_in(state, b) && leads_out(state, a);
    detach_link(state, a / 2);
    detach_link(state, b / 2);
    state->graph->nodes[node].removed = true;
    state->graph->links[a / 2] =
        (nr_reduction_link){.part = forward || backward ? part : nr_useless_part,
                            .end = {forward ? u : w, forward ? w : u},
                            .one_way = forward != backward};
    nr_orient_at_root(state->graph, &state->graph->links[a / 2]);
    place_link(state, a / 2);
    queue_for_reduction(state, u);
    queue_for_reduction(state, w);
}

static void reduce_degree_two(reducer *state, int32_t node)
{
    nr_reduction_graph *graph = state->graph;
    int32_t a = state->first[node], b = state->next[a];
    int32_t u = far_end(state, a), w = far_end(state, b);
    const nr_reduction_link *first = &graph->links[a / 2], *second = &graph->links[b / 2];
    if (u == w) /* links that run different ways */
        return;
    if (!graph->nodes[node].terminal) {
        nr_reduced_part both = nr_parts_in_series(graph->history, first->part, second->part);
        bypass_node(state, node, a, b,
                    nr_parts_in_series(graph->history, both, graph->nodes[node].part));
    } else if (graph->nodes[u].terminal && graph->nodes[w].terminal && !graph->nodes[node].root &&
               !first->one_way && !second->one_way) {
        nr_reduced_part either,
            both = nr_parts_at_terminal(graph->history, first->part, second->part, &either);
        nr_require_part(graph, either);
        bypass_node(state, node, a, b, both);
    }
}

/* Only the last link of a block has an end of degree one; at the root it is two-way. */
static void reduce_last_link(reducer *state, int32_t node)
{
    nr_reduction_graph *graph = state->graph;
    int32_t half = state->first[node];
    nr_require_part(graph, graph->links[half / 2].part);
    graph->nodes[node].removed = graph->nodes[far_end(state, half)].removed = true;
    detach_link(state, half / 2);
}

static netrel_status start_reducer(netrel_context *context, nr_pool *pool, reducer *state)
{
    size_t nodes = (size_t)state->graph->node_count, halves = 2 * (size_t)state->graph->link_count;
    state->table = nr_index_table_make(pool, halves / 2 + nodes); /* each bypass adds a key */
    state->first = NR_RAW(pool, int32_t, 2 * nodes + 2 * halves);
    state->degree = NR_NEW(pool, int32_t, nodes);
    state->is_pending = NR_NEW(pool, bool, nodes);
    NR_TRY(nr_pool_check(context, pool));
    state->pending = state->first + nodes;
    state->next = state->pending + nodes;
    state->before = state->next + halves;
    memset(state->first, 0xFF, nodes * sizeof *state->first);
    return NETREL_OK;
}

netrel_status nr_reduce_series_parallel(netrel_context *context, nr_pool *pool,
                                        nr_reduction_graph *graph)
{
    reducer state = {.graph = graph};
    NR_TRY(start_reducer(context, pool, &state));
    for (int32_t link = 0; link < graph->link_count; link++)
        place_link(&state, link);
    for (int32_t node = 0; node < graph->node_count; node++)
        queue_for_reduction(&state, node);
    while (state.pending_count > 0) {
        int32_t node = state.pending[--state.pending_count];
        state.is_pending[node] = false;
        if (state.degree[node] == 1)
            reduce_last_link(&state, node);
        else if (state.degree[node] == 2)
            reduce_degree_two(&state, node);
    }
    return NETREL_OK;
}
