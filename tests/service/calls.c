/* The public calls of service: against enumeration and closed forms, and their errors. */
#include "service_oracle.h"

#include <math.h>
#include <string.h>

#define QUANTITY ((netrel_quantity){.size = sizeof(netrel_quantity)})

static netrel_consumer consumer_at(const netrel_service *service, int32_t index)
{
    netrel_consumer consumer = {.size = sizeof consumer};
    expect_ok(netrel_service_get_consumer(ctx, service, index, &consumer));
    return consumer;
}

static netrel_quantity total_of(const netrel_service *service, int32_t total)
{
    netrel_quantity quantity = QUANTITY;
    expect_ok(netrel_service_get_total(ctx, service, total, &quantity));
    return quantity;
}

static bool was_warned(const char *words)
{
    for (int32_t i = 0; netrel_context_warning(ctx, i); i++)
        if (strstr(netrel_context_warning(ctx, i), words))
            return true;
    return false;
}

/* Repair times that give a problem's probabilities, with a cycle of `cycle_of` for each part. */
static double cycle_of(int32_t part)
{
    return 10 + 7 * (part % 4);
}

static netrel_service *compute_with_repairs(const problem *network)
{
    double mtbf[MAX_PARTS], mttr[MAX_PARTS];
    for (int32_t c = 0; c < MAX_PARTS; c++)
        mtbf[c] = mttr[c] = NAN;
    for (int32_t i = 0; i < network->count; i++) {
        mtbf[network->component[i]] = network->p[i] * cycle_of(i);
        mttr[network->component[i]] = network->q[i] * cycle_of(i);
    }
    netrel_service *service = NULL;
    expect_ok(netrel_service_compute(ctx, network->graph, network->criterion, mtbf, mttr,
                                     network->links + network->nodes, &service));
    return service;
}

static double true_frequency(const service_problem *made, const double *birnbaum)
{
    double frequency = 0;
    for (int32_t i = 0; i < made->network.count; i++)
        frequency += birnbaum[i] / cycle_of(i);
    return frequency;
}

static int32_t oracle_index(const service_problem *made, const netrel_consumer *consumer)
{
    for (int32_t c = 0; c < made->count; c++)
        if (made->from[c] == consumer->from && made->to[c] == consumer->to)
            return c;
    fail_at(__FILE__, __LINE__, "%d to %d is no consumer", (int)consumer->from, (int)consumer->to);
}

static void expect_consumers_match(const netrel_service *service, const service_problem *made,
                                   const service_truth *want, bool repairs)
{
    bool listed[MAX_CONSUMERS] = {false};
    expect(netrel_service_count(service) == made->count);
    for (int32_t i = 0; i < made->count; i++) {
        netrel_consumer got = consumer_at(service, i);
        int32_t c = oracle_index(made, &got);
        expect(!listed[c] && got.exact && got.weight == made->weights[c]);
        listed[c] = true;
        expect(i == 0 || got.unreliability <= consumer_at(service, i - 1).unreliability + 1e-15);
        expect_relative(got.unreliability, want->q[c], 1e-12);
        expect_relative(got.reliability, want->p[c], 1e-12);
        double frequency = true_frequency(made, want->consumer_birnbaum[c]);
        if (repairs)
            expect_within(got.frequency, frequency, 1e-12 * (frequency + want->q[c]));
        else
            expect(isnan(got.frequency));
    }
    expect_relative(total_of(service, NETREL_TOTAL_WEIGHT).value, made->total_weight, 1e-14);
    expect_relative(total_of(service, NETREL_TOTAL_LOSS).value,
                    made->total_weight * want->unreliability, 1e-12);
}

/* Node i has the load i + 1. */
static netrel_quantity unserved_load(const netrel_service *service, const service_problem *made,
                                     const service_truth *want, double *load)
{
    double loads[MAX_NODES];
    for (int32_t node = 0; node < MAX_NODES; node++)
        loads[node] = node + 1;
    *load = 0;
    for (int32_t c = 0; c < made->count; c++)
        *load += loads[made->to[c]] * want->q[c];
    netrel_quantity unserved = QUANTITY;
    expect_ok(netrel_service_evaluate_loads(ctx, service, loads, made->network.nodes, &unserved));
    return unserved;
}

