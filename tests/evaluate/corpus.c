/* Every value that the corpus lists, with default options. */
#include "support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void check_file(const char *name, double unreliability, const netrel_criterion *two_way)
{
    describe_case("%s", name);
    netrel_graph *graph = NULL;
    netrel_estimate estimate = {.size = sizeof estimate};
    expect_ok(netrel_graph_read(ctx, corpus_path(name), NETREL_FORMAT_AUTO, &graph));
    set_every_q(graph, NETREL_LINKS, 0.01);
    expect_ok(netrel_reliability_compute(ctx, graph, two_way, 0, &estimate));
    expect(estimate.exact);
    expect_relative(estimate.unreliability, unreliability, 1e-12);
    netrel_graph_free(graph);
}

START_TEST(every_listed_unreliability_holds)
{
    netrel_criterion *two_way = NULL;
    expect_ok(netrel_criterion_new(ctx, NETREL_RULE_CONNECTED, &two_way));
    expect_ok(netrel_criterion_set_flags(ctx, two_way, NETREL_UNDIRECTED));
    FILE *table = fopen(corpus_path("expected.tsv"), "r");
    char line[512];
    expect(table && fgets(line, sizeof line, table));
    int checked = 0;
    while (fgets(line, sizeof line, table)) {
        char *value = strrchr(line, '\t'), *end = NULL;
        expect(value);
        double unreliability = strtod(value, &end);
        line[strcspn(line, "\t")] = '\0';
        if (end != value)
            check_file(line, unreliability, two_way);
        checked += end != value;
    }
    expect(checked > 300);
    fclose(table);
    netrel_criterion_free(two_way);
}
END_TEST

CORPUS_TESTS(every_listed_unreliability_holds)
