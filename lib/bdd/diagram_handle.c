/* The public diagram: compiled once, then evaluated and differentiated from any thread. */
#include "bdd/layers.h"
#include "core/number.h"
#include "results/gradient.h"

#include <netrel/diagram.h>

#include <inttypes.h>
#include <stdatomic.h>

struct netrel_diagram {
    nr_pool pool;
    nr_diagram *layers;
    int32_t *components;
    /* Fresh pages would cost more than a gradient does, so a handle keeps scratch space for one
     * call. A call that finds it taken by another thread allocates its own. */
    double *scratch;
    atomic_flag *taken;
};

/* What one evaluation needs. */
typedef struct diagram_call {
    nr_pool pool;
    const netrel_diagram *diagram;
    double *p, *q, *scratch;
} diagram_call;

static netrel_status fill_diagram(const nr_budget *budget, const netrel_graph *graph,
                                  const netrel_criterion *criterion, int32_t level,
                                  netrel_diagram *made)
{
    NR_SCRATCH_POOL temporary = nr_pool_make(budget->context);
    nr_model model;
    bool by_probability = nr_has_any_probability(&graph->links) ||
                          nr_has_any_probability(&graph->nodes) ||
                          nr_has_any_probability(&graph->groups);
    NR_TRY(nr_refuse_scenarios(budget->context, graph, "a decision diagram"));
    NR_TRY((by_probability ? nr_model_by_probability : nr_model_by_kind)(
        budget->context, &temporary, graph, criterion, &model));
    NR_TRY(nr_model_keep_level(budget->context, level, &model));
    NR_TRY(nr_diagram_compile(budget, &made->pool, &model, INFINITY, &made->layers));
    made->components = NR_COPY(&made->pool, int32_t, model.component, model.slots);
    made->taken = NR_NEW(&made->pool, atomic_flag, 1);
    made->scratch = NR_RAW(&made->pool, double, nr_diagram_scratch(made->layers));
    NR_TRY(nr_pool_check(budget->context, &made->pool));
    atomic_flag_clear(made->taken);
    return NETREL_OK;
}

netrel_status netrel_diagram_compile(netrel_context *context, const netrel_graph *graph,
                                     const netrel_criterion *criterion, int32_t level,
                                     netrel_diagram **diagram)
{
    NR_NEED(context, graph && diagram);
    NR_TRY(nr_refuse_service(context, criterion, "decision diagram"));
    const nr_budget *budget = nr_begin(context);
    netrel_diagram *made = nr_handle_new(context, sizeof *made);
    if (!made)
        return nr_out_of_memory(context);
    netrel_status status = fill_diagram(budget, graph, criterion, level, made);
    return NR_DELIVER(status, made, diagram, netrel_diagram_free);
}

void netrel_diagram_free(netrel_diagram *diagram)
{
    nr_handle_free(diagram);
}

int32_t netrel_diagram_count(const netrel_diagram *diagram)
{
    return diagram ? diagram->layers->slots : 0;
}

int64_t netrel_diagram_size(const netrel_diagram *diagram)
{
    return diagram ? (int64_t)diagram->layers->nodes : 0;
}

netrel_status netrel_diagram_get_components(netrel_context *context, const netrel_diagram *diagram,
                                            int32_t *components, int32_t length)
{
    NR_NEED(context, diagram);
    return nr_copy_out(context, "components", components, length, diagram->components,
                       diagram->layers->slots, sizeof *components);
}

/* `call` is a DIAGRAM_CALL. */
static netrel_status begin_diagram_call(netrel_context *context, const netrel_diagram *diagram,
                                        const double *p, const double *q, int32_t length,
                                        diagram_call *call)
{
    *call = (diagram_call){.pool = nr_pool_make(context), .diagram = diagram};
    NR_TRY(nr_check_input(context, "probabilities", p ? p : q, length, diagram->layers->slots));
    call->scratch = atomic_flag_test_and_set(diagram->taken)
                        ? NR_RAW(&call->pool, double, nr_diagram_scratch(diagram->layers))
                        : diagram->scratch;
    call->p = NR_RAW(&call->pool, double, 2 * (size_t)length);
    NR_TRY(nr_pool_check(context, &call->pool));
    call->q = call->p + length;
    for (int32_t slot = 0; slot < length; slot++) {
        nr_chance chance;
        netrel_status status = nr_chance_read(context, p, q, slot, &chance);
        if (status != NETREL_OK)
            return nr_fail(context, status, "entry %" PRId32 " (component %" PRId32 "): %s", slot,
                           diagram->components[slot], context->error);
        call->p[slot] = chance.p;
        call->q[slot] = chance.q;
    }
    return NETREL_OK;
}

static void end_diagram_call(diagram_call *call)
{
    if (call->scratch == call->diagram->scratch)
        atomic_flag_clear(call->diagram->taken);
    nr_pool_release(&call->pool);
}

/* The type of a local call, which is ended on every path. */
#define DIAGRAM_CALL __attribute__((cleanup(end_diagram_call))) diagram_call

netrel_status netrel_diagram_evaluate(netrel_context *context, const netrel_diagram *diagram,
                                      const double *p, const double *q, int32_t length,
                                      netrel_estimate *estimate)
{
    NR_NEED(context, diagram && estimate);
    NR_TRY(nr_estimate_check(context, estimate));
    DIAGRAM_CALL call;
    NR_TRY(begin_diagram_call(context, diagram, p, q, length, &call));
    nr_chance chance = nr_diagram_evaluate(diagram->layers, call.p, call.q, call.scratch);
    netrel_estimate result = nr_estimate_exact(NETREL_METHOD_EXACT, chance);
    nr_estimate_export(&result, estimate);
    return NETREL_OK;
}

netrel_status netrel_diagram_differentiate(netrel_context *context, const netrel_diagram *diagram,
                                           const double *p, const double *q, int32_t length,
                                           double tolerance, netrel_gradient **gradient)
{
    NR_NEED(context, diagram && gradient);
    if (!(tolerance >= 0 && tolerance <= 1))
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "the tolerance %s is not between 0 and 1",
                       NR_REAL(tolerance));
    const nr_budget *budget = nr_begin(context);
    DIAGRAM_CALL call;
    NR_TRY(begin_diagram_call(context, diagram, p, q, length, &call));
    const nr_diagram *layers = diagram->layers;
    netrel_gradient *made = NULL;
    NR_TRY(
        nr_gradient_handle_new(context, layers->slots, diagram->components, call.p, call.q, &made));
    nr_diagram_gradient(layers, call.p, call.q, call.scratch, &made->values);
    netrel_status status = NETREL_OK;
    if (tolerance < 1)
        status = nr_diagram_refine_gradient(budget, layers, call.p, call.q, call.scratch, tolerance,
                                            &made->values);
    return NR_DELIVER(status, made, gradient, netrel_gradient_free);
}
