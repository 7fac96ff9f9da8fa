/* Finding room for labels on a drawing. Labels never cover each other, and avoid the ink. */
#ifndef CLI_REPORT_DRAWING_LABEL_PLACEMENT_H
#define CLI_REPORT_DRAWING_LABEL_PLACEMENT_H

#include "commands/report/drawing/positions.h"

#include <stdio.h>

/* What it costs to cover each small cell of the canvas. */
typedef struct clutter {
    int32_t columns, rows;
    float *cost;
} clutter;

typedef struct label_request {
    point anchor, size;
    double gap;          /* to keep from the anchor; negative if the label may sit on it */
    int32_t reach;       /* how many steps it may move away, on a leader line */
    double patience;     /* the highest mean cost at which it is worth showing */
    const point *rivals; /* anchors that a label without a leader must not seem to name */
    int32_t rival_count;
} label_request;

typedef struct label_place {
    bool found, led; /* led: it needs a line from the anchor to `edge` */
    point centre, edge;
} label_place;

clutter clutter_new(cli *app, point size);
void clutter_add_line(clutter *canvas, point a, point b, double cost);
void clutter_add_box(clutter *canvas, point centre, point size, double cost);

/* Finds the clearest place near the anchor, and takes it. */
label_place clutter_place(clutter *canvas, label_request request);

typedef struct label_font {
    double size;
    bool bold;
    const char *colour;
} label_font;

/* Places a text whose size the request leaves open, and writes it. False if there was no room. */
bool label_write(FILE *page, clutter *canvas, label_request request, label_font font,
                 const char *text);

void label_lead(FILE *page, point from, point to, const char *colour);

/* The text, cut to a length that suits a map. */
const char *label_shorten(cli *app, const char *text);

/* A generous guess at its width in any common sans-serif font. */
double label_width(const char *text, double font_size);

#endif
