/* The networks that benchmarks run on, and the baseline's speed on them. */
#include "harness.h"

#include "core/random.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PATH_SIZE = 4096, MOST_TERMINALS = 64 };

static netrel_graph *read_from(const char *folder, const char *name)
{
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    netrel_graph *graph = NULL;
    must(netrel_graph_read(ctx, path, NETREL_FORMAT_AUTO, &graph));
    return graph;
}

netrel_graph *read_network(const char *name)
{
    return read_from(NETREL_SOURCE "/examples/networks", name);
}

netrel_graph *read_corpus(const char *name)
{
    const char *corpus = getenv("NETREL_CORPUS");
    if (corpus && *corpus)
        return read_from(corpus, name);
    printf("  %s skipped: NETREL_CORPUS is not set\n", name);
    return NULL;
}

static int32_t *link_ends(const netrel_graph *graph, int32_t links)
{
    int32_t *ends = must_alloc(2 * (size_t)links, sizeof *ends);
    must(netrel_graph_get_links(ctx, graph, ends, ends + links, links));
    return ends;
}

static int32_t *random_order(nr_random *random, int32_t count)
{
    int32_t *order = must_alloc((size_t)count, sizeof *order);
    for (int32_t i = 0; i < count; i++)
        order[i] = i;
    nr_random_shuffle(random, order, count);
    return order;
}

netrel_graph *shuffled(netrel_graph *graph, uint64_t seed)
{
    int32_t nodes = netrel_graph_count(graph, NETREL_NODES),
            links = netrel_graph_count(graph, NETREL_LINKS);
    nr_random random = nr_random_stream(seed, "shuffle", 0);
    int32_t *node_at = random_order(&random, nodes), *link_at = random_order(&random, links);
    int32_t *ends = link_ends(graph, links), *moved = must_alloc(2 * (size_t)links, sizeof *moved);
    const char **names = must_alloc((size_t)nodes, sizeof *names);
    for (int32_t i = 0; i < 2 * links; i++)
        moved[i / links * links + link_at[i % links]] = node_at[ends[i]];
    for (int32_t node = 0; node < nodes; node++)
        names[node_at[node]] = netrel_graph_name(graph, NETREL_NODES, node);
    netrel_graph *result = NULL;
    must(netrel_graph_new(ctx, nodes, moved, moved + links, links, &result));
    must(netrel_graph_set_names(ctx, result, NETREL_NODES, names, nodes));
    netrel_graph_free(graph);
    free(node_at), free(link_at), free(ends), free(moved), free(names);
    return result;
}

void set_every_q(netrel_graph *graph, int32_t kind, double q)
{
    must(netrel_graph_set_probabilities(ctx, graph, kind, NULL, NULL, &q, 1));
}

static int32_t find_terminals(const netrel_graph *graph, const char *terminals, int32_t *nodes)
{
    char names[PATH_SIZE], *rest = NULL;
    int32_t count = 0;
    snprintf(names, sizeof names, "%s", terminals ? terminals : "");
    for (char *name = strtok_r(names, ",", &rest); name && count < MOST_TERMINALS;
         name = strtok_r(NULL, ",", &rest))
        must(netrel_graph_find(ctx, graph, NETREL_NODES, name, &nodes[count++]));
    return count;
}

netrel_criterion *connecting(const netrel_graph *graph, const char *terminals)
{
    int32_t nodes[MOST_TERMINALS], count = find_terminals(graph, terminals, nodes);
    netrel_criterion *criterion = NULL;
    must(netrel_criterion_new(ctx, NETREL_RULE_CONNECTED, &criterion));
    must(netrel_criterion_set_terminals(ctx, criterion, nodes, count));
    must(netrel_criterion_set_flags(ctx, criterion, NETREL_UNDIRECTED));
    return criterion;
}

static _Noreturn void give_up(const char *what)
{
    perror(what);
    exit(EXIT_FAILURE);
}

const char *write_links(const netrel_graph *graph)
{
    static char path[32];
    snprintf(path, sizeof path, "/tmp/netrel-links-XXXXXX");
    FILE *file = fdopen(mkstemp(path), "w");
    if (!file)
        give_up(path);
    int32_t links = netrel_graph_count(graph, NETREL_LINKS), *ends = link_ends(graph, links);
    for (int32_t i = 0; i < links; i++)
        fprintf(file, "%d %d\n", ends[i] + 1, ends[links + i] + 1);
    free(ends);
    if (fclose(file) != 0)
        give_up(path);
    return path;
}

static double run_baseline(const char *path, double samples, const int32_t *nodes, int32_t count)
{
    char line[2 * PATH_SIZE];
    int length = snprintf(line, PATH_SIZE, "'%s' %s %.0f", NETREL_BASELINE, path, ceil(samples));
    for (int32_t i = 0; i < count && length < PATH_SIZE; i++)
        length += snprintf(line + length, 16, " %d", nodes[i] + 1);
    FILE *output = popen(line, "r"); // NOLINT(cert-env33-c): the baseline is a program of its own
    if (!output || !fgets(line, sizeof line, output) || pclose(output) != 0)
        give_up(NETREL_BASELINE);
    const char *colon = strrchr(line, ':');
    return colon ? strtod(colon + 1, NULL) : NAN;
}

double baseline_rate(const netrel_graph *graph, const char *terminals)
{
    int32_t nodes[MOST_TERMINALS], count = find_terminals(graph, terminals, nodes);
    const char *path = write_links(graph);
    double samples = fmax(1.5e7 / netrel_graph_count(graph, NETREL_LINKS), 8), best = 0;
    for (int i = 0; i < 3; i++)
        best = fmax(best, run_baseline(path, samples, nodes, count));
    remove(path);
    return best;
}
