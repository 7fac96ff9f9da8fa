/* Scenarios from tables and arrays, their errors, the refusals, and the command. */
#include "command.h"

#include <math.h>
#include <string.h>

#define HEADER "scenario,probability,link,node,q,intensity\n"
#define TRIANGLE "id,from,to\nab,a,b\nbc,b,c\nca,c,a\n"
#define STORMS HEADER "storm,0.1,ab,,,\nstorm,,bc,,0.5,\nflood,0.02,,b,0.25,\ncalm,0.3,,,,\n"

static const double storms_unreliability = 0.1 * 0.5 + 0.02 * 0.25;

static netrel_status parse_triangle(netrel_context *own, netrel_graph **graph)
{
    return netrel_graph_parse(own, NULL, TRIANGLE, strlen(TRIANGLE), NETREL_FORMAT_CSV, graph);
}

static netrel_status parse_scenarios(netrel_context *own, netrel_graph *graph, const char *text)
{
    return netrel_graph_parse_scenarios(own, graph, "table", text, strlen(text));
}

static netrel_graph *triangle_under(const char *text)
{
    netrel_graph *graph = NULL;
    expect_ok(parse_triangle(ctx, &graph));
    expect_ok(parse_scenarios(ctx, graph, text));
    return graph;
}

static double unreliability_of(const netrel_graph *graph)
{
    netrel_estimate estimate = {.size = sizeof estimate};
    expect_ok(netrel_reliability_compute(ctx, graph, NULL, 0, &estimate));
    return estimate.unreliability;
}

START_TEST(tables_are_read_however_they_were_saved)
{
    static const char *const tables[] = {
        STORMS,
        "scenario,probability,from,to,node,q\ns,0.1,b,a,,\ns,0.1,b,c,,0.5\nf,0.02,,,b,0.25\n",
        "Hazards\r\nEvent;Link;Node;Probability (%);Q\r\nstorm;ab;;;1\r\nflood;;b;2;0,25\r\n"
        "storm;bc;;10;0,5\r\nstorm;ab;;10;1\r\n",
        "p\tnode\tlink\tprobability\tscenario\n0\t\tab\t0.1\t1\n0.5\t\tbc\t0.1\t1\n"
        "0.75\tb\t\t0.02\t2\n"};
    for (int32_t i = 0; i < LENGTH(tables); i++) {
        describe_case("%s", tables[i]);
        netrel_graph *graph = triangle_under(tables[i]);
        expect_relative(unreliability_of(graph), storms_unreliability, 1e-14);
        netrel_graph_free(graph);
    }
}
END_TEST

START_TEST(errors_name_the_line_and_change_nothing)
{
    static const struct {
        const char *text, *words;
    } cases[] = {
        {HEADER "a,0.1,ab,,,\na,0.1,xy,,,\n", "table:3: no link has"},
        {HEADER "a,0.6,ab,,,\nb,0.3,ab,,,\nc,0.2,bc,,,\n", "table:4: with scenario c the"},
        {HEADER "a,0.1,ab,,,\na,0.2,bc,,,\n", "table:3: scenario a has the probability 0.2 here"},
        {HEADER "a,0.1,ab,,,\nb,,bc,,,\n", "table:3: scenario b has no probability"},
        {HEADER "a,-0.1,ab,,,\n", "table:2: the probability of scenario a"},
        {HEADER "a,0.1,ab,,,0.3\n", "table:2: link ab has an intensity, but no fragility"},
        {HEADER "a,0.1,ab,,0.5,0.3\n", "table:2: give q or an intensity"},
        {HEADER "a,0.1,ab,,1.5,\n", "table:2: q is 1.5"},
        {HEADER "a,0.1,ab,,often,\n", "table:2: \"often\" under \"q\""},
        {HEADER "a,0.1,ab,,0.5,\na,0.1,ab,,0.6,\n", "table:3: scenario a lists link ab twice"},
        {HEADER ",0.1,ab,,,\n", "table:2: the row names no scenario"},
        {HEADER "a,0.1,,,0.5,\n", "table:2: the row names no link or node"},
        {HEADER, "no scenario"},
        {"scenario,link\na,ab\n", "table:1: no column is headed \"probability\""},
        {"a,0.1,ab\n", "needs a header"},
    };
    netrel_graph *graph = triangle_under(STORMS);
    for (int32_t i = 0; i < LENGTH(cases); i++)
        expect_error(parse_scenarios(ctx, graph, cases[i].text),
                     i == 0 ? NETREL_ERROR_NOT_FOUND : NETREL_ERROR_FORMAT, cases[i].words);
    expect_error(netrel_graph_set_scenarios(ctx, graph, 1, NULL, &(double){0.1}, &(int32_t){0},
                                            &(int32_t){6}, NULL, NULL, 1),
                 NETREL_ERROR_ARGUMENT, "entry 0: no link or node has the component number 6");
    expect_relative(unreliability_of(graph), storms_unreliability, 1e-14);
    expect_ok(parse_scenarios(ctx, graph, HEADER "a,0.6666667,,a,,\nb,0.3333334,,b,,\n"));
    expect_relative(unreliability_of(graph), 1, 1e-15);
    netrel_graph_free(graph);
}
END_TEST

