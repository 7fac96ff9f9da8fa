/* Both stages of a fault on long feeders: the time should grow as their length does. */
#include "harness/harness.h"

#include <stdlib.h>

enum { SECTIONS_A_LATERAL = 4 };

typedef struct feeder_run {
    int32_t sections;
    netrel_estimate estimate;
} feeder_run;

/* A main line with a breaker and switches, fused laterals, and at its far end a standby link to a
 * second source, the last node. Section i leads to node i + 1. */
static netrel_graph *make_feeder(int32_t sections)
{
    int32_t *from = must_alloc(4 * (size_t)sections, sizeof *from), *to = from + sections;
    int32_t *links = to + sections, *kinds = links + sections, main_end = 0;
    double *standby = must_alloc((size_t)sections, sizeof *standby);
    for (int32_t i = 0; i < sections; i++) {
        int32_t step = i % (SECTIONS_A_LATERAL + 1);
        from[i] = step == 0 || i == sections - 1 ? main_end : i;
        to[i] = i + 1;
        links[i] = i;
        kinds[i] = i == 0 || step == 1 ? NETREL_DEVICE_AUTOMATIC : NETREL_DEVICE_MANUAL;
        main_end = step == 0 ? i + 1 : main_end;
    }
    standby[sections - 1] = 1;
    netrel_graph *graph;
    must(netrel_graph_new(ctx, sections + 1, from, to, sections, &graph));
    must(netrel_graph_set_attribute(ctx, graph, NETREL_LINKS, "standby", standby, sections));
    must(netrel_graph_set_devices(ctx, graph, links, from, kinds, sections));
    must(netrel_graph_set_switching(ctx, graph, 1));
    free(from);
    free(standby);
    return graph;
}

static void run_feeder(void *argument)
{
    static const double mtbf = 1e7, mttr = 5;
    feeder_run *run = argument;
    netrel_graph *graph = make_feeder(run->sections);
    netrel_criterion *criterion;
    netrel_service *service;
    must(netrel_criterion_new(ctx, NETREL_RULE_SERVICE, &criterion));
    must(netrel_criterion_set_sources(ctx, criterion, (int32_t[]){0, run->sections}, 2));
    must(netrel_service_compute(ctx, graph, criterion, &mtbf, &mttr, 1, &service));
    run->estimate.size = sizeof run->estimate;
    must(netrel_service_get_estimate(ctx, service, &run->estimate));
    netrel_service_free(service);
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
}

void run_benchmark(void)
{
    static const char name[] = "feeder of 100,000 sections";
    print_heading("Devices: the speed for each section, against that on a tenth of the feeder");
    if (!is_wanted(name))
        return;
    feeder_run tenth = {.sections = 10000}, whole = {.sections = 100000};
    double short_time = time_call(run_feeder, &tenth, 0.5),
           long_time = time_call(run_feeder, &whole, 1);
    print_ratio(name, 10 * short_time / long_time, 0.5, "%.3g s, and %.3g s for 10,000; %s",
                long_time, short_time, whole.estimate.exact ? "exact" : "an estimate");
}
