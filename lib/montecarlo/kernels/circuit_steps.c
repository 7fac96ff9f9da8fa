/* Turns the trace of an elimination into steps: chooses the riders, and gives edges their cells.
 *
 * A node's parent is its neighbour that is eliminated first. Nothing reads what a node writes
 * before its parent does, so the node can wait and ride on the parent's step. */
#include "montecarlo/kernels/circuit_compiler.h"

enum { STEP_CYCLES = 4, PAIR_CYCLES = 3, JOIN_CYCLES = 3 };

typedef struct step_plan {
    size_t trace;  /* where its entries start */
    int32_t place; /* in the order, from 1; 0 if it stays */
    int32_t rider; /* or -1 */
    int32_t gain;  /* of giving it a rider, net of what that rider gives up */
    bool rides;
    nr_cell to_rider; /* the edge from the rider in hand to this node */
} step_plan;

typedef struct step_writer {
    nr_compiler *compiler;
    step_plan *plans; /* by node */
    nr_cell *spare;   /* cells to use again, which keeps the rows in the nearest cache */
    size_t spare_count;
    uint32_t *word;
} step_writer;

int64_t nr_step_cycles(int64_t degree)
{
    return STEP_CYCLES + degree + PAIR_CYCLES * degree * (degree - 1) / 2;
}

static int64_t ride_cycles(int64_t degree)
{
    return 1 + 2 * degree + degree * (degree - 1) / 6;
}

static int32_t step_degree(const step_writer *writer, int32_t node)
{
    return writer->compiler->fill.nodes[node].degree;
}

/* A dead end changes nothing, unless it is a terminal. */
static bool needs_step(const step_writer *writer, int32_t node)
{
    return step_degree(writer, node) > 1 || writer->compiler->model->is_terminal[node];
}

static nr_arc traced_arc(const step_writer *writer, int32_t node, int32_t i)
{
    int32_t edge = writer->compiler->trace[writer->plans[node].trace + (size_t)(i * (i + 1) / 2)];
    return (nr_arc){nr_fill_far_end(&writer->compiler->fill, edge, node), edge};
}

static void offer_rider(step_writer *writer, int32_t node)
{
    step_plan *plans = writer->plans;
    const uint8_t *is_terminal = writer->compiler->model->is_terminal;
    int32_t parent = -1;
    for (int32_t i = 0; i < step_degree(writer, node); i++) {
        int32_t other = traced_arc(writer, node, i).node;
        if (plans[other].place > 0 && (parent < 0 || plans[other].place < plans[parent].place))
            parent = other;
    }
    if (parent < 0 || !needs_step(writer, node) || !needs_step(writer, parent) ||
        is_terminal[node] != is_terminal[parent])
        return;
    int64_t gain = nr_step_cycles(step_degree(writer, node)) -
                   ride_cycles(step_degree(writer, parent)) - plans[node].gain;
    if (gain > plans[parent].gain) {
        plans[parent].gain = (int32_t)gain;
        plans[parent].rider = node;
    }
}

/* The matching of children to parents that saves most: offers go up the tree, choices come down. */
static void choose_riders(step_writer *writer)
{
    const nr_compiler *compiler = writer->compiler;
    size_t trace = 0;
    for (int32_t i = 0; i < compiler->eliminated; i++) {
        int32_t node = compiler->order[i], degree = step_degree(writer, node);
        writer->plans[node] = (step_plan){.trace = trace, .place = i + 1, .rider = -1};
        trace += (size_t)(degree * (degree + 1) / 2);
    }
    for (int32_t i = 0; i < compiler->eliminated; i++)
        offer_rider(writer, compiler->order[i]);
    for (int32_t i = compiler->eliminated - 1; i >= 0; i--) {
        const step_plan *plan = &writer->plans[compiler->order[i]];
        if (!plan->rides && plan->rider >= 0)
            writer->plans[plan->rider].rides = true;
    }
}

static nr_cell *edge_cell(const step_writer *writer, int32_t edge)
{
    return &writer->compiler->fill.edges[edge].value;
}

