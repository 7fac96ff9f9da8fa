/* Networks on which a sampler can go wrong without a sign: sound links beside weak ones, many
 * likeliest cuts far apart, and a tiny reliability. */
#include "cases.h"

#include <math.h>
#include <stdio.h>

enum { MOST_LINKS = 128 };

static network from_file(const char *name, const char *terminals)
{
    char path[128];
    snprintf(path, sizeof path, "../../tests/rare/inputs/%s.csv", name);
    network made = {.graph = read_network(path)};
    made.criterion = criterion_for(made.graph, NETREL_RULE_CONNECTED, terminals);
    return made;
}

typedef struct measures {
    int32_t count, places;
    double birnbaum[MOST_LINKS], error[MOST_LINKS];
} measures;

static measures measures_by(int32_t method, uint64_t samples, network made)
{
    netrel_gradient *gradient = NULL;
    set_integer(NETREL_OPTION_METHOD, (uint64_t)method);
    set_integer(NETREL_OPTION_SAMPLES, samples);
    expect_ok(netrel_gradient_compute(ctx, made.graph, made.criterion, 0, &gradient));
    measures got = {.count = netrel_gradient_count(gradient)};
    expect_ok(netrel_gradient_get_measure(ctx, gradient, NETREL_MEASURE_BIRNBAUM, got.birnbaum,
                                          MOST_LINKS));
    expect_ok(netrel_gradient_get_measure(ctx, gradient, NETREL_MEASURE_STD_ERROR, got.error,
                                          MOST_LINKS));
    expect_ok(
        netrel_gradient_get_supported_places(ctx, gradient, NETREL_MEASURE_BIRNBAUM, &got.places));
    expect_error(
        netrel_gradient_get_supported_places(ctx, gradient, NETREL_MEASURE_STD_ERROR, &got.places),
        NETREL_ERROR_ARGUMENT, "no ranking");
    netrel_gradient_free(gradient);
    return got;
}

/* The errors cover, that of the largest measure is at most a share of it, and no supported place
 * is truly behind a later one by more than a fifth. Gives the places of the last seed. */
static int32_t expect_sound_gradient(int32_t method, uint64_t samples, network made, double share)
{
    enum { SEEDS = 4 };
    measures want = measures_by(NETREL_METHOD_EXACT, 0, made), got = {0};
    int32_t top = 0, covered = 0;
    expect(want.places == want.count);
    for (int32_t i = 0; i < want.count; i++)
        top = want.birnbaum[i] > want.birnbaum[top] ? i : top;
    for (uint64_t seed = 2; seed < 2 + SEEDS; seed++) {
        set_integer(NETREL_OPTION_SEED, seed);
        got = measures_by(method, samples, made);
        expect_estimate(got.birnbaum[top], got.error[top], want.birnbaum[top],
                        share * want.birnbaum[top]);
        for (int32_t i = 0; i < got.count; i++) {
            int32_t ahead = 0;
            double rival = 0;
            for (int32_t j = 0; j < got.count; j++) {
                ahead += got.birnbaum[j] > got.birnbaum[i];
                rival = got.birnbaum[j] < got.birnbaum[i] ? fmax(rival, want.birnbaum[j]) : rival;
            }
            expect(ahead >= got.places || rival <= 1.2 * want.birnbaum[i]);
            covered += fabs(got.birnbaum[i] - want.birnbaum[i]) <= 2 * got.error[i];
        }
    }
    expect(covered >= 0.93 * SEEDS * want.count);
    free_network(made);
    return got.places;
}

START_TEST(sound_links_beside_weak_ones_get_their_importance)
{
    expect(expect_sound_gradient(NETREL_METHOD_TURNIP, 3000, from_file("two-classes-8x8", "37,24"),
                                 0.1) >= 2);
    expect(expect_sound_gradient(NETREL_METHOD_CRUDE, 3000, from_file("two-classes-8x8", "37,24"),
                                 2) == 0);
}
END_TEST

START_TEST(a_tiny_reliability_has_a_gradient)
{
    expect_sound_gradient(NETREL_METHOD_TURNIP, 3000, from_file("frail-cubic40", NULL), 0.5);
    network clusters = grid(5, NULL, 0.8);
    netrel_criterion_free(clusters.criterion);
    clusters.criterion = criterion_for(clusters.graph, NETREL_RULE_CLUSTERS, NULL);
    set_level(clusters, 2);
    expect_sound_gradient(NETREL_METHOD_TURNIP, 3000, clusters, 0.15);
}
END_TEST

