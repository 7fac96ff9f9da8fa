/* Sampled service against enumeration: values, frequencies, gradients and exceedances. */
#include "evaluate/service.h"
#include "montecarlo/crude/exceedance.h"
#include "montecarlo/crude/service.h"
#include "service_oracle.h"

#include "core/cpu.h"

#include <math.h>
#include <string.h>

typedef struct sampled {
    double rates[MAX_PARTS], birnbaum[MAX_PARTS], error[MAX_PARTS], q_if_up[MAX_PARTS];
    nr_consumer_value consumers[MAX_CONSUMERS];
    netrel_estimate total;
    netrel_quantity frequency;
} sampled;

static nr_model model_of(nr_pool *pool, const service_problem *made)
{
    nr_model model;
    expect_ok(
        nr_model_at_level(ctx, pool, made->network.graph, made->network.criterion, 0, &model));
    return model;
}

static netrel_status sample_model(netrel_context *own, const nr_model *model, bool effects,
                                  sampled *got)
{
    memset(got, 0, sizeof *got);
    nr_service_values values = {.consumers = got->consumers};
    for (int32_t i = 0; i < model->slots; i++)
        got->rates[i] = model->q[i] * model->p[i] * (1 + i % 3);
    if (effects)
        values = (nr_service_values){got->rates, got->consumers,
                                     .total = {{0}, got->birnbaum, got->error, got->q_if_up}};
    netrel_status status = nr_crude_service(nr_begin(own), model, &values);
    got->total = values.total.estimate;
    got->frequency = values.frequency;
    return status;
}

static sampled sample(const service_problem *made, bool effects)
{
    NR_SCRATCH_POOL pool = nr_pool_make(ctx);
    nr_model model = model_of(&pool, made);
    sampled got;
    expect_ok(sample_model(ctx, &model, effects, &got));
    return got;
}

static service_problem varied_problem(uint64_t seed)
{
    return random_service(seed, (wishes){.sources = seed % 2,
                                         .one_way = seed % 3 > 0,
                                         .extremes = seed % 5 == 0,
                                         .most = 9});
}

static double frequency_of(const service_truth *want, const sampled *got, int32_t consumer)
{
    double frequency = 0;
    for (int32_t i = 0; i < MAX_PARTS; i++)
        frequency += got->rates[i] * want->consumer_birnbaum[consumer][i];
    return frequency;
}

enum { SAMPLES = 1500 };

static void expect_consumers_match(const service_problem *made, const service_truth *want,
                                   const sampled *got)
{
    double all_rates = 0, total = 0;
    for (int32_t i = 0; i < made->network.count; i++)
        all_rates += got->rates[i];
    for (int32_t c = 0; c < made->count; c++) {
        nr_consumer_value value = got->consumers[c];
        double frequency = frequency_of(want, got, c);
        expect((value.std_error == 0) == (want->q[c] == 0 || want->p[c] == 0));
        expect_within(value.chance.q, want->q[c], 5 * value.std_error + 1e-14);
        expect(value.std_error <= most_binomial_error(want->q[c], SAMPLES));
        expect_within(value.frequency, frequency, 5 * value.frequency_error);
        expect(value.frequency_error <=
               all_rates * (most_binomial_error(0.5, SAMPLES) + 3.0 / SAMPLES));
        total += frequency * made->weights[c] / made->total_weight;
    }
    expect_within(got->frequency.value, total, 5 * got->frequency.std_error);
}

START_TEST(everything_agrees_with_enumeration)
{
    set_integer(NETREL_OPTION_SAMPLES, SAMPLES);
    for (uint64_t seed = 0; seed < 300; seed++) {
        set_integer(NETREL_OPTION_SEED, seed);
        service_problem made = varied_problem(seed);
        service_truth want = oracle_service(&made);
        sampled got = sample(&made, true), plain = sample(&made, false);
        double most = most_binomial_error(0.5, SAMPLES);
        expect_consumers_match(&made, &want, &got);
        expect_estimate(got.total.unreliability, got.total.std_error + 1e-15, want.unreliability,
                        most);
        expect_within(got.total.reliability + got.total.unreliability, 1, 1e-14);
        expect(plain.total.unreliability == got.total.unreliability);
        for (int32_t i = 0; i < made.network.count; i++) {
            expect_estimate(got.birnbaum[i], got.error[i], want.birnbaum[i], most);
            expect_within(got.q_if_up[i], want.q_if_up[i], 5 * most);
        }
        free_problem(&made.network);
    }
}
END_TEST

