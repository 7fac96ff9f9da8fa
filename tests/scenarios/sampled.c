/* Estimates under more scenarios than get runs of their own: their intervals must cover. */
#include "hazard.h"

enum { SAMPLES = 12000, MOST_RUNS = 8 };

typedef struct coverage {
    double count, missed;
} coverage;

typedef struct coverages {
    coverage totals, scenarios, consumers, measures;
} coverages;

static void note_interval(coverage *seen, double low, double high, double want)
{
    seen->count += low < high;
    seen->missed += want < low - 1e-12 || want > high + 1e-12;
    expect(low < high || fabs(want - low) < 1e-12);
}

/* Misses at a rate of 5% stay below this, but for a chance of about 1 in 1000. */
static void expect_coverage(coverage seen, double least_count)
{
    expect(seen.count >= least_count);
    expect(seen.missed <= 0.05 * seen.count + 3 * sqrt(0.05 * seen.count));
}

/* No part of the sum has fewer samples for its weight than half of one run's, or with groups, of a
 * third of that. */
static double most_error(bool with_groups)
{
    return most_binomial_error(0.5, SAMPLES / (MOST_RUNS * (with_groups ? 6.0 : 2)));
}

static void sample_values(const hazard *drawn, double most, coverages *seen)
{
    const problem *network = &drawn->made.network;
    double want = mean_unreliability(drawn, NULL, -1);
    netrel_estimate got = {.size = sizeof got};
    netrel_risk risks[MOST_SCENARIOS + 1] = {{.size = sizeof *risks}};
    expect_ok(netrel_reliability_compute_risks(ctx, network->graph, network->criterion, 0, &got,
                                               risks, LENGTH(risks)));
    expect_estimate(got.unreliability, got.std_error + 1e-13, want, most);
    expect(got.lower_bound <= want + 1e-12 && want <= got.upper_bound + 1e-12);
    expect_within(got.reliability + got.unreliability, 1, 1e-12);
    note_interval(&seen->totals, got.low, got.high, want);
    for (const netrel_risk *risk = risks; risk <= risks + drawn->count; risk++)
        note_interval(&seen->scenarios, risk->low, risk->high,
                      scenario_unreliability(
                          drawn, risk->scenario < 0 ? drawn->count : risk->scenario, NULL, -1));
    netrel_service *service = NULL;
    if (drawn->made.count > 0)
        expect_ok(netrel_service_compute(ctx, network->graph, network->criterion, NULL, NULL, 0,
                                         &service));
    for (int32_t i = 0; i < drawn->made.count; i++) {
        netrel_consumer consumer = {.size = sizeof consumer};
        expect_ok(netrel_service_get_consumer(ctx, service, i, &consumer));
        want = consumer_unreliability(drawn, &consumer);
        expect_estimate(consumer.unreliability, consumer.std_error + 1e-13, want, 2 * most);
        note_interval(&seen->consumers, consumer.low, consumer.high, want);
    }
    netrel_service_free(service);
}

static void sample_gradient(const hazard *drawn, double most, coverages *seen)
{
    const problem *network = &drawn->made.network;
    netrel_gradient *gradient = NULL;
    netrel_estimate got = {.size = sizeof got};
    double birnbaum[MOST_FAILING], errors[MOST_FAILING], criticality[MOST_FAILING];
    expect_ok(netrel_gradient_compute(ctx, network->graph, network->criterion, 0, &gradient));
    expect_ok(netrel_gradient_get_estimate(ctx, gradient, &got));
    read_measure(drawn, gradient, NETREL_MEASURE_BIRNBAUM, birnbaum);
    read_measure(drawn, gradient, NETREL_MEASURE_STD_ERROR, errors);
    read_measure(drawn, gradient, NETREL_MEASURE_CRITICALITY, criticality);
    for (int32_t i = 0; i < drawn->parts; i++) {
        double if_up = unreliability_if_up(drawn, i),
               want = mean_unreliability(drawn, NULL, i) - if_up;
        expect_estimate(birnbaum[i], errors[i] + 1e-13, want, 2 * most);
        note_interval(&seen->measures, birnbaum[i] - 1.96 * errors[i],
                      birnbaum[i] + 1.96 * errors[i], want);
        if (got.unreliability > 0)
            expect_within(criticality[i] * got.unreliability,
                          mean_unreliability(drawn, NULL, -1) - if_up, 5 * most);
    }
    netrel_gradient_free(gradient);
}

