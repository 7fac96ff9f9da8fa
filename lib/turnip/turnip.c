#include "turnip/turnip.h"

#include "graph/dependence/group_model.h"
#include "stats/tail.h"
#include "turnip/border_states.h"
#include "turnip/cluster_growth.h"
#include "turnip/importance_sampling.h"
#include "turnip/pooled_cuts.h"

#include <float.h>
#include <math.h>

enum { LEAST_TRAJECTORIES = 256, PILOT_TRAJECTORIES = 8 };

static const double most_grown_reliability = 0.05;

typedef struct turnip_sums {
    nr_moments down, up;
    nr_moments free_down; /* the unweighted convolutions of the trajectories drawn freely */
    nr_tail up_tail;
} turnip_sums;

typedef struct turnip_worker {
    nr_trajectory trajectory;
    nr_convolution convolution;
    nr_up_state up_state;
    nr_growth growth;
    nr_border border;
    turnip_sums sums;
    char padding[64]; /* keeps the next worker off this one's cache lines */
} turnip_worker;

typedef struct turnip_run {
    const nr_model *model;
    uint64_t seed;
    bool wants_gradient, certain, grows_clusters;
    nr_chance outcome; /* if certain */
    nr_cuts cuts;
    nr_proposal proposal;
    turnip_worker *workers;
    turnip_sums sums;
    nr_border border;
} turnip_run;

static void add_up_weight(turnip_sums *sums, double weight)
{
    nr_moments_add(&sums->up, weight);
    nr_tail_add(&sums->up_tail, weight);
}

static void grow_clusters(const turnip_run *run, turnip_worker *worker, nr_random *random)
{
    double weight = nr_growth_draw(&worker->growth, random, worker->up_state.up);
    add_up_weight(&worker->sums, weight);
    if (run->wants_gradient)
        nr_border_add_up_state(&worker->border, &worker->up_state, weight);
}

static void draw_trajectory(const turnip_run *run, turnip_worker *worker, nr_random *random)
{
    nr_trajectory *trajectory = &worker->trajectory;
    nr_convolution *convolution = &worker->convolution;
    nr_proposal_sample drawn =
        nr_proposal_draw(&run->proposal, trajectory, convolution, -1, random);
    nr_moments_add(&worker->sums.down, convolution->chance.q / drawn.ratio);
    if (!run->grows_clusters)
        add_up_weight(&worker->sums, convolution->chance.p / drawn.ratio);
    if (!run->grows_clusters && worker->border.draws_up_states)
        nr_border_add_up_state(&worker->border, &worker->up_state,
                               nr_up_state_draw(&worker->up_state, trajectory, random) /
                                   drawn.ratio);
    if (drawn.is_free)
        nr_moments_add(&worker->sums.free_down, convolution->chance.q);
    if (run->wants_gradient)
        nr_border_add(&worker->border, &run->proposal, drawn, trajectory, convolution, random);
}

static void draw_trajectories(void *state, int32_t worker, uint64_t first, uint64_t count)
{
    const turnip_run *run = state;
    nr_random random = nr_random_stream(run->seed, "turnip", first);
    nr_trajectory_reset(&run->workers[worker].trajectory);
    for (uint64_t i = 0; i < count; i++) {
        if (run->grows_clusters)
            grow_clusters(run, &run->workers[worker], &random);
        if (!run->grows_clusters || run->wants_gradient)
            draw_trajectory(run, &run->workers[worker], &random);
    }
}

static void fold_trajectories(void *state, int32_t worker)
{
    turnip_run *run = state;
    turnip_sums *part = &run->workers[worker].sums;
    nr_moments_merge(&run->sums.down, part->down);
    nr_moments_merge(&run->sums.up, part->up);
    nr_moments_merge(&run->sums.free_down, part->free_down);
    nr_tail_merge(&run->sums.up_tail, &part->up_tail);
    *part = (turnip_sums){0};
    if (run->wants_gradient)
        nr_border_fold(&run->border, &run->workers[worker].border);
}

