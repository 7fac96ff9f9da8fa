/* Whatever in a file changes the network is honoured, or named in a warning. */
#include "reading.h"

#include "../fuzz/round_trip.h"

/* No convention may be applied a second time to what netrel writes. */
static void expect_stable(const reading *cases, int32_t count)
{
    for (int32_t i = 0; i < count; i++) {
        describe_case("%s", cases[i].text);
        netrel_graph *graph = parsed(cases[i].text);
        expect_sketch(graph, cases[i].sketch);
        expect_warning(cases[i].warning);
        expect(reads_back_unchanged(ctx, graph, NETREL_FORMAT_CSV));
        expect(reads_back_unchanged(ctx, graph, NETREL_FORMAT_GRAPHML));
        expect(reads_back_unchanged(ctx, graph, NETREL_FORMAT_DOT));
        netrel_graph_free(graph);
    }
}

#define READS_AND_READS_BACK(...)                                                                  \
    static const reading readings[] = {__VA_ARGS__};                                               \
    expect_stable(readings, LENGTH(readings))

START_TEST(columns_give_directions)
{
    READS_AND_READS_BACK(
        {"from,to,ONEWAY\n1,2,FT\n2,3,TF\n3,4,\n", "1, 2, 3, 4 | 1>2, 3>2, 3-4", NULL},
        {"from,to,oneway\n1,2,FT\n2,3,N\n", "1, 2, 3 | 1>2, 2-3", "oneway is \"N\""},
        {"from,to,oneway\n1,2,F\n2,3,T\n3,4,B\n", "1, 2, 3, 4 | 1>2, 3>2, 3-4", NULL},
        {"from,to,oneway\n1,2,f\n2,3,t\n", "1, 2, 3 | 1-2, 2>3", "as true and false"},
        {"from,to,oneway\n1,2,-1.0\n2,3,reversible\n", "1, 2, 3 | 2>1, 2-3", NULL},
        {"from,to,one_way\n1,2,maybe\n", "1, 2 | 1-2", "f:2: one_way is \"maybe\""},
        {"from,to,Dir\n1,2,1\n2,3,-1\n3,4,0\n", "1, 2, 3, 4 | 1>2 Dir=1, 3>2 Dir=-1, 3-4 Dir=0",
         "Dir closes a direction: 2"},
        {"from,to,direction\n1,2,1\n2,3,270\n", "1, 2, 3 | 1-2 direction=1, 2-3 direction=270",
         "take no direction"},
        {"from,to,oneway_car\n1,2,1\n", "1, 2 | 1-2 oneway_car=1", "oneway_car"},
        {"from,to,bidirectional\n1,2,0\n2,3,1\n",
         "1, 2, 3 | 1>2 bidirectional=0, 2-3 bidirectional=1", "one-way: 1"},
        {"from,to,directed,dir_flag\n1,2,0,1\n2,3,,-1\n3,4,,0\n",
         "1, 2, 3, 4 | 1-2 dir_flag=1, 2>3 dir_flag=-1, 3-4 dir_flag=0", "one-way: 1"},
        {"Source,Target,Type\n1,2,Gerichtet\n2,3,Ungerichtet\n", "1, 2, 3 | 1>2, 2-3",
         "one-way: 1"},
        {"Source,Target,Type\n1,2,Skierowana\n", "1, 2 | 1-2", "Type is \"Skierowana\""},
        {"from,to,type\n1,2,fibre\n", "1, 2 | 1-2", NULL},
        {"from,to,cost,reverse_cost\n1,2,-1,4\n2,3,-1,-1\n3,1,2,1000000\n",
         "1, 2, 3 | 2>1 cost=4 reverse_cost=-1, 3:3>1 cost=2 reverse_cost=1000000",
         "both directions are left out: 1"},
        {"from,to,reverse_cost\n1,2,(1)\n", "1, 2 | 1-2", "closes no direction"},
        {"a_node,b_node,direction,capacity_ab,capacity_ba\n1,2,-1,0,7\n",
         "1, 2 | 2>1 direction=-1 capacity=7 capacity_ab=7 reverse_capacity=0 capacity_ba=0",
         "closes a direction"},
        {"# Directed graph\nfrom,to,direction\n1,2,-1\n", "1, 2 | 1>2 direction=-1",
         "whatever their direction: 1"});
}
END_TEST

