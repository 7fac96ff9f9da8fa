/* Exact importance spectra, from failure sets counted with components held up or down. Every
 * difference is taken in whole numbers, so nothing cancels. */
#include "results/importance_spectrum.h"

#include "bdd/spectrum.h"
#include "results/polynomial.h"

#include <string.h>

enum { EXACT_ROWS_A_POLL = 16 };

typedef struct importance_counter {
    const nr_budget *budget;
    netrel_importance_spectrum *spectrum;
    nr_diagram *diagram;
    int32_t limbs;
    nr_counts all, others; /* the sets of each size: of all slots, and of all but one */
    nr_counts tables[4];   /* scratch */
    uint32_t *number;      /* scratch */
} importance_counter;

static void load_number(importance_counter *counter, const nr_counts *counts, int32_t size)
{
    memcpy(counter->number, nr_coefficient(counts, size),
           (size_t)counter->limbs * sizeof *counter->number);
}

static void take_from_number(importance_counter *counter, const nr_counts *counts, int32_t size)
{
    nr_big_subtract(counter->number, nr_coefficient(counts, size), counter->limbs);
}

/* The scratch number, as a share of all sets of x failures. */
static double number_as_share(const importance_counter *counter, int32_t x)
{
    return nr_big_ratio(counter->number, nr_coefficient(&counter->all, x), counter->limbs);
}

static void fill_slot_rows(importance_counter *counter, int32_t slot, const nr_counts *if_up)
{
    netrel_importance_spectrum *spectrum = counter->spectrum;
    nr_counts *working = &counter->tables[0], *failed = &counter->tables[1];
    nr_counts_assign(working, if_up, 0);
    nr_counts_assign(failed, &spectrum->marginal->marginals[0].sets, 0);
    for (int32_t x = 0; x <= spectrum->n; x++) {
        load_number(counter, working, x);
        nr_event_row(spectrum, NETREL_EVENT_DOWN_WORKING, slot)[x] = number_as_share(counter, x);
        load_number(counter, &counter->others, x);
        take_from_number(counter, working, x);
        nr_event_row(spectrum, NETREL_EVENT_UP_WORKING, slot)[x] = number_as_share(counter, x);
    }
    for (int32_t x = 1; x <= spectrum->n; x++) {
        nr_big_subtract(nr_coefficient(failed, x), nr_coefficient(working, x), counter->limbs);
        load_number(counter, failed, x);
        nr_event_row(spectrum, NETREL_EVENT_DOWN_FAILED, slot)[x] = number_as_share(counter, x);
        take_from_number(counter, working, x - 1); /* left: the sets in which it is critical */
        nr_event_row(spectrum, NETREL_EVENT_FATAL, slot)[x] = number_as_share(counter, x) / x;
        load_number(counter, &counter->others, x - 1);
        take_from_number(counter, failed, x);
        nr_event_row(spectrum, NETREL_EVENT_UP_FAILED, slot)[x] = number_as_share(counter, x);
    }
}

/* Only the difference of the two fatal rows is ever used, so it alone is kept, in one of them. */
static void fill_fatal_pair_rows(importance_counter *counter, int32_t pair)
{
    const nr_counts *down = counter->tables;
    for (int32_t others = 0; others + 2 <= counter->spectrum->n; others++) {
        load_number(counter, &down[1], others + 1);
        nr_big_add(counter->number, nr_coefficient(&down[2], others + 1), counter->limbs);
        take_from_number(counter, &down[0], others);
        take_from_number(counter, &down[NR_PAIR_BOTH_FAILED], others + 2);
        bool second = nr_big_is_negative(counter->number, counter->limbs);
        if (second)
            nr_big_negate(counter->number, counter->limbs);
        int32_t x = others + 1 + second;
        nr_pair_row(counter->spectrum, pair, NR_PAIR_FATAL_ALONE + second)[x] =
            2 * number_as_share(counter, x) / x;
    }
}

static netrel_status count_pair(importance_counter *counter, int32_t pair, double affordable)
{
    netrel_importance_spectrum *spectrum = counter->spectrum;
    const int32_t *slots = spectrum->pairs + 2 * (size_t)pair;
    NR_SCRATCH_POOL pool = nr_pool_make(counter->budget->context);
    uint8_t *forced = NR_NEW(&pool, uint8_t, spectrum->n);
    NR_TRY(nr_pool_check(counter->budget->context, &pool));
    for (int32_t failed = 0; failed <= NR_PAIR_BOTH_FAILED; failed++) {
        forced[slots[0]] = failed & 1 ? NR_FORCED_DOWN : NR_FORCED_UP;
        forced[slots[1]] = failed & 2 ? NR_FORCED_DOWN : NR_FORCED_UP;
        nr_counts counts;
        NR_TRY(nr_diagram_count(counter->budget, &pool, counter->diagram, forced, affordable / 4,
                                &counts));
        nr_counts_assign(&counter->tables[failed], &counts, (failed + 1) / 2);
        for (int32_t x = 0; x <= spectrum->n; x++) {
            load_number(counter, &counter->tables[failed], x);
            nr_pair_row(spectrum, pair, failed)[x] = number_as_share(counter, x);
        }
    }
    fill_fatal_pair_rows(counter, pair);
    return NETREL_OK;
}

netrel_status nr_importance_count(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                  double affordable, netrel_importance_spectrum *spectrum)
{
    importance_counter counter = {.budget = budget, .spectrum = spectrum};
    nr_counts *if_up = NR_NEW(pool, nr_counts, model->slots);
    int32_t n = spectrum->n, limbs = counter.limbs = nr_limbs_for(n);
    counter.number = NR_NEW(pool, uint32_t, limbs);
    NR_TRY(nr_counts_new(budget->context, pool, n, limbs, &counter.all));
    NR_TRY(nr_counts_new(budget->context, pool, n, limbs, &counter.others));
    for (size_t i = 0; i < NR_COUNT(counter.tables); i++)
        NR_TRY(nr_counts_new(budget->context, pool, n, limbs, &counter.tables[i]));
    nr_counts_binomial(&counter.all, n);
    nr_counts_binomial(&counter.others, n - 1);
    NR_TRY(nr_spectrum_compile(budget, pool, model, affordable, &counter.diagram));
    NR_TRY(nr_diagram_count_each(budget, pool, counter.diagram, affordable, if_up));
    NR_TRY(nr_spectrum_for_model(budget->context, NR_BASIS_SETS, model, &spectrum->marginal));
    NR_TRY(nr_spectrum_count_level(budget, counter.diagram, affordable, spectrum->marginal, 0));
    for (int32_t slot = 0; slot < model->slots; slot++) {
        fill_slot_rows(&counter, slot, &if_up[slot]);
        if ((slot + 1) % EXACT_ROWS_A_POLL == 0)
            NR_TRY(nr_checkpoint(budget, "forming the importance spectra",
                                 (double)slot / model->slots));
    }
    for (int32_t pair = 0; pair < spectrum->pair_count; pair++)
        NR_TRY(count_pair(&counter, pair, affordable / spectrum->pair_count));
    return NETREL_OK;
}
