/* The spectrum, and the unreliability against q. */
#include "commands/report/report.h"

#include "commands/report/page/html.h"
#include "commands/report/page/numbers.h"

enum { MOST_BARS = 130, LEAST_FAILURES_CHARTED = 5 };

static const point chart_size = {520, 310};
static const double near_certain = 0.998;
static const double least_charted_risk = 1e-300;

static const char *level_name(const report *data, int32_t level)
{
    const cli_problem *problem = &data->problem;
    const char *threshold = number_text(data->app, problem->thresholds[level], 6);
    if (problem->rule == NETREL_RULE_CLUSTERS)
        return cli_format(data->app, "more than %s",
                          counted(data->app, problem->thresholds[level], "cluster"));
    return cli_format(data->app,
                      problem->rule == NETREL_RULE_FLOW ? "flow under %s" : "under %s nodes",
                      threshold);
}

static void name_levels(chart *plot, const report *data)
{
    for (int32_t level = 0; level < data->charted_levels && data->charted_levels > 1; level++)
        chart_key(plot, level, data->charted_levels, level_name(data, level));
}

static double *read_sequence(const report *data, int32_t level, int32_t sequence)
{
    int32_t count = netrel_spectrum_count(data->spectrum) + 1;
    double *values = CLI_NEW(data->app, double, count);
    cli_check(data->app, netrel_spectrum_get_sequence(data->app->context, data->spectrum, level,
                                                      sequence, values, count));
    return values;
}

/* The first point of a rising series that reaches a value; its last if none does. */
static int32_t first_reaching(series line, double value)
{
    int32_t i = 0;
    while (i + 1 < line.count && !(line.y[i] >= value))
        i++;
    return i;
}

static series cumulative_series(const report *data, int32_t level)
{
    int32_t count = netrel_spectrum_count(data->spectrum) + 1;
    double *x = CLI_NEW(data->app, double, count), *low = CLI_NEW(data->app, double, count);
    double *y = read_sequence(data, level, NETREL_SEQUENCE_CUMULATIVE);
    double *high = read_sequence(data, level, NETREL_SEQUENCE_STD_ERROR);
    for (int32_t i = 0; i < count; i++) {
        x[i] = i;
        low[i] = y[i] - 1.96 * high[i];
        high[i] = y[i] + 1.96 * high[i];
    }
    return (series){count, x, y, data->spectrum_info.exact ? NULL : low, high};
}

static void draw_spectrum(cli_buffer *page, const report *data, series *lines, int32_t last)
{
    axis x = {AXIS_WHOLE, 0, last + 0.5, cli_format(data->app, "Number of failed %ss", data->noun)};
    axis y = {AXIS_PERCENT, 0, 1, "Chance that the network is down"};
    chart plot = chart_open(data->app, page, chart_size, x, y, "The D-spectrum");
    series bars = {last + 1, lines[0].x, read_sequence(data, 0, NETREL_SEQUENCE_DENSITY), NULL,
                   NULL};
    bool alone = data->charted_levels == 1;
    if (alone && last <= MOST_BARS)
        chart_bars(&plot, bars, "#a9cbe6");
    for (int32_t level = 0; level < data->charted_levels; level++) {
        lines[level].count = last + 1;
        chart_line(&plot, lines[level], chart_colours[level], false);
    }
    name_levels(&plot, data);
    int32_t half = first_reaching(lines[0], 0.5);
    double down = lines[0].y[half];
    if (alone)
        chart_dot(&plot, (point){half, down},
                  cli_format(data->app, "%s after %s", share_text(data->app, down, 1 - down, 2),
                             counted(data->app, half, "failure")));
    chart_close(&plot);
    html(page, "<p>%s%s</p>\n",
         alone && last <= MOST_BARS
             ? "Bars: the chance that just this failure is the one that breaks it. "
             : "",
         data->spectrum_info.exact ? "Exact." : "Sampled, with a 95% band.");
}

static const char *spectrum_finding(cli *app, series line)
{
    int32_t half = first_reaching(line, 0.5);
    if (line.y[half] < 0.5)
        return "it stays up even when all have failed";
    if (half == 0)
        return "nothing changes: it is down from the start";
    return cli_format(app, "it is down at least half the time once %s%s of the %s %s failed",
                      line.low ? "about " : "", count_text(app, half),
                      count_text(app, line.count - 1), half == 1 ? "has" : "have");
}

