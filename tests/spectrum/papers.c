/* The examples and tables of Gertsbakh and Shpungin's "Network Reliability and Resilience" (the
 * book) and "Network reliability importance measures", with their misprints corrected. */
#include "cases.h"

static void expect_terms(sequence got, int32_t first, const double *want, int32_t count,
                         double tolerance)
{
    for (int32_t i = 0; i < count; i++) {
        describe_case("term %d", (int)(first + i));
        expect_within(got.at[first + i], want[i], tolerance);
    }
}

static void expect_joint(const netrel_spectrum *spectrum, const int32_t *anchors,
                         const double *shares, int32_t count)
{
    int32_t got_anchors[16];
    double got_shares[8];
    expect(netrel_spectrum_joint_count(spectrum) == count);
    expect_ok(netrel_spectrum_get_joint(ctx, spectrum, got_anchors, got_shares, count));
    expect(!memcmp(got_anchors, anchors,
                   (size_t)count * (size_t)netrel_spectrum_levels(spectrum) * sizeof *anchors));
    for (int32_t i = 0; i < count; i++)
        expect_within(got_shares[i], shares[i], 1e-15);
}

START_TEST(book_example_1_3_2)
{
    netrel_spectrum *spectrum = solved(
        clustered(generate_network(NETREL_TOPOLOGY_RING, 4), "1,2,3", 2), NETREL_SPECTRUM_JOINT);
    expect_joint(spectrum, (int32_t[]){2, 3, 2, 4, 3, 4}, (double[]){12. / 24, 8. / 24, 4. / 24},
                 3);
    expect_terms(sequence_of(spectrum, 0, NETREL_SEQUENCE_DENSITY), 1,
                 (double[]){0, 20. / 24, 4. / 24, 0}, 4, 1e-15);
    expect_terms(sequence_of(spectrum, 1, NETREL_SEQUENCE_CUMULATIVE), 1, (double[]){0, 0, 0.5, 1},
                 4, 1e-15);
    netrel_spectrum_free(spectrum);
}
END_TEST

START_TEST(book_example_1_3_3_and_formula_1_3_9)
{
    netrel_spectrum *spectrum = solved(bridge(), 0);
    expect_failure_sets(spectrum, "0 0 2 8 5 1");
    char *powers = polynomial_of(spectrum, 0, NETREL_POLYNOMIAL_POWERS);
    ck_assert_str_eq(powers, "0 0 2 2 -5 2");
    free(powers);
    expect_relative(estimate_at(spectrum, 0, 0.1).reliability, 0.97848, 1e-15);
    double low, high;
    expect_ok(netrel_spectrum_evaluate_bounds(ctx, spectrum, 0, 0.1, 0.5, &low, &high));
    expect_relative(low, 0.02152, 1e-14);
    expect_relative(high, 0.5, 1e-14);
    int32_t failures; /* F(2) is just 0.2, which the definition allows */
    expect_ok(netrel_spectrum_get_resilience(ctx, spectrum, 0, 0.2, &failures, NULL));
    expect(failures == 2);
    netrel_spectrum_free(spectrum);
}
END_TEST

START_TEST(book_example_1_4_1)
{
    netrel_spectrum *first = signed_as((double[]){1. / 3, 2. / 3, 0}, 3);
    netrel_spectrum *second = signed_as((double[]){0, 0, 1}, 3);
    netrel_spectrum *series = combined(NETREL_CONNECTION_SERIES, first, second);
    expect_failure_sets(series, "0 1 6 14 15 6 1");
    expect_terms(sequence_of(series, 0, NETREL_SEQUENCE_CUMULATIVE), 1,
                 (double[]){5. / 30, 12. / 30, 21. / 30, 1, 1, 1}, 6, 1e-15);
    FREE_SPECTRA(first, second, series);
}
END_TEST

START_TEST(book_example_1_4_2_and_table_1_1)
{
    static const double table[] = {0,        0.0190476, 0.0615385, 0.131136, 0.234099, 0.377822,
                                   0.558974, 0.746387,  0.888112,  0.965368, 0.994139, 1};
    netrel_spectrum *organizer = signed_as((double[]){1. / 3, 2. / 3, 0}, 3);
    netrel_spectrum *module = solved(bridge(), 0);
    netrel_spectrum *system = combined(NETREL_CONNECTION_RECURRENT, organizer, module);
    expect_failure_sets(system, "0 0 2 28 179 703 1891 3597 4803 4445 2899 1357 455 105 15 1");
    expect_terms(sequence_of(system, 0, NETREL_SEQUENCE_CUMULATIVE), 1, table, LENGTH(table), 5e-7);
    FREE_SPECTRA(organizer, module, system);
}
END_TEST

