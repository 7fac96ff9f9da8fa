#include "cuts/minimal/split_digraph.h"

netrel_status nr_routes_init(nr_listing *listing, nr_routes *routes)
{
    nr_pool *pool = listing->pool;
    *routes = (nr_routes){.listing = listing};
    nr_split_network *network = &routes->network;
    NR_TRY(
        nr_split_network_init(listing->budget->context, pool, listing->model, NULL, true, network));
    routes->side = NR_NEW(pool, uint8_t, network->vertices);
    routes->blocked = NR_NEW(pool, uint8_t, network->arcs);
    routes->near = NR_NEW(pool, int32_t, network->vertices);
    routes->route = NR_NEW(pool, int32_t, network->vertices);
    NR_TRY(nr_pool_check(listing->budget->context, pool));
    routes->side[network->root] = NR_SIDE_FAR;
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

static bool take_near(nr_routes *routes, int32_t vertex)
{
    if (routes->side[vertex] == NR_SIDE_FREE) {
        routes->side[vertex] = NR_SIDE_NEAR;
        routes->near[routes->near_count++] = vertex;
    }
    return routes->side[vertex] == NR_SIDE_NEAR;
}

bool nr_routes_absorb(nr_routes *routes, int32_t vertex)
{
    int32_t next = routes->near_count;
    if (!take_near(routes, vertex))
        return false;
    while (next < routes->near_count) {
        nr_arc_range arcs = nr_routes_around(routes, routes->near[next++]);
        for (const nr_arc *arc = arcs.next; arc < arcs.end; arc++)
            if (routes->network.slot[arc->link] < 0 && nr_routes_leads_out(routes, *arc) &&
                !take_near(routes, arc->node))
                return false;
    }
    return true;
}

void nr_routes_release(nr_routes *routes, int32_t count)
{
    while (routes->near_count > count)
        routes->side[routes->near[--routes->near_count]] = NR_SIDE_FREE;
}

void nr_routes_restart(nr_routes *routes, const int32_t *starts, int32_t count)
{
    nr_bfs_rewind(&routes->network.residual.search, 0);
    for (int32_t i = 0; i < count; i++)
        nr_bfs_add(&routes->network.residual.search, starts[i], NR_BFS_START);
    routes->listing->work += count;
}

static inline bool follows_failing_arc(void *user, nr_arc arc)
{
    const nr_routes *routes = user;
    return routes->network.slot[arc.link] >= 0 && nr_routes_leads_on(user, arc) &&
           !routes->blocked[arc.link];
}

static inline bool follows_perfect_arc(void *user, nr_arc arc)
{
    const nr_routes *routes = user;
    return routes->network.slot[arc.link] < 0 && nr_routes_leads_on(user, arc) &&
           !routes->blocked[arc.link];
}

/* Queues what lies one failing arc, and then any perfect ones, beyond the vertices queued from
 * `start` on. True if it stopped at a far vertex. */
static bool search_next_layer(nr_routes *routes, int32_t start)
{
    const nr_bfs *search = &routes->network.residual.search;
    int32_t end = search->count;
    for (int32_t i = start; i < end; i++)
        if (nr_routes_expand(routes, i, follows_failing_arc, nr_routes_is_far))
            return true;
    for (int32_t i = end; i < search->count; i++)
        if (nr_routes_expand(routes, i, follows_perfect_arc, nr_routes_is_far))
            return true;
    return false;
}

static void trace_route(nr_routes *routes)
{
    const nr_residual *residual = &routes->network.residual;
    const int32_t *via = residual->search.via;
    routes->route_length = 0;
    for (int32_t vertex = nr_bfs_last(&residual->search); via[vertex] >= 0;
         vertex = nr_residual_parent(residual, vertex))
        if (routes->network.slot[via[vertex]] >= 0)
            routes->route[routes->route_length++] = via[vertex];
}

bool nr_routes_find(nr_routes *routes, int32_t skipped, int32_t limit)
{
    const nr_bfs *search = &routes->network.residual.search;
    nr_routes_restart(routes, routes->near + skipped, routes->near_count - skipped);
    for (int32_t start = 0; limit > 0 && start < search->count; limit--) {
        int32_t end = search->count;
        if (search_next_layer(routes, start)) {
            trace_route(routes);
            return true;
        }
        start = end;
    }
    return false;
}
