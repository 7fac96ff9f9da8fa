#include "cuts/single_cuts.h"

#include "graph/blocks.h"

netrel_status nr_mark_single_cuts(netrel_context *context, const nr_model *model, uint8_t *single)
{
    nr_pool pool = nr_pool_make(context);
    nr_block_tree tree;
    netrel_status status = nr_block_tree_find(context, &pool, model, model->terminals[0], &tree);
    for (int32_t i = 0; status == NETREL_OK && i < tree.count; i++) {
        const nr_block_span *block = &tree.blocks[i];
        int32_t link = model->link_slot[tree.links[block->first]];
        int32_t node = model->node_slot[block->head];
        if (link >= 0 && block->count == 1)
            single[link] = 1;
        if (node >= 0 && !model->is_terminal[block->head])
            single[node] = 1;
    }
    nr_pool_release(&pool);
    return status;
}