static void set_chances(service_problem *made, nr_model *model, double (*q_of)(uint64_t *),
                        uint64_t state)
{
    for (int32_t i = 0; i < made->network.count; i++) {
        made->network.q[i] = q_of(&state);
        made->network.p[i] = 1 - made->network.q[i];
    }
    model->p = made->network.p;
    model->q = made->network.q;
}

static double up_or_down(uint64_t *state)
{
    return draw_below(state, 4) == 0;
}

/* With every q at 0 or 1 there is one state, so a single sample must be right. */
START_TEST(each_state_gives_every_effect_exactly)
{
    set_integer(NETREL_OPTION_SAMPLES, 1);
    for (uint64_t seed = 0; seed < 1500; seed++) {
        NR_SCRATCH_POOL pool = nr_pool_make(ctx);
        service_problem made = random_service(
            seed, (wishes){.sources = seed % 2, .one_way = seed % 3 > 0, .most = 24});
        nr_model model = model_of(&pool, &made);
        set_chances(&made, &model, up_or_down, seed);
        uint32_t state = 0;
        for (int32_t i = 0; i < model.slots; i++)
            state |= (uint32_t)(model.q[i] == 0) << i;
        sampled got;
        expect_ok(sample_model(ctx, &model, true, &got));
        expect_within(got.total.unreliability, oracle_loss(&made, state, NULL), 1e-14);
        for (int32_t i = 0; i < model.slots; i++)
            expect_within(got.birnbaum[i],
                          oracle_loss(&made, state & ~(1U << i), NULL) -
                              oracle_loss(&made, state | 1U << i, NULL),
                          1e-14);
        free_problem(&made.network);
    }
}
END_TEST

START_TEST(an_error_target_ends_a_gradient_where_nothing_is_lost)
{
    NR_SCRATCH_POOL pool = nr_pool_make(ctx);
    service_problem made = random_service(3, (wishes){.most = 10});
    nr_model model = model_of(&pool, &made);
    double p[MAX_PARTS], q[MAX_PARTS] = {0};
    for (int32_t i = 0; i < MAX_PARTS; i++)
        p[i] = 1;
    model.p = p;
    model.q = q;
    set_real(NETREL_OPTION_REL_ERROR, 0.05);
    sampled got;
    expect_ok(sample_model(ctx, &model, true, &got));
    expect(got.total.stopped == NETREL_STOP_REL_ERROR);
    free_problem(&made.network);
}
END_TEST

static double sound_or_weak(uint64_t *state)
{
    return (double[]){1e-4, 1e-4, 2e-3, 0.3}[draw_below(state, 4)];
}

typedef struct coverage {
    double cases, misses;
} coverage;

static void count_case(coverage *seen, double low, double high, double want)
{
    seen->cases += high > low;
    seen->misses += want < low - 1e-15 || want > high + 1e-15;
}

static void count_normal_case(coverage *seen, double got, double error, double want)
{
    count_case(seen, got - 1.96 * error, got + 1.96 * error, want);
}

/* The cases of one problem are correlated, so the allowance is that of the problems alone. */
static void expect_coverage(coverage seen, double problems)
{
    expect(seen.cases >= problems / 2);
    expect(seen.misses / seen.cases <= 0.05 + 2 * sqrt(0.05 * 0.95 / problems));
}

START_TEST(intervals_cover_with_sound_and_weak_components)
{
    enum { PROBLEMS = 400 };
    coverage totals = {0}, consumers = {0}, frequencies = {0}, slots = {0};
    set_integer(NETREL_OPTION_SAMPLES, 1000);
    for (uint64_t seed = 0; seed < PROBLEMS; seed++) {
        NR_SCRATCH_POOL pool = nr_pool_make(ctx);
        set_integer(NETREL_OPTION_SEED, seed);
        service_problem made = varied_problem(seed);
        nr_model model = model_of(&pool, &made);
        set_chances(&made, &model, sound_or_weak, seed);
        service_truth want = oracle_service(&made);
        sampled got;
        expect_ok(sample_model(ctx, &model, true, &got));
        count_case(&totals, got.total.low, got.total.high, want.unreliability);
        for (int32_t c = 0; c < made.count; c++) {
            nr_consumer_value value = got.consumers[c];
            count_case(&consumers, value.low, value.high, want.q[c]);
            count_normal_case(&frequencies, value.frequency, value.frequency_error,
                              frequency_of(&want, &got, c));
        }
        for (int32_t i = 0; i < model.slots; i++)
            count_normal_case(&slots, got.birnbaum[i], got.error[i], want.birnbaum[i]);
        free_problem(&made.network);
    }
    expect_coverage(totals, PROBLEMS);
    expect_coverage(consumers, PROBLEMS);
    expect_coverage(frequencies, PROBLEMS);
    expect_coverage(slots, PROBLEMS);
}
END_TEST

