/* Random feeders and meshes with devices, against a plain count of their faults. */
#include "support.h"

#include "core/random.h"

#include <math.h>
#include <string.h>

enum { NODES = 8, MOST_LINKS = 12, MOST_PARTS = NODES + MOST_LINKS, CASES = 300 };

typedef struct network {
    int32_t links, sources, from[MOST_LINKS], to[MOST_LINKS];
    int32_t devices[MOST_LINKS][2];
    uint8_t one_way[MOST_LINKS];
    double standby[MOST_LINKS], weights[NODES], mtbf[MOST_PARTS], mttr[MOST_PARTS], switching;
} network;

/* The sources are the first nodes. A radial network is a tree with one source. */
static network draw_network(int32_t seed, bool radial, double mtbf)
{
    nr_random random = nr_random_stream(1, "devices", (uint64_t)seed);
    network net = {.links = NODES - 1 + (radial ? 0 : (int32_t)nr_random_below(&random, 6)),
                   .sources = radial ? 1 : 1 + seed % 2,
                   .switching = seed % 3 ? 2 : 0};
    describe_case("seed %d", (int)seed);
    for (int32_t link = 0; link < net.links; link++) {
        bool in_tree = link < NODES - 1;
        net.to[link] = in_tree ? link + 1 : (int32_t)nr_random_below(&random, NODES);
        net.from[link] = (int32_t)nr_random_below(&random, in_tree ? (uint32_t)link + 1 : NODES);
        net.one_way[link] = seed % 5 == 0 && nr_random_below(&random, 3) == 0;
        net.standby[link] = !in_tree && nr_random_below(&random, 2);
        for (int end = 0; end < 2 && net.from[link] != net.to[link]; end++)
            net.devices[link][end] = (int32_t)fmax(nr_random_below(&random, 6) - 3.0, 0);
    }
    net.devices[0][0] = NETREL_DEVICE_AUTOMATIC;
    for (int32_t c = 0; c < net.links + NODES; c++) {
        bool fails = c == 0 || nr_random_below(&random, c < net.links ? 3 : 2) > 0;
        net.mtbf[c] = fails ? mtbf * (1 + nr_random_unit(&random)) : NAN;
        net.mttr[c] = fails ? 1 + 8 * nr_random_unit(&random) : NAN;
    }
    for (int32_t node = net.sources; node < NODES; node++)
        net.weights[node] = node == NODES - 1 ? 1 : nr_random_below(&random, 4);
    return net;
}

static bool stops_fault(const network *net, int32_t link, int end, bool first_stage)
{
    const int32_t *kinds = net->devices[link];
    if (net->standby[link] != 0)
        return kinds[end] || !kinds[!end];
    return first_stage ? kinds[end] == NETREL_DEVICE_AUTOMATIC : kinds[end] != 0;
}

/* Sets of components and of nodes are bits. Gives the nodes that the faults cut off. */
static uint32_t cut_off(const network *net, uint32_t down, bool first_stage)
{
    for (int round = 0; round < MOST_PARTS; round++)
        for (int32_t link = 0; link < net->links; link++)
            for (int end = 0; end < 2; end++) {
                uint32_t both = 1U << link | 1U << (net->links + (end ? net->to : net->from)[link]);
                down |= down & both && !stops_fault(net, link, end, first_stage) ? both : 0;
            }
    uint32_t up = ~(down >> net->links), fed = ((1U << net->sources) - 1) & up;
    for (int round = 0; round < NODES; round++)
        for (int32_t link = 0; link < net->links; link++) {
            if (down >> link & 1 || (first_stage && net->standby[link] != 0))
                continue;
            fed |= (fed >> net->from[link] & 1) << net->to[link] & up;
            fed |= (fed >> net->to[link] & !net->one_way[link]) << net->from[link] & up;
        }
    return ~fed;
}

/* How long a single fault keeps a node out. */
static double outage_of(const network *net, int32_t c, int32_t node)
{
    if (isnan(net->mttr[c]))
        return 0;
    if (cut_off(net, 1U << c, false) >> node & 1)
        return net->mttr[c];
    return cut_off(net, 1U << c, true) >> node & 1 ? fmin(net->switching, net->mttr[c]) : 0;
}

static double loss_by_fault(const network *net, int32_t c)
{
    double loss = 0;
    for (int32_t node = 0; !isnan(net->mtbf[c]) && node < NODES; node++)
        loss += net->weights[node] * outage_of(net, c, node) / (net->mtbf[c] + net->mttr[c]);
    return loss;
}

