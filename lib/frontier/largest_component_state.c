/* States for the largest component: the partition of the frontier, and the nodes in each class. */
#include "frontier/general_state.h"

typedef struct sized_classes {
    int32_t width;
    uint16_t *names; /* by position: 1 plus its class's lowest; 0 if it is vacant or has failed */
    uint16_t *sizes; /* at each class's lowest position */
} sized_classes;

static void rename_sized_class(const sized_classes *classes, uint16_t old, uint16_t name)
{
    for (int32_t position = old - 1; position < classes->width; position++)
        if (classes->names[position] == old)
            classes->names[position] = name;
    classes->sizes[name - 1] = (uint16_t)(classes->sizes[name - 1] + classes->sizes[old - 1]);
    classes->sizes[old - 1] = 0;
}

/* True if the joined class is large enough. */
static bool join_sized_classes(const sized_classes *classes, const nr_step *step, int32_t threshold)
{
    uint16_t a = classes->names[step->at[0]], b = classes->names[step->at[1]];
    if (!a || !b || a == b)
        return false;
    if (classes->sizes[a - 1] + classes->sizes[b - 1] >= threshold)
        return true;
    rename_sized_class(classes, NR_MAX(a, b), NR_MIN(a, b));
    return false;
}

static void vacate_sized_position(const sized_classes *classes, int32_t position)
{
    uint16_t name = classes->names[position];
    classes->names[position] = 0;
    for (int32_t successor = position + 1; name == position + 1 && successor < classes->width;
         successor++)
        if (classes->names[successor] == name) {
            rename_sized_class(classes, name, (uint16_t)(successor + 1));
            return;
        }
    classes->sizes[position] = 0;
}

static uint32_t take_largest_step(const nr_schedule *schedule, const nr_step *step, bool works,
                                  uint16_t *cells)
{
    sized_classes classes = {schedule->width, cells, cells + schedule->width};
    for (int end = 0; end < 2; end++)
        if (step->enters[end] && (works || step->kind == NR_STEP_LINK)) {
            classes.names[step->at[end]] = (uint16_t)(step->at[end] + 1);
            classes.sizes[step->at[end]] = 1;
        }
    if (step->kind == NR_STEP_LINK && works &&
        join_sized_classes(&classes, step, schedule->threshold))
        return NR_TO_UP;
    for (int end = 0; end < 2; end++)
        if (step->leaves[end])
            vacate_sized_position(&classes, step->at[end]);
    int32_t most = step->unseen;
    for (int32_t position = 0; position < classes.width; position++)
        most += classes.sizes[position];
    return most < schedule->threshold ? NR_TO_DOWN : NR_TO_STATE;
}

const nr_state_spec nr_largest_spec = {.most_width = NR_MAX_WIDTH,
                                       .most_threshold = UINT16_MAX,
                                       .cells_a_position = 2,
                                       .take_step = take_largest_step};
