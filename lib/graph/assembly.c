#include "graph/assembly.h"

#include "core/file.h"
#include "graph/dependence/devices.h"
#include "graph/dependence/scenarios.h"

#include <math.h>
#include <string.h>

netrel_status nr_assembly_start(netrel_context *context, nr_assembly *work)
{
    const netrel_graph *first = work->sources[0], *second = work->sources[1];
    int32_t links = first->links.count + netrel_graph_count(second, NETREL_LINKS);
    int32_t nodes = first->nodes.count + netrel_graph_count(second, NETREL_NODES);
    work->links = NR_RAW(&work->pool, nr_part_origin, links);
    work->nodes = NR_RAW(&work->pool, nr_part_origin, nodes);
    work->from = NR_RAW(&work->pool, int32_t, links);
    work->to = NR_RAW(&work->pool, int32_t, links);
    NR_TRY(nr_pool_check(context, &work->pool));
    for (int32_t node = 0; node < first->nodes.count; node++)
        work->nodes[work->node_count++] = (nr_part_origin){first, node};
    return NETREL_OK;
}

void nr_assembly_add_link(nr_assembly *work, nr_part_origin origin, int32_t from, int32_t to)
{
    work->links[work->link_count] = origin;
    work->from[work->link_count] = from;
    work->to[work->link_count++] = to;
}

/* Adds a link's or node's own name, or else a name after the link's ends that is still free. */
static void name_part(nr_assembly *work, int32_t kind, int32_t index, nr_part_origin origin)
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

static netrel_status carry_names(netrel_context *context, nr_assembly *work, int32_t kind,
                                 const nr_part_origin *origins)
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

static netrel_status carry_probabilities(netrel_context *context, nr_assembly *work, int32_t kind,
                                         const nr_part_origin *origins)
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

static netrel_status carry_attribute(netrel_context *context, nr_assembly *work, int32_t kind,
                                     const nr_part_origin *origins, const char *name)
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

static netrel_status carry_text_attribute(netrel_context *context, nr_assembly *work, int32_t kind,
                                          const nr_part_origin *origins, const char *name)
{
    int32_t count = netrel_graph_count(work->graph, kind);
    const char **texts = NR_RAW(&work->pool, const char *, count);
    NR_TRY(nr_pool_check(context, &work->pool));
    const nr_strings *first = nr_graph_texts(work->sources[0], kind, name);
    const nr_strings *second =
        work->sources[1] ? nr_graph_texts(work->sources[1], kind, name) : NULL;
    for (int32_t i = 0; i < count; i++)
        texts[i] =
            nr_text_at(origins[i].graph == work->sources[0] ? first : second, origins[i].index);
    NR_TRY(netrel_graph_set_text_attribute(context, work->graph, kind, name, texts, count));
    nr_drop(&work->pool, (void *)texts);
    return NETREL_OK;
}

/* The unit that the lengths of both sources share, or NULL. */
static const char *common_length_unit(const netrel_graph *first, const netrel_graph *second)
{
    if (!second || !nr_graph_attribute(second, NETREL_LINKS, "length"))
        return first->length_unit;
    if (!nr_graph_attribute(first, NETREL_LINKS, "length"))
        return second->length_unit;
    bool same = first->length_unit && second->length_unit &&
                strcmp(first->length_unit, second->length_unit) == 0;
    return same ? first->length_unit : NULL;
}

static netrel_status carry_part(netrel_context *context, nr_assembly *work, int32_t kind,
                                const nr_part_origin *origins)
{
    NR_TRY(carry_names(context, work, kind, origins));
    NR_TRY(carry_probabilities(context, work, kind, origins));
    for (int source = 0; source < 2; source++) {
        const char *name = NULL;
        for (int32_t i = 0; (name = netrel_graph_attribute_name(work->sources[source], kind, i));
             i++)
            NR_TRY(carry_attribute(context, work, kind, origins, name));
        for (int32_t i = 0;
             (name = netrel_graph_text_attribute_name(work->sources[source], kind, i)); i++)
            NR_TRY(carry_text_attribute(context, work, kind, origins, name));
    }
    return NETREL_OK;
}

/* For each link and node of the first source, its new component number, or -1. A failure shows in
 * the pool. */
