/* Groups in spectra, minimal sets, lifetimes, availability and exceedance, against enumeration. */
#include "cases.h"

enum { SAMPLES = 4000 };

static void use_method(int32_t method, uint64_t seed)
{
    set_integer(NETREL_OPTION_METHOD, (uint64_t)method);
    set_integer(NETREL_OPTION_SAMPLES, method == NETREL_METHOD_EXACT ? 0 : SAMPLES);
    set_integer(NETREL_OPTION_SEED, seed);
}

/* At one probability for all, a spectrum gives the unreliability. */
START_TEST(spectra_count_groups_as_components)
{
    for (uint64_t seed = 0; seed < 200; seed += 2) {
        problem made = random_grouped(seed, (wishes){.most = 6, .q = 0.3}).network;
        netrel_spectrum *spectrum;
        netrel_estimate got = {.size = sizeof got};
        use_method(seed % 4 ? NETREL_METHOD_EXACT : NETREL_METHOD_SPECTRUM, seed);
        expect_ok(netrel_spectrum_compute(ctx, made.graph, made.criterion, 0, &spectrum));
        expect(netrel_spectrum_count(spectrum) == made.count);
        for (int32_t level = 0; level < made.levels; level++) {
            expect_ok(netrel_spectrum_evaluate(ctx, spectrum, level, NULL, &(double){0.3}, &got));
            expect_estimate(got.unreliability, got.std_error,
                            oracle_solve(&made, level).unreliability,
                            seed % 4 ? 0 : most_binomial_error(0.5, SAMPLES));
        }
        netrel_spectrum_free(spectrum);
        free_problem(&made);
    }
}
END_TEST

typedef struct set_check {
    const problem *made;
    bool cuts;
    int32_t count;
} set_check;

static bool is_minimal_set(const set_check *check, uint32_t set)
{
    uint32_t flip = check->cuts ? (1U << check->made->count) - 1 : 0;
    bool minimal = oracle_is_up(check->made, 0, set ^ flip) != check->cuts;
    for (int32_t i = 0; i < check->made->count; i++)
        minimal &=
            !(set >> i & 1) || oracle_is_up(check->made, 0, set ^ flip ^ 1U << i) == check->cuts;
    return minimal;
}

static int32_t check_set(void *user, const int32_t *components, int32_t length)
{
    set_check *check = user;
    uint32_t set = 0;
    for (int32_t i = 0; i < check->made->count; i++)
        for (int32_t k = 0; k < length; k++)
            set |= (uint32_t)(components[k] == check->made->component[i]) << i;
    expect(is_minimal_set(check, set));
    check->count++;
    return 0;
}

START_TEST(minimal_sets_hold_groups)
{
    for (uint64_t seed = 0; seed < 400; seed += 2) {
        problem made = random_grouped(seed, (wishes){.most = 6}).network;
        set_check check = {&made, seed % 4 == 0, 0};
        int32_t stopped = 0;
        expect_ok(netrel_sets_enumerate(ctx, made.graph, made.criterion, 0,
                                        check.cuts ? NETREL_SETS_CUTS : NETREL_SETS_PATHS, 0,
                                        check_set, &check, &stopped));
        for (uint32_t set = 0; set < 1U << made.count; set++)
            check.count -= is_minimal_set(&check, set);
        expect(check.count == 0 && stopped == NETREL_STOP_COMPLETE);
        free_problem(&made);
    }
}
END_TEST

/* At time 1, each law gives the problem's probability. The lifetime outlives its graph. */
START_TEST(lifetimes_end_with_their_groups)
{
    for (uint64_t seed = 0; seed < 120; seed++) {
        service_problem made = random_grouped(seed, (wishes){.most = 6});
        netrel_law laws[2 * MAX_PARTS];
        for (int32_t c = 0; c < LENGTH(laws); c++)
            laws[c] = (netrel_law){.size = sizeof *laws};
        for (int32_t i = 0; i < made.network.count; i++)
            laws[made.network.component[i]] =
                (netrel_law){sizeof *laws, NETREL_LAW_EXPONENTIAL,
                             .scale = -1 / log(made.network.p[i]), .shape = 1};
        netrel_lifetime *lifetime;
        netrel_estimate got = {.size = sizeof got};
        use_method(seed % 3 ? NETREL_METHOD_CRUDE : NETREL_METHOD_EXACT, seed);
        expect_ok(netrel_lifetime_compute(ctx, made.network.graph, made.network.criterion, 0, laws,
                                          netrel_graph_count(made.network.graph, NETREL_ALL_KINDS),
                                          &lifetime));
        free_problem(&made.network);
        expect_ok(netrel_lifetime_evaluate(ctx, lifetime, &(double){1}, 1, &got));
        expect_estimate(got.unreliability, got.std_error, grouped_truth(&made).unreliability,
                        seed % 3 ? most_binomial_error(0.5, SAMPLES) : 0);
        netrel_lifetime_free(lifetime);
    }
}
END_TEST

START_TEST(groups_fail_and_are_repaired)
{
    for (uint64_t seed = 0; seed < 100; seed++) {
        service_problem made = random_grouped(seed, (wishes){.most = 6});
        const problem *network = &made.network;
        service_truth want = grouped_truth(&made);
        repair_times times = repair_times_of(network);
        double often = weighted_sum(times.cycles, want.birnbaum, network->count);
        netrel_estimate got = {.size = sizeof got};
        netrel_quantity frequency = {.size = sizeof frequency}, outage = frequency;
        expect_ok(netrel_availability_compute(ctx, network->graph, network->criterion, 0,
                                              times.mtbf, times.mttr, times.rows, &got, &frequency,
                                              &outage));
        expect_relative(got.unreliability, want.unreliability, 1e-12);
        expect_within(frequency.value, often, 1e-12);
        if (made.count == 0) {
            /* Each component cycles at least once in a unit of time. */
            expect_ok(netrel_availability_simulate(ctx, network->graph, network->criterion, 0,
                                                   times.mtbf, times.mttr, times.rows,
                                                   SAMPLES / 2.0, &got, &frequency, &outage));
            expect_estimate(got.unreliability, got.std_error, want.unreliability, 0.03);
            expect_estimate(frequency.value, frequency.std_error, often, 0.1);
        }
        free_problem(&made.network);
    }
}
END_TEST

START_TEST(large_outages_count_groups)
{
    for (uint64_t seed = 1; seed < 200; seed += 2) {
        service_problem made = random_grouped(seed, (wishes){.most = 6});
        double want = 0, others[MAX_PARTS];
        for (uint32_t state = 0; state < 1U << made.network.count; state++)
            want += oracle_loss(&made, state, NULL) >= 0.4
                        ? weigh_state(&made.network, state, others)
                        : 0;
        netrel_quantity got = {.size = sizeof got};
        expect_ok(netrel_service_compute_exceedance(ctx, made.network.graph, made.network.criterion,
                                                    NULL, NULL, 0,
                                                    &(double){0.4 * made.total_weight}, 1, &got));
        expect_relative(got.value, want, 1e-12);
        free_problem(&made.network);
    }
}
END_TEST

TESTS(spectra_count_groups_as_components, minimal_sets_hold_groups, lifetimes_end_with_their_groups,
      groups_fail_and_are_repaired, large_outages_count_groups)
