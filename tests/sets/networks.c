/* Minimal sets of networks beyond the oracle: published counts, closed forms and long chains. */
#include "oracle.h"

#include "graph/structure.h"

#include <math.h>

typedef struct census {
    uint64_t count, digest; /* the digest does not depend on the order of the sets */
} census;

static int32_t count_set(void *user, const int32_t *components, int32_t length)
{
    census *sets = user;
    uint64_t hash = 1;
    for (int32_t i = 0; i < length; i++)
        hash = (hash ^ hash >> 29 ^ (uint64_t)components[i]) * UINT64_C(0xbf58476d1ce4e5b9);
    sets->digest += hash;
    sets->count++;
    return 0;
}

static census take_census(const netrel_graph *graph, const netrel_criterion *criterion,
                          int32_t type, int32_t bound)
{
    census sets = {0};
    int32_t stopped = -1;
    expect_ok(
        netrel_sets_enumerate(ctx, graph, criterion, 0, type, bound, count_set, &sets, &stopped));
    expect(stopped == NETREL_STOP_COMPLETE);
    return sets;
}

static uint64_t count_sets(int32_t topology, double size, const char *terminals, int32_t flags,
                           int32_t type, int32_t bound)
{
    describe_case("%s of size %g", netrel_topology_name(topology), size);
    netrel_graph *graph = generate_network(topology, size);
    netrel_criterion *criterion = criterion_for(graph, NETREL_RULE_CONNECTED, terminals);
    expect_ok(netrel_criterion_set_flags(ctx, criterion, flags));
    census sets = take_census(graph, criterion, type, bound);
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
    return sets.count;
}

enum { PATHS = NETREL_SETS_PATHS, CUTS = NETREL_SETS_CUTS };

START_TEST(counts_match_closed_forms)
{
    expect(count_sets(NETREL_TOPOLOGY_COMPLETE, 7, NULL, 0, PATHS, 0) == 16807); /* 7^5 trees */
    expect(count_sets(NETREL_TOPOLOGY_COMPLETE, 7, NULL, 0, PATHS, 5) == 0);
    expect(count_sets(NETREL_TOPOLOGY_COMPLETE, 7, "1,2", 0, PATHS, 0) ==
           1 + 5 + 20 + 60 + 120 + 120);
    expect(count_sets(NETREL_TOPOLOGY_COMPLETE, 10, NULL, 0, CUTS, 0) == 511);
    expect(count_sets(NETREL_TOPOLOGY_COMPLETE, 10, "1,2", 0, CUTS, 0) == 256);
    expect(count_sets(NETREL_TOPOLOGY_RING, 100, NULL, 0, CUTS, 0) == 100 * 99 / 2);
    expect(count_sets(NETREL_TOPOLOGY_RING, 100, "1,31", NETREL_FAIL_NODES, CUTS, 0) ==
           29 * UINT64_C(69));
    expect(count_sets(NETREL_TOPOLOGY_GRID, 8, "1,64", 0, PATHS, 14) == 3432); /* 14 choose 7 */
    expect(count_sets(NETREL_TOPOLOGY_HYPERCUBE, 7, NULL, 0, CUTS, 12) ==
           128 + 448); /* nodes, links */
}
END_TEST

/* Corners have 2 links. Cuts of 3 go around the other nodes of the rim, or around a corner with a
 * neighbour. */
START_TEST(a_large_grid_has_its_small_cuts)
{
    expect(count_sets(NETREL_TOPOLOGY_GRID, 30, NULL, 0, CUTS, 3) == 4 + 4 * 28 + 8);
    expect(count_sets(NETREL_TOPOLOGY_GRID, 30, "1,900", 0, CUTS, 3) == 2 + 4);
    expect(count_sets(NETREL_TOPOLOGY_GRID, 30, "1,900", NETREL_FAIL_NODES, CUTS, 2) == 2);
}
END_TEST

START_TEST(long_chains_need_no_deep_stack)
{
    expect(count_sets(NETREL_TOPOLOGY_PATH, 200000, "1,200000", NETREL_BOTH, CUTS, 0) == 399997);
    expect(count_sets(NETREL_TOPOLOGY_PATH, 200000, NULL, 0, CUTS, 0) == 199999);
    expect(count_sets(NETREL_TOPOLOGY_PATH, 200000, NULL, 0, PATHS, 0) == 1);
    expect(count_sets(NETREL_TOPOLOGY_RING, 200000, "1,100000", NETREL_BOTH, PATHS, 0) == 2);
}
END_TEST

