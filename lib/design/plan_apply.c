/* Graphs made from graphs: the one that a plan leads to, and the union of two. */
#include "design/design.h"

#include "core/file.h"
#include "core/random.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Where a link or node of the new graph comes from. */
typedef struct part_origin {
    const netrel_graph *graph;
    int32_t index;
} part_origin;

/* A graph put together from the links and nodes of one or two others. */
typedef struct assembly {
    nr_pool pool;
    const netrel_graph *sources[2];
    part_origin *links, *nodes;
    int32_t link_count, node_count;
    int32_t *from, *to;
    netrel_graph *graph;
} assembly;

/* Starts with all the nodes of the first source, and no links. */
static netrel_status start_assembly(netrel_context *context, assembly *work)
{
    const netrel_graph *first = work->sources[0], *second = work->sources[1];
    int32_t links = first->links.count + netrel_graph_count(second, NETREL_LINKS);
    int32_t nodes = first->nodes.count + netrel_graph_count(second, NETREL_NODES);
    work->links = NR_RAW(&work->pool, part_origin, links);
    work->nodes = NR_RAW(&work->pool, part_origin, nodes);
    work->from = NR_RAW(&work->pool, int32_t, links);
    work->to = NR_RAW(&work->pool, int32_t, links);
    NR_TRY(nr_pool_check(context, &work->pool));
    for (int32_t node = 0; node < first->nodes.count; node++)
        work->nodes[work->node_count++] = (part_origin){first, node};
    return NETREL_OK;
}

static void assemble_link(assembly *work, part_origin origin, int32_t from, int32_t to)
{
    work->links[work->link_count] = origin;
    work->from[work->link_count] = from;
    work->to[work->link_count++] = to;
}

/* Adds a link's or node's own name, or else a name after the link's ends that is still free. */
static void name_part(assembly *work, int32_t kind, int32_t index, part_origin origin)
{
    nr_pool *pool = &work->graph->pool;
    nr_strings *names = &nr_graph_edit(work->graph, kind)->names;
    const char *own = netrel_graph_name(origin.graph, kind, origin.index);
    if (nr_strings_intern(pool, names, own, strlen(own)) == index || pool->failed)
        return;
    nr_buffer name = {.pool = &work->pool};
    nr_buffer_print(&name, "%s-%s", netrel_graph_name(work->graph, NETREL_NODES, work->from[index]),
                    netrel_graph_name(work->graph, NETREL_NODES, work->to[index]));
    while (!work->pool.failed && !pool->failed &&
           nr_strings_intern(pool, names, name.text, name.length) != index)
        nr_buffer_print(&name, "#%ld", (long)index + 1);
    nr_drop(&work->pool, name.text);
}

static netrel_status carry_texts(netrel_context *context, assembly *work, int32_t kind,
                                 const part_origin *origins)
{
    nr_pool *pool = &work->graph->pool;
    nr_part *part = nr_graph_edit(work->graph, kind);
    bool labelled = false;
    nr_strings_drop(pool, &part->names);
    part->names = (nr_strings){0};
    for (int32_t i = 0; i < part->count; i++) {
        name_part(work, kind, i, origins[i]);
        NR_TRY(nr_pool_check(context, &work->pool));
        NR_TRY(nr_pool_check(context, pool));
        labelled |= netrel_graph_label(origins[i].graph, kind, origins[i].index) != NULL;
    }
    for (int32_t i = 0; labelled && i < part->count; i++) {
        const char *label = netrel_graph_label(origins[i].graph, kind, origins[i].index);
        nr_strings_add(pool, &part->labels, label ? label : "", label ? strlen(label) : 0);
    }
    return nr_pool_check(context, pool);
}

static netrel_status carry_probabilities(netrel_context *context, assembly *work, int32_t kind,
                                         const part_origin *origins)
{
    nr_part *part = nr_graph_edit(work->graph, kind);
    NR_TRY(netrel_graph_set_probabilities(context, work->graph, kind, NULL, NULL, NULL, 1));
    for (int32_t i = 0; i < part->count; i++) {
        const nr_part *source = nr_graph_part(origins[i].graph, kind);
        if (source->p) {
            part->p[i] = source->p[origins[i].index];
            part->q[i] = source->q[origins[i].index];
        }
    }
    return NETREL_OK;
}

