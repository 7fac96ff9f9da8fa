/* The formats of power, water, road and telecom networks, and of graph collections. */
#include "reading.h"

#include "io/text/matlab_lexer.h"

#define CASE(bus, branch) "function mpc = c\nmpc.bus = [" bus "];\nmpc.branch = [" branch "];\n"

START_TEST(matpower_cases_read)
{
    READS(
        NETREL_FORMAT_MATPOWER,
        {"% mpc.bus = [ 9 ];\nfunction mpc = c\nmpc.version = '2%['; x = y';\n%{\nmpc.branch = [ 1 "
         "1 ];\n%}\n"
         "mpc.bus = [ % first\n 1\t3 50/4\n 20, 1, 1 - 3;3 ...\n 4 -1 ];\nmpc.bus_name = {'One  '; "
         "'it''s'};\n"
         "mpc.gen = [1 0 0 0 0 0 0 1; 20 0 0 0 0 0 0 0];\nmpc.branch = [\n1 20 0 0 0 0 0 0 0 0 0\n"
         "1 20 .1 sqrt( 4 ) Zbase 0 0 0 0 0 1; 20 1 0 0 0 9 0 0 0 0 1; 1 3 0 0 0 0 0 0 0 0 1];\n",
         "1 'One' bus_type=3 pd=12.5 generators=1 supply=1, 20 'it's' bus_type=1 pd=-2 "
         "generators=0 supply=0 | "
         "2:1-20 r=0.1 x=2 capacity=inf, 3:20-1 r=0 x=0 capacity=9 b=0",
         "out of service are left out: 2"},
        {"function [baseMVA, bus, gen, branch] = old\nbus = [1; 2];\nbranch = [1 2];\n",
         "1, 2 | 1-2", NULL},
        {CASE("1; 2", "1 2") "v = mpc.bus(1, 1); mpc.branch(:, [BR_R 4]) = 0;\n", "1, 2 | 1-2",
         "f:4: statements that rescale"},
        {CASE("1; 2", "1 2") "mpc.dcline = [1 2];\n", "1, 2 | 1-2", "DC lines"});
    REFUSES(NETREL_FORMAT_MATPOWER, {CASE("1; 2", "1 3"), "f:3: there is no bus 3"},
            {CASE("1 4; 2 4", "1 2"), "no network remains"},
            {CASE("1", "") "mpc.bus_name = {'\xC3\xA9\n};", "f:4: a quote is never closed"},
            {CASE("1; 2.5", ""), "column 1 must hold a whole number"},
            {CASE("1 1; 2", ""), "the row has 1 columns"},
            {CASE("1; 2", "1 2 0 0 0 0 0 0 0 0 on"), "column 11"},
            {CASE("1; 2", "1 2") "mpc.branch(1, BR_STATUS) = 0;",
             "f:4: this statement changes the network"},
            {CASE("1; 2", "1 2") "mpc.branch(1, :) = [];", "changes the network"},
            {CASE("1; 2", "1 2") "mpc.branch = [mpc.branch; 2 1];", "one plain matrix"},
            {"mpc = loadcase('case9');", "no mpc.bus"});
}
END_TEST

static double matlab_value(const char *text)
{
    return nr_matlab_value(nr_span_of(text), &(nr_matlab_constants){.capacity = 0});
}

START_TEST(matlab_expressions_follow_its_precedence)
{
    expect(matlab_value("-2^2 + 3*(4 - 1)/2e-1") == 41);
    expect(matlab_value("8/2/2 - -sqrt(1+8)") == 5);
    expect_within(matlab_value("2*pi"), 2 * acos(-1), 1e-15);
    const char *const faulty[] = {"1+", "(1",  "1)",
                                  "x",  "1 2", "((((((((((((((((((((((((((((((((((1"};
    for (int32_t i = 0; i < LENGTH(faulty); i++)
        expect(isnan(matlab_value(faulty[i])));
}
END_TEST

