/* Lifetimes of graphs against closed forms and the oracle. */
#include "lives.h"

static const double pi = 3.141592653589793;

/* Frees the shape first: a lifetime needs nothing of it. */
static void expect_mean(shape made, const netrel_law *laws, int32_t count, double want)
{
    netrel_lifetime *lifetime = lifetime_of(made, laws, count);
    free_shape(made);
    netrel_quantity mean = mean_of(lifetime);
    expect(mean.exact && mean.std_error == 0 && mean.method == NETREL_METHOD_EXACT);
    if (isinf(want))
        expect(mean.value == want);
    else
        expect_relative(mean.value, want, 1e-10);
    netrel_lifetime_free(lifetime);
}

START_TEST(mean_lives_match_series_parallel_and_bridge)
{
    netrel_law alike = exponential(2), unlike[] = {exponential(1), exponential(2), exponential(4)};
    expect_mean(series_of(4), &alike, 1, 1.0 / 8);
    expect_mean(parallel_of(4), &alike, 1, 25.0 / 24);
    expect_mean(bridge_shape(), &alike, 1, 49.0 / 120);
    expect_mean(series_of(3), unlike, 3, 1.0 / 7);
    expect_mean(parallel_of(2), unlike, 2, 1 + 0.5 - 1.0 / 3);
}
END_TEST

START_TEST(mean_lives_hold_for_heavy_and_light_tails)
{
    static const double shapes[] = {0.02, 0.1, 0.5, 3, 50, 1e4, 1e9};
    for (int32_t i = 0; i < LENGTH(shapes); i++) {
        describe_case("shape %g", shapes[i]);
        double k = 1 / shapes[i], each = 3 * tgamma(1 + k);
        netrel_law law = weibull(3, shapes[i]);
        expect_mean(series_of(5), &law, 1, each * pow(5, -k));
        expect_mean(bridge_shape(), &law, 1,
                    each * (2 * pow(2, -k) + 2 * pow(3, -k) - 5 * pow(4, -k) + 2 * pow(5, -k)));
    }
    static const double sigmas[] = {1e-4, 0.5, 3, 15};
    for (int32_t i = 0; i < LENGTH(sigmas); i++) {
        netrel_law law = law_of(NETREL_LAW_LOGNORMAL, 2, sigmas[i], 0);
        expect_mean(parallel_of(2), &law, 1,
                    2 * exp(sigmas[i] * sigmas[i] / 2) * erfc(-sigmas[i] / 2));
    }
}
END_TEST

START_TEST(mean_lives_hold_for_starts_and_distant_scales)
{
    netrel_law late = law_of(NETREL_LAW_WEIBULL, 2, 0.5, 7),
               very_late = law_of(NETREL_LAW_WEIBULL, 1, 2, 1e6);
    expect_mean(series_of(2), &late, 1, 7 + 2 * 2 / 4.0);
    expect_mean(series_of(1), &very_late, 1, 1e6 + sqrt(pi) / 2);
    netrel_law staggered[] = {exponential(1), law_of(NETREL_LAW_EXPONENTIAL, 1, 0, 1)};
    expect_mean(series_of(2), staggered, 2, 1 - exp(-1) / 2);
    netrel_law apart[] = {exponential(1e100), exponential(1e-100)};
    expect_mean(series_of(2), apart, 2, 1e-100);
    expect_mean(parallel_of(2), apart, 2, 1e100);
}
END_TEST

static double pareto_survival(void *user, double time, double *failure)
{
    double hazard = *(const double *)user * log1p(time);
    *failure = -expm1(-hazard);
    return exp(-hazard);
}

/* All but one in a billion fail at time 1; the rest at 10^12. */
static double stepped_survival(void *user, double time, double *failure)
{
    (void)user;
    *failure = time < 1 ? 0 : time < 1e12 ? 1 - 1e-9 : 1;
    return time < 1 ? 1 : time < 1e12 ? 1e-9 : 0;
}

START_TEST(a_callers_law_may_have_steps_or_no_mean)
{
    netrel_law pareto = law_by(pareto_survival), steps = law_by(stepped_survival);
    pareto.user = &(double){0.75};
    expect_mean(series_of(2), &pareto, 1, 2);
    expect_mean(series_of(1), &pareto, 1, INFINITY);
    expect_mean(series_of(1), &steps, 1, 1001);
}
END_TEST

