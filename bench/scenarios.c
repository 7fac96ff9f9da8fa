/* Many scenarios against one run without them. Both read the network. */
#include "harness/harness.h"

#include "core/random.h"

#include <math.h>
#include <stdlib.h>

enum { LINKS_A_SCENARIO = 6 };

typedef struct scenario_case {
    const char *name, *file;
    const char *sources; /* NULL for all-terminal connectivity */
    bool in_corpus;
    int32_t count;
    double q, most_runs;
} scenario_case;

typedef struct scenario_run {
    const scenario_case *of;
    int32_t count;
    netrel_estimate estimate;
} scenario_run;

/* Each takes links that lie together in the file. Their weights span a factor of a hundred. */
static void add_scenarios(netrel_graph *graph, int32_t count)
{
    size_t rows = (size_t)count * LINKS_A_SCENARIO;
    int32_t links = netrel_graph_count(graph, NETREL_LINKS);
    int32_t *scenarios = must_alloc(2 * rows, sizeof *scenarios), *lost = scenarios + rows;
    double *q = must_alloc(rows + (size_t)count, sizeof *q), *weights = q + rows;
    nr_random random = nr_random_stream(1, "scenarios", 0);
    for (int32_t i = 0, row = 0; i < count; i++) {
        int32_t first = (int32_t)nr_random_below(&random, (uint32_t)links);
        weights[i] = pow(0.01, nr_random_unit(&random)) / count;
        for (int32_t k = 0; k < LINKS_A_SCENARIO; k++, row++) {
            scenarios[row] = i;
            lost[row] = (first + k) % links;
            q[row] = nr_random_unit(&random);
        }
    }
    must(netrel_graph_set_scenarios(ctx, graph, count, NULL, weights, scenarios, lost, q, NULL,
                                    (int32_t)rows));
    free(scenarios);
    free(q);
}

static netrel_graph *read_case(const scenario_case *of)
{
    return of->in_corpus ? read_corpus(of->file) : read_network(of->file);
}

static void run_service(const netrel_graph *graph, scenario_run *run)
{
    netrel_criterion *criterion;
    netrel_service *service;
    int32_t nodes = netrel_graph_count(graph, NETREL_NODES), count = 0;
    int32_t *found = must_alloc((size_t)nodes, sizeof *found);
    must(netrel_criterion_new(ctx, NETREL_RULE_SERVICE, &criterion));
    must(netrel_graph_find_all(ctx, graph, NETREL_NODES, run->of->sources, found, nodes, &count));
    must(netrel_criterion_set_sources(ctx, criterion, found, count));
    must(netrel_service_compute(ctx, graph, criterion, NULL, NULL, 0, &service));
    must(netrel_service_get_estimate(ctx, service, &run->estimate));
    netrel_service_free(service);
    netrel_criterion_free(criterion);
    free(found);
}

static void run_case(void *argument)
{
    scenario_run *run = argument;
    netrel_graph *graph = read_case(run->of);
    set_every_q(graph, NETREL_LINKS, run->of->q);
    if (run->count > 0)
        add_scenarios(graph, run->count);
    run->estimate.size = sizeof run->estimate;
    if (run->of->sources)
        run_service(graph, run);
    else
        must(netrel_reliability_compute(ctx, graph, NULL, 0, &run->estimate));
    netrel_graph_free(graph);
}

void run_benchmark(void)
{
    static const scenario_case cases[] = {
        {"10x10 grid, 200", "grid10.txt", NULL, false, 200, 0.01, 10},
        {"germany50, 200", "sndlib/native/germany50.txt", NULL, true, 200, 0.01, 10},
        {"Cogentco, 200", "zoo/gml/Cogentco.gml", NULL, true, 200, 0.01, 10},
        {"Net3, every node, 200", "epanet/Net3.inp", "supply", true, 200, 0.001, 10},
        {"ky4, every node, 200", "epanet/ky4.inp", "supply", true, 200, 0.001, 10},
        {"western US, every node, 10,000", "power/western/power.gml", "2553", true, 10000, 1e-4, 0},
    };
    print_heading("Scenarios: how many times as fast as one run for each");
    for (const scenario_case *of = cases; of < cases + LENGTH(cases); of++) {
        netrel_graph *graph = is_wanted(of->name) ? read_case(of) : NULL;
        if (!graph)
            continue;
        netrel_graph_free(graph);
        scenario_run plain = {.of = of}, mixed = {.of = of, .count = of->count};
        double one = time_call(run_case, &plain, 0.5), all = time_call(run_case, &mixed, 0.5);
        print_ratio(of->name, of->count * one / all,
                    of->most_runs > 0 ? of->count / of->most_runs : 0,
                    "%.3g s, the time of %.1f runs; error %.2g%%", all, all / one,
                    100 * mixed.estimate.std_error / mixed.estimate.unreliability);
    }
}