START_TEST(consumers_and_totals_agree_with_enumeration)
{
    for (uint64_t seed = 0; seed < 400; seed++) {
        wishes wish = {
            .sources = seed % 2, .one_way = seed % 3 == 0, .most = 10, .q = seed % 7 ? 0 : 1e-8};
        service_problem made = random_service(seed, wish);
        service_truth want = oracle_service(&made);
        netrel_service *plain = NULL, *repaired = compute_with_repairs(&made.network);
        expect_ok(netrel_service_compute(ctx, made.network.graph, made.network.criterion, NULL,
                                         NULL, 0, &plain));
        expect_consumers_match(plain, &made, &want, false);
        expect_consumers_match(repaired, &made, &want, true);
        double saifi = true_frequency(&made, want.birnbaum), load = 0;
        expect_within(total_of(repaired, NETREL_TOTAL_FREQUENCY).value, saifi,
                      1e-12 * (saifi + want.unreliability));
        if (saifi > 1e-3 * want.unreliability)
            expect_relative(total_of(repaired, NETREL_TOTAL_OUTAGE).value,
                            want.unreliability / saifi, 1e-9);
        if (wish.sources) {
            netrel_quantity unserved = unserved_load(plain, &made, &want, &load);
            expect(unserved.exact);
            expect_relative(unserved.value, load, 1e-12);
        }
        netrel_service_free(plain);
        netrel_service_free(repaired);
        free_problem(&made.network);
    }
}
END_TEST

START_TEST(sampled_totals_lie_within_their_errors)
{
    enum { SAMPLES = 20000 };
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_CRUDE);
    set_integer(NETREL_OPTION_SAMPLES, SAMPLES);
    for (uint64_t seed = 0; seed < 40; seed++) {
        service_problem made = random_service(seed, (wishes){.sources = true, .most = 10});
        service_truth want = oracle_service(&made);
        netrel_service *service = compute_with_repairs(&made.network);
        double load = 0, most = most_binomial_error(0.5, SAMPLES);
        netrel_quantity loss = total_of(service, NETREL_TOTAL_LOSS);
        netrel_quantity unserved = unserved_load(service, &made, &want, &load);
        expect_within(loss.value, made.total_weight * want.unreliability,
                      5 * made.total_weight * most);
        expect_within(unserved.value, load, 5 * unserved.std_error + 1e-12);
        expect(unserved.std_error <= made.count * MAX_NODES * most);
        expect(unserved.low <= unserved.value && unserved.value <= unserved.high);
        netrel_service_free(service);
        free_problem(&made.network);
    }
}
END_TEST

/* The source 0 feeds the chain 1, 2, whose nodes weigh 1 and 3. Node 3 has no link. */
static netrel_criterion *make_chain(netrel_graph **graph, double lone_weight)
{
    expect_ok(netrel_graph_new(ctx, 4, (int32_t[]){0, 1}, (int32_t[]){1, 2}, 2, graph));
    set_every_q(*graph, NETREL_LINKS, 0.1);
    netrel_criterion *criterion = criterion_for(*graph, NETREL_RULE_SERVICE, NULL);
    expect_ok(netrel_criterion_set_sources(ctx, criterion, (int32_t[]){0}, 1));
    expect_ok(netrel_criterion_set_weights(ctx, criterion,
                                           (double[]){lone_weight, 1, 3, lone_weight}, 4));
    return criterion;
}

START_TEST(losses_are_exceeded_as_the_closed_form_says)
{
    enum { SAMPLES = 100000 };
    netrel_graph *graph = NULL;
    netrel_criterion *criterion = make_chain(&graph, 0);
    const double losses[] = {3, 3.5, 4, 4.5}, want[] = {0.19, 0.1, 0.1, 0}, mtbf = 9, mttr = 1;
    netrel_quantity got[4] = {QUANTITY};
    set_integer(NETREL_OPTION_SAMPLES, SAMPLES);
    for (int32_t rows = 0; rows < 2; rows++) {
        expect_ok(netrel_service_compute_exceedance(ctx, graph, criterion, rows ? &mtbf : NULL,
                                                    rows ? &mttr : NULL, rows, losses, 4, got));
        for (int32_t i = 0; i < 4; i++)
            expect_within(got[i].value, want[i], 5 * sqrt(want[i] / SAMPLES));
    }
    expect_error(netrel_service_compute_exceedance(ctx, graph, criterion, NULL, NULL, 0,
                                                   (double[]){NAN}, 1, got),
                 NETREL_ERROR_ARGUMENT, "more than 0");
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
}
END_TEST

