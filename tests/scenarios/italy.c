/* The Interoute network in Italy, under the earthquakes of Tapolcai, Vass and others. */
#include "command.h"

#define QUAKES "\"$NETREL_CORPUS/hazards/italy-quakes.csv\""
#define LINKS "\"$NETREL_CORPUS/hazards/italy-links.csv\""

/* The links are named L25 to L59, but the earthquakes name L0 to L34. Both values come from an
 * independent program that tests each earthquake's links. */
START_TEST(the_earthquakes_give_their_exact_risk)
{
    expect_refusal("netrel reliability " LINKS " --scenarios " QUAKES, 1,
                   "italy-quakes.csv:2: no link has the id or label \"L10\"");
    for (int sampled = 0; sampled < 2; sampled++) {
        const char *method = sampled ? "crude" : "auto";
        const char *json =
            output_of("awk -F, 'NR == 1 || substr($3, 2) + 0 >= 25' " QUAKES
                      " | netrel reliability " LINKS " --scenarios - --json --method %s",
                      method);
        expect_relative(json_number(json, "unreliability"), 2.7552335995033e-5, 1e-12);
        expect(json_is(json, "exact", "true") && json_is(json, "scenarios.0.name", "\"196\""));
        json = output_of("awk -F, -v OFS=, 'NR > 1 { $1 = \"L\" NR - 2 } 1' " LINKS
                         " | netrel reliability - --scenarios " QUAKES " --json --method %s",
                         method);
        expect_relative(json_number(json, "unreliability"), 0.06538681743828641, 1e-12);
        expect(json_length(json, "scenarios") == 208);
    }
}
END_TEST

CORPUS_TESTS(the_earthquakes_give_their_exact_risk)
