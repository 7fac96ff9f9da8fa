/* Rates by length: their units, and links whose length is not given. */
#include "command.h"

#include <math.h>
#include <string.h>

#define MAIN "printf '[JUNCTIONS]\\na\\nb\\n[PIPES]\\n1 a b 10560\\n[END]\\n' | netrel "
#define TABLE "printf 'from,to,length\\na,b,2000\\n' | netrel reliability - --json --per-length "
#define HERE "cd $SCRATCH && netrel "

static const double km_a_degree = 6371.0088 * 3.141592653589793 / 180;

START_TEST(a_rate_may_have_its_own_unit)
{
    static const struct {
        const char *line;
        double failures;
        const char *warning;
    } cases[] = {
        {MAIN "reliability - --json --per-length 0.3/mile", 0.6, ""},
        {MAIN "reliability - --json --per-length 10/100km", 0.3218688, ""},
        {MAIN "reliability - --json --per-length 1e-3/ft", 10.56, ""},
        {MAIN "reliability - --json --per-length 1e-5", 0.1056, ""},
        {MAIN "reliability - --json --per-length 0.002", 21.12, "in feet"},
        {MAIN "reliability - --json --per-length 0.3 --length 'length*1e-4'", 0.3168, ""},
        {TABLE "0.1/km --length-unit m", 0.2, ""},
        {TABLE "0.1", 200, "--length-unit"},
    };
    for (int32_t i = 0; i < LENGTH(cases); i++) {
        command_result result = run_line("%s", cases[i].line);
        expect(*cases[i].warning ? strstr(result.err, cases[i].warning) != NULL : !*result.err);
        expect_relative(json_number(result.out, "reliability"), exp(-cases[i].failures), 1e-12);
    }
    expect(json_is(output_of(MAIN "info - --json"), "length_unit", "\"ft\""));
    expect(strstr(output_of(MAIN "info -"), "length unit               ft"));
    expect_refusal(TABLE "0.1/km", 2, "--length-unit");
    expect_refusal("printf 'from,to,length\\na,b,2 km\\n' | netrel info - --per-length 1", 1,
                   "holds text");
    expect_refusal(TABLE "0.1/yard", 2, "not km, m, mi or ft");
    expect_refusal(MAIN "info - --per-length 1/km --length 'length*2'", 2, "no factor");
}
END_TEST

/* Link 1 spans a degree. Link 2, in series, ends at a node without coordinates. */
START_TEST(links_without_coordinates_have_remedies)
{
    write_file(scratch_path("map.csv"), "element,id,from,to,lon,lat\nnode,a,,,0,0\nnode,b,,,1,0\n"
                                        "node,c,,,,\nlink,1,a,b,,\nlink,2,b,c,,\n");
    write_file(scratch_path("rest.csv"), "id,length\n2,500\n");
    double first = 1 / (1 + 0.002 * km_a_degree * 12 / 8760), second = 1 / (1 + 12.0 / 8760);
    const struct {
        const char *options;
        double second;
    } cases[] = {{"--default-q 0.25", 0.75},
                 {"--default-length 500", second},
                 {"--default-length median", first},
                 {"--mtbf 9 --mttr 1", 0.9},
                 {"--link-table rest.csv", second}};
#define AVAILABILITY HERE "availability map.csv --per-length 0.002,12 --json "
    expect_refusal(AVAILABILITY, 1, "--default-length, --default-q, or --mtbf and --mttr");
    for (int32_t i = 0; i < LENGTH(cases); i++)
        expect_relative(json_number(output_of(AVAILABILITY "%s", cases[i].options), "availability"),
                        first * cases[i].second, 1e-12);
    expect_refusal(HERE "availability map.csv --mtbf 9 --mttr 1 --default-q 0.1", 2, "repair time");
}
END_TEST

/* The network's own length is in metres, and the new link beside it is measured in those too. */
START_TEST(new_links_are_measured_between_the_nodes_of_the_network)
{
    write_file(scratch_path("net.csv"), "from,to,length (m)\na,b,200000\nb,c,0\n");
    write_file(scratch_path("nodes.csv"), "node,lon,lat\na,0,0\nb,1,0\nc,2,0\n");
    write_file(scratch_path("new.csv"), "from,to\na,b\n");
    const char *json = output_of(HERE "design net.csv --node-table nodes.csv --new-links new.csv "
                                      "--per-length 0.001/km --cost length --budget 150000 --json");
    expect_relative(json_number(json, "cost"), 1000 * km_a_degree, 1e-12);
    expect_relative(json_number(json, "unreliability_after"),
                    expm1(-0.2) * expm1(-0.001 * km_a_degree), 1e-12);
}
END_TEST

TESTS(a_rate_may_have_its_own_unit, links_without_coordinates_have_remedies,
      new_links_are_measured_between_the_nodes_of_the_network)
