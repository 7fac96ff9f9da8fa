/* Lifetimes from spectra: alike laws, bounds, shocks, two transitions, and ternary components. */
#include "lives.h"

static netrel_spectrum *spectrum_of(shape made, int32_t flags)
{
    netrel_spectrum *spectrum = NULL;
    expect_ok(netrel_spectrum_compute(ctx, made.graph, made.criterion, flags, &spectrum));
    free_shape(made);
    return spectrum;
}

static netrel_lifetime *aged(netrel_spectrum *spectrum, int32_t ageing, const netrel_law *laws,
                             int32_t count)
{
    netrel_lifetime *lifetime = NULL;
    expect_ok(netrel_lifetime_from_spectrum(ctx, spectrum, 0, ageing, laws, count, &lifetime));
    netrel_spectrum_free(spectrum);
    return lifetime;
}

static double bridge_reliability(double p)
{
    return p * p * (2 + p * (2 + p * (-5 + 2 * p)));
}

START_TEST(a_spectrum_gives_the_lifetime_of_alike_components)
{
    netrel_law law = exponential(1);
    netrel_lifetime *lifetime = aged(spectrum_of(bridge_shape(), 0), NETREL_AGEING_ALIKE, &law, 1);
    expect_relative(at_time(lifetime, 0.3).reliability, bridge_reliability(exp(-0.3)), 1e-14);
    expect_relative(at_time(lifetime, 1e-30).unreliability, 2e-60, 1e-14);
    expect_relative(mean_of(lifetime).value, 49.0 / 60, 1e-11);
    expect_relative(quantile_of(lifetime, 0.5).value, log(2), 1e-13);
    expect(mean_of(lifetime).exact && quantile_of(lifetime, 0.5).exact);
    netrel_lifetime_free(lifetime);
}
END_TEST

START_TEST(bounds_follow_the_envelopes_of_unlike_laws)
{
    netrel_law laws[] = {exponential(1), weibull(1, 2), weibull(1, 1.5), weibull(1, 2),
                         exponential(1)};
    shape made = bridge_shape();
    netrel_lifetime *exact = lifetime_of(made, laws, 5);
    netrel_lifetime *worst = aged(spectrum_of(made, 0), NETREL_AGEING_WORST, laws, 5);
    netrel_lifetime *best = aged(spectrum_of(bridge_shape(), 0), NETREL_AGEING_BEST, laws, 5);
    for (int step = 1; step < 8; step += 2) { /* the laws cross at time 1 */
        double t = step / 4.0, low = at_time(worst, t).reliability,
               high = at_time(best, t).reliability;
        expect_relative(low, bridge_reliability(exp(-fmax(t, t * t))), 1e-13);
        expect_relative(high, bridge_reliability(exp(-fmin(t, t * t))), 1e-13);
        expect(low < at_time(exact, t).reliability && at_time(exact, t).reliability < high);
    }
    expect(mean_of(worst).value < mean_of(exact).value &&
           mean_of(exact).value < mean_of(best).value);
    netrel_lifetime_free(exact);
    netrel_lifetime_free(worst);
    netrel_lifetime_free(best);
}
END_TEST

START_TEST(poisson_shocks_give_a_mixture_of_erlang_laws)
{
    netrel_law law = exponential(4);
    netrel_lifetime *lifetime = aged(spectrum_of(bridge_shape(), 0), NETREL_AGEING_SHOCKS, &law, 1);
    static const double means[] = {0.5, 4.5, 30,
                                   600}; /* the bridge outlives 2 shocks with 0.8, 3 with 0.2 */
    for (int32_t i = 0; i < LENGTH(means); i++) {
        double m = means[i], up = exp(-m) * (1 + m + 0.8 * m * m / 2 + 0.2 * m * m * m / 6);
        expect_relative(at_time(lifetime, m / 4).reliability, up, 1e-12);
        expect_relative(at_time(lifetime, m / 4).unreliability, 1 - up, 1e-12);
    }
    expect_relative(at_time(lifetime, 1e-20).unreliability, 0.2 * 16e-40 / 2, 1e-13);
    expect(at_time(lifetime, 0).reliability == 1 && at_time(lifetime, INFINITY).reliability == 0);
    expect_relative(mean_of(lifetime).value, 3.0 / 4, 1e-11);
    netrel_lifetime_free(lifetime);
}
END_TEST

