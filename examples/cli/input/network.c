#include "input/network.h"

#include "app/options.h"
#include "input/devices.h"
#include "input/file.h"
#include "input/groups.h"
#include "input/lengths.h"
#include "input/scenarios.h"

#include <float.h>
#include <math.h>
#include <string.h>
#include <strings.h>

enum { MOST_OPERANDS = 3 };

const cli_option cli_input_options[] = {
    CLI_HEADING(CLI_ON_READING),
    {"format", "F", "the file's format, such as csv or gml (default: by its content)"},
    {"ends", "FROM,TO", "the columns that hold a link's ends (default: by their headings)"},
    {"tolerance", "METRES",
     "join the lines of GeoJSON where their ends are this near (default 0.2)"},
    {"drop", "NAME[=VALUE]", "leave out the links whose attribute is set, or has this value"},
    {"link-table", "FILE", "a table of p, q or other values, keyed by link id or by both ends"},
    {"node-table", "FILE", "the same, keyed by node"},
    CLI_HEADING(CLI_ON_FORMULAS),
    {"p-from", "NAME", "take each link's probability of working from this attribute"},
    {"q-from", "NAME", "the same for its probability of failing"},
    {"mtbf-from", "UP,REPAIR", "derive it from mean times: each an attribute, NAME*X or a number"},
    {"outages", "RATE,HOURS", "derive it from outages a year and their duration"},
    {"per-length", "RATE[,HOURS]",
     "the same per length, as 0.3/mile; alone, p = exp(-RATE * length)"},
    {"length", "NAME", "the attribute for --per-length (default: length, else coordinates, in km)"},
    {"length-unit", "UNIT", "km, m, mi or ft: that attribute's unit (default: as the file says)"},
    {"default-length", "X", "the length of links that have none: a number, or median"},
    {"node-p-from", "NAME", "as --p-from, for nodes"},
    {"node-q-from", "NAME", "as --q-from, for nodes"},
    {"node-mtbf-from", "UP,REPAIR", "as --mtbf-from, for nodes"},
    {"node-outages", "RATE,HOURS", "as --outages, for nodes"},
    CLI_HEADING(CLI_ON_DEPENDENCE),
    {"groups", "FILE",
     "what fails together: a table of group, link or node, and q or other values"},
    {"groups-from", "NAME",
     "the link attribute that names each link's groups, such as 'duct1;duct2'"},
    {"group-q", "X", "the probability of failing of the groups that have none"},
    {"scenarios", "FILE",
     "hazards: a table of scenario, probability, link or node, q or intensity"},
    {"fragility", "MEDIAN,SIGMA",
     "the lognormal curve for intensities: each a number or an attribute"},
    CLI_HEADING(CLI_ON_DEVICES),
    {"devices", "FILE", "valves, switches and breakers: a table of link, node and kind"},
    {"switching", "HOURS", "the time until switches isolate a fault and standby links close"},
    {"standby", NULL, "take MATPOWER's open branches or EPANET's closed pipes as standby links"},
    {NULL, NULL, NULL},
};

static const struct derivation {
    const char *option;
    int32_t kind, formula, operands;
} derivations[] = {
    {"p-from", NETREL_LINKS, NETREL_FORMULA_P, 1},
    {"q-from", NETREL_LINKS, NETREL_FORMULA_Q, 1},
    {"mtbf-from", NETREL_LINKS, NETREL_FORMULA_MTBF, 2},
    {"outages", NETREL_LINKS, NETREL_FORMULA_OUTAGES, 2},
    {"per-length", NETREL_LINKS, NETREL_FORMULA_OUTAGES_BY_LENGTH, 2},
    {"node-p-from", NETREL_NODES, NETREL_FORMULA_P, 1},
    {"node-q-from", NETREL_NODES, NETREL_FORMULA_Q, 1},
    {"node-mtbf-from", NETREL_NODES, NETREL_FORMULA_MTBF, 2},
    {"node-outages", NETREL_NODES, NETREL_FORMULA_OUTAGES, 2},
};