START_TEST(what_is_left_out_or_never_served_is_said)
{
    netrel_graph *graph = NULL;
    netrel_criterion *criterion = make_chain(&graph, 2);
    netrel_service *service = NULL;
    netrel_quantity unserved = QUANTITY;
    expect_ok(netrel_service_compute(ctx, graph, criterion, NULL, NULL, 0, &service));
    expect(was_warned("1 consumer is never served, even when every part works: 4"));
    expect(was_warned("sources that have a weight, such as 1,"));
    expect(consumer_at(service, 0).to == 3 && consumer_at(service, 0).reliability == 0);
    expect_ok(
        netrel_service_evaluate_loads(ctx, service, (double[]){5, 10, -1, NAN}, 4, &unserved));
    expect_relative(unserved.value, 1, 1e-14);
    expect(was_warned("no consumers are left out: 1"));
    netrel_estimate none = {.size = sizeof none};
    expect_ok(netrel_criterion_set_terminals(ctx, criterion, (int32_t[]){3}, 1));
    expect_ok(netrel_reliability_compute(ctx, graph, criterion, 0, &none));
    expect(none.reliability == 0 && none.exact);
    netrel_service_free(service);
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
}
END_TEST

START_TEST(unreached_consumers_are_those_that_enumeration_finds)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        service_problem made =
            random_service(seed, (wishes){.sources = seed % 2, .one_way = seed % 3 > 0, .most = 8});
        netrel_estimate estimate = {.size = sizeof estimate};
        netrel_context_clear_warnings(ctx);
        expect_ok(netrel_reliability_compute(ctx, made.network.graph, made.network.criterion, 0,
                                             &estimate));
        expect(was_warned("never served") == (oracle_loss(&made, UINT32_MAX, NULL) > 0));
        free_problem(&made.network);
    }
}
END_TEST

START_TEST(misuse_is_refused)
{
    netrel_graph *graph = NULL;
    netrel_criterion *criterion = make_chain(&graph, 0);
    netrel_criterion *connected = criterion_for(graph, NETREL_RULE_CONNECTED, NULL);
    netrel_service *service = NULL;
    netrel_quantity quantity = QUANTITY;
    netrel_consumer consumer = {.size = sizeof consumer};
    const double one = 1, negative = -1;
    const netrel_status bad = NETREL_ERROR_ARGUMENT;
    expect_error(netrel_service_compute(ctx, graph, connected, NULL, NULL, 0, &service), bad,
                 "NETREL_RULE_SERVICE");
    expect_error(netrel_service_compute(ctx, graph, criterion, &one, NULL, 1, &service), bad,
                 "both");
    expect_error(netrel_service_compute(ctx, graph, criterion, &one, &negative, 1, &service), bad,
                 "MTTR");
    expect_ok(netrel_service_compute(ctx, graph, criterion, NULL, NULL, 0, &service));
    expect_error(netrel_service_get_consumer(ctx, service, 2, &consumer), bad, "no consumer 2");
    expect_error(netrel_service_get_total(ctx, service, 4, &quantity), bad, "no total 4");
    expect_error(netrel_service_get_total(ctx, service, NETREL_TOTAL_OUTAGE, &quantity), bad,
                 "repair times");
    expect_error(netrel_service_evaluate_loads(ctx, service, &one, 1, &quantity), bad, "loads");
    expect_error(
        netrel_service_evaluate_loads(ctx, service, (double[]){0, INFINITY, 0, 0}, 4, &quantity),
        bad, "infinite");
    netrel_service_free(service);
    expect_ok(netrel_criterion_set_sources(ctx, criterion, NULL, 0));
    expect_ok(netrel_service_compute(ctx, graph, criterion, NULL, NULL, 0, &service));
    expect_error(netrel_service_evaluate_loads(ctx, service, (double[4]){0}, 4, &quantity), bad,
                 "pair");
    netrel_service_free(service);
    expect_ok(netrel_criterion_set_weights(ctx, criterion, (double[4]){0}, 4));
    expect_error(netrel_service_compute(ctx, graph, criterion, NULL, NULL, 0, &service), bad,
                 "no consumer");
    netrel_criterion_free(connected);
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
}
END_TEST

static int32_t ignore_set(void *user, const int32_t *components, int32_t length)
{
    (void)user, (void)components, (void)length;
    return 0;
}

#define expect_refused(call)                                                                       \
    expect_error(call, NETREL_ERROR_UNSUPPORTED, "the service criterion has no")

