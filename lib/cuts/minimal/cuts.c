/* Minimal cuts of connectivity, by backtracking.
 *
 * Each cut is listed under the first terminal that it parts from the root. That terminal's side is
 * grown along paths to the far side: an arc is either cut, which makes its end far, or its end
 * joins the near side. A branch is kept only while every far vertex still has a path to the root,
 * and a maximum flow between the sides is within the size bound. */
#include "cuts/minimal/sides.h"
#include "graph/search/blocks.h"

/* A cut arc, and how things stood before it. */
typedef struct cut_step {
    int32_t arc, near_count, far_count, flow_value;
    size_t trail_count;
} cut_step;

typedef struct cut_search {
    nr_sides sides;
    cut_step *steps;
    int32_t size, *chosen;
    bool last_target;
    bool plain;      /* two-way links alone fail, so a cut for one terminal is minimal for all */
    uint8_t *single; /* by slot: a cut by itself */

    /* Far vertices whose path to the root may be lost. The others keep theirs for good. */
    int32_t far_count, *far;
    int64_t round, *rooted_until; /* by vertex: the last round in which it has a known path */

    int32_t flow_value;
    int32_t *trail; /* the changes of flow: an arc, or its complement for a decrease */
    size_t trail_count, trail_capacity;
} cut_search;

/* An arc that can fail has a capacity of 1, and a perfect one no limit. */
static inline bool takes_unit_flow(void *user, nr_arc arc)
{
    const nr_sides *sides = user;
    double flow = sides->network.residual.flow[arc.link];
    if (sides->side[arc.node] == NR_SIDE_NEAR)
        return false;
    return nr_sides_leads_out(sides, arc) ? flow == 0 || sides->network.slot[arc.link] < 0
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
        nr_sides_leads_out(&search->sides, arc) ? arc.link : ~arc.link;
}

static bool find_augmenting_path(nr_sides *sides)
{
    nr_sides_restart(sides, sides->near, sides->near_count);
    for (int32_t i = 0; i < sides->network.residual.search.count; i++)
        if (nr_sides_expand(sides, i, takes_unit_flow, nr_sides_is_far))
            return true;
    return false;
}

/* Raises the flow to its maximum, or just past the size bound. */
static netrel_status raise_cut_flow(cut_search *search)
{
    nr_sides *sides = &search->sides;
    while (search->flow_value <= sides->listing->most) {
        NR_TRY(nr_listing_poll(sides->listing));
        if (!find_augmenting_path(sides))
            break;
        NR_TRY(
            nr_listing_reserve(sides->listing, &search->trail, &search->trail_capacity,
                               search->trail_count + (size_t)sides->network.residual.search.count));
        nr_residual_augment(&sides->network.residual, unit_room, add_to_trail, search);
        search->flow_value++;
    }
    return NETREL_OK;
}

static void undo_cut_flow(cut_search *search, size_t trail_count, int32_t value)
{
    while (search->trail_count > trail_count) {
        int32_t change = search->trail[--search->trail_count];
        search->sides.network.residual.flow[change < 0 ? ~change : change] += change < 0 ? 1 : -1;
    }
    search->flow_value = value;
}

/* Looks for a path to the root that avoids the near side, and remembers it for this round. */
static bool reaches_root(cut_search *search, int32_t start)
{
    nr_sides *sides = &search->sides;
    const nr_residual *residual = &sides->network.residual;
    nr_sides_restart(sides, &start, 1);
    for (int32_t i = 0; i < residual->search.count; i++) {
        int32_t vertex = residual->search.queue[i];
        if (search->rooted_until[vertex] >= search->round) {
            while (vertex != start)
                search->rooted_until[vertex = nr_residual_parent(residual, vertex)] = search->round;
            return true;
        }
        nr_sides_expand(sides, i, nr_sides_leads_on, NULL);
    }
    return false;
}

static bool far_side_is_connected(cut_search *search)
{
    search->round++;
    for (int32_t i = 0; i < search->far_count; i++)
        if (!reaches_root(search, search->far[i]))
            return false;
    return true;
}

/* Whether a minimal cut within the bound may lie between the two sides. */
static netrel_status check_cut_sides(cut_search *search, bool *promising)
{
    nr_listing *listing = search->sides.listing;
    NR_TRY(raise_cut_flow(search));
    bool fits = search->flow_value <= listing->most;
    *promising = fits && far_side_is_connected(search);
    if (!fits && !listing->truncated)
        listing->truncated = far_side_is_connected(search);
    return NETREL_OK;
}

static void push_cut_step(cut_search *search, int32_t arc)
{
    nr_sides *sides = &search->sides;
    int32_t head = sides->network.residual.head[arc];
    search->steps[search->size] = (cut_step){arc, sides->near_count, search->far_count,
                                             search->flow_value, search->trail_count};
    search->chosen[search->size++] = sides->network.slot[arc];
    sides->blocked[arc] = 1;
    if (sides->side[head] == NR_SIDE_FREE)
        search->far[search->far_count++] = head;
    sides->side[head] = NR_SIDE_FAR;
}