#define STREET(values) "graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 " values " ] ]"
#define DRAWN(graphics)                                                                            \
    "Creator \"yFiles\" graph [ directed 1 node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 "  \
    "graphics [ " graphics " ] ] ]"

START_TEST(streets_and_drawings_have_their_directions)
{
    READS_AND_READS_BACK(
        {STREET("oneway 1 from 2"), "1, 2 | 2>1 from=2", NULL},
        {STREET("oneway 1"), "1, 2 | 1-2", "in any order"},
        {STREET("one_way 1"), "1, 2 | 1>2", NULL},
        {"{\"directed\": false, \"multigraph\": true, \"links\": [{\"source\": 1, \"target\": 2, "
         "\"oneway\": true, \"from\": 2}]}",
         "1, 2 | 2>1 from=2", NULL},
        {"u,v,oneway\n1,2,False\n2,1,False\n2,3,True\n3,2,True\n", "1, 2, 3 | 1-2, 2>3, 3>2",
         "folded into two-way links: 1"},
        {"u,v,oneway,reversed\n1,2,0,0\n2,1,0,1\n2,3,0,0\n",
         "1, 2, 3 | 1-2 reversed=0, 2-3 reversed=0", "folded"},
        {"# Directed graph\nu,v,oneway\n1,2,no\n", "1, 2 | 1>2", "for want of an opposite arc: 1"},
        {"1 2\n2 1\n2 3\n", "1, 2, 3 | 1-2, 2-1, 2-3", "many links are also listed reversed"},
        {"[[1, 2], [2, 1]]", "1, 2 | 1-2, 2-1", "\"directed\": true"},
        {DRAWN("fill \"#000\""), "1, 2 | 1-2", "no arrowhead"},
        {DRAWN("targetArrow \"standard\""), "1, 2 | 1>2", "one-way: 1"},
        {DRAWN("sourceArrow \"standard\""), "1, 2 | 2>1", "one-way: 1"},
        {DRAWN("arrow \"both\""), "1, 2 | 1-2", "or with two"},
        {"digraph { 1 -> 2 [arrowhead=none] }", "1, 2 | 1-2", "no arrowhead"},
        {"graph { 1 -- 2 [style=invis] }", "1, 2 | 1-2", "invisible"});
}
END_TEST

/* Large files are sampled before their links are paired. */
START_TEST(a_share_of_mirrored_rows_is_noticed_in_a_long_list)
{
    static char text[200000];
    for (int32_t every = 5; every <= 500; every *= 100) {
        size_t used = 0;
        for (int32_t i = 1; i <= 9000; i++)
            used += (size_t)snprintf(text + used, sizeof text - used,
                                     i % every ? "%d %d\n" : "%d %d\n%d %d\n", i, i + 1, i + 1, i);
        netrel_graph_free(parsed(text));
        expect_warning(every == 5 ? "also listed reversed" : NULL);
    }
}
END_TEST

START_TEST(a_status_is_honoured_or_named)
{
    READS_AND_READS_BACK(
        {"from,to,in_service\n1,2,False\n2,3,True\n", "1, 2, 3 | 2:2-3 in_service=1",
         "in_service is false are left out: 1"},
        {"from,to,one_way,in_service\n1,2,false,0\n", "1, 2 | 1-2 in_service=0",
         "count as in service"},
        {"from,to,status\n1,2,1\n2,3,0\n", "1, 2, 3 | 1-2 status=1, 2-3 status=0",
         "f:3: status is \"0\""},
        {"from,to,status\n1,2,1\n", "1, 2 | 1-2 status=1", NULL},
        {"from,to,initial_status\n1,2,Open\n", "1, 2 | 1-2", NULL},
        {"from,to,initial_status\n1,2,Open\n2,3,Closed\n", "1, 2, 3 | 1-2, 2-3", "\"Closed\""},
        {"from,to,LinkStatus\n1,2,Planned\n", "1, 2 | 1-2", "\"Planned\""},
        {"from,to,state\n1,2,Ohio\n", "1, 2 | 1-2", NULL},
        {"from,to,under_construction\n1,2,t\n", "1, 2 | 1-2", "under_construction"},
        {"graph [ node [ id 1 in_service 0 ] ]", "1 in_service=0 |",
         "such nodes count as in service"});
}
END_TEST

