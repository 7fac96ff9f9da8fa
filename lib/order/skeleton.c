#include "order/skeleton.h"

#include <string.h>

/* Each round of reductions may widen the frontier by one node while a run is swept. */
enum { SHORTENING_ROUNDS = 2 };

static netrel_status start_skeleton(netrel_context *context, nr_pool *pool, int32_t nodes,
                                    int32_t links, int32_t run_links, nr_skeleton *skeleton)
{
    size_t room = (size_t)links;
    int32_t *numbers = NR_NEW(pool, int32_t, 3 * room + 1 + (size_t)nodes + (size_t)run_links);
    NR_TRY(nr_pool_check(context, pool));
    *skeleton = (nr_skeleton){.from = numbers,
                              .to = numbers + room,
                              .run_start = numbers + 2 * room,
                              .terminals = numbers + 3 * room + 1,
                              .runs = numbers + 3 * room + 1 + nodes};
    return NETREL_OK;
}

static netrel_status finish_skeleton(netrel_context *context, nr_pool *pool, nr_skeleton *skeleton)
{
    nr_model view = {.nodes = skeleton->nodes,
                     .links = skeleton->links,
                     .from = skeleton->from,
                     .to = skeleton->to};
    return nr_adjacency_build(context, pool, &view, &skeleton->adjacency);
}

static void drop_skeleton(nr_pool *pool, const nr_skeleton *skeleton)
{
    nr_drop(pool, skeleton->from);
    nr_drop(pool, skeleton->adjacency.start);
    nr_drop(pool, skeleton->adjacency.arcs);
}

static void open_run(nr_skeleton *skeleton, int32_t from, int32_t to)
{
    int32_t link = skeleton->links++;
    skeleton->from[link] = from;
    skeleton->to[link] = to;
    skeleton->run_start[link + 1] = skeleton->run_start[link];
}

/* Writes the run of an arc, going towards the arc's node, and gives its length. */
static int32_t copy_run(const nr_skeleton *skeleton, nr_arc arc, int32_t *links)
{
    const int32_t *run = skeleton->runs + skeleton->run_start[arc.link];
    int32_t length = skeleton->run_start[arc.link + 1] - skeleton->run_start[arc.link];
    for (int32_t i = 0; i < length; i++)
        links[i] = run[skeleton->to[arc.link] == arc.node ? i : length - 1 - i];
    return length;
}

static void extend_run(nr_skeleton *skeleton, const nr_skeleton *old, nr_arc arc)
{
    int32_t *end = &skeleton->run_start[skeleton->links];
    *end += copy_run(old, arc, skeleton->runs + *end);
}

/* Bundles a node's links to later nodes. `first` is by node, `next` by arc: lists of the arcs. */
static void bundle_at_node(nr_skeleton *skeleton, const nr_skeleton *old, int32_t node,
                           int32_t *first, int32_t *next)
{
    const nr_adjacency *adjacency = &old->adjacency;
    for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++) {
        next[i] = first[adjacency->arcs[i].node];
        first[adjacency->arcs[i].node] = i + 1;
    }
    for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++) {
        int32_t other = adjacency->arcs[i].node;
        if (other > node && first[other]) {
            open_run(skeleton, node, other);
            for (int32_t arc = first[other]; arc; arc = next[arc - 1])
                extend_run(skeleton, old, adjacency->arcs[arc - 1]);
        }
        first[other] = 0;
    }
}

static netrel_status bundle_links(netrel_context *context, nr_pool *pool, nr_skeleton *skeleton)
{
    nr_skeleton old = *skeleton;
    int32_t *lists = NR_NEW(pool, int32_t, (size_t)old.nodes + 2 * (size_t)old.links);
    NR_TRY(start_skeleton(context, pool, old.nodes, old.links, old.run_start[old.links], skeleton));
    skeleton->nodes = old.nodes;
    memcpy(skeleton->terminals, old.terminals, (size_t)old.nodes * sizeof *old.terminals);
    for (int32_t node = 0; node < old.nodes; node++)
        bundle_at_node(skeleton, &old, node, lists, lists + old.nodes);
    nr_drop(pool, lists);
    drop_skeleton(pool, &old);
    return finish_skeleton(context, pool, skeleton);
}

/* Numbers the nodes that stay, and marks those inside chains with -1. A ring keeps two. */
static int32_t number_chain_ends(const nr_skeleton *old, int32_t *number)
{
    bool ring = old->links == old->nodes;
    int32_t count = 0;
    for (int32_t node = 0; node < old->nodes; node++)
        number[node] = (ring ? node < 2 : nr_degree(&old->adjacency, node) != 2) ? count++ : -1;
    return count;
}

