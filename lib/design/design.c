/* The statement of a design problem. */
#include "design/design.h"

#include "core/number.h"

#include <inttypes.h>
#include <math.h>

static netrel_status fill_design(netrel_context *context, const netrel_graph *graph,
                                 const netrel_criterion *criterion, netrel_design *design)
{
    nr_pool *pool = &design->pool;
    NR_TRY(netrel_graph_copy(context, graph, &design->graph));
    design->criterion = nr_criterion_copy(pool, criterion);
    design->candidates = NR_NEW(pool, nr_candidate, netrel_graph_count(graph, NETREL_ALL_KINDS));
    return nr_pool_check(context, pool);
}

netrel_status netrel_design_new(netrel_context *context, const netrel_graph *graph,
                                const netrel_criterion *criterion, int32_t level,
                                netrel_design **design)
{
    NR_NEED(context, graph && design);
    nr_model levels = {.levels = netrel_criterion_levels(criterion), .thresholds = &(double){1}};
    if (level < 0 || level >= levels.levels)
        return nr_model_keep_level(context, level, &levels);
    netrel_design *made = nr_handle_new(context, sizeof *made);
    if (!made)
        return nr_out_of_memory(context);
    made->level = level;
    made->step = 1;
    netrel_status status = fill_design(context, graph, nr_criterion_or_default(criterion), made);
    return NR_DELIVER(status, made, design, netrel_design_free);
}

void netrel_design_free(netrel_design *design)
{
    if (design)
        netrel_graph_free(design->graph);
    nr_handle_free(design);
}

/* One call's worth of candidates. */
typedef struct candidate_list {
    int32_t kind;
    const int32_t *indices;
    const double *costs, *p, *q;
    const double *attribute; /* the costs in the graph, or NULL */
    bool shared;             /* one value for them all */
} candidate_list;

static netrel_status read_candidate(netrel_context *context, const candidate_list *list,
                                    int32_t entry, int32_t index, nr_candidate *candidate)
{
    *candidate = (nr_candidate){0};
    if (!list->p && !list->q)
        return NETREL_OK;
    double listed = list->attribute && !isnan(list->attribute[index]) ? list->attribute[index] : 1;
    double cost = list->costs ? list->costs[entry] : listed;
    if (!(cost >= 0 && isfinite(cost)))
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the cost is %s; it must be finite and not negative", NR_REAL(cost));
    candidate->cost = fabs(cost);
    return nr_chance_read(context, list->p, list->q, entry, &candidate->chance);
}

/* Checks every entry, and stores them if `candidates` is given. */
static netrel_status read_candidates(netrel_context *context, const netrel_graph *graph,
                                     const candidate_list *list, int32_t count,
                                     nr_candidate *candidates)
{
    for (int32_t i = 0; i < count; i++) {
        int32_t index = list->indices ? list->indices[i] : i;
        nr_candidate candidate;
        NR_TRY(nr_check_index(context, graph, list->kind, index));
        if (read_candidate(context, list, list->shared ? 0 : i, index, &candidate) != NETREL_OK)
            return nr_fail(context, NETREL_ERROR_ARGUMENT, "reinforcing %s %s: %s",
                           nr_kind_word(list->kind), netrel_graph_name(graph, list->kind, index),
                           context->error);
        if (candidates)
            candidates[index] = candidate;
    }
    return NETREL_OK;
}

netrel_status netrel_design_set_candidates(netrel_context *context, netrel_design *design,
                                           int32_t kind, const int32_t *indices,
                                           const double *costs, const double *p, const double *q,
                                           int32_t length)
{
    NR_NEED(context, design);
    NR_TRY(nr_check_kind(context, kind));
    const netrel_graph *graph = design->graph;
    const double *attribute = nr_graph_attribute(graph, kind, "cost");
    candidate_list list = {kind, indices, costs, p, q, attribute, !indices && length == 1};
    int32_t count = indices ? length : netrel_graph_count(graph, kind);
    if (!list.shared)
        NR_TRY(nr_check_input(context, "candidates", design, length, count));
    NR_TRY(read_candidates(context, graph, &list, count, NULL));
    return read_candidates(context, graph, &list, count,
                           design->candidates + nr_first_component(graph, kind));
}