START_TEST(a_second_table_changes_no_link_in_silence)
{
    static const char table[] = "id,capacity,one_way\n1,9,1\n";
    netrel_graph *graph = parsed("p max 3 4\na 1 2 5\na 2 1 1\na 2 3 5\na 3 2 2\n");
    expect_ok(netrel_graph_parse_table(ctx, graph, NETREL_LINKS, "t", table, strlen(table)));
    expect_warning("keep the direction");
    expect_sketch(graph, "1, 2, 3 | 1-2 capacity=9, 2-3 capacity=5 reverse_capacity=2");
    netrel_graph_free(graph);
}
END_TEST

#define WATER(rest) "[JUNCTIONS]\na\nb\n" rest "\n[END]"
#define GRID(rest) "function mpc = c\nmpc.bus = [1; 2];\n" rest

START_TEST(water_and_power_files_mean_what_their_programs_read)
{
    READS_AND_READS_BACK(
        {WATER("[VALVES]\n1 a b 6 PSV\n2 a b 6 PRV\n3 a b 6 FCV\n[STATUS]\n2 Open"),
         "a, b | a-b length=0 diameter=6 no_backflow=1, a-b length=0 diameter=6, a-b length=0 "
         "diameter=6",
         NULL},
        {WATER("[STATUS]\n1 3 closed\n2 open\n[PIPES]\n1 a b\n2 a b\n3 a b\n10 a b"),
         "a, b | a-b closed=1, a-b, a-b closed=1, 10:a-b", "are dropped: 2"},
        {WATER("[PUMPS]\n1 a b HEAD 1 SPEED 0\n2 a b HEAD 1\n[STATUS]\n1 1.2\n2 0"),
         "a, b | a-b length=0 no_backflow=1, a-b length=0 no_backflow=1 closed=1", "closed"},
        {WATER("c 0 7 w\n[DEMANDS]\na 10\na 1 w\nc 1 w\n[PATTERNS]\n1 1 3\nw 4\nw "
               "6\n[OPTIONS]\nDemand Multiplier 2\nDemand Model PDA"),
         "a demand=50, b, c elevation=0 demand=10 |", NULL},
        {WATER("[DEMANDS]\na 3\n[PATTERNS]\nw -2\n[OPTIONS]\nPattern w"),
         "a demand=-6 inflows=1 supply=1, b inflows=0 supply=0 |", "count as supply: 1"},
        {WATER("c 0 much"), "a, b, c elevation=0 |", "are not numbers"},
        {GRID("mpc.branch = [];\nmpc.gen = [1 5 0 0 0 0 0 1 0; 2 -5 0 0 0 0 0 1 0];"),
         "1 generators=1 supply=1, 2 generators=0 supply=0 |",
         "(Pmax 0) do not count as supply: 1"},
        {GRID("mpc.branch = [];\nmpc.switch = [1 2 0 0 0 9 1; 1 2 0 0 1 9 0; 2 1 0 0 1 9 1];"),
         "1, 2 | switch3:2-1 capacity=9", "left out: 2"},
        {GRID("mpc.baseMVA = 10; z_base = mpc.baseMVA * 2;\nmpc.branch = [1 2 z_base-1 f(1)];"),
         "1, 2 | 1-2 r=19", "f:4: this value of x"},
        {"<NUMBER OF LINKS> 1\n~\tInit node\tTerm node\tLength (ft)\tCap\tMy lanes\t;\n1 2 5 9 "
         "3;\n",
         "1, 2 | 1>2 length=5 capacity=9 My_lanes=3", "one-way: 1"});
    REFUSES(NETREL_FORMAT_AUTO,
            {GRID("s = 1; s = 2;\nmpc.branch = [1 2 0 0 0 s];"), "f:4: rateA is s"},
            {GRID("mpc.branch = []; mpc.switch = [1 2]; mpc.switch(1, 5) = 0;"),
             "changes the network"});
}
END_TEST

