/* Turns the trace of an elimination into steps: chooses which to fuse, and gives edges their cells.
 * A node's parent in the elimination tree is its neighbour that is eliminated first. Nothing reads
 * what a node writes before its parent does, so its step can be fused with the parent's. */
#include "montecarlo/kernels/circuit_compiler.h"

enum { STEP_CYCLES = 4, PAIR_CYCLES = 3, JOIN_CYCLES = 3 };

typedef struct step_layout {
    size_t trace;  /* where its entries start */
    int32_t place; /* in the order, from 1; 0 if it stays */
    int32_t fused; /* or -1 */
    int32_t gain;  /* cycles saved by fusing that child, less what the child gives up */
    bool is_deferred;
    nr_cell to_fused; /* the edge from the node being fused to this one */
} step_layout;

typedef struct step_writer {
    nr_compiler *compiler;
    step_layout *layouts; /* by node */
    nr_cell *spare;       /* cells to use again, which keeps the rows in the nearest cache */
    size_t spare_count;
    uint32_t *word;
} step_writer;

int64_t nr_step_cycles(int64_t degree)
{
    return STEP_CYCLES + degree + PAIR_CYCLES * degree * (degree - 1) / 2;
}

static int64_t fusion_cycles(int64_t degree)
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
    int32_t edge = writer->compiler->trace[writer->layouts[node].trace + (size_t)(i * (i + 1) / 2)];
    return (nr_arc){nr_fill_far_end(&writer->compiler->fill, edge, node), edge};
}

static void offer_fusion(step_writer *writer, int32_t node)
{
    step_layout *layouts = writer->layouts;
    const uint8_t *is_terminal = writer->compiler->model->is_terminal;
    int32_t parent = -1;
    for (int32_t i = 0; i < step_degree(writer, node); i++) {
        int32_t other = traced_arc(writer, node, i).node;
        if (layouts[other].place > 0 &&
            (parent < 0 || layouts[other].place < layouts[parent].place))
            parent = other;
    }
    if (parent < 0 || !needs_step(writer, node) || !needs_step(writer, parent) ||
        is_terminal[node] != is_terminal[parent])
        return;
    int64_t gain = nr_step_cycles(step_degree(writer, node)) -
                   fusion_cycles(step_degree(writer, parent)) - layouts[node].gain;
    if (gain > layouts[parent].gain) {
        layouts[parent].gain = (int32_t)gain;
        layouts[parent].fused = node;
    }
}

/* The matching of children to parents that saves most, by dynamic programming on the tree. */
static void choose_fusions(step_writer *writer)
{
    const nr_compiler *compiler = writer->compiler;
    size_t trace = 0;
    for (int32_t i = 0; i < compiler->eliminated; i++) {
        int32_t node = compiler->order[i], degree = step_degree(writer, node);
        writer->layouts[node] = (step_layout){.trace = trace, .place = i + 1, .fused = -1};
        trace += (size_t)(degree * (degree + 1) / 2);
    }
    for (int32_t i = 0; i < compiler->eliminated; i++)
        offer_fusion(writer, compiler->order[i]);
    for (int32_t i = compiler->eliminated - 1; i >= 0; i--) {
        const step_layout *layout = &writer->layouts[compiler->order[i]];
        if (!layout->is_deferred && layout->fused >= 0)
            writer->layouts[layout->fused].is_deferred = true;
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

/* Notes the fused node's edges at their far ends. */
static void note_fused_edges(step_writer *writer, int32_t node, int32_t fused)
{
    const nr_compiler *compiler = writer->compiler;
    for (int32_t i = 0; i < step_degree(writer, node); i++)
        writer->layouts[traced_arc(writer, node, i).node].to_fused = compiler->circuit->absent;
    for (int32_t i = 0; i < step_degree(writer, fused); i++) {
        nr_arc arc = traced_arc(writer, fused, i);
        writer->layouts[arc.node].to_fused = *edge_cell(writer, arc.link);
    }
}

static void write_step(step_writer *writer, int32_t node)
{
    const nr_compiler *compiler = writer->compiler;
    const step_layout *layout = &writer->layouts[node];
    const int32_t *trace = compiler->trace + layout->trace;
    int32_t degree = step_degree(writer, node);
    bool is_fused = layout->fused >= 0;
    *writer->word++ = (uint32_t)degree | (is_fused ? NR_STEP_FUSED : 0U);
    if (is_fused) {
        note_fused_edges(writer, node, layout->fused);
        write_cell(writer, layout->to_fused);
    }
    for (int32_t i = 0; i < degree; i++) {
        write_cell(writer, *edge_cell(writer, *trace++));
        if (is_fused)
            write_cell(writer, writer->layouts[traced_arc(writer, node, i).node].to_fused);
        for (int32_t j = 0; j < i; j++)
            write_pair(writer, *trace++);
    }
    compiler->circuit->cost += nr_step_cycles(degree) + (is_fused ? fusion_cycles(degree) : 0);
    if (is_fused)
        release_cells(writer, layout->fused);
}

netrel_status nr_compile_steps(nr_compiler *compiler)
{
    nr_circuit *circuit = compiler->circuit;
    const nr_model *model = compiler->model;
    step_writer writer = {.compiler = compiler};
    writer.layouts = NR_NEW(compiler->scratch, step_layout, model->nodes);
    writer.spare = NR_RAW(compiler->scratch, nr_cell, compiler->fill.edge_count);
    NR_TRY(nr_pool_check(compiler->budget->context, compiler->scratch));
    writer.word = circuit->steps =
        NR_RAW(compiler->pool, uint32_t, 2 * compiler->trace_count + (size_t)compiler->eliminated);
    NR_TRY(nr_pool_check(compiler->budget->context, compiler->pool));
    choose_fusions(&writer);
    for (int32_t i = 0; i < compiler->eliminated; i++) {
        int32_t node = compiler->order[i];
        if (writer.layouts[node].is_deferred)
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
