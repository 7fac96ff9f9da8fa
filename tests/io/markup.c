/* GML, GraphML, JSON and DOT. */
#include "reading.h"

#define GRAPHML(keys, direction, body)                                                             \
    "<graphml>" keys "<graph edgedefault='" direction "'>" body "</graph></graphml>"
#define TWO_NODES "<node id='a'/><node id='b'/>"
#define GML_NODES "node [id 1] node [id 2] "

START_TEST(gml_reads_the_shapes_that_break_others)
{
    READS(NETREL_FORMAT_GML,
          {"# remark\nCreator \"x\" graph[edge[source 1 target 2 q 1.E-05]" GML_NODES "]",
           "1, 2 | 1-2 q=1e-05", NULL},
          {"graph [ node [ label \"A ] [\nB\" id 1 ] node [ id 2 label \"A ] [\nB\" ] node [ id x "
           "label Z\xC3\xBCrich ] ]",
           "1 'A ] [\nB', 2 'A ] [\nB', x 'Z\xC3\xBCrich' |", NULL},
          {"graph [ node [ id 1 label \"&#233;&amp;&#x41;&c\" name \"n\" Longitude -7.5 lat 3 a "
           "INF b NAN c -INF ] ]",
           "1 '\xC3\xA9&A&c' longitude=-7.5 latitude=3 a=inf c=-inf |", NULL},
          {"graph [ stats [ node [ id 9 ] ] node [ id 1 graphics [ x 1 y 2 w 3 Line [ x 7 ] ] ] ]",
           "1 x=1 y=2 |", NULL},
          {"graph [ multigraph 0 " GML_NODES
           "edge [ source 1 target 2 Source \"web\" ] edge [ source 2 target 1 ] ]",
           "1, 2 | 1-2, 2-1", NULL},
          {"graph [ " GML_NODES
           "edge [ source 1 target 2 cost 1 ] edge [ source 2 target 1 cost 2 p 0.5 ]\n"
           "edge [ source 1 target 2 ] edge [ source 1 target 1 ] directed 1 ]",
           "1, 2 | 1-2 q=0.5 cost=1, 1>2, 1-1", "cost differs"},
          {"graph [ node [ id 0 label \"1\" ] node [ id 1 label \"2\" ] ]", "0 '1', 1 '2' |",
           "also another node's id"},
          {"graph [ node [ id 1 pos 1.5 pos 2 pos 3 ] node [ id 2 pos \"(4, 5)\" ] node [ id 3 pos "
           "6 ] ]",
           "1 x=1.5 y=2 z=3, 2 x=4 y=5, 3 pos=6 |", NULL},
          {"graph [ node [ id 0 isGroup 1 ] node [ id 1 isGroup 1 ] node [ id 2 ] edge [ source 1 "
           "target 2 ] ]",
           "1, 2 | 1-2", "left out: 1"},
          {"graph [ node [ id 1 p 0.5 p 0.25 ] ]", "1 q=0.75 |", "p is given twice"});
    REFUSES(NETREL_FORMAT_GML,
            {"graph [ node [ id 1 ]\nnode [ id 1 ] ]", "f:2: a second node has the id \"1\""},
            {"graph [ node [ label \"x\" ] ]", "a node has no id"},
            {"graph [ " GML_NODES "\nedge [ source 1 target 3 ] ]", "f:2: a link ends at \"3\""},
            {"graph [ " GML_NODES "edge [ source 1 ] ]", "a link has no target"},
            {"graph [ " GML_NODES "edge [ source 1 source 2 ] ]", "second source"},
            {"graph [ node [ id 1 p NAN ] ]", "p is NAN"},
            {"graph [ node [ id 1 node [ id 2 ] ] ]", "is a ] missing"},
            {"graph [ node [ id ] ]", "has no value"}, {"graph [ node [ id \"\" ] ]", "no id"},
            {"graph [ directed 2 ]", "must be 0 or 1"}, {"graph [ ] graph [ ]", "a second graph"},
            {"graph [ ] ]", "expected a key"}, {"a b", "no \"graph [\""});
}
END_TEST