/* What unlisted cuts may add unseen to one of so many parts of the estimate. Only free trajectories
 * meet them. The allowance is a heuristic: it fades as those trajectories account for the estimate
 * by themselves, and with a large effective sample size. */
static double mass_unseen(const turnip_run *run, double mean, double parts)
{
    if (nr_cuts_are_common(&run->cuts))
        return 0;
    double found = nr_moments_mean(run->sums.free_down);
    double share = fmin(found / fmax(mean, run->cuts.lower_bound), 1);
    double evidence = nr_moments_effective_size(run->sums.free_down) * share * share / (4 * parts);
    return (run->cuts.count > 0 ? run->cuts.unexplored : mean) / (1 + evidence * evidence);
}

/* Whether no search and no trajectory can be said to have found what makes the network fail. */
static bool may_miss_cuts(const turnip_run *run, double mean)
{
    return mean < DBL_MIN || mass_unseen(run, mean, 1) > 0.25 * mean;
}

static nr_error_bar error_bar_of_down(const turnip_run *run)
{
    nr_moments down = run->sums.down;
    nr_error_bar bar = nr_skewed_error_bar(down, fmax(down.largest, fmin(run->cuts.mass, 1)));
    double unseen_mass = mass_unseen(run, bar.mean, 1);
    bar.error = hypot(bar.error, unseen_mass);
    bar.above = hypot(bar.above, 2 * unseen_mass);
    if (may_miss_cuts(run, bar.mean)) { /* all that holds is that a convolution is at most 1 */
        nr_moments freely = run->sums.free_down;
        uint64_t hits = (uint64_t)(freely.sum * freely.largest + 0.5);
        double high = nr_binomial_interval(hits, (uint64_t)freely.count).high;
        bar.above = fmax(bar.above, high - bar.mean);
        bar.error = fmax(bar.error, bar.above / 3);
    }
    return bar;
}

static bool sums_down(const turnip_run *run)
{
    return !run->grows_clusters &&
           (run->proposal.free_share < 1 || nr_moments_mean(run->sums.down) <= 0.5);
}

/* A small reliability may rest on samples of a kind that was never met. */
static double reliability_unseen(const turnip_run *run)
{
    return sums_down(run) ? 0 : nr_tail_unseen(&run->sums.up_tail, run->sums.up, 1);
}

static nr_error_bar error_bar_of_up(const turnip_run *run)
{
    nr_error_bar bar = nr_skewed_error_bar(run->sums.up, run->sums.up.largest);
    nr_error_bar_allow(&bar, reliability_unseen(run));
    return bar;
}

static netrel_estimate turnip_estimate(const turnip_run *run, nr_outcome outcome)
{
    if (run->certain)
        return nr_estimate_exact(NETREL_METHOD_TURNIP, run->outcome);
    bool of_down = sums_down(run);
    return nr_estimate_from_bar(NETREL_METHOD_TURNIP,
                                (of_down ? error_bar_of_down : error_bar_of_up)(run), of_down,
                                (nr_interval){run->cuts.lower_bound, 1}, outcome);
}

/* No cut and no trajectory has a probability that a double can hold: more samples are no use. A
 * search that was cut short finds no cut, or only far larger ones than a few nodes have links. */
static bool turnip_underflows(const turnip_run *run)
{
    if (run->cuts.mass >= DBL_MIN || run->sums.down.largest >= DBL_MIN)
        return false;
    for (int32_t i = 0; i < run->cuts.count; i++)
        if (run->cuts.cuts[i].size <= 16 + 8.0 * run->model->links / run->model->nodes)
            return true;
    return false;
}

