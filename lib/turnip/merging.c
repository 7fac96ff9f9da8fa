/* The forest is joined by size and its paths are never shortened, so the latest branch on the path
 * between two nodes tells the step at which they merged: O(links log nodes) for a trajectory. */
#include "turnip/merging.h"

#include "graph/structure.h"

#include <math.h>
#include <string.h>

enum { LINKS_IN_CACHE = 1 << 14, PREFETCHED_LINKS = 32, PREFETCHED_DEPTH = 4 };

static bool never_fails(const nr_merging *merging, int32_t slot)
{
    return slot < 0 || isinf(merging->rate[slot]);
}

static void index_components(nr_merging *merging)
{
    const nr_model *model = merging->model;
    for (int32_t node = 0; node < model->nodes; node++) {
        merging->singles[node] = (nr_cluster){node, NR_OPEN, 1, model->is_terminal[node]};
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
    for (int32_t slot = 0; slot < model->slots; slot++) {
        merging->first_works[slot] = never_fails(merging, slot);
        merging->first_ended[slot] = never_fails(merging, slot) ? -1 : NR_OPEN;
    }
    merging->is_plain = !merging->nodes_fail && !model->one_way;
}

netrel_status nr_merging_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                              const double *rate, nr_merging *merging)
{
    size_t nodes = (size_t)model->nodes, links = (size_t)model->links, slots = (size_t)model->slots;
    double goal = model->rule == NR_REACH ? -1 : nr_least_score(model, 0);
    *merging = (nr_merging){.model = model, .rate = rate};
    merging->goal = (int32_t)fmax(fmin(goal, INT32_MAX), -INT32_MAX);
    merging->perfect = NR_RAW(pool, int32_t, links);
    merging->singles = NR_RAW(pool, nr_cluster, nodes);
    merging->first_works = NR_RAW(pool, uint8_t, slots);
    merging->first_ended = NR_RAW(pool, int32_t, slots);
    merging->pending = NR_RAW(pool, int32_t, model->one_way ? links : 0);
    merging->seen = NR_NEW(pool, uint8_t, nodes);
    merging->next_member = nr_alloc_aligned(pool, nodes, sizeof(int32_t));
    merging->clusters = nr_alloc_aligned(pool, nodes, sizeof(nr_cluster));
    int32_t *owner = NR_RAW(pool, int32_t, slots + 1);
    int32_t *ended = nr_alloc_aligned(pool, slots + 1, sizeof *ended);
    uint8_t *works = nr_alloc_aligned(pool, slots + 1, 1);
    NR_TRY(nr_pool_check(context, pool));
    NR_TRY(nr_adjacency_build(context, pool, model, &merging->adjacency));
    merging->owner = owner + 1;
    merging->ended = ended + 1;
    merging->works = works + 1;
    index_components(merging);
    return NETREL_OK;
}

static bool node_is_born(const nr_merging *merging, int32_t node)
{
    return merging->works[merging->model->node_slot[node]];
}

/* Whether an arc's link and its far end both work. */
static bool arc_is_born(const nr_merging *merging, nr_arc arc)
{
    return merging->works[merging->model->link_slot[arc.link]] && node_is_born(merging, arc.node);
}

static bool ends_are_born(const nr_merging *merging, int32_t link)
{
    return node_is_born(merging, merging->model->from[link]) &&
           node_is_born(merging, merging->model->to[link]);
}

/* When the ends of a link merged, -1 for a loop; or else NR_OPEN, and their roots in any order. */
typedef struct link_closure {
    int32_t step, a, b;
} link_closure;

/* Always climbs the older branch. Which that is is random, so it is chosen by a mask, not a jump.
 */
static inline link_closure find_closure(const nr_merging *merging, int32_t link)
{
    const nr_cluster *clusters = merging->clusters;
    int32_t a = merging->model->from[link], b = merging->model->to[link], step = -1;
    while ((a != b) & (NR_MIN(clusters[a].joined, clusters[b].joined) != NR_OPEN)) {
        int32_t swap = (a ^ b) & -(clusters[b].joined < clusters[a].joined);
        b ^= swap;
        step = clusters[a ^ swap].joined;
        a = clusters[a ^ swap].parent;
    }
    return (link_closure){a == b ? step : NR_OPEN, a, b};
}

