/* Compiles a circuit: merges links into edges, and orders the eliminations by minimum degree. */
#include "montecarlo/kernels/circuit_compiler.h"

enum { MERGE_CYCLES = 5, SPARSE_DEGREE = 5, WORK_BETWEEN_POLLS = 200000 };

/* Set-up is bounded and the samples depend on it, so only a user's time limit ends it. */
netrel_status nr_compile_poll(nr_compiler *compiler, int64_t work)
{
    static const char stage[] = "preparing to sample";
    compiler->next_poll -= work;
    if (compiler->next_poll > 0)
        return NETREL_OK;
    compiler->next_poll = WORK_BETWEEN_POLLS;
    double share = (double)compiler->eliminated / compiler->model->nodes;
    int32_t stop = nr_poll(compiler->budget, stage, share);
    if (!stop || (stop == NETREL_STOP_TIME && !compiler->budget->timed))
        return NETREL_OK;
    return nr_checkpoint(compiler->budget, stage, share);
}

nr_cell nr_compile_use(nr_compiler *compiler, nr_cell cell)
{
    if (cell >= nr_cell_at(compiler->model->slots))
        return cell;
    int32_t slot = (int32_t)(cell / NR_ROW_BYTES);
    if (compiler->slot_rows[slot] == 0) {
        compiler->circuit->row_slots[compiler->placed_slots++] = slot;
        compiler->slot_rows[slot] = compiler->placed_slots;
    }
    return nr_cell_at(compiler->slot_rows[slot] - 1);
}

/* Adds a link to the edge whose value is in `*cell`. */
static netrel_status merge_link(nr_compiler *compiler, int32_t link, nr_cell *cell)
{
    const nr_model *model = compiler->model;
    nr_circuit *circuit = compiler->circuit;
    int32_t slots[] = {model->link_slot[link], model->node_slot[model->from[link]],
                       model->node_slot[model->to[link]]};
    nr_merge merge = {{circuit->perfect, circuit->perfect, circuit->perfect}, 0, 0};
    int parts = 0;
    for (int i = 0; i < 3; i++)
        if (slots[i] >= 0)
            merge.parts[parts++] = nr_cell_at(slots[i]);
    if (parts <= 1 && *cell == circuit->absent) {
        *cell = merge.parts[0];
        return NETREL_OK;
    }
    for (int i = 0; i < parts; i++)
        merge.parts[i] = nr_compile_use(compiler, merge.parts[i]);
    merge.other = nr_compile_use(compiler, *cell);
    *cell = merge.result = *cell > circuit->absent ? *cell : nr_cell_at(circuit->rows++);
    nr_merge *merges = nr_grow(compiler->pool, circuit->merges, &compiler->merge_capacity,
                               circuit->merge_count + 1, sizeof merge);
    NR_TRY(nr_pool_check(compiler->budget->context, compiler->pool));
    circuit->merges = merges;
    merges[circuit->merge_count++] = merge;
    circuit->cost += MERGE_CYCLES;
    return NETREL_OK;
}

/* Elimination treats two-way links only, so the ends of the others stay. */
static nr_cell *cell_of_link(nr_compiler *compiler, int32_t link)
{
    const nr_model *model = compiler->model;
    int32_t from = model->from[link], to = model->to[link];
    nr_fill *fill = &compiler->fill;
    if (!model->one_way || !model->one_way[link])
        return &fill->edges[nr_fill_join(fill, from, to, compiler->circuit->absent)].value;
    compiler->pinned[from] = compiler->pinned[to] = 1;
    compiler->link_cells[link] = compiler->circuit->absent;
    return &compiler->link_cells[link];
}

static netrel_status merge_links(nr_compiler *compiler)
{
    const nr_model *model = compiler->model;
    for (int32_t link = 0; link < model->links; link++) {
        if (model->from[link] != model->to[link])
            NR_TRY(merge_link(compiler, link, cell_of_link(compiler, link)));
        NR_TRY(nr_compile_poll(compiler, MERGE_CYCLES));
    }
    return NETREL_OK;
}

