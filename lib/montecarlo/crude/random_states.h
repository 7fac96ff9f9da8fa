/* Random states of the components, by comparing uniform numbers with q. */
#ifndef NR_MONTECARLO_CRUDE_RANDOM_STATES_H
#define NR_MONTECARLO_CRUDE_RANDOM_STATES_H

#include "montecarlo/kernels/kernels.h"

/* By slot, q as a binary fraction of 64 digits. NULL if memory runs out. */
uint64_t *nr_state_limits(nr_pool *pool, const nr_model *model);

/* Draws the state with this index into `up`; false if something is down. */
bool nr_draw_state(const uint64_t *limits, int32_t slots, uint64_t seed, uint64_t index,
                   uint8_t *up);

/* The probabilities of rows, made ready to draw 512 states at once. */
typedef struct nr_state_rows {
    int32_t count;
    const nr_kernels *kernels;
    nr_digits *digits; /* the first of q */
    uint64_t *tails;   /* the next 64 */
    double *all_up;    /* instead, where failures are rare: the chance that no lane is down */
} nr_state_rows;

/* Without `row_slots`, each slot has the row of its own number. */
netrel_status nr_state_rows_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                                 const int32_t *row_slots, nr_state_rows *states);

/* Predicted cycles of a draw. */
int64_t nr_state_rows_cost(const nr_state_rows *states);

typedef struct nr_state_stream {
    nr_row_random rows;
    nr_random salts;
} nr_state_stream;

nr_state_stream nr_state_stream_make(uint64_t seed, uint64_t index);

/* Sets the bits of the components that are down. What it takes from the stream does not depend on
 * the probabilities. */
void nr_draw_state_rows(const nr_state_rows *states, nr_state_stream *stream, nr_row *rows);

/* From the rows of a model with groups, that of a slot of its ungrouped model. */
nr_row nr_ungrouped_row(const struct nr_groups *groups, const nr_row *down, int32_t slot);

#endif
