/* Every consumer at once, against one run of plain connectivity for one of them. Both read the
 * file. */
#include "harness/harness.h"

#include "evaluate/service.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct service_case {
    const char *name, *file;
    const char *sources; /* NULL for all pairs */
    double q, most_runs;
} service_case;

typedef struct service_run {
    const service_case *of;
    int32_t turn, consumers;
} service_run;

static netrel_criterion *criterion_of(const netrel_graph *graph, const char *sources, int32_t rule)
{
    netrel_criterion *criterion;
    int32_t nodes = netrel_graph_count(graph, NETREL_NODES), count = 0;
    int32_t *found = must_alloc((size_t)nodes, sizeof *found);
    must(netrel_criterion_new(ctx, rule, &criterion));
    if (sources)
        must(netrel_graph_find_all(ctx, graph, NETREL_NODES, sources, found, nodes, &count));
    must(netrel_criterion_set_sources(ctx, criterion, found, count));
    free(found);
    return criterion;
}

/* Each turn takes another consumer. */
static void run_one_consumer(void *argument)
{
    service_run *run = argument;
    netrel_graph *graph = read_corpus(run->of->file);
    netrel_criterion *criterion = criterion_of(graph, run->of->sources, NETREL_RULE_CONNECTED);
    int32_t nodes = netrel_graph_count(graph, NETREL_NODES), turn = ++run->turn;
    int32_t terminals[2] = {turn * 89 % nodes, (turn * 89 + 1 + turn * 37 % (nodes - 1)) % nodes};
    netrel_estimate estimate = {.size = sizeof estimate};
    set_every_q(graph, NETREL_LINKS, run->of->q);
    must(netrel_criterion_set_terminals(ctx, criterion, terminals, run->of->sources ? 1 : 2));
    must(netrel_reliability_compute(ctx, graph, criterion, 0, &estimate));
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
}

static void run_every_consumer(void *argument)
{
    service_run *run = argument;
    netrel_graph *graph = read_corpus(run->of->file);
    netrel_criterion *criterion = criterion_of(graph, run->of->sources, NETREL_RULE_SERVICE);
    NR_SCRATCH_POOL pool = nr_pool_make(ctx);
    nr_model model;
    set_every_q(graph, NETREL_LINKS, run->of->q);
    must(nr_model_at_level(ctx, &pool, graph, criterion, 0, &model));
    run->consumers = model.consumer_count;
    nr_service_values values = {.consumers = NR_RAW(&pool, nr_consumer_value, run->consumers)};
    must(nr_evaluate_service(nr_begin(ctx), &model, &values));
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
}

enum { SAMPLED_CONSUMERS = 20 };

static void run_some_consumers(void *argument)
{
    ((service_run *)argument)->turn = 0;
    for (int i = 0; i < SAMPLED_CONSUMERS; i++)
        run_one_consumer(argument);
}

void run_benchmark(void)
{
    static const service_case cases[] = {
        {"ky4, every node", "epanet/ky4.inp", "supply", 0.001, 3},
        {"Net3, every node", "epanet/Net3.inp", "supply", 0.001, 0},
        {"Cogentco, every pair", "zoo/gml/Cogentco.gml", NULL, 0.01, 200},
        {"germany50, every pair", "sndlib/native/germany50.txt", NULL, 0.01, 0},
    };
    print_heading("Every consumer exactly: how many times as fast as one run for each");
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_EXACT);
    for (const service_case *of = cases; of < cases + LENGTH(cases); of++) {
        netrel_graph *graph = is_wanted(of->name) ? read_corpus(of->file) : NULL;
        if (!graph)
            continue;
        netrel_graph_free(graph);
        service_run run = {.of = of};
        double one = time_call(run_some_consumers, &run, 1) / SAMPLED_CONSUMERS;
        double all = time_call(run_every_consumer, &run, 1);
        print_ratio(of->name, run.consumers * one / all,
                    of->most_runs > 0 ? run.consumers / of->most_runs : 0,
                    "%d consumers in %.3g s, the time of %.1f runs", run.consumers, all, all / one);
    }
}