START_TEST(the_mean_under_shocks_is_the_mean_anchor)
{
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_SPECTRUM);
    set_integer(NETREL_OPTION_SAMPLES, 20000);
    netrel_spectrum *spectrum = spectrum_of(named_shape("grid10.txt", "1,100"), 0);
    netrel_quantity anchor = {.size = sizeof anchor};
    expect_ok(netrel_spectrum_get_mean(ctx, spectrum, 0, &anchor));
    netrel_law law = exponential(2);
    netrel_lifetime *lifetime = aged(spectrum, NETREL_AGEING_SHOCKS, &law, 1);
    expect_relative(mean_of(lifetime).value, anchor.value / 2, 1e-7);
    expect_relative(mean_of(lifetime).std_error, anchor.std_error / 2, 0.02);
    netrel_lifetime_free(lifetime);
}
END_TEST

START_TEST(given_shock_counts_weigh_the_spectrum)
{
    netrel_spectrum *spectrum = spectrum_of(bridge_shape(), 0);
    netrel_estimate estimate = ESTIMATE;
    const double counts[] = {0.1, 0.2, 0.3, 0.2, 0, 0, 0.1, 0.1};
    expect_ok(netrel_spectrum_evaluate_shocks(ctx, spectrum, 0, counts, 8, &estimate));
    expect_relative(estimate.unreliability, 0.3 * 0.2 + 0.2 * 0.8 + 0.2, 1e-14);
    expect_error(netrel_spectrum_evaluate_shocks(ctx, spectrum, 0, counts, 1, &estimate),
                 NETREL_ERROR_ARGUMENT, "sum to 0.1");
    expect_error(netrel_spectrum_evaluate_shocks(ctx, spectrum, 0, (double[]){-1, 2}, 2, &estimate),
                 NETREL_ERROR_ARGUMENT, "0 shocks is -1");
    netrel_spectrum_free(spectrum);
}
END_TEST

static netrel_quantity joint_of(const netrel_lifetime *lifetime, double time, int32_t level,
                                double other)
{
    netrel_quantity probability = QUANTITY;
    expect_ok(netrel_lifetime_evaluate_joint(ctx, lifetime, time, level, other, &probability));
    return probability;
}

/* Each component has failed by the earlier time, or by the later, or not yet. */
static double joint_by_enumeration(const problem *made, const double times[2])
{
    double early = exp(-fmin(times[0], times[1])), late = exp(-fmax(times[0], times[1])), sum = 0;
    for (uint32_t first = 0; first < 1U << made->count; first++)
        for (uint32_t second = 0; second <= first; second++) {
            bool swapped = times[0] > times[1];
            if (second & ~first || oracle_is_up(made, 0, swapped ? second : first) ||
                oracle_is_up(made, made->levels - 1, swapped ? first : second))
                continue;
            sum += pow(late, __builtin_popcount(second)) *
                   pow(early - late, __builtin_popcount(first ^ second)) *
                   pow(1 - early, made->count - __builtin_popcount(first));
        }
    return sum;
}

