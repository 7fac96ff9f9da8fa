/* A bound from the gradient alone, tight where components seldom fail.
 *
 * Reinforcing j makes no state more likely by more than the factor r(j) = p*(j) / p(j), so no
 * Birnbaum measure grows by more either. Reinforcing a, b, c in turn thus gains at most
 * g(a) + r(a) (g(b) + r(b) g(c)), where g is what each gains alone. That holds for any order, and a
 * knapsack finds the set for which it is highest. For components in series it is an equality.
 * Under scenarios, the factor is the largest in any of them.
 *
 * For service, the Birnbaum measure of a bridge never exceeds the share of the consumers behind it.
 * Bridges can thus come last, at that measure, and need no factor. */
#include "design/bound.h"

#include <math.h>
#include <string.h>

/* The rounding error of an exact Birnbaum measure, as a fraction of itself plus its
 * scale. It counts where the factors are large, or the gain is nearly all of Q. */
static const double birnbaum_rounding = 3e-14;

/* Standard errors for all sampled numbers to hold together with 95% confidence: the normal tail
 * bound exp(-z^2 / 2), set to 1 / 20 and divided as by Bonferroni among them and the three bounds.
 */
static double confidence_factor(const nr_task *task)
{
    return sqrt(2 * log(60.0 * (task->slots + 1.0) * task->term_count));
}

static nr_chance start_of(const nr_task *task, const nr_subproblem *sub, int32_t slot)
{
    return sub->start ? sub->start[slot] : nr_model_chance(task->model, slot);
}

/* The factor of a slot is the second over the first. */
static double lowest_p(const nr_task *task, const nr_subproblem *sub, int32_t slot)
{
    const nr_model_scenarios *scenarios = task->model->scenarios;
    return scenarios ? scenarios->worst[slot].p : start_of(task, sub, slot).p;
}

static double lowest_reinforced_p(const nr_task *task, int32_t slot)
{
    const nr_model_scenarios *scenarios = task->model->scenarios;
    return scenarios ? scenarios->floors[slot].p : task->reinforced[slot].p;
}

static bool is_capped_bridge(const nr_subproblem *sub, int32_t slot)
{
    return sub->bridge_shares && !isnan(sub->bridge_shares[slot]);
}

/* A slot at p = 0 has no factor, so it must come last, and so there can be only one. */
bool nr_two_new_slots_fit(const nr_task *task, const nr_subproblem *sub)
{
    double cheapest = INFINITY;
    for (int32_t i = 0; i < sub->count; i++) {
        double cost = task->cost[sub->open[i]];
        if (lowest_p(task, sub, sub->open[i]) > 0)
            continue;
        if (isfinite(cheapest) && nr_fits(sub->spent + cheapest + cost, sub->budget))
            return true;
        cheapest = fmin(cheapest, cost);
    }
    return false;
}

/* The margin of a sampled unreliability: the longer side of its interval, plus a standard error. */
static double sampled_margin(const netrel_estimate *estimate)
{
    double q = estimate->unreliability;
    return fmax(q - estimate->low, estimate->high - q) + estimate->std_error;
}

/* An upper bound on a Birnbaum measure B. A sampled one also obeys p B <= R and q B <= Q. */
static double highest_birnbaum(const nr_task *task, const nr_subproblem *sub,
                               const nr_gradient *gradient, int32_t slot)
{
    const netrel_estimate *now = &gradient->estimate;
    bool capped = sub->ceilings && lowest_p(task, sub, slot) == 0;
    double birnbaum = capped ? sub->ceilings[slot] : gradient->birnbaum[slot];

    if (now->exact)
        return birnbaum +
               birnbaum_rounding * (birnbaum + nr_birnbaum_scale(task, nr_chance_of(now))) +
               DBL_MIN;
    nr_chance start = start_of(task, sub, slot);
    double cap = fmin((now->reliability + sampled_margin(now)) / start.p,
                      (now->unreliability + sampled_margin(now)) / start.q);
    if (task->model->scenarios) /* its p and q are then not independent of B */
        cap = 1;
    /* A slot that no sample found pivotal may show no error, so a few such samples are allowed for.
     */
    double error = gradient->std_error[slot];
    if (now->method == NETREL_METHOD_CRUDE)
        error = fmax(error, 1 / (double)now->samples);
    return fmax(fmin(birnbaum + confidence_factor(task) * error, cap), 0);
}

/* The order that gives the lowest bound has the highest p times Birnbaum first. */
static void order_by_weight(nr_bounder *bounder, const nr_subproblem *sub,
                            const nr_gradient *gradient)
{
    const nr_task *task = bounder->task;
    for (int32_t i = 0; i < sub->count; i++) {
        int32_t slot = sub->open[i];
        nr_chance start = start_of(task, sub, slot);
        bool bridge = is_capped_bridge(sub, slot);
        double birnbaum =
            bridge ? sub->bridge_shares[slot] : highest_birnbaum(task, sub, gradient, slot);
        double gain = birnbaum * nr_rise(start, task->reinforced[slot]);
        /* Gains that need no factor are added outermost. */
        double p = lowest_p(task, sub, slot), weight = bridge  ? INFINITY
                                                       : p > 0 ? p * birnbaum
                                                               : -1;
        bounder->order[i] = (nr_ranked){weight, gain, slot};
    }
    nr_sort_ranked(bounder->order, sub->count);
}

static double highest_gain(nr_bounder *bounder, const nr_subproblem *sub)
{
    const nr_task *task = bounder->task;
    double *gains = bounder->gains;
    int32_t top = bounder->grid.top;
    memset(gains, 0, ((size_t)top + 1) * sizeof *gains);
    for (int32_t i = sub->count - 1; i >= 0; i--) {
        nr_ranked item = bounder->order[i];
        double p = lowest_p(task, sub, item.slot),
               factor = p > 0 ? lowest_reinforced_p(task, item.slot) / p : sub->ceilings != NULL;
        int32_t weight = bounder->grid.weight[item.slot];
        factor = is_capped_bridge(sub, item.slot) ? 1 : fmin(factor, DBL_MAX);
        for (int32_t left = top; left >= weight; left--) {
            double with = item.gain + factor * gains[left - weight];
            gains[left] = NR_MAX(gains[left], NR_MIN(with, 1));
        }
    }
    return gains[top];
}

nr_chance nr_gradient_bound(nr_bounder *bounder, const nr_subproblem *sub, int32_t term)
{
    const nr_gradient *gradient = &sub->sensitivity->gradients[term];
    const netrel_estimate *now = &gradient->estimate;
    if ((!sub->ceilings && nr_two_new_slots_fit(bounder->task, sub)) ||
        !nr_has_enough_samples(bounder->task, sub->sensitivity))
        return (nr_chance){1, 0};
    nr_grid_init(bounder->task, sub, bounder->gradient_steps, &bounder->grid);
    order_by_weight(bounder, sub, gradient);
    double gain = highest_gain(bounder, sub);
    if (!now->exact)
        gain += sampled_margin(now);
    return (nr_chance){fmin(now->reliability + gain, 1), fmax(now->unreliability - gain, 0)};
}
