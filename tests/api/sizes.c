/* Every call that takes a struct, from a program whose structs differ in size from the library's.
 * They are larger here, and smaller when .ci/released runs this with a library whose structs have
 * grown. The network is two parallel links, so that every result has a closed form. */
#include "support.h"

#include <fcntl.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

/* The library of .ci/released knows GROWN bytes more of each struct than the headers do. */
enum { GROWN = 64, UNTOUCHED = 0xA5 };

static const double q = 0.1, tolerance = 1e-9;
static netrel_graph *graph;

/* The bytes that this program adds to each struct, as if it had later headers. */
static size_t added;

/* An array of structs that ends at a page which can be neither read nor written. */
static void *fenced(size_t known, size_t count)
{
    size_t page = (size_t)sysconf(_SC_PAGESIZE);
    uint64_t size = known + added;
    int zeros = open("/dev/zero", O_RDONLY);
    char *pages = mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE, zeros, 0);
    expect(pages != MAP_FAILED && close(zeros) == 0);
    expect(mprotect(pages + page, page, PROT_NONE) == 0);
    memset(pages, UNTOUCHED, page);
    return memcpy(pages + page - count * size, &size, sizeof size);
}

/* An entry of such an array, which must have kept its size and the members that no library knows.
 */
static const void *entry(const void *array, size_t known, size_t index)
{
    const unsigned char *place = (const unsigned char *)array + index * (known + added);
    uint64_t size = 0;
    memcpy(&size, place, sizeof size);
    expect(size == known + added);
    for (size_t i = known + GROWN; i < size; i++)
        expect(place[i] == UNTOUCHED);
    return place;
}

#define FENCED(type, count) ((type *)fenced(sizeof(type), count))
#define AT(array, index) ((const __typeof__(*(array)) *)entry(array, sizeof *(array), index))

/* Checks a member of a result, and spoils it so that the next call has to write it again. */
#define expect_member(result, member, want)                                                        \
    (expect_relative((double)AT(result, 0)->member, want, tolerance), (result)->member = 99)

/* Exponential lives with the means 1, 2 and so on, and then blank rows. */
static netrel_law *exponential_laws(size_t filled, size_t count)
{
    netrel_law *laws = FENCED(netrel_law, count);
    for (size_t i = 0; i < count; i++) {
        netrel_law law = {.size = laws->size,
                          .family = i < filled ? NETREL_LAW_EXPONENTIAL : NETREL_LAW_NONE,
                          .scale = (double)i + 1};
        memcpy((char *)laws + i * law.size, &law, sizeof law);
    }
    return laws;
}

static void check_reliability(void)
{
    netrel_estimate *estimate = FENCED(netrel_estimate, 1);
    expect_ok(netrel_reliability_compute(ctx, graph, NULL, 0, estimate));
    expect_member(estimate, unreliability, q * q);
    netrel_risk *risk = FENCED(netrel_risk, 1);
    expect_ok(netrel_reliability_compute_risks(ctx, graph, NULL, 0, estimate, risk, 1));
    expect_member(risk, unreliability, q * q);
    netrel_diagram *diagram = NULL;
    expect_ok(netrel_diagram_compile(ctx, graph, NULL, 0, &diagram));
    expect_ok(netrel_diagram_evaluate(ctx, diagram, NULL, (double[]){q, q}, 2, estimate));
    expect_member(estimate, unreliability, q * q);
    netrel_diagram_free(diagram);
    netrel_gradient *gradient = NULL;
    expect_ok(netrel_gradient_compute(ctx, graph, NULL, 0, &gradient));
    expect_ok(netrel_gradient_get_estimate(ctx, gradient, estimate));
    expect_member(estimate, unreliability, q * q);
    netrel_gradient_free(gradient);
    netrel_quantity *joint = FENCED(netrel_quantity, 1);
    expect_ok(netrel_gradient_compute_joint(ctx, graph, NULL, 0, 0, 1, joint));
    expect_member(joint, value, -1);
    netrel_smallest_cuts *cuts = FENCED(netrel_smallest_cuts, 1);
    expect_ok(netrel_smallest_cuts_compute(ctx, graph, NULL, 0, cuts));
    expect_member(cuts, length, 2);
}