START_TEST(graphml_reads_the_shapes_that_break_others)
{
    READS(NETREL_FORMAT_GRAPHML,
          {GRAPHML(
               "<key id='k' for='edge' attr.name='q' attr.type='Real'><default>0.1</default></key>"
               "<key id='c' attr.name='cost'><default>2</default></key><key id='z' for='port'/>",
               "undirected",
               "<node id='a'><port name='n'><data key='c'>9</data></port></node><node id='b'/>"
               "<edge id='e' source='a' target='b'/><edge id='e' source='b' target='a'>"
               "<data key='k'>\n 0.2 </data><data key='length'>5</data></edge>"),
           "a cost=2, b cost=2 | a-b q=0.1 cost=2, b-a q=0.2 cost=2 length=5", "the id of another"},
          {"<?xml version='1.0'?><!DOCTYPE graphml [ <!ELEMENT x ANY> ]><!-- <node id='x'/> "
           "--><g:graphml xmlns:g='u'>"
           "<g:graph edgedefault = \"undirected\"><g:node id='&lt;a>'><g:data key='label'>x<!-- y "
           "--><![CDATA[<&amp;]]>&#33;"
           "</g:data></g:node ></g:graph></g:graphml>",
           "<a> 'x<&amp;!' |", NULL},
          {GRAPHML("", "directed",
                   TWO_NODES "<edge source='a' target='b'/><edge source='b' target='a'>"
                             "<data key='oneway'>[True, False]</data></edge><edge source='b' "
                             "target='a'/><edge source='b' target='a' directed='false'/>"),
           "a, b | a-b, b>a, b-a", "folded"},
          {GRAPHML("<key id='g' for='node' yfiles.type='nodegraphics'/>", "undirected",
                   "<node id='n0'><graph><node id='n0::a'><data key='g'><y:ShapeNode><y:Geometry "
                   "x='1' y='2' width='3'/>"
                   "<y:NodeLabel>Oslo<y:LabelModel/></y:NodeLabel><node "
                   "id='no'/></y:ShapeNode></data></node></graph></node>"),
           "n0::a 'Oslo' x=1 y=2 |", "left out: 1"},
          {GRAPHML("<key id='d' for='graph' attr.name='crs'/>", "undirected",
                   "<node id='a'><data key='x'>10</data><data key='y'>60</data></node><data "
                   "key='d'>epsg:4326</data>"),
           "a longitude=10 latitude=60 |", NULL},
          {"<?xml version='1.0' encoding='ISO-8859-1'?>" GRAPHML("", "undirected",
                                                                 "<node id='\xE9'/>"),
           "\xC3\xA9 |", NULL},
          {GRAPHML("<key id='d0' for='edge' attr.name='q'/>", "undirected",
                   "<node id='a'><data key='d0'>0.1</data></node>"),
           "a q=0.1 |", NULL},
          {"<graphml><graph>" TWO_NODES "</graph></graphml>", "a, b |", "no edgedefault"});
    REFUSES(NETREL_FORMAT_GRAPHML,
            {"<!DOCTYPE g [\n<!ENTITY a 'aa'>]><graphml/>", "f:2: the file defines an entity"},
            {GRAPHML("", "undirected", "<node/>"), "<node> has no id"},
            {GRAPHML("", "undirected", "<node id=a/>"), "malformed"},
            {GRAPHML("", "undirected", "<node id='a'>"), "</graph> does not close"},
            {GRAPHML("", "undirected", "<hyperedge/>"), "no <hyperedge>"},
            {GRAPHML("", "mixed", ""), "edgedefault is \"mixed\""},
            {GRAPHML("<key id='a' attr.name='p'/><key id='a' attr.name='q'/>", "directed", ""),
             "two keys"},
            {GRAPHML("<graph/>", "directed", ""), "a second graph"},
            {"<graphml/><graphml/>", "a second document"}, {"1 2", "not GraphML"});
}
END_TEST

