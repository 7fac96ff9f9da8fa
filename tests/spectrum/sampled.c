/* The sampled spectrum against enumeration. */
#include "cases.h"

#include "evaluate/spectra.h"

enum { SAMPLES = 4000 };

static void compare_level(const problem *made, const netrel_spectrum *spectrum, int32_t level)
{
    truth right = oracle_solve(made, level);
    sequence down = sequence_of(spectrum, level, NETREL_SEQUENCE_CUMULATIVE);
    sequence up = sequence_of(spectrum, level, NETREL_SEQUENCE_SURVIVAL);
    sequence error = sequence_of(spectrum, level, NETREL_SEQUENCE_STD_ERROR);
    sequence density = sequence_of(spectrum, level, NETREL_SEQUENCE_DENSITY);
    for (int32_t x = 0; x <= made->count; x++) {
        expect_within(down.at[x], right.cumulative[x],
                      sampling_slack(right.cumulative[x], SAMPLES));
        expect_within(down.at[x] + up.at[x], 1, 1e-15);
        expect_within(density.at[x], down.at[x] - (x ? down.at[x - 1] : 0), 1e-15);
        expect(error.at[x] > 0 || down.at[x] == right.cumulative[x]);
        expect(error.at[x] <= most_binomial_error(right.cumulative[x], SAMPLES));
    }
    netrel_estimate estimate = estimate_at(spectrum, level, 0.3);
    expect_estimate(estimate.unreliability, estimate.std_error, right.unreliability,
                    most_binomial_error(right.unreliability, SAMPLES));
    expect(estimate.exact == (estimate.std_error == 0));
    expect(estimate.lower_bound <= right.unreliability + 1e-13);
    expect(estimate.upper_bound >= right.unreliability - 1e-13);
}

START_TEST(every_criterion_agrees_with_enumeration)
{
    sample_with(SAMPLES);
    for (uint64_t seed = 0; seed < 160; seed++) {
        problem made = any_problem(seed, 9);
        netrel_spectrum *spectrum = spectrum_of(made.graph, made.criterion, 0);
        expect(netrel_spectrum_count(spectrum) == made.count);
        expect(netrel_spectrum_levels(spectrum) == made.levels);
        for (int32_t level = 0; level < made.levels; level++)
            compare_level(&made, spectrum, level);
        netrel_spectrum_free(spectrum);
        free_problem(&made);
    }
}
END_TEST

START_TEST(the_method_meets_its_error_target)
{
    set_real(NETREL_OPTION_REL_ERROR, 0.02);
    for (uint64_t seed = 0; seed < 24; seed++) {
        problem made = any_problem(seed, 9);
        nr_pool pool = nr_pool_make(ctx);
        nr_model model;
        netrel_estimate estimate;
        expect_ok(nr_model_by_probability(ctx, &pool, made.graph, made.criterion, &model));
        expect_ok(nr_spectrum_method_reliability(nr_begin(ctx), &model, &estimate));
        expect(estimate.stopped == NETREL_STOP_REL_ERROR);
        expect(estimate.std_error <= 0.02 * estimate.unreliability);
        expect_within(estimate.unreliability, oracle_solve(&made, 0).unreliability,
                      5 * estimate.std_error + 1e-13);
        nr_pool_release(&pool);
        free_problem(&made);
    }
}
END_TEST

TESTS(every_criterion_agrees_with_enumeration, the_method_meets_its_error_target)
