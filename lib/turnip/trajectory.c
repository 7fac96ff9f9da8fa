#include "turnip/trajectory.h"

#include <math.h>
#include <string.h>

enum { BIRTHS_AT_ONCE = 32 };
static const double least_tilted_rate = 0.25;

static bool merging_tells_pivots(const nr_model *model)
{
    return nr_merging_serves(model) && model->rule != NR_REACH;
}

/* A slot that hardly ever works is hardly ever born early, yet a small reliability may rest on
 * just those trajectories. So a second set of rates, tilted up, is sampled as well. */
static netrel_status tilt_weak_slots(netrel_context *context, nr_pool *pool,
                                     nr_trajectory *trajectory)
{
    const double *rate = trajectory->slot_rate;
    const nr_births *births = &trajectory->births;
    int32_t slots = trajectory->model->slots;
    if (births->bucket_count < 2)
        return NETREL_OK;
    double least = fmin(births->buckets[0].top_rate, least_tilted_rate);
    if (births->buckets[births->bucket_count - 1].top_rate > least / 4)
        return NETREL_OK;
    double *tilted = NR_RAW(pool, double, slots);
    trajectory->tilted_sums = NR_RAW(pool, double, slots + 3);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t slot = 0; slot < slots; slot++)
        tilted[slot] = rate[slot] > 0 ? fmax(rate[slot], least) : 0;
    return nr_births_init(context, pool, tilted, slots, &trajectory->tilted);
}

netrel_status nr_trajectory_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                                 const double *rate, nr_trajectory *trajectory)
{
    size_t slots = (size_t)model->slots;
    *trajectory = (nr_trajectory){.model = model, .slot_rate = rate, .absent = -1};
    trajectory->born = nr_alloc_aligned(pool, slots + 1, sizeof(int32_t));
    double *sums = nr_alloc_aligned(pool, slots + 3, sizeof(double));
    trajectory->time = nr_alloc_aligned(pool, slots + 1, sizeof(double));
    trajectory->order = NR_RAW(pool, int32_t, slots);
    trajectory->up = NR_RAW(pool, uint8_t, slots);
    NR_TRY(nr_births_init(context, pool, rate, model->slots, &trajectory->births));
    trajectory->rate = sums + 1;
    NR_TRY(tilt_weak_slots(context, pool, trajectory));
    if (!merging_tells_pivots(model))
        NR_TRY(nr_structure_init(context, pool, model, &trajectory->structure));
    if (!nr_merging_serves(model)) {
        trajectory->ended = NR_RAW(pool, int32_t, slots);
        return nr_anchor_finder_new(context, pool, model, &trajectory->finder);
    }
    NR_TRY(nr_merging_init(context, pool, model, rate, &trajectory->merging));
    trajectory->ended = trajectory->merging.ended;
    trajectory->is_bit_parallel =
        nr_bit_merging_init(&trajectory->merging, &trajectory->bit_merging);
    return NETREL_OK;
}

void nr_trajectory_reset(nr_trajectory *trajectory)
{
    nr_births_reset(&trajectory->births);
    if (trajectory->tilted.rate)
        nr_births_reset(&trajectory->tilted);
}

/* Each of the next three gives whether the end is UP. */
static bool evolve_bit_parallel(nr_trajectory *trajectory, nr_births *births, nr_random *random)
{
    int32_t drawn =
        nr_births_draw(births, random, NR_BIT_MERGING_LINKS, trajectory->born, trajectory->time);
    trajectory->length = nr_bit_merging_run(&trajectory->bit_merging, &trajectory->merging,
                                            trajectory->born, trajectory->time, drawn);
    return nr_merging_is_up(&trajectory->merging);
}

static bool evolve_by_merging(nr_trajectory *trajectory, nr_births *births, nr_random *random)
{
    nr_merging *merging = &trajectory->merging;
    int32_t steps = 0;
    nr_merging_reset(merging, trajectory->absent);
    for (int32_t drawn = BIRTHS_AT_ONCE; drawn == BIRTHS_AT_ONCE && !nr_merging_is_up(merging);) {
        int32_t *slots = trajectory->born + steps;
        double *times = trajectory->time + steps;
        drawn = nr_births_draw(births, random, BIRTHS_AT_ONCE, slots, times);
        steps += nr_merging_add(merging, slots, times, drawn);
    }
    nr_merging_close_rest(merging);
    trajectory->length = steps;
    return nr_merging_is_up(merging);
}

