/* netrel availability. */
#include "command.h"

#include <string.h>

#define SERIES "printf 'a b\\nb c\\n' | netrel availability - "

static void expect_availability(const char *json, double availability, double frequency)
{
    expect_relative(json_number(json, "availability"), availability, 1e-13);
    expect_relative(json_number(json, "unavailability"), 1 - availability, 1e-13);
    expect_relative(json_number(json, "failure_frequency"), frequency, 1e-13);
    expect_relative(json_number(json, "mean_outage"), (1 - availability) / frequency, 1e-13);
}

START_TEST(options_serve_links_and_nodes)
{
    expect_availability(output_of(SERIES "--mtbf 9 --mttr 1 --json"), 0.81, 0.18);
    expect_availability(output_of(SERIES "--terminals a,c --fail nodes --mtbf 9 --mttr 1 --json"),
                        0.9, 0.1);
    expect_availability(
        output_of(SERIES "--terminals a,c --mtbf 9 --mttr 1 --node-mtbf 1 --node-mttr 1 --json"),
        0.405, 0.495);
    expect(strstr(output_of(SERIES "--mtbf 9 --mttr 1"),
                  "failure frequency  0.18 per unit of time\n"));
    expect(strstr(output_of(SERIES "--mtbf 1 --mttr 1 --clusters 1,2 --csv"),
                  "2 clusters,0.75,0.25,0,0.25,0.25,0.5,"));
}
END_TEST

START_TEST(columns_serve_each_component)
{
    write_file(scratch_path("lines.csv"), "from,to,MTBF,mttr,faults\na,b,9,1,876\nb,c,4,1,2190\n");
    expect_availability(output_of("netrel availability $SCRATCH/lines.csv --json"), 0.72, 0.26);
    expect_availability(output_of("netrel availability $SCRATCH/lines.csv --mtbf 'mttr*9' --json"),
                        0.81, 0.18);
    expect_availability(
        output_of("netrel availability $SCRATCH/lines.csv --mtbf-from MTBF,1 --json"), 0.72, 0.26);
    expect_availability(
        output_of("netrel availability $SCRATCH/lines.csv --outages faults,mttr --json"), 0.8 / 1.1,
        0.35 * 0.8 / 1.1);
    expect_availability(
        output_of("netrel availability $SCRATCH/lines.csv --mtbf-from 'MTBF,mttr*2' --json"),
        6.0 / 11, 6.0 / 11 * (1.0 / 9 + 1.0 / 4));
}
END_TEST

START_TEST(the_simulation_agrees_with_the_formulas)
{
    const char *json = output_of(SERIES "--mtbf 9 --mttr 1 --simulate 1e5 --json");
    const double most = 0.015; /* twice 1 / sqrt(18000), the relative error of that many outages */
    expect_estimate(json_number(json, "availability"), json_number(json, "std_error"), 0.81,
                    most * 0.19);
    expect_estimate(json_number(json, "failure_frequency"),
                    json_number(json, "failure_frequency_std_error"), 0.18, most * 0.18);
    expect_estimate(json_number(json, "mean_outage"), json_number(json, "mean_outage_std_error"),
                    0.19 / 0.18, most * 0.19 / 0.18);
    expect(json_is(json, "exact", "false"));
    expect(strstr(output_of(SERIES "--mtbf 9 --mttr 1 --simulate 100"), "simulated in 32 batches"));
}
END_TEST

START_TEST(bad_times_are_refused)
{
    expect_refusal(SERIES "--mtbf -9 --mttr 1", 1, "link 1: the mean up time (MTBF) is -9");
    expect_refusal(SERIES "--mtbf 9", 1, "(MTTR) is missing");
    expect_refusal(SERIES "--mtbf 9 --mttr 1 --simulate 0", 1, "duration is 0");
    expect_refusal(SERIES "--mtbf 9 --outages 1,1", 2, "together");
    expect_refusal(SERIES, 1, "--mtbf and --mttr");
}
END_TEST

START_TEST(no_probability_is_ignored_in_silence)
{
    const char *file =
        "printf 'element,id,from,to,q\\nnode,B,,,0.2\\nlink,1,A,B,0.1\\nlink,2,B,C,0.1\\n'";
    const char *const analyses[] = {"availability - --mtbf 9 --mttr 1",
                                    "lifetime - --exponential 1"};
    for (int32_t i = 0; i < LENGTH(analyses); i++) {
        command_result got = run_line("%s | netrel %s --terminals A,C", file, analyses[i]);
        expect(got.status == 0 && strstr(got.err, "probability of node B is not used"));
        expect(!strstr(got.err, "link 1"));
    }
    expect(strstr(run_line("%s | netrel availability - --mtbf 99 --mttr 1", file).err,
                  "link 1 has q = 0.1"));
}
END_TEST

TESTS(no_probability_is_ignored_in_silence, options_serve_links_and_nodes,
      columns_serve_each_component, the_simulation_agrees_with_the_formulas, bad_times_are_refused)