static netrel_status carry_attribute(netrel_context *context, assembly *work, int32_t kind,
                                     const part_origin *origins, const char *name)
{
    int32_t count = netrel_graph_count(work->graph, kind);
    double *values = NR_RAW(&work->pool, double, count);
    NR_TRY(nr_pool_check(context, &work->pool));
    const double *first = nr_graph_attribute(work->sources[0], kind, name);
    const double *second =
        work->sources[1] ? nr_graph_attribute(work->sources[1], kind, name) : NULL;
    for (int32_t i = 0; i < count; i++) {
        const double *source = origins[i].graph == work->sources[0] ? first : second;
        values[i] = source ? source[origins[i].index] : NAN;
    }
    NR_TRY(netrel_graph_set_attribute(context, work->graph, kind, name, values, count));
    nr_drop(&work->pool, values);
    return NETREL_OK;
}

static netrel_status carry_part(netrel_context *context, assembly *work, int32_t kind,
                                const part_origin *origins)
{
    NR_TRY(carry_texts(context, work, kind, origins));
    NR_TRY(carry_probabilities(context, work, kind, origins));
    for (int source = 0; source < 2; source++) {
        const char *name = NULL;
        for (int32_t i = 0; (name = netrel_graph_attribute_name(work->sources[source], kind, i));
             i++)
            NR_TRY(carry_attribute(context, work, kind, origins, name));
    }
    return NETREL_OK;
}

static netrel_status build_assembly(netrel_context *context, assembly *work)
{
    NR_TRY(netrel_graph_new(context, work->node_count, work->from, work->to, work->link_count,
                            &work->graph));
    for (int32_t i = 0; i < work->link_count; i++)
        work->graph->one_way[i] = work->links[i].graph->one_way[work->links[i].index];
    NR_TRY(carry_part(context, work, NETREL_NODES, work->nodes));
    return carry_part(context, work, NETREL_LINKS, work->links);
}

static netrel_status finish_assembly(netrel_status status, assembly *work, netrel_graph **result)
{
    nr_pool_release(&work->pool);
    if (status == NETREL_OK)
        *result = work->graph;
    else
        netrel_graph_free(work->graph);
    return status;
}

uint64_t nr_shape_hash(const netrel_graph *graph)
{
    uint64_t hash = nr_mix((uint64_t)graph->nodes.count << 32 | (uint64_t)graph->links.count);
    for (int32_t i = 0; i < graph->links.count; i++)
        hash = nr_mix(hash + ((uint64_t)graph->from[i] << 32 | (uint64_t)graph->to[i]));
    return hash;
}

/* `step_of` holds 1 + the step of each component, or 0. */
static bool plan_removes(const netrel_plan *plan, const int32_t *step_of, int32_t component)
{
    int32_t step = step_of[component];
    return step > 0 && plan->steps[step - 1].action == NETREL_ACTION_REMOVE;
}

static void set_planned_chance(const netrel_plan *plan, int32_t step, nr_part *part, int32_t index)
{
    if (step == 0)
        return;
    part->p[index] = plan->chances[step - 1].p;
    part->q[index] = plan->chances[step - 1].q;
}

static netrel_status assemble_planned(netrel_context *context, const netrel_plan *plan,
                                      assembly *work)
{
    const netrel_graph *graph = work->sources[0];
    int32_t links = graph->links.count;
    int32_t *step_of = NR_NEW(&work->pool, int32_t, netrel_graph_count(graph, NETREL_BOTH));
    NR_TRY(start_assembly(context, work));
    for (int32_t i = 0; i < plan->count; i++)
        step_of[plan->steps[i].component] = i + 1;
    for (int32_t i = 0; i < links; i++)
        if (!plan_removes(plan, step_of, i) &&
            !plan_removes(plan, step_of, links + graph->from[i]) &&
            !plan_removes(plan, step_of, links + graph->to[i]))
            assemble_link(work, (part_origin){graph, i}, graph->from[i], graph->to[i]);
    NR_TRY(build_assembly(context, work));
    for (int32_t i = 0; i < work->link_count; i++)
        set_planned_chance(plan, step_of[work->links[i].index], &work->graph->links, i);
    for (int32_t i = 0; i < work->node_count; i++)
        set_planned_chance(plan, step_of[links + i], &work->graph->nodes, i);
    return NETREL_OK;
}

