/* The survival signature against enumeration; its samples, shards, files and lifetimes. */
#include "cases.h"

#include <stdio.h>

enum { MOST_TYPES = 4, MOST_ENTRIES = 1024, MOST_TYPED_PARTS = 256 };

/* In byte order, with all that a saved file must escape. */
static const char *const names[MOST_TYPES] = {"100%", "a b\n", "pipe", "\xc3\xa9"};

/* Component i has the type `i % types`, unless `drawn` has the types. */
static netrel_status compute(netrel_context *own, network of, const int32_t *drawn, int32_t types,
                             int32_t shard, int32_t shards, netrel_spectrum **spectrum)
{
    const char *by_component[MOST_TYPED_PARTS];
    int32_t count = netrel_graph_count(of.graph, NETREL_BOTH);
    for (int32_t c = 0; c < count; c++)
        by_component[c] = names[drawn ? drawn[c] : c % types];
    return netrel_spectrum_compute_signature(own, of.graph, of.criterion, by_component, count,
                                             shard, shards, spectrum);
}

static netrel_spectrum *signature_of(network of, int32_t types, int32_t shard, int32_t shards)
{
    netrel_spectrum *spectrum = NULL;
    expect_ok(compute(ctx, of, NULL, types, shard, shards, &spectrum));
    return spectrum;
}

static netrel_estimate entry_of(const netrel_spectrum *spectrum, int32_t level,
                                const int32_t *working)
{
    netrel_estimate entry = {.size = sizeof entry};
    expect_ok(netrel_spectrum_get_signature(ctx, spectrum, level, working,
                                            netrel_spectrum_types(spectrum), &entry));
    return entry;
}

static netrel_estimate evaluated(const netrel_spectrum *spectrum, int32_t level, const double *q)
{
    netrel_estimate estimate = {.size = sizeof estimate};
    expect_ok(netrel_spectrum_evaluate_signature(ctx, spectrum, level, NULL, q,
                                                 netrel_spectrum_types(spectrum), &estimate));
    return estimate;
}

/* `samples` is 0 for an exact result. */
static void expect_down(netrel_estimate got, double down, double samples)
{
    if (got.exact) {
        expect_relative(got.unreliability, down, 1e-12);
        expect_within(got.reliability, 1 - down, 1e-12);
        return;
    }
    expect(samples > 0 && got.lower_bound <= down + 1e-12 && down <= got.upper_bound + 1e-12);
    expect_within(got.unreliability, down, sampling_slack(fmin(down, 1), samples));
}

static void compare_level(const problem *made, const int32_t *type_of,
                          const netrel_spectrum *spectrum, int32_t level, double samples)
{
    static const double q[MOST_TYPES] = {0.3, 1e-9, 0.8, 0.05};
    double states[MOST_ENTRIES] = {0}, down[MOST_ENTRIES] = {0}, total = 0;
    int32_t types = netrel_spectrum_types(spectrum), strides[MOST_TYPES + 1] = {1};
    for (int32_t t = 0; t < types; t++)
        strides[t + 1] = strides[t] * (netrel_spectrum_type_count(spectrum, t) + 1);
    for (uint32_t state = 0; state < 1U << made->count; state++) {
        int32_t entry = 0;
        double weight = !oracle_is_up(made, level, state), is_down = weight;
        for (int32_t i = 0; i < made->count; i++) {
            entry += state >> i & 1 ? strides[type_of[i]] : 0;
            weight *= state >> i & 1 ? 1 - q[type_of[i]] : q[type_of[i]];
        }
        states[entry]++;
        down[entry] += is_down;
        total += weight;
    }
    for (int32_t entry = 0; entry < strides[types]; entry++) {
        int32_t working[MOST_TYPES];
        for (int32_t t = 0; t < types; t++)
            working[t] = entry % strides[t + 1] / strides[t];
        expect_down(entry_of(spectrum, level, working), down[entry] / states[entry], samples);
    }
    expect_down(evaluated(spectrum, level, q), total, samples);
}

static void compare_with_enumeration(uint64_t seed, double samples)
{
    problem made = any_problem(seed, 10);
    int32_t drawn[MAX_PARTS] = {0}, type_of[MAX_PARTS];
    uint64_t random = seed;
    for (int32_t c = 0; c < MAX_PARTS; c++)
        drawn[c] = draw_below(&random, 1 + (int32_t)(seed / KINDS_OF_PROBLEM % MOST_TYPES));
    netrel_spectrum *spectrum = NULL;
    expect_ok(compute(ctx, (network){made.graph, made.criterion}, drawn, 0, 0, 0, &spectrum));
    for (int32_t i = 0; i < made.count; i++)
        for (type_of[i] = 0; strcmp(netrel_spectrum_type_name(spectrum, type_of[i]),
                                    names[drawn[made.component[i]]]) != 0;)
            type_of[i]++;
    expect(info_of(spectrum).exact == (samples == 0));
    char *text = text_of(spectrum);
    netrel_spectrum *loaded = NULL;
    expect_ok(netrel_spectrum_parse(ctx, NULL, text, strlen(text), &loaded));
    expect_same_spectra(loaded, spectrum);
    for (int32_t level = 0; level < made.levels; level++)
        compare_level(&made, type_of, seed % 3 ? spectrum : loaded, level, samples);
    free(text);
    FREE_SPECTRA(spectrum, loaded);
    free_problem(&made);
}

