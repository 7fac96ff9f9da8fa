/* A spectrum at each probability of --q-list. */
#include "commands/spectrum/view.h"

#include "app/options.h"
#include "output/estimate.h"
#include "output/table.h"

static netrel_estimate evaluate_at(const spectrum_view *view, int32_t level)
{
    netrel_estimate estimate = CLI_ESTIMATE;
    cli_check(view->app, netrel_spectrum_evaluate(view->app->context, view->spectrum, level, NULL,
                                                  view->probability.q, &estimate));
    return estimate;
}

void view_json_q_list(const spectrum_view *view, json_writer *json)
{
    int32_t count = 0;
    const double *list = cli_reals(view->app, "q-list", &count);
    spectrum_view at = *view;
    json_list(json, "q_list");
    for (int32_t i = 0; i < count; i++) {
        at.probability = (cli_probability){.q = &list[i]};
        json_object(json, NULL);
        json_real(json, "q", list[i]);
        view_json_states(&at, json);
        json_list(json, "levels");
        for (int32_t level = 0; level < view->levels; level++) {
            netrel_estimate estimate = evaluate_at(&at, level);
            json_object(json, NULL);
            json_estimate(json, &estimate);
            json_end(json);
        }
        json_end(json);
        json_end(json);
    }
    json_end(json);
}

static void print_state_list(const spectrum_view *view, const double *list, int32_t count)
{
    cli *app = view->app;
    spectrum_view at = *view;
    const char *headers = "q";
    for (int32_t state = 0; state <= view->levels; state++)
        headers = cli_format(app, "%s,%d DOWN", headers, (int)state);
    table rows = table_new(app, headers);
    for (int32_t i = 0; i < count; i++) {
        at.probability = (cli_probability){.q = &list[i]};
        const netrel_quantity *states = view_states(&at);
        table_real(&rows, list[i], 0);
        for (int32_t state = 0; state <= view->levels; state++)
            table_real(&rows, states[state].value, states[state].std_error);
    }
    cli_note(app, "%s", "");
    cli_note(app, "The probability that so many levels are DOWN:");
    table_print(&rows);
}

void view_print_q_list(const spectrum_view *view)
{
    cli *app = view->app;
    int32_t count = 0;
    const double *list = cli_reals(app, "q-list", &count);
    spectrum_view at = *view;
    bool errors = app->csv || !view->info.exact;
    table rows = table_new(app, cli_format(app, "level,q,reliability,unreliability%s",
                                           errors ? ",std_error,low,high" : ""));
    for (int32_t level = 0; level < view->levels; level++)
        for (int32_t i = 0; i < count; i++) {
            at.probability = (cli_probability){.q = &list[i]};
            netrel_estimate point = evaluate_at(&at, level);
            const double values[] = {point.unreliability, point.std_error, point.low, point.high};
            table_integer(&rows, level + 1);
            table_real(&rows, list[i], 0);
            table_chance(&rows, point.reliability, point.unreliability, point.std_error);
            for (int32_t column = 0; column < (errors ? CLI_COUNT(values) : 1); column++)
                table_real(&rows, values[column], point.std_error);
        }
    cli_note(app, "%s", "");
    table_print(&rows);
    if (view->levels > 1 && !app->csv)
        print_state_list(view, list, count);
}
