/* Border states: the DOWN states that the repair of one component brings UP. Each is one failure
 * away from an UP state, so a search through the UP states meets them all. */
#include "cuts/minimal/listing.h"

#include <string.h>

typedef struct border_listing {
    nr_listing *listing;
    int32_t *failed, depth; /* the failed slots of the UP state at hand, ascending */
    int32_t *members, *activating;
    netrel_border_fn receive;
    void *user;
} border_listing;

static netrel_status is_up_with(border_listing *search, int32_t slot, bool works, bool *up)
{
    nr_listing *listing = search->listing;
    listing->up[slot] = works;
    *up = !nr_listing_holds(listing);
    listing->up[slot] = !works;
    return nr_listing_poll(listing);
}

/* The state at hand is DOWN, and `last` activates it. It is met once from each slot that does, and
 * reported from the highest. */
static netrel_status report_border_state(border_listing *search, int32_t last)
{
    const nr_model *model = search->listing->model;
    int32_t size = 0, count = 0;
    for (int32_t slot = 0; slot < model->slots; slot++) {
        bool activates = slot == last;
        if (search->listing->up[slot])
            continue;
        if (slot != last)
            NR_TRY(is_up_with(search, slot, true, &activates));
        if (activates && slot > last)
            return NETREL_OK;
        search->members[size++] = model->component[slot];
        if (activates)
            search->activating[count++] = model->component[slot];
    }
    return search->receive(search->user, search->members, size, search->activating, count)
               ? NETREL_ERROR_CANCELLED
               : NETREL_OK;
}

static netrel_status report_states_beside(border_listing *search)
{
    uint8_t *up = search->listing->up;
    for (int32_t slot = 0; slot < search->listing->model->slots; slot++) {
        bool stays_up = true;
        if (up[slot])
            NR_TRY(is_up_with(search, slot, false, &stays_up));
        if (stays_up)
            continue;
        up[slot] = 0;
        NR_TRY(report_border_state(search, slot));
        up[slot] = 1;
    }
    return NETREL_OK;
}

/* Depth first, through the UP states with fewer than `most` failures. */
static netrel_status search_up_states(border_listing *search, int32_t most)
{
    nr_listing *listing = search->listing;
    if (nr_listing_holds(listing))
        return NETREL_OK;
    NR_TRY(report_states_beside(search));
    for (int32_t slot = 0;; slot++) {
        if (slot == listing->model->slots || search->depth + 1 >= most) {
            if (search->depth == 0)
                return NETREL_OK;
            slot = search->failed[--search->depth];
            listing->up[slot] = 1;
            continue;
        }
        bool stays_up = false;
        NR_TRY(is_up_with(search, slot, false, &stays_up));
        if (!stays_up)
            continue;
        listing->up[slot] = 0;
        search->failed[search->depth++] = slot;
        NR_TRY(report_states_beside(search));
    }
}

netrel_status nr_list_border_states(nr_listing *listing, netrel_border_fn receive, void *user)
{
    int32_t slots = listing->model->slots;
    border_listing search = {.listing = listing,
                             .failed = NR_RAW(listing->pool, int32_t, slots),
                             .members = NR_RAW(listing->pool, int32_t, slots),
                             .activating = NR_RAW(listing->pool, int32_t, slots),
                             .receive = receive,
                             .user = user};
    listing->cuts = true;
    NR_TRY(nr_listing_start(listing));
    memset(listing->up, 1, (size_t)slots);
    return search_up_states(&search, listing->most);
}
