/* WNTR's valve layers for Net3. */
#include "support.h"

static int32_t count_segments(const char *layer)
{
    netrel_graph *graph = NULL;
    int32_t segments[256], count = 0;
    expect_ok(netrel_graph_read(ctx, corpus_path("epanet/Net3.inp"), NETREL_FORMAT_AUTO, &graph));
    expect_ok(netrel_graph_read_devices(ctx, graph, corpus_path(layer)));
    expect_ok(netrel_graph_find_segments(ctx, graph, segments,
                                         netrel_graph_count(graph, NETREL_BOTH), &count));
    netrel_graph_free(graph);
    return count;
}

START_TEST(net3_has_the_segments_that_wntr_finds)
{
    expect(count_segments("epanet/Net3-valves-40.csv") == 23);
    expect(count_segments("epanet/Net3-valves-141.csv") == 119);
}
END_TEST

CORPUS_TESTS(net3_has_the_segments_that_wntr_finds)
