/* The commands info, generate and convert, and the options that every command reads a file by. */
#include "command.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define PLANT "printf 'from,to,up,rate,hours,km\\na,b,0.9,2,12,50\\n' | netrel convert - "

/* The q of the last row of a table whose columns start id,from,to,p,q, after `skipped` others. */
static double last_q(const char *csv, int skipped)
{
    const char *at = csv + strlen(csv) - 1;
    while (at > csv && at[-1] != '\n')
        at--;
    for (int i = 0; i < 4 + skipped; i++)
        at += strcspn(at, ",") + 1;
    return strtod(at, NULL);
}

START_TEST(info_counts_what_a_file_holds)
{
    const char *json = output_of(
        "printf 'from,to,oneway,q,<b>\\na,b,1,0.1,\\nb,a,,,2\\nc,c,,,\\n' | netrel info - --json");
    const char *const keys[] = {"nodes",
                                "links",
                                "components",
                                "one_way_links",
                                "parallel_links",
                                "loops",
                                "links_with_probability",
                                "nodes_with_probability"};
    const double values[] = {3, 3, 2, 1, 1, 1, 1, 0};
    for (int32_t i = 0; i < LENGTH(keys); i++)
        expect(json_number(json, keys[i]) == values[i]);
    expect(json_length(json, "link_attributes") == 1 && json_length(json, "node_attributes") == 0);
    expect(strstr(output_of("netrel info road.txt --csv"), "\n25,34,1,0,0,0,0,0\n"));
    expect(!strstr(output_of("netrel info road.txt"), "attribute"));
}
END_TEST

START_TEST(info_names_the_groups_of_sources)
{
    write_file(scratch_path("w.inp"), "[TANKS]\nt 5\n[JUNCTIONS]\nj\n[PIPES]\n1 t j 70\n[END]\n");
    expect(json_number(output_of("netrel info $SCRATCH/w.inp --json"), "groups.tanks") == 1);
    const char *text = output_of("netrel info $SCRATCH/w.inp");
    expect(strstr(text, "--sources supply") && strstr(text, "length") && strstr(text, "70"));
}
END_TEST

START_TEST(generated_networks_pass_through_every_format)
{
    const char *json = output_of("netrel generate grid 3 4 -o $SCRATCH/g.graphml && netrel convert "
                                 "$SCRATCH/g.graphml --to dot"
                                 " | netrel convert - --format dot -o - | netrel info - --json");
    expect(json_number(json, "nodes") == 12 && json_number(json, "links") == 17);
    output_of("netrel generate hypercube 5 --format edgelist | tail -n +2 | cmp - hypercube5.txt");
    output_of("test \"$(netrel generate cubic 20 --seed 1)\" != \"$(netrel generate cubic 20 "
              "--seed 2)\"");
}
END_TEST

START_TEST(options_derive_probabilities)
{
    expect(last_q(output_of(PLANT "--p-from up"), 0) == 0.1);
    expect(last_q(output_of(PLANT "--q-from 'km*0.01'"), 0) == 0.5);
    expect_relative(last_q(output_of(PLANT "--mtbf-from 36,hours"), 0), 0.25, 1e-15);
    expect_relative(last_q(output_of(PLANT "--outages rate,hours"), 0), 24.0 / 8784, 1e-15);
    expect_relative(last_q(output_of(PLANT "--length km --per-length 0.01"), 0), 1 - exp(-0.5),
                    1e-15);
    expect_relative(last_q(output_of(PLANT "--length km --per-length 0.1,hours"), 0), 60.0 / 8820,
                    1e-15);
    expect(strstr(output_of(PLANT "--node-mtbf-from 3,1"), "node,a,,,,,,,0.75,0.25,3,1\n"));
}
END_TEST

START_TEST(second_tables_give_probabilities_and_coordinates)
{
    write_file(scratch_path("nodes.csv"), "node,lon,lat\na,0,0\nb,0,90\n");
    write_file(scratch_path("links.csv"), "from,to,q\nb,a,0.125\n");
    expect(last_q(output_of(PLANT "--link-table $SCRATCH/links.csv"), 0) == 0.125);
    expect_relative(
        last_q(output_of(PLANT "--node-table $SCRATCH/nodes.csv --per-length 1e-20"), 1),
        1e-20 * 6371.0088 * acos(0), 1e-14);
}
END_TEST

START_TEST(mean_times_serve_where_nothing_else_does)
{
    const char *line = "printf 'from,to,mtbf,mttr\\na,b,3,1\\n' | netrel reliability - --json";
    command_result result = run_line("%s", line);
    expect(result.status == 0 && strstr(result.err, "mtbf and mttr"));
    expect_relative(json_number(result.out, "unreliability"), 0.25, 1e-15);
    expect_relative(json_number(output_of("%s --q 0.5", line), "unreliability"), 0.5, 1e-15);
}
END_TEST