START_TEST(json_reads_as_its_writers_mean_it)
{
    READS(
        NETREL_FORMAT_JSON,
        {"{\"graph\": {\"nodes\": 2, \"x\": [[], {\"a\": {}}]}, \"edges\": [{\"source\": 1.0, "
         "\"target\": \"b\", \"p\": \"0.9\", \"cost\": null, \"v\": [1]}],"
         "\"nodes\": [{\"pos\": [1, 2, 3], \"id\": 1, \"w\": NaN}, {\"id\": \"b\", \"name\": "
         "\"\\u00e9\\ud83d\\ude00\\\"\\ud800\"}]}",
         "1 x=1 y=2, b '\xC3\xA9\xF0\x9F\x98\x80\"\xEF\xBF\xBD' | 1-b q=0.1", NULL},
        {"// remark\n{\"nodes\": [\"a\", \"b\",], /* x */ \"links\": [[\"a\", \"b\", 2], [\"b\", "
         "\"a\", {\"q\": 0.5}], [\"a\", \"b\"]], \"directed\": true}",
         "a, b | a-b q=0.5 weight=2, a>b", "folded"},
        {"{\"nodes\": [{\"id\": [0, 1]}], \"links\": [{\"source\": [0,1], \"target\": [ 0 , 1 ]}]}",
         "[0,1] | [0,1]-[0,1]", NULL},
        {"{\"nodes\": [{\"name\": \"x\"}, {\"name\": \"y\"}], \"links\": [{\"source\": 1, "
         "\"target\": 0}]}",
         "0 'x', 1 'y' | 1-0", "position from 0"},
        {"{\"nodes\": [{\"name\": \"x\"}, {\"name\": \"y\"}], \"links\": [{\"source\": \"y\", "
         "\"target\": \"x\"}]}",
         "x 'x', y 'y' | y-x", "by its name"},
        {"{\"elements\": {\"nodes\": [{\"data\": {\"id\": \"a\"}, \"position\": {\"x\": 1, \"y\": "
         "2}}], \"edges\": []}}",
         "a x=1 y=2 |", NULL},
        {"[[\"a\\rb\", \"\\ufeffc\"]]", "a\nb, c | a\nb-c", NULL},
        {"[{\"from\": 2, \"to\": 1, \"id\": \"L\"}]", "1, 2 | L:2-1", NULL});
    REFUSES(NETREL_FORMAT_JSON, {"{\"type\": \"FeatureCollection\", \"features\": []}", "GeoJSON"},
            {"{\"nodes\": [], \"adjacency\": []}", "adjacency JSON"},
            {"{\"nodes\": [1]}", "not node-link JSON"},
            {"{\"links\": [], \"edges\": []}", "one array"},
            {"{\"links\": [[1, 2, 3, 4]]}", "at most three"},
            {"{\"links\": [\n{\"source\": 1, \"target\": 2, \"p\": [0.5]}]}",
             "f:2: expected a string or a number"},
            {"{\"links\": [[1 2]]}", "a comma or ]"}, {"{links: []}", "double quotes"},
            {"{\"links\" []}", "a colon"}, {"{\"a\\q\": 1}", "unknown escape"},
            {"{\"directed\": 2}", "true or false"}, {"[[1, 2]] x", "text follows"},
            {"1 2", "not JSON"});
}
END_TEST

START_TEST(json_keeps_attributes_apart_from_structure)
{
    READS(NETREL_FORMAT_JSON,
          {"{\"directed\": false, \"graph\": {\"directed\": true, \"nodes\": [\"x\"], \"edges\": "
           "null}, \"links\": [[1, 2]]}",
           "1, 2 | 1-2", NULL},
          {"{\"graph\": {\"directed\": true}, \"links\": [[1, 2]]}", "1, 2 | 1>2", "one-way: 1"},
          {"{\"links\": [{\"from\": 8, \"to\": 9, \"metadata\": {\"source\": \"survey\"}, "
           "\"source\": 1, \"target\": 2}]}",
           "1, 2 | 1-2", NULL},
          {"{\"nodes\": [{\"data\": {\"id\": 7}, \"id\": 1}], \"links\": [[1, 1]]}", "1 '7' | 1-1",
           NULL},
          {"{\"elements\": [{\"data\": {\"source\": \"a\", \"target\": \"b\"}}, {\"data\": "
           "{\"id\": \"a\", \"source\": \"x\"}}, {\"data\": {\"id\": \"b\"}}]}",
           "a, b | a-b", NULL});
    REFUSES(NETREL_FORMAT_JSON, {"{\"elements\": [1]}", "expected an element"});
}
END_TEST

