#include "cuts/min_cut.h"

#include <math.h>

enum { PIPE_TOUCHED = 1, PIPE_FORBIDDEN = 2 };
enum { VERTEX_SOURCE = 1, VERTEX_QUEUED = 2 };

/* A pipe with less than this share of its capacity left is full. */
static const double full_within = 1e-12;

typedef struct pipe_lists {
    int32_t *from, *to, *slot, *exit; /* `exit`, by node: the vertex that its links leave from */
    int32_t count;
} pipe_lists;

static void lay_pipe(pipe_lists *lists, const double *rate, int32_t from, int32_t to, int32_t slot)
{
    if (slot >= 0 && rate[slot] == 0)
        return;
    lists->from[lists->count] = from;
    lists->to[lists->count] = to;
    lists->slot[lists->count++] = slot;
}

static void lay_pipes(nr_min_cut *solver, const nr_model *model, pipe_lists *lists)
{
    int32_t vertices = model->nodes;
    for (int32_t node = 0; node < model->nodes; node++) {
        lists->exit[node] = model->node_slot[node] < 0 ? node : vertices++;
        if (model->node_slot[node] >= 0)
            lay_pipe(lists, solver->rate, node, lists->exit[node], model->node_slot[node]);
    }
    for (int32_t link = 0; link < model->links; link++) {
        int32_t from = model->from[link], to = model->to[link];
        if (from == to)
            continue;
        lay_pipe(lists, solver->rate, lists->exit[from], to, model->link_slot[link]);
        if (!model->one_way || !model->one_way[link])
            lay_pipe(lists, solver->rate, lists->exit[to], from, model->link_slot[link]);
    }
    solver->pipes = (nr_model){.nodes = vertices,
                               .links = lists->count,
                               .from = lists->from,
                               .to = lists->to,
                               .link_slot = lists->slot};
}

static void queue_vertex(nr_min_cut *solver, int32_t vertex, int32_t via)
{
    solver->vertex_marks[vertex] |= VERTEX_QUEUED;
    solver->via[vertex] = via;
    solver->queue[solver->queued++] = vertex;
}

static void unqueue_down_to(nr_min_cut *solver, int32_t count)
{
    while (solver->queued > count)
        solver->vertex_marks[solver->queue[--solver->queued]] &= VERTEX_SOURCE;
}

/* Breadth first, so that each terminal tends to have earlier ones near it. */
static void rank_terminals(nr_min_cut *solver, const nr_model *model, const int32_t *exit)
{
    const nr_adjacency *adjacency = &solver->adjacency;
    for (int32_t vertex = 0; vertex < solver->pipes.nodes; vertex++)
        solver->rank[vertex] = INT32_MAX;
    for (int32_t i = 1; i < model->terminal_count; i++)
        solver->rank[exit[model->terminals[i]]] = -1;
    solver->rank[model->terminals[0]] = solver->ranks++;
    queue_vertex(solver, model->terminals[0], -1);
    for (int32_t next = 0; next < solver->queued; next++) {
        int32_t vertex = solver->queue[next];
        if (solver->rank[vertex] < 0)
            solver->sinks[solver->rank[vertex] = solver->ranks++] = vertex;
        for (int32_t i = adjacency->start[vertex]; i < adjacency->start[vertex + 1]; i++) {
            nr_arc arc = adjacency->arcs[i];
            if (!solver->vertex_marks[arc.node] && solver->pipes.to[arc.link] == arc.node)
                queue_vertex(solver, arc.node, arc.link);
        }
    }
    unqueue_down_to(solver, 0);
}

netrel_status nr_min_cut_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                              const double *rate, nr_min_cut *solver)
{
    size_t vertices = 2 * (size_t)model->nodes;
    size_t pipes = 2 * (size_t)model->links + (size_t)model->nodes;
    pipe_lists lists = {.exit = NR_RAW(pool, int32_t, model->nodes)};
    lists.from = NR_RAW(pool, int32_t, pipes);
    lists.to = NR_RAW(pool, int32_t, pipes);
    lists.slot = NR_RAW(pool, int32_t, pipes);
    *solver = (nr_min_cut){.rate = rate, .flow = NR_NEW(pool, double, pipes)};
    solver->pipe_marks = NR_NEW(pool, uint8_t, pipes);
    solver->touched = NR_RAW(pool, int32_t, pipes);
    solver->vertex_marks = NR_NEW(pool, uint8_t, vertices);
    solver->rank = NR_RAW(pool, int32_t, vertices);
    solver->queue = NR_RAW(pool, int32_t, vertices);
    solver->via = NR_RAW(pool, int32_t, vertices);
    solver->sinks = NR_RAW(pool, int32_t, model->terminal_count);
    NR_TRY(nr_pool_check(context, pool));
    lay_pipes(solver, model, &lists);
    NR_TRY(nr_adjacency_build(context, pool, &solver->pipes, &solver->adjacency));
    rank_terminals(solver, model, lists.exit);
    return NETREL_OK;
}

