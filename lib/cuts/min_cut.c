#include "cuts/min_cut.h"

enum { ARC_TOUCHED = 1, ARC_FORBIDDEN = 2 };

/* An arc with less than this share of its capacity left is saturated. */
static const double saturated_within = 1e-12;

netrel_status nr_min_cut_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                              const double *rate, nr_min_cut *solver)
{
    *solver = (nr_min_cut){.rate = rate};
    const nr_split_network *network = &solver->network;
    NR_TRY(nr_split_network_init(context, pool, model, rate, false, &solver->network));
    solver->arc_marks = NR_NEW(pool, uint8_t, network->arcs);
    solver->touched = NR_RAW(pool, int32_t, network->arcs);
    solver->is_far = NR_NEW(pool, uint8_t, network->vertices);
    solver->rank = NR_RAW(pool, int32_t, network->vertices);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t vertex = 0; vertex < network->vertices; vertex++)
        solver->rank[vertex] = vertex == network->root ? -1 : INT32_MAX;
    for (int32_t i = 0; i < network->target_count; i++)
        solver->rank[network->targets[i]] = i;
    return NETREL_OK;
}

static void touch_arc(nr_min_cut *solver, int32_t arc, uint8_t marks)
{
    if (!solver->arc_marks[arc])
        solver->touched[solver->touched_count++] = arc;
    solver->arc_marks[arc] |= marks | ARC_TOUCHED;
}

void nr_min_cut_start(nr_min_cut *solver, int32_t target)
{
    nr_residual *residual = &solver->network.residual;
    while (solver->touched_count > 0) {
        int32_t arc = solver->touched[--solver->touched_count];
        residual->flow[arc] = 0;
        solver->arc_marks[arc] = solver->is_far[residual->head[arc]] = 0;
    }
    nr_bfs_rewind(&residual->search, 0);
    nr_bfs_add(&residual->search, solver->network.targets[target], NR_BFS_START);
    solver->target = target;
    solver->starts = 1;
    solver->cost = 0;
}

void nr_min_cut_require(nr_min_cut *solver, int32_t arc)
{
    nr_residual *residual = &solver->network.residual;
    touch_arc(solver, arc, 0);
    solver->is_far[residual->head[arc]] = 1;
    if (!nr_bfs_has_seen(&residual->search, residual->tail[arc]))
        nr_bfs_add(&residual->search, residual->tail[arc], NR_BFS_START);
    solver->starts = residual->search.count;
    solver->work++;
}

void nr_min_cut_forbid(nr_min_cut *solver, int32_t arc)
{
    touch_arc(solver, arc, ARC_FORBIDDEN);
}

static inline bool is_far_vertex(void *user, int32_t vertex)
{
    const nr_min_cut *solver = user;
    return solver->rank[vertex] < solver->target || solver->is_far[vertex];
}

static inline double room_by_rate(const void *user, nr_arc arc)
{
    const nr_min_cut *solver = user;
    const nr_residual *residual = &solver->network.residual;
    int32_t slot = solver->network.slot[arc.link];
    if (!nr_residual_is_forward(residual, arc))
        return residual->flow[arc.link];
    if (slot < 0 || solver->arc_marks[arc.link] & ARC_FORBIDDEN)
        return INFINITY;
    double room = solver->rate[slot] - residual->flow[arc.link];
    return room < solver->rate[slot] * saturated_within ? 0 : room;
}

static inline bool has_room_by_rate(void *solver, nr_arc arc)
{
    return room_by_rate(solver, arc) > 0;
}

static inline void note_flow_on_arc(void *solver, nr_arc arc)
{
    touch_arc(solver, arc.link, 0);
}

/* Gives what one more path carries. If there is none, that is 0 and the search holds the target's
 * side of the cut. */
static double augment_to_far_side(nr_min_cut *solver)
{
    nr_residual *residual = &solver->network.residual;
    nr_bfs *search = &residual->search;
    nr_bfs_rewind(search, solver->starts);
    for (int32_t next = 0; next < search->count; next++) {
        int32_t vertex = search->queue[next];
        if (next < solver->starts && is_far_vertex(solver, vertex)) /* it must be on both sides */
            return INFINITY;
        solver->work += nr_degree(&search->adjacency, vertex);
        if (nr_bfs_expand(search, vertex, has_room_by_rate, is_far_vertex, solver))
            return nr_residual_augment(residual, room_by_rate, note_flow_on_arc, solver);
    }
    return 0;
}

int32_t nr_min_cut_solve(nr_min_cut *solver, double limit, double pause, int32_t *arcs)
{
    for (double amount; (amount = augment_to_far_side(solver)) > 0;) {
        solver->cost += amount;
        if (solver->cost > limit || isinf(solver->cost))
            return NR_CUT_OVER_LIMIT;
        if (solver->work > pause)
            return NR_CUT_PAUSED;
    }
    const nr_residual *residual = &solver->network.residual;
    int32_t count = 0;
    for (int32_t i = 0; i < solver->touched_count; i++) { /* a saturated arc has been touched */
        int32_t arc = solver->touched[i];
        if (nr_bfs_has_seen(&residual->search, residual->tail[arc]) &&
            !nr_bfs_has_seen(&residual->search, residual->head[arc]))
            arcs[count++] = arc;
    }
    return count;
}
