/* A tape: a computation on probabilities, recorded once as a straight-line program over numbered
 * cells. It can be run for any inputs, and differentiated in forward and in reverse mode.
 *
 * A *chance* is two cells side by side, p and then q, and is known by the first. Every step adds
 * positive terms, so a value keeps its digits however small it is. Derivatives are by q, with p as
 * its complement. */
#ifndef NR_CORE_TAPE_H
#define NR_CORE_TAPE_H

#include "core/context.h"

/* The first cells hold 1, 0 and 1: the chances of what always works and of what never does. */
enum { NR_TAPE_ONE, NR_TAPE_ZERO, NR_TAPE_CONSTANTS = 3 };
enum { NR_TAPE_ALWAYS = NR_TAPE_ONE, NR_TAPE_NEVER = NR_TAPE_ZERO };

/* The numbers of one run. `derivatives` are tangents in forward mode, and adjoints in reverse mode.
 */
typedef struct nr_tape_run {
    double *values, *derivatives; /* by cell; 0 at first but for the inputs */
    double *work;                 /* for calls */
} nr_tape_run;

/* A routine with derivatives of its own, for work that is too large to record step by step. */
typedef struct nr_tape_call {
    void (*forward)(const struct nr_tape_call *call, nr_tape_run run);
    void (*reverse)(const struct nr_tape_call *call, nr_tape_run run);
    size_t steps;                      /* about what it costs */
    size_t forward_work, reverse_work; /* the doubles that each needs */
} nr_tape_call;

/* cell = p works + q fails; or, with a chance of -1, the call whose number is `cell`. */
typedef struct nr_tape_step {
    int32_t chance, cell, works, fails;
} nr_tape_step;

/* Zeroed but for its pool, it is empty; a failed addition shows in the pool. */
typedef struct nr_tape {
    nr_pool *pool;
    nr_tape_step *steps;
    size_t count, capacity;
    int32_t cells;
    const nr_tape_call **calls;
    size_t call_count, call_capacity;
    nr_tape_call needs; /* the steps of the whole tape, and the most work of a call */
} nr_tape;

/* Gives the first of so many new cells. */
static inline int32_t nr_tape_cells(nr_tape *tape, size_t count)
{
    tape->cells += (int32_t)count;
    return tape->cells - (int32_t)count;
}

/* The call must live as long as the tape. */
void nr_tape_add_call(nr_tape *tape, const nr_tape_call *call);

/* The cell that holds `works` or `fails`, by a chance. */
int32_t nr_tape_mix(nr_tape *tape, int32_t chance, int32_t works, int32_t fails);

/* The chance that both of two independent parts work, or that one does. */
int32_t nr_tape_series(nr_tape *tape, int32_t a, int32_t b);
int32_t nr_tape_parallel(nr_tape *tape, int32_t a, int32_t b);

/* Computes the values and, unless `derivatives` is NULL, how fast they change with the inputs. */
void nr_tape_forward(const nr_tape *tape, nr_tape_run run);

/* Given the values, and the weights of some cells in a sum: the derivative of that sum by each. */
void nr_tape_reverse(const nr_tape *tape, nr_tape_run run);

#endif
