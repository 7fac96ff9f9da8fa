/* Auto chooses by short pilot runs. They are counted, not timed, so that a seed gives one answer on
 * any machine; and they have a seed of their own, so that choosing does not bias the result. The
 * thresholds are where the methods' costs cross in bench/efficiency.c. */
#include "evaluate/sampler_choice.h"

#include "evaluate/exact_budget.h"
#include "evaluate/spectrum.h"
#include "frontier/sampled/sampled_sweep.h"
#include "graph/reduction/reduce.h"
#include "montecarlo/crude/crude.h"
#include "turnip/turnip.h"

#include <math.h>

enum {
    TELLING_FAILURES = 10,
    SWEEP_PILOT_REPEATS = 8,
    SWEEP_PILOT_WIDTH = 32,
    TURNIP_PILOT_SAMPLES = 256
};

static const double pilot_share = 0.3; /* of the time that is left */
static const double loosest_target =
    0.1; /* intervals are not trusted on fewer samples than this takes */

static netrel_status run_sweep(netrel_context *context, const nr_model *model, const nr_plan *plan,
                               netrel_estimate *estimate)
{
    if (plan && nr_sampled_sweep_serves(model, plan))
        return nr_sampled_sweep(context, model, plan, estimate);
    if (model->rule != NR_CLUSTERS)
        return nr_fail(context, NETREL_ERROR_UNSUPPORTED,
                       "the sweep cannot serve %s; use the method turnip or crude",
                       nr_model_rule_words(model));
    NR_TRY(nr_checkpoint(context, "ordering the links", 1));
    return nr_fail(context, NETREL_ERROR_UNSUPPORTED,
                   "the network is too wide for the sweep; use the method turnip");
}

netrel_status nr_estimate_by(netrel_context *context, int32_t method, const nr_model *model,
                             const nr_plan *plan, netrel_estimate *estimate)
{
    switch (method) {
    case NETREL_METHOD_SPECTRUM:
        return nr_spectrum_method_reliability(context, model, estimate);
    case NETREL_METHOD_TURNIP:
        return nr_turnip_reliability(context, model, estimate);
    case NETREL_METHOD_SWEEP:
        return run_sweep(context, model, plan, estimate);
    default:
        return nr_crude_reliability(context, model, estimate);
    }
}

/* A pilot that a limit or a cancel kept from any result has 0 samples, and tells nothing. */
static netrel_status run_pilot(netrel_context *context, int32_t method, uint64_t samples,
                               const nr_model *model, const nr_plan *plan, netrel_estimate *pilot)
{
    nr_settings settings = context->run;
    int32_t warnings = context->warning_count;
    double elapsed = nr_elapsed(context);
    context->run.seed = ~settings.seed;
    context->run.samples = samples;
    context->run.rel_error = 0;
    context->run.sweep_width = SWEEP_PILOT_WIDTH;
    if (settings.time_limit > elapsed)
        context->run.time_limit = elapsed + pilot_share * (settings.time_limit - elapsed);
    netrel_status status = nr_estimate_by(context, method, model, plan, pilot);
    context->run = settings;
    context->warning_count = warnings;
    if (!nr_should_sample(context, status))
        return status;
    *pilot = (netrel_estimate){.high = 1};
    return NETREL_OK;
}

static netrel_status run_crude_pilot(netrel_context *context, const nr_model *model,
                                     netrel_estimate *pilot)
{
    double work = model->rule == NR_CLUSTERS ? 2e7 : 1e6; /* clusters have the vector kernel */
    double samples = fmin(fmax(work / (model->links + model->nodes), 64), 16384);
    return run_pilot(context, NETREL_METHOD_CRUDE, (uint64_t)samples, model, NULL, pilot);
}

/* Whether failures are common enough for crude sampling to be the quickest. Under rules for which
 * the turnip cannot search out the cuts, any that the pilot could count are. */
static bool favours_crude(const nr_model *model, const netrel_estimate *pilot, double least)
{
    bool telling = pilot->unreliability * (double)pilot->samples >= TELLING_FAILURES;
    return telling && (pilot->unreliability >= least || !nr_is_reducible(model));
}

/* The sweep's error falls faster than sampling's as it widens, so a tight target suits it. */
static bool favours_sweep(const netrel_context *context, const netrel_estimate *pilot)
{
    double reach = context->run.rel_error < 0.002 ? 0.1 : 0.03;
    return pilot->exact ||
           (pilot->samples > 0 && pilot->high - pilot->low <= 5 * reach * pilot->unreliability);
}

