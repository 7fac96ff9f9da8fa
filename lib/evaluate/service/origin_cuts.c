/* The tape gives the cut engine its probabilities and weights, and turns its estimates into those
 * of the consumers. An error is how far a result moves when all the probabilities move by their
 * errors, plus how far it does with all the derivatives. That is right if they move together, and
 * else too large. */
#include "evaluate/service/origin_cuts.h"

#include "core/sort.h"
#include "cuts/estimator/estimator.h"
#include "evaluate/cut_errors.h"

#include <string.h>

typedef enum input_choice { ESTIMATES, MOVED, LOWER_BOUNDS } input_choice;

typedef struct origin_run {
    const nr_budget *budget;
    nr_origin_tape origin;
    nr_model model, cores; /* the first has just the consumers of this origin */
    nr_cut_use use;
    nr_cut_problem problem;
    double *scratch, *weights, *ratios;
    nr_core_values inputs;
    nr_service_values values, moved;
} origin_run;

static double chosen_input(nr_cut_sum sum, input_choice choice)
{
    return choice == LOWER_BOUNDS ? sum.least
                                  : sum.value + (choice == ESTIMATES ? 0 : nr_cut_sum_error(sum));
}

static double input_of(const nr_cut_sum *sums, int32_t event, int32_t also, input_choice choice)
{
    double own = chosen_input(sums[event], choice),
           other = also < 0 ? 0 : chosen_input(sums[also], choice);
    return choice == LOWER_BOUNDS ? fmax(own, other) : own + other;
}

static void evaluate_inputs(origin_run *run, const nr_cut_results *results, input_choice choice,
                            input_choice of_derivatives, nr_service_values *values)
{
    const nr_wide_cores *wide = &run->origin.wide;
    for (int32_t event = 0; event < wide->events; event++) {
        run->inputs.q[event] = input_of(results->events, event, wide->also[event], choice);
        if (run->inputs.frequencies)
            run->inputs.frequencies[event] =
                input_of(results->frequencies, event, wide->also[event], of_derivatives);
    }
    for (int32_t slot = 0; run->inputs.birnbaum && slot < wide->model.slots; slot++)
        run->inputs.birnbaum[slot] = chosen_input(results->birnbaum[slot], of_derivatives);
    nr_service_values_clear(values, run->model.slots);
    nr_origin_tape_evaluate(&run->origin, &run->model, &run->inputs, run->scratch, values);
}

/* The tape has just been run. */
static void update_event_weights(origin_run *run)
{
    const nr_wide_cores *wide = &run->origin.wide;
    const double *adjoints = nr_origin_tape_adjoints(&run->origin, &run->model, NULL, run->scratch);
    memset(run->weights, 0, (size_t)wide->events * sizeof *run->weights);
    for (int32_t event = 0; event < wide->events; event++) {
        double weight = fmax(adjoints[wide->inputs[event] + 1], 0);
        run->weights[event] += weight;
        if (wide->also[event] >= 0)
            run->weights[wide->also[event]] += weight;
    }
}

static void add_origin_errors(origin_run *run, const nr_cut_results *results, input_choice choice,
                              input_choice of_derivatives)
{
    evaluate_inputs(run, results, choice, of_derivatives, &run->moved);
    for (int32_t i = 0; run->values.consumers && i < run->origin.count; i++) {
        nr_consumer_value *own = &run->values.consumers[i], moved = run->moved.consumers[i];
        own->std_error += fabs(nr_rise(own->chance, moved.chance));
        own->frequency_error += fabs(moved.frequency - own->frequency);
    }
    for (int32_t slot = 0; run->values.total.birnbaum && slot < run->model.slots; slot++)
        run->values.total.std_error[slot] +=
            fabs(run->moved.total.birnbaum[slot] - run->values.total.birnbaum[slot]);
}

/* A few consumers of a large network may miss the target, so that they do not hold up the rest. */
static double consumers_error(origin_run *run)
{
    for (int32_t i = 0; i < run->origin.count; i++) {
        const nr_consumer_value *own = &run->values.consumers[i];
        run->ratios[i] = fmax(nr_relative_error(own->std_error, own->chance.q),
                              nr_relative_error(own->frequency_error, own->frequency));
    }
    return nr_kth_largest(run->ratios, run->origin.count, run->origin.count / 100);
}

static double assess_origin(void *state, const nr_cut_results *results)
{
    origin_run *run = state;
    const nr_service_values *values = &run->values;
    evaluate_inputs(run, results, ESTIMATES, ESTIMATES, &run->values);
    update_event_weights(run);
    if (values->consumers || values->total.birnbaum)
        add_origin_errors(run, results, MOVED, ESTIMATES);
    if ((values->consumers && values->rates) || values->total.birnbaum)
        add_origin_errors(run, results, ESTIMATES, MOVED);
    double error = nr_relative_error(nr_cut_sum_error(*results->total),
                                     values->total.estimate.unreliability + run->use.other_loss);
    if (run->use.persists)
        return error;
    error = fmax(error,
                 nr_relative_error(nr_cut_sum_error(*results->frequency), values->frequency.value));
    if (values->total.birnbaum)
        error = fmax(error,
                     nr_leading_error(&values->total, &run->model, *results->total, run->ratios));
    return values->consumers ? fmax(error, consumers_error(run)) : error;
}

