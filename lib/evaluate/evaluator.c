/* Making an evaluator: one diagram or service solver a term, where that is affordable. */
#include "evaluate/evaluator.h"

#include "evaluate/exact_attempt.h"

/* A diagram keeps every state, so it costs several times a plain sweep. */
static const double diagram_fraction = 0.35;

/* Evaluating what is compiled takes so many steps in the time of one state of a sweep. */
static const double steps_a_sweep_state = 25;

static netrel_status compile_service(const nr_budget *budget, nr_pool *pool, int32_t term,
                                     nr_evaluator *made)
{
    nr_service_solver *solver = &made->services[term];
    NR_TRY(nr_service_solver_init(budget, pool, &made->objective.terms[term], solver));
    made->steps += solver->steps;
    made->scratch_size = NR_MAX(made->scratch_size, solver->scratch_size);
    return NETREL_OK;
}

/* The terms share what is affordable. */
static netrel_status compile_diagram(const nr_budget *budget, const nr_exact_attempt *attempt,
                                     nr_pool *pool, int32_t term, nr_evaluator *made)
{
    const nr_model *model = &made->objective.terms[term];
    double affordable = diagram_fraction * attempt->affordable - made->steps;
    nr_diagram *diagram = NULL;
    if (affordable <= 0)
        return NETREL_OK;
    netrel_status status = nr_diagram_compile(&attempt->budget, pool, model, affordable, &diagram);
    if (status != NETREL_OK)
        return nr_should_sample(budget, status)
                   ? NETREL_OK
                   : nr_advise_sampling(budget->context, model, status);
    made->diagrams[term] = diagram;
    made->steps += (double)diagram->nodes;
    made->scratch_size = NR_MAX(made->scratch_size, nr_diagram_scratch(diagram));
    return NETREL_OK;
}

/* Once a term has proved too hard, the rest are not tried. */
static netrel_status compile_terms(const nr_budget *budget, nr_pool *pool, nr_evaluator *made)
{
    nr_exact_attempt attempt = nr_attempt_exact(budget);
    made->compiled = true;
    for (int32_t term = 0; term < made->objective.term_count && made->compiled; term++) {
        NR_TRY(made->objective.terms[term].rule == NR_SERVICE
                   ? compile_service(budget, pool, term, made)
                   : compile_diagram(budget, &attempt, pool, term, made));
        made->too_many_scenarios =
            made->objective.terms->scenarios &&
            nr_evaluator_steps(made) > steps_a_sweep_state * attempt.affordable;
        made->compiled = nr_term_is_compiled(made, term);
    }
    return NETREL_OK;
}

static netrel_status make_evaluator_scratch(netrel_context *context, nr_pool *pool,
                                            nr_evaluator *made)
{
    made->scratch = NR_RAW(pool, double, made->scratch_size);
    return nr_gradient_init(context, pool, made->objective.term_count > 1 ? made->slots : 0,
                            &made->of_term);
}

netrel_status nr_evaluator_new(const nr_budget *budget, nr_pool *pool, nr_objective objective,
                               nr_evaluator **evaluator)
{
    if (objective.terms->scenarios && budget->method == NETREL_METHOD_SPECTRUM)
        return nr_fail(budget->context, NETREL_ERROR_UNSUPPORTED,
                       "the method spectrum cannot serve scenarios; use auto");
    nr_evaluator *made = NR_NEW(pool, nr_evaluator, 1);
    nr_diagram **diagrams = NR_NEW(pool, nr_diagram *, objective.term_count);
    nr_service_solver *services = NR_NEW(pool, nr_service_solver, objective.term_count);
    objective.terms = NR_COPY(pool, nr_model, objective.terms, objective.term_count);
    NR_TRY(nr_pool_check(budget->context, pool));
    *made = (nr_evaluator){.objective = objective,
                           .slots = objective.terms[0].slots,
                           .diagrams = diagrams,
                           .services = services,
                           .by_overlap = budget->method == NETREL_METHOD_OVERLAP};
    NR_TRY(compile_terms(budget, pool, made));
    *evaluator = made;
    return make_evaluator_scratch(budget->context, pool, made);
}

netrel_status nr_evaluator_clone(netrel_context *context, nr_pool *pool,
                                 const nr_evaluator *original, nr_evaluator **evaluator)
{
    *evaluator = NR_COPY(pool, nr_evaluator, original, 1);
    NR_TRY(nr_pool_check(context, pool));
    return make_evaluator_scratch(context, pool, *evaluator);
}

const nr_objective *nr_evaluator_objective(const nr_evaluator *evaluator)
{
    return &evaluator->objective;
}

bool nr_evaluator_is_compiled(const nr_evaluator *evaluator)
{
    return evaluator->compiled;
}

double nr_evaluator_steps(const nr_evaluator *evaluator)
{
    const nr_model_scenarios *scenarios = evaluator->objective.terms->scenarios;
    return scenarios ? (evaluator->steps + evaluator->slots) * scenarios->count : evaluator->steps;
}

const nr_diagram *nr_evaluator_diagram(const nr_evaluator *evaluator, int32_t term)
{
    return evaluator->objective.terms->scenarios ? NULL : evaluator->diagrams[term];
}

bool nr_may_sample(const nr_budget *budget, const nr_evaluator *evaluator)
{
    return !evaluator->compiled && !evaluator->by_overlap &&
           budget->method != NETREL_METHOD_EXACT && budget->method != NETREL_METHOD_OVERLAP;
}
