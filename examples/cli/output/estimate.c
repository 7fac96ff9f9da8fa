#include "output/estimate.h"

#include "input/repair_times.h"
#include "output/table.h"

#include <inttypes.h>
#include <math.h>

void json_estimate(json_writer *json, const netrel_estimate *estimate)
{
    json_real(json, "reliability", estimate->reliability);
    json_real(json, "unreliability", estimate->unreliability);
    json_real(json, "std_error", estimate->std_error);
    json_reals(json, "interval", (double[]){estimate->low, estimate->high}, 2);
    json_reals(json, "bounds", (double[]){estimate->lower_bound, estimate->upper_bound}, 2);
    json_bool(json, "exact", estimate->exact);
    json_text(json, "method", netrel_method_name(estimate->method));
    json_integer(json, "samples", (int64_t)estimate->samples);
    json_text(json, "stopped", netrel_stop_name(estimate->stopped));
}

const char *cli_stop_text(int32_t stop)
{
    static const char *const endings[] = {"",
                                          "",
                                          "; met the error target",
                                          "; time ran out",
                                          "; cancelled",
                                          "; reached the memory limit"};
    return stop < CLI_COUNT(endings) ? endings[stop] : "";
}

const char *cli_accuracy_text(cli *app, const netrel_estimate *estimate)
{
    const char *method = netrel_method_name(estimate->method);
    if (estimate->exact)
        return estimate->method == NETREL_METHOD_EXACT ? "exact"
                                                       : cli_format(app, "exact, by %s", method);
    bool of_up = estimate->reliability < estimate->unreliability;
    double error = 100 * estimate->std_error / fmin(estimate->reliability, estimate->unreliability);
    const char *reach = error < 95 ? cli_format(app, "to %.2g%%", error)
                        : of_up    ? "too few to estimate the reliability"
                                   : "too few for more than an upper bound";
    return cli_format(app, "estimated by %s from %" PRIu64 " sample%s, %s%s", method,
                      estimate->samples, estimate->samples == 1 ? "" : "s", reach,
                      cli_stop_text(estimate->stopped));
}

void cli_note_estimate(cli *app, const netrel_estimate *estimate)
{
    double error = estimate->std_error;
    const char *margin = estimate->exact ? "" : cli_format(app, " +/- %.2g", error);
    cli_note(app, "reliability    %s%s",
             cli_chance(app, estimate->reliability, estimate->unreliability, error),
             estimate->reliability < estimate->unreliability ? margin : "");
    cli_note(app, "unreliability  %s%s",
             cli_chance(app, estimate->unreliability, estimate->reliability, error), margin);
    if (!estimate->exact)
        cli_note(app, "95%% interval   %s to %s", cli_number(app, estimate->low, error),
                 cli_number(app, estimate->high, error));
    if (!estimate->exact && estimate->upper_bound < 1)
        cli_note(app, "sure bounds    %s to %s", cli_number(app, estimate->lower_bound, error),
                 cli_number(app, estimate->upper_bound, error));
    cli_note(app, "method         %s", cli_accuracy_text(app, estimate));
}

const char *cli_nines_text(cli *app, double unreliability)
{
    /* Rounded down, so that 4.0 means at least four nines. */
    return unreliability > 0 ? cli_format(app, "%.1f", floor(1e-9 - 10 * log10(unreliability)) / 10)
                             : "-";
}

const char *cli_time_down_text(cli *app, const netrel_estimate *estimate)
{
    double q = estimate->unreliability, minutes = 60.0 * CLI_HOURS_A_YEAR;
    if (q == 0)
        return estimate->exact
                   ? "none"
                   : cli_format(app, "under %.2g minutes a year (95%%)", minutes * estimate->high);
    return cli_format(app, "%s minutes a year (%s nines)",
                      cli_number(app, minutes * q, minutes * fmax(estimate->std_error, q / 100)),
                      cli_nines_text(app, q));
}

void json_estimates(json_writer *json, const char *const *titles, const netrel_estimate *estimates,
                    const cli_risks *risks, int32_t levels)
{
    json_estimate(json, &estimates[0]);
    if (risks)
        json_risks(json, risks);
    json_list(json, "levels");
    for (int32_t level = 0; level < levels; level++) {
        json_object(json, NULL);
        json_text(json, "criterion", titles[level]);
        json_estimate(json, &estimates[level]);
        if (risks && levels > 1)
            json_risks(json, &risks[level]);
        json_end(json);
    }
    json_end(json);
}

static void print_rows(cli *app, const char *const *titles, const netrel_estimate *estimates,
                       int32_t levels)
{
    table rows = table_new(
        app, "criterion,reliability,unreliability,std_error,low,high,exact,method,samples,stopped");
    for (int32_t level = 0; level < levels; level++) {
        const netrel_estimate *estimate = &estimates[level];
        const double values[] = {estimate->reliability, estimate->unreliability,
                                 estimate->std_error, estimate->low, estimate->high};
        table_text(&rows, titles[level]);
        for (int32_t i = 0; i < CLI_COUNT(values); i++)
            table_real(&rows, values[i], estimate->std_error);
        table_text(&rows, estimate->exact ? "true" : "false");
        table_text(&rows, netrel_method_name(estimate->method));
        table_integer(&rows, (int64_t)estimate->samples);
        table_text(&rows, netrel_stop_name(estimate->stopped));
    }
    table_print(&rows);
}

void cli_print_estimates(cli *app, const char *const *titles, const netrel_estimate *estimates,
                         const cli_risks *risks, int32_t levels)
{
    if (app->json) {
        json_writer json = {0};
        json_object(&json, NULL);
        json_estimates(&json, titles, estimates, risks, levels);
        json_end(&json);
    }
    if (app->csv)
        print_rows(app, titles, estimates, levels);
    for (int32_t level = 0; level < levels; level++) {
        if (level > 0)
            cli_note(app, "%s", "");
        cli_note(app, "UP means       %s", titles[level]);
        cli_note_estimate(app, &estimates[level]);
        if (risks)
            cli_print_risks(app, &risks[level]);
    }
}
