#include "commands/report/drawing/label_placement.h"

#include "commands/report/page/html.h"

#include <string.h>

enum { CELL = 2, LABEL_DIRECTIONS = 16, MOST_CHARACTERS = 22 };

static const double step_length = 9, step_cost = 0.035, leader_cost = 6, ambiguity_cost = 0.6;
static const double most_cost_on_anchor = 0.9; /* it may cover its own link, and little else */

cost_grid cost_grid_new(cli *app, point size)
{
    cost_grid canvas = {.columns = (int32_t)(size.x / CELL), .rows = (int32_t)(size.y / CELL)};
    canvas.cost = CLI_NEW(app, float, (size_t)canvas.columns *(size_t)canvas.rows);
    return canvas;
}

/* NULL off the canvas. */
static float *cell_at(const cost_grid *canvas, int32_t column, int32_t row)
{
    bool inside = column >= 0 && column < canvas->columns && row >= 0 && row < canvas->rows;
    return inside ? &canvas->cost[row * canvas->columns + column] : NULL;
}

static int32_t cell_of(double coordinate)
{
    return (int32_t)floor(coordinate / CELL);
}

/* Gives the mean cost of a box, after raising it to at least `cost`. */
static double cover_box(cost_grid *canvas, point centre, point size, double cost)
{
    double sum = 0, count = 0;
    int32_t right = cell_of(centre.x + size.x / 2), bottom = cell_of(centre.y + size.y / 2);
    for (int32_t row = cell_of(centre.y - size.y / 2); row <= bottom; row++)
        for (int32_t column = cell_of(centre.x - size.x / 2); column <= right; column++) {
            float *cell = cell_at(canvas, column, row);
            if (cell && *cell < cost)
                *cell = (float)cost;
            sum += cell ? *cell : INFINITY;
            count++;
        }
    return sum / count;
}

/* The same for a line, as a sum, in which no cell counts for more than a leader. */
static double cover_line(cost_grid *canvas, point a, point b, double cost)
{
    double sum = 0;
    for (int32_t i = 0, steps = 1 + cell_of(distance(a, b)); i <= steps; i++)
        sum += fmin(cover_box(canvas, between(a, b, (double)i / steps), (point){0, 0}, cost),
                    leader_cost);
    return sum;
}

void cost_grid_add_line(cost_grid *canvas, point a, point b, double cost)
{
    cover_line(canvas, a, b, cost);
}

void cost_grid_add_box(cost_grid *canvas, point centre, point size, double cost)
{
    cover_box(canvas, centre, size, cost);
}

/* The label that touches a circle around the anchor from outside. */
static label_place place_at(label_request request, int32_t step, double angle)
{
    point edge = step_from(request.anchor, angle, fabs(request.gap) + step * step_length);
    double across = fmax(fmin(2 * cos(angle), 1), -1), down = fmax(fmin(2 * sin(angle), 1), -1);
    point centre = {edge.x + across * request.size.x / 2, edge.y + down * request.size.y / 2};
    return (label_place){true, step > 0, centre, edge};
}

static double distance_to_label(const label_request *request, point centre, point place)
{
    return hypot(fmax(fabs(place.x - centre.x) - request->size.x / 2, 0),
                 fmax(fabs(place.y - centre.y) - request->size.y / 2, 0));
}

static bool is_ambiguous(const label_request *request, point centre)
{
    double own = distance_to_label(request, centre, request->anchor);
    for (int32_t i = 0; i < request->other_count; i++)
        if (distance(request->other_anchors[i], request->anchor) > 0 &&
            distance_to_label(request, centre, request->other_anchors[i]) < own + 4)
            return true;
    return false;
}

label_place label_find_place(cost_grid *canvas, label_request request)
{
    label_place best = {.centre = request.anchor};
    double least = request.most_cost;
    best.found =
        request.gap < 0 && cover_box(canvas, request.anchor, request.size, 0) < most_cost_on_anchor;
    for (int32_t i = 0, all = best.found ? 0 : LABEL_DIRECTIONS * (request.reach + 1); i < all;
         i++) {
        int32_t step = i / LABEL_DIRECTIONS;
        label_place place = place_at(request, step, -FULL_TURN * i / LABEL_DIRECTIONS);
        double cost = cover_box(canvas, place.centre, request.size, 0) + step * step_cost +
                      (step > 0 ? cover_line(canvas, request.anchor, place.edge, 0) / 300
                                : ambiguity_cost * is_ambiguous(&request, place.centre));
        best = cost < least ? place : best;
        least = fmin(least, cost);
    }
    if (best.found)
        cover_box(canvas, best.centre, request.size, INFINITY);
    if (best.has_leader)
        cover_line(canvas, request.anchor, best.edge, leader_cost);
    return best;
}

static bool starts_character(char byte)
{
    return ((unsigned char)byte & 0xC0) != 0x80;
}

const char *label_shorten(cli *app, const char *text)
{
    for (int bytes = 0, characters = 0; text[bytes]; bytes++)
        if (starts_character(text[bytes]) && ++characters > MOST_CHARACTERS)
            return cli_format(app, "%.*s…", bytes, text);
    return text;
}

double label_width(const char *text, double font_size)
{
    double ems = 0;
    for (const char *c = text; *c; c++) {
        if ((unsigned char)*c >= 0xE3 || strchr("mwMW@%", *c))
            ems += 1; /* East Asian scripts too */
        else if (strchr("ijlftrI .,:;'-()", *c))
            ems += 0.38;
        else if (starts_character(*c))
            ems += *c >= 'A' && *c <= 'Z' ? 0.74 : 0.63;
    }
    return ems * font_size;
}

void label_draw_leader(cli_buffer *page, point from, point to, const char *colour)
{
    html(page, "<path d='M%.1f %.1f %.1f %.1f' stroke='%s' stroke-width='0.8'/>\n", from.x, from.y,
         to.x, to.y, colour);
}

bool label_write(cli_buffer *page, cost_grid *canvas, label_request request, label_font font,
                 const char *text)
{
    request.size = (point){label_width(text, font.size * (font.bold ? 1.1 : 1)) + 2, font.size};
    label_place place = label_find_place(canvas, request);
    if (!place.found)
        return false;
    if (place.has_leader) {
        double hidden = (request.gap - 2) / distance(request.anchor, place.edge);
        label_draw_leader(page, between(request.anchor, place.edge, hidden), place.edge,
                          font.colour);
    }
    /* The width is a guess, so the text is set against the side that faces its anchor. */
    double off = place.centre.x - place.edge.x;
    int side = fabs(off) < request.size.x / 2 - 1 ? 0 : off > 0 ? 1 : -1;
    html(page,
         "<text x='%.1f' y='%.1f' text-anchor='%s' font-size='%.1f' font-weight='%d' fill='%s' "
         "stroke='#fff' stroke-width='3' paint-order='stroke'>%s</text>\n",
         side ? place.edge.x + side : place.centre.x, place.centre.y + 0.36 * font.size,
         side > 0   ? "start"
         : side < 0 ? "end"
                    : "middle",
         font.size, font.bold ? 700 : 400, font.colour, text);
    return true;
}