START_TEST(book_example_1_4_3)
{
    netrel_spectrum *a = solved(clustered(generate_network(NETREL_TOPOLOGY_RING, 4), NULL, 3), 0);
    netrel_spectrum *b = solved(clustered(generate_network(NETREL_TOPOLOGY_RING, 3), NULL, 2), 0);
    netrel_spectrum *parallel = combined(NETREL_CONNECTION_PARALLEL, a, b), *series = NULL;
    expect_failure_sets(parallel, "0 0 0 0 18 18 7 1");
    /* In G-series at the last levels, it is DOWN once either ring has lost all its links. */
    expect_ok(netrel_spectrum_combine(ctx, NETREL_CONNECTION_SERIES, a, 2, b, 1, &series));
    expect_failure_sets(series, "0 0 0 1 5 9 7 1");
    FREE_SPECTRA(a, b, parallel, series);
}
END_TEST

/* Node 5 ties two terminals and node 6 three, so its failure takes two steps at once. */
START_TEST(book_section_1_9_multi_step_rule)
{
    static const int32_t ends[][2] = {{0, 4}, {1, 4}, {1, 5}, {2, 5}, {3, 5}};
    network made = clustered(graph_of(6, ends, LENGTH(ends)), "1,2,3,4", 3);
    expect_ok(netrel_criterion_set_flags(ctx, made.criterion, NETREL_FAIL_NODES));
    netrel_spectrum *spectrum = solved(made, NETREL_SPECTRUM_JOINT);
    expect_joint(spectrum, (int32_t[]){1, 1, 2, 1, 2, 2}, (double[]){0.5, 0.5}, 2);
    netrel_spectrum_free(spectrum);
}
END_TEST

START_TEST(book_table_2_1)
{
    static const double table[] = {0.022, 0.070, 0.170, 0.332, 0.538,
                                   0.740, 0.889, 0.967, 0.994, 0.9996};
    static const struct {
        int32_t level;
        double q, down;
    } exact[] = {{0, 0.4, 0.0222932962494},
                 {0, 0.5, 0.168122960487},
                 {0, 0.6, 0.535962685046},
                 {1, 0.5, 0.00355744571425},
                 {1, 0.7, 0.20699995904}};
    network cube = {.graph = generate_network(NETREL_TOPOLOGY_HYPERCUBE, 5)};
    expect_ok(netrel_criterion_new(ctx, NETREL_RULE_LARGEST, &cube.criterion));
    expect_ok(netrel_criterion_set_levels(ctx, cube.criterion, (double[]){12, 4}, 2));
    expect_ok(netrel_criterion_set_flags(ctx, cube.criterion, NETREL_FAIL_NODES));
    sample_with(200000);
    netrel_spectrum *spectrum = solved(cube, 0);
    for (int32_t row = 0; row < LENGTH(table); row++) /* the book's own error is about 0.002 */
        expect_within(estimate_at(spectrum, 0, 0.4 + 0.05 * row).unreliability, table[row], 0.005);
    for (int32_t i = 0; i < LENGTH(exact); i++) {
        netrel_estimate estimate = estimate_at(spectrum, exact[i].level, exact[i].q);
        expect_within(estimate.unreliability, exact[i].down, 4 * estimate.std_error);
        expect(estimate.std_error < 0.01 * exact[i].down);
    }
    netrel_spectrum_free(spectrum);
}
END_TEST

START_TEST(book_tables_2_6_and_2_7)
{
    static const double densities[3][12] = {{.00216, .00775, .01799, .03674, .06284, .09842, .13231,
                                             .15362, .15198, .12819, .09072, .05604},
                                            {.00014, .00127, .00593, .01729, .04225, .08104, .12221,
                                             .15000, .14950, .12982, .10444, .07595},
                                            {.00488, .01421, .03248, .05813, .08072, .09758, .10963,
                                             .10699, .10134, .09017, .07558, .06189}};
    static const double cumulatives[3][6] = {{.35821, .51183, .66381, .79200, .88272, .93876},
                                             {.14792, .27013, .42013, .56963, .69945, .80389},
                                             {.19166, .28924, .39887, .50586, .60720, .69737}};
    static const int32_t first_density[] = {3, 6, 11}, first_cumulative[] = {9, 11, 15};
    static const double means[] = {10.4461001429, 14.2557518652, 18.8005688284};
    netrel_spectrum *spectrum = solved(road(3), 0);
    for (int32_t level = 0; level < 3; level++) { /* the book drew 100,000 samples */
        expect_terms(sequence_of(spectrum, level, NETREL_SEQUENCE_DENSITY), first_density[level],
                     densities[level], 12, 0.004);
        expect_terms(sequence_of(spectrum, level, NETREL_SEQUENCE_CUMULATIVE),
                     first_cumulative[level], cumulatives[level], 6, 0.005);
        expect_within(mean_of(spectrum, level).value, means[level], 1e-10);
        expect(mean_of(spectrum, level).exact);
    }
    netrel_spectrum_free(spectrum);
}
END_TEST