typedef struct problem {
    netrel_graph *graph;
    netrel_criterion *criterion;
    netrel_service *service;
} problem;

static problem solve(const network *net)
{
    problem made = {0};
    int32_t links[2 * MOST_LINKS], nodes[2 * MOST_LINKS], kinds[2 * MOST_LINKS], count = 0;
    for (int32_t place = 0; place < 2 * net->links; place++) {
        links[count] = place / 2;
        nodes[count] = (place % 2 ? net->to : net->from)[place / 2];
        kinds[count] = net->devices[place / 2][place % 2];
        count += kinds[count] != 0;
    }
    expect_ok(netrel_graph_new(ctx, NODES, net->from, net->to, net->links, &made.graph));
    expect_ok(netrel_graph_set_one_way(ctx, made.graph, net->one_way, net->links));
    expect_ok(netrel_graph_set_attribute(ctx, made.graph, NETREL_LINKS, "standby", net->standby,
                                         net->links));
    expect_ok(netrel_graph_set_devices(ctx, made.graph, links, nodes, kinds, count));
    expect_ok(netrel_graph_set_switching(ctx, made.graph, net->switching));
    expect_ok(netrel_criterion_new(ctx, NETREL_RULE_SERVICE, &made.criterion));
    expect_ok(netrel_criterion_set_sources(ctx, made.criterion, (int32_t[]){0, 1}, net->sources));
    expect_ok(netrel_criterion_set_weights(ctx, made.criterion, net->weights, NODES));
    expect_ok(netrel_service_compute(ctx, made.graph, made.criterion, net->mtbf, net->mttr,
                                     net->links + NODES, &made.service));
    return made;
}

static void release(problem made)
{
    netrel_service_free(made.service);
    netrel_criterion_free(made.criterion);
    netrel_graph_free(made.graph);
}

static netrel_consumer consumer_at(problem made, int32_t index)
{
    netrel_consumer consumer = {.size = sizeof consumer};
    expect_ok(netrel_service_get_consumer(ctx, made.service, index, &consumer));
    return consumer;
}

static netrel_quantity total_of(problem made, int32_t total)
{
    netrel_quantity quantity = {.size = sizeof quantity};
    expect_ok(netrel_service_get_total(ctx, made.service, total, &quantity));
    return quantity;
}

/* At a mean up time of 1e9, overlaps add less than 1e-14. */
START_TEST(rare_faults_add_up)
{
    for (int32_t seed = 0; seed < CASES; seed++) {
        network net = draw_network(seed, seed % 4 == 0, 1e9);
        problem made = solve(&net);
        double loss = 0, interruptions = 0, weight = total_of(made, NETREL_TOTAL_WEIGHT).value;
        for (int32_t i = 0; i < netrel_service_count(made.service); i++) {
            netrel_consumer consumer = consumer_at(made, i);
            double down = 0, frequency = 0;
            for (int32_t c = 0; c < net.links + NODES; c++) {
                double outage = outage_of(&net, c, consumer.to);
                down += outage > 0 ? outage / net.mtbf[c] : 0;
                frequency += outage > 0 ? 1 / net.mtbf[c] : 0;
            }
            expect(consumer.exact);
            expect_within(consumer.unreliability, down, 1e-14);
            expect_within(consumer.frequency, frequency, 1e-14);
            loss += consumer.weight * down;
            interruptions += consumer.weight * frequency;
        }
        expect_within(total_of(made, NETREL_TOTAL_LOSS).value, loss, 1e-14 * weight);
        expect_within(total_of(made, NETREL_TOTAL_FREQUENCY).value, interruptions / weight, 1e-14);
        release(made);
    }
}
END_TEST

START_TEST(overlapping_repairs_match_enumeration)
{
    for (int32_t seed = 0; seed < 90; seed += 3) {
        network net = draw_network(seed, false, 20);
        int32_t failing[9], count = 0;
        for (int32_t c = 0; c < net.links + NODES; c++)
            if (!isnan(net.mtbf[c]) && count < LENGTH(failing))
                failing[count++] = c;
            else
                net.mtbf[c] = net.mttr[c] = NAN;
        double loss = 0;
        for (uint32_t state = 0; state < 1U << count; state++) {
            uint32_t down = 0;
            double chance = 1;
            for (int32_t i = 0; i < count; i++) {
                int32_t c = failing[i];
                down |= (state >> i & 1) << c;
                chance *= (state >> i & 1 ? net.mttr : net.mtbf)[c] / (net.mtbf[c] + net.mttr[c]);
            }
            uint32_t out = cut_off(&net, down, false);
            for (int32_t node = 0; node < NODES; node++)
                loss += chance * net.weights[node] * (out >> node & 1);
        }
        problem made = solve(&net);
        expect_relative(total_of(made, NETREL_TOTAL_LOSS).value, loss, 1e-12);
        release(made);
    }
}
END_TEST