START_TEST(a_network_may_never_fail_or_never_work)
{
    netrel_law laws[] = {exponential(1), law_of(NETREL_LAW_NONE, 0, 0, 0)};
    netrel_law endless = law_of(NETREL_LAW_EXPONENTIAL, INFINITY, 0, 0);
    expect_mean(series_of(2), laws, 2, 1);
    expect_mean(series_of(2), &endless, 1, INFINITY);
    static const uint64_t methods[] = {NETREL_METHOD_AUTO, NETREL_METHOD_SPECTRUM,
                                       NETREL_METHOD_CRUDE};
    set_integer(NETREL_OPTION_SAMPLES, 100);
    shape safe = parallel_of(2), cut = shape_of(3, (int32_t[]){0}, (int32_t[]){1}, 1);
    for (int32_t i = 0; i < LENGTH(methods); i++) {
        set_integer(NETREL_OPTION_METHOD, methods[i]);
        netrel_lifetime *always = lifetime_of(safe, laws, 2), *never = lifetime_of(cut, laws, 1);
        expect(isinf(mean_of(always).value) && isinf(quantile_of(always, 0.5).value));
        expect(at_time(always, INFINITY).reliability == 1 && at_time(never, 0).reliability == 0);
        expect(mean_of(never).value == 0 && quantile_of(never, 0.5).value == 0);
        netrel_lifetime_free(always);
        netrel_lifetime_free(never);
    }
    free_shape(safe);
    free_shape(cut);
}
END_TEST

START_TEST(both_ends_of_the_curve_keep_their_digits)
{
    shape made = bridge_shape();
    netrel_law laws[] = {exponential(1), weibull(1, 2), law_of(NETREL_LAW_LOGNORMAL, 1, 1, 0),
                         law_by(pareto_survival)};
    laws[3].user = &(double){1};
    const double early[] = {1e-40, 1e-20, exp(-10), 1e-40},
                 q[] = {1e-40, 1e-40, 7.619853024160526e-24, 1e-40};
    for (int32_t i = 0; i < LENGTH(laws); i++) {
        netrel_lifetime *lifetime = lifetime_of(made, &laws[i], 1);
        expect_relative(at_time(lifetime, early[i]).unreliability, 2 * q[i] * q[i], 1e-12);
        expect_relative(quantile_of(lifetime, 2 * q[i] * q[i]).value, early[i], 1e-12);
        expect(at_time(lifetime, 0).unreliability == 0);
        expect(i > 0 || fabs(at_time(lifetime, 100).reliability / exp(-200) - 2) < 1e-12);
        netrel_lifetime_free(lifetime);
    }
    free_shape(made);
}
END_TEST

START_TEST(quantiles_match_a_series_of_weibulls)
{
    static const double chances[] = {1e-15, 0.01, 0.5, 0.9, 0.999999999999},
                        shapes[] = {0.05, 1, 40};
    shape made = series_of(3);
    for (int32_t i = 0; i < 15; i++) {
        netrel_law law = law_of(NETREL_LAW_WEIBULL, 5, shapes[i % 3], i % 2);
        netrel_lifetime *lifetime = lifetime_of(made, &law, 1);
        double hazard = i / 3 == 4 ? -log(1e-12) : -log1p(-chances[i / 3]);
        expect_within(quantile_of(lifetime, chances[i / 3]).value,
                      law.start + 5 * pow(hazard / 3, 1 / law.shape),
                      1e-11 * (law.start + 5 * pow(hazard / 3, 1 / law.shape)) + 1e-300);
        netrel_lifetime_free(lifetime);
    }
    free_shape(made);
}
END_TEST

START_TEST(curves_agree_with_the_oracle)
{
    for (uint64_t seed = 0; seed < 120; seed++) {
        problem made = random_problem(seed, (wishes){.rule = (int32_t)(seed % 5), .most = 9});
        netrel_law laws[MAX_PARTS];
        for (int32_t c = 0; c < MAX_PARTS; c++)
            laws[c] = law_of(NETREL_LAW_NONE, 0, 0, 0);
        for (int32_t i = 0; i < made.count; i++) /* each has the problem's probability at time 2 */
            laws[made.component[i]] =
                weibull(2 / pow(-log(made.p[i]), 1.0 / (1 + i % 3)), 1 + i % 3);
        set_integer(NETREL_OPTION_METHOD, seed % 2 ? NETREL_METHOD_CRUDE : NETREL_METHOD_AUTO);
        set_integer(NETREL_OPTION_SAMPLES, 2000);
        netrel_lifetime *lifetime = NULL;
        expect_ok(netrel_lifetime_compute(ctx, made.graph, made.criterion, made.levels - 1, laws,
                                          made.links + made.nodes, &lifetime));
        double down = oracle_solve(&made, made.levels - 1).unreliability;
        free_problem(&made);
        expect_within(at_time(lifetime, 2).unreliability, down,
                      seed % 2 ? 5 * sqrt(fabs(down * (1 - down)) / 2000) + 1e-3 : 1e-13);
        netrel_lifetime_free(lifetime);
    }
}
END_TEST

