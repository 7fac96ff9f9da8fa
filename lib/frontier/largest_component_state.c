/* States for the largest component: the partition of the frontier, and the nodes in each block. */
#include "frontier/general_state.h"

typedef struct sized_blocks {
    int32_t width;
    uint16_t *names; /* by position: 1 plus its block's lowest; 0 if it is vacant or has failed */
    uint16_t *sizes; /* at each block's lowest position */
} sized_blocks;

static void rename_sized_block(const sized_blocks *blocks, uint16_t old, uint16_t name)
{
    for (int32_t position = old - 1; position < blocks->width; position++)
        if (blocks->names[position] == old)
            blocks->names[position] = name;
    blocks->sizes[name - 1] = (uint16_t)(blocks->sizes[name - 1] + blocks->sizes[old - 1]);
    blocks->sizes[old - 1] = 0;
}

/* True if the joined block is large enough. */
static bool join_sized_blocks(const sized_blocks *blocks, const nr_step *step, int32_t threshold)
{
    uint16_t a = blocks->names[step->at[0]], b = blocks->names[step->at[1]];
    if (!a || !b || a == b)
        return false;
    if (blocks->sizes[a - 1] + blocks->sizes[b - 1] >= threshold)
        return true;
    rename_sized_block(blocks, NR_MAX(a, b), NR_MIN(a, b));
    return false;
}

static void vacate_sized_position(const sized_blocks *blocks, int32_t position)
{
    uint16_t name = blocks->names[position];
    blocks->names[position] = 0;
    for (int32_t heir = position + 1; name == position + 1 && heir < blocks->width; heir++)
        if (blocks->names[heir] == name) {
            rename_sized_block(blocks, name, (uint16_t)(heir + 1));
            return;
        }
    blocks->sizes[position] = 0;
}

static uint32_t take_largest_step(const nr_schedule *schedule, const nr_step *step, bool works,
                                  uint16_t *cells)
{
    sized_blocks blocks = {schedule->width, cells, cells + schedule->width};
    for (int end = 0; end < 2; end++)
        if (step->enters[end] && (works || step->kind == NR_STEP_LINK)) {
            blocks.names[step->at[end]] = (uint16_t)(step->at[end] + 1);
            blocks.sizes[step->at[end]] = 1;
        }
    if (step->kind == NR_STEP_LINK && works &&
        join_sized_blocks(&blocks, step, schedule->threshold))
        return NR_TO_UP;
    for (int end = 0; end < 2; end++)
        if (step->leaves[end])
            vacate_sized_position(&blocks, step->at[end]);
    int32_t most = step->unseen;
    for (int32_t position = 0; position < blocks.width; position++)
        most += blocks.sizes[position];
    return most < schedule->threshold ? NR_TO_DOWN : NR_TO_STATE;
}

const nr_state_spec nr_largest_spec = {.most_width = NR_MAX_WIDTH,
                                       .most_threshold = UINT16_MAX,
                                       .cells_a_position = 2,
                                       .take_step = take_largest_step};
