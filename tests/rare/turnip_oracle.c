/* The turnip and its gradient against the oracle, for every rule. */
#include "oracle.h"

#include "turnip/turnip.h"

#include <math.h>

enum { PROBLEMS = 32, TRAJECTORIES = 1200 };

/* Of thousands of comparisons of skewed means, a few stray far; none may stray absurdly. */
typedef struct strays {
    int32_t compared, beyond_three;
} strays;

static void compare(strays *seen, double got, double want, double error)
{
    error += 1e-8 * want;
    expect_within(got, want, 7 * error);
    seen->compared++;
    seen->beyond_three += fabs(got - want) > 3 * error;
}

static void compare_problem(const problem *made, strays *seen)
{
    nr_pool pool = nr_pool_make(ctx);
    nr_model model;
    nr_gradient slopes;
    netrel_estimate estimate;
    truth right = oracle_solve(made, 0);
    expect_ok(nr_model_by_probability(ctx, &pool, made->graph, made->criterion, &model));
    expect_ok(nr_model_keep_level(ctx, 0, &model));
    expect_ok(nr_gradient_init(ctx, &pool, model.slots, &slopes));
    expect_ok(nr_turnip_reliability(nr_begin(ctx), &model, &estimate));
    compare(seen, estimate.unreliability, right.unreliability, estimate.std_error);
    compare(seen, estimate.reliability, right.reliability, estimate.std_error);
    expect(estimate.exact == (estimate.std_error == 0));
    expect(estimate.std_error <= most_binomial_error(right.unreliability, TRAJECTORIES));
    expect(estimate.lower_bound <= right.unreliability * (1 + 1e-12));
    expect_ok(nr_turnip_gradient(nr_begin(ctx), &model, &slopes));
    for (int32_t i = 0; i < model.slots; i++) {
        expect(slopes.estimate.exact == (slopes.std_error[i] == 0));
        compare(seen, slopes.birnbaum[i], right.birnbaum[i], slopes.std_error[i]);
        compare(seen, slopes.q_if_up[i], right.q_if_up[i],
                slopes.estimate.std_error + model.q[i] * slopes.std_error[i]);
    }
    nr_pool_release(&pool);
}

static void compare_problems(wishes wish)
{
    strays seen = {0};
    set_integer(NETREL_OPTION_SAMPLES, TRAJECTORIES);
    for (uint64_t seed = 0; seed < PROBLEMS; seed++) {
        wish.extremes = seed % 4 == 1;
        wish.q = seed % 4 == 2 ? 0.02 : seed % 4 == 3 ? 1e-7 : 0;
        problem made = random_problem(seed, wish);
        set_integer(NETREL_OPTION_SEED, seed);
        compare_problem(&made, &seen);
        free_problem(&made);
    }
    expect(seen.beyond_three <= seen.compared / 50);
}

START_TEST(every_rule_agrees_with_the_oracle)
{
    for (int32_t rule = NETREL_RULE_CONNECTED; rule <= NETREL_RULE_FUNCTION; rule++)
        compare_problems((wishes){.rule = rule});
}
END_TEST

START_TEST(sources_and_directions_agree_with_the_oracle)
{
    compare_problems((wishes){.sources = true});
    compare_problems((wishes){.one_way = true});
    compare_problems((wishes){.sources = true, .one_way = true});
    compare_problems((wishes){.rule = NETREL_RULE_FLOW, .one_way = true});
}
END_TEST

START_TEST(failing_nodes_agree_with_the_exact_gradient)
{
    compare_problems((wishes){.failing = NETREL_NODES});
    compare_problems((wishes){.failing = NETREL_BOTH, .most = 14});
}
END_TEST

TESTS(every_rule_agrees_with_the_oracle, sources_and_directions_agree_with_the_oracle,
      failing_nodes_agree_with_the_exact_gradient)
