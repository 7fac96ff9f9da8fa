/* The design problem that the options ask for. */
#include "commands/design/plan.h"

#include "app/options.h"
#include "input/names.h"
#include "input/number_or_column.h"
#include "output/estimate.h"
#include "output/table.h"

#include <math.h>

const cli_option cli_plan_options[] = {
    {"budget", "B", "find the highest reliability that costs at most B"},
    {"target", "R", "find the least cost of a reliability of at least R"},
    {"target-q", "Q", "the same, for an unreliability of at most Q"},
    {"raise-to", "P",
     "the probability once reinforced: a number, a column or COLUMN*X (default 1)"},
    {"raise-to-q", "Q", "the same, as a probability of failing"},
    {"cost", "C", "a number, a column or COLUMN*X (default: 'cost', else 1)"},
    {"reinforce", "WHAT", "links, nodes or both (default: whatever can fail)"},
    {"candidates", "A,B,...", "only these may be reinforced; write node:A for a node"},
    {"pairs", "A:B,...", "value the network by these pairs of nodes"},
    {"objective", "WHICH", "least (default) or mean: of the pairs' reliabilities"},
    {"remove", "K", "also remove K links; K nodes if only nodes fail or are reinforced"},
    {"strategy", "S", "best (default): search for a proof; greedy: a published heuristic"},
    {"heuristic", "H", "the greedy one: knapsack (default), gradient or spectrum"},
    {"step", "N", "reinforce N at a time between gradients (default 1)"},
    {NULL, NULL, NULL},
};

bool cli_wants_plan(const cli *app)
{
    return cli_has(app, "budget") || cli_has(app, "target") || cli_has(app, "target-q") ||
           cli_has(app, "remove");
}

int32_t *cli_pair_nodes(cli *app, const netrel_graph *graph, int32_t *count)
{
    char **pairs = cli_words(app, "pairs", count);
    int32_t *nodes = CLI_NEW(app, int32_t, 2 * (size_t)*count);
    for (int32_t i = 0; i < *count; i++) {
        int32_t ends = 0;
        char **names = cli_split(app, pairs[i], ':', &ends);
        if (ends != 2)
            cli_usage(app, "--pairs: \"%s\" is not two nodes joined by a colon", pairs[i]);
        for (int32_t end = 0; end < 2; end++)
            nodes[end * *count + i] =
                cli_component(app, graph, cli_format(app, "node:%s", names[end]), true) -
                netrel_graph_count(graph, NETREL_LINKS);
    }
    return nodes;
}

/* By component number; NULL without the option. */
static double *values_of_option(cli *app, const netrel_graph *graph, const char *option)
{
    const char *text = cli_text(app, option);
    if (!text)
        return NULL;
    return cli_values(app, graph, NETREL_BOTH,
                      cli_parse_value(app, graph, NETREL_BOTH, option, text));
}

/* The candidates, by component number. */
typedef struct offer_sheet {
    const netrel_graph *graph;
    int32_t links, all;
    double *p, *q;   /* as the graph has them; NaN for what never fails */
    double *costs;   /* NULL: the graph's */
    double *raised;  /* NULL: 1 */
    bool by_failure; /* `raised` holds q */
    bool *listed;
    int32_t first_new; /* links from here on are not built yet */
} offer_sheet;

static void read_chances(cli *app, const cli_problem *problem, offer_sheet *sheet)
{
    int32_t links = sheet->links, failing = problem->flags & NETREL_BOTH;
    sheet->p = CLI_NEW(app, double, sheet->all);
    sheet->q = CLI_NEW(app, double, sheet->all);
    cli_check(app, netrel_graph_get_probabilities(app->context, sheet->graph, NETREL_LINKS,
                                                  sheet->p, sheet->q, links));
    cli_check(app, netrel_graph_get_probabilities(app->context, sheet->graph, NETREL_NODES,
                                                  sheet->p + links, sheet->q + links,
                                                  sheet->all - links));
    for (int32_t c = 0; failing && c < sheet->all; c++)
        if (!(failing & (c < links ? NETREL_LINKS : NETREL_NODES)))
            sheet->p[c] = NAN;
}