static void check_spectra(void)
{
    netrel_spectrum_info *info = FENCED(netrel_spectrum_info, 1);
    netrel_estimate *estimate = FENCED(netrel_estimate, 1);
    netrel_quantity *quantity = FENCED(netrel_quantity, 1), *states = FENCED(netrel_quantity, 2);
    netrel_spectrum *spectrum = NULL;
    expect_ok(netrel_spectrum_compute(ctx, graph, NULL, 0, &spectrum));
    expect_ok(netrel_spectrum_get_info(ctx, spectrum, info));
    expect_member(info, polynomial, 1);
    expect_ok(netrel_spectrum_get_mean(ctx, spectrum, 0, quantity));
    expect_member(quantity, value, 2);
    expect_ok(netrel_spectrum_evaluate(ctx, spectrum, 0, NULL, &q, estimate));
    expect_member(estimate, unreliability, q * q);
    expect_ok(netrel_spectrum_evaluate_states(ctx, spectrum, NULL, &q, states, 2));
    expect_relative(AT(states, 1)->value, q * q, tolerance);
    const double shocks[] = {0.5, 0.3, 0.2};
    expect_ok(netrel_spectrum_evaluate_shocks(ctx, spectrum, 0, shocks, 3, estimate));
    expect_member(estimate, unreliability, 0.2);
    netrel_spectrum_free(spectrum);

    const char *types[] = {"A", "A", NULL, NULL};
    expect_ok(netrel_spectrum_compute_signature(ctx, graph, NULL, types, 4, 0, 0, &spectrum));
    expect_ok(netrel_spectrum_get_signature(ctx, spectrum, 0, &(int32_t){1}, 1, estimate));
    expect_member(estimate, reliability, 1);
    expect_ok(netrel_spectrum_evaluate_signature(ctx, spectrum, 0, NULL, &q, 1, estimate));
    expect_member(estimate, unreliability, q * q);
    netrel_spectrum_free(spectrum);

    const int32_t pair[] = {0, 1};
    netrel_importance_spectrum *importance = NULL;
    expect_ok(netrel_importance_spectrum_compute(ctx, graph, NULL, 0, pair, 1, &importance));
    expect_ok(netrel_importance_spectrum_get_info(ctx, importance, info));
    expect_member(info, kind, NETREL_LINKS);
    expect_ok(netrel_importance_spectrum_evaluate_pair(ctx, importance, 0, NULL, &q, quantity));
    expect_member(quantity, value, -1);
    netrel_importance_spectrum_free(importance);
}

static void check_several_states(void)
{
    const double states[] = {0.7, 0.2, q};
    netrel_quantity *results = FENCED(netrel_quantity, 3);
    expect_ok(netrel_multistate_compute(ctx, graph, NULL, 0, NETREL_STATES_RANKED, states, 1, 3,
                                        results));
    expect_relative(AT(results, 1)->value, 0.3 * 0.3 - q * q, tolerance);
    expect_relative(AT(results, 2)->value, q * q, tolerance);
    const int32_t strong = 0;
    netrel_ternary *ternary = NULL;
    netrel_spectrum_info *info = FENCED(netrel_spectrum_info, 1);
    netrel_estimate *estimate = FENCED(netrel_estimate, 1);
    expect_ok(netrel_ternary_compute(ctx, graph, NULL, 0, &strong, 1, &ternary));
    expect_ok(netrel_ternary_get_info(ctx, ternary, info));
    expect_member(info, exact, 1);
    expect_ok(netrel_ternary_evaluate(ctx, ternary, 0.7, 0.2, q, estimate));
    expect_member(estimate, unreliability, q * q);
    expect_ok(
        netrel_ternary_reliability_compute(ctx, graph, NULL, 0, NULL, 0, 0.7, 0.2, q, estimate));
    expect_member(estimate, unreliability, q * q);
    const double time = 1, erlang = 1 - 2 * exp(-1); /* two exponential stages have ended */
    netrel_lifetime *lifetime = NULL;
    expect_ok(netrel_lifetime_from_ternary(ctx, ternary, exponential_laws(1, 1),
                                           exponential_laws(1, 1), &lifetime));
    expect_ok(netrel_lifetime_evaluate(ctx, lifetime, &time, 1, estimate));
    expect_member(estimate, unreliability, erlang * erlang);
    netrel_lifetime_free(lifetime);
    netrel_ternary_free(ternary);
}

