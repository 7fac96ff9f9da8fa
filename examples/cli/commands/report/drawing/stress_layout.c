/* A layout in which the distance between two nodes follows the hops between them.
 *
 * It relaxes one distance at a time by shrinking steps, which is stress minimization by stochastic
 * gradient descent. A large network keeps only the distances to some pivots
 * and among close neighbours. A small one is laid out many times, and the least tangled kept. */
#include "app/app.h"
#include "commands/report/drawing/positions.h"

#include <string.h>

enum { ROUNDS = 40, MOST_TERMS = 600000, LEAST_PIVOTS = 12, MOST_TRIES = 60, SIBLINGS = 3 };

typedef struct layout {
    scene *view;
    int32_t pivot_count, *pivots;
    int32_t *hops;  /* a row by node for each pivot */
    int32_t *turns; /* the order in which the pivots act */
    int32_t diameter;
    uint64_t random;
} layout;

static double draw_unit(layout *plan)
{
    plan->random = plan->random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (double)(plan->random >> 11) * 0x1p-53;
}

/* Each is the node farthest from those before it. */
static void choose_pivots(layout *plan)
{
    const scene *view = plan->view;
    int32_t *order = CLI_NEW(view->app, int32_t, view->nodes);
    int32_t *nearest = CLI_NEW(view->app, int32_t, view->nodes);
    for (int32_t i = 0, next = 0; i < plan->pivot_count; i++) {
        int32_t *hops = plan->hops + (size_t)i * (size_t)view->nodes;
        plan->turns[i] = i;
        plan->pivots[i] = order[0] = next;
        int32_t reach = hops[order[scene_search(view, 1, order, hops) - 1]];
        plan->diameter = reach > plan->diameter ? reach : plan->diameter;
        for (int32_t node = 0; node < view->nodes; node++) {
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

/* From afar, a pivot stands for all the nodes around it. */
static void relax_to_pivot(layout *plan, int32_t pivot, double rate)
{
    const scene *view = plan->view;
    const int32_t *hops = plan->hops + (size_t)pivot * (size_t)view->nodes;
    double region = (double)view->nodes / plan->pivot_count;
    point centre = view->at[plan->pivots[pivot]];
    for (int32_t node = 0; node < view->nodes; node++) {
        double wanted = hops[node], weight = wanted < region ? wanted : region;
        if (wanted > 0)
            relax(&view->at[node], centre, wanted, rate * weight / (2 * wanted * wanted));
    }
}

static void relax_neighbours(const scene *view, int32_t node, double rate)
{
    for (int32_t i = view->start[node], end = view->start[node + 1]; i < end; i++) {
        point *near = &view->at[view->neighbours[i]];
        relax_pair(&view->at[node], near, 1, rate);
        for (int32_t j = i + 1; j < end && j <= i + SIBLINGS; j++)
            relax_pair(near, &view->at[view->neighbours[j]], 2, rate / 4);
    }
}

static void run_layout(layout *plan)
{
    const scene *view = plan->view;
    double first = plan->diameter * (double)plan->diameter, last = 0.03;
    for (int32_t node = 0; node < view->nodes; node++)
        view->at[node] = (point){draw_unit(plan), draw_unit(plan)};
    for (int32_t round = 0; round < ROUNDS; round++) {
        double rate = first * pow(last / first, round / (ROUNDS - 1.0));
        for (int32_t i = 0; i < plan->pivot_count; i++) {
            int32_t other = i + (int32_t)(draw_unit(plan) * (plan->pivot_count - i));
            int32_t pivot = plan->turns[other];
            plan->turns[other] = plan->turns[i];
            plan->turns[i] = pivot;
            relax_to_pivot(plan, pivot, rate);
        }
        for (int32_t node = 0; plan->pivot_count < view->nodes && node < view->nodes; node++)
            relax_neighbours(view, node, rate);
    }
}

static double side_of(point a, point b, point c)
{
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

static double distance_to_link(const scene *view, point place, int32_t link)
{
    point a = view->at[view->from[link]], b = view->at[view->to[link]];
    double along = (place.x - a.x) * (b.x - a.x) + (place.y - a.y) * (b.y - a.y);
    return distance(place, between(a, b, fmin(fmax(along / pow(distance(a, b), 2), 0), 1)));
}

/* Links that cross, and nodes that sit close to a link that is not theirs. */
static double tangles(const scene *view)
{
    double sum = 0;
    for (int32_t link = 0; link < view->links; link++) {
        point a = view->at[view->from[link]], b = view->at[view->to[link]];
        for (int32_t other = 0; other < link; other++) {
            point c = view->at[view->from[other]], d = view->at[view->to[other]];
            sum +=
                side_of(a, b, c) * side_of(a, b, d) < 0 && side_of(c, d, a) * side_of(c, d, b) < 0;
        }
        for (int32_t node = 0; node < view->nodes; node++)
            if (node != view->from[link] && node != view->to[link])
                sum += 2 * pow(fmax(1 - distance_to_link(view, view->at[node], link) / 0.5, 0), 2);
    }
    return sum;
}

static void keep_least_tangled(layout *plan, int32_t tries)
{
    scene *view = plan->view;
    point *best = CLI_NEW(view->app, point, view->nodes);
    double least = INFINITY;
    for (int32_t i = 0; i < tries; i++) {
        run_layout(plan);
        double score = tries > 1 ? tangles(view) : 0;
        if (score < least)
            memcpy(best, view->at, (size_t)view->nodes * sizeof *best);
        least = fmin(least, score);
    }
    view->at = best;
}

static void rotate(const point *points, int32_t count, double angle, point *turned)
{
    double c = cos(angle), s = sin(angle);
    for (int32_t i = 0; i < count; i++)
        turned[i] = (point){c * points[i].x - s * points[i].y, s * points[i].x + c * points[i].y};
}

static void turn_to_fit(scene *view, point room)
{
    point *turned = CLI_NEW(view->app, point, view->nodes);
    double best = 0, least = INFINITY;
    for (int32_t degrees = 0; degrees < 180; degrees++) {
        rotate(view->at, view->nodes, degrees * FULL_TURN / 360, turned);
        box all = box_around(turned, view->nodes);
        double width = (all.high.x - all.low.x) / room.x,
               height = (all.high.y - all.low.y) / room.y;
        double need = fmax(width, height) + height / 2; /* of two that fit alike, the flatter */
        best = need < least ? degrees * FULL_TURN / 360 : best;
        least = fmin(least, need);
    }
    rotate(view->at, view->nodes, best, view->at);
}

void scene_lay_out(scene *view, point room)
{
    layout plan = {.view = view, .diameter = 1, .random = 1};
    plan.pivot_count =
        (int32_t)fmin(view->nodes, fmax(MOST_TERMS / (double)view->nodes, LEAST_PIVOTS));
    plan.pivots = CLI_NEW(view->app, int32_t, plan.pivot_count);
    plan.turns = CLI_NEW(view->app, int32_t, plan.pivot_count);
    plan.hops = CLI_NEW(view->app, int32_t, (size_t)plan.pivot_count * (size_t)view->nodes);
    choose_pivots(&plan);
    double size = fmax(view->nodes, view->links / 3.0);
    keep_least_tangled(&plan, (int32_t)fmin(fmax(MOST_TERMS / (size * size), 1), MOST_TRIES));
    turn_to_fit(view, room);
}
