/* The signature command, and saved signatures in the others. */
#include "command.h"

#include <stdio.h>
#include <string.h>

#define TWO_TYPES "netrel signature two-types.csv --terminals s,t --types type "
#define SAVED "\"$SCRATCH/saved\" "
#define BRIDGE "printf 'from,to,d,q\\ns,a,8,.1\\ns,b,8,.1\\na,b,12,.5\\na,t,8,.1\\nb,t,8,%s\\n' | "

/* The first example of the R package ReliabilityTheory. */
START_TEST(the_published_signature_holds)
{
    static const double want[4][4] = {
        {0}, {0, 0, 1. / 9, 1. / 3}, {0, 0, 4. / 9, 2. / 3}, {1, 1, 1, 1}};
    const char *json = output_of(TWO_TYPES "--json");
    expect(json_is(json, "exact", "true") && json_number(json, "samples") == 0);
    expect(json_is(json, "types.1.name", "\"B\"") && json_number(json, "types.0.count") == 3);
    expect(json_length(json, "table") == 16 && !json_at(json, "reliability"));
    for (int row = 0; row < 16; row++) {
        char path[32];
        snprintf(path, sizeof path, "table.%d.working.1", row);
        expect(json_number(json, path) == row % 4);
        snprintf(path, sizeof path, "table.%d.probability", row);
        expect_relative(json_number(json, path), want[row / 4][row % 4], 1e-15);
    }
    expect(strstr(output_of(TWO_TYPES "--fail nodes --csv"), "\n1,2,0,0,1,0,1,1\n"));
    expect(strstr(output_of(TWO_TYPES "--fail both --default-type wire"), "B (3), wire (11)\n"));
    expect(strstr(output_of(TWO_TYPES), "types          A (3), B (3)\n"));
}
END_TEST

START_TEST(numbers_are_types_and_a_file_gives_their_probabilities)
{
    const char *json =
        output_of(BRIDGE "netrel signature - --terminals s,t --types d --json", ".1");
    expect(json_is(json, "types.0.name", "\"12\"") && json_number(json, "types.1.count") == 4);
    expect_relative(json_number(json, "reliability"), 0.5 * 0.99 * 0.99 + 0.5 * (1 - 0.19 * 0.19),
                    1e-14);
    command_result uneven =
        run_line(BRIDGE "netrel signature - --terminals s,t --types d --json", ".2");
    expect(strstr(uneven.err, "type 8 do not share") && !json_at(uneven.out, "reliability"));
}
END_TEST

START_TEST(a_saved_signature_gives_reliability_and_lifetimes)
{
    double want = json_number(
        output_of("netrel reliability two-types.csv --terminals s,t --node-q .2 --json"),
        "reliability");
    output_of(TWO_TYPES "--save " SAVED);
    expect_relative(json_number(output_of("netrel signature " SAVED "--type-p B=.8,A=.8 --json"),
                                "reliability"),
                    want, 1e-14);
    expect_relative(
        json_number(output_of("netrel reliability " SAVED "--q .2 --json"), "reliability"), want,
        1e-14);
    /* With all of B gone it needs all of A; with B perfect, node 1 alone. */
    expect_relative(
        json_number(output_of("netrel signature " SAVED "--type-q A=.1,B=1 --json"), "reliability"),
        0.729, 1e-14);
    const char *json =
        output_of("netrel lifetime " SAVED "--type-laws A=weibull:4:1,B=exponential:0 --json");
    expect_relative(json_number(json, "mean"), 4, 1e-9);
}
END_TEST

START_TEST(shards_and_extensions_equal_one_run)
{
    output_of(TWO_TYPES "--method spectrum --samples 999 --save \"$SCRATCH/whole\"");
    output_of(TWO_TYPES "--samples 999 --shard 1/3 --save " SAVED);
    output_of("netrel signature two-types.csv --terminals s,t --samples 333 --extend " SAVED
              "--save " SAVED);
    const char *json =
        output_of(TWO_TYPES "--samples 999 --shard 3/3 --save - | netrel merge - " SAVED
                            "--json --save " SAVED);
    expect(json_number(json, "samples") == 999 && json_number(json, "table.6.std_error") > 0);
    output_of("cmp " SAVED "\"$SCRATCH/whole\"");
}
END_TEST

START_TEST(mistakes_are_named)
{
    expect_refusal("netrel signature two-types.csv", 2, "--types NAME");
    expect_refusal("netrel signature two-types.csv --types kind", 1, "the file has type");
    expect_refusal(TWO_TYPES "--fail both", 1, "link 1 can fail, but has no type");
    expect_refusal(TWO_TYPES "--type-q A=.1", 1, "\"B\" no value");
    expect_refusal(TWO_TYPES "--type-q A=.1,C=.1", 1, "the type \"C\"");
    expect_refusal(TWO_TYPES "--type-q A=.1,B=2", 1, "B is 2");
    expect_refusal(TWO_TYPES "--type-q A=.1,B=.1 --q .1", 2, "cannot go together");
    expect_refusal(TWO_TYPES "--save - | netrel lifetime - --type-laws A=gamma:1,B=weibull:1", 2,
                   "weibull:SCALE");
    expect_refusal("netrel spectrum road.txt --save - | netrel signature -", 1, "no types");
    expect_refusal("netrel lifetime road.txt --type-laws A=exponential:1", 2, "saved signature");
}
END_TEST

TESTS(the_published_signature_holds, numbers_are_types_and_a_file_gives_their_probabilities,
      a_saved_signature_gives_reliability_and_lifetimes, shards_and_extensions_equal_one_run,
      mistakes_are_named)