/* The normal law's tails, from Abramowitz and Stegun. */
START_TEST(fragility_is_lognormal)
{
    const double z[] = {0, 1, -2, -10},
                 want[] = {0.5, 0.841344746068543, 0.0227501319481792, 7.61985302416053e-24};
    const double medians[] = {0.4, NAN, NAN}, sigmas[] = {0.6, NAN, NAN};
    netrel_graph *graph = triangle_under(STORMS);
    expect_ok(netrel_graph_set_attribute(ctx, graph, NETREL_NODES, "fragility_median", medians, 3));
    expect_ok(netrel_graph_set_attribute(ctx, graph, NETREL_NODES, "fragility_sigma", sigmas, 3));
    for (int32_t i = 0; i < LENGTH(z); i++) {
        expect_ok(netrel_graph_set_scenarios(ctx, graph, 1, NULL, &(double){0.5}, &(int32_t){0},
                                             &(int32_t){3}, NULL, &(double){0.4 * exp(0.6 * z[i])},
                                             1));
        expect_relative(unreliability_of(graph), want[i] / 2, 1e-12);
    }
    netrel_graph_free(graph);
}
END_TEST

START_TEST(scenarios_follow_their_links_into_a_new_graph)
{
    netrel_graph *graph = triangle_under(STORMS), *rest = NULL, *both = NULL;
    double q[3];
    expect_ok(netrel_graph_drop_links(ctx, graph, &(int32_t){0}, 1, &rest));
    expect_relative(unreliability_of(rest), storms_unreliability, 1e-14);
    expect_ok(netrel_graph_get_mean_probabilities(ctx, rest, NETREL_LINKS, NULL, q, 2));
    expect(q[0] == 0.05 && q[1] == 0);
    expect_ok(netrel_graph_get_mean_probabilities(ctx, rest, NETREL_NODES, NULL, q, 3));
    expect(isnan(q[0]) && q[1] == 0.005);
    expect_error(netrel_graph_unite(ctx, graph, rest, NETREL_UNION_KEEP, &both),
                 NETREL_ERROR_UNSUPPORTED, "second graph of a union cannot serve scenarios");
    netrel_graph_free(rest);
    netrel_graph_free(graph);
}
END_TEST

START_TEST(other_analyses_refuse_by_name)
{
    netrel_graph *graph = triangle_under(STORMS);
    netrel_spectrum *spectrum = NULL;
    netrel_diagram *diagram = NULL;
    netrel_lifetime *lifetime = NULL;
    netrel_ternary *ternary = NULL;
    netrel_smallest_cuts cuts = {.size = sizeof cuts};
    netrel_law law = {.size = sizeof law, .family = NETREL_LAW_EXPONENTIAL, .scale = 1};
    const netrel_status refused = NETREL_ERROR_UNSUPPORTED;
    expect_error(netrel_spectrum_compute(ctx, graph, NULL, 0, &spectrum), refused, "a spectrum");
    expect_error(netrel_diagram_compile(ctx, graph, NULL, 0, &diagram), refused, "diagram cannot");
    expect_error(netrel_smallest_cuts_compute(ctx, graph, NULL, 0, &cuts), refused, "cuts");
    expect_error(netrel_ternary_compute(ctx, graph, NULL, 0, &(int32_t){0}, 1, &ternary), refused,
                 "ternary");
    expect_error(netrel_lifetime_compute(ctx, graph, NULL, 0, &law, 1, &lifetime), refused,
                 "a lifetime cannot serve scenarios");
    netrel_graph_free(graph);
}
END_TEST

static netrel_status plan_under_scenarios(netrel_context *own, const netrel_graph *graph)
{
    netrel_design *design = NULL;
    netrel_plan *plan = NULL;
    netrel_graph *planned = NULL;
    netrel_status status = netrel_design_new(own, graph, NULL, 0, &design);
    status = status ? status
                    : netrel_design_set_candidates(own, design, NETREL_LINKS, NULL, NULL,
                                                   &(double){1}, NULL, 1);
    status = status ? status : netrel_plan_compute(own, design, NETREL_GOAL_BUDGET, 1, &plan);
    status = status ? status : netrel_plan_apply(own, plan, graph, &planned);
    netrel_graph_free(planned);
    netrel_plan_free(plan);
    netrel_design_free(design);
    return status;
}