static double turnip_rel_error(void *state, uint64_t samples)
{
    const turnip_run *run = state;
    if (run->certain) /* only the gradient is left to chance */
        return 1 / sqrt((double)samples);
    if (turnip_underflows(run))
        return 0;
    netrel_estimate estimate = turnip_estimate(run, (nr_outcome){samples, 0});
    return may_miss_cuts(run, estimate.unreliability) ? INFINITY : nr_estimate_rel_error(&estimate);
}

static netrel_estimate conclude_turnip(netrel_context *context, const turnip_run *run,
                                       nr_outcome outcome)
{
    netrel_estimate estimate = turnip_estimate(run, outcome);
    estimate.samples = outcome.samples;
    estimate.stopped = outcome.stopped;
    if (run->certain) { /* the gradient was sampled, and must not pass for exact */
        estimate.exact = 0;
        estimate.std_error = DBL_TRUE_MIN;
        return estimate;
    }
    if (turnip_underflows(run))
        nr_report_underflow(context, &estimate);
    else if (may_miss_cuts(run, estimate.unreliability))
        nr_warn(context, "the turnip may have missed likely cuts: its estimate may be far too low");
    else if (reliability_unseen(run) > estimate.reliability)
        nr_warn(context, "the reliability rests on a few trajectories and may be far too low: "
                         "draw more samples");
    return estimate;
}

/* Cuts that are each unlikely can be so many that failure is common. Holding one is then no use. */
static void try_free_trajectories(const nr_budget *budget, turnip_run *run)
{
    const nr_proposal none = {.cuts = &run->cuts, .free_share = 1};
    turnip_worker *worker = run->workers;
    nr_random random = nr_random_stream(run->seed, "turnip pilot", 0);
    double down = 0;
    for (int i = 0; i < PILOT_TRAJECTORIES && !nr_poll(budget, "turnip", 0); i++) {
        nr_proposal_sample drawn =
            nr_proposal_draw(&none, &worker->trajectory, &worker->convolution, -1, &random);
        down += worker->convolution.chance.q / drawn.ratio / PILOT_TRAJECTORIES;
    }
    if (down >= NR_COMMON_MASS)
        run->cuts.unexplored = down;
}

/* Where failures are common. Clusters are grown if a pilot of that finds the reliability small. */
static netrel_status prepare_up_states(const nr_budget *budget, nr_pool *pool, int32_t workers,
                                       const double *rate, turnip_run *run)
{
    bool may_grow = nr_growth_serves(run->model);
    turnip_worker *first = run->workers;
    for (turnip_worker *worker = first; worker < first + workers; worker++) {
        NR_TRY(nr_up_state_init(budget->context, pool, run->model, &worker->up_state));
        if (may_grow)
            NR_TRY(nr_growth_init(budget->context, pool, run->model, rate, &worker->growth));
    }
    nr_random random = nr_random_stream(run->seed, "growth pilot", 0);
    double up = 0;
    for (int i = 0; may_grow && i < PILOT_TRAJECTORIES && !nr_poll(budget, "turnip", 0); i++)
        up += nr_growth_draw(&first->growth, &random, first->up_state.up) / PILOT_TRAJECTORIES;
    run->grows_clusters = may_grow && up < most_grown_reliability;
    return NETREL_OK;
}

static netrel_status prepare_turnip(const nr_budget *budget, nr_pool *pool, int32_t workers,
                                    turnip_run *run)
{
    netrel_context *context = budget->context;
    const nr_model *model = run->model;
    const double *rate = nr_birth_rates(pool, model);
    run->workers = NR_NEW(pool, turnip_worker, workers);
    NR_TRY(nr_pool_check(context, pool));
    for (turnip_worker *worker = run->workers; worker < run->workers + workers; worker++) {
        NR_TRY(nr_trajectory_init(context, pool, model, rate, &worker->trajectory));
        NR_TRY(nr_convolution_init(context, pool, model->slots + 1, &worker->convolution));
    }
    if (!run->certain)
        NR_TRY(nr_cuts_find_pooled(budget, pool, model, rate, &run->cuts));
    if (!run->certain && !nr_cuts_are_common(&run->cuts) &&
        run->cuts.unexplored >= 0.1 * run->cuts.mass)
        try_free_trajectories(budget, run);
    if (nr_cuts_are_common(&run->cuts))
        NR_TRY(prepare_up_states(budget, pool, workers, rate, run));
    NR_TRY(nr_proposal_init(context, pool, &run->cuts, model->slots, run->wants_gradient,
                            &run->proposal));
    for (turnip_worker *worker = run->workers; worker < run->workers + workers; worker++) {
        worker->trajectory.merging.kept = run->proposal.in_cut;
        if (run->wants_gradient)
            NR_TRY(nr_border_init(context, pool, model, rate, &run->cuts, &worker->border));
    }
    if (!run->wants_gradient)
        return NETREL_OK;
    return nr_border_init(context, pool, model, rate, &run->cuts, &run->border);
}