START_TEST(two_transition_times_agree_with_enumeration)
{
    netrel_law law = exponential(1);
    set_integer(NETREL_OPTION_SAMPLES, 3000);
    for (uint64_t seed = 0; seed < 80; seed++) {
        problem made = random_problem(seed, (wishes){.rule = 1 + (int32_t)(seed % 4), .most = 7});
        double times[] = {0.2 + 0.3 * (double)(seed % 3), 0.5},
               want = joint_by_enumeration(&made, times);
        set_integer(NETREL_OPTION_METHOD, seed % 5 ? NETREL_METHOD_EXACT : NETREL_METHOD_SPECTRUM);
        netrel_lifetime *lifetime = aged(
            spectrum_of((shape){made.graph, made.criterion}, NETREL_SPECTRUM_JOINT), 0, &law, 1);
        netrel_quantity got = joint_of(lifetime, times[0], made.levels - 1, times[1]);
        expect_estimate(got.value, got.std_error, want, most_binomial_error(want, 3000));
        expect(got.low <= got.value && got.value <= got.high);
        netrel_lifetime_free(lifetime);
    }
}
END_TEST

START_TEST(two_transition_times_under_shocks_are_erlang)
{
    shape made = series_of(2); /* two clusters after one shock, three after two */
    netrel_criterion_free(made.criterion);
    made.criterion = criterion_for(made.graph, NETREL_RULE_CLUSTERS, NULL);
    expect_ok(netrel_criterion_set_levels(ctx, made.criterion, (double[]){1, 2}, 2));
    netrel_law law = exponential(1);
    netrel_lifetime *lifetime =
        aged(spectrum_of(made, NETREL_SPECTRUM_JOINT), NETREL_AGEING_SHOCKS, &law, 1);
    expect_relative(joint_of(lifetime, 1, 1, 3).value, 1 - exp(-1) - exp(-3), 1e-13);
    expect_error(netrel_lifetime_evaluate_joint(ctx, lifetime, 1, 2, 1, &QUANTITY),
                 NETREL_ERROR_ARGUMENT, "level");
    netrel_lifetime_free(lifetime);
}
END_TEST

static netrel_lifetime *three_stages(shape made, const int32_t *strong, netrel_law up,
                                     netrel_law mid)
{
    netrel_ternary *ternary = NULL;
    netrel_lifetime *lifetime = NULL;
    expect_ok(netrel_ternary_compute(ctx, made.graph, made.criterion, 0, strong, strong ? 2 : 0,
                                     &ternary));
    expect_ok(netrel_lifetime_from_ternary(ctx, ternary, &up, &mid, &lifetime));
    netrel_ternary_free(ternary);
    free_shape(made);
    return lifetime;
}

START_TEST(ternary_ageing_matches_exponential_stages)
{
    /* The first link must be up, and the second up or mid. */
    netrel_lifetime *lifetime =
        three_stages(series_of(2), (int32_t[]){0, 1}, exponential(1), exponential(3));
    static const double times[] = {0.1, 1, 5, 100};
    for (int32_t i = 0; i < LENGTH(times); i++)
        expect_relative(at_time(lifetime, times[i]).reliability,
                        (3 * exp(-2 * times[i]) - exp(-4 * times[i])) / 2, 1e-10);
    expect_relative(mean_of(lifetime).value, 0.75 - 0.125, 1e-10);
    netrel_lifetime_free(lifetime);
    lifetime = three_stages(series_of(2), NULL, exponential(1), exponential(3));
    expect_relative(at_time(lifetime, 1e-20).unreliability, 3e-40, 1e-10);
    netrel_lifetime_free(lifetime);
}
END_TEST

START_TEST(the_means_of_two_stages_add)
{
    netrel_lifetime *lifetime =
        three_stages(series_of(1), NULL, law_of(NETREL_LAW_WEIBULL, 2, 0.5, 1),
                     law_of(NETREL_LAW_LOGNORMAL, 0.01, 1, 0.5));
    expect_relative(mean_of(lifetime).value, 1 + 4 + 0.5 + 0.01 * exp(0.5), 1e-9);
    netrel_lifetime_free(lifetime);
}
END_TEST