START_TEST(a_tiny_reliability_of_unequal_links_is_estimated)
{
    network made = from_file("frail-cubic40", NULL);
    double want = estimate_by(NETREL_METHOD_EXACT, 0, made).reliability;
    expect_relative(want, 4.0795e-23, 1e-4);
    for (uint64_t seed = 1; seed <= 10; seed++) {
        set_integer(NETREL_OPTION_SEED, seed);
        netrel_estimate got = estimate_by(NETREL_METHOD_TURNIP, 3000, made);
        expect_estimate(got.reliability, got.std_error, want, 0.25 * want);
    }
    free_network(made);
}
END_TEST

START_TEST(an_error_target_holds_for_a_tiny_reliability)
{
    const int32_t methods[] = {NETREL_METHOD_CRUDE, NETREL_METHOD_SPECTRUM, NETREL_METHOD_TURNIP};
    network made = grid(6, NULL, 0.55);
    double want = estimate_by(NETREL_METHOD_EXACT, 0, made).reliability;
    set_real(NETREL_OPTION_REL_ERROR, 0.1);
    for (int32_t i = 0; i < LENGTH(methods); i++) {
        netrel_estimate got = estimate_by(methods[i], 0, made);
        expect(want < 0.01 && got.stopped == NETREL_STOP_REL_ERROR);
        expect_estimate(got.reliability, got.std_error, want, 0.15 * want);
    }
    free_network(made);
    made = grid(30, NULL, 0.3);
    expect(estimate_by(NETREL_METHOD_CRUDE, 4096, made).stopped == NETREL_STOP_SAMPLES);
    netrel_estimate got = estimate_by(NETREL_METHOD_AUTO, 0, made);
    expect_estimate(got.reliability, got.std_error, 9.3e-6, 1e-6);
    free_network(made);
}
END_TEST

/* Five nodes go with five links only at a corner, as a 2 by 3 block with or without its far node.
 */
START_TEST(cuts_far_apart_are_all_found)
{
    network made = generated(NETREL_TOPOLOGY_GRID, 10, 10, NETREL_RULE_LARGEST, NULL, 1e-5);
    set_level(made, 96);
    for (uint64_t seed = 1; seed <= 3; seed++) {
        set_integer(NETREL_OPTION_SEED, seed);
        netrel_estimate got = estimate_by(NETREL_METHOD_TURNIP, 1000, made);
        expect_estimate(got.unreliability, got.std_error, 16e-25, 1.6e-25);
    }
    free_network(made);
}
END_TEST

START_TEST(the_sweep_covers_in_the_tenth_digit)
{
    network made = from_file("ieee118-two-classes", "118,72,64,89,38");
    int32_t covered = 0;
    set_integer(NETREL_OPTION_SWEEP_WIDTH, 64);
    for (uint64_t seed = 1; seed <= 20; seed++) {
        set_integer(NETREL_OPTION_SEED, seed);
        netrel_estimate got = estimate_by(NETREL_METHOD_SWEEP, 8, made);
        expect(got.high - got.low < 1e-9);
        covered += is_covered(got, 0.020026931593758415);
    }
    expect(covered >= 17);
    free_network(made);
}
END_TEST

static netrel_status rank_tiny_reliability(netrel_context *own, void *argument)
{
    const network *made = argument;
    netrel_gradient *gradient = NULL;
    int32_t places = 0;
    netrel_context_set_integer(own, NETREL_OPTION_METHOD, NETREL_METHOD_TURNIP);
    netrel_context_set_integer(own, NETREL_OPTION_SAMPLES, 20);
    netrel_status status = netrel_gradient_compute(own, made->graph, made->criterion, 0, &gradient);
    if (status == NETREL_OK)
        status = netrel_gradient_get_supported_places(own, gradient, NETREL_MEASURE_CRITICALITY,
                                                      &places);
    netrel_gradient_free(gradient);
    return status;
}

START_TEST(a_ranking_survives_allocation_failures)
{
    network made = grid(3, NULL, 0.9);
    expect_survives_allocation_failures(rank_tiny_reliability, &made);
    free_network(made);
}
END_TEST

TESTS(sound_links_beside_weak_ones_get_their_importance, a_tiny_reliability_has_a_gradient,
      a_tiny_reliability_of_unequal_links_is_estimated,
      an_error_target_holds_for_a_tiny_reliability, cuts_far_apart_are_all_found,
      the_sweep_covers_in_the_tenth_digit, a_ranking_survives_allocation_failures)
