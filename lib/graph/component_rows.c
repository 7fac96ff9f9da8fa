#include "graph/component_rows.h"

#include "core/number.h"

#include <inttypes.h>
#include <math.h>

netrel_status nr_prefix_error(netrel_context *context, netrel_status status, const char *word,
                              const char *name)
{
    return nr_fail(context, status, "%s %s: %s", word, name, context->error);
}

static netrel_status model_by_one_row(netrel_context *context, nr_pool *pool,
                                      const netrel_graph *graph, const netrel_criterion *criterion,
                                      const nr_component_rows *rows, nr_model *model)
{
    static const char *const kinds[] = {"link", "link", "node", "link and node"};
    bool filled = false;
    netrel_status status = rows->check(context, rows->data, 0, &filled);
    if (status != NETREL_OK)
        return nr_prefix_error(context, status, "every", kinds[nr_criterion_kinds(criterion)]);
    if (!filled)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "nothing can fail: no component has %s",
                       rows->what);
    return nr_model_by_kind(context, pool, graph, criterion, model);
}

static netrel_status choose_filled_rows(netrel_context *context, const netrel_graph *graph,
                                        int32_t kinds, const nr_component_rows *rows,
                                        uint8_t *chosen)
{
    bool any = false;
    for (int32_t row = 0; row < rows->count; row++) {
        bool filled = false;
        netrel_status status = rows->check(context, rows->data, row, &filled);
        if (status != NETREL_OK)
            return nr_prefix_error(context, status, nr_component_word(graph, row),
                                   nr_component_name(graph, row));
        int32_t kind = nr_component_kind(graph, row);
        if (kind == NETREL_GROUPS && !filled)
            return nr_fail(context, NETREL_ERROR_ARGUMENT, "group %s has no %s",
                           nr_component_name(graph, row), rows->what);
        any |= chosen[row] = filled && (kinds == 0 || (kinds | NETREL_GROUPS) & kind);
        if (filled && !chosen[row])
            nr_warn(context, "the %ss have %s, but do not fail: only %ss were asked to",
                    nr_kind_word(kind), rows->what, nr_kind_word(kinds));
    }
    if (!any)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "nothing can fail: no %s has %s",
                       nr_is_kind(kinds) ? nr_kind_word(kinds) : "component", rows->what);
    return NETREL_OK;
}

static netrel_status model_by_each_row(netrel_context *context, nr_pool *pool,
                                       const netrel_graph *graph, const netrel_criterion *criterion,
                                       const nr_component_rows *rows, nr_model *model)
{
    int32_t components = netrel_graph_count(graph, NETREL_ALL_KINDS);
    if (rows->count != components)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "got %s for %" PRId32 " components; give one row for all, or %" PRId32
                       " for the links and then the nodes%s",
                       rows->what, rows->count, components,
                       graph->groups.count > 0 ? " and groups" : "");
    uint8_t *chosen = NR_NEW(pool, uint8_t, components);
    NR_TRY(nr_pool_check(context, pool));
    NR_TRY(choose_filled_rows(context, graph, nr_criterion_kinds(criterion), rows, chosen));
    return nr_model_by_choice(context, pool, graph, criterion, chosen, model);
}

double nr_given_q(const netrel_graph *graph, int32_t component)
{
    int32_t kind = nr_component_kind(graph, component);
    int32_t index = component - nr_first_component(graph, kind);
    const nr_part *part = nr_graph_part(graph, kind);
    return nr_has_probability(part, index) ? part->q[index] : NAN;
}

/* A fixed probability cannot stand in for a row, so its component is taken never to fail. */
static void warn_of_unused_probabilities(netrel_context *context, const nr_model *model,
                                         const char *what)
{
    const netrel_graph *graph = model->graph;
    int32_t count = 0, first = -1;
    for (int32_t component = netrel_graph_count(graph, NETREL_BOTH) - 1; component >= 0;
         component--) {
        if (nr_given_q(graph, component) > 0 && nr_model_slot(model, component) < 0) {
            first = component;
            count++;
        }
    }
    if (count > 0)
        nr_warn(context,
                "the probability of %s %s%s is not used: a component needs %s to fail here, and "
                "is otherwise taken to be perfect",
                nr_component_word(graph, first), nr_component_name(graph, first),
                count > 1 ? " and of others" : "", what);
}

netrel_status nr_model_by_rows(netrel_context *context, nr_pool *pool, const netrel_graph *graph,
                               const netrel_criterion *criterion, int32_t level,
                               const nr_component_rows *rows, nr_model *model)
{
    criterion = nr_criterion_or_default(criterion);
    NR_TRY((rows->count == 1 ? model_by_one_row : model_by_each_row)(context, pool, graph,
                                                                     criterion, rows, model));
    warn_of_unused_probabilities(context, model, rows->what);
    return nr_model_keep_level(context, level, model);
}

/* 1 less the sum of the states. Short decimals are added as decimals, so 0.7 and 0.3 leave 0. */
static double left_by_states(const double *states, int32_t count)
{
    double digits = 1e15, others = 0;
    for (int32_t i = 0; i < count; i++) {
        double own = round(states[i] * 1e15);
        if (own / 1e15 == states[i])
            digits -= own;
        else
            others += states[i];
    }
    return digits / 1e15 - others;
}

netrel_status nr_states_check(netrel_context *context, const double *states, int32_t count,
                              double *last)
{
    bool implied = isnan(states[count - 1]);
    for (int32_t i = 0; i < count - implied; i++)
        if (!(states[i] >= 0 && states[i] <= 1))
            return nr_fail(context, NETREL_ERROR_ARGUMENT,
                           "the probability of state %" PRId32 " is %s; it lies between 0 and 1",
                           i + 1, NR_REAL(states[i]));
    double left = left_by_states(states, count - implied);
    if (left < -1e-12 || (!implied && left > 1e-12))
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the state probabilities sum to %s, which is %s than 1",
                       NR_REAL(nr_complement(left)), left < 0 ? "more" : "less");
    *last = implied ? fmax(left, 0) : states[count - 1];
    return NETREL_OK;
}
