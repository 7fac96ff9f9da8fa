/* Time and memory of each method as sparse networks grow, set-up included, and the cost of a call
 * on a tiny one. Growth is the time a link, over that at the size before. */
#include "harness.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

typedef struct usage {
    uint64_t held, peak;
} usage;

typedef union block_header {
    uint64_t bytes;
    max_align_t alignment;
} block_header;

static void *counted_allocate(void *user, uint64_t bytes)
{
    usage *memory = user;
    block_header *block = must_alloc(1, sizeof *block + bytes);
    memory->held += block->bytes = bytes;
    memory->peak = memory->held > memory->peak ? memory->held : memory->peak;
    return block + 1;
}

static void counted_release(void *user, void *memory)
{
    block_header *block = (block_header *)memory - 1;
    ((usage *)user)->held -= block->bytes;
    free(block);
}

typedef struct task {
    const char *name;
    uint64_t samples;
    int32_t method;
    bool gradient;
    const netrel_graph *graph;
} task;

static void run_task(void *argument)
{
    const task *work = argument;
    set_integer(NETREL_OPTION_METHOD, (uint64_t)work->method);
    set_integer(NETREL_OPTION_SAMPLES, work->samples);
    netrel_estimate estimate = {.size = sizeof estimate};
    netrel_gradient *gradient = NULL;
    must(work->gradient ? netrel_gradient_compute(ctx, work->graph, NULL, 0, &gradient)
                        : netrel_reliability_compute(ctx, work->graph, NULL, 0, &estimate));
    netrel_gradient_free(gradient);
}

/* The peak comes from a second run, as counting would slow the timed one. */
static double peak_megabytes(task *work)
{
    usage memory = {0, 0};
    netrel_context *timed = ctx;
    must(netrel_context_new(
        &(netrel_allocator){sizeof(netrel_allocator), counted_allocate, counted_release, &memory},
        &ctx));
    set_integer(NETREL_OPTION_SWEEP_WIDTH, 8);
    run_task(work);
    netrel_context_free(ctx);
    ctx = timed;
    return (double)memory.peak / 1e6;
}

/* A strip is narrow enough for the sweep at any length; a cubic graph never is. */
static netrel_graph *sparse_network(bool strip, double links)
{
    netrel_graph *graph = NULL;
    const double rows_and_columns[] = {4, round(links / 7)}, nodes = 2 * round(links / 3);
    must(strip ? netrel_graph_generate(ctx, NETREL_TOPOLOGY_GRID, rows_and_columns, 2, &graph)
               : netrel_graph_generate(ctx, NETREL_TOPOLOGY_CUBIC, &nodes, 1, &graph));
    graph = shuffled(graph, 1);
    set_every_q(graph, NETREL_LINKS, 1e-3);
    return graph;
}

static void measure_growth(bool strip, task *tasks, int32_t count)
{
    double before[8] = {0};
    for (long links = 10000; links <= (has_flag("--long") ? 1000000 : 100000); links *= 10) {
        netrel_graph *graph = sparse_network(strip, (double)links);
        for (int32_t i = 0; i < count; i++) {
            char name[64];
            snprintf(name, sizeof name, "%s, %ld", tasks[i].name, links);
            if (!is_wanted(name))
                continue;
            tasks[i].graph = graph;
            double seconds = time_call(run_task, &tasks[i], 0.2);
            print_ratio(name, before[i] > 0 ? seconds / before[i] / 10 : 1, 0, "%.3g s, %.3g MB",
                        seconds, peak_megabytes(&tasks[i]));
            before[i] = seconds;
        }
        netrel_graph_free(graph);
    }
}

static void measure_tiny_calls(void)
{
    task tasks[] = {{"exact", 0, NETREL_METHOD_AUTO, false, NULL},
                    {"exact gradient", 0, NETREL_METHOD_AUTO, true, NULL},
                    {"overlap", 0, NETREL_METHOD_OVERLAP, false, NULL},
                    {"spectrum, 1000 samples", 1000, NETREL_METHOD_SPECTRUM, false, NULL},
                    {"crude, 1000 samples", 1000, NETREL_METHOD_CRUDE, false, NULL},
                    {"turnip, 100 samples", 100, NETREL_METHOD_TURNIP, false, NULL}};
    netrel_graph *graph = NULL;
    must(netrel_graph_generate(ctx, NETREL_TOPOLOGY_COMPLETE, &(double){5}, 1, &graph));
    set_every_q(graph, NETREL_LINKS, 0.1);
    print_heading("One call on K5, a ten-link network that no reduction shrinks");
    for (int32_t i = 0; i < LENGTH(tasks); i++) {
        tasks[i].graph = graph;
        if (is_wanted(tasks[i].name))
            printf("  %-34s %.3g microseconds\n", tasks[i].name,
                   1e6 * time_call(run_task, &tasks[i], 0.1));
    }
    netrel_graph_free(graph);
}

void run_benchmark(void)
{
    task narrow[] = {{"exact", 0, NETREL_METHOD_EXACT, false, NULL},
                     {"exact gradient", 0, NETREL_METHOD_EXACT, true, NULL},
                     {"sweep, 2 repeats", 2, NETREL_METHOD_SWEEP, false, NULL}};
    task wide[] = {{"spectrum, 64 samples", 64, NETREL_METHOD_SPECTRUM, false, NULL},
                   {"crude, 512 samples", 512, NETREL_METHOD_CRUDE, false, NULL},
                   {"turnip, 8 samples", 8, NETREL_METHOD_TURNIP, false, NULL},
                   {"turnip gradient, 8", 8, NETREL_METHOD_TURNIP, true, NULL},
                   {"auto, 8 samples", 8, NETREL_METHOD_AUTO, false, NULL}};
    set_integer(NETREL_OPTION_SWEEP_WIDTH, 8);
    print_heading(
        "Growth on a shuffled strip four nodes wide, all-terminal, q = 0.001 (1x is linear)");
    measure_growth(true, narrow, LENGTH(narrow));
    print_heading("Growth on a random cubic graph, all-terminal, q = 0.001 (1x is linear)");
    measure_growth(false, wide, LENGTH(wide));
    measure_tiny_calls();
}
