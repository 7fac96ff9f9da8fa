/* One pass of the frontier sweep that keeps a limited number of states at each table. */
#ifndef NR_FRONTIER_SAMPLED_RESAMPLING_H
#define NR_FRONTIER_SAMPLED_RESAMPLING_H

#include "core/random.h"
#include "frontier/sampled/importance_function.h"

#include <stdatomic.h>

/* Each thread needs its own. */
typedef struct nr_resampler {
    const nr_model *model;
    const nr_lookahead *lookahead;
    const nr_budget *budget; /* to poll; NULL off the calling thread */
    atomic_int *stop;        /* the netrel_stop that any poll has met */
    size_t width;
    nr_state_table table, spare;
    double *priority, *light;
    size_t unpolled; /* states */
} nr_resampler;

typedef struct nr_pass {
    nr_chance settled;
    bool dropped_any;
    double dropped;  /* weight */
    double variance; /* relative, if each importance had a relative error of 1 */
    double heaviest; /* the most weight that a dropped state would have had if kept */
} nr_pass;

double nr_resampler_bytes(const nr_schedule *schedule, double width);

/* Sets the width, of a struct whose first four fields are set. */
netrel_status nr_resampler_reserve(netrel_context *context, nr_pool *pool, size_t width,
                                   nr_resampler *resampler);

/* With `reweight`, what is settled is unbiased. Without, it is certain, and the rest of the weight
 * was dropped. False if it was stopped. */
bool nr_resampler_pass(nr_resampler *resampler, bool reweight, nr_random *random, nr_pass *pass);

#endif
