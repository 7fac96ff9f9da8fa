/* Devices in the command: the published indices of RBTS Bus 2, and what is refused. */
#include "command.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DEVICES "rbts-bus2.csv --devices rbts-bus2-devices.csv --sources B2 --weight customers "
#define RBTS DEVICES "--outages rate,hours --switching 1 "
#define TABLE(rows) "printf 'link,node,kind\\n" rows "' | netrel info rbts-bus2.csv --devices -"

static const double overlaps = 0.002; /* the published figures count single faults */

static double item_value(const char *json, int32_t index, const char *key)
{
    char path[64];
    snprintf(path, sizeof path, "items.%d.%s", (int)index, key);
    return json_number(json, path);
}

START_TEST(rbts_has_its_published_indices)
{
    const char *json = output_of("netrel service " RBTS "--load load --json");
    expect_relative(json_number(json, "saifi"), 0.248211, overlaps);
    expect_relative(json_number(json, "saidi"), 0.765575, overlaps);
    expect_relative(json_number(json, "eens"), 8.84383, overlaps);
    expect(json_length(json, "items") == 22);
    const char *expected = file_text(network_path("rbts-bus2-expected.tsv"));
    for (int32_t i = 0; i < 22; i++) {
        char text[64], *end = NULL;
        snprintf(text, sizeof text, "items.%d.name", (int)i);
        const char *name = json_at(json, text) + 1;
        snprintf(text, sizeof text, "\n%.*s\t", (int)strcspn(name, "\""), name);
        const char *row = strstr(expected, text);
        expect(row != NULL);
        double failures = strtod(row + strlen(text), &end), hours = strtod(end, NULL);
        expect_relative(item_value(json, i, "failures_per_year"), failures, overlaps);
        expect_relative(item_value(json, i, "hours_per_year"), hours, overlaps);
    }
    json = output_of("sed 's/,0.015,10,/,0.015,200,/' rbts-bus2.csv >$SCRATCH/rbts-bus2.csv && "
                     "cp rbts-bus2-devices.csv $SCRATCH && cd $SCRATCH && "
                     "netrel service " RBTS "--load load --json");
    expect_relative(json_number(json, "saidi"), 3.61259, overlaps);
    expect_relative(json_number(json, "eens"), 37.7457, overlaps);
    json = output_of("netrel availability " RBTS "--service --json");
    expect_relative(8760 * json_number(json, "unavailability"), 0.765575, overlaps);
    expect_relative(8760 * json_number(json, "failure_frequency"), 0.248211, overlaps);
}
END_TEST

/* S18 fails 0.052 times a year. Then 410 customers are out for 5 hours, and 222 for 1. */
START_TEST(rankings_go_by_customer_hours)
{
    const char *json = output_of("netrel importance " RBTS "--service --json");
    expect(json_is(json, "components.0.name", "\"S18\""));
    expect_relative(json_number(json, "components.0.criticality"),
                    0.052 * (410 * 5 + 222) / (1908 * 0.765575), overlaps);
    json = output_of("netrel segments " DEVICES "--json");
    expect(json_is(json, "items.0.nodes.0", "\"B2\"") && json_number(json, "items.0.loss") == 1908);
    json = output_of("netrel design " RBTS "--new-device 2 --json");
    expect(json_length(json, "new_devices") == 2);
    expect(json_is(json, "new_devices.0.link", "\"S18\""));
    expect(json_is(json, "new_devices.0.node", "\"B10\""));
    expect_relative(json_number(json, "new_devices.0.hours_per_year"), 0.052 * 410 * 4, overlaps);
    expect(strstr(output_of("netrel design " RBTS "--new-device 1 --csv"), "\nS18,B10,"));
    expect(strstr(output_of("netrel segments " DEVICES "--csv"), ",1908,node,B2\n"));
}
END_TEST

/* Each branch's fault is switched round in an hour, so both buses are out for 2 hours a year. */
START_TEST(open_branches_and_closed_pipes_can_stand_by)
{
    write_file(scratch_path("ring.m"),
               "function mpc = ring\nmpc.version = '2';\nmpc.baseMVA = 100;\nmpc.bus = [\n"
               "1 3 0 0 0 0 1 1 0 11 1 1.1 0.9;\n2 1 1 0 0 0 1 1 0 11 1 1.1 0.9;\n"
               "3 1 1 0 0 0 1 1 0 11 1 1.1 0.9;\n];\nmpc.gen = [\n1 0 0 9 -9 1 100 1 9 0;\n];\n"
               "mpc.branch = [\n1 2 0 1 0 0 0 0 0 0 1;\n2 3 0 1 0 0 0 0 0 0 1;\n"
               "3 1 0 1 0 0 0 0 0 0 0;\n];\n");
    write_file(scratch_path("ring.inp"),
               "[JUNCTIONS]\n2 0 1\n3 0 1\n[RESERVOIRS]\n1 9\n[PIPES]\n1 1 2 9 9 9 0 Open\n"
               "2 2 3 9 9 9 0 Open\n3 3 1 9 9 9 0 Closed\n[END]\n");
    write_file(scratch_path("ring.csv"),
               "link,node,kind\n1,1,breaker\n1,2,switch\n2,2,switch\n2,3,switch\n");
    for (int format = 0; format < 2; format++) {
        const char *json =
            output_of("cd $SCRATCH && netrel service ring.%s --devices ring.csv --standby "
                      "--sources 1 --outages 1,3 --switching 1 --json",
                      format ? "inp" : "m");
        expect_relative(json_number(json, "saidi"), 2, overlaps);
    }
}
END_TEST

START_TEST(bad_devices_and_other_analyses_are_refused)
{
    expect_refusal(TABLE("S1,B4,fuse\\n"), 1, "node B4, which is not an end of its link S1");
    expect_refusal(TABLE("S1,B2,gate\\n"), 1, "\"gate\" is no kind of device");
    expect_refusal(TABLE("S1,,fuse\\n"), 1, "a device needs a link, and the node");
    expect_refusal(TABLE(""), 1, "no rows");
    expect_refusal("netrel service " DEVICES "--q 0.1 --switching 1", 1,
                   "a switching time needs mean up and repair times");
    expect_refusal("netrel service " DEVICES "--q 0.1 --switching -1", 1, "not negative");
    expect_refusal("netrel service road.txt --q 0.1 --switching 1", 2, "needs --devices");
    expect_refusal("netrel service " RBTS "--standby", 1, "only MATPOWER and EPANET");
    expect_refusal("netrel service " RBTS "--exceed 1", 1, "cannot serve devices");
    expect_refusal("netrel service " RBTS "--groups-from standby --group-q 0.1", 1, "groups");
    expect_refusal("netrel reliability " RBTS "--service", 1, "reliability cannot serve devices");
    expect_refusal("netrel design " RBTS "--service --budget 1", 1,
                   "a plan cannot serve a switching time");
    expect_refusal("netrel design " DEVICES "--q 0.1 --service --remove 1", 1, "removals");
    expect_refusal("netrel design " RBTS "--new-device 1 --budget 1", 2, "cannot go together");
}
END_TEST

TESTS(rbts_has_its_published_indices, rankings_go_by_customer_hours,
      open_branches_and_closed_pipes_can_stand_by, bad_devices_and_other_analyses_are_refused)
