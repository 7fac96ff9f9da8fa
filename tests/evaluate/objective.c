/* Objectives of several weighted terms under weighted scenarios, against enumeration. */
#include "oracle.h"

#include "evaluate/common_numbers.h"

#include <math.h>

enum { TERMS = 3, SCENARIOS = 3, SAMPLES = 20000 };

/* The terms are pairs of terminals in one network whose links fail. */
typedef struct mixture {
    problem terms[TERMS];
    nr_model models[TERMS];
    double weights[TERMS];
    nr_scenario scenarios[SCENARIOS];
    int32_t slots[SCENARIOS][MAX_PARTS];
    nr_chance losses[SCENARIOS][MAX_PARTS];
    nr_objective objective;
} mixture;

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

/* The first scenario loses nothing. In the others, some losses are certain. */
static void draw_scenarios(uint64_t *state, mixture *mix)
{
    double left = 1;
    for (int32_t i = 0; i < SCENARIOS; i++) {
        double probability = i == SCENARIOS - 1 ? left : left * draw_unit(state);
        int32_t count = 0;
        left -= probability;
        for (int32_t slot = 0; i > 0 && slot < mix->terms->count; slot++) {
            double loss = fmin(1.3 * draw_unit(state), 1);
            mix->slots[i][count] = slot;
            mix->losses[i][count] = (nr_chance){1 - loss, loss};
            count += draw_below(state, 3) == 0;
        }
        mix->scenarios[i] = (nr_scenario){probability, count, mix->slots[i], mix->losses[i]};
    }
}

/* The seed's lowest bits go through mean and least, with and without weights and scenarios. */
static void draw_mixture(nr_pool *pool, uint64_t seed, mixture *mix)
{
    uint64_t state = seed;
    problem made = random_problem(
        seed, (wishes){.failing = NETREL_LINKS, .most = 9, .one_way = seed % 3 == 0});
    for (int32_t term = 0; term < TERMS; term++) {
        mix->terms[term] = made;
        draw_term(pool, &state, &mix->terms[term], &mix->models[term]);
        mix->weights[term] = seed & 2 ? 0.1 + 5 * draw_unit(&state) : 1;
    }
    draw_scenarios(&state, mix);
    mix->objective = (nr_objective){.terms = mix->models,
                                    .term_count = seed % 5 ? TERMS : 1,
                                    .least = seed & 1,
                                    .weights = seed & 2 ? mix->weights : NULL,
                                    .scenarios = mix->scenarios,
                                    .scenario_count = seed & 4 ? SCENARIOS : 0};
}

/* The unreliability of a term, as the mean over the scenarios. */
static double mixed_unreliability(const mixture *mix, const problem *term)
{
    if (mix->objective.scenario_count == 0)
        return oracle_solve(term, 0).unreliability;
    double sum = 0;
    for (const nr_scenario *event = mix->scenarios; event < mix->scenarios + SCENARIOS; event++) {
        problem hit = *term;
        for (int32_t i = 0; i < event->count; i++) {
            hit.p[event->slots[i]] *= event->losses[i].p;
            hit.q[event->slots[i]] = 1 - hit.p[event->slots[i]];
        }
        sum += event->probability * oracle_solve(&hit, 0).unreliability;
    }
    return sum;
}

/* Adds a term by the definitions: each slot is made perfect, and then failed, before any loss. */
static void add_true_term(const mixture *mix, int32_t term, double weight, truth *sum)
{
    sum->unreliability += weight * mixed_unreliability(mix, &mix->terms[term]);
    for (int32_t slot = 0; slot < mix->terms->count; slot++) {
        problem up = mix->terms[term], down = up;
        up.p[slot] = down.q[slot] = 1;
        up.q[slot] = down.p[slot] = 0;
        double q_if_up = mixed_unreliability(mix, &up);
        sum->q_if_up[slot] += weight * q_if_up;
        sum->birnbaum[slot] += weight * (mixed_unreliability(mix, &down) - q_if_up);
    }
}

/* `gap` is how far the worst term is from the next, where the objective is the least. */
static truth true_objective(const mixture *mix, double *gap)
{
    int32_t count = mix->objective.term_count, worst = 0;
    double total = 0, q[TERMS] = {0};
    truth sum = {0};
    *gap = INFINITY;
    for (int32_t term = 0; term < count; term++) {
        total += mix->weights[term];
        q[term] = mixed_unreliability(mix, &mix->terms[term]);
        worst = q[term] > q[worst] ? term : worst;
    }
    for (int32_t term = 0; term < count; term++) {
        if (!mix->objective.least)
            add_true_term(mix, term, mix->weights[term] / total, &sum);
        else if (term == worst)
            add_true_term(mix, term, 1, &sum);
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
    mixture mix;
    draw_mixture(&pool, seed, &mix);
    double gap, tolerance = 5 * most_error + 1e-13;
    truth want = true_objective(&mix, &gap);
    const nr_budget *budget = nr_begin(ctx);
    nr_evaluator *evaluator;
    nr_gradient value = {0}, got;
    expect_ok(nr_evaluator_new(budget, &pool, mix.objective, &evaluator));
    expect(nr_evaluator_is_compiled(evaluator) == (most_error == 0));
    expect_ok(nr_gradient_init(ctx, &pool, mix.models->slots, &got));
    expect_ok(nr_evaluate(budget, evaluator, mix.models->p, mix.models->q, &value));
    expect_ok(nr_evaluate(budget, evaluator, mix.models->p, mix.models->q, &got));
    compare_estimate(&value.estimate, want.unreliability, most_error);
    compare_estimate(&got.estimate, want.unreliability, most_error);
    bool distinct = gap > 2 * tolerance;
    for (int32_t slot = 0; distinct && slot < mix.models->slots; slot++) {
        expect_within(got.birnbaum[slot], want.birnbaum[slot], tolerance);
        expect_within(got.q_if_up[slot], want.q_if_up[slot], tolerance);
        expect(got.std_error[slot] <= most_error);
    }
    free_problem(mix.terms);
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
    expect_ok(nr_model_by_probability(ctx, &pool, graph, NULL, &model));
    const nr_scenario halves[] = {{.probability = 0.5}, {.probability = 0.5}};
    nr_objective objective = {&model, 1, .scenarios = halves, .scenario_count = 2};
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
