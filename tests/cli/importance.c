/* netrel importance */
#include "command.h"

#include <string.h>

#define SERIES "printf 'id,from,to,p\\n<script>,a,b,0.9\\n=1+1,b,c,0.5\\n' | netrel importance - "

START_TEST(the_most_important_comes_first)
{
    const char *json = output_of("netrel importance road-book.csv --terminals 1,10,12,18 --json");
    expect(json_length(json, "components") == 34 && !json_at(json, "joint"));
    expect(json_is(json, "components.0.kind", "\"link\"") &&
           json_is(json, "components.0.name", "\"19\""));
    expect_within(json_number(json, "components.0.birnbaum"), 0.2733118076815, 1e-13);
    expect(strstr(output_of("netrel importance road-book.csv --top 4"), "and 30 more"));
}
END_TEST

START_TEST(a_series_pair_has_its_closed_forms)
{
    const char *json = output_of(SERIES "--joint '<script>,=1+1' --json");
    expect_within(json_number(json, "components.0.birnbaum"), 0.9, 1e-15);
    expect_within(json_number(json, "components.0.criticality"), 0.45 / 0.55, 1e-15);
    expect_within(json_number(json, "components.0.fussell_vesely"), 0.45 / 0.55, 1e-15);
    expect_within(json_number(json, "components.0.reliability_drop"), 1, 1e-15);
    expect_within(json_number(json, "components.0.achievement_worth"), 1 / 0.55, 1e-15);
    expect_within(json_number(json, "components.0.reduction_worth"), 5.5, 1e-14);
    expect_within(json_number(json, "joint"), 1, 1e-15);
}
END_TEST

START_TEST(names_stay_text)
{
    expect(strstr(output_of(SERIES "--csv"), ",link,\"'=1+1\","));
    expect(json_is(output_of(SERIES "--json"), "components.1.name", "\"\\u003cscript>\""));
}
END_TEST

START_TEST(levels_and_nodes_are_served)
{
    const char *json = output_of("netrel importance road.txt --terminals 1,10,12 --node-q 0.2 "
                                 "--clusters 1,2 --joint 2,node:3 --json");
    expect(json_length(json, "levels") == 2 &&
           json_is(json, "levels.1.components.0.kind", "\"node\""));
    expect(json_number(json, "levels.0.joint") == json_number(json, "joint"));
    expect_refusal(SERIES "--joint a", 2, "two components");
    expect_refusal(SERIES "--joint a,Oz", 1, "no link or node");
}
END_TEST

START_TEST(a_tiny_joint_importance_keeps_its_digits)
{
    /* Two doubled links in series: R = (1 - q1 q2) (1 - q3 q4). */
    const char *line = "printf 'a b\\na b\\nb c\\nb c\\nc c\\n' | netrel importance - --json";
    expect_relative(json_number(output_of("%s --q 1e-18 --joint 1,3", line), "joint"), 1e-36,
                    1e-13);
    expect_relative(json_number(output_of("%s --q 1e-9 --joint 4,2", line), "joint"), 1e-18, 1e-13);
    expect(json_is(output_of("%s --q 1e-9 --joint 1,5", line), "joint", "0"));
    /* Two paths of two links side by side: R = 1 - (1 - p1 p2) (1 - p3 p4). */
    line = "printf 's a\\na t\\ns b\\nb t\\n' | netrel importance - --terminals s,t --json";
    expect_relative(json_number(output_of("%s --p 1e-20 --joint 1,3", line), "joint"), -1e-40,
                    1e-13);
}
END_TEST

START_TEST(the_turnip_has_a_gradient_at_a_tiny_reliability)
{
    const char *line = "printf 'from,to,p\\na,b,1e-5\\nb,c,1e-5\\nc,d,0.1\\n' | netrel importance "
                       "- --samples 3000 --json";
    const char *json = output_of("%s --method turnip", line);
    expect_relative(json_number(json, "components.0.birnbaum"), 1e-6, 0.05);
    expect_relative(json_number(json, "components.2.birnbaum"), 1e-10, 0.05);
    expect_relative(json_number(output_of("%s --joint 1,3", line), "joint"), 1e-5, 1e-13);
}
END_TEST

START_TEST(a_ranking_says_where_noise_takes_over)
{
    const char *line = "netrel importance grid10.txt --terminals 1,100 --q 0.001";
    const char *turnip = "--method turnip --samples 8000";
    expect(json_number(output_of("%s %s --json", line, turnip), "supported_places") >= 4);
    expect(strstr(output_of("%s %s", line, turnip), "the samples support the first"));
    expect(strstr(output_of("%s --method crude --samples 1000", line), "cannot rank"));
    expect(strstr(run_line("%s --method crude --samples 1000 --csv", line).err, "cannot rank"));
    expect(json_number(output_of(SERIES "--json"), "supported_places") == 2);
}
END_TEST

TESTS(the_turnip_has_a_gradient_at_a_tiny_reliability, a_ranking_says_where_noise_takes_over,
      a_tiny_joint_importance_keeps_its_digits, the_most_important_comes_first,
      a_series_pair_has_its_closed_forms, names_stay_text, levels_and_nodes_are_served)
