#include "turnip/importance_sampling.h"

#include <float.h>
#include <math.h>

static void share_among_cuts(nr_proposal *proposal, double even_share)
{
    const nr_cuts *cuts = proposal->cuts;
    double limit = nr_cuts_cost_limit(cuts), passed = 0;
    int32_t eligible = 0;
    for (int32_t i = 0; i < cuts->count; i++)
        eligible += cuts->cuts[i].cost <= limit;
    for (int32_t i = 0; i < cuts->count; i++) {
        if (cuts->cuts[i].cost <= limit) {
            double relative = exp(cuts->least_cost - cuts->cuts[i].cost);
            double chance = (1 - even_share) * relative * (proposal->unit / cuts->mass);
            chance = (chance + even_share / eligible) * (1 - proposal->free_share);
            proposal->cut_ratio[i] = chance / relative;
            passed += chance;
        }
        proposal->cumulative[i] = passed;
    }
}

/* A counting sort, in which `groups` goes by slot until its empty entries are squeezed out. */
static void index_cuts(nr_proposal *proposal, int32_t slots)
{
    const nr_cuts *cuts = proposal->cuts;
    nr_cut_group *groups = proposal->groups;
    for (int32_t i = 0; i < cuts->count; i++)
        groups[nr_cut_slots(cuts, i)[0]].start += proposal->cut_ratio[i] > 0;
    for (int32_t slot = 0; slot < slots; slot++)
        groups[slot + 1].start += groups[slot].start;
    for (int32_t i = cuts->count - 1; i >= 0; i--) {
        const int32_t *members = nr_cut_slots(cuts, i);
        if (proposal->cut_ratio[i] == 0)
            continue;
        proposal->grouped[--groups[members[0]].start] = i;
        for (int32_t k = 0; k < cuts->cuts[i].size; k++)
            proposal->in_cut[members[k]] = 1;
    }
    for (int32_t slot = 0; slot < slots; slot++)
        if (groups[slot].start < groups[slot + 1].start)
            groups[proposal->group_count++] = (nr_cut_group){slot, groups[slot].start};
    groups[proposal->group_count] = groups[slots];
}

netrel_status nr_proposal_init(netrel_context *context, nr_pool *pool, const nr_cuts *cuts,
                               int32_t slots, bool for_gradient, nr_proposal *proposal)
{
    *proposal = (nr_proposal){.cuts = cuts, .free_share = 1, .unit = exp(-cuts->least_cost)};
    if (nr_cuts_are_common(cuts) || proposal->unit < DBL_MIN)
        return NETREL_OK;
    proposal->free_share = for_gradient || cuts->unexplored > 0.1 * cuts->mass ? 0.5 : 0.2;
    proposal->cumulative = NR_RAW(pool, double, cuts->count);
    proposal->cut_ratio = NR_NEW(pool, double, cuts->count);
    proposal->groups = NR_NEW(pool, nr_cut_group, slots + 1);
    proposal->grouped = NR_RAW(pool, int32_t, cuts->count);
    proposal->in_cut = NR_NEW(pool, uint8_t, slots);
    NR_TRY(nr_pool_check(context, pool));
    share_among_cuts(proposal, for_gradient ? 0.5 : 0);
    index_cuts(proposal, slots);
    proposal->free_share = 1 - proposal->cumulative[cuts->count - 1];
    return NETREL_OK;
}

/* Gives -1 for a free draw. */
static int32_t choose_held_cut(const nr_proposal *proposal, nr_random *random)
{
    double point = nr_random_unit(random);
    int32_t low = 0;
    for (int32_t count = proposal->cuts->count + 1; count > 1; count -= count / 2)
        low += proposal->cumulative[low + count / 2 - 1] < point ? count / 2 : 0;
    return low < proposal->cuts->count ? low : -1;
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
static double ratio_of_cuts(const nr_proposal *proposal, const nr_trajectory *trajectory,
                            nr_convolution *convolution, int32_t *last_listed)
{
    int32_t first = convolution->first, last = trajectory->length - 1, count = 0;
    int32_t *late = trajectory->order;
    double *within = convolution->scratch + 1, passed = 0, sum = 0;
    within[first - 1] = 0;
    for (int32_t state = first; state <= last; state++)
        within[state] = passed += convolution->mass[state];
    for (int32_t group = 0, groups = proposal->group_count; group < groups; group++) {
        late[count] = group;
        count += trajectory->ended[proposal->groups[group].slot] >= first;
    }
    for (int32_t k = 0; k < count; k++) {
        const nr_cut_group *group = &proposal->groups[late[k]];
        for (int32_t i = group[0].start; i < group[1].start; i++) {
            int32_t cut = proposal->grouped[i];
            int32_t state = last_state_down(proposal->cuts, cut, trajectory->ended, last);
            *last_listed = NR_MAX(*last_listed, state);
            sum += proposal->cut_ratio[cut] * within[NR_MAX(state, first - 1)];
        }
    }
    return proposal->free_share + sum / proposal->unit;
}

nr_proposal_sample nr_proposal_draw(const nr_proposal *proposal, nr_trajectory *trajectory,
                                    nr_convolution *convolution, int32_t absent, nr_random *random)
{
    bool holds = proposal->free_share < 1 && absent < 0, tilts = !holds && trajectory->tilted.rate;
    int32_t cut = holds ? choose_held_cut(proposal, random) : -1;
    nr_conditions conditions = {.absent = absent, .tilted = tilts && nr_random_bits(random) >> 63};
    if (cut >= 0) {
        conditions.held = nr_cut_slots(proposal->cuts, cut);
        conditions.held_count = proposal->cuts->cuts[cut].size;
    }
    nr_trajectory_draw(trajectory, random, conditions);
    convolution->wants_p = !holds;
    convolution->negligible = absent < 0 ? proposal->unit : 0;
    nr_convolve(convolution, trajectory->rate, trajectory->length,
                cut < 0 ? NULL : trajectory->time, random);
    nr_proposal_sample drawn = {1, cut < 0 && !conditions.tilted, -1};
    if (tilts)
        drawn.ratio = (1 + nr_trajectory_tilt_ratio(trajectory)) / 2;
    if (holds) {
        drawn.ratio = ratio_of_cuts(proposal, trajectory, convolution, &drawn.last_listed);
    } else if (proposal->free_share < 1) { /* no cut was held, and the absent slot is always down */
        trajectory->ended[absent] = NR_OPEN;
        ratio_of_cuts(proposal, trajectory, convolution, &drawn.last_listed);
    }
    return drawn;
}