START_TEST(exact_signatures_agree_with_enumeration)
{
    for (uint64_t seed = 0; seed < 320; seed++)
        compare_with_enumeration(seed, 0);
}
END_TEST

START_TEST(sampled_signatures_agree_with_enumeration)
{
    sample_with(1500);
    for (uint64_t seed = 0; seed < 160; seed++)
        compare_with_enumeration(seed, 1500);
}
END_TEST

START_TEST(one_type_gives_the_d_spectrum)
{
    network of = road(2);
    for (int sampled = 0; sampled < 2; sampled++) {
        if (sampled)
            sample_with(5000);
        netrel_spectrum *typed = signature_of(of, 1, 0, 0),
                        *plain = spectrum_of(of.graph, of.criterion, 0);
        for (int32_t level = 0; level < 2; level++) {
            sequence want = sequence_of(plain, level, NETREL_SEQUENCE_CUMULATIVE);
            for (int32_t x = 0; x <= 34; x++)
                expect_relative(entry_of(typed, level, &(int32_t){34 - x}).unreliability,
                                want.at[x], 1e-13);
            expect_relative(estimate_at(typed, level, 0.2).unreliability,
                            estimate_at(plain, level, 0.2).unreliability, 0);
        }
        FREE_SPECTRA(typed, plain);
    }
    free_network(of);
}
END_TEST

/* The dodecahedron's value is the published one. */
START_TEST(tiny_values_keep_their_digits_on_every_instruction_set)
{
    network of = clustered(read_network("dodecahedron.txt"), "1,6", 1);
    netrel_spectrum *best = signature_of(of, 3, 0, 0);
    expect_relative(evaluated(best, 0, (double[]){1e-15, 1e-15, 1e-15}).unreliability,
                    2.000000000000006e-45, 1e-12);
    for (uint64_t isa = NETREL_ISA_PORTABLE; isa <= NETREL_ISA_AVX512; isa++) {
        if (netrel_context_set_integer(ctx, NETREL_OPTION_ISA, isa) != NETREL_OK)
            continue;
        netrel_spectrum *other = signature_of(of, 3, 0, 0);
        expect_same_spectra(other, best);
        netrel_spectrum_free(other);
    }
    netrel_spectrum_free(best);
    free_network(of);
}
END_TEST

static netrel_lifetime *lifetime_by_type(const netrel_spectrum *spectrum, const netrel_law *laws)
{
    netrel_lifetime *lifetime = NULL;
    expect_ok(
        netrel_lifetime_from_spectrum(ctx, spectrum, 0, NETREL_AGEING_TYPES, laws, 2, &lifetime));
    return lifetime;
}

/* Frees the lifetime. */
static netrel_quantity mean_life(netrel_lifetime *lifetime)
{
    netrel_quantity mean = {.size = sizeof mean};
    expect_ok(netrel_lifetime_evaluate_mean(ctx, lifetime, &mean));
    netrel_lifetime_free(lifetime);
    return mean;
}

static const netrel_law two_laws[] = {
    {sizeof(netrel_law), NETREL_LAW_WEIBULL, .scale = 50, .shape = 2},
    {sizeof(netrel_law), NETREL_LAW_LOGNORMAL, .scale = 80, .shape = 0.7}};

START_TEST(laws_by_type_give_the_lifetime_of_the_network)
{
    network of = road(1);
    netrel_law laws[34 + 25];
    for (int32_t c = 0; c < LENGTH(laws); c++)
        laws[c] = c < 34 ? two_laws[c % 2] : (netrel_law){.size = sizeof *laws};
    netrel_spectrum *exact = signature_of(of, 2, 0, 0);
    netrel_lifetime *direct = NULL, *typed = lifetime_by_type(exact, two_laws);
    expect_ok(netrel_lifetime_compute(ctx, of.graph, of.criterion, 0, laws, LENGTH(laws), &direct));
    const double times[] = {0.01, 10, 30, 200};
    netrel_estimate got[4] = {{.size = sizeof *got}}, want[4] = {{.size = sizeof *want}};
    expect_ok(netrel_lifetime_evaluate(ctx, typed, times, 4, got));
    expect_ok(netrel_lifetime_evaluate(ctx, direct, times, 4, want));
    for (int i = 0; i < 4; i++) {
        expect_relative(got[i].reliability, want[i].reliability, 1e-11);
        expect_relative(got[i].unreliability, want[i].unreliability, 1e-11);
    }
    double mean = mean_life(direct).value;
    expect_relative(mean_life(typed).value, mean, 1e-9);
    sample_with(10000);
    netrel_spectrum *sampled = signature_of(of, 2, 0, 0);
    netrel_quantity estimate = mean_life(lifetime_by_type(sampled, two_laws));
    /* A whole life varies by less than a third of the mean, and an order of failures by less. */
    expect_estimate(estimate.value, estimate.std_error, mean, mean / 3 / sqrt(10000));
    FREE_SPECTRA(exact, sampled);
    free_network(of);
}
END_TEST

