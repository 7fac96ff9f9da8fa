/* Splits a sketch into its biconnected blocks, by Hopcroft and Tarjan's search without recursion.
 */
#include "graph/adjacency.h"
#include "graph/sketch.h"

typedef struct block_visit {
    int32_t order, low; /* from 1; the earliest node that its subtree links to */
    int32_t parent, link;
    int32_t next_arc, stacked; /* where its arcs go on; the links stacked before its own */
    int32_t copy;              /* its latest node in the split sketch */
    bool holds_terminal;       /* in its subtree */
} block_visit;

typedef struct block_search {
    nr_sketch *whole, *split;
    nr_adjacency adjacency;
    block_visit *visits;
    int32_t *stack, stacked, visited;
} block_search;

static netrel_status link_up_sketch(netrel_context *context, nr_pool *pool, const nr_sketch *sketch,
                                    nr_adjacency *adjacency)
{
    int32_t links = sketch->link_count, *ends = NR_RAW(pool, int32_t, 2 * (size_t)links);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t link = 0; link < links; link++) {
        ends[link] = sketch->links[link].end[0];
        ends[links + link] = sketch->links[link].end[1];
    }
    nr_model shape = {
        .nodes = sketch->node_count, .links = links, .from = ends, .to = ends + links};
    return nr_adjacency_build(context, pool, &shape, adjacency);
}

static void visit_node(block_search *search, int32_t node, int32_t parent, int32_t link)
{
    int32_t order = ++search->visited;
    search->visits[node] = (block_visit){.order = order,
                                         .low = order,
                                         .parent = parent,
                                         .link = link,
                                         .next_arc = search->adjacency.start[node],
                                         .stacked = search->stacked,
                                         .copy = -1,
                                         .holds_terminal = search->whole->nodes[node].terminal};
}

/* The node's copy in the block whose nodes start at `first`. */
static int32_t copy_in_block(block_search *search, int32_t node, int32_t first)
{
    block_visit *visit = &search->visits[node];
    if (visit->copy < first) {
        visit->copy = search->split->node_count++;
        search->split->nodes[visit->copy] = search->whole->nodes[node];
    }
    return visit->copy;
}

/* Blocks nearer the leaves are kept first, so a cut node is a terminal by the time it is copied. */
static void keep_block(block_search *search, int32_t root, int32_t first_link)
{
    nr_sketch *split = search->split;
    nr_sketch_require_node(split, &search->whole->nodes[root]);
    int32_t first = copy_in_block(search, root, split->node_count);
    split->nodes[first].root = true;
    for (int32_t i = first_link; i < search->stacked; i++) {
        nr_sketch_link link = search->whole->links[search->stack[i]];
        for (int side = 0; side < 2; side++)
            link.end[side] = copy_in_block(search, link.end[side], first);
        nr_sketch_settle_at_root(split, &link);
        split->links[split->link_count++] = link;
    }
}

static void finish_visit(block_search *search, const block_visit *visit)
{
    block_visit *parent = &search->visits[visit->parent];
    parent->low = NR_MIN(parent->low, visit->low);
    parent->holds_terminal |= visit->holds_terminal;
    if (visit->low < parent->order)
        return;
    if (visit->holds_terminal)
        keep_block(search, visit->parent, visit->stacked);
    search->stacked = visit->stacked;
}

/* Follows a node's next arc, and gives the node where the search goes on. */
static int32_t follow_arc(block_search *search, int32_t node)
{
    block_visit *visit = &search->visits[node];
    nr_arc arc = search->adjacency.arcs[visit->next_arc++];
    int32_t order = search->visits[arc.node].order;
    if (arc.link == visit->link || order > visit->order)
        return node;
    if (order == 0)
        visit_node(search, arc.node, node, arc.link);
    else
        visit->low = NR_MIN(visit->low, order);
    search->stack[search->stacked++] = arc.link;
    return order == 0 ? arc.node : node;
}

static void search_blocks(block_search *search, int32_t root)
{
    visit_node(search, root, -1, -1);
    for (int32_t node = root; node >= 0;) {
        const block_visit *visit = &search->visits[node];
        if (visit->next_arc < search->adjacency.start[node + 1]) {
            node = follow_arc(search, node);
            continue;
        }
        if (node != root)
            finish_visit(search, visit);
        node = visit->parent;
    }
}

netrel_status nr_sketch_split(netrel_context *context, nr_pool *pool, nr_sketch *sketch,
                              int32_t root, nr_sketch *split)
{
    *split = (nr_sketch){.factor = sketch->factor};
    split->nodes = NR_RAW(pool, nr_sketch_node, 2 * (size_t)sketch->node_count);
    split->links = NR_RAW(pool, nr_sketch_link, sketch->link_count);
    block_search search = {.whole = sketch, .split = split};
    search.visits = NR_NEW(pool, block_visit, sketch->node_count);
    search.stack = NR_RAW(pool, int32_t, sketch->link_count);
    NR_TRY(link_up_sketch(context, pool, sketch, &search.adjacency));
    search_blocks(&search, root);
    for (int32_t node = 0; node < sketch->node_count; node++)
        if (sketch->nodes[node].terminal && search.visits[node].order == 0)
            *split = (nr_sketch){split->nodes, split->links, 0, 0, {0, 1}};
    return NETREL_OK;
}
