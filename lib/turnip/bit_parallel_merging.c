/* Closure and merging in machine words, for small networks. */
#include "turnip/merging.h"

#include "core/bits.h"

#include <string.h>

bool nr_bit_merging_init(const nr_merging *merging, nr_bit_merging *start)
{
    const nr_model *model = merging->model;
    if (model->rule != NR_CLUSTERS || !merging->is_plain || merging->perfect_count > 0 ||
        model->nodes > NR_BIT_MERGING_NODES || model->links > NR_BIT_MERGING_LINKS)
        return false;
    *start = (nr_bit_merging){0};
    for (int32_t node = 0; node < model->nodes; node++) {
        start->root[node] = (uint8_t)node;
        start->terminals[node] = model->is_terminal[node];
    }
    for (int32_t link = 0; link < model->links; link++) {
        if (model->from[link] == model->to[link])
            return false;
        start->boundary[model->from[link]] |= UINT64_C(1) << model->link_slot[link];
        start->boundary[model->to[link]] |= UINT64_C(1) << model->link_slot[link];
    }
    return true;
}

/* Fills `ended` from the bits of each step, of which there is at least one. The step advances
 * without a branch, so that it is a single loop. */
static void record_closing_steps(nr_merging *merging, uint64_t *closed, int32_t steps)
{
    memcpy(merging->ended, merging->first_ended, (size_t)merging->model->slots * sizeof(int32_t));
    for (int32_t step = 0; step < steps; step += closed[step] == 0) {
        merging->ended[nr_lowest_bit(closed[step])] = step;
        closed[step] &= closed[step] - 1;
    }
}

int32_t nr_bit_merging_run(const nr_bit_merging *start, nr_merging *merging, int32_t *slots,
                           double *times, int32_t count)
{
    const nr_model *model = merging->model;
    nr_bit_merging now = *start;
    uint64_t closed[NR_BIT_MERGING_NODES + 1]; /* by step */
    int32_t steps = 0, score = -model->terminal_count, goal = merging->goal;
    for (int32_t i = 0; i < count && score < goal; i++) {
        int32_t link = merging->owner[slots[i]];
        uint8_t a = now.root[model->from[link]], b = now.root[model->to[link]];
        uint64_t boundary =
            now.boundary[b] &
            (0 - (uint64_t)(a != b)); /* a closed link merges a cluster with nothing */
        for (int node = 0; node < NR_BIT_MERGING_NODES; node++)
            now.root[node] = now.root[node] == b ? a : now.root[node];
        closed[steps] = now.boundary[a] & boundary;
        now.boundary[a] ^= boundary;
        score += now.terminals[a] & now.terminals[b] & (a != b);
        now.terminals[a] |= now.terminals[b];
        slots[steps] = slots[i];
        times[steps] = times[i];
        steps += a != b;
    }
    merging->score = score;
    record_closing_steps(merging, closed, steps);
    return steps;
}