int32_t cli_network_format(cli *app, const char *option)
{
    const char *names = netrel_format_name(0);
    for (int32_t format = 1; netrel_format_name(format); format++)
        names = cli_format(app, "%s|%s", names, netrel_format_name(format));
    return cli_choice(app, option, names, NETREL_FORMAT_AUTO);
}

int32_t cli_count_probabilities(cli *app, const netrel_graph *graph, int32_t kind)
{
    int32_t size = netrel_graph_count(graph, kind), count = 0;
    double *q = CLI_NEW(app, double, size);
    cli_check(app, netrel_graph_get_probabilities(app->context, graph, kind, NULL, q, size));
    for (int32_t i = 0; i < size; i++)
        count += !isnan(q[i]);
    return count;
}

/* The file that is being read, and the network that it will be added to, or NULL. */
typedef struct network_input {
    cli *app;
    netrel_graph *graph;
    const netrel_graph *network;
    bool own_lengths; /* the file itself has lengths */
} network_input;

/* A file that is added to the network need not be one that the table speaks of. */
static void join_table(const network_input *input, int32_t kind, const char *option)
{
    cli *app = input->app;
    if (!cli_has(app, option))
        return;
    const cli_text_file *file = cli_read_file(app, cli_text(app, option));
    netrel_status status = netrel_graph_parse_table(app->context, input->graph, kind, file->name,
                                                    file->data, file->size);
    cli_check(app, input->network && status == NETREL_ERROR_NOT_FOUND ? NETREL_OK : status);
}

static void apply_derivation(const network_input *input, const struct derivation *derivation)
{
    cli *app = input->app;
    bool by_length = derivation->formula == NETREL_FORMULA_OUTAGES_BY_LENGTH;
    int32_t count = 0;
    char **words = cli_words_between(app, derivation->option, by_length ? 1 : derivation->operands,
                                     derivation->operands, &count);
    cli_value_spec operands[MOST_OPERANDS] = {{NULL, NULL, 0}};
    if (by_length)
        cli_length_and_rate(app, input->graph, input->network, !input->own_lengths, operands);
    for (int32_t i = by_length; i < count; i++)
        operands[i + by_length] =
            cli_parse_value(app, input->graph, derivation->kind, derivation->option, words[i]);
    const char *names[MOST_OPERANDS];
    double factors[MOST_OPERANDS];
    for (int32_t i = 0; i < MOST_OPERANDS; i++) {
        names[i] = operands[i].column;
        factors[i] = operands[i].factor;
    }
    int32_t formula = by_length && count == 1 ? NETREL_FORMULA_LENGTH : derivation->formula;
    cli_check(app, netrel_graph_derive_probabilities(app->context, input->graph, derivation->kind,
                                                     formula, names, factors, count + by_length));
}

/* The library's default formula, for a command that takes probabilities (so it has --node-q) and
 * was given none.  */
static void derive_by_default(cli *app, netrel_graph *graph, int32_t kind)
{
    bool links = kind == NETREL_LINKS;
    if (cli_find_option(app->command, "node-q", strlen("node-q")) &&
        !cli_has(app, links ? "p" : "node-p") && !cli_has(app, links ? "q" : "node-q"))
        cli_check(app, netrel_graph_derive_probabilities(app->context, graph, kind,
                                                         NETREL_FORMULA_AUTO, NULL, NULL, 0));
}

static void check_derivation_options(cli *app)
{
    for (int32_t i = 0; i < CLI_COUNT(derivations); i++)
        for (int32_t other = 0; other < i; other++)
            if (derivations[i].kind == derivations[other].kind)
                cli_exclusive(app, derivations[other].option, derivations[i].option);
    static const char *const of_lengths[] = {"length", "length-unit", "default-length"};
    for (int32_t i = 0; i < CLI_COUNT(of_lengths); i++)
        if (cli_has(app, of_lengths[i]) && !cli_has(app, "per-length"))
            cli_usage(app, "--%s needs --per-length", of_lengths[i]);
}

