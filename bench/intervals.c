/* Bias and coverage of every estimator against exact values, over many seeds. A cell shows the
 * share of 95% intervals that held the truth, and the worst error in its own standard errors. A
 * family is one quantity on one subject with one pattern of probabilities, at every q. */
#include "harness.h"

#include <math.h>
#include <stdio.h>

/* Too little memory for the exact sweep of these networks, so that auto has to sample. */
enum { SCANT_MEMORY = 16000, MOST_VALUES = 256 };

static const double least_coverage = 0.93;

typedef struct contender {
    int32_t method;
    uint64_t samples, width;
    double rel_error;
} contender;

static const contender contenders[] = {
    {NETREL_METHOD_CRUDE, 5000, 0, 0}, {NETREL_METHOD_SPECTRUM, 5000, 0, 0},
    {NETREL_METHOD_TURNIP, 400, 0, 0}, {NETREL_METHOD_SWEEP, 16, 8, 0},
    {NETREL_METHOD_CUTS, 5000, 0, 0},  {NETREL_METHOD_AUTO, 0, 0, 0.05}};
enum { CONTENDERS = LENGTH(contenders) };

typedef struct subject {
    const char *name, *terminals;
    double size, level; /* a level of 0 is the rule's own */
    int32_t topology, rule;
    bool nodes_fail;
} subject;

static const subject subjects[] = {
    {"8x8 grid, corners", "1,64", 8, 0, NETREL_TOPOLOGY_GRID, NETREL_RULE_CONNECTED, false},
    {"cubic, 60 nodes, all", NULL, 60, 0, NETREL_TOPOLOGY_CUBIC, NETREL_RULE_CONNECTED, false},
    {"7x7 grid, three terminals, nodes fail too", "1,14,46", 7, 0, NETREL_TOPOLOGY_GRID,
     NETREL_RULE_CONNECTED, true},
    {"6x6 grid, two clusters", NULL, 6, 2, NETREL_TOPOLOGY_GRID, NETREL_RULE_CLUSTERS, false},
    {"5x5 grid, largest piece of 21", NULL, 5, 21, NETREL_TOPOLOGY_GRID, NETREL_RULE_LARGEST,
     false},
    {"7x7 grid, service from one node", NULL, 7, 0, NETREL_TOPOLOGY_GRID, NETREL_RULE_SERVICE,
     false},
    {"cubic, 40 nodes, service from one node", NULL, 40, 0, NETREL_TOPOLOGY_CUBIC,
     NETREL_RULE_SERVICE, false}};

/* The q of component `index`, which is at most `q`. */
typedef struct pattern {
    const char *name;
    double (*chance)(double q, double place); /* the places are spread evenly over [0, 1) */
    double qs[6];                             /* up to a 0 */
} pattern;

static double even(double q, double place)
{
    (void)place;
    return q;
}

static double uneven(double q, double place)
{
    return q * pow(30, -place);
}

static double mixed(double q, double place)
{
    return place < 0.4 ? 1e-4 : q;
}

static double frail(double q, double place)
{
    return 1 - (1 - q) * pow(1 / (1 - q), place * place);
}

static const pattern patterns[] = {{"even", even, {0.7, 0.3, 0.1, 1e-2, 1e-4, 1e-9}},
                                   {"uneven", uneven, {0.3, 0.1, 1e-2, 1e-4, 1e-9}},
                                   {"mixed", mixed, {0.5, 0.3, 0.1}},
                                   {"frail", frail, {0.99, 0.9}}};

/* The numbers of one run, each with its 95% interval. */
typedef struct reading {
    int32_t count;
    struct {
        double value, std_error, low, high;
    } items[MOST_VALUES];
} reading;

static void add_value(reading *got, double value, double std_error, double low, double high)
{
    got->items[got->count].value = value;
    got->items[got->count].std_error = std_error;
    got->items[got->count].low = low;
    got->items[got->count++].high = high;
}

/* Near 1 the interval of the unreliability has no digits left, and the error alone must cover. */
static netrel_status read_value(const netrel_graph *graph, const netrel_criterion *criterion,
                                const reading *exact, reading *got)
{
    netrel_estimate found = {.size = sizeof found};
    netrel_status status = netrel_reliability_compute(ctx, graph, criterion, 0, &found);
    double up = found.reliability, error = found.std_error;
    if (exact ? exact->items[0].value < 0 : up < 1e-9)
        add_value(got, -up, error, -up - 2 * error, -up + 2 * error);
    else
        add_value(got, found.unreliability, error, found.low, found.high);
    return status;
}

