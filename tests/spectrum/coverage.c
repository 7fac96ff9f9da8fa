/* Intervals cover, also where sampling misses the first terms, and are not needlessly wide. */
#include "cases.h"

enum { REPEATS = 300 };

static const double qs[] = {0.9, 0.3, 0.1, 0.01, 1e-3, 1e-9, 1e-60};

typedef struct tally {
    double covered, errors, squared_errors, stated;
} tally;

/* On whichever side has the digits. */
static double error_of(netrel_estimate estimate, netrel_estimate right)
{
    return right.unreliability < 0.5 ? estimate.unreliability / right.unreliability - 1
                                     : estimate.reliability / right.reliability - 1;
}

static void add_to_tallies(const netrel_spectrum *spectrum, const netrel_spectrum *exact,
                           tally *tallies)
{
    for (int32_t i = 0; i < LENGTH(qs); i++) {
        netrel_estimate got = estimate_at(spectrum, 0, qs[i]), right = estimate_at(exact, 0, qs[i]);
        expect(!got.exact && got.std_error > 0);
        expect(got.lower_bound <= got.low && got.low <= got.unreliability);
        expect(got.unreliability <= got.high && got.high <= got.upper_bound);
        expect(got.lower_bound <= right.unreliability && right.unreliability <= got.upper_bound);
        tallies[i].covered += got.low <= right.unreliability && right.unreliability <= got.high;
        tallies[i].errors += error_of(got, right);
        tallies[i].squared_errors += pow(error_of(got, right), 2);
        tallies[i].stated += got.std_error / fmin(right.unreliability, right.reliability) / REPEATS;
    }
}

static void repeat_runs(network made, const netrel_spectrum *exact, uint64_t samples,
                        tally *tallies)
{
    sample_with(samples);
    for (uint64_t seed = 0; seed < REPEATS; seed++) {
        set_integer(NETREL_OPTION_SEED, seed);
        netrel_spectrum *spectrum = spectrum_of(made.graph, made.criterion, 0);
        add_to_tallies(spectrum, exact, tallies);
        netrel_spectrum_free(spectrum);
    }
    for (int32_t i = 0; i < LENGTH(qs); i++) {
        describe_case("%d samples at q = %g", (int)samples, qs[i]);
        expect(tallies[i].covered >= REPEATS * 0.95 - 3 * sqrt(REPEATS * 0.95 * 0.05));
    }
}

/* One order in 2,030 meets a smallest cut, so most of these runs see none. */
START_TEST(intervals_cover_what_sampling_missed)
{
    network made = clustered(read_network("dodecahedron.txt"), "1,6", 1);
    netrel_spectrum *exact = spectrum_of(made.graph, made.criterion, 0);
    for (uint64_t samples = 1; samples <= 1000; samples *= 10)
        repeat_runs(made, exact, samples, (tally[LENGTH(qs)]){{0}});
    netrel_spectrum_free(exact);
    free_network(made);
}
END_TEST

START_TEST(errors_are_true_where_the_first_terms_were_seen)
{
    network made = road(1);
    netrel_spectrum *exact = spectrum_of(made.graph, made.criterion, 0);
    tally tallies[LENGTH(qs)] = {{0}};
    repeat_runs(made, exact, 10000, tallies);
    for (int32_t i = 1; i < LENGTH(qs); i++) {
        describe_case("q = %g", qs[i]);
        double deviation = sqrt(tallies[i].squared_errors / REPEATS);
        expect_within(tallies[i].errors / REPEATS, 0, 4 * deviation / sqrt(REPEATS));
        expect_relative(tallies[i].stated, deviation, 0.2);
        expect(tallies[i].covered < REPEATS * 0.995);
    }
    netrel_spectrum_free(exact);
    free_network(made);
}
END_TEST

START_TEST(combinations_of_samples_cover)
{
    network made = bridge();
    netrel_spectrum *exact = spectrum_of(made.graph, made.criterion, 0);
    sample_with(400);
    for (int32_t connection = 0; connection <= NETREL_CONNECTION_RECURRENT; connection++) {
        netrel_spectrum *right = combined(connection, exact, exact);
        int32_t covered[2] = {0};
        for (uint64_t seed = 0; seed < 100; seed++) {
            set_integer(NETREL_OPTION_SEED, seed);
            netrel_spectrum *part = spectrum_of(made.graph, made.criterion, 0);
            netrel_spectrum *whole = combined(connection, part, part);
            for (int32_t i = 0; i < 2; i++) {
                netrel_estimate got = estimate_at(whole, 0, i ? 1e-9 : 0.4);
                double down = estimate_at(right, 0, i ? 1e-9 : 0.4).unreliability;
                expect(!got.exact && got.samples == 400 && got.high < 8 * down);
                covered[i] += got.low <= down && down <= got.high;
            }
            FREE_SPECTRA(part, whole);
        }
        expect(covered[0] >= 89 && covered[1] >= 89);
        netrel_spectrum_free(right);
    }
    netrel_spectrum_free(exact);
    free_network(made);
}
END_TEST

START_TEST(equal_components_are_not_told_apart)
{
    netrel_graph *cube = generate_network(NETREL_TOPOLOGY_HYPERCUBE, 3);
    sample_with(500);
    int32_t false_runs = 0;
    for (uint64_t seed = 0; seed < 60; seed++) {
        set_integer(NETREL_OPTION_SEED, seed);
        netrel_importance_spectrum *spectra = NULL;
        expect_ok(netrel_importance_spectrum_compute(ctx, cube, NULL, 0, NULL, 0, &spectra));
        int32_t ranked[12], dominance;
        expect_ok(netrel_importance_spectrum_rank(ctx, spectra, ranked, NULL, 12));
        expect_ok(
            netrel_importance_spectrum_compare(ctx, spectra, ranked[0], ranked[11], &dominance));
        false_runs += dominance != NETREL_DOMINANCE_UNKNOWN;
        netrel_importance_spectrum_free(spectra);
    }
    expect(false_runs <= 3);
    netrel_graph_free(cube);
}
END_TEST

TESTS(intervals_cover_what_sampling_missed, errors_are_true_where_the_first_terms_were_seen,
      combinations_of_samples_cover, equal_components_are_not_told_apart)
