/* Real files, written by other tools. */
#include "reading.h"

#include "../fuzz/round_trip.h"

#include <stdlib.h>

static netrel_graph *read_with_counts(const char *name, long nodes, long links)
{
    netrel_graph *graph = NULL;
    describe_case("%s", name);
    expect_ok(netrel_graph_read(ctx, corpus_path(name), NETREL_FORMAT_AUTO, &graph));
    expect(graph->nodes.count == nodes && graph->links.count == links);
    return graph;
}

START_TEST(every_file_has_its_counts_and_reads_back)
{
    FILE *list = fopen(corpus_path("expected.tsv"), "r");
    char line[256];
    int32_t rows = 0;
    expect(list && fgets(line, sizeof line, list));
    for (; fgets(line, sizeof line, list); rows++) {
        char *counts = line + strcspn(line, "\t");
        *counts++ = '\0';
        long nodes = strtol(counts, &counts, 10), links = strtol(counts, NULL, 10);
        netrel_graph *graph = read_with_counts(line, nodes, links);
        expect(reads_back_unchanged(ctx, graph, NETREL_FORMAT_CSV));
        expect(reads_back_unchanged(ctx, graph, NETREL_FORMAT_GRAPHML));
        netrel_graph_free(graph);
    }
    fclose(list);
    expect(rows >= 380);
}
END_TEST

START_TEST(the_other_formats_have_their_counts)
{
    netrel_graph_free(read_with_counts("other-formats/EuroRoad.net", 1178, 1417));
    netrel_graph_free(read_with_counts("other-formats/Petersen.dot", 10, 15));
    netrel_graph_free(read_with_counts("other-formats/bcspwr01.mtx", 39, 85 - 39));
    netrel_graph_free(read_with_counts("other-formats/polska.xml", 12, 18));
    netrel_graph_free(read_with_counts("other-formats/rome99.gr", 3353, 8870 - 4033));
}
END_TEST

/* TopoHub's own great-circle distances, rounded to 10 m, are on a sphere 0.03% larger. */
START_TEST(lengths_agree_with_topohub)
{
    netrel_graph *measured = read_with_counts("sndlib/native/germany50.txt", 50, 88);
    netrel_graph *given = read_with_counts("json/germany50.json", 50, 88);
    expect_ok(netrel_graph_measure_lengths(ctx, measured));
    double sums[2] = {0, 0};
    for (int32_t i = 0; i < 88; i++) {
        sums[0] += nr_graph_attribute(measured, NETREL_LINKS, "length")[i];
        sums[1] += nr_graph_attribute(given, NETREL_LINKS, "length")[i];
    }
    expect_relative(sums[0], sums[1], 4e-4);
    netrel_graph_free(measured);
    netrel_graph_free(given);
}
END_TEST

CORPUS_TESTS(every_file_has_its_counts_and_reads_back, the_other_formats_have_their_counts,
             lengths_agree_with_topohub)
