/* The sets command. */
#include "command.h"

#include <string.h>

#define BRIDGE                                                                                     \
    "printf 'id,from,to,q\\ne1,s,a,.1\\ne2,s,b,.2\\ne3,a,b,.3\\ne4,a,t,.4\\ne5,b,t,.5\\n' | "
#define ROAD "netrel sets road.txt --terminals 1,10,12,18 "

START_TEST(the_bridge_has_its_cuts_and_paths)
{
    const char *json = output_of(BRIDGE "netrel sets - --terminals s,t --cuts --json");
    expect(json_length(json, "sets") == 4 && json_is(json, "complete", "true"));
    expect(strstr(json, "[\"e1\", \"e2\"]") && strstr(json, "[\"e2\", \"e3\", \"e4\"]"));
    expect(json_number(json, "smallest_size") == 2 && json_number(json, "smallest_count") == 2);
    expect_relative(json_number(json, "burtin_pittel"), 0.1 * 0.2 + 0.4 * 0.5, 1e-15);
    json = output_of(BRIDGE "netrel sets - --terminals s,t --paths --max-size 2 --json");
    expect(json_length(json, "sets") == 2 && strstr(json, "[\"e2\", \"e5\"]"));
    json = output_of(BRIDGE "netrel sets - --terminals s,t --fail nodes --json");
    expect(json_length(json, "sets") == 1 && strstr(json, "[\"a\", \"b\"]"));
    expect(strstr(output_of(BRIDGE "netrel sets - --terminals s,t --paths"), "e1, e3, e5\n"));
}
END_TEST

START_TEST(the_smallest_cuts_are_shown)
{
    const char *text = output_of(ROAD "--smallest --q 0.01");
    expect(strstr(text, "smallest cuts  13 of size 3") && strstr(text, "Burtin-Pittel  1.3e-05"));
    expect(strstr(text, "1 (1 - 2), 2 (1 - 3), 3 (1 - 23)\n"));
    text = output_of(ROAD "--max-size 2 --json");
    expect(json_length(text, "sets") == 0 && !json_at(text, "smallest_size"));
    expect(strcmp(output_of(ROAD "--max-size 3 --count --csv"), "size,count\n3,13\n") == 0);
    text = output_of(ROAD "--max-size 3 --count --json");
    expect(json_number(text, "count_by_size.3") == 13 && json_is(text, "burtin_pittel", "null"));
}
END_TEST

START_TEST(a_short_list_says_so)
{
    command_result result = run_line("netrel sets grid10.txt --time-limit 0.05 --json");
    expect(result.status == 1 && strstr(result.err, "incomplete as the time limit ran out"));
    expect(json_is(result.out, "complete", "false"));
    result = run_line(ROAD "--limit 3");
    expect(result.status == 0 && strstr(result.out, "cut short") && strstr(result.err, "--limit"));
    expect(json_is(output_of(ROAD "--limit 13 --max-size 3 --json"), "complete", "true"));
}
END_TEST

START_TEST(names_stay_text_and_keep_their_kind)
{
    const char *line = "printf 'from,to\\ns,=1+1\\n=1+1,1\\n' | netrel sets - --terminals s,1";
    expect(strstr(output_of("%s --fail nodes --csv", line), "1,1,node,\"'=1+1\"\n"));
    const char *json = output_of("%s --fail both --paths --json", line);
    expect(json_is(json, "sets.0.0", "\"link:1\"") && json_is(json, "sets.0.2", "\"node:=1+1\""));
}
END_TEST

START_TEST(a_network_that_is_never_up_has_the_empty_cut)
{
    const char *line = "printf 'a b\\nc d\\n' | netrel sets -";
    expect(strstr(output_of("%s", line), "(the empty set)"));
    expect(strstr(output_of("%s --csv", line), "\n1,0,,\n"));
    expect(json_length(output_of("%s --paths --json", line), "sets") == 0);
}
END_TEST

START_TEST(bad_requests_are_refused)
{
    expect_refusal(ROAD "--paths --cuts", 2, "--paths");
    expect_refusal(ROAD "--max-size 0", 2, "more than 0");
    expect_refusal(ROAD "--clusters 1,2", 2, "give one");
    command_result result = run_line("netrel sets road.txt --fail nodes --json");
    expect(result.status == 1 && !*result.out && strstr(result.err, "nothing can fail"));
}
END_TEST

TESTS(the_bridge_has_its_cuts_and_paths, the_smallest_cuts_are_shown, a_short_list_says_so,
      names_stay_text_and_keep_their_kind, a_network_that_is_never_up_has_the_empty_cut,
      bad_requests_are_refused)