/* There, a consumer is served just while no fault keeps it out. */
START_TEST(radial_feeders_are_exact_however_often_they_fail)
{
    for (int32_t seed = 0; seed < CASES; seed++) {
        network net = draw_network(seed, true, 20);
        problem made = solve(&net);
        for (int32_t i = 0; i < netrel_service_count(made.service); i++) {
            netrel_consumer consumer = consumer_at(made, i);
            double served = 1, hazard = 0;
            for (int32_t c = 0; c < net.links + NODES; c++) {
                double outage = outage_of(&net, c, consumer.to), cycle = net.mtbf[c] + net.mttr[c];
                served *= outage > 0 ? 1 - outage / cycle : 1;
                hazard += outage > 0 ? 1 / (cycle - outage) : 0;
            }
            expect_relative(consumer.reliability, served, 1e-12);
            expect_relative(consumer.unreliability, 1 - served, 1e-12);
            expect_relative(consumer.frequency, served * hazard, 1e-11);
        }
        release(made);
    }
}
END_TEST

START_TEST(the_gradient_is_the_slope_of_the_loss)
{
    for (int32_t seed = 0; seed < 60; seed++) {
        network net = draw_network(seed, false, 50);
        problem made = solve(&net);
        netrel_gradient *gradient = NULL;
        int32_t components[MOST_PARTS];
        double birnbaum[MOST_PARTS], loss = total_of(made, NETREL_TOTAL_LOSS).value;
        expect_ok(netrel_service_compute_gradient(ctx, made.graph, made.criterion, net.mtbf,
                                                  net.mttr, net.links + NODES, &gradient));
        int32_t count = netrel_gradient_count(gradient);
        expect_ok(netrel_gradient_get_components(ctx, gradient, components, count));
        expect_ok(
            netrel_gradient_get_measure(ctx, gradient, NETREL_MEASURE_BIRNBAUM, birnbaum, count));
        for (int32_t i = 0; i < count; i++) {
            int32_t c = components[i];
            network worse = net;
            worse.mtbf[c] =
                net.mttr[c] / (net.mttr[c] / (net.mtbf[c] + net.mttr[c]) + 1e-6) - net.mttr[c];
            problem other = solve(&worse);
            double rise = total_of(other, NETREL_TOTAL_LOSS).value - loss;
            expect_within(birnbaum[i], rise / 1e-6 / total_of(made, NETREL_TOTAL_WEIGHT).value,
                          1e-5);
            release(other);
        }
        netrel_gradient_free(gradient);
        release(made);
    }
}
END_TEST

START_TEST(segments_cut_off_what_their_members_do)
{
    for (int32_t seed = 0; seed < CASES; seed++) {
        network net = draw_network(seed, false, 100);
        problem made = solve(&net);
        int32_t segments[MOST_PARTS], count = 0;
        double losses[MOST_PARTS];
        expect_ok(netrel_graph_find_segments(ctx, made.graph, segments, net.links + NODES, &count));
        expect_ok(
            netrel_service_compute_segment_losses(ctx, made.graph, made.criterion, losses, count));
        for (int32_t c = 0; c < net.links + NODES; c++) {
            uint32_t out = cut_off(&net, 1U << c, false);
            double loss = 0;
            for (int32_t node = 0; node < NODES; node++)
                loss += net.weights[node] * (out >> node & 1);
            expect(losses[segments[c]] == loss);
        }
        release(made);
    }
}
END_TEST

