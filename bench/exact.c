/* The exact method on shuffled and relabelled input.
 *
 * --peer PATH  compares it with the program of junkawahara/reliability_tdzdd, which gets the better
 *              of two orders: the rows of a grid, and the one that netrel's own search finds.
 * --long       adds the largest networks within reach, each checked against an estimator. */
#include "harness.h"

#include "order/schedule.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

typedef struct network {
    const char *name;
    const char *file; /* in the corpus; else it is generated */
    int32_t topology;
    double size;
    const char *terminals;
    double q;
} network;

typedef struct problem {
    const network *network;
    netrel_graph *tidy, *graph; /* as it was made, and shuffled */
    netrel_criterion *criterion;
    bool by_rows; /* the order for the peer */
} problem;

typedef struct figures {
    double seconds, wall, megabytes, reliability, unreliability;
} figures;

static void insist(bool holds, const char *what)
{
    if (holds)
        return;
    fprintf(stderr, "exact: %s\n", what);
    exit(EXIT_FAILURE);
}

static netrel_graph *make_graph(const network *net)
{
    netrel_graph *graph = NULL;
    if (net->file)
        return read_corpus(net->file);
    must(netrel_graph_generate(ctx, net->topology, &net->size, 1, &graph));
    return graph;
}

static bool open_problem(const network *net, problem *made)
{
    *made = (problem){.network = net, .tidy = is_wanted(net->name) ? make_graph(net) : NULL};
    if (!made->tidy)
        return false;
    made->graph = shuffled(make_graph(net), 1);
    made->criterion = connecting(made->graph, net->terminals);
    set_every_q(made->graph, NETREL_LINKS, net->q);
    return true;
}

static void close_problem(problem *made)
{
    netrel_graph_free(made->tidy);
    netrel_graph_free(made->graph);
    netrel_criterion_free(made->criterion);
}

/* Runs a job in a process of its own, so that its peak memory is its own too. */
static figures run_apart(figures (*job)(problem *), problem *made)
{
    int ends[2];
    figures result = {0};
    fflush(stdout);
    insist(pipe(ends) == 0, "cannot open a pipe");
    pid_t child = fork();
    if (child == 0) {
        result = job(made);
        _exit(write(ends[1], &result, sizeof result) != sizeof result);
    }
    close(ends[1]);
    insist(child > 0 && read(ends[0], &result, sizeof result) == sizeof result, "a run failed");
    close(ends[0]);
    waitpid(child, NULL, 0);
    return result;
}

static figures usage_of(int who)
{
    struct rusage usage;
    getrusage(who, &usage);
    return (figures){.seconds = (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                                1e-6 * (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec),
                     .megabytes = (double)usage.ru_maxrss / 1024};
}

static figures run_netrel(problem *made)
{
    netrel_estimate estimate = {.size = sizeof estimate};
    double started = wall_seconds();
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_EXACT);
    must(netrel_reliability_compute(ctx, made->graph, made->criterion, 0, &estimate));
    figures result = usage_of(RUSAGE_SELF);
    result.wall = wall_seconds() - started;
    result.reliability = estimate.reliability;
    result.unreliability = estimate.unreliability;
    return result;
}

/* The peer drops a link that repeats another, so parallel links go in as one. */
static void write_peer_link(FILE *file, const nr_model *model, int32_t link, double q)
{
    double all_fail = 1;
    for (int32_t other = 0; other < model->links; other++) {
        if (NR_MIN(model->from[other], model->to[other]) !=
                NR_MIN(model->from[link], model->to[link]) ||
            NR_MAX(model->from[other], model->to[other]) !=
                NR_MAX(model->from[link], model->to[link]))
            continue;
        if (other < link)
            return;
        all_fail *= q;
    }
    fprintf(file, "%d %d %.17g\n", model->from[link] + 1, model->to[link] + 1, 1 - all_fail);
}

