/* --groups and --groups-from in every command. */
#include "command.h"

#include <math.h>
#include <string.h>

#define TRAINS "three-trains.csv --terminals in,out --q 0.08 --groups three-trains-"

/* Two parallel links in one duct, so all has a closed form. */
#define PAIR "\"$SCRATCH/pair.csv\" "
#define DUCT PAIR "--groups \"$SCRATCH/duct.csv\" "

static void write_pair(void)
{
    write_file(scratch_path("pair.csv"), "id,from,to,route\na,S,T,duct\nb,S,T,duct\n");
    write_file(scratch_path("duct.csv"),
               "group,link,mtbf,mttr,rate,cost\nduct,a,95,5,0.1,2\nduct,b,,,,\n");
}

static const char *json_of(const char *line)
{
    return output_of("netrel %s --json", line);
}

/* SCRAM's tests give 0.04308 and 0.01630 for these models. */
START_TEST(three_trains_have_their_published_values)
{
    expect_relative(json_number(json_of("reliability " TRAINS "beta.csv"), "unreliability"),
                    0.043080373061222, 1e-13);
    expect_relative(json_number(json_of("reliability " TRAINS "mgl.csv"), "unreliability"),
                    0.016294770525823, 1e-13);
}
END_TEST

START_TEST(groups_are_components_in_rankings_sets_and_plans)
{
    write_pair();
    const char *json = json_of("importance " DUCT "--q 0.1");
    expect(json_is(json, "components.0.kind", "\"group\"") &&
           json_is(json, "components.0.name", "\"group:duct\""));
    expect_relative(json_number(json, "components.0.birnbaum"), 0.99, 1e-14);
    expect(json_is(json_of("sets " DUCT), "sets.0.0", "\"group:duct\""));
    json = json_of("design " DUCT "--q 0.1 --budget 1"); /* a link does not lift its group */
    expect_relative(json_number(json, "unreliability_after"), 0.05, 1e-14);
    json = json_of("design " DUCT "--q 0.1 --budget 2 --candidates group:duct");
    expect(json_is(json, "steps.0.name", "\"group:duct\""));
    expect_relative(json_number(json, "unreliability_after"), 0.01, 1e-14);
    output_of("netrel report " DUCT "--q 0.1 --budget 2 -o \"$SCRATCH/page.html\"");
    expect(strstr(file_text(scratch_path("page.html")), "Making group duct failure-proof"));
    output_of("netrel report " DUCT "-o \"$SCRATCH/page.html\"");
    expect(strstr(file_text(scratch_path("page.html")), "Each group fails with probability 5%"));
}
END_TEST

START_TEST(groups_have_repair_times_and_lifetimes)
{
    write_pair();
    const char *json = json_of("service " DUCT "--sources S --mtbf 90 --mttr 10");
    expect_relative(json_number(json, "loss"), 1 - 0.95 * 0.99, 1e-13);
    expect_relative(json_number(json, "saifi"), (0.99 + 2 * 0.95 * 0.1) * 87.6, 1e-13);
    expect_relative(json_number(json_of("availability " DUCT), "unavailability"), 0.05, 1e-14);
    json = json_of("lifetime " DUCT "--exponential 1 --times 1");
    expect_relative(json_number(json, "mean"), 2 / 1.1 - 1 / 2.1, 1e-8);
}
END_TEST

START_TEST(a_saved_spectrum_remembers_its_groups)
{
    write_pair();
    output_of("netrel spectrum " DUCT "--save \"$SCRATCH/saved\"");
    command_result run = run_line("netrel reliability \"$SCRATCH/saved\" --q 0.5 --json");
    expect(run.status == 0 && strstr(run.err, "gives its groups the same probability"));
    expect(json_number(run.out, "reliability") == 0.375);
}
END_TEST

START_TEST(groups_come_from_an_attribute_and_under_scenarios)
{
    write_pair();
    write_file(scratch_path("storm.csv"), "scenario,probability,link\nstorm,0.25,a\n");
    const char *json =
        json_of("reliability " PAIR
                "--groups-from route --group-q 0.2 --q 0.1 --scenarios \"$SCRATCH/storm.csv\"");
    expect_relative(json_number(json, "reliability"), 0.8 * (0.75 * 0.99 + 0.25 * 0.9), 1e-14);
}
END_TEST

START_TEST(nothing_ignores_a_group)
{
    write_pair();
    expect_refusal("netrel reliability " PAIR "--groups-from route --q 0.1", 1,
                   "group duct has no probability; give");
    expect_refusal("netrel availability " PAIR
                   "--groups-from route --group-q 0.1 --mtbf 9 --mttr 1",
                   1, "group duct has no mean up");
    expect_refusal("netrel reliability " DUCT "--q 0.1 --method overlap", 1, "cannot serve groups");
    expect_refusal("netrel ternary " DUCT, 1, "cannot serve groups");
    expect_refusal("netrel signature " DUCT "--types route", 1, "cannot serve groups");
    expect_refusal("netrel reliability " PAIR "--group-q 0.1", 2, "needs --groups");
    expect(strstr(run_line("netrel convert " DUCT).err, "no network file holds groups"));
}
END_TEST

TESTS(three_trains_have_their_published_values, groups_are_components_in_rankings_sets_and_plans,
      groups_have_repair_times_and_lifetimes, a_saved_spectrum_remembers_its_groups,
      groups_come_from_an_attribute_and_under_scenarios, nothing_ignores_a_group)
