/* Small files as other tools write them, through the command. Each reliability follows by hand from
 * what its format means: links in series, in parallel or in a ring, each working with 0.9. */
#include "reading.h"

#include "command.h"

#define IN_FOLDER "cd " NETREL_SOURCE "/tests/io/dialects && "

static void expect_reliability(const char *arguments, double reliability, const char *warning)
{
    command_result result = run_line(IN_FOLDER "netrel reliability %s --json", arguments);
    expect(result.status == 0 && strstr(result.err, warning));
    expect_within(json_number(result.out, "reliability"), reliability, 1e-12);
}

START_TEST(each_file_has_its_reliability)
{
    static const struct {
        const char *arguments;
        double reliability;
        const char *warning;
    } cases[] = {
        {"closed.inp --sources supply --q 0.1 --drop closed", 0.9, ""},
        {"condenser.m --sources supply --q 0.1", 0.9, "Pmax 0"},
        {"pump.inp --sources supply --q 0.1 --terminals LOW", 0.9, ""},
        {"prv.inp --sources supply --q 0.1 --terminals HIGH", 0.9, ""},
        {"inflow.inp --sources supply --q 0.1 --terminals J", 0.99, "negative demand"},
        {"closed.inp --sources supply --q 0.1", 0.999, "closed"},
        {"backdrop_first.inp --q 0.1", 0.9, ""},
        {"powermodels-switch.m --q 0.1", 0.972, ""},
        {"named_rate.m --terminals 1,2 --flow 8 --q 0.1", 0.81, ""},
        {"installed.sndlib --terminals A,B --flow 50 --q 0.1", 0.9, ""},
        {"capacities.max --terminals 1,3 --flow 5 --q 0.1", 0.81, "reverse_capacity"},
        {"osmnx-undirected.graphml --q 0.1 --terminals 3,1", 0.981, "in any order"},
        {"osmnx-two-oneways.graphml --q 0.1 --undirected", 0.891, ""},
        {"osmnx-edges.csv --q 0.1 --terminals 1,3", 0.81, "folded"},
        {"gmns-blank-directed.csv --q 0.1 --terminals 1,3", 0.81, "folded"},
        {"reverse-cost.csv --q 0.1 --terminals 3,1", 0.81, "reverse_cost"},
        {"direction-column.csv --q 0.1 --terminals 3,1", 0.81, "direction"},
        {"gephi-french-type.csv --q 0.1 --terminals 1,3", 0.81, ""},
        {"oneway-minus1.csv --q 0.1 --terminals 3,1", 0.81, ""},
        {"one-way-2.csv --q 0.1 --undirected", 0.972, "one_way is \"2\""},
        {"yed-no-arrows.graphml --q 0.1 --terminals n1,n3", 0.981, "arrowhead"},
        {"graphology_mixed.json --terminals a,b --q 0.1", 0.81, ""},
        {"out-of-service.csv --q 0.1", 0.81, "in_service"},
        {"blank_edge.dot --default-q 0", 0.7, ""},
        {"key.dot", 0.9, ""},
        {"lines.geojson --q 0.1", 0.972, ""},
        {"scigrid-ends.csv --q 0.1 --ends v_id_1,v_id_2", 0.81, ""},
        {"cytoscape_parent.json", 0.9, "group nodes"},
        {"cytoscape_array.json", 0.9, ""},
        {"cytoscape-tuples.json --q 0.1", 0.9477, ""},
        {"keyed-edges.json --q 0.1", 0.972, ""},
        {"single-quotes.csv --q 0.1", 0.972, ""},
        {"commas-in-names.intra --q 0.1", 0.972, ""},
        {"feeder-pq.csv --q 0.1", 0.81, "plain attribute"},
        {"capacities.max --terminals 3,1 --flow 5 --q 0.1", 0, ""},
        {"capacities.max --terminals 3,1 --flow 1 --q 0.1", 0.81, ""},
        {"zones.tntp --terminals 1,3 --q 0.1", 0.81, "get through = 0"},
        {"zones.tntp --terminals 1,3 --q 0.1 --undirected", 1 - 0.19 * 0.19,
         "may also cross the 3 nodes"},
    };
    for (int32_t i = 0; i < LENGTH(cases); i++)
        expect_reliability(cases[i].arguments, cases[i].reliability, cases[i].warning);
}
END_TEST

