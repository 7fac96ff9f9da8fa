/* Finding room for labels on a drawing. Labels never cover each other, and avoid lines and nodes.
 */
#ifndef CLI_REPORT_DRAWING_LABEL_PLACEMENT_H
#define CLI_REPORT_DRAWING_LABEL_PLACEMENT_H

#include "app/outputs.h"
#include "commands/report/drawing/positions.h"

/* What it costs to cover each small cell of the canvas. */
typedef struct cost_grid {
    int32_t columns, rows;
    float *cost;
} cost_grid;

typedef struct label_request {
    point anchor, size;
    double gap;                 /* to keep from the anchor; negative if the label may sit on it */
    int32_t reach;              /* how many steps it may move away, on a leader line */
    double most_cost;           /* the highest mean cost at which it is worth showing */
    const point *other_anchors; /* anchors that a label without a leader must not seem to name */
    int32_t other_count;
} label_request;

typedef struct label_place {
    bool found, has_leader; /* a leader is a line from the anchor to `edge` */
    point centre, edge;
} label_place;

cost_grid cost_grid_new(cli *app, point size);
void cost_grid_add_line(cost_grid *canvas, point a, point b, double cost);
void cost_grid_add_box(cost_grid *canvas, point centre, point size, double cost);

/* Finds the clearest place near the anchor, and takes it. */
label_place label_find_place(cost_grid *canvas, label_request request);

typedef struct label_font {
    double size;
    bool bold;
    const char *colour;
} label_font;

/* Places a text whose size the request leaves open, and writes it. False if there was no room. */
bool label_write(cli_buffer *page, cost_grid *canvas, label_request request, label_font font,
                 const char *text);

void label_draw_leader(cli_buffer *page, point from, point to, const char *colour);

/* The text, cut to a length that suits a map. */
const char *label_shorten(cli *app, const char *text);

/* A generous guess at its width in any common sans-serif font. */
double label_width(const char *text, double font_size);

#endif
