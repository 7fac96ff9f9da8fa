#include "commands/lifetime/laws.h"

#include "app/options.h"
#include "input/component_rows.h"
#include "input/number_or_column.h"

#include <math.h>
#include <string.h>

const cli_option cli_law_options[] = {
    CLI_HEADING(CLI_ON_LAWS),
    {"exponential", "RATE", "a law of life; each word is a number or a column (default: rate)"},
    {"weibull", "SCALE,SHAPE[,START]", "likewise (default: scale,shape,start)"},
    {"lognormal", "MEDIAN,SIGMA[,START]", "likewise (default: median,sigma,start)"},
    {"node-exponential", "RATE", "the same for nodes alone"},
    {"node-weibull", "SCALE,SHAPE[,START]", "the same for nodes alone"},
    {"node-lognormal", "MEDIAN,SIGMA[,START]", "the same for nodes alone"},
    {"shocks", "RATE", "Poisson shocks, each of which fails one working component"},
    {"times", "T,...", "when to give the survival (default: until 99% have failed)"},
    {NULL, NULL, NULL},
};

typedef struct law_family {
    const char *option;
    int32_t family, least, most; /* the words of its option; one past `least` is the start */
} law_family;

static const law_family families[] = {
    {"exponential", NETREL_LAW_EXPONENTIAL, 1, 1},
    {"weibull", NETREL_LAW_WEIBULL, 2, 3},
    {"lognormal", NETREL_LAW_LOGNORMAL, 2, 3},
};

static const netrel_law no_law = {.size = sizeof(netrel_law)};

/* The library checks all but a rate, which it takes as a scale. */
static bool make_law(const law_family *family, const double *row, int32_t count, netrel_law *law)
{
    bool by_rate = family->family == NETREL_LAW_EXPONENTIAL;
    bool started = count > family->least && !isnan(row[family->least]);
    *law = (netrel_law){.size = sizeof *law,
                        .family = family->family,
                        .scale = by_rate ? 1 / fabs(row[0]) : row[0],
                        .shape = by_rate ? 1 : row[1],
                        .start = started ? row[family->least] : 0};
    return !by_rate || (row[0] >= 0 && isfinite(row[0]));
}

static netrel_law law_of_option(cli *app, const law_family *family, const char *option)
{
    int32_t count = 0;
    netrel_law law;
    cli_words_between(app, option, family->least, family->most, &count);
    if (!make_law(family, cli_reals(app, option, &count), count, &law))
        cli_fail(app, "--%s is %s; a rate is finite and not negative", option,
                 cli_text(app, option));
    return law;
}

netrel_law cli_parse_law(cli *app, const char *option, const char *text)
{
    int32_t count = 0;
    char **words = cli_split(app, text, ':', &count);
    for (const law_family *family = families; family < families + CLI_COUNT(families); family++) {
        if (strcmp(words[0], family->option) != 0 || count <= family->least ||
            count > family->most + 1)
            continue;
        double row[3] = {0};
        netrel_law law;
        for (int32_t i = 1; i < count; i++)
            row[i - 1] = cli_parse_real(app, cli_format(app, "--%s", option), words[i]);
        if (!make_law(family, row, count - 1, &law))
            cli_fail(app, "--%s has %s; a rate is finite and not negative", option, text);
        return law;
    }
    cli_usage(app,
              "--%s: \"%s\" is not exponential:RATE, weibull:SCALE:SHAPE[:START] or "
              "lognormal:MEDIAN:SIGMA[:START]",
              option, text);
}

static void refuse_two_laws(cli *app, const char *prefix)
{
    for (int32_t i = 0; i < CLI_COUNT(families); i++)
        for (int32_t other = 0; other < i; other++)
            cli_exclusive(app, cli_format(app, "%s%s", prefix, families[other].option),
                          cli_format(app, "%s%s", prefix, families[i].option));
}

