/* Over many seeds, each sampler's estimates scatter by the standard error that they state. */
#include "support.h"

enum { SEEDS = 200, SAMPLES = 500, MOST_LINKS = 64 };

static const uint64_t samplers[] = {NETREL_METHOD_CRUDE, NETREL_METHOD_SPECTRUM,
                                    NETREL_METHOD_TURNIP};

static netrel_estimate estimate_of(const netrel_graph *graph)
{
    netrel_estimate got = {.size = sizeof got};
    expect_ok(netrel_reliability_compute(ctx, graph, NULL, 0, &got));
    return got;
}

static scatter scatter_of_reliability(const netrel_graph *graph, double want)
{
    scatter seen = {0};
    set_integer(NETREL_OPTION_SAMPLES, SAMPLES);
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        set_integer(NETREL_OPTION_SEED, seed);
        netrel_estimate got = estimate_of(graph);
        expect(!got.exact);
        scatter_add(&seen, got.reliability, got.std_error, want);
    }
    return seen;
}

/* A complete graph, with a path of `tail` links hung from its last node. */
static netrel_graph *lollipop(int32_t core, int32_t tail)
{
    int32_t from[MOST_LINKS], to[MOST_LINKS], links = 0;
    for (int32_t a = 0; a < core + tail; a++)
        for (int32_t b = a < core ? 0 : a - 1; b < a; b++, links++)
            from[links] = a, to[links] = b;
    netrel_graph *graph = NULL;
    expect_ok(netrel_graph_new(ctx, core + tail, from, to, links, &graph));
    set_every_q(graph, NETREL_LINKS, 0.5);
    return graph;
}

/* Of the 2^10 and 2^15 graphs on 5 and 6 labelled nodes, 728 and 26,704 are connected. */
static const double complete5 = 728.0 / 1024, complete6 = 26704.0 / 32768;

START_TEST(errors_of_the_reliability_match_its_scatter)
{
    netrel_graph *graph = lollipop(5, 0);
    for (int32_t i = 0; i < LENGTH(samplers); i++) {
        describe_case("method %d", (int)samplers[i]);
        set_integer(NETREL_OPTION_METHOD, samplers[i]);
        expect_scatter(scatter_of_reliability(graph, complete5), 1);
    }
    netrel_graph_free(graph);
}
END_TEST

/* Only the core is sampled. The tail is solved, and divides the result and its error by 8. */
START_TEST(a_solved_part_in_series_scales_the_error)
{
    netrel_graph *graph = lollipop(6, 3);
    set_integer(NETREL_OPTION_MEMORY_LIMIT, 1);
    expect_scatter(scatter_of_reliability(graph, complete6 / 8), 1);
    expect(estimate_of(graph).std_error <= most_binomial_error(complete6, SAMPLES) / 8);
    netrel_graph_free(graph);
}
END_TEST

static double first_measure(const netrel_gradient *gradient, int32_t measure)
{
    double values[10];
    expect_ok(netrel_gradient_get_measure(ctx, gradient, measure, values, LENGTH(values)));
    return values[0];
}

/* A link is critical when the other 9 leave two pieces, one at each of its ends. With 1, 1, 4 and
 * 38 connected graphs on 1 to 4 nodes, 2 * 38 + 6 * 4 of their states do. */
START_TEST(errors_of_the_gradient_match_its_scatter)
{
    netrel_graph *graph = lollipop(5, 0);
    set_integer(NETREL_OPTION_SAMPLES, SAMPLES);
    for (int32_t i = 0; i < LENGTH(samplers); i++) {
        describe_case("method %d", (int)samplers[i]);
        set_integer(NETREL_OPTION_METHOD, samplers[i]);
        scatter seen = {0};
        for (uint64_t seed = 0; seed < SEEDS; seed++) {
            netrel_gradient *gradient = NULL;
            set_integer(NETREL_OPTION_SEED, seed);
            expect_ok(netrel_gradient_compute(ctx, graph, NULL, 0, &gradient));
            scatter_add(&seen, first_measure(gradient, NETREL_MEASURE_BIRNBAUM),
                        first_measure(gradient, NETREL_MEASURE_STD_ERROR), 100.0 / 512);
            netrel_gradient_free(gradient);
        }
        expect_scatter(seen, 1);
    }
    netrel_graph_free(graph);
}
END_TEST

TESTS(errors_of_the_reliability_match_its_scatter, a_solved_part_in_series_scales_the_error,
      errors_of_the_gradient_match_its_scatter)
