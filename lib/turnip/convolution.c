/* The textbook sum of exponentials is tried first, from the last state backwards: when failures
 * are rare a few terms settle it, however long the trajectory. Where its running error bound shows
 * cancellation, uniformization takes over, whose terms are all positive. */
#include "turnip/convolution.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { MOST_EXPONENTIALS = 96 };
static const double rounding_allowed = 1e-8, truncation_allowed = 1e-12;
static const double longest_slice = 600; /* so that exp(-slice) is a normal number */

netrel_status nr_convolution_init(netrel_context *context, nr_pool *pool, int32_t most_states,
                                  nr_convolution *convolution)
{
    size_t states = (size_t)most_states + 2;
    *convolution = (nr_convolution){.mass = nr_alloc_aligned(pool, states, sizeof(double))};
    convolution->scratch = nr_alloc_aligned(pool, 3 * states, sizeof(double));
    return nr_pool_check(context, pool);
}

double nr_laplace_product(const double *rate, int32_t count, double shift, double exponent)
{
    double product = 1;
    for (int32_t i = 0; i < count; i++) {
        product *= rate[i] / (rate[i] + shift);
        if (product > 1e200 || product < 1e-200) {
            exponent += log(product);
            product = 1;
        }
    }
    return fabs(exponent) < 700 ? product * exp(exponent) : exp(exponent + log(product));
}

/* Adds the term in exp(-rate[pole]) to each state that has one. Gives the sum of their sizes. */
static double add_exponential(nr_convolution *convolution, const double *rate, int32_t states,
                              int32_t pole, double *total)
{
    double term = nr_laplace_product(rate, pole, -rate[pole], -rate[pole]), size = term;
    convolution->mass[pole] = term;
    *total += term;
    for (int32_t state = pole + 1; state < states; state++) {
        term *= rate[state - 1] / (rate[state] - rate[pole]);
        convolution->mass[state] += term;
        *total += term;
        size += fabs(term);
    }
    return size;
}

static bool sum_exponentials(nr_convolution *convolution, const double *rate, int32_t states)
{
    double total = 0, error = 0, upper_bound = 1;
    int32_t pole = states;
    while (pole > 0) {
        double size = add_exponential(convolution, rate, states, --pole, &total);
        error += size * (states + rate[pole]) * DBL_EPSILON;
        if (pole == states - 1 && rate[pole] > 0) /* the last exponential bounds the whole */
            upper_bound = fmin(size * states * rate[0] / rate[pole], 1);
        if (!(error <= rounding_allowed * NR_MAX(upper_bound, convolution->negligible)) ||
            states - pole > MOST_EXPONENTIALS)
            return false;
        if (size <= truncation_allowed * NR_MAX(total, convolution->negligible))
            break;
    }
    double smaller = NR_MAX(total, convolution->negligible);
    if (error > rounding_allowed * (convolution->wants_p ? NR_MIN(smaller, 1 - total) : smaller))
        return false;
    convolution->first = pole;
    for (int32_t state = pole; state < states; state++)
        convolution->mass[state] = NR_MAX(convolution->mass[state], 0);
    return true;
}

/* Uniformization: moves `mass`, whose entry `states` is UP, on by the time in which a Poisson
 * clock as fast as the first state is expected to tick `ticks` times. */
static void advance_slice(double *mass, double *scratch, int32_t states, double ticks)
{
    const double *move = scratch, *stay = move + states + 1;
    double *now = scratch + 2 * (size_t)(states + 1), weight = exp(-ticks);
    for (int32_t state = 0; state <= states; state++) {
        now[state] = mass[state];
        mass[state] *= weight;
    }
    for (int32_t tick = 1; tick <= ticks || weight > DBL_EPSILON * mass[states]; tick++) {
        weight *= ticks / tick;
        double arriving = 0;
        for (int32_t state = 0; state <= states; state++) {
            double here = now[state];
            now[state] = here * stay[state] + arriving;
            mass[state] += weight * now[state];
            arriving = here * move[state];
        }
    }
}

static void uniformize(double *mass, double *scratch, const double *rate, int32_t states,
                       double duration)
{
    memset(mass, 0, ((size_t)states + 1) * sizeof *mass);
    mass[0] = 1;
    if (rate[0] == 0)
        return;
    double *move = scratch, *stay = move + states + 1, ticks = rate[0] * duration;
    for (int32_t state = 0; state <= states; state++) {
        double leaving = state < states ? rate[state] : 0;
        move[state] = leaving / rate[0];
        stay[state] = (rate[0] - leaving) / rate[0];
    }
    int32_t slices = (int32_t)(ticks / longest_slice) + 1;
    for (int32_t slice = 0; slice < slices; slice++)
        advance_slice(mass, scratch, states, ticks / slices);
}

double nr_tilt_needed(const double *rate, int32_t states)
{
    double tilt = 0;
    for (int round = 0; round < 100 && rate[states - 1] > 0; round++) {
        double mean = 0, variance = 0;
        for (int32_t state = 0; state < states; state++) {
            double wait = 1 / (rate[state] + tilt);
            mean += wait;
            variance += wait * wait;
        }
        if (!(mean > 1 + (round ? 0.25 : 2.5) * sqrt(variance)) && mean < 2)
            break;
        tilt += fmax(mean * (mean - 1) / variance, 1); /* Newton's step for 1 / mean = 1 */
    }
    return tilt;
}

static bool is_affordable(double rate, int32_t left, int32_t states, double duration)
{
    return left == 1 || left * (1.25 * rate * duration + left) <= 32768 + 32.0 * states;
}

/* Draws the times of early steps until uniformizing the rest is cheap. Gives the likelihood ratio
 * of the tilt. */
static double sum_positive_terms(nr_convolution *convolution, const double *rate, int32_t states,
                                 const double *time, nr_random *random)
{
    bool tilts = convolution->wants_p && !time && !is_affordable(rate[0], states, states, 1);
    double tilt = tilts ? nr_tilt_needed(rate, states) : 0, now = 0;
    int32_t state = 0;
    for (; !is_affordable(rate[state], states - state, states, 1 - now); state++) {
        now = time ? time[state] : now - log(nr_random_unit(random)) / (rate[state] + tilt);
        if (now >= 1)
            break;
    }
    convolution->first = state;
    uniformize(convolution->mass + state, convolution->scratch, rate + state,
               now < 1 ? states - state : 1, fmax(1 - now, 0));
    if (now >= 1)
        memset(convolution->mass + state + 1, 0, (size_t)(states - state) * sizeof(double));
    return tilt > 0 ? nr_laplace_product(rate, state, tilt, tilt * fmin(now, 1)) : 1;
}

void nr_convolve(nr_convolution *convolution, const double *rate, int32_t states,
                 const double *time, nr_random *random)
{
    bool summed = sum_exponentials(convolution, rate, states) || states == 0;
    double ratio = summed ? 1 : sum_positive_terms(convolution, rate, states, time, random);
    double down = 0;
    for (int32_t state = convolution->first; state < states; state++)
        down += convolution->mass[state] *= ratio;
    double up = summed ? fmax(1 - down, 0) : convolution->mass[states] * ratio;
    convolution->chance = (nr_chance){up, ratio == 1 ? down : 1 - up};
}
