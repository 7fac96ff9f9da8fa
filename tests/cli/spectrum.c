/* The commands spectrum and merge. */
#include "command.h"

#include <string.h>

#define ROAD "netrel spectrum road.txt --terminals 1,10,12,18 "
#define SAMPLED ROAD "--clusters 1,2 --method spectrum "

static void expect_words(const char *text, const char *words)
{
    if (!strstr(text, words))
        fail_at(__FILE__, __LINE__, "no \"%s\" in:\n%.1500s", words, text);
}

static int32_t lines_in(const char *text)
{
    int32_t lines = 0;
    for (; *text; text++)
        lines += *text == '\n';
    return lines;
}

START_TEST(json_has_the_promised_keys)
{
    const char *json = output_of(ROAD "--clusters 1,2,3 --resilience 0.075 --q 0.2 --json");
    expect(json_number(json, "n") == 34 && json_is(json, "exact", "true"));
    expect(json_number(json, "samples") == 0 && json_length(json, "levels") == 3);
    expect(json_length(json, "levels.0.density") == 35 &&
           json_length(json, "levels.2.cumulative") == 35);
    expect(json_is(json, "levels.0.failure_sets.3", "\"13\""));
    expect_relative(json_number(json, "levels.0.density.3"), 13. / 5984, 1e-15);
    expect_within(json_number(json, "levels.1.mean"), 14.2557518652, 1e-10);
    expect(json_number(json, "levels.0.resilience") == 6 &&
           json_number(json, "levels.2.resilience") == 13);
    expect_within(json_number(json, "states.2"), 0.021394446925, 1e-12);
    json = output_of(SAMPLED "--samples 1e3 --joint --construction --q-range 0.2,0.3 --json");
    expect(json_is(json, "exact", "false") && json_number(json, "samples") == 1000);
    expect(!json_at(json, "levels.0.failure_sets") && json_length(json, "joint.0.anchors") == 2);
    expect(json_number(json, "levels.0.construction.25") ==
           json_number(json, "levels.0.density.10"));
    expect_within(json_number(json, "levels.0.unreliability_range.1"), 0.5253, 0.05);
}
END_TEST

START_TEST(tables_are_short_and_complete)
{
    const char *text = output_of(ROAD "--q 0.3 --q-range 0.2,0.3");
    expect_words(text, "smallest cuts  13 of size 3");
    expect_words(text, "0.474708491651");
    expect_words(text, "unreliability 0.183204 to 0.525292");
    expect(lines_in(output_of("netrel generate grid 60 | netrel spectrum - --samples 200")) < 30);
    expect(lines_in(output_of(
               "netrel spectrum grid10.txt --method spectrum --samples 1e4 --all-rows")) > 60);
    text = output_of("printf 's a\\ns b\\na b\\na t\\nb t\\n' | netrel spectrum - --terminals s,t "
                     "--polynomial --construction --joint");
    expect_words(text, "R = 2p^2 + 2p^3 - 5p^4 + 2p^5\n");
    expect_words(text, "repairs");
    expect_words(output_of(SAMPLED "--samples 1e4 --joint --p 0.9"), "likeliest");
    expect_words(output_of(ROAD "--clusters 4"), "stays UP");
    expect_words(output_of("printf 'a b\\nc d\\n' | netrel spectrum -"),
                 "DOWN before anything fails");
}
END_TEST

START_TEST(csv_has_one_table)
{
    const char *text = output_of(ROAD "--csv --polynomial --construction");
    expect(lines_in(text) == 36);
    expect_words(text, "\n1,34,0,1,0,1,0,5862\n");
    expect_words(output_of(SAMPLED "--samples 10 --joint --csv"),
                 "anchor_1,anchor_2,probability\n");
    expect_words(output_of(ROAD "--importance --q 0.1 --csv"), "\n1,link,19,0.0765");
}
END_TEST

START_TEST(importance_spectra_rank_the_components)
{
    const char *json = output_of(ROAD "--pair 1,2 --q 0.2 --json");
    expect(json_is(json, "levels.0.importance.components.0.name", "\"19\""));
    expect(json_length(json, "levels.0.importance.components.0.down_failed") == 35);
    double birnbaum = json_number(json, "levels.0.importance.components.0.birnbaum");
    double joint = json_number(json, "levels.0.importance.pair.joint");
    json =
        output_of("netrel importance road.txt --terminals 1,10,12,18 --joint 1,2 --q 0.2 --json");
    expect_relative(birnbaum, json_number(json, "components.0.birnbaum"), 1e-12);
    expect_relative(joint, json_number(json, "joint"), 1e-12);
    expect_words(output_of(SAMPLED "--samples 2000 --pair 1,2 --q 0.2"), "cannot tell apart");
}
END_TEST