static inline void join_roots(nr_merging *merging, int32_t a, int32_t b)
{
    nr_cluster *clusters = merging->clusters;
    int32_t swap = (a ^ b) & -(clusters[a].size < clusters[b].size);
    nr_cluster *large = &clusters[a ^ swap], *small = &clusters[b ^ swap];
    small->parent = a ^ swap;
    small->joined = merging->step;
    large->size += small->size;
    merging->score = merging->model->rule == NR_LARGEST
                         ? NR_MAX(merging->score, large->size)
                         : merging->score + (large->terminals & small->terminals);
    large->terminals |= small->terminals;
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
        if (nr_merging_root(merging, adjacency->arcs[i].node) != around)
            return;
    close_unless_kept(merging, model->node_slot[node]);
    for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++)
        close_unless_kept(merging, model->link_slot[adjacency->arcs[i].link]);
}

/* What else follows when a node comes into a cluster, which the source may reach. */
static void update_neighbours(nr_merging *merging, int32_t node, int32_t cluster, bool reached)
{
    const nr_model *model = merging->model;
    const nr_adjacency *adjacency = &merging->adjacency;
    for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++) {
        nr_arc arc = adjacency->arcs[i];
        if (merging->nodes_fail && model->rule != NR_LARGEST)
            close_if_useless(merging, arc.node, cluster);
        if (reached && model->one_way[arc.link] && nr_arc_is_open(model, arc) &&
            arc_is_born(merging, arc))
            merging->pending[merging->pending_count++] = arc.link;
    }
}

/* The absorbed cluster is the smaller, or any that joins that of the source. */
static void merge_across(nr_merging *merging, int32_t link)
{
    const nr_model *model = merging->model;
    int32_t a = nr_merging_root(merging, model->from[link]);
    int32_t b = nr_merging_root(merging, model->to[link]);
    int32_t source = model->one_way ? nr_merging_root(merging, model->terminals[0]) : -1;
    if (a == b || (model->one_way && model->one_way[link] && a != source))
        return;
    int32_t absorbing = merging->clusters[a].size >= merging->clusters[b].size ? a : b;
    absorbing = a == source || b == source ? source : absorbing;
    int32_t absorbed = a ^ b ^ absorbing, *next = merging->next_member, node = absorbed;
    join_roots(merging, a, b);
    int32_t cluster = nr_merging_root(merging, a), after_absorbing = next[absorbing];
    do {
        update_neighbours(merging, node, cluster, model->one_way && absorbing == source);
        node = next[node];
    } while (node != absorbed);
    next[absorbing] = next[absorbed];
    next[absorbed] = after_absorbing;
}

static void activate_link(nr_merging *merging, int32_t link)
{
    merge_across(merging, link);
    while (merging->pending_count > 0)
        merge_across(merging, merging->pending[--merging->pending_count]);
}

void nr_merging_reset(nr_merging *merging, int32_t absent)
{
    const nr_model *model = merging->model;
    memcpy(merging->clusters, merging->singles, (size_t)model->nodes * sizeof(nr_cluster));
    memcpy(merging->works, merging->first_works, (size_t)model->slots);
    memcpy(merging->ended, merging->first_ended, (size_t)model->slots * sizeof(int32_t));
    merging->works[-1] = 1;
    merging->works[absent] = absent < 0;
    merging->ended[-1] = merging->ended[absent] = merging->step = -1;
    merging->score = model->rule == NR_LARGEST ? 1 : -model->terminal_count;
    if (merging->is_plain && merging->perfect_count == 0)
        return;
    for (int32_t node = 0; node < model->nodes; node++)
        merging->next_member[node] = node;
    for (int32_t i = 0; i < merging->perfect_count; i++) {
        int32_t link = merging->perfect[i];
        if (merging->works[model->link_slot[link]] && ends_are_born(merging, link))
            activate_link(merging, link);
    }
}