static int32_t reinforced_kinds(cli *app)
{
    return cli_choice(app, "reinforce", "links|nodes|both", NETREL_BOTH - 1) + 1;
}

/* New links are always on offer; where nothing else is said, they alone are. */
static void list_candidates(cli *app, offer_sheet *sheet)
{
    int32_t kinds = reinforced_kinds(app), named = 0;
    char **names = cli_words(app, "candidates", &named);
    bool every =
        !named && (sheet->first_new == sheet->links || sheet->raised || cli_has(app, "reinforce"));
    sheet->listed = CLI_NEW(app, bool, sheet->all);
    for (int32_t c = 0; c < sheet->all; c++)
        sheet->listed[c] = (c >= sheet->first_new && c < sheet->links) ||
                           (every && kinds & (c < sheet->links ? NETREL_LINKS : NETREL_NODES) &&
                            !isnan(sheet->p[c]));
    for (int32_t i = 0; i < named; i++) {
        bool node = kinds == NETREL_NODES || sheet->links == 0 || isnan(sheet->p[0]);
        int32_t c = cli_component(app, sheet->graph, names[i], node);
        if (isnan(sheet->p[c]) && !sheet->listed[c])
            cli_fail(app, "--candidates: %s %s never fails", cli_component_kind(sheet->graph, c),
                     cli_component_name(sheet->graph, c));
        sheet->listed[c] = true;
    }
}

/* Gives whether the offer improves on what is there. */
static bool make_offer(cli *app, const offer_sheet *sheet, netrel_design *design, int32_t c)
{
    bool link = c < sheet->links, unbuilt = link && c >= sheet->first_new;
    int32_t index = link ? c : c - sheet->links;
    double raised = sheet->raised ? sheet->raised[c] : 1;
    const double *p = sheet->by_failure ? NULL : &raised, *q = sheet->by_failure ? &raised : NULL;
    if (unbuilt && !isnan(sheet->p[c])) {
        p = &sheet->p[c];
        q = &sheet->q[c];
    } else if (isnan(raised)) {
        return false;
    }
    double cost = sheet->costs && !isnan(sheet->costs[c]) ? sheet->costs[c] : 1;
    cli_check(app,
              netrel_design_set_candidates(app->context, design, link ? NETREL_LINKS : NETREL_NODES,
                                           &index, sheet->costs ? &cost : NULL, p, q, 1));
    return unbuilt || (sheet->by_failure ? raised < sheet->q[c] : raised > sheet->p[c]);
}

static offer_sheet read_offers(cli *app, const cli_problem *problem, int32_t new_links)
{
    offer_sheet sheet = {.graph = problem->graph, .by_failure = cli_has(app, "raise-to-q")};
    cli_exclusive(app, "raise-to", "raise-to-q");
    sheet.links = netrel_graph_count(sheet.graph, NETREL_LINKS);
    sheet.all = netrel_graph_count(sheet.graph, NETREL_BOTH);
    sheet.first_new = sheet.links - new_links;
    sheet.costs = values_of_option(app, sheet.graph, "cost");
    sheet.raised = values_of_option(app, sheet.graph, sheet.by_failure ? "raise-to-q" : "raise-to");
    read_chances(app, problem, &sheet);
    list_candidates(app, &sheet);
    return sheet;
}

static int32_t count_option(cli *app, const char *name, int32_t fallback)
{
    uint64_t count = cli_integer(app, name, (uint64_t)fallback);
    return count < INT32_MAX ? (int32_t)count : INT32_MAX;
}

static void set_strategy(cli *app, netrel_design *design)
{
    int32_t heuristic = cli_choice(app, "heuristic", "knapsack|gradient|spectrum", 0);
    bool greedy = cli_choice(app, "strategy", "best|greedy", cli_has(app, "heuristic"));
    if (!greedy && cli_has(app, "heuristic"))
        cli_usage(app, "--heuristic goes with --strategy greedy");
    cli_check(app, netrel_design_set_strategy(app->context, design,
                                              greedy ? NETREL_STRATEGY_KNAPSACK + heuristic
                                                     : NETREL_STRATEGY_BEST,
                                              count_option(app, "step", 1)));
}

