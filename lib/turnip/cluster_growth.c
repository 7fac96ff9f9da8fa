#include "turnip/cluster_growth.h"

#include "core/heap.h"
#include "graph/disjoint.h"

#include <math.h>

enum { LINK_UNDECIDED, LINK_WORKS, LINK_FAILS };

static const double ample_rate = 40; /* a link with this rate counts as perfect in the queue */

/* At a root. Its list of arcs may still hold some that are decided or inside it. */
struct nr_growing_cluster {
    int32_t first, last;
    int32_t degree; /* the undecided links that leave it */
    double rate;    /* roughly the sum of theirs */
    bool has_terminal;
};

struct nr_growth_entry {
    double key;
    int32_t index;
};

static bool has_lower_key(const void *a, const void *b)
{
    return ((const struct nr_growth_entry *)a)->key < ((const struct nr_growth_entry *)b)->key;
}

static const nr_heap_order lowest_key_on_top = {sizeof(struct nr_growth_entry), has_lower_key};

bool nr_growth_serves(const nr_model *model)
{
    for (int32_t node = 0; node < model->nodes; node++)
        if (model->node_slot[node] >= 0)
            return false;
    return nr_model_is_connectivity(model) && !model->groups &&
           2 * model->terminal_count >= model->nodes;
}

netrel_status nr_growth_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                             const double *rate, nr_growth *growth)
{
    size_t nodes = (size_t)model->nodes, links = (size_t)model->links;
    *growth = (nr_growth){.model = model, .rate = rate, .sets = NR_RAW(pool, int32_t, nodes)};
    growth->clusters = NR_RAW(pool, struct nr_growing_cluster, nodes);
    growth->queue = NR_RAW(pool, struct nr_growth_entry, nodes + links);
    growth->choices = NR_RAW(pool, struct nr_growth_entry, links);
    growth->next_arc = NR_RAW(pool, int32_t, 2 * links);
    growth->fate = NR_RAW(pool, uint8_t, links);
    return nr_pool_check(context, pool);
}

static double rate_of_link(const nr_growth *growth, int32_t link)
{
    int32_t slot = growth->model->link_slot[link];
    return slot < 0 ? INFINITY : growth->rate[slot];
}

/* The cluster at the other end. */
static int32_t cluster_beyond(nr_growth *growth, int32_t arc)
{
    const nr_model *model = growth->model;
    return nr_disjoint_root(growth->sets, (arc % 2 ? model->from : model->to)[arc / 2]);
}

static void count_link(nr_growth *growth, int32_t cluster, int32_t link, int32_t change)
{
    growth->clusters[cluster].degree += change;
    growth->clusters[cluster].rate += change * NR_MIN(rate_of_link(growth, link), ample_rate);
}

static double urgency_key(const struct nr_growing_cluster *cluster)
{
    return cluster->degree + cluster->rate / (1 + cluster->rate);
}

/* Its earlier entries stay in the queue, and are known by their keys. */
static void queue_cluster(nr_growth *growth, int32_t cluster)
{
    struct nr_growth_entry entry = {urgency_key(&growth->clusters[cluster]), cluster};
    if (growth->clusters[cluster].has_terminal)
        nr_heap_push(lowest_key_on_top, growth->queue, &growth->queued, &entry);
}

static void append_arc(nr_growth *growth, int32_t to, int32_t arc)
{
    struct nr_growing_cluster *cluster = &growth->clusters[to];
    *(cluster->first < 0 ? &cluster->first : &growth->next_arc[cluster->last]) = arc;
    growth->next_arc[cluster->last = arc] = -1;
}

