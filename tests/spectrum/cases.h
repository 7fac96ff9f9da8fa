/* What the spectrum tests share. */
#ifndef TESTS_SPECTRUM_CASES_H
#define TESTS_SPECTRUM_CASES_H

#include "oracle.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_POINTS = 256, KINDS_OF_PROBLEM = 8 };

/* Seeds take turns through every criterion. */
static inline problem any_problem(uint64_t seed, int32_t most)
{
    static const wishes kinds[KINDS_OF_PROBLEM] = {{.rule = NETREL_RULE_CONNECTED},
                                                   {.rule = NETREL_RULE_CLUSTERS},
                                                   {.rule = NETREL_RULE_LARGEST},
                                                   {.rule = NETREL_RULE_FLOW},
                                                   {.rule = NETREL_RULE_FUNCTION},
                                                   {.sources = true},
                                                   {.one_way = true},
                                                   {.rule = NETREL_RULE_FLOW, .one_way = true}};
    wishes wish = kinds[seed % KINDS_OF_PROBLEM];
    wish.most = most;
    wish.q = 0.3;
    return random_problem(seed, wish);
}

static inline void sample_with(uint64_t samples)
{
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_SPECTRUM);
    set_integer(NETREL_OPTION_SAMPLES, samples);
}

static inline netrel_spectrum *spectrum_of(const netrel_graph *graph,
                                           const netrel_criterion *criterion, int32_t flags)
{
    netrel_spectrum *spectrum = NULL;
    expect_ok(netrel_spectrum_compute(ctx, graph, criterion, flags, &spectrum));
    return spectrum;
}

/* Links by their ends, counted from 0. */
static inline netrel_graph *graph_of(int32_t nodes, const int32_t (*ends)[2], int32_t links)
{
    int32_t from[MAX_POINTS], to[MAX_POINTS];
    for (int32_t link = 0; link < links; link++) {
        from[link] = ends[link][0];
        to[link] = ends[link][1];
    }
    netrel_graph *graph = NULL;
    expect_ok(netrel_graph_new(ctx, nodes, from, to, links, &graph));
    return graph;
}

/* A graph with its criterion. */
typedef struct network {
    netrel_graph *graph;
    netrel_criterion *criterion;
} network;

/* With a level for each number of clusters from 1 to `levels`. */
static inline network clustered(netrel_graph *graph, const char *terminals, int32_t levels)
{
    network made = {graph, criterion_for(graph, NETREL_RULE_CLUSTERS, terminals)};
    expect_ok(netrel_criterion_set_levels(ctx, made.criterion, (double[]){1, 2, 3}, levels));
    return made;
}

static inline network road(int32_t levels)
{
    return clustered(read_network("road.txt"), "1,10,12,18", levels);
}

static inline network bridge(void)
{
    static const int32_t ends[][2] = {{0, 1}, {0, 2}, {1, 2}, {1, 3}, {2, 3}};
    return clustered(graph_of(4, ends, LENGTH(ends)), "1,4", 1);
}

static inline void free_network(network made)
{
    netrel_graph_free(made.graph);
    netrel_criterion_free(made.criterion);
}

/* Also frees the network. */
static inline netrel_spectrum *solved(network made, int32_t flags)
{
    netrel_spectrum *spectrum = spectrum_of(made.graph, made.criterion, flags);
    free_network(made);
    return spectrum;
}

typedef struct gathered {
    char *text; /* from malloc */
    size_t length;
} gathered;

static inline int32_t append_text(void *user, const char *text, uint64_t size)
{
    gathered *all = user;
    char *longer = realloc(all->text, all->length + size + 1);
    expect(longer);
    memcpy(longer + all->length, text, size);
    *all = (gathered){longer, all->length + size};
    longer[all->length] = '\0';
    return 0;
}

/* The caller frees the text. */
static inline char *text_of(const netrel_spectrum *spectrum)
{
    gathered all = {0};
    expect_ok(netrel_spectrum_print(ctx, spectrum, append_text, &all));
    expect(all.text);
    return all.text;
}

static inline netrel_quantity mean_of(const netrel_spectrum *spectrum, int32_t level)
{
    netrel_quantity mean = {.size = sizeof mean};
    expect_ok(netrel_spectrum_get_mean(ctx, spectrum, level, &mean));
    return mean;
}

static inline void expect_same_spectra(const netrel_spectrum *a, const netrel_spectrum *b)
{
    char *one = text_of(a), *other = text_of(b);
    expect(strcmp(one, other) == 0);
    free(one);
    free(other);
}

static inline netrel_spectrum *combined(int32_t connection, const netrel_spectrum *first,
                                        const netrel_spectrum *second)
{
    netrel_spectrum *result = NULL;
    expect_ok(netrel_spectrum_combine(ctx, connection, first, 0, second, 0, &result));
    return result;
}

static inline netrel_spectrum *signed_as(const double *signature, int32_t length)
{
    netrel_spectrum *result = NULL;
    expect_ok(netrel_spectrum_from_signature(ctx, signature, length, &result));
    return result;
}

#define FREE_SPECTRA(...)                                                                          \
    do {                                                                                           \
        netrel_spectrum *all[] = {__VA_ARGS__};                                                    \
        for (size_t each = 0; each < sizeof all / sizeof(netrel_spectrum *); each++)               \
            netrel_spectrum_free(all[each]);                                                       \
    } while (0)

typedef struct sequence {
    double at[MAX_POINTS];
} sequence;

static inline sequence sequence_of(const netrel_spectrum *spectrum, int32_t level, int32_t which)
{
    sequence values = {{0}};
    expect_ok(netrel_spectrum_get_sequence(ctx, spectrum, level, which, values.at, MAX_POINTS));
    return values;
}

static inline netrel_estimate estimate_at(const netrel_spectrum *spectrum, int32_t level, double q)
{
    netrel_estimate estimate = {.size = sizeof estimate};
    expect_ok(netrel_spectrum_evaluate(ctx, spectrum, level, NULL, &q, &estimate));
    return estimate;
}

static inline netrel_spectrum_info info_of(const netrel_spectrum *spectrum)
{
    netrel_spectrum_info info = {.size = sizeof info};
    expect_ok(netrel_spectrum_get_info(ctx, spectrum, &info));
    return info;
}

/* The caller frees the text. */
static inline char *polynomial_of(const netrel_spectrum *spectrum, int32_t level, int32_t form)
{
    gathered all = {0};
    expect_ok(netrel_spectrum_print_polynomial(ctx, spectrum, level, form, append_text, &all));
    expect(all.text);
    return all.text;
}

static inline void expect_failure_sets(const netrel_spectrum *spectrum, const char *sets)
{
    char *text = polynomial_of(spectrum, 0, NETREL_POLYNOMIAL_FAILURE_SETS);
    ck_assert_str_eq(text, sets);
    free(text);
}

static inline int32_t factorial(int32_t n)
{
    int32_t product = 1;
    for (; n > 1; n--)
        product *= n;
    return product;
}

/* Each index below n! gives another order of 0 to n - 1. */
static inline void order_by_index(int32_t index, int32_t n, int32_t *order)
{
    for (int32_t i = 0; i < n; index /= ++i) {
        order[i] = i;
        order[i] = order[index % (i + 1)];
        order[index % (i + 1)] = i;
    }
}

/* Five standard errors of a share of so many samples, and room for a few strays. */
static inline double sampling_slack(double share, double samples)
{
    return 5 * sqrt(fmax(share * (1 - share), 0) / samples) + 3 / samples;
}

#endif
