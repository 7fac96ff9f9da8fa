/* A layout in which the distance between two nodes follows the hops between them.
 *
 * It relaxes one distance at a time by shrinking steps, which is stress minimization by stochastic
 * gradient descent. A large network keeps only the distances to some pivots
 * and among close neighbours. A small one is laid out many times, and the one with
 * the fewest crossings is kept. */
#include "app/app.h"
#include "app/run.h"
#include "commands/report/drawing/positions.h"

#include <string.h>

enum { ROUNDS = 40, MOST_TERMS = 600000, LEAST_PIVOTS = 12, MOST_TRIES = 60, SIBLINGS = 3 };
enum { HURRIED_STRIDE = 7 };

typedef struct stress_layout {
    node_positions *positions;
    int32_t pivot_count, *pivots;
    int32_t *hops;        /* a row by node for each pivot */
    int32_t *pivot_order; /* the order in which the pivots act */
    int32_t diameter;
    uint64_t random;
    double kept_seconds; /* of a time limit, for the analyses */
} stress_layout;

static double draw_unit(stress_layout *state)
{
    state->random = state->random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (double)(state->random >> 11) * 0x1p-53;
}

/* Each is the node farthest from those before it. */
static void choose_pivots(stress_layout *state)
{
    const node_positions *positions = state->positions;
    int32_t *order = CLI_NEW(positions->app, int32_t, positions->nodes);
    int32_t *nearest = CLI_NEW(positions->app, int32_t, positions->nodes);
    for (int32_t i = 0, next = 0; i < state->pivot_count; i++) {
        int32_t *hops = state->hops + (size_t)i * (size_t)positions->nodes;
        state->pivot_order[i] = i;
        state->pivots[i] = order[0] = next;
        int32_t reach = hops[order[positions_search(positions, 1, order, hops) - 1]];
        state->diameter = reach > state->diameter ? reach : state->diameter;
        for (int32_t node = 0; node < positions->nodes; node++) {
            nearest[node] = i == 0 || hops[node] < nearest[node] ? hops[node] : nearest[node];
            next = node == 0 || nearest[node] > nearest[next] ? node : next;
        }
    }
}

/* Moves `a` by a share of what would put it at the wanted distance from `b`. */
static void relax(point *a, point b, double wanted, double share)
{
    double now = distance(*a, b);
    if (now > 0)
        *a = between(*a, b, (share < 1 ? share : 1) * (now - wanted) / now);
}

static void relax_pair(point *a, point *b, double wanted, double share)
{
    point before = *a;
    relax(a, *b, wanted, fmin(share, 1) / 2);
    relax(b, before, wanted, fmin(share, 1) / 2);
}

/* A distant pivot stands for all the nodes around it, and so has a greater weight. */
static void relax_to_pivot(stress_layout *state, int32_t pivot, double rate)
{
    const node_positions *positions = state->positions;
    const int32_t *hops = state->hops + (size_t)pivot * (size_t)positions->nodes;
    double region = (double)positions->nodes / state->pivot_count;
    point centre = positions->at[state->pivots[pivot]];
    for (int32_t node = 0; node < positions->nodes; node++) {
        double wanted = hops[node], weight = wanted < region ? wanted : region;
        if (wanted > 0)
            relax(&positions->at[node], centre, wanted, rate * weight / (2 * wanted * wanted));
    }
}

static void relax_neighbours(const node_positions *positions, int32_t node, double rate)
{
    for (int32_t i = positions->start[node], end = positions->start[node + 1]; i < end; i++) {
        point *near = &positions->at[positions->neighbours[i]];
        relax_pair(&positions->at[node], near, 1, rate);
        for (int32_t j = i + 1; j < end && j <= i + SIBLINGS; j++)
            relax_pair(near, &positions->at[positions->neighbours[j]], 2, rate / 4);
    }
}

static bool is_hurried(const stress_layout *state)
{
    return cli_interrupted() || cli_time_left(state->positions->app) < state->kept_seconds;
}

/* In a hurry the steps shrink faster, but still end at the smallest. */
static int32_t next_round(const stress_layout *state, int32_t round)
{
    return round + (round + HURRIED_STRIDE < ROUNDS && is_hurried(state) ? HURRIED_STRIDE : 1);
}

