/* Many host threads on one graph. */
#include "host.h"

enum { THREADS = 8 };

static double plan_value(netrel_context *own, const guest *work)
{
    netrel_estimate before = {.size = sizeof before}, after = {.size = sizeof after};
    netrel_design *design = NULL;
    netrel_plan *plan = NULL;
    must(own, netrel_design_new(own, work->graph, work->criterion, 0, &design));
    must(own, netrel_design_set_candidates(own, design, NETREL_LINKS, NULL, NULL, &(double){1},
                                           NULL, 1));
    must(own, netrel_plan_compute(own, design, NETREL_GOAL_BUDGET, 2, &plan));
    must(own, netrel_plan_get_estimates(own, plan, -1, &before, &after));
    netrel_plan_free(plan);
    netrel_design_free(design);
    return after.unreliability;
}

static void *use_everything(void *argument)
{
    guest *work = argument;
    netrel_context *own = NULL;
    netrel_graph *read = NULL;
    netrel_estimate estimate = {.size = sizeof estimate};
    expect(netrel_context_new(NULL, &own) == NETREL_OK);
    work->results[METHODS] = gradient_value(own, work);
    work->results[METHODS + 1] = plan_value(own, work);
    for (int32_t method = 0; method < METHODS; method++)
        work->results[method] =
            unreliability_by(own, work, method, method == NETREL_METHOD_SWEEP ? 2 : 2000);
    must(own, netrel_spectrum_evaluate(own, work->shared, 0, NULL, &(double){0.1}, &estimate));
    work->results[METHODS + 2] = estimate.unreliability;
    must(own, netrel_graph_read(own, NETREL_SOURCE "/examples/networks/istanbul.csv",
                                NETREL_FORMAT_AUTO, &read));
    work->results[METHODS + 3] = netrel_graph_count(read, NETREL_BOTH);
    netrel_graph_free(read);
    netrel_context_free(own);
    return NULL;
}

START_TEST(many_threads_share_one_graph)
{
    netrel_graph *graph = read_network("road.txt");
    set_every_q(graph, NETREL_LINKS, 0.3);
    netrel_criterion *criterion = criterion_for(graph, NETREL_RULE_CONNECTED, "1,10");
    netrel_spectrum *spectrum = NULL;
    expect_ok(netrel_spectrum_compute(ctx, graph, criterion, 0, &spectrum));
    guest alone = {graph, criterion, spectrum, {0}}, guests[THREADS];
    pthread_t threads[THREADS];
    for (int i = 0; i < THREADS; i++) {
        guests[i] = alone;
        threads[i] = start_on_small_stack(use_everything, &guests[i]);
    }
    use_everything(&alone);
    for (int i = 0; i < THREADS; i++) {
        expect(pthread_join(threads[i], NULL) == 0);
        for (int32_t k = 0; k < LENGTH(alone.results); k++)
            expect(guests[i].results[k] == alone.results[k]);
    }
    netrel_spectrum_free(spectrum);
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
}
END_TEST

TESTS(many_threads_share_one_graph)