static void follow_chain(nr_skeleton *skeleton, const nr_skeleton *old, const int32_t *number,
                         int32_t from, nr_arc arc, int32_t *visited)
{
    if (visited[arc.link])
        return;
    open_run(skeleton, from, from);
    extend_run(skeleton, old, arc);
    while (number[arc.node] < 0) {
        skeleton->terminals[from] += old->terminals[arc.node];
        const nr_arc *arcs = old->adjacency.arcs + old->adjacency.start[arc.node];
        arc = arcs[arcs[0].link == arc.link];
        extend_run(skeleton, old, arc);
    }
    visited[arc.link] = 1;
    skeleton->to[skeleton->links - 1] = number[arc.node];
}

static netrel_status shorten_chains(netrel_context *context, nr_pool *pool, nr_skeleton *skeleton)
{
    nr_skeleton old = *skeleton;
    int32_t *number = NR_NEW(pool, int32_t, (size_t)old.nodes + (size_t)old.links);
    NR_TRY(start_skeleton(context, pool, old.nodes, old.links, old.run_start[old.links], skeleton));
    skeleton->nodes = number_chain_ends(&old, number);
    for (int32_t node = 0; node < old.nodes; node++) {
        if (number[node] < 0)
            continue;
        skeleton->terminals[number[node]] += old.terminals[node];
        for (int32_t i = old.adjacency.start[node]; i < old.adjacency.start[node + 1]; i++)
            follow_chain(skeleton, &old, number, number[node], old.adjacency.arcs[i],
                         number + old.nodes);
    }
    nr_drop(pool, number);
    drop_skeleton(pool, &old);
    return finish_skeleton(context, pool, skeleton);
}

static bool has_chain(const nr_skeleton *skeleton)
{
    for (int32_t node = 0; node < skeleton->nodes; node++)
        if (nr_degree(&skeleton->adjacency, node) == 2)
            return true;
    return false;
}

static int32_t skeleton_node(nr_skeleton *skeleton, const nr_model *model, int32_t node,
                             int32_t *number)
{
    if (number[node] < 0) {
        number[node] = skeleton->nodes++;
        skeleton->terminals[number[node]] = model->is_terminal[node];
    }
    return number[node];
}

netrel_status nr_skeleton_make(netrel_context *context, nr_pool *pool, const nr_model *model,
                               const int32_t *links, int32_t count, int32_t *scratch,
                               nr_skeleton *skeleton)
{
    NR_TRY(start_skeleton(context, pool, count + 1, count, count, skeleton));
    for (int32_t i = 0; i < count; i++) {
        int32_t from = skeleton_node(skeleton, model, model->from[links[i]], scratch);
        open_run(skeleton, from, skeleton_node(skeleton, model, model->to[links[i]], scratch));
        skeleton->runs[skeleton->run_start[i + 1]++] = links[i];
    }
    for (int32_t i = 0; i < count; i++)
        scratch[model->from[links[i]]] = scratch[model->to[links[i]]] = -1;
    NR_TRY(finish_skeleton(context, pool, skeleton));
    NR_TRY(bundle_links(context, pool, skeleton));
    for (int32_t round = 0; round < SHORTENING_ROUNDS && has_chain(skeleton); round++) {
        NR_TRY(shorten_chains(context, pool, skeleton));
        NR_TRY(bundle_links(context, pool, skeleton));
    }
    return NETREL_OK;
}

/* Writes the runs between an entering node and those before it that have `open` links left, either
 * just this one or more. A run is swept from an end that it finishes, whose position it can take.
 */
static int32_t expand_at_node(const nr_skeleton *skeleton, int32_t node, bool finishing,
                              int32_t *open, int32_t *links)
{
    const nr_adjacency *adjacency = &skeleton->adjacency;
    int32_t written = 0;
    for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++) {
        nr_arc arc = adjacency->arcs[i];
        if (open[arc.node] == 0 || (open[arc.node] == 1) != finishing)
            continue;
        open[arc.node]--;
        bool outwards = --open[node] == 0 && !finishing;
        written += copy_run(skeleton, outwards ? arc : (nr_arc){node, arc.link}, links + written);
    }
    return written;
}

netrel_status nr_skeleton_expand(netrel_context *context, nr_pool *pool,
                                 const nr_skeleton *skeleton, const int32_t *order, int32_t *links)
{
    int32_t *open = NR_NEW(pool, int32_t, skeleton->nodes);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t i = 0; i < skeleton->nodes; i++) {
        open[order[i]] = nr_degree(&skeleton->adjacency, order[i]);
        links += expand_at_node(skeleton, order[i], true, open, links);
        links += expand_at_node(skeleton, order[i], false, open, links);
    }
    nr_drop(pool, open);
    return NETREL_OK;
}
