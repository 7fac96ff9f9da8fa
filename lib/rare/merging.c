/* The smaller cluster takes the label of the larger, and a walk over its arcs finds the links that
 * the merge closes: O(links log nodes) for a whole trajectory. */
#include "rare/merging.h"

#include "graph/structure.h"

#include <math.h>
#include <string.h>

static bool never_fails(const nr_merging *merging, int32_t slot)
{
    return slot < 0 || isinf(merging->rate[slot]);
}

static void index_components(nr_merging *merging)
{
    const nr_model *model = merging->model;
    for (int32_t node = 0; node < model->nodes; node++) {
        merging->singles[node] = (nr_cluster){node, 1, model->is_terminal[node]};
        merging->owner[model->node_slot[node]] = ~node;
        merging->nodes_fail |= model->node_slot[node] >= 0;
    }
    for (int32_t link = 0; link < model->links; link++) {
        merging->owner[model->link_slot[link]] = link;
        if (never_fails(merging, model->link_slot[link]) &&
            never_fails(merging, model->node_slot[model->from[link]]) &&
            never_fails(merging, model->node_slot[model->to[link]]))
            merging->perfect[merging->perfect_count++] = link;
    }
    for (int32_t i = 0; i < merging->adjacency.start[model->nodes]; i++)
        merging->arc_slot[i] = model->link_slot[merging->adjacency.arcs[i].link];
}

netrel_status nr_merging_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                              const double *rate, nr_merging *merging)
{
    size_t nodes = (size_t)model->nodes, links = (size_t)model->links, slots = (size_t)model->slots;
    double goal = model->rule == NR_REACH ? -1 : nr_least_score(model, 0);
    *merging = (nr_merging){.model = model, .rate = rate};
    merging->goal = (int32_t)fmax(fmin(goal, INT32_MAX), -INT32_MAX);
    merging->arc_slot = NR_RAW(pool, int32_t, 2 * links);
    merging->perfect = NR_RAW(pool, int32_t, links);
    merging->singles = NR_RAW(pool, nr_cluster, nodes);
    merging->pending = NR_RAW(pool, int32_t, model->one_way ? links : 0);
    merging->seen = NR_NEW(pool, uint8_t, nodes);
    merging->label = nr_alloc_aligned(pool, nodes, sizeof(int32_t));
    merging->clusters = nr_alloc_aligned(pool, nodes, sizeof(nr_cluster));
    int32_t *owner = NR_RAW(pool, int32_t, slots + 1);
    int32_t *ended = nr_alloc_aligned(pool, slots + 1, sizeof *ended);
    uint8_t *works = nr_alloc_aligned(pool, slots + 1, 1);
    NR_TRY(nr_pool_check(context, pool));
    NR_TRY(nr_adjacency_build(context, pool, model, &merging->adjacency));
    merging->owner = owner + 1;
    merging->ended = ended + 1;
    merging->works = works + 1;
    ended[0] = -1;
    works[0] = 1;
    index_components(merging);
    return NETREL_OK;
}

static bool node_is_born(const nr_merging *merging, int32_t node)
{
    return merging->works[merging->model->node_slot[node]];
}

/* Whether an arc's link and its far end both work. */
static bool arc_is_born(const nr_merging *merging, int32_t arc)
{
    return merging->works[merging->arc_slot[arc]] &&
           node_is_born(merging, merging->adjacency.arcs[arc].node);
}

static void close_unless_kept(nr_merging *merging, int32_t slot)
{
    if (merging->ended[slot] == NR_OPEN && !(merging->kept && merging->kept[slot]))
        merging->ended[slot] = merging->step;
}

/* An unborn node that is no terminal, and has one cluster all around it, can join nothing. */
static void close_if_useless(nr_merging *merging, int32_t node, int32_t around)
{
    const nr_model *model = merging->model;
    const nr_adjacency *adjacency = &merging->adjacency;
    if (merging->ended[model->node_slot[node]] != NR_OPEN || model->is_terminal[node])
        return;
    for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++)
        if (merging->label[adjacency->arcs[i].node] != around)
            return;
    close_unless_kept(merging, model->node_slot[node]);
    for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++)
        close_unless_kept(merging, merging->arc_slot[i]);
}

/* Free of branches: whether a link closes is a coin toss to the processor. */
static void close_links_into(nr_merging *merging, int32_t node, int32_t cluster)
{
    const nr_arc *arcs = merging->adjacency.arcs;
    const int32_t *label = merging->label, *arc_slot = merging->arc_slot;
    int32_t *ended = merging->ended, step = merging->step;
    int32_t end = merging->adjacency.start[node + 1];
    for (int32_t i = merging->adjacency.start[node]; i < end; i++) {
        int32_t end_step = label[arcs[i].node] == cluster ? step : NR_OPEN;
        ended[arc_slot[i]] = NR_MIN(ended[arc_slot[i]], end_step);
    }
}

static int32_t reached_cluster(const nr_merging *merging)
{
    return merging->model->one_way ? merging->label[merging->model->terminals[0]] : -1;
}

