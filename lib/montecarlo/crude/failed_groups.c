/* The first group that fails is drawn outright, and for several also the last. Those after the
 * first, or between the two, keep their independent draws. */
#include "montecarlo/crude/failed_groups.h"

#include "graph/dependence/group_model.h"
#include "montecarlo/crude/grouped_lanes.h"
#include "montecarlo/crude/random_states.h"

#include <float.h>
#include <string.h>

/* The effects of links and nodes take a search for each lane, so their batches are short. */
enum { LANES_WITH_EFFECTS = 64, LEAST_CONDITIONED_STATES = 1024 };

static const double greatest_hazard = 100; /* of a group that is failed for certain */

typedef struct slot_effects {
    double sum, squares;
    double saved; /* in the states in which the slot is down */
} slot_effects;

/* What one batch finds. */
typedef struct conditioned_worker {
    _Alignas(NR_ROW_BYTES) int32_t lanes;
    nr_moments losses;
    nr_row *forced;                 /* by group */
    double *cut_counts, *rate_sums; /* by consumer; NULL if they are not wanted */
    slot_effects *effects;
} conditioned_worker;

typedef struct conditioned_run {
    const nr_model *model;
    nr_group_condition condition;
    uint64_t seed;
    double known, ones[NR_BIT_LANES];
    int32_t workers, grain, effect_count, cut_count, rate_count;
    double *first_sums; /* running, by group: the chance that it is the first to fail */
    double *hazards;    /* by group, and one more: the sum of -log p from it on */
    nr_state_rows rows;
    nr_lane_tester *testers;
    conditioned_worker *per_worker;
    nr_moments losses, frequency;
    double *cut_counts;
    nr_moments *frequencies; /* by consumer: of the batches' means */
    slot_effects *effects;
} conditioned_run;

double nr_group_condition_chance(const nr_model *model, nr_group_condition condition)
{
    double none = 1, one = 0, several = 0;
    for (int32_t slot = model->groups->first; slot < model->slots; slot++) {
        several += one * model->q[slot];
        one = one * model->p[slot] + none * model->q[slot];
        none *= model->p[slot];
    }
    const double chances[] = {none, one + several, several};
    return fmin(chances[condition], 1);
}

static void tabulate_groups(conditioned_run *run)
{
    const nr_groups *groups = run->model->groups;
    const double *p = run->model->p + groups->first, *q = run->model->q + groups->first;
    for (int32_t group = groups->count - 1; group >= 0; group--)
        run->hazards[group] =
            run->hazards[group + 1] +
            fmin(q[group] < 0.5 ? -log1p(-q[group]) : -log(p[group]), greatest_hazard);
    double none = 1, sum = 0;
    for (int32_t group = 0; group < groups->count; group++) {
        double more =
            run->condition == NR_SEVERAL_GROUPS_FAILED ? -expm1(-run->hazards[group + 1]) : 1;
        run->first_sums[group] = sum += none * q[group] * more;
        none *= p[group];
    }
}

