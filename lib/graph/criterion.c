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
    if (rule < NETREL_RULE_CONNECTED || rule > NETREL_RULE_FUNCTION)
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
    if (length > 0 && criterion->rule != NETREL_RULE_CONNECTED)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "only the connectivity rule takes sources");
    return set_node_list(context, &criterion->pool, "sources", nodes, length, &criterion->sources);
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
