#include "frontier/service_passes.h"

#include "core/cpu.h"

#include <string.h>

/* Rows are worked in runs of a fixed length, which compilers turn into vector code. */
enum { ROW_RUN = 4 };

/* The last entry of a row is left for the reverse pass. */
uint32_t nr_service_stride(int32_t width)
{
    return (uint32_t)(width + ROW_RUN) / ROW_RUN * ROW_RUN;
}

static nr_chance layer_chance(const nr_service_layer *layer, const double *values)
{
    return (nr_chance){values[layer->chance], values[layer->chance + 1]};
}

/* Adds to `next` what the states of a layer pass on. */
static void spread_states(const nr_service_layer *layer, nr_chance chance, const double *here,
                          double *next)
{
    for (size_t state = 0; state < layer->count; state++) {
        next[layer->children[2 * state]] += chance.q * here[state];
        next[layer->children[2 * state + 1]] += chance.p * here[state];
    }
}

/* `rates` is NULL, or gets the tangents of the probabilities. */
static void find_state_probabilities(const nr_service_layers *sweep, nr_tape_run run,
                                     double *probabilities, double *rates)
{
    const nr_service_layer *end = sweep->layers + sweep->steps;
    memset(probabilities, 0, (end->first + end->count) * sizeof *probabilities);
    if (rates)
        memset(rates, 0, (end->first + end->count) * sizeof *rates);
    probabilities[NR_SPECIAL_STATES] = 1;
    for (const nr_service_layer *layer = sweep->layers; layer < end; layer++) {
        nr_chance chance = layer_chance(layer, run.values);
        spread_states(layer, chance, probabilities + layer->first, probabilities + layer[1].first);
        if (!rates)
            continue;
        double rate = run.derivatives[layer->chance + 1];
        spread_states(layer, chance, rates + layer->first, rates + layer[1].first);
        spread_states(layer, (nr_chance){-rate, rate}, probabilities + layer->first,
                      rates + layer[1].first);
    }
}

/* Where in the next layer's rows the value of one of the step's nodes is. `branch` is twice the
 * state, plus 1 if the component works. */
static inline size_t end_place(const nr_service_layer *layer, size_t stride, size_t branch, int end)
{
    return layer->heirs[end] ? layer->heirs[end][branch]
                             : layer->children[branch] * stride + layer->at[end];
}

/* Gives a layer its rows from those of the next; with `adds`, adds to them. */
NR_SPECIALIZED void mix_rows(const nr_service_layer *layer, size_t stride, nr_chance chance,
                             const double *restrict next, double *restrict rows, bool adds)
{
    for (size_t state = 0; state < layer->count; state++) {
        const double *low = next + layer->children[2 * state] * stride,
                     *high = next + layer->children[2 * state + 1] * stride;
        double *row = rows + state * stride, own[2] = {0, 0};
        for (int end = 0; end < 2; end++)
            if (layer->heirs[end])
                own[end] = (adds ? row[layer->at[end]] : 0) +
                           chance.q * next[layer->heirs[end][2 * state]] +
                           chance.p * next[layer->heirs[end][2 * state + 1]];
        for (size_t run = 0; run < stride; run += ROW_RUN)
            for (size_t i = run; i < run + ROW_RUN; i++)
                row[i] = (adds ? row[i] : 0) + (chance.q * low[i] + chance.p * high[i]);
        for (int end = 0; end < 2; end++)
            if (layer->heirs[end])
                row[layer->at[end]] = own[end];
    }
}

/* Adds to the layer's four cells in `sums`. */
static void sum_end_values(const nr_service_layer *layer, size_t stride,
                           const double *probabilities, const double *next, double *sums)
{
    double own[4] = {0, 0, 0, 0};
    for (size_t state = 0; state < layer->count; state++)
        for (size_t works = 0; works < 2; works++)
            for (int end = 0; end < 2; end++)
                own[2 * works + (size_t)end] +=
                    probabilities[layer->first + state] *
                    next[end_place(layer, stride, 2 * state + works, end)];
    for (int i = 0; i < 4; i++)
        sums[layer->cells + i] += own[i];
}

static void set_last_rows(const nr_service_layers *sweep, const double *cells, double *rows)
{
    memset(rows, 0, (size_t)sweep->layers[sweep->steps].count * sweep->stride * sizeof *rows);
    for (size_t i = 0; i + 1 < sweep->stride; i++) {
        rows[(size_t)NR_NOTHING_SERVED * sweep->stride + i] = cells[NR_CUT_OFF];
        rows[(size_t)NR_ALL_SERVED * sweep->stride + i] = cells[sweep->head];
    }
}

