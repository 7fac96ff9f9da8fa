#include "commands/spectrum/saved.h"

#include "app/options.h"
#include "app/outputs.h"
#include "input/consumers.h"
#include "input/file.h"
#include "input/network.h"
#include "output/estimate.h"

#include <math.h>
#include <string.h>

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

netrel_spectrum *cli_parse_spectrum(cli *app, const char *path)
{
    const cli_text_file *file = cli_read_file(app, path);
    netrel_spectrum *spectrum = NULL;
    cli_check(app,
              netrel_spectrum_parse(app->context, file->name, file->data, file->size, &spectrum));
    return spectrum;
}

static void refuse_option(cli *app, const char *name, const char *source)
{
    if (cli_has(app, name))
        cli_usage(
            app,
            "--%s does not apply to %s, which fixes the network, the criterion and the samples",
            name, source);
}

void cli_refuse_network_options(cli *app, const char *source)
{
    static const char *const of_runs[] = {"samples", "rel-error", "seed", "default-q"};
    const cli_option *const tables[] = {cli_criterion_options, cli_service_options,
                                        cli_input_options, NULL};
    for (int32_t i = 0; tables[i]; i++)
        for (const cli_option *option = tables[i]; option->name; option++)
            refuse_option(app, option->name, source);
    for (int32_t i = 0; i < CLI_COUNT(of_runs); i++)
        refuse_option(app, of_runs[i], source);
}

const netrel_spectrum *cli_saved_spectrum(cli *app)
{
    const char *text = cli_read_file(app, app->operands[0])->data;
    if (!starts_with(text, "netrel-spectrum ") && !starts_with(text, "netrel-signature "))
        return NULL;
    cli_refuse_network_options(app, "a saved spectrum");
    const netrel_spectrum *spectrum = own_spectrum(app, cli_parse_spectrum(app, app->operands[0]));
    const char *method = cli_text(app, "method");
    if (method && strcmp(method, "auto") != 0 && strcmp(method, "spectrum") != 0 &&
        strcmp(method, netrel_method_name(cli_spectrum_info(app, spectrum).method)) != 0)
        cli_fail(app, "the method %s needs the network, not a saved spectrum", method);
    return spectrum;
}

int32_t cli_read_shard(cli *app, int32_t *shards)
{
    int32_t count = 0;
    *shards = 0;
    if (!cli_has(app, "shard"))
        return 0;
    char **words = cli_split(app, cli_text(app, "shard"), '/', &count);
    uint64_t part = count == 2 ? cli_parse_integer(app, "--shard", words[0]) : 0;
    uint64_t parts = count == 2 ? cli_parse_integer(app, "--shard", words[1]) : 0;
    if (part < 1 || part > parts || parts > INT32_MAX)
        cli_usage(app, "--shard takes I/N with I from 1 to N, such as 2/8");
    if (!cli_has(app, "save"))
        cli_warn("this shard is not saved; --save keeps it for 'netrel merge'");
    *shards = (int32_t)parts;
    return (int32_t)part - 1;
}

const netrel_spectrum *cli_extend_spectrum(cli *app, const netrel_spectrum *saved,
                                           const cli_problem *problem)
{
    const char *path = cli_text(app, "extend");
    uint64_t seed = cli_spectrum_info(app, saved).seed;
    if (cli_integer(app, "seed", seed) != seed)
        cli_fail(app, "%s was drawn with another seed, which an extension keeps", path);
    netrel_spectrum *extended = NULL;
    netrel_status status =
        netrel_spectrum_extend(app->context, saved, problem->graph, problem->criterion, &extended);
    if (status == NETREL_ERROR_MISMATCH)
        cli_fail(app, "cannot extend %s: %s", path, cli_error_text(app));
    cli_check(app, status);
    return own_spectrum(app, extended);
}

