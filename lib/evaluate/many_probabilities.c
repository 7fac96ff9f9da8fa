#include "evaluate/many_probabilities.h"

#include "evaluate/evaluator.h"
#include "evaluate/spectra.h"
#include "montecarlo/permutation/lives.h"

static const double error_without_target = 0.05;

nr_budget nr_budget_for_runs(const nr_budget *budget, const nr_evaluator *evaluator)
{
    return nr_may_sample(budget, evaluator) ? nr_budget_with_stop_rule(budget, 0) : *budget;
}

nr_budget nr_budget_for_run(const nr_budget *budget, const nr_evaluator *evaluator, int32_t index,
                            int32_t count)
{
    return nr_may_sample(budget, evaluator) ? nr_budget_split(budget, index, count) : *budget;
}

netrel_status nr_evaluate_in_turn(const nr_budget *budget, nr_evaluator *evaluator, const double *p,
                                  const double *q, int32_t index, int32_t count,
                                  netrel_estimate *estimate)
{
    if (evaluator->compiled)
        NR_TRY(nr_checkpoint(budget, "evaluating exactly", (double)index / count));
    nr_budget run = nr_budget_for_run(budget, evaluator, index, count);
    nr_gradient result = {0};
    NR_TRY(nr_evaluate(&run, evaluator, p, q, &result));
    *estimate = result.estimate;
    if (run.finishing && !estimate->exact)
        estimate->stopped = NETREL_STOP_CANCELLED;
    return NETREL_OK;
}

/* With the method spectrum, it gets all the time, and the error target applies where failure is
 * rarest. Auto keeps half the time for the probabilities at which the spectrum is inaccurate. */
netrel_status nr_sample_for_alike(const nr_budget *budget, const nr_evaluator *evaluator,
                                  const double *p, const double *q, netrel_spectrum **spectrum)
{
    bool named = budget->method == NETREL_METHOD_SPECTRUM;
    if (evaluator->compiled || !nr_is_one_model(evaluator) ||
        evaluator->objective.terms->rule == NR_SERVICE ||
        !(named || budget->method == NETREL_METHOD_AUTO))
        return NETREL_OK;
    nr_budget run = nr_budget_split(budget, 0, named ? 1 : 2);
    run.method = NETREL_METHOD_SPECTRUM;
    nr_model model = nr_term_at(evaluator, 0, named ? p : NULL, named ? q : NULL);
    return nr_evaluate_spectrum(&run, &model, (nr_spectrum_extras){0}, spectrum);
}

netrel_status nr_sample_for_all_times(const nr_budget *budget, nr_pool *pool,
                                      const nr_evaluator *evaluator, const nr_life_laws *laws,
                                      netrel_spectrum **spectrum, nr_lives *lives)
{
    nr_model model = nr_term_at(evaluator, 0, NULL, NULL);
    if (!nr_may_sample(budget, evaluator))
        return NETREL_OK;
    if (!nr_is_one_model(evaluator))
        return nr_fail(budget->context, NETREL_ERROR_UNSUPPORTED,
                       "sampled lifetimes need one term and no scenarios");
    if (laws->alike && model.rule != NR_SERVICE && budget->method != NETREL_METHOD_CRUDE) {
        nr_budget run = *budget;
        run.method = NETREL_METHOD_SPECTRUM;
        return nr_evaluate_spectrum(&run, &model, (nr_spectrum_extras){0}, spectrum);
    }
    if (budget->method == NETREL_METHOD_SPECTRUM)
        return nr_fail(
            budget->context, NETREL_ERROR_UNSUPPORTED,
            "a spectrum gives only bounds for components with different laws; use auto or crude");
    return nr_sample_lives(budget, pool, &model, laws, lives);
}

static bool method_is_for_rare(const nr_budget *budget)
{
    return budget->method == NETREL_METHOD_TURNIP || budget->method == NETREL_METHOD_SWEEP ||
           budget->method == NETREL_METHOD_CUTS;
}

bool nr_needs_own_run(const nr_budget *budget, const netrel_estimate *estimate)
{
    if (estimate->exact || method_is_for_rare(budget))
        return !estimate->exact;
    double target = budget->rel_error > 0 ? budget->rel_error : error_without_target;
    return budget->method == NETREL_METHOD_AUTO &&
           estimate->std_error > target * estimate->unreliability;
}

netrel_status nr_refine_estimate(const nr_budget *budget, nr_evaluator *evaluator, const double *p,
                                 const double *q, int32_t index, int32_t count,
                                 netrel_estimate *estimate)
{
    if (!nr_needs_own_run(budget, estimate) ||
        nr_poll(budget, "refining estimates", (double)index / count))
        return NETREL_OK;
    netrel_estimate own;
    netrel_status status = nr_evaluate_in_turn(budget, evaluator, p, q, index, count, &own);
    if (status == NETREL_ERROR_LIMIT || status == NETREL_ERROR_CANCELLED)
        return NETREL_OK;
    NR_TRY(status);
    if (method_is_for_rare(budget) || own.high - own.low < estimate->high - estimate->low)
        *estimate = own;
    return NETREL_OK;
}
