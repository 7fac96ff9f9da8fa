#include "graph/criterion.h"

#include "core/number.h"

#include <inttypes.h>
#include <math.h>

const netrel_criterion *nr_criterion_or_default(const netrel_criterion *criterion)
{
    static const netrel_criterion all_connected = {.rule = NETREL_RULE_CONNECTED};
    return criterion ? criterion : &all_connected;
}

int32_t nr_criterion_kinds(const netrel_criterion *criterion)
{
    return (criterion->flags & NETREL_FAIL_LINKS ? NETREL_LINKS : 0) |
           (criterion->flags & NETREL_FAIL_NODES ? NETREL_NODES : 0);
}

netrel_status netrel_criterion_new(netrel_context *context, int32_t rule,
                                   netrel_criterion **criterion)
{
    NR_NEED(context, criterion);
    if (rule < NETREL_RULE_CONNECTED || rule > NETREL_RULE_SERVICE)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "there is no rule %" PRId32, rule);
    netrel_criterion *made = nr_handle_new(context, sizeof *made);
    if (!made)
        return nr_out_of_memory(context);
    made->rule = rule;
    *criterion = made;
    return NETREL_OK;
}

void netrel_criterion_free(netrel_criterion *criterion)
{
    nr_handle_free(criterion);
}

static netrel_status set_node_list(netrel_context *context, nr_pool *pool, const char *what,
                                   const int32_t *nodes, int32_t length, nr_node_list *list)
{
    NR_TRY(nr_check_input(context, what, nodes, length, length));
    for (int32_t i = 0; i < length; i++)
        if (nodes[i] < 0)
            return nr_fail(context, NETREL_ERROR_ARGUMENT,
                           "the %s include the negative node index %" PRId32, what, nodes[i]);
    int32_t *copy = NR_COPY(pool, int32_t, nodes, length);
    NR_TRY(nr_pool_check(context, pool));
    nr_drop(pool, list->nodes);
    *list = (nr_node_list){copy, length};
    return NETREL_OK;
}

netrel_status netrel_criterion_set_terminals(netrel_context *context, netrel_criterion *criterion,
                                             const int32_t *nodes, int32_t length)
{
    NR_NEED(context, criterion);
    if (length > 0 && criterion->rule == NETREL_RULE_LARGEST)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the largest-component rule takes no terminals");
    return set_node_list(context, &criterion->pool, "terminals", nodes, length,
                         &criterion->terminals);
}

netrel_status netrel_criterion_set_sources(netrel_context *context, netrel_criterion *criterion,
                                           const int32_t *nodes, int32_t length)
{
    NR_NEED(context, criterion);
    if (length > 0 && criterion->rule != NETREL_RULE_CONNECTED &&
        criterion->rule != NETREL_RULE_SERVICE)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "only the connectivity rule takes sources, and service");
    return set_node_list(context, &criterion->pool, "sources", nodes, length, &criterion->sources);
}

static netrel_status check_weights(netrel_context *context, const netrel_criterion *criterion,
                                   const double *weights, int32_t length, bool of_pairs)
{
    if (length > 0 && criterion->rule != NETREL_RULE_SERVICE)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "only the service rule takes %s",
                       of_pairs ? "pairs" : "weights");
    for (int32_t i = 0; weights && i < length; i++)
        if (isinf(weights[i]) || (of_pairs && isnan(weights[i])))
            return nr_fail(context, NETREL_ERROR_ARGUMENT,
                           "the weight of %s index %" PRId32 " is %s; it must be a finite number",
                           of_pairs ? "pair" : "node", i, NR_REAL(weights[i]));
    return NETREL_OK;
}

netrel_status netrel_criterion_set_weights(netrel_context *context, netrel_criterion *criterion,
                                           const double *weights, int32_t length)
{
    NR_NEED(context, criterion);
    NR_TRY(nr_check_input(context, "weights", weights, length, length));
    NR_TRY(check_weights(context, criterion, weights, length, false));
    double *copy = NR_COPY(&criterion->pool, double, weights, length);
    NR_TRY(nr_pool_check(context, &criterion->pool));
    nr_drop(&criterion->pool, criterion->weights);
    criterion->weights = copy;
    criterion->weight_count = length;
    return NETREL_OK;
}

