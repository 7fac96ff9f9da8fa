/* Tables with a header, as people and spreadsheets save them. */
#include "reading.h"

#define CSV NETREL_FORMAT_CSV
#define CLEAN "a, b, c | a-b q=0.1 cost=1200, b-c q=0.25 cost=2.5"

START_TEST(saved_tables_read_as_clean_ones)
{
    READS(CSV, {"from,to,p,cost\na,b,0.9,1200\nb,c,0.75,2.5\n", CLEAN, NULL},
          {"\xEF\xBB\xBF"
           "FROM , To,P,Cost\r\na, b ,0.9,1200\r\n\r\n,,,\r\nb,c,0.75,2.5",
           CLEAN, NULL},
          {"from\tto\tq\tcost\ra\tb\t1E-1\t1,200\rb\tc\t.25\t2.5\r\x1A", CLEAN, NULL},
          {"sep=;\nfrom;to;p;cost\na;b;0,9;1.200\nb;c;0,75;2,5\n", CLEAN, NULL},
          {"von;nach;p;cost\na;b;90 %;1\xC2\xA0"
           "200 \xE2\x82\xAC\nb;c;75%;2,50 \xE2\x82\xAC\n",
           CLEAN, NULL},
          {"\"from\",\"to\",\"p\",\"cost\",\n\"a\",\"b\",\"0,9\",\"1'200\",\n\"b\",\"c\",\"0,75\","
           "\"2,5\",\n",
           CLEAN, NULL},
          {"from,to,q (%),cost ($)\na,b,10,\"$1,200.00\"\nb,c,25%,$2.5\n",
           "a, b, c | a-b q=0.1 cost=1200 cost ($)=1200, b-c q=0.25 cost=2.5 cost ($)=2.5", NULL},
          {"| from | to | p | cost |\n|---|:--|---|---|\n| a | b | 0.9 | 1200 |\n| b | c | 0.75 | "
           "2.5 |\n",
           CLEAN, NULL},
          {"```csv\nfrom,to,p,cost\na,b,0.9,1200\nb,c,0.75,2.5\n```\n", CLEAN, NULL},
          {"# from to p cost\n# a remark\na b 0.9 1200 # first\nb   c 0.75 2.5\n", CLEAN, NULL},
          {",source,target,p,q,cost,note\n0,a,b,0.9,0.1,1200,\"x\ny\"\n1,b,c,,0.25,2.5\n", CLEAN,
           NULL},
          {"Roads from A to B, 2024\n\nfrom,to,p,cost\na,b,0.9,1200\nb,c,0.75,2.5\n", CLEAN,
           "f:3: this is the header"},
          {"from,to,p,cost\n-,-,-,$\na,b,0.9,1200\nfrom,to,p,cost\nb,c,0.75,2.5\nTotal,,1.65,1202."
           "5\n",
           CLEAN, "f:2: rows that name no link are left out: 3"},
          {"from,to,p,cost\na,b,0.9,1200\n#x,y,0.5,1\nb,c,0.75,2.5\n", CLEAN,
           "f:3: rows that start with #"});
}
END_TEST

START_TEST(headers_name_the_ends_in_many_ways)
{
    READS(CSV, {"UID,From Bus,To Bus\nA1,10,2\n", "2, 10 | A1:10-2", NULL},
          {"to,source,from\n1,census,2\n", "1, 2 | 2-1", NULL}, {"u v\n1 2\n", "1, 2 | 1-2", NULL},
          {"name,bus0,bus1\nL,x,y\n", "x, y | L:x-y", NULL},
          {"node_1,node_2\nx,y\n", "x, y | x-y", NULL},
          {"Origin Airport;Destination Airport\nOSL;TRD\n", "OSL, TRD | OSL-TRD", NULL},
          {"from_lat,from_id,to_lat,to_id\n5,x,6,y\n", "x, y | x-y from_lat=5 to_lat=6", NULL},
          {"from to 2023 2024\nx y 1 2\n", "x, y | x-y 2023=1 2024=2", NULL},
          {"index from to\n7 1 2\n", "1, 2 | 7:1-2", NULL},
          {"source,target\nsource,x\n", "source, x | source-x", "read as the header"},
          {"u v\nv w\n", "u, v, w | u-v, v-w", "read as a link"},
          {"s u\nu v\n", "s, u, v | s-u, u-v", NULL},
          {"node1 node2\nnode3 node4\n", "node1, node2, node3, node4 | node1-node2, node3-node4",
           "read as a link"});
}
END_TEST