/* The path is R - LOW > HIGH - T, with a pump in the middle. */
START_TEST(a_pump_is_one_way_only_where_sources_are_given)
{
    expect_reliability("pump.inp --q 0.1 --terminals T,LOW", 0.81, "");
    expect_reliability("pump.inp --q 0.1", 0.729, "");
    expect_reliability("pump.inp --q 0.1 --clusters 2", 0.972, "");
    expect_reliability("pump.inp --q 0.1 --largest 3", 0.891, "");
    expect_reliability("pump.inp --q 0.1 --sources supply --terminals HIGH", 0.981, "");
    expect_reliability("pump.inp --q 0.1 --sources supply --terminals LOW --undirected", 0.981, "");
    expect_reliability("pump.inp --q 0.1 --sources supply --terminals LOW --method sweep", 0.9,
                       "another method");
    command_result served =
        run_line(IN_FOLDER "netrel service pump.inp --q 0.1 --sources supply --json");
    expect_within(json_number(served.out, "reliability"), (0.9 + 0.981) / 2, 1e-12);
    served = run_line(IN_FOLDER "netrel service pump.inp --q 0.1 --pairs HIGH:LOW --json");
    expect_within(json_number(served.out, "reliability"), 0.9, 1e-12);
    const char *const formats[] = {"csv", "graphml", "dot"};
    for (int32_t i = 0; i < LENGTH(formats); i++) {
        output_of(IN_FOLDER "netrel convert pump.inp --to %s >$SCRATCH/pump", formats[i]);
        expect_reliability("$SCRATCH/pump --q 0.1 --sources supply --terminals LOW", 0.9, "");
        expect_reliability("$SCRATCH/pump --q 0.1 --clusters 2", 0.972, "");
    }
}
END_TEST

/* Zone 1 is an end, so the model turns its link; the capacities must turn with it. */
START_TEST(capacities_keep_their_directions_beside_zones)
{
    write_file(scratch_path("roads"),
               "<FIRST THRU NODE> 2\n<NUMBER OF LINKS> 4\n1 2 1\n2 1 7\n2 3 1\n3 2 7\n");
    expect_reliability("$SCRATCH/roads --q 0.1 --terminals 3,1 --flow 7", 0.81, "");
    expect_reliability("$SCRATCH/roads --q 0.1 --terminals 1,3 --flow 2", 0, "");
}
END_TEST

START_TEST(other_formats_are_not_taken_for_edge_lists)
{
    expect_refusal(IN_FOLDER "netrel info rocketfuel.cch", 1, "Rocketfuel");
    expect_refusal(IN_FOLDER "netrel info ring.metis", 1, "METIS");
    expect_refusal(IN_FOLDER "netrel info weights.lgl", 1, "LGL");
    expect_refusal(IN_FOLDER "netrel info pace18.gr", 1, "Steiner");
    expect_refusal(IN_FOLDER "netrel info feeder.dss", 1, "OpenDSS");
    expect_reliability("ring.metis --format edgelist --q 0.1", 0, "read as a count");
}
END_TEST

static void expect_file(const char *name, const char *want)
{
    netrel_graph *graph = parsed(output_of(IN_FOLDER "cat %s", name));
    expect_sketch(graph, want);
    netrel_graph_free(graph);
}

START_TEST(values_have_their_names)
{
    expect_file("demands.inp",
                "J elevation=0 reservoirs=0 supply=0 demand=42, R elevation=50 reservoirs=1 "
                "supply=1 | P1:R-J length=1000 diameter=12 roughness=100");
    expect_file("header.tntp", "1, 2 | 1>2 capacity=900 length=0.3 free_flow_time=0.3 b=0.2 "
                               "power=4 speed=55 critical_speed=42 lanes=2");
}
END_TEST

START_TEST(a_small_file_cannot_imply_a_huge_network)
{
    expect_refusal(IN_FOLDER "netrel info nodes21m.dimacs", 1, "for a file of this size");
    expect_refusal("echo \"graph{edge[$(seq -f k%g=1 999)] {$(seq -f a%g 480)}--{$(seq -f b%g "
                   "480)}}\" | netrel info -",
                   1, "for a file of this size");
    expect_refusal("echo \"graph{{$(seq -f a%g 2000)}--{$(seq -f b%g 2000)}}\" | netrel info -", 1,
                   "for a file of this size");
}
END_TEST

TESTS(each_file_has_its_reliability, capacities_keep_their_directions_beside_zones,
      a_pump_is_one_way_only_where_sources_are_given, other_formats_are_not_taken_for_edge_lists,
      values_have_their_names, a_small_file_cannot_imply_a_huge_network)
