#include "input/problem.h"

#include "app/options.h"
#include "input/consumers.h"
#include "input/names.h"
#include "input/network.h"

#include <math.h>
#include <string.h>

const cli_option cli_criterion_options[] = {
    CLI_HEADING(CLI_ON_CRITERION),
    {"terminals", "A,B,...", "the nodes that must stay connected (default: all)"},
    {"sources", "A,B,...",
     "every terminal must reach one of these, or of a group such as 'supply'"},
    {"clusters", "K,...", "one level each: UP with at most K terminal clusters"},
    {"largest", "N,...", "one level each: UP with a component of at least N nodes"},
    {"flow", "D,...", "one level each: UP with flow D between two terminals"},
    {"fail", "WHAT", "links, nodes or both: what can fail"},
    {"terminals-fail", NULL, "node options apply to terminals and sources too"},
    {"undirected", NULL, "treat one-way links as two-way"},
    {NULL, NULL, NULL},
};

const cli_option cli_probability_options[] = {
    CLI_HEADING(CLI_ON_PROBABILITIES),
    {"p", "X", "every link's probability of working; overrides the file"},
    {"q", "X", "every link's probability of failing; overrides the file"},
    {"default-q", "X", "the same, but only for links that the file gives none"},
    {"node-p", "X", "the probability of working of every node but terminals and sources"},
    {"node-q", "X", "their probability of failing"},
    {NULL, NULL, NULL},
};

static void read_rule(cli *app, cli_problem *problem)
{
    static const double one = 1;
    static const char *const options[] = {"sources", "clusters", "largest", "flow"}; /* by rule */
    problem->thresholds = &one;
    problem->levels = 1;
    cli_exclusive(app, "largest", "terminals");
    for (int32_t rule = NETREL_RULE_CLUSTERS; rule < CLI_COUNT(options); rule++) {
        for (int32_t other = 0; other < rule; other++)
            cli_exclusive(app, options[other], options[rule]);
        if (cli_has(app, options[rule])) {
            problem->rule = rule;
            problem->thresholds = cli_reals(app, options[rule], &problem->levels);
        }
    }
    if (cli_wants_service(app)) {
        if (problem->rule != NETREL_RULE_CONNECTED)
            cli_usage(app, "--%s and service are two criteria; choose one", options[problem->rule]);
        problem->rule = NETREL_RULE_SERVICE;
    }
    problem->flags = (cli_choice(app, "fail", "links|nodes|both", -1) + 1) |
                     (cli_has(app, "terminals-fail") ? NETREL_FAIL_TERMINALS : 0) |
                     (cli_has(app, "undirected") ? NETREL_UNDIRECTED : 0);
}

static void make_criterion(cli *app, cli_problem *problem)
{
    netrel_context *context = app->context;
    netrel_criterion *criterion = NULL;
    cli_check(app, netrel_criterion_new(context, problem->rule, &criterion));
    problem->criterion = own_criterion(app, criterion);
    cli_check(app, netrel_criterion_set_terminals(context, criterion, problem->terminals,
                                                  problem->terminal_count));
    cli_check(app, netrel_criterion_set_sources(context, criterion, problem->sources,
                                                problem->source_count));
    cli_check(
        app, netrel_criterion_set_levels(context, criterion, problem->thresholds, problem->levels));
    cli_check(app, netrel_criterion_set_flags(context, criterion, problem->flags));
    if (problem->rule == NETREL_RULE_SERVICE)
        cli_set_consumers(app, problem);
}

/* Gives the listed links or nodes the probability of an option whose name ends in p or q. */
static void set_probability(cli *app, netrel_graph *graph, int32_t kind, const char *option,
                            const int32_t *indices, int32_t count)
{
    double value = cli_real(app, option, 0), *values = CLI_NEW(app, double, count);
    bool working = option[strlen(option) - 1] == 'p';
    if (!(value >= 0 && value <= 1))
        cli_fail(app, "--%s is %s; a probability lies between 0 and 1", option,
                 cli_text(app, option));
    if (working && value > 0.5 && strspn(cli_text(app, option), "0.9") > 16)
        cli_fail(app,
                 "--%s has too many nines to keep its complement; give the probability of failing",
                 option);
    for (int32_t i = 0; i < count; i++)
        values[i] = value;
    cli_check(app, netrel_graph_set_probabilities(app->context, graph, kind, indices,
                                                  working ? values : NULL, working ? NULL : values,
                                                  count));
}

