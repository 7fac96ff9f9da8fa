/* Estimated lifetimes: every answer's interval covers the exact one. */
#include "lives.h"

#include "core/context.h"

enum { RUNS = 60 };

static void expect_coverage(const netrel_law *laws, int32_t count, uint64_t method, double widest)
{
    shape made = bridge_shape();
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_EXACT);
    netrel_lifetime *exact = lifetime_of(made, laws, count);
    double mean = mean_of(exact).value, decile = quantile_of(exact, 0.1).value;
    scatter seen = {0};
    set_integer(NETREL_OPTION_METHOD, method);
    set_integer(NETREL_OPTION_SAMPLES, 1000);
    int covered[3] = {0};
    for (uint64_t seed = 0; seed < RUNS; seed++) {
        set_integer(NETREL_OPTION_SEED, seed);
        netrel_lifetime *sampled = lifetime_of(made, laws, count);
        netrel_quantity answers[] = {mean_of(sampled), quantile_of(sampled, 0.1)};
        netrel_estimate point = at_time(sampled, decile);
        covered[0] += covers(&answers[0], mean);
        covered[1] += covers(&answers[1], decile);
        covered[2] += estimate_covers(&point, 0.1);
        scatter_add(&seen, answers[0].value, answers[0].std_error, mean);
        expect(answers[0].method == (int32_t)method && answers[0].samples == 1000);
        netrel_lifetime_free(sampled);
    }
    describe_case("covered %d, %d, %d", covered[0], covered[1], covered[2]);
    for (int32_t i = 0; i < LENGTH(covered); i++)
        expect(covered[i] >= least_covered(RUNS) - 1);
    expect_scatter(seen, widest);
    netrel_lifetime_free(exact);
    free_shape(made);
}

START_TEST(whole_lives_have_honest_errors)
{
    netrel_law heavy = weibull(1, 0.25);
    netrel_law unlike[] = {exponential(1), weibull(2, 3), law_of(NETREL_LAW_LOGNORMAL, 1, 1, 0.2),
                           law_of(NETREL_LAW_LOGNORMAL, 0.5, 2, 0), weibull(1, 0.7)};
    expect_coverage(unlike, 5, NETREL_METHOD_CRUDE, 1.5);
    expect_coverage(&heavy, 1, NETREL_METHOD_CRUDE, 2);
}
END_TEST

START_TEST(a_sampled_spectrum_has_honest_errors)
{
    netrel_law light = weibull(3, 2), heavy = weibull(1, 0.25);
    expect_coverage(&light, 1, NETREL_METHOD_SPECTRUM, 1.5);
    expect_coverage(&heavy, 1, NETREL_METHOD_SPECTRUM, 2);
}
END_TEST

static double uniform_survival(void *user, double time, double *failure)
{
    (void)user;
    *failure = fmin(time, 1);
    return 1 - *failure;
}

START_TEST(a_callers_law_is_sampled_by_its_quantiles)
{
    shape made = parallel_of(3);
    netrel_law law = law_by(uniform_survival);
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_CRUDE);
    set_integer(NETREL_OPTION_THREADS, 2);
    set_real(NETREL_OPTION_REL_ERROR, 0.005);
    netrel_lifetime *lifetime = lifetime_of(made, &law, 1);
    netrel_quantity mean = mean_of(lifetime);
    expect_within(mean.value, 0.75, 4 * mean.std_error);
    expect(mean.stopped == NETREL_STOP_REL_ERROR && mean.std_error <= 0.005 * mean.value);
    netrel_lifetime_free(lifetime);
    free_shape(made);
}
END_TEST

START_TEST(lives_ignore_threads_and_stop_at_the_memory_limit)
{
    shape made = named_shape("road.txt", NULL);
    netrel_law law = weibull(1, 2);
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_CRUDE);
    set_integer(NETREL_OPTION_MEMORY_LIMIT, 96000);
    netrel_lifetime *one = lifetime_of(made, &law, 1);
    set_integer(NETREL_OPTION_THREADS, 3);
    netrel_lifetime *three = lifetime_of(made, &law, 1);
    expect(mean_of(one).value == mean_of(three).value);
    expect(mean_of(one).samples == 2000 && mean_of(one).stopped == NETREL_STOP_MEMORY);
    netrel_lifetime_free(one);
    netrel_lifetime_free(three);
    free_shape(made);
}
END_TEST

