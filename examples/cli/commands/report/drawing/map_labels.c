/* The numbers and names on a map. The most useful are placed first, and the rest where they fit. */
#include "commands/report/drawing/map.h"

#include "commands/report/page/html.h"

enum { MOST_NAMED_ROLES = 24, MOST_ALL_NAMED = 70 };

static const point badge_size = {27, 18};
static const double shortest_badged_link = 58;

static label_request ask_for_badge(const drawing *work, int32_t component)
{
    const node_positions *positions = work->picture->positions;
    label_request request = {.size = badge_size, .reach = 7, .most_cost = INFINITY};
    if (component >= positions->links) {
        request.anchor = positions->at[component - positions->links];
        request.gap = node_radius(work, component - positions->links) + 6;
        return request;
    }
    double length = distance(positions->at[positions->from[component]],
                             positions->at[positions->to[component]]);
    request.anchor = work->middles[component];
    request.gap = length > shortest_badged_link ? -9 : 9;
    return request;
}

static void draw_badge(drawing *work, int32_t index)
{
    label_request request = ask_for_badge(work, work->picture->numbered[index]);
    label_place place = label_find_place(&work->canvas, request);
    if (!place.found)
        return;
    point at = place.centre;
    if (distance(at, request.anchor) > 0)
        label_draw_leader(work->page, request.anchor, between(place.edge, at, 0.5), INK);
    html(work->page,
         "<rect x='%.1f' y='%.1f' width='%.1f' height='%.1f' rx='9' stroke='#fff'/>"
         "<text x='%.1f' y='%.1f' fill='#fff' font-size='11' font-weight='700'>#%d</text>\n",
         at.x - badge_size.x / 2, at.y - badge_size.y / 2, badge_size.x, badge_size.y, at.x,
         at.y + 4, (int)index + 1);
}

static void draw_name(drawing *work, bool *named, int32_t node, int32_t reach, double most_cost)
{
    const map *picture = work->picture;
    if (named[node])
        return;
    bool bold = picture->role[node] != ROLE_NONE;
    const char *text = label_shorten(picture->positions->app, map_node_text(picture->graph, node));
    label_request request = {.anchor = picture->positions->at[node],
                             .gap = node_radius(work, node) + 2.5,
                             .reach = reach,
                             .most_cost = most_cost,
                             .other_anchors = picture->positions->at,
                             .other_count = picture->positions->nodes};
    label_font font = {bold ? 14 : 12, bold, bold ? ACCENT : INK};
    named[node] = label_write(work->page, &work->canvas, request, font, text);
}

static void name_roles(drawing *work, bool *named, int role)
{
    const map *picture = work->picture;
    int32_t count = 0;
    for (int32_t node = 0; node < picture->positions->nodes; node++)
        count += picture->role[node] == role;
    for (int32_t node = 0; node < picture->positions->nodes && count <= MOST_NAMED_ROLES; node++)
        if (picture->role[node] == role)
            draw_name(work, named, node, 6, INFINITY);
}

static void name_ends(drawing *work, bool *named, int32_t component)
{
    const node_positions *positions = work->picture->positions;
    bool link = component < positions->links, small = positions->nodes <= MOST_ALL_NAMED;
    int32_t reach = small ? 3 : 2;
    double most_cost = small || !link ? 1.5 : 0.3;
    draw_name(work, named, link ? positions->from[component] : component - positions->links, reach,
              most_cost);
    if (link)
        draw_name(work, named, positions->to[component], reach, most_cost);
}

void draw_labels(drawing *work)
{
    const map *picture = work->picture;
    int32_t nodes = picture->positions->nodes;
    bool *named = CLI_NEW(picture->positions->app, bool, nodes);
    html(work->page, "<g text-anchor='middle'>\n");
    for (int32_t i = 0; i < picture->numbered_count; i++)
        draw_badge(work, i);
    name_roles(work, named, ROLE_SOURCE);
    name_roles(work, named, ROLE_TERMINAL);
    for (int32_t i = 0; i < picture->numbered_count; i++)
        name_ends(work, named, picture->numbered[i]);
    for (int32_t node = 0; node < nodes && nodes <= MOST_ALL_NAMED; node++)
        draw_name(work, named, node, 2, 0.7);
    html(work->page, "</g>\n");
}
