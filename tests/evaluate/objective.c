/* Objectives of several weighted terms, against enumeration. */
#include "oracle.h"

#include "evaluate/common_numbers.h"
#include "graph/dependence/scenario_model.h"

#include <math.h>

enum { TERMS = 3, SAMPLES = 20000 };

/* The terms are pairs of terminals in one network whose links fail. */
typedef struct term_set {
    problem terms[TERMS];
    nr_model models[TERMS];
    double weights[TERMS];
    nr_objective objective;
} term_set;

static void draw_term(nr_pool *pool, uint64_t *state, problem *term, nr_model *model)
{
    term->terminal_count = 2;
    term->terminals[0] = draw_below(state, term->nodes);
    term->terminals[1] =
        (term->terminals[0] + 1 + draw_below(state, term->nodes - 1)) % term->nodes;
    netrel_criterion pair = *term->criterion;
    pair.terminals = (nr_node_list){term->terminals, 2};
    expect_ok(nr_model_at_level(ctx, pool, term->graph, &pair, 0, model));
    expect(model->slots == term->count);
}

/* The seed's lowest bits go through mean and least, with and without weights. */
static void draw_term_set(nr_pool *pool, uint64_t seed, term_set *set)
{
    uint64_t state = seed;
    problem made = random_problem(
        seed, (wishes){.failing = NETREL_LINKS, .most = 9, .one_way = seed % 3 == 0});
    for (int32_t term = 0; term < TERMS; term++) {
        set->terms[term] = made;
        draw_term(pool, &state, &set->terms[term], &set->models[term]);
        set->weights[term] = seed & 2 ? 0.1 + 5 * draw_unit(&state) : 1;
    }
    set->objective = (nr_objective){.terms = set->models,
                                    .term_count = seed % 5 ? TERMS : 1,
                                    .least = seed & 1,
                                    .weights = seed & 2 ? set->weights : NULL};
}

static void add_true_term(const problem *term, double weight, truth *sum)
{
    truth own = oracle_solve(term, 0);
    sum->unreliability += weight * own.unreliability;
    for (int32_t slot = 0; slot < term->count; slot++) {
        sum->q_if_up[slot] += weight * own.q_if_up[slot];
        sum->birnbaum[slot] += weight * own.birnbaum[slot];
    }
}

/* `gap` is how far the worst term is from the next, where the objective is the least. */
static truth true_objective(const term_set *set, double *gap)
{
    int32_t count = set->objective.term_count, worst = 0;
    double total = 0, q[TERMS] = {0};
    truth sum = {0};
    *gap = INFINITY;
    for (int32_t term = 0; term < count; term++) {
        total += set->weights[term];
        q[term] = oracle_solve(&set->terms[term], 0).unreliability;
        worst = q[term] > q[worst] ? term : worst;
    }
    for (int32_t term = 0; term < count; term++) {
        if (!set->objective.least)
            add_true_term(&set->terms[term], set->weights[term] / total, &sum);
        else if (term == worst)
            add_true_term(&set->terms[term], 1, &sum);
        else
            *gap = fmin(*gap, q[worst] - q[term]);
    }
    return sum;
}

static void compare_estimate(const netrel_estimate *got, double want, double most_error)
{
    expect_within(got->unreliability, want, 5 * most_error + 1e-13);
    expect_within(got->reliability, 1 - want, 5 * most_error + 1e-13);
    expect(got->std_error <= most_error && got->exact == (got->std_error == 0));
    expect(got->low <= got->unreliability && got->unreliability <= got->high);
}

/* Gives whether the gradient was compared: where two terms tie for the least, it may be either's.
 */
static bool compare_objective(uint64_t seed, double most_error)
{
    NR_SCRATCH_POOL pool = nr_pool_make(ctx);
    term_set set;
    draw_term_set(&pool, seed, &set);
    double gap, tolerance = 5 * most_error + 1e-13;
    truth want = true_objective(&set, &gap);
    const nr_budget *budget = nr_begin(ctx);
    nr_evaluator *evaluator;
    nr_gradient value = {0}, got;
    expect_ok(nr_evaluator_new(budget, &pool, set.objective, &evaluator));
    expect(nr_evaluator_is_compiled(evaluator) == (most_error == 0));
    expect_ok(nr_gradient_init(ctx, &pool, set.models->slots, &got));
    expect_ok(nr_evaluate(budget, evaluator, set.models->p, set.models->q, &value));
    expect_ok(nr_evaluate(budget, evaluator, set.models->p, set.models->q, &got));
    compare_estimate(&value.estimate, want.unreliability, most_error);
    compare_estimate(&got.estimate, want.unreliability, most_error);
    bool distinct = gap > 2 * tolerance;
    for (int32_t slot = 0; distinct && slot < set.models->slots; slot++) {
        expect_within(got.birnbaum[slot], want.birnbaum[slot], tolerance);
        expect_within(got.q_if_up[slot], want.q_if_up[slot], tolerance);
        expect(got.std_error[slot] <= most_error);
    }
    free_problem(set.terms);
    return distinct;
}

START_TEST(exact_objectives_agree_with_enumeration)
{
    int32_t compared = 0;
    for (uint64_t seed = 0; seed < 120; seed++)
        compared += compare_objective(seed, 0);
    expect(compared >= 80); /* 72 are means or single terms */
}
END_TEST

/* Every part is a mean of samples between 0 and 1, and so is a weighted mean of the parts. */
START_TEST(sampled_objectives_agree_with_enumeration)
{
    int32_t compared = 0;
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_CRUDE);
    set_integer(NETREL_OPTION_SAMPLES, SAMPLES);
    for (uint64_t seed = 0; seed < 80; seed++)
        compared += compare_objective(seed, most_binomial_error(0.5, SAMPLES));
    expect(compared >= 52); /* 48 are means or single terms */
}
END_TEST

/* Without a sample count the first run stops at an error target, and fixes the later ones. */
START_TEST(common_numbers_keep_their_length_under_scenarios)
{
    NR_SCRATCH_POOL pool = nr_pool_make(ctx);
    netrel_graph *graph = generate_network(NETREL_TOPOLOGY_GRID, 3);
    set_every_q(graph, NETREL_LINKS, 0.3);
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_CRUDE);
    set_real(NETREL_OPTION_REL_ERROR, 0.02);
    nr_model model;
    expect_ok(
        netrel_graph_set_scenarios(ctx, graph, 1, NULL, &(double){0.5}, NULL, NULL, NULL, NULL, 0));
    expect_ok(nr_model_under_scenarios(ctx, &pool, graph, NULL, 0, &model));
    nr_objective objective = nr_objective_of(&model);
    const nr_budget *budget = nr_begin(ctx);
    nr_evaluator *evaluator;
    expect_ok(nr_evaluator_new(budget, &pool, objective, &evaluator));
    nr_common_numbers common = nr_common_numbers_make(budget);
    nr_gradient runs[2] = {0};
    for (int i = 0; i < 2; i++)
        expect_ok(nr_evaluate_in_common(budget, evaluator, 0, model.p, model.q, INFINITY, &common,
                                        &runs[i]));
    expect(runs[0].estimate.samples > 0);
    expect_within((double)runs[1].estimate.samples, (double)runs[0].estimate.samples, 1);
    netrel_graph_free(graph);
}
END_TEST

TESTS(exact_objectives_agree_with_enumeration, sampled_objectives_agree_with_enumeration,
      common_numbers_keep_their_length_under_scenarios)
