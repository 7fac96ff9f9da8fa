/* netrel ternary. */
#include "command.h"

#include <string.h>

#define PATH "printf 'a b\\nb c\\nc d\\n' | netrel ternary - "

START_TEST(both_sets_give_the_spectrum_and_the_reliability)
{
    const char *json = output_of(PATH "--strong a,b --weak c,d --states 0.7,0.2 --json");
    expect_relative(json_number(json, "reliability"), 0.7 * 0.9, 1e-14);
    expect(json_is(json, "exact", "true") && json_number(json, "n") == 3);
    expect(json_length(json, "cumulative") == 4 && json_length(json, "cumulative.1") == 3);
    expect_relative(json_number(json, "cumulative.1.1"), 5.0 / 6, 1e-15);
    expect(json_number(json, "failure_sets.1.1") == 5);
}
END_TEST

START_TEST(either_set_may_stand_alone)
{
    expect_relative(
        json_number(output_of(PATH "--strong a,c --states 0.7,0.2 --json"), "reliability"), 0.49,
        1e-14);
    expect_relative(
        json_number(output_of(PATH "--weak a,c --states 0.7,0.2 --json"), "reliability"), 0.81,
        1e-14);
    expect_relative(json_number(output_of(PATH "--strong a,c --fail nodes --states 0.7,0.2 --json"),
                                "reliability"),
                    0.7, 1e-14);
    expect(strstr(output_of(PATH "--states 0.7,0.2"), "reliability    0.729\n"));
}
END_TEST

START_TEST(without_states_the_spectrum_is_the_result)
{
    expect(!json_at(output_of(PATH "--weak a,b --json"), "reliability"));
    expect(strstr(output_of(PATH "--weak a,b"), "0   1     0.333333333333  1\n"));
    expect(strstr(output_of(PATH "--clusters 1,2 --csv"),
                  "\nall nodes in at most 2 clusters weakly,1,2,1,3\n"));
}
END_TEST

START_TEST(an_error_target_is_met)
{
    const char *json = output_of(
        "netrel ternary road.txt --weak 1,10,12,18 --states 0.3,0.5 --rel-error 0.01 --json");
    double error = json_number(json, "std_error");
    expect_within(json_number(json, "reliability"), 0.816795583588, 4 * error);
    expect(error <= 0.01 * json_number(json, "unreliability"));
    expect(json_is(json, "method", "\"spectrum\"") && json_number(json, "samples") < 1e5);
}
END_TEST

START_TEST(bad_options_are_refused)
{
    expect_refusal(PATH "--states 0.7,0.4", 1, "sum to 1.1");
    expect_refusal(PATH "--states 0.7", 2, "UP,MID");
    expect_refusal(PATH "--strong a,z", 1, "z");
    expect_refusal(PATH "--weak a,b --terminals a,b", 2, "together");
    expect_refusal(PATH "--rel-error 0.1", 2, "--states");
    expect_refusal("netrel ternary road.txt --method exact", 1, "at most 30");
}
END_TEST

START_TEST(one_probability_needs_no_spectrum)
{
    static const char *const problems[] = {"--strong a,c",
                                           "--weak a,c --fail both",
                                           "--fail nodes --terminals-fail",
                                           "--strong a,c --fail nodes",
                                           "--strong a,b --weak c,d --fail both",
                                           "--strong a,b --fail nodes --terminals-fail",
                                           "--sources a --strong c --fail nodes",
                                           "--strong a,b --clusters 2 --fail both"};
    for (int32_t i = 0; i < LENGTH(problems); i++) {

        describe_case("%s", problems[i]);
        const char *json = output_of(PATH "%s --states 0.7,0.2 --json", problems[i]);
        double n = json_number(json, "n"), truth = json_number(json, "reliability");
        json =
            output_of(PATH "%s --states 0.7,0.2 --json --no-spectrum --samples 1e4", problems[i]);
        expect(json_number(json, "n") == n && !json_at(json, "cumulative"));
        expect_within(json_number(json, "reliability"), truth,
                      json_is(json, "exact", "true") ? 1e-14 : 0.02);
    }
}
END_TEST

#define RING "netrel generate ring 30000 | netrel ternary - --strong 1,2 "

/* The link between the strong nodes must be up, since the other way round is far too long. */
START_TEST(a_spectrum_that_breaks_a_limit_is_left_out)
{
    const char *json = output_of(RING "--states 0.9,0.05 --json 2>/dev/null");
    expect_relative(json_number(json, "reliability"), 0.9, 1e-12);
    expect(json_number(json, "n") == 30000 && !json_at(json, "cumulative"));
    expect_refusal(RING "--time-limit 1", 1, "--states");
    expect_refusal(RING "--no-spectrum", 2, "--states");
}
END_TEST

TESTS(one_probability_needs_no_spectrum, a_spectrum_that_breaks_a_limit_is_left_out,
      both_sets_give_the_spectrum_and_the_reliability, either_set_may_stand_alone,
      without_states_the_spectrum_is_the_result, an_error_target_is_met, bad_options_are_refused)
