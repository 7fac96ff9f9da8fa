/* Importance spectra: the components ranked by dominance, and a pair's joint importance. */
#include "commands/spectrum/view.h"

#include "app/options.h"
#include "input/names.h"
#include "output/table.h"

#include <math.h>
#include <stdio.h>

enum { MOST_RANKED_ROWS = 20 };

static const char *const dominance_keys[] = {"unknown", "equal", "above", "below", "crossing"};
static const char *const dominance_words[] = {"cannot tell apart", "equal", "dominates",
                                              "is dominated", "may depend on q"};

static const struct {
    int32_t measure;
    const char *key;
} measures[] = {{NETREL_MEASURE_BIRNBAUM, "birnbaum"},
                {NETREL_MEASURE_STD_ERROR, "std_error"},
                {NETREL_MEASURE_CRITICALITY, "criticality"},
                {NETREL_MEASURE_FUSSELL_VESELY, "fussell_vesely"},
                {NETREL_MEASURE_RELIABILITY_DROP, "reliability_drop"},
                {NETREL_MEASURE_ACHIEVEMENT_WORTH, "achievement_worth"},
                {NETREL_MEASURE_REDUCTION_WORTH, "reduction_worth"}};

/* Arrays by rank, the most important first. */
typedef struct dominance_ranking {
    const netrel_importance_spectrum *spectra;
    netrel_spectrum_info info;
    int32_t *components, *versus_next;
    double *scores, *measures[CLI_COUNT(measures)]; /* the measures only with a probability */
} dominance_ranking;

static void add_measures(const spectrum_view *view, dominance_ranking *ranking)
{
    cli *app = view->app;
    int32_t n = view->n, *ascending = CLI_NEW(app, int32_t, n);
    double *values = CLI_NEW(app, double, n);
    double *by_number = CLI_NEW(app, double, netrel_graph_count(view->graph, NETREL_ALL_KINDS));
    netrel_gradient *gradient = NULL;
    cli_check(app, netrel_importance_spectrum_evaluate(app->context, ranking->spectra,
                                                       view->probability.p, view->probability.q,
                                                       &gradient));
    cli_check(app, netrel_gradient_get_components(app->context, own_gradient(app, gradient),
                                                  ascending, n));
    for (int32_t m = 0; m < CLI_COUNT(measures); m++) {
        cli_check(app, netrel_gradient_get_measure(app->context, gradient, measures[m].measure,
                                                   values, n));
        ranking->measures[m] = CLI_NEW(app, double, n);
        for (int32_t i = 0; i < n; i++)
            by_number[ascending[i]] = values[i];
        for (int32_t place = 0; place < n; place++)
            ranking->measures[m][place] = by_number[ranking->components[place]];
    }
}

static dominance_ranking rank_level(const spectrum_view *view, int32_t level)
{
    cli *app = view->app;
    dominance_ranking ranking = {.spectra = view->importance[level],
                                 .info.size = sizeof ranking.info,
                                 .components = CLI_NEW(app, int32_t, view->n),
                                 .versus_next = CLI_NEW(app, int32_t, view->n),
                                 .scores = CLI_NEW(app, double, view->n)};
    cli_check(app,
              netrel_importance_spectrum_get_info(app->context, ranking.spectra, &ranking.info));
    cli_check(app, netrel_importance_spectrum_rank(app->context, ranking.spectra,
                                                   ranking.components, ranking.scores, view->n));
    for (int32_t place = 0; place + 1 < view->n; place++)
        cli_check(app, netrel_importance_spectrum_compare(
                           app->context, ranking.spectra, ranking.components[place],
                           ranking.components[place + 1], &ranking.versus_next[place]));
    if (view_has_probability(view))
        add_measures(view, &ranking);
    return ranking;
}

static netrel_quantity evaluate_pair(const spectrum_view *view, int32_t level)
{
    netrel_quantity joint = {.size = sizeof joint};
    cli_check(view->app, netrel_importance_spectrum_evaluate_pair(
                             view->app->context, view->importance[level], 0, view->probability.p,
                             view->probability.q, &joint));
    return joint;
}

static const char *measure_text(cli *app, double value, double std_error)
{
    return std_error > 0 ? cli_number(app, value, std_error) : cli_format(app, "%.6g", value);
}

static void add_ranked_row(const spectrum_view *view, const dominance_ranking *ranking,
                           int32_t place, table *rows)
{
    cli *app = view->app;
    double score = ranking->scores[place], samples = (double)ranking->info.samples;
    table_text(rows, cli_component_kind(view->graph, ranking->components[place]));
    table_text(rows, cli_component_text(app, view->graph, ranking->components[place]));
    table_text(rows, measure_text(app, score, samples > 0 ? sqrt(score / samples) : 0));
    if (view_has_probability(view))
        table_text(rows,
                   measure_text(app, ranking->measures[0][place], ranking->measures[1][place]));
    table_text(rows, place + 1 < view->n ? dominance_words[ranking->versus_next[place]] : "-");
}