START_TEST(intervals_cover_and_are_not_much_too_wide)
{
    enum { RUNS = 100 };
    static const double q[][2] = {{0.1, 0.3}, {0.6, 0.5}, {0.01, 0.002}, {1e-6, 1e-4}};
    network of = road(1);
    netrel_spectrum *exact = signature_of(of, 2, 0, 0);
    int32_t covered[LENGTH(q) + 1] = {0}, working[] = {13, 14};
    scatter seen = {0};
    sample_with(1000);
    for (uint64_t seed = 1; seed <= RUNS; seed++) {
        set_integer(NETREL_OPTION_SEED, seed);
        netrel_spectrum *sampled = signature_of(of, 2, 0, 0);
        for (int32_t i = 0; i <= LENGTH(q); i++) {
            netrel_estimate got =
                i < LENGTH(q) ? evaluated(sampled, 0, q[i]) : entry_of(sampled, 0, working);
            double want = (i < LENGTH(q) ? evaluated(exact, 0, q[i]) : entry_of(exact, 0, working))
                              .unreliability;
            covered[i] += got.low <= want && want <= got.high;
            if (i == 0)
                scatter_add(&seen, got.unreliability, got.std_error, want);
        }
        netrel_spectrum_free(sampled);
    }
    for (int32_t i = 0; i < LENGTH(covered); i++)
        expect(covered[i] >= 88); /* three deviations below 95 */
    expect_scatter(seen, 1.6);
    netrel_spectrum_free(exact);
    free_network(of);
}
END_TEST

START_TEST(an_error_target_follows_the_probabilities_of_the_types)
{
    network of = road(1);
    const double q[] = {0.02, 0.05};
    for (int32_t link = 0; link < 34; link++)
        expect_ok(netrel_graph_set_probabilities(ctx, of.graph, NETREL_LINKS, &link, NULL,
                                                 &q[link % 2], 1));
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_SPECTRUM);
    set_real(NETREL_OPTION_REL_ERROR, 0.1);
    netrel_spectrum *sampled = signature_of(of, 2, 0, 0);
    netrel_estimate got = evaluated(sampled, 0, q);
    expect(got.stopped == NETREL_STOP_REL_ERROR);
    expect_within(got.std_error / got.unreliability, 0.075, 0.025);
    netrel_spectrum_free(sampled);
    free_network(of);
}
END_TEST

START_TEST(shards_extensions_and_threads_equal_one_run)
{
    network of = road(2);
    netrel_spectrum *sum = NULL, *extended = NULL, *none = NULL;
    sample_with(2001);
    set_integer(NETREL_OPTION_THREADS, 1);
    netrel_spectrum *whole = signature_of(of, 3, 0, 0);
    set_integer(NETREL_OPTION_THREADS, 3);
    netrel_spectrum *first = signature_of(of, 3, 0, 2), *second = signature_of(of, 3, 1, 2);
    expect_ok(netrel_spectrum_merge(ctx, second, first, &sum));
    expect_same_spectra(sum, whole);
    netrel_spectrum *other = signature_of(of, 2, 1, 2),
                    *plain = spectrum_of(of.graph, of.criterion, 0);
    expect_error(netrel_spectrum_merge(ctx, first, other, &none), NETREL_ERROR_MISMATCH, "types");
    expect_error(netrel_spectrum_merge(ctx, plain, other, &none), NETREL_ERROR_MISMATCH,
                 "only one");
    sample_with(1001);
    expect_ok(netrel_spectrum_extend(ctx, first, of.graph, of.criterion, &extended));
    expect_same_spectra(extended, whole);
    FREE_SPECTRA(whole, first, second, sum, extended, other, plain);
    free_network(of);
}
END_TEST