START_TEST(defaults_keys_and_other_spellings_read)
{
    READS_AND_READS_BACK(
        {"graph { edge [q=0.5, label=x]; a -- b [key=k, q=0.1, label=\"\"]; b -- a [key=k, "
         "cost=2]; a -- b [key=l, q=\"\"] }",
         "a, b | a-b q=0.1 cost=2, a-b 'x'", NULL},
        {"{\"nodes\": {\"a\": {}, \"0\": {\"id\": \"b\"}}, \"edges\": {\"e\": {\"source\": \"a\", "
         "\"target\": \"b\"}}}",
         "a, b | e:a-b", NULL},
        {"{\"nodes\": [{\"key\": 1}, {\"key\": 2}], \"edges\": [{\"source\": 1, \"target\": 2}, "
         "{\"source\": 2, \"target\": 1, \"undirected\": true}]}",
         "1 key=1, 2 key=2 | 1>2, 2-1 undirected=1", "one-way: 1"},
        {"from,to\n's-Gravenhage,'t Zand\n'a, ''b'' c','t Zand\n",
         "'s-Gravenhage, 't Zand, a, 'b' c | 's-Gravenhage-'t Zand, a, 'b' c-'t Zand", NULL},
        {"from,to\n\"'a'\",b\n", "'a', b | 'a'-b", NULL},
        {"a,+X b,+X 2\nb,+X c,+X 3\n", "a,+X, b,+X, c,+X | a,+X-b,+X weight=2, b,+X-c,+X weight=3",
         "weight"},
        {"Stop 1,Stop 2\nStop 3,Stop 4\n",
         "Stop 1, Stop 2, Stop 3, Stop 4 | Stop 1-Stop 2, Stop 3-Stop 4", NULL},
        {"from,to\n1E+00,2\n2E+00,1E+01\n", "1, 2, 10 | 1-2, 2-10", "as whole numbers"},
        {"from,to,P,Q\n1,2,0.1,0.05\n", "1, 2 | 1-2 P=0.1 Q=0.05", "plain attribute"},
        {"from,to,q\n1,2,30\n2,3,45\n", "1, 2, 3 | 1-2 q=30, 2-3 q=45", "plain attribute"},
        {"# ring\n1 2\n# spokes\n1 3\n", "1, 2, 3 | 1-2, 1-3", NULL});
    REFUSES(NETREL_FORMAT_AUTO, {"from,to,P\n1,2,0.9\n2,3,9\n3,1,0.9\n", "f:3: P is 9"},
            {"4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n", "METIS"},
            {"% weighted\n3 3 001\n2 5 3 7\n1 5 3 9\n1 7 2 9\n", "METIS"},
            {"1 2 3 4\n2 1 3 4\n3 1 2 4\n4 1 2 3\n", "adjacency list"},
            {"# 1\n2 5\n# 2\n3 5\n", "LGL"}, {"1: 2\n2: 3\n", "no format"},
            {"size = 3\nname = net\n", "no format"}, {"1 0.5 0.25\n2 0.75 0.5\n", "holds values"},
            {"0.1 0.2\n0.3 0.4\n0.5 0.6\n", "coordinates"});
}
END_TEST

TESTS(columns_give_directions, streets_and_drawings_have_their_directions,
      a_share_of_mirrored_rows_is_noticed_in_a_long_list, a_status_is_honoured_or_named,
      a_second_table_changes_no_link_in_silence,
      water_and_power_files_mean_what_their_programs_read, defaults_keys_and_other_spellings_read)
