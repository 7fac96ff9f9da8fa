/* Repairable networks: the formulas against the oracle, and the simulation against the formulas. */
#include "lives.h"

#include "lifetime/repair.h"

typedef struct service {
    netrel_estimate share;
    netrel_quantity frequency, outage;
} service;

/* A duration of 0 computes. */
static netrel_status serve(netrel_context *own, shape made, const double *mtbf, const double *mttr,
                           int32_t rows, double duration, service *got)
{
    *got = (service){ESTIMATE, QUANTITY, QUANTITY};
    if (duration == 0)
        return netrel_availability_compute(own, made.graph, made.criterion, 0, mtbf, mttr, rows,
                                           &got->share, &got->frequency, &got->outage);
    return netrel_availability_simulate(own, made.graph, made.criterion, 0, mtbf, mttr, rows,
                                        duration, &got->share, &got->frequency, &got->outage);
}

static service alike(shape made, double mtbf, double mttr, double duration)
{
    service got;
    expect_ok(serve(ctx, made, &mtbf, &mttr, 1, duration, &got));
    return got;
}

START_TEST(series_and_parallel_match_closed_forms)
{
    shape series = series_of(3), parallel = parallel_of(3);
    service got = alike(series, 9, 1, 0);
    expect_relative(got.share.reliability, 0.729, 1e-14);
    expect_relative(got.frequency.value, 0.729 * 3 / 9, 1e-14);
    expect_relative(got.outage.value, 0.271 / 0.243, 1e-14);
    got = alike(parallel, 1e20, 6, 0);
    expect_relative(got.share.unreliability, 216e-60, 1e-14);
    expect_relative(got.outage.value, 2, 1e-14);
    expect(got.share.exact && got.frequency.exact && got.outage.exact && got.outage.std_error == 0);
    free_shape(series);
    free_shape(parallel);
}
END_TEST

START_TEST(instant_repairs_and_endless_lives_are_valid)
{
    shape made = series_of(2), cut = shape_of(3, (int32_t[]){0}, (int32_t[]){1}, 1);
    for (int i = 0; i < 2; i++) {
        service got = alike(made, 4, 0, i * 1e4);
        expect(got.share.unreliability == 0 && got.outage.value == 0);
        /* The count of failures is Poisson; an error from 32 batches is seldom 50% too large. */
        expect_estimate(got.frequency.value, got.frequency.std_error, 0.5, 1.5 * sqrt(0.5 / 1e4));
        got = alike(made, INFINITY, 1, i * 1e4);
        expect(got.share.unreliability == 0 && got.frequency.value == 0 && got.outage.value == 0);
        got = alike(cut, 4, 1, i * 1e4);
        expect(got.share.reliability == 0 && got.frequency.value == 0 && isinf(got.outage.value));
        expect(!isnan(got.outage.std_error + got.outage.low + got.outage.high));
    }
    free_shape(made);
    free_shape(cut);
}
END_TEST

/* The flow of probability from UP states to DOWN ones. */
static double frequency_by_enumeration(const problem *made, const double *mtbf)
{
    double sum = 0;
    for (uint32_t state = 0; state < 1U << made->count; state++) {
        double chance = oracle_is_up(made, 0, state), rate = 0;
        for (int32_t i = 0; i < made->count && chance > 0; i++) {
            chance *= state >> i & 1 ? made->p[i] : made->q[i];
            rate += oracle_is_up(made, 0, state & ~(1U << i)) ? 0 : 1 / mtbf[made->component[i]];
        }
        sum += chance * rate;
    }
    return sum;
}

START_TEST(formulas_and_simulation_agree_with_enumeration)
{
    for (uint64_t seed = 0; seed < 60; seed++) {
        problem made = random_problem(
            seed, (wishes){.rule = (int32_t)(seed % 5), .most = 8, .one_way = seed % 10 == 0});
        double mtbf[MAX_PARTS], mttr[MAX_PARTS];
        for (int32_t c = 0; c < MAX_PARTS; c++)
            mtbf[c] = mttr[c] = NAN;
        for (int32_t i = 0; i < made.count; i++) {
            mtbf[made.component[i]] = (1 + i) * made.p[i];
            mttr[made.component[i]] = (1 + i) * made.q[i];
        }
        double down = oracle_solve(&made, 0).unreliability,
               frequency = frequency_by_enumeration(&made, mtbf);
        for (int i = 0; i < 2; i++) {
            service got;
            expect_ok(serve(ctx, (shape){made.graph, made.criterion}, mtbf, mttr,
                            made.links + made.nodes, i * 4000, &got));
            expect_within(got.share.unreliability, down,
                          3 * (got.share.high - got.share.low) / 2 + 1e-13);
            expect_within(got.frequency.value, frequency,
                          3 * (got.frequency.high - got.frequency.low) / 2 + 1e-13);
            expect(got.share.std_error < 0.02 && got.frequency.std_error < 0.02);
        }
        free_problem(&made);
    }
}
END_TEST

static int32_t check_bypasses(const problem *made)
{
    nr_pool pool = nr_pool_make(ctx);
    nr_model model;
    nr_adjacency adjacency;
    expect_ok(nr_model_by_kind(ctx, &pool, made->graph, made->criterion, &model));
    expect_ok(nr_adjacency_build(ctx, &pool, &model, &adjacency));
    nr_local_test local = nr_local_test_make(&pool, &model, &adjacency);
    int32_t found = 0;
    uint8_t works[MAX_PARTS];
    for (uint32_t state = 0; state < 1U << made->count; state++) {
        for (int32_t i = 0; i < made->count; i++)
            works[i] = state >> i & 1;
        for (int32_t i = 0; i < made->count; i++)
            if (nr_is_bypassed(&local, works, i)) {
                expect(oracle_is_up(made, 0, state) == oracle_is_up(made, 0, state ^ 1U << i));
                found++;
            }
    }
    nr_pool_release(&pool);
    return found;
}

