/* Sampled anchors: their distribution, their ties, and that they are the same however drawn. */
#include "models.h"

#include "montecarlo/permutation/sampler.h"

#include <stdio.h>
#include <string.h>

static nr_sampler *sampler_of(subject *made, nr_kernel kernel, int32_t key_bits)
{
    nr_sampler *sampler = NULL;
    nr_sampler_options options = {kernel, key_bits};
    expect_ok(nr_sampler_new(nr_begin(ctx), &made->pool, &made->model, 2, options, &sampler));
    return sampler;
}

static uint64_t *count_anchors(subject *made, nr_sampler *sampler, uint64_t samples)
{
    uint64_t *counts = NR_NEW(&made->pool, uint64_t, made->model.levels * (made->model.slots + 2));
    for (uint64_t first = 0, grain = nr_sampler_grain(sampler); first < samples; first += grain)
        nr_sampler_count(sampler, 0, first, NR_MIN(grain, samples - first), counts);
    return counts;
}

static void expect_spectrum(const subject *made, const uint64_t *counts, uint64_t samples,
                            int32_t level, const double *cumulative)
{
    int32_t slots = made->model.slots;
    uint64_t down = 0;
    counts += (size_t)level * (size_t)(slots + 2);
    for (int32_t failures = 0; failures <= slots; failures++) {
        down += counts[failures];
        expect_proportion((double)down, (double)samples, cumulative[failures]);
    }
    expect(down + counts[slots + 1] == samples);
}

static void compare_with_oracle(int kind, nr_kernel kernel, int32_t key_bits, uint64_t samples)
{
    for (uint64_t seed = 0; seed < 50; seed++) {
        wishes options = kind_of_problem(kind);
        options.most = 10;
        problem small = random_problem(seed + (uint64_t)(100 * key_bits), options);
        subject made;
        open_subject(&made, small.graph, small.criterion);
        uint64_t *counts = count_anchors(&made, sampler_of(&made, kernel, key_bits), samples);
        for (int32_t level = 0; level < small.levels; level++) {
            truth right = oracle_solve(&small, level);
            expect_spectrum(&made, counts, samples, level, right.cumulative);
        }
        close_subject(&made);
    }
}

START_TEST(every_kernel_agrees_with_the_oracle)
{
    for (int kind = 0; kind < ALL_KINDS; kind++)
        compare_with_oracle(kind, NR_KERNEL_SCALAR, 0, 2000);
    for (int kind = 0; kind < CIRCUIT_KINDS; kind++) {
        compare_with_oracle(kind, NR_KERNEL_ELIMINATION, 16, 20000);
        compare_with_oracle(kind, NR_KERNEL_RELAXATION, 15, 20000);
    }
}
END_TEST

START_TEST(common_ties_leave_no_bias)
{
    for (int kind = 0; kind < CIRCUIT_KINDS; kind++)
        compare_with_oracle(kind, NR_KERNEL_ELIMINATION, 1 + kind % 3, 3000);
}
END_TEST

static void open_road(subject *made, const double *thresholds, int32_t levels)
{
    netrel_graph *graph = read_network("road.txt");
    netrel_criterion *criterion = criterion_for(graph, NETREL_RULE_CLUSTERS, "1,10,12,18");
    expect_ok(netrel_criterion_set_levels(ctx, criterion, thresholds, levels));
    open_subject(made, graph, criterion);
}

enum { ROAD_LINKS = 34 };

static void read_road_spectra(double cumulative[3][ROAD_LINKS + 1])
{
    char line[200], *field;
    double subsets = 1;
    FILE *file = fopen(network_path("road-failure-sets.tsv"), "r");
    expect(file && fgets(line, sizeof line, file));
    for (int size = 0; size <= ROAD_LINKS; size++) {
        expect(fgets(line, sizeof line, file) && strtol(line, &field, 10) == size);
        for (int level = 0; level < 3; level++)
            cumulative[level][size] = (double)strtoull(field, &field, 10) / subsets;
        subsets = subsets * (ROAD_LINKS - size) / (size + 1);
    }
    fclose(file);
}

START_TEST(the_road_network_matches_its_failure_sets)
{
    const double thresholds[] = {1, 2, 3};
    const nr_sampler_options option_sets[] = {
        {NR_KERNEL_BEST, 16}, {NR_KERNEL_BEST, 5}, {NR_KERNEL_SCALAR, 0}};
    const uint64_t samples[] = {4000000, 200000, 100000};
    double cumulative[3][ROAD_LINKS + 1];
    subject road;
    read_road_spectra(cumulative);
    open_road(&road, thresholds, 3);
    for (int i = 0; i < LENGTH(samples); i++) {
        nr_sampler *sampler = sampler_of(&road, option_sets[i].kernel, option_sets[i].key_bits);
        uint64_t *counts = count_anchors(&road, sampler, samples[i]);
        for (int32_t level = 0; level < 3; level++)
            expect_spectrum(&road, counts, samples[i], level, cumulative[level]);
    }
    close_subject(&road);
}
END_TEST

/* A link parts one cluster at a time, and equal levels share their anchor, ties or not. */
START_TEST(all_levels_see_one_permutation)
{
    const double thresholds[] = {2, 1, 3, 2, 4};
    int32_t anchors[500][5];
    subject road;
    open_road(&road, thresholds, 5);
    nr_sampler_anchors(sampler_of(&road, NR_KERNEL_ELIMINATION, 2), 0, 0, 500, anchors[0]);
    for (int i = 0; i < 500; i++) {
        expect(anchors[i][1] < anchors[i][0] && anchors[i][0] < anchors[i][2]);
        expect(anchors[i][0] == anchors[i][3] && anchors[i][4] == ROAD_LINKS + 1);
    }
    close_subject(&road);
}
END_TEST

