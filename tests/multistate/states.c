/* Derated levels and colours against enumeration and the papers' examples. */
#include "shapes.h"

#include <math.h>
#include <string.h>

enum { MOST_STATES = 5 };

typedef struct outcome {
    netrel_quantity states[MOST_STATES];
} outcome;

static outcome solve(shape made, int32_t meaning, const double *rows, int32_t count, int32_t states)
{
    outcome got = {{QUANTITY}};
    expect_ok(netrel_multistate_compute(ctx, made.graph, made.criterion, 0, meaning, rows, count,
                                        states, got.states));
    return got;
}

static void expect_states(outcome got, const double *want, int32_t states, double tolerance)
{
    for (int32_t state = 0; state < states; state++) {
        expect(got.states[state].exact && got.states[state].size == sizeof(netrel_quantity));
        expect_within(got.states[state].value, want[state], tolerance);
    }
}

static void draw_rows(const problem *made, uint64_t seed, int32_t states, double *rows)
{
    for (int32_t i = 0; i < (made->links + made->nodes) * states; i++)
        rows[i] = NAN;
    for (int32_t i = 0; i < made->count; i++) {
        double *row = rows + (ptrdiff_t)made->component[i] * states, left = 1;
        for (int32_t state = 0; state < states - 1; state++)
            left -= row[state] = draw_below(&seed, 6) ? left * draw_unit(&seed) : 0;
        row[states - 1] = left;
    }
}

static void enumerate(const problem *made, const double *rows, int32_t states, double *ranked,
                      double *coloured)
{
    for (int32_t code = 0; code < (int32_t)pow(states, made->count); code++) {
        uint32_t in_state[MOST_STATES] = {0}, working = 0;
        double chance = 1;
        for (int32_t i = 0, rest = code; i < made->count; i++, rest /= states) {
            in_state[rest % states] |= 1U << i;
            chance *= rows[made->component[i] * states + rest % states];
        }
        int32_t best = 0;
        while (best < states - 1 && !oracle_is_up(made, 0, working |= in_state[best]))
            best++;
        ranked[best] += chance;
        for (int32_t colour = 0; colour < states - 1; colour++)
            coloured[colour] += oracle_is_up(made, 0, in_state[colour]) ? chance : 0;
    }
    coloured[states - 1] = ranked[states - 1];
}

START_TEST(levels_and_colours_agree_with_enumeration)
{
    for (uint64_t seed = 0; seed < 150; seed++) {
        int32_t rule = (int32_t)(seed % 5), states = 2 + (int32_t)(seed % 3);
        problem made = random_problem(seed, (wishes){.rule = rule,
                                                     .most = 6,
                                                     .sources = seed % 10 == 0,
                                                     .one_way = seed % 20 == 5});
        double rows[MAX_PARTS * MOST_STATES], ranked[MOST_STATES] = {0},
                                              coloured[MOST_STATES] = {0};
        draw_rows(&made, seed, states, rows);
        enumerate(&made, rows, states, ranked, coloured);
        shape both = {made.graph, made.criterion};
        expect_states(solve(both, NETREL_STATES_RANKED, rows, made.links + made.nodes, states),
                      ranked, states, 1e-13);
        expect_states(solve(both, NETREL_STATES_COLOURED, rows, made.links + made.nodes, states),
                      coloured, states, 1e-13);
        free_problem(&made);
    }
}
END_TEST

static void expect_nodes(shape made, int32_t flags, const double *row, const double *want,
                         int32_t states)
{
    expect_ok(netrel_criterion_set_flags(ctx, made.criterion, NETREL_FAIL_NODES | flags));
    expect_states(solve(made, NETREL_STATES_RANKED, row, 1, states), want, states, 1e-14);
    free_shape(made);
}

static shape diamond(void)
{
    return shape_of(4, (int32_t[]){0, 0, 1, 2}, (int32_t[]){1, 2, 3, 3}, 4);
}

START_TEST(overlap_examples_6_to_9_hold)
{
    const double row[] = {0.7, 0.2, NAN};
    expect_nodes(series_of(1), NETREL_FAIL_TERMINALS, row, (double[]){0.49, 0.32, 0.19}, 3);
    expect_nodes(diamond(), 0, row, (double[]){0.91, 0.08, 0.01}, 3);
    expect_nodes(diamond(), NETREL_FAIL_TERMINALS, row, (double[]){0.4459, 0.356, 0.1981}, 3);
    expect_nodes(diamond(), 0, (double[]){0.4, 0.3, 0.2, NAN}, (double[]){0.64, 0.27, 0.08, 0.01},
                 4);
}
END_TEST

