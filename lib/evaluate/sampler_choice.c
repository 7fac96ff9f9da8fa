/* Auto chooses by short pilot runs. They are counted, not timed, so that a seed gives one answer on
 * any machine; and they have a seed of their own, so that choosing does not bias the result. The
 * thresholds are where the methods' costs cross in bench/efficiency.c. */
#include "evaluate/sampler_choice.h"

#include "evaluate/connectivity_cuts.h"
#include "evaluate/dependence/groups.h"
#include "evaluate/exact_attempt.h"
#include "evaluate/spectra.h"
#include "frontier/sampled/sampled_sweep.h"
#include "graph/reduction/reduce.h"
#include "montecarlo/crude/crude.h"
#include "montecarlo/crude/service.h"
#include "turnip/turnip.h"

#include <math.h>

enum {
    ENOUGH_FAILURES = 10,
    SWEEP_PILOT_REPEATS = 8,
    SWEEP_PILOT_WIDTH = 32,
    TURNIP_PILOT_SAMPLES = 256
};

static const double least_crude_reliability = 1e-4, frail_reliability = 0.005;
static const double loosest_target = 0.1; /* a looser one leaves too few samples for an interval */

static netrel_status run_sweep(const nr_budget *budget, const nr_model *model,
                               const nr_schedule *schedule, netrel_estimate *estimate)
{
    if (schedule && nr_sampled_sweep_serves(model, schedule))
        return nr_sampled_sweep(budget, model, schedule, estimate);
    if (model->rule != NR_CLUSTERS)
        return nr_fail(budget->context, NETREL_ERROR_UNSUPPORTED,
                       "the sweep cannot serve %s; use the method turnip or crude",
                       nr_model_rule_words(model));
    NR_TRY(nr_checkpoint(budget, "ordering the links", 1));
    return nr_fail(budget->context, NETREL_ERROR_UNSUPPORTED,
                   "the network is too wide for the sweep; use the method turnip");
}

static netrel_status crude_service_total(const nr_budget *budget, const nr_model *model,
                                         netrel_estimate *estimate)
{
    nr_service_values values = {0};
    NR_TRY(nr_crude_service(budget, model, &values));
    *estimate = values.total.estimate;
    return NETREL_OK;
}

netrel_status nr_estimate_by(const nr_budget *budget, int32_t method, const nr_model *model,
                             const nr_schedule *schedule, netrel_estimate *estimate)
{
    switch (method) {
    case NETREL_METHOD_SPECTRUM:
        return nr_spectrum_method_reliability(budget, model, estimate);
    case NETREL_METHOD_TURNIP:
        return nr_turnip_reliability(budget, model, estimate);
    case NETREL_METHOD_SWEEP:
        return run_sweep(budget, model, schedule, estimate);
    default:
        return model->rule == NR_SERVICE ? crude_service_total(budget, model, estimate)
                                         : nr_crude_reliability(budget, model, estimate);
    }
}

/* A pilot that a limit or a cancel kept from any result has 0 samples, and tells nothing. */
static netrel_status run_pilot(const nr_budget *budget, int32_t method, uint64_t samples,
                               const nr_model *model, const nr_schedule *schedule,
                               netrel_estimate *pilot)
{
    int32_t warnings = budget->context->warning_count;
    nr_budget trial = nr_budget_for_pilot(budget, samples);
    trial.sweep_width = SWEEP_PILOT_WIDTH;
    netrel_status status = nr_estimate_by(&trial, method, model, schedule, pilot);
    budget->context->warning_count = warnings;
    if (!nr_should_sample(budget, status))
        return status;
    *pilot = (netrel_estimate){.high = 1};
    return NETREL_OK;
}

netrel_status nr_crude_pilot(const nr_budget *budget, const nr_model *model, netrel_estimate *pilot)
{
    bool by_vectors = model->rule == NR_CLUSTERS || model->rule == NR_SERVICE;
    double work = by_vectors ? 2e7 : 1e6;
    double samples = fmin(fmax(work / (model->links + model->nodes), 64), 16384);
    return run_pilot(budget, NETREL_METHOD_CRUDE, (uint64_t)samples, model, NULL, pilot);
}

/* Whether failures are common enough for crude sampling to be the quickest. Where the turnip has no
 * cut search for the rule, it is enough that the pilot counted a few. */
