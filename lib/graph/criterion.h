/* The inside of a criterion. */
#ifndef NR_GRAPH_CRITERION_H
#define NR_GRAPH_CRITERION_H

#include "core/context.h"

#include <netrel/criterion.h>

enum { NR_MAX_LEVELS = 1024 };

typedef struct nr_node_list {
    int32_t *nodes;
    int32_t count;
} nr_node_list;

/* A node that must be reached from an origin. */
typedef struct nr_consumer {
    int32_t origin, node;
    double weight;
} nr_consumer;

/* Zeroed, it is the default criterion. */
struct netrel_criterion {
    nr_pool pool;
    int32_t rule, flags;
    nr_node_list terminals, sources;
    double *thresholds;
    int32_t levels;  /* 0 for the default level */
    double *weights; /* by node, for service */
    nr_consumer *pairs;
    int32_t weight_count, pair_count;
    netrel_structure_fn function;
    void *user;
};

/* The criterion itself, or for NULL the default. */
const netrel_criterion *nr_criterion_or_default(const netrel_criterion *criterion);

/* A copy whose arrays are in the pool. A failure shows there. */
netrel_criterion nr_criterion_copy(nr_pool *pool, const netrel_criterion *criterion);

/* For an analysis that is not defined for service. `what` names it, as in "a spectrum". */
netrel_status nr_refuse_service(netrel_context *context, const netrel_criterion *criterion,
                                const char *what);

/* The kinds of component that the flags ask to fail, as ORed netrel_kind values; 0 if they name
 * none. No other code turns flags into kinds: the flags have bits that are no kind. */
int32_t nr_criterion_kinds(const netrel_criterion *criterion);

/* Whether every node is a terminal because none was named. */
static inline bool nr_criterion_has_all_terminals(const netrel_criterion *criterion)
{
    return criterion->terminals.count == 0 && criterion->rule != NETREL_RULE_LARGEST &&
           criterion->rule != NETREL_RULE_FUNCTION;
}

#endif
