/* With one-way links, the Semi-NCA algorithm of Georgiadis, Tarjan and Werneck; else bridges and
 * cut nodes, which are quicker. */
#include "graph/search/dominators.h"

/* All but `next` are numbers in preorder. */
typedef struct nr_preorder_node {
    int32_t parent;
    int32_t ancestor,
        least;    /* a short cut up the tree, and the least semidominator that it skips */
    int32_t semi; /* its own */
    int32_t next; /* the next arc to try */
} nr_preorder_node;

netrel_status nr_dominators_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                                 const uint8_t *alive, nr_dominators *tree)
{
    nr_adjacency adjacency;
    NR_TRY(nr_adjacency_build(context, pool, model, &adjacency));
    *tree = (nr_dominators){model, alive, .search = nr_bfs_make(pool, adjacency, model->nodes)};
    tree->nodes = NR_RAW(pool, nr_dominated, model->nodes);
    tree->visits = nr_paths_are_two_way(model) ? NR_RAW(pool, nr_dfs_node, model->nodes) : NULL;
    tree->preorder = NR_RAW(pool, nr_preorder_node, tree->visits ? 0 : model->nodes);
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

/* Numbers the nodes in preorder. */
static void search_depth_first(nr_dominators *tree, int32_t origin)
{
    nr_bfs *search = &tree->search;
    const int32_t *start = search->adjacency.start;
    nr_bfs_add(search, origin, NR_BFS_START);
    tree->preorder[0] = (nr_preorder_node){.parent = -1, .next = start[origin]};
    for (int32_t at = 0; at >= 0;) {
        int32_t node = search->queue[at], next = tree->preorder[at].next, end = start[node + 1];
        const nr_arc *arcs = search->adjacency.arcs;
        while (next < end &&
               (nr_bfs_has_seen(search, arcs[next].node) || !is_live_arc(tree, arcs[next])))
            next++;
        if (next == end || !nr_dominators_pass(tree, node)) {
            at = tree->preorder[at].parent;
            continue;
        }
        tree->preorder[at].next = next + 1;
        tree->preorder[search->count] = (nr_preorder_node){at, at, .next = start[arcs[next].node]};
        at = tree->nodes[arcs[next].node].number = search->count;
        nr_bfs_add(search, arcs[next].node, arcs[next].link);
    }
}

/* The least semidominator on the way up from a node, over those after `last`. It halves the way. */
static int32_t least_semidominator(nr_preorder_node *preorder, int32_t from, int32_t last)
{
    int32_t least = from;
    for (; from > last; from = preorder[from].ancestor) {
        nr_preorder_node *own = &preorder[from];
        if (own->ancestor > last) {
            own->least = NR_MIN(own->least, preorder[own->ancestor].least);
            own->ancestor = preorder[own->ancestor].ancestor;
        }
        least = NR_MIN(least, own->least);
    }
    return least;
}

static void dominate_by_semidominators(nr_dominators *tree, int32_t origin)
{
    const nr_bfs *search = &tree->search;
    nr_preorder_node *preorder = tree->preorder;
    search_depth_first(tree, origin);
    for (int32_t at = search->count - 1; at > 0; at--) {
        int32_t node = search->queue[at], least = at;
        for (int32_t i = search->adjacency.start[node]; i < search->adjacency.start[node + 1];
             i++) {
            nr_arc arc = search->adjacency.arcs[i];
            if (arc.link == search->via[node] || !is_way_in(tree, node, arc))
                continue;
            int32_t by_arc = least_semidominator(preorder, tree->nodes[arc.node].number, at);
            least = NR_MIN(least, by_arc);
        }
        tree->nodes[node].only_link = least == at ? search->via[node] : -1;
        preorder[at].least = preorder[at].semi = NR_MIN(least, preorder[at].parent);
    }
    for (int32_t at = 1; at < search->count; at++) {
        while (preorder[at].parent > preorder[at].semi) /* it becomes the dominator */
            preorder[at].parent = preorder[preorder[at].parent].parent;
        tree->nodes[search->queue[at]].dominator = search->queue[preorder[at].parent];
    }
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
    (tree->visits ? dominate_by_low_links : dominate_by_semidominators)(tree, origin);
}
