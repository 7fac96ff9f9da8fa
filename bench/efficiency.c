/* (Relative error)^2 x seconds of each estimator, set-up included: lower is better, and 1e-4 means
 * 1% in a second. Then the targets of the turnip, the sampled sweep and auto. */
#include "harness.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

typedef struct problem {
    const char *name;
    const char *file; /* an example network, or with a slash one of the corpus; else generated */
    int32_t topology;
    double size;
    const char *terminals;
} problem;

static const problem dodecahedron = {"dodecahedron", "dodecahedron.txt", 0, 0, "1,6"};
static const problem grid10 = {"grid10 corners", "grid10.txt", 0, 0, "1,100"};
static const problem grid30 = {"30x30 corners", NULL, NETREL_TOPOLOGY_GRID, 30, "1,900"};
static const problem complete30 = {"K30", NULL, NETREL_TOPOLOGY_COMPLETE, 30, NULL};
static const problem cube6 = {"6-cube", NULL, NETREL_TOPOLOGY_HYPERCUBE, 6, NULL};
static const problem cubic = {"cubic, 1000 nodes", NULL, NETREL_TOPOLOGY_CUBIC, 1000, NULL};
static const problem western = {"western US, 3 nodes", "power/western/power.gml", 0, 0,
                                "4351,3493,3815"};

/* Without a graph if the problem is not wanted or not to be had. */
typedef struct loaded {
    netrel_graph *graph;
    netrel_criterion *criterion;
    char name[64];
} loaded;

static loaded load(const problem *which, double q)
{
    loaded made = {0};
    snprintf(made.name, sizeof made.name, "%s, q = %g", which->name, q);
    if (!is_wanted(made.name))
        return made;
    if (!which->file)
        must(netrel_graph_generate(ctx, which->topology, &which->size, 1, &made.graph));
    else
        made.graph = (strchr(which->file, '/') ? read_corpus : read_network)(which->file);
    if (!made.graph)
        return made;
    set_every_q(made.graph, NETREL_LINKS, q);
    made.criterion = connecting(made.graph, which->terminals);
    return made;
}

static void unload(loaded *made)
{
    netrel_criterion_free(made->criterion);
    netrel_graph_free(made->graph);
}

typedef struct request {
    int32_t method;
    uint64_t samples, width;
    double rel_error, seconds;
} request;

typedef struct result {
    netrel_estimate estimate; /* its method is 0 if there is none */
    double seconds, error, efficiency;
} result;

static result measure(const loaded *made, request asked)
{
    set_integer(NETREL_OPTION_METHOD, (uint64_t)asked.method);
    set_integer(NETREL_OPTION_SAMPLES, asked.samples);
    set_integer(NETREL_OPTION_SWEEP_WIDTH, asked.width);
    set_real(NETREL_OPTION_REL_ERROR, asked.rel_error);
    set_real(NETREL_OPTION_TIME_LIMIT, asked.seconds);
    result got = {.estimate.size = sizeof got.estimate, .seconds = cpu_seconds()};
    netrel_status status =
        netrel_reliability_compute(ctx, made->graph, made->criterion, 0, &got.estimate);
    must(status == NETREL_ERROR_UNSUPPORTED || status == NETREL_ERROR_LIMIT ? NETREL_OK : status);
    got.seconds = cpu_seconds() - got.seconds;
    got.error = got.estimate.std_error / got.estimate.unreliability;
    got.efficiency = got.error * got.error * got.seconds;
    return got;
}

static const int32_t methods[] = {NETREL_METHOD_CRUDE, NETREL_METHOD_SPECTRUM, NETREL_METHOD_TURNIP,
                                  NETREL_METHOD_SWEEP};

