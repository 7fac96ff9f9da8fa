/* The exact survival signature from a diagram. Going up from the outcomes, each node gets the
 * signature of the slots below it. If k of the r slots of a type have failed, the node's own slot
 * is among them with probability k / r, so each cell is a weighted mean of one cell of each branch.
 * Probabilities cannot overflow as counts would, and nothing is subtracted from a small one.
 *
 * The work is bound by memory, so a cell is one double: the chance of DOWN if that is at most a
 * half, and else the chance of UP with its sign bit set. */
#include "bdd/layers.h"
#include "bdd/spectrum.h"
#include "frontier/work_limit.h"

#include <math.h>

enum { CELL_LANES = 2, CELLS_A_STATE = 30 };

typedef double cell_vector __attribute__((vector_size(CELL_LANES * sizeof(double))));
typedef int64_t cell_mask __attribute__((vector_size(CELL_LANES * sizeof(double))));

typedef struct signature_counter {
    const nr_diagram *diagram;
    const nr_types *types;
    nr_work_limit limit;
    int32_t *seen; /* by type: the slots below */
    size_t cells;  /* of each node below */
    double *below, *here;
    double *failed, *working; /* the weights of the two branches, by cell of a block */
} signature_counter;

static cell_vector load_cells(const double *cells)
{
    cell_vector loaded;
    memcpy(&loaded, cells, sizeof loaded);
    return loaded;
}

/* With signed cells, the plain mean lacks only the weights of the branches that hold UP. */
static cell_vector mix_cells(cell_vector a, cell_vector low, cell_vector b, cell_vector high)
{
    cell_mask low_up = (cell_mask)low >> 63, high_up = (cell_mask)high >> 63;
    cell_vector mean = a * low + b * high;
    cell_vector down =
        (cell_vector)((cell_mask)a & low_up) + (cell_vector)((cell_mask)b & high_up) + mean;
    cell_vector up =
        (cell_vector)((cell_mask)a & ~low_up) + (cell_vector)((cell_mask)b & ~high_up) - mean;
    cell_mask is_down = down <= up;
    return (cell_vector)(((cell_mask)down & is_down) | ((cell_mask)-up & ~is_down));
}

/* A block holds the cells that differ only in this type and those within it: `block` cells below,
 * and `stride` more here. The loop may pass its end by a few cells, which are written again. */
static void mix_node(const signature_counter *work, size_t stride, size_t block, const double *low,
                     const double *high, double *out)
{
    const double *failed = work->failed, *working = work->working, *end = low + work->cells;
    for (; low < end; low += block, high += block, out += block + stride) {
        for (size_t i = stride; i < block; i += CELL_LANES) {
            cell_vector mixed = mix_cells(load_cells(failed + i), load_cells(low + i - stride),
                                          load_cells(working + i), load_cells(high + i));
            memcpy(out + i, &mixed, sizeof mixed);
        }
        for (size_t i = 0; i < stride; i++) {
            out[i] = high[i];
            out[block + i] = low[block - stride + i];
        }
    }
}

static netrel_status mix_layer(signature_counter *work, const nr_layer *layer)
{
    int32_t type = work->types->of_slot[layer->slot];
    size_t stride = 1, slots = (size_t)++work->seen[type];
    for (int32_t place = 0; nr_type_at(work->types, place) != type; place++)
        stride *= (size_t)work->seen[nr_type_at(work->types, place)] + 1;
    size_t block = slots * stride, cells = work->cells / slots * (slots + 1);
    for (size_t i = 0; i < block + CELL_LANES; i++) {
        size_t failures = i / stride;
        work->failed[i] = (double)failures / (double)slots;
        work->working[i] = ((double)slots - (double)failures) / (double)slots;
    }
    for (uint32_t n = 0; n < layer->count; n++) {
        mix_node(work, stride, block, work->below + layer->nodes[n].low * work->cells,
                 work->below + layer->nodes[n].high * work->cells, work->here + n * cells);
        NR_TRY(nr_work_add(&work->limit, 1 + (double)cells / CELLS_A_STATE));
    }
    double *filled = work->here;
    memset(filled + layer->count * cells, 0, CELL_LANES * sizeof *filled);
    work->here = work->below;
    work->below = filled;
    work->cells = cells;
    return NETREL_OK;
}

