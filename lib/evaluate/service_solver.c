#include "evaluate/service_solver.h"

#include "evaluate/exact_attempt.h"
#include "evaluate/origin_tape.h"
#include "graph/service.h"
#include "graph/unreached.h"
#include "montecarlo/crude/service.h"

#include <math.h>

static netrel_status check_service_method(const nr_budget *budget)
{
    if (budget->method == NETREL_METHOD_AUTO || budget->method == NETREL_METHOD_EXACT ||
        budget->method == NETREL_METHOD_CRUDE)
        return NETREL_OK;
    return nr_fail(budget->context, NETREL_ERROR_UNSUPPORTED,
                   "the method %s cannot serve service; use auto, exact or crude",
                   netrel_method_name(budget->method));
}

static void clear_totals(const nr_model *model, nr_service_values *values)
{
    values->total.estimate = (netrel_estimate){0};
    values->frequency = (netrel_quantity){0};
    for (int32_t slot = 0; values->total.birnbaum && slot < model->slots; slot++)
        values->total.birnbaum[slot] = values->total.std_error[slot] = 0;
}

static void finish_totals(const nr_model *model, nr_service_values *values)
{
    nr_gradient *total = &values->total;
    total->estimate = nr_estimate_exact(NETREL_METHOD_EXACT, nr_chance_of(&total->estimate));
    values->frequency = nr_quantity_like(&total->estimate, values->frequency.value);
    for (int32_t slot = 0; total->birnbaum && slot < model->slots; slot++)
        total->q_if_up[slot] =
            fmax(total->estimate.unreliability - model->q[slot] * total->birnbaum[slot], 0);
}

static netrel_status record_origins(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                    double affordable, nr_service_solver *solver)
{
    solver->origins = NR_RAW(pool, nr_origin_tape, nr_count_origins(model));
    NR_TRY(nr_pool_check(budget->context, pool));
    for (int32_t first = 0; first < model->consumer_count;) {
        nr_origin_tape *origin = &solver->origins[solver->count++];
        NR_TRY(nr_origin_tape_init(budget, pool, model, first, &affordable, origin));
        NR_TRY(nr_check_memory(budget->context, "the exact service sweep", (double)pool->bytes));
        solver->steps += (double)origin->tape.needs.steps + model->slots;
        solver->scratch_size = NR_MAX(solver->scratch_size, nr_origin_tape_scratch(origin, true));
        first += origin->count;
    }
    return NETREL_OK;
}

netrel_status nr_service_solver_init(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                     nr_service_solver *solver)
{
    NR_TRY(check_service_method(budget));
    NR_TRY(nr_warn_of_unreached(budget, model));
    nr_exact_attempt attempt = nr_attempt_exact(budget);
    *solver = (nr_service_solver){0};
    if (attempt.affordable == 0)
        return NETREL_OK;
    netrel_status status = record_origins(&attempt.budget, pool, model, attempt.affordable, solver);
    if (!nr_should_sample(budget, status))
        return nr_advise_sampling(budget->context, model, status);
    *solver = (nr_service_solver){0};
    return NETREL_OK;
}

netrel_status nr_service_solve(const nr_budget *budget, const nr_service_solver *solver,
                               const nr_model *model, double *scratch, nr_service_values *values)
{
    if (solver->count == 0)
        return nr_crude_service(budget, model, values);
    clear_totals(model, values);
    for (int32_t i = 0; i < solver->count; i++)
        nr_origin_tape_evaluate(&solver->origins[i], model, scratch, values);
    finish_totals(model, values);
    return NETREL_OK;
}

/* With one evaluation to make, no tape need outlive its turn. */
static netrel_status solve_each_origin(const nr_budget *budget, const nr_model *model,
                                       double affordable, nr_service_values *values)
{
    clear_totals(model, values);
    for (int32_t first = 0; first < model->consumer_count;) {
        NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
        nr_origin_tape origin;
        NR_TRY(nr_origin_tape_init(budget, &pool, model, first, &affordable, &origin));
        double *scratch =
            NR_RAW(&pool, double, nr_origin_tape_scratch(&origin, values->total.birnbaum));
        NR_TRY(nr_pool_check(budget->context, &pool));
        nr_origin_tape_evaluate(&origin, model, scratch, values);
        first += origin.count;
    }
    finish_totals(model, values);
    return NETREL_OK;
}

netrel_status nr_evaluate_service(const nr_budget *budget, const nr_model *model,
                                  nr_service_values *values)
{
    NR_TRY(check_service_method(budget));
    NR_TRY(nr_warn_of_unreached(budget, model));
    nr_exact_attempt attempt = nr_attempt_exact(budget);
    netrel_status status = attempt.affordable > 0 ? solve_each_origin(&attempt.budget, model,
                                                                      attempt.affordable, values)
                                                  : NETREL_ERROR_LIMIT;
    if (nr_should_sample(budget, status))
        return nr_crude_service(budget, model, values);
    return nr_advise_sampling(budget->context, model, status);
}
