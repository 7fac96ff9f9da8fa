/* Each origin is exact as far as the sweep is affordable, and its wide cores go to the cut engine.
 * Where failures are too common for that, plain sampling takes the consumers that it often sees cut
 * off, and the cut engine keeps the rest. */
#include "evaluate/service/solver.h"

#include "evaluate/dependence/groups.h"
#include "evaluate/exact_attempt.h"
#include "evaluate/service/origin_cuts.h"
#include "graph/search/unreached.h"
#include "graph/service.h"
#include "montecarlo/crude/service.h"

#include <math.h>

enum { SERVICE_PILOT_SAMPLES = 2048, COMMON_LOSSES = 8 };
static const double cut_links_a_second = 2e5; /* nominal, summed over the origins */
static const double useful_pilot_error = 0.1;

static netrel_status check_service_method(const nr_budget *budget)
{
    if (budget->method == NETREL_METHOD_AUTO || budget->method == NETREL_METHOD_EXACT ||
        budget->method == NETREL_METHOD_CRUDE || budget->method == NETREL_METHOD_CUTS)
        return NETREL_OK;
    return nr_fail(budget->context, NETREL_ERROR_UNSUPPORTED,
                   "the method %s cannot serve service; use auto, exact, cuts or crude",
                   netrel_method_name(budget->method));
}

/* The cut engine meets a target as soon as sampling meets one that is ten times as loose, so an
 * exact result is worth less waiting for. */
static nr_exact_attempt attempt_service(const nr_budget *budget)
{
    nr_budget looser = *budget;
    looser.rel_error *= 10;
    return nr_attempt_exact(&looser);
}

/* Plain sampling serves many origins at once, and the cut engine one at a time. */
static bool allows_wide_cores(const nr_budget *budget, const nr_model *model, int32_t origins)
{
    double seconds = nr_budget_with_stop_rule(budget, 0).seconds;
    return budget->method == NETREL_METHOD_CUTS ||
           (budget->method == NETREL_METHOD_AUTO &&
            (origins == 1 ||
             (double)origins * model->links <= cut_links_a_second * (seconds > 0 ? seconds : 10)));
}

static netrel_status record_origins(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                    nr_service_solver *solver)
{
    nr_exact_attempt attempt = attempt_service(budget);
    int32_t origins = nr_count_origins(model);
    solver->origins = NR_RAW(pool, nr_origin_tape, origins);
    NR_TRY(nr_pool_check(budget->context, pool));
    for (int32_t first = 0; first < model->consumer_count;) {
        bool allowed =
            allows_wide_cores(budget, model, solver->wide_count + origins - solver->count);
        nr_origin_tape *origin = &solver->origins[solver->count++];
        NR_TRY(nr_origin_tape_init(&attempt, pool, model, first, allowed, origin));
        NR_TRY(nr_check_memory(budget->context, "the exact service sweep", (double)pool->bytes));
        solver->steps += (double)origin->tape.needs.steps + model->slots;
        solver->scratch_size = NR_MAX(solver->scratch_size, nr_origin_tape_scratch(origin, true));
        solver->wide_count += origin->wide.events > 0;
        first += origin->count;
    }
    return NETREL_OK;
}

netrel_status nr_service_solver_init(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                     nr_service_solver *solver)
{
    NR_TRY(check_service_method(budget));
    NR_TRY(nr_warn_of_unreached(budget, model));
    *solver = (nr_service_solver){0};
    if (budget->method == NETREL_METHOD_CRUDE)
        return NETREL_OK;
    netrel_status status = record_origins(budget, pool, model, solver);
    if (!nr_should_sample(budget, status))
        return nr_advise_sampling(budget->context, model, status);
    *solver = (nr_service_solver){0};
    return NETREL_OK;
}

/* `left` origins, this one among them, share the time. */
static netrel_status add_origin(const nr_budget *budget, const nr_origin_tape *origin,
                                const nr_model *model, nr_cut_use use, int32_t left,
                                double *scratch, nr_service_values *values)
{
    if (origin->wide.events == 0) {
        nr_origin_tape_evaluate(origin, model, NULL, scratch, values);
        return NETREL_OK;
    }
    nr_budget share = left > 1 ? nr_budget_split(budget, 0, left) : *budget;
    return nr_origin_estimate(&share, origin, model, use, values);
}

/* With one evaluation to make, no tape need outlive its turn. */
static netrel_status solve_each_origin(const nr_budget *budget, const nr_model *model,
                                       nr_cut_use use, nr_service_values *values)
{
    nr_exact_attempt attempt = attempt_service(budget);
    nr_budget ruled = *budget;
    nr_service_values_clear(values, model->slots);
    for (int32_t first = 0, left = nr_count_origins(model); first < model->consumer_count; left--) {
        NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
        nr_origin_tape origin;
        NR_TRY(nr_origin_tape_init(&attempt, &pool, model, first,
                                   allows_wide_cores(budget, model, left), &origin));
        double *scratch = NR_RAW(
            &pool, double,
            origin.wide.events ? 0 : nr_origin_tape_scratch(&origin, values->total.birnbaum));
        NR_TRY(nr_pool_check(budget->context, &pool));
        ruled = origin.wide.events ? nr_budget_with_stop_rule(&ruled, 0) : ruled;
        NR_TRY(add_origin(&ruled, &origin, model, use, left, scratch, values));
        first += origin.count;
    }
    nr_service_values_finish(values, model);
    return NETREL_OK;
}

