/* The directional derivative of the reliability. At one point it is a frequency, which the
 * engines for service and the cut engine estimate directly. The others give no covariances between
 * components, so there the error of a sampled sum comes from independent repeats. Along a line, the
 * repeats are also the points of a Gauss quadrature. */
#include "evaluate/evaluator.h"
#include "evaluate/exact_attempt.h"
#include "evaluate/many_probabilities.h"
#include "evaluate/sampler_choice.h"
#include "stats/quantity.h"

#include <math.h>

enum { GAUSS_POINTS = 8, FEWEST_POINTS = 3 };

/* Half of the symmetric Gauss-Legendre points on (0, 1), with weights; exact up to degree 15. */
static const double gauss_rule[GAUSS_POINTS / 2][2] = {
    {0.019855071751231884, 0.050614268145188130},
    {0.101666761293186630, 0.111190517226687235},
    {0.237233795041835507, 0.156853322938943644},
    {0.408282678752175098, 0.181341891689180991},
};

typedef struct derivative_sum {
    const nr_direction *path;
    double *p, *q;
    nr_gradient gradient;
    nr_moments repeats;
    double total;                   /* of the values by their weights */
    double weight, squared_weights; /* the sum of the weights, and of their squares */
    double independent,
        correlated; /* the error, were the components independent, or fully correlated */
    bool saw_zero;  /* some repeat gave 0 */
    netrel_quantity result;
} derivative_sum;

static void place_on_path(derivative_sum *sum, int32_t slots, double position)
{
    const nr_direction *path = sum->path;
    for (int32_t slot = 0; slot < slots; slot++) {
        double step = path->along_line ? path->weights[slot] : 0;
        sum->p[slot] = fmin(path->p[slot] + position * step, 1);
        sum->q[slot] = fmin(path->q[slot] + (1 - position) * step, 1);
    }
}

static void add_gauss_point(derivative_sum *sum, int32_t slots, double weight)
{
    double value = 0, independent = 0, correlated = 0;
    for (int32_t slot = 0; slot < slots; slot++) {
        double error = sum->path->weights[slot] * sum->gradient.std_error[slot];
        value += sum->path->weights[slot] * sum->gradient.birnbaum[slot];
        independent = hypot(independent, error);
        correlated += error;
    }
    nr_moments_add(&sum->repeats, value);
    sum->total += weight * value;
    sum->weight += weight;
    sum->squared_weights += weight * weight;
    sum->independent = hypot(sum->independent, weight * independent);
    sum->correlated = hypot(sum->correlated, weight * correlated);
    sum->saw_zero |= value <= 0;
}

static void note_point_run(const nr_budget *budget, const netrel_estimate *run,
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

static void finish_derivative(derivative_sum *sum)
{
    netrel_quantity *result = &sum->result;
    result->value = result->low = result->high = fmax(sum->total / sum->weight, 0);
    if (result->exact)
        return;
    double error = nr_moments_error(sum->repeats) * sqrt(sum->repeats.count * sum->squared_weights);
    nr_quantity_set_error(result, fmax(error, sum->independent) / sum->weight,
                          sum->saw_zero ? sum->correlated / sum->weight : 0,
                          sum->repeats.count - 1);
}

/* One point needs no repeats if it is exact, and only a few once the call should stop. */
static bool has_enough_repeats(const nr_budget *budget, const derivative_sum *sum)
{
    if (sum->path->along_line)
        return false;
    return sum->result.exact ||
           (sum->repeats.count >= FEWEST_POINTS &&
            nr_poll(budget, "repeating the gradient", sum->repeats.count / GAUSS_POINTS));
}

static netrel_status derivative_by_repeats(const nr_budget *budget, nr_evaluator *evaluator,
                                           const nr_direction *path, netrel_quantity *derivative)
{
    int32_t slots = evaluator->slots;
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    derivative_sum sum = {.path = path, .result = {.size = sizeof sum.result, .exact = 1}};
    sum.p = NR_NEW(&pool, double, slots);
    sum.q = NR_NEW(&pool, double, slots);
    NR_TRY(nr_gradient_init(budget->context, &pool, slots, &sum.gradient));
    for (int32_t i = 0; i < GAUSS_POINTS; i++) {
        const double *point = gauss_rule[i / 2];
        if (path->along_line) /* a part of a line is of no use */
            NR_TRY(nr_checkpoint(budget, "integrating the gradient", (double)i / GAUSS_POINTS));
        if (evaluator->compiled)
            NR_TRY(nr_checkpoint(budget, "evaluating exactly", (double)i / GAUSS_POINTS));
        place_on_path(&sum, slots, i % 2 ? 1 - point[0] : point[0]);
        nr_budget run = nr_budget_for_run(budget, evaluator, i, GAUSS_POINTS);
        run.samples = (run.samples + GAUSS_POINTS - 1) / GAUSS_POINTS;
        run.rel_error *= sqrt(GAUSS_POINTS);
        NR_TRY(nr_evaluate(&run, evaluator, sum.p, sum.q, &sum.gradient));
        note_point_run(budget, &sum.gradient.estimate, &sum.result);
        add_gauss_point(&sum, slots, path->along_line ? point[1] : 1);
        if (has_enough_repeats(budget, &sum))
            break;
    }
    finish_derivative(&sum);
    *derivative = sum.result;
    return NETREL_OK;
}

/* Gives NETREL_ERROR_LIMIT where no engine can, and then leaves time for the repeats. */
static netrel_status derivative_as_frequency(const nr_budget *budget, nr_evaluator *evaluator,
                                             const nr_direction *path, netrel_quantity *derivative)
{
    nr_model model = nr_term_at(evaluator, 0, path->p, path->q);
    if (model.rule != NR_SERVICE) {
        nr_budget run = nr_budget_split(budget, 0, 2);
        return model.groups ? NETREL_ERROR_LIMIT
                            : nr_frequency_after_reducing(&run, &model, path->weights, derivative);
    }
    nr_service_values values = {.rates = path->weights};
    NR_TRY(nr_evaluate_model(budget, evaluator, 0, &model, &values));
    *derivative = values.frequency;
    return NETREL_OK;
}

netrel_status nr_directional_derivative(const nr_budget *budget, nr_evaluator *evaluator,
                                        const nr_direction *path, netrel_quantity *derivative)
{
    if (!path->along_line && nr_is_one_model(evaluator) && nr_may_sample(budget, evaluator)) {
        netrel_status status = derivative_as_frequency(budget, evaluator, path, derivative);
        if (!nr_should_sample(budget, status))
            return status;
    }
    return derivative_by_repeats(budget, evaluator, path, derivative);
}
