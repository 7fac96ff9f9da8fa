/* The life of a bridge network whose links wear out, and its availability if they are repaired. */
#include <netrel/netrel.h>

#include <stdio.h>
#include <stdlib.h>

enum { TIMES = 4 };

static netrel_context *context;

static void check(netrel_status status)
{
    if (status == NETREL_OK)
        return;
    fprintf(stderr, "ageing: %s\n", netrel_context_error(context));
    exit(EXIT_FAILURE);
}

static void print_life(const netrel_graph *graph, const netrel_criterion *criterion)
{
    const double years[TIMES] = {1, 10, 20, 40};
    netrel_law wear = {.size = sizeof wear, .family = NETREL_LAW_WEIBULL, .scale = 30, .shape = 2};
    netrel_estimate curve[TIMES] = {{.size = sizeof *curve}};
    netrel_quantity mean = {.size = sizeof mean};
    netrel_lifetime *lifetime = NULL;
    check(netrel_lifetime_compute(context, graph, criterion, 0, &wear, 1, &lifetime));
    check(netrel_lifetime_evaluate(context, lifetime, years, TIMES, curve));
    check(netrel_lifetime_evaluate_mean(context, lifetime, &mean));
    netrel_lifetime_free(lifetime);
    for (int i = 0; i < TIMES; i++)
        printf("failed by year %2.0f: %.3g\n", years[i], curve[i].unreliability);
    printf("mean life: %.1f years\n", mean.value);
}

static void print_service(const netrel_graph *graph, const netrel_criterion *criterion)
{
    const double up_days = 365, repair_days = 3;
    netrel_estimate availability = {.size = sizeof availability};
    netrel_quantity frequency = {.size = sizeof frequency}, outage = {.size = sizeof outage};
    check(netrel_availability_compute(context, graph, criterion, 0, &up_days, &repair_days, 1,
                                      &availability, &frequency, &outage));
    printf("with repairs: availability %.6f, an outage of %.1f days every %.0f years\n",
           availability.reliability, outage.value, 1 / (365 * frequency.value));
}

int main(void)
{
    const int32_t from[] = {0, 0, 1, 1, 2}, to[] = {1, 2, 2, 3, 3}, ends[] = {0, 3};
    netrel_graph *graph = NULL;
    netrel_criterion *criterion = NULL;
    if (netrel_context_new(NULL, &context) != NETREL_OK)
        return EXIT_FAILURE;
    check(netrel_graph_new(context, 4, from, to, 5, &graph));
    check(netrel_criterion_new(context, NETREL_RULE_CONNECTED, &criterion));
    check(netrel_criterion_set_terminals(context, criterion, ends, 2));
    print_life(graph, criterion);
    print_service(graph, criterion);
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
    netrel_context_free(context);
    return EXIT_SUCCESS;
}