/* More rows than a lane can count, and ties in most lanes. */
START_TEST(a_long_ring_always_parts_at_the_second_failure)
{
    subject ring;
    open_subject(&ring, generated(NETREL_TOPOLOGY_RING, 70000, 0), NULL);
    nr_sampler *sampler = sampler_of(&ring, NR_KERNEL_BEST, 0);
    expect(nr_sampler_kernel(sampler) == NR_KERNEL_ELIMINATION);
    expect(count_anchors(&ring, sampler, 64)[2] == 64);
    close_subject(&ring);
}
END_TEST

enum { SPAN = 200 };

/* Draws the first SPAN samples backwards, in uneven pieces, on two workers. */
static void draw_in_pieces(nr_sampler *sampler, int32_t levels, uint64_t *state, int32_t *anchors)
{
    for (int32_t end = SPAN; end > 0;) {
        int32_t count = 1 + draw_below(state, NR_MIN(end, 70));
        end -= count;
        nr_sampler_anchors(sampler, draw_below(state, 2), (uint64_t)end, (uint64_t)count,
                           anchors + (size_t)end * (size_t)levels);
    }
}

static void compare_ways_to_draw(subject *made, nr_kernel kernel, uint64_t state)
{
    int32_t plain[SPAN * MAX_LEVELS] = {0}, other[SPAN * MAX_LEVELS] = {0};
    int32_t key_bits = state % 2 ? 16 : 7;
    ctx->settings.isa = NETREL_ISA_PORTABLE;
    nr_sampler_anchors(sampler_of(made, kernel, key_bits), 0, 0, SPAN, plain);
    for (; ctx->settings.isa <= (uint64_t)nr_cpu_best_isa(); ctx->settings.isa++) {
        draw_in_pieces(sampler_of(made, kernel, key_bits), made->model.levels, &state, other);
        expect(memcmp(plain, other, sizeof plain) == 0);
    }
}

START_TEST(samples_do_not_depend_on_processor_worker_or_range)
{
    for (int kind = 0; kind < ALL_KINDS - 1; kind++)
        for (uint64_t seed = 0; seed < (kind < CIRCUIT_KINDS ? 14 : 2); seed++) {
            subject made;
            open_middling(&made, seed, kind_of_problem(kind));
            compare_ways_to_draw(&made, (nr_kernel)((seed + (uint64_t)kind) % 4), seed / 4);
            close_subject(&made);
        }
}
END_TEST

/* The sums pin the streams and the choices on every platform. Raise NR_SAMPLER_VERSION with them.
 */
START_TEST(the_model_alone_decides_the_kernel_and_the_samples)
{
    static const struct {
        int32_t topology;
        double size;
        const char *terminals;
        nr_kernel kernel;
        uint64_t sum;
    } cases[] = {{NETREL_TOPOLOGY_GRID, 10, "1,100", NR_KERNEL_ELIMINATION, 63104},
                 {NETREL_TOPOLOGY_HYPERCUBE, 9, NULL, NR_KERNEL_RELAXATION, 1085741},
                 {NETREL_TOPOLOGY_COMPLETE, 150, "1,2", NR_KERNEL_SCALAR, 11030575}};
    for (int i = 0; i < LENGTH(cases); i++) {
        subject made;
        netrel_graph *graph = generated(cases[i].topology, cases[i].size, 0);
        open_subject(&made, graph, criterion_for(graph, NETREL_RULE_CONNECTED, cases[i].terminals));
        nr_sampler *sampler = sampler_of(&made, NR_KERNEL_BEST, 0);
        uint64_t *counts = count_anchors(&made, sampler, 1000), sum = 0;
        for (int32_t anchor = 0; anchor <= made.model.slots; anchor++)
            sum += (uint64_t)anchor * counts[anchor];
        expect(nr_sampler_kernel(sampler) == cases[i].kernel);
        ck_assert_uint_eq(sum, cases[i].sum);
        close_subject(&made);
    }
}
END_TEST

static netrel_status make_sampler(netrel_context *own, void *model)
{
    nr_pool pool = nr_pool_make(own);
    nr_sampler *sampler = NULL;
    netrel_status status =
        nr_sampler_new(nr_begin(own), &pool, model, 2, (nr_sampler_options){0}, &sampler);
    nr_pool_release(&pool);
    return status;
}

START_TEST(set_up_survives_failed_allocations_and_cancels)
{
    subject made;
    for (int kind = 0; kind < ALL_KINDS - 1; kind++) {
        open_middling(&made, (uint64_t)kind + 1, kind_of_problem(kind));
        expect_survives_allocation_failures(make_sampler, &made.model);
        close_subject(&made);
    }
    open_subject(&made, generated(NETREL_TOPOLOGY_GRID, 100, 0), NULL);
    expect_survives_cancels(make_sampler, &made.model);
    close_subject(&made);
}
END_TEST

TESTS(every_kernel_agrees_with_the_oracle, common_ties_leave_no_bias,
      the_road_network_matches_its_failure_sets, all_levels_see_one_permutation,
      a_long_ring_always_parts_at_the_second_failure,
      samples_do_not_depend_on_processor_worker_or_range,
      the_model_alone_decides_the_kernel_and_the_samples,
      set_up_survives_failed_allocations_and_cancels)
