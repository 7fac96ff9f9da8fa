#include "evaluate/common_numbers.h"

#include "evaluate/evaluator.h"
#include "evaluate/sampler_choice.h"

#include <math.h>

enum { MOST_RUN_ATTEMPTS = 6 };
static const double cancelled_seconds = 0.05;  /* for a run after a cancel */
static const double planned_run_seconds = 0.1; /* what the default time limit leaves to a run */
static const double first_rel_error = 1e-3;    /* a first run need not go on past this */
static const double useful_rel_error = 0.02;   /* past this, a run hardly tells candidates apart */
static const double rare_chance = 0.02;        /* below this, other methods beat crude sampling */

nr_common_numbers nr_common_numbers_make(const nr_budget *budget)
{
    bool automatic = budget->method == NETREL_METHOD_AUTO;
    return (nr_common_numbers){automatic ? NETREL_METHOD_CRUDE : budget->method, budget->samples,
                               automatic};
}

nr_common_numbers nr_common_numbers_renew(const nr_budget *budget, nr_common_numbers common)
{
    return (nr_common_numbers){common.provisional ? common.method : budget->method, budget->samples,
                               false};
}

double nr_run_shortfall(const netrel_estimate *estimate)
{
    double useful = useful_rel_error * fmin(estimate->reliability, estimate->unreliability);
    return estimate->exact ? 0 : pow(estimate->std_error / useful, 2);
}

static bool is_rare(const netrel_estimate *estimate)
{
    return fmin(estimate->high, 1 - estimate->low) < rare_chance;
}

static netrel_status run_in_common(const nr_budget *budget, nr_evaluator *evaluator, int32_t term,
                                   const double *p, const double *q, double allowed,
                                   nr_common_numbers *common, nr_gradient *result)
{
    netrel_status status = NETREL_ERROR_CANCELLED;
    for (int attempt = 0; attempt < MOST_RUN_ATTEMPTS; attempt++) {
        double seconds = allowed * (common->samples > 0 ? 3 : 1);
        seconds = budget->timed ? fmin(seconds, fmax(nr_time_left(budget), cancelled_seconds / 4))
                                : seconds;
        seconds = budget->context->cancelled ? fmin(seconds, cancelled_seconds) : seconds;
        nr_budget run = nr_budget_lasting(budget, ldexp(seconds, 2 * attempt), planned_run_seconds);
        run.method = common->method;
        run.samples = common->samples;
        run.rel_error = run.samples > 0 ? 0 : run.rel_error > 0 ? run.rel_error : first_rel_error;
        status = nr_evaluate_term(&run, evaluator, term, p, q, result);
        if (status != NETREL_ERROR_CANCELLED &&
            !(status == NETREL_ERROR_LIMIT && nr_time_left(&run) == 0))
            break;
    }
    if (status == NETREL_OK && !result->estimate.exact) {
        if (!evaluator->objective.terms->scenarios) /* else each part chooses its own */
            common->method = result->estimate.method;
        if (common->samples == 0)
            common->samples = result->estimate.samples;
    }
    return status;
}

netrel_status nr_evaluate_in_common(const nr_budget *budget, nr_evaluator *evaluator, int32_t term,
                                    const double *p, const double *q, double seconds,
                                    nr_common_numbers *common, nr_gradient *result)
{
    if (nr_term_is_compiled(evaluator, term))
        return nr_evaluate_term(budget, evaluator, term, p, q, result);
    /* The method may depend on the clock only if the user set a time limit; else a pilot decides.
     */
    bool by_pilot = isfinite(seconds) && !budget->timed;
    if (!common->provisional || !by_pilot)
        NR_TRY(run_in_common(budget, evaluator, term, p, q, seconds, common, result));
    if (!common->provisional)
        return NETREL_OK;
    netrel_estimate trial = result->estimate;
    nr_model model = nr_term_at(evaluator, term, p, q);
    if (by_pilot)
        NR_TRY(nr_crude_pilot(budget, &model, &trial));
    if (nr_run_shortfall(&trial) > 1 && is_rare(&trial))
        *common = (nr_common_numbers){NETREL_METHOD_AUTO, budget->samples, false};
    else if (!by_pilot)
        return NETREL_OK;
    return run_in_common(budget, evaluator, term, p, q, seconds, common, result);
}
