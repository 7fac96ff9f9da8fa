#include "evaluate/connectivity_cuts.h"

#include "cuts/estimator/estimator.h"
#include "evaluate/cut_errors.h"

typedef struct connectivity_run {
    const nr_model *model;
    nr_gradient *result;
    double *scratch;
} connectivity_run;

static double assess_connectivity(void *state, const nr_cut_results *results)
{
    const connectivity_run *run = state;
    nr_gradient *gradient = run->result;
    double loss = fmin(results->total->value, 1);
    double error =
        nr_relative_error(nr_cut_sum_error(*results->total), fmin(loss, fmax(1 - loss, 0.1)));
    if (!gradient->birnbaum)
        return error;
    for (int32_t slot = 0; slot < run->model->slots; slot++) {
        gradient->birnbaum[slot] = results->birnbaum[slot].value;
        gradient->std_error[slot] = nr_cut_sum_error(results->birnbaum[slot]);
        gradient->q_if_up[slot] = fmax(loss - run->model->q[slot] * gradient->birnbaum[slot], 0);
    }
    return fmax(error, nr_leading_error(gradient, run->model, *results->total, run->scratch));
}

netrel_status nr_connectivity_by_cuts(const nr_budget *budget, const nr_model *model,
                                      nr_gradient *result)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    connectivity_run run = {model, result, NR_RAW(&pool, double, model->slots)};
    NR_TRY(nr_pool_check(budget->context, &pool));
    const nr_cut_problem problem = {model, .gradient = result->birnbaum != NULL};
    nr_cut_results results;
    NR_TRY(nr_estimate_by_cuts(budget, &pool, &problem, assess_connectivity, &run, &results));
    result->estimate = nr_estimate_from_cuts(*results.total, 1, results.outcome);
    return NETREL_OK;
}

static double assess_frequency(void *state, const nr_cut_results *results)
{
    (void)state;
    return nr_relative_error(nr_cut_sum_error(*results->frequency), results->frequency->value);
}

netrel_status nr_connectivity_frequency(const nr_budget *budget, const nr_model *model,
                                        const double *rates, netrel_estimate *estimate,
                                        nr_error_bar *frequency)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    nr_cut_results results;
    NR_TRY(nr_estimate_by_cuts(budget, &pool, &(nr_cut_problem){model, .rates = rates},
                               assess_frequency, NULL, &results));
    *estimate = nr_estimate_from_cuts(*results.total, 1, results.outcome);
    *frequency =
        (nr_error_bar){results.frequency->value, .error = nr_cut_sum_error(*results.frequency)};
    return NETREL_OK;
}