static void run_layout(stress_layout *state)
{
    const node_positions *positions = state->positions;
    double first = state->diameter * (double)state->diameter, last = 0.03;
    for (int32_t node = 0; node < positions->nodes; node++)
        positions->at[node] = (point){draw_unit(state), draw_unit(state)};
    for (int32_t round = 0; round < ROUNDS; round = next_round(state, round)) {
        double rate = first * pow(last / first, round / (ROUNDS - 1.0));
        for (int32_t i = 0; i < state->pivot_count; i++) {
            int32_t other = i + (int32_t)(draw_unit(state) * (state->pivot_count - i));
            int32_t pivot = state->pivot_order[other];
            state->pivot_order[other] = state->pivot_order[i];
            state->pivot_order[i] = pivot;
            relax_to_pivot(state, pivot, rate);
        }
        for (int32_t node = 0; state->pivot_count < positions->nodes && node < positions->nodes;
             node++)
            relax_neighbours(positions, node, rate);
    }
}

static double side_of(point a, point b, point c)
{
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

static double distance_to_link(const node_positions *positions, point place, int32_t link)
{
    point a = positions->at[positions->from[link]], b = positions->at[positions->to[link]];
    double along = (place.x - a.x) * (b.x - a.x) + (place.y - a.y) * (b.y - a.y);
    return distance(place, between(a, b, fmin(fmax(along / pow(distance(a, b), 2), 0), 1)));
}

/* Links that cross, and nodes that sit close to a link that is not theirs. */
static double crossing_score(const node_positions *positions)
{
    double sum = 0;
    for (int32_t link = 0; link < positions->links; link++) {
        point a = positions->at[positions->from[link]], b = positions->at[positions->to[link]];
        for (int32_t other = 0; other < link; other++) {
            point c = positions->at[positions->from[other]],
                  d = positions->at[positions->to[other]];
            sum +=
                side_of(a, b, c) * side_of(a, b, d) < 0 && side_of(c, d, a) * side_of(c, d, b) < 0;
        }
        for (int32_t node = 0; node < positions->nodes; node++)
            if (node != positions->from[link] && node != positions->to[link])
                sum +=
                    2 *
                    pow(fmax(1 - distance_to_link(positions, positions->at[node], link) / 0.5, 0),
                        2);
    }
    return sum;
}

static void keep_fewest_crossings(stress_layout *state, int32_t tries)
{
    node_positions *positions = state->positions;
    point *best = CLI_NEW(positions->app, point, positions->nodes);
    double least = INFINITY;
    for (int32_t i = 0; i < tries && (i == 0 || !is_hurried(state)); i++) {
        run_layout(state);
        double score = tries > 1 ? crossing_score(positions) : 0;
        if (score < least)
            memcpy(best, positions->at, (size_t)positions->nodes * sizeof *best);
        least = fmin(least, score);
    }
    positions->at = best;
}

static void rotate(const point *points, int32_t count, double angle, point *turned)
{
    double c = cos(angle), s = sin(angle);
    for (int32_t i = 0; i < count; i++)
        turned[i] = (point){c * points[i].x - s * points[i].y, s * points[i].x + c * points[i].y};
}

static void turn_to_fit(node_positions *positions, point room)
{
    point *turned = CLI_NEW(positions->app, point, positions->nodes);
    double best = 0, least = INFINITY;
    for (int32_t degrees = 0; degrees < 180; degrees++) {
        rotate(positions->at, positions->nodes, degrees * FULL_TURN / 360, turned);
        box all = box_around(turned, positions->nodes);
        double width = (all.high.x - all.low.x) / room.x,
               height = (all.high.y - all.low.y) / room.y;
        double need = fmax(width, height) + height / 2; /* of two that fit alike, the flatter */
        best = need < least ? degrees * FULL_TURN / 360 : best;
        least = fmin(least, need);
    }
    rotate(positions->at, positions->nodes, best, positions->at);
}

void positions_by_stress(node_positions *positions, point room)
{
    stress_layout state = {.positions = positions, .diameter = 1, .random = 1};
    state.kept_seconds = 0.75 * cli_time_left(positions->app);
    state.pivot_count =
        (int32_t)fmin(positions->nodes, fmax(MOST_TERMS / (double)positions->nodes, LEAST_PIVOTS));
    state.pivots = CLI_NEW(positions->app, int32_t, state.pivot_count);
    state.pivot_order = CLI_NEW(positions->app, int32_t, state.pivot_count);
    state.hops =
        CLI_NEW(positions->app, int32_t, (size_t)state.pivot_count * (size_t)positions->nodes);
    choose_pivots(&state);
    double size = fmax(positions->nodes, positions->links / 3.0);
    keep_fewest_crossings(&state, (int32_t)fmin(fmax(MOST_TERMS / (size * size), 1), MOST_TRIES));
    turn_to_fit(positions, room);
}
