/* The ternary spectrum against enumeration of all states. */
#include "shapes.h"

#include "core/random.h"
#include "montecarlo/permutation/ternary_merge_tree.h"
#include "results/ternary.h"

#include <math.h>
#include <string.h>

enum { MOST = 7, ROOM = MAX_PARTS + 1 };

/* A random problem as the weak one, with strong nodes among those that it cannot fail by. */
typedef struct ternary_case {
    problem weak, strong;
    double failures[ROOM][ROOM], states[ROOM][ROOM];
} ternary_case;

static int32_t graded_vote(void *user, const uint8_t *states, int32_t length)
{
    (void)user;
    int32_t lost = 0;
    for (int32_t c = 0; c < length; c++)
        lost += (2 - states[c]) * (1 + c % 2);
    return 9 - lost;
}

static bool case_is_up(const ternary_case *made, uint32_t up, uint32_t alive)
{
    const problem *weak = &made->weak;
    if (made->strong.terminal_count > 0 && !oracle_is_up(&made->strong, 0, up))
        return false;
    if (weak->rule != NETREL_RULE_FUNCTION)
        return oracle_is_up(weak, weak->levels - 1, alive);
    uint8_t states[MAX_PARTS];
    memset(states, 2, sizeof states);
    for (int32_t i = 0; i < weak->count; i++)
        states[weak->component[i]] = (uint8_t)((up >> i & 1) + (alive >> i & 1));
    return graded_vote(NULL, states, weak->links + weak->nodes) >=
           weak->thresholds[weak->levels - 1];
}

static void enumerate_case(ternary_case *made)
{
    int32_t n = made->weak.count;
    for (uint32_t alive = 0; alive < 1U << n; alive++)
        for (uint32_t up = 0; up <= alive; up++) {
            if (up & ~alive)
                continue;
            int r = __builtin_popcount(up), x = n - __builtin_popcount(alive);
            made->states[r][x]++;
            made->failures[r][x] += !case_is_up(made, up, alive);
        }
}

static void draw_case(uint64_t seed, wishes wish, ternary_case *made)
{
    wish.most = MOST;
    *made = (ternary_case){.weak = random_problem(seed, wish)};
    made->strong = made->weak;
    made->strong.rule = NETREL_RULE_CONNECTED;
    made->strong.thresholds[0] = 1;
    bool free_choice =
        !(made->weak.flags & NETREL_FAIL_NODES) || made->weak.flags & NETREL_FAIL_TERMINALS;
    if (seed % 4 == 0)
        made->strong.terminal_count = 0;
    else if (free_choice) {
        made->strong.terminal_count = 2;
        made->strong.terminals[0] = draw_below(&seed, made->weak.nodes - 1);
        made->strong.terminals[1] = made->weak.nodes - 1;
    }
    if (wish.rule == NETREL_RULE_FUNCTION)
        expect_ok(netrel_criterion_set_function(ctx, made->weak.criterion, graded_vote, NULL));
    enumerate_case(made);
}

static netrel_ternary *solve_case(const ternary_case *made)
{
    netrel_ternary *ternary = NULL;
    expect_ok(netrel_ternary_compute(ctx, made->weak.graph, made->weak.criterion,
                                     made->weak.levels - 1, made->strong.terminals,
                                     made->strong.terminal_count, &ternary));
    expect(netrel_ternary_count(ternary) == made->weak.count);
    return ternary;
}

static netrel_spectrum_info info_of(const netrel_ternary *ternary)
{
    netrel_spectrum_info info = {.size = sizeof info};
    expect_ok(netrel_ternary_get_info(ctx, ternary, &info));
    expect(info.exact == (info.samples == 0) && info.seed == !info.exact && info.kind != 0);
    return info;
}