START_TEST(estimates_scatter_by_their_errors)
{
    scatter totals = {0}, frequencies = {0}, slots = {0};
    service_problem made = random_service(3, (wishes){.most = 10, .q = 0.3});
    service_truth want = oracle_service(&made);
    int32_t top = 0;
    for (int32_t i = 0; i < made.network.count; i++)
        top = want.birnbaum[i] > want.birnbaum[top] ? i : top;
    set_integer(NETREL_OPTION_SAMPLES, 1000);
    for (uint64_t seed = 0; seed < 150; seed++) {
        set_integer(NETREL_OPTION_SEED, seed);
        sampled got = sample(&made, true);
        double frequency = 0;
        for (int32_t c = 0; c < made.count; c++)
            frequency += frequency_of(&want, &got, c) * made.weights[c] / made.total_weight;
        scatter_add(&totals, got.total.unreliability, got.total.std_error, want.unreliability);
        scatter_add(&frequencies, got.frequency.value, got.frequency.std_error, frequency);
        scatter_add(&slots, got.birnbaum[top], got.error[top], want.birnbaum[top]);
    }
    expect_scatter(totals, 1.1);
    expect_scatter(frequencies, 1.3);
    expect_scatter(slots, 1.3);
    free_problem(&made.network);
}
END_TEST

enum { SHARES = 4 };

/* The middle shares are losses that can happen, summed in another order than the library's. */
static void exceedance_by_oracle(const service_problem *made, double *shares, double *want)
{
    uint32_t states = 1U << made->network.count;
    memcpy(
        shares,
        (double[]){0, oracle_loss(made, states - 4, NULL), oracle_loss(made, states / 3, NULL), 1},
        SHARES * sizeof *shares);
    memset(want, 0, SHARES * sizeof *want);
    for (uint32_t state = 0; state < states; state++) {
        double others[MAX_PARTS], chance = weigh_state(&made->network, state, others);
        double loss = oracle_loss(made, state, NULL);
        for (int32_t i = 0; i < SHARES; i++)
            want[i] += loss >= shares[i] - 1e-12 ? chance : 0;
    }
}

static double mostly_rare(uint64_t *state)
{
    return (double[]){1e-4, 1e-3, 1e-3, 0.02, 0.999}[draw_below(state, 5)];
}

START_TEST(exceedance_agrees_with_enumeration)
{
    coverage seen = {0};
    set_integer(NETREL_OPTION_SAMPLES, 4000);
    for (uint64_t seed = 0; seed < 400; seed++) {
        NR_SCRATCH_POOL pool = nr_pool_make(ctx);
        set_integer(NETREL_OPTION_SEED, seed);
        service_problem made = random_service(seed, (wishes){.sources = seed % 2,
                                                             .one_way = seed % 3 > 0,
                                                             .extremes = seed % 5 == 0,
                                                             .most = 12});
        nr_model model = model_of(&pool, &made);
        if (seed % 4 > 1)
            set_chances(&made, &model, mostly_rare, seed);
        double shares[SHARES], want[SHARES];
        netrel_quantity exact[SHARES], got[SHARES];
        exceedance_by_oracle(&made, shares, want);
        const nr_budget *budget = nr_begin(ctx);
        expect_ok(nr_evaluate_exceedance(budget, &model, shares, SHARES, exact));
        nr_enumeration allowed = {budget, .cycles = (double)(seed % 7) * 2e4};
        expect_ok(nr_crude_exceedance(budget, &allowed, &model, shares, SHARES, got));
        for (int32_t i = 0; i < SHARES; i++) {
            expect(exact[i].exact && got[i].exact == (got[i].std_error == 0));
            expect_relative(exact[i].value, want[i], 1e-12);
            expect_within(got[i].value, want[i], 5 * got[i].std_error + 1e-12 * want[i]);
            count_case(&seen, got[i].low, got[i].high, got[i].exact ? got[i].value : want[i]);
        }
        free_problem(&made.network);
    }
    expect_coverage(seen, 400);
}
END_TEST

