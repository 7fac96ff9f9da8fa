/* netrel ternary: components that are up, mid or down. */
#include "commands/commands.h"

#include "app/options.h"
#include "app/run.h"
#include "commands/ternary/terminals.h"
#include "input/network.h"
#include "input/problem.h"
#include "output/estimate.h"
#include "output/json.h"
#include "output/quantity.h"
#include "output/table.h"

#include <math.h>
#include <string.h>

enum { FIRST_SAMPLES = 10000 };

/* Past so many components, a spectrum is a slow way to one probability. */
enum { MOST_SPECTRUM_COMPONENTS = 1000 };

/* About what a cell of the spectrum takes, from counting to output. */
static double cell_seconds(cli *app)
{
    return app->json ? 2e-7 : cli_has(app, "states") ? 3e-8 : app->csv ? 1.5e-6 : 1e-7;
}

static const cli_option options[] = {
    {"states", "UP,MID", "each component's probability of being up, and mid; DOWN is implied"},
    {"no-spectrum", NULL, "give only the probability at --states, which suits any size"},
    {"method", "M", "auto (default), exact or spectrum; with --no-spectrum, any"},
    {NULL, NULL, NULL},
};

typedef struct ternary_result {
    const netrel_ternary *spectrum; /* NULL if the estimate was made without one */
    int32_t count;
    netrel_estimate estimate; /* without --states, only its method and samples count */
} ternary_result;

static ternary_result solve_once(cli *app, const cli_ternary *sets, int32_t level,
                                 const double *states)
{
    const netrel_ternary *spectrum = cli_compute_ternary(app, sets, level, cell_seconds(app));
    ternary_result result = {spectrum, netrel_ternary_count(spectrum), CLI_ESTIMATE};
    cli_check(app, netrel_ternary_evaluate(app->context, result.spectrum, states[0], states[1], NAN,
                                           &result.estimate));
    return result;
}

/* The library samples a ternary spectrum without knowing the probabilities, so it cannot stop at an
 * error target. Runs are repeated with as many samples as the last error predicts. */
static ternary_result solve_to_target(cli *app, const cli_ternary *sets, int32_t level,
                                      const double *states)
{
    double target = cli_real(app, "rel-error", 0), samples = FIRST_SAMPLES;
    double most = (double)cli_integer(app, "samples", UINT64_C(1) << 62);
    for (ternary_result best = {0};;) {
        samples = fmin(samples, most);
        cli_check(app, netrel_context_set_integer(app->context, NETREL_OPTION_SAMPLES,
                                                  (uint64_t)samples));
        ternary_result next = solve_once(app, sets, level, states);
        best.estimate.stopped = next.estimate.stopped;
        best = next.estimate.samples >= best.estimate.samples ? next : best;
        double excess = best.estimate.std_error / best.estimate.unreliability / target;
        if (excess <= 1 && !best.estimate.exact)
            best.estimate.stopped = NETREL_STOP_REL_ERROR;
        if (best.estimate.stopped != NETREL_STOP_SAMPLES || samples >= most)
            return best;
        samples *= fmin(fmax(1.1 * excess * excess, 1.5), 30);
    }
}

static ternary_result solve_directly(cli *app, const cli_ternary *sets, int32_t level,
                                     const double *states)
{
    ternary_result result = {NULL, cli_ternary_count(app, sets), CLI_ESTIMATE};
    cli_allot_time(app, sets->problem->levels - level);
    cli_check(app, netrel_ternary_reliability_compute(app->context, sets->problem->graph,
                                                      sets->problem->criterion, level, sets->strong,
                                                      sets->strong_count, states[0], states[1], NAN,
                                                      &result.estimate));
    return result;
}

/* JSON holds the spectrum beside the probability, wherever the limits allow. */
static bool wants_spectrum(cli *app, const cli_ternary *sets)
{
    const char *method = cli_text(app, "method");
    if (cli_has(app, "no-spectrum"))
        return false;
    if (!cli_has(app, "states") || (method && strcmp(method, "auto") != 0))
        return true;
    double n = cli_ternary_count(app, sets);
    if (!app->json || n <= MOST_SPECTRUM_COMPONENTS)
        return n <= MOST_SPECTRUM_COMPONENTS;
    uint64_t memory = 0;
    cli_check(app, netrel_context_get_integer(app->context, NETREL_OPTION_MEMORY_LIMIT, &memory));
    bool in_time = cli_ternary_is_in_time(app, sets, cell_seconds(app));
    if (in_time && 4 * (n + 2) * (n + 2) <= (double)memory)
        return true;
    cli_warn(
        "the spectrum of %.0f components does not fit the %s limit, so \"cumulative\" is left out",
        n, in_time ? "memory" : "time");
    return false;
}

static void write_rows(cli *app, json_writer *json, const char *key, const netrel_ternary *spectrum,
                       bool counts)
{
    int32_t n = netrel_ternary_count(spectrum);
    double *row = CLI_NEW(app, double, n + 1);
    json_list(json, key);
    for (int32_t r = 0; r <= n; r++) {
        cli_check(app, (counts ? netrel_ternary_get_failure_sets : netrel_ternary_get_cumulative)(
                           app->context, spectrum, r, row, n + 1));
        json_reals(json, NULL, row, n - r + 1);
    }
    json_end(json);
}