START_TEST(book_table_2_8_and_resilience)
{
    static const double table[5][4] = {{0.981, 0.019, 0.0003, 0.000001},
                                       {0.817, 0.160, 0.021, 0.0016},
                                       {0.475, 0.351, 0.145, 0.029},
                                       {0.172, 0.336, 0.337, 0.155},
                                       {0.037, 0.168, 0.389, 0.406}};
    static const double exact[] = {0.816795583588, 0.160192565889, 0.021394446925, 0.001617403598};
    network made = road(3); /* the states come best first, whatever the order of the levels */
    expect_ok(netrel_criterion_set_levels(ctx, made.criterion, (double[]){3, 1, 2}, 3));
    netrel_spectrum *spectrum = solved(made, 0);
    for (int32_t row = 0; row < 5; row++) {
        double q = 0.1 * (row + 1);
        netrel_quantity states[4] = {{.size = sizeof *states}};
        expect_ok(netrel_spectrum_evaluate_states(ctx, spectrum, NULL, &q, states, 4));
        for (int32_t state = 0; state < 4; state++) {
            expect_within(states[state].value, row == 1 ? exact[state] : table[row][state],
                          row == 1 ? 1e-12 : 0.0015);
            expect(states[state].exact);
        }
    }
    expect_within(estimate_at(spectrum, 1, 0.3).reliability, 0.4747084916513, 1e-13);
    int32_t failures;
    double rate;
    expect_ok(netrel_spectrum_get_resilience(ctx, spectrum, 1, 0.075, &failures, &rate));
    expect(failures == 6 && rate == 6. / 34);
    expect_ok(netrel_spectrum_get_resilience(ctx, spectrum, 0, 0.075, &failures, &rate));
    expect(failures == 13 && rate == 13. / 34);
    netrel_spectrum_free(spectrum);
}
END_TEST

static sequence event_of(const netrel_importance_spectrum *spectra, int32_t link, int32_t event)
{
    sequence row;
    expect_ok(
        netrel_importance_spectrum_get_sequence(ctx, spectra, link, event, row.at, MAX_POINTS));
    return row;
}

static netrel_importance_spectrum *importance_of(network made, int32_t level)
{
    netrel_importance_spectrum *spectra = NULL;
    expect_ok(netrel_importance_spectrum_compute(ctx, made.graph, made.criterion, level, NULL, 0,
                                                 &spectra));
    return spectra;
}

static int32_t dominance_of(const netrel_importance_spectrum *spectra, int32_t a, int32_t b)
{
    int32_t dominance = -1;
    expect_ok(netrel_importance_spectrum_compare(ctx, spectra, a, b, &dominance));
    return dominance;
}

START_TEST(importance_example_3_and_table_1)
{
    static const int32_t ends[][2] = {{0, 1}, {1, 3}, {0, 2}, {2, 1}}; /* s, a, b, t */
    static const double y[] = {0, 4, 18, 24};
    static const double z[4][4] = {{0, 0, 0, 0}, {4, 4, 0, 0}, {12, 18, 12, 12}, {24, 24, 24, 24}};
    network made = clustered(graph_of(4, ends, 4), "1,4", 1);
    netrel_importance_spectrum *spectra = importance_of(made, 0);
    for (int32_t link = 0; link < 4; link++)
        for (int32_t up = 1; up <= 4; up++) {
            expect_within(24 * event_of(spectra, link, NETREL_EVENT_UP_WORKING).at[4 - up],
                          z[up - 1][link], 1e-13);
            expect_within(24 * event_of(spectra, link, NETREL_EVENT_UP_FAILED).at[4 - up],
                          y[up - 1] - z[up - 1][link], 1e-13);
        }
    expect(dominance_of(spectra, 1, 0) == NETREL_DOMINANCE_ABOVE);
    expect(dominance_of(spectra, 2, 0) == NETREL_DOMINANCE_BELOW);
    expect(dominance_of(spectra, 2, 3) == NETREL_DOMINANCE_EQUAL);
    netrel_importance_spectrum_free(spectra);
    netrel_spectrum *spectrum = solved(made, 0);
    expect_terms(sequence_of(spectrum, 0, NETREL_SEQUENCE_CONSTRUCTION), 0,
                 (double[]){0, 0, 4. / 24, 14. / 24, 6. / 24}, 5, 1e-15);
    netrel_spectrum_free(spectrum);
}
END_TEST