static void write_cell(step_writer *writer, nr_cell cell)
{
    *writer->word++ = nr_compile_use(writer->compiler, cell);
}

static void write_pair(step_writer *writer, int32_t edge)
{
    nr_circuit *circuit = writer->compiler->circuit;
    nr_cell *cell = edge_cell(writer, edge);
    write_cell(writer, *cell);
    if (*cell <= circuit->absent)
        *cell = writer->spare_count > 0 ? writer->spare[--writer->spare_count]
                                        : nr_cell_at(circuit->rows++);
    write_cell(writer, *cell);
}

static void release_cells(step_writer *writer, int32_t node)
{
    for (int32_t i = 0; i < step_degree(writer, node); i++) {
        nr_cell cell = *edge_cell(writer, traced_arc(writer, node, i).link);
        if (cell > writer->compiler->circuit->absent)
            writer->spare[writer->spare_count++] = cell;
    }
}

/* Notes the rider's edges at their far ends. */
static void board_rider(step_writer *writer, int32_t node, int32_t rider)
{
    const nr_compiler *compiler = writer->compiler;
    for (int32_t i = 0; i < step_degree(writer, node); i++)
        writer->plans[traced_arc(writer, node, i).node].to_rider = compiler->circuit->absent;
    for (int32_t i = 0; i < step_degree(writer, rider); i++) {
        nr_arc arc = traced_arc(writer, rider, i);
        writer->plans[arc.node].to_rider = *edge_cell(writer, arc.link);
    }
}

static void write_step(step_writer *writer, int32_t node)
{
    const nr_compiler *compiler = writer->compiler;
    const step_plan *plan = &writer->plans[node];
    const int32_t *trace = compiler->trace + plan->trace;
    int32_t degree = step_degree(writer, node);
    bool ridden = plan->rider >= 0;
    *writer->word++ = (uint32_t)degree | (ridden ? NR_STEP_RIDDEN : 0U);
    if (ridden) {
        board_rider(writer, node, plan->rider);
        write_cell(writer, plan->to_rider);
    }
    for (int32_t i = 0; i < degree; i++) {
        write_cell(writer, *edge_cell(writer, *trace++));
        if (ridden)
            write_cell(writer, writer->plans[traced_arc(writer, node, i).node].to_rider);
        for (int32_t j = 0; j < i; j++)
            write_pair(writer, *trace++);
    }
    compiler->circuit->cost += nr_step_cycles(degree) + (ridden ? ride_cycles(degree) : 0);
    if (ridden)
        release_cells(writer, plan->rider);
}

netrel_status nr_compile_steps(nr_compiler *compiler)
{
    nr_circuit *circuit = compiler->circuit;
    const nr_model *model = compiler->model;
    step_writer writer = {.compiler = compiler};
    writer.plans = NR_NEW(compiler->scratch, step_plan, model->nodes);
    writer.spare = NR_RAW(compiler->scratch, nr_cell, compiler->fill.edge_count);
    NR_TRY(nr_pool_check(compiler->budget->context, compiler->scratch));
    writer.word = circuit->steps =
        NR_RAW(compiler->pool, uint32_t, 2 * compiler->trace_count + (size_t)compiler->eliminated);
    NR_TRY(nr_pool_check(compiler->budget->context, compiler->pool));
    choose_riders(&writer);
    for (int32_t i = 0; i < compiler->eliminated; i++) {
        int32_t node = compiler->order[i];
        if (writer.plans[node].rides)
            continue;
        if (needs_step(&writer, node))
            write_step(&writer, node);
        release_cells(&writer, node);
        if (!model->is_terminal[node])
            circuit->plain_words = (size_t)(writer.word - circuit->steps);
        NR_TRY(nr_compile_poll(compiler, nr_step_cycles(step_degree(&writer, node)) / 4));
    }
    circuit->step_words = (size_t)(writer.word - circuit->steps);
    circuit->cost += (int64_t)JOIN_CYCLES * (circuit->depth - 1) * model->terminal_count;
    return NETREL_OK;
}
