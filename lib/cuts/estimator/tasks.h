/* The tasks of the cut engine, and how far each searches in a pass. */
#ifndef NR_CUTS_ESTIMATOR_TASKS_H
#define NR_CUTS_ESTIMATOR_TASKS_H

#include "cuts/estimator/pass.h"

typedef struct nr_cut_tasks {
    nr_cut_task *items; /* those of vertices, and then those of sound links */
    int32_t count, vertex_count;
    double *values; /* by vertex with an event: its probability so far, or 0 */
    /* The effect on a derivative of a cut of probability 1, at a link that is not sound. The first
     * is for the gradient, and the second for frequencies. */
    double ordinary[2];
} nr_cut_tasks;

static const double nr_first_tolerance = 0.05;

/* Also fills the pass, whose problem is set, but for its batches. */
netrel_status nr_cut_tasks_init(netrel_context *context, nr_pool *pool, nr_cut_pass *pass,
                                nr_cut_tasks *tasks);

/* Sets the ranks and thresholds of the next pass. `sums` are the results so far, or NULL. */
netrel_status nr_cut_tasks_prepare(netrel_context *context, nr_cut_tasks *tasks, nr_cut_pass *pass,
                                   const nr_cut_sum *sums, double tolerance);

#endif