START_TEST(mistakes_are_named)
{
    expect_refusal("netrel info road.txt --format xls", 2, "graphml");
    expect_refusal("netrel info road.txt --format gml", 1, "road.txt:1");
    expect_refusal(PLANT "--p-from uptime", 1, "uptime");
    expect_refusal(PLANT "--p-from up --outages 1,2", 2, "cannot go together");
    expect_refusal(PLANT "--outages rate", 2, "RATE,HOURS");
    expect_refusal(PLANT "--length km", 2, "--per-length");
    expect_refusal(PLANT "--per-length 1", 1, "coordinates");
    expect_refusal(PLANT "--to gml", 1, "not gml");
    expect_refusal("echo 'id,p\n99,1' | netrel info road.txt --link-table -", 1, ":2: no link has");
    expect_refusal("netrel generate star 3", 2, "no family");
    expect_refusal("netrel generate ring 2", 2, "at least 3");
    expect_refusal("netrel generate hypercube 40", 1, "limit");
}
END_TEST

#define KINDS                                                                                      \
    "printf 'v1,v2,kind,closed,spare\\na,b,duct,1,0\\na,b,pole,0,0\\na,b,Pole,,0\\n' | netrel "
#define PARALLEL " - --ends v1,v2 --q 0.1 --json "

START_TEST(attributes_select_links)
{
    expect_relative(
        json_number(output_of(KINDS "reliability" PARALLEL "--drop closed"), "unreliability"), 0.01,
        1e-14);
    expect_relative(
        json_number(output_of(KINDS "reliability" PARALLEL "--drop kind=pole"), "unreliability"),
        0.1, 1e-14);
    command_result result = run_line(KINDS "reliability" PARALLEL "--drop spare");
    expect(result.status == 0 && strstr(result.err, "leaves out no link"));
    expect(strstr(output_of("netrel info road.txt --drop closed --csv"), "\n25,34,"));
    expect_refusal(KINDS "reliability" PARALLEL "--drop shut", 1, "no attribute has that name");
    const char *json =
        output_of(KINDS "design" PARALLEL
                        "--candidates kind=pole --raise-to 0.99 --budget 3 -o $SCRATCH/plan.csv");
    expect_relative(json_number(json, "unreliability_after"), 1e-5, 1e-12);
    expect(strstr(file_text(scratch_path("plan.csv")), "3,a,b,0.99,0.01,,0,Pole\n"));
    expect_refusal(KINDS "design" PARALLEL "--candidates kind=air --budget 1", 1, "kind=air");
    expect(strstr(output_of(KINDS "info - --ends v1,v2"), "duct, pole, Pole"));
}
END_TEST

START_TEST(the_columns_of_the_ends_can_be_named)
{
    ck_assert_str_eq(output_of("printf 'id;2;1;to\\n7;b;a;x\\n' | netrel convert - --ends 1,2"),
                     "id,from,to,text_to\n7,a,b,x\n");
    expect_refusal(KINDS "info - --ends v1,v3", 1, "\"v3\"");
    expect_refusal(KINDS "info - --ends v1,v1", 1, "two different");
    expect_refusal("echo 'graph {a -- b}' | netrel info - --ends a,b", 1, "this is dot");
}
END_TEST

START_TEST(results_go_to_a_gis)
{
#define VILLAGE " village.geojson --q 0.1 --geojson $SCRATCH/map >/dev/null && cat $SCRATCH/map"
    const char *map = output_of("netrel importance --top 1" VILLAGE);
    expect_relative(json_number(map, "features.0.properties.birnbaum"), 0.9 * 0.18, 1e-14);
    expect(json_length(map, "features.3.geometry.coordinates") == 3);
    map = output_of("netrel design --budget 1" VILLAGE);
    expect(json_is(map, "features.3.properties.action", "\"reinforce\""));
    expect(json_is(map, "features.0.properties.action", "\"none\""));
    map = output_of("netrel service --pairs mill:farm,mill:well" VILLAGE);
    expect_relative(json_number(map, "features.6.properties.unreliability"), (0.1 + 0.019) / 2,
                    1e-14);
    expect(!json_at(map, "features.5.properties.unreliability"));
    expect_refusal("netrel importance road.txt --q 0.1 --geojson $SCRATCH/map", 1, "coordinates");
    expect_refusal("netrel design road.txt --geojson $SCRATCH/x -o $SCRATCH/./x", 2, "same file");
}
END_TEST

START_TEST(a_dead_end_names_the_way_on)
{
    expect_refusal("printf 'from,to,km,Availability\\na,b,1,99.9\\n' | netrel reliability -", 1,
                   "\"Availability\" times 0.01 looks like p");
    expect_refusal("netrel multistate road.txt --states $(seq -s, 1024)", 2, "limit of 1024");
    expect_refusal(
        "(echo from,to,$(seq -s, -f state%g 1024); echo a,b,$(seq -s, 1024)) | netrel multistate -",
        2, "limit of 1024");
    expect_refusal("(echo from,to,$(seq -s, -f c%g 5000); echo a,b) | netrel info -", 1,
                   "limit of 4096 cells");
    command_result result =
        run_line("printf 'from,to,rate\\na,b,2\\nb,c,\\n' | netrel lifetime - --times 1 --csv");
    expect(result.status == 0 && strstr(result.err, "never fail") &&
           strstr(result.out, "0.1353352832366"));
}
END_TEST

TESTS(attributes_select_links, the_columns_of_the_ends_can_be_named, results_go_to_a_gis,
      a_dead_end_names_the_way_on, info_counts_what_a_file_holds, info_names_the_groups_of_sources,
      generated_networks_pass_through_every_format, options_derive_probabilities,
      second_tables_give_probabilities_and_coordinates, mean_times_serve_where_nothing_else_does,
      mistakes_are_named)