START_TEST(what_cannot_be_served_is_refused)
{
    network of = road(1);
    netrel_spectrum *none = NULL, *plain = spectrum_of(of.graph, of.criterion, 0),
                    *typed = signature_of(of, 2, 0, 0);
    netrel_estimate estimate = {.size = sizeof estimate};
    const char *own_types[34 + 25] = {0};
    char texts[34][16];
    expect_error(
        netrel_spectrum_compute_signature(ctx, of.graph, of.criterion, own_types, 59, 0, 0, &none),
        NETREL_ERROR_ARGUMENT, "link 1 can fail, but has no type");
    for (int link = 0; link < 34; link++) {
        snprintf(texts[link], sizeof *texts, "%d", link);
        own_types[link] = texts[link];
    }
    expect_error(
        netrel_spectrum_compute_signature(ctx, of.graph, of.criterion, own_types, 59, 0, 0, &none),
        NETREL_ERROR_LIMIT, "fewer types");
    expect_error(
        netrel_spectrum_compute_signature(ctx, of.graph, of.criterion, own_types, 34, 0, 0, &none),
        NETREL_ERROR_ARGUMENT, "types");
    expect_error(compute(ctx, of, NULL, 2, 2, 2, &none), NETREL_ERROR_ARGUMENT, "no shard");
    expect_error(netrel_spectrum_get_signature(ctx, typed, 0, (int32_t[]){0, 18}, 2, &estimate),
                 NETREL_ERROR_ARGUMENT, "18 cannot work");
    expect_error(
        netrel_spectrum_evaluate_signature(ctx, typed, 0, NULL, (double[]){2, 0}, 2, &estimate),
        NETREL_ERROR_ARGUMENT, "100%");
    expect_error(
        netrel_spectrum_evaluate_signature(ctx, plain, 0, NULL, &(double){0}, 1, &estimate),
        NETREL_ERROR_UNSUPPORTED, "without types");
    network served = {of.graph, criterion_for(of.graph, NETREL_RULE_SERVICE, "1,10")};
    expect_error(compute(ctx, served, NULL, 2, 0, 0, &none), NETREL_ERROR_UNSUPPORTED, "service");
    set_integer(NETREL_OPTION_MEMORY_LIMIT, 1 << 17);
    expect_error(compute(ctx, of, NULL, 4, 0, 0, &none), NETREL_ERROR_LIMIT, "8100 entries");
    expect(!none && netrel_spectrum_types(plain) == 0 && !netrel_spectrum_type_name(typed, 2));
    netrel_criterion_free(served.criterion);
    FREE_SPECTRA(plain, typed);
    free_network(of);
}
END_TEST

static netrel_status use_signature(netrel_context *own, void *method)
{
    network of = bridge();
    netrel_spectrum *made = NULL, *loaded = NULL;
    netrel_lifetime *lifetime = NULL;
    netrel_estimate estimate = {.size = sizeof estimate};
    expect_ok(netrel_context_set_integer(own, NETREL_OPTION_METHOD, *(uint64_t *)method));
    expect_ok(netrel_context_set_integer(own, NETREL_OPTION_SAMPLES, 100));
    netrel_status status = compute(own, of, NULL, 2, 0, 0, &made);
    if (status == NETREL_OK)
        status = netrel_spectrum_write(own, made, scratch_path("saved"));
    if (status == NETREL_OK)
        status = netrel_spectrum_read(own, scratch_path("saved"), &loaded);
    if (status == NETREL_OK)
        status = netrel_spectrum_evaluate_signature(own, loaded, 0, NULL, (double[]){0.1, 0.2}, 2,
                                                    &estimate);
    if (status == NETREL_OK)
        status = netrel_lifetime_from_spectrum(own, loaded, 0, NETREL_AGEING_TYPES, two_laws, 2,
                                               &lifetime);
    if (status == NETREL_OK)
        status = netrel_lifetime_evaluate(own, lifetime, &(double){1}, 1, &estimate);
    netrel_lifetime_free(lifetime);
    netrel_spectrum_free(made);
    netrel_spectrum_free(loaded);
    free_network(of);
    return status;
}

START_TEST(failed_allocations_and_cancels_are_survived)
{
    uint64_t methods[] = {NETREL_METHOD_EXACT, NETREL_METHOD_SPECTRUM};
    for (int i = 0; i < 2; i++) {
        expect_survives_allocation_failures(use_signature, &methods[i]);
        expect_survives_cancels(use_signature, &methods[i]);
    }
}
END_TEST

TESTS(exact_signatures_agree_with_enumeration, sampled_signatures_agree_with_enumeration,
      one_type_gives_the_d_spectrum, tiny_values_keep_their_digits_on_every_instruction_set,
      laws_by_type_give_the_lifetime_of_the_network, intervals_cover_and_are_not_much_too_wide,
      an_error_target_follows_the_probabilities_of_the_types,
      shards_extensions_and_threads_equal_one_run, what_cannot_be_served_is_refused,
      failed_allocations_and_cancels_are_survived)
