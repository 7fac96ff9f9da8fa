/* The survival curve, as the lifetime command would give it. */
#include "commands/report/report.h"

#include "app/options.h"
#include "commands/lifetime/laws.h"
#include "commands/lifetime/survival.h"
#include "commands/report/page/html.h"
#include "commands/report/page/numbers.h"
#include "input/names.h"
#include "input/network.h"
#include "output/estimate.h"
#include "output/quantity.h"

enum { SURVIVAL_POINTS = 49 };

static const point survival_size = {720, 310};
static const double failed_shares[REPORT_QUANTILES] = {0.01, 0.1, 0.5, 0.9, 0.99};

enum { EARLY_QUANTILE = 1, MEDIAN_QUANTILE = 2 };

static double last_charted_time(const ageing *life)
{
    double end = 0;
    for (int32_t i = 0; i < REPORT_QUANTILES; i++)
        end = isfinite(life->quantiles[i].value) ? life->quantiles[i].value : fmin(2 * end, 1e300);
    for (int32_t i = 0; i < life->asked; i++)
        end = isfinite(life->times[SURVIVAL_POINTS + i])
                  ? fmax(end, life->times[SURVIVAL_POINTS + i])
                  : end;
    return end > 0 ? end : 1;
}

/* The points of the chart, and then the times that were asked for. */
static void choose_times(cli *app, ageing *life)
{
    const double *asked = cli_reals(app, "times", &life->asked);
    life->times = CLI_NEW(app, double, SURVIVAL_POINTS + life->asked);
    for (int32_t i = 0; i < life->asked; i++)
        life->times[SURVIVAL_POINTS + i] = asked[i];
    for (int32_t i = 0; i < SURVIVAL_POINTS; i++)
        life->times[i] = last_charted_time(life) * i / (SURVIVAL_POINTS - 1);
}

static bool has_probabilities(cli *app, const netrel_graph *graph)
{
    return cli_count_probabilities(app, graph, NETREL_LINKS) > 0 ||
           cli_count_probabilities(app, graph, NETREL_NODES) > 0;
}

/* A column called "rate" may mean something else, so by itself it counts only where the network has
 * nothing else to go by. */
bool wants_ageing(const report *data)
{
    for (const cli_option *option = cli_law_options; option->name; option++)
        if (cli_has(data->app, option->name))
            return true;
    return !has_probabilities(data->app, data->problem.graph) &&
           cli_has_law_columns(data->app, data->problem.graph);
}

/* Gives each component the probability of its law at one time. That is the reliability of a system
 * of this component alone, which the library can evaluate. */
static void set_probabilities_at(report *data, double time)
{
    cli *app = data->app;
    netrel_graph *graph = data->problem.graph;
    const netrel_law *laws = cli_read_laws(app, &data->problem);
    netrel_spectrum *alone = NULL;
    cli_check(app, netrel_spectrum_from_signature(app->context, &(double){1}, 1, &alone));
    own_spectrum(app, alone);
    report_set_limits(data, 0, 0, 0);
    for (int32_t c = 0; c < netrel_graph_count(graph, NETREL_ALL_KINDS); c++) {
        if (laws[c].family == NETREL_LAW_NONE)
            continue;
        int32_t index = 0, kind = cli_kind_of(graph, c, &index);
        netrel_lifetime *own = NULL;
        netrel_estimate chance = CLI_ESTIMATE;
        cli_check(app, netrel_lifetime_from_spectrum(app->context, alone, 0, NETREL_AGEING_ALIKE,
                                                     &laws[c], 1, &own));
        netrel_status status = netrel_lifetime_evaluate(app->context, own, &time, 1, &chance);
        netrel_lifetime_free(own);
        cli_check(app, status);
        cli_check(app,
                  netrel_graph_set_probabilities(app->context, graph, kind, &index,
                                                 &chance.reliability, &chance.unreliability, 1));
    }
    data->life.gave_probabilities = true;
    data->life.probabilities_time = time;
}

/* The last time that was asked for, or a round one at which about a tenth have failed. */
static double time_for_probabilities(const ageing *life)
{
    if (life->asked > 0)
        return life->times[SURVIVAL_POINTS + life->asked - 1];
    double time = life->quantiles[EARLY_QUANTILE].value, unit = pow(10, floor(log10(time)) - 1);
    return time > 0 && isfinite(time) ? round(time / unit) * unit : last_charted_time(life);
}

