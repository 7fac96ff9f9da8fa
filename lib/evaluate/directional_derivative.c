/* The engines give no covariances between components, so the error of a sampled sum comes from
 * independent repeats. Along a line, the repeats are also the points of Gauss's rule. */
#include "evaluate/directional_derivative.h"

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
    nr_slopes slopes;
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

static netrel_status run_slope_point(netrel_context *context, nr_evaluator *evaluator,
                                     int32_t runs_left, slope_sum *sum)
{
    if (evaluator->diagram) {
        NR_TRY(nr_checkpoint(context, "evaluating the diagram", 1.0 / runs_left));
        return nr_evaluator_gradient(context, evaluator, sum->p, sum->q, &sum->slopes);
    }
    nr_share share = nr_share_begin(context, runs_left);
    context->run.samples = (share.run.samples + SLOPE_POINTS - 1) / SLOPE_POINTS;
    context->run.rel_error *= sqrt(SLOPE_POINTS);
    netrel_status status = nr_evaluator_gradient(context, evaluator, sum->p, sum->q, &sum->slopes);
    nr_share_end(context, &share);
    return status;
}

static void note_slope_run(const netrel_context *context, const netrel_estimate *run,
                           netrel_quantity *result)
{
    result->samples += run->samples;
    if (result->exact)
        result->method = run->method;
    result->exact &= run->exact;
    result->stopped = nr_graver_stop(
        result->stopped, context->cancelled && !run->exact ? NETREL_STOP_CANCELLED : run->stopped);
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
static bool has_enough_repeats(netrel_context *context, const slope_sum *sum)
{
    if (sum->path->moves)
        return false;
    return sum->result.exact ||
           (sum->repeats.count >= FEWEST_POINTS &&
            nr_poll(context, "repeating the gradient", sum->repeats.count / SLOPE_POINTS));
}

static netrel_status sum_slope_points(netrel_context *context, nr_evaluator *evaluator,
                                      slope_sum *sum)
{
    int32_t slots = evaluator->model.slots;
    for (int32_t i = 0; i < SLOPE_POINTS; i++) {
        const double *point = gauss_rule[i / 2];
        if (sum->path->moves) /* a part of a line is of no use */
            NR_TRY(nr_checkpoint(context, "integrating the gradient", (double)i / SLOPE_POINTS));
        place_on_path(sum, slots, i % 2 ? 1 - point[0] : point[0]);
        NR_TRY(run_slope_point(context, evaluator, SLOPE_POINTS - i, sum));
        note_slope_run(context, &sum->slopes.estimate, &sum->result);
        add_slope_point(sum, slots, sum->path->moves ? point[1] : 1);
        if (has_enough_repeats(context, sum))
            break;
    }
    finish_slope(sum);
    return NETREL_OK;
}

netrel_status nr_weighted_slope(netrel_context *context, nr_evaluator *evaluator,
                                const nr_slope_path *path, netrel_quantity *slope)
{
    nr_pool pool = nr_pool_make(context);
    slope_sum sum = {.path = path, .result = {.size = sizeof sum.result, .exact = 1}};
    sum.p = NR_NEW(&pool, double, evaluator->model.slots);
    sum.q = NR_NEW(&pool, double, evaluator->model.slots);
    netrel_status status = nr_slopes_init(context, &pool, evaluator->model.slots, &sum.slopes);
    if (status == NETREL_OK)
        status = sum_slope_points(context, evaluator, &sum);
    nr_pool_release(&pool);
    if (status == NETREL_OK)
        *slope = sum.result;
    return status;
}
