/* Spectrum sampling beside the baseline, through the public API, with set-up included. */
#include "harness.h"

#include <math.h>
#include <stdio.h>

typedef struct sampling_case {
    const char *name, *file;
    int32_t topology; /* if there is no file */
    double parameters[2];
    const char *terminals;
    double target;
} sampling_case;

static const sampling_case headline[] = {
    {"road", "road.txt", .terminals = "1,10,12,18", .target = 60},
    {"dodecahedron", "dodecahedron.txt", .terminals = "1,6", .target = 45},
    {"hypercube5", "hypercube5.txt", .target = 28},
    {"grid10", "grid10.txt", .terminals = "1,100", .target = 30},
    {"Kdl", "zoo/gml/Kdl.gml", .target = 80}};

static const sampling_case larger[] = {
    {"100x100 grid, corners", NULL, NETREL_TOPOLOGY_GRID, {100, 100}, "1,10000", 1},
    {"100x100 grid, all", NULL, NETREL_TOPOLOGY_GRID, {100, 100}, NULL, 1},
    {"K30", NULL, NETREL_TOPOLOGY_COMPLETE, {30}, NULL, 1},
    {"10-cube, all", NULL, NETREL_TOPOLOGY_HYPERCUBE, {10}, NULL, 1},
    {"10-cube, opposite", NULL, NETREL_TOPOLOGY_HYPERCUBE, {10}, "1,1024", 1},
    {"cubic 1000, all", NULL, NETREL_TOPOLOGY_CUBIC, {1000}, NULL, 1},
    {"cubic 1000, two", NULL, NETREL_TOPOLOGY_CUBIC, {1000}, "1,500", 1},
    {"geometric 1000, all", NULL, NETREL_TOPOLOGY_GEOMETRIC, {1000, 0.07}, NULL, 1},
    {"scale-free 2000, all", NULL, NETREL_TOPOLOGY_PREFERENTIAL, {2000, 6000}, NULL, 1},
    {"million links, grid corners", NULL, NETREL_TOPOLOGY_GRID, {708, 708}, "1,501264", 1}};

static const sampling_case longer[] = {
    {"K200", NULL, NETREL_TOPOLOGY_COMPLETE, {200}, NULL, 1},
    {"100,000 links, scale-free", NULL, NETREL_TOPOLOGY_PREFERENTIAL, {33334, 1e5}, NULL, 1},
    {"million links, scale-free", NULL, NETREL_TOPOLOGY_PREFERENTIAL, {333334, 1e6}, NULL, 1},
    {"million links, path", NULL, NETREL_TOPOLOGY_PATH, {1000001}, NULL, 1}};

typedef struct problem {
    netrel_graph *graph;
    netrel_criterion *criterion;
} problem;

static problem open_case(const sampling_case *item)
{
    problem made = {0};
    if (item->file)
        made.graph = item->file[0] == 'z' ? read_corpus(item->file) : read_network(item->file);
    else
        must(netrel_graph_generate(ctx, item->topology, item->parameters,
                                   item->parameters[1] > 0 ? 2 : 1, &made.graph));
    if (made.graph)
        made.criterion = connecting(made.graph, item->terminals);
    return made;
}

static void close_case(problem *made)
{
    netrel_criterion_free(made->criterion);
    netrel_graph_free(made->graph);
}

static void sample(void *argument)
{
    const problem *made = argument;
    netrel_spectrum *spectrum = NULL;
    must(netrel_spectrum_compute(ctx, made->graph, made->criterion, 0, &spectrum));
    netrel_spectrum_free(spectrum);
}

static double sampling_rate(problem *made, double samples)
{
    set_integer(NETREL_OPTION_SAMPLES, (uint64_t)ceil(samples));
    return ceil(samples) / time_call(sample, made, 0.25);
}

static void compare_instruction_sets(const sampling_case *item)
{
    const char *names[] = {"AVX-512", "AVX2", "portable"};
    const int32_t sets[] = {NETREL_ISA_AVX512, NETREL_ISA_AVX2, NETREL_ISA_PORTABLE};
    const double shares[] = {1, 2.0 / 3, 0};
    problem made = open_case(item);
    double baseline = made.graph ? baseline_rate(made.graph, item->terminals) : 0;
    for (int i = 0; made.graph && i < LENGTH(sets); i++) {
        if (netrel_context_set_integer(ctx, NETREL_OPTION_ISA, (uint64_t)sets[i]) != NETREL_OK)
            continue;
        char name[64];
        snprintf(name, sizeof name, "%s, %s", item->name, names[i]);
        double rate = sampling_rate(&made, 0.04 * baseline * item->target);
        print_ratio(name, rate / baseline, shares[i] * item->target,
                    "%.3g samples/s, baseline %.3g", rate, baseline);
    }
    set_integer(NETREL_OPTION_ISA, NETREL_ISA_BEST);
    close_case(&made);
}

static void compare_large(const sampling_case *item)
{
    problem made = open_case(item);
    double baseline = baseline_rate(made.graph, item->terminals);
    double rate = sampling_rate(&made, fmax(baseline, 60));
    print_ratio(item->name, rate / baseline, item->target, "%.3g samples/s, baseline %.3g", rate,
                baseline);
    close_case(&made);
}

static double least_wall_time(problem *made, uint64_t threads)
{
    double best = INFINITY;
    set_integer(NETREL_OPTION_THREADS, threads);
    for (int i = 0; i < 4; i++) {
        double start = wall_seconds();
        sample(made);
        best = fmin(best, wall_seconds() - start);
    }
    set_integer(NETREL_OPTION_THREADS, 1);
    return best;
}

static void compare_threads(const sampling_case *item, uint64_t samples)
{
    problem made = open_case(item);
    set_integer(NETREL_OPTION_SAMPLES, samples);
    double one = least_wall_time(&made, 1), two = least_wall_time(&made, 2);
    char name[64];
    snprintf(name, sizeof name, "%s, threads", item->name);
    print_ratio(name, one / two, 1.8, "%.3g s on two, %.3g s on one", two, one);
    close_case(&made);
}

static void compare_cases(const sampling_case *cases, int32_t count,
                          void (*compare)(const sampling_case *))
{
    for (int32_t i = 0; i < count; i++)
        if (is_wanted(cases[i].name))
            compare(&cases[i]);
}

void run_benchmark(void)
{
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_SPECTRUM);
    print_heading("Spectrum sampling on one core, against the baseline");
    compare_cases(headline, LENGTH(headline), compare_instruction_sets);
    print_heading("Larger networks: never slower, and the aim is twice");
    compare_cases(larger, LENGTH(larger), compare_large);
    compare_cases(longer, has_flag("--long") ? LENGTH(longer) : 0, compare_large);
    if (!is_wanted("threads"))
        return;
    print_heading("Two threads against one, by the wall clock");
    compare_threads(&headline[0], 30000000);
    compare_threads(&headline[3], 4000000);
    compare_threads(&larger[3], 80000);
}
