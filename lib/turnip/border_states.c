/* The last state of a trajectory holds most of its weight and is always examined. One earlier
 * state, drawn by its mass, stands for the others: that keeps a sample linear in the network, even
 * when it stays on the border for long while the activating set grows. */
#include "turnip/border_states.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { IN_LAST_STATE = 1, IN_EARLIER_STATE = 2 };

/* Roughly the lower quartile of the rates of the slots that are drawn. */
static double low_rate(const double *rate, int32_t slots)
{
    for (int32_t round = 0;; round++) {
        double bound = 0.5 * pow(1.25, round);
        int32_t drawn = 0, below = 0;
        for (int32_t slot = 0; slot < slots; slot++) {
            drawn += rate[slot] > 0 && rate[slot] < INFINITY;
            below += rate[slot] > 0 && rate[slot] <= bound;
        }
        if (below >= (drawn + 3) / 4)
            return bound;
    }
}

netrel_status nr_border_init(netrel_context *context, nr_pool *pool, const double *rate,
                             int32_t slots, nr_border *border)
{
    *border = (nr_border){.slots = slots, .reliable = NR_RAW(pool, int32_t, slots)};
    border->birnbaum = nr_alloc_aligned(pool, (size_t)slots, sizeof(nr_moments));
    border->q_if_up = nr_alloc_aligned(pool, (size_t)slots, sizeof(double));
    border->is_reliable = NR_NEW(pool, uint8_t, slots);
    border->pivots = NR_RAW(pool, int32_t, slots);
    border->pivot_in = NR_NEW(pool, uint8_t, slots);
    NR_TRY(nr_pool_check(context, pool));
    double usual = 3 * low_rate(rate, slots) + 2;
    for (int32_t slot = 0; slot < slots; slot++) {
        border->is_reliable[slot] = rate[slot] > usual;
        if (border->is_reliable[slot])
            border->reliable[border->reliable_count++] = slot;
    }
    return NETREL_OK;
}

static void mark_pivots(nr_border *border, nr_trajectory *trajectory, int32_t state, uint8_t bit)
{
    int32_t count = nr_trajectory_pivots(trajectory, state, border->pivots);
    for (int32_t i = 0; i < count; i++)
        border->pivot_in[border->pivots[i]] |= bit;
}

/* Marks the pivots. By those marks, `weight` gets the mass of the states where a slot is one. */
static void examine_states(nr_border *border, nr_trajectory *trajectory,
                           const nr_convolution *convolution, nr_random *random, double weight[4])
{
    int32_t last = trajectory->length - 1, state = convolution->first;
    double earlier = 0;
    for (int32_t i = state; i < last; i++)
        earlier += convolution->mass[i];
    double point = nr_random_unit(random) * earlier;
    while (state < last - 1 && (point -= convolution->mass[state]) > 0)
        state++;
    weight[0] = 0;
    weight[IN_EARLIER_STATE] = earlier;
    weight[IN_LAST_STATE] = last >= 0 ? convolution->mass[last] : 0;
    weight[IN_LAST_STATE | IN_EARLIER_STATE] = weight[IN_LAST_STATE] + earlier;
    if (earlier > 0)
        mark_pivots(border, trajectory, state, IN_EARLIER_STATE);
    if (weight[IN_LAST_STATE] > 0)
        mark_pivots(border, trajectory, last, IN_LAST_STATE);
}

void nr_border_add(nr_border *border, nr_trajectory *trajectory, const nr_convolution *convolution,
                   double ratio, nr_random *random)
{
    enum { IN_BOTH = IN_LAST_STATE | IN_EARLIER_STATE };
    double weight[4];
    examine_states(border, trajectory, convolution, random, weight);
    double unlisted = convolution->chance.q - weight[IN_BOTH]; /* 0 but for a tilted draw */
    for (int32_t slot = 0; slot < border->slots; slot++) {
        int marks = border->pivot_in[slot];
        border->pivot_in[slot] = 0;
        border->q_if_up[slot] += (weight[IN_BOTH ^ marks] + unlisted) / ratio;
        if (marks && !border->is_reliable[slot])
            nr_moments_add(&border->birnbaum[slot],
                           weight[marks] / ratio / trajectory->model->q[slot]);
    }
}

