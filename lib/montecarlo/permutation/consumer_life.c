/* Dijkstra's search, for the widest path. */
#include "montecarlo/permutation/consumer_life.h"

#include "core/heap.h"
#include "graph/service.h"

#include <math.h>

typedef struct nr_lasting_node {
    double life;
    int32_t node;
} nr_lasting_node;

static bool lasts_longer(const void *a, const void *b)
{
    return ((const nr_lasting_node *)a)->life > ((const nr_lasting_node *)b)->life;
}

static const nr_heap_order longest_life_on_top = {sizeof(nr_lasting_node), lasts_longer};

netrel_status nr_consumer_lives_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                                     nr_consumer_lives *finder)
{
    *finder =
        (nr_consumer_lives){model, .weight_sums = NR_RAW(pool, double, model->consumer_count)};
    finder->lives = NR_RAW(pool, double, model->nodes);
    finder->heap = NR_RAW(pool, nr_lasting_node, 2 * (size_t)model->links + 1);
    NR_TRY(nr_pool_check(context, pool));
    double sum = 0;
    for (int32_t i = 0; i < model->consumer_count; i++)
        finder->weight_sums[i] = sum += model->consumers[i].weight;
    return nr_adjacency_build(context, pool, model, &finder->adjacency);
}

/* Without `parts`, whatever can fail has done so. */
static double life_with_part(double life, const nr_life *parts, int32_t slot)
{
    return slot < 0 ? life : NR_MIN(life, parts ? parts[slot].time : 0);
}

/* It stops once the life of `goal` is known; -1 asks for all. */
static void search_longest_lives(nr_consumer_lives *finder, const nr_life *parts, int32_t origin,
                                 int32_t goal)
{
    const nr_model *model = finder->model;
    const nr_adjacency *adjacency = &finder->adjacency;
    memset(finder->lives, 0, (size_t)model->nodes * sizeof *finder->lives);
    finder->lives[origin] = life_with_part(INFINITY, parts, model->node_slot[origin]);
    nr_lasting_node at = finder->heap[0] = (nr_lasting_node){finder->lives[origin], origin};
    for (size_t count = 1; count > 0 && at.node != goal;) {
        nr_heap_pop(longest_life_on_top, finder->heap, &count, &at);
        if (at.life < finder->lives[at.node] ||
            !(at.node == origin || nr_node_passes(model, at.node)))
            continue;
        for (int32_t i = adjacency->start[at.node]; i < adjacency->start[at.node + 1]; i++) {
            nr_arc arc = adjacency->arcs[i];
            double life = life_with_part(at.life, parts, model->link_slot[arc.link]);
            life = life_with_part(life, parts, model->node_slot[arc.node]);
            if (life <= finder->lives[arc.node] || !nr_arc_is_open(model, arc))
                continue;
            finder->lives[arc.node] = life;
            nr_heap_push(longest_life_on_top, finder->heap, &count,
                         &(nr_lasting_node){life, arc.node});
        }
    }
}

double nr_draw_consumer_life(nr_consumer_lives *finder, const nr_life *parts, nr_random *random)
{
    const nr_model *model = finder->model;
    nr_consumer drawn =
        model->consumers[nr_random_by_sums(random, finder->weight_sums, model->consumer_count)];
    search_longest_lives(finder, parts, drawn.origin, drawn.node);
    return finder->lives[drawn.node];
}

bool nr_has_endless_consumer(nr_consumer_lives *finder)
{
    const nr_model *model = finder->model;
    for (int32_t i = 0; i < model->consumer_count; i++) {
        if (nr_starts_origin(model, i))
            search_longest_lives(finder, NULL, model->consumers[i].origin, -1);
        if (finder->lives[model->consumers[i].node] > 0)
            return true;
    }
    return false;
}