void view_note_ranking(const spectrum_view *view, int32_t level)
{
    cli *app = view->app;
    dominance_ranking ranking = rank_level(view, level);
    cli_note(app, "%s", "");
    cli_note(app, "importance     %s", view_method_text(app, ranking.info));
    if (view->pair_count > 0 && view_has_probability(view)) {
        netrel_quantity joint = evaluate_pair(view, level);
        cli_note(app, "joint          %s%s", measure_text(app, joint.value, joint.std_error),
                 joint.exact ? "" : cli_format(app, " +/- %.2g", joint.std_error));
    }
    int32_t count =
        cli_has(app, "all-rows") || view->n < MOST_RANKED_ROWS ? view->n : MOST_RANKED_ROWS;
    table rows =
        table_new(app, view_has_probability(view) ? "kind,name,fatal,birnbaum,against the next"
                                                  : "kind,name,fatal,against the next");
    for (int32_t place = 0; place < count; place++)
        add_ranked_row(view, &ranking, place, &rows);
    putchar('\n');
    table_print(&rows);
    if (count < view->n)
        cli_note(app, "These are the first of %d; --all-rows shows all.", (int)view->n);
}

static void json_ranked(const spectrum_view *view, const dominance_ranking *ranking, int32_t place,
                        double *row, json_writer *json)
{
    static const char *const events[] = {"down_failed", "down_working", "up_failed", "up_working"};
    int32_t component = ranking->components[place];
    json_object(json, NULL);
    json_text(json, "kind", cli_component_kind(view->graph, component));
    json_text(json, "name", cli_component_id(view->app, view->graph, component));
    json_real(json, "fatal", ranking->scores[place]);
    if (place + 1 < view->n)
        json_text(json, "against_next", dominance_keys[ranking->versus_next[place]]);
    for (int32_t m = 0; m < CLI_COUNT(measures) && view_has_probability(view); m++)
        json_real(json, measures[m].key, ranking->measures[m][place]);
    for (int32_t event = 0; event < CLI_COUNT(events); event++) {
        cli_check(view->app,
                  netrel_importance_spectrum_get_sequence(view->app->context, ranking->spectra,
                                                          component, event, row, view->n + 1));
        json_reals(json, events[event], row, view->n + 1);
    }
    json_end(json);
}

static void json_pair(const spectrum_view *view, int32_t level, double *row, json_writer *json)
{
    static const char *const keys[] = {"down_neither", "down_first", "down_second", "down_both"};
    json_object(json, "pair");
    if (view_has_probability(view)) {
        netrel_quantity joint = evaluate_pair(view, level);
        json_real(json, "joint", joint.value);
        json_real(json, "std_error", joint.std_error);
    }
    for (int32_t failed = 0; failed < CLI_COUNT(keys); failed++) {
        cli_check(view->app,
                  netrel_importance_spectrum_get_pair_sequence(
                      view->app->context, view->importance[level], 0, failed, row, view->n + 1));
        json_reals(json, keys[failed], row, view->n + 1);
    }
    json_end(json);
}

void view_json_ranking(const spectrum_view *view, int32_t level, json_writer *json)
{
    dominance_ranking ranking = rank_level(view, level);
    double *row = CLI_NEW(view->app, double, view->n + 1);
    json_object(json, "importance");
    json_bool(json, "exact", ranking.info.exact);
    json_integer(json, "samples", (int64_t)ranking.info.samples);
    json_text(json, "stopped", netrel_stop_name(ranking.info.stopped));
    json_list(json, "components");
    for (int32_t place = 0; place < view->n; place++)
        json_ranked(view, &ranking, place, row, json);
    json_end(json);
    if (view->pair_count > 0)
        json_pair(view, level, row, json);
    json_end(json);
}

void view_csv_rankings(const spectrum_view *view)
{
    const char *headers = "level,kind,name,fatal,against_next";
    for (int32_t m = 0; m < CLI_COUNT(measures) && view_has_probability(view); m++)
        headers = cli_format(view->app, "%s,%s", headers, measures[m].key);
    table rows = table_new(view->app, headers);
    for (int32_t level = 0; level < view->levels; level++) {
        dominance_ranking ranking = rank_level(view, level);
        for (int32_t place = 0; place < view->n; place++) {
            table_integer(&rows, level + 1);
            table_text(&rows, cli_component_kind(view->graph, ranking.components[place]));
            table_text(&rows, cli_component_id(rows.app, view->graph, ranking.components[place]));
            table_real(&rows, ranking.scores[place], 0);
            table_text(&rows,
                       place + 1 < view->n ? dominance_keys[ranking.versus_next[place]] : "");
            for (int32_t m = 0; m < CLI_COUNT(measures) && view_has_probability(view); m++)
                table_real(&rows, ranking.measures[m][place], 0);
        }
    }
    table_print(&rows);
}
