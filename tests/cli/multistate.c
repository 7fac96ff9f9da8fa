/* netrel multistate. */
#include "command.h"

#include <string.h>

#define DIAMOND "printf '1 2\\n1 3\\n2 4\\n3 4\\n' | netrel multistate - --terminals 1,4 "

static void expect_states(const char *json, const double *want, int32_t count)
{
    static const char *const paths[] = {"states.0", "states.1", "states.2", "states.3"};
    expect(json_length(json, "states") == count && json_is(json, "exact", "true"));
    for (int32_t i = 0; i < count; i++)
        expect_within(json_number(json, paths[i]), want[i], 1e-13);
}

START_TEST(node_states_give_the_overlap_examples)
{
    expect_states(output_of(DIAMOND "--fail nodes --states 0.7,0.2 --json"),
                  (double[]){0.91, 0.08, 0.01}, 3);
    expect_states(output_of(DIAMOND "--fail nodes --terminals-fail --states 0.7,0.2 --json"),
                  (double[]){0.4459, 0.356, 0.1981}, 3);
    expect_states(output_of(DIAMOND "--node-states 0.4,0.3,0.2 --json"),
                  (double[]){0.64, 0.27, 0.08, 0.01}, 4);
}
END_TEST

START_TEST(columns_give_each_component_its_own_states)
{
    write_file(scratch_path("links.csv"),
               "from,to,state1,state2,full\na,b,0.5,0.25,0.1\nb,c,0.8,0.1,0.2\n");
    write_file(scratch_path("nodes.csv"), "node,state1\na,0.5\n");
    expect_states(output_of("netrel multistate $SCRATCH/links.csv --json"),
                  (double[]){0.4, 0.275, 0.325}, 3);
    expect_states(output_of("netrel multistate $SCRATCH/links.csv --states full,0.5 --json"),
                  (double[]){0.02, 0.4, 0.58}, 3);
    expect_states(
        output_of("netrel multistate $SCRATCH/links.csv --node-table $SCRATCH/nodes.csv --json"),
        (double[]){0.2, 0.1375, 0.6625}, 3);
    expect_states(
        output_of("netrel multistate $SCRATCH/links.csv --terminals a,c --node-q 0.5 --json"),
        (double[]){0.2, 0.1375, 0.6625}, 3);
}
END_TEST

START_TEST(colours_give_the_k6_reference)
{
    expect_states(
        output_of(
            "for a in 1 2 3 4 5; do for b in $(seq $((a + 1)) 6); do echo $a $b; done; done | "
            "netrel multistate - --colours --states 0.5,0.3 --json"),
        (double[]){0.81494140625, 0.31690063358424, 0.00194623717376}, 3);
}
END_TEST

START_TEST(estimates_and_levels_show_in_every_form)
{
    const char *json = output_of(
        "netrel multistate road.txt --terminals 1,10,12,18 --clusters 1,2 --states 0.7,0.1 "
        "--method crude --samples 2e4 --json");
    const double best = 0.4747084916513, worst = 0.023011850523;
    expect_estimate(json_number(json, "states.0"), json_number(json, "std_errors.0"), best,
                    most_binomial_error(best, 2e4));
    expect_estimate(json_number(json, "levels.1.states.2"),
                    json_number(json, "levels.1.std_errors.2"), worst,
                    most_binomial_error(worst, 2e4));
    expect(json_is(json, "exact", "false") &&
           json_number(json, "intervals.1.1") > json_number(json, "states.1"));
    expect(strstr(output_of(DIAMOND "--states 0.5,0.5"), "derated 1  0.5625\n"));
    expect(
        strstr(output_of(DIAMOND "--states 0.5,0.5 --colours --csv"), ",colour 2 alone,0.4375,0,"));
}
END_TEST

START_TEST(bad_states_are_refused)
{
    expect_refusal(DIAMOND "--states 0.7,0.4", 1, "link 1: the state probabilities sum to 1.1");
    expect_refusal(DIAMOND "--states 0.7,much", 2, "\"much\" is not a number");
    expect_refusal(DIAMOND "--states nan", 1, "not a number");
    expect_refusal(DIAMOND, 1, "--states");
    expect_refusal("netrel multistate road.txt --fail nodes --states 0.5", 1, "--terminals-fail");
    expect_refusal("printf 'from,to,state1\\na,b,0.5\\nb,c,\\n' | netrel multistate -", 1,
                   "link 2 has none");
}
END_TEST

TESTS(node_states_give_the_overlap_examples, columns_give_each_component_its_own_states,
      colours_give_the_k6_reference, estimates_and_levels_show_in_every_form,
      bad_states_are_refused)