/* Turns to the other choice for the last cut arc: its end is near. False if it cannot be. */
static bool uncut_last_arc(cut_search *search)
{
    nr_sides *sides = &search->sides;
    const cut_step *step = &search->steps[--search->size];
    sides->blocked[step->arc] = 0;
    nr_sides_release(sides, step->near_count);
    undo_cut_flow(search, step->trail_count, step->flow_value);
    if (search->far_count > step->far_count)
        sides->side[search->far[--search->far_count]] = NR_SIDE_FREE;
    return nr_sides_absorb(sides, sides->network.residual.head[step->arc]);
}

/* Cuts the first promising arc of the path just found, if there is one. */
static netrel_status cut_along_path(cut_search *search, bool *promising)
{
    nr_sides *sides = &search->sides;
    *promising = false;
    while (sides->path_length > 0) {
        push_cut_step(search, sides->path[--sides->path_length]);
        NR_TRY(check_cut_sides(search, promising));
        if (*promising || !uncut_last_arc(search))
            break;
    }
    return NETREL_OK;
}

static netrel_status report_if_minimal_cut(cut_search *search)
{
    nr_listing *listing = search->sides.listing;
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
    nr_sides *sides = &search->sides;
    bool open = nr_sides_absorb(sides, target);
    if (open)
        NR_TRY(check_cut_sides(search, &open));
    while (open || search->size > 0) {
        NR_TRY(nr_listing_poll(sides->listing));
        if (!open) {
            open = uncut_last_arc(search);
        } else if (nr_sides_find_path(sides, 0, INT32_MAX)) {
            NR_TRY(cut_along_path(search, &open));
        } else {
            NR_TRY(report_if_minimal_cut(search));
            open = false;
        }
    }
    nr_sides_release(sides, 0);
    undo_cut_flow(search, 0, 0);
    return NETREL_OK;
}

/* Later cuts must leave this terminal joined to the root. */
static void make_target_far(cut_search *search, int32_t target)
{
    nr_sides *sides = &search->sides;
    sides->side[target] = NR_SIDE_FAR;
    for (nr_arc_range arcs = nr_sides_around(sides, target); arcs.next < arcs.end; arcs.next++)
        if (nr_sides_leads_out(sides, *arcs.next) &&
            search->rooted_until[arcs.next->node] == INT64_MAX)
            search->rooted_until[target] = INT64_MAX;
    if (search->rooted_until[target] != INT64_MAX)
        search->far[search->far_count++] = target;
}

/* A component that is a cut by itself is in no other, so from then on it counts as perfect. */
static void start_cut_pass(cut_search *search)
{
    nr_sides *sides = &search->sides;
    for (int32_t arc = 0; arc < sides->network.arcs; arc++)
        if (sides->network.slot[arc] >= 0 && search->single[sides->network.slot[arc]])
            sides->network.slot[arc] = -1;
    for (int32_t i = 0; i < sides->network.target_count; i++) {
        sides->side[sides->network.targets[i]] = NR_SIDE_FREE;
        search->rooted_until[sides->network.targets[i]] = 0;
    }
    search->far_count = 0;
    sides->listing->work += sides->network.arcs;
}

/* The search would find these too, but on a long chain in quadratic time. Only one-way links leave
 * it more to find. */
static netrel_status list_single_cuts(cut_search *search)
{
    nr_listing *listing = search->sides.listing;
    NR_TRY(nr_mark_single_cuts(listing->budget->context, listing->model, search->single));
    listing->truncated = true;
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
    nr_sides *sides = &search->sides;
    if (sides->listing->most == 1)
        NR_TRY(list_single_cuts(search));
    if (sides->listing->most == 1 && !sides->listing->model->one_way)
        return NETREL_OK;
    start_cut_pass(search);
    for (int32_t i = 0; i < sides->network.target_count; i++) {
        search->last_target = i + 1 == sides->network.target_count;
        NR_TRY(list_cuts_of_target(search, sides->network.targets[i]));
        make_target_far(search, sides->network.targets[i]);
        NR_TRY(nr_listing_poll(sides->listing));
    }
    return NETREL_OK;
}

netrel_status nr_list_connectivity_cuts(nr_listing *listing)
{
    cut_search search = {0};
    nr_pool *pool = listing->pool;
    const nr_sides *sides = &search.sides;
    NR_TRY(nr_sides_init(listing, &search.sides));
    search.steps = NR_NEW(pool, cut_step, listing->most + 1);
    search.chosen = NR_NEW(pool, int32_t, listing->model->slots + 1);
    search.single = NR_NEW(pool, uint8_t, listing->model->slots);
    search.far = NR_NEW(pool, int32_t, sides->network.vertices);
    search.rooted_until = NR_NEW(pool, int64_t, sides->network.vertices);
    NR_TRY(nr_pool_check(listing->budget->context, pool));
    search.rooted_until[sides->network.root] = INT64_MAX;
    search.plain = !listing->model->one_way && sides->network.vertices == listing->model->nodes;
    int32_t count = nr_failing_terminals(listing->model, search.chosen);
    listing->least = 1;
    for (int32_t i = 0; i < count; i++) {
        NR_TRY(nr_listing_report(listing, search.chosen + i, 1));
        NR_TRY(nr_listing_poll(listing));
    }
    return nr_listing_deepen(listing, run_cut_pass, &search);
}
