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

static const char *tip_of(const map *picture, int32_t component)
{
    return picture->tips ? picture->tips[component] : NULL;
}

/* Whether it shares one element with all that look like it, which keeps a large map small. */
static bool is_merged(const map *picture, int32_t component)
{
    int32_t links = picture->positions->links, node = component - links;
    bool special =
        node < 0 ? false : picture->role[node] != ROLE_NONE || picture->positions->guessed[node];
    return links > MOST_WITH_TOOLTIPS && !special && !tip_of(picture, component);
}

static void trace_link(drawing *work, int32_t link, const map_grade *grade)
{
    const map *picture = work->picture;
    const node_positions *positions = picture->positions;
    point a = positions->at[positions->from[link]], b = positions->at[positions->to[link]],
          middle = work->middles[link];
    point control = between(between(a, b, 0.5), middle, 2);
    html(work->page, "M%.1f %.1f", a.x, a.y);
    if (distance(control, middle) > 0)
        html(work->page, "Q%.1f %.1f", control.x, control.y);
    html(work->page, " %.1f %.1f", b.x, b.y);
    cost_grid_add_line(&work->canvas, a, middle, 1 + grade->width / 4);
    cost_grid_add_line(&work->canvas, middle, b, 1 + grade->width / 4);
}

static bool is_drawn_in(const map *picture, int32_t link, int32_t grade)
{
    return picture->grade[link] == grade &&
           picture->positions->from[link] != picture->positions->to[link];
}

static void draw_link(drawing *work, int32_t link, const map_grade *grade)
{
    const map *picture = work->picture;
    const node_positions *positions = picture->positions;
    point a = positions->at[positions->from[link]], b = positions->at[positions->to[link]];
    if (!is_merged(picture, link)) {
        const char *tip = tip_of(picture, link);
        html(work->page, "<path d='");
        trace_link(work, link, grade);
        html(work->page, "'><title>%s%s</title></path>\n", tip ? "" : "link ",
             tip ? tip : cli_component_text(positions->app, picture->graph, link));
    }
    if (picture->one_way[link] && distance(a, b) > shortest_with_arrow)
        draw_arrow(work, between(work->middles[link], b, 0.4), atan2(b.y - a.y, b.x - a.x), grade);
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
    html(work->page, "<path d='");
    for (int32_t link = 0; link < picture->positions->links; link++)
        if (is_drawn_in(picture, link, index) && is_merged(picture, link))
            trace_link(work, link, grade);
    html(work->page, "'/>\n");
    for (int32_t link = 0; link < picture->positions->links; link++)
        if (is_drawn_in(picture, link, index))
            draw_link(work, link, grade);
    html(work->page, "</g>\n");
}

void draw_symbol(cli_buffer *page, point at, double radius, int role, const char *fill,
                 bool guessed, const char *tip)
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
        html(page, " fill='#fff' stroke='%s' stroke-width='%.1f'", fill, radius / 2);
    else
        html(page, " fill='%s' stroke='#fff' stroke-width='%.1f'", fill, radius / 4);
    if (tip)
        html(page, "><title>%s</title></%s>\n", tip,
             role == ROLE_TERMINAL ? "rect"
             : role == ROLE_SOURCE ? "path"
                                   : "circle");
    else
        html(page, "/>\n");
}

static double graded_radius(const drawing *work, int32_t grade)
{
    const map *picture = work->picture;
    if (grade < 0)
        return (picture->grades_nodes ? 2 : 4.5 * work->scale) * work->scale + 0.4;
    double width = picture->grades[grade].width;
    if (picture->grades_nodes) /* the worst stay large enough to find on a crowded map */
        return (2 + width) * (grade > 2 ? sqrt(work->scale) : work->scale);
    return (4 + width) * work->scale + 0.4;
}

double node_radius(const drawing *work, int32_t node)
{
    const map *picture = work->picture;
    if (picture->role[node] != ROLE_NONE)
        return 3.5 + 4.5 * work->scale;
    return graded_radius(work, picture->grade[picture->positions->links + node]);
}

static void draw_merged_nodes(const drawing *work, int32_t grade)
{
    const map *picture = work->picture;
    const node_positions *positions = picture->positions;
    html(work->page, "<g stroke='%s' stroke-width='%.1f'><path d='",
         grade < 0 ? MUTED : picture->grades[grade].colour, 1.5 * graded_radius(work, grade));
    for (int32_t node = 0; node < positions->nodes; node++)
        if (picture->grade[positions->links + node] == grade &&
            is_merged(picture, positions->links + node))
            html(work->page, "M%.1f %.1fh0", positions->at[node].x, positions->at[node].y);
    html(work->page, "'/></g>\n");
}

/* Those of one grade, with or without a role. A terminal that can fail keeps its shape, and takes
 * the colour of its grade. */
static void draw_nodes(drawing *work, int32_t grade, bool with_role)
{
    const map *picture = work->picture;
    const node_positions *positions = picture->positions;
    const char *fill = grade >= 0 ? picture->grades[grade].colour : with_role ? ACCENT : MUTED;
    if (!with_role && positions->links > MOST_WITH_TOOLTIPS)
        draw_merged_nodes(work, grade);
    for (int32_t node = 0; node < positions->nodes; node++) {
        int32_t c = positions->links + node;
        if (picture->grade[c] != grade || (picture->role[node] != ROLE_NONE) != with_role)
            continue;
        double radius = node_radius(work, node);
        if (!is_merged(picture, c))
            draw_symbol(work->page, positions->at[node], radius, picture->role[node], fill,
                        positions->guessed[node], tip_of(picture, c));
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
    html(page, "<figure>\n");
    html_svg(page, positions->size.x, positions->size.y, picture->description);
    /* On a crowded map, plain nodes would hide the short links that matter. */
    int32_t under_nodes = positions->nodes > MOST_UNCROWDED ? 1 : picture->grade_count;
    for (int32_t grade = 0; grade < picture->grade_count; grade++) {
        draw_links(&work, grade);
        for (int32_t plain = -1; plain <= 0 && grade + 1 == under_nodes; plain++)
            draw_nodes(&work, plain, false);
    }
    for (int32_t grade = 1; grade < picture->grade_count; grade++)
        draw_nodes(&work, grade, false);
    for (int32_t grade = -1; grade < picture->grade_count; grade++)
        draw_nodes(&work, grade, true);
    draw_labels(&work);
    html(page, "</svg>\n");
    draw_legend(page, picture);
    html(page, "</figure>\n");
}