/* The last group to fail, given that one from `low` on does. */
static int32_t draw_last_group(const conditioned_run *run, int32_t low, nr_random *random)
{
    double hazard = -log1p(nr_random_unit(random) * expm1(-run->hazards[low]));
    for (int32_t high = run->model->groups->count - 1; low < high;) {
        int32_t middle = high - (high - low) / 2;
        if (run->hazards[middle] > hazard)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

static void force_groups(const conditioned_run *run, conditioned_worker *own, uint64_t index,
                         nr_row *rows)
{
    int32_t count = run->model->groups->count;
    nr_random random = nr_random_stream(run->seed, "failed groups", index);
    for (int32_t lane = 0; run->condition != NR_NO_GROUP_FAILED && lane < own->lanes; lane++) {
        int32_t first = nr_random_by_sums(&random, run->first_sums, count);
        nr_lane_flip(&own->forced[first], lane);
        if (run->condition == NR_SEVERAL_GROUPS_FAILED)
            nr_lane_flip(&own->forced[draw_last_group(run, first + 1, &random)], lane);
    }
    nr_row free_lanes = {{0}};
    for (int32_t group = 0; group < count; group++) {
        for (int word = 0; word < NR_ROW_WORDS; word++) {
            uint64_t forced = own->forced[group].words[word];
            rows[group].words[word] = (rows[group].words[word] & free_lanes.words[word]) | forced;
            free_lanes.words[word] ^= forced;
        }
        own->forced[group] = (nr_row){{0}};
    }
}

static void add_slot_effect(slot_effects *sums, double effect, bool is_down)
{
    sums->sum += effect;
    sums->squares += effect * effect;
    sums->saved += is_down ? effect : 0;
}

static void add_conditioned_effects(const conditioned_run *run, conditioned_worker *own,
                                    nr_lane_tester *tester, int32_t lane)
{
    int32_t first = run->model->groups->first;
    if (run->condition == NR_NO_GROUP_FAILED) {
        for (int32_t slot = first; slot < run->effect_count; slot++)
            add_slot_effect(&own->effects[slot], nr_group_effect(tester, slot - first, lane),
                            false);
        return;
    }
    nr_find_lane_effects(tester, lane);
    for (int32_t slot = 0; slot < run->effect_count; slot++)
        add_slot_effect(&own->effects[slot], tester->effects[slot], !tester->up[slot]);
}

static void draw_conditioned_batch(void *state, int32_t worker, uint64_t first, uint64_t count)
{
    const conditioned_run *run = state;
    conditioned_worker *own = &run->per_worker[worker];
    nr_lane_tester *tester = &run->testers[worker];
    nr_state_stream stream = nr_state_stream_make(run->seed, first);
    own->lanes = (int32_t)count;
    nr_draw_state_rows(&run->rows, &stream, tester->down);
    force_groups(run, own, first, tester->down + run->model->groups->first);
    nr_test_lanes(tester, own->lanes, run->ones, own->cut_counts);
    for (int32_t lane = 0; lane < own->lanes; lane++) {
        nr_moments_add(&own->losses, tester->losses[lane]);
        if (run->effect_count + run->rate_count > 0)
            add_conditioned_effects(run, own, tester, lane);
    }
}

static void fold_conditioned_batch(void *state, int32_t worker)
{
    conditioned_run *run = state;
    conditioned_worker *own = &run->per_worker[worker];
    nr_moments_merge(&run->losses, own->losses);
    own->losses = (nr_moments){0};
    for (int32_t i = 0; i < run->cut_count; i++) {
        run->cut_counts[i] += own->cut_counts[i];
        own->cut_counts[i] = 0;
    }
    double frequency = 0;
    for (int32_t i = 0; i < run->rate_count; i++) {
        double mean = fmax(own->rate_sums[i], 0) / own->lanes;
        nr_moments_add(&run->frequencies[i], mean);
        frequency += run->model->consumers[i].weight * mean;
        own->rate_sums[i] = 0;
    }
    nr_moments_add(&run->frequency, frequency);
    for (int32_t slot = 0; slot < run->effect_count; slot++) {
        run->effects[slot].sum += own->effects[slot].sum;
        run->effects[slot].squares += own->effects[slot].squares;
        run->effects[slot].saved += own->effects[slot].saved;
        own->effects[slot] = (slot_effects){0};
    }
}

static nr_consumer_value value_of_losses(nr_moments losses)
{
    double mean = fmin(nr_moments_mean(losses), 1);
    nr_consumer_value value = {.chance = {1 - mean, mean}};
    nr_interval interval = nr_bounded_interval(mean, losses, (nr_interval){0, 1}, &value.std_error);
    value.low = interval.low;
    value.high = interval.high;
    return value;
}

/* The target also applies to effects of the usual spread. */
static double conditioned_rel_error(void *state, uint64_t samples)
{
    const conditioned_run *run = state;
    double of_effects = run->effect_count + run->rate_count > 0 ? 1 / sqrt((double)samples) : 0;
    if (run->condition == NR_NO_GROUP_FAILED)
        return of_effects;
    nr_consumer_value value = value_of_losses(run->losses);
    return fmax(value.std_error / (value.chance.q + run->known), of_effects);
}

/* By the rule of three, a value that no sample met may come three times in so many. */
static double unseen_error(const conditioned_run *run, double size)
{
    return 3 / NR_NORMAL_975 * size / run->losses.count;
}

/* Few batches show their spread poorly. One shows none, and is taken to be off by all of itself. */
static double error_of_batches(nr_moments means, double unseen)
{
    double error = means.count > 1
                       ? nr_moments_error(means) * nr_student_975(means.count - 1) / NR_NORMAL_975
                       : nr_moments_mean(means);
    return fmax(hypot(error, unseen), DBL_TRUE_MIN);
}

static void report_conditioned_consumers(const conditioned_run *run, nr_service_values *values)
{
    double n = run->losses.count, fastest = 0;
    for (int32_t slot = 0; values->rates && slot < run->model->slots; slot++)
        fastest = fmax(fastest, values->rates[slot]);
    double unseen = unseen_error(run, fastest);
    for (int32_t i = 0; values->consumers && i < run->model->consumer_count; i++) {
        nr_consumer_value *value = &values->consumers[i];
        *value = (nr_consumer_value){.std_error = 0};
        if (run->cut_count > 0) {
            nr_moments cuts = {0};
            nr_moments_add_many(&cuts, 1, run->cut_counts[i]);
            nr_moments_add_many(&cuts, 0, n - run->cut_counts[i]);
            *value = value_of_losses(cuts);
        }
        if (values->rates) {
            value->frequency = nr_moments_mean(run->frequencies[i]);
            value->frequency_error = error_of_batches(run->frequencies[i], unseen);
        }
    }
    values->frequency.value = nr_moments_mean(run->frequency);
    values->frequency.std_error = values->rates ? error_of_batches(run->frequency, unseen) : 0;
}

static void report_conditioned(const conditioned_run *run, nr_outcome outcome,
                               nr_service_values *values)
{
    bool is_whole = run->condition != NR_NO_GROUP_FAILED;
    nr_consumer_value total =
        is_whole ? value_of_losses(run->losses) : (nr_consumer_value){.low = 0};
    nr_gradient *gradient = &values->total;
    gradient->estimate = nr_estimate_exact(NETREL_METHOD_CRUDE, total.chance);
    gradient->estimate.std_error = fmax(total.std_error, DBL_TRUE_MIN);
    gradient->estimate.low = total.low;
    gradient->estimate.high = total.high;
    gradient->estimate.lower_bound = 0;
    gradient->estimate.upper_bound = is_whole;
    gradient->estimate.samples = outcome.samples;
    gradient->estimate.stopped = outcome.stopped;
    gradient->estimate.exact = 0;
    double n = run->losses.count;
    for (int32_t slot = 0; slot < run->effect_count; slot++) {
        const slot_effects *sums = &run->effects[slot];
        double spread = sqrt(fmax(sums->squares - sums->sum * sums->sum / n, 0)) / n;
        bool is_filled = is_whole || slot >= run->model->groups->first;
        gradient->birnbaum[slot] = sums->sum / n;
        gradient->std_error[slot] = is_filled ? hypot(spread, unseen_error(run, 1)) : 0;
        gradient->q_if_up[slot] = fmax(total.chance.q - sums->saved / n, 0);
    }
    report_conditioned_consumers(run, values);
}

static netrel_status prepare_conditioned(const nr_budget *budget, nr_pool *pool,
                                         const double *rates, conditioned_run *run)
{
    netrel_context *context = budget->context;
    int32_t groups = run->model->groups->count;
    run->first_sums = NR_RAW(pool, double, groups);
    run->hazards = NR_NEW(pool, double, groups + 1);
    run->cut_counts = NR_NEW(pool, double, run->cut_count);
    run->frequencies = NR_NEW(pool, nr_moments, run->rate_count);
    run->effects = NR_NEW(pool, slot_effects, run->effect_count);
    run->per_worker = nr_alloc_aligned(pool, (size_t)run->workers, sizeof *run->per_worker);
    NR_TRY(nr_state_rows_init(context, pool, run->model, NULL, &run->rows));
    tabulate_groups(run);
    for (int32_t lane = 0; lane < NR_BIT_LANES; lane++)
        run->ones[lane] = 1;
    nr_budget setup = *budget; /* the sum needs this part, even if its time is up */
    setup.deadline = INFINITY;
    setup.finishing = true;
    NR_TRY(nr_lane_testers_new(&setup, pool, run->model, run->workers,
                               run->effect_count + run->rate_count > 0, &run->testers));
    for (int32_t worker = 0; worker < run->workers; worker++) {
        conditioned_worker *own = &run->per_worker[worker];
        own->forced = nr_alloc_aligned(pool, (size_t)groups, sizeof *own->forced);
        own->cut_counts = run->cut_count ? NR_NEW(pool, double, run->cut_count) : NULL;
        own->rate_sums = NR_NEW(pool, double, run->rate_count);
        own->effects = NR_NEW(pool, slot_effects, run->effect_count);
        if (rates)
            NR_TRY(
                nr_sum_critical_rates(context, pool, rates, own->rate_sums, &run->testers[worker]));
    }
    return nr_pool_check(context, pool);
}

netrel_status nr_crude_given_groups(const nr_budget *budget, const nr_model *model,
                                    nr_group_condition condition, double known,
                                    nr_service_values *values)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    bool is_whole = condition != NR_NO_GROUP_FAILED;
    bool is_short = values->rates || (values->total.birnbaum && is_whole &&
                                      model->groups->count < LANES_WITH_EFFECTS);
    conditioned_run run = {model,
                           condition,
                           budget->seed,
                           known,
                           .workers = nr_model_workers(budget->context, model),
                           .grain = is_short ? LANES_WITH_EFFECTS : NR_BIT_LANES,
                           .effect_count = values->total.birnbaum ? model->slots : 0,
                           .cut_count = values->consumers && is_whole ? model->consumer_count : 0,
                           .rate_count = values->rates ? model->consumer_count : 0};
    NR_TRY(prepare_conditioned(budget, &pool, values->rates, &run));
    nr_job job = {.stage = "sampling groups",
                  .state = &run,
                  .workers = run.workers,
                  .grain = (uint64_t)run.grain,
                  .least = LEAST_CONDITIONED_STATES,
                  .draw = draw_conditioned_batch,
                  .fold = fold_conditioned_batch,
                  .rel_error = conditioned_rel_error};
    nr_budget whole_batches = *budget; /* frequencies are means of equal batches */
    if (values->rates)
        whole_batches.samples = (budget->samples + job.grain - 1) / job.grain * job.grain;
    report_conditioned(&run, nr_run(&whole_batches, &job), values);
    return NETREL_OK;
}
