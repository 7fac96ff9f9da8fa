/* A network as it is drawn: where each node goes on the canvas. */
#ifndef CLI_REPORT_DRAWING_POSITIONS_H
#define CLI_REPORT_DRAWING_POSITIONS_H

#include "app/app.h"

#include <math.h>

typedef struct point {
    double x, y;
} point;

typedef struct box {
    point low, high;
} box;

typedef struct node_positions {
    cli *app;
    int32_t nodes, links, *from, *to;
    int32_t *start, *neighbours; /* node v has those from start[v] up to start[v + 1] */
    point *at;
    bool geographic; /* drawn from the file's coordinates */
    bool *guessed;   /* by node: the file gives coordinates, but none for this node */
    int32_t guessed_count;
    point size; /* of the canvas */
} node_positions;

/* Reads the links, and places nothing yet. */
node_positions positions_new(cli *app, const netrel_graph *graph);

/* Places the nodes on a canvas that is as wide as `room`, and at most as high. */
void positions_choose(node_positions *positions, const netrel_graph *graph, point room);

/* Breadth-first search. Fills `hops` by node, with -1 where no path leads, and `order` with the
 * nodes reached, which it counts. The search leaves from the first `starts` nodes of `order`. */
int32_t positions_search(const node_positions *positions, int32_t starts, int32_t *order,
                         int32_t *hops);

/* coordinates.c: false if the file has too few of them to go by. */
bool positions_from_coordinates(node_positions *positions, const netrel_graph *graph);

/* stress_layout.c: a deterministic layout, rotated to suit a canvas of this shape. */
void positions_by_stress(node_positions *positions, point room);

box box_around(const point *points, int32_t count);

static inline double distance(point a, point b)
{
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

static inline point between(point a, point b, double share)
{
    return (point){a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
}

static inline point step_from(point start, double angle, double length)
{
    return (point){start.x + length * cos(angle), start.y + length * sin(angle)};
}

#define FULL_TURN 6.283185307179586
#define GOLDEN_ANGLE 2.399963229728653 /* its multiples spread evenly around a circle */

#endif
