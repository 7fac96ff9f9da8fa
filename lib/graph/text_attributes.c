/* Text attributes of links and nodes. */
#include "graph/graph.h"

#include "core/number.h"

#include <string.h>

static nr_text_attribute *find_text_attribute(const nr_part *part, const char *name)
{
    size_t length = strlen(name);
    for (int32_t i = 0; i < part->text_count; i++)
        if (nr_same_word(name, length, part->texts[i].name))
            return &part->texts[i];
    return NULL;
}

const nr_strings *nr_graph_texts(const netrel_graph *graph, int32_t kind, const char *name)
{
    const nr_text_attribute *attribute = find_text_attribute(nr_graph_part(graph, kind), name);
    return attribute ? &attribute->values : NULL;
}

nr_text_attribute nr_text_attribute_make(netrel_graph *graph, const char *name,
                                         const char *const *texts, int32_t count)
{
    nr_text_attribute made = {.name = NR_COPY(&graph->pool, char, name, strlen(name) + 1)};
    size_t size = 0;
    for (int32_t i = 0; i < count; i++)
        size += 1 + (texts[i] ? strlen(texts[i]) : 0);
    made.values.text = NR_RAW(&graph->pool, char, size);
    made.values.starts = NR_RAW(&graph->pool, size_t, count);
    made.values.text_capacity = size;
    made.values.starts_capacity = (size_t)count;
    for (int32_t i = 0; i < count && !graph->pool.failed; i++) {
        const char *text = texts[i] ? texts[i] : "";
        nr_strings_add(&graph->pool, &made.values, text, strlen(text));
    }
    return made;
}

static void drop_text_attribute(nr_pool *pool, nr_text_attribute *attribute)
{
    nr_drop(pool, attribute->name);
    nr_strings_drop(pool, &attribute->values);
}

static netrel_status make_room_for_texts(netrel_context *context, nr_pool *pool, nr_part *part,
                                         const nr_text_attribute *made, int32_t count)
{
    NR_TRY(nr_pool_check(context, pool));
    int32_t needed = part->text_count;
    for (int32_t i = 0; i < count; i++)
        if (!find_text_attribute(part, made[i].name) && ++needed > NR_MAX_ATTRIBUTES)
            return nr_fail(context, NETREL_ERROR_LIMIT,
                           "text attribute \"%s\" is past the limit of %d", made[i].name,
                           NR_MAX_ATTRIBUTES);
    nr_text_attribute *grown =
        nr_grow(pool, part->texts, &part->text_capacity, (size_t)needed + 1, sizeof *grown);
    part->texts = grown ? grown : part->texts;
    return nr_pool_check(context, pool);
}

netrel_status nr_graph_add_texts(netrel_context *context, netrel_graph *graph, int32_t kind,
                                 nr_text_attribute *made, int32_t count)
{
    nr_part *part = nr_graph_edit(graph, kind);
    netrel_status status = make_room_for_texts(context, &graph->pool, part, made, count);
    for (int32_t i = 0; i < count; i++) {
        nr_text_attribute *old =
            status == NETREL_OK ? find_text_attribute(part, made[i].name) : NULL;
        if (status == NETREL_OK && !old) {
            part->texts[part->text_count++] = made[i];
            continue;
        }
        if (old) { /* its name stays, as the caller may hold it */
            nr_strings values = old->values;
            old->values = made[i].values;
            made[i].values = values;
        }
        drop_text_attribute(&graph->pool, &made[i]);
    }
    return status;
}

netrel_status netrel_graph_set_text_attribute(netrel_context *context, netrel_graph *graph,
                                              int32_t kind, const char *name,
                                              const char *const *texts, int32_t length)
{
    NR_NEED(context, graph && name);
    NR_TRY(nr_check_kind(context, kind));
    NR_TRY(nr_check_input(context, "texts", texts, length, nr_graph_part(graph, kind)->count));
    nr_text_attribute made = nr_text_attribute_make(graph, name, texts, length);
    return nr_graph_add_texts(context, graph, kind, &made, 1);
}

const char *netrel_graph_text_attribute(const netrel_graph *graph, int32_t kind, const char *name,
                                        int32_t index)
{
    return graph && name && nr_is_kind(kind) ? nr_text_at(nr_graph_texts(graph, kind, name), index)
                                             : NULL;
}

const char *netrel_graph_text_attribute_name(const netrel_graph *graph, int32_t kind, int32_t index)
{
    if (!graph || !nr_is_kind(kind))
        return NULL;
    const nr_part *part = nr_graph_part(graph, kind);
    return index >= 0 && index < part->text_count ? part->texts[index].name : NULL;
}
