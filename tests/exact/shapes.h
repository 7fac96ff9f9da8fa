/* Networks of known shape for the exact tests, shuffled and relabelled by a seed. */
#ifndef TESTS_EXACT_SHAPES_H
#define TESTS_EXACT_SHAPES_H

#include "oracle.h"

#include "bdd/diagram.h"
#include "core/random.h"
#include "frontier/full_sweep.h"

#include <math.h>

/* A model under construction, with arrays that can be written. */
typedef struct shape {
    nr_pool pool;
    nr_model model;
    int32_t *from, *to, *link_slot, *node_slot, *terminals, *label;
    uint8_t *is_terminal;
    double *p, *q, *threshold;
    nr_random random;
} shape;

static inline shape new_shape(int32_t nodes, int32_t most_links, uint64_t seed)
{
    shape made = {.pool = nr_pool_make(ctx), .random = nr_random_stream(seed, "shape", 0)};
    int32_t **by_link[] = {&made.from, &made.to, &made.link_slot};
    int32_t **by_node[] = {&made.node_slot, &made.terminals, &made.label};
    for (int i = 0; i < 3; i++) {
        *by_link[i] = NR_NEW(&made.pool, int32_t, most_links);
        *by_node[i] = NR_NEW(&made.pool, int32_t, nodes);
    }
    made.is_terminal = NR_NEW(&made.pool, uint8_t, nodes);
    made.p = NR_NEW(&made.pool, double, nodes + most_links);
    made.q = NR_NEW(&made.pool, double, nodes + most_links);
    made.threshold = NR_COPY(&made.pool, double, &(double){1}, 1);
    for (int32_t node = 0; node < nodes; node++) {
        made.node_slot[node] = -1;
        made.label[node] = node;
    }
    nr_random_shuffle(&made.random, made.label, nodes);
    made.model = (nr_model){.nodes = nodes,
                            .from = made.from,
                            .to = made.to,
                            .terminals = made.terminals,
                            .is_terminal = made.is_terminal,
                            .levels = 1,
                            .thresholds = made.threshold,
                            .link_slot = made.link_slot,
                            .node_slot = made.node_slot,
                            .p = made.p,
                            .q = made.q};
    return made;
}

/* A negative q means that it never fails. */
static inline int32_t new_slot(shape *made, double q)
{
    if (q < 0)
        return -1;
    made->p[made->model.slots] = 1 - q;
    made->q[made->model.slots] = q;
    return made->model.slots++;
}

static inline void add_link(shape *made, int32_t a, int32_t b, double q)
{
    int32_t last = made->model.links++;
    uint32_t place = nr_random_below(&made->random, (uint32_t)last + 1);
    made->from[last] = made->from[place];
    made->to[last] = made->to[place];
    made->link_slot[last] = made->link_slot[place];
    made->from[place] = made->label[a];
    made->to[place] = made->label[b];
    made->link_slot[place] = new_slot(made, q);
}

static inline void let_node_fail(shape *made, int32_t node, double q)
{
    made->node_slot[made->label[node]] = new_slot(made, q);
}

static inline void add_terminal(shape *made, int32_t node)
{
    if (!made->is_terminal[made->label[node]])
        made->terminals[made->model.terminal_count++] = made->label[node];
    made->is_terminal[made->label[node]] = 1;
}

static inline void add_all_terminals(shape *made)
{
    for (int32_t node = 0; node < made->model.nodes; node++)
        add_terminal(made, node);
}

static inline shape grid_shape(int32_t side, bool corners, double q, uint64_t seed)
{
    shape made = new_shape(side * side, 2 * side * side, seed);
    for (int32_t node = 0; node < side * side; node++) {
        if (node % side > 0)
            add_link(&made, node - 1, node, q);
        if (node >= side)
            add_link(&made, node - side, node, q);
        if (!corners || node == 0 || node == side * side - 1)
            add_terminal(&made, node);
    }
    return made;
}

static inline shape cube_shape(int32_t dimension, double q)
{
    shape made = new_shape(1 << dimension, dimension << dimension, 1);
    for (int32_t node = 0; node < 1 << dimension; node++)
        for (int32_t bit = 1; bit <= node; bit *= 2)
            if (node & bit)
                add_link(&made, node ^ bit, node, q);
    return made;
}

static inline shape complete_shape(int32_t nodes, double q)
{
    shape made = new_shape(nodes, nodes * nodes / 2, 1);
    for (int32_t a = 0; a < nodes; a++)
        for (int32_t b = 0; b < a; b++)
            add_link(&made, a, b, q);
    add_all_terminals(&made);
    return made;
}

/* The chance that a complete graph has at most so many pieces, by Gilbert's recurrence on the piece
 * that holds the first node. */
static inline double complete_within_pieces(int32_t nodes, double q, int32_t most)
{
    double chance[16][16] = {{0}}, sum = 0; /* by nodes, and by pieces */
    for (int32_t n = 1; n <= nodes; n++) {
        double choices = 1;
        chance[n][1] = 1;
        for (int32_t k = 1; k < n; choices *= (double)(n - k) / k, k++) {
            double apart = choices * chance[k][1] * pow(q, k * (n - k));
            chance[n][1] -= apart;
            for (int32_t pieces = 1; pieces < most; pieces++)
                chance[n][pieces + 1] += apart * chance[n - k][pieces];
        }
    }
    for (int32_t pieces = 1; pieces <= most; pieces++)
        sum += chance[nodes][pieces];
    return sum;
}

static inline nr_schedule *schedule_shape(shape *made)
{
    nr_schedule *schedule = NULL;
    expect_ok(nr_schedule_new(nr_begin(ctx), &made->pool, &made->model, INFINITY, &schedule));
    return schedule;
}

static inline nr_diagram *compile_shape(shape *made)
{
    nr_diagram *diagram = NULL;
    expect_ok(nr_diagram_compile(nr_begin(ctx), &made->pool, &made->model, INFINITY, &diagram));
    return diagram;
}

/* Also frees the shape. */
static inline nr_chance sweep_shape(shape *made)
{
    nr_chance chance;
    expect_ok(nr_sweep_exact(nr_begin(ctx), &made->model, schedule_shape(made), INFINITY, &chance));
    nr_pool_release(&made->pool);
    return chance;
}

#endif
