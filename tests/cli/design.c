/* The design command, as a planner would use it. */
#include "command.h"

#include <math.h>
#include <string.h>

#define ISTANBUL "netrel design istanbul.csv --pairs 14:20,14:7,12:18,9:7,4:8 "
#define ROAD "netrel design road-book.csv --terminals 1,10,12,18 --raise-to 0.9 "
#define CHAIN "netrel design $SCRATCH/chain.csv "

static void write_chain(void)
{
    write_file(scratch_path("chain.csv"), "id,from,to,p,cost,price,steel\n"
                                          "ab,a,b,0.5,0.1,5,0.6\n"
                                          "bc,b,c,0.8,0.2,1,1\n"
                                          "cd,c,d,0.4,0.4,5,\n");
}

static void expect_plan(const char *json, const char *first, double cost, double after)
{
    expect(json_is(json, "reinforce.0", first) && json_is(json, "optimal", "true"));
    expect(json_number(json, "cost") == cost);
    expect_within(json_number(json, "after"), after, 1e-12);
}

START_TEST(istanbul_has_every_key)
{
    const char *json = output_of(ISTANBUL "--budget 1700 --raise-to 1 --json");
    expect(json_length(json, "reinforce") == 6 && json_length(json, "remove") == 0);
    expect(json_number(json, "cost") == 1680 && json_is(json, "optimal", "true"));
    expect_within(json_number(json, "before"), 0.3265831175865, 1e-12);
    expect_within(json_number(json, "after"), 0.7353421328695, 1e-12);
    expect(json_number(json, "bound") == json_number(json, "after"));
    expect_within(json_number(json, "steps.5.reliability"), 0.7353421328695, 1e-12);
    expect_within(json_number(json, "pairs.2.before"), 0.3870005541263, 1e-12);
    json = output_of(ISTANBUL "--budget 0 --objective mean --json");
    expect_within(json_number(json, "after"), 0.5084424029431, 1e-12);
    expect(strstr(output_of(ISTANBUL "--budget 1700"), "proven best"));
}
END_TEST

START_TEST(heuristics_report_their_gap)
{
    static const char *const ways[] = {"--strategy greedy", "--strategy greedy --step 3",
                                       "--heuristic gradient", "--heuristic spectrum"};
    for (int32_t i = 0; i < LENGTH(ways); i++) {
        const char *json = output_of(ROAD "--target 0.85 %s --json", ways[i]);
        expect(json_number(json, "after") >= 0.85 && json_is(json, "optimal", "false"));
        expect(json_is(json, "bound_on", "\"cost\"") && json_number(json, "bound") <= 28);
        expect(json_number(json, "gap") == json_number(json, "cost") - json_number(json, "bound"));
    }
    expect(strstr(output_of(ROAD "--target 0.85 --strategy greedy"), "costs at least"));
    expect(strstr(output_of(ROAD "--budget 9 --method crude --samples 999"), "95% confidence"));
}
END_TEST

START_TEST(costs_and_probabilities_come_from_options_or_columns)
{
    write_chain();
    expect_plan(output_of(CHAIN "--budget 0.3 --json"), "\"ab\"", 0.3, 0.4);
    expect_plan(output_of(CHAIN "--budget 1 --cost 1 --json"), "\"cd\"", 1, 0.4);
    expect_plan(output_of(CHAIN "--budget 4 --cost price --json"), "\"bc\"", 1, 0.2);
    expect_plan(output_of(CHAIN "--budget 9 --raise-to steel --json"), "\"ab\"", 0.3, 0.24);
    expect_plan(output_of(CHAIN "--budget 9 --candidates bc --raise-to-q 0.1 --json"), "\"bc\"",
                0.2, 0.18);
    expect_plan(output_of(CHAIN "--q 1e-20 --target-q 2.5e-20 --json"), "\"ab\"", 0.1, 1);
    expect(strstr(output_of(CHAIN "--budget 0.1 --csv"), "\nreinforce,link,ab,0.1"));
}
END_TEST

START_TEST(nodes_are_candidates_too)
{
    write_chain();
    const char *json = output_of(CHAIN "--terminals a,c --node-p 0.1 --budget 1 --json");
    expect_plan(json, "\"b\"", 1, 0.4);
    expect(json_is(json, "steps.0.kind", "\"node\""));
    expect_plan(output_of(CHAIN "--pairs a:c --node-p 0.1 --reinforce links --budget 1 --json"),
                "\"ab\"", 0.3, 0.1);
    json = output_of("netrel design dodecahedron.txt --terminals 1,17,18 --node-q 0.3 --budget 1 "
                     "--candidates 2 --remove 2 --json");
    expect(json_length(json, "remove") == 2 && json_is(json, "steps.2.kind", "\"node\""));
}
END_TEST