static void check_lifetimes(void)
{
    const double times[] = {1, 2}, survival[] = {exp(-1), exp(-4)};
    netrel_estimate *curve = FENCED(netrel_estimate, 2);
    netrel_quantity *quantity = FENCED(netrel_quantity, 1);
    netrel_lifetime *lifetime = NULL;
    expect_ok(netrel_lifetime_compute(ctx, graph, NULL, 0, exponential_laws(2, 4), 4, &lifetime));
    expect_ok(netrel_lifetime_evaluate(ctx, lifetime, times, 2, curve));
    expect_relative(AT(curve, 1)->unreliability, expm1(-2) * expm1(-1), tolerance);
    expect_ok(netrel_lifetime_evaluate_mean(ctx, lifetime, quantity));
    expect_member(quantity, value, 1 + 2 - 1 / 1.5);
    netrel_lifetime_free(lifetime);
    netrel_spectrum *spectrum = NULL;
    set_integer(NETREL_OPTION_SAMPLES, 100);
    expect_ok(netrel_spectrum_compute(ctx, graph, NULL, NETREL_SPECTRUM_JOINT, &spectrum));
    expect_ok(netrel_lifetime_from_spectrum(ctx, spectrum, 0, NETREL_AGEING_ALIKE,
                                            exponential_laws(1, 1), 1, &lifetime));
    expect_ok(netrel_lifetime_evaluate_quantile(ctx, lifetime, 0.25, quantity));
    expect_member(quantity, value, log(2));
    expect_ok(netrel_lifetime_evaluate_joint(ctx, lifetime, log(2), 0, 5, quantity));
    expect_member(quantity, value, 0.25);
    netrel_lifetime_free(lifetime);
    netrel_spectrum_free(spectrum);
    netrel_law *law = FENCED(netrel_law, 1);
    expect_ok(netrel_law_fit(ctx, times, survival, NULL, 2, law, NULL));
    expect_member(law, shape, 2);
    netrel_law *laws = FENCED(netrel_law, 2);
    expect_ok(netrel_graph_set_attribute(ctx, graph, NETREL_LINKS, "rate", times, 2));
    expect_ok(netrel_graph_get_laws(ctx, graph, NETREL_LINKS, laws, 2));
    expect(AT(laws, 0)->scale == 1 && AT(laws, 1)->scale == 0.5);
}

static void check_service(void)
{
    const double mtbf = 9, mttr = 1, loads[] = {0, 2}, loss = 1;
    netrel_criterion *criterion = NULL;
    netrel_service *service = NULL;
    netrel_estimate *estimate = FENCED(netrel_estimate, 1);
    netrel_consumer *consumer = FENCED(netrel_consumer, 1);
    netrel_quantity *quantity = FENCED(netrel_quantity, 1);
    expect_ok(netrel_criterion_new(ctx, NETREL_RULE_SERVICE, &criterion));
    expect_ok(netrel_criterion_set_sources(ctx, criterion, (int32_t[]){0}, 1));
    expect_ok(netrel_service_compute(ctx, graph, criterion, &mtbf, &mttr, 1, &service));
    expect_ok(netrel_service_get_estimate(ctx, service, estimate));
    expect_member(estimate, unreliability, q * q);
    expect_ok(netrel_service_get_consumer(ctx, service, 0, consumer));
    expect_member(consumer, frequency, 2 * q * q / mttr);
    expect_ok(netrel_service_get_total(ctx, service, NETREL_TOTAL_OUTAGE, quantity));
    expect_member(quantity, value, mttr / 2);
    expect_ok(netrel_service_evaluate_loads(ctx, service, loads, 2, quantity));
    expect_member(quantity, value, 2 * q * q);
    expect_ok(netrel_service_compute_exceedance(ctx, graph, criterion, NULL, NULL, 0, &loss, 1,
                                                quantity));
    expect(AT(quantity, 0)->value < q);
    netrel_risk *risk = FENCED(netrel_risk, 1);
    expect_ok(netrel_service_get_risks(ctx, service, risk, 1));
    expect_member(risk, share, 1);
    netrel_service_free(service);
    netrel_criterion_free(criterion);
}

static void check_availability(void)
{
    const double mtbf = 9, mttr = 1;
    netrel_estimate *estimate = FENCED(netrel_estimate, 1);
    netrel_quantity *frequency = FENCED(netrel_quantity, 1), *outage = FENCED(netrel_quantity, 1);
    expect_ok(netrel_availability_compute(ctx, graph, NULL, 0, &mtbf, &mttr, 1, estimate, frequency,
                                          outage));
    expect_member(estimate, unreliability, q * q);
    expect_member(frequency, value, 2 * q * q / mttr);
    expect_member(outage, value, mttr / 2);
    expect_ok(netrel_availability_simulate(ctx, graph, NULL, 0, &mtbf, &mttr, 1, 1e4, estimate,
                                           frequency, outage));
    expect_member(estimate, method, NETREL_METHOD_CRUDE);
    expect_member(frequency, method, NETREL_METHOD_CRUDE);
    expect_member(outage, method, NETREL_METHOD_CRUDE);
}

