#include "commands/report/drawing/positions.h"

#include <stdlib.h>

static const double margin = 28; /* leaves room for labels */
static const double least_height = 300;
static const double twin_spacing = 7, most_stretch = 1.4;

box box_around(const point *points, int32_t count)
{
    box all = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (int32_t i = 0; i < count; i++) {
        all.low = (point){fmin(all.low.x, points[i].x), fmin(all.low.y, points[i].y)};
        all.high = (point){fmax(all.high.x, points[i].x), fmax(all.high.y, points[i].y)};
    }
    return all;
}

int32_t scene_search(const scene *view, int32_t starts, int32_t *order, int32_t *hops)
{
    for (int32_t node = 0; node < view->nodes; node++)
        hops[node] = -1;
    for (int32_t i = 0; i < starts; i++)
        hops[order[i]] = 0;
    int32_t count = starts;
    for (int32_t next = 0; next < count; next++)
        for (int32_t node = order[next], i = view->start[node]; i < view->start[node + 1]; i++)
            if (hops[view->neighbours[i]] < 0) {
                hops[view->neighbours[i]] = hops[node] + 1;
                order[count++] = view->neighbours[i];
            }
    return count;
}

static void list_neighbours(scene *view, int32_t links)
{
    view->start = CLI_NEW(view->app, int32_t, view->nodes + 1);
    view->neighbours = CLI_NEW(view->app, int32_t, 2 * (size_t)links);
    for (int32_t link = 0; link < links; link++) {
        view->start[view->from[link]]++;
        view->start[view->to[link]]++;
    }
    for (int32_t node = 0; node < view->nodes; node++)
        view->start[node + 1] += view->start[node];
    for (int32_t link = 0; link < links; link++) {
        view->neighbours[--view->start[view->from[link]]] = view->to[link];
        view->neighbours[--view->start[view->to[link]]] = view->from[link];
    }
}

static int32_t piece_of(int32_t *parent, int32_t node)
{
    while (parent[node] != node)
        node = parent[node] = parent[parent[node]];
    return node;
}

/* Ties loose pieces to the rim of the largest by links that are not drawn, so that they stay near
 * it and out of its way. */
static void tie_pieces(scene *view)
{
    int32_t *parent = CLI_NEW(view->app, int32_t, 3 * (size_t)view->nodes);
    int32_t *sizes = parent + view->nodes, *order = sizes + view->nodes, links = view->links;
    for (int32_t node = 0; node < view->nodes; node++)
        parent[node] = node;
    for (int32_t link = 0; link < view->links; link++)
        parent[piece_of(parent, view->from[link])] = piece_of(parent, view->to[link]);
    for (int32_t node = 0; node < view->nodes; node++)
        if (++sizes[piece_of(parent, node)] > sizes[order[0]])
            order[0] = piece_of(parent, node);
    int32_t rim = order[scene_search(view, 1, order, sizes) - 1];
    for (int32_t node = 0; node < view->nodes; node++)
        if (parent[node] == node && node != order[0]) {
            view->from[links] = rim;
            view->to[links++] = node;
        }
    list_neighbours(view, links);
}

static void fit_canvas(scene *view, point room)
{
    box all = box_around(view->at, view->nodes);
    point span = {all.high.x - all.low.x, all.high.y - all.low.y};
    double scale = fmin((room.x - 2 * margin) / span.x, (room.y - 2 * margin) / span.y);
    scale = isfinite(scale) ? scale : 1;
    /* A schematic may grow taller than it is, to make room for labels. */
    double rise =
        view->geographic ? scale : fmin(most_stretch * scale, (room.y - 2 * margin) / span.y);
    view->size = (point){room.x, ceil(fmax(rise * span.y + 2 * margin, least_height))};
    point middle = between(all.low, all.high, 0.5);
    for (int32_t node = 0; node < view->nodes; node++)
        view->at[node] = (point){view->size.x / 2 + scale * (view->at[node].x - middle.x),
                                 view->size.y / 2 + rise * (view->at[node].y - middle.y)};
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
static void part_twins(scene *view)
{
    point **sorted = CLI_NEW(view->app, point *, view->nodes);
    for (int32_t node = 0; node < view->nodes; node++)
        sorted[node] = &view->at[node];
    qsort(sorted, (size_t)view->nodes, sizeof(point *), compare_places);
    for (int32_t first = 0, i = 1; i < view->nodes; i++) {
        if (distance(*sorted[i], *sorted[first]) > 0)
            first = i;
        else
            *sorted[i] = step_from(*sorted[i], GOLDEN_TURN * (i - first),
                                   fmin(twin_spacing * sqrt(i - first), margin / 2));
    }
}

scene scene_new(cli *app, const netrel_graph *graph)
{
    scene view = {.app = app,
                  .nodes = netrel_graph_count(graph, NETREL_NODES),
                  .links = netrel_graph_count(graph, NETREL_LINKS)};
    view.from = CLI_NEW(app, int32_t, view.links + view.nodes);
    view.to = CLI_NEW(app, int32_t, view.links + view.nodes);
    cli_check(app, netrel_graph_get_links(app->context, graph, view.from, view.to, view.links));
    return view;
}

void scene_place(scene *view, const netrel_graph *graph, point room)
{
    view->at = CLI_NEW(view->app, point, view->nodes);
    view->guessed = CLI_NEW(view->app, bool, view->nodes);
    list_neighbours(view, view->links);
    tie_pieces(view);
    view->geographic = scene_read_coordinates(view, graph);
    if (!view->geographic)
        scene_lay_out(view, room);
    fit_canvas(view, room);
    part_twins(view);
}