/* A ring fed at one node loses a run of its nodes: the first and last failed links decide. */
START_TEST(a_rare_exceedance_on_a_long_ring_is_sharp)
{
    enum { RING = 200 };
    const double q = 1e-5, share = 100.0 / (RING - 1);
    NR_SCRATCH_POOL pool = nr_pool_make(ctx);
    netrel_graph *graph = generate_network(NETREL_TOPOLOGY_RING, RING);
    netrel_criterion *criterion = criterion_for(graph, NETREL_RULE_SERVICE, NULL);
    set_every_q(graph, NETREL_LINKS, q);
    expect_ok(netrel_criterion_set_sources(ctx, criterion, (int32_t[]){0}, 1));
    nr_model model;
    expect_ok(nr_model_at_level(ctx, &pool, graph, criterion, 0, &model));
    double want = 0;
    for (int lost = 100; lost < RING; lost++)
        want += (RING - lost) * q * q * pow(1 - q, RING - lost - 1);
    netrel_quantity got;
    set_integer(NETREL_OPTION_SAMPLES, 20000);
    expect_ok(nr_evaluate_exceedance(nr_begin(ctx), &model, &share, 1, &got));
    expect_estimate(got.value, got.std_error, want, 1e-4 * want);
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_EXACT);
    expect_error(nr_evaluate_exceedance(nr_begin(ctx), &model, &share, 1, &got), NETREL_ERROR_LIMIT,
                 "200 components");
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
}
END_TEST

static netrel_status sample_everything(netrel_context *own, const nr_model *model, sampled *got,
                                       netrel_quantity *exceedance)
{
    NR_TRY(netrel_context_set_integer(own, NETREL_OPTION_SAMPLES, 30011));
    NR_TRY(sample_model(own, model, true, got));
    const nr_budget *budget = nr_begin(own);
    return nr_crude_exceedance(budget, &(nr_enumeration){budget, .cycles = 2e4}, model,
                               &(double){0.4}, 1, exceedance);
}

START_TEST(threads_and_instruction_sets_give_the_same_bits)
{
    for (uint64_t seed = 1; seed < 5; seed++) {
        NR_SCRATCH_POOL pool = nr_pool_make(ctx);
        service_problem made = varied_problem(seed);
        nr_model model = model_of(&pool, &made);
        sampled got[2] = {0};
        netrel_quantity exceedance[2] = {0};
        for (int32_t isa = NETREL_ISA_PORTABLE; isa <= nr_cpu_best_isa(); isa++) {
            int own = isa > NETREL_ISA_PORTABLE;
            set_integer(NETREL_OPTION_ISA, (uint64_t)isa);
            set_integer(NETREL_OPTION_THREADS, 1 + 2 * (uint64_t)own);
            expect_ok(sample_everything(ctx, &model, &got[own], &exceedance[own]));
            expect(got[own].total.high == got->total.high &&
                   exceedance[own].value == exceedance->value);
            expect(got[own].frequency.high == got->frequency.high);
            for (int32_t i = 0; i < model.slots; i++)
                expect(got[own].birnbaum[i] == got->birnbaum[i] &&
                       got[own].error[i] == got->error[i]);
        }
        free_problem(&made.network);
    }
}
END_TEST

static netrel_status sample_briefly(netrel_context *own, void *model)
{
    sampled got;
    netrel_quantity exceedance;
    return sample_everything(own, model, &got, &exceedance);
}

START_TEST(failed_allocations_and_cancels_lose_nothing)
{
    NR_SCRATCH_POOL pool = nr_pool_make(ctx);
    service_problem made = random_service(3, (wishes){.most = 10, .q = 0.3});
    nr_model model = model_of(&pool, &made);
    expect_survives_allocation_failures(sample_briefly, &model);
    expect_survives_cancels(sample_briefly, &model);
    free_problem(&made.network);
}
END_TEST

TESTS(everything_agrees_with_enumeration, each_state_gives_every_effect_exactly,
      an_error_target_ends_a_gradient_where_nothing_is_lost,
      intervals_cover_with_sound_and_weak_components, estimates_scatter_by_their_errors,
      exceedance_agrees_with_enumeration, a_rare_exceedance_on_a_long_ring_is_sharp,
      threads_and_instruction_sets_give_the_same_bits, failed_allocations_and_cancels_lose_nothing)
