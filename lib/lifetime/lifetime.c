/* The making of a lifetime: from a graph, a spectrum or a ternary spectrum. */
#include "lifetime/lifetime.h"

#include "core/number.h"
#include "graph/component_rows.h"

#include <inttypes.h>

static netrel_status start_lifetime(netrel_context *context, nr_life_source source,
                                    netrel_lifetime **made)
{
    *made = nr_handle_new(context, sizeof **made);
    if (!*made)
        return nr_out_of_memory(context);
    (*made)->source = source;
    return NETREL_OK;
}

void netrel_lifetime_free(netrel_lifetime *lifetime)
{
    if (lifetime)
        netrel_spectrum_free(lifetime->spectrum);
    nr_handle_free(lifetime);
}

static netrel_status check_law_row(netrel_context *context, const void *data, int32_t row,
                                   bool *filled)
{
    netrel_law law = nr_law_at(data, row);
    *filled = law.family != NETREL_LAW_NONE;
    return nr_law_check(context, &law);
}

/* Keeps a law for each slot, or one if they are alike. */
static netrel_status keep_slot_laws(netrel_context *context, const nr_model *model,
                                    const netrel_law *laws, int32_t rows, netrel_lifetime *made)
{
    netrel_law first = nr_law_at(laws, nr_row_of_slot(model, rows, 0));
    made->law_count = 1;
    for (int32_t slot = 1; rows > 1 && slot < model->slots && made->law_count == 1; slot++) {
        netrel_law law = nr_law_at(laws, model->component[slot]);
        made->law_count = nr_law_equals(&law, &first) ? 1 : model->slots;
    }
    made->laws = NR_RAW(&made->pool, netrel_law, made->law_count);
    NR_TRY(nr_pool_check(context, &made->pool));
    for (int32_t slot = 0; slot < made->law_count; slot++)
        made->laws[slot] = nr_law_at(laws, nr_row_of_slot(model, rows, slot));
    return NETREL_OK;
}

typedef struct slot_laws {
    netrel_context *context; /* written only by a caller's law, and so on the calling thread */
    const netrel_lifetime *lifetime;
} slot_laws;

static netrel_status slot_quantile(void *state, int32_t slot, nr_chance chance, double *time)
{
    const slot_laws *of = state;
    return nr_law_time(of->context, &of->lifetime->laws[of->lifetime->law_count > 1 ? slot : 0],
                       chance, time);
}

static netrel_status solve_lifetime(const nr_budget *budget, nr_model *model, netrel_lifetime *made)
{
    /* The lifetime outlives the graph and the criterion, and each time brings its probabilities. */
    model->thresholds = NR_COPY(&made->pool, double, model->thresholds, 1);
    model->p = model->q = NULL;
    model->graph = NULL;
    model->component = NULL;
    NR_TRY(nr_evaluator_new(budget, &made->pool, nr_objective_of(model), &made->evaluator));
    nr_life_laws laws = {slot_quantile, &(slot_laws){budget->context, made}, made->law_count == 1,
                         false};
    for (int32_t i = 0; i < made->law_count; i++)
        laws.calls_back |= made->laws[i].family == NETREL_LAW_FUNCTION;
    NR_TRY(nr_sample_for_all_times(budget, &made->pool, made->evaluator, &laws, &made->spectrum,
                                   &made->lives));
    made->source = made->spectrum       ? NR_LIFE_SPECTRUM
                   : made->lives.sorted ? NR_LIFE_SAMPLES
                                        : NR_LIFE_EXACT;
    return NETREL_OK;
}

netrel_status netrel_lifetime_compute(netrel_context *context, const netrel_graph *graph,
                                      const netrel_criterion *criterion, int32_t level,
                                      const netrel_law *laws, int32_t rows,
                                      netrel_lifetime **lifetime)
{
    NR_NEED(context, graph && lifetime);
    NR_TRY(NR_CHECK_SIZE(context, laws, netrel_law));
    NR_TRY(nr_refuse_scenarios(context, graph, "a lifetime"));
    const nr_budget *budget = nr_begin(context);
    netrel_lifetime *made = NULL;
    NR_TRY(start_lifetime(context, NR_LIFE_EXACT, &made));

    nr_component_rows table = {rows, laws, "a lifetime law", check_law_row};
    nr_model model;
    netrel_status status =
        nr_model_by_rows(context, &made->pool, graph, criterion, level, &table, &model);
    if (status == NETREL_OK)
        status = keep_slot_laws(context, &model, laws, rows, made);
    if (status == NETREL_OK)
        status = solve_lifetime(budget, &model, made);
    return NR_DELIVER(status, made, lifetime, netrel_lifetime_free);
}

