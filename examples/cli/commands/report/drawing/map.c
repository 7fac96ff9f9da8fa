#include "commands/report/drawing/map.h"

#include "commands/report/page/html.h"
#include "input/names.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_WITH_TOOLTIPS = 2000, MOST_UNCROWDED = 70, MOST_STANDING_OUT = 200 };

static const double parallel_spacing = 8, shortest_with_arrow = 16;

const char *map_node_label(const netrel_graph *graph, int32_t node)
{
    const char *label = netrel_graph_label(graph, NETREL_NODES, node);
    bool blank = !label || strcmp(label, "None") == 0; /* as Python writes a missing one */
    return blank || strcmp(label, netrel_graph_name(graph, NETREL_NODES, node)) == 0 ? NULL : label;
}

const char *map_node_text(const netrel_graph *graph, int32_t node)
{
    const char *label = map_node_label(graph, node);
    return label ? label : netrel_graph_name(graph, NETREL_NODES, node);
}

const char *map_component_text(const node_positions *positions, const netrel_graph *graph,
                               int32_t component)
{
    if (component >= positions->links + positions->nodes)
        return netrel_graph_name(graph, NETREL_GROUPS,
                                 component - positions->links - positions->nodes);
    if (component >= positions->links)
        return map_node_text(graph, component - positions->links);
    return cli_format(positions->app, "%s – %s", map_node_text(graph, positions->from[component]),
                      map_node_text(graph, positions->to[component]));
}

typedef struct link_ends {
    int32_t low, high, link;
} link_ends;

static int compare_ends(const void *first, const void *second)
{
    const link_ends *a = first, *b = second;
    return a->low != b->low     ? a->low - b->low
           : a->high != b->high ? a->high - b->high
                                : a->link - b->link;
}

/* Links between the same two nodes fan out. */
static void place_middles(drawing *work)
{
    const node_positions *positions = work->picture->positions;
    link_ends *ends = CLI_NEW(positions->app, link_ends, positions->links);
    for (int32_t link = 0; link < positions->links; link++) {
        int32_t from = positions->from[link], to = positions->to[link];
        ends[link] = (link_ends){from < to ? from : to, from < to ? to : from, link};
    }
    qsort(ends, (size_t)positions->links, sizeof *ends, compare_ends);
    for (int32_t first = 0, end = 0; first < positions->links; first = end) {
        while (end < positions->links && ends[end].low == ends[first].low &&
               ends[end].high == ends[first].high)
            end++;
        point a = positions->at[ends[first].low], b = positions->at[ends[first].high];
        double across = atan2(b.y - a.y, b.x - a.x) + FULL_TURN / 4;
        double spacing = fmin(parallel_spacing * work->scale, distance(a, b) / 3 / (end - first));
        for (int32_t i = first; i < end; i++)
            work->middles[ends[i].link] =
                step_from(between(a, b, 0.5), across, spacing * (i - (first + end - 1) / 2.0));
    }
}

static void draw_arrow(const drawing *work, point at, double angle, const map_grade *grade)
{
    double size = (3.5 + grade->width) * work->scale;
    point tip = step_from(at, angle, size);
    point left = step_from(at, angle + GOLDEN_ANGLE, size),
          right = step_from(at, angle - GOLDEN_ANGLE, size);
    html(work->page, "<path d='M%.1f %.1fL%.1f %.1fL%.1f %.1fz' fill='%s' stroke='none'/>\n", tip.x,
         tip.y, left.x, left.y, right.x, right.y, grade->colour);
}

static void draw_link(drawing *work, int32_t link, const map_grade *grade)
{
    const map *picture = work->picture;
    const node_positions *positions = picture->positions;
    point a = positions->at[positions->from[link]], b = positions->at[positions->to[link]],
          middle = work->middles[link];
    point control = between(between(a, b, 0.5), middle, 2);
    html(work->page, "<path d='M%.1f %.1f", a.x, a.y);
    if (distance(control, middle) > 0)
        html(work->page, "Q%.1f %.1f", control.x, control.y);
    html(work->page, " %.1f %.1f'>", b.x, b.y);
    if (positions->links <= MOST_WITH_TOOLTIPS)
        html(work->page, "<title>link %s</title>",
             cli_component_text(positions->app, picture->graph, link));
    html(work->page, "</path>\n");
    if (picture->one_way[link] && distance(a, b) > shortest_with_arrow)
        draw_arrow(work, between(middle, b, 0.4), atan2(b.y - a.y, b.x - a.x), grade);
    cost_grid_add_line(&work->canvas, a, middle, 1 + grade->width / 4);
    cost_grid_add_line(&work->canvas, middle, b, 1 + grade->width / 4);
}

