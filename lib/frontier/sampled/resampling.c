/* A table is thinned as in Fearnhead and Clifford's optimal resampling: states above a threshold
 * of priority all stay, and the others are sampled systematically, so without replacement, in
 * proportion to theirs. */
#include "frontier/sampled/resampling.h"

#include <math.h>

enum { RESAMPLED_STATES_A_POLL = 1 << 15 };

/* Rounding may keep one state too many. */
static double resampler_capacity(double width)
{
    return 2 * (width + 1);
}

double nr_resampler_bytes(const nr_schedule *schedule, double width)
{
    double capacity = resampler_capacity(width);
    return 2 * (nr_states_bytes(schedule->packing.words, capacity) + capacity * sizeof(double));
}

netrel_status nr_resampler_reserve(netrel_context *context, nr_pool *pool, size_t width,
                                   nr_resampler *resampler)
{
    size_t capacity = (size_t)resampler_capacity((double)width);
    resampler->width = width;
    resampler->table = resampler->spare =
        (nr_state_table){.words = resampler->lookahead->schedule->packing.words};
    NR_TRY(nr_states_reserve(context, pool, &resampler->table, capacity));
    NR_TRY(nr_states_reserve(context, pool, &resampler->spare, capacity));
    resampler->priority = NR_RAW(pool, double, capacity);
    resampler->light = NR_RAW(pool, double, capacity);
    return nr_pool_check(context, pool);
}

/* The threshold at which `width` states are expected to stay. Each round sets the heavy aside and
 * sums the rest afresh, as they may be lighter by more than the precision of a double. */
static double find_threshold(nr_resampler *resampler, double *total)
{
    size_t count = resampler->table.count, excess = count - resampler->width;
    const double *from = resampler->priority;
    for (double threshold = INFINITY;; from = resampler->light) {
        size_t light = 0;
        double sum = 0;
        for (size_t i = 0; i < count; i++) {
            double priority = resampler->light[light] = from[i];
            light += priority < threshold;
            sum += (priority < threshold) * priority;
        }
        if (isinf(threshold))
            *total = sum;
        else if (light == count || light <= excess)
            return threshold;
        count = light;
        threshold = sum / (double)(light - excess);
    }
}

static void resample_table(nr_resampler *resampler, bool reweight, double start, nr_pass *pass)
{
    nr_state_table *table = &resampler->table;
    double total = 0, threshold = find_threshold(resampler, &total), variance = 0;
    size_t kept = 0;
    for (size_t i = 0; i < table->count; i++) {
        double chance = NR_MIN(resampler->priority[i] / threshold, 1), weight = table->weights[i];
        start += chance < 1 ? chance : 0;
        bool drawn = start >= 1, stays = drawn | (chance == 1);
        start -= drawn;
        variance += chance * (1 - chance);
        pass->dropped += !stays * weight;
        pass->heaviest = NR_MAX(pass->heaviest, !stays * (weight / chance));
        nr_state_copy(nr_states_at(table, kept), nr_states_at(table, i), table->words);
        table->weights[kept] = reweight ? weight / chance : weight;
        kept += stays;
    }
    table->count = NR_MIN(kept, resampler->width + 1);
    total += resampler->lookahead->aims_at_up ? pass->settled.p : pass->settled.q;
    pass->variance += variance * (threshold / total) * (threshold / total);
    pass->dropped_any = true;
}

static bool resampler_may_go_on(nr_resampler *resampler, int32_t step)
{
    resampler->unpolled += resampler->table.count + 8;
    if (resampler->unpolled < RESAMPLED_STATES_A_POLL)
        return true;
    resampler->unpolled = 0;
    double fraction = (double)step / resampler->lookahead->schedule->step_count;
    int32_t stop = resampler->budget ? nr_poll(resampler->budget, "sampled sweep", fraction) : 0;
    if (stop)
        atomic_store(resampler->stop, stop);
    return atomic_load(resampler->stop) == 0;
}

bool nr_resampler_pass(nr_resampler *resampler, bool reweight, nr_random *random, nr_pass *pass)
{
    const nr_schedule *schedule = resampler->lookahead->schedule;
    nr_frontier_view view = {0};
    *pass = (nr_pass){0};
    resampler->unpolled = 0;
    nr_states_start(schedule, &resampler->table, 1);
    for (int32_t i = 0; i < schedule->step_count; i++) {
        nr_state_table from = resampler->table;
        resampler->table = resampler->spare;
        resampler->spare = from;
        nr_advance(schedule, &schedule->steps[i],
                   nr_model_chance(resampler->model, schedule->steps[i].slot), &from,
                   &resampler->table, &pass->settled);
        nr_lookahead_follow(resampler->lookahead, i, &view);
        if (resampler->table.count > resampler->width) {
            nr_lookahead_prioritize(resampler->lookahead, i, &view, &resampler->table,
                                    resampler->priority);
            resample_table(resampler, reweight, nr_random_unit(random), pass);
        }
        if (!resampler_may_go_on(resampler, i))
            return false;
    }
    return true;
}
