/* Crude sampling: no bias, intervals that cover, and the same result however it is run. */
#include "models.h"

#include "montecarlo/crude/bit_sliced.h"
#include "montecarlo/crude/crude.h"

static netrel_estimate estimate_of(const nr_model *model, uint64_t samples)
{
    netrel_estimate estimate;
    set_integer(NETREL_OPTION_SAMPLES, samples);
    expect_ok(nr_crude_reliability(nr_begin(ctx), model, &estimate));
    expect(estimate.samples == samples && estimate.stopped == NETREL_STOP_SAMPLES);
    expect(estimate.method == NETREL_METHOD_CRUDE && !estimate.exact && estimate.std_error > 0);
    return estimate;
}

static void expect_share(double share, uint64_t samples, double chance)
{
    expect_proportion(share * (double)samples, (double)samples, chance);
}

/* Gives how many of the intervals cover. */
static int compare_with_oracle(wishes wish, uint64_t problems, uint64_t samples)
{
    int covered = 0;
    for (uint64_t seed = 0; seed < problems; seed++) {
        wish.most = 10;
        problem small = random_problem(seed, wish);
        double right = oracle_solve(&small, 0).unreliability;
        subject made;
        set_integer(NETREL_OPTION_SEED, seed);
        open_subject(&made, small.graph, small.criterion);
        netrel_estimate estimate = estimate_of(&made.model, samples);
        expect_share(estimate.unreliability, samples, right);
        covered += estimate.low <= right + 1e-15 && right - 1e-15 <= estimate.high;
        close_subject(&made);
    }
    return covered;
}

START_TEST(every_rule_agrees_with_the_oracle)
{
    for (int kind = 0; kind < ALL_KINDS; kind++) {
        wishes wish = kind_of_problem(kind);
        wish.extremes = true;
        expect(compare_with_oracle(wish, 60, kind < CIRCUIT_KINDS ? 300001 : 3001) >= 51);
    }
}
END_TEST

START_TEST(rare_failures_agree_with_the_oracle)
{
    const double chances[] = {NR_RARE_Q * 1.01, NR_RARE_Q, 1e-5, 1e-9};
    for (int kind = 0; kind < ALL_KINDS; kind++)
        for (int i = 0; i < LENGTH(chances); i++) {
            wishes wish = kind_of_problem(kind);
            wish.q = chances[i];
            expect(compare_with_oracle(wish, 10, kind < CIRCUIT_KINDS ? 2000000 : 5000) >= 7);
        }
}
END_TEST

static void open_with_q(subject *made, netrel_graph *graph, const char *terminals, double q)
{
    set_every_q(graph, NETREL_LINKS, q);
    open_subject(made, graph, criterion_for(graph, NETREL_RULE_CONNECTED, terminals));
}

/* The second link decides only how the first is drawn. A q of 2e-7 lies below all the digits that
 * are compared on whole rows. */
START_TEST(the_last_digits_of_a_probability_count)
{
    const int32_t ends[] = {0, 1, 2};
    const double q[][2] = {{1e-4, 0.5}, {2e-7, 0.5}, {1e-4, 1}, {1 - 2e-7, 0}, {0.5078125, 0}};
    const uint64_t samples = 400000000;
    for (int i = 0; i < LENGTH(q); i++) {
        subject made;
        netrel_graph *graph = NULL;
        expect_ok(netrel_graph_new(ctx, 3, ends, ends + 1, 2, &graph));
        open_with_q(&made, graph, "1,2", 0);
        made.model.q = q[i];
        expect_share(estimate_of(&made.model, samples).unreliability, samples, q[i][0]);
        close_subject(&made);
    }
}
END_TEST

