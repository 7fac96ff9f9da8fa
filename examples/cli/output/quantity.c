#include "output/quantity.h"

#include <inttypes.h>
#include <stdio.h>

netrel_quantity cli_unreliability(const netrel_estimate *estimate)
{
    return (netrel_quantity){.size = sizeof(netrel_quantity),
                             .value = estimate->unreliability,
                             .std_error = estimate->std_error,
                             .low = estimate->low,
                             .high = estimate->high,
                             .exact = estimate->exact};
}

netrel_quantity cli_scaled(netrel_quantity quantity, double factor)
{
    quantity.value *= factor;
    quantity.std_error *= factor;
    quantity.low *= factor;
    quantity.high *= factor;
    return quantity;
}

void json_quantity(json_writer *json, const char *key, const netrel_quantity *quantity)
{
    char name[64];
    json_real(json, key, quantity->value);
    snprintf(name, sizeof name, "%s_std_error", key);
    json_real(json, name, quantity->std_error);
    snprintf(name, sizeof name, "%s_interval", key);
    json_reals(json, name, (double[]){quantity->low, quantity->high}, 2);
}

void table_quantity(table *rows, const netrel_quantity *quantity)
{
    const double values[] = {quantity->value, quantity->std_error, quantity->low, quantity->high};
    for (int32_t i = 0; i < CLI_COUNT(values); i++)
        table_real(rows, values[i], quantity->std_error);
}

const char *cli_quantity_text(cli *app, const netrel_quantity *quantity)
{
    double error = quantity->std_error;
    const char *value = cli_number(app, quantity->value, error);
    if (quantity->exact)
        return value;
    return cli_format(app, "%s +/- %.2g (95%%: %s to %s)", value, error,
                      cli_number(app, quantity->low, error),
                      cli_number(app, quantity->high, error));
}

void json_method(json_writer *json, const netrel_quantity *quantity)
{
    json_bool(json, "exact", quantity->exact);
    json_text(json, "method", netrel_method_name(quantity->method));
    json_integer(json, "samples", (int64_t)quantity->samples);
    json_text(json, "stopped", netrel_stop_name(quantity->stopped));
}

const char *cli_method_text(cli *app, const netrel_quantity *quantity)
{
    if (quantity->exact)
        return "exact";
    return cli_format(app, "estimated by %s from %" PRIu64 " samples; stopped: %s",
                      netrel_method_name(quantity->method), quantity->samples,
                      netrel_stop_name(quantity->stopped));
}

void json_levels(cli *app, const char *const *titles, int32_t levels,
                 void (*write)(cli *app, json_writer *json, const void *results, int32_t level),
                 const void *results)
{
    json_writer json = {0};
    json_object(&json, NULL);
    write(app, &json, results, 0);
    if (levels > 1) {
        json_list(&json, "levels");
        for (int32_t level = 0; level < levels; level++) {
            json_object(&json, NULL);
            json_text(&json, "criterion", titles[level]);
            write(app, &json, results, level);
            json_end(&json);
        }
        json_end(&json);
    }
    json_end(&json);
}

const char **cli_level_titles(cli *app, const cli_problem *problem)
{
    const char **titles = CLI_NEW(app, const char *, problem->levels);
    for (int32_t level = 0; level < problem->levels; level++)
        titles[level] = cli_level_text(app, problem, level);
    return titles;
}
