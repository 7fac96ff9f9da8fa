/* Examples and tables of the papers, as a reader would try them with the command. */
#include "command.h"

#include <stdio.h>
#include <string.h>

#define BRIDGE "\"$SCRATCH/bridge\" "
#define FIGURE_2_3 "book-figure-2.3.csv --terminals 1,17,18 "

START_TEST(given_signatures_combine)
{
    const char *json =
        output_of("netrel spectrum --signature 0,1/5,.6,1/5,0 --p .9 --json --save " BRIDGE);
    expect_relative(json_number(json, "levels.0.reliability"), 0.97848, 1e-14);
    json = output_of("netrel combine series " BRIDGE BRIDGE BRIDGE "--p .9 --json");
    expect(json_number(json, "n") == 15);
    expect_relative(json_number(json, "levels.0.reliability"), 0.97848 * 0.97848 * 0.97848, 1e-13);
    json = output_of("netrel combine parallel " BRIDGE BRIDGE "--p .9 --json");
    expect_relative(json_number(json, "levels.0.unreliability"), 0.02152 * 0.02152, 1e-13);
    json = output_of("netrel spectrum --signature 0,1 --save - | netrel combine recurrent - " BRIDGE
                     "--p .9 --json");
    expect_relative(json_number(json, "levels.0.unreliability"), 0.02152 * 0.02152, 1e-13);
    output_of(
        "netrel spectrum road.txt --terminals 1,10,12,18 --clusters 1,2 --save \"$SCRATCH/road\"");
    json =
        output_of("netrel combine series \"$SCRATCH/road\" " BRIDGE "--levels 2,1 --q .2 --json");
    expect_relative(json_number(json, "levels.0.reliability"),
                    (0.816795583588 + 0.160192565889) * 0.91136, 1e-11);
    expect_refusal("netrel combine series \"$SCRATCH/road\" " BRIDGE, 2, "--levels");
    expect_refusal("netrel combine both " BRIDGE BRIDGE, 2, "series, parallel or recurrent");
    expect_refusal("netrel spectrum --signature .5,.4", 1, "sum");
    expect_refusal("netrel spectrum --signature 1 --terminals a,b", 2, "given signature");
    expect_refusal("netrel spectrum", 2, "needs FILE");
}
END_TEST

START_TEST(a_list_of_q_gives_book_table_2_8)
{
    const char *line = "netrel spectrum road.txt --terminals 1,10,12,18 --clusters 1,2,3 --q-list";
    const char *json = output_of("%s .2,.3 --json", line);
    expect_within(json_number(json, "q_list.0.states.1"), 0.160192565889, 1e-12);
    expect_within(json_number(json, "q_list.0.states.3"), 0.001617403598, 1e-12);
    expect_within(json_number(json, "q_list.1.levels.0.reliability"), 0.4747084916513, 1e-12);
    expect(strstr(output_of("%s .2,.3", line), "0.2  0.816795583588  0.160192565889"));
    expect(strstr(output_of("%s .25 --csv", line), "std_error,low,high\n1,0.25,"));
    expect_refusal("netrel spectrum road.txt --q-list .1,2", 1, "--q-list has 2");
}
END_TEST

START_TEST(the_fit_of_overlap_table_7_holds)
{
    const char *json =
        output_of("netrel fit --times 0,.1,.2,.3,.4,.5,.6,.7,.8,.9,1,1.1 --json --survival "
                  "1,.57776,.24743,.0847,.025,.00671,.0017,.00041,.0001,.00002,.00001,0");
    expect_within(json_number(json, "shape"), 1.346000, 5e-7);
    expect_within(json_number(json, "scale"), 0.158046, 5e-7);
    expect(
        strstr(output_of("netrel fit --times 1,2 --failure .5,.75"), "scale 1.442695, shape 1\n"));
    expect_refusal("netrel fit --times 1,2 --survival .5", 2, "as many");
}
END_TEST

START_TEST(book_example_1_7_2_has_eight_border_states)
{
    const char *line = "printf 'from,to\\ns,1\\ns,2\\n1,3\\n2,4\\n3,t\\n4,t\\n' | netrel sets - "
                       "--terminals s,t --fail nodes --border";
    const char *json = output_of("%s --json", line);
    expect(json_length(json, "sets") == 8 && json_is(json, "type", "\"border\""));
    expect(json_number(json, "count_by_size.2") == 4 && json_length(json, "sets.0.activating") > 0);
    expect(strstr(output_of("%s", line), "\n1*, 2, 4\n"));
    expect(strstr(output_of("%s --csv", line), ",3,node,2,false\n"));
}
END_TEST

