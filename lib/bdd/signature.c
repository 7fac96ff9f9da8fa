/* The exact survival signature from a diagram. Going up from the outcomes, each node gets the
 * signature of the slots below it. If k of the r slots of a type have failed, the node's own slot
 * is among them with probability k / r, so each cell is a weighted mean of one cell of each branch.
 * Probabilities cannot overflow as counts would, and nothing is subtracted from a small one.
 *
 * Memory limits the speed, so two things keep the tables small. A cell is one double: the chance of
 * DOWN if that is at most a half, and else the chance of UP with its sign bit set. And the diagram
 * is passed once for each *slice*, which is one number of failures of the outermost type. Only the
 * layers of that type need the slice before, and so only they keep it. */
#include "bdd/layers.h"
#include "bdd/spectrum.h"
#include "core/cpu.h"
#include "frontier/work_limit.h"

#include <math.h>
#include <string.h>

enum { CELL_LANES = 8, CELLS_A_STATE = 20 };

/* A layer's step within a slice. A block holds the cells that differ only in the layer's type and
 * those within it: `block` cells below, and `stride` more in the layer. */
typedef struct signature_step {
    nr_layer layer;
    size_t below, cells; /* of a node below, and of one here */
    size_t stride, block;
    int32_t slots;  /* of its type, from here down */
    bool sliced;    /* it is of the outermost type, and so has a stride of 0 */
    double *before; /* then, by node: the slice before, of its failed branch */
} signature_step;

typedef struct signature_counter {
    const nr_types *types;
    nr_work_limit limit;
    int32_t sliced_type, step_count;
    signature_step *steps; /* from the outcomes up */
    nr_branches idle[2];   /* of the slots that never matter, which come last */
    double *below, *here;
    double *failed, *working; /* the weights of the two branches, by cell of a block */
} signature_counter;

/* `yes` if the sign bit of `sign` is set, else `no`. It has no branch, so that it vectorizes. */
NR_SPECIALIZED double choose_by_sign(double sign, double yes, double no)
{
    uint64_t bits[3];
    memcpy(&bits[0], &sign, sizeof sign);
    memcpy(&bits[1], &yes, sizeof yes);
    memcpy(&bits[2], &no, sizeof no);
    uint64_t mask = 0 - (bits[0] >> 63), chosen = (bits[1] & mask) | (bits[2] & ~mask);
    memcpy(&no, &chosen, sizeof no);
    return no;
}

/* With signed cells, the plain mean lacks only the weights of the branches that hold the other
 * side. Whole vectors are written, so this may pass `count`; those cells are written again. */
NR_SPECIALIZED void mix_cells(const double *restrict a, const double *restrict low,
                              const double *restrict b, const double *restrict high, size_t count,
                              double *restrict out)
{
    for (size_t done = 0; done < count; done += CELL_LANES)
        for (size_t lane = 0; lane < CELL_LANES; lane++) {
            size_t i = done + lane;
            double mean = a[i] * low[i] + b[i] * high[i];
            double down = choose_by_sign(low[i], a[i], 0) + choose_by_sign(high[i], b[i], 0) + mean;
            double up = choose_by_sign(low[i], 0, a[i]) + choose_by_sign(high[i], 0, b[i]) - mean;
            out[i] = choose_by_sign(up - down, -up, down);
        }
}

NR_SPECIALIZED void copy_cells(const double *from, size_t count, double *to)
{
    if (count == 1)
        *to = *from;
    else
        memcpy(to, from, count * sizeof *to);
}

NR_SPECIALIZED void mix_nodes(const signature_counter *work, const signature_step *step,
                              int32_t slice)
{
    size_t stride = step->stride, block = step->block, cells = step->cells;
    for (size_t n = 0; n < step->layer.count; n++) {
        const double *low = work->below + step->layer.nodes[n].low * step->below;
        const double *high = work->below + step->layer.nodes[n].high * step->below;
        double *out = work->here + n * cells;
        if (step->sliced) {
            double *before = step->before + n * cells;
            if (slice == 0 || slice == step->slots)
                copy_cells(slice == 0 ? high : before, cells, out);
            else
                mix_cells(work->failed, before, work->working, high, cells, out);
            if (slice < step->slots)
                copy_cells(low, cells, before);
            continue;
        }
        for (const double *end = low + step->below; low < end; low += block, high += block) {
            copy_cells(high, stride, out);
            mix_cells(work->failed + stride, low, work->working + stride, high + stride,
                      block - stride, out + stride);
            copy_cells(low + block - stride, stride, out + block);
            out += block + stride;
        }
    }
}

#if NR_X86_KERNELS
__attribute__((target("avx2"))) static void mix_nodes_avx2(const signature_counter *work,
                                                           const signature_step *step,
                                                           int32_t slice)
{
    mix_nodes(work, step, slice);
}

__attribute__((target("avx512f"))) static void mix_nodes_avx512(const signature_counter *work,
                                                                const signature_step *step,
                                                                int32_t slice)
{
    mix_nodes(work, step, slice);
}
#endif

/* Every instruction set gives the same bits. */
static void mix_layer(const signature_counter *work, const signature_step *step, int32_t slice)
{
    for (size_t i = 0; i < step->block + CELL_LANES; i++) {
        size_t failures = step->sliced ? (size_t)slice : i / step->stride;
        work->failed[i] = (double)failures / step->slots;
        work->working[i] = (step->slots - (double)failures) / step->slots;
    }
#if NR_X86_KERNELS
    uint64_t isa = work->limit.budget->context->settings.isa;
    if (isa >= NETREL_ISA_AVX2) {
        (isa == NETREL_ISA_AVX2 ? mix_nodes_avx2 : mix_nodes_avx512)(work, step, slice);
        return;
    }
#endif
    mix_nodes(work, step, slice);
}