START_TEST(columns_have_their_meanings)
{
    READS(CSV,
          {"id,from,to,label,one_way\nx,1,2,Main St,yes\ny,2,1,,1\nz,1,2,,\n",
           "1, 2 | x:1>2 'Main St', y:2>1, z:1-2", NULL},
          {"Source,Target,Type\n1,2,Directed\n2,1,Directed\n2,3,Undirected\n3,1,Directed\n",
           "1, 2, 3 | 1-2, 2-3, 3>1", "folded"},
          {"from,to,oneway\n1,2,x\n2,3,no\n", "1, 2, 3 | 1>2, 2-3", NULL},
          {"id,from,to\nx,1,2\nx,1,2\n", "1, 2 | 1-2, 1-2", "f:3: a link has the id of another"},
          {"from,to,MTBF (years),mttr_h\n1,2,2,5\n",
           "1, 2 | 1-2 mtbf=17520 MTBF (years)=2 mttr=5 mttr_h=5", "into hours"},
          {"from,to,dist,P (MW),uptime (%)\n1,2,\xE2\x88\x92"
           "3,120,99.9\n",
           "1, 2 | 1-2 length=-3 dist=-3 P (MW)=120 uptime=0.999", NULL},
          {"from,to,P(fail)\n1,2,0.01\n", "1, 2 | 1-2 q=0.01", NULL},
          {"from,to,p (up),q [-]\n1,2,0.9,0.1\n", "1, 2 | 1-2 q=0.1", NULL},
          {"from,to,q (ppm),p [bar]\n1,2,0.5,0.8\n", "1, 2 | 1-2 q (ppm)=0.5 p [bar]=0.8",
           "\"q (ppm)\" is not read as a probability"},
          {"from,to,p (that the link fails at least once in a year of ordinary service)\n1,2,0.5\n",
           "1, 2 | 1-2 p (that the link fails at least once in a year of ordinary service)=0.5",
           "not read as a probability"},
          {"from,to,age,p\n1,2,3,n/a\n2,3,old,0\n", "1, 2, 3 | 1-2, 2-3 q=1",
           "f:3: age is not plainly a number"},
          {"from,to,up\n1,2,0.99999999999999999999\n", "1, 2 | 1-2 up=1", "rounds to 1"},
          {"id,from,to\n1,1,2\n2,2,3\nTotal,3,5\n", "1, 2, 3 | 1-2, 2-3",
           "f:4: rows that name no link"},
          {"from;to;cost\n1;2;1.200\n", "1, 2 | 1-2 cost=1.2",
           "f:2: no number shows the decimal mark"},
          {"from,to,cost,lanes\n1,2,1.125,\"1,2\"\n1,2,0.5,x\n",
           "1, 2 | 1-2 cost=1.125, 1-2 cost=0.5", "lanes"},
          {"from,to,95% limit,q [in %]\n1,2,7,5\n", "1, 2 | 1-2 q=0.05 95% limit=7", NULL},
          {"from,to\n1.0,2.0\n2,3.0\n", "1, 2, 3 | 1-2, 2-3", "whole numbers"},
          {"from,to\nOslo,x\noslo.,x\n", "Oslo, x, oslo. | Oslo-x, oslo.-x",
           "differs from another node"},
          {"from,to\n\xC3\xA9,e\xCC\x81\n", "\xC3\xA9, e\xCC\x81 | \xC3\xA9-e\xCC\x81",
           "differs from another node"},
          {"from,to\nA,\xEF\xBC\xA1\n", "A, \xEF\xBC\xA1 | A-\xEF\xBC\xA1",
           "differs from another node"});
}
END_TEST

START_TEST(probabilities_keep_every_digit)
{
    netrel_graph *graph =
        parsed("from,to,p\n1,2,0.99999999999999999999\n1,2,99.99999999999999999%\n"
               "1,2,1e-300\n1,2,1.000\n1,2,9.99999999e-1\n");
    const double p[] = {1, 1, 1e-300, 1, 0.999999999}, q[] = {1e-20, 1e-19, 1, 0, 1e-9};
    for (int32_t i = 0; i < LENGTH(p); i++)
        expect(graph->links.p[i] == p[i] && graph->links.q[i] == q[i]);
    netrel_graph_free(graph);
}
END_TEST

START_TEST(faulty_tables_are_refused_with_the_place)
{
    REFUSES(
        NETREL_FORMAT_AUTO,
        {"from,to,p\n1,2,0.9\n2,3,1.2\n", "f:3: p is 1.2; a probability must lie"},
        {"from,to,q\n1,2,NaN\n", "f:2: q is NaN"}, {"from,to,q\n1,2,-0.1\n", "f:2: q is -0.1"},
        {"from,to,q\n1,2,1e-400\n", "neither 0 nor 1"},
        {"from,to,p\n1,2,1.00000000000000000001\n", "neither 0 nor 1"},
        {"from,to,p\n1,2,high\n", "f:2: p is \"high\", which is not a number"},
        {"from,to,p,q\n1,2,0.9,0.2\n", "f:2: link 1: p is 0.9 and q is 0.2"},
        {"from,to,p,p (%)\n1,2,0.9,90\n", "keep one"},
        {"from,to,p,P\n1,2,0.9,0.8\n", "f:1: two columns are headed"},
        {"from;to;cost\n1;2;1,234\n", "f:2: cost is \"1,234\", whose mark"},
        {"from;to;cost\n1;2;1.234\n1;2;0,5\n1;2;0.5\n", "f:2: cost is \"1.234\", whose mark"},
        {"from,to,p\n1,2,0,9\n", "f:2: the row has 4 cells, but the header has 3; a decimal comma"},
        {"from,to,p\n1,2,0.9\n2,3", "f:3: the file is cut off"},
        {"from,to,p\na,b,0.9\n\nnode,p\na,0.8\n", "f:4: a second table"},
        {"from;to\na;b\n;\nid;lat\na;60\n", "f:4: a second table"},
        {"from,to\n1,\n", "f:2: the row has nothing under \"to\""},
        {"from,to\n1,\"2\n", "f:2: a quote is never closed"},
        {"from,to\n1,\"2\"x\n", "text follows the closing quote"},
        {"from,to,q\n,,%\n1,2,0.5\n", "f:2: move the unit into the heading"},
        {"alpha,beta,p\nx,y,0.9\n", "f:1: the header names no two columns"},
        {"link\tvalue\n1\t0.5\n", "f:1: the header names no two columns"},
        {"from,to\n", "no nodes and no links"}, {" \n", "the file is empty"});
}
END_TEST

TESTS(saved_tables_read_as_clean_ones, headers_name_the_ends_in_many_ways,
      columns_have_their_meanings, probabilities_keep_every_digit,
      faulty_tables_are_refused_with_the_place)