START_TEST(a_bypassed_component_never_matters)
{
    int32_t found = 0;
    for (uint64_t seed = 0; seed < 200; seed++) {
        problem made = random_problem(
            seed, (wishes){.rule = (int32_t)(seed % 4), .most = 8, .sources = seed % 8 == 0});
        found += check_bypasses(&made);
        free_problem(&made);
    }
    expect(found > 10000);
}
END_TEST

static void expect_coverage(double mtbf, double duration, uint64_t method)
{
    shape made = bridge_shape();
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_EXACT);
    service exact = alike(made, mtbf, 1, 0);
    set_integer(NETREL_OPTION_METHOD, method);
    set_integer(NETREL_OPTION_SAMPLES, 4000);
    int covered[3] = {0};
    for (uint64_t seed = 0; seed < 100; seed++) {
        set_integer(NETREL_OPTION_SEED, seed);
        service got = alike(made, mtbf, 1, duration);
        covered[0] += estimate_covers(&got.share, exact.share.unreliability);
        covered[1] += covers(&got.frequency, exact.frequency.value);
        covered[2] += covers(&got.outage, exact.outage.value);
    }
    describe_case("mtbf %g for %g: covered %d, %d, %d", mtbf, duration, covered[0], covered[1],
                  covered[2]);
    for (int32_t i = 0; i < LENGTH(covered); i++)
        expect(covered[i] >= least_covered(100));
    free_shape(made);
}

START_TEST(batch_means_cover_even_with_few_outages)
{
    expect_coverage(9, 5000, NETREL_METHOD_AUTO);
    expect_coverage(9, 2, NETREL_METHOD_AUTO);
    expect_coverage(100, 5000, NETREL_METHOD_AUTO);
    expect_coverage(1e4, 1e4, NETREL_METHOD_AUTO);
    expect_coverage(0.02, 30, NETREL_METHOD_AUTO);
}
END_TEST

START_TEST(sampled_gradients_give_honest_errors)
{
    expect_coverage(9, 0, NETREL_METHOD_CRUDE);
    expect_coverage(1e4, 0, NETREL_METHOD_CRUDE);
}
END_TEST

START_TEST(a_simulation_ignores_threads_and_heeds_an_error_target)
{
    shape made = bridge_shape();
    service one = alike(made, 9, 1, 1e4);
    set_integer(NETREL_OPTION_THREADS, 3);
    expect(alike(made, 9, 1, 1e4).outage.value == one.outage.value && one.share.samples == 32);
    set_real(NETREL_OPTION_REL_ERROR, 0.05);
    expect(alike(made, 9, 1, 1e12).share.stopped == NETREL_STOP_REL_ERROR);
    free_shape(made);
}
END_TEST

START_TEST(bad_times_are_refused_with_their_component)
{
    shape made = series_of(1);
    service got;
    const double good[] = {1, 1, 1};
    expect_error(serve(ctx, made, (double[]){1, 1, -5}, good, 3, 0, &got), NETREL_ERROR_ARGUMENT,
                 "node 2: the mean up time (MTBF) is -5");
    expect_error(serve(ctx, made, good, (double[]){NAN, 1, 1}, 3, 0, &got), NETREL_ERROR_ARGUMENT,
                 "link 1: the mean repair time (MTTR) is missing");
    expect_error(serve(ctx, made, good, (double[]){-1}, 1, 0, &got), NETREL_ERROR_ARGUMENT,
                 "every link");
    expect_error(serve(ctx, made, good, NULL, 1, 0, &got), NETREL_ERROR_ARGUMENT, "NULL");
    expect_error(serve(ctx, made, good, good, 1, -1, &got), NETREL_ERROR_ARGUMENT,
                 "duration is -1");
    expect_error(serve(ctx, made, good, good, 1, 1e30, &got), NETREL_ERROR_LIMIT, "10^18");
    free_shape(made);
}
END_TEST

static netrel_status use_availability(netrel_context *own, void *argument)
{
    service got;
    netrel_status status = netrel_context_set_integer(own, NETREL_OPTION_SAMPLES, 100);
    for (int i = 0; i < 3 && status == NETREL_OK; i++) {
        netrel_context_set_integer(own, NETREL_OPTION_METHOD,
                                   i ? NETREL_METHOD_CRUDE : NETREL_METHOD_AUTO);
        status =
            serve(own, *(shape *)argument, (double[]){9}, (double[]){1}, 1, i == 2 ? 100 : 0, &got);
    }
    return status;
}

START_TEST(faults_are_survived)
{
    shape made = bridge_shape();
    expect_survives_allocation_failures(use_availability, &made);
    expect_survives_cancels(use_availability, &made);
    free_shape(made);
}
END_TEST

TESTS(series_and_parallel_match_closed_forms, instant_repairs_and_endless_lives_are_valid,
      formulas_and_simulation_agree_with_enumeration, a_bypassed_component_never_matters,
      batch_means_cover_even_with_few_outages, sampled_gradients_give_honest_errors,
      a_simulation_ignores_threads_and_heeds_an_error_target,
      bad_times_are_refused_with_their_component, faults_are_survived)
