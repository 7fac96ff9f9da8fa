/* Reading pairs from a table, a TNTP trips file and SNDlib's demands. */
#include "command.h"

#include <string.h>

static const char chain[] = "from,to,q\n1,2,0.1\n2,3,0.1\n";

#define TRIPS "<NUMBER OF ZONES> 4\n<TOTAL OD FLOW> 14.5\n<END OF METADATA>\n\n~ a comment\n"
#define NATIVE "?SNDlib native\nNODES (\n 1\n 2\n 3\n)\nLINKS (\n DEMANDS ( 1 2 ) 0 0 0 1 ( )\n)\n"
#define XML "<network xmlns=\"sndlib\"><demands>\n"
#define DEMAND(from, to, value)                                                                    \
    "<demand id=\"d\"><source>" from "</source><target>" to "</target><demandValue>" value         \
    "</demandValue></demand>\n"

/* Each gives the pair 1:3 the weight 2.5, and 3:2 the weight 10. */
static const char *const spellings[] = {
    "from,to,weight\n1,3,2.5\n3,2,10\n",
    "\xEF\xBB\xBFTraffic in May\r\n\r\nOrigin;Destination;Trips (a "
    "day)\r\n1;3;2,5\r\n3;2;10\r\n2;1;0\r\n",
    "source\ttarget\tflow\tweight\n1.0\t3.0\t7\t2.5\n2.0\t2.0\t7\t4\n3.0\t2.0\t7\t10\n1\t2\t7\t-"
    "1\n",
    TRIPS "Origin \t1 \n 1 : 2.0; 3 :\t2.5 ; 4 : 0.0;\nOrigin 2\n\nOrigin 3\n2:1e+001;",
    "Origin 1\n3 : 2.5;\nOrigin 3\n2 : 10;\n",
    NATIVE "DEMANDS (\n# a comment\n a ( 1 3 ) 1 2.50 UNLIMITED\n b ( 3 2 ) 1 10 "
           "4\n)\nADMISSIBLE_PATHS (\n a ( P ( L ) )\n)\n",
    XML DEMAND("1", "3", "2.5") DEMAND("3", "2", " 10.0 ") "</demands></network>",
};

static netrel_graph *graph;
static netrel_criterion *criterion;

static void start(void)
{
    expect_ok(netrel_graph_parse(ctx, NULL, chain, strlen(chain), NETREL_FORMAT_CSV, &graph));
    criterion = criterion_for(graph, NETREL_RULE_SERVICE, NULL);
}

static void finish(void)
{
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
}

static netrel_status parse(const char *text)
{
    describe_case("%s", text);
    netrel_context_clear_warnings(ctx);
    return netrel_criterion_parse_pairs(ctx, criterion, graph, "d", text, strlen(text),
                                        NETREL_FORMAT_AUTO);
}

static void expect_pairs(double first_weight, double second_weight)
{
    netrel_service *service = NULL;
    netrel_consumer first = {.size = sizeof first}, second = first;
    expect_ok(netrel_service_compute(ctx, graph, criterion, NULL, NULL, 0, &service));
    expect(netrel_service_count(service) == 2);
    expect_ok(netrel_service_get_consumer(ctx, service, 0, &first));
    expect_ok(netrel_service_get_consumer(ctx, service, 1, &second));
    expect(first.from == 0 && first.to == 2 && first.weight == first_weight);
    expect(second.from == 2 && second.to == 1 && second.weight == second_weight);
    netrel_service_free(service);
}

START_TEST(every_spelling_gives_the_same_pairs)
{
    start();
    for (int32_t i = 0; i < LENGTH(spellings); i++) {
        expect_ok(parse("from to\n1 3\n3 2\n"));
        expect_pairs(1, 1);
        write_file(scratch_path("pairs"), spellings[i]);
        describe_case("%s", spellings[i]);
        expect_ok(netrel_criterion_read_pairs(ctx, criterion, graph, scratch_path("pairs"),
                                              NETREL_FORMAT_AUTO));
        expect_pairs(2.5, 10);
    }
    finish();
}
END_TEST

START_TEST(what_is_left_out_is_said)
{
    static const char *const cases[][2] = {
        {"from,to,tons\n1,3,5\n", "each pair weighs 1, and \"tons\" is left out"},
        {"from,to\n1,3\n2,2\n", "from a node to itself are left out: 1"},
        {"from,to,weight\n1,3,1\n2,3,-1\n", "negative weight are left out: 1"},
        {TRIPS "Origin 1\n3 : 2.5;\n", "sum to 2.5, but the file declares 14.5"},
    };
    start();
    for (int32_t i = 0; i < LENGTH(cases); i++) {
        expect_ok(parse(cases[i][0]));
        expect(netrel_context_warning(ctx, 0) &&
               strstr(netrel_context_warning(ctx, 0), cases[i][1]));
    }
    finish();
}
END_TEST