/* Dependence between lanes would show as a wrong spread, and so as wrong coverage. */
START_TEST(intervals_cover_95_times_in_100)
{
    const double chances[] = {0.1, 1e-3};
    for (int i = 0; i < LENGTH(chances); i++) {
        subject ring;
        double q = chances[i], right = 1 - pow(1 - q, 6), squares = 0;
        int covered = 0;
        open_with_q(&ring, generated(NETREL_TOPOLOGY_PATH, 7, 0), NULL, q);
        for (uint64_t seed = 0; seed < 2000; seed++) {
            set_integer(NETREL_OPTION_SEED, seed);
            netrel_estimate estimate = estimate_of(&ring.model, 50000);
            covered += estimate.low <= right && right <= estimate.high;
            squares += pow(estimate.unreliability - right, 2) / (right * (1 - right) / 50000);
        }
        expect_within(covered, 1904, 45);
        expect_within(squares / 2000, 1, 5 * sqrt(2.0 / 2000));
        close_subject(&ring);
    }
}
END_TEST

START_TEST(known_networks_meet_an_error_target)
{
    const char *names[] = {"dodecahedron.txt", "grid10.txt"}, *terminals[] = {"1,6", NULL};
    const double right[] = {2.879601253393281e-3, 1 - 0.9143210467948011};
    set_real(NETREL_OPTION_REL_ERROR, 0.005);
    for (int i = 0; i < LENGTH(names); i++) {
        subject made;
        netrel_estimate estimate;
        open_with_q(&made, read_network(names[i]), terminals[i], 0.1);
        expect_ok(nr_crude_reliability(nr_begin(ctx), &made.model, &estimate));
        expect(estimate.stopped == NETREL_STOP_REL_ERROR);
        expect(estimate.std_error <= 0.005 * estimate.unreliability);
        expect_share(estimate.unreliability, estimate.samples, right[i]);
        close_subject(&made);
    }
}
END_TEST

START_TEST(results_do_not_depend_on_processor_or_threads)
{
    const double chances[] = {0.3, 1e-3};
    for (uint64_t seed = 0; seed < 16; seed++) {
        subject made;
        int kind = (int)(seed / 2);
        uint64_t samples = kind < CIRCUIT_KINDS ? 100000 : 600;
        open_middling(&made, seed, kind_of_problem(kind));
        double *q = NR_NEW(&made.pool, double, made.model.slots);
        for (int32_t slot = 0; slot < made.model.slots; slot++)
            q[slot] = chances[seed % 2] / (1 + slot % 3);
        made.model.q = q;
        double first = estimate_of(&made.model, samples).unreliability;
        for (int32_t isa = NETREL_ISA_PORTABLE; isa <= nr_cpu_best_isa(); isa++) {
            set_integer(NETREL_OPTION_ISA, (uint64_t)isa);
            ctx->settings.threads = 1 + (uint64_t)isa % 2;
            expect(estimate_of(&made.model, samples).unreliability == first);
        }
        close_subject(&made);
    }
}
END_TEST

/* Each step is far smaller than the noise of independent runs. */
static void improve_link_by_link(subject *made, double start, uint64_t samples)
{
    double *q = NR_NEW(&made->pool, double, made->model.slots);
    for (int32_t slot = 0; slot < made->model.slots; slot++)
        q[slot] = start;
    made->model.q = q;
    double first = estimate_of(&made->model, samples).unreliability, last = first;
    for (int32_t slot = 0; slot < made->model.slots; slot++) {
        q[slot] *= slot % 8 == 7 ? 0 : 0.97;
        double next = estimate_of(&made->model, samples).unreliability;
        expect(next <= last);
        last = next;
    }
    expect(last < first);
    close_subject(made);
}

START_TEST(one_seed_couples_the_states_of_two_plans)
{
    subject made;
    open_with_q(&made, read_network("road.txt"), NULL, 0);
    improve_link_by_link(&made, 0.2, 5000);
    open_with_q(&made, generated(NETREL_TOPOLOGY_PATH, 30, 0), NULL, 0);
    improve_link_by_link(&made, 1e-3, 50000);
    netrel_graph *graph = read_network("road.txt");
    open_subject(&made, graph, criterion_for(graph, NETREL_RULE_FLOW, "1,18"));
    improve_link_by_link(&made, 0.3, 1000);
}
END_TEST