static netrel_quantity method_of(const netrel_estimate *estimate)
{
    return (netrel_quantity){.samples = estimate->samples,
                             .exact = estimate->samples == 0,
                             .method = estimate->method,
                             .stopped = estimate->stopped};
}

static void write_ternary(cli *app, json_writer *json, const void *results, int32_t level)
{
    const ternary_result *result = (const ternary_result *)results + level;
    netrel_quantity method = method_of(&result->estimate);
    if (cli_has(app, "states"))
        json_estimate(json, &result->estimate);
    else
        json_method(json, &method);
    json_integer(json, "n", result->count);
    if (!result->spectrum)
        return;
    write_rows(app, json, "cumulative", result->spectrum, false);
    if (method.exact)
        write_rows(app, json, "failure_sets", result->spectrum, true);
}

/* For people, only the cells where F_r(x) rises. */
static void add_cells(cli *app, table *rows, const char *title, const ternary_result *result)
{
    const netrel_ternary *spectrum = result->spectrum;
    int32_t n = netrel_ternary_count(spectrum);
    double samples = (double)result->estimate.samples;
    double *shares = CLI_NEW(app, double, n + 1), *counts = CLI_NEW(app, double, n + 1);
    for (int32_t r = 0; r <= n; r++) {
        cli_check(app, netrel_ternary_get_cumulative(app->context, spectrum, r, shares, n + 1));
        cli_check(app, netrel_ternary_get_failure_sets(app->context, spectrum, r, counts, n + 1));
        for (int32_t x = 0; x <= n - r; x++) {
            if (!app->csv && shares[x] == (x > 0 ? shares[x - 1] : 0))
                continue;
            double error = samples > 0 ? sqrt(shares[x] * (1 - shares[x]) / samples) : 0;
            if (title)
                table_text(rows, title);
            table_integer(rows, r);
            table_integer(rows, x);
            table_real(rows, shares[x], error);
            table_real(rows, counts[x], counts[x] * error / shares[x]);
        }
    }
}

static void print_spectra(cli *app, const cli_ternary *sets, const ternary_result *results)
{
    int32_t levels = sets->problem->levels;
    table rows = table_new(app, levels > 1 ? "criterion,up,down,cumulative,failure_sets"
                                           : "up,down,cumulative,failure_sets");
    for (int32_t level = 0; level < levels; level++)
        add_cells(app, &rows, levels > 1 ? sets->titles[level] : NULL, &results[level]);
    table_print(&rows);
    netrel_quantity method = method_of(&results->estimate);
    cli_note(app, "%s; %s", levels > 1 ? "by level" : sets->titles[0],
             cli_method_text(app, &method));
}

static const double *read_states(cli *app)
{
    static const double all_up[] = {1, 0};
    int32_t count = 0;
    const double *states = cli_reals(app, "states", &count);
    if (cli_has(app, "states") && count != 2)
        cli_usage(app, "--states takes UP,MID, not \"%s\"", cli_text(app, "states"));
    if (cli_has(app, "rel-error") && count == 0)
        cli_usage(app, "--rel-error needs --states, the probabilities at which it applies");
    if (cli_has(app, "no-spectrum") && count == 0)
        cli_usage(app, "--no-spectrum needs --states");
    if (count && !(states[0] >= 0 && states[1] >= 0 && states[0] + states[1] <= 1 + 1e-12))
        cli_fail(app,
                 "every component: the state probabilities are %s and sum to %.15g; none may be "
                 "negative, nor their sum past 1",
                 cli_text(app, "states"), states[0] + states[1]);
    return count ? states : all_up;
}

static void run(cli *app)
{
    const double *states = read_states(app);
    cli_problem problem = cli_read_problem(app);
    cli_ternary sets = cli_read_ternary(app, &problem);
    ternary_result *results = CLI_NEW(app, ternary_result, problem.levels);
    netrel_estimate *estimates = CLI_NEW(app, netrel_estimate, problem.levels);
    bool by_spectrum = wants_spectrum(app, &sets);
    for (int32_t level = 0; level < problem.levels; level++) {
        results[level] = (!by_spectrum                ? solve_directly
                          : cli_has(app, "rel-error") ? solve_to_target
                                                      : solve_once)(app, &sets, level, states);
        estimates[level] = results[level].estimate;
    }
    if (app->json)
        json_levels(app, sets.titles, problem.levels, write_ternary, results);
    else if (cli_has(app, "states"))
        cli_print_estimates(app, sets.titles, estimates, NULL, problem.levels);
    else
        print_spectra(app, &sets, results);
}

const cli_command ternary_command = {
    .name = "ternary",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "The ternary D-spectrum, with components up, mid or down",
    .example = "netrel ternary dodecahedron.txt --strong 1,2 --weak 6,20 --states 0.7,0.2",
    .tables = {cli_ternary_options, options, cli_criterion_options, cli_input_options,
               cli_run_options, cli_output_options},
    .run = run,
};