static bool favours_crude(const nr_model *model, const netrel_estimate *pilot, double least)
{
    bool enough = pilot->unreliability * (double)pilot->samples >= ENOUGH_FAILURES;
    return enough && (pilot->unreliability >= least || !nr_is_reducible(model));
}

/* The sweep's error falls faster than sampling's as it widens, so a tight target suits it. */
static bool favours_sweep(const nr_budget *budget, const netrel_estimate *pilot)
{
    double reach = budget->rel_error < 0.002 ? 0.1 : 0.03;
    return pilot->exact ||
           (pilot->samples > 0 && pilot->high - pilot->low <= 5 * reach * pilot->unreliability);
}

typedef struct method_choice {
    int32_t method;
    double high; /* the upper end of the pilot's interval for the unreliability */
} method_choice;

/* A sample count means nothing to the sweep, whose samples are whole repeats. */
static bool may_choose_sweep(const nr_budget *budget, const nr_remainder *remainder)
{
    return remainder->schedule && nr_sampled_sweep_serves(&remainder->rest, remainder->schedule) &&
           budget->samples == 0;
}

static netrel_status choose_rare_method(const nr_budget *budget, const nr_remainder *remainder,
                                        const netrel_estimate *crude, method_choice *choice)
{
    const nr_model *model = &remainder->rest;
    netrel_estimate pilot;
    if (may_choose_sweep(budget, remainder)) {
        NR_TRY(run_pilot(budget, NETREL_METHOD_SWEEP, SWEEP_PILOT_REPEATS, model,
                         remainder->schedule, &pilot));
        if (favours_sweep(budget, &pilot)) {
            *choice = (method_choice){NETREL_METHOD_SWEEP, pilot.high};
            return NETREL_OK;
        }
    }
    *choice = (method_choice){NETREL_METHOD_TURNIP, crude->high};
    if (nr_is_reducible(model) || crude->unreliability == 0)
        return NETREL_OK;
    NR_TRY(run_pilot(budget, NETREL_METHOD_TURNIP, TURNIP_PILOT_SAMPLES, model, NULL, &pilot));
    if (pilot.high > 3 * pilot.unreliability)
        choice->method = NETREL_METHOD_CRUDE;
    return NETREL_OK;
}

/* A tiny reliability goes to the turnip if its pilot is good. Otherwise the sweep suits it, as the
 * states that are not yet DOWN take the places of those that are. Crude samples cost a few
 * thousandths of the turnip's, and are the last choice if they meet UP. */
static netrel_status choose_for_frail(const nr_budget *budget, const nr_remainder *remainder,
                                      const netrel_estimate *crude, method_choice *choice)
{
    netrel_estimate pilot;
    NR_TRY(run_pilot(budget, NETREL_METHOD_TURNIP, TURNIP_PILOT_SAMPLES, &remainder->rest, NULL,
                     &pilot));
    bool meets_up = fmax(crude->reliability, pilot.reliability) >= least_crude_reliability;
    if (pilot.std_error < loosest_target * pilot.reliability)
        choice->method = NETREL_METHOD_TURNIP;
    else if (may_choose_sweep(budget, remainder))
        choice->method = NETREL_METHOD_SWEEP;
    else
        choice->method = meets_up ? NETREL_METHOD_CRUDE : NETREL_METHOD_TURNIP;
    return NETREL_OK;
}

/* What is solved already has no error, so the rest may have more than the target of the whole. */
static double loosened_target(double target, nr_chance solved, double high)
{
    if (target == 0 || solved.q == 0 || high >= 0.5)
        return target;
    double smaller = fmin(high + solved.q / solved.p, 1 - high); /* of the whole, over solved.p */
    return fmin(target * smaller / high, fmax(target, loosest_target));
}

static netrel_status check_cuts_serve(const nr_budget *budget, const nr_model *model)
{
    if (budget->method != NETREL_METHOD_CUTS || nr_is_reducible(model))
        return NETREL_OK;
    return nr_fail(budget->context, NETREL_ERROR_UNSUPPORTED,
                   "the method cuts cannot serve %s; use the method turnip or crude",
                   nr_model_rule_words(model));
}

/* The cut engine needs no pilot, as it soon gives up where it would be slow. Then, or if it is not
 * to be tried, this gives NETREL_ERROR_LIMIT. */
