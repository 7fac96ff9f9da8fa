/* Splits a reduction graph at its cut nodes. */
#include "graph/reduction/reduction_graph.h"
#include "graph/search/blocks.h"

#include <string.h>

/* The blocks of the graph, found on a model that has just its shape and terminals. */
static netrel_status find_blocks_to_split(netrel_context *context, nr_pool *pool,
                                          const nr_reduction_graph *graph, int32_t root,
                                          nr_block_tree *tree)
{
    int32_t links = graph->link_count, *ends = NR_RAW(pool, int32_t, 2 * (size_t)links);
    int32_t *terminals = NR_RAW(pool, int32_t, graph->node_count);
    uint8_t *is_terminal = NR_RAW(pool, uint8_t, graph->node_count);
    NR_TRY(nr_pool_check(context, pool));
    nr_model shape = {.nodes = graph->node_count,
                      .links = links,
                      .from = ends,
                      .to = ends + links,
                      .terminals = terminals,
                      .is_terminal = is_terminal};
    for (int32_t link = 0; link < links; link++) {
        ends[link] = graph->links[link].end[0];
        ends[links + link] = graph->links[link].end[1];
    }
    for (int32_t node = 0; node < graph->node_count; node++) {
        is_terminal[node] = graph->nodes[node].terminal;
        if (is_terminal[node])
            terminals[shape.terminal_count++] = node;
    }
    return nr_block_tree_find(context, pool, &shape, root, tree);
}

typedef struct block_splitter {
    nr_reduction_graph *whole, *split;
    int32_t *copy; /* each node's latest in the split graph */
} block_splitter;

/* The node's copy in the block whose nodes start at `first`. */
static int32_t copy_in_block(block_splitter *splitter, int32_t node, int32_t first)
{
    if (splitter->copy[node] < first) {
        splitter->copy[node] = splitter->split->node_count++;
        splitter->split->nodes[splitter->copy[node]] = splitter->whole->nodes[node];
    }
    return splitter->copy[node];
}

/* Blocks nearer the leaves come first, so a cut node is a terminal by the time it is copied. */
static void split_off_block(block_splitter *splitter, int32_t head, const int32_t *links,
                            int32_t count)
{
    nr_reduction_graph *split = splitter->split;
    nr_require_node(split, &splitter->whole->nodes[head]);
    int32_t first = copy_in_block(splitter, head, split->node_count);
    split->nodes[first].root = true;
    for (int32_t i = 0; i < count; i++) {
        nr_reduction_link link = splitter->whole->links[links[i]];
        for (int side = 0; side < 2; side++)
            link.end[side] = copy_in_block(splitter, link.end[side], first);
        nr_orient_at_root(split, &link);
        split->links[split->link_count++] = link;
    }
}

netrel_status nr_split_into_blocks(netrel_context *context, nr_pool *pool,
                                   nr_reduction_graph *graph, int32_t root,
                                   nr_reduction_graph *split)
{
    *split = (nr_reduction_graph){.factor = graph->factor, .history = graph->history};
    split->nodes = NR_RAW(pool, nr_reduction_node, 2 * (size_t)graph->node_count);
    split->links = NR_RAW(pool, nr_reduction_link, graph->link_count);
    block_splitter splitter = {graph, split, NR_RAW(pool, int32_t, graph->node_count)};
    nr_block_tree tree;
    NR_TRY(find_blocks_to_split(context, pool, graph, root, &tree));
    if (tree.pieces > 1) {
        split->factor = nr_useless_part;
        return NETREL_OK;
    }
    memset(splitter.copy, 0xFF, (size_t)graph->node_count * sizeof *splitter.copy);
    for (int32_t i = 0; i < tree.count; i++)
        split_off_block(&splitter, tree.blocks[i].head, tree.links + tree.blocks[i].first,
                        tree.blocks[i].count);
    return NETREL_OK;
}
