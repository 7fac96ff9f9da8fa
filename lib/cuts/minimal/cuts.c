/* Minimal cuts of connectivity.
 *
 * Each cut is listed under the first terminal that it parts from the root. That terminal's side is
 * grown along routes to the far side: an arc is either cut, which makes its end far, or its end
 * joins the near side. A branch is kept only while every far vertex still has a route to the root,
 * and a maximum flow between the sides is within the size bound. */
#include "cuts/minimal/split_digraph.h"
#include "cuts/single_cuts.h"

/* A cut arc, and how things stood before it. */
typedef struct cut_step {
    int32_t arc, near_count, far_count, flow_value;
    size_t trail_count;
} cut_step;

typedef struct cut_search {
    nr_routes routes;
    cut_step *steps;
    int32_t size, *chosen;
    bool last_target;
    bool plain;      /* two-way links alone fail, so a cut for one terminal is minimal for all */
    uint8_t *single; /* by slot: a cut by itself */

    /* Far vertices whose route to the root may be lost. The others are anchored for good. */
    int32_t far_count, *far;
    int64_t round, *anchored_until; /* by vertex: the last round in which it has a known route */

    int32_t flow_value;
    int32_t *trail; /* the changes of flow: an arc, or its complement for a decrease */
    size_t trail_count, trail_capacity;
} cut_search;

/* An arc that can fail has a capacity of 1, and a perfect one no limit. */
static inline bool takes_unit_flow(void *user, nr_arc arc)
{
    const nr_routes *routes = user;
    double flow = routes->network.residual.flow[arc.link];
    if (routes->side[arc.node] == NR_SIDE_NEAR)
        return false;
    return nr_routes_leads_out(routes, arc) ? flow == 0 || routes->network.slot[arc.link] < 0
                                            : flow > 0;
}

/* Paths carry one unit each, so that the trail need hold no amounts. */
static inline double unit_room(const void *search, nr_arc arc)
{
    (void)search;
    (void)arc;
    return 1;
}

static inline void add_to_trail(void *user, nr_arc arc)
{
    cut_search *search = user;
    search->trail[search->trail_count++] =
        nr_routes_leads_out(&search->routes, arc) ? arc.link : ~arc.link;
}

static bool find_augmenting_path(nr_routes *routes)
{
    nr_routes_restart(routes, routes->near, routes->near_count);
    for (int32_t i = 0; i < routes->network.residual.search.count; i++)
        if (nr_routes_expand(routes, i, takes_unit_flow, nr_routes_is_far))
            return true;
    return false;
}

/* Raises the flow to its maximum, or just past the size bound. */
static netrel_status raise_cut_flow(cut_search *search)
{
    nr_routes *routes = &search->routes;
    while (search->flow_value <= routes->listing->most) {
        NR_TRY(nr_listing_poll(routes->listing));
        if (!find_augmenting_path(routes))
            break;
        NR_TRY(nr_listing_reserve(routes->listing, &search->trail, &search->trail_capacity,
                                  search->trail_count +
                                      (size_t)routes->network.residual.search.count));
        nr_residual_augment(&routes->network.residual, unit_room, add_to_trail, search);
        search->flow_value++;
    }
    return NETREL_OK;
}

static void undo_cut_flow(cut_search *search, size_t trail_count, int32_t value)
{
    while (search->trail_count > trail_count) {
        int32_t change = search->trail[--search->trail_count];
        search->routes.network.residual.flow[change < 0 ? ~change : change] += change < 0 ? 1 : -1;
    }
    search->flow_value = value;
}

/* Looks for a route to an anchored vertex that avoids the near side, and anchors it for a round. */
static bool anchor_vertex(cut_search *search, int32_t start)
{
    nr_routes *routes = &search->routes;
    const nr_residual *residual = &routes->network.residual;
    nr_routes_restart(routes, &start, 1);
    for (int32_t i = 0; i < residual->search.count; i++) {
        int32_t vertex = residual->search.queue[i];
        if (search->anchored_until[vertex] >= search->round) {
            while (vertex != start)
                search->anchored_until[vertex = nr_residual_parent(residual, vertex)] =
                    search->round;
            return true;
        }
        nr_routes_expand(routes, i, nr_routes_leads_on, NULL);
    }
    return false;
}

