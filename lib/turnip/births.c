/* A litter is drawn by its size times its top rate, a slot evenly from it, and the draw is kept in
 * proportion to that slot's rate. With equal rates this is a plain shuffle. */
#include "turnip/births.h"

#include "core/cpu.h"

#include <math.h>
#include <string.h>

/* A rate is at least the smallest double, and at most minus its logarithm. */
enum { LOWEST_RATE_EXPONENT = -1074, RATE_EXPONENTS = 1074 + 10 };
enum { ZIGGURAT_LAYERS = 256 };

/* A held slot that was drawn before time 1, and where it lies among the born. */
struct nr_parked {
    int32_t litter, place;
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
        litter->is_uneven |= litter->size > 0 && births->rate[slot] != litter->top_rate;
        litter->slots[litter->size++] = slot;
        litter->top_rate = fmax(litter->top_rate, births->rate[slot]);
    }
    memcpy(births->sorted, births->slots, (size_t)births->count * sizeof *births->slots);
}

/* Marsaglia and Tsang's layers of equal area under exp(-x), the lowest of which has the tail. */
static void build_ziggurat(double *layers)
{
    const double tail = 7.69711747013104972, area = (tail + 1) * exp(-tail);
    double height = exp(-tail);
    layers[0] = tail + 1;
    layers[1] = tail;
    for (int i = 2; i < ZIGGURAT_LAYERS; i++)
        layers[i] = -log(height += area / layers[i - 1]);
    layers[ZIGGURAT_LAYERS] = 0;
}

NR_SPECIALIZED double draw_wait(const double *layers, nr_random *random)
{
    for (;;) {
        uint64_t bits = nr_random_bits(random), layer = bits % ZIGGURAT_LAYERS;
        double wait = (double)((int64_t)(bits >> 11) | 1) * 0x1p-53 * layers[layer];
        if (wait < layers[layer + 1])
            return wait;
        if (layer == 0)
            return layers[1] - log(nr_random_unit(random));
        double low = exp(-layers[layer]), high = exp(-layers[layer + 1]);
        if (low + nr_random_unit(random) * (high - low) < exp(-wait))
            return wait;
    }
}

netrel_status nr_births_init(netrel_context *context, nr_pool *pool, const double *rate,
                             int32_t slots, nr_births *births)
{
    size_t count = (size_t)slots;
    *births = (nr_births){.rate = rate, .sorted = NR_RAW(pool, int32_t, count)};
    births->litters = nr_alloc_aligned(pool, NR_MIN(count, RATE_EXPONENTS), sizeof(nr_litter));
    births->slots = nr_alloc_aligned(pool, count, sizeof(int32_t));
    births->is_held = nr_alloc_aligned(pool, count, 1);
    births->parked = NR_RAW(pool, struct nr_parked, count + 1);
    births->layers = NR_RAW(pool, double, ZIGGURAT_LAYERS + 1);
    NR_TRY(nr_pool_check(context, pool));
    build_ziggurat(births->layers);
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
        nr_litter *litter = &births->litters[parked.litter];
        swap_slots(litter, parked.place, litter->left++);
    }
    mark_held(births, 0);
    births->held_count = 0;
    births->clock = INFINITY;
}

static double pace_of_draws(const nr_litter *litters, int32_t count)
{
    double pace = 0;
    for (int32_t i = 0; i < count; i++)
        pace += litters[i].left * litters[i].top_rate;
    return pace;
}

static int32_t draw_litter(const nr_litter *litters, nr_random *random, double pace)
{
    double point = nr_random_unit(random) * pace, passed = 0;
    for (int32_t i = 0;; i++) {
        passed += litters[i].left * litters[i].top_rate;
        if (passed >= point && passed > 0)
            return i;
    }
}

/* Stops early at the end, and at time 1 if slots are held. It is compiled apart for one litter,
 * when all that it changes can stay in registers. */
NR_SPECIALIZED int32_t draw_from_litters(nr_births *births, nr_litter *litters, int32_t count,
                                         nr_random *random, int32_t most, int32_t *slots,
                                         double *times)
{
    double clock = births->clock;
    int32_t drawn = 0;
    for (bool holding = births->held_count > 0; drawn < most;) {
        double pace = pace_of_draws(litters, count);
        if (pace == 0 || (holding && (clock += draw_wait(births->layers, random) / pace) >= 1))
            break;
        int32_t index = count == 1 ? 0 : draw_litter(litters, random, pace);
        nr_litter *litter = &litters[index];
        int32_t place = (int32_t)nr_random_below(random, (uint32_t)litter->left);
        int32_t slot = litter->slots[place];
        if (litter->is_uneven && nr_random_unit(random) * litter->top_rate > births->rate[slot])
            continue;
        swap_slots(litter, place, --litter->left);
        slots[drawn] = slot;
        times[drawn] = clock;
        births->parked[births->parked_count] = (struct nr_parked){index, litter->left};
        births->parked_count += births->is_held[slot];
        drawn += !births->is_held[slot];
    }
    births->clock = clock;
    return drawn;
}

static int32_t draw_stretch(nr_births *births, nr_random *random, int32_t most, int32_t *slots,
                            double *times)
{
    if (births->litter_count != 1)
        return draw_from_litters(births, births->litters, births->litter_count, random, most, slots,
                                 times);
    nr_births own = *births;
    nr_litter litter = births->litters[0];
    nr_random stream = *random;
    int32_t drawn = draw_from_litters(&own, &litter, 1, &stream, most, slots, times);
    births->clock = own.clock;
    births->parked_count = own.parked_count;
    births->litters[0].left = litter.left;
    *random = stream;
    return drawn;
}

int32_t nr_births_draw(nr_births *births, nr_random *random, int32_t most, int32_t *slots,
                       double *times)
{
    int32_t drawn = draw_stretch(births, random, most, slots, times);
    if (drawn == most || births->held_count == 0)
        return drawn;
    release_held(births);
    return drawn + draw_stretch(births, random, most - drawn, slots + drawn, times + drawn);
}
