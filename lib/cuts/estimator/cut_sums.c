/* There are two sources of error. Cuts that survived one roulette together rise and fall together,
 * so each such set adds its square to the variance, as in Horvitz and Thompson's estimator. The
 * cuts of one task are tried in the same states, so the errors of their shares add up in full, but
 * for the luck of which of those states each is tried in. */
#include "cuts/estimator/cut_sums.h"

#include <math.h>

enum { IN_SURVIVOR = 1, IN_TASK = 2, IN_BATCH = 4 };

typedef struct nr_open_sum {
    nr_cut_sum done;
    double survivor, share_error, effect; /* of the survivor and the task in hand */
    uint8_t lists;
} open_sum;

nr_cut_sums nr_cut_sums_make(nr_pool *pool, int32_t count)
{
    return (nr_cut_sums){nr_alloc_aligned(pool, (size_t)count, sizeof(open_sum)),
                         NR_RAW(pool, int32_t, count), NR_RAW(pool, int32_t, count),
                         .of_batch = NR_RAW(pool, int32_t, count)};
}

static void end_survivor(nr_cut_sums *sums)
{
    while (sums->survivor_count > 0) {
        open_sum *sum = &sums->sums[sums->of_survivor[--sums->survivor_count]];
        sum->done.error = nr_add_errors(sum->done.error, fabs(sum->survivor));
        sum->survivor = 0;
        sum->lists &= (uint8_t)~IN_SURVIVOR;
    }
}

void nr_cut_sums_add(nr_cut_sums *sums, int32_t index, const nr_cut_term *term, double effect)
{
    if (term->survivor != sums->survivor)
        end_survivor(sums);
    sums->survivor = term->survivor;
    open_sum *sum = &sums->sums[index];
    if (!(sum->lists & IN_BATCH))
        sums->of_batch[sums->batch_count++] = index;
    if (!(sum->lists & IN_TASK))
        sums->of_task[sums->task_count++] = index;
    if (!(sum->lists & IN_SURVIVOR) && term->survivor)
        sums->of_survivor[sums->survivor_count++] = index;
    sum->lists |= IN_BATCH | IN_TASK | (term->survivor ? IN_SURVIVOR : 0);
    double whole = term->probability * term->weight * effect;
    sum->done.value += whole * term->share;
    sum->done.least = NR_MAX(sum->done.least, term->probability);
    sum->survivor += term->survivor ? whole * term->share : 0;
    sum->share_error += fabs(whole) * term->share_error;
    if (term->own_error > 0)
        sum->done.error = nr_add_errors(sum->done.error, fabs(whole) * term->own_error);
    sum->effect = NR_MAX(sum->effect, fabs(effect));
}

void nr_cut_sums_end_task(nr_cut_sums *sums, double missed)
{
    end_survivor(sums);
    while (sums->task_count > 0) {
        open_sum *sum = &sums->sums[sums->of_task[--sums->task_count]];
        sum->done.error = nr_add_errors(sum->done.error, sum->share_error);
        sum->done.unseen = NR_MAX(sum->done.unseen, missed * sum->effect);
        sum->share_error = sum->effect = 0;
        sum->lists &= (uint8_t)~IN_TASK;
    }
}

void nr_cut_sums_fold(nr_cut_sums *sums, nr_cut_sum *totals)
{
    while (sums->batch_count > 0) {
        int32_t index = sums->of_batch[--sums->batch_count];
        nr_cut_sum part = sums->sums[index].done, *total = &totals[index];
        *total = (nr_cut_sum){total->value + part.value, nr_add_errors(total->error, part.error),
                              NR_MAX(total->unseen, part.unseen), NR_MAX(total->least, part.least)};
        sums->sums[index] = (open_sum){.lists = 0};
    }
}
