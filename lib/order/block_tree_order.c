/* One order for a tree of blocks. A hanging block interrupts its parent when its head is about to
 * leave the frontier. The heaviest one waits until the parent is done, if it outweighs the parent,
 * so that interruptions nest only to a logarithmic depth. */
#include "order/block_tree_order.h"

#include <string.h>

typedef struct nested_block {
    int32_t weight;  /* its links and all that hang from it */
    int32_t sibling; /* the next with the same head, or -1 */
    int32_t done;    /* links */
    bool claimed;    /* it has its turn already */
} nested_block;

typedef struct nested_node {
    int32_t child;   /* the heaviest block with this head, or -1 */
    int32_t weight;  /* of all of those, until its own block has taken it */
    int32_t pending; /* its links in its own block */
    int32_t owner;   /* that block, or -1 */
} nested_node;

typedef struct nesting {
    const nr_model *model;
    const nr_block_tree *tree;
    nested_block *blocks;
    nested_node *nodes;
    int32_t *stack, *order;
    int32_t depth, ordered;
} nesting;

static int32_t nested_end(const nesting *nest, int32_t block, int32_t index)
{
    int32_t link = nest->tree->links[nest->tree->blocks[block].first + index / 2];
    return index % 2 ? nest->model->to[link] : nest->model->from[link];
}

static void hang_from_head(nesting *nest, int32_t block)
{
    nested_node *head = &nest->nodes[nest->tree->blocks[block].head];
    int32_t *place = &head->child;
    if (*place >= 0 && nest->blocks[*place].weight > nest->blocks[block].weight)
        place = &nest->blocks[*place].sibling;
    nest->blocks[block].sibling = *place;
    *place = block;
    head->weight += nest->blocks[block].weight;
}

static void weigh_block(nesting *nest, int32_t block)
{
    const nr_block_span *span = &nest->tree->blocks[block];
    nest->blocks[block] = (nested_block){.weight = span->count};
    for (int32_t i = 0; i < 2 * span->count; i++) {
        int32_t node = nested_end(nest, block, i);
        if (node == span->head)
            continue;
        nest->blocks[block].weight += nest->nodes[node].weight;
        nest->nodes[node].weight = 0;
    }
    hang_from_head(nest, block);
}

/* Takes the nodes that no block has yet, and gives the heaviest block that hangs from them. */
static int32_t adopt_nodes(nesting *nest, int32_t block)
{
    int32_t heaviest = -1;
    for (int32_t i = 0; i < 2 * nest->tree->blocks[block].count; i++) {
        nested_node *node = &nest->nodes[nested_end(nest, block, i)];
        if (node->owner >= 0 && node->owner != block)
            continue;
        node->owner = block;
        node->pending++;
        if (node->child >= 0 && !nest->blocks[node->child].claimed &&
            (heaviest < 0 || nest->blocks[node->child].weight > nest->blocks[heaviest].weight))
            heaviest = node->child;
    }
    return heaviest;
}

static void push_nested(nesting *nest, int32_t block)
{
    if (!nest->blocks[block].claimed)
        nest->stack[nest->depth++] = block;
    nest->blocks[block].claimed = true;
}

static void start_nested(nesting *nest, int32_t block)
{
    int32_t heaviest = adopt_nodes(nest, block);
    if (heaviest < 0 || nest->blocks[heaviest].weight <= nest->tree->blocks[block].count)
        return;
    nest->depth--;
    push_nested(nest, heaviest);
    nest->stack[nest->depth++] = block;
}

static void order_next_link(nesting *nest)
{
    int32_t block = nest->stack[nest->depth - 1], index = nest->blocks[block].done++;
    if (index == 0)
        start_nested(nest, block);
    nest->order[nest->ordered++] = nest->tree->links[nest->tree->blocks[block].first + index];
    nest->depth -= index + 1 == nest->tree->blocks[block].count;
    for (int32_t end = 0; end < 2; end++) {
        nested_node *node = &nest->nodes[nested_end(nest, block, 2 * index + end)];
        if (node->owner != block || --node->pending > 0)
            continue;
        for (int32_t child = node->child; child >= 0; child = nest->blocks[child].sibling)
            push_nested(nest, child);
    }
}

/* Nothing is on the frontier when a piece starts, which helps most in its largest block. */
static int32_t largest_at_head(const nesting *nest, int32_t block)
{
    const nr_block_span *spans = nest->tree->blocks;
    for (int32_t other = nest->nodes[spans[block].head].child; other >= 0;
         other = nest->blocks[other].sibling)
        block = spans[other].count > spans[block].count ? other : block;
    return block;
}

netrel_status nr_block_tree_order(netrel_context *context, nr_pool *pool, const nr_model *model,
                                  nr_block_tree *tree)
{
    nesting nest = {.model = model,
                    .tree = tree,
                    .blocks = NR_RAW(pool, nested_block, tree->count),
                    .nodes = NR_RAW(pool, nested_node, model->nodes),
                    .stack = NR_RAW(pool, int32_t, tree->count),
                    .order = NR_RAW(pool, int32_t, tree->link_count)};
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t node = 0; node < model->nodes; node++)
        nest.nodes[node] = (nested_node){.child = -1, .owner = -1};
    for (int32_t block = 0; block < tree->count; block++)
        weigh_block(&nest, block);
    for (int32_t block = tree->count - 1; block >= 0; block--) {
        if (!nest.blocks[block].claimed)
            push_nested(&nest, largest_at_head(&nest, block));
        while (nest.depth > 0)
            order_next_link(&nest);
    }
    tree->links = nest.order;
    return NETREL_OK;
}
