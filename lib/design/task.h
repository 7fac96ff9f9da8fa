/* A design resolved for one call: the candidates by slot, the evaluator and the clock.
 *
 * A search evaluates from many places, so the first error stays in `status`: later evaluations do
 * nothing, and the task counts as late, which ends every loop. */
#ifndef NR_DESIGN_TASK_H
#define NR_DESIGN_TASK_H

#include "design/costs.h"
#include "design/design.h"
#include "evaluate/common_numbers.h"
#include "graph/dependence/scenario_model.h"

/* Values this close, as a fraction of the smaller of p and q, count as equal. */
#define NR_TIE 1e-12

/* How a term is sampled. Values are far cheaper than gradients, and so get more samples. */
typedef struct nr_term_sampling {
    nr_common_numbers values, gradients;
} nr_term_sampling;

typedef struct nr_task {
    const nr_budget *run; /* of the whole call; here "budget" alone is what a plan may cost */
    netrel_context *context;
    nr_pool *pool;
    const netrel_design *design;
    netrel_status status;

    nr_evaluator *evaluator;
    const nr_objective *objective; /* a term for each pair, or just one */
    int32_t term_count;
    nr_term_sampling *sampling;
    const nr_model *model; /* the first term's; all have the same slots */
    bool exact;            /* the evaluator is compiled */
    double steps;          /* of one evaluation, if it is */

    int32_t slots;
    nr_cost_unit unit;
    double *cost;          /* by slot, in units; NaN where there is nothing to gain */
    nr_chance *reinforced; /* by slot */
    double *p, *q;         /* by slot: the probabilities to evaluate */

    double limit;       /* seconds for the whole call; may be infinite */
    double start, end;  /* of the search for the current plan */
    double run_seconds; /* seconds for a sampled gradient of one term; may be infinite */
    double margin;      /* by how much a sampled unreliability should beat a target */
    double run_error;   /* 0 if runs have common random numbers; else each is on its own, to this
                           error */
    double longest_run; /* the most that a first run which is too short may be lengthened to */
    double last_run;    /* seconds that the last sampled gradient of all terms took */
    bool unsupported;   /* the plan ends where the samples show no further gain */
    double next_poll;
    int32_t stopped; /* a netrel_stop: why the current plan was cut short */

} nr_task;

netrel_status nr_task_init(const nr_budget *run, nr_pool *pool, const netrel_design *design,
                           nr_task *task);

/* Whether this fraction of the search's time has passed, or the task was cancelled or failed. */
bool nr_task_is_late(nr_task *task, double fraction);

/* The same once another sampled gradient has been computed. */
bool nr_task_would_be_late(nr_task *task, double fraction);

/* How many of its remaining picks a heuristic must make at once to finish in time, if each round
 * takes as long as the one that began at `began`. */
double nr_task_pace(nr_task *task, double began, double picks);

/* Keeps the first error. Gives whether all is well. */
bool nr_task_keep(nr_task *task, netrel_status status);

/* The least change of a value that is more than rounding. */
static inline double nr_resolution(nr_chance value)
{
    return NR_TIE * NR_MIN(value.p, value.q);
}

/* What the rounding of an exact Birnbaum measure is relative to. For service it is a difference of
 * unreliabilities, even where those are near 1. */
static inline double nr_birnbaum_scale(const nr_task *task, nr_chance value)
{
    return task->model->rule == NR_SERVICE ? value.q : NR_MIN(value.p, value.q);
}

static inline bool nr_is_better(nr_chance value, nr_chance other)
{
    return nr_rise(other, value) > nr_resolution(other);
}

/* The cutoff of a search: a plan must reach a target, or beat the best plan so far. */
typedef struct nr_cutoff {
    nr_chance value;
    bool is_target;
} nr_cutoff;

static inline bool nr_passes(nr_cutoff cutoff, nr_chance value)
{
    return cutoff.is_target ? nr_rise(cutoff.value, value) >= -nr_resolution(cutoff.value)
                            : nr_is_better(value, cutoff.value);
}

#endif