void find_ageing(report *data, double seconds)
{
    cli *app = data->app;
    ageing *life = &data->life;
    report_set_limits(data, seconds / 2, 0.01, 0);
    const netrel_lifetime *lifetime = cli_compute_lifetime(app, &data->problem, 0);
    for (int32_t i = 0; i < REPORT_QUANTILES; i++)
        life->quantiles[i] = cli_quantile(app, lifetime, failed_shares[i]);
    choose_times(app, life);
    life->mean = CLI_QUANTITY;
    report_set_limits(data, seconds / 4, 0, 0);
    cli_check(app, netrel_lifetime_evaluate_mean(app->context, lifetime, &life->mean));
    life->estimates = CLI_NEW(app, netrel_estimate, SURVIVAL_POINTS + life->asked);
    life->estimates[0] = CLI_ESTIMATE;
    report_set_limits(data, life->quantiles[0].exact ? 0 : seconds / 4, 0.1, 0);
    cli_check(app, netrel_lifetime_evaluate(app->context, lifetime, life->times,
                                            SURVIVAL_POINTS + life->asked, life->estimates));
    if (!cli_has(app, "shocks") && !has_probabilities(app, data->problem.graph))
        set_probabilities_at(data, time_for_probabilities(life));
}

static const char *time_text(cli *app, const netrel_quantity *time)
{
    if (isinf(time->value))
        return "never";
    const char *text = number_text(app, time->value, 3);
    return time->exact ? text
                       : cli_format(app, "%s ± %s", text,
                                    number_text(app, (time->high - time->low) / 2, 1));
}

static void draw_survival(cli_buffer *page, cli *app, const ageing *life)
{
    double survival[SURVIVAL_POINTS], low[SURVIVAL_POINTS], high[SURVIVAL_POINTS];
    bool exact = true;
    for (int32_t i = 0; i < SURVIVAL_POINTS; i++) {
        survival[i] = life->estimates[i].reliability;
        low[i] = 1 - life->estimates[i].high;
        high[i] = 1 - life->estimates[i].low;
        exact &= life->estimates[i].exact != 0;
    }
    axis x = {AXIS_REAL, 0, life->times[SURVIVAL_POINTS - 1], "Time, in the unit of the lifetimes"};
    axis y = {AXIS_PERCENT, 0, 1, "Chance that it is still up"};
    chart plot = chart_open(app, page, survival_size, x, y, "The survival curve");
    chart_line(&plot, (series){SURVIVAL_POINTS, life->times, survival, exact ? NULL : low, high},
               ACCENT, false);
    for (int32_t i = EARLY_QUANTILE; i <= MEDIAN_QUANTILE; i++) {
        point at = {life->quantiles[i].value, 1 - failed_shares[i]};
        if (at.x > 0 && isfinite(at.x))
            chart_dot(
                &plot, at,
                cli_format(app, "%s at %s", percent_text(app, at.y, 2), number_text(app, at.x, 3)));
    }
    chart_close(&plot);
}

static void write_life_tables(cli_buffer *page, cli *app, const ageing *life)
{
    html(page, "<div>\n<table>\n<tr><th>Chance that it has failed</th><th class='number'>By the "
               "time</th></tr>\n");
    for (int32_t i = 0; i < REPORT_QUANTILES; i++)
        html(page, "<tr><td>%s</td><td class='number'>%s</td></tr>\n",
             percent_text(app, failed_shares[i], 2), time_text(app, &life->quantiles[i]));
    html(page, "</table>\n");
    if (life->asked > 0)
        html(page, "<table>\n<tr><th>At the time</th><th class='number'>Still up</th></tr>\n");
    for (int32_t i = SURVIVAL_POINTS; i < SURVIVAL_POINTS + life->asked; i++)
        html(page, "<tr><td>%s</td><td class='number'>%s</td></tr>\n",
             number_text(app, life->times[i], 6), chance_text(app, &life->estimates[i], true));
    if (life->asked > 0)
        html(page, "</table>\n");
    html(page, "<p>%s</p>\n</div>\n",
         life->quantiles[0].exact ? "Exact." : "Sampled; ± and the band are 95% margins.");
}

void write_ageing(cli_buffer *page, const report *data)
{
    cli *app = data->app;
    const ageing *life = &data->life;
    html_card(page, "survival", "How long it lasts",
              isinf(life->mean.value)
                  ? "With no repairs, the network may still never fail."
                  : cli_format(app,
                               "With everything new at time 0 and no repairs, its mean life is %s.",
                               time_text(app, &life->mean)));
    html(page, "<div class='split'>\n");
    draw_survival(page, app, life);
    write_life_tables(page, app, life);
    html(page, "</div>\n</section>\n");
}
