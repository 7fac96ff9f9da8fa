/* The passes of the cut engine. Each has states and random numbers of its own, and a weight in the
 * result that is fixed before it runs, so the result is unbiased as each pass is. */
#include "cuts/estimator/tasks.h"

#include <string.h>

enum { LEAST_CUT_BATCHES = 4, TASKS_A_DRAW = 8 };
static const double background_bytes = 256e6;
static const double finest_cut_tolerance = 1e-30, finest_accuracy = 3e-5;
static const double most_overruns = 0.02; /* the share of tasks that may outgrow their allowance */
static const double longest_shared_task = 3e4; /* branches; only the calling thread can poll */
static const double hopeless_ratio = 100;      /* of the error to its target */
static const char cut_stage[] = "searching for cuts";

typedef struct cut_worker {
    nr_cut_adder adder;
    nr_far_side_search search;
    const nr_budget *budget;
    bool polls;       /* it is the calling thread */
    int32_t stopped;  /* as nr_poll gives it */
    int32_t overruns; /* this and the next are of the tasks since the last fold */
    double branches;
} cut_worker;

typedef struct cut_run {
    const nr_budget *budget;
    nr_cut_pass pass;
    nr_cut_tasks tasks;
    cut_worker **workers;
    int32_t worker_count, most_batches, made_batches;
    uint64_t number; /* of the pass */
    nr_cut_sum *sums, *pooled;
    double weight; /* of the passes that are pooled */

    /* Of the pass in hand. */
    int32_t stopped, overruns;
    double branches;
} cut_run;

static bool visit_far_side(void *user, const nr_far_side *side)
{
    cut_worker *worker = user;
    if (side)
        nr_cut_adder_add(&worker->adder, side, worker->search.threshold);
    else if (worker->polls)
        worker->stopped = nr_poll(worker->budget, cut_stage, 0);

    return !worker->stopped;
}

static netrel_status make_cut_workers(netrel_context *context, nr_pool *pool, cut_run *run)
{
    run->worker_count = NR_MAX(NR_MIN(nr_workers(context), run->tasks.count), 1);
    run->workers = NR_RAW(pool, cut_worker *, run->worker_count);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t i = 0; i < run->worker_count; i++) {
        cut_worker *worker = run->workers[i] = nr_alloc_aligned(pool, 1, sizeof *worker);
        NR_TRY(nr_pool_check(context, pool));
        *worker = (cut_worker){{.pass = &run->pass},
                               {&run->pass.network, run->pass.ranks, &worker->adder.random,
                                visit_far_side, .user = worker},
                               run->budget,
                               .polls = i == 0};
        NR_TRY(nr_cut_adder_init(context, pool, run->most_batches, &worker->adder));
        NR_TRY(nr_far_side_search_init(context, pool, &worker->search));
    }
    return NETREL_OK;
}

static netrel_status start_cut_run(netrel_context *context, nr_pool *pool, cut_run *run)
{
    NR_TRY(nr_cut_tasks_init(context, pool, &run->pass, &run->tasks));
    double batch_bytes = (double)sizeof(nr_state_set) * (run->pass.problem->model->slots +
                                                         2.0 * run->pass.network.shape.nodes + 16);
    double room = fmin(background_bytes, (double)context->settings.memory_limit / 4);
    run->most_batches = (int32_t)fmin(fmax(room / batch_bytes, LEAST_CUT_BATCHES), 4096);
    run->pass.batches = NR_NEW(pool, nr_cut_batch, run->most_batches);
    run->sums = NR_RAW(pool, nr_cut_sum, run->pass.sum_count);
    return make_cut_workers(context, pool, run);
}

/* Runs a job for so many batches or tasks, whatever the budget's stop rule. */
static void run_all(cut_run *run, nr_job job, int32_t count)
{
    nr_budget all = *run->budget;
    all.samples = (uint64_t)count;
    all.rel_error = 0;
    job.stage = cut_stage;
    job.state = run;
    job.workers = job.workers ? job.workers : run->worker_count;
    nr_outcome outcome = count > 0 && !run->stopped ? nr_run(&all, &job) : (nr_outcome){0};
    if (outcome.samples < all.samples)
        run->stopped = nr_graver_stop(run->stopped, outcome.stopped);
}

static void draw_cut_batch(void *state, int32_t worker, uint64_t index, uint64_t count)
{
    (void)count;
    const cut_run *run = state;
    nr_cut_batch *batch = &run->pass.batches[index];
    nr_background_draw(&batch->states, &run->workers[worker]->adder.flood, run->pass.problem->model,
                       run->budget->seed, run->number << 32 | index);
    batch->lost_count = 0;
    for (int32_t i = 0; run->pass.problem->events == 0 && i < run->tasks.vertex_count; i++) {
        int32_t terminal = run->tasks.items[i].search.inside[0];
        if (nr_has_state(nr_without(nr_all_states(), batch->states.vertices[terminal].served)))
            batch->lost_terminals[batch->lost_count++] = terminal;
    }
}