START_TEST(a_bad_file_is_refused_with_its_line_and_changes_nothing)
{
    static const char *const cases[][2] = {
        {"from,to,weight\n1,3,2\n3,2,many\n",
         "d:3: the weight is missing, or is not plainly a number"},
        {"from,to,weight\n1,3,\n", "d:2: the weight"},
        {"from,to,weight\n1,3,inf\n", "d:2: the weight"},
        {"from,to,weight\n1,3,0\n", "no consumer"},
        {"1,3\n3,2\n", "needs a header"},
        {TRIPS "Origin 1\n3 : x;\n", "d:7: the flow is \"x\""},
        {TRIPS "Origin 1\n3 2.5;\n2 : 1;\n", "d:7: \"3\" does not start a trip"},
        {TRIPS "Origin 1\n3 : 2.", "cut off"},
        {"<NUMBER OF LINKS> 1\n<END OF METADATA>\n1 2 ;\n", "no TNTP trips file"},
        {NATIVE, "no SNDlib demands"},
        {NATIVE "DEMANDS (\n a ( 1 3 ) 1 x 1\n)\n", "d:11: the weight"},
        {NATIVE "DEMANDS (\n a ( 1 ) 1 2 1\n b ( 1 3 ) 1 2 1\n)\n",
         "d:11: \"a\" does not start a demand"},
        {NATIVE "DEMANDS (\n a ( 1 3 ) 1 2 1\n", "cut off"},
        {XML "<demand><source>1</source></demand></demands></network>", "d:2: the pair lacks"},
        {XML DEMAND("1", "3", "") "</demands></network>", "d:2: the weight"},
        {"graph [ node [ id 1 ] ]", "the format gml holds no pairs"},
    };
    start();
    expect_ok(parse(spellings[0]));
    for (int32_t i = 0; i < LENGTH(cases); i++)
        expect_error(parse(cases[i][0]), NETREL_ERROR_FORMAT, cases[i][1]);
    expect_error(parse("from,to\n1,3\n3,9\n"), NETREL_ERROR_NOT_FOUND,
                 "d:3: no node has the id or label \"9\"");
    expect_error(parse(TRIPS "Origin 1\n4 : 14.5;\n"), NETREL_ERROR_NOT_FOUND, "d:7: no node");
    expect_error(netrel_criterion_read_pairs(ctx, criterion, graph, scratch_path("none"), 0),
                 NETREL_ERROR_IO, "none");
    expect_pairs(2.5, 10);
    set_integer(NETREL_OPTION_MEMORY_LIMIT, 300);
    expect_error(parse(spellings[0]), NETREL_ERROR_LIMIT, "d: the table of pairs");
    finish();
}
END_TEST

START_TEST(a_file_may_end_anywhere)
{
    start();
    for (int32_t i = 0; i < LENGTH(spellings); i++)
        for (size_t size = 0; size < strlen(spellings[i]); size++) {
            describe_case("%.*s", (int)size, spellings[i]);
            netrel_status status = netrel_criterion_parse_pairs(
                ctx, criterion, graph, NULL, spellings[i], size, NETREL_FORMAT_AUTO);
            expect(status == NETREL_OK || status == NETREL_ERROR_FORMAT ||
                   status == NETREL_ERROR_NOT_FOUND);
        }
    finish();
}
END_TEST

static netrel_status read_spelling(netrel_context *own, void *argument)
{
    const char *text = spellings[*(int32_t *)argument];
    netrel_criterion *made = NULL;
    netrel_status status = netrel_criterion_new(own, NETREL_RULE_SERVICE, &made);
    if (status == NETREL_OK)
        status = netrel_criterion_parse_pairs(own, made, graph, NULL, text, strlen(text),
                                              NETREL_FORMAT_AUTO);
    netrel_criterion_free(made);
    return status;
}

START_TEST(failed_allocations_and_cancels_are_survived)
{
    start();
    for (int32_t i = 0; i < LENGTH(spellings); i++)
        expect_survives_allocation_failures(read_spelling, &i);
    expect_survives_cancels(read_spelling, &(int32_t){3});
    finish();
}
END_TEST

TESTS(every_spelling_gives_the_same_pairs, what_is_left_out_is_said,
      a_bad_file_is_refused_with_its_line_and_changes_nothing, a_file_may_end_anywhere,
      failed_allocations_and_cancels_are_survived)