static netrel_status keep_listed_laws(netrel_context *context, const netrel_law *laws,
                                      int32_t length, netrel_lifetime *made)
{
    made->laws = NR_RAW(&made->pool, netrel_law, length);
    NR_TRY(nr_pool_check(context, &made->pool));
    for (made->law_count = 0; made->law_count < length; made->law_count++) {
        netrel_law *law = &made->laws[made->law_count];
        *law = nr_law_at(laws, made->law_count);
        if (nr_law_check(context, law) != NETREL_OK)
            return nr_prefix_error(context, NETREL_ERROR_ARGUMENT, length == 1 ? "every" : "law",
                                   length == 1 ? "component" : NR_REAL(made->law_count + 1.0));
    }
    return NETREL_OK;
}

/* How many shocks can make a difference. */
static int32_t shocks_that_matter(const netrel_spectrum *spectrum, int32_t level)
{
    const nr_marginal *marginal = &spectrum->marginals[level];
    int32_t count = NR_MIN(marginal->most, spectrum->n);
    while (nr_spectrum_is_exact(spectrum) && count > 0 && marginal->curve[count - 1].p == 0)
        count--;
    return count;
}

netrel_status netrel_lifetime_from_spectrum(netrel_context *context,
                                            const netrel_spectrum *spectrum, int32_t level,
                                            int32_t ageing, const netrel_law *laws, int32_t length,
                                            netrel_lifetime **lifetime)
{
    NR_NEED(context, spectrum && lifetime);
    NR_TRY(NR_CHECK_SIZE(context, laws, netrel_law));
    NR_TRY(nr_spectrum_check_level(context, spectrum, level));
    if (ageing < NETREL_AGEING_ALIKE || ageing > NETREL_AGEING_TYPES)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "there is no ageing %" PRId32, ageing);
    bool bound = ageing == NETREL_AGEING_WORST || ageing == NETREL_AGEING_BEST;
    int32_t wanted = bound ? NR_MAX(length, 1) : 1;
    if (ageing == NETREL_AGEING_TYPES) {
        NR_TRY(nr_signature_check(context, spectrum));
        wanted = spectrum->types.count;
    }
    NR_TRY(nr_check_input(context, "the laws", laws, length, wanted));
    const nr_budget *budget = nr_begin(context);
    netrel_lifetime *made = NULL;
    NR_TRY(start_lifetime(context, NR_LIFE_SPECTRUM, &made));
    made->level = level;
    made->ageing = ageing;
    netrel_status status = keep_listed_laws(context, laws, length, made);
    if (status == NETREL_OK)
        status = nr_spectrum_copy(context, spectrum, &made->spectrum);
    if (status == NETREL_OK && ageing == NETREL_AGEING_RENEWAL)
        status = nr_renewal_new(budget, &made->pool, made->laws,
                                shocks_that_matter(spectrum, level), &made->renewal);
    return NR_DELIVER(status, made, lifetime, netrel_lifetime_free);
}

netrel_status netrel_lifetime_from_ternary(netrel_context *context, const netrel_ternary *ternary,
                                           const netrel_law *up, const netrel_law *mid,
                                           netrel_lifetime **lifetime)
{
    NR_NEED(context, ternary && lifetime);
    NR_TRY(NR_CHECK_SIZE(context, up, netrel_law));
    NR_TRY(NR_CHECK_SIZE(context, mid, netrel_law));
    netrel_law laws[2] = {nr_law_at(up, 0), nr_law_at(mid, 0)};
    for (int i = 0; i < 2; i++)
        if (nr_law_check(context, &laws[i]) != NETREL_OK)
            return nr_prefix_error(context, NETREL_ERROR_ARGUMENT, "every component's time",
                                   i ? "in mid" : "up");
    netrel_lifetime *made = NULL;
    NR_TRY(start_lifetime(context, NR_LIFE_TERNARY, &made));
    made->laws = NR_COPY(&made->pool, netrel_law, laws, made->law_count = 2);
    made->ternary = (netrel_ternary){.count = ternary->count, .outcome = ternary->outcome};
    made->ternary.failures =
        NR_COPY(&made->pool, uint64_t, ternary->failures, nr_ternary_cells(ternary->count));
    netrel_status status = nr_pool_check(context, &made->pool);
    return NR_DELIVER(status, made, lifetime, netrel_lifetime_free);
}