static netrel_status trace_node(nr_compiler *compiler, const nr_arc *around, int32_t degree)
{
    int32_t pairs = degree * (degree - 1) / 2;
    compiler->trace = nr_grow(compiler->scratch, compiler->trace, &compiler->trace_capacity,
                              compiler->trace_count + (size_t)(degree + pairs), sizeof(int32_t));
    NR_TRY(nr_pool_check(compiler->budget->context, compiler->scratch));
    NR_TRY(nr_fill_reserve(compiler->budget->context, &compiler->fill, pairs));
    for (int32_t i = 0; i < degree; i++) {
        compiler->trace[compiler->trace_count++] = around[i].link;
        for (int32_t j = 0; j < i; j++)
            compiler->trace[compiler->trace_count++] = nr_fill_join(
                &compiler->fill, around[i].node, around[j].node, compiler->circuit->absent);
    }
    return NETREL_OK;
}

/* A terminal's least edge says when it joins another terminal only if it has no other neighbours.
 */
static bool all_are_terminals(const nr_model *model, const nr_arc *around, int32_t count)
{
    for (int32_t i = 0; i < count; i++)
        if (!model->is_terminal[around[i].node])
            return false;
    return true;
}

static netrel_status eliminate_node(nr_compiler *compiler, int32_t node)
{
    nr_arc around[NR_MAX_FILL_DEGREE];
    int32_t degree = compiler->fill.nodes[node].degree;
    bool terminal = compiler->model->is_terminal[node];
    nr_fill_neighbours(&compiler->fill, node, around);
    if (terminal && !all_are_terminals(compiler->model, around, degree))
        return NETREL_OK;
    NR_TRY(trace_node(compiler, around, degree));
    nr_fill_remove(&compiler->fill, node, around);
    compiler->order[compiler->eliminated++] = node;
    compiler->terminals_left -= terminal;
    return nr_compile_poll(compiler, nr_step_cycles(degree));
}

/* A low guess at the final cost, so that exploding fill is given up early: an entry of the trace
 * takes two cycles or so, and degrees seldom fall before the last clique. */
static int64_t least_final_cost(const nr_compiler *compiler)
{
    int64_t ahead = nr_step_cycles(compiler->fill.least_degree) * compiler->fill.queued / 6;
    return 3 * (int64_t)compiler->trace_count / 2 +
           (compiler->most_degree < NR_MAX_FILL_DEGREE ? 0 : ahead);
}

static netrel_status eliminate_kind(nr_compiler *compiler, bool terminals)
{
    const nr_model *model = compiler->model;
    nr_fill_clear_queue(&compiler->fill);
    for (int32_t node = 0; node < model->nodes; node++)
        if (model->is_terminal[node] == terminals && !compiler->pinned[node])
            nr_fill_queue(&compiler->fill, node);
    while (compiler->terminals_left > 1 && !compiler->refused) {
        int32_t node = nr_fill_take(&compiler->fill, compiler->most_degree);
        if (node < 0)
            break;
        NR_TRY(eliminate_node(compiler, node));
        compiler->refused = least_final_cost(compiler) > compiler->most_cycles;
    }
    return NETREL_OK;
}

static void lay_out_rows(nr_circuit *circuit, const nr_model *model)
{
    circuit->depth = 1;
    for (int32_t level = 0; level < model->levels; level++)
        if (model->thresholds[level] < model->terminal_count)
            circuit->depth = NR_MAX(circuit->depth, (int32_t)model->thresholds[level]);
    circuit->worst = nr_cell_at(model->slots);
    circuit->perfect = nr_cell_at(model->slots + circuit->depth);
    circuit->absent = circuit->perfect + NR_ROW_BYTES;
    circuit->rows = model->slots + circuit->depth + 2;
}