netrel_law cli_one_law(cli *app, const char *prefix)
{
    refuse_two_laws(app, prefix);
    for (int32_t i = 0; i < CLI_COUNT(families); i++) {
        const char *option = cli_format(app, "%s%s", prefix, families[i].option);
        if (cli_has(app, option))
            return law_of_option(app, &families[i], option);
    }
    return no_law;
}

netrel_law cli_shock_law(cli *app)
{
    for (int32_t i = 0; i < CLI_COUNT(families); i++) {
        cli_exclusive(app, "shocks", families[i].option);
        cli_exclusive(app, "shocks", cli_format(app, "node-%s", families[i].option));
    }
    return law_of_option(app, &families[0], "shocks");
}

bool cli_has_law_columns(cli *app, const netrel_graph *graph)
{
    for (int32_t kind = NETREL_LINKS; kind <= NETREL_NODES; kind++) {
        int32_t count = netrel_graph_count(graph, kind);
        netrel_law *laws = CLI_NEW(app, netrel_law, count);
        *laws = no_law;
        cli_check(app, netrel_graph_get_laws(app->context, graph, kind, laws, count));
        for (int32_t i = 0; i < count; i++)
            if (laws[i].family != NETREL_LAW_NONE)
                return true;
    }
    return false;
}

/* Gives a law to each link or node for which the option has a value. */
static void read_option_laws(cli *app, const cli_problem *problem, int32_t kind,
                             const law_family *family, const char *option, netrel_law *laws)
{
    int32_t count = 0;
    const cli_value_spec *specs =
        cli_parse_values(app, problem->graph, kind, option, family->least, family->most, &count);
    const double *row = cli_rows(app, problem, kind, specs, count);
    for (int32_t i = 0; i < netrel_graph_count(problem->graph, kind); i++, row += count)
        if (!cli_row_is_blank(row, family->least) && !make_law(family, row, count, &laws[i]))
            cli_fail(app, "%s %s: the rate is %.15g; it must be finite and not negative",
                     kind == NETREL_LINKS ? "link" : "node",
                     netrel_graph_name(problem->graph, kind, i), row[0]);
}

/* The nodes' own option comes before the common one, and either before the columns. */
static void read_kind_laws(cli *app, const cli_problem *problem, int32_t kind, netrel_law *laws)
{
    const law_family *chosen = NULL;
    const char *option = NULL;
    for (int32_t i = 0; i < CLI_COUNT(families); i++) {
        const char *given = cli_option_for(app, problem, kind, families[i].option);
        if (given && (!chosen || given != families[i].option)) {
            chosen = &families[i];
            option = given;
        }
    }
    if (chosen)
        read_option_laws(app, problem, kind, chosen, option, laws);
    else
        cli_check(app, netrel_graph_get_laws(app->context, problem->graph, kind, laws,
                                             netrel_graph_count(problem->graph, kind)));
}

netrel_law *cli_read_laws(cli *app, const cli_problem *problem)
{
    refuse_two_laws(app, "");
    refuse_two_laws(app, "node-");
    int32_t parts = netrel_graph_count(problem->graph, NETREL_ALL_KINDS);
    netrel_law *laws = CLI_NEW(app, netrel_law, parts);
    bool *filled = CLI_NEW(app, bool, parts);
    for (int32_t c = 0; c < parts; c++)
        laws[c] = no_law;
    read_kind_laws(app, problem, NETREL_LINKS, laws);
    read_kind_laws(app, problem, NETREL_NODES,
                   laws + netrel_graph_count(problem->graph, NETREL_LINKS));
    read_kind_laws(app, problem, NETREL_GROUPS,
                   laws + netrel_graph_count(problem->graph, NETREL_BOTH));
    for (int32_t c = 0; c < parts; c++)
        filled[c] = laws[c].family != NETREL_LAW_NONE;
    cli_check_rows(app, problem, filled, "a lifetime law",
                   "--exponential, --weibull or --lognormal, or columns such as rate", true);
    return laws;
}
