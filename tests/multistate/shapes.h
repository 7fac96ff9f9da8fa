/* Small networks with closed forms, for the tests of states and of time. */
#ifndef TESTS_SHAPES_H
#define TESTS_SHAPES_H

#include "oracle.h"

#define QUANTITY ((netrel_quantity){.size = sizeof(netrel_quantity)})
#define ESTIMATE ((netrel_estimate){.size = sizeof(netrel_estimate)})

/* Its criterion joins the first node and the last. */
typedef struct shape {
    netrel_graph *graph;
    netrel_criterion *criterion;
} shape;

static inline shape shape_of(int32_t nodes, const int32_t *from, const int32_t *to, int32_t links)
{
    shape made = {0};
    expect_ok(netrel_graph_new(ctx, nodes, from, to, links, &made.graph));
    expect_ok(netrel_criterion_new(ctx, NETREL_RULE_CONNECTED, &made.criterion));
    expect_ok(netrel_criterion_set_terminals(ctx, made.criterion, (int32_t[]){0, nodes - 1}, 2));
    return made;
}

/* These two have up to 8 links. */
static inline shape series_of(int32_t links)
{
    static const int32_t nodes[] = {0, 1, 2, 3, 4, 5, 6, 7, 8};
    return shape_of(links + 1, nodes, nodes + 1, links);
}

static inline shape parallel_of(int32_t links)
{
    return shape_of(2, (int32_t[8]){0}, (int32_t[]){1, 1, 1, 1, 1, 1, 1, 1}, links);
}

static inline shape bridge_shape(void)
{
    return shape_of(4, (int32_t[]){0, 0, 1, 1, 2}, (int32_t[]){1, 2, 2, 3, 3}, 5);
}

static inline shape named_shape(const char *file, const char *terminals)
{
    netrel_graph *graph = read_network(file);
    return (shape){graph, criterion_for(graph, NETREL_RULE_CONNECTED, terminals)};
}

static inline void free_shape(shape made)
{
    netrel_graph_free(made.graph);
    netrel_criterion_free(made.criterion);
}

/* Of 95% intervals, at least this many out of `runs` cover, but for one time in thousands. */
static inline int least_covered(int runs)
{
    return runs * 88 / 100;
}

static inline bool covers(const netrel_quantity *quantity, double value)
{
    expect(!quantity->exact && quantity->std_error > 0);
    expect(quantity->low <= quantity->value && quantity->value <= quantity->high);
    return quantity->low <= value && value <= quantity->high;
}

static inline bool estimate_covers(const netrel_estimate *estimate, double unreliability)
{
    netrel_quantity down = {.value = estimate->unreliability,
                            .std_error = estimate->std_error,
                            .low = estimate->low,
                            .high = estimate->high,
                            .exact = estimate->exact};
    return covers(&down, unreliability);
}

#endif