static netrel_status try_cuts(const nr_budget *budget, const nr_model *model,
                              const netrel_estimate *crude, double least, nr_gradient *result)
{
    if (!nr_is_reducible(model) ||
        favours_crude(model, crude, budget->method == NETREL_METHOD_AUTO ? least : 0.5))
        return NETREL_ERROR_LIMIT;
    return nr_connectivity_by_cuts(budget, model, result);
}

netrel_status nr_estimate_remainder(const nr_budget *budget, const nr_remainder *remainder,
                                    netrel_estimate *estimate)
{
    nr_budget ruled = nr_budget_with_stop_rule(budget, 0);
    budget = &ruled;
    const nr_model *model = &remainder->rest;
    if (budget->method == NETREL_METHOD_SWEEP)
        return run_sweep(budget, model, remainder->schedule, estimate);
    NR_TRY(check_cuts_serve(budget, model));
    netrel_estimate crude;
    NR_TRY(nr_crude_pilot(budget, model, &crude));
    double common = model->rule == NR_CLUSTERS ? 0.005 : 0.1;
    nr_budget loose = ruled;
    loose.rel_error = loosened_target(ruled.rel_error, remainder->solved, crude.high);
    nr_gradient by_cuts = {0};
    netrel_status status = try_cuts(&loose, model, &crude, common, &by_cuts);
    *estimate = by_cuts.estimate;
    if (!nr_should_sample(budget, status))
        return status;
    method_choice choice = {NETREL_METHOD_CRUDE, crude.high};
    if (!nr_is_cancelled(budget) && crude.samples > 0 && crude.reliability < frail_reliability)
        NR_TRY(choose_for_frail(budget, remainder, &crude, &choice));
    else if (!nr_is_cancelled(budget) && !favours_crude(model, &crude, common))
        NR_TRY(choose_rare_method(budget, remainder, &crude, &choice));
    ruled.rel_error = loosened_target(ruled.rel_error, remainder->solved, choice.high);
    status = nr_estimate_by(budget, choice.method, model, remainder->schedule, estimate);
    if (!nr_should_sample(budget, status) || crude.samples == 0)
        return status;
    *estimate = crude; /* stopped while it was setting up: the pilot is all there is */
    estimate->stopped = status == NETREL_ERROR_CANCELLED ? NETREL_STOP_CANCELLED
                        : nr_poll(budget, "sampling", 1) ? NETREL_STOP_TIME
                                                         : NETREL_STOP_MEMORY;
    return NETREL_OK;
}

static netrel_status gradient_by_best(const nr_budget *given, const nr_model *model,
                                      nr_gradient *gradient)
{
    const nr_budget ruled = nr_budget_with_stop_rule(given, 0), *budget = &ruled;
    NR_TRY(check_cuts_serve(budget, model));
    netrel_estimate crude;
    NR_TRY(nr_crude_pilot(budget, model, &crude));
    netrel_status status = try_cuts(budget, model, &crude, 0.5, gradient);
    if (!nr_should_sample(budget, status))
        return status;
    /* A component is pivotal less often than the network is DOWN, or than it is UP. */
    if (nr_is_cancelled(budget) ||
        (favours_crude(model, &crude, 0.05) && crude.reliability >= 0.05))
        return nr_crude_gradient(budget, model, gradient);
    status = nr_turnip_gradient(budget, model, gradient);
    return nr_should_sample(budget, status) ? nr_crude_gradient(budget, model, gradient) : status;
}

netrel_status nr_estimate_gradient(const nr_budget *budget, const nr_model *model,
                                   nr_gradient *gradient)
{
    if (model->groups)
        return nr_total_with_groups(budget, model, gradient);
    switch (budget->method) {
    case NETREL_METHOD_AUTO:
    case NETREL_METHOD_CUTS:
        return gradient_by_best(budget, model, gradient);
    case NETREL_METHOD_SPECTRUM:
        return nr_spectrum_method_gradient(budget, model, gradient);
    case NETREL_METHOD_CRUDE:
        return nr_crude_gradient(budget, model, gradient);
    case NETREL_METHOD_TURNIP:
        return nr_turnip_gradient(budget, model, gradient);
    default:
        return nr_fail(budget->context, NETREL_ERROR_UNSUPPORTED,
                       "the method %s gives no gradient; use auto, exact, cuts, turnip or crude",
                       netrel_method_name((int32_t)budget->method));
    }
}
