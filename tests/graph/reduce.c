/* Reductions keep the reliability, and leave nothing that they could take. */
#include "oracle.h"

#include "graph/reduction/reduce.h"
#include "graph/structure.h"

#include <math.h>
#include <stdlib.h>

static nr_chance enumerate(nr_pool *pool, const nr_model *model)
{
    nr_structure structure;
    expect_ok(nr_structure_init(ctx, pool, model, &structure));
    nr_chance sums = {0, 0};
    uint8_t up[MAX_PARTS];
    for (uint32_t state = 0; state < 1U << model->slots; state++) {
        double weight = 1;
        for (int32_t i = 0; i < model->slots; i++) {
            up[i] = state >> i & 1;
            weight *= up[i] ? model->p[i] : model->q[i];
        }
        *(nr_structure_is_up(&structure, up) ? &sums.p : &sums.q) += weight;
    }
    return sums;
}

static nr_reduction reduce(nr_pool *pool, const netrel_graph *graph,
                           const netrel_criterion *criterion)
{
    nr_model model;
    nr_reduction reduction;
    expect_ok(nr_model_by_probability(ctx, pool, graph, criterion, &model));
    expect(nr_is_reducible(&model));
    expect_ok(nr_reduce(ctx, pool, &model, NULL, &reduction));
    return reduction;
}

static void compare_problems(wishes wish)
{
    int32_t blocks = 0;
    for (uint64_t seed = 0; seed < 500; seed++) {
        wish.extremes = seed % 3 == 0;
        problem made = random_problem(seed, wish);
        nr_pool pool = nr_pool_make(ctx);
        nr_reduction reduction = reduce(&pool, made.graph, made.criterion);
        nr_model joined;
        expect_ok(nr_blocks_join(ctx, &pool, reduction.blocks, reduction.count, &joined));
        nr_chance got = nr_series(reduction.factor, enumerate(&pool, &joined));
        truth want = oracle_solve(&made, 0);
        expect_relative(got.p, want.reliability, 1e-12);
        expect_relative(got.q, want.unreliability, 1e-12);
        blocks += reduction.count;
        nr_pool_release(&pool);
        free_problem(&made);
    }
    expect(blocks > 20);
}

START_TEST(reductions_keep_the_reliability)
{
    compare_problems((wishes){.most = 11});
    compare_problems((wishes){.most = 11, .sources = true});
}
END_TEST

START_TEST(reductions_respect_directions)
{
    compare_problems((wishes){.most = 11, .one_way = true});
    compare_problems((wishes){.most = 11, .one_way = true, .sources = true});
}
END_TEST

START_TEST(blocks_in_series_join_into_one_model)
{
    const int32_t from[] = {0, 0, 0, 1, 1, 2, 3, 3, 3, 4, 4, 5};
    const int32_t to[] = {1, 2, 3, 2, 3, 3, 4, 5, 6, 5, 6, 6};
    netrel_graph *graph = NULL;
    expect_ok(netrel_graph_new(ctx, 7, from, to, LENGTH(from), &graph));
    set_every_q(graph, NETREL_LINKS, 0.5);
    nr_pool pool = nr_pool_make(ctx);
    nr_reduction reduction = reduce(&pool, graph, NULL);
    expect(reduction.count == 2);
    nr_model joined;
    expect_ok(nr_blocks_join(ctx, &pool, reduction.blocks, 2, &joined));
    /* 38 of the 64 subgraphs of K4 are connected. */
    expect_relative(enumerate(&pool, &joined).p, 38. / 64 * 38 / 64, 1e-14);
    nr_pool_release(&pool);
    netrel_graph_free(graph);
}
END_TEST

START_TEST(a_long_ring_reduces_to_its_closed_form)
{
    enum { SIZE = 100000 };
    const double q = 1e-7;
    int32_t *ends = calloc(SIZE + 1, sizeof *ends);
    expect(ends);
    for (int32_t i = 0; i < SIZE; i++)
        ends[i] = i;
    netrel_graph *graph = NULL;
    expect_ok(netrel_graph_new(ctx, SIZE, ends, ends + 1, SIZE, &graph));
    set_every_q(graph, NETREL_LINKS, q);
    nr_pool pool = nr_pool_make(ctx);
    nr_reduction reduction = reduce(&pool, graph, NULL);
    expect(reduction.count == 0);
    expect_relative(reduction.factor.q, -expm1((SIZE - 1) * log1p(-q) + log1p((SIZE - 1) * q)),
                    1e-10);
    nr_pool_release(&pool);
    netrel_graph_free(graph);
    free(ends);
}
END_TEST

TESTS(reductions_keep_the_reliability, reductions_respect_directions,
      blocks_in_series_join_into_one_model, a_long_ring_reduces_to_its_closed_form)