static void set_pairs(cli *app, const netrel_graph *graph, netrel_design *design)
{
    int32_t count = 0, *nodes = cli_pair_nodes(app, graph, &count);
    int32_t objective = cli_choice(app, "objective", "least|mean", NETREL_OBJECTIVE_LEAST);
    if (count == 0 && cli_has(app, "objective"))
        cli_usage(app, "--objective needs --pairs");
    cli_check(
        app, netrel_design_set_pairs(app->context, design, objective, nodes, nodes + count, count));
}

netrel_design *cli_make_design(cli *app, const cli_problem *problem, int32_t new_links)
{
    offer_sheet sheet = read_offers(app, problem, new_links);
    for (int32_t link = sheet.first_new; link < sheet.links; link++)
        cli_check(app, netrel_graph_set_probabilities(app->context, problem->graph, NETREL_LINKS,
                                                      &link, &(double){0}, NULL, 1));
    netrel_design *design = NULL;
    cli_check(app, netrel_design_new(app->context, problem->graph, problem->criterion, 0, &design));
    own_design(app, design);
    bool useful = false, failing = false;
    for (int32_t c = 0; c < sheet.all; c++) {
        useful |= sheet.listed[c] && make_offer(app, &sheet, design, c);
        failing |= !isnan(sheet.p[c]);
    }
    if (failing && !useful)
        cli_warn("no candidate would be more reliable once reinforced; see --raise-to");
    bool nodes =
        reinforced_kinds(app) == NETREL_NODES || (failing && sheet.links > 0 && isnan(sheet.p[0]));
    cli_check(app,
              netrel_design_set_removals(app->context, design, nodes ? NETREL_NODES : NETREL_LINKS,
                                         count_option(app, "remove", 0)));
    set_pairs(app, problem->graph, design);
    set_strategy(app, design);
    return design;
}

netrel_plan *cli_solve_design(cli *app, const netrel_design *design)
{
    static const char *const options[] = {"budget", "target", "target-q"}; /* by goal */
    int32_t goal = NETREL_GOAL_BUDGET;
    for (int32_t other = NETREL_GOAL_RELIABILITY; other < CLI_COUNT(options); other++)
        if (cli_has(app, options[other])) {
            cli_exclusive(app, options[goal], options[other]);
            goal = other;
        }
    netrel_plan *plan = NULL;
    cli_check(app, netrel_plan_compute(app->context, design, goal, cli_real(app, options[goal], 0),
                                       &plan));
    return own_plan(app, plan);
}

netrel_plan_step cli_plan_step(cli *app, const netrel_plan *plan, int32_t index)
{
    netrel_plan_step step = {.size = sizeof step};
    cli_check(app, netrel_plan_get_step(app->context, plan, index, &step));
    return step;
}

netrel_plan_summary cli_plan_summary(cli *app, const netrel_plan *plan)
{
    netrel_plan_summary summary = {.size = sizeof summary};
    cli_check(app, netrel_plan_get_summary(app->context, plan, &summary));
    return summary;
}

static const char *bound_text(cli *app, const netrel_plan_summary *summary, double std_error)
{
    if (!isnan(summary->bound_cost))
        return cli_format(app, "the target costs at least %.12g", summary->bound_cost);
    if (summary->bound_unreliability == 0)
        return "no bound short of 1 was found";
    if (summary->bound_unreliability < 1e-4)
        return cli_format(app, "no plan has an unreliability below %s",
                          cli_number(app, summary->bound_unreliability, std_error));
    return cli_format(app, "no plan exceeds %s",
                      cli_number(app, summary->bound_reliability, std_error));
}

const char *cli_plan_verdict(cli *app, const netrel_plan *plan)
{
    netrel_plan_summary summary = cli_plan_summary(app, plan);
    netrel_estimate before = CLI_ESTIMATE, after = CLI_ESTIMATE;
    cli_check(app, netrel_plan_get_estimates(app->context, plan, -1, &before, &after));
    if (summary.optimal)
        return summary.reached ? "proven best" : "the target is out of reach; nothing does better";
    return cli_format(app, "%s; %s%s%s",
                      summary.reached ? "not proven best" : "short of the target",
                      bound_text(app, &summary, after.std_error),
                      after.exact || summary.bound_unreliability == 0 ? "" : " (95% confidence)",
                      cli_stop_text(summary.stopped));
}