START_TEST(the_road_network_has_13_smallest_cuts)
{
    netrel_graph *graph = read_network("road.txt");
    netrel_criterion *criterion = criterion_for(graph, NETREL_RULE_CONNECTED, "1,10,12,18");
    netrel_smallest_cuts cuts = {.size = sizeof cuts};
    expect_ok(netrel_smallest_cuts_compute(ctx, graph, criterion, 0, &cuts));
    expect(cuts.count == 13 && cuts.length == 3 && isnan(cuts.burtin_pittel));
    set_every_q(graph, NETREL_LINKS, 1e-3);
    expect_ok(netrel_smallest_cuts_compute(ctx, graph, criterion, 0, &cuts));
    expect_relative(cuts.burtin_pittel, 13e-9, 1e-14);
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
}
END_TEST

/* Judges as the structure of a model does, but hides its rule from the search. */
static int32_t judge_blindly(void *user, const uint8_t *up, int32_t length)
{
    nr_structure *structure = user;
    uint8_t by_slot[64];
    expect(length <= LENGTH(by_slot));
    for (int32_t slot = 0; slot < structure->model->slots; slot++)
        by_slot[slot] = up[structure->model->component[slot]];
    return nr_structure_is_up(structure, by_slot);
}

static void compare_with_general_search(const netrel_graph *graph,
                                        const netrel_criterion *criterion, int32_t kinds)
{
    nr_pool pool = nr_pool_make(ctx);
    nr_model model;
    nr_structure structure;
    netrel_criterion *blind = criterion_for(graph, NETREL_RULE_FUNCTION, NULL);
    expect_ok(nr_model_by_kind(ctx, &pool, graph, criterion, &model));
    expect_ok(nr_structure_init(ctx, &pool, &model, &structure));
    expect_ok(netrel_criterion_set_flags(ctx, blind, kinds));
    expect_ok(netrel_criterion_set_function(ctx, blind, judge_blindly, &structure));
    for (int32_t type = PATHS; type <= CUTS; type++) {
        int32_t bound = kinds == NETREL_NODES ? 0 : type == CUTS ? 4 : 6;
        census fast = take_census(graph, criterion, type, bound);
        census general = take_census(graph, blind, type, bound);
        expect(fast.count == general.count && fast.digest == general.digest);
    }
    netrel_criterion_free(blind);
    nr_pool_release(&pool);
}

START_TEST(both_searches_agree_on_larger_networks)
{
    static const char *const terminals[] = {"1,14", "2,7,12", "1,5,9,13"};
    for (uint64_t seed = 0; seed < 72; seed++) {
        describe_case("seed %d", (int)seed);
        set_integer(NETREL_OPTION_SEED, seed);
        netrel_graph *graph = generate_network(NETREL_TOPOLOGY_CUBIC, 14);
        netrel_criterion *criterion =
            criterion_for(graph, NETREL_RULE_CONNECTED, terminals[seed % 3]);
        int32_t kinds = 1 + (int32_t)(seed / 3 % 3), sources[] = {2, 3};
        uint8_t one_way[21];
        uint64_t state = seed;
        for (int32_t link = 0; link < LENGTH(one_way); link++)
            one_way[link] = seed / 9 % 2 && draw_below(&state, 4) == 0;
        expect_ok(netrel_graph_set_one_way(ctx, graph, one_way, LENGTH(one_way)));
        expect_ok(netrel_criterion_set_sources(ctx, criterion, sources, seed / 18 % 2 ? 2 : 0));
        expect_ok(netrel_criterion_set_flags(ctx, criterion, kinds));
        compare_with_general_search(graph, criterion, kinds);
        netrel_criterion_free(criterion);
        netrel_graph_free(graph);
    }
}
END_TEST

TESTS(counts_match_closed_forms, a_large_grid_has_its_small_cuts, long_chains_need_no_deep_stack,
      the_road_network_has_13_smallest_cuts, both_searches_agree_on_larger_networks)
