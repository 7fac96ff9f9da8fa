#include "order/steps.h"

#include "core/bits.h"

#include <string.h>

netrel_status nr_steps_begin(netrel_context *context, nr_pool *scratch, nr_pool *pool,
                             const nr_model *model, size_t most, nr_schedule *schedule,
                             nr_step_writer *writer)
{
    *writer = (nr_step_writer){.model = model,
                               .schedule = schedule,
                               .pending = NR_NEW(scratch, int32_t, model->nodes),
                               .position = NR_RAW(scratch, int8_t, model->nodes)};
    NR_TRY(nr_pool_check(context, scratch));
    memset(writer->position, 0xFF, (size_t)model->nodes);
    schedule->steps = NR_RAW(pool, nr_step, most);
    return nr_pool_check(context, pool);
}

static nr_step *append_step(nr_schedule *schedule, nr_step_kind kind, int32_t slot)
{
    nr_step *step = &schedule->steps[schedule->step_count++];
    *step = (nr_step){.slot = slot, .node = {-1, -1}, .unseen = 1, .kind = (uint8_t)kind};
    return step;
}

void nr_steps_add_series(nr_step_writer *writer, int32_t slot)
{
    if (slot >= 0)
        append_step(writer->schedule, NR_STEP_SERIES, slot);
}

static void take_position(nr_step_writer *writer, int32_t node)
{
    if (writer->taken == UINT64_MAX) {
        writer->schedule->width = NR_MAX_WIDTH + 1;
        writer->position[node] = 0;
        return;
    }
    int32_t position = nr_lowest_bit(~writer->taken);
    writer->taken |= UINT64_C(1) << position;
    writer->position[node] = (int8_t)position;
    writer->schedule->width = NR_MAX(writer->schedule->width, position + 1);
}

static void place_step_end(nr_step_writer *writer, nr_step *step, int end, int32_t node)
{
    step->node[end] = node;
    step->terminal[end] = writer->model->is_terminal[node];
    step->source[end] = node == writer->source;
    step->enters[end] = writer->position[node] < 0;
    if (step->enters[end] && step->kind == NR_STEP_REPLACE && end == 1)
        writer->position[node] = (int8_t)step->at[0];
    else if (step->enters[end])
        take_position(writer, node);
    step->at[end] = (uint8_t)writer->position[node];
    writer->unseen -= step->enters[end] && step->terminal[end];
    writer->marks |= !step->terminal[end];
    step->unseen = writer->unseen;
    step->occupied = (uint8_t)nr_count_bits(writer->taken);
}

static void add_node_step(nr_step_writer *writer, int32_t node)
{
    int32_t slot = writer->model->node_slot[node];
    if (slot < 0 || writer->position[node] >= 0)
        return;
    writer->nodes_fail = true;
    place_step_end(writer, append_step(writer->schedule, NR_STEP_NODE, slot), 0, node);
}

static bool can_replace(const nr_step_writer *writer, int32_t from, int32_t to)
{
    return writer->schedule->rule == NR_CLUSTERS && writer->pending[from] == 1 &&
           writer->position[to] < 0 && writer->pending[to] > 1;
}

static void add_link_step(nr_step_writer *writer, int32_t link)
{
    int32_t ends[2] = {writer->model->from[link], writer->model->to[link]};
    add_node_step(writer, ends[0]);
    add_node_step(writer, ends[1]);
    int first = can_replace(writer, ends[1], ends[0]);
    bool replaces = can_replace(writer, ends[first], ends[!first]);
    nr_step *step = append_step(writer->schedule, replaces ? NR_STEP_REPLACE : NR_STEP_LINK,
                                writer->model->link_slot[link]);
    step->one_way = writer->model->one_way && writer->model->one_way[link];
    place_step_end(writer, step, 0, ends[first]);
    place_step_end(writer, step, 1, ends[!first]);
    for (int end = 0; end < 2; end++) {
        step->leaves[end] = --writer->pending[step->node[end]] == 0;
        if (step->leaves[end])
            writer->position[step->node[end]] = -1;
        if (step->leaves[end] && !replaces)
            writer->taken &= ~(UINT64_C(1) << step->at[end]);
    }
}

static void expect_link_at(nr_step_writer *writer, int32_t node)
{
    if (writer->pending[node]++ == 0)
        writer->unseen += writer->model->is_terminal[node];
}

void nr_steps_add_stage(nr_step_writer *writer, const int32_t *links, int32_t count, int32_t source)
{
    writer->source = source;
    nr_schedule *schedule = writer->schedule;
    if (schedule->stages++ > 0)
        schedule->steps[schedule->step_count - 1].restarts = true;
    for (int32_t i = 0; i < count; i++) {
        expect_link_at(writer, writer->model->from[links[i]]);
        expect_link_at(writer, writer->model->to[links[i]]);
    }
    for (int32_t i = 0; i < count && schedule->width <= NR_MAX_WIDTH; i++)
        add_link_step(writer, links[i]);
}

void nr_steps_end(nr_step_writer *writer)
{
    nr_schedule *schedule = writer->schedule;
    if (schedule->width > NR_MAX_WIDTH) {
        schedule->step_count = 0;
        return;
    }
    /* A series step keeps its state while `unseen` is positive, so the last step must have 0. */
    if (schedule->step_count > 0)
        schedule->steps[schedule->step_count - 1].unseen = 0;
    schedule->packing =
        nr_packing_make(schedule->width, writer->marks, writer->nodes_fail, schedule->threshold);
}