/* Some of the consumers of a model. */
typedef struct consumer_subset {
    nr_model model;
    int32_t *indices;
    nr_service_values values;
} consumer_subset;

static netrel_status select_consumers(netrel_context *context, nr_pool *pool, const nr_model *model,
                                      const nr_service_values *pilot, bool common,
                                      const nr_service_values *wanted, consumer_subset *subset)
{
    nr_consumer *consumers = NR_RAW(pool, nr_consumer, model->consumer_count);
    *subset = (consumer_subset){*model, .indices = NR_RAW(pool, int32_t, model->consumer_count)};
    NR_TRY(nr_pool_check(context, pool));
    int32_t count = 0;
    for (int32_t i = 0; i < model->consumer_count; i++)
        if ((pilot->consumers[i].chance.q * SERVICE_PILOT_SAMPLES >= COMMON_LOSSES) == common) {
            subset->indices[count] = i;
            consumers[count++] = model->consumers[i];
        }
    subset->model.consumers = consumers;
    subset->model.consumer_count = count;
    return nr_service_values_like(context, pool, wanted, &subset->model, &subset->values);
}

static void add_subset(nr_service_values *values, const consumer_subset *subset)
{
    for (int32_t i = 0; values->consumers && i < subset->model.consumer_count; i++)
        values->consumers[subset->indices[i]] = subset->values.consumers[i];
    if (subset->model.consumer_count > 0)
        nr_service_values_add(values, &subset->values, subset->model.slots);
}

static netrel_status solve_by_rarity(const nr_budget *budget, const nr_model *model,
                                     const nr_service_values *pilot, nr_service_values *values)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    consumer_subset rare, common;
    NR_TRY(select_consumers(budget->context, &pool, model, pilot, false, values, &rare));
    NR_TRY(select_consumers(budget->context, &pool, model, pilot, true, values, &common));
    nr_budget first = nr_budget_split(budget, 0, common.model.consumer_count > 0 ? 2 : 1);
    first.method = NETREL_METHOD_CUTS;
    if (rare.model.consumer_count > 0)
        NR_TRY(solve_each_origin(&first, &rare.model,
                                 (nr_cut_use){true, pilot->total.estimate.unreliability},
                                 &rare.values));
    if (common.model.consumer_count > 0)
        NR_TRY(nr_crude_service(budget, &common.model, &common.values));
    nr_service_values_clear(values, model->slots);
    add_subset(values, &common);
    add_subset(values, &rare);
    nr_service_values_finish(values, model);
    return NETREL_OK;
}

/* After the cut engine gave up or ran out of time. The pilot has a seed of its own, so that the
 * choice does not bias the result. */
static netrel_status sample_service(const nr_budget *given, const nr_model *model,
                                    nr_service_values *values)
{
    const nr_budget ruled = nr_budget_with_stop_rule(given, 0), *budget = &ruled;
    if (model->groups)
        return nr_estimate_with_groups(budget, model, values);
    if (!allows_wide_cores(budget, model, nr_count_origins(model)) ||
        nr_poll(budget, "sampling", 0))
        return nr_crude_service(budget, model, values);
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    nr_service_values pilot = {.consumers =
                                   NR_RAW(&pool, nr_consumer_value, model->consumer_count)};
    NR_TRY(nr_pool_check(budget->context, &pool));
    nr_budget trial = nr_budget_for_pilot(budget, SERVICE_PILOT_SAMPLES);
    NR_TRY(nr_crude_service(&trial, model, &pilot));
    const netrel_estimate *total = &pilot.total.estimate;
    bool suffices =
        !values->consumers && total->std_error < useful_pilot_error * total->unreliability;
    netrel_status status =
        suffices ? NETREL_ERROR_LIMIT : solve_by_rarity(budget, model, &pilot, values);
    return nr_should_sample(budget, status) ? nr_crude_service(budget, model, values) : status;
}

netrel_status nr_service_solve(const nr_budget *budget, const nr_service_solver *solver,
                               const nr_model *model, double *scratch, nr_service_values *values)
{
    if (solver->count == 0 || (solver->wide_count > 0 && budget->method == NETREL_METHOD_CRUDE))
        return (model->groups ? nr_estimate_with_groups : nr_crude_service)(budget, model, values);
    nr_budget ruled = solver->wide_count > 0 ? nr_budget_with_stop_rule(budget, 0) : *budget;
    netrel_status status = NETREL_OK;
    nr_service_values_clear(values, model->slots);
    for (int32_t i = 0, left = solver->wide_count; i < solver->count && status == NETREL_OK; i++) {
        status =
            add_origin(&ruled, &solver->origins[i], model, (nr_cut_use){0}, left, scratch, values);
        left -= solver->origins[i].wide.events > 0;
    }
    if (status == NETREL_OK)
        nr_service_values_finish(values, model);
    return nr_should_sample(budget, status) ? sample_service(&ruled, model, values) : status;
}

netrel_status nr_evaluate_service(const nr_budget *budget, const nr_model *model,
                                  nr_service_values *values)
{
    NR_TRY(check_service_method(budget));
    NR_TRY(nr_warn_of_unreached(budget, model));
    if (budget->method == NETREL_METHOD_CRUDE)
        return (model->groups ? nr_estimate_with_groups : nr_crude_service)(budget, model, values);
    netrel_status status = solve_each_origin(budget, model, (nr_cut_use){0}, values);
    if (nr_should_sample(budget, status))
        return sample_service(budget, model, values);
    return nr_advise_sampling(budget->context, model, status);
}