static bool far_side_is_whole(cut_search *search)
{
    search->round++;
    for (int32_t i = 0; i < search->far_count; i++)
        if (!anchor_vertex(search, search->far[i]))
            return false;
    return true;
}

/* Whether a minimal cut within the bound may lie between the two sides. */
static netrel_status judge_cut_sides(cut_search *search, bool *promising)
{
    nr_listing *listing = search->routes.listing;
    NR_TRY(raise_cut_flow(search));
    bool fits = search->flow_value <= listing->most;
    *promising = fits && far_side_is_whole(search);
    if (!fits && !listing->clipped)
        listing->clipped = far_side_is_whole(search);
    return NETREL_OK;
}

static void push_cut_step(cut_search *search, int32_t arc)
{
    nr_routes *routes = &search->routes;
    int32_t head = routes->network.residual.head[arc];
    search->steps[search->size] = (cut_step){arc, routes->near_count, search->far_count,
                                             search->flow_value, search->trail_count};
    search->chosen[search->size++] = routes->network.slot[arc];
    routes->blocked[arc] = 1;
    if (routes->side[head] == NR_SIDE_FREE)
        search->far[search->far_count++] = head;
    routes->side[head] = NR_SIDE_FAR;
}

/* Turns to the other choice for the last cut arc: its end is near. False if it cannot be. */
static bool spare_last_cut_arc(cut_search *search)
{
    nr_routes *routes = &search->routes;
    const cut_step *step = &search->steps[--search->size];
    routes->blocked[step->arc] = 0;
    nr_routes_release(routes, step->near_count);
    undo_cut_flow(search, step->trail_count, step->flow_value);
    if (search->far_count > step->far_count)
        routes->side[search->far[--search->far_count]] = NR_SIDE_FREE;
    return nr_routes_absorb(routes, routes->network.residual.head[step->arc]);
}

/* Cuts the first promising arc of the route just found, if there is one. */
static netrel_status cut_along_route(cut_search *search, bool *promising)
{
    nr_routes *routes = &search->routes;
    *promising = false;
    while (routes->route_length > 0) {
        push_cut_step(search, routes->route[--routes->route_length]);
        NR_TRY(judge_cut_sides(search, promising));
        if (*promising || !spare_last_cut_arc(search))
            break;
    }
    return NETREL_OK;
}

static netrel_status report_if_minimal_cut(cut_search *search)
{
    nr_listing *listing = search->routes.listing;
    bool minimal = search->size >= listing->least;
    if (minimal && search->size > 1 && !search->plain && !search->last_target) {
        /* A part of it may cut off a later terminal. */
        nr_listing_mark(listing, search->chosen, search->size, true);
        NR_TRY(nr_listing_needs_all(listing, search->chosen, search->size, &minimal));
        nr_listing_mark(listing, search->chosen, search->size, false);
    }
    if (search->size == 1)
        search->single[search->chosen[0]] = 1;
    return minimal ? nr_listing_report(listing, search->chosen, search->size) : NETREL_OK;
}

static netrel_status list_cuts_of_target(cut_search *search, int32_t target)
{
    nr_routes *routes = &search->routes;
    bool open = nr_routes_absorb(routes, target);
    if (open)
        NR_TRY(judge_cut_sides(search, &open));
    while (open || search->size > 0) {
        NR_TRY(nr_listing_poll(routes->listing));
        if (!open) {
            open = spare_last_cut_arc(search);
        } else if (nr_routes_find(routes, 0, INT32_MAX)) {
            NR_TRY(cut_along_route(search, &open));
        } else {
            NR_TRY(report_if_minimal_cut(search));
            open = false;
        }
    }
    nr_routes_release(routes, 0);
    undo_cut_flow(search, 0, 0);
    return NETREL_OK;
}