START_TEST(shards_and_extensions_save_the_file_of_one_run)
{
    output_of(SAMPLED
              "--joint --samples 5000 --seed 9 --save $SCRATCH/whole && for i in 1 2 3; do " SAMPLED
              "--joint --samples 5000 --seed 9 --shard $i/3 --save $SCRATCH/part$i; done");
    const char *json = output_of(
        "cd $SCRATCH && netrel merge part3 part1 part2 --save sum --json && cmp sum whole");
    expect(json_number(json, "samples") == 5000 && json_length(json, "levels") == 2);
    output_of(SAMPLED "--extend $SCRATCH/part1 --samples 3334 --save - | cmp - $SCRATCH/whole");
    expect_refusal("cd $SCRATCH && netrel merge part1 part2 part1", 1, "overlap");
    expect_refusal("cd $SCRATCH && head -c 300 part1 | netrel merge part2 -", 1, "cut off");
    expect_refusal(ROAD "--extend $SCRATCH/part1", 1, "cannot extend");
    expect_refusal(SAMPLED "--extend $SCRATCH/part1 --seed 1", 1, "another seed");
    expect_refusal("netrel merge road.txt", 1, "not a saved spectrum");
}
END_TEST

START_TEST(a_saved_spectrum_is_a_file_for_other_commands)
{
    output_of(ROAD "--save $SCRATCH/road");
    expect_within(
        json_number(output_of("netrel reliability $SCRATCH/road --p 0.7 --json"), "reliability"),
        0.4747084916513, 1e-13);
    expect_words(output_of("netrel spectrum - <$SCRATCH/road"), "4 terminals connected");
    expect_refusal("netrel reliability $SCRATCH/road", 1, "--q");
    expect_refusal("netrel reliability $SCRATCH/road --q 0.1 --terminals 1,2", 2, "saved spectrum");
    expect_refusal("netrel reliability $SCRATCH/road --q 0.1 --method turnip", 1,
                   "needs the network");
    expect_refusal("netrel reliability $SCRATCH/road --node-q 0.1", 1, "only links fail");
    expect_refusal("netrel spectrum $SCRATCH/road --importance", 2, "needs the network");
    expect_refusal("netrel spectrum $SCRATCH/road --joint", 1, "without its joint law");
}
END_TEST

START_TEST(accuracy_follows_the_options)
{
    const char *json =
        output_of(ROAD "--fail nodes --method spectrum --q 0.5 --rel-error 0.002 --json");
    /* Crude sampling would need 2.1 million for the reliability, which is the smaller here. */
    expect(json_number(json, "samples") < 1e6);
    expect(json_number(json, "levels.0.std_error") <=
           0.002 * json_number(json, "levels.0.reliability"));
    expect_words(run_line("netrel spectrum grid10.txt --terminals 1,100 --method spectrum "
                          "--samples 100 --resilience 1e-6")
                     .err,
                 "too few");
}
END_TEST

START_TEST(bad_options_are_refused)
{
    expect_refusal(ROAD "--shard 0/2", 2, "I from 1");
    expect_refusal(ROAD "--shard 3/2", 2, "I from 1");
    expect_refusal(ROAD "--shard 1/2 --rel-error 0.1", 2, "cannot go together");
    expect_refusal(ROAD "--method crude", 1, "gives no spectrum");
    expect_refusal(ROAD "--resilience 1.5", 1, "--resilience");
    expect_refusal(ROAD "--q-range 0.1", 2, "two numbers");
    expect_refusal(ROAD "--q-range 0.3,0.1", 1, "ascend");
    expect_refusal(ROAD "--pair 1", 2, "two components");
    expect_refusal(ROAD "--fail both --q 0.1 --node-q 0.2", 1, "one probability");
    expect_refusal(ROAD "--save $SCRATCH/no/such", 1, "cannot write");
    expect_refusal("cd $SCRATCH && echo a b >own && netrel spectrum own --save ./own", 2,
                   "overwrite");
    expect_refusal(SAMPLED "--samples 5 --polynomial", 1, "exact");
}
END_TEST

START_TEST(only_probabilities_that_are_left_out_give_a_warning)
{
    write_file(scratch_path("q.csv"), "from,to,q\na,b,0.1\nb,c,0.1\n");
    expect_refusal("netrel spectrum $SCRATCH/q.csv --terminals a,c --fail nodes --node-q 0.1", 0,
                   "the links have probabilities, but are left out of the spectrum");
    static const char *const quiet[] = {"spectrum", "spectrum --fail nodes --q 0.1",
                                        "spectrum --fail both --q 0.1",
                                        "lifetime --node-exponential 1 --bounds"};
    for (int32_t i = 0; i < LENGTH(quiet); i++) {
        command_result result = run_line("netrel %s $SCRATCH/q.csv --terminals a,c", quiet[i]);
        expect(result.status == 0 && !*result.err);
    }
}
END_TEST

TESTS(only_probabilities_that_are_left_out_give_a_warning, json_has_the_promised_keys,
      tables_are_short_and_complete, csv_has_one_table, importance_spectra_rank_the_components,
      shards_and_extensions_save_the_file_of_one_run, a_saved_spectrum_is_a_file_for_other_commands,
      accuracy_follows_the_options, bad_options_are_refused)
