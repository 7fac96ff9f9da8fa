/* Lifetimes, availability and sampled plans under the service criterion. */
#include "../design/planning.h"
#include "service_oracle.h"

enum { LIVES = 4000 };

static double rate_of(int32_t part, bool alike)
{
    return alike ? 1 : 0.5 + part % 3;
}

static netrel_status compute_lifetime(netrel_context *own, const problem *made, bool alike,
                                      netrel_lifetime **lifetime)
{
    netrel_law laws[MAX_PARTS];
    for (int32_t c = 0; c < MAX_PARTS; c++)
        laws[c] = (netrel_law){.size = sizeof *laws};
    for (int32_t i = 0; i < made->count; i++)
        laws[made->component[i]] = (netrel_law){
            .size = sizeof *laws, .family = NETREL_LAW_EXPONENTIAL, .scale = 1 / rate_of(i, alike)};
    return netrel_lifetime_compute(own, made->graph, made->criterion, 0, laws,
                                   made->links + made->nodes, lifetime);
}

static double loss_by(service_problem made, bool alike, double time)
{
    for (int32_t i = 0; i < made.network.count; i++) {
        made.network.p[i] = exp(-rate_of(i, alike) * time);
        made.network.q[i] = -expm1(-rate_of(i, alike) * time);
    }
    return oracle_service(&made).unreliability;
}

/* With constant rates the states form a Markov chain, which only ever loses components. */
static double mean_by_chain(const service_problem *made, bool alike)
{
    static double means[1 << 9];
    for (uint32_t state = 0; state < 1U << made->network.count; state++) {
        double rates = 0, sum = 1 - oracle_loss(made, state, NULL);
        for (int32_t i = 0; i < made->network.count; i++) {
            rates += state >> i & 1 ? rate_of(i, alike) : 0;
            sum += state >> i & 1 ? rate_of(i, alike) * means[state ^ 1U << i] : 0;
        }
        if (state == 0 && sum > 1e-12)
            return INFINITY;
        means[state] = state ? sum / rates : 0;
    }
    return means[(1U << made->network.count) - 1];
}

static void expect_lifetime_matches(const service_problem *made, bool alike, bool exact)
{
    netrel_lifetime *lifetime;
    netrel_estimate got = {.size = sizeof got};
    netrel_quantity mean = {.size = sizeof mean};
    set_integer(NETREL_OPTION_METHOD, exact ? NETREL_METHOD_EXACT : NETREL_METHOD_CRUDE);
    expect_ok(compute_lifetime(ctx, &made->network, alike, &lifetime));
    expect_ok(netrel_lifetime_evaluate(ctx, lifetime, &(double){0.3}, 1, &got));
    expect_ok(netrel_lifetime_evaluate_mean(ctx, lifetime, &mean));
    netrel_lifetime_free(lifetime);
    double want = loss_by(*made, alike, 0.3), want_mean = mean_by_chain(made, alike);
    if (exact)
        expect_relative(got.unreliability, want, 1e-12);
    else
        expect_estimate(got.unreliability, got.std_error, fmin(want, 1),
                        most_binomial_error(0.5, LIVES));
    expect(!isinf(mean.value) == !isinf(want_mean));
    if (!isinf(want_mean))
        expect_within(mean.value, want_mean, 5 * mean.std_error + 1e-8);
    expect(mean.std_error <= 4 / sqrt(LIVES)); /* no life varies more than the longest of 9 parts */
}

START_TEST(lifetimes_agree_with_enumeration)
{
    set_integer(NETREL_OPTION_SAMPLES, LIVES);
    for (uint64_t seed = 0; seed < 100; seed++) {
        set_integer(NETREL_OPTION_SEED, seed);
        service_problem made =
            random_service(seed, (wishes){.sources = seed % 2, .one_way = seed % 3 > 0, .most = 9});
        expect_lifetime_matches(&made, seed % 5 == 0, true);
        expect_lifetime_matches(&made, seed % 5 == 0, false);
        free_problem(&made.network);
    }
}
END_TEST

static netrel_criterion *fed_from_first(const netrel_graph *graph)
{
    netrel_criterion *criterion = criterion_for(graph, NETREL_RULE_SERVICE, NULL);
    expect_ok(netrel_criterion_set_sources(ctx, criterion, (int32_t[]){0}, 1));
    return criterion;
}

/* Alike laws would call for a spectrum, which service does not have. Early on, a node of a complete
 * graph is cut off only when its own links are, or those of the source. */