START_TEST(json_ends_may_be_keys_names_or_positions)
{
    READS(NETREL_FORMAT_JSON,
          {"{\"options\": {\"type\": \"directed\"}, \"nodes\": [{\"key\": \"1\"}, {\"key\": "
           "\"0\"}, {\"key\": \"2\"}], \"edges\": [{\"source\": \"1\", \"target\": \"2\"}]}",
           "1 key=1, 0 key=0, 2 key=2 | 1>2", "by its key"},
          {"{\"nodes\": [{\"name\": \"1\"}, {\"name\": \"2\"}, {\"name\": \"3\"}], \"links\": "
           "[[\"1\", \"2\"]]}",
           "1 '1', 2 '2', 3 '3' | 1-2", "by its name"},
          {"{\"nodes\": [{\"name\": \"1\"}, {\"name\": \"2\"}, {\"name\": \"3\"}], \"links\": [[1, "
           "2]]}",
           "0 '1', 1 '2', 2 '3' | 1-2", "position from 0"},
          {"{\"multigraph\": false, \"nodes\": [{\"name\": 2}, {\"name\": 0}, {\"name\": 1}], "
           "\"links\": [[2, 0]]}",
           "2 '2', 0 '0', 1 '1' | 2-0", "by its name"},
          {"{\"nodes\": [{\"id\": \"a\"}, {\"id\": \"b\"}, {\"id\": \"c\"}], \"links\": [[2, 0]]}",
           "a, b, c | c-a", "position from 0"},
          {"{\"nodes\": [\"a\", \"b\"], \"links\": [{\"source\": {\"x\": 1, \"id\": \"a\"}, "
           "\"target\": {\"id\": \"b\"}, \"q\": 0.1}]}",
           "a, b | a-b q=0.1", NULL});
    REFUSES(NETREL_FORMAT_JSON, {"{\"nodes\": [1, 2], \"links\": [[0, 1]]}", "ends at \"0\""},
            {"{\"nodes\": [\"a\", \"b\"], \"links\": [[1, 2]]}", "ends at \"1\""});
}
END_TEST

START_TEST(dot_reads_chains_subgraphs_and_defaults)
{
    READS(NETREL_FORMAT_DOT,
          {"/* x */ strict graph \"g\" { rankdir=LR; graph [p=7]\n# remark\n a -- b:n:e -- \"c\" + "
           "\"d\" [q=1e-3; cost=\"2\"][label=<<b>x</b>>] };",
           "a, b, cd | a-b '<b>x</b>' q=0.001 cost=2, b-cd '<b>x</b>' q=0.001 cost=2", NULL},
          {"graph { a; node [p=0.5, label=\"\\N\"] edge [q=0.1] edge [q=0.2] subgraph s { edge "
           "[q=0.3] a -- b } b -- c; a, c [pos=\"1,-2!\"] }",
           "a x=1 y=-2, b q=0.5, c q=0.5 x=1 y=-2 | a-b q=0.3, b-c q=0.2", NULL},
          {"digraph { edge [dir=back]; a -> b; b -> c [dir=forward] }", "a, b, c | b>a, b>c",
           "one-way: 2"},
          {"graph { a -- b [dir=forward]; a [pos=\"(0.5, 1)\"]; b [pos=\"[2. 3.]\"] }",
           "a x=0.5 y=1, b x=2 y=3 | a>b", "one-way: 1"},
          {"strict graph { a -- b\nb -- a }", "a, b | a-b, b-a", "f:2: this link repeats another"},
          {"graph { subgraph s { a }\nb -- subgraph s { c } }", "a, b, c | b-c",
           "f:2: this subgraph is opened again"},
          {"graph{{a -- b; a} -- {c d} [cost=1]}",
           "a, b, c, d | a-b, a-c cost=1, a-d cost=1, b-c cost=1, b-d cost=1", NULL},
          {"digraph G { 1 -> 2 -> 1; 2 -> -3.5; 1 -> \"x\\\"\\\ny\" [dir=both] }",
           "1, 2, -3.5, x\"y | 1-2, 2>-3.5, 1-x\"y", "folded"});
    REFUSES(NETREL_FORMAT_DOT, {"graph {\na -> b }", "f:2: expected -- in a graph"},
            {"graph { a -- }", "expected a node"}, {"graph { a [p] }", "expected ="},
            {"graph { a [=] }", "name=value"}, {"graph { a } graph { b }", "one graph"},
            {"1 2", "graph or digraph"});
}
END_TEST

TESTS(gml_reads_the_shapes_that_break_others, graphml_reads_the_shapes_that_break_others,
      json_reads_as_its_writers_mean_it, json_keeps_attributes_apart_from_structure,
      json_ends_may_be_keys_names_or_positions, dot_reads_chains_subgraphs_and_defaults)
