/* Lays out the nodes that elimination left, for Bellman-Ford relaxation. */
#include "montecarlo/kernels/circuit_compiler.h"

#include "graph/adjacency.h"

#include <string.h>

enum { CORE_ARC_CYCLES = 3, CORE_NODE_CYCLES = 6 };

/* The edges and one-way links that are left, as a model of their own. */
typedef struct core_graph {
    nr_model model;
    int32_t *from, *to;
    uint8_t *one_way;
    nr_cell *cells;
    nr_adjacency adjacency;
    int32_t *order, *place; /* the nodes that the source reaches, and by node its place or -1 */
} core_graph;

static void keep_link(core_graph *rest, int32_t from, int32_t to, bool one_way, nr_cell cell)
{
    int32_t link = rest->model.links++;
    rest->from[link] = from;
    rest->to[link] = to;
    rest->one_way[link] = one_way;
    rest->cells[link] = cell;
}

static void keep_links(const nr_compiler *compiler, core_graph *rest)
{
    const nr_model *model = compiler->model;
    const nr_fill *fill = &compiler->fill;
    for (const nr_fill_edge *edge = fill->edges; edge < fill->edges + fill->edge_count; edge++)
        if (!fill->nodes[edge->end[0]].gone && !fill->nodes[edge->end[1]].gone)
            keep_link(rest, edge->end[0], edge->end[1], false, edge->value);
    for (int32_t link = 0; model->one_way && link < model->links; link++)
        if (model->one_way[link] && model->from[link] != model->to[link])
            keep_link(rest, model->from[link], model->to[link], true, compiler->link_cells[link]);
}

static netrel_status gather_core_graph(nr_compiler *compiler, core_graph *rest)
{
    const nr_model *model = compiler->model;
    nr_pool *scratch = compiler->scratch;
    int32_t most = compiler->fill.edge_count + (model->one_way ? model->links : 0);
    rest->model.nodes = model->nodes;
    rest->model.from = rest->from = NR_RAW(scratch, int32_t, most);
    rest->model.to = rest->to = NR_RAW(scratch, int32_t, most);
    rest->model.one_way = rest->one_way = NR_RAW(scratch, uint8_t, most);
    rest->cells = NR_RAW(scratch, nr_cell, most);
    rest->order = NR_RAW(scratch, int32_t, model->nodes);
    rest->place = NR_RAW(scratch, int32_t, model->nodes);
    NR_TRY(nr_pool_check(compiler->budget->context, scratch));
    keep_links(compiler, rest);
    return nr_adjacency_build(compiler->budget->context, scratch, &rest->model, &rest->adjacency);
}

/* Without directions any terminal will do, and a hub is soonest in touch with the rest. */
static int32_t choose_core_source(const nr_compiler *compiler)
{
    const nr_model *model = compiler->model;
    const nr_fill_node *nodes = compiler->fill.nodes;
    int32_t source = model->terminals[0];
    for (int32_t i = 1; !model->one_way && i < model->terminal_count; i++) {
        int32_t node = model->terminals[i];
        if (!nodes[node].gone && (nodes[source].gone || nodes[node].degree > nodes[source].degree))
            source = node;
    }
    return source;
}

static int32_t order_core_graph(core_graph *rest, int32_t source)
{
    const nr_adjacency *adjacency = &rest->adjacency;
    memset(rest->place, 0xFF, (size_t)rest->model.nodes * sizeof *rest->place);
    int32_t count = 0;
    rest->order[count] = source;
    rest->place[source] = count++;
    for (int32_t next = 0; next < count; next++) {
        int32_t node = rest->order[next];
        for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++) {
            nr_arc arc = adjacency->arcs[i];
            if (rest->place[arc.node] >= 0 || !nr_arc_is_open(&rest->model, arc))
                continue;
            rest->order[count] = arc.node;
            rest->place[arc.node] = count++;
        }
    }
    return count;
}

static void list_core_arcs(nr_compiler *compiler, const core_graph *rest, int32_t place)
{
    nr_core *core = &compiler->circuit->core;
    int32_t node = rest->order[place], count = core->start[place];
    for (int32_t i = rest->adjacency.start[node]; i < rest->adjacency.start[node + 1]; i++) {
        nr_arc arc = rest->adjacency.arcs[i];
        nr_arc used = place == 0 ? arc : (nr_arc){node, arc.link};
        if (rest->place[arc.node] >= 0 && nr_arc_is_open(&rest->model, used))
            core->arcs[count++] = (nr_core_arc){core->first + nr_cell_at(rest->place[arc.node]),
                                                nr_compile_use(compiler, rest->cells[arc.link])};
    }
    core->start[place + 1] = count;
}

netrel_status nr_compile_core(nr_compiler *compiler)
{
    nr_circuit *circuit = compiler->circuit;
    nr_core *core = &circuit->core;
    core_graph rest = {0};
    NR_TRY(gather_core_graph(compiler, &rest));
    core->nodes = order_core_graph(&rest, choose_core_source(compiler));
    core->first = nr_cell_at(circuit->rows);
    core->start = NR_NEW(compiler->pool, int32_t, core->nodes + 2);
    core->arcs = NR_RAW(compiler->pool, nr_core_arc, 2 * (size_t)rest.model.links);
    core->terminals = NR_RAW(compiler->pool, int32_t, compiler->terminals_left);
    NR_TRY(nr_pool_check(compiler->budget->context, compiler->pool));
    for (int32_t place = 0; place < core->nodes; place++) {
        list_core_arcs(compiler, &rest, place);
        if (compiler->model->is_terminal[rest.order[place]])
            core->terminals[core->terminal_count++] = place;
    }
    int32_t arcs = core->start[core->nodes];
    if (core->terminal_count < compiler->terminals_left) {
        /* One node without arcs stands for the terminals that nothing reaches. */
        core->terminals[core->terminal_count++] = core->nodes;
        core->start[++core->nodes] = arcs;
    }
    circuit->rows += core->nodes;
    circuit->sweep_cost = (int64_t)CORE_ARC_CYCLES * arcs + (int64_t)CORE_NODE_CYCLES * core->nodes;
    return NETREL_OK;
}
