#include "turnip/importance_sampling.h"

#include <float.h>
#include <math.h>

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

/* A counting sort, in which `leads` goes by slot until its empty entries are squeezed out. */
static void index_cuts(nr_steering *steering, int32_t slots)
{
    const nr_cuts *cuts = steering->cuts;
    nr_lead *leads = steering->leads;
    for (int32_t i = 0; i < cuts->count; i++)
        leads[nr_cut_slots(cuts, i)[0]].start += steering->boost[i] > 0;
    for (int32_t slot = 0; slot < slots; slot++)
        leads[slot + 1].start += leads[slot].start;
    for (int32_t i = cuts->count - 1; i >= 0; i--) {
        const int32_t *members = nr_cut_slots(cuts, i);
        if (steering->boost[i] == 0)
            continue;
        steering->by_lead[--leads[members[0]].start] = i;
        for (int32_t k = 0; k < cuts->cuts[i].size; k++)
            steering->in_cut[members[k]] = 1;
    }
    for (int32_t slot = 0; slot < slots; slot++)
        if (leads[slot].start < leads[slot + 1].start)
            leads[steering->lead_count++] = (nr_lead){slot, leads[slot].start};
    leads[steering->lead_count] = leads[slots];
}

netrel_status nr_steering_init(netrel_context *context, nr_pool *pool, const nr_cuts *cuts,
                               int32_t slots, bool broad, nr_steering *steering)
{
    *steering = (nr_steering){.cuts = cuts, .free_share = 1, .unit = exp(-cuts->least_cost)};
    if (nr_cuts_are_common(cuts) || steering->unit < DBL_MIN)
        return NETREL_OK;
    steering->free_share = broad || cuts->unexplored > 0.1 * cuts->mass ? 0.5 : 0.2;
    steering->cumulative = NR_RAW(pool, double, cuts->count);
    steering->boost = NR_NEW(pool, double, cuts->count);
    steering->leads = NR_NEW(pool, nr_lead, slots + 1);
    steering->by_lead = NR_RAW(pool, int32_t, cuts->count);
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

/* The last state, up to `last`, in which all of a cut is unborn. */
static int32_t last_state_down(const nr_cuts *cuts, int32_t cut, const int32_t *ended, int32_t last)
{
    const int32_t *members = nr_cut_slots(cuts, cut);
    for (int32_t i = 0; i < cuts->cuts[cut].size; i++)
        last = NR_MIN(last, ended[members[i]]);
    return last;
}

/* Given the order, a cut is down at time 1 just if the trajectory has not passed that state. */
static double ratio_of_cuts(const nr_steering *steering, const nr_trajectory *trajectory,
                            nr_convolution *convolution)
{
    int32_t first = convolution->first, last = trajectory->length - 1, count = 0;
    int32_t *late = trajectory->order;
    double *within = convolution->scratch + 1, passed = 0, sum = 0;
    within[first - 1] = 0;
    for (int32_t state = first; state <= last; state++)
        within[state] = passed += convolution->mass[state];
    for (int32_t lead = 0, leads = steering->lead_count; lead < leads; lead++) {
        late[count] = lead;
        count += trajectory->ended[steering->leads[lead].slot] >= first;
    }
    for (int32_t k = 0; k < count; k++) {
        const nr_lead *lead = &steering->leads[late[k]];
        for (int32_t i = lead[0].start; i < lead[1].start; i++) {
            int32_t cut = steering->by_lead[i];
            int32_t state = last_state_down(steering->cuts, cut, trajectory->ended, last);
            sum += steering->boost[cut] * within[NR_MAX(state, first - 1)];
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
