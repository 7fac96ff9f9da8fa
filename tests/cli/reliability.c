/* netrel reliability, and the options that all commands share. */
#include "command.h"

#include <string.h>

#define BRIDGE "printf 's a\\ns b\\na b\\na t\\nb t\\n' | netrel reliability - "
#define ROAD "netrel reliability road.txt --terminals 1,10,12,18 "

static double reliability_of(const char *line)
{
    return json_number(output_of("%s --json", line), "reliability");
}

START_TEST(an_exact_result_has_every_key)
{
    const char *json = output_of(ROAD "--p 0.7 --json");
    expect_within(json_number(json, "reliability"), 0.4747084916513, 1e-13);
    expect_within(json_number(json, "unreliability"), 1 - 0.4747084916513, 1e-13);
    expect(json_number(json, "interval.1") == json_number(json, "unreliability"));
    expect(json_number(json, "std_error") == 0 && json_number(json, "samples") == 0);
    expect(json_is(json, "exact", "true") && json_is(json, "method", "\"exact\""));
    expect(json_is(json, "stopped", "\"complete\""));
}
END_TEST

START_TEST(every_method_agrees)
{
    static const char *const methods[] = {"exact", "overlap", "spectrum",
                                          "crude", "turnip",  "sweep"};
    for (int32_t i = 0; i < LENGTH(methods); i++) {
        const char *json = output_of(
            BRIDGE "--terminals s,t --q 0.1 --samples 2e4 --method %s --json", methods[i]);
        expect_estimate(json_number(json, "reliability"), json_number(json, "std_error"), 0.97848,
                        most_binomial_error(0.97848, 2e4));
        expect(strncmp(json_at(json, "method") + 1, methods[i], strlen(methods[i])) == 0);
    }
}
END_TEST

START_TEST(criteria_come_from_options)
{
    const char *json = output_of(ROAD "--q 0.2 --clusters 1,3 --json");
    expect(json_length(json, "levels") == 2);
    expect_within(json_number(json, "levels.1.unreliability"), 0.001617403598, 1e-12);
    expect_within(reliability_of(BRIDGE "--p 0.9 --terminals s,t --flow 2"), 0.9 * 0.9 * 0.9 * 0.9,
                  1e-15);
    expect_within(reliability_of(BRIDGE "--p 0.9 --terminals t --sources a,b"), 0.99, 1e-15);
    expect_within(reliability_of(BRIDGE "--p 0.5 --largest 2"), 31. / 32, 1e-15);
}
END_TEST

START_TEST(terminals_fail_only_when_asked)
{
    expect_within(reliability_of(BRIDGE "--terminals s,t --node-p 0.9"), 0.99, 1e-15);
    expect_within(reliability_of(BRIDGE "--terminals s,t --node-q 0.1 --terminals-fail"),
                  0.99 * 0.81, 1e-15);
    command_result result =
        run_line(BRIDGE "--terminals s,t --q 0.1 --node-q 0.1 --fail nodes --json");
    expect_within(json_number(result.out, "reliability"), 0.99, 1e-15);
    expect(strstr(result.err, "links have probabilities, but do not fail"));
    expect_refusal(BRIDGE "--node-q 0.1", 1, "--terminals-fail");
}
END_TEST

START_TEST(small_probabilities_keep_their_digits)
{
    expect_relative(
        json_number(output_of(BRIDGE "--terminals s,t --q 1e-18 --json"), "unreliability"), 2e-36,
        1e-14);
    expect_relative(
        json_number(output_of(BRIDGE "--terminals s,t --p 0.999999999999 --json"), "unreliability"),
        2e-24, 1e-11);
    expect_refusal(BRIDGE "--p 0.99999999999999999999", 1, "too many nines");
}
END_TEST

START_TEST(missing_probabilities_can_be_supplied)
{
    const char *line = "printf 'from,to,q\\na,b,0.5\\nb,c,\\n' | netrel reliability -";
    expect_refusal(line, 1, "--default-q");
    expect_within(json_number(output_of("%s --default-q 0.2 --json", line), "reliability"), 0.4,
                  1e-15);
}
END_TEST

START_TEST(a_run_without_failures_gives_an_upper_bound)
{
    const char *json = output_of(ROAD "--q 1e-9 --method crude --samples 1000 --json");
    expect(json_number(json, "unreliability") == 0 && json_number(json, "std_error") > 0);
    expect_within(json_number(json, "interval.1"), 0.00368, 1e-5); /* 1 - 0.025^(1/1000) */
    expect(strstr(output_of(ROAD "--q 1e-9 --method crude --samples 1000"), "upper bound"));
}
END_TEST

START_TEST(a_seed_gives_one_answer_for_any_threads)
{
    static const char *const methods[] = {"spectrum", "crude", "turnip"};
    for (int32_t i = 0; i < LENGTH(methods); i++) {
        const char *line = ROAD "--q 0.2 --rel-error 0.01 --json";
        double alone =
            json_number(output_of("%s --method %s --threads 1", line, methods[i]), "unreliability");
        expect(json_number(output_of("%s --method %s --threads 3", line, methods[i]),
                           "unreliability") == alone);
        expect(json_number(output_of("%s --method %s --seed 2", line, methods[i]),
                           "unreliability") != alone);
    }
}
END_TEST

