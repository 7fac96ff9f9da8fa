/* Hopcroft and Tarjan's depth-first search for blocks, with its stack in arrays. */
#include "graph/blocks.h"

#include "graph/adjacency.h"

#include <string.h>

typedef struct tree_visit {
    int32_t time, low; /* when it was found, from 1; the earliest that its subtree has a link to */
    int32_t link;      /* by which it was found */
    int32_t arc;       /* the next to try */
    int32_t waiting;   /* links that waited before its own */
    bool has_terminal; /* in its subtree */
} tree_visit;

typedef struct block_hunt {
    const nr_model *model;
    nr_adjacency adjacency;
    tree_visit *visits;
    int32_t *waiting; /* links that have no block yet */
    int32_t waiting_count, time;
    nr_block_tree *tree;
} block_hunt;

static void begin_tree_visit(block_hunt *search, int32_t node, int32_t link)
{
    search->time++;
    search->visits[node] = (tree_visit){.time = search->time,
                                        .low = search->time,
                                        .link = link,
                                        .arc = search->adjacency.start[node],
                                        .waiting = search->waiting_count,
                                        .has_terminal = search->model->is_terminal[node]};
    if (link >= 0)
        search->waiting[search->waiting_count++] = link;
}

static void keep_waiting_block(block_hunt *search, int32_t from, int32_t head)
{
    nr_block_tree *tree = search->tree;
    int32_t count = search->waiting_count - from;
    memcpy(tree->links + tree->link_count, search->waiting + from, (size_t)count * sizeof(int32_t));
    tree->blocks[tree->count++] = (nr_block_span){tree->link_count, count, head};
    tree->link_count += count;
}

/* Gives the parent. */
static int32_t end_tree_visit(block_hunt *search, int32_t node)
{
    const tree_visit *visit = &search->visits[node];
    int32_t parent = search->model->from[visit->link] ^ search->model->to[visit->link] ^ node;
    tree_visit *above = &search->visits[parent];
    above->low = NR_MIN(above->low, visit->low);
    above->has_terminal |= visit->has_terminal;
    if (visit->low >= above->time) {
        if (visit->has_terminal)
            keep_waiting_block(search, visit->waiting, parent);
        search->waiting_count = visit->waiting;
    }
    return parent;
}

/* Gives the node at which the search goes on. */
static int32_t try_next_arc(block_hunt *search, int32_t node)
{
    tree_visit *visit = &search->visits[node];
    nr_arc arc = search->adjacency.arcs[visit->arc++];
    int32_t time = search->visits[arc.node].time;
    if (time == 0) {
        begin_tree_visit(search, arc.node, arc.link);
        return arc.node;
    }
    if (time < visit->time && arc.link != visit->link) {
        search->waiting[search->waiting_count++] = arc.link;
        visit->low = NR_MIN(visit->low, time);
    }
    return node;
}

static void search_piece(block_hunt *search, int32_t root)
{
    if (search->visits[root].time > 0)
        return;
    int32_t blocks = search->tree->count;
    begin_tree_visit(search, root, -1);
    for (int32_t node = root;;) {
        if (search->visits[node].arc < search->adjacency.start[node + 1])
            node = try_next_arc(search, node);
        else if (node != root)
            node = end_tree_visit(search, node);
        else
            break;
    }
    search->tree->pieces++;
    search->tree->lone_pieces += search->tree->count == blocks;
}

netrel_status nr_block_tree_find(netrel_context *context, nr_pool *pool, const nr_model *model,
                                 int32_t root, nr_block_tree *tree)
{
    *tree = (nr_block_tree){.blocks = NR_RAW(pool, nr_block_span, model->nodes),
                            .links = NR_RAW(pool, int32_t, model->links)};
    block_hunt search = {.model = model,
                         .visits = NR_NEW(pool, tree_visit, model->nodes),
                         .waiting = NR_RAW(pool, int32_t, model->links),
                         .tree = tree};
    NR_TRY(nr_adjacency_build(context, pool, model, &search.adjacency));
    search_piece(&search, root);
    for (int32_t i = 0; i < model->terminal_count; i++)
        search_piece(&search, model->terminals[i]);
    nr_drop(pool, search.visits);
    nr_drop(pool, search.waiting);
    nr_drop(pool, search.adjacency.start);
    nr_drop(pool, search.adjacency.arcs);
    return NETREL_OK;
}
