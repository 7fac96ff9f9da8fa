/* netrel lifetime. */
#include "command.h"

#include <math.h>
#include <string.h>

#define SERIES "printf 'a b\\nb c\\n' | netrel lifetime - "
#define ROAD "road.txt --terminals 1,10,12,18 "

static void expect_mean(const char *json, double mean)
{
    expect_relative(json_number(json, "mean"), mean, 1e-10);
}

START_TEST(a_series_of_weibulls_is_weibull)
{
    const char *json =
        output_of(SERIES "--weibull 3,2 --times 0,1e-10,1,4 --quantiles 0.25 --json");
    expect(json_length(json, "times") == 4 && json_number(json, "survival.0") == 1);
    expect_relative(json_number(json, "failure.1"), 2e-20 / 9, 1e-13);
    expect_relative(json_number(json, "survival.3"), exp(-32.0 / 9), 1e-13);
    expect_relative(json_number(json, "weibull_fit.shape"), 2, 1e-12);
    expect_relative(json_number(json, "weibull_fit.scale"), 3 / sqrt(2), 1e-12);
    expect_relative(json_number(json, "quantiles.0.time"), 3 * sqrt(-log(0.75) / 2), 1e-12);
    expect_within(json_number(json, "weibull_fit.residuals.2"), 0, 1e-12);
    expect_mean(json, 3 / sqrt(2) * tgamma(1.5));
}
END_TEST

START_TEST(laws_come_from_options_for_links_and_nodes)
{
    expect_mean(output_of(SERIES "--weibull 1,1,5 --json"), 5.5);
    expect_mean(output_of(SERIES "--terminals a,b --lognormal 2,1 --json"), 2 * exp(0.5));
    expect_mean(output_of(SERIES "--terminals a,c --exponential 1 --node-weibull 0.5,1 --json"),
                0.25);
    expect_mean(output_of(SERIES "--fail both --terminals-fail --exponential 1 --json"), 0.2);
    expect_mean(
        output_of(SERIES "--fail both --terminals-fail --weibull 1,1 --node-exponential 2 --json"),
        0.125);
    expect(json_is(output_of(SERIES "--exponential 0 --json"), "mean", "null"));
    expect(strstr(output_of(SERIES "--exponential 0"), "mean life    inf\n"));
}
END_TEST

START_TEST(laws_come_from_columns)
{
    write_file(scratch_path("pipes.csv"),
               "from,to,rate,scale,shape,length\na,b,1,,,10\nb,c,,0.5,1,30\n");
    expect_mean(output_of("netrel lifetime $SCRATCH/pipes.csv --json"), 1.0 / 3);
    expect_mean(output_of("netrel lifetime $SCRATCH/pipes.csv --exponential 'length*0.1' --json"),
                0.25);
    expect_mean(output_of("netrel lifetime $SCRATCH/pipes.csv --weibull length,1 --json"), 7.5);
    expect_mean(output_of("printf 'from,to,rate,start\\na,b,2,3\\n' | netrel lifetime - --json"),
                3.5);
    const char *json = output_of("netrel lifetime $SCRATCH/pipes.csv --bounds --json");
    expect_relative(json_number(json, "lower_bound.mean"), 0.25, 1e-10);
    expect_relative(json_number(json, "upper_bound.mean"), 0.5, 1e-10);
    expect(strstr(output_of("netrel lifetime $SCRATCH/pipes.csv --bounds"),
                  "its bounds   0.25 to 0.5\n"));
}
END_TEST

START_TEST(default_times_are_round_and_span_the_life)
{
    const char *json = output_of(SERIES "--exponential 1e-3 --json");
    expect(json_length(json, "times") == 21 && json_number(json, "times.1") == 120);
    expect(json_number(json, "survival.20") < 0.01);
    expect(strstr(output_of(SERIES "--exponential 1 --points 2 --csv"),
                  "time,survival,failure,std_error,low,high\n0,1,0,0,0,0\n2.5,"));
    expect(
        json_is(output_of(SERIES "--exponential 1 --times 1 --json"), "weibull_fit.shape", "null"));
}
END_TEST

START_TEST(shocks_follow_the_mean_anchors)
{
    const char *json = output_of("netrel lifetime " ROAD "--clusters 1,3 --shocks 2 --json");
    expect_mean(json, 10.4461001429 / 2);
    expect_relative(json_number(json, "levels.1.mean"), 18.8005688284 / 2, 1e-10);
    expect_relative(
        json_number(output_of(SERIES "--shock-counts 0.3,0.2,0,0.5 --json"), "reliability"), 0.3,
        1e-14);
}
END_TEST

