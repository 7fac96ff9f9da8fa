/* Shards, extensions and threads give exactly the counts of one run; what does not fit is refused.
 */
#include "cases.h"

static netrel_spectrum *shard_of(network made, int32_t flags, int32_t shard, int32_t shards)
{
    netrel_spectrum *part = NULL;
    expect_ok(netrel_spectrum_compute_shard(ctx, made.graph, made.criterion, flags, shard, shards,
                                            &part));
    return part;
}

/* Frees both parts. */
static netrel_spectrum *merged(netrel_spectrum *first, netrel_spectrum *second)
{
    netrel_spectrum *sum = NULL;
    expect_ok(netrel_spectrum_merge(ctx, first, second, &sum));
    FREE_SPECTRA(first, second);
    return sum;
}

static void compare_with_one_run(network made, int32_t flags, uint64_t samples)
{
    sample_with(samples);
    set_integer(NETREL_OPTION_SEED, 77);
    netrel_spectrum *whole = spectrum_of(made.graph, made.criterion, flags), *extended = NULL;
    netrel_spectrum *sum = merged(merged(shard_of(made, flags, 3, 4), shard_of(made, flags, 1, 4)),
                                  merged(shard_of(made, flags, 0, 4), shard_of(made, flags, 2, 4)));
    expect_same_spectra(sum, whole);
    sample_with(samples / 3);
    netrel_spectrum *start = spectrum_of(made.graph, made.criterion, flags);
    sample_with(samples - samples / 3);
    set_integer(NETREL_OPTION_SEED, 5);
    expect_ok(netrel_spectrum_extend(ctx, start, made.graph, made.criterion, &extended));
    expect_same_spectra(extended, whole);
    FREE_SPECTRA(whole, sum, start, extended);
}

START_TEST(shards_and_extensions_equal_one_run)
{
    for (uint64_t seed = 0; seed < 32; seed++) {
        problem made = any_problem(seed, 12);
        compare_with_one_run((network){made.graph, made.criterion}, (int32_t)(seed / 8 % 2), 1003);
        free_problem(&made);
    }
    network large = road(3);
    compare_with_one_run(large, NETREL_SPECTRUM_JOINT, 70001);
    free_network(large);
}
END_TEST

static sequence last_fatal_row(network made)
{
    netrel_importance_spectrum *spectra = NULL;
    sequence row = {{0}};
    expect_ok(netrel_importance_spectrum_compute(ctx, made.graph, made.criterion, 1,
                                                 (int32_t[]){3, 33}, 1, &spectra));
    expect_ok(
        netrel_importance_spectrum_get_sequence(ctx, spectra, 33, NETREL_EVENT_FATAL, row.at, 35));
    expect_ok(netrel_importance_spectrum_get_sequence(ctx, spectra, 33, NETREL_EVENT_UP_WORKING,
                                                      row.at + 35, 35));
    expect_ok(netrel_importance_spectrum_get_pair_sequence(ctx, spectra, 0, 1, row.at + 70, 35));
    netrel_importance_spectrum_free(spectra);
    return row;
}

START_TEST(threads_change_nothing)
{
    network made = road(2);
    for (int32_t flags = 0; flags <= NETREL_SPECTRUM_JOINT; flags++) {
        netrel_spectrum *by_threads[2];
        sequence rows[2];
        for (int32_t i = 0; i < 2; i++) {
            set_integer(NETREL_OPTION_THREADS, i ? 3 : 1);
            sample_with(200000);
            by_threads[i] = spectrum_of(made.graph, made.criterion, flags);
            sample_with(5000);
            rows[i] = last_fatal_row(made);
        }
        expect_same_spectra(by_threads[0], by_threads[1]);
        for (int32_t i = 0; i < MAX_POINTS; i++)
            expect(rows[0].at[i] == rows[1].at[i]);
        FREE_SPECTRA(by_threads[0], by_threads[1]);
    }
    free_network(made);
}
END_TEST

/* Frees the second. */
static void expect_no_merge(const netrel_spectrum *first, netrel_spectrum *second,
                            const char *words)
{
    netrel_spectrum *sum = NULL;
    expect_error(netrel_spectrum_merge(ctx, first, second, &sum), NETREL_ERROR_MISMATCH, words);
    expect_error(netrel_spectrum_merge(ctx, second, first, &sum), NETREL_ERROR_MISMATCH, words);
    expect(!sum);
    netrel_spectrum_free(second);
}

