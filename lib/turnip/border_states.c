/* The last state of a trajectory holds most of its weight and is always examined. One earlier
 * state, drawn by its mass, stands for the others: that keeps a sample linear in the network, even
 * when it stays on the border for long while the activating set grows. */
#include "turnip/border_states.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { IN_LAST_STATE = 1, IN_EARLIER_STATE = 2, IN_BOTH_STATES = 3 };

/* Border states that are met often may all be light, so UP states count once a slot has this many
 * in effect. To take whichever looks better would bias the result. */
static const double enough_up_states = 5;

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

netrel_status nr_border_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                             const double *rate, const nr_cuts *cuts, nr_border *border)
{
    int32_t slots = model->slots;
    *border =
        (nr_border){.slots = slots, .p = model->p, .draws_up_states = nr_cuts_are_common(cuts)};
    border->reliable = NR_RAW(pool, int32_t, slots);
    border->birnbaum = nr_alloc_aligned(pool, (size_t)slots, sizeof(nr_moments));
    border->second = nr_alloc_aligned(pool, (size_t)slots, sizeof(nr_moments));
    border->q_if_up = nr_alloc_aligned(pool, (size_t)slots, sizeof(double));
    border->listed = NR_NEW(pool, double, slots);
    border->is_reliable = NR_NEW(pool, uint8_t, slots);
    border->pivots = NR_RAW(pool, int32_t, slots);
    border->pivot_in = NR_NEW(pool, uint8_t, slots);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t cut = 0; cut < cuts->count && !border->draws_up_states; cut++)
        for (int32_t i = 0; i < cuts->cuts[cut].size; i++)
            border->listed[nr_cut_slots(cuts, cut)[i]] += exp(-cuts->cuts[cut].cost);
    double usual = 3 * low_rate(rate, slots) + 2;
    for (int32_t slot = 0; slot < slots; slot++) {
        border->is_reliable[slot] = rate[slot] > usual;
        if (!border->is_reliable[slot])
            continue;
        border->reliable[border->reliable_count++] = slot;
        border->reliable_q += model->q[slot];
    }
    return NETREL_OK;
}

static void mark_pivots(nr_border *border, nr_trajectory *trajectory, int32_t state, uint8_t bit)
{
    int32_t count = nr_trajectory_pivots(trajectory, state, border->pivots);
    for (int32_t i = 0; i < count; i++)
        border->pivot_in[border->pivots[i]] |= bit;
}

/* Marks the pivots. By those marks, `weight` gets the mass of the states where a slot is one. Gives
 * the marks of the states in which a listed cut is down. */
static int examine_states(nr_border *border, nr_trajectory *trajectory,
                          const nr_convolution *convolution, int32_t last_listed, nr_random *random,
                          double weight[4])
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
    weight[IN_BOTH_STATES] = weight[IN_LAST_STATE] + earlier;
    if (earlier > 0)
        mark_pivots(border, trajectory, state, IN_EARLIER_STATE);
    if (weight[IN_LAST_STATE] > 0)
        mark_pivots(border, trajectory, last, IN_LAST_STATE);
    return (state <= last_listed ? IN_EARLIER_STATE : 0) |
           (last <= last_listed ? IN_LAST_STATE : 0);
}

void nr_border_add_up_state(nr_border *border, nr_up_state *state, double weight)
{
    nr_critical *critical = &state->critical;
    if (weight == 0 || !nr_critical_find(critical, state->up))
        return;
    for (int32_t i = 0; i < critical->count; i++) {
        int32_t slot = critical->slots[i];
        nr_moments_add(&border->second[slot], weight / border->p[slot]);
    }
}

static void add_absent_slot(nr_border *border, const nr_proposal *proposal,
                            nr_trajectory *trajectory, nr_convolution *convolution,
                            nr_random *random)
{
    int32_t slot = border->reliable[nr_random_below(random, (uint32_t)border->reliable_count)];
    double weight[4];
    nr_proposal_sample drawn = nr_proposal_draw(proposal, trajectory, convolution, slot, random);
    int listed = examine_states(border, trajectory, convolution, drawn.last_listed, random, weight);
    nr_moments_add(&border->second[slot],
                   weight[border->pivot_in[slot] & ~listed] * border->reliable_count / drawn.ratio);
    memset(border->pivot_in, 0, (size_t)border->slots);
}

