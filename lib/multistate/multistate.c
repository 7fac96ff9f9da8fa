/* Networks whose components have several states. Each question about them is a binary one: let some
 * states count as working, and the others as failed. */
#include "evaluate/many_probabilities.h"
#include "graph/component_rows.h"
#include "results/spectrum.h"

#include <netrel/multistate.h>

#include <inttypes.h>
#include <math.h>

enum { MOST_STATES = 1024 };

/* A difference is integrated instead if it is below this fraction of its terms, which costs it four
 * digits, or below so many standard errors, which is a relative error of 5%. */
static const double least_exact_fraction = 1e-4, least_errors = 20;

typedef struct multistate_run {
    const double *table;
    int32_t rows, states;
    double *last; /* by row: DOWN, given or implied */
    nr_model model;
    nr_evaluator *evaluator;
    int32_t runs, runs_done;
    netrel_spectrum *spectrum; /* if one was sampled for all the states */
    double *p, *q, *between;   /* by slot */
    netrel_quantity *results;
} multistate_run;

static const double *states_row(const multistate_run *run, int32_t row)
{
    return run->table + (size_t)row * (size_t)run->states;
}

static netrel_status check_states_row(netrel_context *context, const void *data, int32_t row,
                                      bool *filled)
{
    const multistate_run *run = data;
    for (int32_t state = 0; state < run->states; state++)
        *filled |= !isnan(states_row(run, row)[state]);
    if (!*filled)
        return NETREL_OK;
    return nr_states_check(context, states_row(run, row), run->states, &run->last[row]);
}

/* The states from `first` up to `end` work, and the rest fail; but `apart` goes to `between`. */
static void split_states(multistate_run *run, int32_t first, int32_t end, int32_t apart)
{
    const nr_model *model = &run->model;
    for (int32_t slot = 0; slot < model->slots; slot++) {
        int32_t row = nr_row_of_slot(model, run->rows, slot);
        double p = 0, q = run->last[row];
        for (int32_t state = 0; state < run->states - 1; state++) {
            double chance = states_row(run, row)[state];
            if (state == apart)
                run->between[slot] = chance;
            else
                *(state >= first && state < end ? &p : &q) += chance;
        }
        run->p[slot] = fmin(p, 1);
        run->q[slot] = fmin(q, 1);
    }
}

static netrel_status solve_split(const nr_budget *budget, multistate_run *run, int32_t first,
                                 int32_t end, netrel_estimate *estimate)
{
    split_states(run, first, end, -1);
    int32_t index = run->runs_done++;
    if (!run->spectrum)
        return nr_evaluate_in_turn(budget, run->evaluator, run->p, run->q, index, run->runs,
                                   estimate);
    NR_TRY(nr_spectrum_evaluate(budget->context, run->spectrum, 0, (nr_chance){*run->p, *run->q},
                                estimate));
    return nr_refine_estimate(budget, run->evaluator, run->p, run->q, index, run->runs, estimate);
}

static netrel_status solve_colours(const nr_budget *budget, multistate_run *run)
{
    run->runs = run->states;
    for (int32_t colour = 0; colour < run->states; colour++) {
        bool alone = colour < run->states - 1;
        netrel_estimate estimate;
        NR_TRY(solve_split(budget, run, alone ? colour : 0, colour + 1, &estimate));
        run->results[colour] = nr_quantity_of(&estimate, alone);
    }
    return NETREL_OK;
}

/* The difference of two independent results. Their margins add in quadrature on each side. */
static netrel_quantity quantity_difference(netrel_quantity more, netrel_quantity less)
{
    netrel_quantity result = more.exact ? less : more;
    double value = more.value - less.value;
    result.value = fmax(value, 0);
    result.std_error = hypot(more.std_error, less.std_error);
    result.low = fmax(value - hypot(more.value - more.low, less.high - less.value), 0);
    result.high = fmin(result.value + hypot(more.high - more.value, less.value - less.low), 1);
    result.samples = more.samples + less.samples;
    result.stopped = nr_graver_stop(more.stopped, less.stopped);
    return result;
}

/* Gauss quadrature is not exact for every network, so it must agree with an exact difference. */
static bool rise_is_better(const netrel_quantity *rise, const netrel_quantity *gap, double term)
{
    if (gap->exact && rise->exact)
        return fabs(rise->value - gap->value) <= 1e-13 * term;
    return rise->high - rise->low < (gap->exact ? 1e-15 * term : gap->high - gap->low);
}

/* A middle state is the gap between two reliabilities. Where they are too close for that, it is the
 * gradient's integral from one to the other. */
