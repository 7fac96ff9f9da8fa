/* Makes a schedule: contracts the links that never fail, splits the network into its biconnected
 * blocks, and orders the links of each. */
#include "order/schedule.h"

#include "graph/dependence/group_model.h"
#include "graph/disjoint.h"
#include "order/block_tree_order.h"
#include "order/group_order.h"
#include "order/node_order.h"
#include "order/steps.h"

#include <math.h>

typedef struct scheduler {
    nr_pool *scratch, *pool;
    nr_model model; /* with the links that never fail contracted to loops */
    uint8_t *is_terminal;
    int32_t *node_slot;
    double affordable;
    const nr_members *holders;
    nr_block_tree tree;
    nr_step_writer writer;
    nr_schedule *schedule;
} scheduler;

/* Merged nodes would lose their count, which the largest component needs. */
static bool merges_its_ends(const nr_model *model, int32_t link)
{
    return model->link_slot[link] < 0 && model->node_slot[model->from[link]] < 0 &&
           model->node_slot[model->to[link]] < 0 && model->rule != NR_LARGEST &&
           !(model->one_way && model->one_way[link]);
}

static void merge_perfect_ends(const nr_model *model, int32_t *sets, int32_t *from, int32_t *to)
{
    nr_disjoint_reset(sets, model->nodes);
    for (int32_t link = 0; link < model->links; link++)
        if (merges_its_ends(model, link))
            nr_disjoint_join(sets, model->from[link], model->to[link]);
    for (int32_t link = 0; link < model->links; link++) {
        from[link] = nr_disjoint_root(sets, model->from[link]);
        to[link] = nr_disjoint_root(sets, model->to[link]);
    }
}

static netrel_status start_scheduler(netrel_context *context, const nr_model *model,
                                     scheduler *work)
{
    int32_t *from = NR_RAW(work->scratch, int32_t, 2 * (size_t)model->links);
    int32_t *sets = NR_RAW(work->scratch, int32_t, 2 * (size_t)model->nodes);
    work->is_terminal = NR_NEW(work->scratch, uint8_t, model->nodes);
    work->node_slot = NR_COPY(work->scratch, int32_t, model->node_slot, model->nodes);
    NR_TRY(nr_pool_check(context, work->scratch));
    merge_perfect_ends(model, sets, from, from + model->links);
    int32_t *terminals = sets + model->nodes, count = 0;
    bool all_count = model->rule == NR_LARGEST;
    for (int32_t i = 0; i < (all_count ? model->nodes : model->terminal_count); i++) {
        int32_t node = all_count ? i : nr_disjoint_root(sets, model->terminals[i]);
        if (!work->is_terminal[node])
            terminals[count++] = node;
        work->is_terminal[node] = 1;
    }
    work->model = (nr_model){.nodes = model->nodes,
                             .links = model->links,
                             .from = from,
                             .to = from + model->links,
                             .one_way = model->one_way,
                             .terminal_count = count,
                             .terminals = terminals,
                             .is_terminal = work->is_terminal,
                             .link_slot = model->link_slot,
                             .node_slot = work->node_slot};
    work->schedule->rule = model->rule;
    work->schedule->threshold = (int32_t)fmin(model->thresholds[0], count + 1);
    return NETREL_OK;
}

static netrel_status order_blocks(const nr_budget *budget, scheduler *work)
{
    const nr_block_tree *tree = &work->tree;
    int32_t *scratch = NR_RAW(work->scratch, int32_t, work->model.nodes), polled = 0;
    NR_TRY(nr_pool_check(budget->context, work->scratch));
    memset(scratch, 0xFF, (size_t)work->model.nodes * sizeof *scratch);
    for (const nr_block_span *block = tree->blocks; block < tree->blocks + tree->count; block++) {
        double share = work->affordable * block->count / tree->link_count;
        NR_TRY(nr_order_grouped_block(budget, &work->model, work->holders, share, scratch,
                                      tree->links + block->first, block->count));
        if (block->first + block->count - polled > NR_ORDERED_LINKS_A_POLL) {
            polled = block->first + block->count;
            NR_TRY(nr_checkpoint(budget, "ordering", (double)polled / tree->link_count));
        }
    }
    return NETREL_OK;
}

static void schedule_bridge(scheduler *work, int32_t link, int32_t head)
{
    const nr_model *model = &work->model;
    work->schedule->always_down |=
        model->one_way && model->one_way[link] && model->to[link] == head;
    nr_steps_add_series(&work->writer, model->link_slot[link]);
}