static void run_service_forward(const nr_tape_call *call, nr_tape_run run)
{
    const nr_service_layers *sweep = (const nr_service_layers *)call;
    const nr_service_layer *end = sweep->layers + sweep->steps;
    size_t stride = sweep->stride, room = stride * sweep->widest, states = end->first + end->count;
    double *rows[2] = {run.work, run.work + room}, *probabilities = run.work + 2 * room;
    double *rates = run.derivatives ? probabilities + states : NULL;
    double *slopes[2] = {probabilities + 2 * states, probabilities + 2 * states + room};
    find_state_probabilities(sweep, run, probabilities, rates);
    set_last_rows(sweep, run.values, rows[sweep->steps % 2]);
    if (rates)
        set_last_rows(sweep, run.derivatives, slopes[sweep->steps % 2]);
    for (int32_t step = sweep->steps - 1; step >= 0; step--) {
        const nr_service_layer *layer = &sweep->layers[step];
        const double *next = rows[(step + 1) % 2], *next_slopes = slopes[(step + 1) % 2];
        nr_chance chance = layer_chance(layer, run.values);
        mix_rows(layer, stride, chance, next, rows[step % 2], false);
        if (layer->cells >= 0)
            sum_end_values(layer, stride, probabilities, next, run.values);
        if (!rates)
            continue;
        double rate = run.derivatives[layer->chance + 1];
        mix_rows(layer, stride, (nr_chance){-rate, rate}, next, slopes[step % 2], false);
        mix_rows(layer, stride, chance, next_slopes, slopes[step % 2], true);
        if (layer->cells >= 0) {
            sum_end_values(layer, stride, rates, next, run.derivatives);
            sum_end_values(layer, stride, probabilities, next_slopes, run.derivatives);
        }
    }
}

/* Keeps the rows of all layers. The last entry of each gets what the nodes from its step on add to
 * the weighted sum, given the state. */
static void find_all_rows(const nr_service_layers *sweep, nr_tape_run run, double *rows)
{
    size_t stride = sweep->stride;
    set_last_rows(sweep, run.values, rows + sweep->layers[sweep->steps].first * stride);
    for (const nr_service_layer *layer = sweep->layers + sweep->steps; layer-- > sweep->layers;) {
        const double *next = rows + layer[1].first * stride;
        double *here = rows + layer->first * stride;
        mix_rows(layer, stride, layer_chance(layer, run.values), next, here, false);
        for (size_t branch = 0; layer->cells >= 0 && branch < 2 * (size_t)layer->count; branch++)
            for (int end = 0; end < 2; end++)
                here[branch / 2 * stride + stride - 1] +=
                    run.derivatives[layer->cells + 2 * (int32_t)(branch % 2) + end] *
                    next[end_place(layer, stride, branch, end)];
    }
}

/* Passes one state's weights on to the next layer, and gives its part of the step's derivative. A
 * row of weights says how much each position counts, and last how likely the state is. */
static inline double spread_weights(const nr_service_layer *layer, size_t stride, size_t state,
                                    nr_tape_run run, double *restrict weights,
                                    const double *restrict next_rows, double *restrict next)
{
    nr_chance chance = layer_chance(layer, run.values);
    size_t low = layer->children[2 * state] * stride,
           high = layer->children[2 * state + 1] * stride;
    double derivative = 0, parts[ROW_RUN] = {0};
    for (int end = 0; end < 2 && (layer->cells >= 0 || layer->heirs[0] || layer->heirs[1]); end++) {
        size_t fails = end_place(layer, stride, 2 * state, end),
               works = end_place(layer, stride, 2 * state + 1, end);
        double own = weights[layer->at[end]],
               probability = layer->cells >= 0 ? weights[stride - 1] : 0;
        const double *wanted = run.derivatives + NR_MAX(layer->cells, 0);
        weights[layer->at[end]] = 0;
        next[fails] += chance.q * own + probability * wanted[end];
        next[works] += chance.p * own + probability * wanted[2 + end];
        derivative += own * (next_rows[fails] - next_rows[works]);
    }
    for (size_t run_start = 0; run_start < stride; run_start += ROW_RUN) {
        for (size_t k = 0, i = run_start; k < ROW_RUN; k++, i++)
            parts[k] += weights[i] * (next_rows[low + i] - next_rows[high + i]);
        for (size_t i = run_start; i < run_start + ROW_RUN; i++)
            next[low + i] += chance.q * weights[i];
        for (size_t i = run_start; i < run_start + ROW_RUN; i++)
            next[high + i] += chance.p * weights[i];
    }
    return derivative + (parts[0] + parts[1]) + (parts[2] + parts[3]);
}

static void run_service_reverse(const nr_tape_call *call, nr_tape_run run)
{
    const nr_service_layers *sweep = (const nr_service_layers *)call;
    size_t stride = sweep->stride, room = stride * sweep->widest;
    double *weights[2] = {run.work, run.work + room}, *rows = run.work + 2 * room;
    find_all_rows(sweep, run, rows);
    memset(weights[0], 0, sweep->layers->count * stride * sizeof *rows);
    weights[0][NR_SPECIAL_STATES * stride + stride - 1] = 1;
    for (int32_t step = 0; step < sweep->steps; step++) {
        const nr_service_layer *layer = &sweep->layers[step];
        double *next = memset(weights[(step + 1) % 2], 0, layer[1].count * stride * sizeof *rows),
               derivative = 0;
        for (size_t state = 0; state < layer->count; state++)
            derivative +=
                spread_weights(layer, stride, state, run, weights[step % 2] + state * stride,
                               rows + layer[1].first * stride, next);
        run.derivatives[layer->chance + 1] += derivative;
    }
    for (size_t i = 0; i + 1 < stride; i++)
        run.derivatives[sweep->head] += weights[sweep->steps % 2][NR_ALL_SERVED * stride + i];
}

void nr_service_layers_finish(nr_service_layers *sweep)
{
    const nr_service_layer *end = sweep->layers + sweep->steps;
    size_t states = end->first + end->count, room = (size_t)sweep->stride * sweep->widest;
    sweep->call =
        (nr_tape_call){run_service_forward, run_service_reverse, states * sweep->stride / 2,
                       4 * room + 2 * states, 2 * room + states * sweep->stride};
}