START_TEST(the_overlap_method_is_exact_too)
{
    shape made = bridge_shape();
    netrel_law law = exponential(1);
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_OVERLAP);
    netrel_lifetime *lifetime = lifetime_of(made, &law, 1);
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_CRUDE);
    expect_relative(mean_of(lifetime).value, 49.0 / 60, 1e-10);
    expect(mean_of(lifetime).method == NETREL_METHOD_OVERLAP);
    netrel_lifetime_free(lifetime);
    free_shape(made);
}
END_TEST

static double broken_survival(void *user, double time, double *failure)
{
    (void)user;
    *failure = NAN;
    return time < 1 ? 1 : 1.5;
}

static void expect_law_refused(shape made, netrel_law law, const char *words)
{
    netrel_law laws[] = {exponential(1), law, exponential(1), exponential(1)};
    netrel_lifetime *lifetime = NULL;
    expect_error(netrel_lifetime_compute(ctx, made.graph, NULL, 0, laws, 4, &lifetime),
                 NETREL_ERROR_ARGUMENT, words);
    expect(!lifetime);
}

START_TEST(bad_laws_are_refused_with_their_component)
{
    shape made = parallel_of(2);
    expect_law_refused(made, weibull(1, 0), "link 2: the shape is 0");
    expect_law_refused(made, weibull(-1, 1), "link 2: the scale is -1");
    expect_law_refused(made, weibull(1, NAN), "link 2: the shape is missing");
    expect_law_refused(made, law_of(NETREL_LAW_WEIBULL, 1, 1, -2), "link 2: the start time is -2");
    expect_law_refused(made, law_of(9, 1, 1, 0), "no family");
    expect_law_refused(made, law_by(NULL), "no survival function");
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_CRUDE);
    expect_law_refused(made, law_by(broken_survival), "gave 1.5");
    free_shape(made);
}
END_TEST

START_TEST(bad_questions_are_refused)
{
    shape made = parallel_of(2);
    netrel_law broken = law_by(broken_survival);
    netrel_lifetime *lifetime = lifetime_of(made, &broken, 1);
    expect_error(netrel_lifetime_compute(ctx, made.graph, NULL, 0, &(netrel_law){0}, 1, &lifetime),
                 NETREL_ERROR_ARGUMENT, "size");
    expect_error(netrel_lifetime_evaluate(ctx, lifetime, (double[]){-1}, 1, &ESTIMATE),
                 NETREL_ERROR_ARGUMENT, "time is -1");
    expect_error(netrel_lifetime_evaluate(ctx, lifetime, (double[]){NAN}, 1, &ESTIMATE),
                 NETREL_ERROR_ARGUMENT, "nan");
    expect_error(netrel_lifetime_evaluate(ctx, lifetime, (double[]){2}, 1, &ESTIMATE),
                 NETREL_ERROR_ARGUMENT, "gave 1.5");
    expect_error(netrel_lifetime_evaluate(ctx, NULL, NULL, 0, NULL), NETREL_ERROR_ARGUMENT, "NULL");
    expect_ok(netrel_lifetime_evaluate(ctx, lifetime, NULL, 0, NULL));
    expect_error(netrel_lifetime_evaluate_quantile(ctx, lifetime, 1, &QUANTITY),
                 NETREL_ERROR_ARGUMENT, "strictly");
    expect_error(netrel_lifetime_evaluate_mean(ctx, lifetime, NULL), NETREL_ERROR_ARGUMENT, "size");
    expect_error(netrel_lifetime_evaluate_joint(ctx, lifetime, 1, 0, 1, &QUANTITY),
                 NETREL_ERROR_UNSUPPORTED, "joint");
    netrel_lifetime_free(lifetime);
    netrel_lifetime_free(NULL);
    free_shape(made);
}
END_TEST

TESTS(mean_lives_match_series_parallel_and_bridge, mean_lives_hold_for_heavy_and_light_tails,
      mean_lives_hold_for_starts_and_distant_scales, a_callers_law_may_have_steps_or_no_mean,
      a_network_may_never_fail_or_never_work, both_ends_of_the_curve_keep_their_digits,
      quantiles_match_a_series_of_weibulls, curves_agree_with_the_oracle,
      the_overlap_method_is_exact_too, bad_laws_are_refused_with_their_component,
      bad_questions_are_refused)
