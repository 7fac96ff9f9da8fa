#include "graph/search/unreached.h"

#include "core/file.h"
#include "graph/search/breadth_first.h"

#include <inttypes.h>

enum { MOST_NAMED = 8 };

typedef struct reach_search {
    const nr_model *model;
    nr_bfs search;
    bool is_symmetric; /* so a search serves every origin that it reached */
} reach_search;

static bool leads_onward(void *user, nr_arc arc)
{
    const reach_search *reach = user;
    const nr_model *model = reach->model;
    int32_t tail = reach->search.queue[reach->search.next];
    return nr_arc_is_open(model, arc) &&
           (reach->search.next == 0 || !model->is_zone || !model->is_zone[tail]);
}

/* False if the run was stopped. */
static bool search_from_origin(const nr_budget *budget, reach_search *reach, int32_t consumer)
{
    nr_bfs *search = &reach->search;
    int32_t origin = reach->model->consumers[consumer].origin;
    if (nr_bfs_has_seen(search, origin) && (reach->is_symmetric || search->queue[0] == origin))
        return true;
    if (consumer > 0 &&
        nr_poll(budget, "checking the consumers", (double)consumer / reach->model->consumer_count))
        return false;
    nr_bfs_rewind(search, 0);
    nr_bfs_add(search, origin, NR_BFS_START);
    nr_bfs_run(search, leads_onward, NULL, reach);
    return true;
}

static void add_consumer_name(nr_buffer *names, const nr_model *model, const nr_consumer *consumer)
{
    const char *parts[] = {names->length > 0 ? ", " : "",
                           netrel_graph_name(model->graph, NETREL_NODES, consumer->origin),
                           model->is_zone ? ":" : "",
                           netrel_graph_name(model->graph, NETREL_NODES, consumer->node)};
    for (size_t i = 0; i < NR_COUNT(parts); i++)
        if (parts[i]) /* the root has no name */
            nr_buffer_add(names, parts[i], strlen(parts[i]));
}

netrel_status nr_warn_of_unreached(const nr_budget *budget, const nr_model *model)
{
    netrel_context *context = budget->context;
    if (model->graph && model->graph->is_contracted)
        return NETREL_OK;
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_adjacency adjacency;
    NR_TRY(nr_adjacency_build(context, &pool, model, &adjacency));
    reach_search reach = {model, nr_bfs_make(&pool, adjacency, model->nodes), !model->one_way};
    NR_TRY(nr_pool_check(context, &pool));
    for (int32_t node = 0; model->is_zone && node < model->nodes; node++)
        reach.is_symmetric &= !model->is_zone[node];
    nr_buffer names = {.pool = &pool};
    int32_t count = 0;
    for (int32_t i = 0; i < model->consumer_count; i++) {
        if (!search_from_origin(budget, &reach, i))
            return NETREL_OK;
        if (!nr_bfs_has_seen(&reach.search, model->consumers[i].node) && count++ < MOST_NAMED)
            add_consumer_name(&names, model, &model->consumers[i]);
    }
    NR_TRY(nr_pool_check(context, &pool));
    if (count > 0)
        nr_warn(context, "%" PRId32 " consumer%s never served, even when every part works: %s%s%s",
                count, count == 1 ? " is" : "s are", names.text,
                count > MOST_NAMED ? " and others" : "",
                reach.is_symmetric
                    ? ""
                    : "; one-way links or zones may be the cause (NETREL_UNDIRECTED)");
    return NETREL_OK;
}
