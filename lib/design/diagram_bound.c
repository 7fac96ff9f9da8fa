/* A bound by dynamic programming over the diagram: each node spends the rest of the budget in its
 * own best way, knowing the states of the components above it. No fixed plan can do better. */
#include "design/bound.h"

/* Rows are processed in chunks of a fixed length, which compilers turn into vector code. */
enum { LOSS_CHUNK = 4 };

size_t nr_loss_row_length(int32_t top)
{
    return ((size_t)top / LOSS_CHUNK + 2) * LOSS_CHUNK;
}

static void mix_losses(double *restrict row, const double *restrict up, const double *restrict down,
                       nr_chance chance, size_t length)
{
    for (size_t chunk = 0; chunk < length; chunk += LOSS_CHUNK)
        for (size_t i = chunk; i < chunk + LOSS_CHUNK; i++)
            row[i] = chance.p * up[i] + chance.q * down[i];
}

static void lower_losses(double *restrict row, const double *restrict up,
                         const double *restrict down, nr_chance chance, size_t length)
{
    for (size_t chunk = 0; chunk < length; chunk += LOSS_CHUNK)
        for (size_t i = chunk; i < chunk + LOSS_CHUNK; i++) {
            double loss = chance.p * up[i] + chance.q * down[i];
            row[i] = loss < row[i] ? loss : row[i];
        }
}

static void bound_layer(const nr_task *task, const nr_selection *selection,
                        const nr_cost_grid *grid, const nr_layer *layer, const double *below,
                        double *rows)
{
    size_t stride = nr_loss_row_length(grid->top), length = (size_t)grid->top + 1;
    int32_t weight = grid->weight[layer->slot];
    nr_chance now = nr_action_chance(task, layer->slot, selection->action[layer->slot]);
    for (size_t node = 0; node < layer->count; node++) {
        const double *up = below + layer->nodes[node].high * stride;
        const double *down = below + layer->nodes[node].low * stride;
        double *row = rows + node * stride;
        mix_losses(row, up, down, now, length);
        if (weight >= 0 && up != down)
            lower_losses(row + weight, up, down, task->reinforced[layer->slot],
                         length - (size_t)weight);
    }
}

nr_chance nr_diagram_bound(const nr_task *task, const nr_diagram *diagram,
                           const nr_selection *selection, nr_cutoff cutoff, nr_loss_table *table)
{
    size_t stride = nr_loss_row_length(table->grid.top);
    double *below = table->rows, *rows = below + (table->whole ? 2 : diagram->widest) * stride;
    table->by_failure = cutoff.value.q < 0.5;
    for (size_t i = 0; i < stride; i++) {
        below[i] = table->by_failure ? 1 : 0;
        below[stride + i] = table->by_failure ? 0 : -1;
    }
    for (int32_t i = diagram->layer_count - 1; i >= 0; i--) {
        bound_layer(task, selection, &table->grid, &diagram->layers[i], below, rows);
        double *done = rows;
        rows = table->whole ? rows + diagram->layers[i].count * stride : below;
        below = done;
    }
    return nr_chance_of_loss(table, below[diagram->root * stride + (size_t)table->grid.top]);
}
