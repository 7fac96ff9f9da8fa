#include "design/layer_search.h"

#include <math.h>
#include <string.h>

static const double most_scan_entries = 8e6;
enum { MOST_SCAN_STEPS = 400, LEAST_SCAN_STEPS = 8 };

/* The decision at one layer. */
typedef struct nr_scan_frame {
    size_t row;     /* of the layer's first node */
    nr_bill spent;  /* on the layers above */
    double loss[2]; /* the bound if the slot stays or is reinforced; infinite once tried */
    bool raised;    /* which is being tried */
} scan_frame;

static uint32_t scan_width(const nr_scan *scan, int32_t depth)
{
    return depth < scan->diagram->layer_count ? scan->diagram->layers[depth].count : 2;
}

/* The bound with the slot in hand decided, and so much spent in all. */
static double scan_loss(const nr_scan *scan, nr_fate fate, double spent)
{
    const nr_layer *layer = &scan->diagram->layers[scan->depth];
    const scan_frame *frame = &scan->frames[scan->depth];
    size_t stride = nr_loss_row_length(scan->table.grid.top);
    const double *weights = scan->weights + frame->row;
    const double *column = scan->table.rows + frame[1].row * stride +
                           nr_steps_left(&scan->table.grid, scan->budget, spent);
    double up = 0, down = 0;
    for (uint32_t node = 0; node < layer->count; node++) {
        up += weights[node] * column[layer->nodes[node].high * stride];
        down += weights[node] * column[layer->nodes[node].low * stride];
    }
    nr_chance chance = nr_fate_chance(scan->task, layer->slot, fate);
    return chance.p * up + chance.q * down;
}

static void open_frame(nr_scan *scan)
{
    const nr_layer *layer = &scan->diagram->layers[scan->depth];
    scan_frame *frame = &scan->frames[scan->depth];
    double spent = nr_bill_total(frame->spent), more = scan->task->cost[layer->slot];
    bool open = nr_fits(spent + more, scan->budget);
    frame->loss[0] = open && more == 0 ? INFINITY : scan_loss(scan, NR_PLAIN, spent);
    frame->loss[1] = open ? scan_loss(scan, NR_RAISED, spent + more) : INFINITY;
    scan->credit -= layer->count + 8;
}

/* Passes the weights down to the next layer. */
static void enter_next_layer(nr_scan *scan)
{
    const nr_layer *layer = &scan->diagram->layers[scan->depth];
    scan_frame *frame = &scan->frames[scan->depth++];
    const double *weights = scan->weights + frame->row;
    double *next = scan->weights + frame[1].row;
    nr_chance chance =
        nr_fate_chance(scan->task, layer->slot, frame->raised ? NR_RAISED : NR_PLAIN);
    memset(next, 0, scan_width(scan, scan->depth) * sizeof *next);
    for (uint32_t node = 0; node < layer->count; node++) {
        next[layer->nodes[node].high] += chance.p * weights[node];
        next[layer->nodes[node].low] += chance.q * weights[node];
    }
    frame[1].spent = frame->spent;
    if (frame->raised)
        nr_bill_add(&frame[1].spent, scan->task->cost[layer->slot]);
}

static void open_first_frame(nr_scan *scan)
{
    for (int32_t i = scan->diagram->layer_count; i > 0; i--)
        scan->frames[i - 1].row = scan->frames[i].row + scan_width(scan, i);
    scan->weights[scan->frames[0].row + scan->diagram->root] = 1;
    open_frame(scan);
}

static netrel_status lay_scan_grid(nr_scan *scan, nr_pool *pool, int32_t steps)
{
    const nr_task *task = scan->task;
    nr_leeway leeway = {.choice = &scan->found, .budget = scan->budget};
    leeway.open = NR_RAW(pool, int32_t, task->slots);
    scan->table.grid.weight = NR_RAW(pool, int32_t, task->slots);
    scan->found = nr_choice_make(pool, task->slots);
    NR_TRY(nr_pool_check(task->context, pool));
    nr_leeway_list(task, NULL, &leeway);
    nr_grid_lay(task, &leeway, steps, &scan->table.grid);
    return NETREL_OK;
}

netrel_status nr_scan_start(nr_task *task, nr_pool *pool, double budget, nr_bar bar, nr_scan *scan)
{
    const nr_diagram *diagram = nr_evaluator_diagram(task->evaluator, 0);
    size_t rows = diagram->nodes + 2;
    double entries =
        fmin(most_scan_entries, (double)task->context->settings.memory_limit / 4 / sizeof(double));
    double steps = fmin(entries / (double)rows, MOST_SCAN_STEPS);
    *scan = (nr_scan){.task = task, .budget = budget, .table.whole = true};
    if (task->term_count > 1 || task->design->removals > 0 || diagram->layer_count == 0 ||
        steps < LEAST_SCAN_STEPS)
        return NETREL_OK;
    NR_TRY(lay_scan_grid(scan, pool, (int32_t)steps));
    scan->table.rows = NR_NEW(pool, double, nr_loss_row_length(scan->table.grid.top) * rows);
    scan->frames = NR_NEW(pool, scan_frame, diagram->layer_count + 1);
    scan->weights = NR_NEW(pool, double, rows);
    NR_TRY(nr_pool_check(task->context, pool));
    scan->diagram = diagram;
    nr_diagram_bound(task, diagram, &scan->found, bar, &scan->table);
    open_first_frame(scan);
    return NETREL_OK;
}

static void record_completion(nr_scan *scan)
{
    nr_choice_clear(scan->task, &scan->found);
    for (int32_t i = 0; i < scan->diagram->layer_count; i++)
        if (scan->frames[i].raised)
            nr_choice_set(&scan->found, scan->diagram->layers[i].slot, NR_RAISED);
    scan->credit -= (double)scan->diagram->nodes;
}

nr_scan_stop nr_scan_next(nr_scan *scan, nr_bar bar)
{
    while (scan->depth >= 0) {
        scan_frame *frame = &scan->frames[scan->depth];
        frame->raised = frame->loss[1] < frame->loss[0];
        double loss = frame->loss[frame->raised];
        if (isinf(loss) || !nr_clears(bar, nr_chance_of_loss(&scan->table, loss))) {
            scan->depth--;
            continue;
        }
        if (scan->credit < 0)
            return NR_SCAN_PAUSED;
        frame->loss[frame->raised] = INFINITY;
        if (scan->depth + 1 == scan->diagram->layer_count) {
            record_completion(scan);
            return NR_SCAN_FOUND;
        }
        enter_next_layer(scan);
        open_frame(scan);
    }
    return NR_SCAN_DONE;
}
