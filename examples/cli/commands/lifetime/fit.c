/* netrel fit: the Weibull law of a given survival curve. */
#include "commands/commands.h"

#include "app/options.h"
#include "app/run.h"
#include "output/json.h"
#include "output/table.h"

static const cli_option options[] = {
    {"times", "T,...", "the times of the curve"},
    {"survival", "S,...", "the probability of outliving each time"},
    {"failure", "F,...", "or that of having failed by it"},
    {NULL, NULL, NULL},
};

static void run(cli *app)
{
    cli_exclusive(app, "survival", "failure");
    bool by_failure = cli_has(app, "failure");
    int32_t count = 0, given = 0;
    const double *times = cli_reals(app, "times", &count);
    const double *values = cli_reals(app, by_failure ? "failure" : "survival", &given);
    if (count == 0 || given != count)
        cli_usage(app, "give --times, and as many values in --survival or --failure");
    netrel_law law = {.size = sizeof law};
    double *residuals = CLI_NEW(app, double, count);
    cli_check(app, netrel_law_fit(app->context, times, by_failure ? NULL : values,
                                  by_failure ? values : NULL, count, &law, residuals));
    if (app->json) {
        json_writer json = {0};
        json_object(&json, NULL);
        json_real(&json, "shape", law.shape);
        json_real(&json, "scale", law.scale);
        json_reals(&json, "residuals", residuals, count);
        json_end(&json);
        return;
    }
    cli_note(app, "Weibull fit  scale %.7g, shape %.7g", law.scale, law.shape);
    cli_note(app, "%s", "");
    table rows = table_new(app, "time,survival,fitted,residual");
    for (int32_t i = 0; i < count; i++) {
        double survival = by_failure ? 1 - values[i] : values[i];
        table_real(&rows, times[i], 0);
        table_real(&rows, survival, 0);
        table_real(&rows, survival - residuals[i], 1e-5);
        table_real(&rows, residuals[i], 1e-5);
    }
    table_print(&rows);
}

const cli_command fit_command = {
    .name = "fit",
    .operands = "",
    .summary = "The Weibull law that fits a given survival curve",
    .example = "netrel fit --times 1,2,3,4 --survival 0.95,0.8,0.55,0.3",
    .tables = {options, cli_output_options},
    .run = run,
};
