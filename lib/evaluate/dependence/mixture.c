#include "evaluate/dependence/mixture.h"

#include "montecarlo/crude/stratified.h"

/* So many cases each get a run of their own. Of more, the heaviest does, and any that has more than
 * one part in so many of the others' weight. */
enum { MOST_OWN_RUNS = 6 };

typedef struct mixture_run {
    const nr_mixture *mixture;
    const nr_model *model;
    double *p, *q; /* by slot, within the case in hand */
    nr_condition *all;
    nr_service_values part;
    bool *is_shared; /* by case */
    int32_t own_count;
} mixture_run;

static void choose_own_runs(const nr_budget *budget, mixture_run *run)
{
    const nr_cases *cases = &run->mixture->cases;
    bool may_share =
        !run->mixture->is_cheap && !run->mixture->is_few && cases->count > MOST_OWN_RUNS &&
        (budget->method == NETREL_METHOD_AUTO || budget->method == NETREL_METHOD_CRUDE);
    int32_t heaviest = 0;
    double others = 0;
    for (int32_t i = 0; i < cases->count; i++)
        heaviest = cases->items[i].weight > cases->items[heaviest].weight ? i : heaviest;
    for (int32_t i = 0; i < cases->count; i++)
        others += i == heaviest ? 0 : cases->items[i].weight;
    for (int32_t i = 0; i < cases->count; i++) {
        run->is_shared[i] =
            may_share && i != heaviest && cases->items[i].weight * MOST_OWN_RUNS <= others;
        run->own_count += !run->is_shared[i];
    }
}

static void apply_slopes(const mixture_run *run, const nr_case *one, const nr_gradient *gradient)
{
    const nr_cases *cases = &run->mixture->cases;
    nr_case_spread(run->model, cases, one, run->all);
    for (int32_t slot = 0; slot < run->model->slots; slot++) {
        const nr_condition *own = &run->all[slot];
        if (own->slope == 0)
            gradient->q_if_up[slot] = gradient->estimate.unreliability;
        else if (cases->savings)
            cases->savings[slot] += one->weight * own->chance.q * gradient->birnbaum[slot];
        gradient->birnbaum[slot] *= own->slope;
        gradient->std_error[slot] *= own->slope;
    }
}

static netrel_status solve_case(const nr_budget *budget, mixture_run *run, int32_t index,
                                nr_service_values *sum)
{
    const nr_mixture *mixture = run->mixture;
    const nr_case *one = &mixture->cases.items[index];
    const nr_condition *end = one->conditions + one->count;
    nr_model within = *run->model;
    within.p = run->p;
    within.q = run->q;
    for (const nr_condition *at = one->conditions; at < end; at++) {
        run->p[at->slot] = at->chance.p;
        run->q[at->slot] = at->chance.q;
    }
    NR_TRY(mixture->solve(mixture->state, budget, &within, &run->part));
    for (const nr_condition *at = one->conditions; at < end; at++) {
        run->p[at->slot] = run->model->p[at->slot];
        run->q[at->slot] = run->model->q[at->slot];
    }
    if (sum->total.birnbaum)
        apply_slopes(run, one, &run->part.total);
    if (mixture->cases.estimates)
        mixture->cases.estimates[index] = run->part.total.estimate;
    nr_mixed_values_add(run->model, &run->part, one->weight, sum);
    return NETREL_OK;
}

nr_budget nr_budget_of_part(const nr_budget *whole, int32_t index, int32_t count)
{
    nr_budget part = nr_budget_split(whole, index, count);
    uint64_t share = (whole->samples + (uint64_t)index) / (uint64_t)count;
    part.samples = whole->samples > 0 ? NR_MAX(share, 1) : 0;
    return part;
}

/* A light part may run out of time without harm to the whole. */
void nr_settle_mixed_stop(const nr_budget *whole, netrel_estimate *estimate)
{
    if (estimate->stopped == NETREL_STOP_TIME &&
        estimate->std_error <= whole->rel_error * estimate->unreliability)
        estimate->stopped = NETREL_STOP_REL_ERROR;
    if (!estimate->exact && nr_is_cancelled(whole))
        estimate->stopped = NETREL_STOP_CANCELLED;
}

/* An exact run that is cut short gives nothing, so each gets all the time that is left. */
static netrel_status solve_cases(const nr_budget *budget, mixture_run *run, nr_service_values *sum)
{
    const nr_mixture *mixture = run->mixture;
    bool exact = mixture->is_cheap || budget->method == NETREL_METHOD_EXACT ||
                 budget->method == NETREL_METHOD_OVERLAP;
    nr_budget whole = exact ? *budget : nr_budget_with_stop_rule(budget, 0);
    int32_t runs = run->own_count + (run->own_count < mixture->cases.count), done = 0;
    for (int32_t i = 0; i < mixture->cases.count; i++) {
        if (run->is_shared[i])
            continue;
        if (exact && mixture->polls)
            NR_TRY(nr_checkpoint(budget, "evaluating scenarios", (double)done / runs));
        nr_budget own = exact ? whole : nr_budget_of_part(&whole, done, runs);
        NR_TRY(solve_case(&own, run, i, sum));
        done++;
    }
    if (done < runs) {
        nr_budget shared = nr_budget_of_part(&whole, done, runs);
        NR_TRY(nr_crude_stratified(&shared, run->model, &mixture->cases, run->is_shared,
                                   sum->total.estimate.unreliability, &run->part));
        nr_mixed_values_add(run->model, &run->part, 1, sum);
    }
    nr_settle_mixed_stop(&whole, &sum->total.estimate);
    return NETREL_OK;
}

netrel_status nr_mixture_solve(const nr_budget *budget, const nr_mixture *mixture,
                               const nr_model *model, nr_service_values *values)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    mixture_run run = {mixture,
                       model,
                       NR_COPY(&pool, double, model->p, model->slots),
                       NR_COPY(&pool, double, model->q, model->slots),
                       NR_RAW(&pool, nr_condition, model->slots),
                       .is_shared = NR_RAW(&pool, bool, mixture->cases.count)};
    NR_TRY(nr_service_values_like(budget->context, &pool, values, model, &run.part));
    choose_own_runs(budget, &run);
    nr_mixed_values_clear(model, values);
    return solve_cases(budget, &run, values);
}