static double down_by_counts(const ternary_case *made, double up, double mid, double down)
{
    double sum = 0;
    for (int32_t r = 0; r <= made->weak.count; r++)
        for (int32_t x = 0; r + x <= made->weak.count; x++)
            sum += made->failures[r][x] * pow(up, r) * pow(down, x) *
                   pow(mid, made->weak.count - r - x);
    return sum;
}

static void compare_cells(const ternary_case *made, const netrel_ternary *ternary)
{
    double samples = (double)info_of(ternary).samples, shares[ROOM], counts[ROOM];
    for (int32_t r = 0; r <= made->weak.count; r++) {
        expect_ok(netrel_ternary_get_cumulative(ctx, ternary, r, shares, ROOM));
        expect_ok(netrel_ternary_get_failure_sets(ctx, ternary, r, counts, ROOM));
        for (int32_t x = 0; r + x <= made->weak.count; x++) {
            double share = made->failures[r][x] / made->states[r][x];
            double slack = samples > 0 ? 5.5 * sqrt(share * (1 - share) / samples) : 0;
            expect_within(shares[x], share, slack);
            expect_within(counts[x], made->failures[r][x],
                          (slack + (samples > 0) * 1e-15) * made->states[r][x]);
        }
    }
}

static const wishes kinds[] = {{.rule = NETREL_RULE_CONNECTED},
                               {.rule = NETREL_RULE_CLUSTERS},
                               {.rule = NETREL_RULE_LARGEST},
                               {.rule = NETREL_RULE_FLOW},
                               {.rule = NETREL_RULE_FUNCTION},
                               {.sources = true},
                               {.one_way = true}};

static void compare_cases(void)
{
    static ternary_case made;
    for (uint64_t seed = 0; seed < 210; seed++) {
        draw_case(seed, kinds[seed % 7], &made);
        netrel_ternary *ternary = solve_case(&made);
        compare_cells(&made, ternary);
        netrel_estimate estimate = ESTIMATE;
        expect_ok(netrel_ternary_evaluate(ctx, ternary, 0.5, 0.3, NAN, &estimate));
        double down = down_by_counts(&made, 0.5, 0.3, 0.2);
        expect_estimate(estimate.unreliability, estimate.std_error, down,
                        estimate.exact ? 0 : most_binomial_error(down, (double)estimate.samples));
        expect_within(estimate.reliability, 1 - estimate.unreliability, 1e-14);
        expect(estimate.exact == (estimate.std_error == 0));
        expect(estimate.exact || !info_of(ternary).exact);
        netrel_ternary_free(ternary);
        free_problem(&made.weak);
    }
}

START_TEST(exact_spectra_agree_with_enumeration)
{
    compare_cases();
}
END_TEST

START_TEST(sampled_spectra_agree_with_enumeration)
{
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_SPECTRUM);
    set_integer(NETREL_OPTION_SAMPLES, 2000);
    compare_cases();
}
END_TEST

START_TEST(one_value_agrees_with_enumeration)
{
    static const double states[][3] = {{0.5, 0.3, 0.2}, {0.95, 0.03, 0.02}, {1 - 3e-7, 1e-7, 2e-7}};
    static ternary_case made;
    int covered = 0;
    set_integer(NETREL_OPTION_SAMPLES, 2000);
    for (uint64_t seed = 0; seed < 210; seed++) {
        const double *own = states[seed % 3];
        netrel_estimate estimate = ESTIMATE;
        draw_case(seed, kinds[seed % 7], &made);
        expect_ok(netrel_ternary_reliability_compute(
            ctx, made.weak.graph, made.weak.criterion, made.weak.levels - 1, made.strong.terminals,
            made.strong.terminal_count, own[0], own[1], own[2], &estimate));
        double down = down_by_counts(&made, own[0], own[1], own[2]);
        /* With rare failures, the sides alone settle it to a half of the smaller. */
        bool by_sides = seed % 3 == 2 && made.weak.rule != NETREL_RULE_FUNCTION;
        expect_within(estimate.unreliability, down,
                      estimate.exact ? 1e-12 * down
                      : by_sides     ? 0.51 * down
                                     : 5 * sqrt(fabs(down * (1 - down)) / 2000) + 0.003);
        covered += estimate.low <= down * (1 + 1e-12) && down <= estimate.high * (1 + 1e-12);
        free_problem(&made.weak);
    }
    expect(covered >= least_covered(210));
}
END_TEST

