/* A spectrum as JSON and as CSV. */
#include "commands/spectrum/view.h"

#include "app/options.h"
#include "output/estimate.h"

#include <inttypes.h>
#include <stdio.h>

static void json_polynomial(const spectrum_view *view, int32_t level, int32_t form, const char *key,
                            json_writer *json)
{
    char **coefficients = view_polynomial(view, level, form);
    json_list(json, key);
    for (int32_t x = 0; x <= view->n; x++)
        json_text(json, NULL, coefficients[x]);
    json_end(json);
}

static void json_optional_figures(const spectrum_view *view, const level_view *shown,
                                  json_writer *json)
{
    if (shown->construction)
        json_reals(json, "construction", shown->construction, view->n + 1);
    if (view->info.polynomial)
        json_polynomial(view, shown->level, NETREL_POLYNOMIAL_FAILURE_SETS, "failure_sets", json);
    if (cli_has(view->app, "polynomial")) {
        json_polynomial(view, shown->level, NETREL_POLYNOMIAL_PATH_SETS, "path_sets", json);
        json_polynomial(view, shown->level, NETREL_POLYNOMIAL_POWERS, "polynomial", json);
    }
    if (view_has_probability(view))
        json_estimate(json, &shown->estimate);
    if (cli_has(view->app, "q-range"))
        json_reals(json, "unreliability_range", shown->bounds, 2);
    if (view->importance)
        view_json_ranking(view, shown->level, json);
}

static void json_level(const spectrum_view *view, int32_t level, json_writer *json)
{
    level_view shown = view_level(view, level);
    json_object(json, NULL);
    json_text(json, "criterion", shown.title);
    json_real(json, "threshold", netrel_spectrum_threshold(view->spectrum, level));
    json_real(json, "mean", shown.mean.value);
    json_real(json, "mean_std_error", shown.mean.std_error);
    json_integer(json, "resilience", shown.resilience);
    json_real(json, "resilience_rate", shown.rate);
    json_real(json, "beta", shown.beta);
    json_reals(json, "density", shown.density, view->n + 1);
    json_reals(json, "cumulative", shown.cumulative, view->n + 1);
    if (!view->info.exact)
        json_reals(json, "cumulative_std_error", shown.std_error, view->n + 1);
    json_optional_figures(view, &shown, json);
    json_end(json);
}

static void json_joint(const spectrum_view *view, json_writer *json)
{
    joint_view joint = view_joint(view);
    json_list(json, "joint");
    for (int32_t i = 0; i < joint.count; i++) {
        json_object(json, NULL);
        json_list(json, "anchors");
        for (int32_t level = 0; level < view->levels; level++)
            json_integer(json, NULL, *joint.anchors++);
        json_end(json);
        json_real(json, "probability", joint.probabilities[i]);
        json_end(json);
    }
    json_end(json);
}

void view_json_states(const spectrum_view *view, json_writer *json)
{
    const netrel_quantity *states = view_states(view);
    json_list(json, "states");
    for (int32_t state = 0; state <= view->levels; state++)
        json_real(json, NULL, states[state].value);
    json_end(json);
    json_list(json, "states_std_error");
    for (int32_t state = 0; state <= view->levels; state++)
        json_real(json, NULL, states[state].std_error);
    json_end(json);
}

void json_spectrum_info(cli *app, json_writer *json, netrel_spectrum_info info)
{
    json_bool(json, "exact", info.exact);
    json_integer(json, "samples", (int64_t)info.samples);
    json_text(json, "method", netrel_method_name(info.method));
    json_text(json, "stopped", netrel_stop_name(info.stopped));
    json_text(json, "fingerprint", cli_format(app, "%016" PRIx64, info.fingerprint));
}

void view_print_json(const spectrum_view *view)
{
    json_writer json = {0};
    json_object(&json, NULL);
    json_integer(&json, "n", view->n);
    json_spectrum_info(view->app, &json, view->info);
    if (view_has_probability(view))
        view_json_states(view, &json);
    json_list(&json, "levels");
    for (int32_t level = 0; level < view->levels; level++)
        json_level(view, level, &json);
    json_end(&json);
    if (netrel_spectrum_joint_count(view->spectrum) > 0)
        json_joint(view, &json);
    if (cli_has(view->app, "q-list"))
        view_json_q_list(view, &json);
    json_end(&json);
}

/* These tables can have millions of rows, so they are streamed. */
static void csv_level(const spectrum_view *view, int32_t level)
{
    level_view shown = view_level(view, level);
    char **sets =
        view->info.polynomial ? view_polynomial(view, level, NETREL_POLYNOMIAL_FAILURE_SETS) : NULL;
    char **powers = cli_has(view->app, "polynomial")
                        ? view_polynomial(view, level, NETREL_POLYNOMIAL_POWERS)
                        : NULL;
    for (int32_t x = 0; x <= view->n; x++) {
        printf("%d,%d,%.17g,%.17g,%.17g,%s", (int)level + 1, (int)x, shown.density[x],
               shown.cumulative[x], shown.std_error[x], sets ? sets[x] : "");
        if (shown.construction)
            printf(",%.17g", shown.construction[x]);
        printf("%s%s\n", powers ? "," : "", powers ? powers[x] : "");
    }
}

static void csv_joint(const spectrum_view *view)
{
    joint_view joint = view_joint(view);
    for (int32_t level = 0; level < view->levels; level++)
        printf("anchor_%d,", (int)level + 1);
    puts("probability");
    for (int32_t i = 0; i < joint.count; i++) {
        for (int32_t level = 0; level < view->levels; level++)
            printf("%d,", (int)*joint.anchors++);
        printf("%.17g\n", joint.probabilities[i]);
    }
}

void view_print_csv(const spectrum_view *view)
{
    if (view->importance) {
        view_csv_rankings(view);
    } else if (cli_has(view->app, "q-list")) {
        view_print_q_list(view);
    } else if (cli_has(view->app, "joint")) {
        csv_joint(view);
    } else {
        printf("level,failures,density,cumulative,std_error,failure_sets%s%s\n",
               cli_has(view->app, "construction") ? ",construction" : "",
               cli_has(view->app, "polynomial") ? ",polynomial" : "");
        for (int32_t level = 0; level < view->levels; level++)
            csv_level(view, level);
    }
}
