/* Places from the file, and guesses for the nodes that have none. */
#include "app/app.h"
#include "commands/report/drawing/positions.h"

enum { SMOOTHING_ROUNDS = 60, DIRECTIONS = 12 };

static const double most_comparisons = 3e7;
static const double largest_coordinate = 1e100; /* its square must fit a double */

/* The nodes that have both values, listed in `known`. */
static int32_t read_pair(scene *view, const netrel_graph *graph, const char *across, const char *up,
                         int32_t *known)
{
    netrel_context *context = view->app->context;
    double *x = CLI_NEW(view->app, double, view->nodes),
           *y = CLI_NEW(view->app, double, view->nodes);
    if (netrel_graph_get_attribute(context, graph, NETREL_NODES, across, x, view->nodes) ||
        netrel_graph_get_attribute(context, graph, NETREL_NODES, up, y, view->nodes))
        return 0;
    int32_t count = 0;
    bool apart = false;
    for (int32_t node = 0; node < view->nodes; node++) {
        if (!(fabs(x[node]) < largest_coordinate && fabs(y[node]) < largest_coordinate))
            continue;
        view->at[node] = (point){x[node], -y[node]};
        known[count++] = node;
        apart |= distance(view->at[node], view->at[known[0]]) > 0;
    }
    return apart && 2 * count > view->nodes ? count : 0;
}

static box box_of_known(const scene *view, const int32_t *known, int32_t count)
{
    point *points = CLI_NEW(view->app, point, count);
    for (int32_t i = 0; i < count; i++)
        points[i] = view->at[known[i]];
    return box_around(points, count);
}

static double length_of_links(const scene *view, const int32_t *hops)
{
    double sum = 0;
    for (int32_t link = 0; link < view->links; link++)
        if (hops[view->from[link]] == 0 && hops[view->to[link]] == 0)
            sum += distance(view->at[view->from[link]], view->at[view->to[link]]);
    return sum;
}

static void turn_globe(scene *view, const int32_t *known, int32_t count)
{
    for (int32_t i = 0; i < count; i++)
        view->at[known[i]].x += view->at[known[i]].x < 0 ? 180 : -180;
}

/* True to scale at the middle latitude, and centred on the Pacific if that shortens the links. */
static void project(scene *view, const int32_t *known, int32_t count, const int32_t *hops)
{
    box all = box_of_known(view, known, count);
    if (all.low.x < -180 || all.high.x > 180 || all.low.y < -90 || all.high.y > 90)
        return; /* these are no degrees, whatever their names */
    if (all.high.x - all.low.x > 180) {
        double before = length_of_links(view, hops);
        turn_globe(view, known, count);
        if (length_of_links(view, hops) >= before)
            turn_globe(view, known, count);
    }
    double squeeze = fmax(cos((all.low.y + all.high.y) / 2 * FULL_TURN / 360), 0.2);
    for (int32_t i = 0; i < count; i++)
        view->at[known[i]].x *= squeeze;
}

/* The middle of the neighbours that are at most `limit` hops from a known node. */
static point middle_of_neighbours(const scene *view, int32_t node, const int32_t *hops,
                                  int32_t limit)
{
    point middle = {0, 0};
    for (int32_t i = view->start[node], count = 0; i < view->start[node + 1]; i++)
        if (hops[view->neighbours[i]] <= limit && view->neighbours[i] != node)
            middle = between(middle, view->at[view->neighbours[i]], 1.0 / ++count);
    return middle;
}

static double clearance(const scene *view, point place, const int32_t *others, int32_t count)
{
    double least = INFINITY;
    for (int32_t i = 0; i < count; i++)
        least = fmin(least, distance(place, view->at[others[i]]));
    return least;
}

/* A step from `centre` towards the most room among the nodes placed so far. */
static point find_room(const scene *view, point centre, double step, const int32_t *placed,
                       int32_t count)
{
    point best = centre;
    double most = -1;
    for (int32_t i = 0; i < DIRECTIONS; i++) {
        point place = step_from(centre, i * FULL_TURN / DIRECTIONS, step);
        double room = clearance(view, place, placed, count);
        best = room > most ? place : best;
        most = fmax(most, room);
    }
    return best;
}

/* Each node goes to the middle of its neighbours. One that then sits on another, as a spur does on
 * its root, moves a step aside. */
static void guess_places(scene *view, const int32_t *order, int32_t known, const int32_t *hops)
{
    box all = box_of_known(view, order, known);
    double step = 0.4 * distance(all.low, all.high) / sqrt(view->nodes + 20);
    bool careful = (double)view->guessed_count * view->nodes * DIRECTIONS < most_comparisons;
    for (int32_t round = 0; round < SMOOTHING_ROUNDS; round++)
        for (int32_t i = known; i < view->nodes; i++)
            view->at[order[i]] =
                middle_of_neighbours(view, order[i], hops, round ? INT32_MAX : hops[order[i]] - 1);
    for (int32_t i = known; i < view->nodes; i++) {
        point *place = &view->at[order[i]];
        point root = middle_of_neighbours(view, order[i], hops, hops[order[i]] - 1);
        if (careful && clearance(view, *place, order, i) < step / 4)
            *place = find_room(view, root, step, order, i);
        else if (!careful && distance(*place, root) < step / 4)
            *place = step_from(root, GOLDEN_TURN * i, step);
        view->guessed[order[i]] = true;
    }
}

bool scene_read_coordinates(scene *view, const netrel_graph *graph)
{
    int32_t *order = CLI_NEW(view->app, int32_t, view->nodes);
    int32_t *hops = CLI_NEW(view->app, int32_t, view->nodes);
    int32_t on_globe = read_pair(view, graph, "longitude", "latitude", order);
    int32_t known = on_globe ? on_globe : read_pair(view, graph, "x", "y", order);
    if (known == 0)
        return false;
    scene_search(view, known, order, hops);
    if (on_globe)
        project(view, order, known, hops);
    view->guessed_count = view->nodes - known;
    guess_places(view, order, known, hops);
    return true;
}