START_TEST(a_sampled_ternary_mean_has_an_honest_error)
{
    netrel_lifetime *exact =
        three_stages(bridge_shape(), (int32_t[]){1, 2}, exponential(1), exponential(2));
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_SPECTRUM);
    set_integer(NETREL_OPTION_SAMPLES, 5000);
    netrel_lifetime *sampled =
        three_stages(bridge_shape(), (int32_t[]){1, 2}, exponential(1), exponential(2));
    netrel_quantity mean = mean_of(sampled);
    expect_estimate(mean.value, mean.std_error, mean_of(exact).value, 0.01 * mean.value);
    expect(!mean.exact);
    netrel_lifetime_free(exact);
    netrel_lifetime_free(sampled);
}
END_TEST

typedef struct tables {
    netrel_spectrum *spectrum;
    netrel_ternary *ternary;
} tables;

static tables bridge_tables(void)
{
    shape made = bridge_shape();
    netrel_ternary *ternary = NULL;
    expect_ok(netrel_ternary_compute(ctx, made.graph, NULL, 0, NULL, 0, &ternary));
    return (tables){spectrum_of(made, NETREL_SPECTRUM_JOINT), ternary};
}

static netrel_status use_tables(netrel_context *own, void *argument)
{
    const tables *given = argument;
    netrel_law law = exponential(1);
    netrel_lifetime *binary = NULL, *ternary = NULL;
    netrel_status status =
        netrel_lifetime_from_spectrum(own, given->spectrum, 0, 0, &law, 1, &binary);
    if (status == NETREL_OK)
        status = netrel_lifetime_evaluate_joint(own, binary, 1, 0, 2, &QUANTITY);
    if (status == NETREL_OK)
        status =
            netrel_spectrum_evaluate_shocks(own, given->spectrum, 0, (double[]){1}, 1, &ESTIMATE);
    if (status == NETREL_OK)
        status = netrel_lifetime_from_ternary(own, given->ternary, &law, &law, &ternary);
    if (status == NETREL_OK)
        status = netrel_lifetime_evaluate(own, ternary, (double[]){1}, 1, &ESTIMATE);
    netrel_lifetime_free(binary);
    netrel_lifetime_free(ternary);
    return status;
}

START_TEST(faults_and_bad_arguments_are_survived)
{
    tables given = bridge_tables();
    netrel_law laws[] = {exponential(1), weibull(1, 0)};
    netrel_lifetime *none = NULL;
    expect_error(netrel_lifetime_from_spectrum(ctx, given.spectrum, 0, 99, laws, 1, &none),
                 NETREL_ERROR_ARGUMENT, "ageing 99");
    expect_error(
        netrel_lifetime_from_spectrum(ctx, given.spectrum, 0, NETREL_AGEING_ALIKE, laws, 2, &none),
        NETREL_ERROR_ARGUMENT, "laws");
    expect_error(
        netrel_lifetime_from_spectrum(ctx, given.spectrum, 0, NETREL_AGEING_BEST, laws, 2, &none),
        NETREL_ERROR_ARGUMENT, "law 2: the shape");
    expect_error(netrel_lifetime_from_ternary(ctx, given.ternary, laws, laws + 1, &none),
                 NETREL_ERROR_ARGUMENT, "in mid: the shape");
    expect_survives_allocation_failures(use_tables, &given);
    expect_survives_cancels(use_tables, &given);
    netrel_spectrum_free(given.spectrum);
    netrel_ternary_free(given.ternary);
}
END_TEST

TESTS(a_spectrum_gives_the_lifetime_of_alike_components, bounds_follow_the_envelopes_of_unlike_laws,
      poisson_shocks_give_a_mixture_of_erlang_laws, the_mean_under_shocks_is_the_mean_anchor,
      given_shock_counts_weigh_the_spectrum, two_transition_times_agree_with_enumeration,
      two_transition_times_under_shocks_are_erlang, ternary_ageing_matches_exponential_stages,
      the_means_of_two_stages_add, a_sampled_ternary_mean_has_an_honest_error,
      faults_and_bad_arguments_are_survived)