/* Corners of a large grid: Q is that of the 10x10 grid to six digits. */
START_TEST(a_large_core_is_relaxed)
{
    subject made;
    nr_sliced *sliced = NULL;
    open_with_q(&made, generated(NETREL_TOPOLOGY_GRID, 150, 0), "1,22500", 0.1);
    expect_ok(nr_sliced_new(nr_begin(ctx), &made.pool, &made.model, 1, &sliced));
    expect(sliced);
    expect_share(estimate_of(&made.model, 10000).unreliability, 10000, 1 - 0.9756616231415576);
    close_subject(&made);
}
END_TEST

static void compare_gradient(uint64_t seed, wishes wish)
{
    const uint64_t samples = 2000;
    wish.most = 9;
    wish.extremes = true;
    problem small = random_problem(seed, wish);
    truth right = oracle_solve(&small, 0);
    subject made;
    nr_gradient slopes;
    set_integer(NETREL_OPTION_SAMPLES, samples);
    ctx->settings.threads = seed == 0 ? 2 : 1;
    open_subject(&made, small.graph, small.criterion);
    expect_ok(nr_gradient_init(ctx, &made.pool, small.count, &slopes));
    expect_ok(nr_crude_gradient(nr_begin(ctx), &made.model, &slopes));
    expect_share(slopes.estimate.unreliability, samples, right.unreliability);
    for (int32_t i = 0; i < small.count; i++) {
        expect_share(slopes.birnbaum[i], samples, right.birnbaum[i]);
        expect_share(slopes.q_if_up[i], samples, right.q_if_up[i]);
        expect_within(slopes.birnbaum[i], right.birnbaum[i], 8 * slopes.std_error[i]);
        expect(slopes.std_error[i] > 0 && slopes.std_error[i] <= 0.5 / sqrt((double)samples));
    }
    close_subject(&made);
}

START_TEST(gradients_of_every_rule_agree_with_the_oracle)
{
    for (int kind = 0; kind < ALL_KINDS; kind++)
        for (uint64_t seed = 0; seed < 25; seed++)
            compare_gradient(seed, kind_of_problem(kind));
}
END_TEST

static netrel_status sample_both(netrel_context *own, void *argument)
{
    const nr_model *model = argument;
    double values[3][1000];
    nr_gradient slopes = {.birnbaum = values[0], .std_error = values[1], .q_if_up = values[2]};
    NR_TRY(netrel_context_set_integer(own, NETREL_OPTION_SAMPLES, 3));
    NR_TRY(nr_crude_reliability(nr_begin(own), model, &slopes.estimate));
    return nr_crude_gradient(nr_begin(own), model, &slopes);
}

START_TEST(sampling_survives_failed_allocations)
{
    for (int kind = 0; kind < ALL_KINDS; kind++) {
        problem small = random_problem(3, kind_of_problem(kind));
        subject made;
        open_subject(&made, small.graph, small.criterion);
        expect_survives_allocation_failures(sample_both, &made.model);
        close_subject(&made);
    }
    subject dense;
    open_with_q(&dense, generated(NETREL_TOPOLOGY_COMPLETE, 9, 0), NULL, 0.5);
    expect_survives_allocation_failures(sample_both, &dense.model);
    close_subject(&dense);
}
END_TEST

TESTS(every_rule_agrees_with_the_oracle, rare_failures_agree_with_the_oracle,
      the_last_digits_of_a_probability_count, intervals_cover_95_times_in_100,
      known_networks_meet_an_error_target, results_do_not_depend_on_processor_or_threads,
      one_seed_couples_the_states_of_two_plans, a_large_core_is_relaxed,
      gradients_of_every_rule_agree_with_the_oracle, sampling_survives_failed_allocations)
