/* A level is thinned as in Fearnhead and Clifford's optimal resampling: states above a threshold
 * of priority all stay, and the others are sampled systematically, so without replacement, in
 * proportion to theirs. */
#include "frontier/sampled/resampling.h"

#include <math.h>

enum { NARROW_STATES_A_POLL = 1 << 15 };

/* Rounding may keep one state too many. */
static double narrow_capacity(double width)
{
    return 2 * (width + 1);
}

double nr_resampler_bytes(const nr_schedule *schedule, double width)
{
    double capacity = narrow_capacity(width);
    return 2 * (nr_states_bytes(schedule->packing.words, capacity) + capacity * sizeof(double));
}

netrel_status nr_resampler_reserve(netrel_context *context, nr_pool *pool, size_t width,
                                   nr_resampler *narrow)
{
    size_t capacity = (size_t)narrow_capacity((double)width);
    narrow->width = width;
    narrow->level = narrow->spare =
        (nr_state_table){.words = narrow->outlook->schedule->packing.words};
    NR_TRY(nr_states_reserve(context, pool, &narrow->level, capacity));
    NR_TRY(nr_states_reserve(context, pool, &narrow->spare, capacity));
    narrow->priority = NR_RAW(pool, double, capacity);
    narrow->light = NR_RAW(pool, double, capacity);
    return nr_pool_check(context, pool);
}

/* The threshold at which `width` states are expected to stay. Each round sets the heavy aside and
 * sums the rest afresh, as they may be lighter by more than the precision of a double. */
static double find_threshold(nr_resampler *narrow, double *total)
{
    size_t count = narrow->level.count, excess = count - narrow->width;
    const double *from = narrow->priority;
    for (double threshold = INFINITY;; from = narrow->light) {
        size_t light = 0;
        double sum = 0;
        for (size_t i = 0; i < count; i++) {
            double priority = narrow->light[light] = from[i];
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

static void thin_level(nr_resampler *narrow, bool reweight, double start, nr_pass *pass)
{
    nr_state_table *level = &narrow->level;
    double total = 0, threshold = find_threshold(narrow, &total), variance = 0;
    size_t kept = 0;
    for (size_t i = 0; i < level->count; i++) {
        double chance = NR_MIN(narrow->priority[i] / threshold, 1), weight = level->weights[i];
        start += chance < 1 ? chance : 0;
        bool drawn = start >= 1, stays = drawn | (chance == 1);
        start -= drawn;
        variance += chance * (1 - chance);
        pass->dropped += !stays * weight;
        pass->heaviest = NR_MAX(pass->heaviest, !stays * (weight / chance));
        nr_states_move(level, kept, i);
        level->weights[kept] = reweight ? weight / chance : weight;
        kept += stays;
    }
    level->count = NR_MIN(kept, narrow->width + 1);
    total += narrow->outlook->is_flat ? pass->settled.p : pass->settled.q;
    pass->variance += variance * (threshold / total) * (threshold / total);
    pass->dropped_any = true;
}

static bool narrow_may_go_on(nr_resampler *narrow, int32_t step)
{
    narrow->unpolled += narrow->level.count + 8;
    if (narrow->unpolled < NARROW_STATES_A_POLL)
        return true;
    narrow->unpolled = 0;
    double fraction = (double)step / narrow->outlook->schedule->step_count;
    int32_t stop = narrow->budget ? nr_poll(narrow->budget, "sampled sweep", fraction) : 0;
    if (stop)
        atomic_store(narrow->stop, stop);
    return atomic_load(narrow->stop) == 0;
}

bool nr_resampler_pass(nr_resampler *narrow, bool reweight, nr_random *random, nr_pass *pass)
{
    const nr_schedule *schedule = narrow->outlook->schedule;
    nr_frontier_view view = {0};
    *pass = (nr_pass){0};
    narrow->unpolled = 0;
    nr_states_start(schedule, &narrow->level, 1);
    for (int32_t i = 0; i < schedule->step_count; i++) {
        nr_state_table from = narrow->level;
        narrow->level = narrow->spare;
        narrow->spare = from;
        nr_advance(schedule, &schedule->steps[i],
                   nr_model_chance(narrow->model, schedule->steps[i].slot), &from, &narrow->level,
                   &pass->settled);
        nr_lookahead_follow(narrow->outlook, i, &view);
        if (narrow->level.count > narrow->width) {
            nr_lookahead_prioritize(narrow->outlook, i, &view, &narrow->level, narrow->priority);
            thin_level(narrow, reweight, nr_random_unit(random), pass);
        }
        if (!narrow_may_go_on(narrow, i))
            return false;
    }
    return true;
}