netrel_status netrel_plan_apply(netrel_context *context, const netrel_plan *plan,
                                const netrel_graph *graph, netrel_graph **result)
{
    NR_NEED(context, plan && graph && result);
    if (nr_shape_hash(graph) != plan->shape)
        return nr_fail(context, NETREL_ERROR_MISMATCH,
                       "the plan was made for a graph with other nodes or links");
    assembly work = {.pool = nr_pool_make(context), .sources = {graph}};
    return finish_assembly(assemble_planned(context, plan, &work), &work, result);
}

/* Finds or adds each node of the second source, and notes its index in `place`. */
static void match_nodes(assembly *work, int32_t *place)
{
    nr_strings names = {0};
    for (int source = 0; source < 2; source++) {
        const netrel_graph *graph = work->sources[source];
        for (int32_t node = 0; node < graph->nodes.count && !work->pool.failed; node++) {
            const char *name = netrel_graph_name(graph, NETREL_NODES, node);
            int32_t index = nr_strings_intern(&work->pool, &names, name, strlen(name));
            if (index == work->node_count)
                work->nodes[work->node_count++] = (part_origin){graph, node};
            if (source == 1)
                place[node] = index;
        }
    }
}

/* Links with the same ends and direction share a key. */
typedef struct keyed_link {
    uint64_t ends;
    int32_t link;
} keyed_link;

static int compare_keyed_links(const void *left, const void *right)
{
    const keyed_link *a = left, *b = right;
    return a->ends != b->ends ? (a->ends > b->ends) - (a->ends < b->ends) : a->link - b->link;
}

static keyed_link key_of_link(const assembly *work, int32_t link)
{
    uint64_t one_way = work->links[link].graph->one_way[work->links[link].index];
    uint64_t from = (uint64_t)work->from[link], to = (uint64_t)work->to[link];
    return (keyed_link){one_way << 63 | (one_way || from < to ? from << 32 | to : to << 32 | from),
                        link};
}

/* Each link of the first source absorbs one like it of the second. */
static netrel_status merge_like_links(netrel_context *context, assembly *work)
{
    int32_t count = work->link_count, own = work->sources[0]->links.count, spare = 0;
    keyed_link *keys = NR_RAW(&work->pool, keyed_link, count);
    NR_TRY(nr_pool_check(context, &work->pool));
    for (int32_t i = 0; i < count; i++)
        keys[i] = key_of_link(work, i);
    qsort(keys, (size_t)count, sizeof *keys, compare_keyed_links);
    for (int32_t i = 0; i < count; i++) {
        spare = i > 0 && keys[i].ends == keys[i - 1].ends ? spare : 0;
        spare += keys[i].link < own ? 1 : -1;
        if (keys[i].link >= own && spare >= 0)
            work->links[keys[i].link].graph = NULL;
    }
    work->link_count = own;
    for (int32_t i = own; i < count; i++)
        if (work->links[i].graph)
            assemble_link(work, work->links[i], work->from[i], work->to[i]);
    return NETREL_OK;
}

static netrel_status assemble_union(netrel_context *context, int32_t mode, assembly *work)
{
    const netrel_graph *first = work->sources[0], *second = work->sources[1];
    int32_t *place = NR_RAW(&work->pool, int32_t, second->nodes.count);
    NR_TRY(start_assembly(context, work));
    match_nodes(work, place);
    NR_TRY(nr_pool_check(context, &work->pool));
    for (int32_t i = 0; i < first->links.count; i++)
        assemble_link(work, (part_origin){first, i}, first->from[i], first->to[i]);
    for (int32_t i = 0; i < second->links.count; i++)
        assemble_link(work, (part_origin){second, i}, place[second->from[i]], place[second->to[i]]);
    if (mode == NETREL_UNION_MERGE)
        NR_TRY(merge_like_links(context, work));
    return build_assembly(context, work);
}

netrel_status netrel_graph_unite(netrel_context *context, const netrel_graph *first,
                                 const netrel_graph *second, int32_t mode, netrel_graph **result)
{
    NR_NEED(context, first && second && result);
    if (mode != NETREL_UNION_MERGE && mode != NETREL_UNION_KEEP)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "there is no kind of union %ld", (long)mode);
    assembly work = {.pool = nr_pool_make(context), .sources = {first, second}};
    return finish_assembly(assemble_union(context, mode, &work), &work, result);
}