static void draw_links(drawing *work, int32_t index)
{
    const map *picture = work->picture;
    const map_grade *grade = &picture->grades[index];
    int32_t count = 0;
    for (int32_t link = 0; link < picture->positions->links; link++)
        count += picture->grade[link] >= index;
    bool stands_out = index > 1 && count <= MOST_STANDING_OUT; /* more would merge into a blot */
    html(work->page, "<g fill='none' stroke='%s' stroke-width='%.1f' stroke-dasharray='%s'>\n",
         grade->colour, grade->width * (stands_out ? sqrt(work->scale) : work->scale),
         grade->dashed ? "2 7" : "none");
    for (int32_t link = 0; link < picture->positions->links; link++)
        if (picture->grade[link] == index &&
            picture->positions->from[link] != picture->positions->to[link])
            draw_link(work, link, grade);
    html(work->page, "</g>\n");
}

void draw_symbol(cli_buffer *page, point at, double radius, int role, const char *fill,
                 bool guessed)
{
    if (role == ROLE_TERMINAL)
        html(page, "<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f' rx='2'", at.x - radius,
             at.y - radius, 2 * radius, 2 * radius);
    else if (role == ROLE_SOURCE)
        html(page, "<path d='M%.1f %.1fl%.1f %.1fh%.1fz'", at.x, at.y - 1.3 * radius, 1.25 * radius,
             2.2 * radius, -2.5 * radius);
    else
        html(page, "<circle cx='%.1f' cy='%.1f' r='%.1f'", at.x, at.y, radius);
    if (guessed)
        html(page, " fill='#fff' stroke='%s' stroke-width='%.1f'/>\n", fill, radius / 2);
    else
        html(page, " fill='%s' stroke='#fff' stroke-width='%.1f'/>\n", fill, radius / 4);
}

double node_radius(const drawing *work, int32_t node)
{
    const map *picture = work->picture;
    int8_t grade = picture->grade[picture->positions->links + node];
    if (picture->role[node] != ROLE_NONE)
        return 3.5 + 4.5 * work->scale;
    return (grade < 0 ? 4.5 * work->scale : 4 + picture->grades[grade].width) * work->scale + 0.4;
}

enum node_layer { PLAIN_NODES, HIGHLIGHTED_NODES, NODES_WITH_ROLES };

/* A terminal that can fail keeps its shape, and takes the colour of its grade. */
static void draw_nodes(drawing *work, enum node_layer layer)
{
    const map *picture = work->picture;
    const node_positions *positions = picture->positions;
    for (int32_t node = 0; node < positions->nodes; node++) {
        int8_t grade = picture->grade[positions->links + node];
        bool with_role = picture->role[node] != ROLE_NONE;
        if (layer != (with_role ? NODES_WITH_ROLES : grade > 0 ? HIGHLIGHTED_NODES : PLAIN_NODES))
            continue;
        const char *fill = grade >= 0 ? picture->grades[grade].colour : with_role ? ACCENT : MUTED;
        double radius = node_radius(work, node);
        draw_symbol(work->page, positions->at[node], radius, picture->role[node], fill,
                    positions->guessed[node]);
        cost_grid_add_box(&work->canvas, positions->at[node], (point){1.6 * radius, 1.6 * radius},
                          with_role ? 30 : 2 * radius);
    }
}

void map_draw(cli_buffer *page, const map *picture)
{
    const node_positions *positions = picture->positions;
    drawing work = {
        .page = page,
        .picture = picture,
        .scale = fmax(fmin(pow(30 / fmax(positions->nodes, positions->links / 2.0), 0.2), 1), 0.3),
        .middles = CLI_NEW(positions->app, point, positions->links),
        .canvas = cost_grid_new(positions->app, positions->size)};
    place_middles(&work);
    html_svg(page, positions->size.x, positions->size.y + draw_legend(NULL, picture),
             picture->description);
    /* On a crowded map, plain nodes would hide the short links that matter. */
    int32_t under_nodes = positions->nodes > MOST_UNCROWDED ? 1 : picture->grade_count;
    for (int32_t grade = 0; grade < picture->grade_count; grade++) {
        draw_links(&work, grade);
        if (grade + 1 == under_nodes)
            draw_nodes(&work, PLAIN_NODES);
    }
    draw_nodes(&work, HIGHLIGHTED_NODES);
    draw_nodes(&work, NODES_WITH_ROLES);
    draw_labels(&work);
    draw_legend(page, picture);
    html(page, "</svg>\n");
}