static void write_peer_input(const problem *made, FILE *links, FILE *terminals)
{
    static const double two_clusters = 2;
    netrel_criterion *criterion = connecting(made->tidy, made->network->terminals);
    nr_pool pool = nr_pool_make(ctx);
    nr_model model;
    nr_schedule *schedule = NULL;
    must(nr_model_by_kind(ctx, &pool, made->tidy, criterion, &model));
    /* The schedule for one cluster takes the blocks apart, which the peer cannot. */
    if (!made->network->terminals)
        model.thresholds = &two_clusters;
    must(nr_schedule_new(nr_begin(ctx), &pool, &model, INFINITY, &schedule));
    for (int32_t i = 0; i < schedule->step_count; i++)
        write_peer_link(links, &model, made->by_rows ? i : schedule->steps[i].slot,
                        made->network->q);
    for (int32_t i = 0; i < model.terminal_count; i++)
        fprintf(terminals, "%d ", model.terminals[i] + 1);
    nr_pool_release(&pool);
    netrel_criterion_free(criterion);
}

static double read_peer_answer(const char *links, const char *terminals)
{
    char line[4096];
    snprintf(line, sizeof line, "'%s' %s %s 2>&1", flag_value("--peer"), links, terminals);
    FILE *output = popen(line, "r"); // NOLINT(cert-env33-c): the peer is a program of its own
    double reliability = NAN;
    while (output && fgets(line, sizeof line, output))
        if (strstr(line, "prob = "))
            reliability = strtod(strstr(line, "prob = ") + strlen("prob = "), NULL);
    return output && pclose(output) == 0 ? reliability : NAN;
}

static figures run_peer(problem *made)
{
    char paths[2][32] = {"/tmp/netrel-links-XXXXXX", "/tmp/netrel-terminals-XXXXXX"};
    FILE *links = fdopen(mkstemp(paths[0]), "w"), *terminals = fdopen(mkstemp(paths[1]), "w");
    insist(links && terminals, "cannot write the peer's input");
    write_peer_input(made, links, terminals);
    insist(fclose(links) == 0 && fclose(terminals) == 0, "cannot write the peer's input");
    double reliability = read_peer_answer(paths[0], paths[1]);
    figures result = usage_of(RUSAGE_CHILDREN);
    result.reliability = reliability;
    remove(paths[0]);
    remove(paths[1]);
    return result;
}

static figures best_of_three(problem *made)
{
    figures best = {.seconds = INFINITY};
    for (int i = 0; i < 3; i++) {
        figures run = run_apart(run_netrel, made);
        best = run.seconds < best.seconds ? run : best;
    }
    return best;
}

static void compare_with_peer(problem *made)
{
    const char *name = made->network->name;
    figures own = best_of_three(made);
    if (!flag_value("--peer")) {
        printf("%-28s %.4f s, %.0f MB; --peer PATH compares it\n", name, own.seconds,
               own.megabytes);
        return;
    }
    figures peer = run_apart(run_peer, made);
    made->by_rows = !made->network->file;
    figures rows = made->by_rows ? run_apart(run_peer, made) : peer;
    insist(fabs(peer.reliability / own.reliability - 1) < 1e-8,
           "the peer gave another answer, or none");
    double seconds = fmin(peer.seconds, rows.seconds),
           megabytes = fmin(peer.megabytes, rows.megabytes);
    print_ratio(name, seconds / own.seconds, 10, "%.4f s; the peer %.3f s", own.seconds, seconds);
    print_ratio("  its memory", megabytes / own.megabytes, 5, "%.1f MB; the peer %.0f MB",
                own.megabytes, megabytes);
    if (made->by_rows)
        printf("  the peer by rows: %.2f s, %.0f MB\n", rows.seconds, rows.megabytes);
}

typedef struct evaluation {
    netrel_diagram *diagram;
    int32_t count;
    double *p, *q;
} evaluation;

static void evaluate(void *argument)
{
    const evaluation *call = argument;
    netrel_estimate estimate = {.size = sizeof estimate};
    must(netrel_diagram_evaluate(ctx, call->diagram, call->p, call->q, call->count, &estimate));
}

static void differentiate(void *argument)
{
    const evaluation *call = argument;
    netrel_gradient *gradient = NULL;
    must(netrel_diagram_differentiate(ctx, call->diagram, call->p, call->q, call->count, 1,
                                      &gradient));
    netrel_gradient_free(gradient);
}