START_TEST(ctrl_c_prints_the_estimate_so_far)
{
    /* The pipe opens only once the command reads it, by when it has its signal handler. */
    const char *json = output_of(
        "mkfifo $SCRATCH/pipe; netrel reliability $SCRATCH/pipe --q 0.3 --terminals 1,10,12,18 "
        "--method crude --samples 1e18 --json & cat road.txt >$SCRATCH/pipe; sleep 0.3; "
        "kill -INT $!; wait $!");
    expect(json_is(json, "stopped", "\"cancelled\""));
    expect_estimate(json_number(json, "reliability"), json_number(json, "std_error"),
                    0.4747084916513, most_binomial_error(0.5, json_number(json, "samples")));
}
END_TEST

START_TEST(bad_input_ends_with_status_1)
{
    expect_refusal("netrel reliability absent.csv --q 0.1", 1, "absent.csv: cannot open");
    expect_refusal("netrel reliability . --q 0.1", 1, "cannot read");
    expect_refusal("netrel reliability road.txt --q 0.1 --terminals 1,Oz", 1,
                   "--terminals: no node has the id or label \"Oz\"");
    expect_refusal(ROAD "--p 1.2", 1, "--p is 1.2");
    expect_refusal(ROAD "--q nan", 1, "--q is nan");
    expect_refusal(ROAD "--q 1e-400", 1, "beyond the range");
    expect_refusal(ROAD, 1, "nothing can fail");
    expect_refusal(ROAD "--q 0.1 --clusters 1.5", 1, "whole number");
    expect_refusal("netrel reliability grid10.txt --q 0.1 --method exact --memory-limit 64K", 1,
                   "use the method auto");
    expect_refusal(ROAD "--q 0.1 >/dev/full", 1, "cannot write the output");
    expect_refusal("printf 'a b\\nc d\\n' | netrel reliability - --q 0.1", 0, "DOWN even when");
}
END_TEST

START_TEST(bad_usage_ends_with_status_2)
{
    expect_refusal("netrel", 2, "Usage");
    expect_refusal("netrel fly", 2, "no command \"fly\"");
    expect_refusal("netrel reliability", 2, "needs FILE");
    expect_refusal(ROAD "--quick", 2, "no option --quick");
    expect_refusal(ROAD "--q", 2, "needs a value");
    expect_refusal(ROAD "--q 0,1", 2, "decimal point");
    expect_refusal(ROAD "--q 0.1 --q=0.2", 2, "twice");
    expect_refusal(ROAD "--q 0.1 --p 0.9", 2, "cannot go together");
    expect_refusal(ROAD "--q 0.1 --largest 3", 2, "cannot go together");
    expect_refusal(ROAD "--q 0.1 --json=yes", 2, "takes no value");
    expect_refusal(ROAD "--q 0.1 --method magic", 2, "not one of");
    expect_refusal(ROAD "--q 0.1 --samples -5", 2, "whole number");
    expect_refusal(ROAD "--q 0.1 --time-limit 0", 2, "more than 0");
    expect_refusal(ROAD "19 --q 0.1", 2, "lists take commas");
}
END_TEST

START_TEST(help_groups_options_under_headings)
{
    static const char *const in_order[] = {
        "\nOptions:\n  --joint ", "what can fail:\n  --terminals ", "\nProbabilities:\n  --p ",
        "together:\n  --groups ", "\nReading the network:\n  --format "};
    const char *rest = output_of("netrel importance --help");
    expect(!strstr(rest, "Lifetime laws:") && !strstr(rest, "  -- "));
    for (int32_t i = 0; i < LENGTH(in_order); i++) {
        rest = strstr(rest, in_order[i]);
        ck_assert_ptr_nonnull(rest);
    }
    expect_refusal(ROAD "--=1", 2, "has no option --");
}
END_TEST

START_TEST(every_command_has_help_with_an_example)
{
    static const char *const commands[] = {
        "info",    "reliability", "importance",   "spectrum", "merge",  "sets",     "multistate",
        "ternary", "lifetime",    "availability", "design",   "report", "generate", "convert"};
    for (int32_t i = 0; i < LENGTH(commands); i++) {
        expect(strstr(output_of("netrel --help"), commands[i]));
        expect(strstr(output_of("netrel %s --help", commands[i]), "Example:\n  netrel "));
    }
    ck_assert_str_eq(output_of("netrel --version"), "netrel " NETREL_PROJECT_VERSION "\n");
}
END_TEST

START_TEST(every_command_accepts_the_run_options)
{
    const char *run = "--seed 3 --threads 1 --method exact --samples 10 --time-limit 60 --json";
    expect(json_number(output_of("netrel info road.txt %s", run), "links") == 34);
    expect(
        json_length(output_of("netrel sets road.txt --terminals 1,10,12,18 --max-size 3 %s", run),
                    "sets") == 13);
    expect(json_number(output_of("netrel spectrum road.txt --save - | netrel merge - %s", run),
                       "n") == 34);
    expect_refusal("netrel info road.txt --threads many", 2, "whole number");
}
END_TEST

TESTS(every_command_accepts_the_run_options, an_exact_result_has_every_key, every_method_agrees,
      criteria_come_from_options, terminals_fail_only_when_asked,
      small_probabilities_keep_their_digits, missing_probabilities_can_be_supplied,
      a_run_without_failures_gives_an_upper_bound, a_seed_gives_one_answer_for_any_threads,
      ctrl_c_prints_the_estimate_so_far, bad_input_ends_with_status_1, bad_usage_ends_with_status_2,
      help_groups_options_under_headings, every_command_has_help_with_an_example)
