/* The library's messages name no option of the command, which adds those itself. */
#include "../../examples/cli/app/hints.h"
#include "command.h"

#include <string.h>

#define ONE_WAY "printf 'from,to,one_way\\na,b,1\\nc,b,1\\n' | netrel reliability - --q 0.1 "
#define PAIR "printf 'from,to,q\\na,b,0.1\\nb,c,%s\\n' "
#define FIND_OPTIONS "grep -rnE --include='*.[ch]' '\"([^\"]*[^\"a-z-])?--[a-z]' "

static const struct {
    const char *line, *words;
} cases[] = {
    {ONE_WAY "--clusters 2", "ignore directions (--undirected)"},
    {ONE_WAY "--terminals a,c", "may be the cause (--undirected)"},
    {"netrel spectrum road.txt --fail nodes",
     "name fewer (--terminals), or let them fail (--terminals-fail)"},
    {"netrel sets road.txt --terminals 1,10 --smallest --q 0.1 --node-q 0.1",
     "left out of the cuts; let both kinds fail (--fail both)"},
    {"netrel generate grid 12 | netrel reliability - --terminals 1,144 --q 0.1 --method overlap "
     "--memory-limit 100K",
     "so use --method auto"},
    {"netrel spectrum road.txt --clusters 1,2 --samples 100 --method spectrum --save - | "
     "netrel lifetime - --exponential 1 --joint 1,2",
     "its joint law (--joint)"},
    {PAIR "0.2 | netrel reliability - --method spectrum", "give one (--q), or use the method"},
    {PAIR "'' | netrel reliability -",
     "give the rest one (--default-q), or give all the same (--q)"},
    {"printf 'from,to,rate,scale,shape\\na,b,1,1,1\\n' | netrel lifetime -",
     "two laws; choose one with --exponential, --weibull or --lognormal"},
    {"printf 'from,to,closed\\na,b,1\\n' | netrel info -", "unless they are dropped (--drop)"},
    {"printf '1: 2\\n2: 3\\n' | netrel info -", "or give --format edgelist"},
    {"printf 'from,to,duct\\na,b,x\\n' | netrel reliability - --groups-from duct",
     "give every group one (a column q in --groups, or --group-q)"},
    {"printf 'scenario,probability,node,intensity\\na,0.1,1,2\\n' | netrel reliability road.txt "
     "--scenarios -",
     "no fragility; give it one with --fragility MEDIAN,SIGMA"},
    {"netrel availability rbts-bus2.csv --outages rate,hours --devices rbts-bus2-devices.csv",
     "the service criterion (--service), with --sources"},
    {"netrel reliability road.txt",
     "nothing can fail: give the links a probability (--q or --p; --q-from or --p-from for a "
     "column), or the nodes (--node-q, which covers terminals only with --terminals-fail)"},
};

START_TEST(every_hint_is_shown)
{
    for (int32_t i = 0; i < LENGTH(cases); i++) {
        const char *said = run_line("%s", cases[i].line).err;
        expect(strstr(said, cases[i].words) && !strstr(said, "NETREL_"));
    }
    for (int32_t hint = 0; hint < LENGTH(cli_hints); hint++) {
        bool provoked = false;
        for (int32_t i = 0; i < LENGTH(cases); i++)
            provoked |= strstr(cases[i].words, cli_hints[hint].command) != NULL;
        describe_case("%s", cli_hints[hint].library);
        expect(provoked);
    }
}
END_TEST

START_TEST(no_message_of_the_library_names_an_option)
{
    expect(strstr(output_of(FIND_OPTIONS "../cli/app"), "(--default-q)"));
    command_result found = run_line(FIND_OPTIONS "../../lib");
    describe_case("%s", found.out);
    expect(found.status == 1);
}
END_TEST

TESTS(every_hint_is_shown, no_message_of_the_library_names_an_option)