static netrel_status read_gradient(const netrel_graph *graph, const netrel_criterion *criterion,
                                   const reading *exact, reading *got)
{
    (void)exact;
    netrel_gradient *gradient = NULL;
    netrel_status status = netrel_gradient_compute(ctx, graph, criterion, 0, &gradient);
    if (status != NETREL_OK)
        return status;
    double values[MOST_VALUES], errors[MOST_VALUES];
    must(netrel_gradient_get_measure(ctx, gradient, NETREL_MEASURE_BIRNBAUM, values, MOST_VALUES));
    must(netrel_gradient_get_measure(ctx, gradient, NETREL_MEASURE_STD_ERROR, errors, MOST_VALUES));
    for (int32_t i = 0; i < netrel_gradient_count(gradient); i++)
        add_value(got, values[i], errors[i], values[i] - 1.96 * errors[i],
                  values[i] + 1.96 * errors[i]);
    netrel_gradient_free(gradient);
    return NETREL_OK;
}

static netrel_status read_consumers(const netrel_graph *graph, const netrel_criterion *criterion,
                                    const reading *exact, reading *got)
{
    (void)exact;
    netrel_service *service = NULL;
    netrel_status status = netrel_service_compute(ctx, graph, criterion, NULL, NULL, 0, &service);
    for (int32_t i = 0; status == NETREL_OK && i < netrel_service_count(service); i++) {
        netrel_consumer consumer = {.size = sizeof consumer};
        must(netrel_service_get_consumer(ctx, service, i, &consumer));
        add_value(got, consumer.unreliability, consumer.std_error, consumer.low, consumer.high);
    }
    netrel_service_free(service);
    return status;
}

typedef struct quantity {
    const char *name;
    /* `exact` is NULL in the run that finds it. */
    netrel_status (*read)(const netrel_graph *graph, const netrel_criterion *criterion,
                          const reading *exact, reading *got);
    int32_t seeds;
} quantity;

static const quantity quantities[] = {
    {"value", read_value, 60}, {"gradient", read_gradient, 8}, {"consumers", read_consumers, 12}};

typedef struct problem {
    netrel_graph *graph;
    netrel_criterion *criterion;
    const subject *subject;
    const quantity *quantity;
} problem;

typedef struct score {
    double count, covered, worst;
} score;

/* Terminals are spared. */
static void set_chances(const problem *made, const pattern *by, double q)
{
    int32_t links = netrel_graph_count(made->graph, NETREL_LINKS);
    int32_t count =
        made->subject->nodes_fail ? netrel_graph_count(made->graph, NETREL_BOTH) : links;
    for (int32_t i = 0; i < count; i++) {
        int32_t index = i < links ? i : i - links;
        if (i < links || (index != 0 && index != 13 && index != 45))
            must(netrel_graph_set_probabilities(
                ctx, made->graph, i < links ? NETREL_LINKS : NETREL_NODES, &index, NULL,
                &(double){by->chance(q, fmod(i * 0.618034, 1))}, 1));
    }
}

static netrel_status read_by(contender by, const problem *made, const reading *exact, reading *got)
{
    static uint64_t seed;
    bool automatic = by.method == NETREL_METHOD_AUTO;
    set_integer(NETREL_OPTION_SEED, ++seed);
    set_integer(NETREL_OPTION_METHOD, (uint64_t)by.method);
    set_integer(NETREL_OPTION_SAMPLES, by.samples);
    set_integer(NETREL_OPTION_SWEEP_WIDTH, by.width);
    set_integer(NETREL_OPTION_MEMORY_LIMIT, automatic ? SCANT_MEMORY : UINT64_C(1) << 31);
    set_real(NETREL_OPTION_REL_ERROR, by.rel_error);
    set_real(NETREL_OPTION_TIME_LIMIT, automatic ? 0.05 : 0);
    got->count = 0;
    return made->quantity->read(made->graph, made->criterion, exact, got);
}

