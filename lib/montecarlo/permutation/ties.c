#include "montecarlo/permutation/ties.h"

/* Few enough that fresh digits lie strictly between the lowest and the highest value. */
enum { FRESH_BITS = 14 };

netrel_status nr_ties_init(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                           const nr_circuit *circuit, int32_t key_bits, nr_ties *ties)
{
    *ties = (nr_ties){.seed = budget->seed,
                      .slots = model->slots,
                      .digit_bits = NR_MIN(key_bits, FRESH_BITS),
                      .circuit = circuit,
                      .kernels = nr_kernels_for(budget->context->settings.isa)};
    ties->rows = nr_alloc_aligned(pool, (size_t)circuit->rows, sizeof *ties->rows);
    ties->listed = NR_RAW(pool, int32_t, model->slots);
    return nr_pool_check(budget->context, pool);
}

static bool lanes_meet(const nr_row *a, const nr_row *b)
{
    uint64_t shared = 0;
    for (int word = 0; word < NR_ROW_WORDS; word++)
        shared |= a->words[word] & b->words[word];
    return shared != 0;
}

/* The digits depend on the sample, the round and the row alone, so all levels of a sample see one
 * permutation, whatever waits beside it. */
static void refine_keys(nr_ties *ties, const nr_row *rows, const nr_row *pivot, const nr_row *tied)
{
    int32_t count =
        ties->kernels->flatten(rows, ties->slots, pivot, tied, ties->rows, ties->listed);
    for (int lane = 0; lane < NR_KEY_LANES; lane++) {
        if (!tied->keys[lane])
            continue;
        uint64_t salt = nr_random_bits(&ties->lanes[lane].digits);
        for (const int32_t *row = ties->listed; row < ties->listed + count; row++)
            if (ties->rows[*row].keys[lane] == 0)
                ties->rows[*row].keys[lane] =
                    (int16_t)(nr_mix_at(salt, (uint64_t)*row) >> (64 - ties->digit_bits));
    }
}

void nr_ties_add(nr_ties *ties, const nr_row *rows, int32_t output, const nr_row *tied,
                 uint64_t first, int32_t *anchors)
{
    if (lanes_meet(&ties->waiting, tied))
        nr_ties_break(ties);
    for (int lane = 0; lane < NR_KEY_LANES; lane++) {
        if (!tied->keys[lane])
            continue;
        ties->lanes[lane].digits = nr_random_stream(ties->seed, "ties", first + (uint64_t)lane);
        ties->lanes[lane].output = output;
        ties->lanes[lane].anchor = &anchors[lane];
        ties->waiting.keys[lane] = -1;
    }
    refine_keys(ties, rows, &rows[output], tied);
}

/* Runs the waiting lanes, and leaves waiting those that are tied again at `pivot`. */
static void run_waiting(nr_ties *ties, nr_row *pivot)
{
    int32_t anchors[NR_KEY_LANES];
    nr_row tied;
    ties->kernels->run_keys(ties->circuit, ties->rows, INT32_MAX);
    for (int lane = 0; lane < NR_KEY_LANES; lane++)
        pivot->keys[lane] = ties->rows[ties->lanes[lane].output].keys[lane];
    ties->kernels->rank(ties->rows, ties->slots, pivot, anchors, &tied);
    for (int lane = 0; lane < NR_KEY_LANES; lane++)
        if (ties->waiting.keys[lane]) {
            *ties->lanes[lane].anchor = anchors[lane];
            ties->waiting.keys[lane] = tied.keys[lane];
        }
}

void nr_ties_break(nr_ties *ties)
{
    nr_row pivot;
    for (bool again = false; lanes_meet(&ties->waiting, &ties->waiting); again = true) {
        if (again)
            refine_keys(ties, ties->rows, &pivot, &ties->waiting);
        run_waiting(ties, &pivot);
    }
}
