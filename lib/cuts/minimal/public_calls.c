/* The public calls that list minimal paths and cuts, and that count the smallest cuts. */
#include "core/heap.h"
#include "cuts/minimal/listing.h"

#include <netrel/sets.h>

#include <inttypes.h>

typedef struct set_delivery {
    const nr_model *model;
    netrel_set_fn receive;
    void *user;
    int32_t *components;
} set_delivery;

typedef struct smallest_cut_sum {
    const nr_model *model;
    netrel_smallest_cuts cuts;
} smallest_cut_sum;

static bool is_later_component(const void *a, const void *b)
{
    return *(const int32_t *)a > *(const int32_t *)b;
}

static netrel_status deliver_set(void *user, const int32_t *slots, int32_t size)
{
    const set_delivery *delivery = user;
    for (int32_t i = 0; i < size; i++)
        delivery->components[i] = delivery->model->component[slots[i]];
    nr_heap_sort((nr_heap_order){sizeof(int32_t), is_later_component}, delivery->components,
                 (size_t)size);
    bool stop = delivery->receive(delivery->user, delivery->components, size) != 0;
    return stop ? NETREL_ERROR_CANCELLED : NETREL_OK;
}

static netrel_status build_sets_model(netrel_context *context, nr_pool *pool,
                                      const netrel_graph *graph, const netrel_criterion *criterion,
                                      int32_t level, nr_model *model)
{
    NR_TRY(nr_refuse_service(context, criterion, "minimal paths or cuts"));
    NR_TRY(nr_refuse_scenarios(context, graph, "a list of cuts or paths"));
    NR_TRY(nr_model_by_kind(context, pool, graph, criterion, model));
    return nr_model_keep_level(context, level, model);
}

static netrel_status check_size_bound(netrel_context *context, int32_t max_size)
{
    if (max_size >= 0)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_ARGUMENT,
                   "the size bound %" PRId32 " is negative; 0 means no bound", max_size);
}

/* A list that was cut short is still a result. */
static netrel_status end_listing(const nr_listing *listing, netrel_status status, int32_t *stopped)
{
    if (status == NETREL_ERROR_LIMIT)
        *stopped = listing->timed_out ? NETREL_STOP_TIME : NETREL_STOP_MEMORY;
    else if (status == NETREL_ERROR_CANCELLED)
        *stopped = NETREL_STOP_CANCELLED;
    else if (status == NETREL_OK)
        *stopped = NETREL_STOP_COMPLETE;
    else
        return status;
    return NETREL_OK;
}

netrel_status netrel_sets_enumerate(netrel_context *context, const netrel_graph *graph,
                                    const netrel_criterion *criterion, int32_t level, int32_t type,
                                    int32_t max_size, netrel_set_fn receive, void *user,
                                    int32_t *stopped)
{
    NR_NEED(context, graph && receive && stopped);
    if (type != NETREL_SETS_PATHS && type != NETREL_SETS_CUTS)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "%" PRId32 " is not a type of sets", type);
    NR_TRY(check_size_bound(context, max_size));
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_model model;
    set_delivery delivery = {.model = &model, .receive = receive, .user = user};
    nr_listing listing = {.budget = nr_begin(context),
                          .pool = &pool,
                          .model = &model,
                          .cuts = type == NETREL_SETS_CUTS,
                          .max_size = max_size,
                          .sink = deliver_set,
                          .user = &delivery};
    NR_TRY(build_sets_model(context, &pool, graph, criterion, level, &model));
    delivery.components = NR_RAW(&pool, int32_t, model.slots);
    NR_TRY(nr_pool_check(context, &pool));
    return end_listing(&listing, nr_list_sets(&listing), stopped);
}

netrel_status netrel_sets_enumerate_border(netrel_context *context, const netrel_graph *graph,
                                           const netrel_criterion *criterion, int32_t level,
                                           int32_t max_size, netrel_border_fn receive, void *user,
                                           int32_t *stopped)
{
    NR_NEED(context, graph && receive && stopped);
    NR_TRY(check_size_bound(context, max_size));
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_model model;
    nr_listing listing = {
        .budget = nr_begin(context), .pool = &pool, .model = &model, .max_size = max_size};
    NR_TRY(build_sets_model(context, &pool, graph, criterion, level, &model));
    return end_listing(&listing, nr_list_border_states(&listing, receive, user), stopped);
}

static netrel_status add_smallest_cut(void *user, const int32_t *slots, int32_t size)
{
    smallest_cut_sum *sum = user;
    double product = 1;
    for (int32_t i = 0; i < size; i++)
        product *= sum->model->q[slots[i]];
    sum->cuts.length = size;
    sum->cuts.count++;
    sum->cuts.burtin_pittel += product;
    return NETREL_OK;
}

netrel_status netrel_smallest_cuts_compute(netrel_context *context, const netrel_graph *graph,
                                           const netrel_criterion *criterion, int32_t level,
                                           netrel_smallest_cuts *cuts)
{
    NR_NEED(context, graph && cuts);
    NR_TRY(NR_CHECK_SIZE(context, cuts, netrel_smallest_cuts));
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_model model;
    smallest_cut_sum sum = {.model = &model};
    nr_listing listing = {.budget = nr_begin(context),
                          .pool = &pool,
                          .model = &model,
                          .cuts = true,
                          .smallest_only = true,
                          .sink = add_smallest_cut,
                          .user = &sum};
    NR_TRY(build_sets_model(context, &pool, graph, criterion, level, &model));
    NR_TRY(nr_list_sets(&listing));
    nr_warn_of_omitted_kind(context, &model, "cuts");
    nr_export_sized(&sum.cuts, sizeof sum.cuts, 1, cuts);
    return NETREL_OK;
}
