/* Thirty local groups on networks that are exact without them. Both runs read the file. */
#include "harness/harness.h"

#include "core/random.h"

#include <stdlib.h>

enum { DUCTS = 30, LINKS_A_DUCT = 3 };

typedef struct group_case {
    const char *name, *file;
    const char *sources; /* for service; NULL for all nodes connected */
} group_case;

typedef struct group_run {
    const group_case *of;
    bool grouped;
} group_run;

/* A duct holds up to three links at one node, which is an end of a random link. */
static void add_ducts(netrel_graph *graph)
{
    int32_t links = netrel_graph_count(graph, NETREL_LINKS), length = 0;
    int32_t *from = must_alloc(2 * (size_t)links, sizeof *from), *to = from + links;
    int32_t groups[DUCTS * LINKS_A_DUCT], members[DUCTS * LINKS_A_DUCT];
    nr_random random = nr_random_stream(1, "ducts", 0);
    must(netrel_graph_get_links(ctx, graph, from, to, links));
    for (int32_t duct = 0; duct < DUCTS; duct++) {
        int32_t node = from[nr_random_below(&random, 2 * (uint32_t)links)];
        for (int32_t link = 0, held = 0; link < links && held < LINKS_A_DUCT; link++)
            if (from[link] == node || to[link] == node) {
                groups[length] = duct;
                members[length++] = link;
                held++;
            }
    }
    must(netrel_graph_set_groups(ctx, graph, DUCTS, groups, members, length));
    set_every_q(graph, NETREL_GROUPS, 0.001);
    free(from);
}

static void solve_every_consumer(const netrel_graph *graph, const char *sources)
{
    int32_t nodes = netrel_graph_count(graph, NETREL_NODES), count = 0;
    int32_t *found = must_alloc((size_t)nodes, sizeof *found);
    netrel_criterion *criterion;
    netrel_service *service;
    must(netrel_criterion_new(ctx, NETREL_RULE_SERVICE, &criterion));
    must(netrel_graph_find_all(ctx, graph, NETREL_NODES, sources, found, nodes, &count));
    must(netrel_criterion_set_sources(ctx, criterion, found, count));
    must(netrel_service_compute(ctx, graph, criterion, NULL, NULL, 0, &service));
    netrel_service_free(service);
    netrel_criterion_free(criterion);
    free(found);
}

static void solve_case(void *argument)
{
    const group_run *run = argument;
    netrel_graph *graph = read_corpus(run->of->file);
    netrel_estimate estimate = {.size = sizeof estimate};
    set_every_q(graph, NETREL_LINKS, 0.01);
    if (run->grouped)
        add_ducts(graph);
    if (run->of->sources)
        solve_every_consumer(graph, run->of->sources);
    else
        must(netrel_reliability_compute(ctx, graph, NULL, 0, &estimate));
    netrel_graph_free(graph);
}

void run_benchmark(void)
{
    static const group_case cases[] = {
        {"germany50, all nodes", "sndlib/native/germany50.txt", NULL},
        {"Cogentco, all nodes", "zoo/gml/Cogentco.gml", NULL},
        {"Kdl, all nodes", "zoo/gml/Kdl.gml", NULL},
        {"Cogentco, every consumer", "zoo/gml/Cogentco.gml", "0"},
        {"Net3, every consumer", "epanet/Net3.inp", "supply"},
        {"ky4, every consumer", "epanet/ky4.inp", "supply"},
    };
    print_heading("30 local groups, exactly: how many times as fast as 10 runs without them");
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_EXACT);
    for (const group_case *of = cases; of < cases + LENGTH(cases); of++) {
        netrel_graph *graph = is_wanted(of->name) ? read_corpus(of->file) : NULL;
        if (!graph)
            continue;
        netrel_graph_free(graph);
        double without = time_call(solve_case, &(group_run){of, false}, 0.5);
        double with = time_call(solve_case, &(group_run){of, true}, 0.5);
        print_ratio(of->name, 10 * without / with, 1, "%.3g s, the time of %.1f runs", with,
                    with / without);
    }
}