void nr_border_add_reliable(nr_border *border, const nr_proposal *proposal,
                            nr_trajectory *trajectory, nr_convolution *convolution,
                            nr_random *random)
{
    if (border->reliable_count == 0)
        return;
    int32_t slot = border->reliable[nr_random_below(random, (uint32_t)border->reliable_count)];
    double weight[4];
    double ratio = nr_proposal_draw(proposal, trajectory, convolution, slot, random).ratio;
    examine_states(border, trajectory, convolution, random, weight);
    nr_moments_add(&border->birnbaum[slot],
                   weight[border->pivot_in[slot]] * border->reliable_count / ratio);
    memset(border->pivot_in, 0, (size_t)border->slots);
}

void nr_border_fold(nr_border *total, nr_border *part)
{
    for (int32_t slot = 0; slot < total->slots; slot++) {
        nr_moments_merge(&total->birnbaum[slot], part->birnbaum[slot]);
        total->q_if_up[slot] += part->q_if_up[slot];
        part->birnbaum[slot] = (nr_moments){0};
        part->q_if_up[slot] = 0;
    }
}

/* What one border state might weigh for a slot that has met none, were it among `count`. No
 * measure exceeds Q / q, R / p or 1, however few the samples. */
static double bound_on_unseen_weight(const nr_border *total, const nr_model *model,
                                     const netrel_estimate *estimate, int32_t slot, double count)
{
    double by_down = model->q[slot] > 0 ? estimate->high / model->q[slot] : INFINITY;
    double by_up = (estimate->reliability + 2 * estimate->std_error) / model->p[slot];
    double weight = total->is_reliable[slot] ? fmin(by_down, 1) * total->reliable_count : by_down;
    return fmin(weight, fmin(fmin(by_down, by_up), 1) * count / 2);
}

/* What a sample not yet drawn may well weigh: the heaviest trajectory could have had this slot for
 * a pivot, as often as any has; and the slot may lie in its share of the unseen cuts. */
static double likely_unseen_weight(const nr_model *model, const netrel_estimate *estimate,
                                   nr_unseen unseen, int32_t slot, double birnbaum)
{
    double q = model->q[slot], all = estimate->unreliability;
    if (all == 0 || all > 0.5)
        return 0;
    double unseen_mass = unseen.mass * (double)estimate->samples;
    return fmax(unseen.heaviest * sqrt(fmin(birnbaum * q / all, 1)), unseen_mass) / q;
}

static nr_error_bar error_bar_of_slot(const nr_border *total, const nr_model *model,
                                      const netrel_estimate *estimate, nr_unseen unseen,
                                      int32_t slot)
{
    nr_moments moments = total->birnbaum[slot];
    double count = (double)estimate->samples;
    nr_moments_add_many(&moments, 0, count - moments.count);
    double mean = nr_moments_mean(moments);
    double bound =
        bound_on_unseen_weight(total, model, estimate, slot, count) * nr_unseen_tail_share(moments);
    double likely =
        total->is_reliable[slot] ? 0 : likely_unseen_weight(model, estimate, unseen, slot, mean);
    return nr_skewed_error_bar(moments, fmax(moments.largest, fmax(bound, likely)));
}

void nr_border_export(const nr_border *total, const nr_model *model, nr_unseen unseen,
                      nr_gradient *gradient)
{
    double all = gradient->estimate.unreliability;
    for (int32_t slot = 0; slot < total->slots; slot++) {
        nr_error_bar bar = error_bar_of_slot(total, model, &gradient->estimate, unseen, slot);
        gradient->birnbaum[slot] = fmin(bar.mean, 1);
        gradient->std_error[slot] = fmax(bar.error, DBL_TRUE_MIN);
        /* The difference agrees with the estimate; the sum keeps the digits of a small rest. */
        double share = model->q[slot] * gradient->birnbaum[slot];
        double sum = total->q_if_up[slot] / (double)gradient->estimate.samples;
        gradient->q_if_up[slot] = share <= all / 2 ? all - share : fmin(fmax(sum, 0), all);
    }
}