START_TEST(epanet_files_read)
{
    READS(NETREL_FORMAT_EPANET,
          {"; x\n[TITLE]\na \"title\n[COORDINATES]\n1 5 6\nnone 0 0\n[PIPES]\n1 1 \xE9 100;x\n2 1 "
           "\"t 1\" 7 8 9 CV\n3 1 \xE9 7 8 9 0 Closed\n"
           "[pumps]\n4 \xE9 1 HEAD 1\n[VALVES]\nV 1 \xE9 6 PRV\n[JUNCTIONS]\n1\n[RESERVOIRS]\n\xE9 "
           "10\n[TANKS]\n\"t 1\" 3\n[END]\n[PIPES]\nx",
           "1 reservoirs=0 supply=0 tanks=0 x=5 y=6, \xC3\xA9 elevation=10 reservoirs=1 supply=1 "
           "tanks=0, t 1 elevation=3 reservoirs=0 supply=1 tanks=1 | "
           "1-\xC3\xA9 length=100, 1>t 1 length=7 diameter=8 roughness=9, 1-\xC3\xA9 length=7 "
           "diameter=8 roughness=9 closed=1, \xC3\xA9-1 length=0 no_backflow=1, V:1-\xC3\xA9 "
           "length=0 diameter=6 no_backflow=1",
           "Windows-1252"},
          {"[JUNCTIONS]\na\nb\n[PIPES]\n1 a b", "a, b | a-b", "no [END]"});
    REFUSES(NETREL_FORMAT_AUTO,
            {"[JUNCTIONS]\na\nb\nc\n[PIPES]\n1 a b\n", "cut off: it has no [END], and node c"},
            {"[JUNCTIONS]\na\n[PIPES]\n1 a\n[END]", "f:4: the line is too short"},
            {"[TITLE]\n[CONDUITS]\n", "SWMM"});
}
END_TEST

START_TEST(tntp_networks_read)
{
    READS(
        NETREL_FORMAT_TNTP,
        {"<NUMBER OF LINKS> 1\n~\tinit_node\tterm_node\tlength\tcapacity\tq\t;\n1 2 5 900 0.1;\n",
         "1, 2 | 1>2 q=0.1 length=5 capacity=900", "one-way: 1"},
        {"<NUMBER OF NODES> 9\n<FIRST THRU NODE> 2\n<NUMBER OF LINKS> 3\n<END OF METADATA>\n~ "
         "x\n\t3\t1\t5\t6\t;\n1 3 5 6;\n2 3 7 8 ;",
         "1 through=0, 2 through=1, 3 through=1 | 3-1 capacity=5 length=6, 2>3 capacity=7 length=8",
         "no link uses are left out: 6"});
    REFUSES(NETREL_FORMAT_AUTO, {"<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n", "trips"},
            {"<NUMBER OF LINKS> many\n", "f:1: expected a whole number"},
            {"<NUMBER OF LINKS> 1\na b\n", "f:2: expected a node's number"});
}
END_TEST

START_TEST(sndlib_networks_read)
{
    READS(NETREL_FORMAT_SNDLIB,
          {"?SNDlib native\nMETA ( a = b )\nNODES (\n a ( 10 60 )\n b\n)\nLINKS (\n 7 ( a b ) 1 2 "
           "3 4 ( 5 6 )\n 8 (b a) 1 2 3 4 ()\n)\nDEMANDS ( d ( a b ) 1 )",
           "a longitude=10 latitude=60, b | 7:a-b pre_installed_capacity=1 pre_installed_cost=2 "
           "routing_cost=3 setup_cost=4 capacity=1",
           "folded"},
          {"NODES ( a ( 300 1 ) b ) LINKS ( x ( a b ) y ( b a ) z ( a b ) )",
           "a x=300 y=1, b | x:a-b, y:b-a, z:a-b", NULL},
          {"<network><networkStructure><nodes coordinatesType='geographical'><node "
           "id='a'><coordinates><x>1</x><y>2</y></coordinates></node>"
           "</nodes><links><link "
           "id='L'><source>a</source><target>a</target><preInstalledModule><capacity>4</capacity></"
           "preInstalledModule>"
           "<additionalModules><addModule><capacity>9</capacity></addModule></additionalModules></"
           "link></links></networkStructure>"
           "<demands><demand id='d'><source>a</source></demand></demands></network>",
           "a longitude=1 latitude=2 | L:a-a pre_installed_capacity=4 capacity=4", NULL});
    REFUSES(NETREL_FORMAT_SNDLIB, {"NODES ( a ( 1 2 3 ) )", "\"3\" is out of place"},
            {"NODES ( a ) )", "closes nothing"}, {"NODES ( a )", "no LINKS"});
}
END_TEST

