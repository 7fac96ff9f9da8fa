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
    {"signature", "S,...",
     "in place of FILE: the chance that each failure in turn is the fatal one"},
    {NULL, NULL, NULL},
};

static const netrel_spectrum *compute(cli *app, const cli_problem *problem)
{
    if (cli_has(app, "extend")) {
        const netrel_spectrum *saved =
            own_spectrum(app, cli_parse_spectrum(app, cli_text(app, "extend")));
        view_of(app, saved); /* refuses what it would after the work */
        return cli_extend_spectrum(app, saved, problem);
    }
    int32_t flags = cli_has(app, "joint") ? NETREL_SPECTRUM_JOINT : 0;
    int32_t shards = 0, shard = cli_read_shard(app, &shards);
    netrel_spectrum *spectrum = NULL;
    if (shards > 0)
        cli_check(app,
                  netrel_spectrum_compute_shard(app->context, problem->graph, problem->criterion,
                                                flags, shard, shards, &spectrum));
    else
        cli_check(app, netrel_spectrum_compute(app->context, problem->graph, problem->criterion,
                                               flags, &spectrum));
    return own_spectrum(app, spectrum);
}

/* A signature is often printed as fractions, which decimals would not sum to 1. */
static const netrel_spectrum *from_signature(cli *app)
{
    if (app->operand_count > 0)
        cli_usage(app, "--signature takes the place of FILE");
    cli_refuse_network_options(app, "a given signature");
    int32_t count = 0, parts = 0;
    char **words = cli_words(app, "signature", &count);
    double *signature = CLI_NEW(app, double, count);
    for (int32_t i = 0; i < count; i++) {
        char **fraction = cli_split(app, words[i], '/', &parts);
        signature[i] = cli_parse_real(app, "--signature", parts == 2 ? fraction[0] : words[i]) /
                       (parts == 2 ? cli_parse_real(app, "--signature", fraction[1]) : 1);
    }
    netrel_spectrum *spectrum = NULL;
    cli_check(app, netrel_spectrum_from_signature(app->context, signature, count, &spectrum));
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
    if (app->operand_count == 0 && !cli_has(app, "signature"))
        cli_usage(app, "spectrum needs FILE");
    const netrel_spectrum *saved =
        cli_has(app, "signature") ? from_signature(app) : cli_saved_spectrum(app);
    spectrum_view view = saved ? view_saved(app, saved) : view_network(app);
    view_print(&view);
}

const cli_command spectrum_command = {
    .name = "spectrum",
    .operands = "FILE",
    .least = 0,
    .most = 1,
    .summary = "How many random failures take the network DOWN: its D-spectrum",
    .example = "netrel spectrum road.txt --terminals 1,10,12,18 --clusters 1,2,3 --q 0.2",
    .tables = {options, cli_spectrum_view_options, cli_criterion_options, cli_probability_options,
               cli_run_options, cli_input_options, cli_output_options},
    .run = run,
};
