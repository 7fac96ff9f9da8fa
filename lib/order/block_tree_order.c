/* One order for a tree of blocks. A child block is swept when its head, the cut node that it shares
 * with its parent, is about to leave the frontier. As in heavy-path decomposition, the largest
 * child waits for the parent's end if it is larger, so only logarithmically many blocks are
 * open. */
#include "order/block_tree_order.h"

typedef struct ordered_block {
    int32_t weight;  /* its links and all that hang from it */
    int32_t sibling; /* the next with the same head, or -1 */
    int32_t done;    /* links */
    bool claimed;    /* it has its turn already */
} ordered_block;

typedef struct ordered_node {
    int32_t child;   /* the heaviest block with this head, or -1 */
    int32_t weight;  /* of all of those, until its own block has taken it */
    int32_t pending; /* its links in its own block */
    int32_t owner;   /* that block, or -1 */
} ordered_node;

typedef struct tree_order {
    const nr_model *model;
    const nr_block_tree *tree;
    ordered_block *blocks;
    ordered_node *nodes;
    int32_t *stack, *order;
    int32_t depth, ordered;
} tree_order;

static int32_t block_link_end(const tree_order *work, int32_t block, int32_t index)
{
    int32_t link = work->tree->links[work->tree->blocks[block].first + index / 2];
    return index % 2 ? work->model->to[link] : work->model->from[link];
}

static void hang_from_head(tree_order *work, int32_t block)
{
    ordered_node *head = &work->nodes[work->tree->blocks[block].head];
    int32_t *place = &head->child;
    if (*place >= 0 && work->blocks[*place].weight > work->blocks[block].weight)
        place = &work->blocks[*place].sibling;
    work->blocks[block].sibling = *place;
    *place = block;
    head->weight += work->blocks[block].weight;
}

static void weigh_block(tree_order *work, int32_t block)
{
    const nr_block_span *span = &work->tree->blocks[block];
    work->blocks[block] = (ordered_block){.weight = span->count};
    for (int32_t i = 0; i < 2 * span->count; i++) {
        int32_t node = block_link_end(work, block, i);
        if (node == span->head)
            continue;
        work->blocks[block].weight += work->nodes[node].weight;
        work->nodes[node].weight = 0;
    }
    hang_from_head(work, block);
}

/* Takes the nodes that no block has yet, and gives the heaviest block that hangs from them. */
static int32_t adopt_nodes(tree_order *work, int32_t block)
{
    int32_t heaviest = -1;
    for (int32_t i = 0; i < 2 * work->tree->blocks[block].count; i++) {
        ordered_node *node = &work->nodes[block_link_end(work, block, i)];
        if (node->owner >= 0 && node->owner != block)
            continue;
        node->owner = block;
        node->pending++;
        if (node->child >= 0 && !work->blocks[node->child].claimed &&
            (heaviest < 0 || work->blocks[node->child].weight > work->blocks[heaviest].weight))
            heaviest = node->child;
    }
    return heaviest;
}

static void push_ordered_block(tree_order *work, int32_t block)
{
    if (!work->blocks[block].claimed)
        work->stack[work->depth++] = block;
    work->blocks[block].claimed = true;
}

static void start_ordered_block(tree_order *work, int32_t block)
{
    int32_t heaviest = adopt_nodes(work, block);
    if (heaviest < 0 || work->blocks[heaviest].weight <= work->tree->blocks[block].count)
        return;
    work->depth--;
    push_ordered_block(work, heaviest);
    work->stack[work->depth++] = block;
}

static void order_next_link(tree_order *work)
{
    int32_t block = work->stack[work->depth - 1], index = work->blocks[block].done++;
    if (index == 0)
        start_ordered_block(work, block);
    work->order[work->ordered++] = work->tree->links[work->tree->blocks[block].first + index];
    work->depth -= index + 1 == work->tree->blocks[block].count;
    for (int32_t end = 0; end < 2; end++) {
        ordered_node *node = &work->nodes[block_link_end(work, block, 2 * index + end)];
        if (node->owner != block || --node->pending > 0)
            continue;
        for (int32_t child = node->child; child >= 0; child = work->blocks[child].sibling)
            push_ordered_block(work, child);
    }
}

/* Nothing is on the frontier when a piece starts, which helps most in its largest block. */
static int32_t largest_at_head(const tree_order *work, int32_t block)
{
    const nr_block_span *spans = work->tree->blocks;
    for (int32_t other = work->nodes[spans[block].head].child; other >= 0;
         other = work->blocks[other].sibling)
        block = spans[other].count > spans[block].count ? other : block;
    return block;
}

netrel_status nr_block_tree_order(netrel_context *context, nr_pool *pool, const nr_model *model,
                                  nr_block_tree *tree)
{
    tree_order work = {.model = model,
                       .tree = tree,
                       .blocks = NR_RAW(pool, ordered_block, tree->count),
                       .nodes = NR_RAW(pool, ordered_node, model->nodes),
                       .stack = NR_RAW(pool, int32_t, tree->count),
                       .order = NR_RAW(pool, int32_t, tree->link_count)};
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t node = 0; node < model->nodes; node++)
        work.nodes[node] = (ordered_node){.child = -1, .owner = -1};
    for (int32_t block = 0; block < tree->count; block++)
        weigh_block(&work, block);
    for (int32_t block = tree->count - 1; block >= 0; block--) {
        if (!work.blocks[block].claimed)
            push_ordered_block(&work, largest_at_head(&work, block));
        while (work.depth > 0)
            order_next_link(&work);
    }
    tree->links = work.order;
    return NETREL_OK;
}
