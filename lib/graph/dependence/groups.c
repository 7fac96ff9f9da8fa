/* The groups that a graph holds, and their members. */
#include "graph/graph.h"

#include "core/sort.h"

#include <inttypes.h>

static netrel_status check_memberships(netrel_context *context, const netrel_graph *graph,
                                       int32_t count, const int32_t *groups, const int32_t *members,
                                       int32_t length)
{
    if (count < 0)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "the number of groups is negative");
    if (count > NR_MAX_SIZE)
        return nr_fail(context, NETREL_ERROR_LIMIT, "a graph may have at most %d groups",
                       NR_MAX_SIZE);
    NR_TRY(nr_check_input(context, "groups", groups, length, length));
    NR_TRY(nr_check_input(context, "members", members, length, length));
    for (int32_t i = 0; i < length; i++) {
        if (groups[i] < 0 || groups[i] >= count)
            return nr_fail(context, NETREL_ERROR_ARGUMENT,
                           "group index %" PRId32 " is out of range: there are %" PRId32 " groups",
                           groups[i], count);
        if (members[i] < 0 || members[i] >= netrel_graph_count(graph, NETREL_BOTH))
            return nr_fail(context, NETREL_ERROR_ARGUMENT,
                           "the member %" PRId32 " is the component number of no link or node",
                           members[i]);
    }
    return NETREL_OK;
}

netrel_status nr_members_collect(netrel_context *context, nr_pool *pool, int32_t count,
                                 const int32_t *groups, const int32_t *members, int32_t length,
                                 nr_members *lists)
{
    NR_SCRATCH_POOL scratch = nr_pool_make(context);
    nr_keyed *keys = NR_RAW(&scratch, nr_keyed, length);
    NR_TRY(nr_pool_check(context, &scratch));
    for (int32_t i = 0; i < length; i++)
        keys[i] = (nr_keyed){(uint64_t)groups[i] << 32 | (uint64_t)members[i], i};
    NR_TRY(nr_sort_keyed(context, &scratch, keys, length));
    int32_t *start = NR_NEW(pool, int32_t, (size_t)count + 1 + (size_t)length), kept = 0;
    NR_TRY(nr_pool_check(context, pool));
    *lists = (nr_members){start, start + count + 1};
    for (int32_t group = 0, i = 0; group < count; start[++group] = kept)
        for (; i < length && groups[keys[i].index] == group; i++)
            if (i == 0 || keys[i].key != keys[i - 1].key)
                lists->items[kept++] = members[keys[i].index];
    return NETREL_OK;
}

void nr_groups_drop(nr_pool *pool, nr_part *part, nr_members members)
{
    nr_drop(pool, members.start);
    nr_strings_drop(pool, &part->names);
    nr_strings_drop(pool, &part->labels);
    nr_drop(pool, part->p);
    for (int32_t i = 0; i < part->attribute_count; i++) {
        nr_drop(pool, part->attributes[i].name);
        nr_drop(pool, part->attributes[i].values);
    }
    for (int32_t i = 0; i < part->text_count; i++) {
        nr_drop(pool, part->texts[i].name);
        nr_strings_drop(pool, &part->texts[i].values);
    }
    nr_drop(pool, part->attributes);
    nr_drop(pool, part->texts);
}

netrel_status netrel_graph_set_groups(netrel_context *context, netrel_graph *graph, int32_t count,
                                      const int32_t *groups, const int32_t *members, int32_t length)
{
    NR_NEED(context, graph);
    NR_TRY(check_memberships(context, graph, count, groups, members, length));
    nr_members lists;
    NR_TRY(nr_members_collect(context, &graph->pool, count, groups, members, length, &lists));
    nr_part part = {.count = count};
    nr_name_by_position(&graph->pool, &part);
    netrel_status status = nr_pool_check(context, &graph->pool);
    nr_groups_drop(&graph->pool, status == NETREL_OK ? &graph->groups : &part,
                   status == NETREL_OK ? graph->members : lists);
    NR_TRY(status);
    graph->groups = part;
    graph->members = lists;
    return NETREL_OK;
}

int32_t netrel_graph_count_members(const netrel_graph *graph, int32_t group)
{
    bool exists = graph && group >= 0 && group < graph->groups.count;
    return exists ? graph->members.start[group + 1] - graph->members.start[group] : 0;
}

netrel_status netrel_graph_get_members(netrel_context *context, const netrel_graph *graph,
                                       int32_t group, int32_t *members, int32_t length)
{
    NR_NEED(context, graph);
    NR_TRY(nr_check_index(context, graph, NETREL_GROUPS, group));
    return nr_copy_out(context, "members", members, length,
                       graph->members.items + graph->members.start[group],
                       netrel_graph_count_members(graph, group), sizeof *members);
}

netrel_status nr_refuse_groups(netrel_context *context, const netrel_graph *graph, const char *what)
{
    if (graph->groups.count == 0)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_UNSUPPORTED, "%s cannot serve groups, such as %s", what,
                   netrel_graph_name(graph, NETREL_GROUPS, 0));
}