/* The paper's definition: at stage r, fail the mid components one by one. */
static void count_by_definition(nr_structure *structure, const int32_t *order, int32_t first,
                                uint64_t *cells)
{
    int32_t n = structure->model->slots;
    uint8_t works[64];
    for (int32_t r = first; r <= n; r++) {
        memset(works, 1, sizeof works);
        int32_t x = 0;
        while (nr_structure_is_up(structure, works) && r + x++ < n)
            works[order[r + x - 1]] = 0;
        if (r + x <= n)
            cells[nr_ternary_row(n, r) + (size_t)x]++;
    }
}

static void compare_windows(const netrel_graph *graph, const netrel_criterion *criterion)
{
    static uint64_t fast[2080], slow[2080];
    nr_pool pool = nr_pool_make(ctx);
    nr_model model;
    nr_structure structure;
    nr_merge_tree *window = NULL;
    expect_ok(nr_model_by_kind(ctx, &pool, graph, criterion, &model));
    expect_ok(nr_structure_init(ctx, &pool, &model, &structure));
    expect_ok(nr_merge_tree_new(ctx, &pool, &model, &window));
    nr_random random = nr_random_stream(1, "test", 0);
    int32_t order[64];
    for (int32_t slot = 0; slot < model.slots; slot++)
        order[slot] = slot;
    for (int32_t sample = 0; sample < 60; sample++) {
        nr_random_shuffle(&random, order, model.slots);
        nr_merge_tree_count(window, order, sample % 2 * sample % model.slots, fast);
        count_by_definition(&structure, order, sample % 2 * sample % model.slots, slow);
        expect(memcmp(fast, slow, sizeof fast) == 0);
    }
    nr_pool_release(&pool);
}

START_TEST(one_permutation_gives_the_anchor_of_every_stage)
{
    netrel_graph *graph = read_network("dodecahedron.txt");
    for (int32_t i = 0; i < 18; i++) {
        describe_case("case %d", (int)i);
        netrel_criterion *criterion =
            criterion_for(graph, NETREL_RULE_CLUSTERS, i % 2 ? "1,6,12,20" : NULL);
        expect_ok(netrel_criterion_set_levels(ctx, criterion, (double[]){1 + floor(i / 6.0)}, 1));
        expect_ok(netrel_criterion_set_flags(
            ctx, criterion, (1 + i % 3) | (i % 4 < 3 ? NETREL_FAIL_TERMINALS : 0)));
        compare_windows(graph, criterion);
        netrel_criterion_free(criterion);
    }
    netrel_graph_free(graph);
}
END_TEST

static netrel_estimate value_of(shape made, const int32_t *strong, int32_t count,
                                const double *states)
{
    netrel_ternary *ternary = NULL;
    netrel_estimate estimate = ESTIMATE;
    expect_ok(netrel_ternary_compute(ctx, made.graph, made.criterion, 0, strong, count, &ternary));
    expect_ok(netrel_ternary_evaluate(ctx, ternary, states[0], states[1], states[2], &estimate));
    netrel_ternary_free(ternary);
    return estimate;
}

START_TEST(small_probabilities_keep_their_digits)
{
    shape made = parallel_of(3);
    const int32_t ends[] = {0, 1};
    expect_relative(value_of(made, NULL, 0, (double[]){0.5, 0.5, 1e-20}).unreliability, 1e-60,
                    1e-14);
    expect_relative(value_of(made, ends, 2, (double[]){1, 1e-20, 1e-20}).unreliability, 8e-60,
                    1e-14);
    expect_relative(value_of(made, ends, 2, (double[]){1e-30, 0.5, 0.5}).reliability, 3e-30, 1e-14);
    expect_relative(value_of(made, NULL, 0, (double[]){0.7, 0.299999999, NAN}).unreliability, 1e-27,
                    1e-14);
    expect(value_of(made, NULL, 0, (double[]){0.7, 0.3, NAN}).unreliability == 0);
    free_shape(made);
}
END_TEST