/* The tape has the probabilities and rates of the cores' slots before it has any estimate. */
static netrel_status pose_cut_problem(nr_pool *pool, origin_run *run)
{
    const nr_wide_cores *wide = &run->origin.wide;
    size_t slots = (size_t)wide->model.slots;
    double *p = NR_RAW(pool, double, 3 * slots), *q = p + slots, *rates = q + slots;
    NR_TRY(nr_pool_check(run->budget->context, pool));
    nr_tape_run tape = nr_origin_tape_forward(&run->origin, &run->model, &run->inputs,
                                              run->values.rates, run->scratch);
    for (size_t slot = 0; slot < slots; slot++) {
        p[slot] = tape.values[wide->chances[slot]];
        q[slot] = tape.values[wide->chances[slot] + 1];
        rates[slot] = run->values.rates ? tape.derivatives[wide->chances[slot] + 1] : 0;
    }
    update_event_weights(run);
    run->cores = wide->model;
    run->cores.p = p;
    run->cores.q = q;
    run->problem = (nr_cut_problem){&run->cores,
                                    wide->events,
                                    wide->node_event,
                                    wide->link_event,
                                    run->weights,
                                    run->values.rates ? rates : NULL,
                                    run->values.total.birnbaum != NULL,
                                    run->values.consumers != NULL,
                                    run->use.persists};
    return NETREL_OK;
}

static netrel_status start_origin_run(nr_pool *pool, const nr_service_values *wanted,
                                      origin_run *run)
{
    const nr_wide_cores *wide = &run->origin.wide;
    netrel_context *context = run->budget->context;
    run->model.consumers += run->origin.first;
    run->model.consumer_count = run->origin.count;
    run->origin.first = 0;
    run->scratch = NR_RAW(pool, double, nr_origin_tape_scratch(&run->origin, true));
    run->weights = NR_RAW(pool, double, wide->events);
    run->ratios = NR_RAW(pool, double, NR_MAX(run->origin.count, run->model.slots));
    run->inputs =
        (nr_core_values){NR_NEW(pool, double, wide->events),
                         wanted->rates ? NR_NEW(pool, double, wide->events) : NULL,
                         wanted->total.birnbaum ? NR_NEW(pool, double, wide->model.slots) : NULL};
    NR_TRY(nr_service_values_like(context, pool, wanted, &run->model, &run->values));
    NR_TRY(nr_service_values_like(context, pool, wanted, &run->model, &run->moved));
    return pose_cut_problem(pool, run);
}

static void finish_origin_run(origin_run *run, const nr_cut_results *results)
{
    nr_service_values *values = &run->values;
    evaluate_inputs(run, results, LOWER_BOUNDS, ESTIMATES, &run->moved);
    for (int32_t i = 0; values->consumers && i < run->origin.count; i++) {
        nr_consumer_value *own = &values->consumers[i];
        own->chance = (nr_chance){fmax(own->chance.p, 0), fmin(own->chance.q, 1)};
        own->low = fmin(
            fmax(own->chance.q - NR_NORMAL_975 * own->std_error, run->moved.consumers[i].chance.q),
            own->chance.q);
        own->high = fmin(own->chance.q + NR_NORMAL_975 * own->std_error, 1);
    }
    nr_chance sum = nr_chance_of(&values->total.estimate);
    nr_cut_sum total = {sum.q, results->total->error, results->total->unseen,
                        run->moved.total.estimate.unreliability};
    values->total.estimate = nr_estimate_from_cuts(total, sum.p + sum.q, results->outcome);
    values->frequency.std_error = nr_cut_sum_error(*results->frequency);
}

netrel_status nr_origin_estimate(const nr_budget *budget, const nr_origin_tape *origin,
                                 const nr_model *model, nr_cut_use use, nr_service_values *values)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    origin_run run = {budget, *origin, *model, .use = use};
    nr_cut_results results;
    NR_TRY(start_origin_run(&pool, values, &run));
    NR_TRY(nr_estimate_by_cuts(budget, &pool, &run.problem, assess_origin, &run, &results));
    finish_origin_run(&run, &results);
    if (values->consumers)
        memcpy(values->consumers + origin->first, run.values.consumers,
               (size_t)origin->count * sizeof *values->consumers);
    nr_service_values_add(values, &run.values, model->slots);
    return NETREL_OK;
}
