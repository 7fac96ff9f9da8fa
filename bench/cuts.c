/* The cut engine on networks too wide for the sweep, in baseline samples on the same network. The
 * time includes reading or making the network. */
#include "harness/harness.h"

#include "core/random.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum { ROAD_LIKE = -1, MOST_SAMPLES = 10000, PLAN_SAMPLES = 50000, PLAN_LINKS = 50 };
typedef enum cut_job {
    EVERY_NODE,
    SERVICE_GRADIENT,
    TERMINAL_GRADIENT,
    SERVICE_PLAN,
    JOBS
} cut_job;

typedef struct cut_case {
    const char *name, *file, *sources;
    int32_t topology;
    double links, rel_error; /* the second is for the nodes; gradients are to 1% */
} cut_case;

typedef struct cut_run {
    const cut_case *of;
    cut_job job;
    double q;
    netrel_estimate estimate;
    double gap; /* of a plan */
} cut_run;

/* A grid that lacks a fifth of its links, but none that its rows and first column need. */
static netrel_graph *road_like(double links)
{
    int32_t side = (int32_t)sqrt(links / 1.6), nodes = side * side, count = 0;
    int32_t *from = must_alloc(4 * (size_t)nodes, sizeof *from), *to = from + 2 * (size_t)nodes;
    nr_random random = nr_random_stream(1, "roads", 0);
    for (int32_t node = 0; node < nodes; node++)
        for (int down = 0; down < 2; down++)
            if (down ? node + side < nodes && (node % side == 0 || nr_random_unit(&random) < 0.6)
                     : node % side < side - 1) {
                from[count] = node;
                to[count++] = node + (down ? side : 1);
            }
    netrel_graph *graph;
    must(netrel_graph_new(ctx, nodes, from, to, count, &graph));
    free(from);
    return graph;
}

static netrel_graph *network_of(const cut_case *of)
{
    netrel_graph *graph = NULL;
    bool cubic = of->topology == NETREL_TOPOLOGY_CUBIC;
    const double sizes[] = {2 * floor(of->links / (cubic ? 3 : 4)), of->links};
    if (of->file || of->topology == ROAD_LIKE)
        return of->file ? read_corpus(of->file) : road_like(of->links);
    must(netrel_graph_generate(ctx, of->topology, sizes, cubic ? 1 : 2, &graph));
    return graph;
}

static netrel_criterion *criterion_of(const netrel_graph *graph, const cut_run *run)
{
    int32_t nodes = netrel_graph_count(graph, NETREL_NODES), count = 1;
    int32_t *sources = must_alloc((size_t)nodes, sizeof *sources);
    sources[0] = nodes / 2 + 40;
    const int32_t terminals[] = {nodes / 5, nodes / 3, nodes - nodes / 7};
    netrel_criterion *criterion;
    must(netrel_criterion_new(
        ctx, run->job == TERMINAL_GRADIENT ? NETREL_RULE_CONNECTED : NETREL_RULE_SERVICE,
        &criterion));
    if (run->of->sources)
        must(netrel_graph_find_all(ctx, graph, NETREL_NODES, run->of->sources, sources, nodes,
                                   &count));
    must(netrel_criterion_set_sources(ctx, criterion, sources, count));
    if (run->job == TERMINAL_GRADIENT)
        must(netrel_criterion_set_terminals(ctx, criterion, terminals, LENGTH(terminals)));
    free(sources);
    return criterion;
}

static void plan_service(const netrel_graph *graph, const netrel_criterion *criterion, cut_run *run)
{
    netrel_design *design;
    netrel_plan *plan;
    netrel_plan_summary summary = {.size = sizeof summary};
    netrel_estimate before = {.size = sizeof before};
    must(netrel_design_new(ctx, graph, criterion, 0, &design));
    must(netrel_design_set_candidates(ctx, design, NETREL_LINKS, NULL, &(double){1}, NULL,
                                      &(double){run->q / 10}, 1));
    must(netrel_plan_compute(ctx, design, NETREL_GOAL_BUDGET, PLAN_LINKS, &plan));
    must(netrel_plan_get_summary(ctx, plan, &summary));
    must(netrel_plan_get_estimates(ctx, plan, -1, &before, &run->estimate));
    run->gap = run->estimate.unreliability - summary.bound_unreliability;
    netrel_plan_free(plan);
    netrel_design_free(design);
}

