/* Edge lists without a header, and those of networkx, SNAP and KONECT. */
#include "reading.h"

#define LIST NETREL_FORMAT_EDGELIST

START_TEST(plain_lists_read_with_any_delimiter)
{
    READS(LIST, {"10 2\n2 1\n1 1\n10 2", "1, 2, 10 | 10-2, 2-1, 1-1, 10-2", NULL},
          {"New York,Oslo\nOslo,Rome\n", "New York, Oslo, Rome | New York-Oslo, Oslo-Rome", NULL},
          {"\"New York\" a#1 # remark\n", "New York, a#1 | New York-a#1", NULL},
          {"1\t2\n2 3\n", "1, 2, 3 | 1-2, 2-3", NULL},
          {"1 2 0,9\n1 3 1\n", "1, 2, 3 | 1-2 q=0.1, 1-3 q=0", "is read as p"},
          {"a;b;0.5;7\na;c;1.5;8\n", "a, b, c | a-b weight=0.5 column4=7, a-c weight=1.5 column4=8",
           "\"weight\""},
          {"a b fibre\nb c copper\n", "a, b, c | a-b, b-c", "holds text"},
          {"1.000000e+00 2.000000e+00\n", "1, 2 | 1-2", "whole numbers"},
          {"1 2\n2 1\n", "1, 2 | 1-2, 2-1", "also listed reversed"},
          {"Here,There\na,b\nb,c\n", "Here, There, a, b, c | Here-There, a-b, b-c",
           "f:1: this link touches no other"},
          {"Roads 2024\n1 2\n", "Roads, 2024, 1, 2 | Roads-2024, 1-2", "if it is a title"});
}
END_TEST

START_TEST(count_lines_are_not_links)
{
    READS(LIST, {"3 2\n1 2\n2 3\n", "1, 2, 3 | 1-2, 2-3", "read as a count"},
          {"4 2\n0 1 0.5\n0 2 0.5\n", "0, 1, 2, 3 | 0-1 q=0.5, 0-2 q=0.5", "read as a count"},
          {"3\n1 2\n2 3\n", "1, 2, 3 | 1-2, 2-3", "read as a count"},
          {"2\n1 2\n2 3\n", "1, 2, 3 | 1-2, 2-3", "read as a count"},
          {"3\n2\n1 2\n2 3\n", "1, 2, 3 | 1-2, 2-3", "read as a count"},
          {"3 3 2\n1 2\n2 3\n", "1, 2, 3 | 1-2, 2-3", "read as a count"},
          {"3 2\na b\nb c\n", "a, b, c | a-b, b-c", "read as a count"},
          {"1 2\n2 3\n3 4\n", "1, 2, 3, 4 | 1-2, 2-3, 3-4", NULL},
          {"3 9\n1 2\n2 3\n", "1, 2, 3, 9 | 3-9, 1-2, 2-3", "the file is cut off"});
}
END_TEST

START_TEST(an_index_column_is_no_node)
{
    READS(LIST, {"1 1 2\n2 1 3\n3 2 3\n", "1, 2, 3 | 1-2, 1-3, 2-3", "id, from and to"},
          {"0 0 1 0.9\n1 1 2 0.8\n", "0, 1, 2 | 0:0-1 q=0.1, 1:1-2 q=0.2", "column 4 lies in"},
          {"1 0 1\n2 0 2\n3 1 2\n4 1 0\n", "0, 1, 2 | 0-1, 0-2, 1-2, 1-0", "id, from and to"},
          {"1 2 2\n2 3 1\n", "1, 2, 3 | 1-2 weight=2, 2-3 weight=1", "\"weight\""},
          {"1 a b\n2 a c\n", "a, b, c | a-b, a-c", "id, from and to"},
          {"L1 a b\nL2 b c\n", "a, b, c | L1:a-b, L2:b-c", "id, from and to"},
          {"1 2 50\n2 3 70\n", "1, 2, 3 | 1-2 weight=50, 2-3 weight=70", "\"weight\""});
}
END_TEST

