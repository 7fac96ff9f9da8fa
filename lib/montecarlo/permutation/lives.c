#include "montecarlo/permutation/lives.h"

#include "graph/dependence/group_model.h"
#include "montecarlo/permutation/anchor_finder.h"
#include "montecarlo/permutation/consumer_life.h"
#include "stats/quantity.h"

#include <math.h>

enum { DEFAULT_LIVES = 1000000, LEAST_LIVES = 1000 };

typedef struct life_worker {
    nr_anchor_finder *finder;
    nr_consumer_lives consumers; /* in its place, for service */
    nr_life *parts;              /* twice the slots, for sorting */
    nr_life *own;                /* with groups: the lives as drawn */
    int32_t *order;
    uint64_t first, count; /* its last batch */
} life_worker;

typedef struct life_run {
    const nr_budget *budget;
    const nr_model *model; /* with groups, the ungrouped one */
    const nr_life_laws *laws;
    life_worker *workers;
    nr_pool *pool;
    nr_life *lives;
    size_t reserved, capacity;
    const nr_groups *groups;
    nr_moments moments;
    netrel_status status;
} life_run;

/* Merges each two neighbouring runs of `width` lives. Every sample sorts, and this merge sort
 * without branches takes a sixth less time than nr_heap_sort. */
static void merge_lives(const nr_life *from, nr_life *to, size_t count, size_t width)
{
    for (size_t first = 0; first < count; first += 2 * width) {
        size_t middle = NR_MIN(first + width, count), end = NR_MIN(middle + width, count);
        const nr_life *left = from + first, *right = from + middle;
        while (left < from + middle && right < from + end) {
            bool from_right = right->time < left->time;
            *to++ = *(from_right ? right : left);
            right += from_right;
            left += !from_right;
        }
        while (left < from + middle)
            *to++ = *left++;
        while (right < from + end)
            *to++ = *right++;
    }
}

/* Gives whichever of the two arrays holds the result. With a budget, it reports progress. */
static nr_life *sort_lives(const nr_budget *budget, nr_life *lives, nr_life *spare, size_t count)
{
    for (size_t width = 1; width < count; width *= 2) {
        nr_life *merged = spare;
        merge_lives(lives, merged, count, width);
        spare = lives;
        lives = merged;
        if (budget)
            nr_poll(budget, "sorting lives", log2((double)width) / log2((double)count));
    }
    return lives;
}

/* A member lives until it or one of its groups fails. */
static void shorten_by_groups(const nr_groups *groups, const nr_life *own, nr_life *parts)
{
    for (int32_t slot = 0; slot < groups->slots; slot++) {
        double time = groups->own[slot] < 0 ? INFINITY : own[groups->own[slot]].time;
        for (int32_t i = groups->holders.start[slot]; i < groups->holders.start[slot + 1]; i++)
            time = fmin(time, own[groups->first + groups->holders.items[i]].time);
        parts[slot] = (nr_life){time, slot};
    }
}

static int32_t drawn_slots(const life_run *run)
{
    return run->groups ? run->groups->first + run->groups->count : run->model->slots;
}

static double draw_life(life_run *run, life_worker *worker, nr_random *random)
{
    int32_t slots = run->model->slots, anchor = 0;
    nr_life *drawn = run->groups ? worker->own : worker->parts;
    for (int32_t slot = 0; slot < drawn_slots(run); slot++) {
        double share = nr_random_unit(random);
        drawn[slot] = (nr_life){0, slot};
        netrel_status status = run->laws->quantile(
            run->laws->state, slot, (nr_chance){share, 1 - share}, &drawn[slot].time);
        if (status != NETREL_OK)
            run->status = status;
    }
    if (run->groups)
        shorten_by_groups(run->groups, drawn, worker->parts);
    if (run->model->rule == NR_SERVICE)
        return nr_draw_consumer_life(&worker->consumers, worker->parts, random);
    const nr_life *sorted = sort_lives(NULL, worker->parts, worker->parts + slots, (size_t)slots);
    for (int32_t place = 0; place < slots; place++)
        worker->order[place] = sorted[place].slot;
    nr_find_anchors(worker->finder, worker->order, &anchor);
    if (anchor == 0)
        return 0;
    return anchor > slots ? INFINITY : sorted[anchor - 1].time;
}

static void draw_lives(void *state, int32_t index, uint64_t first, uint64_t count)
{
    life_run *run = state;
    life_worker *worker = &run->workers[index];
    nr_random random = nr_random_stream(run->budget->seed, "lives", first);
    for (uint64_t sample = first; sample < first + count; sample++)
        run->lives[sample] = (nr_life){run->status ? 0 : draw_life(run, worker, &random), 0};
    worker->first = first;
    worker->count = count;
}