static bool works_from_start(const nr_trajectory *trajectory, int32_t slot)
{
    return isinf(trajectory->slot_rate[slot]) && slot != trajectory->absent;
}

/* A walker takes the order of failure: the never born, the born backwards, then the perfect. */
static bool evolve_by_walking(nr_trajectory *trajectory, nr_births *births, nr_random *random)
{
    int32_t slots = trajectory->model->slots, first = 0, last = slots, steps = 0, anchor = 0;
    for (int32_t slot = 0; slot < slots; slot++) {
        trajectory->ended[slot] = -1;
        if (works_from_start(trajectory, slot))
            trajectory->order[--last] = slot;
        else if (trajectory->slot_rate[slot] == 0 || slot == trajectory->absent)
            trajectory->order[first++] = slot;
    }
    int32_t drawn = nr_births_draw(births, random, slots, trajectory->born, trajectory->time);
    for (int32_t i = 0; i < drawn; i++) {
        int32_t slot = trajectory->born[i];
        if (slot == trajectory->absent)
            continue;
        trajectory->order[last - 1 - steps] = trajectory->born[steps] = slot;
        trajectory->time[steps] = trajectory->time[i];
        trajectory->ended[slot] = steps++;
    }
    nr_find_anchors(trajectory->finder, trajectory->order, &anchor);
    int32_t needed = NR_MAX(last - anchor + 1, 0);
    trajectory->length = NR_MIN(needed, steps);
    for (int32_t step = trajectory->length; step < steps; step++)
        trajectory->ended[trajectory->born[step]] = NR_OPEN;
    return needed <= steps;
}

/* Summed from the end, so that the last and smallest rates lose nothing to subtraction. Entry -1 of
 * `sums` takes the slots that were never open. */
static void sum_open_rates(const nr_trajectory *trajectory, const double *rate, double *sums)
{
    int32_t length = trajectory->length, slots = trajectory->model->slots;
    memset(sums - 1, 0, ((size_t)length + 2) * sizeof *sums);
    for (int32_t slot = 0; slot < slots; slot++)
        sums[NR_MIN(trajectory->ended[slot], length)] += rate[slot];
    double open = sums[length];
    for (int32_t state = length - 1; state >= 0; state--)
        sums[state] = open += sums[state];
}

void nr_trajectory_draw(nr_trajectory *trajectory, nr_random *random, nr_conditions conditions)
{
    nr_births *births = conditions.tilted ? &trajectory->tilted : &trajectory->births;
    trajectory->absent = conditions.absent;
    nr_births_start(births, conditions.held, conditions.held_count);
    bool bit_parallel = trajectory->is_bit_parallel && conditions.absent < 0;
    bool ends_up = bit_parallel         ? evolve_bit_parallel(trajectory, births, random)
                   : trajectory->finder ? evolve_by_walking(trajectory, births, random)
                                        : evolve_by_merging(trajectory, births, random);
    if (!ends_up)
        trajectory->time[trajectory->length++] = INFINITY;
    sum_open_rates(trajectory, trajectory->slot_rate, trajectory->rate);
}

double nr_trajectory_tilt_ratio(nr_trajectory *trajectory)
{
    const double *rate = trajectory->slot_rate, *tilted = trajectory->tilted.rate;
    double *sums = trajectory->tilted_sums + 1, exponent = 0;
    sum_open_rates(trajectory, tilted, sums);
    for (int32_t step = 0; step < trajectory->length && sums[step] > 0; step++) {
        int32_t slot = trajectory->born[step];
        exponent += log(tilted[slot] / sums[step] * (trajectory->rate[step] / rate[slot]));
    }
    return exp(exponent);
}

static void set_up_marks(nr_trajectory *trajectory, const int32_t *slots, int32_t count, bool up)
{
    for (int32_t i = 0; i < count; i++)
        trajectory->up[slots[i]] = up;
}