/* What else follows when a node takes a new label. */
static void look_around(nr_merging *merging, int32_t node)
{
    const nr_model *model = merging->model;
    const nr_adjacency *adjacency = &merging->adjacency;
    bool reached = merging->label[node] == reached_cluster(merging);
    for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++) {
        nr_arc arc = adjacency->arcs[i];
        if (merging->nodes_fail && model->rule != NR_LARGEST)
            close_if_useless(merging, arc.node, merging->label[node]);
        if (reached && model->one_way[arc.link] && nr_arc_is_open(model, arc) &&
            arc_is_born(merging, i))
            merging->pending[merging->pending_count++] = arc.link;
    }
}

static void absorb_cluster(nr_merging *merging, int32_t large, int32_t small)
{
    nr_cluster *clusters = merging->clusters;
    bool plain = !merging->nodes_fail && !merging->model->one_way;
    int32_t node = small;
    do {
        merging->label[node] = large;
        close_links_into(merging, node, large);
        if (!plain)
            look_around(merging, node);
        node = clusters[node].next;
    } while (node != small);
    nr_cluster a = clusters[large], b = clusters[small];
    clusters[large] = (nr_cluster){b.next, a.size + b.size, a.terminals | b.terminals};
    clusters[small].next = a.next;
    merging->score = merging->model->rule == NR_LARGEST
                         ? NR_MAX(merging->score, a.size + b.size)
                         : merging->score + (a.terminals & b.terminals);
}

/* The cluster of the source keeps its label, so each node is seen to join it once. */
static void merge_across(nr_merging *merging, int32_t link)
{
    const nr_model *model = merging->model;
    int32_t a = merging->label[model->from[link]], b = merging->label[model->to[link]];
    int32_t reached = reached_cluster(merging);
    if (a == b || (model->one_way && model->one_way[link] && a != reached))
        return;
    int32_t large = merging->clusters[a].size >= merging->clusters[b].size ? a : b;
    if (a == reached || b == reached)
        large = reached;
    absorb_cluster(merging, large, a ^ b ^ large);
}

static void carry_link(nr_merging *merging, int32_t link)
{
    merge_across(merging, link);
    while (merging->pending_count > 0)
        merge_across(merging, merging->pending[--merging->pending_count]);
}

static bool ends_are_born(const nr_merging *merging, int32_t link)
{
    return !merging->nodes_fail || (node_is_born(merging, merging->model->from[link]) &&
                                    node_is_born(merging, merging->model->to[link]));
}

void nr_merging_reset(nr_merging *merging, int32_t absent)
{
    const nr_model *model = merging->model;
    memcpy(merging->clusters, merging->singles, (size_t)model->nodes * sizeof(nr_cluster));
    for (int32_t node = 0, *label = merging->label, nodes = model->nodes; node < nodes; node++)
        label[node] = node;
    for (int32_t slot = 0; slot < model->slots; slot++) {
        bool works = never_fails(merging, slot) && slot != absent;
        merging->works[slot] = works;
        merging->ended[slot] = works || slot == absent ? -1 : NR_OPEN;
    }
    merging->step = -1;
    merging->score = model->rule == NR_LARGEST ? 1 : -model->terminal_count;
    for (int32_t i = 0; i < merging->perfect_count; i++) {
        int32_t link = merging->perfect[i];
        if (merging->works[model->link_slot[link]] && ends_are_born(merging, link))
            carry_link(merging, link);
    }
}

void nr_merging_bear(nr_merging *merging, int32_t slot)
{
    const nr_adjacency *adjacency = &merging->adjacency;
    int32_t owner = merging->owner[slot];
    merging->works[slot] = 1;
    merging->ended[slot] = ++merging->step;
    if (owner >= 0) {
        if (ends_are_born(merging, owner))
            carry_link(merging, owner);
        return;
    }
    for (int32_t i = adjacency->start[~owner]; i < adjacency->start[~owner + 1]; i++)
        if (arc_is_born(merging, i))
            carry_link(merging, adjacency->arcs[i].link);
}

/* `joined` holds the sums over the clusters that would become one. */
static bool would_be_up(const nr_merging *merging, nr_cluster joined)
{
    if (merging->model->rule == NR_LARGEST)
        return joined.size >= merging->goal;
    return merging->score + joined.terminals - 1 >= merging->goal;
}

static nr_cluster sum_of_clusters(nr_cluster a, nr_cluster b)
{
    return (nr_cluster){.size = a.size + b.size, .terminals = a.terminals + b.terminals};
}

static nr_cluster joined_by_node(nr_merging *merging, int32_t node)
{
    const nr_adjacency *adjacency = &merging->adjacency;
    nr_cluster joined = merging->clusters[node];
    for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++) {
        int32_t label = merging->label[adjacency->arcs[i].node];
        if (merging->seen[label] || !arc_is_born(merging, i))
            continue;
        merging->seen[label] = 1;
        joined = sum_of_clusters(joined, merging->clusters[label]);
    }
    for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++)
        merging->seen[merging->label[adjacency->arcs[i].node]] = 0;
    return joined;
}

bool nr_merging_is_pivot(nr_merging *merging, int32_t slot)
{
    int32_t owner = merging->owner[slot];
    if (owner < 0)
        return would_be_up(merging, joined_by_node(merging, ~owner));
    int32_t a = merging->label[merging->model->from[owner]];
    int32_t b = merging->label[merging->model->to[owner]];
    return a != b && ends_are_born(merging, owner) &&
           would_be_up(merging, sum_of_clusters(merging->clusters[a], merging->clusters[b]));
}