static nr_unseen unseen_by_gradient(const turnip_run *run, const netrel_estimate *estimate)
{
    nr_unseen unseen = {mass_unseen(run, estimate->unreliability, sqrt(run->model->slots)),
                        run->cuts.unexplored, run->sums.up.largest, reliability_unseen(run)};
    if (!run->certain && may_miss_cuts(run, estimate->unreliability))
        unseen.mass = unseen.unlisted = fmax(unseen.mass, estimate->std_error);
    return unseen;
}

/* A certain outcome can be turned only by a slot that never fails, if it is UP, or never works. */
static bool has_zero_gradient(const nr_model *model, nr_chance outcome)
{
    for (int32_t slot = 0; slot < model->slots; slot++)
        if ((outcome.p > 0 ? model->q[slot] : model->p[slot]) == 0)
            return false;
    return true;
}

netrel_status nr_turnip_gradient(const nr_budget *given, const nr_model *model,
                                 nr_gradient *gradient)
{
    NR_TRY(nr_need_independence(given->context, model, "the turnip"));
    NR_SCRATCH_POOL pool = nr_pool_make(given->context);
    const nr_budget ruled = nr_budget_with_stop_rule(given, 0), *budget = &ruled;
    turnip_run run = {.model = model, .seed = budget->seed, .cuts.least_cost = INFINITY};
    run.wants_gradient = gradient->birnbaum != NULL;
    NR_TRY(nr_find_certainty(budget->context, model, &run.certain, &run.outcome));
    if (run.certain && (!run.wants_gradient || has_zero_gradient(model, run.outcome))) {
        gradient->estimate = nr_estimate_exact(NETREL_METHOD_TURNIP, run.outcome);
        for (int32_t slot = 0; gradient->birnbaum && slot < model->slots; slot++) {
            gradient->birnbaum[slot] = gradient->std_error[slot] = 0;
            gradient->q_if_up[slot] = run.outcome.q;
        }
        return NETREL_OK;
    }
    nr_job job = {.stage = "turnip",
                  .state = &run,
                  .workers = nr_model_workers(budget->context, model),
                  .grain =
                      (uint64_t)fmin(2e4 / (model->links + model->nodes) + 1, LEAST_TRAJECTORIES),
                  .least = LEAST_TRAJECTORIES,
                  .draw = draw_trajectories,
                  .fold = fold_trajectories,
                  .rel_error = turnip_rel_error};
    NR_TRY(prepare_turnip(budget, &pool, job.workers, &run));
    gradient->estimate = conclude_turnip(budget->context, &run, nr_run(budget, &job));
    if (run.wants_gradient)
        nr_border_export(&run.border, model, unseen_by_gradient(&run, &gradient->estimate),
                         gradient);
    return NETREL_OK;
}

netrel_status nr_turnip_reliability(const nr_budget *budget, const nr_model *model,
                                    netrel_estimate *estimate)
{
    nr_gradient none = {0};
    NR_TRY(nr_turnip_gradient(budget, model, &none));
    *estimate = none.estimate;
    return NETREL_OK;
}
