#include "montecarlo/permutation/vector_anchors.h"

#include "montecarlo/permutation/ties.h"

enum {
    ROWS_A_STREAM = 8192, /* enough to hide the cost of seeding, few enough to skip through */
    MOST_BATCHES = 64,    /* drawn at once, for all levels together */
    CACHED_ROWS = 12000,  /* more spill from a second-level cache */
    KEY_VALUES = 65536,
    DRAW_CYCLES = 4,
    RANK_CYCLES = 3,
    FLATTEN_CYCLES = 5,
    LEVEL_CYCLES = 80
};

struct nr_lanes {
    nr_row_random random; /* as `next_batch` finds it */
    nr_ties ties;
    uint64_t seed, next_batch, batches_a_stream;
    const nr_model *model;
    const nr_circuit *circuit;
    const nr_kernels *kernels;
    const int32_t *fixed;
    int32_t key_bits;
    nr_row *rows;
    int32_t *anchors;
    size_t stride;
};

netrel_status nr_lanes_new(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                           const nr_circuit *circuit, const int32_t *fixed, int32_t key_bits,
                           nr_lanes **lanes)
{
    size_t levels = (size_t)model->levels, stride = NR_KEY_LANES * NR_MAX(MOST_BATCHES / levels, 1);
    nr_lanes *made = nr_alloc_aligned(pool, 1, sizeof *made);
    nr_row *rows = nr_alloc_aligned(pool, (size_t)circuit->rows, sizeof *rows);
    int32_t *anchors = nr_alloc_aligned(pool, levels * stride, sizeof *anchors);
    NR_TRY(nr_pool_check(budget->context, pool));
    *made = (nr_lanes){.seed = budget->seed,
                       .next_batch = UINT64_MAX,
                       .batches_a_stream = 1,
                       .model = model,
                       .circuit = circuit,
                       .kernels = nr_kernels_for(budget->context->settings.isa),
                       .fixed = fixed,
                       .key_bits = key_bits,
                       .rows = rows,
                       .anchors = anchors,
                       .stride = stride};
    while (made->batches_a_stream * ((uint64_t)model->slots + 1) < ROWS_A_STREAM)
        made->batches_a_stream *= 2;
    for (size_t level = 0; level < levels; level++)
        for (size_t i = 0; fixed[level] >= 0 && i < stride; i++)
            anchors[level * stride + i] = fixed[level];
    *lanes = made;
    return nr_ties_init(budget, pool, model, circuit, key_bits, &made->ties);
}

static void shorten_keys(nr_lanes *lanes)
{
    uint64_t kept = (uint64_t)(KEY_VALUES - (KEY_VALUES >> lanes->key_bits)) * NR_EACH_KEY;
    for (int32_t row = 0; row < lanes->model->slots; row++)
        for (int word = 0; word < NR_ROW_WORDS; word++)
            lanes->rows[row].words[word] &= kept;
}

/* A stream serves several batches in turn, so a jump starts at the first of them. */
static void draw_batch_keys(nr_lanes *lanes, uint64_t batch)
{
    uint64_t within = batch & (lanes->batches_a_stream - 1);
    if (batch != lanes->next_batch || within == 0) {
        lanes->random = nr_row_random_stream(lanes->seed, "keys", batch - within);
        lanes->next_batch = batch - within;
    }
    for (; lanes->next_batch <= batch; lanes->next_batch++)
        lanes->kernels->draw_keys(&lanes->random, lanes->rows, lanes->model->slots);
    if (lanes->key_bits < 16)
        shorten_keys(lanes);
}

static void draw_lane_batch(nr_lanes *lanes, uint64_t batch, int32_t *anchors)
{
    const nr_model *model = lanes->model;
    draw_batch_keys(lanes, batch);
    lanes->kernels->run_keys(lanes->circuit, lanes->rows, INT32_MAX);
    for (int32_t level = 0; level < model->levels; level++, anchors += lanes->stride) {
        int32_t output = nr_circuit_output(lanes->circuit, model->thresholds[level]);
        nr_row tied;
        if (lanes->fixed[level] < 0 &&
            lanes->kernels->rank(lanes->rows, model->slots, &lanes->rows[output], anchors, &tied))
            nr_ties_add(&lanes->ties, lanes->rows, output, &tied, batch * NR_KEY_LANES, anchors);
    }
}

nr_drawn nr_lanes_draw(nr_lanes *lanes, uint64_t first, uint64_t end)
{
    size_t skipped = (size_t)(first % NR_KEY_LANES);
    size_t count = (size_t)NR_MIN(end - first, lanes->stride - skipped);
    for (size_t done = 0; done < skipped + count; done += NR_KEY_LANES)
        draw_lane_batch(lanes, (first + done) / NR_KEY_LANES, lanes->anchors + done);
    nr_ties_break(&lanes->ties);
    return (nr_drawn){lanes->anchors + skipped, count, lanes->stride};
}

/* In whole numbers, so that every processor makes the same choice. */
static int64_t lane_batch_cycles(const nr_model *model, const nr_circuit *circuit, int64_t sweeps)
{
    int64_t slots = model->slots, run = circuit->cost + sweeps * circuit->sweep_cost;
    int64_t tie_percent = 100 * slots / (slots + KEY_VALUES / NR_KEY_LANES);
    int64_t rerun_percent = 100 * slots / (slots + 4 * KEY_VALUES / NR_KEY_LANES);
    int64_t ties =
        tie_percent * FLATTEN_CYCLES * slots + rerun_percent * (run + RANK_CYCLES * slots);
    int64_t cycles = DRAW_CYCLES * slots + run +
                     model->levels * (RANK_CYCLES * slots + LEVEL_CYCLES + ties / 100);
    return circuit->rows > CACHED_ROWS ? 2 * cycles : cycles;
}

netrel_status nr_lanes_cost(netrel_context *context, const nr_model *model,
                            const nr_circuit *circuit, int64_t most, int64_t *cycles)
{
    *cycles = lane_batch_cycles(model, circuit, 0);
    if (circuit->core.nodes == 0 || *cycles > most)
        return NETREL_OK;
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_row *rows = nr_alloc_aligned(&pool, (size_t)circuit->rows, sizeof *rows);
    NR_TRY(nr_pool_check(context, &pool));
    const nr_kernels *kernels = nr_kernels_for(context->settings.isa);
    nr_row_random random = nr_row_random_stream(0, "trial", 0);
    int64_t affordable = (most - *cycles) / (lane_batch_cycles(model, circuit, 1) - *cycles);
    kernels->draw_keys(&random, rows, model->slots);
    int32_t sweeps = kernels->run_keys(circuit, rows, (int32_t)NR_MIN(affordable, INT32_MAX - 1));
    *cycles = lane_batch_cycles(model, circuit, sweeps);
    return NETREL_OK;
}