START_TEST(a_new_device_saves_what_a_new_count_says)
{
    for (int32_t seed = 0; seed < 100; seed++) {
        network net = draw_network(seed, false, 100);
        problem made = solve(&net);
        double savings[2 * MOST_LINKS];
        expect_ok(netrel_service_compute_device_savings(ctx, made.graph, made.criterion, net.mtbf,
                                                        net.mttr, net.links + NODES, savings,
                                                        2 * net.links));
        for (int32_t place = 0; place < 2 * net.links; place++) {
            network better = net;
            int32_t *kind = &better.devices[place / 2][place % 2];
            *kind = *kind || net.standby[place / 2] != 0 ? *kind : NETREL_DEVICE_MANUAL;
            double saving = 0;
            for (int32_t c = 0; c < net.links + NODES; c++)
                saving += loss_by_fault(&net, c) - loss_by_fault(&better, c);
            expect_within(savings[place], saving, 1e-13);
        }
        release(made);
    }
}
END_TEST

/* The loss when two components never fail. */
static double loss_without(network net, int32_t first, int32_t second)
{
    net.mtbf[first] = net.mtbf[second] = INFINITY;
    net.mttr[first] = net.mttr[second] = 1;
    problem made = solve(&net);
    double loss =
        total_of(made, NETREL_TOTAL_LOSS).value / total_of(made, NETREL_TOTAL_WEIGHT).value;
    release(made);
    return loss;
}

static netrel_design *offer_perfection(const network *net, problem made)
{
    netrel_design *design = NULL;
    for (int32_t c = 0; c < net->links + NODES; c++) {
        bool is_link = c < net->links;
        int32_t index = is_link ? c : c - net->links;
        double q = isnan(net->mtbf[c]) ? 0 : net->mttr[c] / (net->mtbf[c] + net->mttr[c]);
        expect_ok(netrel_graph_set_probabilities(
            ctx, made.graph, is_link ? NETREL_LINKS : NETREL_NODES, &index, NULL, &q, 1));
    }
    expect_ok(netrel_design_new(ctx, made.graph, made.criterion, 0, &design));
    for (int32_t kind = NETREL_LINKS; kind <= NETREL_NODES; kind++)
        expect_ok(
            netrel_design_set_candidates(ctx, design, kind, NULL, NULL, NULL, &(double){0}, 1));
    return design;
}

START_TEST(a_plan_of_two_steps_is_the_best_pair)
{
    for (int32_t seed = 0; seed < 60; seed += 3) {
        network net = draw_network(seed, false, 50);
        problem made = solve(&net);
        netrel_design *design = offer_perfection(&net, made);
        netrel_plan *plan = NULL;
        netrel_plan_step first = {.size = sizeof first}, last = first;
        expect_ok(netrel_plan_compute(ctx, design, NETREL_GOAL_BUDGET, 2, &plan));
        expect_ok(netrel_plan_get_step(ctx, plan, 0, &first));
        expect_ok(netrel_plan_get_step(ctx, plan, netrel_plan_count(plan) - 1, &last));
        double best = 1;
        for (int32_t a = 0; a < net.links + NODES; a++)
            for (int32_t b = 0; b < a; b++)
                best = fmin(best, loss_without(net, a, b));
        expect_relative(loss_without(net, first.component, last.component), best, 1e-10);
        expect_relative(last.unreliability, best, 1e-10);
        netrel_plan_free(plan);
        netrel_design_free(design);
        release(made);
    }
}
END_TEST

START_TEST(samples_agree_with_exact_results)
{
    enum { SAMPLES = 20000 };
    for (int32_t seed = 0; seed < 20; seed++) {
        network net = draw_network(seed, false, 50);
        set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_EXACT);
        problem exact = solve(&net);
        set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_CRUDE);
        set_integer(NETREL_OPTION_SAMPLES, SAMPLES);
        problem sampled = solve(&net);
        double weight = total_of(exact, NETREL_TOTAL_WEIGHT).value;
        netrel_quantity loss = total_of(sampled, NETREL_TOTAL_LOSS),
                        rate = total_of(sampled, NETREL_TOTAL_FREQUENCY);
        expect(!loss.exact && !rate.exact && loss.low < loss.value && loss.value < loss.high);
        expect_estimate(loss.value, loss.std_error, total_of(exact, NETREL_TOTAL_LOSS).value,
                        3 * weight * most_binomial_error(0.5, SAMPLES));
        /* A sample's frequency is at most the sum of the rates. */
        expect_estimate(rate.value, rate.std_error, total_of(exact, NETREL_TOTAL_FREQUENCY).value,
                        3 * MOST_PARTS / 50.0 * most_binomial_error(0.5, SAMPLES));
        release(exact);
        release(sampled);
    }
}
END_TEST

