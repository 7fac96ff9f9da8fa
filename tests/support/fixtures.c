/* Short ways to set up a problem. */
#include "support.h"

#include <stdio.h>
#include <string.h>

void set_integer(int32_t option, uint64_t value)
{
    expect_ok(netrel_context_set_integer(ctx, option, value));
}

void set_real(int32_t option, double value)
{
    expect_ok(netrel_context_set_real(ctx, option, value));
}

void set_every_q(netrel_graph *graph, int32_t kind, double q)
{
    expect_ok(netrel_graph_set_probabilities(ctx, graph, kind, NULL, NULL, &q, 1));
}

netrel_criterion *criterion_for(const netrel_graph *graph, int32_t rule, const char *terminals)
{
    int32_t nodes[64], count = 0;
    char names[512], *rest = NULL;
    snprintf(names, sizeof names, "%s", terminals ? terminals : "");
    for (char *name = strtok_r(names, ",", &rest); name; name = strtok_r(NULL, ",", &rest)) {
        expect(count < LENGTH(nodes));
        expect_ok(netrel_graph_find(ctx, graph, NETREL_NODES, name, &nodes[count++]));
    }
    netrel_criterion *criterion = NULL;
    expect_ok(netrel_criterion_new(ctx, rule, &criterion));
    expect_ok(netrel_criterion_set_terminals(ctx, criterion, nodes, count));
    return criterion;
}