/* Starts at the first step that has so many slots of the outermost type. Leaves the top layer. */
static netrel_status count_slice(signature_counter *work, int32_t slice)
{
    const signature_step *step = work->steps;
    while (slice > 0 && !(step->sliced && step->slots == slice))
        step++;
    work->below[NR_TO_DOWN] = -0.0;
    work->below[NR_TO_UP] = 0;
    size_t filled = 2;
    for (; step < work->steps + work->step_count; step++) {
        double *emptied = work->below;
        memset(work->below + filled, 0, CELL_LANES * sizeof *emptied); /* vectors read this far */
        mix_layer(work, step, slice);
        filled = step->layer.count * step->cells;
        work->below = work->here;
        work->here = emptied;
        NR_TRY(nr_work_add(&work->limit, (double)(filled + (size_t)CELL_LANES * step->layer.count) /
                                             CELLS_A_STATE));
    }
    return NETREL_OK;
}

/* `seen` counts the slots of each type in the steps so far. */
static void add_signature_step(signature_counter *work, nr_layer layer, int32_t *seen)
{
    int32_t type = work->types->of_slot[layer.slot];
    size_t below = work->step_count ? work->steps[work->step_count - 1].cells : 1, stride = 1;
    signature_step *step = &work->steps[work->step_count++];
    *step = (signature_step){layer, below, below, 0, below, ++seen[type], type == work->sliced_type,
                             NULL};
    if (!step->sliced) {
        for (int32_t place = 0; nr_type_at(work->types, place) != type; place++)
            stride *= (size_t)seen[nr_type_at(work->types, place)] + 1;
        step->stride = stride;
        step->block = stride * (size_t)step->slots;
        step->cells += below / (size_t)step->slots;
    }
    work->limit.expected += (seen[work->sliced_type] + 1.0) * layer.count *
                            ((double)step->cells + CELL_LANES) / CELLS_A_STATE;
}

/* `root` gets the node of the last step that holds the result. */
static netrel_status list_signature_steps(nr_pool *pool, const nr_diagram *diagram,
                                          signature_counter *work, uint32_t *root)
{
    uint8_t *has_layer = NR_NEW(pool, uint8_t, diagram->slots);
    int32_t *seen = NR_NEW(pool, int32_t, work->types->count);
    work->steps = NR_RAW(pool, signature_step, diagram->slots);
    NR_TRY(nr_pool_check(work->limit.budget->context, pool));
    for (int32_t i = diagram->layer_count - 1; i >= 0; i--) {
        has_layer[diagram->layers[i].slot] = 1;
        add_signature_step(work, diagram->layers[i], seen);
    }
    *root = diagram->root;
    work->idle[1] = (nr_branches){*root, *root};
    for (int32_t slot = 0; slot < diagram->slots; slot++) {
        if (has_layer[slot])
            continue;
        add_signature_step(work, (nr_layer){slot, 1, &work->idle[*root != 0]}, seen);
        *root = 0;
    }
    return NETREL_OK;
}

static netrel_status allocate_slices(nr_pool *pool, signature_counter *work)
{
    netrel_context *context = work->limit.budget->context;
    signature_step *end = work->steps + work->step_count;
    double most = 2, kept = CELL_LANES, cells = (double)end[-1].cells + CELL_LANES;
    for (const signature_step *step = work->steps; step < end; step++) {
        most = fmax(most, (double)step->cells * step->layer.count);
        kept += step->sliced ? (double)step->cells * step->layer.count : 0;
    }
    NR_TRY(nr_check_memory(context, "counting the survival signature",
                           sizeof(double) * (kept + 2 * (most + cells))));
    double *before = NR_RAW(pool, double, kept);
    work->below = NR_RAW(pool, double, most + CELL_LANES);
    work->here = NR_RAW(pool, double, most + CELL_LANES);
    work->failed = NR_RAW(pool, double, cells);
    work->working = NR_RAW(pool, double, cells);
    NR_TRY(nr_pool_check(context, pool));
    for (signature_step *step = work->steps; step < end; step++) {
        step->before = before;
        before += step->sliced ? step->cells * step->layer.count : 0;
    }
    memset(before, 0, CELL_LANES * sizeof *before);
    return NETREL_OK;
}

netrel_status nr_signature_count_level(const nr_budget *budget, const nr_diagram *diagram,
                                       double affordable, netrel_spectrum *spectrum, int32_t level)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    const nr_types *types = &spectrum->types;
    signature_counter work = {.types = types,
                              .limit = {budget, "counting the signature", INFINITY, 0, 0, 0},
                              .sliced_type = nr_type_at(types, types->count - 1)};
    uint32_t root = 0;
    NR_TRY(list_signature_steps(&pool, diagram, &work, &root));
    if (work.limit.expected > affordable)
        return nr_work_refuse(&work.limit);
    NR_TRY(allocate_slices(&pool, &work));
    const nr_marginal *rows = nr_signature_rows(spectrum, level);
    size_t cells = (size_t)types->strides[work.sliced_type];
    nr_chance *out = rows->curve;
    for (int32_t slice = 0; slice <= types->sizes[work.sliced_type]; slice++) {
        NR_TRY(count_slice(&work, slice));
        for (const double *cell = work.below + root * cells, *end = cell + cells; cell < end;
             cell++)
            *out++ =
                signbit(*cell) ? (nr_chance){-*cell, 1 + *cell} : (nr_chance){1 - *cell, *cell};
    }
    for (int32_t row = 0; row < types->rows; row++)
        nr_curve_smooth(rows[row].curve, spectrum->rows->n);
    return NETREL_OK;
}
