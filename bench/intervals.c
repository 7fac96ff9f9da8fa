/* Bias and coverage of every estimator against exact values, over many seeds. A cell shows the
 * share of 95% intervals that held the truth, and the mean error in its own standard errors. */
#include "harness.h"

#include <math.h>
#include <stdio.h>

/* Too little for the exact sweep of these networks, so that auto has to sample. */
enum { SCANT_MEMORY = 16000 };

typedef struct contender {
    int32_t method;
    uint64_t samples, width;
    double rel_error;
} contender;

static const contender contenders[] = {{NETREL_METHOD_CRUDE, 20000, 0, 0},
                                       {NETREL_METHOD_SPECTRUM, 20000, 0, 0},
                                       {NETREL_METHOD_TURNIP, 400, 0, 0},
                                       {NETREL_METHOD_SWEEP, 16, 8, 0},
                                       {NETREL_METHOD_AUTO, 0, 0, 0.05}};
enum { CONTENDERS = LENGTH(contenders) };

typedef struct subject {
    const char *name, *terminals;
    double size;
    int32_t topology;
    bool nodes_fail;
} subject;

static const subject subjects[] = {
    {"8x8 grid, corners", "1,64", 8, NETREL_TOPOLOGY_GRID, false},
    {"cubic, 60 nodes, all", NULL, 60, NETREL_TOPOLOGY_CUBIC, false},
    {"7x7 grid, three terminals, nodes fail too", "1,14,46", 7, NETREL_TOPOLOGY_GRID, true}};

typedef struct score {
    double runs, covered, deviation, variance;
} score;

/* Spread evenly in the logarithm over a factor of `spread`, up to q. Terminals are spared. */
static void set_chances(netrel_graph *graph, const subject *which, double q, double spread)
{
    int32_t links = netrel_graph_count(graph, NETREL_LINKS);
    int32_t count = which->nodes_fail ? netrel_graph_count(graph, NETREL_BOTH) : links;
    for (int32_t i = 0; i < count; i++) {
        int32_t index = i < links ? i : i - links;
        if (i < links || (index != 0 && index != 13 && index != 45))
            must(netrel_graph_set_probabilities(
                ctx, graph, i < links ? NETREL_LINKS : NETREL_NODES, &index, NULL,
                &(double){q * pow(spread, -fmod(i * 0.618034, 1))}, 1));
    }
}

static netrel_status estimate_by(contender by, const netrel_graph *graph,
                                 const netrel_criterion *criterion, netrel_estimate *got)
{
    static uint64_t seed;
    set_integer(NETREL_OPTION_SEED, ++seed);
    set_integer(NETREL_OPTION_METHOD, (uint64_t)by.method);
    set_integer(NETREL_OPTION_SAMPLES, by.samples);
    set_integer(NETREL_OPTION_SWEEP_WIDTH, by.width);
    set_integer(NETREL_OPTION_MEMORY_LIMIT,
                by.method == NETREL_METHOD_AUTO ? SCANT_MEMORY : UINT64_C(1) << 31);
    set_real(NETREL_OPTION_REL_ERROR, by.rel_error);
    *got = (netrel_estimate){.size = sizeof *got};
    return netrel_reliability_compute(ctx, graph, criterion, 0, got);
}

/* No runs where the method does not serve the problem. */
static score try_seeds(contender by, const netrel_graph *graph, const netrel_criterion *criterion,
                       double truth)
{
    score seen = {0};
    for (int32_t i = 0; i < (has_flag("--long") ? 500 : 32); i++) {
        netrel_estimate got;
        netrel_status status = estimate_by(by, graph, criterion, &got);
        if (status == NETREL_ERROR_UNSUPPORTED)
            break;
        must(status);
        seen.runs++;
        seen.covered += got.low <= truth * (1 + 1e-13) && truth <= got.high * (1 + 1e-13);
        seen.deviation += got.unreliability / truth - 1;
        seen.variance += pow(got.std_error / truth, 2) + 1e-26;
    }
    return seen;
}

static void print_row(const netrel_graph *graph, const netrel_criterion *criterion, score *totals)
{
    netrel_estimate exact;
    must(estimate_by((contender){.method = NETREL_METHOD_EXACT}, graph, criterion, &exact));
    printf(" %9.2e", exact.unreliability);
    for (int32_t i = 0; i < CONTENDERS; i++) {
        score seen = try_seeds(contenders[i], graph, criterion, exact.unreliability);
        if (seen.runs > 0)
            printf("  %4.0f%% %+5.1f", 100 * seen.covered / seen.runs,
                   seen.deviation / sqrt(seen.variance));
        else
            printf("  %11s", "-");
        totals[i].runs += seen.runs;
        totals[i].covered += seen.covered;
    }
    putchar('\n');
}

static void print_table(const subject *which, score *totals)
{
    static const double chances[] = {0.3, 0.1, 1e-2, 1e-4, 1e-9};
    netrel_graph *graph = NULL;
    set_integer(NETREL_OPTION_SEED, 1);
    must(netrel_graph_generate(ctx, which->topology, &which->size, 1, &graph));
    netrel_criterion *criterion = connecting(graph, which->terminals);
    print_heading(which->name);
    printf("  %-13s %9s", "q", "Q");
    for (int32_t i = 0; i < CONTENDERS; i++)
        printf("  %11s", netrel_method_name(contenders[i].method));
    putchar('\n');
    for (int32_t i = 0; i < 2 * LENGTH(chances); i++) {
        set_chances(graph, which, chances[i / 2], i % 2 ? 30 : 1);
        printf("  %-6g %-6s", chances[i / 2], i % 2 ? "uneven" : "even");
        print_row(graph, criterion, totals);
    }
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
}

void run_benchmark(void)
{
    score totals[CONTENDERS] = {0};
    for (int32_t i = 0; i < LENGTH(subjects); i++)
        if (is_wanted(subjects[i].name))
            print_table(&subjects[i], totals);
    print_heading("All intervals (one that is only an upper bound always covers)");
    for (int32_t i = 0; i < CONTENDERS; i++)
        if (totals[i].runs > 0)
            printf("  %-10s %5.1f%% of %.0f\n", netrel_method_name(contenders[i].method),
                   100 * totals[i].covered / totals[i].runs, totals[i].runs);
}
