#include "cuts/minimal/sides.h"

netrel_status nr_sides_init(nr_listing *listing, nr_sides *sides)
{
    nr_pool *pool = listing->pool;
    *sides = (nr_sides){.listing = listing};
    nr_split_network *network = &sides->network;
    NR_TRY(
        nr_split_network_init(listing->budget->context, pool, listing->model, NULL, true, network));
    sides->side = NR_NEW(pool, uint8_t, network->vertices);
    sides->blocked = NR_NEW(pool, uint8_t, network->arcs);
    sides->near = NR_NEW(pool, int32_t, network->vertices);
    sides->path = NR_NEW(pool, int32_t, network->vertices);
    NR_TRY(nr_pool_check(listing->budget->context, pool));
    sides->side[network->root] = NR_SIDE_FAR;
    const nr_bfs *search = &network->residual.search;
    listing->work++;
    for (int32_t i = 0; i < search->count; i++) /* the search that ordered the targets */
        listing->work += nr_degree(&search->adjacency, search->queue[i]);
    return NETREL_OK;
}

int32_t nr_failing_terminals(const nr_model *model, int32_t *slots)
{
    int32_t count = 0;
    for (int32_t i = 0; i < model->terminal_count; i++)
        if (model->node_slot[model->terminals[i]] >= 0)
            slots[count++] = model->node_slot[model->terminals[i]];
    return count;
}

static bool take_near(nr_sides *sides, int32_t vertex)
{
    if (sides->side[vertex] == NR_SIDE_FREE) {
        sides->side[vertex] = NR_SIDE_NEAR;
        sides->near[sides->near_count++] = vertex;
    }
    return sides->side[vertex] == NR_SIDE_NEAR;
}

bool nr_sides_absorb(nr_sides *sides, int32_t vertex)
{
    int32_t next = sides->near_count;
    if (!take_near(sides, vertex))
        return false;
    while (next < sides->near_count) {
        nr_arc_range arcs = nr_sides_around(sides, sides->near[next++]);
        for (const nr_arc *arc = arcs.next; arc < arcs.end; arc++)
            if (sides->network.slot[arc->link] < 0 && nr_sides_leads_out(sides, *arc) &&
                !take_near(sides, arc->node))
                return false;
    }
    return true;
}

void nr_sides_release(nr_sides *sides, int32_t count)
{
    while (sides->near_count > count)
        sides->side[sides->near[--sides->near_count]] = NR_SIDE_FREE;
}

void nr_sides_restart(nr_sides *sides, const int32_t *starts, int32_t count)
{
    nr_bfs_rewind(&sides->network.residual.search, 0);
    for (int32_t i = 0; i < count; i++)
        nr_bfs_add(&sides->network.residual.search, starts[i], NR_BFS_START);
    sides->listing->work += count;
}

static inline bool follows_failing_arc(void *user, nr_arc arc)
{
    const nr_sides *sides = user;
    return sides->network.slot[arc.link] >= 0 && nr_sides_leads_on(user, arc) &&
           !sides->blocked[arc.link];
}

static inline bool follows_perfect_arc(void *user, nr_arc arc)
{
    const nr_sides *sides = user;
    return sides->network.slot[arc.link] < 0 && nr_sides_leads_on(user, arc) &&
           !sides->blocked[arc.link];
}

/* Queues what lies one failing arc, and then any perfect ones, beyond the vertices queued from
 * `start` on. True if it stopped at a far vertex. */
static bool search_next_layer(nr_sides *sides, int32_t start)
{
    const nr_bfs *search = &sides->network.residual.search;
    int32_t end = search->count;
    for (int32_t i = start; i < end; i++)
        if (nr_sides_expand(sides, i, follows_failing_arc, nr_sides_is_far))
            return true;
    for (int32_t i = end; i < search->count; i++)
        if (nr_sides_expand(sides, i, follows_perfect_arc, nr_sides_is_far))
            return true;
    return false;
}

static void trace_path(nr_sides *sides)
{
    const nr_residual *residual = &sides->network.residual;
    const int32_t *via = residual->search.via;
    sides->path_length = 0;
    for (int32_t vertex = nr_bfs_last(&residual->search); via[vertex] >= 0;
         vertex = nr_residual_parent(residual, vertex))
        if (sides->network.slot[via[vertex]] >= 0)
            sides->path[sides->path_length++] = via[vertex];
}

bool nr_sides_find_path(nr_sides *sides, int32_t skipped, int32_t limit)
{
    const nr_bfs *search = &sides->network.residual.search;
    nr_sides_restart(sides, sides->near + skipped, sides->near_count - skipped);
    for (int32_t start = 0; limit > 0 && start < search->count; limit--) {
        int32_t end = search->count;
        if (search_next_layer(sides, start)) {
            trace_path(sides);
            return true;
        }
        start = end;
    }
    return false;
}
