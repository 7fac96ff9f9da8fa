/* Importance spectra against enumeration. */
#include "cases.h"

#include "evaluate/spectra.h"

enum { SAMPLES = 3000, EVENTS = NETREL_EVENT_FATAL + 1 };

/* The truth about the first two components; rows by event, then by which of the two failed. */
typedef struct pair_truth {
    double events[EVENTS][MAX_PARTS + 1], down[4][MAX_PARTS + 1], joint;
} pair_truth;

static pair_truth enumerate(const problem *made, int32_t level)
{
    pair_truth right = {0};
    int32_t n = made->count;
    for (uint32_t working = 0; working < 1U << n; working++) {
        int32_t x = n - __builtin_popcount(working);
        double share = 1.0 * factorial(x) * factorial(n - x) / factorial(n);
        bool up = oracle_is_up(made, level, working);
        uint32_t failed = ~working & 3;
        int32_t others = x - __builtin_popcount(failed);
        right.events[2 * up + (int)(working & 1)][x] += share;
        if (up)
            continue;
        if (failed & 1 && oracle_is_up(made, level, working | 1))
            right.events[NETREL_EVENT_FATAL][x] += share / x;
        right.down[failed][x] += share;
        right.joint += (failed % 3 ? 1 : -1) * pow(0.3, others) * pow(0.7, n - 2 - others);
    }
    return right;
}

static void compare_row(const double *got, const double *want, int32_t n, bool exact)
{
    for (int32_t x = 0; x <= n; x++)
        expect_within(got[x], want[x],
                      exact || want[x] == 0 ? 1e-14 : sampling_slack(want[x], SAMPLES));
}

static void compare_rows(const problem *made, const pair_truth *right,
                         const netrel_importance_spectrum *spectrum, bool exact)
{
    double row[MAX_PARTS + 1], q = 0.3;
    netrel_quantity joint = {.size = sizeof joint};
    for (int32_t event = 0; event < EVENTS; event++) {
        expect_ok(netrel_importance_spectrum_get_sequence(ctx, spectrum, made->component[0], event,
                                                          row, LENGTH(row)));
        compare_row(row, right->events[event], made->count, exact);
    }
    for (int32_t failed = 0; failed < 4; failed++) {
        expect_ok(netrel_importance_spectrum_get_pair_sequence(ctx, spectrum, 0, failed, row,
                                                               LENGTH(row)));
        compare_row(row, right->down[failed], made->count, exact);
    }
    expect_ok(netrel_importance_spectrum_evaluate_pair(ctx, spectrum, 0, NULL, &q, &joint));
    expect(!exact || joint.exact);
    expect_within(joint.value, right->joint, 5 * joint.std_error + 1e-13);
    expect(joint.std_error <= 1 / (q * q * sqrt(SAMPLES))); /* no sample exceeds 1 / q^2 */
}

/* One order gives the fatal component a weight of at most n, and the others 0. */
static double most_birnbaum_error(double birnbaum, int32_t n)
{
    return n * most_binomial_error(birnbaum / n, SAMPLES);
}

static sequence measure_of(const netrel_importance_spectrum *spectrum, int32_t measure, double q)
{
    sequence values;
    netrel_gradient *gradient = NULL;
    expect_ok(netrel_importance_spectrum_evaluate(ctx, spectrum, NULL, &q, &gradient));
    expect_ok(netrel_gradient_get_measure(ctx, gradient, measure, values.at, MAX_POINTS));
    netrel_gradient_free(gradient);
    return values;
}

static void compare_measures(const problem *made, const truth *right,
                             const netrel_importance_spectrum *spectrum, bool exact)
{
    sequence birnbaum = measure_of(spectrum, NETREL_MEASURE_BIRNBAUM, made->q[0]);
    sequence error = measure_of(spectrum, NETREL_MEASURE_STD_ERROR, made->q[0]);
    sequence worth = measure_of(spectrum, NETREL_MEASURE_REDUCTION_WORTH, made->q[0]);
    for (int32_t i = 0; i < made->count; i++) {
        expect_estimate(birnbaum.at[i], error.at[i], right->birnbaum[i],
                        exact ? 0 : most_birnbaum_error(right->birnbaum[i], made->count));
        if (exact && right->q_if_up[i] > 0)
            expect_relative(worth.at[i], right->unreliability / right->q_if_up[i], 1e-12);
    }
}

static void compare_problems(bool exact)
{
    for (uint64_t seed = 0; seed < 160; seed++) {
        problem made = any_problem(seed, 8);
        int32_t level = made.levels - 1, pairs = made.count > 1, components[MAX_PARTS];
        netrel_importance_spectrum *spectrum = NULL;
        expect_ok(netrel_importance_spectrum_compute(ctx, made.graph, made.criterion, level,
                                                     made.component, pairs, &spectrum));
        expect(netrel_importance_spectrum_count(spectrum) == made.count);
        expect_ok(netrel_importance_spectrum_get_components(ctx, spectrum, components, MAX_PARTS));
        expect(!memcmp(components, made.component, (size_t)made.count * sizeof *components));
        pair_truth rows = enumerate(&made, level);
        if (pairs)
            compare_rows(&made, &rows, spectrum, exact);
        static const double qs[] = {0.3, 1e-9, 0, 1};
        for (int32_t k = 0; k < LENGTH(qs); k++) {
            for (int32_t i = 0; i < made.count; i++)
                made.p[i] = 1 - (made.q[i] = qs[k]);
            truth right = oracle_solve(&made, level);
            compare_measures(&made, &right, spectrum, exact);
        }
        netrel_importance_spectrum_free(spectrum);
        free_problem(&made);
    }
}

START_TEST(exact_spectra_agree_with_enumeration)
{
    compare_problems(true);
}
END_TEST

START_TEST(sampled_spectra_agree_with_enumeration)
{
    sample_with(SAMPLES);
    compare_problems(false);
}
END_TEST

START_TEST(the_method_gives_the_gradient)
{
    set_integer(NETREL_OPTION_SAMPLES, SAMPLES);
    for (uint64_t seed = 0; seed < 40; seed++) {
        problem made = any_problem(seed, 8);
        truth right = oracle_solve(&made, 0);
        nr_pool pool = nr_pool_make(ctx);
        nr_model model;
        nr_gradient slopes;
        expect_ok(nr_model_by_probability(ctx, &pool, made.graph, made.criterion, &model));
        expect_ok(nr_gradient_init(ctx, &pool, model.slots, &slopes));
        expect_ok(nr_spectrum_method_gradient(nr_begin(ctx), &model, &slopes));
        expect(slopes.estimate.method == NETREL_METHOD_SPECTRUM);
        for (int32_t i = 0; i < made.count; i++) {
            expect_estimate(slopes.birnbaum[i], slopes.std_error[i], right.birnbaum[i],
                            most_birnbaum_error(right.birnbaum[i], made.count));
            expect_within(slopes.q_if_up[i], right.q_if_up[i], 5 / sqrt(SAMPLES));
        }
        nr_pool_release(&pool);
        free_problem(&made);
    }
}
END_TEST

TESTS(exact_spectra_agree_with_enumeration, sampled_spectra_agree_with_enumeration,
      the_method_gives_the_gradient)