static bool reserve_lives(void *state, uint64_t count)
{
    life_run *run = state;
    run->reserved += (size_t)count;
    nr_life *lives = nr_grow(run->pool, run->lives, &run->capacity, run->reserved, sizeof *lives);
    run->lives = lives ? lives : run->lives;
    return lives != NULL;
}

static void fold_lives(void *state, int32_t index)
{
    life_run *run = state;
    const life_worker *worker = &run->workers[index];
    for (uint64_t sample = worker->first; sample < worker->first + worker->count; sample++)
        nr_moments_add(&run->moments, run->lives[sample].time);
}

/* Where the mean is 0 or infinite, the error is that of an exponential life. */
static double lives_rel_error(void *state, uint64_t samples)
{
    const life_run *run = state;
    double error = nr_moments_error(run->moments) / nr_moments_mean(run->moments);
    return isfinite(error) && error > 0 ? error : 1 / sqrt((double)samples);
}

static netrel_status init_life_workers(netrel_context *context, nr_pool *pool, int32_t count,
                                       life_run *run)
{
    const nr_model *model = run->model;
    run->workers = NR_NEW(pool, life_worker, count);
    NR_TRY(nr_pool_check(context, pool));
    for (life_worker *worker = run->workers; worker < run->workers + count; worker++) {
        worker->parts = nr_alloc_aligned(pool, 2 * (size_t)model->slots, sizeof *worker->parts);
        worker->own = NR_RAW(pool, nr_life, run->groups ? drawn_slots(run) : 0);
        worker->order = nr_alloc_aligned(pool, (size_t)model->slots, sizeof *worker->order);
        NR_TRY(model->rule == NR_SERVICE
                   ? nr_consumer_lives_init(context, pool, model, &worker->consumers)
                   : nr_anchor_finder_new(context, pool, model, &worker->finder));
    }
    return NETREL_OK;
}

static netrel_status draw_all_lives(life_run *run, nr_outcome *outcome)
{
    netrel_context *context = run->budget->context;
    nr_budget capped = nr_budget_with_stop_rule(run->budget, DEFAULT_LIVES);
    uint64_t asked = capped.samples;
    /* The array grows by doubling, and its sort needs a copy. */
    uint64_t room = NR_MAX(context->settings.memory_limit / (3 * sizeof(nr_life)), 1);
    capped.samples = asked ? NR_MIN(asked, room) : room;
    bool calls_back = run->laws->calls_back;
    nr_job job = {.stage = "sampling lives",
                  .state = run,
                  .workers = calls_back ? 1 : nr_model_workers(context, run->model),
                  .grain = (uint64_t)(1 + (calls_back ? 1e3 : 1e4) / (1.0 + run->model->slots)),
                  .least = LEAST_LIVES,
                  .draw = draw_lives,
                  .reserve = reserve_lives,
                  .fold = capped.rel_error > 0 ? fold_lives : NULL,
                  .rel_error = lives_rel_error};
    NR_TRY(init_life_workers(context, run->pool, job.workers, run));
    *outcome = nr_run(&capped, &job);
    if (outcome->stopped == NETREL_STOP_SAMPLES && outcome->samples != asked)
        outcome->stopped = NETREL_STOP_MEMORY;
    NR_TRY(nr_pool_check(context, run->pool));
    return run->status;
}

netrel_status nr_sample_lives(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                              const nr_life_laws *laws, nr_lives *lives)
{
    NR_SCRATCH_POOL scratch = nr_pool_make(budget->context);
    nr_model ungrouped = model->groups ? nr_model_ungrouped(model, NULL, NULL) : *model;
    life_run run = {budget, &ungrouped, laws, .pool = &scratch, .groups = model->groups};
    NR_TRY(draw_all_lives(&run, &lives->outcome));
    size_t count = (size_t)lives->outcome.samples;
    nr_life *kept = NR_RAW(pool, nr_life, count);
    NR_TRY(nr_pool_check(budget->context, pool));
    const nr_life *sorted = sort_lives(budget, run.lives, kept, count);
    for (size_t i = 0; i < count; i++)
        kept[i] = sorted[i];
    lives->sorted = kept;
    lives->endless =
        isinf(kept[count - 1].time) ||
        (model->rule == NR_SERVICE && nr_has_endless_consumer(&run.workers->consumers));
    return NETREL_OK;
}