static netrel_status draw_background(nr_pool *pool, cut_run *run)
{
    nr_cut_pass *pass = &run->pass;
    double overlap = 0;
    for (int32_t i = 0; i < run->tasks.count; i++)
        overlap = fmax(overlap, run->tasks.items[i].overlap);
    double states =
        pass->failure_sum < pass->accuracy ? 0 : nr_most_cut_states(pass->accuracy, overlap);
    pass->batch_count = (int32_t)fmin(fmax(ceil(states / NR_BACKGROUND_STATES), LEAST_CUT_BATCHES),
                                      run->most_batches);
    for (; run->made_batches < pass->batch_count; run->made_batches++)
        pass->batches[run->made_batches] = (nr_cut_batch){
            nr_background_make(pool, &pass->network, pass->problem->model->slots),
            NR_RAW(pool, int32_t, pass->problem->events ? 0 : run->tasks.vertex_count), 0};
    NR_TRY(nr_pool_check(run->budget->context, pool));
    run_all(run, (nr_job){.grain = 1, .draw = draw_cut_batch}, pass->batch_count);
    return NETREL_OK;
}

static void run_cut_tasks(void *state, int32_t index, uint64_t first, uint64_t count)
{
    const cut_run *run = state;
    cut_worker *worker = run->workers[index];
    for (uint64_t i = first; i < first + count && !worker->stopped; i++) {
        nr_cut_task *task = &run->tasks.items[i];
        nr_cut_adder_begin(&worker->adder, task,
                           nr_random_stream(run->budget->seed, "cuts", run->number << 32 | i));
        nr_list_far_sides(&worker->search, &task->search);
        nr_cut_adder_end(&worker->adder, &worker->search);
        worker->branches += worker->search.branches;
        worker->overruns += worker->search.branches > 2 * task->search.allowance;
    }
}

static void fold_cut_tasks(void *state, int32_t index)
{
    cut_run *run = state;
    cut_worker *worker = run->workers[index];
    nr_cut_sums_fold(&worker->adder.sums, run->sums);
    run->stopped = nr_graver_stop(run->stopped, worker->stopped);
    run->overruns += worker->overruns;
    run->branches += worker->branches;
    worker->branches = worker->overruns = 0;
}

static bool gives_up(const cut_run *run)
{
    return run->number == 0 && !run->pass.problem->persists &&
           run->overruns > most_overruns * run->tasks.vertex_count;
}

static bool goes_on(void *state, uint64_t count)
{
    (void)count;
    return !gives_up(state);
}

/* The tasks of sound links wait for the second pass, as their thresholds follow from the first. */
static netrel_status run_search_pass(nr_pool *pool, cut_run *run, double tolerance)
{
    NR_TRY(nr_cut_tasks_prepare(run->budget->context, &run->tasks, &run->pass,
                                run->number ? run->pooled : NULL, tolerance));
    memset(run->sums, 0, (size_t)run->pass.sum_count * sizeof *run->sums);
    run->branches = run->overruns = 0;
    NR_TRY(draw_background(pool, run));
    int32_t count = run->number ? run->tasks.count : run->tasks.vertex_count;
    nr_job job = {.grain = count > 64 * TASKS_A_DRAW ? TASKS_A_DRAW : 1,
                  .draw = run_cut_tasks,
                  .reserve = goes_on,
                  .fold = fold_cut_tasks};
    job.workers = count > 0 && run->tasks.items->search.allowance > longest_shared_task ? 1 : 0;
    run_all(run, job, count);
    return NETREL_OK;
}

/* Two errors that no task sees. All tasks share the states in which much is cut off at once. And a
 * link may be in a cut that was missed, even if it is in none that was found. */
static void add_shared_errors(const cut_run *run)
{
    const nr_cut_pass *pass = &run->pass;
    const nr_cut_sum total = run->sums[NR_TOTAL_SUM];
    double shared =
        sqrt(fmin(total.value / pass->weight, 1) / (pass->batch_count * NR_BACKGROUND_STATES));
    for (nr_cut_sum *sum = run->sums; sum < run->sums + pass->sum_count; sum++)
        sum->error = nr_add_errors(sum->error, shared * fabs(sum->value));
    nr_cut_sum *frequencies = run->sums + pass->first_frequency,
               *frequency = run->sums + NR_FREQUENCY_SUM;
    frequency->unseen = fmax(frequency->unseen, total.unseen * pass->fastest_repair);
    for (int32_t event = 0; event < pass->first_slot - pass->first_frequency; event++)
        frequencies[event].unseen =
            fmax(frequencies[event].unseen,
                 run->sums[pass->first_event + event].unseen * pass->fastest_repair);
    nr_cut_sum *birnbaum = run->sums + pass->first_slot;
    for (int32_t slot = 0; slot < pass->sum_count - pass->first_slot; slot++)
        if (!pass->is_sound[slot])
            birnbaum[slot].unseen =
                fmax(birnbaum[slot].unseen, fmin(total.unseen / pass->problem->model->q[slot], 1));
}

