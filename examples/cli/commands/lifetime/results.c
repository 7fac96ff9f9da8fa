#include "commands/lifetime/results.h"

#include "output/json.h"
#include "output/quantity.h"
#include "output/table.h"

#include <math.h>

static void write_curve(cli *app, json_writer *json, const cli_survival *curve)
{
    double *errors = CLI_NEW(app, double, curve->count);
    for (int32_t i = 0; i < curve->count; i++)
        errors[i] = curve->estimates[i].std_error;
    json_reals(json, "survival", curve->survival, curve->count);
    json_reals(json, "failure", curve->failure, curve->count);
    json_reals(json, "std_errors", errors, curve->count);
    json_list(json, "intervals");
    for (int32_t i = 0; i < curve->count; i++)
        json_reals(json, NULL, (double[]){curve->estimates[i].low, curve->estimates[i].high}, 2);
    json_end(json);
    json_quantity(json, "mean", &curve->mean);
    json_quantity(json, "median", &curve->median);
}

static void write_fit(json_writer *json, const lifetime_result *result)
{
    bool fitted = result->fit.family != NETREL_LAW_NONE;
    json_object(json, "weibull_fit");
    json_real(json, "shape", fitted ? result->fit.shape : NAN);
    json_real(json, "scale", fitted ? result->fit.scale : NAN);
    json_reals(json, "residuals", result->residuals, fitted ? result->curve.count : 0);
    json_end(json);
}

/* A mean of 0 or infinity is certain even where the curve is not. */
static netrel_quantity life_method(const cli_survival *curve)
{
    netrel_quantity method = curve->mean;
    method.exact &= method.samples == 0;
    return method;
}

static void write_life(cli *app, json_writer *json, const void *results, int32_t level)
{
    const lifetime_result *result = (const lifetime_result *)results + level;
    json_reals(json, "times", result->curve.times, result->curve.count);
    write_curve(app, json, &result->curve);
    json_list(json, "quantiles");
    for (int32_t i = 0; i < result->quantile_count; i++) {
        json_object(json, NULL);
        json_real(json, "probability", result->probabilities[i]);
        json_quantity(json, "time", &result->quantiles[i]);
        json_end(json);
    }
    json_end(json);
    write_fit(json, result);
    for (int32_t side = 0; side < 2 && result->bounds[side].times; side++) {
        json_object(json, side ? "upper_bound" : "lower_bound");
        write_curve(app, json, &result->bounds[side]);
        json_end(json);
    }
    if (result->joint.size)
        json_quantity(json, "joint", &result->joint);
    netrel_quantity method = life_method(&result->curve);
    json_method(json, &method);
}

static void add_times(table *rows, const char *title, const lifetime_result *result, bool errors)
{
    for (int32_t i = 0; i < result->curve.count; i++) {
        const netrel_estimate *point = &result->curve.estimates[i];
        const double values[] = {point->unreliability, point->std_error, point->low, point->high};
        if (title)
            table_text(rows, title);
        table_real(rows, result->curve.times[i], 0);
        table_chance(rows, point->reliability, point->unreliability, point->std_error);
        for (int32_t column = 0; column < (errors ? CLI_COUNT(values) : 1); column++)
            table_real(rows, values[column], point->std_error);
        for (int32_t side = 0; side < 2 && result->bounds[side].times; side++)
            table_real(rows, result->bounds[side].survival[i],
                       result->bounds[side].estimates[i].std_error);
    }
}

static void print_times(cli *app, const char *const *titles, const lifetime_result *results,
                        int32_t levels)
{
    bool errors = app->csv || results->curve.mean.samples > 0;
    table rows = table_new(
        app, cli_format(app, "%stime,survival,failure%s%s", levels > 1 ? "criterion," : "",
                        errors ? ",std_error,low,high" : "",
                        results->bounds[0].times ? ",survival_at_least,survival_at_most" : ""));
    for (int32_t level = 0; level < levels; level++)
        add_times(&rows, levels > 1 ? titles[level] : NULL, &results[level], errors);
    table_print(&rows);
}

static void note_life(cli *app, const char *title, const lifetime_result *result)
{
    cli_note(app, "UP means     %s", title);
    cli_note(app, "mean life    %s", cli_quantity_text(app, &result->curve.mean));
    if (result->bounds[0].times)
        cli_note(app, "its bounds   %s to %s", cli_quantity_text(app, &result->bounds[0].mean),
                 cli_quantity_text(app, &result->bounds[1].mean));
    for (int32_t i = 0; i < result->quantile_count; i++)
        cli_note(app, "%-12s %s",
                 cli_format(app, "%.12g%% fail by", 100 * result->probabilities[i]),
                 cli_quantity_text(app, &result->quantiles[i]));
    double largest = 0;
    for (int32_t i = 0; i < result->curve.count; i++)
        largest = fmax(largest, fabs(result->residuals[i]));
    if (result->fit.family != NETREL_LAW_NONE)
        cli_note(app, "Weibull fit  scale %.6g, shape %.6g; largest residual %.2g",
                 result->fit.scale, result->fit.shape, largest < 1e-12 ? 0 : largest);
    if (result->joint.size)
        cli_note(app, "joint        %s", cli_quantity_text(app, &result->joint));
    netrel_quantity method = life_method(&result->curve);
    cli_note(app, "method       %s", cli_method_text(app, &method));
}

void cli_print_lifetimes(cli *app, const char *const *titles, const lifetime_result *results,
                         int32_t levels)
{
    if (app->json)
        json_levels(app, titles, levels, write_life, results);
    if (app->csv)
        print_times(app, titles, results, levels);
    for (int32_t level = 0; level < levels && !app->json && !app->csv; level++) {
        if (level > 0)
            cli_note(app, "%s", "");
        note_life(app, titles[level], &results[level]);
        cli_note(app, "%s", "");
        print_times(app, &titles[level], &results[level], 1);
    }
}
