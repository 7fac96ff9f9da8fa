/* Who is cut off, in 512 states of a service model at once. */
#ifndef NR_MONTECARLO_CRUDE_SERVICE_STATES_H
#define NR_MONTECARLO_CRUDE_SERVICE_STATES_H

#include "montecarlo/kernels/kernels.h"

/* What the threads share. */
typedef struct nr_service_graph {
    const nr_model *model;
    nr_model ungrouped; /* the same, if it has no groups */
    const nr_kernels *kernels;
    nr_reach_graph reach;
    int32_t *place;     /* by node: its number in `reach` */
    int32_t label_bits; /* 0 unless the origins share one labelling of the connected pieces */
    int64_t cycles;     /* predicted, for 512 states */
} nr_service_graph;

netrel_status nr_service_graph_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                                    nr_service_graph *graph);

/* Each thread needs its own. */
typedef struct nr_service_states {
    const nr_service_graph *graph;
    nr_row *down;   /* the input, by slot */
    double *losses; /* the result, by lane: the weight that is cut off */
    const double *lane_weights;
    double *cut_weights; /* NULL, or by consumer: grows by those of the lanes where it is cut off */
    nr_row *ungrouped_down;
    nr_reach reach;
    nr_row *labels;
} nr_service_states;

netrel_status nr_service_states_init(netrel_context *context, nr_pool *pool,
                                     const nr_service_graph *graph, nr_service_states *states);

/* Fills the losses of `count` lanes from `first`. Unless `cut_counts` is NULL, it adds to each
 * consumer's the number of those lanes in which it is cut off. */
void nr_service_states_weigh(nr_service_states *states, int32_t first, int32_t count,
                             uint64_t *cut_counts);

/* The losses in the best and in the worst state that can happen. A consumer whose count does not
 * rise is always served, and one whose count rises by 2 never is. */
nr_interval nr_service_loss_range(nr_service_states *states, uint64_t *cut_counts);

/* Samples a batch, if 512 take so many cycles. */
uint64_t nr_service_grain(int64_t cycles_a_row);

static inline bool nr_lane_is_set(const nr_row *row, int32_t lane)
{
    return row->words[lane / 64] >> lane % 64 & 1;
}

static inline void nr_lane_flip(nr_row *row, int32_t lane)
{
    row->words[lane / 64] ^= UINT64_C(1) << lane % 64;
}

#endif
