#include "commands/lifetime/laws.h"

#include "app/options.h"
#include "input/columns.h"

#include <math.h>

const cli_option cli_law_options[] = {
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
    int32_t family, least, most;
    cli_field columns[3]; /* the `least` that a law needs, and then its start */
} law_family;

static const law_family families[] = {
    {"exponential", NETREL_LAW_EXPONENTIAL, 1, 1, {{"rate", NULL}, {"start", NULL}}},
    {"weibull", NETREL_LAW_WEIBULL, 2, 3, {{"scale", NULL}, {"shape", NULL}, {"start", NULL}}},
    {"lognormal", NETREL_LAW_LOGNORMAL, 2, 3, {{"median", NULL}, {"sigma", NULL}, {"start", NULL}}},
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
    cli_fields(app, option, family->least, family->most, &count);
    if (!make_law(family, cli_reals(app, option, &count), count, &law))
        cli_fail(app, "--%s is %s; a rate is finite and not negative", option,
                 cli_text(app, option));
    return law;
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

bool cli_has_law(cli *app, const cli_problem *problem)
{
    bool any = cli_has(app, "shocks");
    for (int32_t i = 0; i < CLI_COUNT(families); i++)
        for (int32_t kind = NETREL_LINKS; kind <= NETREL_NODES; kind++)
            any |= cli_option_for(app, problem, kind, families[i].option) ||
                   cli_has_column(problem->graph, kind, families[i].columns[0].text);
    return any;
}

/* Gives its law to each link or node that has a number of the family. */
static void add_laws(cli *app, const cli_problem *problem, int32_t kind, const law_family *family,
                     const char *option, netrel_law *laws)
{
    if (!option && !cli_has_column(problem->graph, kind, family->columns[0].text))
        return;
    int32_t count = family->least + 1;
    const cli_field *fields =
        option ? cli_fields(app, option, family->least, family->most, &count) : family->columns;
    const double *row = cli_rows(app, problem, kind, fields, count);
    const char *word = kind == NETREL_LINKS ? "link" : "node";
    for (int32_t i = 0; i < netrel_graph_count(problem->graph, kind); i++, row += count) {
        const char *name = netrel_graph_name(problem->graph, kind, i);
        if (cli_row_is_blank(row, family->least))
            continue;
        if (laws[i].family != NETREL_LAW_NONE)
            cli_fail(app,
                     "%s %s has the columns of two laws; choose one with an option such as --%s",
                     word, name, family->option);
        if (!make_law(family, row, count, &laws[i]))
            cli_fail(app, "%s %s: the rate is %.15g; it must be finite and not negative", word,
                     name, row[0]);
    }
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
    for (int32_t i = 0; i < CLI_COUNT(families); i++)
        if (!chosen || chosen == &families[i])
            add_laws(app, problem, kind, &families[i], option, laws);
}

netrel_law *cli_read_laws(cli *app, const cli_problem *problem)
{
    refuse_two_laws(app, "");
    refuse_two_laws(app, "node-");
    int32_t parts = netrel_graph_count(problem->graph, NETREL_BOTH);
    netrel_law *laws = CLI_NEW(app, netrel_law, parts);
    bool *filled = CLI_NEW(app, bool, parts);
    for (int32_t c = 0; c < parts; c++)
        laws[c] = no_law;
    read_kind_laws(app, problem, NETREL_LINKS, laws);
    read_kind_laws(app, problem, NETREL_NODES,
                   laws + netrel_graph_count(problem->graph, NETREL_LINKS));
    for (int32_t c = 0; c < parts; c++)
        filled[c] = laws[c].family != NETREL_LAW_NONE;
    cli_check_rows(app, problem, filled, "a lifetime law",
                   "--exponential, --weibull or --lognormal, or columns such as rate");
    return laws;
}
