#include "rare/steering.h"

#include <float.h>
#include <math.h>
#include <string.h>

static void share_among_cuts(nr_steering *steering, double even_share)
{
    const nr_cuts *cuts = steering->cuts;
    double limit = nr_cuts_cost_limit(cuts), passed = 0;
    int32_t worthy = 0;
    for (int32_t i = 0; i < cuts->count; i++)
        worthy += cuts->cuts[i].cost <= limit;
    for (int32_t i = 0; i < cuts->count; i++) {
        if (cuts->cuts[i].cost <= limit) {
            double relative = exp(cuts->least_cost - cuts->cuts[i].cost);
            double chance = (1 - even_share) * relative * (steering->unit / cuts->mass);
            chance = (chance + even_share / worthy) * (1 - steering->free_share);
            steering->boost[i] = chance / relative;
            passed += chance;
        }
        steering->cumulative[i] = passed;
    }
}

static void index_cuts(nr_steering *steering, int32_t slots)
{
    memset(steering->first_cut, 0xFF, (size_t)slots * sizeof *steering->first_cut);
    for (int32_t i = 0; i < steering->cuts->count; i++) {
        const int32_t *members = nr_cut_slots(steering->cuts, i);
        if (steering->boost[i] == 0)
            continue;
        steering->next_cut[i] = steering->first_cut[members[0]];
        steering->first_cut[members[0]] = i;
        for (int32_t k = 0; k < steering->cuts->cuts[i].size; k++)
            steering->in_cut[members[k]] = 1;
    }
}

netrel_status nr_steering_init(netrel_context *context, nr_pool *pool, const nr_cuts *cuts,
                               int32_t slots, bool broad, nr_steering *steering)
{
    *steering = (nr_steering){.cuts = cuts, .free_share = 1, .unit = exp(-cuts->least_cost)};
    if (cuts->mass >= NR_COMMON_MASS || steering->unit < DBL_MIN)
        return NETREL_OK;
    steering->free_share = broad || cuts->unexplored > 0.1 * cuts->mass ? 0.5 : 0.25;
    steering->cumulative = NR_RAW(pool, double, cuts->count);
    steering->boost = NR_NEW(pool, double, cuts->count);
    steering->first_cut = NR_RAW(pool, int32_t, slots);
    steering->next_cut = NR_RAW(pool, int32_t, cuts->count);
    steering->in_cut = NR_NEW(pool, uint8_t, slots);
    NR_TRY(nr_pool_check(context, pool));
    share_among_cuts(steering, broad ? 0.5 : 0);
    index_cuts(steering, slots);
    steering->free_share = 1 - steering->cumulative[cuts->count - 1];
    return NETREL_OK;
}

/* Gives -1 for a free draw. */
static int32_t choose_held_cut(const nr_steering *steering, nr_random *random)
{
    double point = nr_random_unit(random);
    int32_t low = 0;
    for (int32_t count = steering->cuts->count + 1; count > 1; count -= count / 2)
        low += steering->cumulative[low + count / 2 - 1] < point ? count / 2 : 0;
    return low < steering->cuts->count ? low : -1;
}

/* The last state in which all of a cut is unborn, or some state before `first`. */
static int32_t last_state_down(const nr_cuts *cuts, int32_t cut, const int32_t *ended,
                               int32_t first, int32_t last)
{
    const int32_t *members = nr_cut_slots(cuts, cut);
    for (int32_t i = 0; i < cuts->cuts[cut].size && last >= first; i++)
        last = NR_MIN(last, ended[members[i]]);
    return last;
}

static double ratio_of_cuts(const nr_steering *steering, const nr_trajectory *trajectory,
                            nr_convolution *convolution)
{
    int32_t first = convolution->first, last = trajectory->length - 1;
    double *at_most = convolution->scratch, passed = 0, sum = 0;
    for (int32_t state = first; state <= last; state++)
        at_most[state] = passed += convolution->mass[state];
    for (int32_t slot = 0; slot < trajectory->model->slots; slot++) {
        if (trajectory->ended[slot] < first)
            continue;
        for (int32_t cut = steering->first_cut[slot]; cut >= 0; cut = steering->next_cut[cut]) {
            int32_t state = last_state_down(steering->cuts, cut, trajectory->ended, first, last);
            sum += state >= first ? steering->boost[cut] * at_most[state] : 0;
        }
    }
    return steering->free_share + sum / steering->unit;
}

nr_steered nr_steering_draw(const nr_steering *steering, nr_trajectory *trajectory,
                            nr_convolution *convolution, int32_t absent, nr_random *random)
{
    bool holds = steering->free_share < 1 && absent < 0, lifts = !holds && trajectory->lifted.rate;
    int32_t cut = holds ? choose_held_cut(steering, random) : -1;
    nr_orders orders = {.absent = absent, .lifted = lifts && nr_random_bits(random) >> 63};
    if (cut >= 0) {
        orders.held = nr_cut_slots(steering->cuts, cut);
        orders.held_count = steering->cuts->cuts[cut].size;
    }
    nr_trajectory_draw(trajectory, random, orders);
    convolution->wants_p = !holds;
    convolution->floor = absent < 0 ? steering->unit : 0;
    nr_convolve(convolution, trajectory->rate, trajectory->length,
                cut < 0 ? NULL : trajectory->time, random);
    double ratio = holds ? ratio_of_cuts(steering, trajectory, convolution) : 1;
    return (nr_steered){lifts ? (1 + nr_trajectory_lift(trajectory)) / 2 : ratio,
                        cut < 0 && !orders.lifted};
}