static void time_gradient(problem *made)
{
    evaluation call = {.count = netrel_graph_count(made->graph, NETREL_LINKS)};
    double started = cpu_seconds();
    must(netrel_diagram_compile(ctx, made->graph, made->criterion, 0, &call.diagram));
    double compile = cpu_seconds() - started;
    call.p = must_alloc(2 * (size_t)call.count, sizeof(double));
    call.q = call.p + call.count;

    must(
        netrel_graph_get_probabilities(ctx, made->graph, NETREL_LINKS, call.p, call.q, call.count));
    double value = time_call(evaluate, &call, 0.4), gradient = time_call(differentiate, &call, 0.8);
    print_ratio(made->network->name, 3 * value / gradient, 1,
                "%.2f evaluations of %.2g ms; %.2g nodes in %.2g s", gradient / value, 1e3 * value,
                (double)netrel_diagram_size(call.diagram), compile);
    free(call.p);
    netrel_diagram_free(call.diagram);
}

static void reach(problem *made)
{
    set_integer(NETREL_OPTION_MEMORY_LIMIT, UINT64_C(8) << 30);
    figures own = run_apart(run_netrel, made);
    print_ratio(made->network->name, fmin(600 / own.seconds, 8192 / own.megabytes), 1,
                "%.2f s, %.0f MB, Q(%g) = %.15g", own.seconds, own.megabytes, made->network->q,
                own.unreliability);
    set_integer(NETREL_OPTION_THREADS, 2);
    figures two = run_apart(run_netrel, made);
    set_integer(NETREL_OPTION_THREADS, 1);
    insist(two.unreliability == own.unreliability, "two threads gave another answer");
    netrel_estimate check = {.size = sizeof check};
    set_integer(NETREL_OPTION_METHOD, NETREL_METHOD_CRUDE);
    set_real(NETREL_OPTION_TIME_LIMIT, 2);
    must(netrel_reliability_compute(ctx, made->graph, made->criterion, 0, &check));
    set_real(NETREL_OPTION_TIME_LIMIT, 0);
    double distance = (check.unreliability - own.unreliability) / check.std_error;
    printf("  two threads: %.2f times as fast; crude sampling: %.6g, %+.1f standard errors away\n",
           own.wall / two.wall, check.unreliability, distance);
    insist(fabs(distance) < 5, "the estimator disagrees");
}

static void for_each_network(const char *title, const network *networks, int32_t count,
                             void (*measure)(problem *))
{
    print_heading(title);
    for (int32_t i = 0; i < count; i++) {
        problem made;
        if (!open_problem(&networks[i], &made))
            continue;
        measure(&made);
        close_problem(&made);
    }
}

void run_benchmark(void)
{
    static const network usual[] = {
        {"Kdl, all", "zoo/gml/Kdl.gml", 0, 0, NULL, 0.01},
        {"10x10 grid, corners", NULL, NETREL_TOPOLOGY_GRID, 10, "1,100", 0.1},
        {"12x12 grid, all", NULL, NETREL_TOPOLOGY_GRID, 12, NULL, 0.1}};
    static const network large[] = {
        {"15x15 grid, all", NULL, NETREL_TOPOLOGY_GRID, 15, NULL, 0.1},
        {"12x12 grid, corners", NULL, NETREL_TOPOLOGY_GRID, 12, "1,144", 0.1},
        {"5-cube, all", NULL, NETREL_TOPOLOGY_HYPERCUBE, 5, NULL, 0.1},
        {"PEGASE 1354, all", "power/pglib/pglib_opf_case1354_pegase.m", 0, 0, NULL, 0.001}};
    for_each_network("Exact reliability against the peer", usual, LENGTH(usual), compare_with_peer);
    if (has_flag("--long"))
        for_each_network("Exact reach: the margin to 10 minutes and 8 GB", large, LENGTH(large),
                         reach);
    for_each_network("The whole gradient against three evaluations", usual, LENGTH(usual),
                     time_gradient);
}