/* Nothing is counted where the method does not serve the problem. */
static score try_seeds(contender by, const problem *made, const reading *exact)
{
    score seen = {0};
    for (int32_t run = 0; run < made->quantity->seeds * (has_flag("--long") ? 10 : 1); run++) {
        reading got;
        netrel_status status = read_by(by, made, exact, &got);
        if (status == NETREL_ERROR_UNSUPPORTED)
            break;
        must(status);
        for (int32_t i = 0; i < got.count; i++) {
            double truth = exact->items[i].value, rounding = 1e-12 * fabs(truth);
            double miss = (got.items[i].value - truth) / (got.items[i].std_error + rounding);
            seen.count++;
            seen.covered +=
                got.items[i].low <= truth + rounding && truth - rounding <= got.items[i].high;
            seen.worst = fabs(miss) > fabs(seen.worst) ? miss : seen.worst;
        }
    }
    return seen;
}

static void print_cell(score seen, bool judged)
{
    if (seen.count > 0)
        printf("  %5.1f%%%c %+5.1f", 100 * seen.covered / seen.count,
               judged && seen.covered < least_coverage * seen.count ? '!' : ' ', seen.worst);
    else
        printf("  %13s", "-");
}

/* Lowers `least` to the coverage of each contender. With --rows, each q gets a row too. */
static void print_family(const problem *made, const pattern *by, double *least)
{
    score totals[CONTENDERS] = {0};
    for (const double *q = by->qs; q < by->qs + LENGTH(by->qs) && *q > 0; q++) {
        reading exact;
        set_chances(made, by, *q);
        must(read_by((contender){.method = NETREL_METHOD_EXACT}, made, NULL, &exact));
        if (has_flag("--rows"))
            printf("    q = %-10g", *q);
        for (int32_t i = 0; i < CONTENDERS; i++) {
            score seen = try_seeds(contenders[i], made, &exact);
            totals[i].count += seen.count;
            totals[i].covered += seen.covered;
            totals[i].worst =
                fabs(seen.worst) > fabs(totals[i].worst) ? seen.worst : totals[i].worst;
            if (has_flag("--rows"))
                print_cell(seen, false);
        }
        if (has_flag("--rows"))
            putchar('\n');
    }
    printf("  %-9s %-6s", made->quantity->name, by->name);
    for (int32_t i = 0; i < CONTENDERS; i++) {
        print_cell(totals[i], true);
        least[i] = fmin(least[i], totals[i].covered / totals[i].count);
    }
    putchar('\n');
    fflush(stdout);
}

static void print_table(const subject *which, double *least)
{
    problem made = {.subject = which};
    set_integer(NETREL_OPTION_SEED, 1);
    must(netrel_graph_generate(ctx, which->topology, &which->size, 1, &made.graph));
    if (which->rule == NETREL_RULE_CONNECTED)
        made.criterion = connecting(made.graph, which->terminals);
    else
        must(netrel_criterion_new(ctx, which->rule, &made.criterion));
    if (which->level > 0)
        must(netrel_criterion_set_levels(ctx, made.criterion, &which->level, 1));
    if (which->rule == NETREL_RULE_SERVICE)
        must(netrel_criterion_set_sources(ctx, made.criterion, &(int32_t){24}, 1));
    print_heading(which->name);
    printf("  %16s", "");
    for (int32_t i = 0; i < CONTENDERS; i++)
        printf("  %13s", netrel_method_name(contenders[i].method));
    putchar('\n');
    for (made.quantity = quantities;
         made.quantity < quantities + LENGTH(quantities) - (which->rule != NETREL_RULE_SERVICE);
         made.quantity++)
        for (int32_t i = 0; i < LENGTH(patterns); i++)
            if (is_wanted(which->name) || is_wanted(made.quantity->name) ||
                is_wanted(patterns[i].name))
                print_family(&made, &patterns[i], least);
    netrel_criterion_free(made.criterion);
    netrel_graph_free(made.graph);
}

void run_benchmark(void)
{
    double least[CONTENDERS];
    for (int32_t i = 0; i < CONTENDERS; i++)
        least[i] = 1;
    for (int32_t i = 0; i < LENGTH(subjects); i++)
        print_table(&subjects[i], least);
    print_heading("The least coverage of any family (! marks those below 93%)");
    for (int32_t i = 0; i < CONTENDERS; i++)
        printf("  %-10s %5.1f%%\n", netrel_method_name(contenders[i].method), 100 * least[i]);
}
