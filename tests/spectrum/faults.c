/* Failed allocations, cancels and bad arguments. */
#include "cases.h"

#include "evaluate/spectra.h"

enum { MOST_MADE = 10 };

/* What an operation has made so far. Its steps stop at the first failure. */
typedef struct use {
    netrel_context *own;
    network made;
    netrel_spectrum *spectra[MOST_MADE];
    netrel_importance_spectrum *importance;
} use;

typedef struct plan {
    netrel_status (*steps)(use *now);
    network made;
    uint64_t method, samples;
} plan;

static netrel_status follow_plan(netrel_context *own, void *argument)
{
    const plan *chosen = argument;
    use now = {.own = own, .made = chosen->made};
    netrel_context_set_integer(own, NETREL_OPTION_METHOD, chosen->method);
    netrel_context_set_integer(own, NETREL_OPTION_SAMPLES, chosen->samples);
    netrel_status status = chosen->steps(&now);
    for (int32_t i = 0; i < MOST_MADE; i++)
        netrel_spectrum_free(now.spectra[i]);
    netrel_importance_spectrum_free(now.importance);
    return status;
}

/* Fails if it is given a user. */
static int32_t discard(void *user, const char *text, uint64_t size)
{
    expect(text && size > 0);
    return user != NULL;
}

static netrel_status print_and_load(use *now, const netrel_spectrum *spectrum,
                                    netrel_spectrum **loaded)
{
    NR_TRY(netrel_spectrum_print(now->own, spectrum, discard, NULL));
    return netrel_spectrum_read(now->own, NETREL_SOURCE "/tests/spectrum/version-1/sets.spectrum",
                                loaded);
}

static netrel_status compute_and_evaluate(use *now)
{
    netrel_context *own = now->own;
    netrel_spectrum **s = now->spectra;
    netrel_estimate estimate = {.size = sizeof estimate};
    double q = 0.1, values[4];
    NR_TRY(netrel_spectrum_compute(own, now->made.graph, now->made.criterion, NETREL_SPECTRUM_JOINT,
                                   &s[0]));
    NR_TRY(netrel_spectrum_evaluate(own, s[0], 0, NULL, &q, &estimate));
    NR_TRY(netrel_spectrum_evaluate_states(
        own, s[0], NULL, &q, (netrel_quantity[4]){{.size = sizeof(netrel_quantity)}}, 4));
    NR_TRY(netrel_spectrum_evaluate_bounds(own, s[0], 0, q, q, &values[0], &values[1]));
    NR_TRY(netrel_spectrum_from_signature(own, (double[]){0, 1}, 2, &s[1]));
    for (int32_t connection = 0; connection <= NETREL_CONNECTION_RECURRENT; connection++)
        NR_TRY(netrel_spectrum_combine(own, connection, s[0], 0, s[1], 0, &s[2 + connection]));
    NR_TRY(netrel_spectrum_print_polynomial(own, s[1], 0, NETREL_POLYNOMIAL_POWERS, discard, NULL));
    return print_and_load(now, s[0], &s[5]);
}

static netrel_status shard_and_extend(use *now)
{
    netrel_spectrum **s = now->spectra;
    for (int32_t shard = 0; shard < 2; shard++)
        NR_TRY(netrel_spectrum_compute_shard(now->own, now->made.graph, now->made.criterion,
                                             NETREL_SPECTRUM_JOINT, shard, 2, &s[shard]));
    NR_TRY(netrel_spectrum_merge(now->own, s[0], s[1], &s[2]));
    NR_TRY(netrel_spectrum_extend(now->own, s[2], now->made.graph, now->made.criterion, &s[3]));
    return netrel_spectrum_write(now->own, s[3], scratch_path("extended"));
}

static netrel_status rank_components(use *now)
{
    netrel_context *own = now->own;
    double q = 0.1, values[MAX_POINTS];
    int32_t ranked[MAX_POINTS];
    NR_TRY(netrel_importance_spectrum_compute(own, now->made.graph, now->made.criterion, 0,
                                              (int32_t[]){0, 1}, 1, &now->importance));
    netrel_gradient *gradient = NULL;
    NR_TRY(netrel_importance_spectrum_evaluate(own, now->importance, NULL, &q, &gradient));
    netrel_gradient_free(gradient);
    NR_TRY(netrel_importance_spectrum_evaluate_pair(
        own, now->importance, 0, NULL, &q, &(netrel_quantity){.size = sizeof(netrel_quantity)}));
    return netrel_importance_spectrum_rank(own, now->importance, ranked, values, MAX_POINTS);
}

START_TEST(every_allocation_may_fail)
{
    network ring = clustered(generate_network(NETREL_TOPOLOGY_RING, 4), "1,2,3", 2);
    const plan plans[] = {{compute_and_evaluate, ring, NETREL_METHOD_AUTO, 0},
                          {compute_and_evaluate, ring, NETREL_METHOD_SPECTRUM, 20},
                          {shard_and_extend, ring, NETREL_METHOD_AUTO, 20},
                          {rank_components, ring, NETREL_METHOD_EXACT, 0},
                          {rank_components, ring, NETREL_METHOD_SPECTRUM, 20}};
    for (int32_t i = 0; i < LENGTH(plans); i++) {
        plan chosen = plans[i];
        expect_survives_allocation_failures(follow_plan, &chosen);
    }
    free_network(ring);
}
END_TEST

