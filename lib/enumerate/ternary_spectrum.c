#include "enumerate/ternary_spectrum.h"

#include <math.h>

static const char counting_stage[] = "counting ternary states";

enum { STATES_A_POLL = 1 << 14, SUMS_A_POLL = 1 << 21, MARK_WEAK = 1, MARK_STRONG = 2 };

/* Counts in base 3, and keeps the number of components in each state. False after the last. */
static bool next_ternary_state(nr_ternary_structure *structure, int32_t census[3])
{
    for (int32_t slot = 0; slot < structure->system->weak.slots; slot++) {
        uint8_t *state = nr_ternary_state(structure, slot);
        census[*state]--;
        *state = *state == NR_DOWN ? NR_UP : (uint8_t)(*state - 1);
        census[*state]++;
        if (*state != NR_UP)
            return true;
    }
    return false;
}

static netrel_status count_each_state(const nr_budget *budget, nr_ternary_structure *structure,
                                      uint64_t *survivors)
{
    int32_t n = structure->system->weak.slots, census[3] = {[NR_UP] = n};
    uint64_t done = 0;
    do {
        if (done++ % STATES_A_POLL == 0)
            NR_TRY(nr_checkpoint(budget, counting_stage, (double)done / pow(3, n)));
        survivors[nr_ternary_row(n, census[NR_UP]) + (size_t)census[NR_DOWN]] +=
            nr_ternary_is_up(structure);
    } while (next_ternary_state(structure, census));
    return NETREL_OK;
}

/* By set of slots: its size, and which of the two models it keeps UP. */
typedef struct subset_tables {
    size_t count;
    uint8_t *sizes, *marks;
    uint32_t *sums;
} subset_tables;

static uint8_t mark_subset(nr_ternary_structure *structure, size_t set, uint8_t marks)
{
    for (int32_t slot = 0; slot < structure->system->weak.slots; slot++)
        structure->works[slot] = set >> slot & 1;
    if (!(marks & MARK_WEAK) && nr_structure_is_up(&structure->weak, structure->works))
        marks |= MARK_WEAK;
    if (!(marks & MARK_STRONG) && nr_structure_is_up(&structure->strong, structure->works))
        marks |= MARK_STRONG;
    return marks;
}

static netrel_status mark_subsets(const nr_budget *budget, nr_ternary_structure *structure,
                                  subset_tables *tables)
{
    tables->marks[0] = mark_subset(structure, 0, structure->system->has_strong ? 0 : MARK_STRONG);
    for (size_t set = 1; set < tables->count; set++) {
        if (set % STATES_A_POLL == 1)
            NR_TRY(
                nr_checkpoint(budget, counting_stage, 0.5 * (double)set / (double)tables->count));
        size_t smaller = set & (set - 1); /* what keeps this one UP keeps the set UP */
        tables->sizes[set] = (uint8_t)(tables->sizes[smaller] + 1);
        tables->marks[set] = mark_subset(structure, set, tables->marks[smaller]);
    }
    return NETREL_OK;
}

/* Yates's transform: each set gets the number of its strong subsets of size r. */
static netrel_status sum_strong_subsets(const nr_budget *budget, subset_tables *tables, int32_t r,
                                        double done)
{
    uint32_t *sums = tables->sums;
    for (size_t set = 0; set < tables->count; set++)
        sums[set] = tables->sizes[set] == r && tables->marks[set] & MARK_STRONG;
    for (size_t bit = 1; bit < tables->count; bit *= 2)
        for (size_t first = 0; first < tables->count; first += SUMS_A_POLL) {
            size_t end = NR_MIN(first + SUMS_A_POLL, tables->count);
            for (size_t set = first | bit; set < end; set = (set + 1) | bit)
                sums[set] += sums[set ^ bit];
            if (end - first > STATES_A_POLL)
                NR_TRY(nr_checkpoint(budget, counting_stage, done));
        }
    return NETREL_OK;
}

/* An UP state is a strong set inside a weak one, so 2^n tests of the network stand for 3^n. */
static netrel_status count_nested_sets(const nr_budget *budget, nr_pool *pool,
                                       nr_ternary_structure *structure, uint64_t *survivors)
{
    int32_t n = structure->system->weak.slots;
    subset_tables tables = {.count = (size_t)1 << n};
    NR_TRY(
        nr_check_memory(budget->context, "the exact ternary spectrum", 6 * (double)tables.count));
    tables.sizes = NR_NEW(pool, uint8_t, tables.count);
    tables.marks = NR_NEW(pool, uint8_t, tables.count);
    tables.sums = NR_NEW(pool, uint32_t, tables.count);
    NR_TRY(nr_pool_check(budget->context, pool));
    NR_TRY(mark_subsets(budget, structure, &tables));
    for (int32_t r = 0; r <= n; r++) {
        NR_TRY(sum_strong_subsets(budget, &tables, r, 0.5 + 0.5 * r / n));
        uint64_t *row = survivors + nr_ternary_row(n, r);
        for (size_t set = 0; set < tables.count; set++)
            if (tables.marks[set] & MARK_WEAK && tables.sizes[set] >= r)
                row[n - tables.sizes[set]] += tables.sums[set];
    }
    return NETREL_OK;
}

netrel_status nr_ternary_enumerate(const nr_budget *budget, nr_pool *pool,
                                   const nr_ternary_system *system, netrel_ternary *ternary)
{
    int32_t n = ternary->count;
    nr_ternary_structure structure;
    NR_TRY(nr_ternary_structure_init(budget->context, pool, system, &structure));
    uint64_t *survivors = NR_NEW(pool, uint64_t, nr_ternary_cells(n));
    NR_TRY(nr_pool_check(budget->context, pool));
    NR_TRY(system->weak.rule == NR_FUNCTION
               ? count_each_state(budget, &structure, survivors)
               : count_nested_sets(budget, pool, &structure, survivors));
    size_t cell = 0;
    for (int32_t r = 0; r <= n; r++)
        for (int32_t x = 0; x <= n - r; x++, cell++)
            ternary->failures[cell] = (uint64_t)nr_ternary_states(n, r, x) - survivors[cell];
    return NETREL_OK;
}