void nr_border_add(nr_border *border, const nr_proposal *proposal, nr_proposal_sample drawn,
                   nr_trajectory *trajectory, nr_convolution *convolution, nr_random *random)
{
    double weight[4];
    int listed = examine_states(border, trajectory, convolution, drawn.last_listed, random, weight);
    double rest = convolution->chance.q - weight[IN_BOTH_STATES]; /* 0 but for a tilted draw */
    for (int32_t slot = 0; slot < border->slots; slot++) {
        int marks = border->pivot_in[slot];
        border->pivot_in[slot] = 0;
        border->q_if_up[slot] += (weight[IN_BOTH_STATES ^ marks] + rest) / drawn.ratio;
        marks &= border->is_reliable[slot] ? listed : IN_BOTH_STATES;
        if (marks)
            nr_moments_add(&border->birnbaum[slot],
                           weight[marks] / drawn.ratio / trajectory->model->q[slot]);
    }
    if (!border->draws_up_states && border->reliable_count > 0)
        add_absent_slot(border, proposal, trajectory, convolution, random);
}

void nr_border_fold(nr_border *total, nr_border *part)
{
    for (int32_t slot = 0; slot < total->slots; slot++) {
        nr_moments_merge(&total->birnbaum[slot], part->birnbaum[slot]);
        nr_moments_merge(&total->second[slot], part->second[slot]);
        total->q_if_up[slot] += part->q_if_up[slot];
        part->birnbaum[slot] = part->second[slot] = (nr_moments){0};
        part->q_if_up[slot] = 0;
    }
}

/* What the errors of one slot are worked out from. */
typedef struct slot_evidence {
    nr_moments first, second; /* with a value for every sample */
    nr_chance chance;
    double count;
    double listed;
    double by_down;  /* no measure exceeds Q / q */
    double most;     /* nor R / p, nor 1 */
    double heaviest; /* of the border states met, whatever their pivots */
    const netrel_estimate *estimate;
    nr_unseen unseen;
} slot_evidence;

/* `heaviest` is the most that a sample can weigh, and `likely` what one not yet drawn may well. As
 * in crude sampling, the error allows for three more hits, since the hits may be few. */
static nr_error_bar bar_of_draws(const slot_evidence *slot, nr_moments draws, double heaviest,
                                 double likely)
{
    double most = slot->most * slot->count / 2;
    double bound = fmin(heaviest, most) * nr_unseen_tail_share(draws);
    return nr_skewed_error_bar(
        draws, fmax(fmin(sqrt(3) * fmax(draws.largest, likely), most), fmax(draws.largest, bound)));
}

/* The root of the slot's share of Q: a cautious guess at its share of what has not been met. */
static double share_of_unseen(const slot_evidence *slot, double birnbaum)
{
    return sqrt(
        fmin(fmax(birnbaum * slot->chance.q, slot->listed) / slot->estimate->unreliability, 1));
}

/* The heaviest border state could have had this slot for a pivot. Light ones that are met often say
 * little against that, so the allowance falls only slowly with the slot's share. The slot may also
 * lie in its share of the unseen cuts. */
static nr_error_bar bar_of_border_states(const slot_evidence *slot)
{
    double likely = 0;
    if (slot->estimate->unreliability > 0)
        likely = fmax(slot->heaviest * sqrt(share_of_unseen(slot, nr_moments_mean(slot->first))),
                      slot->unseen.mass * slot->count) /
                 slot->chance.q;
    return bar_of_draws(slot, slot->first, slot->by_down, likely);
}

static nr_error_bar bar_of_up_states(const slot_evidence *slot)
{
    return bar_of_draws(slot, slot->second, 0, fmin(slot->unseen.heaviest_up, 1) / slot->chance.p);
}

