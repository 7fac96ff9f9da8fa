/* From a model to a reduction graph, through the reductions, and back to models. */
#include "graph/disjoint.h"
#include "graph/reduction/reduction_graph.h"

static bool is_perfect(nr_reduced_part part)
{
    return part.chance.q == 0 && part.number < 0;
}

static bool is_useless(nr_reduced_part part)
{
    return part.chance.p == 0 && part.number < 0;
}

static nr_reduced_part part_of_slot(const nr_model *model, const nr_reduction_graph *graph,
                                    int32_t slot)
{
    return (nr_reduced_part){nr_model_chance(model, slot), graph->history ? slot : -1};
}

/* A link that cannot fail makes one node of two that cannot fail. */
static void contract_perfect_links(const nr_model *model, nr_reduction_graph *graph, int32_t *sets)
{
    nr_disjoint_reset(sets, model->nodes);
    for (int32_t link = 0; link < model->links; link++) {
        int32_t from = model->from[link], to = model->to[link];
        if (is_perfect(part_of_slot(model, graph, model->link_slot[link])) &&
            is_perfect(graph->nodes[from].part) && is_perfect(graph->nodes[to].part) &&
            !(model->one_way && model->one_way[link]))
            nr_disjoint_join(sets, from, to);
    }
    for (int32_t i = 0; i < model->terminal_count; i++) {
        graph->nodes[model->terminals[i]].terminal = false; /* unless it stands for its set */
        graph->nodes[nr_disjoint_root(sets, model->terminals[i])].terminal = true;
    }
}

static void add_usable_links(const nr_model *model, nr_reduction_graph *graph, int32_t *sets)
{
    for (int32_t i = 0; i < model->links; i++) {
        nr_reduction_link link = {
            .part = part_of_slot(model, graph, model->link_slot[i]),
            .end = {nr_disjoint_root(sets, model->from[i]), nr_disjoint_root(sets, model->to[i])},
            .one_way = model->one_way && model->one_way[i]};
        if (!is_useless(link.part) && !is_useless(graph->nodes[link.end[0]].part) &&
            !is_useless(graph->nodes[link.end[1]].part))
            graph->links[graph->link_count++] = link;
    }
}

static netrel_status make_reduction_graph(netrel_context *context, nr_pool *pool,
                                          const nr_model *model, nr_reduction_graph *graph,
                                          int32_t *root)
{
    graph->node_count = model->nodes;
    graph->nodes = NR_RAW(pool, nr_reduction_node, model->nodes);
    graph->links = NR_RAW(pool, nr_reduction_link, model->links);
    int32_t *sets = NR_RAW(pool, int32_t, model->nodes);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t node = 0; node < model->nodes; node++) {
        graph->nodes[node] =
            (nr_reduction_node){.part = part_of_slot(model, graph, model->node_slot[node])};
        if (model->is_terminal[node])
            nr_require_node(graph, &graph->nodes[node]);
    }
    contract_perfect_links(model, graph, sets);
    add_usable_links(model, graph, sets);
    *root = nr_disjoint_root(sets, model->terminals[0]);
    return NETREL_OK;
}

/* A connectivity model that is filled one node and one link at a time. */
typedef struct block_draft {
    nr_model model;
    int32_t *from, *to, *link_slot, *node_slot, *terminals, *parts;
    uint8_t *one_way, *is_terminal;
    double *p, *q;
} block_draft;

static netrel_status start_block(netrel_context *context, nr_pool *pool, size_t nodes, size_t links,
                                 block_draft *draft)
{
    static const double one_cluster = 1;
    int32_t *numbers = NR_RAW(pool, int32_t, 4 * links + 3 * nodes);
    uint8_t *marks = NR_RAW(pool, uint8_t, links + nodes);
    double *chances = NR_RAW(pool, double, 2 * (links + nodes));
    NR_TRY(nr_pool_check(context, pool));
    nr_model *model = &draft->model;
    *model = (nr_model){.rule = NR_CLUSTERS, .levels = 1, .thresholds = &one_cluster};
    model->from = draft->from = numbers;
    model->to = draft->to = numbers + links;
    model->link_slot = draft->link_slot = numbers + 2 * links;
    model->node_slot = draft->node_slot = numbers + 3 * links;
    model->terminals = draft->terminals = numbers + 3 * links + nodes;
    model->is_terminal = draft->is_terminal = marks + links;
    model->p = draft->p = chances;
    model->q = draft->q = chances + links + nodes;
    draft->one_way = marks;
    draft->parts = numbers + 3 * links + 2 * nodes;
    return NETREL_OK;
}

static int32_t add_block_slot(block_draft *draft, nr_reduced_part part)
{
    if (is_perfect(part))
        return -1;
    draft->p[draft->model.slots] = part.chance.p;
    draft->q[draft->model.slots] = part.chance.q;
    draft->parts[draft->model.slots] = part.number;
    if (part.number >= 0)
        draft->model.component = draft->parts;
    return draft->model.slots++;
}

