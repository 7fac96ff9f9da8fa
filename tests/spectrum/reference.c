/* Known values on real and large networks, the choice of method, and the stop rules. */
#include "cases.h"

#include <stdio.h>

/* Column 1 to 3 of the road network's table of failure sets, as shares of all sets. */
static sequence road_table(int32_t column, char *text, size_t size)
{
    FILE *file = fopen(network_path("road-failure-sets.tsv"), "r");
    char line[200];
    expect(file && fgets(line, sizeof line, file));
    sequence shares;
    double choose = 1;
    for (int32_t x = 0, used = 0; x <= 34; choose = choose * (34 - x) / (x + 1), x++) {
        char *field = fgets(line, sizeof line, file);
        unsigned long long sets = 0;
        for (int32_t i = 0; i <= column; i++)
            sets = strtoull(field, &field, 10);
        shares.at[x] = (double)sets / choose;
        used += snprintf(text + used, size - (size_t)used, "%s%llu", x ? " " : "", sets);
    }
    fclose(file);
    return shares;
}

START_TEST(the_road_network_matches_its_table)
{
    netrel_spectrum *exact = solved(road(3), 0);
    sample_with(300000);
    netrel_spectrum *sampled = solved(road(3), 0);
    for (int32_t level = 0; level < 3; level++) {
        char want[600], *got = polynomial_of(exact, level, NETREL_POLYNOMIAL_FAILURE_SETS);
        sequence shares = road_table(level + 1, want, sizeof want);
        ck_assert_str_eq(got, want);
        free(got);
        sequence estimate = sequence_of(sampled, level, NETREL_SEQUENCE_CUMULATIVE);
        for (int32_t x = 0; x <= 34; x++)
            expect_within(estimate.at[x], shares.at[x], sampling_slack(shares.at[x], 300000));
        netrel_quantity mean = mean_of(sampled, level);
        expect_within(mean.value, mean_of(exact, level).value, 4 * mean.std_error);
        expect(mean.std_error < 0.01 && !mean.exact);
    }
    netrel_quantity right[4] = {{.size = sizeof *right}}, got[4] = {{.size = sizeof *got}};
    expect_ok(netrel_spectrum_evaluate_states(ctx, exact, NULL, &(double){0.3}, right, 4));
    expect_ok(netrel_spectrum_evaluate_states(ctx, sampled, NULL, &(double){0.3}, got, 4));
    for (int32_t state = 0; state < 4; state++) {
        expect_estimate(got[state].value, got[state].std_error, right[state].value,
                        most_binomial_error(right[state].value, 300000));
        expect_relative(got[state].high - got[state].low, 4 * got[state].std_error, 0.05);
    }
    FREE_SPECTRA(exact, sampled);
}
END_TEST

START_TEST(the_complete_graph_and_the_dodecahedron)
{
    netrel_spectrum *k6 = solved((network){generate_network(NETREL_TOPOLOGY_COMPLETE, 6), NULL}, 0);
    expect_failure_sets(k6, "0 0 0 0 0 6 60 270 735 1345 1707 1365 455 105 15 1");
    netrel_spectrum *solid = solved(clustered(read_network("dodecahedron.txt"), "1,6", 1), 0);
    expect_relative(estimate_at(solid, 0, 0.1).unreliability, 2.879601253393281e-3, 1e-14);
    expect_relative(estimate_at(solid, 0, 1e-3).unreliability, 2.006018089215433e-9, 1e-14);
    expect_relative(estimate_at(solid, 0, 1e-15).unreliability, 2.000000000000006e-45, 1e-14);
    FREE_SPECTRA(k6, solid);
}
END_TEST

/* Adds a decimal number to another of 40 digits. */
static void add_decimal(char sum[41], const char *digits, size_t length)
{
    for (int place = 39, carry = 0; place >= 0; place--, carry /= 10) {
        carry += sum[place] - '0' + (length > 0 ? digits[--length] - '0' : 0);
        sum[place] = (char)('0' + carry % 10);
    }
}

START_TEST(the_grid_has_its_number_of_connected_subgraphs)
{
    netrel_spectrum *spectrum =
        solved((network){generate_network(NETREL_TOPOLOGY_GRID, 8), NULL}, 0);
    char *text = polynomial_of(spectrum, 0, NETREL_POLYNOMIAL_PATH_SETS), sum[41] = {0};
    memset(sum, '0', 40);
    for (const char *at = text; *at; at += strcspn(at, " "), at += *at == ' ')
        add_decimal(sum, at, strcspn(at, " "));
    ck_assert_str_eq(sum + strspn(sum, "0"), "501079193080617800221189943995");
    expect_relative(estimate_at(spectrum, 0, 0.1).reliability, 0.9250282165299385, 1e-14);
    free(text);
    netrel_spectrum_free(spectrum);
}
END_TEST

/* A ring is DOWN from its second failure on, and the path from its first. */
START_TEST(a_million_components_stay_stable)
{
    const int32_t n = 1000000;
    const double q = 1e-6, p = 1e-18;
    sample_with(3);
    netrel_spectrum *ring = solved((network){generate_network(NETREL_TOPOLOGY_RING, n), NULL}, 0);
    netrel_estimate estimate = estimate_at(ring, 0, q);
    expect_relative(estimate.reliability, exp((n - 1) * log1p(-q)) * (1 + (n - 1) * q), 1e-12);
    expect_relative(estimate_at(ring, 0, 1e-18).unreliability, n * (n - 1.) / 2 * 1e-36, 1e-9);
    expect_ok(netrel_spectrum_evaluate(ctx, ring, 0, &p, NULL, &estimate));
    expect(estimate.reliability == 0 && estimate.unreliability == 1);
    double *sets = malloc(((size_t)n + 1) * sizeof *sets);
    expect_ok(
        netrel_spectrum_get_sequence(ctx, ring, 0, NETREL_SEQUENCE_FAILURE_SETS, sets, n + 1));
    expect(sets[1] == 0 && sets[2] == n * (n - 1.) / 2 && isinf(sets[n / 2]));
    expect_relative(sets[n - 1], n, 1e-9);
    free(sets);
    netrel_spectrum_free(ring);
}
END_TEST

