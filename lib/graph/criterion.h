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

/* Zeroed, it is the default criterion. */
struct netrel_criterion {
    nr_pool pool;
    int32_t rule, flags;
    nr_node_list terminals, sources;
    double *thresholds;
    int32_t levels; /* 0 for the default level */
    netrel_structure_fn function;
    void *user;
};

/* The criterion itself, or for NULL the default. */
const netrel_criterion *nr_criterion_or_default(const netrel_criterion *criterion);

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