START_TEST(other_tools_lists_read)
{
    READS(
        LIST,
        {"0 1 {'q': 1e-05, 'note': 'a, b: }', 'v': [1, 2]}\n1 2 {}\n2 0 {'cost': "
         "np.float64(2.5)}\n",
         "0, 1, 2 | 0-1 q=1e-05, 1-2, 2-0 cost=2.5", NULL},
        {"0,1,{'p': 0.5, 'cost': 2}\n", "0, 1 | 0-1 q=0.5 cost=2", NULL},
        {"u v {'a': 1, 'b': 2}\n", "u, v | u-v a=1 b=2", NULL},
        {"0 1 {'label': '\xC3\xA9}\n", "0, 1 | 0-1 ''\xC3\xA9'", NULL},
        {"(0, 0) (0, 1) {}\n", "(0, 0), (0, 1) | (0, 0)-(0, 1)", NULL},
        {"# Directed graph: x.txt\n# Nodes: 3 Edges: 3\n# FromNodeId\tToNodeId\n0\t1\n1\t0\n1\t2\n",
         "0, 1, 2 | 0-1, 1>2", "folded"},
        {"# Undirected graph\n# Nodes: 2 Edges: 1\n0\t1\n0\t1\n", "0, 1 | 0-1, 0-1",
         "declares 1 links but holds 2"},
        {"# Undirected graph\n# Nodes: 2 Edges: 1\n0\t1\n1\t0\n", "0, 1 | 0-1", "folded"},
        {"\"from\" \"to\" \"p\"\n\"1\" \"a\" \"b\" 0.9\n\"2\" \"b\" \"c\" 0.8\n",
         "a, b, c | a-b q=0.1, b-c q=0.2", NULL},
        {"EndNodes_1,EndNodes_2,Weight\n1,2,5\n", "1, 2 | 1-2 Weight=5", NULL},
        {"% sym unweighted\n% 1 2 2\n1 2 1\n", "1, 2 | 1-2 weight=1", NULL},
        {"% asym unweighted\n1 2\n", "1, 2 | 1>2", "stay one-way: 1"},
        {"% bip unweighted\n1 1\n", "left1, right1 | left1-right1", NULL});
}
END_TEST

START_TEST(unclear_lists_are_refused)
{
    REFUSES(NETREL_FORMAT_AUTO, {"1 2\n2 3\n3", "f:3: the file is cut off"},
            {"1 2 3\n2 3\n3 4 5\n", "f:2: the row has 2 cells"},
            {"hello\n", "f:1: expected a link"}, {"4 2\n1 2\n2 3\n", "f:1: this row may be a link"},
            {"3 3\n1 2 0.5\n1 3 0.5\n", "cut off: it declares 3 links but holds 2"},
            {"7\n1 2\n2 3\n", "f:1: the count 7 is neither"},
            {"% sym unweighted\n% 2 3 3\n1 2\n", "cut off"},
            {"# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n1\t2\n", "cut off"},
            {"1 2 3\n2 3 1\n3 1 2\n", "\"id from to\" or \"from to weight\""},
            {"1 -> 2\n2 -> 3\n", "f:1: \"->\" is no node"},
            {"a b c\nd e f\n", "cannot tell which columns"},
            {"1,2,0,9\n1,3,0,8\n", "decimal marks"}, {"0 1 1\n1 0 1\n1 1 0\n", "adjacency matrix"},
            {"0 1 {'q': 0.1}\n1 2 {'q': 0.", "f:2: a { is never closed"},
            {"0 1\n1 {}\n1 0\n", "multiline adjacency list"},
            {"0 1 {0.1}\n", "expected 'name': value"}, {"0 1 {'q': 2}\n", "f:1: q is 2"});
}
END_TEST

TESTS(plain_lists_read_with_any_delimiter, count_lines_are_not_links, an_index_column_is_no_node,
      other_tools_lists_read, unclear_lists_are_refused)
