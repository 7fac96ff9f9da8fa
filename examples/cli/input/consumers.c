#include "input/consumers.h"

#include "app/options.h"
#include "input/file.h"
#include "input/names.h"
#include "input/number_or_column.h"

#include <string.h>

const cli_option cli_service_options[] = {
    CLI_HEADING(CLI_ON_CONSUMERS),
    {"service", NULL, "UP means that a consumer, drawn by weight, is served"},
    {"weight", "NAME", "the node attribute that weighs consumers, such as demand (default 1)"},
    {"pairs", "A:B,...", "consumers are these pairs; or 'all'; or 'demands', those of the file"},
    {"demands", "FILE", "consumers are the pairs of a table (from, to, weight) or TNTP trips"},
    {NULL, NULL, NULL},
};

static bool pairs_are(const cli *app, const char *word)
{
    return cli_has(app, "pairs") && strcmp(cli_text(app, "pairs"), word) == 0;
}

static bool has_pair_list(const cli *app)
{
    return cli_has(app, "pairs") && !pairs_are(app, "all") && !pairs_are(app, "demands");
}

bool cli_wants_service(cli *app)
{
    if (cli_has(app, "service") || strcmp(app->command->name, "service") == 0 ||
        strcmp(app->command->name, "segments") == 0 || cli_has(app, "new-device"))
        return true;
    bool plans = cli_find_option(app->command, "objective", strlen("objective")) != NULL;
    bool serves = cli_find_option(app->command, "service", strlen("service")) != NULL;
    for (const cli_option *option = cli_service_options; option->name; option++)
        if (cli_has(app, option->name) &&
            !(plans && strcmp(option->name, "pairs") == 0 && has_pair_list(app)))
            cli_usage(app, "--%s %s needs --service%s", option->name, cli_text(app, option->name),
                      serves ? "" : ", which this command does not have");
    return false;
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

static void read_pairs(cli *app, const cli_problem *problem, const char *path, int32_t format)
{
    const cli_text_file *file = cli_read_file(app, path);
    cli_check(app, netrel_criterion_parse_pairs(app->context, problem->criterion, problem->graph,
                                                file->name, file->data, file->size, format));
}

static void check_consumer_options(cli *app)
{
    const char *given = cli_has(app, "demands") ? "demands" : "pairs";
    cli_exclusive(app, "pairs", "demands");
    cli_exclusive(app, given, "sources");
    if (cli_has(app, given) && !pairs_are(app, "all")) {
        cli_exclusive(app, given, "terminals");
        if (cli_has(app, "weight"))
            cli_usage(app, "--weight weighs nodes, for --sources or --pairs all; give weighted "
                           "pairs in a table (--demands)");
    }
    if (!cli_has(app, given) && !cli_has(app, "sources"))
        cli_warn("without --sources, the consumers are all pairs of %s (--pairs all)",
                 cli_has(app, "terminals") ? "terminals" : "nodes");
}

void cli_set_consumers(cli *app, const cli_problem *problem)
{
    const netrel_graph *graph = problem->graph;
    check_consumer_options(app);
    if (cli_has(app, "weight")) {
        cli_value_spec spec =
            cli_parse_value(app, graph, NETREL_NODES, "weight", cli_text(app, "weight"));
        cli_check(app, netrel_criterion_set_weights(app->context, problem->criterion,
                                                    cli_values(app, graph, NETREL_NODES, spec),
                                                    netrel_graph_count(graph, NETREL_NODES)));
    } else if (cli_has(app, "demands")) {
        read_pairs(app, problem, cli_text(app, "demands"), NETREL_FORMAT_AUTO);
    } else if (pairs_are(app, "demands")) {
        read_pairs(app, problem, app->operands[0], NETREL_FORMAT_SNDLIB);
    } else if (has_pair_list(app)) {
        int32_t count = 0, *nodes = cli_pair_nodes(app, graph, &count);
        cli_check(app, netrel_criterion_set_pairs(app->context, problem->criterion, nodes,
                                                  nodes + count, NULL, count));
    }
}

const char *cli_weight_name(const cli *app)
{
    return cli_has(app, "demands") || pairs_are(app, "demands") ? "demand"
                                                                : cli_text(app, "weight");
}

const char *cli_service_text(cli *app, const cli_problem *problem)
{
    const char *weight = cli_weight_name(app);
    const char *drawn = weight ? cli_format(app, "drawn by %s", weight) : "drawn at random";
    return cli_format(app,
                      problem->source_count > 0 ? "a consumer, %s, is fed by a source"
                                                : "a pair, %s, is connected",
                      drawn);
}
