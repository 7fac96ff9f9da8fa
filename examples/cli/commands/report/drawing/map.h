/* The picture of a network, with some of its components highlighted and numbered. */
#ifndef CLI_REPORT_DRAWING_MAP_H
#define CLI_REPORT_DRAWING_MAP_H

#include "commands/report/drawing/label_placement.h"

enum node_role { ROLE_NONE, ROLE_TERMINAL, ROLE_SOURCE };

typedef struct map_grade {
    const char *colour;
    double width; /* of a link */
    bool dashed;
    const char *meaning; /* NULL keeps it out of the legend */
} map_grade;

typedef struct map {
    const node_positions *positions;
    const netrel_graph *graph;
    const char *description, *legend_title;
    const map_grade *grades; /* the first is the plainest, and later ones are drawn on top */
    int32_t grade_count;
    const int8_t *grade;     /* by component; -1 for a node that has none */
    const uint8_t *role;     /* by node */
    const uint8_t *one_way;  /* by link */
    const int32_t *numbered; /* components, from #1 on */
    int32_t numbered_count;
    const char *const *tips; /* by component, what pointing at it tells; it, or any, may be NULL */
    bool grades_nodes;       /* the grades are those of nodes alone, which are then small dots */
} map;

/* Of a large map, so many components get a tip, and the others are drawn in few bytes. */
enum { MAP_MOST_TIPS = 5000 };

void map_draw(cli_buffer *page, const map *picture);

/* NULL unless it says more than the node's name. */
const char *map_node_label(const netrel_graph *graph, int32_t node);

/* A node's label, or else its name; and the same for the ends of a link. */
const char *map_node_text(const netrel_graph *graph, int32_t node);
const char *map_component_text(const node_positions *positions, const netrel_graph *graph,
                               int32_t component);

/* ---- Shared by map.c, map_labels.c and map_legend.c */

typedef struct drawing {
    cli_buffer *page;
    const map *picture;
    double scale;   /* of lines and symbols: less where the network is dense */
    point *middles; /* by link; off the straight line for parallel links */
    cost_grid canvas;
} drawing;

double node_radius(const drawing *work, int32_t node);
void draw_symbol(cli_buffer *page, point at, double radius, int role, const char *fill,
                 bool guessed, const char *tip);
void draw_labels(drawing *work);
void draw_legend(cli_buffer *page, const map *picture);

#endif
