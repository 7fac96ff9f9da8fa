#include "commands/ternary/terminals.h"

#include "app/options.h"
#include "app/run.h"
#include "input/names.h"
#include "output/quantity.h"

#include <math.h>

const cli_option cli_ternary_options[] = {
    {"strong", "A,B,...", "the nodes that components in state up must connect"},
    {"weak", "C,D,...", "the nodes that components up or mid must connect"},
    {NULL, NULL, NULL},
};

cli_ternary cli_read_ternary(cli *app, cli_problem *problem)
{
    cli_exclusive(app, "weak", "terminals");
    cli_exclusive(app, "weak", "largest");
    cli_ternary sets = {.problem = problem};
    sets.strong = cli_nodes(app, problem->graph, "strong", &sets.strong_count);
    bool strong_alone = sets.strong_count > 0 && !cli_has(app, "weak") &&
                        !cli_has(app, "terminals") && problem->rule == NETREL_RULE_CONNECTED;
    if (cli_has(app, "weak"))
        problem->terminals = cli_nodes(app, problem->graph, "weak", &problem->terminal_count);
    if (strong_alone) { /* one weak terminal is always connected, so it adds no condition */
        problem->terminals = sets.strong;
        problem->terminal_count = 1;
    }
    cli_check(app, netrel_criterion_set_terminals(app->context, problem->criterion,
                                                  problem->terminals, problem->terminal_count));
    sets.titles = cli_level_titles(app, problem);
    const char *strong = cli_format(app, "%d strongly connected", (int)sets.strong_count);
    for (int32_t level = 0; level < problem->levels; level++)
        sets.titles[level] = strong_alone ? strong
                                          : cli_format(app, "%s weakly%s%s", sets.titles[level],
                                                       sets.strong_count ? ", and " : "",
                                                       sets.strong_count ? strong : "");
    return sets;
}

int32_t cli_ternary_count(cli *app, const cli_ternary *sets)
{
    const cli_problem *problem = sets->problem;
    int32_t links = netrel_graph_count(problem->graph, NETREL_LINKS), nodes = 0;
    if (!(problem->flags & NETREL_FAIL_NODES))
        return links;
    const int32_t *failing = cli_failing_nodes(app, problem, &nodes);
    bool *spared = CLI_NEW(app, bool, netrel_graph_count(problem->graph, NETREL_NODES));
    for (int32_t i = 0; i < sets->strong_count; i++)
        spared[sets->strong[i]] =
            problem->terminal_count > 0 && !(problem->flags & NETREL_FAIL_TERMINALS);
    int32_t count = problem->flags & NETREL_FAIL_LINKS ? links : 0;
    for (int32_t i = 0; i < nodes; i++)
        count += !spared[failing[i]];
    return count;
}

static double table_seconds(cli *app, const cli_ternary *sets, double cell_seconds)
{
    double n = cli_ternary_count(app, sets);
    return sets->problem->levels * n * n / 2 * cell_seconds;
}

bool cli_ternary_is_in_time(cli *app, const cli_ternary *sets, double cell_seconds)
{
    return table_seconds(app, sets, cell_seconds) <=
           fmax(0.8 * cli_real(app, "time-limit", INFINITY), 0.25);
}

netrel_ternary *cli_compute_ternary(cli *app, const cli_ternary *sets, int32_t level,
                                    double cell_seconds)
{
    double seconds = table_seconds(app, sets, cell_seconds);
    if (!cli_ternary_is_in_time(app, sets, cell_seconds))
        cli_fail(app,
                 "the ternary spectrum of %d components needs a --time-limit of %.0f s or more; "
                 "netrel ternary --states gives one probability without it",
                 (int)cli_ternary_count(app, sets), ceil(seconds / 0.8));
    cli_reserve_time(seconds);
    cli_allot_time(app, sets->problem->levels - level);
    netrel_ternary *ternary = NULL;
    cli_check(app,
              netrel_ternary_compute(app->context, sets->problem->graph, sets->problem->criterion,
                                     level, sets->strong, sets->strong_count, &ternary));
    return own_ternary(app, ternary);
}
