#include "graph/search/blocks.h"

#include "graph/search/low_link.h"

#include <string.h>

typedef struct block_search {
    nr_dfs dfs;
    nr_block_tree *tree;
    int32_t *stack, stack_count; /* the links that have no block yet */
    int32_t *stack_start;        /* by node: the count of those when it was reached */
    uint8_t *has_terminal;       /* by node: in its subtree */
} block_search;

static inline void stack_block_link(void *user, int32_t link)
{
    block_search *search = user;
    search->stack[search->stack_count++] = link;
}

static inline void enter_block_node(void *user, nr_arc arc)
{
    block_search *search = user;
    search->stack_start[arc.node] = search->stack_count;
    if (arc.link >= 0)
        stack_block_link(search, arc.link);
}

static inline void leave_block_node(void *user, int32_t node, int32_t parent, bool hangs)
{
    block_search *search = user;
    nr_block_tree *tree = search->tree;
    search->has_terminal[parent] |= search->has_terminal[node];
    if (!hangs)
        return;
    int32_t start = search->stack_start[node], count = search->stack_count - start;
    search->stack_count = start;
    if (!search->has_terminal[node])
        return;
    memcpy(tree->links + tree->link_count, search->stack + start, (size_t)count * sizeof(int32_t));
    tree->blocks[tree->count++] = (nr_block_span){tree->link_count, count, parent};
    tree->link_count += count;
}

static void search_piece(block_search *search, int32_t root)
{
    if (search->dfs.nodes[root].number > 0)
        return;
    int32_t blocks = search->tree->count;
    nr_dfs_run(&search->dfs, root,
               (nr_dfs_visitor){enter_block_node, stack_block_link, leave_block_node}, search);
    search->tree->pieces++;
    search->tree->lone_pieces += search->tree->count == blocks;
}

netrel_status nr_block_tree_find(netrel_context *context, nr_pool *pool, const nr_model *model,
                                 int32_t root, nr_block_tree *tree)
{
    *tree = (nr_block_tree){.blocks = NR_RAW(pool, nr_block_span, model->nodes),
                            .links = NR_RAW(pool, int32_t, model->links)};
    NR_TRY(nr_pool_check(context, pool));
    NR_SCRATCH_POOL scratch = nr_pool_make(context);
    block_search search = {.dfs.nodes = NR_NEW(&scratch, nr_dfs_node, model->nodes), .tree = tree};
    search.stack = NR_RAW(&scratch, int32_t, model->links);
    search.stack_start = NR_RAW(&scratch, int32_t, model->nodes);
    search.has_terminal = NR_COPY(&scratch, uint8_t, model->is_terminal, model->nodes);
    NR_TRY(nr_adjacency_build(context, &scratch, model, &search.dfs.adjacency));
    search_piece(&search, root);
    for (int32_t i = 0; i < model->terminal_count; i++)
        search_piece(&search, model->terminals[i]);
    return NETREL_OK;
}

netrel_status nr_mark_single_cuts(netrel_context *context, const nr_model *model, uint8_t *single)
{
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_block_tree tree;
    NR_TRY(nr_block_tree_find(context, &pool, model, model->terminals[0], &tree));
    for (int32_t i = 0; i < tree.count; i++) {
        const nr_block_span *block = &tree.blocks[i];
        int32_t link = model->link_slot[tree.links[block->first]];
        int32_t node = model->node_slot[block->head];
        if (link >= 0 && block->count == 1)
            single[link] = 1;
        if (node >= 0 && !model->is_terminal[block->head])
            single[node] = 1;
    }
    return NETREL_OK;
}
