#include <netrel/netrel.h>
#include <stdio.h>

int main(void)
{
    const int32_t from[] = {0, 0, 1, 1, 2}, to[] = {1, 2, 2, 3, 3};
    const double q = 0.1;
    netrel_context *context = NULL;
    netrel_graph *graph = NULL;
    netrel_estimate result = {.size = sizeof result};
    int failed = netrel_context_new(NULL, &context) ||
                 netrel_graph_new(context, 4, from, to, 5, &graph) ||
                 netrel_graph_set_probabilities(context, graph, NETREL_LINKS, NULL, NULL, &q, 1) ||
                 netrel_reliability_compute(context, graph, NULL, 0, &result);
    if (failed)
        fprintf(stderr, "%s\n", netrel_context_error(context));
    else
        printf("all four nodes stay connected with probability %.5f\n", result.reliability);
    netrel_graph_free(graph);
    netrel_context_free(context);
    return failed;
}