static int32_t *renumber_components(nr_assembly *work)
{
    const netrel_graph *source = work->sources[0];
    int32_t links = source->links.count, all = links + source->nodes.count;
    int32_t *place = NR_RAW(&work->pool, int32_t, all);
    for (int32_t old = 0; place && old < all; old++)
        place[old] = old < links ? -1 : old - links + work->link_count;
    for (int32_t link = work->link_count - 1; place && link >= 0; link--)
        if (work->links[link].graph == source)
            place[work->links[link].index] = link;
    return place;
}

/* The groups of the first source keep those of their links that are still there. */
static netrel_status carry_groups(netrel_context *context, nr_assembly *work)
{
    const netrel_graph *source = work->sources[0];
    int32_t count = source->groups.count, length = 0;
    if (count == 0)
        return NETREL_OK;
    int32_t *groups = NR_RAW(&work->pool, int32_t, source->members.start[count]);
    int32_t *members = NR_RAW(&work->pool, int32_t, source->members.start[count]);
    int32_t *place = renumber_components(work);
    nr_part_origin *origins = NR_RAW(&work->pool, nr_part_origin, count);
    NR_TRY(nr_pool_check(context, &work->pool));
    for (int32_t group = 0; group < count; group++) {
        origins[group] = (nr_part_origin){source, group};
        for (int32_t i = source->members.start[group]; i < source->members.start[group + 1]; i++) {
            groups[length] = group;
            members[length] = place[source->members.items[i]];
            length += members[length] >= 0;
        }
    }
    NR_TRY(netrel_graph_set_groups(context, work->graph, count, groups, members, length));
    return carry_part(context, work, NETREL_GROUPS, origins);
}

/* The scenarios of the first source keep those of their links that are still there. */
static netrel_status carry_scenarios(netrel_context *context, nr_assembly *work)
{
    const netrel_graph *source = work->sources[0];
    if (work->sources[1])
        NR_TRY(nr_refuse_scenarios(context, work->sources[1], "the second graph of a union"));
    if (!source->scenarios)
        return NETREL_OK;
    nr_scenarios *kept = work->graph->scenarios =
        nr_scenarios_copy(&work->graph->pool, source->scenarios);
    NR_TRY(nr_pool_check(context, &work->graph->pool));
    const int32_t *place = renumber_components(work);
    NR_TRY(nr_pool_check(context, &work->pool));
    kept->loss_count = 0;
    for (int32_t i = 0; i < source->scenarios->loss_count; i++) {
        nr_loss loss = source->scenarios->losses[i];
        loss.component = place[loss.component];
        if (loss.component >= 0)
            kept->losses[kept->loss_count++] = loss;
    }
    return NETREL_OK;
}

/* The links of the first source keep their devices. */
static netrel_status carry_devices(netrel_context *context, nr_assembly *work)
{
    const netrel_graph *source = work->sources[0];
    if (work->sources[1])
        NR_TRY(nr_refuse_devices(context, work->sources[1], "the second graph of a union"));
    if (!source->devices)
        return NETREL_OK;
    work->graph->devices = NR_NEW(&work->graph->pool, nr_link_devices, work->link_count);
    NR_TRY(nr_pool_check(context, &work->graph->pool));
    for (int32_t i = 0; i < work->link_count; i++)
        if (work->links[i].graph == source)
            work->graph->devices[i] = source->devices[work->links[i].index];
    work->graph->switching = source->switching;
    return NETREL_OK;
}

netrel_status nr_assembly_build(netrel_context *context, nr_assembly *work)
{
    NR_TRY(netrel_graph_new(context, work->node_count, work->from, work->to, work->link_count,
                            &work->graph));
    for (int32_t i = 0; i < work->link_count; i++)
        work->graph->one_way[i] = work->links[i].graph->one_way[work->links[i].index];
    NR_TRY(carry_part(context, work, NETREL_NODES, work->nodes));
    NR_TRY(carry_part(context, work, NETREL_LINKS, work->links));
    NR_TRY(carry_groups(context, work));
    NR_TRY(carry_devices(context, work));
    work->graph->length_unit = common_length_unit(work->sources[0], work->sources[1]);
    memcpy(work->graph->crs, work->sources[0]->crs, NR_CRS_SIZE);
    return carry_scenarios(context, work);
}

netrel_status nr_assembly_finish(netrel_status status, nr_assembly *work, netrel_graph **result)
{
    nr_pool_release(&work->pool);
    return NR_DELIVER(status, work->graph, result, netrel_graph_free);
}
