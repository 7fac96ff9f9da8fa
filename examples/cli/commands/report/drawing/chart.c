#include "commands/report/drawing/chart.h"

#include "commands/report/page/html.h"
#include "commands/report/page/numbers.h"

enum { MOST_TICKS = 8, MOST_POINTS = 400 };

const char *const chart_colours[CHART_COLOURS] = {ACCENT,    "#d55e00", "#008a65",
                                                  "#b0578b", "#a87400", "#3b97cc"};

static const double left = 66, right = 18, top = 10, bottom = 46;

/* From 0 at the low end to 1 at the high; what lies beyond is held at the edge. */
static double share_of(axis line, double value)
{
    double share = line.scale == AXIS_LOG ? log(value / line.low) / log(line.high / line.low)
                                          : (value - line.low) / (line.high - line.low);
    return fmin(fmax(share, 0), 1);
}

static point place_of(const chart *plot, double x, double y)
{
    return (point){left + share_of(plot->x, x) * (plot->size.x - left - right),
                   top + (1 - share_of(plot->y, y)) * (plot->size.y - top - bottom)};
}

/* Fills in round values, and gives their number. */
static int32_t choose_ticks(axis line, double *ticks)
{
    int32_t count = 0;
    if (line.scale == AXIS_LOG) {
        int32_t decades = (int32_t)lround(log10(line.high / line.low));
        for (int32_t down = 0; down <= decades; down += 1 + decades / MOST_TICKS)
            ticks[count++] = line.high * pow(10, -down);
        return count;
    }
    double least = fmax((line.high - line.low) / (MOST_TICKS - 1), line.scale == AXIS_WHOLE);
    double unit = pow(10, floor(log10(least)));
    double step = unit * (least <= unit ? 1 : least <= 2 * unit ? 2 : least <= 5 * unit ? 5 : 10);
    double first = ceil(line.low / step);
    for (; count < MOST_TICKS && (first + count) * step <= line.high * (1 + 1e-9); count++)
        ticks[count] = (first + count) * step;
    return count;
}

static const char *tick_text(cli *app, axis line, double value)
{
    if (line.scale == AXIS_LOG && line.low < 5e-6 && value < 1)
        return power_text(app, (int)lround(log10(value)));
    bool percent = (line.scale == AXIS_LOG && line.low >= 5e-6) || line.scale == AXIS_PERCENT;
    return percent ? percent_text(app, value, 6) : number_text(app, value, 6);
}

static void draw_ticks(const chart *plot, bool upright)
{
    axis line = upright ? plot->y : plot->x;
    double ticks[MOST_TICKS];
    for (int32_t i = choose_ticks(line, ticks) - 1; i >= 0; i--) {
        point a =
            place_of(plot, upright ? plot->x.low : ticks[i], upright ? ticks[i] : plot->y.low);
        point b =
            place_of(plot, upright ? plot->x.high : ticks[i], upright ? ticks[i] : plot->y.high);
        html(plot->page,
             "<path d='M%.1f %.1f %.1f %.1f' stroke='#e8ecf0'/>"
             "<text x='%.1f' y='%.1f' text-anchor='%s' fill='" MUTED "'>%s</text>\n",
             a.x, a.y, b.x, b.y, a.x - (upright ? 7 : 0), a.y + (upright ? 4 : 18),
             upright ? "end" : "middle", tick_text(plot->app, line, ticks[i]));
    }
}

chart chart_open(cli *app, cli_buffer *page, point size, axis x, axis y, const char *description)
{
    chart plot = {app, page, size, x, y, cost_grid_new(app, (point){size.x - 4, size.y - bottom})};
    point origin = place_of(&plot, x.low, y.low), end = place_of(&plot, x.high, y.high);
    cost_grid_add_box(&plot.canvas, (point){left / 2, size.y / 2}, (point){left, size.y}, INFINITY);
    html_svg(page, size.x, size.y, description);
    draw_ticks(&plot, false);
    draw_ticks(&plot, true);
    html(page,
         "<path d='M%.1f %.1fV%.1fH%.1f' fill='none' stroke='#9aa5b1'/>\n"
         "<text x='%.1f' y='%.1f' text-anchor='middle' font-size='13'>%s</text>\n"
         "<text transform='translate(11 %.1f)rotate(-90)' text-anchor='middle' font-size='13'>%s"
         "</text>\n",
         origin.x, end.y, origin.y, end.x, (origin.x + end.x) / 2, size.y - 5, x.title,
         (origin.y + end.y) / 2, y.title);
    return plot;
}

