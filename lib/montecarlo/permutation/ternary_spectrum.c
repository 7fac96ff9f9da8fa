/* The ternary spectrum by sampling: one permutation gives the anchor of every stage r. */
#include "montecarlo/permutation/anchor_finder.h"
#include "montecarlo/permutation/spectrum.h"
#include "montecarlo/permutation/ternary_merge_tree.h"

#include <math.h>

typedef struct ternary_worker {
    int32_t *order, *reversed;
    uint64_t *anchors;   /* by cell */
    nr_merge_tree *tree; /* NULL where the structure function must serve */
    nr_anchor_finder *strong;
    nr_ternary_structure structure;
} ternary_worker;

typedef struct ternary_run {
    const nr_ternary_system *system;
    uint64_t seed;
    ternary_worker *workers;
} ternary_run;

/* Raising a component can only delay the anchor, so one pass over the permutation finds all. */
static void count_by_structure(ternary_worker *worker, int32_t n)
{
    nr_ternary_structure *structure = &worker->structure;
    for (int32_t slot = 0; slot < n; slot++)
        *nr_ternary_state(structure, slot) = NR_MID;
    for (int32_t r = 0, end = 0; r <= n; r++, end = NR_MAX(end, r)) {
        while (nr_ternary_is_up(structure)) {
            if (end == n)
                return;
            *nr_ternary_state(structure, worker->order[end++]) = NR_DOWN;
        }
        worker->anchors[nr_ternary_row(n, r) + (size_t)(end - r)]++;
        if (r < n)
            *nr_ternary_state(structure, worker->order[r]) = NR_UP;
    }
}

/* The least r whose up components connect the strong nodes; n + 1 if there is none. */
static int32_t first_strong_stage(ternary_worker *worker, int32_t n)
{
    int32_t anchor = 0;
    for (int32_t place = 0; place < n; place++)
        worker->reversed[place] = worker->order[n - 1 - place];
    nr_find_anchors(worker->strong, worker->reversed, &anchor);
    return n + 1 - anchor;
}

static void count_by_merge_tree(ternary_worker *worker, int32_t n)
{
    int32_t first = worker->strong ? first_strong_stage(worker, n) : 0;
    for (int32_t r = 0; r < first; r++)
        worker->anchors[nr_ternary_row(n, r)]++;
    if (first <= n)
        nr_merge_tree_count(worker->tree, worker->order, first, worker->anchors);
}

static void draw_ternary(void *state, int32_t index, uint64_t first, uint64_t count)
{
    ternary_run *run = state;
    ternary_worker *worker = &run->workers[index];
    int32_t n = run->system->weak.slots;
    nr_random random = nr_random_stream(run->seed, "ternary", first);
    for (int32_t slot = 0; slot < n; slot++)
        worker->order[slot] = slot;
    for (uint64_t sample = 0; sample < count; sample++) {
        nr_random_shuffle(&random, worker->order, n);
        (worker->tree ? count_by_merge_tree : count_by_structure)(worker, n);
    }
}

/* `anchors` is a table to count in, or NULL to make one. */
static netrel_status init_ternary_worker(netrel_context *context, nr_pool *pool,
                                         const nr_ternary_system *system, uint64_t *anchors,
                                         ternary_worker *worker)
{
    int32_t n = system->weak.slots;
    worker->order = nr_alloc_aligned(pool, 2 * (size_t)n, sizeof *worker->order);
    worker->anchors =
        anchors ? anchors : nr_alloc_aligned(pool, nr_ternary_cells(n), sizeof *anchors);
    NR_TRY(nr_pool_check(context, pool));
    worker->reversed = worker->order + n;
    if (system->weak.rule != NR_CLUSTERS)
        return nr_ternary_structure_init(context, pool, system, &worker->structure);
    if (system->has_strong)
        NR_TRY(nr_anchor_finder_new(context, pool, &system->strong, &worker->strong));
    return nr_merge_tree_new(context, pool, &system->weak, &worker->tree);
}

/* Adds the other workers' anchors to the first one's, and makes each row cumulative. */
static void gather_anchors(const ternary_run *run, int32_t workers, netrel_ternary *ternary)
{
    size_t cell = 0;
    for (int32_t r = 0; r <= ternary->count; r++) {
        uint64_t sum = 0;
        for (int32_t x = 0; x <= ternary->count - r; x++, cell++) {
            for (int32_t i = 0; i < workers; i++)
                sum += run->workers[i].anchors[cell];
            ternary->failures[cell] = sum;
        }
    }
}

static nr_job make_ternary_job(const netrel_context *context, ternary_run *run)
{
    const nr_model *model = &run->system->weak;
    double tables =
        (double)context->settings.memory_limit / 8 / (double)nr_ternary_cells(model->slots);
    double work = ((double)model->links + model->nodes) *
                  (model->rule == NR_CLUSTERS ? 1 : 1 + model->slots / 4.0);
    return (nr_job){.stage = "sampling the ternary spectrum",
                    .state = run,
                    .workers = (int32_t)fmax(fmin(nr_model_workers(context, model), tables), 1),
                    .grain = (uint64_t)(1 + 3e4 / work),
                    .draw = draw_ternary};
}

netrel_status nr_ternary_sample(const nr_budget *budget, nr_pool *pool,
                                const nr_ternary_system *system, netrel_ternary *ternary)
{
    ternary_run run = {.system = system, .seed = budget->seed};
    nr_job job = make_ternary_job(budget->context, &run);
    run.workers = NR_NEW(pool, ternary_worker, job.workers);
    NR_TRY(nr_pool_check(budget->context, pool));
    for (int32_t i = 0; i < job.workers; i++)
        NR_TRY(init_ternary_worker(budget->context, pool, system, i == 0 ? ternary->failures : NULL,
                                   &run.workers[i]));
    nr_budget untargeted = *budget;
    untargeted.rel_error = 0; /* there is no probability yet to have an error */
    ternary->seed = run.seed;
    ternary->outcome = nr_run(&untargeted, &job);
    gather_anchors(&run, job.workers, ternary);
    return NETREL_OK;
}