START_TEST(early_times_get_runs_of_their_own)
{
    static const uint64_t methods[] = {NETREL_METHOD_AUTO, NETREL_METHOD_TURNIP};
    shape made = named_shape("dodecahedron.txt", "1,6");
    netrel_law law = exponential(1);
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_CRUDE);
    set_integer(NETREL_OPTION_SAMPLES, 2000);
    netrel_lifetime *lifetime = lifetime_of(made, &law, 1);
    double time = -log1p(-1e-6), down = 2.000006000018e-18;
    expect(at_time(lifetime, time).unreliability == 0 && at_time(lifetime, time).high > 1e-3);
    for (int32_t i = 0; i < LENGTH(methods); i++) {
        set_integer(NETREL_OPTION_METHOD, methods[i]);
        netrel_estimate early = at_time(lifetime, time);
        expect_within(early.unreliability, down, 5 * early.std_error + 1e-12 * down);
        expect(early.std_error < 0.5 * down);
    }
    netrel_lifetime_free(lifetime);
    free_shape(made);
}
END_TEST

START_TEST(a_spectrum_refuses_unlike_laws)
{
    shape made = parallel_of(2);
    netrel_law laws[] = {exponential(1), exponential(2), exponential(1), exponential(1)};
    netrel_lifetime *lifetime = NULL;
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_SPECTRUM);
    expect_error(netrel_lifetime_compute(ctx, made.graph, NULL, 0, laws, 4, &lifetime),
                 NETREL_ERROR_UNSUPPORTED, "bounds");
    free_shape(made);
}
END_TEST

/* Lets the time limit run out at a set point of the work. */
static int32_t spend_time(void *user, const char *stage, double fraction)
{
    (void)stage;
    (void)fraction;
    if (--*(int *)user == 0)
        ctx->started -= 1e6;
    return 0;
}

START_TEST(a_mean_cut_short_by_time_is_bracketed)
{
    shape made = bridge_shape();
    netrel_law law = exponential(1);
    netrel_lifetime *lifetime = lifetime_of(made, &law, 1);
    set_real(NETREL_OPTION_TIME_LIMIT, 1e5);
    for (int polls = 2; polls < 100; polls += 7) {
        expect_ok(netrel_context_set_progress(ctx, spend_time, &(int){polls}));
        netrel_quantity mean = mean_of(lifetime);
        expect(covers(&mean, 49.0 / 60) && mean.stopped == NETREL_STOP_TIME);
    }
    netrel_lifetime_free(lifetime);
    free_shape(made);
}
END_TEST

static netrel_status question_lifetime(netrel_context *own, const shape *made)
{
    netrel_lifetime *lifetime = NULL;
    netrel_law law = exponential(1);
    netrel_status status =
        netrel_lifetime_compute(own, made->graph, made->criterion, 0, &law, 1, &lifetime);
    if (status == NETREL_OK)
        status = netrel_lifetime_evaluate_mean(own, lifetime, &QUANTITY);
    if (status == NETREL_OK)
        status = netrel_lifetime_evaluate_quantile(own, lifetime, 0.5, &QUANTITY);
    netrel_context_set_integer(own, NETREL_OPTION_METHOD, NETREL_METHOD_AUTO);
    if (status == NETREL_OK)
        status = netrel_lifetime_evaluate(own, lifetime, (double[]){0.01}, 1, &ESTIMATE);
    netrel_lifetime_free(lifetime);
    return status;
}

static uint64_t tried_method;

static netrel_status use_lifetime(netrel_context *own, void *argument)
{
    netrel_context_set_integer(own, NETREL_OPTION_SAMPLES, 100);
    netrel_context_set_integer(own, NETREL_OPTION_METHOD, tried_method);
    return question_lifetime(own, argument);
}

START_TEST(faults_are_survived)
{
    static const uint64_t methods[] = {NETREL_METHOD_AUTO, NETREL_METHOD_SPECTRUM,
                                       NETREL_METHOD_CRUDE};
    shape made = bridge_shape();
    for (int32_t i = 0; i < LENGTH(methods); i++) {
        tried_method = methods[i];
        expect_survives_allocation_failures(use_lifetime, &made);
        expect_survives_cancels(use_lifetime, &made);
    }
    free_shape(made);
}
END_TEST

TESTS(whole_lives_have_honest_errors, a_sampled_spectrum_has_honest_errors,
      a_callers_law_is_sampled_by_its_quantiles, lives_ignore_threads_and_stop_at_the_memory_limit,
      early_times_get_runs_of_their_own, a_spectrum_refuses_unlike_laws,
      a_mean_cut_short_by_time_is_bracketed, faults_are_survived)
