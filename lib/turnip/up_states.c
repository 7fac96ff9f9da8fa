#include "turnip/up_states.h"

#include "stats/distributions.h"
#include "turnip/convolution.h"

#include <math.h>

netrel_status nr_up_state_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                               nr_up_state *state)
{
    double *times = nr_alloc_aligned(pool, (size_t)model->slots + 2, sizeof *times);
    state->up = nr_alloc_aligned(pool, (size_t)model->slots, 1);
    NR_TRY(nr_critical_init(context, pool, model, &state->critical));
    state->times = times + 1;
    return NETREL_OK;
}

/* Where the last step seldom comes by time 1, tilted waits give just the proportions of the times.
 * The last time is then drawn below 1, from the power law that is closest to its own given those
 * proportions. Gives the likelihood ratio. */
static double draw_step_times(const double *rate, int32_t steps, double *times, nr_random *random)
{
    double tilt = nr_tilt_needed(rate, steps), now = 0, exposure = 0;
    for (int32_t step = 0; step < steps; step++) {
        double wait = -log(nr_random_unit(random)) / (rate[step] + tilt);
        times[step] = now += wait;
        exposure += rate[step] * wait;
    }
    if (tilt == 0)
        return now <= 1;
    double mean_rate = exposure / now, power = fmax(steps - mean_rate, 1);
    double last = pow(nr_random_unit(random), 1 / power);
    for (int32_t step = 0; step < steps; step++)
        times[step] *= last / now;
    double exponent = steps * log(mean_rate + tilt) - nr_log_factorial(steps - 1) +
                      (steps - power) * log(last) - last * mean_rate - log(power);
    return nr_laplace_product(rate, steps, tilt, exponent);
}

double nr_up_state_draw(nr_up_state *state, const nr_trajectory *trajectory, nr_random *random)
{
    int32_t steps = trajectory->length;
    if (steps == 0 || trajectory->rate[steps - 1] == 0) /* the outcome is certain */
        return 0;
    double weight = draw_step_times(trajectory->rate, steps, state->times, random);
    if (weight == 0)
        return 0;
    /* The trajectory says nothing of a slot once it is closed, or once the network is UP. */
    for (int32_t slot = 0; slot < trajectory->model->slots; slot++) {
        double left = fmax(1 - state->times[NR_MIN(trajectory->ended[slot], steps - 1)], 0);
        double rate = trajectory->slot_rate[slot];
        state->up[slot] = isinf(rate) || nr_random_unit(random) > exp(-rate * left);
    }
    for (int32_t step = 0; step < steps; step++)
        state->up[trajectory->born[step]] = 1;
    return weight;
}