START_TEST(a_saved_spectrum_serves_as_the_network)
{
    double mean = json_number(output_of("netrel lifetime " ROAD "--weibull 5,2 --json"), "mean");
    output_of("netrel spectrum " ROAD
              "--method spectrum --samples 1e4 --save $SCRATCH/road.spectrum");
    const char *json = output_of("netrel lifetime $SCRATCH/road.spectrum --weibull 5,2 --json");
    /* The network ages, so its life deviates by less than its mean, and 1e4 samples by 1% of it. */
    expect_estimate(json_number(json, "mean"), json_number(json, "mean_std_error"), mean,
                    0.01 * mean);
    expect(json_is(json, "exact", "false") && json_number(json, "samples") == 1e4);
    expect(strstr(output_of("netrel lifetime $SCRATCH/road.spectrum --shocks 1"),
                  "estimated by spectrum"));
    expect_refusal("netrel lifetime $SCRATCH/road.spectrum", 1, "--weibull");
    expect_refusal("netrel lifetime $SCRATCH/road.spectrum --exponential 1 --bounds", 2, "network");
}
END_TEST

START_TEST(two_levels_have_a_joint_law)
{
    double early = 1 - exp(-1), late = 1 - exp(-2);
    expect_relative(
        json_number(output_of(SERIES "--clusters 1,2 --exponential 1 --joint 1,2 --json"), "joint"),
        late * late - (late - early) * (late - early), 1e-13);
}
END_TEST

START_TEST(ternary_components_age_in_two_stages)
{
    expect_mean(
        output_of(SERIES
                  "--strong a,b --weak b,c --exponential 1 --mid-exponential 3 --points 3 --json"),
        0.625);
}
END_TEST

START_TEST(bad_laws_and_times_are_refused)
{
    expect_refusal(SERIES "--weibull 1,0", 1, "link 1: the shape is 0");
    expect_refusal(SERIES "--weibull 1,2,-3", 1, "link 1: the start time is -3");
    expect_refusal(SERIES "--exponential -1", 1, "link 1: the rate is -1");
    expect_refusal(SERIES "--shocks -1", 1, "--shocks is -1");
    expect_refusal(SERIES "--exponential 1 --times 1,-2", 1, "the time is -2");
    expect_refusal(SERIES "--weibull 1", 2, "SCALE,SHAPE");
    expect_refusal(SERIES "--weibull 1,1 --exponential 1", 2, "together");
    expect_refusal(SERIES "--weibull 1,1 --shocks 1", 2, "together");
    expect_refusal(SERIES "--exponential 1 --joint 1,2", 2, "two levels");
    expect_refusal(SERIES "--exponential 1 --strong a,b", 2, "--mid-exponential");
    expect_refusal(SERIES "--exponential 1 --q-from x", 2, "fixed probability");
    expect_refusal(SERIES, 1, "--exponential");
    expect_refusal("printf 'from,to,scale,shape\\na,b,1,1\\nb,c,,2\\n' | netrel lifetime -", 1,
                   "link 2: the scale is missing");
    expect_refusal(SERIES "--exponential 1 --node-exponential 1", 0, "serve no node");
    expect_refusal("printf 'from,to,rate,scale,shape\\na,b,1,1,1\\n' | netrel lifetime -", 1,
                   "link 1 has the columns of two laws");
}
END_TEST

START_TEST(a_sampled_spectrum_with_a_certain_anchor_gives_an_exact_mean)
{
    const char *json = output_of("printf 'a b\\na b\\n' | netrel lifetime - --exponential 0.5 "
                                 "--method spectrum --samples 3000 --json");
    expect_relative(json_number(json, "mean"), 3, 1e-11);
    expect_relative(json_number(json, "median"), -2 * log(1 - sqrt(0.5)), 1e-13);
    expect(json_number(json, "mean_std_error") == 0 && json_number(json, "median_std_error") == 0);
}
END_TEST

START_TEST(the_fit_leaves_out_what_the_samples_do_not_support)
{
    const char *line = "netrel lifetime road.txt --terminals 1,10,12,18 --exponential 1 --json "
                       "--times 0.2,0.3,0.4,0.5";
    double want = json_number(output_of("%s", line), "weibull_fit.scale");
    const char *json = output_of("%s,3,9 --method spectrum --samples 20000", line);
    expect_relative(json_number(json, "weibull_fit.scale"), want, 0.03);
    expect(json_length(json, "weibull_fit.residuals") == 6);
}
END_TEST

TESTS(the_fit_leaves_out_what_the_samples_do_not_support,
      a_sampled_spectrum_with_a_certain_anchor_gives_an_exact_mean, a_series_of_weibulls_is_weibull,
      laws_come_from_options_for_links_and_nodes, laws_come_from_columns,
      default_times_are_round_and_span_the_life, shocks_follow_the_mean_anchors,
      a_saved_spectrum_serves_as_the_network, two_levels_have_a_joint_law,
      ternary_components_age_in_two_stages, bad_laws_and_times_are_refused)
