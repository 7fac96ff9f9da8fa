/* Minimum cuts between a terminal and the terminals before it, where a component costs -log q, so
 * that the cheapest cut is the likeliest. They come from a maximum flow out of that terminal. */
#ifndef NR_CUTS_MIN_CUT_H
#define NR_CUTS_MIN_CUT_H

#include "graph/residual.h"

typedef struct nr_min_cut {
    const double *rate; /* by slot: its cost */
    nr_split_network network;
    int32_t *rank; /* by vertex: its place among the targets; -1 at the root, else INT32_MAX */

    int32_t target;  /* the rank of the terminal that is to be cut off */
    int32_t starts;  /* so many vertices, the first of each search, must lie on its side */
    uint8_t *is_far; /* by vertex: a required arc leads to it */
    uint8_t *arc_marks;
    int32_t *touched, touched_count; /* arcs to clean up */
    double cost;                     /* of the last cut; if it passed the limit, a lower bound */
    double work;                     /* arcs looked at */
} nr_min_cut;

netrel_status nr_min_cut_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                              const double *rate, nr_min_cut *solver);

/* Starts a problem. The next two calls then demand that an arc is in the cut, or is not. */
void nr_min_cut_start(nr_min_cut *solver, int32_t target);
void nr_min_cut_require(nr_min_cut *solver, int32_t arc);
void nr_min_cut_forbid(nr_min_cut *solver, int32_t arc);

enum { NR_CUT_OVER_LIMIT = -1, NR_CUT_PAUSED = -2 };

/* Lists the arcs of the cheapest cut and gives their count, unless it costs more than `limit`.
 * Pauses once the work passes `pause`; a further call goes on. */
int32_t nr_min_cut_solve(nr_min_cut *solver, double limit, double pause, int32_t *arcs);

#endif
