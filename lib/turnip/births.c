/* Composition and rejection: a bucket is drawn by its size times its top rate, a slot evenly from
 * it, and the draw is kept in proportion to that slot's rate. Equal rates make it a plain shuffle.
 */
#include "turnip/births.h"

#include "core/cpu.h"

#include <math.h>
#include <string.h>

/* A rate is at least the smallest double, and at most minus its logarithm. */
enum { LOWEST_RATE_EXPONENT = -1074, RATE_EXPONENTS = 1074 + 10 };
enum { ZIGGURAT_LAYERS = 256 };

/* A held slot whose birth was drawn before time 1 and put off, and where it lies in its bucket. */
struct nr_deferred_birth {
    int32_t bucket, place;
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
static int32_t bucket_of_rate(double rate)
{
    return rate > 0 && rate < INFINITY ? ilogb(rate) - LOWEST_RATE_EXPONENT : -1;
}

static void sort_into_buckets(nr_births *births, int32_t slots)
{
    int32_t index[RATE_EXPONENTS] = {0}; /* sizes at first */
    for (int32_t slot = 0; slot < slots; slot++)
        if (bucket_of_rate(births->rate[slot]) >= 0)
            index[bucket_of_rate(births->rate[slot])]++;
    for (int32_t exponent = RATE_EXPONENTS - 1; exponent >= 0; exponent--) {
        if (index[exponent] == 0)
            continue;
        births->buckets[births->bucket_count].slots = births->slots + births->count;
        births->count += index[exponent];
        index[exponent] = births->bucket_count++;
    }
    for (int32_t slot = 0; slot < slots; slot++) {
        if (bucket_of_rate(births->rate[slot]) < 0)
            continue;
        nr_rate_bucket *bucket = &births->buckets[index[bucket_of_rate(births->rate[slot])]];
        bucket->is_uneven |= bucket->size > 0 && births->rate[slot] != bucket->top_rate;
        bucket->slots[bucket->size++] = slot;
        bucket->top_rate = fmax(bucket->top_rate, births->rate[slot]);
    }
    memcpy(births->sorted, births->slots, (size_t)births->count * sizeof *births->slots);
}

/* Marsaglia and Tsang's ziggurat: layers of equal area under exp(-x), the lowest with the tail.
 * The tail's start is their value for 256 layers. */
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
    births->buckets = nr_alloc_aligned(pool, NR_MIN(count, RATE_EXPONENTS), sizeof(nr_rate_bucket));
    births->slots = nr_alloc_aligned(pool, count, sizeof(int32_t));
    births->is_held = nr_alloc_aligned(pool, count, 1);
    births->deferred = NR_RAW(pool, struct nr_deferred_birth, count + 1);
    births->layers = NR_RAW(pool, double, ZIGGURAT_LAYERS + 1);
    NR_TRY(nr_pool_check(context, pool));
    build_ziggurat(births->layers);
    sort_into_buckets(births, slots);
    return NETREL_OK;
}

void nr_births_reset(nr_births *births)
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
    births->deferred_count = 0;
    births->clock = count > 0 ? 0 : INFINITY;
    for (int32_t i = 0; i < births->bucket_count; i++)
        births->buckets[i].left = births->buckets[i].size;
}

static void swap_slots(nr_rate_bucket *bucket, int32_t a, int32_t b)
{
    int32_t slot = bucket->slots[a];
    bucket->slots[a] = bucket->slots[b];
    bucket->slots[b] = slot;
}

/* At time 1 the held slots may be born again, so the deferred ones go back among the unborn. The
 * latest lies nearest to those, so in reverse order no swap moves another deferred slot. */
static void release_held(nr_births *births)
{
    while (births->deferred_count > 0) {
        struct nr_deferred_birth deferred = births->deferred[--births->deferred_count];
        nr_rate_bucket *bucket = &births->buckets[deferred.bucket];
        swap_slots(bucket, deferred.place, bucket->left++);
    }
    mark_held(births, 0);
    births->held_count = 0;
    births->clock = INFINITY;
}

static double total_draw_rate(const nr_rate_bucket *buckets, int32_t count)
{
    double total_rate = 0;
    for (int32_t i = 0; i < count; i++)
        total_rate += buckets[i].left * buckets[i].top_rate;
    return total_rate;
}

static int32_t draw_bucket(const nr_rate_bucket *buckets, nr_random *random, double total_rate)
{
    double point = nr_random_unit(random) * total_rate, passed = 0;
    for (int32_t i = 0;; i++) {
        passed += buckets[i].left * buckets[i].top_rate;
        if (passed >= point && passed > 0)
            return i;
    }
}

/* Stops early at the end, and at time 1 if slots are held. It is compiled apart for one bucket,
 * when all that it changes can stay in registers. */
NR_SPECIALIZED int32_t draw_from_buckets(nr_births *births, nr_rate_bucket *buckets, int32_t count,
                                         nr_random *random, int32_t most, int32_t *slots,
                                         double *times)
{
    double clock = births->clock;
    int32_t drawn = 0;
    for (bool holding = births->held_count > 0; drawn < most;) {
        double total_rate = total_draw_rate(buckets, count);
        if (total_rate == 0 ||
            (holding && (clock += draw_wait(births->layers, random) / total_rate) >= 1))
            break;
        int32_t index = count == 1 ? 0 : draw_bucket(buckets, random, total_rate);
        nr_rate_bucket *bucket = &buckets[index];
        int32_t place = (int32_t)nr_random_below(random, (uint32_t)bucket->left);
        int32_t slot = bucket->slots[place];
        if (bucket->is_uneven && nr_random_unit(random) * bucket->top_rate > births->rate[slot])
            continue;
        swap_slots(bucket, place, --bucket->left);
        slots[drawn] = slot;
        times[drawn] = clock;
        births->deferred[births->deferred_count] = (struct nr_deferred_birth){index, bucket->left};
        births->deferred_count += births->is_held[slot];
        drawn += !births->is_held[slot];
    }
    births->clock = clock;
    return drawn;
}

static int32_t draw_until_release(nr_births *births, nr_random *random, int32_t most,
                                  int32_t *slots, double *times)
{
    if (births->bucket_count != 1)
        return draw_from_buckets(births, births->buckets, births->bucket_count, random, most, slots,
                                 times);
    nr_births own = *births;
    nr_rate_bucket bucket = births->buckets[0];
    nr_random stream = *random;
    int32_t drawn = draw_from_buckets(&own, &bucket, 1, &stream, most, slots, times);
    births->clock = own.clock;
    births->deferred_count = own.deferred_count;
    births->buckets[0].left = bucket.left;
    *random = stream;
    return drawn;
}

int32_t nr_births_draw(nr_births *births, nr_random *random, int32_t most, int32_t *slots,
                       double *times)
{
    int32_t drawn = draw_until_release(births, random, most, slots, times);
    if (drawn == most || births->held_count == 0)
        return drawn;
    release_held(births);
    return drawn + draw_until_release(births, random, most - drawn, slots + drawn, times + drawn);
}