void cli_save_spectrum(cli *app, const netrel_spectrum *spectrum)
{
    if (!cli_has(app, "save"))
        return;
    cli_buffer *file = cli_buffer_new(app);
    cli_check(app, netrel_spectrum_print(app->context, spectrum, cli_buffer_add, file));
    cli_write_output(file, "save");
    if (!cli_names_file(app, "save"))
        cli_exit(app, 0); /* standard output now holds the file alone */
}

netrel_spectrum_info cli_spectrum_info(cli *app, const netrel_spectrum *spectrum)
{
    netrel_spectrum_info info = {.size = sizeof info};
    cli_check(app, netrel_spectrum_get_info(app->context, spectrum, &info));
    return info;
}

const char *cli_spectrum_level_text(cli *app, const netrel_spectrum *spectrum, int32_t level)
{
    netrel_spectrum_info info = cli_spectrum_info(app, spectrum);
    double threshold = netrel_spectrum_threshold(spectrum, level);
    if (info.kind == 0)
        return "the system works";
    if (info.rule == NETREL_RULE_FUNCTION)
        return cli_format(app, "a structure function of at least %.15g", threshold);
    cli_problem problem = {.rule = info.rule,
                           .thresholds = &threshold,
                           .terminal_count = info.terminals,
                           .source_count = info.sources};
    return cli_level_text(app, &problem, 0);
}

static double failing_by_option(cli *app, const char *p, const char *q)
{
    cli_exclusive(app, p, q);
    return cli_has(app, p) ? 1 - cli_real(app, p, NAN) : cli_real(app, q, NAN);
}

cli_probability cli_common_probability(cli *app, int32_t kind)
{
    static const char *const options[] = {"q", "node-q", "p", "node-p"};
    double of_links = failing_by_option(app, "p", "q");
    double of_nodes = failing_by_option(app, "node-p", "node-q");
    if (fabs(of_links - of_nodes) > 1e-9 * fmax(of_links, of_nodes))
        cli_fail(app, "a spectrum takes one probability for all its components, not one for links "
                      "and another for nodes; 'netrel reliability' on the network takes both");
    if (!isnan(of_nodes) && (kind & NETREL_BOTH) == NETREL_LINKS)
        cli_fail(app, "only links fail in this spectrum; compute it with --fail nodes or both");
    for (int32_t i = 0; i < CLI_COUNT(options); i++) {
        if (!cli_has(app, options[i]))
            continue;
        if (kind & NETREL_GROUPS)
            cli_warn("a spectrum gives its groups the same probability as all else; 'netrel "
                     "reliability' on the network uses their own");
        double *value = CLI_NEW(app, double, 1);
        *value = cli_real(app, options[i], 0);
        return strchr(options[i], 'q') ? (cli_probability){.q = value}
                                       : (cli_probability){.p = value};
    }
    return (cli_probability){NULL, NULL};
}

void cli_print_saved_reliability(cli *app, const netrel_spectrum *spectrum)
{
    int32_t kind = cli_spectrum_info(app, spectrum).kind;
    cli_probability probability = cli_common_probability(app, kind);
    if (!probability.p && !probability.q)
        cli_fail(app, "a saved spectrum holds no probability; give one with --q or --p");
    if ((kind & NETREL_BOTH) == NETREL_BOTH)
        cli_warn("links and nodes fail in this spectrum, so the probability applies to both");
    int32_t levels = netrel_spectrum_levels(spectrum);
    const char **titles = CLI_NEW(app, const char *, levels);
    netrel_estimate *estimates = CLI_NEW(app, netrel_estimate, levels);
    for (int32_t level = 0; level < levels; level++) {
        titles[level] = cli_spectrum_level_text(app, spectrum, level);
        estimates[level] = CLI_ESTIMATE;
        cli_check(app, netrel_spectrum_evaluate(app->context, spectrum, level, probability.p,
                                                probability.q, &estimates[level]));
    }
    cli_print_estimates(app, titles, estimates, NULL, levels);
}