/* Later cuts must leave this terminal joined to the root. */
static void make_target_far(cut_search *search, int32_t target)
{
    nr_routes *routes = &search->routes;
    routes->side[target] = NR_SIDE_FAR;
    for (nr_arc_range arcs = nr_routes_around(routes, target); arcs.next < arcs.end; arcs.next++)
        if (nr_routes_leads_out(routes, *arcs.next) &&
            search->anchored_until[arcs.next->node] == INT64_MAX)
            search->anchored_until[target] = INT64_MAX;
    if (search->anchored_until[target] != INT64_MAX)
        search->far[search->far_count++] = target;
}

/* A component that is a cut by itself is in no other, so from then on it counts as perfect. */
static void start_cut_pass(cut_search *search)
{
    nr_routes *routes = &search->routes;
    for (int32_t arc = 0; arc < routes->network.arcs; arc++)
        if (routes->network.slot[arc] >= 0 && search->single[routes->network.slot[arc]])
            routes->network.slot[arc] = -1;
    for (int32_t i = 0; i < routes->network.target_count; i++) {
        routes->side[routes->network.targets[i]] = NR_SIDE_FREE;
        search->anchored_until[routes->network.targets[i]] = 0;
    }
    search->far_count = 0;
    routes->listing->work += routes->network.arcs;
}

/* The search would find these too, but on a long chain in quadratic time. Only one-way links leave
 * it more to find. */
static netrel_status list_single_cuts(cut_search *search)
{
    nr_listing *listing = search->routes.listing;
    NR_TRY(nr_mark_single_cuts(listing->budget->context, listing->model, search->single));
    listing->clipped = true;
    for (int32_t slot = 0; slot < listing->model->slots; slot++) {
        if (search->single[slot])
            NR_TRY(nr_listing_report(listing, &slot, 1));
        NR_TRY(nr_listing_poll(listing));
    }
    return NETREL_OK;
}

static netrel_status run_cut_pass(void *argument)
{
    cut_search *search = argument;
    nr_routes *routes = &search->routes;
    if (routes->listing->most == 1)
        NR_TRY(list_single_cuts(search));
    if (routes->listing->most == 1 && !routes->listing->model->one_way)
        return NETREL_OK;
    start_cut_pass(search);
    for (int32_t i = 0; i < routes->network.target_count; i++) {
        search->last_target = i + 1 == routes->network.target_count;
        NR_TRY(list_cuts_of_target(search, routes->network.targets[i]));
        make_target_far(search, routes->network.targets[i]);
        NR_TRY(nr_listing_poll(routes->listing));
    }
    return NETREL_OK;
}

static netrel_status start_cut_search(nr_listing *listing, cut_search *search)
{
    nr_pool *pool = listing->pool;
    const nr_routes *routes = &search->routes;
    NR_TRY(nr_routes_init(listing, &search->routes));
    search->steps = NR_NEW(pool, cut_step, listing->most + 1);
    search->chosen = NR_NEW(pool, int32_t, listing->model->slots + 1);
    search->single = NR_NEW(pool, uint8_t, listing->model->slots);
    search->far = NR_NEW(pool, int32_t, routes->network.vertices);
    search->anchored_until = NR_NEW(pool, int64_t, routes->network.vertices);
    NR_TRY(nr_pool_check(listing->budget->context, pool));
    search->anchored_until[routes->network.root] = INT64_MAX;
    search->plain = !listing->model->one_way && routes->network.vertices == listing->model->nodes;
    return NETREL_OK;
}

netrel_status nr_list_connectivity_cuts(nr_listing *listing)
{
    cut_search search = {0};
    NR_TRY(start_cut_search(listing, &search));
    int32_t count = nr_failing_terminals(listing->model, search.chosen);
    listing->least = 1;
    for (int32_t i = 0; i < count; i++) {
        NR_TRY(nr_listing_report(listing, search.chosen + i, 1));
        NR_TRY(nr_listing_poll(listing));
    }
    return nr_listing_deepen(listing, run_cut_pass, &search);
}
