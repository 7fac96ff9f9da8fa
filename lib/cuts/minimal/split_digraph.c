#include "cuts/minimal/split_digraph.h"

static void add_route_arc(nr_routes *routes, int32_t tail, int32_t head, int32_t slot)
{
    if (tail == routes->root)
        return;
    routes->tail[routes->arcs] = tail;
    routes->head[routes->arcs] = head;
    routes->slot[routes->arcs++] = slot;
}

/* Routes enter a node at the vertex with its index, and leave it from `way_out`. */
static void add_route_arcs(nr_routes *routes, const nr_model *model, int32_t *way_out)
{
    for (int32_t node = 0; node < model->nodes; node++) {
        bool split = model->node_slot[node] >= 0 && !model->is_terminal[node];
        way_out[node] = split ? routes->vertices++ : node;
        if (split)
            add_route_arc(routes, node, way_out[node], model->node_slot[node]);
    }
    for (int32_t link = 0; link < model->links; link++) {
        int32_t from = model->from[link], to = model->to[link];
        if (from == to)
            continue;
        add_route_arc(routes, way_out[to], from, model->link_slot[link]);
        if (!model->one_way || !model->one_way[link])
            add_route_arc(routes, way_out[from], to, model->link_slot[link]);
    }
}

static netrel_status build_route_graph(nr_routes *routes, const nr_model *model)
{
    nr_listing *listing = routes->listing;
    size_t room = 2 * (size_t)model->links + (size_t)model->nodes;
    int32_t *way_out = NR_RAW(listing->pool, int32_t, model->nodes);
    routes->tail = NR_RAW(listing->pool, int32_t, room);
    routes->head = NR_RAW(listing->pool, int32_t, room);
    routes->slot = NR_RAW(listing->pool, int32_t, room);
    NR_TRY(nr_pool_check(listing->budget->context, listing->pool));
    add_route_arcs(routes, model, way_out);
    nr_drop(listing->pool, way_out);
    nr_model shape = {
        .nodes = routes->vertices, .links = routes->arcs, .from = routes->tail, .to = routes->head};
    return nr_adjacency_build(listing->budget->context, listing->pool, &shape, &routes->adjacency);
}

/* In this order a terminal lies close to those before it, which keeps the searches local. */
static void order_route_targets(nr_routes *routes, const nr_model *model)
{
    nr_routes_restart(routes, &routes->root, 1);
    for (int32_t i = 0; i < routes->queued; i++) {
        int32_t vertex = routes->queue[i];
        if (i > 0 && vertex < model->nodes && model->is_terminal[vertex])
            routes->targets[routes->target_count++] = vertex;
        for (nr_arc_range arcs = nr_routes_around(routes, vertex); arcs.next < arcs.end;
             arcs.next++)
            if (!nr_routes_leads_out(routes, *arcs.next))
                nr_routes_visit(routes, *arcs.next);
    }
}

netrel_status nr_routes_init(nr_listing *listing, nr_routes *routes)
{
    const nr_model *model = listing->model;
    nr_pool *pool = listing->pool;
    *routes =
        (nr_routes){.listing = listing, .vertices = model->nodes, .root = model->terminals[0]};
    NR_TRY(build_route_graph(routes, model));
    routes->targets = NR_NEW(pool, int32_t, model->terminal_count);
    routes->side = NR_NEW(pool, uint8_t, routes->vertices);
    routes->blocked = NR_NEW(pool, uint8_t, routes->arcs);
    routes->near = NR_NEW(pool, int32_t, routes->vertices);
    routes->queue = NR_NEW(pool, int32_t, routes->vertices);
    routes->via = NR_NEW(pool, int32_t, routes->vertices);
    routes->route = NR_NEW(pool, int32_t, routes->vertices);
    NR_TRY(nr_pool_check(listing->budget->context, pool));
    for (int32_t vertex = 0; vertex < routes->vertices; vertex++)
        routes->via[vertex] = NR_UNSEEN;
    routes->side[routes->root] = NR_SIDE_FAR;
    order_route_targets(routes, model);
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
            if (routes->slot[arc->link] < 0 && nr_routes_leads_out(routes, *arc) &&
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
    for (int32_t i = 0; i < routes->queued; i++)
        routes->via[routes->queue[i]] = NR_UNSEEN;
    for (int32_t i = 0; i < count; i++) {
        routes->queue[i] = starts[i];
        routes->via[starts[i]] = NR_ROUTE_START;
    }
    routes->queued = count;
    routes->listing->work += count;
}

/* Follows the perfect arcs out of a vertex, or the others. True if it queued a far vertex last. */
static bool spread_route(nr_routes *routes, int32_t vertex, bool perfect)
{
    nr_arc_range arcs = nr_routes_around(routes, vertex);
    for (const nr_arc *arc = arcs.next; arc < arcs.end; arc++)
        if ((routes->slot[arc->link] < 0) == perfect && nr_routes_leads_out(routes, *arc) &&
            !routes->blocked[arc->link] && nr_routes_visit(routes, *arc) &&
            routes->side[arc->node] == NR_SIDE_FAR)
            return true;
    return false;
}

/* Queues what lies one fallible arc beyond the vertices queued from `start` on. */
static bool spread_route_layer(nr_routes *routes, int32_t start)
{
    int32_t end = routes->queued;
    for (int32_t i = start; i < end; i++)
        if (spread_route(routes, routes->queue[i], false))
            return true;
    for (int32_t i = end; i < routes->queued; i++)
        if (spread_route(routes, routes->queue[i], true))
            return true;
    return false;
}

static void trace_route(nr_routes *routes)
{
    routes->route_length = 0;
    for (int32_t vertex = routes->queue[routes->queued - 1]; routes->via[vertex] >= 0;
         vertex = nr_routes_back(routes, vertex))
        if (routes->slot[routes->via[vertex]] >= 0)
            routes->route[routes->route_length++] = routes->via[vertex];
}

bool nr_routes_find(nr_routes *routes, int32_t skipped, int32_t limit)
{
    nr_routes_restart(routes, routes->near + skipped, routes->near_count - skipped);
    for (int32_t start = 0; limit > 0 && start < routes->queued; limit--) {
        int32_t end = routes->queued;
        if (spread_route_layer(routes, start)) {
            trace_route(routes);
            return true;
        }
        start = end;
    }
    return false;
}