static void compare_methods(const problem *which, double q, const char *peers)
{
    loaded made = load(which, q);
    if (!made.graph)
        return;
    printf("  %-32s", made.name);
    for (int32_t i = 0; i < LENGTH(methods); i++) {
        result got = measure(&made, (request){.method = methods[i], .width = 64, .seconds = 0.5});
        if (got.estimate.exact)
            printf(" %9s", "exact");
        else if (got.estimate.method && got.error < 0.5)
            printf(" %9.1e", got.efficiency);
        else
            printf(" %9s", "-");
    }
    printf("   %s\n", peers);
    unload(&made);
}

static void compare_all_methods(void)
{
    print_heading(
        "(Relative error)^2 x seconds; the sweep at width 64; a dash is no useful answer");
    printf("  %-32s", "");
    for (int32_t i = 0; i < LENGTH(methods); i++)
        printf(" %9s", netrel_method_name(methods[i]));
    puts("   peers, as recorded on a like machine");
    compare_methods(&dodecahedron, 1e-3, "SSJ turnip 1.1e-4");
    compare_methods(&grid10, 0.1, "networkReliability 1e-4");
    compare_methods(&grid10, 1e-3, "networkReliability 2e-12, SSJ turnip 7.9e-4");
    compare_methods(&grid30, 0.1, "");
    compare_methods(&grid30, 1e-2, "");
    compare_methods(&grid30, 1e-6, "");
    compare_methods(&complete30, 0.5, "");
    compare_methods(&cube6, 1e-3, "");
    compare_methods(&cubic, 1e-3, "");
    compare_methods(&western, 1e-4, "");
}

static void time_turnip(const problem *which, uint64_t samples, double target)
{
    loaded made = load(which, 1e-3);
    if (!made.graph)
        return;
    double rate = 0;
    for (int i = 0; i < 3; i++)
        rate = fmax(rate, (double)samples / measure(&made, (request){.method = NETREL_METHOD_TURNIP,
                                                                     .samples = samples})
                                                .seconds);
    print_ratio(made.name, rate / baseline_rate(made.graph, which->terminals), target,
                "%.0f samples a second", rate);
    unload(&made);
}

static void rate_sweep(double q, double peer, double target)
{
    loaded made = load(&grid10, q);
    if (!made.graph)
        return;
    result got =
        measure(&made, (request){.method = NETREL_METHOD_SWEEP, .samples = 40, .width = 256});
    /* Past a million, the ratio only says that the error is at the level of rounding. */
    print_ratio(made.name, fmin(peer / got.efficiency, 1e6), target, "%.1e against %.0e",
                got.efficiency, peer);
    unload(&made);
}

static void time_auto(const problem *which, double q, bool has_target)
{
    loaded made = load(which, q);
    if (!made.graph)
        return;
    result got = measure(&made, (request){.method = NETREL_METHOD_AUTO, .rel_error = 0.01});
    double allowed = 1e5 / baseline_rate(made.graph, which->terminals);
    print_ratio(made.name, allowed / got.seconds, has_target, "Q = %.4e to %.2g%% in %.2f s by %s",
                got.estimate.unreliability, 100 * got.error, got.seconds,
                netrel_method_name(got.estimate.method));
    unload(&made);
}

void run_benchmark(void)
{
    compare_all_methods();
    print_heading("Turnip: samples a second over the baseline's");
    time_turnip(&dodecahedron, 200000, 1.0 / 3);
    time_turnip(&grid10, 30000, 1.0 / 8);
    print_heading(
        "Sampled sweep at width 256: the best peer's (relative error)^2 x seconds over ours");
    rate_sweep(0.1, 1e-4, 100);
    rate_sweep(1e-3, 2e-12, 1);
    print_heading("Auto to 1%: the time of 100,000 baseline samples over ours");
    static const double chances[] = {0.1, 0.05, 0.03, 1e-2, 1e-3, 1e-6, 1e-9};
    for (int32_t i = 0; i < LENGTH(chances); i++)
        time_auto(&grid30, chances[i], true);
    time_auto(&complete30, 0.5, false);
    time_auto(&cube6, 1e-3, false);
    time_auto(&cubic, 1e-3, false);
    time_auto(&western, 1e-4, false);
}
