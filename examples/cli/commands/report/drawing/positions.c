#include "commands/report/drawing/positions.h"

#include <stdlib.h>

static const double margin = 28; /* leaves room for labels */
static const double least_height = 300;
static const double coincident_spacing = 7, most_stretch = 1.4;

box box_around(const point *points, int32_t count)
{
    box all = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (int32_t i = 0; i < count; i++) {
        all.low = (point){fmin(all.low.x, points[i].x), fmin(all.low.y, points[i].y)};
        all.high = (point){fmax(all.high.x, points[i].x), fmax(all.high.y, points[i].y)};
    }
    return all;
}

int32_t positions_search(const node_positions *positions, int32_t starts, int32_t *order,
                         int32_t *hops)
{
    for (int32_t node = 0; node < positions->nodes; node++)
        hops[node] = -1;
    for (int32_t i = 0; i < starts; i++)
        hops[order[i]] = 0;
    int32_t count = starts;
    for (int32_t next = 0; next < count; next++)
        for (int32_t node = order[next], i = positions->start[node]; i < positions->start[node + 1];
             i++)
            if (hops[positions->neighbours[i]] < 0) {
                hops[positions->neighbours[i]] = hops[node] + 1;
                order[count++] = positions->neighbours[i];
            }
    return count;
}

static void list_neighbours(node_positions *positions, int32_t links)
{
    positions->start = CLI_NEW(positions->app, int32_t, positions->nodes + 1);
    positions->neighbours = CLI_NEW(positions->app, int32_t, 2 * (size_t)links);
    for (int32_t link = 0; link < links; link++) {
        positions->start[positions->from[link]]++;
        positions->start[positions->to[link]]++;
    }
    for (int32_t node = 0; node < positions->nodes; node++)
        positions->start[node + 1] += positions->start[node];
    for (int32_t link = 0; link < links; link++) {
        positions->neighbours[--positions->start[positions->from[link]]] = positions->to[link];
        positions->neighbours[--positions->start[positions->to[link]]] = positions->from[link];
    }
}

static int32_t piece_of(int32_t *parent, int32_t node)
{
    while (parent[node] != node)
        node = parent[node] = parent[parent[node]];
    return node;
}

/* Joins each loose piece to an outermost node of the largest by a link that is not drawn, so that
 * it lands near that piece and not on top of it. */
static void connect_loose_pieces(node_positions *positions)
{
    int32_t *parent = CLI_NEW(positions->app, int32_t, 3 * (size_t)positions->nodes);
    int32_t *sizes = parent + positions->nodes, *order = sizes + positions->nodes,
            links = positions->links;
    for (int32_t node = 0; node < positions->nodes; node++)
        parent[node] = node;
    for (int32_t link = 0; link < positions->links; link++)
        parent[piece_of(parent, positions->from[link])] = piece_of(parent, positions->to[link]);
    for (int32_t node = 0; node < positions->nodes; node++)
        if (++sizes[piece_of(parent, node)] > sizes[order[0]])
            order[0] = piece_of(parent, node);
    int32_t rim = order[positions_search(positions, 1, order, sizes) - 1];
    for (int32_t node = 0; node < positions->nodes; node++)
        if (parent[node] == node && node != order[0]) {
            positions->from[links] = rim;
            positions->to[links++] = node;
        }
    list_neighbours(positions, links);
}

static void fit_canvas(node_positions *positions, point room)
{
    box all = box_around(positions->at, positions->nodes);
    point span = {all.high.x - all.low.x, all.high.y - all.low.y};
    double scale = fmin((room.x - 2 * margin) / span.x, (room.y - 2 * margin) / span.y);
    scale = isfinite(scale) ? scale : 1;
    /* A schematic may grow taller than it is, to make room for labels. */
    double rise =
        positions->geographic ? scale : fmin(most_stretch * scale, (room.y - 2 * margin) / span.y);
    positions->size = (point){room.x, ceil(fmax(rise * span.y + 2 * margin, least_height))};
    point middle = between(all.low, all.high, 0.5);
    for (int32_t node = 0; node < positions->nodes; node++)
        positions->at[node] =
            (point){positions->size.x / 2 + scale * (positions->at[node].x - middle.x),
                    positions->size.y / 2 + rise * (positions->at[node].y - middle.y)};
}

static int compare_places(const void *first, const void *second)
{
    const point *a = *(point *const *)first, *b = *(point *const *)second;
    if (a->x != b->x)
        return a->x < b->x ? -1 : 1;
    if (a->y != b->y)
        return a->y < b->y ? -1 : 1;
    return (a > b) - (a < b);
}

/* Nodes in one place would hide each other, and the links between them. */
static void separate_coincident_nodes(node_positions *positions)
{
    point **sorted = CLI_NEW(positions->app, point *, positions->nodes);
    for (int32_t node = 0; node < positions->nodes; node++)
        sorted[node] = &positions->at[node];
    qsort(sorted, (size_t)positions->nodes, sizeof(point *), compare_places);
    for (int32_t first = 0, i = 1; i < positions->nodes; i++) {
        if (distance(*sorted[i], *sorted[first]) > 0)
            first = i;
        else
            *sorted[i] = step_from(*sorted[i], GOLDEN_ANGLE * (i - first),
                                   fmin(coincident_spacing * sqrt(i - first), margin / 2));
    }
}

node_positions positions_new(cli *app, const netrel_graph *graph)
{
    node_positions positions = {.app = app,
                                .nodes = netrel_graph_count(graph, NETREL_NODES),
                                .links = netrel_graph_count(graph, NETREL_LINKS)};
    positions.from = CLI_NEW(app, int32_t, positions.links + positions.nodes);
    positions.to = CLI_NEW(app, int32_t, positions.links + positions.nodes);
    cli_check(app, netrel_graph_get_links(app->context, graph, positions.from, positions.to,
                                          positions.links));
    return positions;
}

void positions_choose(node_positions *positions, const netrel_graph *graph, point room)
{
    positions->at = CLI_NEW(positions->app, point, positions->nodes);
    positions->guessed = CLI_NEW(positions->app, bool, positions->nodes);
    list_neighbours(positions, positions->links);
    connect_loose_pieces(positions);
    positions->geographic = positions_from_coordinates(positions, graph);
    if (!positions->geographic)
        positions_by_stress(positions, room);
    fit_canvas(positions, room);
    separate_coincident_nodes(positions);
}
