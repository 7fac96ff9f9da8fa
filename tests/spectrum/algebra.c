/* Combinations against the probabilities of their parts, in whole numbers and in reals. */
#include "cases.h"

static void expect_obeys_its_connection(int32_t connection, const netrel_spectrum *first,
                                        const netrel_spectrum *second, double tolerance)
{
    static const double qs[] = {1e-9, 0.01, 0.4, 0.9};
    netrel_spectrum *whole = combined(connection, first, second);
    expect(info_of(whole).exact == (info_of(first).exact && info_of(second).exact));
    expect(info_of(whole).polynomial == (info_of(first).polynomial && info_of(second).polynomial));
    for (int32_t i = 0; i < LENGTH(qs); i++) {
        netrel_estimate a = estimate_at(first, 0, qs[i]), b = estimate_at(second, 0, qs[i]),
                        want = a;
        if (connection == NETREL_CONNECTION_RECURRENT)
            expect_ok(
                netrel_spectrum_evaluate(ctx, first, 0, &b.reliability, &b.unreliability, &want));
        double mixed = a.reliability * b.unreliability + a.unreliability * b.reliability;
        if (connection != NETREL_CONNECTION_RECURRENT) {
            bool series = connection == NETREL_CONNECTION_SERIES;
            want.reliability = a.reliability * b.reliability + (series ? 0 : mixed);
            want.unreliability = a.unreliability * b.unreliability + (series ? mixed : 0);
        }
        netrel_estimate got = estimate_at(whole, 0, qs[i]);
        expect_within(got.reliability, want.reliability, tolerance * want.reliability + 1e-290);
        expect_within(got.unreliability, want.unreliability,
                      tolerance * want.unreliability + 1e-290);
    }
    netrel_spectrum_free(whole);
}

static netrel_spectrum *random_spectrum(uint64_t seed)
{
    problem made = any_problem(seed, 10);
    netrel_spectrum *spectrum = spectrum_of(made.graph, made.criterion, 0);
    free_problem(&made);
    return spectrum;
}

static netrel_spectrum *random_signature(uint64_t seed, int32_t n)
{
    double *terms = malloc((size_t)n * sizeof *terms), total = 0;
    for (int32_t i = 0; i < n; i++)
        total += terms[i] = draw_unit(&seed);
    for (int32_t i = 0; i < n; i++)
        terms[i] /= total;
    netrel_spectrum *spectrum = signed_as(terms, n);
    free(terms);
    return spectrum;
}

START_TEST(random_parts_obey_every_connection)
{
    for (uint64_t seed = 0; seed < 40; seed++) {
        set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_EXACT);
        netrel_spectrum *a = random_spectrum(seed), *b = random_spectrum(seed * 3 + 100);
        netrel_spectrum *reals = random_signature(seed, 7);
        sample_with(50);
        netrel_spectrum *sampled = random_spectrum(seed + 200);
        for (int32_t connection = 0; connection <= NETREL_CONNECTION_RECURRENT; connection++) {
            expect_obeys_its_connection(connection, a, b, 1e-12);
            expect_obeys_its_connection(connection, reals, a, 1e-12);
            expect_obeys_its_connection(connection, b, sampled, 1e-12);
            expect_obeys_its_connection(connection, sampled, reals, 1e-12);
        }
        FREE_SPECTRA(a, b, reals, sampled);
    }
}
END_TEST

START_TEST(numbers_of_sets_may_pass_the_range_of_a_double)
{
    netrel_spectrum *exact = solved(road(1), 0), *small = solved(bridge(), 0);
    netrel_spectrum *large = random_signature(1, 1100), *pair = signed_as((double[]){0, 1}, 2);
    expect_obeys_its_connection(NETREL_CONNECTION_RECURRENT, exact, exact, 1e-11);
    expect_obeys_its_connection(NETREL_CONNECTION_RECURRENT, large, pair, 1e-11);
    expect_obeys_its_connection(NETREL_CONNECTION_SERIES, large, small, 1e-11);
    expect_obeys_its_connection(NETREL_CONNECTION_PARALLEL, large, large, 1e-11);
    FREE_SPECTRA(exact, small, large, pair);
}
END_TEST

START_TEST(a_signature_comes_back)
{
    netrel_spectrum *whole = signed_as((double[]){0, 0.2, 0.6, 0.2, 0}, 5);
    expect_failure_sets(whole, "0 0 2 8 5 1");
    netrel_spectrum *reals = signed_as((double[]){1e-30, 0.3, 0.7}, 3), *none = NULL;
    sequence density = sequence_of(reals, 0, NETREL_SEQUENCE_DENSITY);
    expect(info_of(reals).exact && !info_of(reals).polynomial && density.at[1] == 1e-30);
    expect_within(density.at[3], 0.7, 1e-15);
    expect_error(netrel_spectrum_from_signature(ctx, (double[]){0.5, 0.6}, 2, &none),
                 NETREL_ERROR_ARGUMENT, "sums to 1.1");
    expect_error(netrel_spectrum_from_signature(ctx, (double[]){1, NAN}, 2, &none),
                 NETREL_ERROR_ARGUMENT, "term 2");
    expect_error(netrel_spectrum_from_signature(ctx, density.at, 0, &none), NETREL_ERROR_ARGUMENT,
                 "terms, not 0");
    FREE_SPECTRA(whole, reals);
}
END_TEST

START_TEST(a_combination_of_samples_has_errors_everywhere)
{
    netrel_spectrum *exact = solved(bridge(), 0);
    netrel_spectrum *right = combined(NETREL_CONNECTION_SERIES, exact, exact);
    sample_with(5000);
    netrel_spectrum *part = solved(bridge(), 0);
    netrel_spectrum *once = combined(NETREL_CONNECTION_SERIES, part, exact);
    expect_obeys_its_connection(NETREL_CONNECTION_PARALLEL, once, part, 1e-12);
    sequence got = sequence_of(once, 0, NETREL_SEQUENCE_CUMULATIVE);
    sequence error = sequence_of(once, 0, NETREL_SEQUENCE_STD_ERROR);
    sequence want = sequence_of(right, 0, NETREL_SEQUENCE_CUMULATIVE);
    for (int32_t x = 0; x <= 10; x++)
        expect_estimate(got.at[x], error.at[x], want.at[x], most_binomial_error(want.at[x], 5000));
    netrel_quantity mean = mean_of(once, 0);
    expect_within(mean.value, mean_of(right, 0).value, 4 * mean.std_error);
    expect(mean.std_error < 0.02 && mean.low < mean.value && mean.value < mean.high);
    expect(estimate_at(once, 0, 0).exact && !estimate_at(once, 0, 0.5).exact);
    FREE_SPECTRA(exact, right, part, once);
}
END_TEST

TESTS(random_parts_obey_every_connection, numbers_of_sets_may_pass_the_range_of_a_double,
      a_signature_comes_back, a_combination_of_samples_has_errors_everywhere)