START_TEST(runs_that_do_not_fit_are_refused)
{
    network made = road(1);
    netrel_spectrum *exact = spectrum_of(made.graph, made.criterion, 0), *none = NULL;
    sample_with(90);
    netrel_spectrum *first = shard_of(made, 0, 0, 2);
    expect_error(netrel_spectrum_extend(ctx, exact, made.graph, made.criterion, &none),
                 NETREL_ERROR_MISMATCH, "exact");
    expect_error(netrel_spectrum_extend(ctx, first, made.graph, NULL, &none), NETREL_ERROR_MISMATCH,
                 "rules");
    expect_no_merge(first, exact, "exact");
    expect_no_merge(first, shard_of(made, 0, 1, 3), "samples 30 to 44");
    expect_no_merge(first, shard_of(made, 0, 0, 2), "overlap");
    expect_no_merge(first, shard_of(made, NETREL_SPECTRUM_JOINT, 1, 2), "joint");
    expect_no_merge(first, solved(bridge(), 0), "networks differ");
    expect_no_merge(first, solved(road(2), 0), "levels");
    expect_no_merge(first, solved(clustered(read_network("road.txt"), "1,10,12,19", 1), 0),
                    "terminals");
    set_integer(NETREL_OPTION_SEED, 2);
    expect_no_merge(first, shard_of(made, 0, 1, 2), "seeds");
    expect_ok(netrel_criterion_set_flags(ctx, made.criterion, NETREL_BOTH));
    expect_no_merge(first, solved(made, 0), "kinds");
    netrel_spectrum_free(first);
}
END_TEST

static int32_t enough_links(void *needed, const uint8_t *up, int32_t length)
{
    (void)length;
    return up[0] + up[1] + up[2] + up[3] + up[4] >= *(int32_t *)needed;
}

START_TEST(capacities_and_functions_are_told_apart)
{
    network made = bridge();
    netrel_criterion *flow = criterion_for(made.graph, NETREL_RULE_FLOW, "1,4"), *function = NULL;
    sample_with(10);
    netrel_spectrum *unit = spectrum_of(made.graph, flow, 0);
    expect_ok(netrel_graph_set_attribute(ctx, made.graph, NETREL_LINKS, "capacity",
                                         (double[]){1, 1, 0.5, 1, 1}, 5));
    expect_no_merge(unit, spectrum_of(made.graph, flow, 0), "capacities");
    int32_t needed = 2;
    expect_ok(netrel_criterion_new(ctx, NETREL_RULE_FUNCTION, &function));
    expect_ok(netrel_criterion_set_function(ctx, function, enough_links, &needed));
    netrel_spectrum *two = spectrum_of(made.graph, function, 0);
    needed = 3;
    expect_no_merge(two, spectrum_of(made.graph, function, 0), "function");
    FREE_SPECTRA(unit, two);
    netrel_criterion_free(flow);
    netrel_criterion_free(function);
    free_network(made);
}
END_TEST

START_TEST(a_shard_needs_a_sample_count)
{
    netrel_graph *ring = generate_network(NETREL_TOPOLOGY_RING, 5);
    netrel_spectrum *part = shard_of((network){ring, NULL}, 0, 999, 1000);
    expect(info_of(part).samples == 1000);
    expect_error(netrel_spectrum_compute_shard(ctx, ring, NULL, 0, 2, 2, &part),
                 NETREL_ERROR_ARGUMENT, "no shard 2");
    sample_with(3);
    expect_error(netrel_spectrum_compute_shard(ctx, ring, NULL, 0, 0, 4, &part),
                 NETREL_ERROR_ARGUMENT, "too few");
    set_real(NETREL_OPTION_REL_ERROR, 0.1);
    expect_error(netrel_spectrum_compute_shard(ctx, ring, NULL, 0, 0, 2, &part),
                 NETREL_ERROR_ARGUMENT, "error target");
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_EXACT);
    set_real(NETREL_OPTION_REL_ERROR, 0);
    expect_error(netrel_spectrum_compute_shard(ctx, ring, NULL, 0, 0, 2, &part),
                 NETREL_ERROR_UNSUPPORTED, "not exact");
    netrel_spectrum_free(part);
    netrel_graph_free(ring);
}
END_TEST

TESTS(shards_and_extensions_equal_one_run, threads_change_nothing, runs_that_do_not_fit_are_refused,
      capacities_and_functions_are_told_apart, a_shard_needs_a_sample_count)
