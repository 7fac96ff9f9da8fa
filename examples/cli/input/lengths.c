#include "input/lengths.h"

#include "app/options.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Few cables, lines or mains fail more often, so a rate for each foot or metre that comes to more
 * than this for a kilometre was meant for a longer unit. */
static const double most_failures_a_km = 0.3;

/* In a unit that is not known, so many failures of the median link raise the same doubt. */
static const double most_failures_a_link = 2;

/* The metres in a unit such as "km" or "100km"; 0 if it is none. */
static double metres_of(const char *unit)
{
    char *name = NULL;
    double count = strtod(unit, &name);
    double metres = (name == unit ? 1 : count) * netrel_unit_metres(name + strspn(name, " "));
    return metres > 0 && isfinite(metres) ? metres : 0;
}

/* Of a column, before any factor; 0 if unknown. */
static double column_metres(cli *app, const netrel_graph *graph, const char *column)
{
    const char *given = cli_text(app, "length-unit");
    if (given && metres_of(given) == 0)
        cli_usage(app, "--length-unit: \"%s\" is not km, m, mi or ft", given);
    return given ? metres_of(given) : netrel_unit_metres(netrel_graph_length_unit(graph, column));
}

static double *column_values(cli *app, const netrel_graph *graph, int32_t kind, const char *name)
{
    return cli_values(app, graph, kind, (cli_value_spec){NULL, name, 1});
}

static void set_column(cli *app, netrel_graph *graph, int32_t kind, const char *name,
                       const double *values)
{
    cli_check(app, netrel_graph_set_attribute(app->context, graph, kind, name, values,
                                              netrel_graph_count(graph, kind)));
}

/* A file of further links names nodes whose coordinates only the network has. */
static void borrow_coordinates(cli *app, netrel_graph *graph, const netrel_graph *network)
{
    static const char *const axes[] = {"longitude", "latitude", "x", "y"};
    for (int32_t axis = 0; axis < CLI_COUNT(axes); axis++) {
        if (!cli_has_column(network, NETREL_NODES, axes[axis]))
            continue;
        const double *known = column_values(app, network, NETREL_NODES, axes[axis]);
        double *own = column_values(app, graph, NETREL_NODES, axes[axis]);
        for (int32_t i = 0, node = 0; i < netrel_graph_count(graph, NETREL_NODES); i++) {
            const char *name = netrel_graph_name(graph, NETREL_NODES, i);
            if (isnan(own[i]) &&
                netrel_graph_find(app->context, network, NETREL_NODES, name, &node) == NETREL_OK &&
                strcmp(netrel_graph_name(network, NETREL_NODES, node), name) == 0)
                own[i] = known[node];
        }
        set_column(app, graph, NETREL_NODES, axes[axis], own);
    }
}

/* Measures the links that have neither a length nor a probability, in a unit of so many metres. */
static void measure_the_rest(cli *app, netrel_graph *graph, double metres)
{
    int32_t links = netrel_graph_count(graph, NETREL_LINKS), count = 0;
    double *lengths = column_values(app, graph, NETREL_LINKS, "length");
    const double *q = column_values(app, graph, NETREL_LINKS, "q");
    for (int32_t i = 0; i < links; i++)
        count += isnan(lengths[i]) && isnan(q[i]);
    if (count == 0 || !cli_has_column(graph, NETREL_NODES, "longitude") ||
        !cli_has_column(graph, NETREL_NODES, "latitude"))
        return;
    netrel_graph *copy = NULL;
    cli_check(app, netrel_graph_copy(app->context, graph, &copy));
    cli_check(app, netrel_graph_measure_lengths(app->context, own_graph(app, copy)));
    const double *measured = column_values(app, copy, NETREL_LINKS, "length");
    for (int32_t i = 0; i < links; i++)
        if (isnan(lengths[i]) && isnan(q[i]))
            lengths[i] = measured[i] * (metres > 0 ? 1000 / metres : 1);
    set_column(app, graph, NETREL_LINKS, "length", lengths);
    cli_warn("links without a length are measured from their coordinates%s",
             metres > 0 ? "" : ", in km; if the others are not in km, give --length-unit");
}

/* Measures all links, in the unit of the lengths of the network that they join, if that is known.
 */
static double measure_all(cli *app, netrel_graph *graph, const netrel_graph *network)
{
    if (network)
        borrow_coordinates(app, graph, network);
    cli_check(app, netrel_graph_measure_lengths(app->context, graph));
    double own = netrel_unit_metres(netrel_graph_length_unit(graph, "length"));
    double wanted = column_metres(app, network ? network : graph, "length");
    if (own > 0 && wanted == 0)
        cli_warn("the added links are measured in km; if the network's lengths are not, give "
                 "--length-unit");
    if (own > 0 && wanted > 0 && own != wanted)
        set_column(
            app, graph, NETREL_LINKS, "length",
            cli_values(app, graph, NETREL_LINKS, (cli_value_spec){NULL, "length", own / wanted}));
    return wanted > 0 ? wanted : own;
}