START_TEST(calls_that_cannot_serve_it_refuse_by_name)
{
    netrel_graph *graph = NULL;
    netrel_criterion *criterion = make_chain(&graph, 0);
    netrel_spectrum *sampled = NULL, *spectrum = NULL;
    netrel_importance_spectrum *importance = NULL;
    netrel_ternary *ternary = NULL;
    netrel_diagram *diagram = NULL;
    netrel_smallest_cuts cuts = {.size = sizeof cuts};
    netrel_estimate estimate = {.size = sizeof estimate};
    netrel_quantity frequency = QUANTITY, outage = QUANTITY;
    const double one = 1;
    int32_t stopped = 0;
    expect_refused(netrel_spectrum_compute(ctx, graph, criterion, 0, &spectrum));
    expect_refused(
        netrel_importance_spectrum_compute(ctx, graph, criterion, 0, NULL, 0, &importance));
    expect_refused(
        netrel_ternary_compute(ctx, graph, criterion, 0, (int32_t[]){1, 2}, 2, &ternary));
    expect_refused(netrel_diagram_compile(ctx, graph, criterion, 0, &diagram));
    expect_refused(netrel_sets_enumerate(ctx, graph, criterion, 0, NETREL_SETS_CUTS, 0, ignore_set,
                                         NULL, &stopped));
    expect_refused(netrel_smallest_cuts_compute(ctx, graph, criterion, 0, &cuts));
    expect_refused(netrel_availability_simulate(ctx, graph, criterion, 0, &one, &one, 1, 100,
                                                &estimate, &frequency, &outage));
    set_integer(NETREL_OPTION_SAMPLES, 100);
    expect_ok(netrel_spectrum_compute_shard(ctx, graph, NULL, 0, 0, 2, &sampled));
    expect_refused(netrel_spectrum_compute_shard(ctx, graph, criterion, 0, 0, 2, &spectrum));
    expect_refused(netrel_spectrum_extend(ctx, sampled, graph, criterion, &spectrum));
    netrel_spectrum_free(sampled);
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
}
END_TEST

static double chain_served(double p)
{
    return (p + 3 * p * p) / 4;
}

START_TEST(several_states_are_served)
{
    enum { SAMPLES = 100000 };
    netrel_graph *graph = NULL;
    netrel_criterion *criterion = make_chain(&graph, 0);
    const double want[] = {chain_served(0.7), chain_served(0.9) - chain_served(0.7),
                           1 - chain_served(0.9)};
    for (int32_t sampled = 0; sampled < 2; sampled++) {
        netrel_quantity states[3] = {QUANTITY};
        set_integer(NETREL_OPTION_SAMPLES, SAMPLES);
        set_integer(NETREL_OPTION_METHOD, sampled ? NETREL_METHOD_CRUDE : NETREL_METHOD_AUTO);
        expect_ok(netrel_multistate_compute(ctx, graph, criterion, 0, NETREL_STATES_RANKED,
                                            (double[]){0.7, 0.2, 0.1}, 1, 3, states));
        for (int32_t i = 0; i < 3; i++)
            expect_within(states[i].value, want[i],
                          sampled ? 10 * most_binomial_error(0.5, SAMPLES) : 1e-14);
    }
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
}
END_TEST

static netrel_status serve_everyone(netrel_context *own, void *argument)
{
    const problem *network = argument;
    const double mtbf = 9, mttr = 1, loss = 1;
    netrel_service *service = NULL;
    netrel_quantity chance = QUANTITY;
    netrel_context_set_integer(own, NETREL_OPTION_SAMPLES, 2000);
    netrel_status status =
        netrel_service_compute(own, network->graph, network->criterion, &mtbf, &mttr, 1, &service);
    netrel_service_free(service);
    return status != NETREL_OK
               ? status
               : netrel_service_compute_exceedance(own, network->graph, network->criterion, NULL,
                                                   NULL, 0, &loss, 1, &chance);
}

START_TEST(failed_allocations_and_cancels_are_survived)
{
    for (uint64_t seed = 0; seed < 4; seed++) {
        service_problem made =
            random_service(seed, (wishes){.sources = seed % 2, .one_way = seed < 2});
        expect_survives_allocation_failures(serve_everyone, &made.network);
        expect_survives_cancels(serve_everyone, &made.network);
        free_problem(&made.network);
    }
}
END_TEST

TESTS(consumers_and_totals_agree_with_enumeration, sampled_totals_lie_within_their_errors,
      losses_are_exceeded_as_the_closed_form_says, what_is_left_out_or_never_served_is_said,
      unreached_consumers_are_those_that_enumeration_finds, misuse_is_refused,
      calls_that_cannot_serve_it_refuse_by_name, several_states_are_served,
      failed_allocations_and_cancels_are_survived)