static void sample_hazards(uint64_t seeds, bool with_groups)
{
    coverages seen = {0};
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_CRUDE);
    set_integer(NETREL_OPTION_SAMPLES, SAMPLES);
    for (uint64_t seed = 0; seed < seeds; seed++) {
        hazard drawn = random_hazard(seed, seed % 5 ? MOST_SCENARIOS : 3, with_groups);
        set_integer(NETREL_OPTION_SEED, seed);
        sample_values(&drawn, most_error(with_groups), &seen);
        sample_gradient(&drawn, most_error(with_groups), &seen);
        free_problem(&drawn.made.network);
    }
    expect_coverage(seen.totals, (double)seeds / 2);
    expect_coverage(seen.scenarios, (double)seeds);
    expect_coverage(seen.consumers, (double)seeds / 4);
    expect_coverage(seen.measures, (double)seeds);
}

START_TEST(intervals_cover)
{
    sample_hazards(112, false);
}
END_TEST

START_TEST(intervals_cover_with_groups)
{
    sample_hazards(42, true);
}
END_TEST

/* A ring of so many links. Each scenario cuts one link, and the network is then DOWN if any other
 * fails. On a normal day it takes two. */
static netrel_graph *ring_under_scenarios(double q, double *want)
{
    enum { RING = 200 };
    int32_t from[RING], to[RING];
    double weights[RING], sum = 0;
    netrel_graph *graph = NULL;
    for (int32_t i = 0; i < RING; i++) {
        from[i] = i;
        to[i] = (i + 1) % RING;
        sum += weights[i] = i % 2 ? 0.009 : 0.001 / (i + 1);
    }
    expect_ok(netrel_graph_new(ctx, RING, from, to, RING, &graph));
    set_every_q(graph, NETREL_LINKS, q);
    expect_ok(
        netrel_graph_set_scenarios(ctx, graph, RING, NULL, weights, from, from, NULL, NULL, RING));
    double any = -expm1((RING - 1) * log1p(-q));
    *want = sum * any + (1 - sum) * (any - (RING - 1) * q * (1 - any));
    return graph;
}

static netrel_estimate sample_ring(const netrel_graph *graph, uint64_t seed)
{
    netrel_estimate got = {.size = sizeof got};
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_CRUDE);
    set_integer(NETREL_OPTION_SAMPLES, 4000);
    set_integer(NETREL_OPTION_SEED, seed);
    expect_ok(netrel_reliability_compute(ctx, graph, NULL, 0, &got));
    return got;
}

START_TEST(errors_match_the_scatter)
{
    double want;
    netrel_graph *graph = ring_under_scenarios(0.003, &want);
    scatter seen = {0};
    for (uint64_t seed = 0; seed < 200; seed++) {
        netrel_estimate got = sample_ring(graph, seed);
        scatter_add(&seen, got.unreliability, got.std_error, want);
    }
    expect_scatter(seen, 1.1);
    netrel_graph_free(graph);
}
END_TEST

/* About one loss is expected in a run, so a third of the runs meet none. */
START_TEST(intervals_cover_where_no_sample_met_a_loss)
{
    double want, lossless = 0;
    netrel_graph *graph = ring_under_scenarios(2.5e-6, &want);
    coverage seen = {0};
    for (uint64_t seed = 0; seed < 200; seed++) {
        netrel_estimate got = sample_ring(graph, seed);
        lossless += got.unreliability == 0;
        expect(!got.exact && got.high < 20 * want);
        note_interval(&seen, got.low, got.high, want);
    }
    expect(lossless > 30);
    expect_coverage(seen, 200);
    netrel_graph_free(graph);
}
END_TEST

START_TEST(threads_change_nothing)
{
    double want;
    netrel_graph *graph = ring_under_scenarios(0.003, &want);
    set_integer(NETREL_OPTION_THREADS, 1);
    netrel_estimate alone = sample_ring(graph, 1);
    set_integer(NETREL_OPTION_THREADS, 3);
    netrel_estimate together = sample_ring(graph, 1);
    expect(alone.unreliability == together.unreliability && alone.high == together.high);
    netrel_graph_free(graph);
}
END_TEST

TESTS(intervals_cover, intervals_cover_with_groups, errors_match_the_scatter,
      intervals_cover_where_no_sample_met_a_loss, threads_change_nothing)