/* Two bundles of 1024 parallel links in series: 2 of the 10^614 sets of that size are cuts. */
START_TEST(failure_sets_survive_where_their_shares_underflow)
{
    netrel_spectrum *one = signed_as((double[]){1}, 1), *wide = signed_as((double[]){0, 1}, 2);
    netrel_spectrum *bundle = combined(NETREL_CONNECTION_PARALLEL, one, one),
                    *chain = signed_as((double[]){1, 0}, 2);
    for (int32_t links = 2; links < 1024; links *= 2) {
        netrel_spectrum *doubled = combined(NETREL_CONNECTION_RECURRENT, wide, bundle);
        netrel_spectrum_free(bundle);
        bundle = doubled;
    }
    netrel_spectrum *two = combined(NETREL_CONNECTION_RECURRENT, chain, bundle);
    static double sets[2049];
    expect_ok(netrel_spectrum_get_sequence(ctx, two, 0, NETREL_SEQUENCE_FAILURE_SETS, sets, 2049));
    expect(sets[1023] == 0 && sets[1024] == 2 && sets[1025] == 2048);
    FREE_SPECTRA(one, wide, bundle, chain, two);
}
END_TEST

START_TEST(auto_samples_what_exact_refuses)
{
    network large = {generate_network(NETREL_TOPOLOGY_COMPLETE, 40), NULL}, small = road(2);
    netrel_spectrum *spectrum = NULL;
    set_integer(NETREL_OPTION_SAMPLES, 100);
    set_real(NETREL_OPTION_TIME_LIMIT, 100);
    netrel_spectrum *by_size = spectrum_of(large.graph, NULL, 0);
    netrel_spectrum *by_joint = spectrum_of(small.graph, small.criterion, NETREL_SPECTRUM_JOINT);
    expect(!info_of(by_size).exact && info_of(by_size).samples == 100 && !info_of(by_joint).exact);
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_EXACT);
    set_integer(NETREL_OPTION_MEMORY_LIMIT, 1 << 20);
    expect_error(netrel_spectrum_compute(ctx, large.graph, NULL, 0, &spectrum), NETREL_ERROR_LIMIT,
                 "method spectrum");
    expect_error(netrel_spectrum_compute(ctx, small.graph, small.criterion, NETREL_SPECTRUM_JOINT,
                                         &spectrum),
                 NETREL_ERROR_LIMIT, "joint law");
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_TURNIP);
    expect_error(netrel_spectrum_compute(ctx, large.graph, NULL, 0, &spectrum),
                 NETREL_ERROR_UNSUPPORTED, "turnip gives no spectrum");
    expect(!spectrum);
    FREE_SPECTRA(by_size, by_joint);
    free_network(large);
    free_network(small);
}
END_TEST

START_TEST(an_error_target_follows_the_probability_if_there_is_one)
{
    network made = road(2);
    sample_with(0);
    set_real(NETREL_OPTION_REL_ERROR, 0.05);
    netrel_spectrum *plain = spectrum_of(made.graph, made.criterion, NETREL_SPECTRUM_JOINT);
    set_every_q(made.graph, NETREL_LINKS, 0.1);
    netrel_spectrum *at_q = solved(made, 0);
    expect(info_of(plain).stopped == NETREL_STOP_REL_ERROR && info_of(plain).samples < 100000);
    for (int32_t level = 0; level < 2; level++) {
        sequence down = sequence_of(plain, level, NETREL_SEQUENCE_CUMULATIVE);
        sequence error = sequence_of(plain, level, NETREL_SEQUENCE_STD_ERROR);
        for (int32_t x = 0; x <= 34; x++)
            expect(down.at[x] < 0.01 || error.at[x] <= 0.05 * down.at[x]);
        netrel_estimate estimate = estimate_at(at_q, level, 0.1);
        expect(estimate.std_error <= 0.05 * estimate.unreliability);
    }
    FREE_SPECTRA(plain, at_q);
}
END_TEST

START_TEST(a_joint_law_stops_at_the_memory_limit)
{
    sample_with(100000);
    set_integer(NETREL_OPTION_MEMORY_LIMIT, 30000);
    netrel_spectrum *spectrum = solved(road(3), NETREL_SPECTRUM_JOINT);
    netrel_spectrum_info info = info_of(spectrum);
    expect(info.stopped == NETREL_STOP_MEMORY && info.samples > 100 && info.samples < 100000);
    sample_with(info.samples);
    netrel_spectrum *as_many = solved(road(3), 0);
    uint64_t counts[2][36];
    expect_ok(netrel_spectrum_get_counts(ctx, spectrum, 2, counts[0], 36));
    expect_ok(netrel_spectrum_get_counts(ctx, as_many, 2, counts[1], 36));
    expect(!memcmp(counts[0], counts[1], sizeof *counts));
    FREE_SPECTRA(spectrum, as_many);
}
END_TEST

TESTS(the_road_network_matches_its_table, the_complete_graph_and_the_dodecahedron,
      the_grid_has_its_number_of_connected_subgraphs, a_million_components_stay_stable,
      failure_sets_survive_where_their_shares_underflow, auto_samples_what_exact_refuses,
      an_error_target_follows_the_probability_if_there_is_one,
      a_joint_law_stops_at_the_memory_limit)
