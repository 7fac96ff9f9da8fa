#include "cuts/cut_list.h"

#include <math.h>

/* Arcs that a search looks at in a second, on a network too large for the caches. */
static const double search_work_a_second = 2e7;

netrel_status nr_cuts_add(netrel_context *context, nr_pool *pool, const double *rate,
                          const int32_t *slots, int32_t size, nr_cuts *cuts)
{
    nr_cut *list =
        nr_grow(pool, cuts->cuts, &cuts->cut_room, (size_t)cuts->count + 1, sizeof *list);
    int32_t *all = nr_grow(pool, cuts->slots, &cuts->slot_room, cuts->slot_count + (size_t)size + 1,
                           sizeof *all);
    NR_TRY(nr_pool_check(context, pool));
    cuts->cuts = list;
    cuts->slots = all;
    nr_cut cut = {cuts->slot_count, size, 0};
    for (int32_t i = 0; i < size; i++)
        cut.cost += rate[all[cuts->slot_count++] = slots[i]];
    list[cuts->count++] = cut;
    cuts->least_cost = fmin(cuts->least_cost, cut.cost);
    cuts->mass += exp(-cut.cost);
    return NETREL_OK;
}

double nr_cuts_cost_limit(const nr_cuts *cuts)
{
    return cuts->least_cost + cuts->margin;
}

double nr_cuts_work_limit(const nr_budget *budget, const nr_model *model)
{
    double size = 2.0 * model->links + model->nodes, work = 100 * size + fmin(2000 * size, 3e7);
    bool counted = !budget->timed && budget->seconds > 0;
    return counted ? fmin(work, search_work_a_second * budget->seconds) : work;
}
