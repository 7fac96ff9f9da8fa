#include "graph/flow.h"

#include <math.h>

static int32_t step_back(const nr_model *model, const int32_t *entries, int32_t node)
{
    return model->from[entries[node]] ^ model->to[entries[node]] ^ node;
}

double nr_flow_augment(const nr_model *model, const int32_t *entries, double *flow)
{
    int32_t source = model->terminals[0], sink = model->terminals[1];
    double amount = INFINITY;
    for (int32_t node = sink; node != source; node = step_back(model, entries, node))
        amount = fmin(amount, nr_flow_room(model, flow, (nr_arc){node, entries[node]}));
    for (int32_t node = sink; node != source; node = step_back(model, entries, node))
        flow[entries[node]] += model->to[entries[node]] == node ? amount : -amount;
    return amount;
}
