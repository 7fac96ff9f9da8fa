/* netrel spectrum: how many random failures take the network DOWN. */
#include "commands/commands.h"

#include "app/options.h"
#include "app/run.h"
#include "commands/spectrum/saved.h"
#include "commands/spectrum/view.h"
#include "input/names.h"
#include "input/network.h"
#include "input/problem.h"

#include <string.h>

static const cli_option options[] = {
    {"method", "M", "auto (default: exact if cheap), exact, or spectrum to sample"},
    {"samples", "N", "stop after N samples (default 1e6, or 5 seconds)"},
    {"rel-error", "E", "stop at this relative error: at --q, else of each cumulative from 0.01 up"},
    {"shard", "I/N", "draw part I, from 1, of a run of --samples cut into N"},
    {"extend", "FILE", "add --samples to a saved spectrum of this network"},
    {"importance", NULL, "rank the components by their importance spectra"},
    {"pair", "A,B", "also the joint importance of two components"},
    {NULL, NULL, NULL},
};

static netrel_status compute_shard(cli *app, const cli_problem *problem, int32_t flags,
                                   netrel_spectrum **spectrum)
{
    int32_t count = 0;
    char **words = cli_split(app, cli_text(app, "shard"), '/', &count);
    uint64_t shard = count == 2 ? cli_parse_integer(app, "--shard", words[0]) : 0;
    uint64_t shards = count == 2 ? cli_parse_integer(app, "--shard", words[1]) : 0;
    if (shard < 1 || shard > shards || shards > INT32_MAX)
        cli_usage(app, "--shard takes I/N with I from 1 to N, such as 2/8");
    if (!cli_has(app, "save"))
        cli_warn("this shard is not saved; --save keeps it for 'netrel merge'");
    return netrel_spectrum_compute_shard(app->context, problem->graph, problem->criterion, flags,
                                         (int32_t)shard - 1, (int32_t)shards, spectrum);
}

static netrel_status extend_saved(cli *app, const cli_problem *problem, netrel_spectrum **spectrum)
{
    const char *path = cli_text(app, "extend");
    const netrel_spectrum *saved = own_spectrum(app, cli_parse_spectrum(app, path));
    uint64_t seed = view_of(app, saved).info.seed;
    if (cli_integer(app, "seed", seed) != seed)
        cli_fail(app, "%s was drawn with another seed, which an extension keeps", path);
    netrel_status status =
        netrel_spectrum_extend(app->context, saved, problem->graph, problem->criterion, spectrum);
    if (status == NETREL_ERROR_MISMATCH)
        cli_fail(app, "cannot extend %s: %s", path, cli_error_text(app));
    return status;
}

static const netrel_spectrum *compute(cli *app, const cli_problem *problem)
{
    int32_t flags = cli_has(app, "joint") ? NETREL_SPECTRUM_JOINT : 0;
    netrel_spectrum *spectrum = NULL;
    if (cli_has(app, "shard"))
        cli_check(app, compute_shard(app, problem, flags, &spectrum));
    else if (cli_has(app, "extend"))
        cli_check(app, extend_saved(app, problem, &spectrum));
    else
        cli_check(app, netrel_spectrum_compute(app->context, problem->graph, problem->criterion,
                                               flags, &spectrum));
    return own_spectrum(app, spectrum);
}

/* Gives how many pairs there are: 0 or 1. */
static int32_t read_pair(cli *app, const cli_problem *problem, int32_t pair[2])
{
    int32_t count = 0;
    char **names = cli_words(app, "pair", &count);
    if (cli_has(app, "pair") && count != 2)
        cli_usage(app, "--pair takes two components: A,B");
    for (int32_t i = 0; i < count; i++)
        pair[i] = cli_component(app, problem->graph, names[i],
                                (problem->flags & NETREL_BOTH) == NETREL_NODES);
    return count / 2;
}

