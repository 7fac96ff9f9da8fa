/* The exact survival signature of the 8x8 grid between two corners. The types alternate from link
 * to link, so that every part of the diagram carries all of them. */
#include "harness/harness.h"

#include <stdlib.h>

enum { SIDE = 8, SAMPLES = 20000 };

typedef struct signature_case {
    const char *name;
    int32_t types;
    double peer_seconds; /* of sean-reed/kterminalsurvsigs under Mono, as doc/performance.md says */
} signature_case;

static void compute_signature(void *argument)
{
    static const char *const names[] = {"A", "B", "C"};
    const signature_case *of = argument;
    netrel_graph *graph;
    netrel_spectrum *spectrum;
    must(netrel_graph_generate(ctx, NETREL_TOPOLOGY_GRID, &(double){SIDE}, 1, &graph));
    netrel_criterion *criterion = connecting(graph, "1,64");
    int32_t count = netrel_graph_count(graph, NETREL_BOTH);
    const char **types = must_alloc((size_t)count, sizeof *types);
    for (int32_t component = 0; component < count; component++)
        types[component] = names[component % of->types];
    must(netrel_spectrum_compute_signature(ctx, graph, criterion, types, count, 0, 0, &spectrum));
    free((void *)types);
    netrel_spectrum_free(spectrum);
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
}

void run_benchmark(void)
{
    signature_case cases[] = {{"8x8 grid, two types", 2, 1.9}, {"8x8 grid, three types", 3, 21}};
    print_heading("The exact survival signature: how many times as fast as the peer's quoted time");
    set_integer(NETREL_OPTION_THREADS, 1);
    set_integer(NETREL_OPTION_SAMPLES, SAMPLES);
    for (signature_case *of = cases; of < cases + LENGTH(cases); of++) {
        if (!is_wanted(of->name))
            continue;
        set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_EXACT);
        double exact = time_call(compute_signature, of, 2);
        set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_SPECTRUM);
        double sampled = time_call(compute_signature, of, 0.5);
        print_ratio(of->name, of->peer_seconds / exact, 10,
                    "%.3g s; sampling draws %.3g whole tables a second", exact, SAMPLES / sampled);
    }
}