START_TEST(a_wide_network_samples_lives)
{
    netrel_graph *graph = generate_network(NETREL_TOPOLOGY_COMPLETE, 24);
    netrel_criterion *criterion = fed_from_first(graph);
    netrel_law law = {.size = sizeof law, .family = NETREL_LAW_EXPONENTIAL, .scale = 1};
    netrel_lifetime *lifetime;
    netrel_estimate got = {.size = sizeof got};
    set_integer(NETREL_OPTION_SAMPLES, 20000);
    expect_ok(netrel_lifetime_compute(ctx, graph, criterion, 0, &law, 1, &lifetime));
    expect_ok(netrel_lifetime_evaluate(ctx, lifetime, &(double){-log(0.25)}, 1, &got));
    double want = 2 * pow(0.75, 23);
    expect_within(got.unreliability, want, 0.05 * want + 5 * got.std_error);
    expect(got.std_error <= most_binomial_error(1.05 * want, 20000));
    netrel_lifetime_free(lifetime);
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
}
END_TEST

/* Along a line, the k-th node is served while k links are up, and fails k times as often as one. */
START_TEST(availability_of_a_line_has_its_closed_form)
{
    netrel_graph *graph = parse_graph("a b\nb c\nc d\n");
    netrel_criterion *criterion = fed_from_first(graph);
    const double up = 9, repair = 1, p = 0.9, rate = (p + 2 * p * p + 3 * p * p * p) / up / 3;
    netrel_estimate got = {.size = sizeof got};
    netrel_quantity frequency = {.size = sizeof frequency}, outage = frequency;
    expect_ok(netrel_availability_compute(ctx, graph, criterion, 0, &up, &repair, 1, &got,
                                          &frequency, &outage));
    expect_relative(got.reliability, (p + p * p + p * p * p) / 3, 1e-14);
    expect_relative(frequency.value, rate, 1e-14);
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_CRUDE);
    set_integer(NETREL_OPTION_SAMPLES, 40000);
    expect_ok(netrel_availability_compute(ctx, graph, criterion, 0, &up, &repair, 1, &got,
                                          &frequency, &outage));
    expect_estimate(frequency.value, frequency.std_error, rate,
                    0.3 * most_binomial_error(0.5, 40000));
    expect_error(netrel_availability_simulate(ctx, graph, criterion, 0, &up, &repair, 1, 100, &got,
                                              &frequency, &outage),
                 NETREL_ERROR_UNSUPPORTED, "service");
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
}
END_TEST

/* A radial feeder with two ties that could be built. */
static netrel_design *feeder_design(void)
{
    netrel_graph *graph =
        parse_graph("from,to,q\ns,a,0.01\na,b,0.2\nb,c,0.1\na,d,0.05\nd,e,0.3\nc,e,1\ns,c,1\n");
    netrel_criterion *criterion = fed_from_first(graph);
    netrel_design *design;
    expect_ok(netrel_design_new(ctx, graph, criterion, 0, &design));
    expect_ok(netrel_design_set_candidates(ctx, design, NETREL_LINKS, NULL, NULL, &(double){0.99},
                                           NULL, 1));
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
    return design;
}

START_TEST(a_sampled_plan_is_the_exact_one)
{
    netrel_design *design = feeder_design();
    outcome best = solve(design, NETREL_GOAL_BUDGET, 2);
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_CRUDE);
    set_integer(NETREL_OPTION_SAMPLES, 20000);
    outcome got = solve(design, NETREL_GOAL_BUDGET, 2);
    expect(best.summary.optimal && !got.summary.optimal);
    expect(acted_on(&got, NETREL_ACTION_REINFORCE) == acted_on(&best, NETREL_ACTION_REINFORCE));
    expect_estimate(got.after.unreliability, got.after.std_error, best.after.unreliability,
                    most_binomial_error(best.after.unreliability, 20000));
    expect(got.summary.bound_unreliability <= best.after.unreliability);
    netrel_design_free(design);
}
END_TEST

static netrel_status plan_feeder(netrel_context *own, void *design)
{
    netrel_plan *plan = NULL;
    netrel_status status = netrel_plan_compute(own, design, NETREL_GOAL_BUDGET, 3, &plan);
    netrel_plan_free(plan);
    return status;
}

static netrel_status sample_lifetime(netrel_context *own, void *made)
{
    netrel_lifetime *lifetime = NULL;
    netrel_context_set_integer(own, NETREL_OPTION_METHOD, NETREL_METHOD_CRUDE);
    netrel_context_set_integer(own, NETREL_OPTION_SAMPLES, 3000);
    netrel_status status = compute_lifetime(own, made, false, &lifetime);
    netrel_lifetime_free(lifetime);
    return status;
}

START_TEST(failed_allocations_and_cancels_lose_nothing)
{
    netrel_design *design = feeder_design();
    service_problem made = random_service(3, (wishes){.most = 9});
    expect_survives_allocation_failures(plan_feeder, design);
    expect_survives_cancels(plan_feeder, design);
    expect_survives_allocation_failures(sample_lifetime, &made.network);
    expect_survives_cancels(sample_lifetime, &made.network);
    free_problem(&made.network);
    netrel_design_free(design);
}
END_TEST

TESTS(lifetimes_agree_with_enumeration, a_wide_network_samples_lives,
      availability_of_a_line_has_its_closed_form, a_sampled_plan_is_the_exact_one,
      failed_allocations_and_cancels_lose_nothing)
