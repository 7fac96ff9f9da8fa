/* The engines give no covariances between components, so the error of a sampled sum comes from
 * independent repeats. Along a line, the repeats are also the points of Gauss's rule. */
#include "evaluate/directional_derivative.h"
#include "evaluate/evaluator.h"
#include "stats/tally.h"

#include <math.h>

enum { SLOPE_POINTS = 8, FEWEST_POINTS = 3 };

/* The first half of the rule on (0, 1), as place and weight; it is exact up to degree 15. */
static const double gauss_rule[SLOPE_POINTS / 2][2] = {
    {0.019855071751231884, 0.050614268145188130},
    {0.101666761293186630, 0.111190517226687235},
    {0.237233795041835507, 0.156853322938943644},
    {0.408282678752175098, 0.181341891689180991},
};

typedef struct slope_sum {
    const nr_slope_path *path;
    double *p, *q;
    nr_gradient slopes;
    nr_tally repeats;
    double total;            /* of the values by their weights */
    double weight, leverage; /* the sum of the weights, and of their squares */
    double apart, aligned;   /* the error, were the components independent, or fully correlated */
    bool met_nothing;        /* some repeat gave 0 */
    netrel_quantity result;
} slope_sum;

static void place_on_path(slope_sum *sum, int32_t slots, double share)
{
    const nr_slope_path *path = sum->path;
    for (int32_t slot = 0; slot < slots; slot++) {
        double step = path->moves ? path->weights[slot] : 0;
        sum->p[slot] = fmin(path->p[slot] + share * step, 1);
        sum->q[slot] = fmin(path->q[slot] + (1 - share) * step, 1);
    }
}

static void add_slope_point(slope_sum *sum, int32_t slots, double weight)
{
    double value = 0, apart = 0, aligned = 0;
    for (int32_t slot = 0; slot < slots; slot++) {
        double error = sum->path->weights[slot] * sum->slopes.std_error[slot];
        value += sum->path->weights[slot] * sum->slopes.birnbaum[slot];
        apart = hypot(apart, error);
        aligned += error;
    }
    nr_tally_add(&sum->repeats, value);
    sum->total += weight * value;
    sum->weight += weight;
    sum->leverage += weight * weight;
    sum->apart = hypot(sum->apart, weight * apart);
    sum->aligned = hypot(sum->aligned, weight * aligned);
    sum->met_nothing |= value <= 0;
}

static netrel_status run_slope_point(const nr_budget *budget, nr_evaluator *evaluator,
                                     int32_t index, slope_sum *sum)
{
    if (evaluator->compiled)
        NR_TRY(nr_checkpoint(budget, "evaluating exactly", (double)index / SLOPE_POINTS));
    nr_budget run = nr_budget_for_run(budget, evaluator, index, SLOPE_POINTS);
    run.samples = (run.samples + SLOPE_POINTS - 1) / SLOPE_POINTS;
    run.rel_error *= sqrt(SLOPE_POINTS);
    return nr_evaluate(&run, evaluator, sum->p, sum->q, &sum->slopes);
}

static void note_slope_run(const nr_budget *budget, const netrel_estimate *run,
                           netrel_quantity *result)
{
    result->samples += run->samples;
    if (result->exact)
        result->method = run->method;
    result->exact &= run->exact;
    result->stopped = nr_graver_stop(result->stopped, budget->context->cancelled && !run->exact
                                                          ? NETREL_STOP_CANCELLED
                                                          : run->stopped);
}

static void finish_slope(slope_sum *sum)
{
    netrel_quantity *result = &sum->result;
    result->value = result->low = result->high = fmax(sum->total / sum->weight, 0);
    if (result->exact)
        return;
    double error = nr_tally_error(&sum->repeats) * sqrt(sum->repeats.count * sum->leverage);
    nr_quantity_spread(result, fmax(error, sum->apart) / sum->weight,
                       sum->met_nothing ? sum->aligned / sum->weight : 0, sum->repeats.count - 1);
}

/* One point needs no repeats if it is exact, and only a few once the call should stop. */
static bool has_enough_repeats(const nr_budget *budget, const slope_sum *sum)
{
    if (sum->path->moves)
        return false;
    return sum->result.exact ||
           (sum->repeats.count >= FEWEST_POINTS &&
            nr_poll(budget, "repeating the gradient", sum->repeats.count / SLOPE_POINTS));
}

static netrel_status sum_slope_points(const nr_budget *budget, nr_evaluator *evaluator,
                                      slope_sum *sum)
{
    int32_t slots = evaluator->slots;
    for (int32_t i = 0; i < SLOPE_POINTS; i++) {
        const double *point = gauss_rule[i / 2];
        if (sum->path->moves) /* a part of a line is of no use */
            NR_TRY(nr_checkpoint(budget, "integrating the gradient", (double)i / SLOPE_POINTS));
        place_on_path(sum, slots, i % 2 ? 1 - point[0] : point[0]);
        NR_TRY(run_slope_point(budget, evaluator, i, sum));
        note_slope_run(budget, &sum->slopes.estimate, &sum->result);
        add_slope_point(sum, slots, sum->path->moves ? point[1] : 1);
        if (has_enough_repeats(budget, sum))
            break;
    }
    finish_slope(sum);
    return NETREL_OK;
}

netrel_status nr_weighted_slope(const nr_budget *budget, nr_evaluator *evaluator,
                                const nr_slope_path *path, netrel_quantity *slope)
{
    nr_pool pool = nr_pool_make(budget->context);
    slope_sum sum = {.path = path, .result = {.size = sizeof sum.result, .exact = 1}};
    sum.p = NR_NEW(&pool, double, evaluator->slots);
    sum.q = NR_NEW(&pool, double, evaluator->slots);
    netrel_status status = nr_gradient_init(budget->context, &pool, evaluator->slots, &sum.slopes);
    if (status == NETREL_OK)
        status = sum_slope_points(budget, evaluator, &sum);
    nr_pool_release(&pool);
    if (status == NETREL_OK)
        *slope = sum.result;
    return status;
}
