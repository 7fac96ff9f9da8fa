/* Minimal sets and the smallest cuts against the oracle, for every rule. */
#include "oracle.h"

#include "cuts/min_cut_bound.h"

#include <string.h>

enum { MOST = 12, STATES = 1 << MOST };

/* Sets are masks over the problem's components. */
typedef struct comparison {
    const problem *made;
    int32_t level, type;
    bool minimal[STATES], seen[STATES];
    int32_t last_length;
} comparison;

static void find_minimal_sets(comparison *both)
{
    uint32_t all = (1U << both->made->count) - 1;
    bool holds[STATES], cuts = both->type == NETREL_SETS_CUTS;
    for (uint32_t set = 0; set <= all; set++) {
        holds[set] = oracle_is_up(both->made, both->level, cuts ? all ^ set : set) != cuts;
        both->minimal[set] = holds[set];
        for (uint32_t bit = 1; bit <= set; bit *= 2)
            if (set & bit && holds[set ^ bit])
                both->minimal[set] = false;
    }
}

static int32_t check_set(void *user, const int32_t *components, int32_t length)
{
    comparison *both = user;
    uint32_t set = 0;
    int32_t matched = 0;
    for (int32_t i = 0; i < both->made->count && matched < length; i++)
        if (both->made->component[i] == components[matched]) {
            set |= 1U << i;
            matched++;
        }
    expect(matched == length && both->minimal[set] && !both->seen[set]);
    expect(both->type == NETREL_SETS_PATHS || length >= both->last_length);
    both->seen[set] = true;
    both->last_length = length;
    return 0;
}

static void compare_list(comparison *both, int32_t bound)
{
    int32_t stopped = -1;
    memset(both->seen, 0, sizeof both->seen);
    both->last_length = 0;
    expect_ok(netrel_sets_enumerate(ctx, both->made->graph, both->made->criterion, both->level,
                                    both->type, bound, check_set, both, &stopped));
    expect(stopped == NETREL_STOP_COMPLETE);
    for (uint32_t set = 0; set < 1U << both->made->count; set++)
        expect(both->seen[set] ==
               (both->minimal[set] && (bound == 0 || __builtin_popcount(set) <= bound)));
}

static netrel_smallest_cuts true_smallest_cuts(const comparison *both)
{
    netrel_smallest_cuts want = {.length = both->made->count + 1};
    for (uint32_t set = 0; set < 1U << both->made->count; set++) {
        if (!both->minimal[set] || __builtin_popcount(set) > want.length)
            continue;
        if (__builtin_popcount(set) < want.length)
            want = (netrel_smallest_cuts){.length = __builtin_popcount(set)};
        double product = 1;
        for (int32_t i = 0; i < both->made->count; i++)
            product *= set >> i & 1 ? both->made->q[i] : 1;
        want.count++;
        want.burtin_pittel += product;
    }
    return want;
}

static void compare_floor(const comparison *both, int32_t want)
{
    nr_pool pool = nr_pool_make(ctx);
    nr_model model;
    int32_t size = -1;
    expect_ok(nr_model_by_kind(ctx, &pool, both->made->graph, both->made->criterion, &model));
    expect_ok(nr_model_keep_level(ctx, both->level, &model));
    for (int32_t work = 0; work < 1000; work = 4 * work + 50) {
        expect_ok(nr_min_cut_bound(nr_begin(ctx), &model, work, &size));
        expect(size <= want && (size > 0 || want == 0));
    }
    expect_ok(nr_min_cut_bound(nr_begin(ctx), &model, 1e9, &size));
    expect(size == want);
    nr_pool_release(&pool);
}

static void compare_smallest(const comparison *both)
{
    netrel_smallest_cuts got = {.size = sizeof got}, want = true_smallest_cuts(both);
    expect_ok(netrel_smallest_cuts_compute(ctx, both->made->graph, both->made->criterion,
                                           both->level, &got));
    expect(got.count == want.count && got.length == (want.count ? want.length : 0));
    expect_relative(got.burtin_pittel, want.burtin_pittel, 1e-13);
    compare_floor(both, want.length);
}

static void compare_problems(wishes wish, uint64_t problems)
{
    static comparison both;
    for (uint64_t seed = 0; seed < problems; seed++) {
        wish.most = seed % 4 ? 9 : MOST;
        problem made = random_problem(seed, wish);
        both.made = &made;
        both.level = made.levels - 1;
        for (both.type = NETREL_SETS_PATHS; both.type <= NETREL_SETS_CUTS; both.type++) {
            find_minimal_sets(&both);
            for (int32_t bound = 0; bound <= 6; bound++)
                compare_list(&both, bound);
        }
        compare_smallest(&both);
        both.made = NULL;
        free_problem(&made);
    }
}

START_TEST(connectivity_sets_agree_with_the_oracle)
{
    for (int32_t variant = 0; variant < 4; variant++)
        compare_problems((wishes){.sources = variant & 1, .one_way = variant & 2}, 600);
}
END_TEST

START_TEST(sets_of_other_rules_agree_with_the_oracle)
{
    for (int32_t rule = NETREL_RULE_CLUSTERS; rule <= NETREL_RULE_FUNCTION; rule++)
        compare_problems((wishes){.rule = rule, .extremes = true}, 150);
    compare_problems((wishes){.rule = NETREL_RULE_FLOW, .one_way = true}, 150);
}
END_TEST

TESTS(connectivity_sets_agree_with_the_oracle, sets_of_other_rules_agree_with_the_oracle)