static netrel_status compile_circuit(nr_compiler *compiler)
{
    const nr_model *model = compiler->model;
    nr_pool *scratch = compiler->scratch;
    lay_out_rows(compiler->circuit, model);
    compiler->pinned = NR_NEW(scratch, uint8_t, model->nodes);
    compiler->slot_rows = NR_NEW(scratch, int32_t, model->slots);
    compiler->order = NR_RAW(scratch, int32_t, model->nodes);
    compiler->link_cells = NR_RAW(scratch, nr_cell, model->one_way ? model->links : 0);
    NR_TRY(nr_fill_init(compiler->budget->context, scratch, model->nodes, model->links,
                        &compiler->fill));
    compiler->pinned[model->terminals[0]] = model->one_way != NULL;
    NR_TRY(merge_links(compiler));
    NR_TRY(eliminate_kind(compiler, false));
    NR_TRY(eliminate_kind(compiler, true));
    compiler->refused |= compiler->terminals_left > 1 && compiler->circuit->depth > 1;
    if (compiler->refused)
        return NETREL_OK;
    NR_TRY(nr_compile_steps(compiler));
    compiler->refused = compiler->circuit->cost > compiler->most_cycles;
    if (compiler->terminals_left > 1)
        NR_TRY(nr_compile_core(compiler));
    for (int32_t slot = 0; slot < model->slots; slot++)
        nr_compile_use(compiler, nr_cell_at(slot)); /* those that never matter */
    return NETREL_OK;
}

/* Keeps memory and set-up linear in the network, and every cell within its type. */
static int64_t most_circuit_cycles(const nr_model *model, nr_circuit_kind kind)
{
    int64_t size = (int64_t)model->links + model->nodes;
    return (kind == NR_ELIMINATE_ALL ? 8 : 50) * size + NR_MIN(1000 * size, 4000000);
}

netrel_status nr_circuit_new(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                             nr_circuit_kind kind, int64_t most_cycles, nr_circuit **circuit)
{
    NR_SCRATCH_POOL scratch = nr_pool_make(budget->context);
    /* With no count of samples to be repeated, half of the time is kept for the scalar kernel. */
    nr_budget setup =
        budget->timed && budget->samples == 0 ? nr_budget_for_trial(budget, 0.5) : *budget;
    nr_compiler compiler = {&setup,
                            pool,
                            &scratch,
                            .model = model,
                            .most_degree =
                                kind == NR_ELIMINATE_ALL ? NR_MAX_FILL_DEGREE : SPARSE_DEGREE,
                            .most_cycles = NR_MIN(most_cycles, most_circuit_cycles(model, kind)),
                            .circuit = NR_NEW(pool, nr_circuit, 1),
                            .terminals_left = model->terminal_count,
                            .next_poll = WORK_BETWEEN_POLLS};
    int32_t *row_slots = NR_RAW(pool, int32_t, model->slots);
    NR_TRY(nr_pool_check(budget->context, pool));
    compiler.circuit->row_slots = row_slots;
    netrel_status status = compile_circuit(&compiler);
    if (status != NETREL_ERROR_LIMIT)
        NR_TRY(status);
    compiler.refused |= status != NETREL_OK;
    if (compiler.refused)
        nr_circuit_drop(pool, compiler.circuit);
    *circuit = compiler.refused ? NULL : compiler.circuit;
    return NETREL_OK;
}

void nr_circuit_drop(nr_pool *pool, nr_circuit *circuit)
{
    if (!circuit)
        return;
    nr_drop(pool, circuit->row_slots);
    nr_drop(pool, circuit->merges);
    nr_drop(pool, circuit->steps);
    nr_drop(pool, circuit->core.start);
    nr_drop(pool, circuit->core.arcs);
    nr_drop(pool, circuit->core.terminals);
    nr_drop(pool, circuit);
}