/* Nodes count from 1. */
static int32_t link_between(const netrel_graph *graph, int32_t a, int32_t b)
{
    int32_t from[MAX_POINTS], to[MAX_POINTS], link = 0;
    expect_ok(netrel_graph_get_links(ctx, graph, from, to, MAX_POINTS));
    while (from[link] + to[link] != a + b - 2 || abs(from[link] - to[link]) != abs(a - b))
        link++;
    return link;
}

static void check_table_2(const netrel_importance_spectrum *spectra, const int32_t links[4])
{
    /* Of 10,000 samples with 6 to 15 links up: UP; and UP with each of four links among them. */
    static const double table[10][5] = {{2, 2, 1, 0, 1},
                                        {15, 14, 14, 2, 3},
                                        {59, 51, 50, 12, 12},
                                        {154, 129, 128, 40, 38},
                                        {350, 286, 267, 109, 91},
                                        {679, 501, 492, 235, 206},
                                        {1333, 886, 904, 525, 438},
                                        {2385, 1478, 1492, 996, 892},
                                        {3723, 2187, 2210, 1625, 1547},
                                        {5230, 3012, 3042, 2502, 2363}};
    for (int32_t i = 0; i < 4; i++) {
        sequence working = event_of(spectra, links[i], NETREL_EVENT_UP_WORKING);
        sequence failed = event_of(spectra, links[i], NETREL_EVENT_UP_FAILED);
        for (int32_t row = 0; row < 10; row++) {
            double z = working.at[26 - row], y = z + failed.at[26 - row];
            expect_within(table[row][0] / 1e4, y, sampling_slack(y, 1e4));
            expect_within(table[row][i + 1] / 1e4, z, sampling_slack(z, 1e4));
        }
    }
    expect(dominance_of(spectra, links[1], links[2]) == NETREL_DOMINANCE_ABOVE);
    expect(dominance_of(spectra, links[2], links[3]) == NETREL_DOMINANCE_ABOVE);
    int32_t ranked[32];
    double scores[32], total = 0;
    expect_ok(netrel_importance_spectrum_rank(ctx, spectra, ranked, scores, 32));
    expect(ranked[0] + ranked[1] == links[0] + links[1] &&
           ranked[0] * ranked[1] == links[0] * links[1]);
    for (int32_t place = 0; place < 32; place++)
        total += scores[place];
    expect_within(total, 1, 1e-13);
}

START_TEST(importance_table_2)
{
    network cube = clustered(generate_network(NETREL_TOPOLOGY_HYPERCUBE, 4), "1,8,9,16", 1);
    int32_t links[] = {link_between(cube.graph, 1, 9), link_between(cube.graph, 8, 16),
                       link_between(cube.graph, 1, 2), link_between(cube.graph, 3, 4)};
    for (int32_t sampled = 0; sampled < 2; sampled++) {
        netrel_importance_spectrum *spectra = importance_of(cube, 0);
        check_table_2(spectra, links);
        expect(dominance_of(spectra, links[0], links[1]) ==
               (sampled ? NETREL_DOMINANCE_UNKNOWN : NETREL_DOMINANCE_EQUAL));
        netrel_importance_spectrum_free(spectra);
        sample_with(150000);
    }
    free_network(cube);
}
END_TEST

START_TEST(importance_example_8_has_spectra_that_cross)
{
    network cube = clustered(generate_network(NETREL_TOPOLOGY_HYPERCUBE, 4), "1,10,16", 1);
    expect_ok(netrel_criterion_set_flags(ctx, cube.criterion, NETREL_FAIL_NODES));
    netrel_importance_spectrum *spectra = importance_of(cube, 0);
    const int32_t node = 31; /* the component number of the node before the first */
    expect(dominance_of(spectra, node + 2, node + 9) == NETREL_DOMINANCE_EQUAL);
    expect(dominance_of(spectra, node + 9, node + 15) == NETREL_DOMINANCE_ABOVE);
    expect(dominance_of(spectra, node + 7, node + 6) == NETREL_DOMINANCE_CROSSING);
    netrel_importance_spectrum_free(spectra);
    free_network(cube);
}
END_TEST

TESTS(book_example_1_3_2, book_example_1_3_3_and_formula_1_3_9, book_example_1_4_1,
      book_example_1_4_2_and_table_1_1, book_example_1_4_3, book_section_1_9_multi_step_rule,
      book_table_2_1, book_tables_2_6_and_2_7, book_table_2_8_and_resilience,
      importance_example_3_and_table_1, importance_table_2,
      importance_example_8_has_spectra_that_cross)
