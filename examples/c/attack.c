/* A random attack on the nodes of two networks of 32 nodes and 80 links: the 5-cube, and one grown
 * by preferential attachment. Hubs do not help against an attack that is blind to them. After
 * Gertsbakh and Shpungin, "Network Reliability and Resilience", section 2.1. */
#include <netrel/netrel.h>

#include <stdio.h>
#include <stdlib.h>

enum { CUBE, GROWN, NETWORKS };
enum { DAMAGED, COLLAPSED, LEVELS };

static netrel_context *context;

static void check(netrel_status status)
{
    if (status == NETREL_OK)
        return;
    fprintf(stderr, "attack: %s\n", netrel_context_error(context));
    exit(EXIT_FAILURE);
}

/* It is damaged once no piece has 12 nodes, and has collapsed once none has 4. */
static netrel_spectrum *attack(int32_t topology, const double *parameters, int32_t length)
{
    netrel_graph *graph = NULL;
    netrel_criterion *criterion = NULL;
    netrel_spectrum *spectrum = NULL;
    check(netrel_graph_generate(context, topology, parameters, length, &graph));
    check(netrel_criterion_new(context, NETREL_RULE_LARGEST, &criterion));
    check(netrel_criterion_set_levels(context, criterion, (double[]){12, 4}, LEVELS));
    check(netrel_criterion_set_flags(context, criterion, NETREL_FAIL_NODES));
    check(netrel_spectrum_compute(context, graph, criterion, 0, &spectrum));
    netrel_criterion_free(criterion);
    netrel_graph_free(graph);
    return spectrum;
}

static void print_down(netrel_spectrum *const spectra[NETWORKS], double q)
{
    printf("%-12.2f", q);
    for (int32_t level = 0; level < LEVELS; level++)
        for (int network = 0; network < NETWORKS; network++) {
            netrel_estimate estimate = {.size = sizeof estimate};
            check(netrel_spectrum_evaluate(context, spectra[network], level, NULL, &q, &estimate));
            printf("%10.3f", estimate.unreliability);
        }
    putchar('\n');
}

static void print_resilience(netrel_spectrum *const spectra[NETWORKS], double beta)
{
    printf("%-12s", "resilience");
    for (int32_t level = 0; level < LEVELS; level++)
        for (int network = 0; network < NETWORKS; network++) {
            int32_t nodes = 0;
            check(netrel_spectrum_get_resilience(context, spectra[network], level, beta, &nodes,
                                                 NULL));
            printf("%10d", (int)nodes);
        }
    printf("  nodes, survived %.0f%% of the time\n", 100 * (1 - beta));
}

int main(void)
{
    if (netrel_context_new(NULL, &context) != NETREL_OK)
        return EXIT_FAILURE;
    check(netrel_context_set_integer(context, NETREL_OPTION_METHOD, NETREL_METHOD_SPECTRUM));
    check(netrel_context_set_integer(context, NETREL_OPTION_SAMPLES, 200000));
    netrel_spectrum *spectra[NETWORKS] = {
        [CUBE] = attack(NETREL_TOPOLOGY_HYPERCUBE, (double[]){5}, 1),
        [GROWN] = attack(NETREL_TOPOLOGY_PREFERENTIAL, (double[]){32, 80}, 2)};

    printf("%-12s%20s%20s\n", "", "P(damaged)", "P(collapsed)");
    printf("%-12s%10s%10s%10s%10s\n", "node's q", "5-cube", "grown", "5-cube", "grown");
    for (int percent = 40; percent <= 85; percent += 5)
        print_down(spectra, percent / 100.0);
    print_resilience(spectra, 0.05);

    netrel_spectrum_free(spectra[CUBE]);
    netrel_spectrum_free(spectra[GROWN]);
    netrel_context_free(context);
    return EXIT_SUCCESS;
}
