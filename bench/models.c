/* Lifetimes and ternary spectra: what a curve costs, and one permutation against one for each r. */
#include "harness.h"

#include "bdd/diagram.h"
#include "core/random.h"
#include "montecarlo/permutation/anchor_finder.h"
#include "results/ternary.h"

#include <math.h>
#include <stdlib.h>

enum { CURVE_POINTS = 100 };

static const netrel_law wear = {
    .size = sizeof wear, .family = NETREL_LAW_WEIBULL, .scale = 100, .shape = 2};

typedef struct curve_work {
    netrel_graph *graph;
    nr_model model;
    nr_diagram *diagram;
    double *scratch, times[CURVE_POINTS];
    netrel_estimate estimates[CURVE_POINTS];
    netrel_lifetime *lifetime;
} curve_work;

static void compile_diagram(void *argument)
{
    curve_work *work = argument;
    nr_pool pool = nr_pool_make(ctx);
    nr_diagram *diagram = NULL;
    must(nr_diagram_compile(nr_begin(ctx), &pool, &work->model, INFINITY, &diagram));
    nr_pool_release(&pool);
}

static void evaluate_diagram(void *argument)
{
    curve_work *work = argument;
    nr_diagram_evaluate(work->diagram, work->model.p, work->model.q, work->scratch);
}

static void compute_curve(void *argument)
{
    curve_work *work = argument;
    netrel_lifetime_free(work->lifetime);
    must(netrel_lifetime_compute(ctx, work->graph, NULL, 0, &wear, 1, &work->lifetime));
    must(netrel_lifetime_evaluate(ctx, work->lifetime, work->times, CURVE_POINTS, work->estimates));
}

static void compute_mean(void *argument)
{
    curve_work *work = argument;
    must(netrel_lifetime_evaluate_mean(ctx, work->lifetime,
                                       &(netrel_quantity){.size = sizeof(netrel_quantity)}));
}

static void compute_one_point(void *argument)
{
    curve_work *work = argument;
    must(netrel_reliability_compute(ctx, work->graph, NULL, 0, work->estimates));
}

static void measure_curve(const char *name, netrel_graph *graph)
{
    if (!graph)
        return;
    nr_pool pool = nr_pool_make(ctx);
    curve_work work = {.graph = graph, .estimates = {{.size = sizeof(netrel_estimate)}}};
    for (int32_t i = 0; i < CURVE_POINTS; i++)
        work.times[i] = 0.5 * (i + 1);
    set_every_q(graph, NETREL_LINKS, 0.1);
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_EXACT);
    must(nr_model_by_kind(ctx, &pool, graph, NULL, &work.model));
    must(nr_diagram_compile(nr_begin(ctx), &pool, &work.model, INFINITY, &work.diagram));
    work.scratch = must_alloc(nr_diagram_scratch(work.diagram), sizeof(double));
    double compile = time_call(compile_diagram, &work, 1),
           once = time_call(evaluate_diagram, &work, 0.5);
    double curve = time_call(compute_curve, &work, 1), mean = time_call(compute_mean, &work, 0.5);
    print_ratio(
        name, (compile + CURVE_POINTS * once) / curve, 0.8,
        "curve %.3g ms; compile %.3g + 100 x %.3g ms; mean life %.3g ms; 100 separate runs %.3g ms",
        1e3 * curve, 1e3 * compile, 1e3 * once, 1e3 * mean,
        1e3 * CURVE_POINTS * time_call(compute_one_point, &work, 0.5));
    free(work.scratch);
    netrel_lifetime_free(work.lifetime);
    nr_pool_release(&pool);
    netrel_graph_free(graph);
}

typedef struct ternary_work {
    netrel_graph *graph;
    netrel_criterion *weak;
    int32_t strong[2], slots;
    nr_anchor_finder *walkers[2]; /* weak, strong */
    int32_t *drawn, *order;
    uint64_t *anchors;
    nr_random random;
} ternary_work;

