/* Places from the file, and guesses for the nodes that have none. */
#include "app/app.h"
#include "commands/report/drawing/positions.h"

enum { SMOOTHING_ROUNDS = 60, DIRECTIONS = 12 };

static const double most_comparisons = 3e7;
static const double largest_coordinate = 1e100; /* its square must fit a double */

/* The nodes that have both values, listed in `known`. */
static int32_t read_pair(node_positions *positions, const netrel_graph *graph, const char *across,
                         const char *up, int32_t *known)
{
    netrel_context *context = positions->app->context;
    double *x = CLI_NEW(positions->app, double, positions->nodes),
           *y = CLI_NEW(positions->app, double, positions->nodes);
    if (netrel_graph_get_attribute(context, graph, NETREL_NODES, across, x, positions->nodes) ||
        netrel_graph_get_attribute(context, graph, NETREL_NODES, up, y, positions->nodes))
        return 0;
    int32_t count = 0;
    bool apart = false;
    for (int32_t node = 0; node < positions->nodes; node++) {
        if (!(fabs(x[node]) < largest_coordinate && fabs(y[node]) < largest_coordinate))
            continue;
        positions->at[node] = (point){x[node], -y[node]};
        known[count++] = node;
        apart |= distance(positions->at[node], positions->at[known[0]]) > 0;
    }
    return apart && 2 * count > positions->nodes ? count : 0;
}

static box box_of_known(const node_positions *positions, const int32_t *known, int32_t count)
{
    point *points = CLI_NEW(positions->app, point, count);
    for (int32_t i = 0; i < count; i++)
        points[i] = positions->at[known[i]];
    return box_around(points, count);
}

static double length_of_links(const node_positions *positions, const int32_t *hops)
{
    double sum = 0;
    for (int32_t link = 0; link < positions->links; link++)
        if (hops[positions->from[link]] == 0 && hops[positions->to[link]] == 0)
            sum +=
                distance(positions->at[positions->from[link]], positions->at[positions->to[link]]);
    return sum;
}

static void shift_meridian(node_positions *positions, const int32_t *known, int32_t count)
{
    for (int32_t i = 0; i < count; i++)
        positions->at[known[i]].x += positions->at[known[i]].x < 0 ? 180 : -180;
}

/* True to scale at the middle latitude, and centred on the Pacific if that shortens the links. */
static void project(node_positions *positions, const int32_t *known, int32_t count,
                    const int32_t *hops)
{
    box all = box_of_known(positions, known, count);
    if (all.low.x < -180 || all.high.x > 180 || all.low.y < -90 || all.high.y > 90)
        return; /* these are no degrees, whatever their names */
    if (all.high.x - all.low.x > 180) {
        double before = length_of_links(positions, hops);
        shift_meridian(positions, known, count);
        if (length_of_links(positions, hops) >= before)
            shift_meridian(positions, known, count);
    }
    double squeeze = fmax(cos((all.low.y + all.high.y) / 2 * FULL_TURN / 360), 0.2);
    for (int32_t i = 0; i < count; i++)
        positions->at[known[i]].x *= squeeze;
}

/* The middle of the neighbours that are at most `limit` hops from a known node. */
static point middle_of_neighbours(const node_positions *positions, int32_t node,
                                  const int32_t *hops, int32_t limit)
{
    point middle = {0, 0};
    for (int32_t i = positions->start[node], count = 0; i < positions->start[node + 1]; i++)
        if (hops[positions->neighbours[i]] <= limit && positions->neighbours[i] != node)
            middle = between(middle, positions->at[positions->neighbours[i]], 1.0 / ++count);
    return middle;
}

static double clearance(const node_positions *positions, point place, const int32_t *others,
                        int32_t count)
{
    double least = INFINITY;
    for (int32_t i = 0; i < count; i++)
        least = fmin(least, distance(place, positions->at[others[i]]));
    return least;
}

/* A step from `centre` towards the most room among the nodes placed so far. */
static point find_room(const node_positions *positions, point centre, double step,
                       const int32_t *placed, int32_t count)
{
    point best = centre;
    double most = -1;
    for (int32_t i = 0; i < DIRECTIONS; i++) {
        point place = step_from(centre, i * FULL_TURN / DIRECTIONS, step);
        double room = clearance(positions, place, placed, count);
        best = room > most ? place : best;
        most = fmax(most, room);
    }
    return best;
}

/* Each node goes to the middle of its neighbours. One that then sits on another, as a dead end does
 * on its neighbour, moves a step aside. */
static void guess_places(node_positions *positions, const int32_t *order, int32_t known,
                         const int32_t *hops)
{
    box all = box_of_known(positions, order, known);
    double step = 0.4 * distance(all.low, all.high) / sqrt(positions->nodes + 20);
    bool careful =
        (double)positions->guessed_count * positions->nodes * DIRECTIONS < most_comparisons;
    for (int32_t round = 0; round < SMOOTHING_ROUNDS; round++)
        for (int32_t i = known; i < positions->nodes; i++)
            positions->at[order[i]] = middle_of_neighbours(positions, order[i], hops,
                                                           round ? INT32_MAX : hops[order[i]] - 1);
    for (int32_t i = known; i < positions->nodes; i++) {
        point *place = &positions->at[order[i]];
        point root = middle_of_neighbours(positions, order[i], hops, hops[order[i]] - 1);
        if (careful && clearance(positions, *place, order, i) < step / 4)
            *place = find_room(positions, root, step, order, i);
        else if (!careful && distance(*place, root) < step / 4)
            *place = step_from(root, GOLDEN_ANGLE * i, step);
        positions->guessed[order[i]] = true;
    }
}

bool positions_from_coordinates(node_positions *positions, const netrel_graph *graph)
{
    int32_t *order = CLI_NEW(positions->app, int32_t, positions->nodes);
    int32_t *hops = CLI_NEW(positions->app, int32_t, positions->nodes);
    int32_t on_globe = read_pair(positions, graph, "longitude", "latitude", order);
    int32_t known = on_globe ? on_globe : read_pair(positions, graph, "x", "y", order);
    if (known == 0)
        return false;
    positions_search(positions, known, order, hops);
    if (on_globe)
        project(positions, order, known, hops);
    positions->guessed_count = positions->nodes - known;
    guess_places(positions, order, known, hops);
    return true;
}
