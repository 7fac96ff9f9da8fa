/* With one-way links, Cooper, Harvey and Kennedy's iterative algorithm; else bridges and cut nodes.
 */
#include "graph/dominators.h"

netrel_status nr_dominators_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                                 const uint8_t *alive, nr_dominators *tree)
{
    nr_adjacency adjacency;
    NR_TRY(nr_adjacency_build(context, pool, model, &adjacency));
    *tree = (nr_dominators){model, alive, .search = nr_bfs_make(pool, adjacency, model->nodes)};
    tree->nodes = NR_RAW(pool, nr_dominated, model->nodes);
    tree->visits = nr_paths_are_two_way(model) ? NR_RAW(pool, nr_dfs_node, model->nodes) : NULL;
    return nr_pool_check(context, pool);
}

static inline bool is_live_arc(void *user, nr_arc arc)
{
    const nr_dominators *tree = user;
    return tree->alive[arc.link] && nr_arc_is_open(tree->model, arc);
}

void nr_dominators_search_on(nr_dominators *tree)
{
    for (nr_bfs *search = &tree->search; search->next < search->count; search->next++)
        if (nr_dominators_pass(tree, search->queue[search->next]))
            nr_bfs_expand(search, search->queue[search->next], is_live_arc, NULL, tree);
}

/* Whether an arc of a node, taken backwards, is a way into it. */
static bool is_way_in(const nr_dominators *tree, int32_t node, nr_arc arc)
{
    return tree->alive[arc.link] && nr_bfs_has_seen(&tree->search, arc.node) &&
           nr_arc_is_open(tree->model, (nr_arc){node, arc.link}) &&
           nr_dominators_pass(tree, arc.node);
}

static int32_t common_dominator(const nr_dominated *nodes, int32_t a, int32_t b)
{
    while (a != b) {
        if (nodes[a].number > nodes[b].number)
            a = nodes[a].dominator;
        else
            b = nodes[b].dominator;
    }
    return a;
}

static bool raise_dominators(nr_dominators *tree, bool forwards)
{
    const nr_adjacency *adjacency = &tree->search.adjacency;
    const int32_t *order = tree->search.queue, count = tree->search.count;
    bool changed = false;
    for (int32_t place = 1; place < count; place++) {
        int32_t node = order[forwards ? place : count - place];
        int32_t *dominator = &tree->nodes[node].dominator, before = *dominator;
        for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++)
            if (*dominator != order[0] && is_way_in(tree, node, adjacency->arcs[i]))
                *dominator = common_dominator(tree->nodes, *dominator, adjacency->arcs[i].node);
        changed |= *dominator != before;
    }
    return changed;
}

static void measure_subtrees(nr_dominators *tree)
{
    const int32_t *order = tree->search.queue;
    for (int32_t place = tree->search.count - 1; place > 0; place--) {
        nr_dominated *node = &tree->nodes[order[place]];
        tree->nodes[node->dominator].size += ++node->size;
    }
    for (int32_t place = 1; place < tree->search.count; place++) {
        nr_dominated *node = &tree->nodes[order[place]], *above = &tree->nodes[node->dominator];
        node->first = above->first + 1 + above->used;
        above->used += node->size;
    }
}

/* The link into a node if there is just one, not counting those from nodes that it dominates. */
static int32_t only_way_in(const nr_dominators *tree, int32_t index)
{
    const nr_adjacency *adjacency = &tree->search.adjacency;
    const nr_dominated *node = &tree->nodes[index];
    int32_t link = tree->search.via[index];
    for (int32_t i = adjacency->start[index]; i < adjacency->start[index + 1]; i++) {
        nr_arc arc = adjacency->arcs[i];
        if (arc.link == link || !is_way_in(tree, index, arc))
            continue;
        int32_t offset = tree->nodes[arc.node].first - node->first;
        if (offset < 0 || offset >= node->size)
            return -1;
    }
    return link;
}

static void dominate_by_iteration(nr_dominators *tree, int32_t origin)
{
    const nr_bfs *search = &tree->search;
    nr_bfs_add(&tree->search, origin, NR_BFS_START);
    nr_dominators_search_on(tree);
    for (int32_t place = 1; place < search->count; place++) {
        int32_t node = search->queue[place], link = search->via[node];
        tree->nodes[node] =
            (nr_dominated){tree->model->from[link] ^ tree->model->to[link] ^ node, .number = place};
    }
    /* The passes alternate, since a change spreads along a long cycle in one direction only. */
    for (bool forwards = true; raise_dominators(tree, forwards);)
        forwards = !forwards;
    measure_subtrees(tree);
    for (int32_t place = 1; place < search->count; place++)
        tree->nodes[search->queue[place]].only_link = only_way_in(tree, search->queue[place]);
}

static inline void queue_visited_node(void *user, nr_arc arc)
{
    nr_bfs_add(&((nr_dominators *)user)->search, arc.node, arc.link < 0 ? NR_BFS_START : arc.link);
}

static inline void note_hanging_node(void *user, int32_t node, int32_t parent, bool hangs)
{
    nr_dominators *tree = user;
    const nr_dfs_node *visit = &tree->visits[node];
    tree->nodes[node].dominator = hangs ? parent : -1;
    tree->nodes[node].only_link = visit->low == visit->number ? visit->via : -1;
}

static void dominate_by_low_links(nr_dominators *tree, int32_t origin)
{
    nr_dfs search = {tree->search.adjacency, tree->alive, .nodes = tree->visits};
    memset(tree->visits, 0, (size_t)tree->model->nodes * sizeof *tree->visits);
    nr_dfs_run(&search, origin, (nr_dfs_visitor){queue_visited_node, NULL, note_hanging_node},
               tree);
    for (int32_t place = 1; place < tree->search.count; place++) {
        int32_t node = tree->search.queue[place];
        if (tree->nodes[node].dominator < 0) /* it lies in its parent's block */
            tree->nodes[node].dominator = tree->nodes[tree->visits[node].parent].dominator;
    }
}

void nr_dominators_find(nr_dominators *tree, int32_t origin)
{
    nr_bfs_clear(&tree->search, tree->model->nodes);
    tree->nodes[origin] = (nr_dominated){origin, .only_link = -1};
    (tree->visits ? dominate_by_low_links : dominate_by_iteration)(tree, origin);
}
