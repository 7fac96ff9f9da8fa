/* What the benchmarks share. A failure ends the program with its cause. */
#ifndef BENCH_HARNESS_H
#define BENCH_HARNESS_H

#include <netrel/netrel.h>

#include <stdbool.h>
#include <stddef.h>

#define LENGTH(array) ((int32_t)(sizeof(array) / sizeof *(array)))

/* Each benchmark defines this. The harness's main calls it with `ctx` made. */
void run_benchmark(void);

extern netrel_context *ctx;

bool has_flag(const char *flag);          /* such as "--long" */
const char *flag_value(const char *flag); /* the word after it, or NULL */

/* With --only WORD, whether the name contains that word; else true. */
bool is_wanted(const char *name);

void must(netrel_status status);
void *must_alloc(size_t count, size_t size); /* zeroed; free it */
void set_integer(int32_t option, uint64_t value);
void set_real(int32_t option, double value);

double cpu_seconds(void);
double wall_seconds(void);

/* The least processor time of one call, over several timings that take about `budget` in all. */
double time_call(void (*work)(void *), void *argument, double budget);

netrel_graph *read_network(const char *name); /* from examples/networks */
netrel_graph *read_corpus(const char *name);  /* NULL, with a note, without NETREL_CORPUS */

/* Frees the graph and gives it back with its nodes and links in a random order. The nodes keep
 * their names; nothing else is carried over. */
netrel_graph *shuffled(netrel_graph *graph, uint64_t seed);

void set_every_q(netrel_graph *graph, int32_t kind, double q);

/* Connectivity of the nodes named in a list such as "1,10,12"; NULL names all nodes. */
netrel_criterion *connecting(const netrel_graph *graph, const char *terminals);

/* Writes "a b" lines, nodes numbered from 1, to a new temporary file; remove it after use. */
const char *write_links(const netrel_graph *graph);

/* Samples a second of the fixed baseline program on that problem, measured now. */
double baseline_rate(const netrel_graph *graph, const char *terminals);

void print_heading(const char *title);

/* One result: its name, what was measured, and the ratio beside its target (0: none). */
__attribute__((format(printf, 4, 5))) void print_ratio(const char *name, double ratio,
                                                       double target, const char *format, ...);

#endif