/* With a criterion it samples service; without one it is exact, and plans. */
static netrel_status use_scenarios(netrel_context *own, void *criterion)
{
    static const double weights[] = {0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1}, q[] = {0.5, 0.5, 0.5};
    static const int32_t scenarios[] = {0, 0, 5}, components[] = {0, 1, 4};
    netrel_graph *graph = NULL;
    netrel_gradient *gradient = NULL;
    netrel_service *service = NULL;
    netrel_estimate estimate = {.size = sizeof estimate};
    netrel_risk risks[9] = {{.size = sizeof *risks}};
    netrel_context_set_integer(own, NETREL_OPTION_METHOD,
                               criterion ? NETREL_METHOD_CRUDE : NETREL_METHOD_AUTO);
    netrel_context_set_integer(own, NETREL_OPTION_SAMPLES, 4000);
    netrel_status status = parse_triangle(own, &graph);
    status = status ? status : parse_scenarios(own, graph, STORMS);
    status = status ? status
                    : netrel_graph_set_scenarios(own, graph, 8, NULL, weights, scenarios,
                                                 components, q, NULL, 3);
    status = status ? status
                    : netrel_graph_get_mean_probabilities(own, graph, NETREL_LINKS, NULL,
                                                          (double[3]){0}, 3);
    status = status ? status
                    : netrel_reliability_compute_risks(own, graph, NULL, 0, &estimate, risks, 9);
    status = status ? status : netrel_gradient_compute(own, graph, criterion, 0, &gradient);
    if (status == NETREL_OK)
        status = criterion ? netrel_service_compute(own, graph, criterion, NULL, NULL, 0, &service)
                           : plan_under_scenarios(own, graph);
    netrel_service_free(service);
    netrel_gradient_free(gradient);
    netrel_graph_free(graph);
    return status;
}

START_TEST(failed_allocations_and_cancels_leak_nothing)
{
    netrel_criterion *criterion = NULL;
    expect_ok(netrel_criterion_new(ctx, NETREL_RULE_SERVICE, &criterion));
    expect_ok(netrel_criterion_set_sources(ctx, criterion, &(int32_t){0}, 1));
    expect_survives_allocation_failures(use_scenarios, NULL);
    expect_survives_allocation_failures(use_scenarios, criterion);
    expect_survives_cancels(use_scenarios, criterion);
    netrel_criterion_free(criterion);
}
END_TEST

#define FILES " $SCRATCH/triangle.csv --scenarios $SCRATCH/storms.csv "

START_TEST(the_command_serves_or_refuses)
{
    write_file(scratch_path("triangle.csv"), TRIANGLE);
    write_file(scratch_path("storms.csv"), STORMS "<b>,0.01,ab,,1,\n<b>,,ca,,,0.3\n");
    const char *json = output_of("netrel reliability" FILES "--fragility 0.3,0.5 --json");
    expect_relative(json_number(json, "unreliability"), 0.06, 1e-14);
    expect(json_length(json, "scenarios") == 4 && json_is(json, "scenarios.0.name", "\"storm\""));
    expect_relative(json_number(json, "scenarios.0.share"), 0.05 / 0.06, 1e-14);
    expect_relative(json_number(json, "normal_day.probability"), 0.57, 1e-14);
    const char *page = output_of("netrel report" FILES "--fragility 0.3,0.5 --budget 1");
    expect(strstr(page, "<td>&#60;b&#62;</td>") && !strstr(page, "Failures are independent"));
    write_file(scratch_path("storms.csv"), STORMS);
    json = output_of("netrel service" FILES "--sources a --json");
    expect_relative(json_number(json, "items.0.unreliability"), storms_unreliability, 1e-14);
    expect_relative(json_number(json, "scenarios.0.unreliability"), 0.25, 1e-14);
    json = output_of("netrel design" FILES "--budget 1 --raise-to 0.9 --json");
    expect(json_is(json, "reinforce.0", "\"ab\""));
    expect_relative(json_number(json, "unreliability_after"), 0.1 * 0.1 * 0.5 + 0.005, 1e-14);
    expect(strstr(run_line("netrel convert" FILES).err, "scenarios, so they are left out"));
    expect_refusal("netrel reliability" FILES "--method spectrum", 1, "spectrum cannot serve");
    expect_refusal("netrel sets" FILES, 1, "sets cannot serve scenarios");
    expect_refusal("netrel design" FILES "--remove 1", 1, "removals cannot serve scenarios");
    expect_refusal("netrel service" FILES "--sources a --exceed 1", 1, "cannot serve scenarios");
    expect_refusal("netrel service" FILES "--sources a --mtbf 9 --mttr 1", 1,
                   "repair times cannot serve scenarios");
}
END_TEST

TESTS(tables_are_read_however_they_were_saved, errors_name_the_line_and_change_nothing,
      fragility_is_lognormal, scenarios_follow_their_links_into_a_new_graph,
      other_analyses_refuse_by_name, failed_allocations_and_cancels_leak_nothing,
      the_command_serves_or_refuses)