void chart_bars(chart *plot, series bars, const char *colour)
{
    double width = 0.7 * (plot->size.x - left - right) / fmax(bars.count, 10);
    html(plot->page, "<path stroke='%s' stroke-width='%.1f' stroke-linecap='butt' d='", colour,
         width);
    for (int32_t i = 0; i < bars.count; i++) {
        point foot = place_of(plot, bars.x[i], plot->y.low),
              head = place_of(plot, bars.x[i], bars.y[i]);
        html(plot->page, "M%.1f %.1fV%.1f", foot.x, foot.y, head.y);
        cost_grid_add_box(&plot->canvas, between(foot, head, 0.5), (point){width, foot.y - head.y},
                          1);
    }
    html(plot->page, "'/>\n");
}

/* The next point of a long series that is worth drawing; the last always is. */
static int32_t next_point(series line, int32_t i)
{
    int32_t next = i + 1 + line.count / MOST_POINTS;
    return next >= line.count && i < line.count - 1 ? line.count - 1 : next;
}

static void draw_band(const chart *plot, series line, const char *colour)
{
    html(plot->page, "<polygon fill='%s' fill-opacity='0.18' points='", colour);
    for (int32_t side = 0; side < 2; side++)
        for (int32_t step = 0; step < line.count; step = next_point(line, step)) {
            int32_t i = side ? line.count - 1 - step : step;
            point at = place_of(plot, line.x[i], side ? line.low[i] : line.high[i]);
            html(plot->page, "%.1f,%.1f ", at.x, at.y);
        }
    html(plot->page, "'/>\n");
}

void chart_line(chart *plot, series line, const char *colour, bool dashed)
{
    if (line.low)
        draw_band(plot, line, colour);
    html(plot->page, "<path fill='none' stroke='%s' stroke-width='%s' stroke-dasharray='%s' d='",
         colour, dashed ? "1.4" : "2.6", dashed ? "5 5" : "none");
    point last = {NAN, NAN};
    for (int32_t i = 0; i < line.count; i = next_point(line, i)) {
        if (!(line.y[i] >= plot->y.low)) {
            last.x = NAN;
            continue;
        }
        point at = place_of(plot, line.x[i], line.y[i]);
        html(plot->page, "%s%.1f %.1f", isnan(last.x) ? "M" : "L", at.x, at.y);
        html(plot->page, "%s", isnan(last.x) ? "h0" : ""); /* a lone point shows as a dot */
        cost_grid_add_line(&plot->canvas, isnan(last.x) ? at : last, at, 20);
        last = at;
    }
    html(plot->page, "'/>\n");
}

void chart_key(chart *plot, int32_t index, int32_t count, const char *name)
{
    point end = {plot->size.x - right - 34, plot->size.y - bottom + 6 - 18 * (count - index)};
    double width = label_width(name, 12) + 34;
    html(plot->page,
         "<path d='M%.1f %.1fh22' stroke='%s' stroke-width='2.6'/>"
         "<text x='%.1f' y='%.1f' text-anchor='end'>%s</text>\n",
         end.x + 7, end.y - 4, chart_colours[index], end.x, end.y, name);
    cost_grid_add_box(&plot->canvas, (point){end.x + 34 - width / 2, end.y - 4}, (point){width, 18},
                      INFINITY);
}

void chart_dot(chart *plot, point value, const char *note)
{
    point at = place_of(plot, value.x, value.y);
    label_request request = {.anchor = at, .gap = 9, .reach = 8, .most_cost = INFINITY};
    label_write(plot->page, &plot->canvas, request, (label_font){12, true, INK}, note);
    html(plot->page, "<circle cx='%.1f' cy='%.1f' r='5' stroke='#fff' stroke-width='1.5'/>\n", at.x,
         at.y);
    cost_grid_add_box(&plot->canvas, at, (point){10, 10}, 30);
}

void chart_close(const chart *plot)
{
    html(plot->page, "</svg>\n");
}