START_TEST(strong_nodes_do_not_fail)
{
    shape made = series_of(4);
    expect_ok(netrel_criterion_set_flags(ctx, made.criterion, NETREL_FAIL_NODES));
    /* Node 1 must be up, and node 3 up or mid. */
    expect_relative(value_of(made, (int32_t[]){0, 2}, 2, (double[]){0.6, 0.3, NAN}).reliability,
                    0.6 * 0.9, 1e-14);
    free_shape(made);
}
END_TEST

START_TEST(intervals_cover_common_and_rare_failures)
{
    static const double states[][3] = {{0.6, 0.3, 0.1}, {0.999, 0.0009, 0.0001}, {0.05, 0.3, 0.65}};
    shape made = shape_of(6, (int32_t[]){0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 4},
                          (int32_t[]){1, 2, 3, 4, 5, 2, 3, 4, 5, 3, 4, 5, 4, 5, 5}, 15);
    const int32_t strong[] = {1, 2};
    for (int32_t i = 0; i < LENGTH(states); i++) {
        set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_EXACT);
        double down = value_of(made, strong, 2, states[i]).unreliability, squares = 0, errors = 0;
        set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_SPECTRUM);
        set_integer(NETREL_OPTION_SAMPLES, 1000);
        int covered = 0;
        for (uint64_t seed = 0; seed < 100; seed++) {
            set_integer(NETREL_OPTION_SEED, seed);
            netrel_estimate estimate = value_of(made, strong, 2, states[i]);
            covered += estimate_covers(&estimate, down);
            squares += pow(estimate.unreliability - down, 2);
            errors += pow(estimate.std_error, 2);
        }
        describe_case("states %d: the errors are %g of the spread", (int)i, sqrt(errors / squares));
        expect(covered >= least_covered(100));
        expect(i == 1 || (errors > 0.6 * squares && errors < 5 * squares));
    }
    free_shape(made);
}
END_TEST

START_TEST(threads_do_not_change_the_counts)
{
    shape made = named_shape("road.txt", "1,10,12");
    const double states[] = {0.7, 0.2, 0.1};
    set_integer(NETREL_OPTION_SAMPLES, 5000);
    netrel_estimate one = value_of(made, (int32_t[]){2, 7}, 2, states);
    set_integer(NETREL_OPTION_THREADS, 3);
    netrel_estimate three = value_of(made, (int32_t[]){2, 7}, 2, states);
    expect(one.unreliability == three.unreliability && one.samples == 5000 && !one.exact);
    free_shape(made);
}
END_TEST

