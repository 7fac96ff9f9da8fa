#include "montecarlo/crude/random_states.h"

#include "graph/dependence/group_model.h"
#include "montecarlo/crude/crude.h"

#include <math.h>
#include <string.h>

enum { ROWS_AT_ONCE = 32, ROW_CYCLES = 65, RARE_ROW_CYCLES = 10 };

static uint64_t binary_fraction(double value)
{
    return value >= 1 ? UINT64_MAX : (uint64_t)(value * 0x1p64);
}

uint64_t *nr_state_limits(nr_pool *pool, const nr_model *model)
{
    uint64_t *limits = NR_RAW(pool, uint64_t, model->slots);
    for (int32_t slot = 0; limits && slot < model->slots; slot++)
        limits[slot] = binary_fraction(model->q[slot]);
    return limits;
}

bool nr_draw_state(const uint64_t *limits, int32_t slots, uint64_t seed, uint64_t index,
                   uint8_t *up)
{
    nr_random random = nr_random_stream(seed, "state", index);
    bool all = true;
    for (int32_t slot = 0; slot < slots; slot++) {
        bool works = nr_random_bits(&random) >= limits[slot];
        up[slot] = works;
        all &= works;
    }
    return all;
}

static bool failures_are_rare(const nr_model *model)
{
    for (int32_t slot = 0; slot < model->slots; slot++)
        if (model->q[slot] > NR_RARE_Q && model->q[slot] < 1)
            return false;
    return true;
}

static void set_row_probability(nr_state_rows *states, int32_t row, double q)
{
    if (states->all_up) {
        states->all_up[row] = q < 1 ? exp(NR_BIT_LANES * log1p(-q)) : 0;
        return;
    }
    const uint32_t scale = UINT32_C(1) << (NR_LEADING_DIGITS + 16);
    uint32_t digits = (uint32_t)NR_MIN(q * scale, scale - 1);
    states->digits[row] = (nr_digits){(uint16_t)(digits >> 16), (uint16_t)digits};
    states->tails[row] = binary_fraction(q * scale - digits);
}

netrel_status nr_state_rows_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                                 const int32_t *row_slots, nr_state_rows *states)
{
    *states =
        (nr_state_rows){.count = model->slots, .kernels = nr_kernels_for(context->settings.isa)};
    if (failures_are_rare(model)) {
        states->all_up = NR_RAW(pool, double, model->slots);
    } else {
        states->digits = NR_RAW(pool, nr_digits, model->slots);
        states->tails = NR_RAW(pool, uint64_t, model->slots);
    }
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t row = 0; row < model->slots; row++)
        set_row_probability(states, row, model->q[row_slots ? row_slots[row] : row]);
    return NETREL_OK;
}

int64_t nr_state_rows_cost(const nr_state_rows *states)
{
    return (int64_t)states->count * (states->all_up ? RARE_ROW_CYCLES : ROW_CYCLES);
}

nr_state_stream nr_state_stream_make(uint64_t seed, uint64_t index)
{
    return (nr_state_stream){nr_row_random_stream(seed, "states", index),
                             nr_random_stream(seed, "state tails", index)};
}

/* Failures hit random lanes as a Poisson process, which leaves the lanes independent. By Knuth's
 * method they go on while a product of uniform numbers stays above the chance of none. */
static void draw_rare_failures(nr_row *row, double all_up, uint64_t word)
{
    if (all_up == 0) {
        memset(row, 0xFF, sizeof *row);
        return;
    }
    for (double product = 1;; word = nr_mix_at(word, 1)) {
        product *= ((double)(int64_t)(word >> 12) + 0.5) * 0x1p-52;
        if (product <= all_up)
            return;
        row->words[word / 64 % NR_ROW_WORDS] |= UINT64_C(1) << word % 64;
    }
}

/* Gives 64 more digits to each lane that is set in `pending`, one by one. */
static void decide_lanes(const nr_row *pending, uint64_t tail, uint64_t salt, nr_row *row)
{
    unsigned words = 0;
    for (int word = 0; word < NR_ROW_WORDS; word++)
        words |= (unsigned)(pending->words[word] != 0) << word;
    for (; words; words &= words - 1) {
        unsigned word = (unsigned)__builtin_ctz(words);
        for (uint64_t lanes = pending->words[word]; lanes; lanes &= lanes - 1) {
            unsigned bit = (unsigned)__builtin_ctzll(lanes);
            row->words[word] |= (uint64_t)(nr_mix_at(salt, 64 * word + bit) < tail) << bit;
        }
    }
}

void nr_draw_state_rows(const nr_state_rows *states, nr_state_stream *stream, nr_row *rows)
{
    uint64_t salt = nr_random_bits(&stream->salts);
    if (states->all_up) {
        memset(rows, 0, (size_t)states->count * sizeof *rows);
        for (int32_t row = 0; row < states->count; row++)
            draw_rare_failures(&rows[row], states->all_up[row], nr_mix_at(salt, (uint64_t)row));
        return;
    }
    for (int32_t first = 0; first < states->count; first += ROWS_AT_ONCE) {
        nr_undecided undecided[ROWS_AT_ONCE];
        int32_t count =
            states->kernels->draw_bits(&stream->rows, states->digits + first, rows + first,
                                       NR_MIN(states->count - first, ROWS_AT_ONCE), undecided);
        for (int32_t i = 0; i < count; i++) {
            int32_t row = first + undecided[i].row;
            uint64_t tail = states->tails[row], own = nr_mix_at(salt, (uint64_t)row);
            uint64_t next = (uint64_t)states->digits[row].next << 48 | tail >> 16;
            decide_lanes(&undecided[i].unseen, next, own, &rows[row]);
            decide_lanes(&undecided[i].matched, tail, own, &rows[row]);
        }
    }
}

nr_row nr_ungrouped_row(const nr_groups *groups, const nr_row *down, int32_t slot)
{
    nr_row row = groups->own[slot] < 0 ? (nr_row){{0}} : down[groups->own[slot]];
    for (int32_t i = groups->holders.start[slot]; i < groups->holders.start[slot + 1]; i++)
        for (int word = 0; word < NR_ROW_WORDS; word++)
            row.words[word] |= down[groups->first + groups->holders.items[i]].words[word];
    return row;
}