static void run_job(void *argument)
{
    cut_run *run = argument;
    netrel_graph *graph = network_of(run->of);
    netrel_criterion *criterion = criterion_of(graph, run);
    netrel_service *service = NULL;
    netrel_gradient *gradient = NULL;
    set_every_q(graph, NETREL_LINKS, run->q);
    if (run->job == EVERY_NODE) {
        must(netrel_service_compute(ctx, graph, criterion, NULL, NULL, 0, &service));
        must(netrel_service_get_estimate(ctx, service, &run->estimate));
    } else if (run->job == SERVICE_PLAN) {
        plan_service(graph, criterion, run);
    } else {
        must(netrel_gradient_compute(ctx, graph, criterion, 0, &gradient));
        must(netrel_gradient_get_estimate(ctx, gradient, &run->estimate));
    }
    netrel_service_free(service);
    netrel_gradient_free(gradient);
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
}

static void measure_case(const cut_case *of, double baseline_seconds)
{
    static const char *const jobs[JOBS] = {"every node", "its gradient", "gradient, 3 nodes",
                                           "plan of 50 links"};
    static const double qs[] = {0.01, 1e-4};
    print_heading(of->name);

    for (int i = 0; i < JOBS * LENGTH(qs); i++) {
        cut_run run = {
            of, (cut_job)(i / LENGTH(qs)), qs[i % LENGTH(qs)], {.size = sizeof run.estimate}, 0};
        set_real(NETREL_OPTION_REL_ERROR, run.job == EVERY_NODE ? of->rel_error : 0.01);
        char name[64];
        snprintf(name, sizeof name, "%s, q = %g", jobs[run.job], run.q);
        double seconds = time_call(run_job, &run, 0.2);
        bool plans = run.job == SERVICE_PLAN;
        print_ratio(name, (plans ? PLAN_SAMPLES : MOST_SAMPLES) * baseline_seconds / seconds, 1,
                    "%.2f s, %.0f samples; %s, %s %.2g%%", seconds, seconds / baseline_seconds,
                    netrel_method_name(run.estimate.method), plans ? "gap" : "total to",
                    100 * (plans ? run.gap : run.estimate.std_error) / run.estimate.unreliability);
    }
}

void run_benchmark(void)
{
    static const cut_case cases[] = {
        {"Net6, its nodes to 0.1%", "epanet/Net6.inp", "supply", 0, 0, 0.001},
        {"Western US grid", "power/western/power.gml", "2553", 0, 0, 0.01},
        {"Philadelphia", "tntp/Philadelphia_net.tntp", "5514", 0, 0, 0.01},
        {"Road-like, 10,000 links", NULL, NULL, ROAD_LIKE, 1e4, 0.01},
        {"Road-like, 100,000 links", NULL, NULL, ROAD_LIKE, 1e5, 0.01},
        {"Cubic, 10,000 links", NULL, NULL, NETREL_TOPOLOGY_CUBIC, 1e4, 0.01},
        {"Cubic, 100,000 links", NULL, NULL, NETREL_TOPOLOGY_CUBIC, 1e5, 0.01},
        {"Scale-free, 10,000 links", NULL, NULL, NETREL_TOPOLOGY_PREFERENTIAL, 1e4, 0.01},
        {"Scale-free, 100,000 links", NULL, NULL, NETREL_TOPOLOGY_PREFERENTIAL, 1e5, 0.01},
    };
    for (const cut_case *of = cases; of < cases + LENGTH(cases); of++) {
        netrel_graph *graph = is_wanted(of->name) ? network_of(of) : NULL;
        if (graph)
            measure_case(of, 1 / baseline_rate(graph, NULL));
        netrel_graph_free(graph);
    }
}
