/* Bit-sliced crude sampling beside a plain loop over one state at a time. */
#include "harness.h"

#include "core/random.h"
#include "graph/disjoint.h"
#include "montecarlo/crude/crude.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct problem {
    nr_model model;
    int32_t *sets;
    uint64_t plain_samples, plain_failures;
} problem;

/* One random number for each link, and a disjoint-set forest. */
static bool plain_state_is_up(problem *made, nr_random *random, uint64_t limit)
{
    const nr_model *model = &made->model;
    nr_disjoint_reset(made->sets, model->nodes);
    for (int32_t link = 0; link < model->links; link++)
        if (nr_random_bits(random) >= limit)
            nr_disjoint_join(made->sets, model->from[link], model->to[link]);
    int32_t root = nr_disjoint_root(made->sets, model->terminals[0]);
    for (int32_t i = 1; i < model->terminal_count; i++)
        if (nr_disjoint_root(made->sets, model->terminals[i]) != root)
            return false;
    return true;
}

static void sample_plainly(void *argument)
{
    problem *made = argument;
    nr_random random = nr_random_stream(1, "plain", made->plain_failures);
    uint64_t limit = (uint64_t)(made->model.q[0] * 0x1p64);
    for (uint64_t i = 0; i < made->plain_samples; i++)
        made->plain_failures += !plain_state_is_up(made, &random, limit);
}

static void sample_sliced(void *argument)
{
    netrel_estimate estimate;
    must(nr_crude_reliability(nr_begin(ctx), &((problem *)argument)->model, &estimate));
}

static void compare_at(const char *name, netrel_graph *graph, const netrel_criterion *criterion,
                       double q, double target)
{
    nr_pool pool = nr_pool_make(ctx);
    problem made = {0};
    set_every_q(graph, NETREL_LINKS, q);
    must(nr_model_by_probability(ctx, &pool, graph, criterion, &made.model));
    made.sets = must_alloc((size_t)made.model.nodes, sizeof *made.sets);
    made.plain_samples = 1 + 2000000 / (uint64_t)made.model.links;
    uint64_t samples = 1024 * made.plain_samples;
    set_integer(NETREL_OPTION_SAMPLES, samples);
    double plain = (double)made.plain_samples / time_call(sample_plainly, &made, 0.15);
    double rate = (double)samples / time_call(sample_sliced, &made, 0.25);
    char label[64];
    snprintf(label, sizeof label, "%s, q = %g", name, q);
    print_ratio(label, rate / plain, target, "%.3g states/s, plain %.3g", rate, plain);
    free(made.sets);
    nr_pool_release(&pool);
}

/* Takes over the graph, which may be NULL. */
static void compare(const char *name, netrel_graph *graph, const char *terminals, double target)
{
    if (graph && is_wanted(name)) {
        netrel_criterion *criterion = connecting(graph, terminals);
        compare_at(name, graph, criterion, 0.1, target);
        compare_at(name, graph, criterion, 1e-4, 0);
        netrel_criterion_free(criterion);
    }
    netrel_graph_free(graph);
}

static netrel_graph *generate(int32_t topology, double size)
{
    netrel_graph *graph = NULL;
    must(netrel_graph_generate(ctx, topology, &size, 1, &graph));
    return graph;
}

void run_benchmark(void)
{
    print_heading("Crude sampling on one core, against one state at a time");
    compare("road", read_network("road.txt"), "1,10,12,18", 100);
    compare("dodecahedron", read_network("dodecahedron.txt"), "1,6", 100);
    compare("hypercube5", read_network("hypercube5.txt"), NULL, 100);
    compare("grid10", read_network("grid10.txt"), "1,100", 100);
    compare("Kdl", read_corpus("zoo/gml/Kdl.gml"), NULL, 100);
    compare("100x100 grid", generate(NETREL_TOPOLOGY_GRID, 100), "1,10000", 0);
    compare("10-cube", generate(NETREL_TOPOLOGY_HYPERCUBE, 10), NULL, 0);
    compare("cubic 1000", generate(NETREL_TOPOLOGY_CUBIC, 1000), NULL, 0);
}