static netrel_read_options read_options(cli *app)
{
    netrel_read_options options = {sizeof options, .format = cli_network_format(app, "format")};
    options.standby = cli_has(app, "standby");
    cli_exclusive(app, "ends", "tolerance");
    if (cli_has(app, "ends")) {
        int32_t count = 0;
        char **words = cli_words_between(app, "ends", 2, 2, &count);
        options.from = words[0];
        options.to = words[1] + strspn(words[1], " ");
    }
    options.tolerance = cli_real(app, "tolerance", 0);
    if (cli_has(app, "tolerance") && options.tolerance == 0)
        options.tolerance = DBL_MIN; /* to the library, 0 asks for the default */
    return options;
}

/* A file that is added to the network may have the usual headings, or another format. */
static netrel_graph *parse_network(cli *app, const char *path, bool added)
{
    netrel_read_options options = read_options(app);
    const cli_text_file *file = cli_read_file(app, path);
    netrel_graph *graph = NULL;
    netrel_status status =
        netrel_graph_parse_with(app->context, file->name, file->data, file->size, &options, &graph);
    if (added && (status == NETREL_ERROR_NOT_FOUND || status == NETREL_ERROR_UNSUPPORTED))
        status = netrel_graph_parse(app->context, file->name, file->data, file->size,
                                    options.format, &graph);
    cli_check(app, status);
    return own_graph(app, graph);
}

/* The readers give the attribute `closed` only to a network in which some link is closed. */
static bool is_link_attribute(const netrel_graph *graph, const char *name)
{
    const char *text = NULL;
    for (int32_t i = 0; (text = netrel_graph_text_attribute_name(graph, NETREL_LINKS, i)); i++)
        if (strcasecmp(text, name) == 0)
            return true;
    return cli_has_column(graph, NETREL_LINKS, name) || strcasecmp(name, "closed") == 0;
}

/* An attribute that selects no link is no mistake: another file of the same kind may have some. */
static netrel_graph *drop_links(const network_input *input)
{
    cli *app = input->app;
    int32_t words = 0, links = netrel_graph_count(input->graph, NETREL_LINKS), count = 0;
    char **selectors = cli_words(app, "drop", &words);
    int32_t *dropped = cli_alloc(app, (size_t)words * (size_t)links, sizeof *dropped);
    for (int32_t i = 0; i < words; i++) {
        const char *selector = selectors[i] + strspn(selectors[i], " ");
        int32_t found = 0;
        netrel_status status = netrel_graph_find_all(app->context, input->graph, NETREL_LINKS,
                                                     selector, dropped + count, links, &found);
        count += found;
        if (status == NETREL_OK || (status == NETREL_ERROR_NOT_FOUND && input->network))
            continue;
        if (!is_link_attribute(input->graph,
                               cli_format(app, "%.*s", (int)strcspn(selector, "="), selector)))
            cli_fail(app, "--drop: %s%s", cli_error_text(app),
                     strchr(selector, '=')
                         ? ""
                         : ", and no attribute has that name; 'netrel info' lists them");
        cli_warn("--drop %s leaves out no link", selector);
    }
    if (count == 0)
        return input->graph;
    netrel_graph *rest = NULL;
    cli_check(app, netrel_graph_drop_links(app->context, input->graph, dropped, count, &rest));
    return own_graph(app, rest);
}

netrel_graph *cli_read_added_graph(cli *app, const char *path, const netrel_graph *network)
{
    check_derivation_options(app);
    network_input input = {app, parse_network(app, path, network), network, false};
    input.own_lengths = cli_has_column(input.graph, NETREL_LINKS, "length");
    join_table(&input, NETREL_LINKS, "link-table");
    join_table(&input, NETREL_NODES, "node-table");
    if (!network) { /* before the links are dropped, as a group or scenario may name those too */
        cli_read_groups(app, input.graph);
        cli_read_scenarios(app, input.graph);
        cli_read_devices(app, input.graph);
    }
    input.graph = drop_links(&input);
    for (int32_t i = 0; i < CLI_COUNT(derivations); i++)
        if (cli_has(app, derivations[i].option))
            apply_derivation(&input, &derivations[i]);
    derive_by_default(app, input.graph, NETREL_LINKS);
    derive_by_default(app, input.graph, NETREL_NODES);
    return input.graph;
}

netrel_graph *cli_read_graph(cli *app, const char *path)
{
    return cli_read_added_graph(app, path, NULL);
}