static void touch_pipe(nr_min_cut *solver, int32_t pipe, uint8_t marks)
{
    if (!solver->pipe_marks[pipe])
        solver->touched[solver->touched_count++] = pipe;
    solver->pipe_marks[pipe] |= marks | PIPE_TOUCHED;
}

void nr_min_cut_start(nr_min_cut *solver, int32_t rank)
{
    unqueue_down_to(solver, 0);
    while (solver->touched_count > 0) {
        int32_t pipe = solver->touched[--solver->touched_count];
        solver->flow[pipe] = 0;
        solver->pipe_marks[pipe] = 0;
        solver->vertex_marks[solver->pipes.from[pipe]] = 0;
    }
    solver->sink_rank = rank;
    queue_vertex(solver, solver->sinks[rank], -1);
    solver->seeded = 1;
    solver->cost = 0;
}

void nr_min_cut_require(nr_min_cut *solver, int32_t pipe)
{
    touch_pipe(solver, pipe, 0);
    solver->vertex_marks[solver->pipes.from[pipe]] |= VERTEX_SOURCE;
    if (!(solver->vertex_marks[solver->pipes.to[pipe]] & VERTEX_QUEUED))
        queue_vertex(solver, solver->pipes.to[pipe], -1);
    solver->seeded = solver->queued;
    solver->work++;
}

void nr_min_cut_forbid(nr_min_cut *solver, int32_t pipe)
{
    touch_pipe(solver, pipe, PIPE_FORBIDDEN);
}

static bool is_source_vertex(const nr_min_cut *solver, int32_t vertex)
{
    return solver->rank[vertex] < solver->sink_rank || solver->vertex_marks[vertex] & VERTEX_SOURCE;
}

/* How much more can come from a vertex through a pipe, whichever way that is laid. */
static double room_from(const nr_min_cut *solver, int32_t vertex, int32_t pipe)
{
    int32_t slot = solver->pipes.link_slot[pipe];
    if (solver->pipes.to[pipe] == vertex)
        return solver->flow[pipe];
    if (slot < 0 || solver->pipe_marks[pipe] & PIPE_FORBIDDEN)
        return INFINITY;
    double room = solver->rate[slot] - solver->flow[pipe];
    return room < solver->rate[slot] * full_within ? 0 : room;
}

/* Gives a source that has a path with room, or -1; the queue is then the sink's side of the cut. */
static int32_t seek_source(nr_min_cut *solver)
{
    const nr_adjacency *adjacency = &solver->adjacency;
    unqueue_down_to(solver, solver->seeded);
    for (int32_t next = 0; next < solver->queued; next++) {
        int32_t vertex = solver->queue[next];
        if (is_source_vertex(solver, vertex))
            return vertex;
        solver->work += nr_degree(adjacency, vertex);
        for (int32_t i = adjacency->start[vertex]; i < adjacency->start[vertex + 1]; i++) {
            nr_arc arc = adjacency->arcs[i];
            if (solver->vertex_marks[arc.node] & VERTEX_QUEUED ||
                room_from(solver, arc.node, arc.link) <= 0)
                continue;
            queue_vertex(solver, arc.node, arc.link);
            if (is_source_vertex(solver, arc.node))
                return arc.node;
        }
    }
    return -1;
}

static int32_t toward_sink(const nr_min_cut *solver, int32_t vertex)
{
    int32_t pipe = solver->via[vertex];
    return solver->pipes.from[pipe] ^ solver->pipes.to[pipe] ^ vertex;
}

static double fill_path(nr_min_cut *solver, int32_t source)
{
    double amount = INFINITY;
    for (int32_t at = source; solver->via[at] >= 0; at = toward_sink(solver, at))
        amount = fmin(amount, room_from(solver, at, solver->via[at]));
    for (int32_t at = source; solver->via[at] >= 0; at = toward_sink(solver, at)) {
        int32_t pipe = solver->via[at];
        touch_pipe(solver, pipe, 0);
        solver->flow[pipe] += solver->pipes.from[pipe] == at ? amount : -amount;
    }
    return amount;
}

int32_t nr_min_cut_solve(nr_min_cut *solver, double limit, double pause, int32_t *pipes)
{
    for (int32_t source; (source = seek_source(solver)) >= 0;) {
        solver->cost += fill_path(solver, source);
        if (solver->cost > limit || isinf(solver->cost))
            return NR_CUT_TOO_DEAR;
        if (solver->work > pause)
            return NR_CUT_PAUSED;
    }
    int32_t count = 0;
    for (int32_t i = 0; i < solver->touched_count; i++) { /* a full pipe has been touched */
        int32_t pipe = solver->touched[i];
        if (solver->vertex_marks[solver->pipes.to[pipe]] & VERTEX_QUEUED &&
            !(solver->vertex_marks[solver->pipes.from[pipe]] & VERTEX_QUEUED))
            pipes[count++] = pipe;
    }
    return count;
}
