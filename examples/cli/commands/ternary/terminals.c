#include "commands/ternary/terminals.h"

#include "app/options.h"
#include "input/names.h"
#include "output/quantity.h"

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

netrel_ternary *cli_compute_ternary(cli *app, const cli_ternary *sets, int32_t level)
{
    netrel_ternary *ternary = NULL;
    cli_check(app,
              netrel_ternary_compute(app->context, sets->problem->graph, sets->problem->criterion,
                                     level, sets->strong, sets->strong_count, &ternary));
    return own_ternary(app, ternary);
}