/* One cluster needs every terminal, cut node and bridge, and each block on its own. */
static netrel_status schedule_in_series(const nr_budget *budget, scheduler *work)
{
    const nr_block_tree *tree = &work->tree;
    const nr_block_span *end = tree->blocks + tree->count;
    for (const nr_block_span *block = tree->blocks; block < end; block++) {
        work->is_terminal[block->head] = 1;
        if (block->count == 1)
            schedule_bridge(work, tree->links[block->first], block->head);
    }
    if (work->schedule->always_down) {
        work->schedule->step_count = 0;
        return NETREL_OK;
    }
    for (int32_t node = 0; node < work->model.nodes; node++) {
        if (!work->is_terminal[node])
            continue;
        nr_steps_add_series(&work->writer, work->node_slot[node]);
        work->node_slot[node] = -1;
    }
    NR_TRY(order_blocks(budget, work));
    for (const nr_block_span *block = tree->blocks; block < end; block++)
        if (block->count > 1 && work->schedule->width <= NR_MAX_WIDTH)
            nr_steps_add_stage(&work->writer, tree->links + block->first, block->count,
                               block->head);
    return NETREL_OK;
}

/* Clusters and nodes are counted across all blocks, starting from the largest. */
static netrel_status schedule_in_one_stage(const nr_budget *budget, scheduler *work)
{
    nr_block_tree *tree = &work->tree;
    const nr_block_span *largest = tree->blocks;
    for (int32_t i = 0; i < tree->count; i++)
        largest = tree->blocks[i].count > largest->count ? &tree->blocks[i] : largest;
    NR_TRY(nr_block_tree_find(budget->context, work->scratch, &work->model, largest->head, tree));
    NR_TRY(order_blocks(budget, work));
    NR_TRY(nr_block_tree_order(budget->context, work->scratch, &work->model, tree));
    nr_steps_add_stage(&work->writer, tree->links, tree->link_count, -1);
    return NETREL_OK;
}

static netrel_status make_schedule(const nr_budget *budget, const nr_model *model, scheduler *work)
{
    NR_TRY(start_scheduler(budget->context, model, work));
    nr_schedule *schedule = work->schedule;
    bool by_size = model->rule == NR_LARGEST;
    if (by_size ? schedule->threshold == 1 : work->model.terminal_count <= schedule->threshold)
        return NETREL_OK;
    NR_TRY(nr_block_tree_find(budget->context, work->scratch, &work->model,
                              work->model.terminals[0], &work->tree));
    NR_TRY(nr_ordering_checkpoint(budget, model->links));
    schedule->always_down =
        by_size ? work->tree.count == 0 : work->tree.pieces > schedule->threshold;
    if (schedule->always_down)
        return NETREL_OK;
    size_t most = (size_t)work->tree.link_count;
    for (int32_t node = 0; node < model->nodes; node++)
        most += model->node_slot[node] >= 0;
    NR_TRY(nr_steps_begin(budget->context, work->scratch, work->pool, &work->model, most,
                          work->schedule, &work->writer));
    NR_TRY((schedule->threshold == 1 ? schedule_in_series : schedule_in_one_stage)(budget, work));
    NR_TRY(nr_ordering_checkpoint(budget, model->links));
    schedule->threshold -= by_size ? 0 : work->tree.lone_pieces;
    nr_steps_end(&work->writer);
    schedule->states =
        schedule->width > NR_MAX_WIDTH ? INFINITY : nr_schedule_count_states(schedule);
    return NETREL_OK;
}

netrel_status nr_schedule_new(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                              double affordable, nr_schedule **schedule)
{
    return nr_schedule_for_groups(budget, pool, model, NULL, affordable, schedule);
}

netrel_status nr_schedule_for_groups(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                     const nr_members *holders, double affordable,
                                     nr_schedule **schedule)
{
    NR_TRY(nr_need_independence(budget->context, model, "the sweep"));
    NR_SCRATCH_POOL scratch = nr_pool_make(budget->context);
    nr_schedule *made = NR_NEW(pool, nr_schedule, 1);
    NR_TRY(nr_pool_check(budget->context, pool));
    made->packing.words = 1;
    scheduler work = {&scratch, pool, .affordable = affordable, .holders = holders,
                      .schedule = made};
    NR_TRY(make_schedule(budget, model, &work));
    *schedule = made; /* one that a limit cut short must not reach a sampler */
    return NETREL_OK;
}
