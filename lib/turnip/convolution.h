/* Where a trajectory is at time 1, given the rates at which it leaves its states. */
#ifndef NR_TURNIP_CONVOLUTION_H
#define NR_TURNIP_CONVOLUTION_H

#include "core/random.h"
#include "stats/estimate.h"

/* Each thread needs its own. */
typedef struct nr_convolution {
    double negligible; /* errors far below this do not matter */
    bool wants_p;      /* whether a very small probability of UP must keep its digits */

    nr_chance chance; /* of having left the last state, and of not */
    double *mass;     /* by state, from `first` on: the probability of being there */
    int32_t first;    /* earlier states have none to speak of */
    double *scratch;
} nr_convolution;

netrel_status nr_convolution_init(netrel_context *context, nr_pool *pool, int32_t most_states,
                                  nr_convolution *convolution);

/* `rate` does not rise. The result is exact to eight digits or more, unless that would cost far
 * more than the trajectory did. It is then exact given the times of the early steps, and so still
 * unbiased: those in `time` or, if that is NULL, fresh ones. Only then, and only with `wants_p`,
 * may the masses have a sum other than `chance.q`. */
void nr_convolve(nr_convolution *convolution, const double *rate, int32_t states,
                 const double *time, nr_random *random);

/* Exponential tilting: if the last state is hardly ever left by time 1, what to add to each rate
 * so that the mean time to leave it is about 1. */
double nr_tilt_needed(const double *rate, int32_t states);

/* exp(exponent) times the product of rate / (rate + shift), safe from overflow on the way. */
double nr_laplace_product(const double *rate, int32_t count, double shift, double exponent);

#endif