START_TEST(new_links_are_built_and_the_result_is_written)
{
    write_chain();
    write_file(scratch_path("new.csv"), "from,to,p,cost\na,d,0.5,3\na,d,0.9,7\n");
    expect_plan(output_of(CHAIN "--terminals a,d --new-links $SCRATCH/new.csv --budget 8 --json "
                                "-o $SCRATCH/built.csv"),
                "\"2\"", 7, 0.916);
    const char *json = output_of("netrel reliability $SCRATCH/built.csv --terminals a,d --json");
    expect_within(json_number(json, "reliability"), 0.916, 1e-12);
    write_file(scratch_path("new.txt"), "a e\ne d\n");
    command_result result =
        run_line(CHAIN "--terminals a,d --new-links $SCRATCH/new.txt --target 1 --json");
    expect(strstr(result.err, "such as \"e\"") && json_number(result.out, "cost") == 2);
}
END_TEST

START_TEST(a_cross_keeps_the_number_of_links)
{
    const char *json =
        output_of("netrel design dodecahedron.txt --cross modified-dodecahedron.csv --p 0.7 "
                  "--terminals 1,17,18 --strategy greedy --json -o $SCRATCH/child.csv");
    expect(json_length(json, "remove") > 0 && json_length(json, "reinforce") == 0);
    expect(json_number(output_of("netrel info $SCRATCH/child.csv --json"), "links") == 30);
}
END_TEST

START_TEST(a_curve_has_a_plan_for_each_budget)
{
    const char *json = output_of(ISTANBUL "--curve 1700,0,500 --json");
    expect(json_length(json, "curve") == 3 && json_number(json, "curve.1.budget") == 500);
    expect_within(json_number(json, "curve.0.after"), 0.3265831175865, 1e-12);
    expect_within(json_number(json, "curve.2.after"), 0.7353421328695, 1e-12);
    expect(strstr(output_of(ISTANBUL "--curve 1700 --csv"), "\n1700,1680,6,0.73534213286"));
}
END_TEST

START_TEST(an_unreachable_target_gets_the_best_value)
{
    write_chain();
    command_result result = run_line(CHAIN "--raise-to 0.9 --target 0.8 --json");
    expect(result.status == 0 && strstr(result.err, "not reached; the best value found is 0.729"));
    expect(json_is(result.out, "reached", "false") && json_is(result.out, "bound_on", "\"value\""));
    result = run_line(CHAIN "--raise-to 0.1 --budget 1");
    expect(strstr(result.err, "no candidate") && strstr(result.out, "nothing to do"));
}
END_TEST

START_TEST(mistakes_are_named)
{
    write_chain();
    expect_refusal(CHAIN, 2, "give a goal");
    expect_refusal(CHAIN "--budget 1 --target 0.5", 2, "--target");
    expect_refusal(CHAIN "--budget 1 --curve 1", 2, "--curve");
    expect_refusal(CHAIN "--budget 1 --pairs a", 2, "colon");
    expect_refusal(CHAIN "--budget 1 --objective mean", 2, "--pairs");
    expect_refusal(CHAIN "--budget 1 --strategy best --heuristic gradient", 2, "greedy");
    expect_refusal(CHAIN "--budget 1 --clusters 1,2", 2, "one level");
    expect_refusal(CHAIN "--budget 1 --raise-to iron", 2, "steel");
    expect_refusal(CHAIN "--budget -1", 1, "budget");
    expect_refusal(CHAIN "--budget 1 --cost -2", 1, "link ab: the cost is -2");
    expect_refusal(CHAIN "--budget 1 --raise-to 90", 1, "probability");
    expect_refusal(CHAIN "--budget 1 --pairs a:z", 1, "\"z\"");
    expect_refusal(CHAIN "--budget 1 --candidates node:b", 1, "never fails");
    expect_refusal(CHAIN "--remove 2", 1, "without a link");
    expect_refusal("netrel design road.txt --budget 1", 1, "nothing can fail");
}
END_TEST

START_TEST(an_estimate_before_has_its_own_error)
{
    const char *json = output_of("printf 'a b\\n' | netrel design - --q 0.3 --budget 1 --method "
                                 "crude --samples 1000 --json");
    expect(json_number(json, "after") == 1 && json_number(json, "std_error") == 0);
    expect_relative(json_number(json, "std_error_before"), sqrt(0.21 / 1000), 0.2);
    expect(json_number(json, "interval_before.0") < json_number(json, "interval_before.1"));
}
END_TEST

TESTS(an_estimate_before_has_its_own_error, istanbul_has_every_key, heuristics_report_their_gap,
      costs_and_probabilities_come_from_options_or_columns, nodes_are_candidates_too,
      new_links_are_built_and_the_result_is_written, a_cross_keeps_the_number_of_links,
      a_curve_has_a_plan_for_each_budget, an_unreachable_target_gets_the_best_value,
      mistakes_are_named)