static void activate_links_of(nr_merging *merging, int32_t node)
{
    const nr_adjacency *adjacency = &merging->adjacency;
    for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++)
        if (arc_is_born(merging, adjacency->arcs[i]))
            activate_link(merging, adjacency->arcs[i].link);
}

/* False if it turns out to be closed. */
static inline bool add_open_slot(nr_merging *merging, int32_t slot)
{
    int32_t owner = merging->owner[slot];
    link_closure closure =
        owner < 0 ? (link_closure){.step = NR_OPEN} : find_closure(merging, owner);
    if (closure.step != NR_OPEN) {
        merging->ended[slot] = closure.step;
        return false;
    }
    merging->works[slot] = 1;
    merging->ended[slot] = ++merging->step;
    if (merging->is_plain)
        join_roots(merging, closure.a, closure.b);
    else if (owner < 0)
        activate_links_of(merging, ~owner);
    else if (ends_are_born(merging, owner))
        activate_link(merging, owner);
    return true;
}

/* A large forest lies outside the cache. Climbing a few steps from all the links at once lets the
 * misses overlap, and leaves the nodes at hand for the climbs that count. */
static void prefetch_forest(const nr_merging *merging, const int32_t *slots, int32_t count)
{
    int32_t ends[2 * PREFETCHED_LINKS], end_count = 0;
    for (int32_t i = 0; i < NR_MIN(count, PREFETCHED_LINKS); i++) {
        int32_t link = NR_MAX(merging->owner[slots[i]], 0);
        ends[end_count++] = merging->model->from[link];
        ends[end_count++] = merging->model->to[link];
    }
    const volatile int32_t *ended = merging->ended;
    const volatile nr_cluster *clusters = merging->clusters;
    for (int32_t i = 0; i < end_count / 2; i++)
        (void)ended[slots[i]];
    for (int depth = 0; depth < PREFETCHED_DEPTH; depth++)
        for (int32_t i = 0; i < end_count; i++)
            ends[i] = clusters[ends[i]].parent;
}

int32_t nr_merging_add(nr_merging *merging, int32_t *slots, double *times, int32_t count)
{
    int32_t born = 0;
    if (merging->model->links > LINKS_IN_CACHE)
        prefetch_forest(merging, slots, count);
    for (int32_t i = 0; i < count && !nr_merging_is_up(merging); i++) {
        if (merging->ended[slots[i]] != NR_OPEN || !add_open_slot(merging, slots[i]))
            continue;
        if (times)
            times[born] = times[i];
        slots[born++] = slots[i];
    }
    return born;
}

void nr_merging_close_rest(nr_merging *merging)
{
    for (int32_t slot = 0; slot < merging->model->slots; slot++)
        if (merging->ended[slot] == NR_OPEN && merging->owner[slot] >= 0)
            merging->ended[slot] = find_closure(merging, merging->owner[slot]).step;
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
        int32_t root = nr_merging_root(merging, adjacency->arcs[i].node);
        if (merging->seen[root] || !arc_is_born(merging, adjacency->arcs[i]))
            continue;
        merging->seen[root] = 1;
        joined = sum_of_clusters(joined, merging->clusters[root]);
    }
    for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++)
        merging->seen[nr_merging_root(merging, adjacency->arcs[i].node)] = 0;
    return joined;
}

bool nr_merging_is_pivot(nr_merging *merging, int32_t slot)
{
    int32_t owner = merging->owner[slot];
    if (owner < 0)
        return would_be_up(merging, joined_by_node(merging, ~owner));
    int32_t a = nr_merging_root(merging, merging->model->from[owner]);
    int32_t b = nr_merging_root(merging, merging->model->to[owner]);
    return a != b && ends_are_born(merging, owner) &&
           would_be_up(merging, sum_of_clusters(merging->clusters[a], merging->clusters[b]));
}