START_TEST(overlap_example_10_holds)
{
    shape plant =
        shape_of(6, (int32_t[]){0, 0, 0, 0, 1, 2, 3, 4}, (int32_t[]){1, 2, 3, 4, 5, 5, 5, 5}, 8);
    double rows[14][5];
    for (int32_t c = 0; c < 14; c++) /* the links and the ingress are perfect */
        memcpy(rows[c],
               c > 8 ? (double[]){0.4, 0.3, 0.15, 0.1, 0.05} : (double[]){NAN, NAN, NAN, NAN, NAN},
               sizeof *rows);
    expect_states(solve(plant, NETREL_STATES_RANKED, (double *)rows, 14, 5),
                  (double[]){0.34816, 0.34617, 0.15524, 0.10042, 0.05001}, 5, 5e-6);
    free_shape(plant);
}
END_TEST

START_TEST(coloured_k6_matches_the_reference)
{
    shape made = shape_of(6, (int32_t[]){0, 0, 0, 0, 0, 1, 1, 1, 1, 2, 2, 2, 3, 3, 4},
                          (int32_t[]){1, 2, 3, 4, 5, 2, 3, 4, 5, 3, 4, 5, 4, 5, 5}, 15);
    expect_states(
        solve((shape){made.graph, NULL}, NETREL_STATES_COLOURED, (double[]){0.5, 0.3, 0.2}, 1, 3),
        (double[]){0.81494140625, 0.31690063358424, 0.00194623717376}, 3, 1e-14);
    free_shape(made);
}
END_TEST

static double bridge_slope(double p)
{
    return p * (4 + p * (6 + p * (-20 + 10 * p)));
}

START_TEST(a_thin_middle_level_keeps_its_digits)
{
    shape made = bridge_shape();
    for (int power = 6; power < 300; power *= 2) {
        double thin = pow(10, -power);
        outcome got = solve(made, NETREL_STATES_RANKED, (double[]){0.6, thin, NAN}, 1, 3);
        expect_relative(got.states[1].value, thin * bridge_slope(0.6 + thin / 2), 1e-11);
    }
    expect(solve(made, NETREL_STATES_RANKED, (double[]){0.6, 0, 0.4}, 1, 3).states[1].value == 0);
    expect_relative(
        solve(made, NETREL_STATES_RANKED, (double[]){1, 1e-30, 1e-30}, 1, 3).states[1].value, 6e-60,
        1e-13);
    expect_relative(
        solve(made, NETREL_STATES_RANKED, (double[]){1e-30, 1e-30, 1}, 1, 3).states[1].value, 6e-60,
        1e-13);
    free_shape(made);
}
END_TEST

static void expect_coverage(shape made, const double *row, uint64_t method)
{
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_EXACT);
    outcome exact = solve(made, NETREL_STATES_RANKED, row, 1, 4);
    set_integer(NETREL_OPTION_METHOD, method);
    set_integer(NETREL_OPTION_SAMPLES, 2000);
    int covered[4] = {0};
    for (uint64_t seed = 0; seed < 50; seed++) {
        set_integer(NETREL_OPTION_SEED, seed);
        outcome got = solve(made, NETREL_STATES_RANKED, row, 1, 4);
        double total = 0;
        for (int32_t state = 0; state < 4; state++) {
            covered[state] += covers(&got.states[state], exact.states[state].value);
            total += got.states[state].value;
        }
        expect_within(total, 1, 1e-12);
        expect(got.states[1].std_error < 0.2 * exact.states[1].value);
    }
    for (int32_t state = 0; state < 4; state++)
        expect(covered[state] >= least_covered(50) - 2);
}

START_TEST(sampled_levels_have_honest_errors)
{
    shape made = bridge_shape();
    expect_coverage(made, (double[]){0.5, 0.2, 0.2, NAN}, NETREL_METHOD_CRUDE);
    expect_coverage(made, (double[]){0.5, 1e-9, 0.2, NAN}, NETREL_METHOD_CRUDE);
    expect_coverage(made, (double[]){0.5, 0.2, 0.2, NAN}, NETREL_METHOD_SPECTRUM);
    free_shape(made);
}
END_TEST

START_TEST(auto_gives_a_rare_state_a_run_of_its_own)
{
    shape made = named_shape("hypercube5.txt", NULL);
    set_integer(NETREL_OPTION_SAMPLES, 2000);
    set_integer(NETREL_OPTION_MEMORY_LIMIT, 1 << 20);
    outcome got = solve(made, NETREL_STATES_RANKED, (double[]){0.5, 0.499999, NAN}, 1, 3);
    expect(got.states[0].method == NETREL_METHOD_SPECTRUM && got.states[0].std_error < 0.01);
    expect_within(got.states[2].value, 32e-30,
                  5 * got.states[2].std_error + 1e-34); /* a lone node */
    expect(got.states[2].std_error < 16e-30);
    free_shape(made);
}
END_TEST

