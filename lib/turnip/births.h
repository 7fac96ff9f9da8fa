/* The evolution process: every component starts down and is born at an exponential time, with the
 * rate -log q that leaves it down at time 1 with probability q. This draws the order of births. */
#ifndef NR_TURNIP_BIRTHS_H
#define NR_TURNIP_BIRTHS_H

#include "core/random.h"
#include "graph/model.h"

/* The rate of each slot: infinite if it never fails, 0 if it never works. NULL if the pool fails.
 */
const double *nr_birth_rates(nr_pool *pool, const nr_model *model);

/* Slots whose rates are within a factor of two. The first `left` of them are unborn. */
typedef struct nr_rate_bucket {
    int32_t *slots;
    int32_t size, left;
    double top_rate;
    bool is_uneven;
} nr_rate_bucket;

/* Each thread needs its own. Slots with a rate of 0 or infinity are never drawn. */
typedef struct nr_births {
    const double *rate;
    nr_rate_bucket *buckets;
    int32_t bucket_count, count;
    int32_t *slots, *sorted;
    uint8_t *is_held;
    const int32_t *held;
    int32_t held_count, deferred_count;
    struct nr_deferred_birth *deferred;
    double clock;   /* the time of the last birth; infinite once nothing is held */
    double *layers; /* the widths of the ziggurat that draws its waits */
} nr_births;

netrel_status nr_births_init(netrel_context *context, nr_pool *pool, const double *rate,
                             int32_t slots, nr_births *births);

/* Makes the draws that follow independent of those before, down to the last bit. */
void nr_births_reset(nr_births *births);

/* Starts a new order, given that the slots in `held` are still down at time 1. */
void nr_births_start(nr_births *births, const int32_t *held, int32_t count);

/* Draws the next births, up to `most`, with the clock at each. Gives fewer only at the end. */
int32_t nr_births_draw(nr_births *births, nr_random *random, int32_t most, int32_t *slots,
                       double *times);

#endif
