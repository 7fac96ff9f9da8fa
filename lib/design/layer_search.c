/* A second search, for a value of one term, that decides the slots in the order of the diagram.
 *
 * With the layers above fixed, the diagram bound is the mean of a layer's rows in its table,
 * weighted by the chance of reaching each node. One table thus serves the whole search, and a step
 * costs one layer instead of the diagram. */
#include "design/bound.h"

#include <math.h>
#include <string.h>

static const double most_layer_entries = 8e6;
enum { MOST_LAYER_STEPS = 400, LEAST_LAYER_STEPS = 8 };

/* The decision at one layer. */
typedef struct nr_layer_frame {
    size_t row;        /* of the layer's first node */
    nr_cost_sum spent; /* on the layers above */
    double loss[2];    /* the bound if the slot stays or is reinforced; infinite once tried */
    bool reinforced;   /* which is being tried */
} layer_frame;

static uint32_t layer_search_width(const nr_layer_search *search, int32_t depth)
{
    return depth < search->diagram->layer_count ? search->diagram->layers[depth].count : 2;
}

/* The bound with the current slot decided, and so much spent in all. */
static double layer_loss(const nr_layer_search *search, nr_action action, double spent)
{
    const nr_layer *layer = &search->diagram->layers[search->depth];
    const layer_frame *frame = &search->frames[search->depth];
    size_t stride = nr_loss_row_length(search->table.grid.top);
    const double *weights = search->weights + frame->row;
    const double *column = search->table.rows + frame[1].row * stride +
                           nr_steps_left(&search->table.grid, search->budget, spent);
    double up = 0, down = 0;
    for (uint32_t node = 0; node < layer->count; node++) {
        up += weights[node] * column[layer->nodes[node].high * stride];
        down += weights[node] * column[layer->nodes[node].low * stride];
    }
    nr_chance chance = nr_action_chance(search->task, layer->slot, action);
    return chance.p * up + chance.q * down;
}

static void open_frame(nr_layer_search *search)
{
    const nr_layer *layer = &search->diagram->layers[search->depth];
    layer_frame *frame = &search->frames[search->depth];
    double spent = nr_cost_total(frame->spent), more = search->task->cost[layer->slot];
    bool open = nr_fits(spent + more, search->budget);
    frame->loss[0] = open && more == 0 ? INFINITY : layer_loss(search, NR_KEEP, spent);
    frame->loss[1] = open ? layer_loss(search, NR_REINFORCE, spent + more) : INFINITY;
    search->work_left -= layer->count + 8;
}

/* Passes the weights down to the next layer. */
static void enter_next_layer(nr_layer_search *search)
{
    const nr_layer *layer = &search->diagram->layers[search->depth];
    layer_frame *frame = &search->frames[search->depth++];
    const double *weights = search->weights + frame->row;
    double *next = search->weights + frame[1].row;
    nr_chance chance =
        nr_action_chance(search->task, layer->slot, frame->reinforced ? NR_REINFORCE : NR_KEEP);
    memset(next, 0, layer_search_width(search, search->depth) * sizeof *next);
    for (uint32_t node = 0; node < layer->count; node++) {
        next[layer->nodes[node].high] += chance.p * weights[node];
        next[layer->nodes[node].low] += chance.q * weights[node];
    }
    frame[1].spent = frame->spent;
    if (frame->reinforced)
        nr_cost_add(&frame[1].spent, search->task->cost[layer->slot]);
}

netrel_status nr_layer_search_start(nr_task *task, nr_pool *pool, double budget, nr_cutoff cutoff,
                                    nr_layer_search *search)
{
    const nr_diagram *diagram = nr_evaluator_diagram(task->evaluator, 0);
    size_t rows = diagram->nodes + 2;
    double entries =
        fmin(most_layer_entries, (double)task->context->settings.memory_limit / 4 / sizeof(double));
    double steps = fmin(entries / (double)rows, MOST_LAYER_STEPS);
    *search = (nr_layer_search){.task = task, .budget = budget, .table.whole = true};
    if (task->term_count > 1 || task->design->removals > 0 || diagram->layer_count == 0 ||
        steps < LEAST_LAYER_STEPS)
        return NETREL_OK;
    nr_subproblem all = {&search->found, .open = NR_RAW(pool, int32_t, task->slots),
                         .budget = budget};
    search->table.grid.weight = NR_RAW(pool, int32_t, task->slots);
    search->found = nr_selection_make(pool, task->slots);
    NR_TRY(nr_pool_check(task->context, pool));
    nr_list_open(task, NULL, &all);
    nr_grid_init(task, &all, (int32_t)steps, &search->table.grid);
    search->table.rows = NR_NEW(pool, double, nr_loss_row_length(search->table.grid.top) * rows);
    search->frames = NR_NEW(pool, layer_frame, diagram->layer_count + 1);
    search->weights = NR_NEW(pool, double, rows);
    NR_TRY(nr_pool_check(task->context, pool));
    search->diagram = diagram;
    nr_diagram_bound(task, diagram, &search->found, cutoff, &search->table);
    for (int32_t i = diagram->layer_count; i > 0; i--)
        search->frames[i - 1].row = search->frames[i].row + layer_search_width(search, i);
    search->weights[search->frames[0].row + diagram->root] = 1;
    open_frame(search);
    return NETREL_OK;
}

static void record_completion(nr_layer_search *search)
{
    nr_selection_clear(search->task, &search->found);
    for (int32_t i = 0; i < search->diagram->layer_count; i++)
        if (search->frames[i].reinforced)
            nr_selection_set(&search->found, search->diagram->layers[i].slot, NR_REINFORCE);
    search->work_left -= (double)search->diagram->nodes;
}

nr_layer_search_stop nr_layer_search_next(nr_layer_search *search, nr_cutoff cutoff)
{
    while (search->depth >= 0) {
        layer_frame *frame = &search->frames[search->depth];
        frame->reinforced = frame->loss[1] < frame->loss[0];
        double loss = frame->loss[frame->reinforced];
        if (isinf(loss) || !nr_passes(cutoff, nr_chance_of_loss(&search->table, loss))) {
            search->depth--;
            continue;
        }
        if (search->work_left < 0)
            return NR_LAYERS_PAUSED;
        frame->loss[frame->reinforced] = INFINITY;
        if (search->depth + 1 == search->diagram->layer_count) {
            record_completion(search);
            return NR_LAYERS_FOUND;
        }
        enter_next_layer(search);
        open_frame(search);
    }
    return NR_LAYERS_DONE;
}