static void expect_refused(shape made, const double *rows, int32_t count, int32_t states,
                           const char *words)
{
    netrel_quantity got[3] = {QUANTITY};
    expect_error(
        netrel_multistate_compute(ctx, made.graph, made.criterion, 0, 0, rows, count, states, got),
        NETREL_ERROR_ARGUMENT, words);
    expect(got[0].value == 0);
}

START_TEST(bad_states_are_refused_with_their_component)
{
    shape made = series_of(1);
    expect_refused(made, (double[]){0.5, 0.2, NAN, NAN, NAN, NAN, 0.8, 0.3, NAN}, 3, 3,
                   "node 2: the state probabilities sum to 1.1");
    expect_refused(made, (double[]){-0.1, 0.2, NAN}, 1, 3,
                   "every link: the probability of state 1 is -0.1");
    expect_refused(made, (double[]){NAN, NAN}, 1, 2, "nothing can fail");
    expect_refused(made, (double[]){NAN, NAN, NAN, NAN, NAN, NAN}, 3, 2, "nothing can fail");
    expect_refused(made, (double[]){1, 0, 1, 0}, 2, 2, "or 3");
    expect_refused(made, (double[]){1}, 1, 1, "from 2");
    expect_refused(made, NULL, 1, 2, "NULL");
    expect_error(
        netrel_multistate_compute(ctx, made.graph, NULL, 0, 2, (double[]){1, 0}, 1, 2, &QUANTITY),
        NETREL_ERROR_ARGUMENT, "meaning");
    expect_error(
        netrel_multistate_compute(ctx, made.graph, NULL, 0, 0, (double[]){1, 0}, 1, 2, NULL),
        NETREL_ERROR_ARGUMENT, "size");
    free_shape(made);
}
END_TEST

START_TEST(a_kind_that_is_left_out_does_not_fail)
{
    shape made = series_of(1);
    expect_ok(netrel_criterion_set_flags(ctx, made.criterion, NETREL_FAIL_LINKS));
    expect_states(solve(made, 0, (double[]){0.9, NAN, 0.5, NAN, 0.5, NAN}, 3, 2),
                  (double[]){0.9, 0.1}, 2, 1e-16);
    expect(strstr(netrel_context_warning(ctx, 0), "only links"));
    free_shape(made);
}
END_TEST

START_TEST(a_later_larger_struct_keeps_its_stride)
{
    struct {
        netrel_quantity known;
        double later;
    } got[2] = {{.known.size = sizeof *got, .later = 7}};
    shape made = series_of(1);
    expect_ok(netrel_multistate_compute(ctx, made.graph, NULL, 0, 0, (double[]){0.75, NAN}, 1, 2,
                                        &got->known));
    expect(got[0].later == 7 && got[1].known.value == 0.25 && got[1].known.size == sizeof *got);
    free_shape(made);
}
END_TEST

static netrel_status use_states(netrel_context *own, void *argument)
{
    const shape *made = argument;
    netrel_quantity got[3] = {QUANTITY};
    netrel_status status = netrel_context_set_integer(own, NETREL_OPTION_SAMPLES, 100);
    static const uint64_t methods[] = {NETREL_METHOD_AUTO, NETREL_METHOD_CRUDE,
                                       NETREL_METHOD_SPECTRUM};
    for (int32_t i = 0; i < LENGTH(methods) && status == NETREL_OK; i++) {
        netrel_context_set_integer(own, NETREL_OPTION_METHOD, methods[i]);
        status = netrel_multistate_compute(own, made->graph, made->criterion, 0, 0,
                                           (double[]){0.5, 1e-9, NAN}, 1, 3, got);
    }
    return status;
}

START_TEST(faults_are_survived)
{
    shape made = bridge_shape();
    expect_survives_allocation_failures(use_states, &made);
    expect_survives_cancels(use_states, &made);
    free_shape(made);
}
END_TEST

TESTS(levels_and_colours_agree_with_enumeration, overlap_examples_6_to_9_hold,
      overlap_example_10_holds, coloured_k6_matches_the_reference,
      a_thin_middle_level_keeps_its_digits, sampled_levels_have_honest_errors,
      auto_gives_a_rare_state_a_run_of_its_own, bad_states_are_refused_with_their_component,
      a_kind_that_is_left_out_does_not_fail, a_later_larger_struct_keeps_its_stride,
      faults_are_survived)
