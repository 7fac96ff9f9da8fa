#include "commands/lifetime/survival.h"

#include "app/options.h"
#include "app/run.h"
#include "commands/lifetime/laws.h"
#include "output/estimate.h"
#include "output/quantity.h"

#include <math.h>

netrel_lifetime *cli_spectrum_lifetime(cli *app, const netrel_spectrum *spectrum, int32_t level,
                                       int32_t ageing, const netrel_law *laws, int32_t count)
{
    netrel_lifetime *lifetime = NULL;
    cli_check(app, netrel_lifetime_from_spectrum(app->context, spectrum, level, ageing, laws, count,
                                                 &lifetime));
    return own_lifetime(app, lifetime);
}

netrel_spectrum *cli_compute_spectrum(cli *app, const cli_problem *problem, int32_t flags)
{
    netrel_spectrum *spectrum = NULL;
    cli_check(app, netrel_spectrum_compute(app->context, problem->graph, problem->criterion, flags,
                                           &spectrum));
    return own_spectrum(app, spectrum);
}

netrel_lifetime *cli_compute_lifetime(cli *app, const cli_problem *problem, int32_t level)
{
    if (cli_has(app, "shocks")) {
        netrel_law law = cli_shock_law(app);
        return cli_spectrum_lifetime(app, cli_compute_spectrum(app, problem, 0), level,
                                     NETREL_AGEING_SHOCKS, &law, 1);
    }
    netrel_lifetime *lifetime = NULL;
    cli_check(app, netrel_lifetime_compute(app->context, problem->graph, problem->criterion, level,
                                           cli_read_laws(app, problem),
                                           netrel_graph_count(problem->graph, NETREL_ALL_KINDS),
                                           &lifetime));
    return own_lifetime(app, lifetime);
}

/* For exact evaluations, which are quick beside the work so far and have no partial result. */
static void lift_time_limit(cli *app)
{
    cli_allot_time(app, 1); /* takes note of a Ctrl-C, which would cancel the next call too */
    cli_check(app, netrel_context_set_real(app->context, NETREL_OPTION_TIME_LIMIT, 0));
}

netrel_quantity cli_quantile(cli *app, const netrel_lifetime *lifetime, double probability)
{
    netrel_quantity time = CLI_QUANTITY;
    lift_time_limit(app);
    cli_check(app, netrel_lifetime_evaluate_quantile(app->context, lifetime, probability, &time));
    return time;
}

/* Even steps of a round size, to where 99% have failed. */
static double *round_times(cli *app, const netrel_lifetime *lifetime, double median, int32_t count)
{
    static const double sizes[] = {10, 12, 15, 20, 25, 30, 40, 50, 60, 80, 100};
    double end = cli_quantile(app, lifetime, 0.99).value;
    end = isfinite(end) ? end : 4 * median;
    double step = (isfinite(end) && end > 0 ? end : 1) / fmax(count - 1, 1);
    double power = floor(log10(step)) - 1, *times = CLI_NEW(app, double, count);
    int32_t size = 0;
    while (size + 1 < CLI_COUNT(sizes) && sizes[size] * pow(10, power) < step)
        size++;
    for (int32_t i = 0; i < count; i++)
        times[i] = power < 0 ? i * sizes[size] / pow(10, -power) : i * sizes[size] * pow(10, power);
    return times;
}

cli_survival cli_read_survival(cli *app, const netrel_lifetime *lifetime, const double *times,
                               int32_t count, int32_t calls_left)
{
    cli_survival curve = {count, times, .mean = CLI_QUANTITY,
                          .median = cli_quantile(app, lifetime, 0.5)};
    if (!times)
        curve.times = cli_has(app, "times") ? cli_reals(app, "times", &curve.count)
                                            : round_times(app, lifetime, curve.median.value, count);
    cli_allot_time(app, calls_left);
    cli_check(app, netrel_lifetime_evaluate_mean(app->context, lifetime, &curve.mean));
    curve.estimates = CLI_NEW(app, netrel_estimate, curve.count);
    curve.survival = CLI_NEW(app, double, curve.count);
    curve.failure = CLI_NEW(app, double, curve.count);
    curve.estimates[0] = CLI_ESTIMATE;
    if (curve.median.samples == 0)
        lift_time_limit(app);
    else
        cli_allot_time(app, calls_left);
    cli_check(app, netrel_lifetime_evaluate(app->context, lifetime, curve.times, curve.count,
                                            curve.estimates));
    for (int32_t i = 0; i < curve.count; i++) {
        curve.survival[i] = curve.estimates[i].reliability;
        curve.failure[i] = curve.estimates[i].unreliability;
    }
    return curve;
}
