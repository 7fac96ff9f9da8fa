/* Service on real files, against the values of an independent exact program. */
#include "command.h"

#include <string.h>

START_TEST(net3_is_fed_by_its_reservoirs_and_tanks)
{
    const char *json =
        output_of("netrel service '%s' --undirected --q 0.01 --sources supply --json",
                  corpus_path("epanet/Net3.inp"));
    expect(json_length(json, "items") == 92 && json_is(json, "exact", "true"));
    expect_relative(json_number(json, "loss"), 0.25583568414676, 1e-12);
    expect(json_is(json, "items.0.name", "\"219\"") || json_is(json, "items.1.name", "\"219\""));
    expect(json_is(json, "items.0.name", "\"225\"") || json_is(json, "items.1.name", "\"225\""));
    expect_relative(json_number(json, "items.1.unreliability"), 0.031068893091652, 1e-12);
    expect(json_is(json, "items.91.name", "\"115\""));
    expect_relative(json_number(json, "items.91.unreliability"), 4.1210108252594e-8, 1e-12);
}
END_TEST

START_TEST(germany50_carries_its_demands)
{
    const char *path = corpus_path("sndlib/native/germany50.txt");
    const char *json = output_of("netrel service '%s' --q 0.01 --pairs demands --json", path);
    expect(json_length(json, "items") == 662 && json_number(json, "total_weight") == 2365);
    expect_relative(json_number(json, "loss"), 0.07557570386219, 1e-12);
    const char *pair = strstr(json, "\"from\": \"Duesseldorf\",\n      \"to\": \"Bremerhaven\"");
    expect(pair && strstr(pair, "\"unreliability\": 0.00030394051031") == strstr(pair, "\"unrel"));
}
END_TEST

START_TEST(both_forms_of_sndlib_hold_the_same_demands)
{
    const char *const line = "netrel service '%s' --q 0.01 --pairs demands --json";
    double native = json_number(output_of(line, corpus_path("sndlib/native/polska.txt")), "loss");
    const char *xml = output_of(line, corpus_path("other-formats/polska.xml"));
    expect(json_length(xml, "items") == 66);
    expect_relative(json_number(xml, "loss"), native, 1e-12);
}
END_TEST

CORPUS_TESTS(net3_is_fed_by_its_reservoirs_and_tanks, germany50_carries_its_demands,
             both_forms_of_sndlib_hold_the_same_demands)