START_TEST(pajek_networks_read)
{
    READS(NETREL_FORMAT_PAJEK,
          {"% x\n*Network n\n*Vertices 3\n1 \"Le Havre\" 0.1 0.2 0.5\n2 b ic Red\n*Arcs\n1 2 "
           "0.5\n*Edges\n1 2 c Blue\n*Edgeslist\n3 1 2\n*Partition p\n*Vertices 3\n1\n",
           "1 'Le Havre' x=0.1 y=0.2, 2 'b', 3 | 1>2 weight=0.5, 1-2, 3-1, 3-2",
           "the rest is left out"},
          {"*Vertices 2\n*Edges :1 \"road\"\n1 2\n*Edges :2 \"rail\"\n1 2\n", "1, 2 | 1-2, 1-2",
           "all relations"},
          {"*Vertices 3 1\n*Matrix\n0 4\n", "1, 2, 3 | 1-3 weight=4", NULL},
          {"*Vertices 3\n*Edgeslist\n1 2 -3\n", "1, 2, 3 | 1-2, 1-3", NULL},
          {"*vertices 2\n*matrix\n0 2\n2 0\n", "1, 2 | 1-2 weight=2", "folded"});
    REFUSES(NETREL_FORMAT_PAJEK, {"*Vertices 2\n3 c\n", "f:2: \"3\" is not the number"},
            {"*Vertices 2\n1 a\n", "cut off"}, {"*Vertices 2\n*Matrix\n0 1\n", "cut off"},
            {"*Vertices 2\n*Matrix\n0 1\n*Edges\n", "declares 2 rows"},
            {"*Vertices 1\n*Matrix\nx\n", "not a number"}, {"1 2", "*Vertices"});
}
END_TEST

START_TEST(matrix_market_files_read)
{
    READS(NETREL_FORMAT_MTX,
          {"%%MatrixMarket matrix coordinate pattern symmetric\n% x\n3 3 2\n1 1\n2 1\n",
           "1, 2, 3 | 2-1", "left out: 1"},
          {"%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n2 1\n1 2\n", "1, 2 | 2-1",
           "folded"},
          {"%%MatrixMarket matrix coordinate complex hermitian\n2 2 1\n2 1 0 3\n",
           "1, 2 | 2-1 real=0 imaginary=3", NULL},
          {"%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 0.5\n2 1 0\n",
           "1, 2 | 1>2 weight=0.5", "one-way: 1"});
    REFUSES(NETREL_FORMAT_AUTO,
            {"%%MatrixMarket matrix array real general\n1 1\n1\n", "coordinate"},
            {"%%MatrixMarket matrix coordinate real general\n2 3 0\n", "not square"});
}
END_TEST

START_TEST(dimacs_graphs_read)
{
    READS(NETREL_FORMAT_DIMACS,
          {"c x\nc\np sp 3 2\na 1 2 7\na 2 1 7\n", "1, 2, 3 | 1-2 length=7", "folded"},
          {"p max 2 1\nn 1 s\nn 2 t\na 1 2 4\n", "1, 2 | 1>2 capacity=4", "one-way: 1"},
          {"p edge 2 2\ne 1 2\ne 2 1\n", "1, 2 | 1-2", "folded"},
          /* The ends of this ring add up as if each link were listed from both ends. */
          {"p edge 4 4\ne 1 4\ne 2 3\ne 3 1\ne 4 2\n", "1, 2, 3, 4 | 1-4, 2-3, 3-1, 4-2", NULL},
          {"p ds 2 1\n1 2\n", "1, 2 | 1-2", NULL}, {"p tw 2 1\n1 2\n", "1, 2 | 1-2", NULL});
    REFUSES(NETREL_FORMAT_AUTO, {"p cnf 2 1\n1 -2 0\n", "of a graph"},
            {"p edge 2 1\ne 1 3\n", "f:2: a link ends at \"3\""});
}
END_TEST

START_TEST(other_formats_are_refused_by_name)
{
    REFUSES(NETREL_FORMAT_AUTO, {"netrel-spectrum 1\nn 3\n", "a saved spectrum"},
            {"<?xml version='1.0'?><gexf/>", "GEXF"}, {"<!DOCTYPE html>\n<html lang=en>", "HTML"},
            {"<a></a>", "neither GraphML"}, {"LEDA.GRAPH\n", "LEDA"},
            {"#x.py\n# GMT Sun\n# \n0 1\n", "networkx adjacency list"},
            {"1 First\n2 Second\n#\n1 2\n", "TGF"},
            {"0, 100\n1, 2\n0 / END OF BUS DATA\n", "PSS/E"}, {"\x1F\x8B\x08", "gzip"},
            {"PK\x03\x04", ".xlsx"});
}
END_TEST

TESTS(matpower_cases_read, matlab_expressions_follow_its_precedence, epanet_files_read,
      tntp_networks_read, sndlib_networks_read, pajek_networks_read, matrix_market_files_read,
      dimacs_graphs_read, other_formats_are_refused_by_name)