typedef struct method_choice {
    int32_t method;
    double high; /* what the pilots allow the unreliability to be */
} method_choice;

static netrel_status choose_rare_method(netrel_context *context, const nr_remainder *remainder,
                                        const netrel_estimate *crude, method_choice *choice)
{
    const nr_model *model = &remainder->rest;
    netrel_estimate pilot;
    /* A sample count means nothing to the sweep, whose samples are whole repeats. */
    if (remainder->plan && nr_sampled_sweep_serves(model, remainder->plan) &&
        context->run.samples == 0) {
        NR_TRY(run_pilot(context, NETREL_METHOD_SWEEP, SWEEP_PILOT_REPEATS, model, remainder->plan,
                         &pilot));
        if (favours_sweep(context, &pilot)) {
            *choice = (method_choice){NETREL_METHOD_SWEEP, pilot.high};
            return NETREL_OK;
        }
    }
    *choice = (method_choice){NETREL_METHOD_TURNIP, crude->high};
    if (nr_is_reducible(model) || crude->unreliability == 0)
        return NETREL_OK;
    NR_TRY(run_pilot(context, NETREL_METHOD_TURNIP, TURNIP_PILOT_SAMPLES, model, NULL, &pilot));
    if (pilot.high > 3 * pilot.unreliability)
        choice->method = NETREL_METHOD_CRUDE;
    return NETREL_OK;
}

/* What is solved already has no error, so the rest may have more than the target of the whole. */
static void loosen_target(netrel_context *context, nr_chance solved, double high)
{
    double target = context->run.rel_error;
    if (target > 0 && solved.q > 0)
        context->run.rel_error =
            fmin(target * (1 + solved.q / (solved.p * high)), fmax(target, loosest_target));
}

netrel_status nr_estimate_remainder(netrel_context *context, const nr_remainder *remainder,
                                    netrel_estimate *estimate)
{
    const nr_model *model = &remainder->rest;
    if (context->run.method == NETREL_METHOD_SWEEP)
        return run_sweep(context, model, remainder->plan, estimate);
    nr_default_stop_rule(context, 0);
    netrel_estimate crude;
    NR_TRY(run_crude_pilot(context, model, &crude));
    method_choice choice = {NETREL_METHOD_CRUDE, crude.high};
    if (!context->cancelled &&
        !favours_crude(model, &crude, model->rule == NR_CLUSTERS ? 0.005 : 0.1))
        NR_TRY(choose_rare_method(context, remainder, &crude, &choice));
    loosen_target(context, remainder->solved, choice.high);
    netrel_status status = nr_estimate_by(context, choice.method, model, remainder->plan, estimate);
    if (!nr_should_sample(context, status) || crude.samples == 0)
        return status;
    *estimate = crude; /* stopped while it was setting up: the pilot is all there is */
    estimate->stopped = status == NETREL_ERROR_CANCELLED  ? NETREL_STOP_CANCELLED
                        : nr_poll(context, "sampling", 1) ? NETREL_STOP_TIME
                                                          : NETREL_STOP_MEMORY;
    return NETREL_OK;
}

static netrel_status gradient_by_best(netrel_context *context, const nr_model *model,
                                      nr_slopes *slopes)
{
    nr_default_stop_rule(context, 0);
    netrel_estimate crude;
    NR_TRY(run_crude_pilot(context, model, &crude));
    /* A component is pivotal less often than the network is DOWN, or than it is UP. */
    if (context->cancelled || (favours_crude(model, &crude, 0.05) && crude.reliability >= 0.05))
        return nr_crude_gradient(context, model, slopes);
    netrel_status status = nr_turnip_gradient(context, model, slopes);
    return nr_should_sample(context, status) ? nr_crude_gradient(context, model, slopes) : status;
}

netrel_status nr_estimate_gradient(netrel_context *context, const nr_model *model,
                                   nr_slopes *slopes)
{
    switch (context->run.method) {
    case NETREL_METHOD_AUTO:
        return gradient_by_best(context, model, slopes);
    case NETREL_METHOD_SPECTRUM:
        return nr_spectrum_method_gradient(context, model, slopes);
    case NETREL_METHOD_CRUDE:
        return nr_crude_gradient(context, model, slopes);
    case NETREL_METHOD_TURNIP:
        return nr_turnip_gradient(context, model, slopes);
    default:
        return nr_fail(context, NETREL_ERROR_UNSUPPORTED,
                       "the method %s gives no gradient; use auto, exact, turnip or crude",
                       netrel_method_name((int32_t)context->run.method));
    }
}
