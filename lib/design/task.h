/* A design resolved for one call: what each slot offers, the evaluators and the clock.
 *
 * A search evaluates from many places, so failure is sticky: the first error stays in `status`,
 * later evaluations do nothing, and the task counts as late, which ends every loop. */
#ifndef NR_DESIGN_TASK_H
#define NR_DESIGN_TASK_H

#include "design/costs.h"
#include "design/design.h"
#include "evaluate/evaluator.h"

/* Values this close, as a share of the smaller of p and q, count as equal. */
#define NR_TIE 1e-12

/* How a search samples. Every run repeats the seed, method and length of the first, so that they
 * have their random numbers in common. */
typedef struct nr_habit {
    uint64_t method, samples;
    bool on_trial; /* crude sampling, for as long as it sees enough failures */
} nr_habit;

/* One reliability among those that make the value: a pair's, or the only one. */
typedef struct nr_term {
    nr_evaluator evaluator;
    nr_habit for_values, for_slopes; /* values are far cheaper, and so get more samples */
} nr_term;

typedef struct nr_task {
    netrel_context *context;
    nr_pool pool;
    const netrel_design *design;
    netrel_status status;

    int32_t term_count;
    nr_term *terms;
    const nr_model *model; /* the first term's; all have the same slots */
    bool exact;            /* every term has a diagram */
    double diagram_nodes;

    int32_t slots;
    nr_currency currency;
    double *cost;      /* by slot, in units; NaN where there is nothing to gain */
    nr_chance *raised; /* by slot */
    double *p, *q;     /* by slot: the probabilities to evaluate */

    nr_settings asked;
    double limit;      /* seconds for the whole call; may be infinite */
    double start, end; /* of the search for the plan in hand */
    double slice;      /* seconds for a sampled gradient of one term; may be infinite */
    double margin;     /* by how much a sampled unreliability should beat a target */
    double next_poll;
    int32_t stopped; /* a netrel_stop: why the plan in hand was cut short */
    bool cancelled;
} nr_task;

/* The task's pool is to be released whatever the status. */
netrel_status nr_task_init(netrel_context *context, const netrel_design *design, nr_task *task);

/* Whether this share of the search's time has passed, or the task was cancelled or failed. */
bool nr_task_is_late(nr_task *task, double share);

/* How many of its remaining picks a heuristic must make at once to finish in time, if each round
 * takes as long as the one that began at `began`. */
double nr_task_pace(nr_task *task, double began, double picks);

/* Takes over a cancel from the context, so that the few runs which finish the plan can work. */
void nr_task_note_cancel(nr_task *task);

/* Keeps the first error. Gives whether all is well. */
bool nr_task_keep(nr_task *task, netrel_status status);

static inline bool nr_task_is_mean(const nr_task *task)
{
    return task->design->objective == NETREL_OBJECTIVE_MEAN;
}

#endif
