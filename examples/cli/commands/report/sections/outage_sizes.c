/* The chance of an outage against its size. */
#include "commands/report/report.h"

#include "commands/report/page/html.h"
#include "commands/report/page/numbers.h"

static const point sizes_room = {620, 340};

static bool is_measured(const netrel_quantity *chance)
{
    return 2 * chance->std_error < chance->value;
}

static void draw_sizes(cli_buffer *page, const report *data)
{
    const outage_sizes *sizes = &data->sizes;
    double values[MOST_OUTAGE_SIZES], low[MOST_OUTAGE_SIZES], high[MOST_OUTAGE_SIZES];
    double least = 1, most = 0;
    bool exact = true;
    for (int32_t i = 0; i < sizes->count; i++) {
        const netrel_quantity *chance = &sizes->chances[i];
        values[i] = is_measured(chance) ? chance->value : NAN;
        low[i] = fmax(chance->low, 0);
        high[i] = chance->high;
        least = fmin(least, values[i]);
        most = fmax(most, values[i]);
        exact &= chance->exact != 0;
    }
    if (most == 0)
        return;
    double top = pow(10, ceil(log10(most)));
    double bottom = fmin(fmax(pow(10, floor(log10(least))), top * 1e-12), top / 10);
    const char *title =
        cli_format(data->app, "Share of the %s that is out at once", weight_text(data));
    chart plot =
        chart_open(data->app, page, sizes_room, (axis){AXIS_LOG, sizes->shares[0], 1, title},
                   (axis){AXIS_LOG, bottom, top, "Chance of at least so much"},
                   "The chance of an outage against its size");
    chart_line(&plot, (series){sizes->count, sizes->shares, values, exact ? NULL : low, high},
               ACCENT, false);
    chart_close(&plot);
}

static void write_sizes(cli_buffer *page, const report *data)
{
    const outage_sizes *sizes = &data->sizes;
    html(page, "<table>\n<tr><th>Out at once</th><th class='number'>%s</th></tr>\n",
         data->times.count > 0 ? "For how long" : "Chance");
    for (int32_t i = 0; i < sizes->count; i++) {
        const netrel_quantity *chance = &sizes->chances[i];
        html(page, "<tr><td>%s%s</td><td class='number'>%s</td></tr>\n",
             percent_text(data->app, sizes->shares[i], 2), i + 1 < sizes->count ? " or more" : "",
             chance->exact
                 ? downtime_text(data, chance->value)
                 : estimated_downtime_text(data, chance->value, chance->std_error, chance->high));
    }
    html(page, "</table>\n");
}

void write_outage_sizes(cli_buffer *page, const report *data)
{
    const char *why_missing = data->sizes.why_missing;
    html_card(page, "sizes", "How large outages get",
              why_missing ? why_missing
                          : "The line joins the sizes of the table. Where they are sampled, a "
                            "band, ± or ≤ gives 95% confidence.");
    if (!why_missing) {
        html(page, "<div class='split'>\n");
        draw_sizes(page, data);
        write_sizes(page, data);
        html(page, "</div>\n");
    }
    html(page, "</section>\n");
}
