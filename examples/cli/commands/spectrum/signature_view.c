#include "commands/spectrum/signature_view.h"

#include "app/options.h"
#include "commands/spectrum/types.h"
#include "commands/spectrum/view.h"
#include "output/estimate.h"
#include "output/quantity.h"

#include <stdio.h>

enum { MOST_ENTRIES = 64 }; /* shown to people, unless they ask for all */

const cli_option cli_type_probability_options[] = {
    {"type-q", "TYPE=X,...", "also show the reliability when each type fails with its X"},
    {"type-p", "TYPE=X,...", "the same by the probability of working"},
    {NULL, NULL, NULL},
};

typedef struct signature_view {
    cli *app;
    const netrel_spectrum *spectrum;
    netrel_spectrum_info info;
    const char **names;
    int32_t types;
    int32_t *working;           /* the entry at hand; all 0 between passes */
    netrel_estimate *estimates; /* by level, or NULL */
} signature_view;

cli_probability cli_type_probabilities(cli *app, const char *const *names, int32_t count)
{
    static const char *const others[] = {"type-p", "q", "p", "node-q", "node-p", "default-q"};
    const char *option = cli_has(app, "type-q") ? "type-q" : "type-p";
    if (!cli_has(app, option))
        return (cli_probability){NULL, NULL};
    for (int32_t i = !cli_has(app, "type-q"); i < CLI_COUNT(others); i++)
        cli_exclusive(app, option, others[i]);
    const char **texts = cli_type_values(app, option, names, count);
    const char *what = cli_format(app, "--%s", option);
    double *values = CLI_NEW(app, double, count);
    for (int32_t i = 0; i < count; i++) {
        values[i] = texts[i] ? cli_parse_real(app, what, texts[i]) : 0;
        if (!(values[i] >= 0 && values[i] <= 1))
            cli_fail(app, "%s: %s is %s; a probability lies between 0 and 1", what, names[i],
                     texts[i]);
    }
    return cli_has(app, "type-q") ? (cli_probability){.q = values} : (cli_probability){.p = values};
}

cli_probability cli_saved_type_probabilities(cli *app, const netrel_spectrum *spectrum)
{
    int32_t count = netrel_spectrum_types(spectrum);
    cli_probability given = cli_type_probabilities(app, cli_type_names(app, spectrum), count);
    cli_probability common = cli_common_probability(app, cli_spectrum_info(app, spectrum).kind);
    if (!common.p && !common.q)
        return given;
    double *values = CLI_NEW(app, double, count);
    for (int32_t type = 0; type < count; type++)
        values[type] = common.q ? *common.q : *common.p;
    return common.q ? (cli_probability){.q = values} : (cli_probability){.p = values};
}

static netrel_estimate read_entry(const signature_view *view, int32_t level)
{
    netrel_estimate entry = CLI_ESTIMATE;
    cli_check(view->app, netrel_spectrum_get_signature(view->app->context, view->spectrum, level,
                                                       view->working, view->types, &entry));
    return entry;
}

/* In lexicographic order; false after the last. */
static bool next_entry(const signature_view *view)
{
    for (int32_t type = view->types - 1; type >= 0; type--) {
        if (view->working[type]++ < netrel_spectrum_type_count(view->spectrum, type))
            return true;
        view->working[type] = 0;
    }
    return false;
}

static void json_entry(const signature_view *view, int32_t level, json_writer *json)
{
    netrel_estimate entry = read_entry(view, level);
    json_object(json, NULL);
    json_list(json, "working");
    for (int32_t type = 0; type < view->types; type++)
        json_integer(json, NULL, view->working[type]);
    json_end(json);
    json_real(json, "probability", entry.reliability);
    json_real(json, "unreliability", entry.unreliability);
    json_real(json, "std_error", entry.std_error);
    if (!view->info.exact)
        json_reals(json, "interval", (double[]){entry.low, entry.high}, 2);
    json_end(json);
}

static void json_signature(cli *app, json_writer *json, const void *results, int32_t level)
{
    const signature_view *view = results;
    json_spectrum_info(app, json, view->info);
    if (view->estimates) {
        const netrel_estimate *estimate = &view->estimates[level];
        json_real(json, "reliability", estimate->reliability);
        json_real(json, "unreliability", estimate->unreliability);
        json_real(json, "std_error", estimate->std_error);
        json_reals(json, "interval", (double[]){estimate->low, estimate->high}, 2);
    }
    json_list(json, "types");
    for (int32_t type = 0; type < view->types; type++) {
        json_object(json, NULL);
        json_text(json, "name", view->names[type]);
        json_integer(json, "count", netrel_spectrum_type_count(view->spectrum, type));
        json_end(json);
    }
    json_end(json);
    json_list(json, "table");
    do
        json_entry(view, level, json);
    while (next_entry(view));
    json_end(json);
}