static int32_t add_block_node(block_draft *draft, nr_reduced_part part, bool terminal)
{
    int32_t node = draft->model.nodes++;
    draft->node_slot[node] = add_block_slot(draft, part);
    draft->is_terminal[node] = terminal;
    if (terminal)
        draft->terminals[draft->model.terminal_count++] = node;
    return node;
}

static void add_block_link(block_draft *draft, nr_reduced_part part, int32_t from, int32_t to,
                           bool one_way)
{
    int32_t link = draft->model.links++;
    draft->from[link] = from;
    draft->to[link] = to;
    draft->link_slot[link] = add_block_slot(draft, part);
    draft->one_way[link] = one_way;
    if (one_way) {
        draft->model.one_way = draft->one_way;
        draft->model.rule = NR_REACH;
    }
}

/* The nodes and links of one block in a split graph. */
typedef struct block_span {
    int32_t node, node_end, link, link_end;
} block_span;

static block_span next_span(const nr_reduction_graph *graph, block_span last)
{
    block_span span = {last.node_end, last.node_end + 1, last.link_end, last.link_end};
    while (span.node_end < graph->node_count && !graph->nodes[span.node_end].root)
        span.node_end++;
    while (span.link_end < graph->link_count && graph->links[span.link_end].end[0] < span.node_end)
        span.link_end++;
    return span;
}

static netrel_status extract_block(netrel_context *context, nr_pool *pool,
                                   const nr_reduction_graph *graph, block_span span,
                                   int32_t *number, nr_model *block)
{
    block_draft draft;
    NR_TRY(start_block(context, pool, (size_t)(span.node_end - span.node),
                       (size_t)(span.link_end - span.link), &draft));
    for (int32_t i = span.node; i < span.node_end; i++)
        if (!graph->nodes[i].removed)
            number[i] = add_block_node(&draft, graph->nodes[i].part, graph->nodes[i].terminal);
    for (int32_t i = span.link; i < span.link_end; i++) {
        const nr_reduction_link *link = &graph->links[i];
        if (!link->removed)
            add_block_link(&draft, link->part, number[link->end[0]], number[link->end[1]],
                           link->one_way);
    }
    *block = draft.model;
    return NETREL_OK;
}

netrel_status nr_reduce(netrel_context *context, nr_pool *pool, const nr_model *model,
                        nr_reduction_history *history, nr_reduction *reduction)
{
    if (model->terminal_count < 2) {
        *reduction = (nr_reduction){.factor = {1, 0}, .factor_part = -1};
        return NETREL_OK;
    }
    NR_SCRATCH_POOL scratch = nr_pool_make(context);
    nr_reduction_graph whole = {.factor = nr_perfect_part, .history = history}, split;
    int32_t root = 0;
    NR_TRY(make_reduction_graph(context, &scratch, model, &whole, &root));
    NR_TRY(nr_split_into_blocks(context, &scratch, &whole, root, &split));
    NR_TRY(nr_reduce_series_parallel(context, &scratch, &split));
    int32_t count = 0, *number = NR_RAW(&scratch, int32_t, split.node_count);
    NR_TRY(nr_pool_check(context, &scratch));
    for (int32_t node = 0; node < split.node_count && split.factor.chance.p > 0; node++)
        count += split.nodes[node].root && !split.nodes[node].removed;
    *reduction =
        (nr_reduction){split.factor.chance, NR_RAW(pool, nr_model, count), 0, split.factor.number};
    NR_TRY(nr_pool_check(context, pool));
    for (block_span span = {0}; reduction->count < count;) {
        span = next_span(&split, span);
        if (!split.nodes[span.node].removed)
            NR_TRY(extract_block(context, pool, &split, span, number,
                                 &reduction->blocks[reduction->count++]));
    }
    return NETREL_OK;
}

static nr_reduced_part part_in_block(const nr_model *block, int32_t slot)
{
    return (nr_reduced_part){nr_model_chance(block, slot),
                             block->component && slot >= 0 ? block->component[slot] : -1};
}

/* A block's first terminal is its node 0, which becomes node 0 of the whole. */
static void append_block(block_draft *draft, const nr_model *block)
{
    int32_t shift = draft->model.nodes - 1;
    for (int32_t node = 1; node < block->nodes; node++)
        add_block_node(draft, part_in_block(block, block->node_slot[node]),
                       block->is_terminal[node]);
    for (int32_t link = 0; link < block->links; link++) {
        int32_t from = block->from[link], to = block->to[link];
        add_block_link(draft, part_in_block(block, block->link_slot[link]), from ? from + shift : 0,
                       to ? to + shift : 0, block->one_way && block->one_way[link]);
    }
}

netrel_status nr_blocks_join(netrel_context *context, nr_pool *pool, const nr_model *blocks,
                             int32_t count, nr_model *joined)
{
    size_t nodes = 1, links = 0;
    for (int32_t i = 0; i < count; i++) {
        nodes += (size_t)blocks[i].nodes;
        links += (size_t)blocks[i].links;
    }
    block_draft draft;
    NR_TRY(start_block(context, pool, nodes, links, &draft));
    add_block_node(&draft, nr_perfect_part, true);
    for (int32_t i = 0; i < count; i++)
        append_block(&draft, &blocks[i]);
    *joined = draft.model;
    return NETREL_OK;
}
