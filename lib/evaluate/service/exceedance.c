/* Chooses how much of an exceedance is enumerated. */
#include "montecarlo/crude/exceedance.h"

#include "evaluate/exact_attempt.h"
#include "evaluate/service.h"

static const double cycles_a_sweep_state = 25;
static const double most_enumeration_cycles = 2e11; /* about a minute */

netrel_status nr_evaluate_exceedance(const nr_budget *budget, const nr_model *model,
                                     const double *shares, int32_t count,
                                     netrel_quantity *probabilities)
{
    if (budget->method != NETREL_METHOD_AUTO && budget->method != NETREL_METHOD_EXACT &&
        budget->method != NETREL_METHOD_CRUDE)
        return nr_fail(budget->context, NETREL_ERROR_UNSUPPORTED,
                       "the method %s gives no exceedance; use auto, exact or crude",
                       netrel_method_name(budget->method));
    nr_exact_attempt attempt = nr_attempt_exact(budget);
    nr_enumeration allowed = {
        &attempt.budget, fmin(attempt.affordable * cycles_a_sweep_state, most_enumeration_cycles),
        budget->method == NETREL_METHOD_EXACT};
    return nr_advise_sampling(
        budget->context, model,
        nr_crude_exceedance(budget, &allowed, model, shares, count, probabilities));
}