static netrel_status solve_middle(const nr_budget *budget, multistate_run *run, int32_t state,
                                  const netrel_estimate sides[2])
{
    nr_budget part = nr_budget_for_run(budget, run->evaluator, run->runs_done++, run->runs);
    bool up = sides[1].reliability < sides[0].unreliability; /* the smaller pair */
    netrel_quantity more = nr_quantity_of(&sides[up], up), *gap = &run->results[state], rise;
    *gap = quantity_difference(more, nr_quantity_of(&sides[!up], up));
    split_states(run, 0, state, state);
    bool possible = false;
    for (int32_t slot = 0; slot < run->model.slots; slot++)
        possible |= run->between[slot] > 0;
    if (!possible) {
        *gap = nr_quantity_like(&sides[1], 0);
        return NETREL_OK;
    }
    if (gap->value >=
        (gap->exact ? least_exact_fraction * more.value : least_errors * gap->std_error))
        return NETREL_OK;
    nr_direction path = {.weights = run->between, .p = run->p, .q = run->q, .along_line = true};
    netrel_status status = nr_directional_derivative(&part, run->evaluator, &path, &rise);
    if (status == NETREL_OK && rise_is_better(&rise, gap, more.value))
        *gap = rise;
    if (status == NETREL_OK || status == NETREL_ERROR_MEMORY ||
        nr_evaluator_is_compiled(run->evaluator))
        return status;
    if (gap->exact)
        nr_warn(budget->context,
                "state %" PRId32 " is the difference of two close numbers, and has lost digits",
                state + 1);
    return NETREL_OK;
}

/* Estimates from separate runs do not quite sum to 1; the likeliest state takes the remainder. */
static void balance_states(netrel_quantity *results, int32_t states)
{
    netrel_quantity *likeliest = results;
    double excess = -1;
    for (int32_t state = 0; state < states; state++) {
        excess += results[state].value;
        likeliest = results[state].value > likeliest->value ? &results[state] : likeliest;
    }
    if (likeliest->exact)
        return;
    likeliest->value = fmax(likeliest->value - excess, 0);
    likeliest->low = fmin(likeliest->low, likeliest->value);
    likeliest->high = fmax(likeliest->high, likeliest->value);
}

static netrel_status solve_ranks(const nr_budget *budget, multistate_run *run)
{
    run->runs = 2 * run->states - 3;
    netrel_estimate sides[2];
    NR_TRY(solve_split(budget, run, 0, 1, &sides[1]));
    run->results[0] = nr_quantity_of(&sides[1], true);
    for (int32_t state = 1; state < run->states - 1; state++) {
        sides[0] = sides[1];
        NR_TRY(solve_split(budget, run, 0, state + 1, &sides[1]));
        NR_TRY(solve_middle(budget, run, state, sides));
    }
    run->results[run->states - 1] = nr_quantity_of(&sides[1], false);
    balance_states(run->results, run->states);
    return NETREL_OK;
}

static bool rows_are_alike(multistate_run *run)
{
    nr_chance shared;
    bool alike = true;
    for (int32_t state = 0; state < run->states - 1 && alike; state++) {
        split_states(run, state, state + 1, -1);
        alike = nr_shared_chance(&run->model, &shared);
    }
    return alike;
}

static netrel_status prepare_states(netrel_context *context, nr_pool *pool,
                                    const netrel_graph *graph, const netrel_criterion *criterion,
                                    int32_t level, multistate_run *run)
{
    nr_component_rows rows = {run->rows, run, "state probabilities", check_states_row};
    nr_model *model = &run->model;
    NR_TRY(nr_refuse_groups(context, graph, "an analysis of several states"));
    run->last = NR_NEW(pool, double, netrel_graph_count(graph, NETREL_BOTH) + 1);
    run->results = NR_NEW(pool, netrel_quantity, run->states);
    NR_TRY(nr_pool_check(context, pool));
    NR_TRY(nr_refuse_scenarios(context, graph, "a multistate analysis"));
    NR_TRY(nr_model_by_rows(context, pool, graph, criterion, level, &rows, model));
    model->p = run->p = NR_NEW(pool, double, model->slots);
    model->q = run->q = NR_NEW(pool, double, model->slots);
    run->between = NR_NEW(pool, double, model->slots);
    return nr_pool_check(context, pool);
}

netrel_status netrel_multistate_compute(netrel_context *context, const netrel_graph *graph,
                                        const netrel_criterion *criterion, int32_t level,
                                        int32_t meaning, const double *probabilities, int32_t rows,
                                        int32_t states, netrel_quantity *results)
{
    NR_NEED(context, graph && probabilities);
    NR_TRY(nr_quantity_check(context, results));
    if (meaning != NETREL_STATES_RANKED && meaning != NETREL_STATES_COLOURED)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "states have no meaning %" PRId32, meaning);
    if (states < 2 || states > MOST_STATES)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "a component has from 2 to %d states, DOWN among them, not %" PRId32,
                       MOST_STATES, states);
    const nr_budget *budget = nr_begin(context);
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    multistate_run run = {.table = probabilities, .rows = rows, .states = states};
    NR_TRY(prepare_states(context, &pool, graph, criterion, level, &run));
    NR_TRY(nr_evaluator_new(budget, &pool, nr_objective_of(&run.model), &run.evaluator));
    nr_budget all = nr_budget_for_runs(budget, run.evaluator);
    if (rows_are_alike(&run)) {
        split_states(&run, 0, states, -1);
        NR_TRY(nr_sample_for_alike(&all, run.evaluator, run.p, run.q, &run.spectrum));
    }
    netrel_status status =
        (meaning == NETREL_STATES_RANKED ? solve_ranks : solve_colours)(&all, &run);
    if (status == NETREL_OK)
        nr_export_sized(run.results, sizeof *run.results, states, results);
    netrel_spectrum_free(run.spectrum);
    return status;
}
