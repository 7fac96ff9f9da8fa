#include "cuts/min_cut_bound.h"

#include "cuts/minimal/listing.h"

#include <math.h>

static netrel_status stop_at_first_cut(void *user, const int32_t *slots, int32_t size)
{
    (void)slots;
    *(int32_t *)user = size;
    return NETREL_ERROR_CANCELLED;
}

/* Cuts come smallest first, so the size that the search had reached when it ended is a bound. */
static netrel_status search_cut_size(const nr_budget *budget, const nr_model *model, double work,
                                     int32_t *size)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    nr_listing listing = {.budget = budget,
                          .pool = &pool,
                          .model = model,
                          .cuts = true,
                          .most_work = fmax(work, 1),
                          .sink = stop_at_first_cut,
                          .user = size};
    *size = model->slots + 1;
    netrel_status status = nr_list_sets(&listing);
    if (status == NETREL_ERROR_LIMIT)
        *size = listing.least;
    return status == NETREL_ERROR_MEMORY ? status : NETREL_OK;
}

/* Each of k + 1 clusters has a cut around it, and a link serves two of them at most. */
static netrel_status bound_cluster_cuts(const nr_budget *budget, const nr_model *model, double work,
                                        int32_t *size)
{
    static const double one_cluster = 1;
    nr_model connectivity = *model;
    connectivity.thresholds = &one_cluster;
    connectivity.levels = 1;
    NR_TRY(search_cut_size(budget, &connectivity, work, size));
    for (int32_t node = 0; node < model->nodes; node++)
        if (model->node_slot[node] >= 0) /* a node can serve any number of clusters */
            return NETREL_OK;
    *size = (int32_t)fmin(ceil((model->thresholds[0] + 1) * *size / 2), model->slots + 1);
    return NETREL_OK;
}

netrel_status nr_min_cut_bound(const nr_budget *budget, const nr_model *model, double work,
                               int32_t *size)
{
    int32_t by_clusters = 0;
    if (!model->groups && model->rule == NR_CLUSTERS && !nr_model_is_connectivity(model)) {
        work /= 2;
        NR_TRY(bound_cluster_cuts(budget, model, work, &by_clusters));
    }
    NR_TRY(search_cut_size(budget, model, work, size));
    *size = NR_MAX(*size, by_clusters);
    return NETREL_OK;
}
