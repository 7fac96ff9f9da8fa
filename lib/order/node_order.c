/* Repeats the beam search with ever broader beams, for a small share of the sweep's cost. */
#include "order/node_order.h"

#include "graph/search/breadth_first.h"
#include "order/schedule.h"

#include <math.h>

enum {
    FEWEST_LINKS_TO_ORDER = 12,
    MOST_BEAM_CELLS = 1 << 22,
    BEAM_CELL_BYTES = 32,
    UNAFFORDABLE_BREADTH = 16,
    STALLED_FACTOR = 16
};

static const double usual_crossing = 0.3;
static const double effort_share = 0.15;
static const double most_effort = 5e8;
static const double unaffordable_ratio = 1e4; /* of cost to what is affordable */

static void price_frontiers(nr_ordering *ordering, int32_t block_nodes)
{
    const nr_skeleton *skeleton = ordering->skeleton;
    int32_t terminals = 0;
    for (int32_t node = 0; node < skeleton->nodes; node++)
        terminals += skeleton->terminals[node];
    /* Terminal marks add no states when nearly every class of a partition has one. */
    bool marks = 2 * terminals < block_nodes;
    double links_a_node = (double)skeleton->run_start[skeleton->links] / skeleton->nodes;
    for (int32_t width = 0; width <= NR_MIN(skeleton->nodes, NR_MAX_WIDTH); width++) {
        double states = links_a_node * nr_frontier_partitions(width, usual_crossing);
        for (int32_t grade = 0; grade < NR_TERMINAL_GRADES; grade++)
            ordering->cost_of[grade][width] =
                states * nr_frontier_markings(width, marks ? grade : 0);
    }
}

/* Lists the nodes breadth first from `start`, and gives the last: one that is far from it. */
static int32_t list_by_distance(nr_bfs *search, int32_t start)
{
    nr_bfs_rewind(search, 0);
    nr_bfs_add(search, start, NR_BFS_START);
    nr_bfs_run(search, NULL, NULL, NULL);
    return nr_bfs_last(search);
}

/* `helpful` is the last breadth that found a clearly better order. */
static bool is_worth_widening(const netrel_context *context, const nr_ordering *ordering,
                              int32_t breadth, int32_t helpful, double affordable)
{
    double cells = (double)breadth * ordering->skeleton->nodes;
    if (cells > MOST_BEAM_CELLS || cells * BEAM_CELL_BYTES > (double)context->settings.memory_limit)
        return false;
    if (ordering->cost > unaffordable_ratio * fmin(affordable, 1e11))
        return breadth <= UNAFFORDABLE_BREADTH && cells < 1e5;
    double effort = fmin(effort_share * fmin(ordering->cost, fmax(affordable, 1e6)), most_effort);
    return ordering->spent + 10 * cells <
           (breadth > STALLED_FACTOR * helpful ? effort / 16 : effort);
}

static netrel_status search_orders(const nr_budget *budget, nr_pool *pool, nr_ordering *ordering,
                                   double affordable)
{
    const nr_skeleton *skeleton = ordering->skeleton;
    int32_t nodes = skeleton->nodes;
    nr_bfs search = nr_bfs_make(pool, skeleton->adjacency, nodes);
    ordering->order = NR_NEW(pool, int32_t, nodes);
    NR_TRY(nr_pool_check(budget->context, pool));
    int32_t far = list_by_distance(&search, list_by_distance(&search, 0)), *all = search.queue;
    NR_TRY(nr_order_by_beam(budget, ordering, 1, &far, 1));
    for (int32_t breadth = 2, helpful = 1;
         is_worth_widening(budget->context, ordering, breadth, helpful, affordable); breadth *= 2) {
        double before = ordering->cost;
        int32_t start = isinf(ordering->cost) ? all[0] : ordering->order[nodes - 1];
        NR_TRY(nr_order_by_beam(budget, ordering, breadth, &start, 1));
        NR_TRY(nr_order_by_beam(budget, ordering, breadth, all, nodes));
        helpful = ordering->cost < 0.9 * before ? breadth : helpful;
    }
    return NETREL_OK;
}

netrel_status nr_order_block(const nr_budget *budget, const nr_model *model, double affordable,
                             int32_t *scratch, int32_t *links, int32_t count)
{
    if (count < FEWEST_LINKS_TO_ORDER)
        return NETREL_OK;
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    nr_skeleton skeleton;
    NR_TRY(nr_skeleton_make(budget->context, &pool, model, links, count, scratch, &skeleton));
    NR_TRY(nr_ordering_checkpoint(budget, count));
    nr_ordering ordering = {.skeleton = &skeleton, .cost = INFINITY};
    price_frontiers(&ordering, count - skeleton.links + skeleton.nodes);
    NR_TRY(search_orders(budget, &pool, &ordering, affordable));
    if (isinf(ordering.cost))
        return NETREL_OK;
    return nr_skeleton_expand(budget->context, &pool, &skeleton, ordering.order, links);
}