static void pool_cut_pass(cut_run *run, double weight)
{
    add_shared_errors(run);
    double share = weight / (run->weight + weight), kept = run->weight / (run->weight + weight);
    for (int32_t i = 0; i < run->pass.sum_count; i++) {
        nr_cut_sum own = run->sums[i], *all = &run->pooled[i];
        *all = (nr_cut_sum){kept * all->value + share * own.value,
                            nr_add_errors(kept * all->error, share * own.error),
                            nr_add_errors(kept * all->unseen, share * own.unseen),
                            fmax(all->least, own.least)};
    }
    run->weight += weight;
}

/* What the next pass is to reach. */
typedef struct cut_schedule {
    double tolerance, accuracy; /* the second is no finer than the first */
    double error, branches;     /* of the pass before */
} cut_schedule;

/* The error falls about as the tolerance does, or a little slower, until the sampled states hold it
 * up. The steps are limited, as each pass tells the next how far to search; but less so while they
 * hardly add to the work. Once nothing can be refined, equal passes are pooled; this gives false if
 * that is hopeless.
 */
static bool plan_next_pass(const cut_run *run, double error, uint64_t samples, cut_schedule *next)
{
    const nr_budget *budget = run->budget;
    bool stalls = error > 0.7 * next->error && run->pass.accuracy > next->tolerance;
    double fall = 0.8 * budget->rel_error / error;
    double step = budget->rel_error > 0 ? fall * fmax(fall, 0.5) : budget->samples ? 0 : 0.5;
    if (budget->samples) /* the work grows at most with the square */
        step = fmax(step, sqrt((double)samples / (double)budget->samples));
    step = fmin(step, 0.5);
    step = fmax(step, run->branches < 2 * next->branches ? 1.0 / 256 : 1.0 / 16);
    if (stalls)
        step = next->accuracy > finest_accuracy ? 0.5 : 1;

    *next = (cut_schedule){fmax(next->tolerance * step, finest_cut_tolerance),
                           fmax(next->accuracy * (stalls ? 0.5 : 1), finest_accuracy), error,
                           run->branches};
    return step < 1 || budget->rel_error == 0 || error < hopeless_ratio * budget->rel_error;
}

static int32_t stop_after_pass(const nr_budget *budget, double error, uint64_t samples)
{
    if (error <= budget->rel_error && budget->rel_error > 0)
        return NETREL_STOP_REL_ERROR;
    if (samples == budget->samples)
        return NETREL_STOP_SAMPLES;
    return nr_poll(budget, cut_stage, pow(budget->rel_error / error, 2));
}

/* The first pass leaves the sound links out. It also knows no values to rank by, and so may list
 * the far sides of a rare event as coarsely as those of a common one. */
static bool is_pilot_pass(const cut_run *run)
{
    return run->number == 0 &&
           (run->pass.problem->events > 0 || run->tasks.count > run->tasks.vertex_count);
}

static netrel_status run_cut_passes(nr_pool *pool, cut_run *run, nr_cut_assessor assess,
                                    void *state, nr_cut_results *results)
{
    const nr_budget *budget = run->budget;
    cut_schedule next = {nr_first_tolerance, fmax(0.7 * budget->rel_error, finest_accuracy),
                         INFINITY, 0};
    for (uint64_t *samples = &results->outcome.samples; !results->outcome.stopped; run->number++) {
        run->pass.accuracy = fmax(next.tolerance, next.accuracy);
        NR_TRY(run_search_pass(pool, run, next.tolerance));
        if (gives_up(run))
            return nr_fail(budget->context, NETREL_ERROR_LIMIT,
                           "too many cuts are about as likely as the likeliest");
        results->outcome.stopped = run->stopped;
        if (run->stopped)
            break;
        pool_cut_pass(run, 1 / (next.tolerance * run->pass.accuracy));
        *samples +=
            (uint64_t)run->branches + (uint64_t)run->pass.batch_count * NR_BACKGROUND_STATES;
        *samples = budget->samples ? NR_MIN(*samples, budget->samples) : *samples;
        double error = assess(state, results);
        if (is_pilot_pass(run))
            run->weight = 0;
        else
            results->outcome.stopped = stop_after_pass(budget, error, *samples);
        if (!plan_next_pass(run, error, *samples, &next))
            break;
    }
    return run->weight > 0 ? NETREL_OK : nr_checkpoint(budget, cut_stage, 1);
}

netrel_status nr_estimate_by_cuts(const nr_budget *budget, nr_pool *pool,
                                  const nr_cut_problem *problem, nr_cut_assessor assess,
                                  void *state, nr_cut_results *results)
{
    NR_SCRATCH_POOL scratch = nr_pool_make(budget->context);
    const nr_budget ruled = nr_budget_with_stop_rule(budget, 0);
    cut_run run = {&ruled, .pass.problem = problem};
    NR_TRY(start_cut_run(budget->context, &scratch, &run));
    nr_cut_sum *sums = run.pooled = NR_NEW(pool, nr_cut_sum, run.pass.sum_count);
    NR_TRY(nr_pool_check(budget->context, pool));
    *results =
        (nr_cut_results){sums + NR_TOTAL_SUM, sums + NR_FREQUENCY_SUM, sums + run.pass.first_event,
                         sums + run.pass.first_frequency, .birnbaum = sums + run.pass.first_slot};
    return run_cut_passes(&scratch, &run, assess, state, results);
}