static void add_importance(const cli_problem *problem, const int32_t *pair, spectrum_view *view)
{
    cli *app = view->app;
    view->graph = problem->graph;
    view->importance = CLI_NEW(app, const netrel_importance_spectrum *, view->levels);
    for (int32_t level = 0; level < view->levels; level++) {
        netrel_importance_spectrum *spectra = NULL;
        cli_allot_time(app, view->levels - level);
        cli_check(app, netrel_importance_spectrum_compute(app->context, problem->graph,
                                                          problem->criterion, level, pair,
                                                          view->pair_count, &spectra));
        view->importance[level] = own_importance_spectrum(app, spectra);
    }
}

/* Gives the one probability to whatever fails, so that an error target follows it. */
static void apply_common_probability(cli *app, const cli_problem *problem)
{
    int32_t kind = problem->flags & NETREL_BOTH ? problem->flags & NETREL_BOTH : NETREL_LINKS;
    cli_probability probability = cli_common_probability(app, kind);
    if (kind == NETREL_LINKS || (!probability.p && !probability.q))
        return;
    int32_t count = 0;
    const int32_t *nodes = cli_failing_nodes(app, problem, &count);
    for (int32_t i = 0; i < count; i++)
        cli_check(app, netrel_graph_set_probabilities(app->context, problem->graph, NETREL_NODES,
                                                      &nodes[i], probability.p, probability.q, 1));
    if (kind == NETREL_BOTH)
        cli_check(app, netrel_graph_set_probabilities(app->context, problem->graph, NETREL_LINKS,
                                                      NULL, probability.p, probability.q, 1));
    else if (cli_has(app, "p") ||
             cli_has(app, "q")) /* meant for the nodes, so no link is omitted */
        cli_check(app, netrel_graph_set_probabilities(app->context, problem->graph, NETREL_LINKS,
                                                      NULL, NULL, NULL, 1));
}

static spectrum_view view_network(cli *app)
{
    cli_problem problem = cli_read_problem(app);
    apply_common_probability(app, &problem);
    int32_t pair[2], pair_count = read_pair(app, &problem, pair);
    bool ranked = cli_has(app, "importance") || pair_count > 0;
    cli_allot_time(app, ranked ? 1 + problem.levels : 1);
    const netrel_spectrum *spectrum = compute(app, &problem);
    cli_save_spectrum(app, spectrum);
    spectrum_view view = view_of(app, spectrum);
    view.pair_count = pair_count;
    if (ranked)
        add_importance(&problem, pair, &view);
    return view;
}

static spectrum_view view_saved(cli *app, const netrel_spectrum *saved)
{
    static const char *const of_networks[] = {"shard", "extend", "importance", "pair"};
    for (int32_t i = 0; i < CLI_COUNT(of_networks); i++)
        if (cli_has(app, of_networks[i]))
            cli_usage(app, "--%s needs the network as FILE, not a saved spectrum", of_networks[i]);
    cli_save_spectrum(app, saved);
    return view_of(app, saved);
}

static void run(cli *app)
{
    static const char *const clashes[][2] = {{"shard", "extend"},      {"shard", "rel-error"},
                                             {"shard", "importance"},  {"shard", "pair"},
                                             {"extend", "importance"}, {"extend", "pair"}};
    for (int32_t i = 0; i < CLI_COUNT(clashes); i++)
        cli_exclusive(app, clashes[i][0], clashes[i][1]);
    view_check_options(app);
    const netrel_spectrum *saved = cli_saved_spectrum(app);
    spectrum_view view = saved ? view_saved(app, saved) : view_network(app);
    view_print(&view);
}

const cli_command spectrum_command = {
    .name = "spectrum",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "How many random failures take the network DOWN: its D-spectrum",
    .example = "netrel spectrum road.txt --terminals 1,10,12,18 --clusters 1,2,3 --q 0.2",
    .tables = {options, cli_spectrum_view_options, cli_criterion_options, cli_probability_options,
               cli_run_options, cli_input_options, cli_output_options},
    .run = run,
};
