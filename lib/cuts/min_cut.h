/* Cheapest cuts between a terminal and the terminals ranked before it, where a component costs its
 * birth rate. Paths are sought from the sink backwards, so a cut near it takes only local work. */
#ifndef NR_CUTS_MIN_CUT_H
#define NR_CUTS_MIN_CUT_H

#include "graph/adjacency.h"

/* A network of one-way pipes: two for a two-way link, and one through each node that can fail. */
typedef struct nr_min_cut {
    const double *rate;
    nr_model pipes; /* only its nodes, links, from, to and link_slot */
    nr_adjacency adjacency;
    int32_t *rank;  /* by vertex: its place among the terminals, nearest to the first one first */
    int32_t *sinks; /* by rank, from 1 */
    int32_t ranks;

    double *flow;
    uint8_t *pipe_marks, *vertex_marks;
    int32_t *touched, touched_count; /* pipes to clean up */
    int32_t *queue, seeded, queued, *via;
    int32_t sink_rank;
    double cost; /* of the last cut; if it was too dear, no more than its cost */
    double work; /* arcs looked at */
} nr_min_cut;

netrel_status nr_min_cut_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                              const double *rate, nr_min_cut *solver);

/* Starts a problem; the two calls after this one narrow it. */
void nr_min_cut_start(nr_min_cut *solver, int32_t rank);
void nr_min_cut_require(nr_min_cut *solver, int32_t pipe);
void nr_min_cut_forbid(nr_min_cut *solver, int32_t pipe);

enum { NR_CUT_TOO_DEAR = -1, NR_CUT_PAUSED = -2 };

/* Lists the pipes of the cheapest cut and gives their count, unless it costs more than `limit`.
 * Pauses once the work passes `pause`; a further call goes on. */
int32_t nr_min_cut_solve(nr_min_cut *solver, double limit, double pause, int32_t *pipes);

#endif