netrel_status netrel_criterion_set_pairs(netrel_context *context, netrel_criterion *criterion,
                                         const int32_t *from, const int32_t *to,
                                         const double *weights, int32_t length)
{
    NR_NEED(context, criterion);
    NR_TRY(nr_check_input(context, "pairs", from, length, length));
    NR_TRY(nr_check_input(context, "pairs", to, length, length));
    NR_TRY(check_weights(context, criterion, weights, length, true));
    nr_consumer *pairs = NR_RAW(&criterion->pool, nr_consumer, length);
    NR_TRY(nr_pool_check(context, &criterion->pool));
    for (int32_t i = 0; i < length; i++)
        pairs[i] = (nr_consumer){from[i], to[i], weights ? weights[i] : 1};
    nr_drop(&criterion->pool, criterion->pairs);
    criterion->pairs = pairs;
    criterion->pair_count = length;
    return NETREL_OK;
}

netrel_status netrel_criterion_set_levels(netrel_context *context, netrel_criterion *criterion,
                                          const double *thresholds, int32_t length)
{
    NR_NEED(context, criterion && thresholds);
    if (length < 1 || length > NR_MAX_LEVELS)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "a criterion has 1 to %d levels, not %" PRId32, NR_MAX_LEVELS, length);
    if (criterion->rule == NETREL_RULE_CONNECTED && (length > 1 || thresholds[0] != 1))
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "connectivity has one level; use the clusters rule for more");
    if (criterion->rule == NETREL_RULE_SERVICE && (length > 1 || thresholds[0] != 1))
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "service has one level");
    bool whole = criterion->rule != NETREL_RULE_FLOW;
    for (const double *level = thresholds; level < thresholds + length; level++)
        if (!(*level > 0) || isinf(*level) || (whole && *level != floor(*level)))
            return nr_fail(context, NETREL_ERROR_ARGUMENT,
                           "a level is %s; it must be a positive%s number", NR_REAL(*level),
                           whole ? " whole" : "");
    double *copy = NR_COPY(&criterion->pool, double, thresholds, length);
    NR_TRY(nr_pool_check(context, &criterion->pool));
    nr_drop(&criterion->pool, criterion->thresholds);
    criterion->thresholds = copy;
    criterion->levels = length;
    return NETREL_OK;
}

netrel_status netrel_criterion_set_flags(netrel_context *context, netrel_criterion *criterion,
                                         int32_t flags)
{
    NR_NEED(context, criterion);
    if (flags &
        ~(NETREL_FAIL_LINKS | NETREL_FAIL_NODES | NETREL_FAIL_TERMINALS | NETREL_UNDIRECTED))
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the flags %" PRId32 " include an unknown one", flags);
    criterion->flags = flags;
    return NETREL_OK;
}

netrel_status netrel_criterion_set_function(netrel_context *context, netrel_criterion *criterion,
                                            netrel_structure_fn function, void *user)
{
    NR_NEED(context, criterion && function);
    if (criterion->rule != NETREL_RULE_FUNCTION)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "only NETREL_RULE_FUNCTION takes a structure function");
    criterion->function = function;
    criterion->user = user;
    return NETREL_OK;
}

int32_t netrel_criterion_levels(const netrel_criterion *criterion)
{
    return criterion && criterion->levels ? criterion->levels : 1;
}

netrel_criterion nr_criterion_copy(nr_pool *pool, const netrel_criterion *criterion)
{
    netrel_criterion copy = *criterion;
    copy.pool = (nr_pool){.allocator = pool->allocator};
    copy.terminals.nodes = NR_COPY(pool, int32_t, copy.terminals.nodes, copy.terminals.count);
    copy.sources.nodes = NR_COPY(pool, int32_t, copy.sources.nodes, copy.sources.count);
    copy.thresholds = NR_COPY(pool, double, copy.thresholds, copy.levels);
    copy.weights = NR_COPY(pool, double, copy.weights, copy.weight_count);
    copy.pairs = NR_COPY(pool, nr_consumer, copy.pairs, copy.pair_count);
    return copy;
}

netrel_status nr_refuse_service(netrel_context *context, const netrel_criterion *criterion,
                                const char *what)
{
    if (!criterion || criterion->rule != NETREL_RULE_SERVICE)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_UNSUPPORTED,
                   "the service criterion has no %s, since no state of the network is simply UP or "
                   "DOWN; use connectivity",
                   what);
}
