/* Charts of curves, on linear or logarithmic axes. */
#ifndef CLI_REPORT_DRAWING_CHART_H
#define CLI_REPORT_DRAWING_CHART_H

#include "commands/report/drawing/label_placement.h"

enum axis_scale { AXIS_REAL, AXIS_WHOLE, AXIS_PERCENT, AXIS_LOG };

/* A logarithmic axis starts and ends at powers of ten. */
typedef struct axis {
    enum axis_scale scale;
    double low, high;
    const char *title;
} axis;

typedef struct chart {
    cli *app;
    cli_buffer *page;
    point size;
    axis x, y;
    cost_grid canvas;
} chart;

/* A value of NaN leaves a gap. Between `low` and `high`, if there are any, lies a band. */
typedef struct series {
    int32_t count;
    const double *x, *y, *low, *high;
} series;

enum { CHART_COLOURS = 6 };
extern const char *const chart_colours[CHART_COLOURS]; /* apart also for the colour-blind */

chart chart_open(cli *app, cli_buffer *page, point size, axis x, axis y, const char *description);
void chart_bars(chart *plot, series bars, const char *colour);
void chart_line(chart *plot, series line, const char *colour, bool dashed);

/* Names the line of a colour, in the lower right corner, which rising curves leave empty. */
void chart_key(chart *plot, int32_t index, int32_t count, const char *name);

/* Comes after the lines, so that its note can keep off them. */
void chart_dot(chart *plot, point value, const char *note);
void chart_close(const chart *plot);

#endif
