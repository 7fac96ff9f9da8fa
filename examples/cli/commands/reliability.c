/* netrel reliability: the probability that the network is UP. */
#include "commands/commands.h"

#include "app/run.h"
#include "commands/spectrum/saved.h"
#include "input/consumers.h"
#include "input/network.h"
#include "input/problem.h"
#include "output/estimate.h"

static void run_reliability(cli *app)
{
    const netrel_spectrum *saved = cli_saved_spectrum(app);
    if (saved) {
        cli_print_saved_reliability(app, saved);
        return;
    }
    cli_problem problem = cli_read_problem(app);
    netrel_estimate *estimates = CLI_NEW(app, netrel_estimate, problem.levels);
    const char **titles = CLI_NEW(app, const char *, problem.levels);
    cli_risks *risks = CLI_NEW(app, cli_risks, problem.levels);
    for (int32_t level = 0; level < problem.levels; level++) {
        titles[level] = cli_level_text(app, &problem, level);
        estimates[level] = CLI_ESTIMATE;
        risks[level] = cli_risks_new(app, problem.graph);
        cli_allot_time(app, problem.levels - level);
        cli_check(app, netrel_reliability_compute_risks(app->context, problem.graph,
                                                        problem.criterion, level, &estimates[level],
                                                        risks[level].items, risks[level].count));
    }
    cli_print_estimates(app, titles, estimates, risks, problem.levels);
}

const cli_command reliability_command = {
    .name = "reliability",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "The probability that the network is UP, exact or with its error",
    .example = "netrel reliability road.txt --terminals 1,10,12,18 --q 0.01",
    .tables = {cli_criterion_options, cli_service_options, cli_probability_options,
               cli_input_options, cli_run_options, cli_output_options},
    .run = run_reliability,
};
