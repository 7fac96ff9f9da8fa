/* A very deep network on a small stack. */
#include "host.h"

#include <math.h>

static void *analyse_long_path(void *argument)
{
    guest *work = argument;
    work->results[0] = gradient_value(ctx, work);
    work->results[1] = unreliability_by(ctx, work, NETREL_METHOD_AUTO, 1);
    work->results[2] = unreliability_by(ctx, work, NETREL_METHOD_SPECTRUM, 2);
    work->results[3] = unreliability_by(ctx, work, NETREL_METHOD_TURNIP, 2);
    work->results[4] = unreliability_by(ctx, work, NETREL_METHOD_CRUDE, 64);
    return NULL;
}

START_TEST(a_million_node_path_fits_a_small_stack)
{
    const double nodes = 1e6, q = 1e-6, want = -expm1((nodes - 1) * log1p(-q));
    netrel_graph *graph = NULL;
    expect_ok(netrel_graph_generate(ctx, NETREL_TOPOLOGY_PATH, &nodes, 1, &graph));
    set_every_q(graph, NETREL_LINKS, q);
    guest work = {.graph = graph};
    expect(pthread_join(start_on_small_stack(analyse_long_path, &work), NULL) == 0);
    for (int i = 0; i < 3; i++) /* on a path, every order has the anchor 1 */
        expect_relative(work.results[i], want, 1e-9);
    expect(work.results[3] >= 0 && work.results[3] <= 1);
    expect_within(work.results[4], want, 4 * sqrt(want * (1 - want) / 64));
    netrel_graph_free(graph);
}
END_TEST

TESTS(a_million_node_path_fits_a_small_stack)