void write_spectrum(cli_buffer *page, const report *data)
{
    static const char heading[] = "How many failures it can take";
    if (data->why_no_spectrum) {
        html_card(page, "spectrum", heading, data->why_no_spectrum);
        html(page, "</section>\n");
        return;
    }
    series lines[CHART_COLOURS];
    int32_t last = LEAST_FAILURES_CHARTED, level = 0;
    do {
        lines[level] = cumulative_series(data, level);
        last = (int32_t)fmax(last, first_reaching(lines[level], near_certain));
    } while (++level < data->charted_levels);
    html_card(page, "spectrum", heading,
              cli_format(data->app, "If %ss fail one by one in random order, %s.", data->noun,
                         spectrum_finding(data->app, lines[0])));
    draw_spectrum(page, data, lines, (int32_t)fmin(last, lines[0].count - 1));
    html(page, "</section>\n");
}

static series curve_series(const q_curve *curve)
{
    return (series){curve->count, curve->q, curve->unreliability, curve->exact ? NULL : curve->low,
                    curve->high};
}

static double least_risk(const report *data)
{
    double least = 0.1;
    for (int32_t level = 0; level < data->charted_levels; level++)
        for (int32_t i = 0; i < data->curves[level].count; i++) {
            const q_curve *curve = &data->curves[level];
            double risk =
                isnan(curve->unreliability[i]) ? curve->high[i] / 10 : curve->unreliability[i];
            least = risk > least_charted_risk ? fmin(least, risk) : least;
        }
    return pow(10, floor(log10(least)));
}

/* The approximation is a straight line on logarithmic axes, drawn up to where it passes 1. */
static bool draw_burtin_pittel(chart *plot, const netrel_smallest_cuts *cuts)
{
    if (cuts->length == 0)
        return false;
    double count = (double)cuts->count, root = 1.0 / cuts->length;
    double q[] = {fmax(plot->x.low, pow(1.001 * plot->y.low / count, root)), pow(count, -root)};
    double risk[] = {count * pow(q[0], cuts->length), 1};
    if (q[0] < q[1])
        chart_line(plot, (series){2, q, risk, NULL, NULL}, MUTED, true);
    return q[0] < q[1];
}

/* The q at which the curve has this risk, or NaN. */
static double matching_q(const q_curve *curve, double risk)
{
    for (int32_t i = 1; i < curve->count; i++) {
        double below = curve->unreliability[i - 1], above = curve->unreliability[i];
        if (below > 0 && below < risk && risk <= above)
            return curve->q[i - 1] *
                   pow(curve->q[i] / curve->q[i - 1], log(risk / below) / log(above / below));
    }
    return NAN;
}

static void mark_present_risk(chart *plot, const report *data)
{
    const netrel_estimate *now = &data->estimates[0];
    bool uniform = !isnan(data->shared_q);
    double q = uniform ? data->shared_q : matching_q(&data->curves[0], now->unreliability);
    if (!(q >= plot->x.low) || now->unreliability < plot->y.low || is_only_a_bound(now))
        return;
    const char *likeness =
        uniform ? "" : cli_format(data->app, ", as if q ≈ %s", percent_text(data->app, q, 2));
    chart_dot(plot, (point){q, now->unreliability},
              cli_format(data->app, "now: %s%s", chance_text(data->app, now, false), likeness));
}

static void draw_curves(cli_buffer *page, const report *data)
{
    axis x = {AXIS_LOG, pow(10, floor(log10(data->curves[0].q[0] * 1.001))), 1,
              cli_format(data->app, "Failure probability q of every %s", data->noun)};
    axis y = {AXIS_LOG, least_risk(data), 1, "Risk of failure (unreliability)"};
    chart plot = chart_open(data->app, page, chart_size, x, y, "Unreliability against q");
    bool exact = true, dashed = draw_burtin_pittel(&plot, &data->cuts);
    for (int32_t level = 0; level < data->charted_levels; level++) {
        chart_line(&plot, curve_series(&data->curves[level]), chart_colours[level], false);
        exact &= data->curves[level].exact;
    }
    name_levels(&plot, data);
    mark_present_risk(&plot, data);
    chart_close(&plot);
    html(page, "<p>%sLog scales. %s</p>\n",
         dashed ? "Dashed: the smallest cuts alone (Burtin-Pittel). " : "",
         exact ? "Exact." : "Sampled, with a 95% band.");
}

void write_curve(cli_buffer *page, const report *data)
{
    cli *app = data->app;
    const char *caption =
        cli_format(app, "The risk if every %s had the same failure probability.", data->noun);
    if (data->cuts.length > 0)
        caption = cli_format(
            app, "%s Once failures are rare, making them 10 times rarer cuts the risk %s times.",
            caption,
            data->cuts.length < 7 ? count_text(app, pow(10, data->cuts.length))
                                  : power_text(app, data->cuts.length));
    html_card(page, "curve", cli_format(app, "What better %ss would bring", data->noun),
              data->why_no_curve ? data->why_no_curve : caption);
    if (!data->why_no_curve)
        draw_curves(page, data);
    html(page, "</section>\n");
}