static void start_growth(nr_growth *growth)
{
    const nr_model *model = growth->model;
    nr_disjoint_reset(growth->sets, model->nodes);
    for (int32_t node = 0; node < model->nodes; node++)
        growth->clusters[node] =
            (struct nr_growing_cluster){-1, .has_terminal = model->is_terminal[node]};
    for (int32_t arc = 0; arc < 2 * model->links; arc++) {
        int32_t link = arc / 2, node = (arc % 2 ? model->to : model->from)[link];
        growth->fate[link] = LINK_UNDECIDED;
        if (rate_of_link(growth, link) == 0 || model->from[link] == model->to[link])
            continue;
        append_arc(growth, node, arc);
        count_link(growth, node, link, 1);
    }
    growth->queued = 0;
    for (int32_t node = 0; node < model->nodes; node++)
        queue_cluster(growth, node);
}

/* Moves the arcs that leave a cluster to `choices`, the strongest on top. Gives their rate. */
static double gather_choices(nr_growth *growth, int32_t cluster, size_t *count)
{
    double total = 0;
    for (int32_t arc = growth->clusters[cluster].first; arc >= 0; arc = growth->next_arc[arc]) {
        if (growth->fate[arc / 2] != LINK_UNDECIDED || cluster_beyond(growth, arc) == cluster)
            continue;
        struct nr_growth_entry choice = {-rate_of_link(growth, arc / 2), arc};
        nr_heap_push(lowest_key_on_top, growth->choices, count, &choice);
        total -= choice.key;
    }
    return total;
}

/* Given that one of the choices works, decides them in turn up to the first that does. Gives the
 * cluster that it leads to. */
static int32_t choose_link(nr_growth *growth, double chance, size_t *count, nr_random *random)
{
    double point = -log1p(-chance * nr_random_unit(random));
    for (;;) {
        struct nr_growth_entry choice;
        nr_heap_pop(lowest_key_on_top, growth->choices, count, &choice);
        int32_t beyond = cluster_beyond(growth, choice.index), link = choice.index / 2;
        bool works = (point += choice.key) <= 0 || *count == 0;
        growth->fate[link] = works ? LINK_WORKS : LINK_FAILS;
        count_link(growth, beyond, link, -1);
        if (works)
            return beyond;
        queue_cluster(growth, beyond);
    }
}

/* The choices that are left pass to the other cluster, or end up inside it. */
static void absorb_cluster(nr_growth *growth, int32_t cluster, int32_t other, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        int32_t arc = growth->choices[i].index;
        bool inside = cluster_beyond(growth, arc) == other;
        count_link(growth, other, arc / 2, inside ? -1 : 1);
        if (!inside)
            append_arc(growth, other, arc);
    }
    nr_disjoint_join(growth->sets, cluster, other);
    int32_t root = nr_disjoint_root(growth->sets, other);
    growth->clusters[root] = growth->clusters[other];
    growth->clusters[root].has_terminal = true;
    queue_cluster(growth, root);
}

double nr_growth_draw(nr_growth *growth, nr_random *random, uint8_t *up)
{
    const nr_model *model = growth->model;
    double weight = 1;
    start_growth(growth);
    for (int32_t apart = model->terminal_count; apart > 1;) {
        struct nr_growth_entry next;
        nr_heap_pop(lowest_key_on_top, growth->queue, &growth->queued, &next);
        if (nr_disjoint_root(growth->sets, next.index) != next.index ||
            next.key != urgency_key(&growth->clusters[next.index]))
            continue;
        size_t count = 0;
        double chance = -expm1(-gather_choices(growth, next.index, &count));
        if ((weight *= chance) == 0)
            return 0;
        int32_t other = choose_link(growth, chance, &count, random);
        apart -= growth->clusters[other].has_terminal;
        absorb_cluster(growth, next.index, other, count);
    }
    for (int32_t link = 0; link < model->links; link++) {
        int32_t slot = model->link_slot[link], fate = growth->fate[link];
        if (slot >= 0)
            up[slot] = fate == LINK_UNDECIDED ? nr_random_unit(random) < model->p[slot]
                                              : fate == LINK_WORKS;
    }
    return weight;
}