/* Gives the most cells in a layer, and sets the expected work. */
static double measure_signature(signature_counter *work)
{
    const nr_diagram *diagram = work->diagram;
    double cells = 1, most = fmax(work->types->cells, 2);
    for (int32_t i = diagram->layer_count - 1; i >= 0; i--) {
        int32_t slots = ++work->seen[work->types->of_slot[diagram->layers[i].slot]];
        cells = cells / slots * (slots + 1);
        most = fmax(most, cells * diagram->layers[i].count);
        work->limit.expected += diagram->layers[i].count * (1 + cells / CELLS_A_STATE);
    }
    work->limit.expected +=
        (diagram->slots - diagram->layer_count) * (double)work->types->cells / CELLS_A_STATE;
    memset(work->seen, 0, (size_t)work->types->count * sizeof *work->seen);
    return most;
}

static netrel_status start_signature_counter(nr_pool *pool, signature_counter *work)
{
    netrel_context *context = work->limit.budget->context;
    size_t cells = (size_t)work->types->cells + CELL_LANES;
    work->seen = NR_NEW(pool, int32_t, work->types->count);
    NR_TRY(nr_pool_check(context, pool));
    double most = measure_signature(work) + CELL_LANES;
    if (work->limit.expected > work->limit.affordable)
        return nr_work_refuse(&work->limit);
    work->limit.affordable = INFINITY;
    NR_TRY(nr_check_memory(context, "counting the survival signature",
                           2 * sizeof(double) * (most + (double)cells)));
    work->below = NR_RAW(pool, double, most);
    work->here = NR_RAW(pool, double, most);
    work->failed = NR_RAW(pool, double, cells);
    work->working = NR_RAW(pool, double, cells);
    NR_TRY(nr_pool_check(context, pool));
    memset(work->below, 0, (2 + CELL_LANES) * sizeof *work->below);
    work->below[NR_TO_DOWN] = -0.0;
    return NETREL_OK;
}

static void export_signature(const double *cells, netrel_spectrum *spectrum, int32_t level)
{
    const nr_marginal *rows = nr_signature_rows(spectrum, level);
    for (int32_t cell = 0; cell < spectrum->types.cells; cell++)
        rows->curve[cell] = signbit(cells[cell]) ? (nr_chance){-cells[cell], 1 + cells[cell]}
                                                 : (nr_chance){1 - cells[cell], cells[cell]};
    for (int32_t row = 0; row < spectrum->types.rows; row++)
        nr_curve_smooth(rows[row].curve, spectrum->rows->n);
}

netrel_status nr_signature_count_level(const nr_budget *budget, const nr_diagram *diagram,
                                       double affordable, netrel_spectrum *spectrum, int32_t level)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    signature_counter work = {.diagram = diagram,
                              .types = &spectrum->types,
                              .limit = {budget, "counting the signature", affordable, 0, 0, 0},
                              .cells = 1};
    uint8_t *has_layer = NR_NEW(&pool, uint8_t, diagram->slots);
    NR_TRY(start_signature_counter(&pool, &work));
    for (int32_t i = diagram->layer_count - 1; i >= 0; i--) {
        has_layer[diagram->layers[i].slot] = 1;
        NR_TRY(mix_layer(&work, &diagram->layers[i]));
    }
    uint32_t root = diagram->root;
    for (int32_t slot = 0; slot < diagram->slots; slot++) {
        if (has_layer[slot])
            continue;
        NR_TRY(mix_layer(&work, &(nr_layer){slot, 1, &(nr_branches){root, root}}));
        root = 0;
    }
    export_signature(work.below + root * work.cells, spectrum, level);
    return NETREL_OK;
}