START_TEST(renewal_shocks_follow_walds_identity)
{
    const char *json = output_of(
        "netrel lifetime road.txt --terminals 1,10,12,18 --renewal weibull:3:0.5:1 --json");
    expect_relative(json_number(json, "mean"), 10.4461001429 * (1 + 3 * 2), 1e-7);
    expect_refusal("netrel lifetime road.txt --renewal weibull:1:2 --shocks 1", 2, "together");
}
END_TEST

/* The table is sampled, and printed to two digits. */
START_TEST(book_table_2_2_is_up_working_reversed)
{
    static const double node_20[] = {0.0018, 0.0091, 0.033, 0.083, 0.16, 0.28, 0.43, 0.58, 0.68};
    const char *json = output_of("netrel spectrum " FIGURE_2_3 "--fail nodes --importance --json");
    expect(json_is(json, "levels.0.importance.components.0.name", "\"20\""));
    expect(json_is(json, "levels.0.importance.components.1.name", "\"2\""));
    for (int x = 4; x < 4 + LENGTH(node_20); x++) {
        char path[64];
        snprintf(path, sizeof path, "levels.0.importance.components.0.up_working.%d", 17 - x);
        expect_relative(json_number(json, path), node_20[x - 4], 0.07);
    }
}
END_TEST

START_TEST(book_example_2_2_1_reorganizes_nodes)
{
    const char *line = "netrel design " FIGURE_2_3 "--budget 3 --raise-to .9 --remove 2 --json";
    const char *json = output_of("%s --strategy greedy --heuristic gradient", line);
    expect_within(json_number(json, "before"), 0.907991782588, 1e-12);
    expect_within(json_number(json, "steps.0.gain"), 0.0238, 0.0005); /* its Table 2.3 */
    expect(strstr(json, "[\"2\", \"20\", \"4\"]") && strstr(json, "[\"19\", \"15\"]"));
    double published = json_number(
        output_of("sed -E 's/^(node,(2|11|20),,,).*/\\10.9,0.1/; s/^(node,(15|19),,,).*/\\10,1/' "
                  "book-figure-2.3.csv | netrel reliability - --terminals 1,17,18 --json"),
        "reliability");
    expect_within(published, 0.9348, 0.0025); /* three errors of its 100,000 samples */
    json = output_of("%s", line);
    expect(json_is(json, "optimal", "true") && json_number(json, "after") > published);
}
END_TEST

START_TEST(book_example_2_2_3_crosses_two_networks_and_names_the_island)
{
    const char *json = output_of("netrel reliability " FIGURE_2_3 "--fail links --p .7 --json");
    expect_within(json_number(json, "reliability"), 0.779493420003, 1e-12);
    const char *line =
        "netrel design " FIGURE_2_3 "--cross modified-dodecahedron.csv --fail links --p .7 --json";
    command_result best = run_line("%s", line);
    expect(json_length(best.out, "remove") == 4 && json_is(best.out, "optimal", "true"));
    expect(json_number(best.out, "after") > 0.8375); /* the published value */
    expect(strstr(best.err, "an island: 2 nodes are cut off from the rest (13, 14)"));
    command_result greedy = run_line("%s --strategy greedy --heuristic gradient", line);
    expect_within(json_number(greedy.out, "after"), 0.8375, 0.0035);
    expect(!strstr(greedy.err, "island"));
    expect(strstr(
        run_line(
            "printf 'from,to\\nx,y\\n' | netrel design road.txt --cross - --terminals 1,10 --p .9")
            .err,
        "--cross leaves an island"));
}
END_TEST

TESTS(given_signatures_combine, a_list_of_q_gives_book_table_2_8, the_fit_of_overlap_table_7_holds,
      book_example_1_7_2_has_eight_border_states, renewal_shocks_follow_walds_identity,
      book_table_2_2_is_up_working_reversed, book_example_2_2_1_reorganizes_nodes,
      book_example_2_2_3_crosses_two_networks_and_names_the_island)
