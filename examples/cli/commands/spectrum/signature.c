/* netrel signature: the chance of UP given how many components of each type work. */
#include "commands/commands.h"

#include "app/options.h"
#include "app/run.h"
#include "commands/spectrum/signature_view.h"
#include "commands/spectrum/types.h"
#include "input/network.h"
#include "input/number_or_column.h"

#include <math.h>
#include <string.h>

static const cli_option options[] = {
    {"types", "NAME", "the attribute that holds the type of each component that fails"},
    {"default-type", "TYPE", "the type of those that lack the attribute"},
    {"method", "M", "auto (default: exact if cheap), exact, or spectrum to sample"},
    {"samples", "N", "stop after N samples (default 1e6, or 5 seconds)"},
    {"rel-error", "E", "stop at this relative error: at --type-q, else of each entry from 0.01 up"},
    {"shard", "I/N", "draw part I, from 1, of a run of --samples cut into N"},
    {"extend", "FILE", "add --samples to a saved signature of this network"},
    {"all-rows", NULL, "do not shorten the table"},
    {"save", "FILE", "save the signature; - is standard output"},
    {NULL, NULL, NULL},
};

/* Puts the types' probabilities into the graph, so that an error target follows them. */
static void apply_type_probabilities(cli *app, netrel_graph *graph, const char *const *types)
{
    int32_t links = netrel_graph_count(graph, NETREL_LINKS);
    int32_t count = netrel_graph_count(graph, NETREL_BOTH);
    cli_probability given = cli_type_probabilities(app, types, count);
    for (int32_t c = 0; c < count && (given.p || given.q); c++)
        if (types[c])
            cli_check(app, netrel_graph_set_probabilities(
                               app->context, graph, c < links ? NETREL_LINKS : NETREL_NODES,
                               &(int32_t){c < links ? c : c - links}, given.p ? given.p + c : NULL,
                               given.q ? given.q + c : NULL, 1));
}

/* The probability that the graph gives each type, if it gives each just one. */
static cli_probability shared_probabilities(cli *app, const netrel_graph *graph,
                                            const char *const *types,
                                            const netrel_spectrum *spectrum)
{
    const double *all_p = cli_values(app, graph, NETREL_BOTH, (cli_value_spec){NULL, "p", 1});
    const double *all_q = cli_values(app, graph, NETREL_BOTH, (cli_value_spec){NULL, "q", 1});
    int32_t count = netrel_spectrum_types(spectrum);
    double *p = CLI_NEW(app, double, count), *q = CLI_NEW(app, double, count);
    const char *uneven = NULL;
    bool any = false;
    for (int32_t type = 0; type < count; type++) {
        const char *name = netrel_spectrum_type_name(spectrum, type);
        for (int32_t c = 0, seen = 0; c < netrel_graph_count(graph, NETREL_BOTH); c++) {
            if (!types[c] || strcmp(types[c], name) != 0)
                continue;
            if (isnan(all_q[c]) || (seen++ > 0 && (all_q[c] != q[type] || all_p[c] != p[type])))
                uneven = name;
            any |= !isnan(all_q[c]);
            p[type] = all_p[c];
            q[type] = all_q[c];
        }
    }
    if (uneven && any)
        cli_warn("the components of type %s do not share a probability, so no reliability is "
                 "shown; --type-q gives each type one",
                 uneven);
    return uneven ? (cli_probability){NULL, NULL} : (cli_probability){p, q};
}

static const netrel_spectrum *compute(cli *app, const cli_problem *problem,
                                      const char *const *types)
{
    int32_t shards = 0, shard = cli_read_shard(app, &shards);
    netrel_spectrum *spectrum = NULL;
    cli_check(app, netrel_spectrum_compute_signature(
                       app->context, problem->graph, problem->criterion, types,
                       netrel_graph_count(problem->graph, NETREL_BOTH), shard, shards, &spectrum));
    return own_spectrum(app, spectrum);
}

/* The saved file knows the types, and what fails. */
static const netrel_spectrum *extend(cli *app)
{
    static const char *const unused[] = {"types", "default-type", "shard"};
    for (int32_t i = 0; i < CLI_COUNT(unused); i++)
        cli_exclusive(app, "extend", unused[i]);
    if (cli_has(app, "rel-error") && (cli_has(app, "type-q") || cli_has(app, "type-p")))
        cli_warn("in an extension, --rel-error applies to the table and not to the reliability");
    const netrel_spectrum *saved =
        own_spectrum(app, cli_parse_spectrum(app, cli_text(app, "extend")));
    cli_saved_type_probabilities(app, saved); /* refuses what it would after the work */
    cli_problem problem = cli_read_problem(app);
    if (!(problem.flags & NETREL_BOTH))
        cli_check(app,
                  netrel_criterion_set_flags(app->context, problem.criterion,
                                             problem.flags | cli_spectrum_info(app, saved).kind));
    return cli_extend_spectrum(app, saved, &problem);
}

static void run(cli *app)
{
    static const char *const of_networks[] = {"types", "default-type", "shard", "extend"};
    cli_exclusive(app, "shard", "rel-error");
    const netrel_spectrum *spectrum = cli_saved_spectrum(app);
    for (int32_t i = 0; spectrum && i < CLI_COUNT(of_networks); i++)
        if (cli_has(app, of_networks[i]))
            cli_usage(app, "--%s needs the network as FILE, not a saved signature", of_networks[i]);
    cli_probability by_type;
    if (spectrum || cli_has(app, "extend")) {
        spectrum = spectrum ? spectrum : extend(app);
        by_type = cli_saved_type_probabilities(app, spectrum);
    } else {
        cli_problem problem = cli_read_problem(app);
        const char **types = cli_read_types(app, &problem);
        apply_type_probabilities(app, problem.graph, types);
        spectrum = compute(app, &problem, types);
        by_type = shared_probabilities(app, problem.graph, types, spectrum);
    }
    cli_save_spectrum(app, spectrum);
    cli_print_signature(app, spectrum, by_type);
}

const cli_command signature_command = {
    .name = "signature",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "The survival signature, for components of several types",
    .example = "netrel signature two-types.csv --terminals s,t --types type --type-q A=0.1,B=0.2",
    .tables = {options, cli_type_probability_options, cli_criterion_options,
               cli_probability_options, cli_run_options, cli_input_options, cli_output_options},
    .run = run,
};
