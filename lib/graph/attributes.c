/* Numeric attributes of links and nodes. */
#include "graph/graph.h"

#include "core/number.h"

#include <string.h>

static nr_attribute *find_attribute(const nr_part *part, const char *name)
{
    size_t length = strlen(name);
    for (int32_t i = 0; i < part->attribute_count; i++)
        if (nr_same_word(name, length, part->attributes[i].name))
            return &part->attributes[i];
    return NULL;
}

const double *nr_graph_attribute(const netrel_graph *graph, int32_t kind, const char *name)
{
    const nr_attribute *attribute = find_attribute(nr_graph_part(graph, kind), name);
    return attribute ? attribute->values : NULL;
}

static netrel_status add_attribute(netrel_context *context, nr_pool *pool, nr_part *part,
                                   const char *name, const double *values)
{
    if (part->attribute_count == NR_MAX_ATTRIBUTES)
        return nr_fail(context, NETREL_ERROR_LIMIT, "attribute \"%s\" is past the limit of %d",
                       name, NR_MAX_ATTRIBUTES);
    nr_attribute *grown = nr_grow(pool, part->attributes, &part->attribute_capacity,
                                  (size_t)part->attribute_count + 1, sizeof *grown);
    NR_TRY(nr_pool_check(context, pool));
    part->attributes = grown;
    nr_attribute added = {.name = NR_COPY(pool, char, name, strlen(name) + 1)};
    added.values = NR_COPY(pool, double, values, part->count);
    if (pool->failed) {
        nr_drop(pool, added.name);
        nr_drop(pool, added.values);
    } else {
        grown[part->attribute_count++] = added;
    }
    return nr_pool_check(context, pool);
}

netrel_status netrel_graph_set_attribute(netrel_context *context, netrel_graph *graph, int32_t kind,
                                         const char *name, const double *values, int32_t length)
{
    NR_NEED(context, graph && name);
    NR_TRY(nr_check_kind(context, kind));
    nr_part *part = nr_graph_edit(graph, kind);
    NR_TRY(nr_check_input(context, "attribute values", values, length, part->count));
    nr_attribute *attribute = find_attribute(part, name);
    if (!attribute)
        return add_attribute(context, &graph->pool, part, name, values);
    for (int32_t i = 0; i < length; i++)
        attribute->values[i] = values[i];
    if (kind == NETREL_LINKS && nr_same_word(name, strlen(name), "length"))
        graph->length_unit = NULL;
    return NETREL_OK;
}

netrel_status nr_refuse_attribute(netrel_context *context, const netrel_graph *graph, int32_t kind,
                                  const char *name)
{
    const nr_part *part = nr_graph_part(graph, kind);
    nr_set_error(context, "the %ss have no attribute \"%s\"", nr_kind_word(kind), name);
    for (int32_t i = 0; i < part->attribute_count; i++)
        nr_set_error(context, "%s%s %s", context->error,
                     i ? "," : "; they have:", part->attributes[i].name);
    for (int32_t i = 0; i < part->text_count; i++)
        nr_set_error(context, "%s%s %s", context->error,
                     i ? "," : "; as text:", part->texts[i].name);
    return NETREL_ERROR_NOT_FOUND;
}

netrel_status netrel_graph_get_attribute(netrel_context *context, const netrel_graph *graph,
                                         int32_t kind, const char *name, double *values,
                                         int32_t length)
{
    NR_NEED(context, graph && name);
    NR_TRY(nr_check_kind(context, kind));
    const nr_part *part = nr_graph_part(graph, kind);
    const nr_attribute *attribute = find_attribute(part, name);
    if (attribute)
        return nr_copy_out(context, "attribute values", values, length, attribute->values,
                           part->count, sizeof *values);
    if (nr_graph_texts(graph, kind, name))
        return nr_fail(context, NETREL_ERROR_NOT_FOUND,
                       "the %ss' attribute \"%s\" holds text, not numbers", nr_kind_word(kind),
                       name);
    return nr_refuse_attribute(context, graph, kind, name);
}

const char *netrel_graph_attribute_name(const netrel_graph *graph, int32_t kind, int32_t index)
{
    if (!graph || !nr_is_kind(kind))
        return NULL;
    const nr_part *part = nr_graph_part(graph, kind);
    return index >= 0 && index < part->attribute_count ? part->attributes[index].name : NULL;
}