static int compare_reals(const void *left, const void *right)
{
    double a = *(const double *)left, b = *(const double *)right;
    return (a > b) - (a < b);
}

static double median_of(cli *app, const netrel_graph *graph, cli_value_spec spec)
{
    double *values = cli_values(app, graph, NETREL_LINKS, spec);
    size_t count = 0;
    for (int32_t i = 0; i < netrel_graph_count(graph, NETREL_LINKS); i++)
        if (!isnan(values[i]))
            values[count++] = values[i];
    qsort(values, count, sizeof *values, compare_reals);
    return count ? (values[(count - 1) / 2] + values[count / 2]) / 2 : NAN;
}

static void fill_default_length(cli *app, netrel_graph *graph, const netrel_graph *network,
                                const char *column)
{
    double fallback =
        strcmp(cli_text(app, "default-length"), "median") == 0
            ? median_of(app, network ? network : graph, (cli_value_spec){NULL, column, 1})
            : cli_real(app, "default-length", 0);
    if (!(fallback >= 0))
        cli_fail(app, "--default-length must be a length, or the median of some known ones");
    double *lengths = cli_values(app, graph, NETREL_LINKS, (cli_value_spec){"length", column, 1});
    for (int32_t i = 0; i < netrel_graph_count(graph, NETREL_LINKS); i++)
        lengths[i] = isnan(lengths[i]) ? fallback : lengths[i];
    set_column(app, graph, NETREL_LINKS, column, lengths);
}

static void warn_of_unit(cli *app, const netrel_graph *graph, const cli_value_spec operands[2],
                         double metres)
{
    double rate =
        median_of(app, graph, (cli_value_spec){NULL, operands[1].column, operands[1].factor});
    double failures = rate * median_of(app, graph, (cli_value_spec){NULL, operands[0].column, 1});
    if (metres > 0 && metres <= 1 && rate * 1000 / metres > most_failures_a_km)
        cli_warn(
            "the lengths are in %s, so the rate counts for each of those and comes to %.3g for "
            "a km; if it is per km or per mile, write RATE/km or RATE/mile",
            metres == 1 ? "metres" : "feet", rate * 1000 / metres);
    else if (metres == 0 && failures > most_failures_a_link)
        cli_warn(
            "the median link fails %.3g times at this rate; if the lengths are in another unit "
            "than the rate, write RATE/km or RATE/mile, and give --length-unit",
            failures);
}

/* Takes the unit off a rate such as "0.3/mile", and gives its metres; or 0. */
static double split_rate_unit(cli *app, const netrel_graph *graph, char *rate)
{
    char *slash = strrchr(rate, '/');
    if (!slash || cli_has_column(graph, NETREL_LINKS, rate) || strchr(slash, '*'))
        return 0;
    if (metres_of(slash + 1) == 0)
        cli_usage(app, "--per-length: \"%s\" is no column, and \"%s\" is not km, m, mi or ft", rate,
                  slash + 1);
    *slash = '\0';
    return metres_of(slash + 1);
}

void cli_length_and_rate(cli *app, netrel_graph *graph, const netrel_graph *network, bool tabled,
                         cli_value_spec operands[2])
{
    const char *text = cli_has(app, "length") ? cli_text(app, "length") : "length";
    cli_value_spec length = operands[0] = cli_parse_value(app, graph, NETREL_LINKS, "length", text);
    bool standard = length.column && strcasecmp(length.column, "length") == 0;
    double metres = column_metres(app, graph, length.column);
    if (metres == 0 && network)
        metres = column_metres(app, network, length.column);
    if (standard && !cli_has_column(graph, NETREL_LINKS, "length"))
        metres = measure_all(app, graph, network);
    else if (standard && (tabled || metres > 0) && !cli_has(app, "default-q"))
        measure_the_rest(app, graph, metres);
    if (length.column && cli_has(app, "default-length"))
        fill_default_length(app, graph, network, length.column);
    int32_t count = 0;
    char *rate = *cli_words(app, "per-length", &count);
    double rate_metres = split_rate_unit(app, graph, rate);
    operands[1] = cli_parse_value(app, graph, NETREL_LINKS, "per-length", rate);
    bool scaled = length.column && length.factor != 1;
    if (rate_metres > 0 && scaled)
        cli_usage(app, "a rate with a unit needs no factor in --length");
    if (rate_metres > 0 && metres == 0)
        cli_usage(app, "the file does not say what unit its lengths are in; give --length-unit");
    if (rate_metres > 0)
        operands[1].factor *= metres / rate_metres;
    else if (length.column && !scaled)
        warn_of_unit(app, graph, operands, metres);
}
