#include "cuts/minimal/listing.h"

#include <string.h>

enum { LISTING_POLL_WORK = 1 << 18 };

netrel_status nr_listing_poll(nr_listing *listing)
{
    if (listing->most_work > 0)
        return (double)listing->work > listing->most_work ? NETREL_ERROR_LIMIT : NETREL_OK;
    if (listing->work < LISTING_POLL_WORK)
        return NETREL_OK;
    listing->work = 0;
    netrel_status status =
        nr_checkpoint(listing->budget, listing->cuts ? "minimal cuts" : "minimal paths", 0);
    listing->timed_out = status == NETREL_ERROR_LIMIT;
    return status;
}

netrel_status nr_listing_report(nr_listing *listing, const int32_t *slots, int32_t size)
{
    if (size < listing->least)
        return NETREL_OK;
    listing->found++;
    listing->work += 64 + 8 * (int64_t)size;
    return listing->sink(listing->user, slots, size);
}

void nr_listing_mark(nr_listing *listing, const int32_t *slots, int32_t count, bool member)
{
    for (int32_t i = 0; i < count; i++)
        listing->up[slots[i]] = member != listing->cuts;
}

bool nr_listing_holds(nr_listing *listing)
{
    listing->work += 2 * ((int64_t)listing->model->links + listing->model->nodes);
    return nr_structure_is_up(&listing->structure, listing->up) != listing->cuts;
}

netrel_status nr_listing_needs_all(nr_listing *listing, const int32_t *slots, int32_t count,
                                   bool *needed)
{
    *needed = true;
    for (int32_t i = 0; i < count && *needed; i++) {
        nr_listing_mark(listing, slots + i, 1, false);
        *needed = !nr_listing_holds(listing);
        nr_listing_mark(listing, slots + i, 1, true);
        NR_TRY(nr_listing_poll(listing));
    }
    return NETREL_OK;
}

netrel_status nr_listing_reserve(nr_listing *listing, int32_t **stack, size_t *capacity,
                                 size_t needed)
{
    if (*stack && needed <= *capacity)
        return NETREL_OK;
    NR_TRY(nr_check_memory(listing->budget->context, "the search for minimal sets",
                           3.0 * (double)needed * sizeof **stack));
    int32_t *grown = nr_grow(listing->pool, *stack, capacity, needed, sizeof **stack);
    NR_TRY(nr_pool_check(listing->budget->context, listing->pool));
    *stack = grown;
    return NETREL_OK;
}

netrel_status nr_listing_deepen(nr_listing *listing, netrel_status (*pass)(void *search),
                                void *search)
{
    for (int32_t size = 1, last = listing->most; size <= last; size++) {
        listing->least = listing->most = size;
        listing->truncated = false;
        NR_TRY(pass(search));
        if (!listing->truncated || (listing->smallest_only && listing->found > 0))
            break;
    }
    return NETREL_OK;
}

/* With perfect links, paths to several terminals can serve each other and so not be minimal. */
static bool paths_are_trees(const nr_model *model)
{
    for (int32_t link = 0; link < model->links && model->terminal_count > 2; link++) {
        bool holds_source =
            model->from[link] == model->terminals[0] && !model->is_terminal[model->to[link]];
        if (model->link_slot[link] < 0 && !holds_source)
            return false;
    }
    return true;
}

netrel_status nr_listing_start(nr_listing *listing)
{
    const nr_model *model = listing->model;
    listing->up = NR_RAW(listing->pool, uint8_t, model->slots);
    NR_TRY(nr_structure_init(listing->budget->context, listing->pool, model, &listing->structure));
    listing->most = listing->max_size > 0 ? NR_MIN(listing->max_size, model->slots) : model->slots;
    listing->work = listing->most_work > 0 ? 0 : LISTING_POLL_WORK;
    return nr_listing_poll(listing);
}

netrel_status nr_list_sets(nr_listing *listing)
{
    const nr_model *model = listing->model;
    NR_TRY(nr_listing_start(listing));
    memset(listing->up, !listing->cuts, (size_t)model->slots);
    if (!nr_listing_holds(listing))
        return NETREL_OK;
    memset(listing->up, listing->cuts, (size_t)model->slots);
    if (nr_listing_holds(listing))
        return nr_listing_report(listing, &(int32_t){0}, 0);
    if (model->groups || (model->rule != NR_REACH && !nr_model_is_connectivity(model)))
        return nr_list_monotone(listing);
    if (listing->cuts)
        return nr_list_connectivity_cuts(listing);
    return paths_are_trees(model) ? nr_list_connectivity_paths(listing) : nr_list_monotone(listing);
}
