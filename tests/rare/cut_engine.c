/* The cut engine against enumeration, with probabilities from 1e-12 to nearly 1. */
#include "evaluate/evaluate.h"
#include "evaluate/sampler_choice.h"
#include "evaluate/service.h"
#include "service_oracle.h"

#include <math.h>

static const double target = 0.02;

static wishes wish_of(uint64_t seed)
{
    static const double q[] = {0, 0, 1e-9, 0.02, 0, 0.3, 0};
    return (wishes){.rule = NETREL_RULE_CONNECTED,
                    .sources = seed % 4 > 0,
                    .one_way = seed % 3 == 1,
                    .extremes = seed % 5 == 0,
                    .most = seed % 2 ? 13 : 11,
                    .q = q[seed % 7]};
}

/* Sound links beside weak ones, in place of the probabilities that were drawn. */
static void spread_probabilities(problem *made, uint64_t seed)
{
    for (int32_t i = 0; seed % 7 >= 4 && seed % 7 != 5 && i < made->count; i++) {
        made->q[i] = seed % 2 ? pow(10, -0.3 - 8 * draw_unit(&(uint64_t){seed * 64 + (uint64_t)i}))
                     : i % 2  ? 1e-4
                              : 0.3;
        made->p[i] = 1 - made->q[i];
    }
}

static nr_model model_of_problem(nr_pool *pool, const problem *made)
{
    nr_model model;
    expect_ok(nr_model_at_level(ctx, pool, made->graph, made->criterion, 0, &model));
    model.p = made->p;
    model.q = made->q;
    return model;
}

static void use_cuts(uint64_t seed)
{
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_CUTS);
    set_integer(NETREL_OPTION_SEED, seed);
    set_real(NETREL_OPTION_REL_ERROR, target);
}

static void expect_loss(const netrel_estimate *got, double want)
{
    expect_estimate(got->unreliability, got->std_error, want, 1.3 * target * want + 1e-280);
    expect(got->lower_bound <= want * (1 + 1e-12) && want <= got->upper_bound * (1 + 1e-12));
}

/* A derivative is a difference of losses, and so has their rounding error. */
static void expect_derivative(double got, double std_error, double want, double largest,
                              double loss)
{
    expect_estimate(got, std_error + 1e-14 * loss, want,
                    7 * target * largest + 1e-11 * loss + 1e-280);
}

static void expect_birnbaum(const nr_gradient *got, const double *want, int32_t count, double loss)
{
    double largest = 0;
    for (int32_t i = 0; i < count; i++)
        largest = fmax(largest, want[i]);
    for (int32_t i = 0; i < count; i++)
        expect_derivative(got->birnbaum[i], got->std_error[i], want[i], largest, loss);
}

static void expect_service_estimated(const service_problem *made, uint64_t seed)
{
    NR_SCRATCH_POOL pool = nr_pool_make(ctx);
    nr_model model = model_of_problem(&pool, &made->network);
    double rates[MAX_PARTS] = {0};
    for (int32_t i = 0; i < model.slots; i++)
        rates[i] = model.q[i] * model.p[i] * pow(10, i % 3);
    nr_consumer_value got[MAX_CONSUMERS];
    nr_service_values values = {seed / 2 % 2 ? rates : NULL, got, .total = {.birnbaum = NULL}};
    if (seed / 4 % 2)
        expect_ok(nr_gradient_init(ctx, &pool, model.slots, &values.total));
    expect_ok(nr_evaluate_service(nr_begin(ctx), &model, &values));
    service_truth want = oracle_service(made);
    expect_loss(&values.total.estimate, want.unreliability);
    for (int32_t c = 0; c < made->count; c++) {
        double frequency = 0;
        for (int32_t i = 0; values.rates && i < model.slots; i++)
            frequency += rates[i] * want.consumer_birnbaum[c][i];
        expect_estimate(got[c].chance.q, got[c].std_error, want.q[c],
                        1.3 * target * want.q[c] + 1e-280);
        expect_derivative(got[c].frequency, got[c].frequency_error, frequency,
                          frequency > 1e-6 * want.q[c] ? frequency : want.q[c], 100 * want.q[c]);
    }
    if (values.total.birnbaum)
        expect_birnbaum(&values.total, want.birnbaum, model.slots, want.unreliability);
}

START_TEST(consumers_frequencies_and_gradients_agree_with_enumeration)
{
    for (uint64_t seed = 0; seed < 280; seed++) {
        service_problem made = random_service(seed, wish_of(seed));
        spread_probabilities(&made.network, seed);
        use_cuts(seed);
        expect_service_estimated(&made, seed);
        free_problem(&made.network);
    }
}
END_TEST

static void expect_frequency_estimated(const nr_model *model, const truth *want)
{
    double rates[MAX_PARTS], sum = 0;
    for (int32_t i = 0; i < model->slots; i++) {
        rates[i] = model->q[i] * model->p[i] * pow(10, i % 3);
        sum += rates[i] * want->birnbaum[i];
    }
    netrel_quantity got;
    netrel_status status = nr_frequency_after_reducing(nr_begin(ctx), model, rates, &got);
    expect(status == NETREL_OK || want->unreliability > 0.4);
    if (status == NETREL_OK)
        expect_derivative(got.value, got.std_error, sum, sum, 100 * want->unreliability);
}

static void expect_connectivity_estimated(const problem *made)
{
    NR_SCRATCH_POOL pool = nr_pool_make(ctx);
    nr_model model = model_of_problem(&pool, made);
    truth want = oracle_solve(made, 0);
    nr_evaluator *evaluator;
    nr_gradient value = {0}, gradient;
    expect_ok(nr_gradient_init(ctx, &pool, model.slots, &gradient));
    expect_ok(nr_evaluator_new(nr_begin(ctx), &pool,
                               (nr_objective){.terms = &model, .term_count = 1}, &evaluator));
    expect_ok(nr_evaluate(nr_begin(ctx), evaluator, model.p, model.q, &value));
    expect_loss(&value.estimate, want.unreliability);
    if (want.reliability < 0.01) /* the engine is for rare failures, not for rare success */
        return;
    expect_ok(nr_evaluate(nr_begin(ctx), evaluator, model.p, model.q, &gradient));
    expect_loss(&gradient.estimate, want.unreliability);
    expect_frequency_estimated(&model, &want);
    expect_birnbaum(&gradient, want.birnbaum, model.slots, want.unreliability);
    for (int32_t i = 0; i < model.slots; i++)
        expect_within(gradient.q_if_up[i], want.q_if_up[i],
                      gradient.estimate.exact ? 1e-12 * want.unreliability
                                              : 5 * target * want.unreliability);
}

START_TEST(connectivity_and_its_gradient_agree_with_enumeration)
{
    for (uint64_t seed = 0; seed < 280; seed++) {
        problem made = random_problem(seed, wish_of(seed));
        spread_probabilities(&made, seed);
        use_cuts(seed);
        expect_connectivity_estimated(&made);
        free_problem(&made);
    }
}
END_TEST

TESTS(consumers_frequencies_and_gradients_agree_with_enumeration,
      connectivity_and_its_gradient_agree_with_enumeration)