START_TEST(other_analyses_refuse_devices_until_they_are_removed)
{
    network net = draw_network(1, true, 100);
    problem made = solve(&net);
    netrel_estimate estimate = {.size = sizeof estimate};
    netrel_graph *copy = NULL;
    set_every_q(made.graph, NETREL_LINKS, 0.1);
    expect_ok(netrel_graph_copy(ctx, made.graph, &copy));
    expect_error(netrel_reliability_compute(ctx, copy, made.criterion, 0, &estimate),
                 NETREL_ERROR_UNSUPPORTED, "cannot serve devices");
    expect_error(
        netrel_graph_set_devices(ctx, copy, &(int32_t){0}, &(int32_t){0}, &(int32_t){3}, 1),
        NETREL_ERROR_ARGUMENT, "no kind of device 3");
    expect_ok(netrel_graph_set_devices(ctx, copy, NULL, NULL, NULL, 0));
    expect_ok(netrel_reliability_compute(ctx, copy, made.criterion, 0, &estimate));
    expect_error(netrel_graph_set_switching(ctx, copy, 1), NETREL_ERROR_ARGUMENT, "no devices");
    netrel_graph_free(copy);
    release(made);
}
END_TEST

static netrel_status use_devices(netrel_context *own, void *argument)
{
    static const char table[] = "link,node,kind\n1,1,breaker\n3,3,switch\n";
    static const double mtbf = 100, mttr = 5;
    const problem *given = argument;
    netrel_graph *graph = NULL, *rest = NULL;
    netrel_service *service = NULL;
    netrel_gradient *gradient = NULL;
    int32_t segments[8], count = 0;
    double values[8];
    netrel_status status =
        netrel_graph_new(own, 4, (int32_t[]){0, 1, 2, 0, 1}, (int32_t[]){1, 2, 3, 3, 3}, 5, &graph);
    status = status ? status : netrel_graph_set_one_way(own, graph, (uint8_t[]){0, 1, 0, 0, 0}, 5);
    status = status ? status : netrel_graph_parse_devices(own, graph, NULL, table, strlen(table));
    status = status ? status : netrel_graph_set_switching(own, graph, 1);
    status = status ? status : netrel_graph_drop_links(own, graph, &(int32_t){4}, 1, &rest);
    status = status ? status : netrel_graph_find_segments(own, rest, segments, 8, &count);
    status =
        status ? status
               : netrel_service_compute_segment_losses(own, rest, given->criterion, values, count);
    status = status ? status
                    : netrel_service_compute_device_savings(own, rest, given->criterion, &mtbf,
                                                            &mttr, 1, values, 8);
    status = status
                 ? status
                 : netrel_service_compute(own, rest, given->criterion, &mtbf, &mttr, 1, &service);
    status = status ? status
                    : netrel_service_compute_gradient(own, rest, given->criterion, &mtbf, &mttr, 1,
                                                      &gradient);
    netrel_gradient_free(gradient);
    netrel_service_free(service);
    netrel_graph_free(rest);
    netrel_graph_free(graph);
    return status;
}

static netrel_status plan_with_devices(netrel_context *own, void *design)
{
    netrel_plan *plan = NULL;
    netrel_status status = netrel_plan_compute(own, design, NETREL_GOAL_BUDGET, 1, &plan);
    netrel_plan_free(plan);
    return status;
}

START_TEST(failed_allocations_leak_nothing)
{
    problem given = {0};
    expect_ok(netrel_criterion_new(ctx, NETREL_RULE_SERVICE, &given.criterion));
    expect_ok(netrel_criterion_set_sources(ctx, given.criterion, &(int32_t){0}, 1));
    expect_survives_allocation_failures(use_devices, &given);
    release(given);
    network net = draw_network(3, true, 50);
    given = solve(&net);
    netrel_design *design = offer_perfection(&net, given);
    expect_survives_allocation_failures(plan_with_devices, design);
    netrel_design_free(design);
    release(given);
}
END_TEST

TESTS(rare_faults_add_up, overlapping_repairs_match_enumeration,
      radial_feeders_are_exact_however_often_they_fail, the_gradient_is_the_slope_of_the_loss,
      segments_cut_off_what_their_members_do, a_new_device_saves_what_a_new_count_says,
      a_plan_of_two_steps_is_the_best_pair, samples_agree_with_exact_results,
      other_analyses_refuse_devices_until_they_are_removed, failed_allocations_leak_nothing)