/* The slots from `first` on fail first, and then those before. Gives the failures that it takes. */
static int32_t anchor_from(ternary_work *work, nr_anchor_finder *walker, int32_t first)
{
    int32_t anchor = 0, rest = work->slots - first;
    for (int32_t place = 0; place < work->slots; place++)
        work->order[place] = work->drawn[place < rest ? first + place : place - rest];
    nr_find_anchors(walker, work->order, &anchor);
    return anchor;
}

/* The paper's procedure, at its best: each destruction is one pass of disjoint sets. */
static void destroy_for_each_r(void *argument)
{
    ternary_work *work = argument;
    for (int32_t r = 0, n = work->slots; r < n; r++) {
        nr_random_shuffle(&work->random, work->drawn, n);
        bool strong = anchor_from(work, work->walkers[1], r) > n - r;
        int32_t anchor = strong ? anchor_from(work, work->walkers[0], r) : 0;
        if (anchor <= n - r)
            work->anchors[nr_ternary_row(n, r) + (size_t)anchor]++;
    }
}

static void sample_ternary(void *argument)
{
    ternary_work *work = argument;
    netrel_ternary *ternary = NULL;
    must(netrel_ternary_compute(ctx, work->graph, work->weak, 0, work->strong, 2, &ternary));
    netrel_ternary_free(ternary);
}

static void measure_ternary(const char *name, netrel_graph *graph, const char *weak, double target)
{
    if (!graph)
        return;
    nr_pool pool = nr_pool_make(ctx);
    int32_t n = netrel_graph_count(graph, NETREL_LINKS);
    ternary_work work = {
        graph, connecting(graph, weak), {1, 2}, n, .random = nr_random_stream(1, "paper", 0)};
    netrel_criterion *criteria[] = {work.weak, connecting(graph, NULL)};
    must(netrel_criterion_set_terminals(ctx, criteria[1], work.strong, 2));
    nr_model models[2];
    for (int i = 0; i < 2; i++) {
        must(nr_model_by_kind(ctx, &pool, graph, criteria[i], &models[i]));
        must(nr_anchor_finder_new(ctx, &pool, &models[i], &work.walkers[i]));
    }
    work.drawn = NR_NEW(&pool, int32_t, n);
    work.order = NR_NEW(&pool, int32_t, n);
    work.anchors = NR_NEW(&pool, uint64_t, nr_ternary_cells(n));
    must(nr_pool_check(ctx, &pool));
    for (int32_t slot = 0; slot < n; slot++)
        work.drawn[slot] = slot;
    int32_t samples = 4000000 / n;
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_SPECTRUM);
    set_integer(NETREL_OPTION_SAMPLES, (uint64_t)samples);
    double ours = time_call(sample_ternary, &work, 1) / samples,
           paper = time_call(destroy_for_each_r, &work, 1);
    print_ratio(name, paper / ours, target, "%d links: %.3g us a sample, against %.3g us", (int)n,
                1e6 * ours, 1e6 * paper);
    netrel_criterion_free(criteria[0]);
    netrel_criterion_free(criteria[1]);
    nr_pool_release(&pool);
    netrel_graph_free(graph);
}

void run_benchmark(void)
{
    print_heading("A 100-point survival curve, against one compilation and 100 evaluations");
    if (is_wanted("curve")) {
        measure_curve("Cogentco", read_corpus("zoo/gml/Cogentco.gml"));
        measure_curve("grid10", read_network("grid10.txt"));
    }
    print_heading("The ternary spectrum, against one destruction for each r");
    if (is_wanted("ternary")) {
        measure_ternary("road", read_network("road.txt"), "1,10,12,18", 20);
        measure_ternary("hypercube5", read_network("hypercube5.txt"), NULL, 20);
        measure_ternary("grid10", read_network("grid10.txt"), "1,100", 20);
        measure_ternary("Cogentco", read_corpus("zoo/gml/Cogentco.gml"), NULL, 20);
        measure_ternary("Kdl", read_corpus("zoo/gml/Kdl.gml"), NULL, 20);
    }
}