static netrel_status check_pairs(netrel_context *context, const netrel_design *design,
                                 const int32_t *from, const int32_t *to, int32_t length)
{
    const netrel_criterion *criterion = &design->criterion;
    bool suits = criterion->rule == NETREL_RULE_FLOW ||
                 (criterion->rule == NETREL_RULE_CONNECTED && criterion->sources.count == 0);
    NR_TRY(nr_check_input(context, "pairs", from, length, length));
    NR_TRY(nr_check_input(context, "pairs", to, length, length));
    if (length > 0 && criterion->rule == NETREL_RULE_SERVICE)
        return nr_fail(
            context, NETREL_ERROR_ARGUMENT,
            "the service criterion has its own pairs; set them there, and not in the design");
    if (length > 0 && !suits)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "pairs go with connectivity or flow, and without sources");
    for (int32_t i = 0; i < length; i++) {
        NR_TRY(nr_check_index(context, design->graph, NETREL_NODES, from[i]));
        NR_TRY(nr_check_index(context, design->graph, NETREL_NODES, to[i]));
        if (from[i] == to[i])
            return nr_fail(context, NETREL_ERROR_ARGUMENT, "a pair has node %s at both ends",
                           netrel_graph_name(design->graph, NETREL_NODES, from[i]));
    }
    return NETREL_OK;
}

netrel_status netrel_design_set_pairs(netrel_context *context, netrel_design *design,
                                      int32_t objective, const int32_t *from, const int32_t *to,
                                      int32_t length)
{
    NR_NEED(context, design);
    if (objective != NETREL_OBJECTIVE_LEAST && objective != NETREL_OBJECTIVE_MEAN)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "there is no objective %" PRId32, objective);
    NR_TRY(check_pairs(context, design, from, to, length));
    int32_t *pairs = NR_RAW(&design->pool, int32_t, 2 * (size_t)length);
    NR_TRY(nr_pool_check(context, &design->pool));
    for (size_t i = 0; i < (size_t)length; i++) {
        pairs[2 * i] = from[i];
        pairs[2 * i + 1] = to[i];
    }
    nr_drop(&design->pool, design->pairs);
    design->pairs = pairs;
    design->pair_count = length;
    design->objective = objective;
    return NETREL_OK;
}

netrel_status netrel_design_set_removals(netrel_context *context, netrel_design *design,
                                         int32_t kind, int32_t count)
{
    NR_NEED(context, design);
    NR_TRY(nr_check_kind(context, kind));
    if (kind == NETREL_GROUPS)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "links and nodes can be removed, but not groups");
    int32_t most = netrel_graph_count(design->graph, kind);
    if (count < 0 || count > most)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "cannot remove %" PRId32 " %ss: the graph has %" PRId32, count,
                       nr_kind_word(kind), most);
    design->removal_kind = kind;
    design->removals = count;
    return NETREL_OK;
}

netrel_status netrel_design_set_strategy(netrel_context *context, netrel_design *design,
                                         int32_t strategy, int32_t step)
{
    NR_NEED(context, design);
    if (strategy < NETREL_STRATEGY_BEST || strategy > NETREL_STRATEGY_SPECTRUM)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "there is no strategy %" PRId32, strategy);
    if (step < 1)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the step size is %" PRId32 "; it must be at least 1", step);
    if (strategy == NETREL_STRATEGY_SPECTRUM)
        NR_TRY(nr_refuse_service(context, &design->criterion, "spectrum heuristic"));
    design->strategy = strategy;
    design->step = step;
    return NETREL_OK;
}