/* The table can have millions of rows, so it is streamed. */
static void print_csv(const signature_view *view)
{
    fputs("level,", stdout);
    for (int32_t type = 0; type < view->types; type++) {
        cli_put_csv_text(view->names[type]);
        putchar(',');
    }
    puts("probability,unreliability,std_error,low,high");
    for (int32_t level = 0; level < netrel_spectrum_levels(view->spectrum); level++)
        do {
            netrel_estimate entry = read_entry(view, level);
            printf("%d,", (int)level + 1);
            for (int32_t type = 0; type < view->types; type++)
                printf("%d,", (int)view->working[type]);
            printf("%.17g,%.17g,%.17g,%.17g,%.17g\n", entry.reliability, entry.unreliability,
                   entry.std_error, entry.low, entry.high);
        } while (next_entry(view));
}

static int32_t count_failures(const signature_view *view)
{
    int32_t failures = netrel_spectrum_count(view->spectrum);
    for (int32_t type = 0; type < view->types; type++)
        failures -= view->working[type];
    return failures;
}

/* The most failures with which the table stays short. Few failures matter most in practice. */
static int32_t most_failures_shown(const signature_view *view)
{
    int32_t n = netrel_spectrum_count(view->spectrum), most = 1;
    int32_t *entries = CLI_NEW(view->app, int32_t, n + 1);
    do
        entries[count_failures(view)]++;
    while (next_entry(view));
    for (int32_t shown = entries[0] + entries[1];
         most < n && shown + entries[most + 1] <= MOST_ENTRIES;)
        shown += entries[++most];
    return cli_has(view->app, "all-rows") ? n : most;
}

static void print_entries(const signature_view *view, int32_t level)
{
    cli *app = view->app;
    int32_t most = most_failures_shown(view);
    table rows = {.app = app, .columns = view->types + (view->info.exact ? 2 : 3)};
    for (int32_t type = 0; type < view->types; type++)
        table_text(&rows, view->names[type]);
    table_text(&rows, "UP");
    table_text(&rows, "DOWN");
    if (!view->info.exact)
        table_text(&rows, "std_error");
    do {
        if (count_failures(view) > most)
            continue;
        netrel_estimate entry = read_entry(view, level);
        for (int32_t type = 0; type < view->types; type++)
            table_integer(&rows, view->working[type]);
        table_chance(&rows, entry.reliability, entry.unreliability, entry.std_error);
        table_real(&rows, entry.unreliability, entry.std_error);
        if (!view->info.exact)
            table_real(&rows, entry.std_error, entry.std_error);
    } while (next_entry(view));
    cli_note(app, "%s", "");
    cli_note(app, "The probability of UP and of DOWN when so many of each type work:");
    table_print(&rows);
    if (most < netrel_spectrum_count(view->spectrum))
        cli_note(app, "These are the rows with at most %d failed; --all-rows shows all.",
                 (int)most);
}

static void print_text(const signature_view *view, const char *const *titles)
{
    cli *app = view->app;
    const char *types = "";
    for (int32_t type = 0; type < view->types; type++)
        types = cli_format(app, "%s, %s (%d)", types, view->names[type],
                           (int)netrel_spectrum_type_count(view->spectrum, type));
    cli_note(app, "components     %s", view_components_text(app, view->spectrum));
    cli_note(app, "types          %s", types + 2);
    cli_note(app, "signature      %s", view_method_text(app, view->info));
    for (int32_t level = 0; level < netrel_spectrum_levels(view->spectrum); level++) {
        cli_note(app, "%s", "");
        cli_note(app, "UP means       %s", titles[level]);
        if (view->estimates)
            cli_note_estimate(app, &view->estimates[level]);
        print_entries(view, level);
    }
}

void cli_print_signature(cli *app, const netrel_spectrum *spectrum, cli_probability by_type)
{
    int32_t types = netrel_spectrum_types(spectrum), levels = netrel_spectrum_levels(spectrum);
    signature_view view = {.app = app,
                           .spectrum = spectrum,
                           .info = cli_spectrum_info(app, spectrum),
                           .names = cli_type_names(app, spectrum),
                           .types = types,
                           .working = CLI_NEW(app, int32_t, types)};
    const char **titles = CLI_NEW(app, const char *, levels);
    view.estimates = by_type.p || by_type.q ? CLI_NEW(app, netrel_estimate, levels) : NULL;
    for (int32_t level = 0; level < levels; level++) {
        titles[level] = cli_spectrum_level_text(app, spectrum, level);
        if (!view.estimates)
            continue;
        view.estimates[level] = CLI_ESTIMATE;
        cli_check(app,
                  netrel_spectrum_evaluate_signature(app->context, spectrum, level, by_type.p,
                                                     by_type.q, types, &view.estimates[level]));
    }
    if (app->json)
        json_levels(app, titles, levels, json_signature, &view);
    else if (app->csv)
        print_csv(&view);
    else
        print_text(&view, titles);
}
