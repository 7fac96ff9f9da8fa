/* The law of the sum of two lives. If the sum is at most t, one of them is at most t / 2. So it is
 * two integrals, each over the quantiles of one life up to t / 2, of the other's law at what is
 * left of t. That needs no density, keeps clear of both laws' ends, and adds positive terms. */
#include "lifetime/law.h"

#include <math.h>

typedef struct sum_half {
    netrel_context *context;
    const netrel_law *shorter, *other;
    double time;
    bool outlives; /* integrate the survival over the survival, not failure over failure */
} sum_half;

static netrel_status sum_half_at(void *state, double probability, nr_chance *chance)
{
    const sum_half *half = state;
    nr_chance place = {half->outlives ? probability : 1 - probability,
                       half->outlives ? 1 - probability : probability};
    double life = 0;
    NR_TRY(nr_law_time(half->context, half->shorter, place, &life));
    NR_TRY(
        nr_law_chance(half->context, half->other, half->time - fmin(life, half->time / 2), chance));
    chance->p = half->outlives ? chance->p : chance->q;
    return NETREL_OK;
}

static netrel_status sum_side(netrel_context *context, nr_integral *integral,
                              const netrel_law laws[2], double time, bool outlives, double *side)
{
    nr_chance middle[2];
    *side = 0;
    for (int i = 0; i < 2; i++) {
        sum_half half = {context, &laws[i], &laws[!i], time, outlives};
        NR_TRY(nr_law_chance(context, &laws[i], time / 2, &middle[i]));
        NR_TRY(nr_integrate(integral, (nr_monotone_curve){sum_half_at, &half, 0},
                            outlives ? middle[i].p : 0, outlives ? 1 : middle[i].q));
        *side += integral->value;
    }
    *side += outlives ? middle[0].p * middle[1].p : -middle[0].q * middle[1].q;
    *side = fmin(fmax(*side, 0), 1);
    return NETREL_OK;
}

netrel_status nr_law_sum_chance(netrel_context *context, nr_integral *integral,
                                const netrel_law laws[2], double time, nr_chance *chance)
{
    netrel_law unshifted[2] = {laws[0], laws[1]};
    unshifted[0].start = unshifted[1].start = 0;
    double age = time - laws[0].start - laws[1].start;
    *chance = (nr_chance){1, 0};
    if (age < 0)
        return NETREL_OK;
    NR_TRY(sum_side(context, integral, unshifted, age, false, &chance->q));
    chance->p = 1 - chance->q;
    if (chance->q <= 0.5)
        return NETREL_OK;
    NR_TRY(sum_side(context, integral, unshifted, age, true, &chance->p));
    chance->q = 1 - chance->p;
    return NETREL_OK;
}