static void check_plan(void)
{
    const double better = 0.01;
    netrel_design *design = NULL;
    netrel_plan *plan = NULL;
    expect_ok(netrel_design_new(ctx, graph, NULL, 0, &design));
    expect_ok(
        netrel_design_set_candidates(ctx, design, NETREL_LINKS, NULL, NULL, NULL, &better, 1));
    expect_ok(netrel_plan_compute(ctx, design, NETREL_GOAL_BUDGET, 1, &plan));
    netrel_plan_step *step = FENCED(netrel_plan_step, 1);
    expect_ok(netrel_plan_get_step(ctx, plan, 0, step));
    expect_member(step, unreliability, q * better);
    netrel_plan_summary *summary = FENCED(netrel_plan_summary, 1);
    expect_ok(netrel_plan_get_summary(ctx, plan, summary));
    expect_member(summary, cost, 1);
    netrel_estimate *before = FENCED(netrel_estimate, 1), *after = FENCED(netrel_estimate, 1);
    expect_ok(netrel_plan_get_estimates(ctx, plan, -1, before, after));
    expect_member(before, unreliability, q * q);
    expect_member(after, unreliability, q * better);
    netrel_plan_free(plan);
    netrel_design_free(design);
}

static void *counted_allocate(void *calls, uint64_t bytes)
{
    ++*(int *)calls;
    return malloc((size_t)bytes);
}

static void counted_release(void *calls, void *memory)
{
    ++*(int *)calls;
    free(memory);
}

static void check_allocator(void)
{
    int calls = 0;
    netrel_allocator *allocator = FENCED(netrel_allocator, 1);
    *allocator = (netrel_allocator){allocator->size, counted_allocate, counted_release, &calls};
    netrel_context *own = NULL;
    expect_ok(netrel_context_new(allocator, &own));
    netrel_context_free(own);
    expect(calls > 0 && calls % 2 == 0);
}

static void check_read_options(void)
{
    static const char table[] = "here,there\na,b\n";
    netrel_read_options *options = FENCED(netrel_read_options, 1);
    *options = (netrel_read_options){options->size, "there", "here", .format = NETREL_FORMAT_CSV};
    netrel_graph *read = NULL;
    expect_ok(netrel_graph_parse_with(ctx, NULL, table, sizeof table - 1, options, &read));
    ck_assert_str_eq(netrel_graph_name(read, NETREL_NODES, 0), "b");
    netrel_graph_free(read);
    expect_error(netrel_graph_read_with(ctx, network_path("road.txt"), options, &read),
                 NETREL_ERROR_NOT_FOUND, "there");
}

static void make_graph(void)
{
    const int32_t from[] = {0, 0}, to[] = {1, 1};
    expect_ok(netrel_graph_new(ctx, 2, from, to, 2, &graph));
    set_every_q(graph, NETREL_LINKS, q);
}

START_TEST(only_the_members_that_both_know_are_touched)
{
    make_graph();
    for (added = 0; added <= GROWN + 24; added += GROWN + 24) {
        describe_case("%zu bytes added", added);
        check_reliability();
        check_spectra();
        check_several_states();
        check_availability();
        check_service();
        check_plan();
        check_allocator();
        check_read_options();
        check_lifetimes();
        set_integer(NETREL_OPTION_SAMPLES, 0);
    }
    netrel_graph_free(graph);
}
END_TEST

START_TEST(a_struct_smaller_than_its_first_release_is_refused)
{
    make_graph();
    netrel_estimate estimate = {.size = offsetof(netrel_estimate, reserved)};
    expect_error(netrel_reliability_compute(ctx, graph, NULL, 0, &estimate), NETREL_ERROR_ARGUMENT,
                 "sizeof(netrel_estimate)");
    netrel_law law = {.size = offsetof(netrel_law, user)};
    netrel_lifetime *lifetime = NULL;
    expect_error(netrel_lifetime_compute(ctx, graph, NULL, 0, &law, 1, &lifetime),
                 NETREL_ERROR_ARGUMENT, "sizeof(netrel_law)");
    netrel_allocator allocator = {offsetof(netrel_allocator, user), counted_allocate,
                                  counted_release, NULL};
    netrel_context *own = NULL;
    expect(netrel_context_new(&allocator, &own) == NETREL_ERROR_ARGUMENT);
    netrel_graph_free(graph);
}
END_TEST

TESTS(only_the_members_that_both_know_are_touched,
      a_struct_smaller_than_its_first_release_is_refused)
