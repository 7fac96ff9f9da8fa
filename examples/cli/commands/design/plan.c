/* The design problem that the options ask for. */
#include "commands/design/plan.h"

#include "app/options.h"
#include "input/consumers.h"
#include "input/names.h"
#include "input/network.h"
#include "input/number_or_column.h"
#include "output/estimate.h"
#include "output/table.h"

#include <math.h>
#include <stdlib.h>

const cli_option cli_plan_options[] = {
    CLI_HEADING(CLI_ON_PLANS),
    {"budget", "B", "find the highest reliability that costs at most B"},
    {"target", "R", "find the least cost of a reliability of at least R"},
    {"target-q", "Q", "the same, for an unreliability of at most Q"},
    {"raise-to", "P",
     "the probability once reinforced: a number, a column or COLUMN*X (default 1)"},
    {"raise-to-q", "Q", "the same, as a probability of failing"},
    {"cost", "C", "a number, a column or COLUMN*X (default: 'cost', else 1)"},
    {"reinforce", "WHAT", "links, nodes, both or groups (default: whatever can fail)"},
    {"candidates", "A,B,...", "only these, or NAME=VALUE, may be reinforced; also node:A, group:A"},
    {"pairs", "A:B,...",
     "value the network by these pairs of nodes; with --service, also all or demands"},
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

netrel_graph *cli_unite_with(cli *app, netrel_graph *graph, const char *option, int32_t mode,
                             int32_t *added)
{
    if (!cli_has(app, option))
        return graph;
    netrel_graph *other = cli_read_added_graph(app, cli_text(app, option), graph), *both = NULL;
    cli_check(app, netrel_graph_unite(app->context, graph, other, mode, &both));
    *added = netrel_graph_count(both, NETREL_LINKS) - netrel_graph_count(graph, NETREL_LINKS);
    const char *new_node =
        netrel_graph_name(both, NETREL_NODES, netrel_graph_count(graph, NETREL_NODES));
    if (new_node)
        cli_warn("--%s adds nodes that the network lacks, such as \"%s\"", option, new_node);
    own_graph(app, both);
    int32_t before = 0, after = 0;
    cli_check(app, netrel_graph_count_pieces(app->context, graph, &before));
    cli_check(app, netrel_graph_count_pieces(app->context, both, &after));
    if (after > before)
        cli_warn("--%s leaves an island: some of its nodes have no path to the network", option);
    return both;
}

/* By component number; NULL without the option. */
static double *values_of_option(cli *app, const netrel_graph *graph, const char *option)
{
    const char *text = cli_text(app, option);
    if (!text)
        return NULL;
    return cli_values(app, graph, NETREL_ALL_KINDS,
                      cli_parse_value(app, graph, NETREL_ALL_KINDS, option, text));
}

/* The candidates, by component number. */
typedef struct candidate_table {
    const netrel_graph *graph;
    int32_t links, all;
    double *p, *q;   /* as the graph has them; NaN for what never fails */
    double *costs;   /* NULL: the graph's */
    double *raised;  /* NULL: 1 */
    bool by_failure; /* `raised` holds q */
    bool *listed;
    int32_t first_new; /* links from here on are not built yet */
} candidate_table;

static void read_probabilities(cli *app, const cli_problem *problem, candidate_table *candidates)
{
    int32_t links = candidates->links, failing = problem->flags & NETREL_BOTH;
    int32_t parts = netrel_graph_count(candidates->graph, NETREL_BOTH);
    candidates->p = CLI_NEW(app, double, candidates->all);
    candidates->q = CLI_NEW(app, double, candidates->all);
    cli_check(app,
              netrel_graph_get_mean_probabilities(app->context, candidates->graph, NETREL_LINKS,
                                                  candidates->p, candidates->q, links));
    cli_check(app, netrel_graph_get_mean_probabilities(app->context, candidates->graph,
                                                       NETREL_NODES, candidates->p + links,
                                                       candidates->q + links, parts - links));
    cli_check(app, netrel_graph_get_probabilities(app->context, candidates->graph, NETREL_GROUPS,
                                                  candidates->p + parts, candidates->q + parts,
                                                  candidates->all - parts));
    for (int32_t c = 0; failing && c < parts; c++)
        if (!(failing & (c < links ? NETREL_LINKS : NETREL_NODES)))
            candidates->p[c] = NAN;
}

static int32_t reinforced_kinds(cli *app)
{
    static const int32_t kinds[] = {NETREL_LINKS, NETREL_NODES, NETREL_BOTH, NETREL_GROUPS,
                                    NETREL_ALL_KINDS};
    return kinds[cli_choice(app, "reinforce", "links|nodes|both|groups", CLI_COUNT(kinds) - 1)];
}

/* New links are always candidates, and the only ones unless an option asks for others. */
static void list_candidates(cli *app, candidate_table *candidates)
{
    int32_t kinds = reinforced_kinds(app), named = 0;
    char **names = cli_words(app, "candidates", &named);
    bool every = !named && (candidates->first_new == candidates->links || candidates->raised ||
                            cli_has(app, "reinforce"));
    candidates->listed = CLI_NEW(app, bool, candidates->all);
    for (int32_t c = 0; c < candidates->all; c++)
        candidates->listed[c] =
            (c >= candidates->first_new && c < candidates->links) ||
            (every && kinds & cli_kind_of(candidates->graph, c, NULL) && !isnan(candidates->p[c]));
    for (int32_t i = 0; i < named; i++) {
        bool node = kinds == NETREL_NODES || candidates->links == 0 || isnan(candidates->p[0]);
        int32_t count = 0, failing = 0;
        const int32_t *found = cli_components(app, candidates->graph, names[i], node, &count);
        for (const int32_t *c = found; c < found + count; c++)
            failing += candidates->listed[*c] |= !isnan(candidates->p[*c]);
        if (failing == 0)
            cli_fail(app, "--candidates: %s %s never fails",
                     cli_component_kind(candidates->graph, *found),
                     cli_component_name(candidates->graph, *found));
    }
}

/* Gives whether reinforcing it may make it more reliable. */
static bool add_candidate(cli *app, const candidate_table *candidates, netrel_design *design,
                          int32_t c)
{
    int32_t index = 0, kind = cli_kind_of(candidates->graph, c, &index);
    bool unbuilt = kind == NETREL_LINKS && c >= candidates->first_new;
    double raised = candidates->raised ? candidates->raised[c] : 1;
    const double *p = candidates->by_failure ? NULL : &raised,
                 *q = candidates->by_failure ? &raised : NULL;
    if (unbuilt && !isnan(candidates->p[c])) {
        p = &candidates->p[c];
        q = &candidates->q[c];
    } else if (isnan(raised)) {
        return false;
    }
    double cost = candidates->costs && !isnan(candidates->costs[c]) ? candidates->costs[c] : 1;
    cli_check(app, netrel_design_set_candidates(app->context, design, kind, &index,
                                                candidates->costs ? &cost : NULL, p, q, 1));
    return unbuilt || netrel_graph_count_scenarios(candidates->graph) > 0 ||
           (candidates->by_failure ? raised < candidates->q[c] : raised > candidates->p[c]);
}

static candidate_table read_candidates(cli *app, const cli_problem *problem, int32_t new_links)
{
    candidate_table candidates = {.graph = problem->graph,
                                  .by_failure = cli_has(app, "raise-to-q")};
    cli_exclusive(app, "raise-to", "raise-to-q");
    candidates.links = netrel_graph_count(candidates.graph, NETREL_LINKS);
    candidates.all = netrel_graph_count(candidates.graph, NETREL_ALL_KINDS);
    candidates.first_new = candidates.links - new_links;
    candidates.costs = values_of_option(app, candidates.graph, "cost");
    candidates.raised =
        values_of_option(app, candidates.graph, candidates.by_failure ? "raise-to-q" : "raise-to");
    read_probabilities(app, problem, &candidates);
    list_candidates(app, &candidates);
    return candidates;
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
    cli_exclusive(app, "service", "objective");
    if (cli_has(app, "service")) /* its pairs are in the criterion */
        return;
    int32_t count = 0, *nodes = cli_pair_nodes(app, graph, &count);
    int32_t objective = cli_choice(app, "objective", "least|mean", NETREL_OBJECTIVE_LEAST);
    if (count == 0 && cli_has(app, "objective"))
        cli_usage(app, "--objective needs --pairs");
    cli_check(
        app, netrel_design_set_pairs(app->context, design, objective, nodes, nodes + count, count));
}

netrel_design *cli_make_design(cli *app, const cli_problem *problem, int32_t new_links)
{
    candidate_table candidates = read_candidates(app, problem, new_links);
    for (int32_t link = candidates.first_new; link < candidates.links; link++)
        cli_check(app, netrel_graph_set_probabilities(app->context, problem->graph, NETREL_LINKS,
                                                      &link, &(double){0}, NULL, 1));
    netrel_design *design = NULL;
    cli_check(app, netrel_design_new(app->context, problem->graph, problem->criterion, 0, &design));
    own_design(app, design);
    bool useful = false, failing = false;
    for (int32_t c = 0; c < candidates.all; c++) {
        useful |= candidates.listed[c] && add_candidate(app, &candidates, design, c);
        failing |= !isnan(candidates.p[c]);
    }
    if (failing && !useful)
        cli_warn("no candidate would be more reliable once reinforced; see --raise-to");
    bool nodes = reinforced_kinds(app) == NETREL_NODES ||
                 (failing && candidates.links > 0 && isnan(candidates.p[0]));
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

static int compare_budgets(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

netrel_plan **cli_solve_curve(cli *app, const netrel_design *design, double **budgets,
                              int32_t *count)
{
    cli_exclusive(app, "curve", "budget");
    cli_exclusive(app, "curve", "target");
    cli_exclusive(app, "curve", "target-q");
    *budgets = cli_reals(app, "curve", count);
    netrel_plan **plans = CLI_NEW(app, netrel_plan *, *count);
    qsort(*budgets, (size_t)*count, sizeof **budgets, compare_budgets);
    cli_check(app, netrel_plan_compute_curve(app->context, design, *budgets, *count, plans));
    for (int32_t i = 0; i < *count; i++)
        own_plan(app, plans[i]);
    return plans;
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