START_TEST(bad_arguments_are_refused)
{
    shape made = bridge_shape(), large = named_shape("grid10.txt", NULL);
    netrel_ternary *ternary = NULL;
    netrel_estimate estimate = ESTIMATE;
    double row[6];
    expect_error(netrel_ternary_compute(ctx, NULL, NULL, 0, NULL, 0, &ternary),
                 NETREL_ERROR_ARGUMENT, "NULL");
    expect_error(netrel_ternary_compute(ctx, made.graph, NULL, 0, NULL, 2, &ternary),
                 NETREL_ERROR_ARGUMENT, "strong");
    expect_error(netrel_ternary_compute(ctx, made.graph, NULL, 0, (int32_t[]){9}, 1, &ternary),
                 NETREL_ERROR_ARGUMENT, "9");
    expect_error(netrel_ternary_compute(ctx, made.graph, NULL, 1, NULL, 0, &ternary),
                 NETREL_ERROR_ARGUMENT, "level 1");
    expect_ok(netrel_ternary_compute(ctx, made.graph, NULL, 0, NULL, 0, &ternary));
    expect_error(netrel_ternary_get_cumulative(ctx, ternary, 6, row, 6), NETREL_ERROR_ARGUMENT,
                 "there are 5");
    expect_error(netrel_ternary_get_failure_sets(ctx, ternary, 0, row, 5), NETREL_ERROR_ARGUMENT,
                 "row");
    expect_error(netrel_ternary_evaluate(ctx, ternary, 0.8, 0.3, NAN, &estimate),
                 NETREL_ERROR_ARGUMENT, "sum to 1.1");
    expect_error(netrel_ternary_evaluate(ctx, ternary, 0.5, 0.3, 0.1, &estimate),
                 NETREL_ERROR_ARGUMENT, "less than 1");
    expect_error(netrel_ternary_evaluate(ctx, ternary, NAN, 0.3, 0.1, &estimate),
                 NETREL_ERROR_ARGUMENT, "state 1");
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_TURNIP);
    expect_error(netrel_ternary_compute(ctx, made.graph, NULL, 0, NULL, 0, &ternary),
                 NETREL_ERROR_UNSUPPORTED, "turnip");
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_EXACT);
    expect_error(netrel_ternary_compute(ctx, large.graph, NULL, 0, NULL, 0, &ternary),
                 NETREL_ERROR_LIMIT, "at most 30");
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_AUTO);
    set_integer(NETREL_OPTION_MEMORY_LIMIT, 10000);
    expect_error(netrel_ternary_compute(ctx, large.graph, NULL, 0, NULL, 0, &ternary),
                 NETREL_ERROR_LIMIT, "ternary");
    expect(netrel_ternary_count(ternary) == 5 && netrel_ternary_count(NULL) == 0);
    netrel_ternary_free(ternary);
    free_shape(made);
    free_shape(large);
}
END_TEST

static netrel_status use_ternary(netrel_context *own, void *argument)
{
    const shape *made = argument;
    netrel_status status = netrel_context_set_integer(own, NETREL_OPTION_SAMPLES, 5000);
    for (uint64_t i = 0; i < 3 && status == NETREL_OK; i++) {
        netrel_ternary *ternary = NULL;
        netrel_context_set_integer(own, NETREL_OPTION_METHOD,
                                   i ? NETREL_METHOD_SPECTRUM : NETREL_METHOD_AUTO);
        status = netrel_ternary_compute(own, made[i / 2].graph, made[i / 2].criterion, 0,
                                        (int32_t[]){0, 1}, 2, &ternary);
        if (status == NETREL_OK)
            status = netrel_ternary_evaluate(own, ternary, 0.5, 0.4, NAN, &ESTIMATE);
        if (status == NETREL_OK && i < 2)
            status =
                netrel_ternary_reliability_compute(own, made->graph, made->criterion, 0,
                                                   (int32_t[]){0, 1}, 2, 0.9, 0.05, NAN, &ESTIMATE);
        netrel_ternary_free(ternary);
    }
    return status;
}

START_TEST(faults_are_survived)
{
    shape made[] = {bridge_shape(), series_of(2)};
    expect_ok(netrel_graph_set_one_way(ctx, made[1].graph, (uint8_t[]){1, 1}, 2));
    expect_survives_allocation_failures(use_ternary, made);
    expect_survives_cancels(use_ternary, made);
    free_shape(made[0]);
    free_shape(made[1]);
}
END_TEST

TESTS(one_value_agrees_with_enumeration, exact_spectra_agree_with_enumeration,
      sampled_spectra_agree_with_enumeration, one_permutation_gives_the_anchor_of_every_stage,
      small_probabilities_keep_their_digits, strong_nodes_do_not_fail,
      intervals_cover_common_and_rare_failures, threads_do_not_change_the_counts,
      bad_arguments_are_refused, faults_are_survived)