static netrel_status compute_jointly(use *now)
{
    return netrel_spectrum_compute(now->own, now->made.graph, now->made.criterion,
                                   NETREL_SPECTRUM_JOINT, now->spectra);
}

static netrel_status nest_and_expand(use *now)
{
    netrel_spectrum **s = now->spectra;
    NR_TRY(netrel_spectrum_compute(now->own, now->made.graph, NULL, 0, &s[0]));
    NR_TRY(netrel_spectrum_combine(now->own, NETREL_CONNECTION_RECURRENT, s[0], 0, s[0], 0, &s[1]));
    return netrel_spectrum_print_polynomial(now->own, s[1], 0, NETREL_POLYNOMIAL_POWERS, discard,
                                            NULL);
}

static netrel_status connect_long_systems(use *now)
{
    static const double signature[1200] = {0.3, 0.7};
    netrel_spectrum **s = now->spectra;
    NR_TRY(netrel_spectrum_from_signature(now->own, signature, LENGTH(signature), &s[0]));
    return netrel_spectrum_combine(now->own, NETREL_CONNECTION_SERIES, s[0], 0, s[0], 0, &s[1]);
}

START_TEST(every_poll_may_cancel)
{
    network ring = clustered(generate_network(NETREL_TOPOLOGY_RING, 13), NULL, 2);
    const plan plans[] = {{compute_jointly, ring, NETREL_METHOD_EXACT, 0},
                          {compute_jointly, ring, NETREL_METHOD_SPECTRUM, 300000},
                          {rank_components, ring, NETREL_METHOD_SPECTRUM, 10000},
                          {nest_and_expand, ring, NETREL_METHOD_EXACT, 0},
                          {connect_long_systems, ring, NETREL_METHOD_AUTO, 0}};
    for (int32_t i = 0; i < LENGTH(plans); i++) {
        plan chosen = plans[i];
        expect_survives_cancels(follow_plan, &chosen);
    }
    free_network(ring);
}
END_TEST

static int32_t always_cancel(void *user, const char *stage, double fraction)
{
    return !user && stage && fraction >= 0;
}

START_TEST(a_cancelled_run_is_kept_and_can_be_saved)
{
    sample_with(UINT64_C(1) << 40);
    expect_ok(netrel_context_set_progress(ctx, always_cancel, NULL));
    netrel_spectrum *spectrum = solved(bridge(), 0);
    expect(info_of(spectrum).stopped == NETREL_STOP_CANCELLED && info_of(spectrum).samples > 0);
    expect_ok(netrel_spectrum_write(ctx, spectrum, scratch_path("cancelled")));
    netrel_spectrum_free(spectrum);
}
END_TEST

#define REFUSED(call, words) expect_error(call, NETREL_ERROR_ARGUMENT, words)

START_TEST(a_spectrum_refuses_bad_arguments)
{
    network made = bridge();
    netrel_spectrum *s = spectrum_of(made.graph, made.criterion, 0), *out = NULL;
    netrel_estimate estimate = {.size = sizeof estimate};
    double v[8], half = 0.5, two = 2;
    uint64_t counts[8];
    int32_t whole[8];
    REFUSED(netrel_spectrum_compute(ctx, NULL, NULL, 0, &out), "NULL");
    REFUSED(netrel_spectrum_compute(ctx, made.graph, NULL, 2, &out), "flags");
    REFUSED(netrel_spectrum_extend(ctx, NULL, made.graph, NULL, &out), "NULL");
    REFUSED(netrel_spectrum_merge(ctx, s, NULL, &out), "NULL");
    REFUSED(netrel_spectrum_combine(ctx, 3, s, 0, s, 0, &out), "connection 3");
    REFUSED(netrel_spectrum_combine(ctx, 0, s, 0, s, 1, &out), "level 1");
    REFUSED(netrel_spectrum_get_info(ctx, s, &(netrel_spectrum_info){0}), "size");
    REFUSED(netrel_spectrum_get_sequence(ctx, s, -1, 0, v, 8), "level -1");
    REFUSED(netrel_spectrum_get_sequence(ctx, s, 0, 6, v, 8), "sequence 6");
    REFUSED(netrel_spectrum_get_sequence(ctx, s, 0, 0, v, 5), "values");
    REFUSED(netrel_spectrum_print_polynomial(ctx, s, 0, 3, discard, NULL), "form 3");
    expect_error(netrel_spectrum_print(ctx, s, discard, v), NETREL_ERROR_IO, "written");
    REFUSED(netrel_spectrum_get_mean(ctx, s, 0, &(netrel_quantity){0}), "size");
    REFUSED(netrel_spectrum_get_resilience(ctx, s, 0, NAN, whole, NULL), "beta");
    REFUSED(netrel_spectrum_evaluate(ctx, s, 0, NULL, &two, &estimate), "q is 2");
    REFUSED(netrel_spectrum_evaluate(ctx, s, 0, NULL, NULL, &estimate), "NULL");
    REFUSED(netrel_spectrum_evaluate(ctx, s, 0, &half, NULL, NULL), "estimate");
    REFUSED(netrel_spectrum_evaluate_states(ctx, s, &half, NULL, &(netrel_quantity){0}, 1),
            "states");
    REFUSED(netrel_spectrum_evaluate_bounds(ctx, s, 0, 0.2, 0.1, v, v + 1), "exceeds");
    REFUSED(netrel_spectrum_write(ctx, s, NULL), "NULL");
    REFUSED(netrel_spectrum_parse(ctx, NULL, NULL, 0, &out), "NULL");
    expect_error(netrel_spectrum_get_counts(ctx, s, 0, counts, 8), NETREL_ERROR_UNSUPPORTED,
                 "sampled");
    expect_error(netrel_spectrum_get_joint(ctx, s, whole, v, 8), NETREL_ERROR_UNSUPPORTED, "JOINT");
    expect(!out && !netrel_spectrum_count(NULL) && !netrel_spectrum_levels(NULL));
    expect(netrel_spectrum_threshold(s, 1) == 0 && !netrel_spectrum_joint_count(NULL));
    sample_with(5);
    out = solved(made, 0);
    expect_error(netrel_spectrum_print_polynomial(ctx, out, 0, 0, discard, NULL),
                 NETREL_ERROR_UNSUPPORTED, "whole numbers");
    FREE_SPECTRA(s, out, NULL);
}
END_TEST