/* Trajectories with an absent slot hardly ever leave another reliable one for last. So what the
 * slot has from unlisted cuts with two of them stays unseen, however well the draws agree. */
static nr_error_bar bar_of_reliable_slot(const slot_evidence *slot, const nr_border *total)
{
    double heaviest = fmin(slot->by_down, 1) * total->reliable_count;
    nr_error_bar bar = bar_of_draws(slot, slot->second, heaviest, 0);
    if (slot->listed > 0) {
        slot_evidence held = *slot;
        held.unseen.mass = 0; /* only listed cuts count there */
        nr_error_bar listed = bar_of_border_states(&held);
        bar = (nr_error_bar){bar.mean + listed.mean, .error = hypot(bar.error, listed.error)};
    }
    double share = fmax(share_of_unseen(slot, bar.mean), 1 / sqrt(total->slots));
    double blind = fmin(total->reliable_q - slot->chance.q, total->reliable_count / slot->count);
    bar.error = hypot(bar.error, fmin(blind, share * slot->unseen.unlisted / slot->chance.q));
    return bar;
}

/* What the reliability may lack, so may every measure: in its share or, if next to nothing of the
 * reliability was met, in full. A slot that hardly ever works gains no more than one at p = 0.01.
 */
static double unseen_with_reliability(const slot_evidence *slot, double birnbaum)
{
    double reliability = fmax(slot->estimate->reliability, DBL_MIN), p = slot->chance.p;
    double share = fmin(fmax(sqrt(birnbaum * p / reliability), slot->unseen.up / reliability), 1);
    return fmin(slot->unseen.up * fmax(birnbaum / reliability, share / fmax(p, 0.01)),
                slot->most / 2);
}

/* `slot` has what all slots share. */
static nr_error_bar error_bar_of_slot(const nr_border *total, const nr_model *model,
                                      slot_evidence slot, int32_t index)
{
    const netrel_estimate *estimate = slot.estimate;
    slot.first = total->birnbaum[index];
    slot.second = total->second[index];
    slot.listed = total->listed[index];
    slot.chance = nr_model_chance(model, index);
    nr_moments_add_many(&slot.first, 0, slot.count - slot.first.count);
    nr_moments_add_many(&slot.second, 0, slot.count - slot.second.count);
    slot.by_down = slot.chance.q > 0 ? estimate->high / slot.chance.q : INFINITY;
    slot.most = fmin(fmin(slot.by_down, 1),
                     (estimate->reliability + 2 * estimate->std_error) / slot.chance.p);
    bool reliable = total->is_reliable[index];
    if (!total->draws_up_states)
        return reliable ? bar_of_reliable_slot(&slot, total) : bar_of_border_states(&slot);
    nr_error_bar bar = (reliable || nr_moments_effective_size(slot.second) >= enough_up_states
                            ? bar_of_up_states
                            : bar_of_border_states)(&slot);
    bar.error = hypot(bar.error, unseen_with_reliability(&slot, bar.mean));
    return bar;
}

void nr_border_export(const nr_border *total, const nr_model *model, nr_unseen unseen,
                      nr_gradient *gradient)
{
    double all = gradient->estimate.unreliability;
    slot_evidence shared = {.count = (double)gradient->estimate.samples,
                            .estimate = &gradient->estimate,
                            .unseen = unseen};
    for (int32_t slot = 0; slot < total->slots; slot++)
        shared.heaviest = fmax(shared.heaviest, total->birnbaum[slot].largest * model->q[slot]);
    for (int32_t slot = 0; slot < total->slots; slot++) {
        nr_error_bar bar = error_bar_of_slot(total, model, shared, slot);
        gradient->birnbaum[slot] = fmin(bar.mean, 1);
        gradient->std_error[slot] = fmax(bar.error, DBL_TRUE_MIN);
        /* The difference agrees with the estimate; the sum keeps the digits of a small rest. */
        double share = model->q[slot] * gradient->birnbaum[slot];
        double sum = total->q_if_up[slot] / (double)gradient->estimate.samples;
        gradient->q_if_up[slot] = share <= all / 2 ? all - share : fmin(fmax(sum, 0), all);
    }
}
