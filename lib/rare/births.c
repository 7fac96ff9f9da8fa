/* A litter is drawn by its size times its top rate, a slot evenly from it, and the draw is kept in
 * proportion to that slot's rate. With equal rates this is a plain shuffle. */
#include "rare/births.h"

#include <math.h>
#include <string.h>

/* A rate is at least the smallest double, and at most minus its logarithm. */
enum { LOWEST_RATE_EXPONENT = -1074, RATE_EXPONENTS = 1074 + 10 };

/* A held slot that was drawn before time 1, and where it lies among the born. */
struct nr_parked {
    nr_litter *litter;
    int32_t place;
};

const double *nr_birth_rates(nr_pool *pool, const nr_model *model)
{
    double *rate = NR_NEW(pool, double, model->slots);
    if (!rate)
        return NULL;
    for (int32_t slot = 0; slot < model->slots; slot++)
        rate[slot] = model->q[slot] < 0.5 ? -log(model->q[slot]) : -log1p(-model->p[slot]);
    return rate;
}

/* -1 for a slot that is never drawn. */
static int32_t litter_of(double rate)
{
    return rate > 0 && rate < INFINITY ? ilogb(rate) - LOWEST_RATE_EXPONENT : -1;
}

static void sort_into_litters(nr_births *births, int32_t slots)
{
    int32_t index[RATE_EXPONENTS] = {0}; /* sizes at first */
    for (int32_t slot = 0; slot < slots; slot++)
        if (litter_of(births->rate[slot]) >= 0)
            index[litter_of(births->rate[slot])]++;
    for (int32_t exponent = RATE_EXPONENTS - 1; exponent >= 0; exponent--) {
        if (index[exponent] == 0)
            continue;
        births->litters[births->litter_count].slots = births->slots + births->count;
        births->count += index[exponent];
        index[exponent] = births->litter_count++;
    }
    for (int32_t slot = 0; slot < slots; slot++) {
        if (litter_of(births->rate[slot]) < 0)
            continue;
        nr_litter *litter = &births->litters[index[litter_of(births->rate[slot])]];
        litter->slots[litter->size++] = slot;
        litter->top_rate = fmax(litter->top_rate, births->rate[slot]);
    }
    memcpy(births->sorted, births->slots, (size_t)births->count * sizeof *births->slots);
}

netrel_status nr_births_init(netrel_context *context, nr_pool *pool, const double *rate,
                             int32_t slots, nr_births *births)
{
    size_t count = (size_t)slots;
    *births = (nr_births){.rate = rate, .sorted = NR_RAW(pool, int32_t, count)};
    births->litters = nr_alloc_aligned(pool, NR_MIN(count, RATE_EXPONENTS), sizeof(nr_litter));
    births->slots = nr_alloc_aligned(pool, count, sizeof(int32_t));
    births->is_held = nr_alloc_aligned(pool, count, 1);
    births->parked = NR_RAW(pool, struct nr_parked, count);
    NR_TRY(nr_pool_check(context, pool));
    sort_into_litters(births, slots);
    return NETREL_OK;
}

void nr_births_forget(nr_births *births)
{
    memcpy(births->slots, births->sorted, (size_t)births->count * sizeof *births->slots);
}

static void mark_held(nr_births *births, uint8_t mark)
{
    for (int32_t i = 0; i < births->held_count; i++)
        births->is_held[births->held[i]] = mark;
}

void nr_births_start(nr_births *births, const int32_t *held, int32_t count)
{
    mark_held(births, 0);
    births->held = held;
    births->held_count = count;
    mark_held(births, 1);
    births->parked_count = 0;
    births->clock = count > 0 ? 0 : INFINITY;
    for (int32_t i = 0; i < births->litter_count; i++)
        births->litters[i].left = births->litters[i].size;
}

static void swap_slots(nr_litter *litter, int32_t a, int32_t b)
{
    int32_t slot = litter->slots[a];
    litter->slots[a] = litter->slots[b];
    litter->slots[b] = slot;
}

/* Time 1 has come. The latest parked lies nearest to the unborn, so no swap moves another. */
static void release_held(nr_births *births)
{
    while (births->parked_count > 0) {
        struct nr_parked parked = births->parked[--births->parked_count];
        swap_slots(parked.litter, parked.place, parked.litter->left++);
    }
    mark_held(births, 0);
    births->held_count = 0;
    births->clock = INFINITY;
}

static double pace_of_draws(const nr_births *births)
{
    double pace = 0;
    for (int32_t i = 0; i < births->litter_count; i++)
        pace += births->litters[i].left * births->litters[i].top_rate;
    return pace;
}

static nr_litter *draw_litter(nr_births *births, nr_random *random, double pace)
{
    nr_litter *litter = births->litters;
    if (births->litter_count == 1)
        return litter;
    double point = nr_random_unit(random) * pace, passed = litter->left * litter->top_rate;
    while (passed < point || passed == 0) {
        litter++;
        passed += litter->left * litter->top_rate;
    }
    return litter;
}

int32_t nr_births_next(nr_births *births, nr_random *random)
{
    for (;;) {
        double pace = pace_of_draws(births);
        if (births->held_count > 0) {
            births->clock -= log(nr_random_unit(random)) / pace;
            if (births->clock >= 1) {
                release_held(births);
                continue;
            }
        }
        if (pace == 0)
            return -1;
        nr_litter *litter = draw_litter(births, random, pace);
        int32_t place = (int32_t)nr_random_below(random, (uint32_t)litter->left);
        int32_t slot = litter->slots[place];
        double rate = births->rate[slot];
        if (rate < litter->top_rate && nr_random_unit(random) * litter->top_rate > rate)
            continue;
        swap_slots(litter, place, --litter->left);
        if (!births->is_held[slot])
            return slot;
        births->parked[births->parked_count++] = (struct nr_parked){litter, litter->left};
    }
}