START_TEST(importance_spectra_refuse_bad_arguments)
{
    netrel_graph *ring = generate_network(NETREL_TOPOLOGY_RING, 5);
    netrel_importance_spectrum *s = NULL;
    double v[8], half = 0.5;
    int32_t whole[8];
    REFUSED(netrel_importance_spectrum_compute(ctx, ring, NULL, 1, NULL, 0, &s), "level 1");
    REFUSED(netrel_importance_spectrum_compute(ctx, ring, NULL, 0, NULL, 1, &s), "NULL");
    REFUSED(netrel_importance_spectrum_compute(ctx, ring, NULL, 0, whole, -1, &s), "negative");
    REFUSED(netrel_importance_spectrum_compute(ctx, ring, NULL, 0, (int32_t[]){0, 5}, 1, &s),
            "component 5");
    REFUSED(netrel_importance_spectrum_compute(ctx, ring, NULL, 0, (int32_t[]){2, 2}, 1, &s),
            "twice");
    expect_ok(netrel_importance_spectrum_compute(ctx, ring, NULL, 0, (int32_t[]){0, 1}, 1, &s));
    REFUSED(netrel_importance_spectrum_get_sequence(ctx, s, 5, 0, v, 8), "component 5");
    REFUSED(netrel_importance_spectrum_get_sequence(ctx, s, 0, 5, v, 8), "event 5");
    REFUSED(netrel_importance_spectrum_get_pair_sequence(ctx, s, 1, 0, v, 8), "pair 1");
    REFUSED(netrel_importance_spectrum_get_pair_sequence(ctx, s, 0, 4, v, 8), "not 4");
    REFUSED(netrel_importance_spectrum_evaluate(ctx, s, &half, NULL, NULL), "NULL");
    REFUSED(netrel_importance_spectrum_compare(ctx, s, 0, -1, whole), "component -1");
    REFUSED(netrel_importance_spectrum_rank(ctx, s, whole, NULL, 4), "components");
    REFUSED(netrel_importance_spectrum_get_info(ctx, s, NULL), "NULL");
    netrel_importance_spectrum_free(s);
    set_integer(NETREL_OPTION_MEMORY_LIMIT, 1000);
    expect_error(netrel_importance_spectrum_compute(ctx, ring, NULL, 0, NULL, 0, &s),
                 NETREL_ERROR_LIMIT, "importance spectra");
    netrel_graph_free(ring);
}
END_TEST

START_TEST(the_method_refuses_unequal_probabilities)
{
    problem made = random_problem(1, (wishes){.failing = NETREL_LINKS});
    nr_pool pool = nr_pool_make(ctx);
    nr_model model;
    nr_gradient slopes;
    expect_ok(nr_model_by_probability(ctx, &pool, made.graph, made.criterion, &model));
    expect_error(nr_spectrum_method_reliability(nr_begin(ctx), &model, &slopes.estimate),
                 NETREL_ERROR_UNSUPPORTED, "turnip");
    expect_error(nr_spectrum_method_gradient(nr_begin(ctx), &model, &slopes),
                 NETREL_ERROR_UNSUPPORTED, "turnip");
    nr_pool_release(&pool);
    free_problem(&made);
}
END_TEST

TESTS(every_allocation_may_fail, every_poll_may_cancel, a_cancelled_run_is_kept_and_can_be_saved,
      a_spectrum_refuses_bad_arguments, importance_spectra_refuse_bad_arguments,
      the_method_refuses_unequal_probabilities)