static void set_link_probabilities(cli *app, netrel_graph *graph)
{
    if (cli_has(app, "p") || cli_has(app, "q"))
        set_probability(app, graph, NETREL_LINKS, cli_has(app, "p") ? "p" : "q", NULL, 1);
    if (!cli_has(app, "default-q"))
        return;
    int32_t links = netrel_graph_count(graph, NETREL_LINKS), count = 0;
    int32_t *missing = CLI_NEW(app, int32_t, links);
    double *q = CLI_NEW(app, double, links);
    cli_check(app,
              netrel_graph_get_probabilities(app->context, graph, NETREL_LINKS, NULL, q, links));
    for (int32_t link = 0; link < links; link++)
        if (isnan(q[link]))
            missing[count++] = link;
    set_probability(app, graph, NETREL_LINKS, "default-q", missing, count);
}

int32_t *cli_failing_nodes(cli *app, const cli_problem *problem, int32_t *count)
{
    int32_t nodes = netrel_graph_count(problem->graph, NETREL_NODES);
    bool *special = CLI_NEW(app, bool, nodes);
    bool spares_all = problem->terminal_count == 0 && problem->rule != NETREL_RULE_LARGEST &&
                      problem->rule != NETREL_RULE_SERVICE;
    memset(special, spares_all, (size_t)nodes);
    for (int32_t i = 0; i < problem->terminal_count; i++)
        special[problem->terminals[i]] = true;
    for (int32_t i = 0; i < problem->source_count; i++)
        special[problem->sources[i]] = true;
    int32_t *failing = CLI_NEW(app, int32_t, nodes);
    *count = 0;
    for (int32_t node = 0; node < nodes; node++)
        if (!special[node] || problem->flags & NETREL_FAIL_TERMINALS)
            failing[(*count)++] = node;
    return failing;
}

static void set_node_probabilities(cli *app, const cli_problem *problem)
{
    const char *option = cli_has(app, "node-p") ? "node-p" : "node-q";
    if (!cli_has(app, option))
        return;
    int32_t count = 0, *nodes = cli_failing_nodes(app, problem, &count);
    set_probability(app, problem->graph, NETREL_NODES, option, nodes, count);
    if (count == 0)
        cli_warn("--%s has no effect, as every node is a terminal or source; see --terminals-fail",
                 option);
}

cli_problem cli_make_problem(cli *app, netrel_graph *graph, const int32_t *terminals,
                             int32_t terminal_count)
{
    cli_exclusive(app, "p", "q");
    cli_exclusive(app, "node-p", "node-q");
    cli_problem problem = {
        .graph = graph, .terminals = terminals, .terminal_count = terminal_count};
    read_rule(app, &problem);
    problem.sources = cli_nodes(app, graph, "sources", &problem.source_count);
    if (terminal_count == 1 && problem.source_count == 0 && problem.rule != NETREL_RULE_SERVICE)
        cli_warn("a single terminal is always connected to itself");
    make_criterion(app, &problem);
    set_link_probabilities(app, graph);
    set_node_probabilities(app, &problem);
    return problem;
}

cli_problem cli_read_problem(cli *app)
{
    netrel_graph *graph = cli_read_graph(app, app->operands[0]);
    int32_t count = 0, *terminals = cli_nodes(app, graph, "terminals", &count);
    return cli_make_problem(app, graph, terminals, count);
}

const char *cli_level_text(cli *app, const cli_problem *problem, int32_t level)
{
    double threshold = problem->thresholds[level];
    int count = (int)problem->terminal_count;
    const char *who =
        count ? cli_format(app, "%d terminal%s", count, count == 1 ? "" : "s") : "all nodes";
    if (problem->rule == NETREL_RULE_SERVICE)
        return cli_service_text(app, problem);
    if (problem->rule == NETREL_RULE_LARGEST)
        return cli_format(app, "a component of at least %.0f nodes", threshold);
    if (problem->rule == NETREL_RULE_FLOW)
        return cli_format(app, "a flow of at least %.15g", threshold);
    if (problem->source_count > 0)
        return cli_format(app, "%s fed by a source", who);
    if (threshold == 1)
        return cli_format(app, "%s connected", who);
    return cli_format(app, "%s in at most %.0f clusters", who, threshold);
}
