#include "montecarlo/crude/bit_sliced.h"

#include "montecarlo/crude/random_states.h"

enum {
    USUAL_SWEEPS = 3,
    SET_UP_BYTES_A_CYCLE = 16,
    SLICED_BATCH_CYCLES = 250000,
    SAFE_SWEEP_CYCLES = 200000,      /* a core this small is never slow for long */
    MOST_SWEEPING_CYCLES = 200000000 /* in one batch, during which nothing polls */
};

struct nr_sliced {
    uint64_t seed, grain;
    nr_circuit *circuit;
    nr_state_rows states;
    int32_t output;
    nr_row *rows; /* the circuit's, for each worker */
};

static int64_t usual_cycles(const nr_circuit *circuit)
{
    return circuit->cost + USUAL_SWEEPS * circuit->sweep_cost;
}

/* It ignores the probabilities, so that they do not change which random numbers a slot gets. */
static netrel_status choose_sliced_circuit(const nr_budget *budget, nr_pool *pool,
                                           const nr_model *model, nr_circuit **chosen)
{
    nr_circuit *whole = NULL;
    NR_TRY(nr_circuit_new(budget, pool, model, NR_ELIMINATE_SPARSE, INT64_MAX, chosen));
    if (*chosen && ((*chosen)->core.nodes == 0 || (*chosen)->sweep_cost > SAFE_SWEEP_CYCLES))
        return NETREL_OK;
    int64_t most = (int64_t)(budget->context->settings.memory_limit / SET_UP_BYTES_A_CYCLE);
    most = *chosen ? NR_MIN(most, usual_cycles(*chosen)) : most;
    NR_TRY(nr_circuit_new(budget, pool, model, NR_ELIMINATE_ALL, most, &whole));
    bool better = whole && (!*chosen || usual_cycles(whole) <= usual_cycles(*chosen));
    nr_circuit_drop(pool, better ? *chosen : whole);
    *chosen = better ? whole : *chosen;
    return NETREL_OK;
}

/* Near the percolation threshold paths wind, and a huge core needs too many sweeps. */
static bool sweeps_settle(const nr_sliced *sliced)
{
    if (sliced->circuit->sweep_cost <= SAFE_SWEEP_CYCLES)
        return true;
    int32_t most = (int32_t)(USUAL_SWEEPS + MOST_SWEEPING_CYCLES / sliced->circuit->sweep_cost);
    nr_state_stream stream = nr_state_stream_make(0, UINT64_MAX);
    nr_draw_state_rows(&sliced->states, &stream, sliced->rows);
    return sliced->states.kernels->run_bits(sliced->circuit, sliced->rows, most) <= most;
}

netrel_status nr_sliced_new(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                            int32_t workers, nr_sliced **sliced)
{
    nr_circuit *circuit = NULL;
    *sliced = NULL;
    if (nr_circuit_serves(model))
        NR_TRY(choose_sliced_circuit(budget, pool, model, &circuit));
    if (!circuit)
        return NETREL_OK;
    nr_sliced *made = NR_NEW(pool, nr_sliced, 1);
    nr_row *rows = nr_alloc_aligned(pool, (size_t)workers * (size_t)circuit->rows, sizeof *rows);
    NR_TRY(nr_pool_check(budget->context, pool));
    *made = (nr_sliced){.seed = budget->seed,
                        .circuit = circuit,
                        .output = nr_circuit_output(circuit, model->thresholds[0]),
                        .rows = rows};
    NR_TRY(nr_state_rows_init(budget->context, pool, model, circuit->row_slots, &made->states));
    int64_t cycles = nr_state_rows_cost(&made->states) + usual_cycles(circuit) + 100;
    made->grain = NR_BIT_LANES * (uint64_t)(1 + SLICED_BATCH_CYCLES / cycles);
    *sliced = sweeps_settle(made) ? made : NULL;
    return NETREL_OK;
}

uint64_t nr_sliced_grain(const nr_sliced *sliced)
{
    return sliced->grain;
}

uint64_t nr_sliced_failures(nr_sliced *sliced, int32_t worker, uint64_t first, uint64_t count)
{
    nr_row *rows = sliced->rows + (size_t)worker * (size_t)sliced->circuit->rows;
    nr_state_stream stream = nr_state_stream_make(sliced->seed, first / sliced->grain);
    const nr_kernels *kernels = sliced->states.kernels;
    uint64_t failures = 0;
    for (uint64_t done = 0; done < count; done += NR_BIT_LANES) {
        nr_draw_state_rows(&sliced->states, &stream, rows);
        kernels->run_bits(sliced->circuit, rows, INT32_MAX);
        failures += (uint64_t)kernels->count_bits(&rows[sliced->output],
                                                  (int32_t)NR_MIN(count - done, NR_BIT_LANES));
    }
    return failures;
}

const nr_row *nr_sliced_test(nr_sliced *sliced, int32_t worker, const nr_row *down)
{
    nr_row *rows = sliced->rows + (size_t)worker * (size_t)sliced->circuit->rows;
    for (int32_t row = 0; row < sliced->states.count; row++)
        rows[row] = down[sliced->circuit->row_slots[row]];
    sliced->states.kernels->run_bits(sliced->circuit, rows, INT32_MAX);
    return &rows[sliced->output];
}