static void mark_state(nr_trajectory *trajectory, int32_t state)
{
    for (int32_t slot = 0; slot < trajectory->model->slots; slot++)
        trajectory->up[slot] = works_from_start(trajectory, slot);
    set_up_marks(trajectory, trajectory->born, state, true);
}

/* Keeps those slots of the list that make the marked state UP when added alone. They are tried in
 * groups, which grow while they leave it DOWN. With `stay`, such groups stay up. Gives -1 once the
 * rates kept pass `limit`, or if it is stopped. */
static int32_t filter_by_group_tests(nr_trajectory *trajectory, int32_t *list, int32_t count,
                                     bool stay, double limit, nr_stop_test stop)
{
    int32_t kept = 0;
    for (int32_t next = 0, group = count; next < count;) {
        if (stop.must_stop && stop.must_stop(stop.user))
            return -1;
        group = NR_MIN(group, count - next);
        set_up_marks(trajectory, list + next, group, true);
        bool up = nr_structure_is_up(&trajectory->structure, trajectory->up);
        set_up_marks(trajectory, list + next, group, stay && !up);
        if (!up) {
            next += group;
            group += group / 2 + 1;
        } else if (group > 1) {
            group /= 2;
        } else {
            limit -= trajectory->slot_rate[list[next]];
            if (limit < 0)
                return -1;
            list[kept++] = list[next++];
        }
    }
    return kept;
}

static void replay_merging(nr_trajectory *trajectory, int32_t state)
{
    nr_merging_reset(&trajectory->merging, trajectory->absent);
    nr_merging_add(&trajectory->merging, trajectory->born, NULL, state);
}

/* With one-way links, only a link on the boundary of what the source reaches can be a pivot. */
static bool may_be_pivot(const nr_trajectory *trajectory, int32_t slot)
{
    const nr_merging *merging = &trajectory->merging;
    const nr_model *model = trajectory->model;
    if (trajectory->finder || merging->owner[slot] < 0)
        return true;
    int32_t reached = nr_merging_root(merging, model->terminals[0]), link = merging->owner[slot];
    return (nr_merging_root(merging, model->from[link]) == reached) !=
           (nr_merging_root(merging, model->to[link]) == reached);
}

int32_t nr_trajectory_pivots(nr_trajectory *trajectory, int32_t state, int32_t *pivots)
{
    int32_t count = 0, slots = trajectory->model->slots;
    if (!trajectory->finder)
        replay_merging(trajectory, state);
    if (merging_tells_pivots(trajectory->model)) {
        for (int32_t slot = 0; slot < slots; slot++)
            if (!trajectory->merging.works[slot] && nr_merging_is_pivot(&trajectory->merging, slot))
                pivots[count++] = slot;
        return count;
    }
    mark_state(trajectory, state);
    for (int32_t slot = 0; slot < slots; slot++)
        if (!trajectory->up[slot] && may_be_pivot(trajectory, slot))
            pivots[count++] = slot;
    return filter_by_group_tests(trajectory, pivots, count, false, INFINITY, (nr_stop_test){0});
}

static int32_t filter_by_merging(nr_trajectory *trajectory, int32_t *cut, int32_t drawn,
                                 double limit)
{
    nr_merging *merging = &trajectory->merging;
    int32_t count = 0;
    nr_merging_reset(merging, -1);
    for (int32_t i = 0; i < drawn && limit >= 0; i++) {
        int32_t slot = cut[i];
        if (!nr_merging_is_pivot(merging, slot)) {
            nr_merging_add(merging, &slot, NULL, 1);
            continue;
        }
        cut[count++] = slot;
        limit -= trajectory->slot_rate[slot];
    }
    return limit >= 0 ? count : -1;
}

int32_t nr_trajectory_cut(nr_trajectory *trajectory, nr_random *random, nr_conditions conditions,
                          double limit, nr_stop_test stop, int32_t *cut)
{
    trajectory->absent = -1;
    nr_births_start(&trajectory->births, conditions.held, conditions.held_count);
    int32_t count = nr_births_draw(&trajectory->births, random, trajectory->model->slots, cut,
                                   trajectory->time);
    if (merging_tells_pivots(trajectory->model))
        return filter_by_merging(trajectory, cut, count, limit);
    mark_state(trajectory, 0);
    return filter_by_group_tests(trajectory, cut, count, true, limit, stop);
}
