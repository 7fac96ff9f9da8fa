/* Names and labels of links and nodes, and finding one by them. */
#include "graph/graph.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

enum { LISTED_NAMES = 8 };

void nr_name_by_position(nr_pool *pool, nr_part *part)
{
    char digits[12];
    for (int32_t i = 0; i < part->count && !pool->failed; i++) {
        size_t start = sizeof digits; /* by hand, as snprintf would dominate making a graph */
        for (int32_t rest = i + 1; rest > 0; rest /= 10)
            digits[--start] = (char)('0' + rest % 10);
        nr_strings_add(pool, &part->names, digits + start, sizeof digits - start);
    }
}

static netrel_status collect_names(netrel_context *context, nr_pool *pool, int32_t kind,
                                   const char *const *texts, int32_t length, nr_strings *names)
{
    for (int32_t i = 0; i < length; i++) {
        if (!texts[i])
            return nr_fail(context, NETREL_ERROR_ARGUMENT,
                           "the name of %s index %" PRId32 " is NULL", nr_kind_word(kind), i);
        int32_t index = nr_strings_intern(pool, names, texts[i], strlen(texts[i]));
        NR_TRY(nr_pool_check(context, pool));
        if (index != i)
            return nr_fail(context, NETREL_ERROR_ARGUMENT, "two %ss are named \"%s\"",
                           nr_kind_word(kind), texts[i]);
    }
    return NETREL_OK;
}

static netrel_status replace_strings(netrel_status status, nr_pool *pool, nr_strings *old,
                                     nr_strings *fresh)
{
    nr_strings_drop(pool, status == NETREL_OK ? old : fresh);
    if (status == NETREL_OK)
        *old = *fresh;
    return status;
}

netrel_status netrel_graph_set_names(netrel_context *context, netrel_graph *graph, int32_t kind,
                                     const char *const *names, int32_t length)
{
    NR_NEED(context, graph);
    NR_TRY(nr_check_kind(context, kind));
    nr_part *part = nr_graph_edit(graph, kind);
    NR_TRY(nr_check_input(context, "names", names, length, part->count));
    nr_strings fresh = {0};
    netrel_status status = collect_names(context, &graph->pool, kind, names, length, &fresh);
    return replace_strings(status, &graph->pool, &part->names, &fresh);
}

netrel_status netrel_graph_set_labels(netrel_context *context, netrel_graph *graph, int32_t kind,
                                      const char *const *labels, int32_t length)
{
    NR_NEED(context, graph);
    NR_TRY(nr_check_kind(context, kind));
    nr_part *part = nr_graph_edit(graph, kind);
    NR_TRY(nr_check_input(context, "labels", labels, length, part->count));
    nr_strings fresh = {0};
    for (int32_t i = 0; i < length && !graph->pool.failed; i++) {
        const char *label = labels[i] ? labels[i] : "";
        nr_strings_add(&graph->pool, &fresh, label, strlen(label));
    }
    return replace_strings(nr_pool_check(context, &graph->pool), &graph->pool, &part->labels,
                           &fresh);
}

static const char *string_or_null(const nr_strings *strings, int32_t index)
{
    return index >= 0 && index < strings->count ? nr_strings_at(strings, index) : NULL;
}

const char *netrel_graph_name(const netrel_graph *graph, int32_t kind, int32_t index)
{
    return graph && nr_is_kind(kind) ? string_or_null(&nr_graph_part(graph, kind)->names, index)
                                     : NULL;
}

const char *netrel_graph_label(const netrel_graph *graph, int32_t kind, int32_t index)
{
    return graph && nr_is_kind(kind) ? nr_text_at(&nr_graph_part(graph, kind)->labels, index)
                                     : NULL;
}

const char *nr_component_word(const netrel_graph *graph, int32_t component)
{
    return nr_kind_word(nr_component_kind(graph, component));
}

const char *nr_component_name(const netrel_graph *graph, int32_t component)
{
    int32_t kind = nr_component_kind(graph, component);
    return netrel_graph_name(graph, kind, component - nr_first_component(graph, kind));
}

static int32_t index_of_name(const nr_part *part, const char *name)
{
    if (part->names.table.entries)
        return nr_strings_find(&part->names, name, strlen(name));
    long position = strtol(name, NULL, 10);
    bool found = position >= 1 && position <= part->count &&
                 strcmp(nr_strings_at(&part->names, (int32_t)position - 1), name) == 0;
    return found ? (int32_t)position - 1 : -1;
}

static int32_t next_with_label(const nr_part *part, const char *label, int32_t from)
{
    for (int32_t i = from; *label && i < part->labels.count; i++)
        if (strcmp(nr_strings_at(&part->labels, i), label) == 0)
            return i;
    return -1;
}

static netrel_status refuse_shared_label(netrel_context *context, const nr_part *part, int32_t kind,
                                         const char *label)
{
    nr_set_error(context,
                 "several %ss have the label \"%s\"; name one by its id:", nr_kind_word(kind),
                 label);
    int32_t index = next_with_label(part, label, 0);
    for (int listed = 0; index >= 0 && listed <= LISTED_NAMES; listed++) {
        nr_set_error(context, "%s%s %s", context->error, listed ? "," : "",
                     listed < LISTED_NAMES ? nr_strings_at(&part->names, index) : "...");
        index = next_with_label(part, label, index + 1);
    }
    return NETREL_ERROR_ARGUMENT;
}

netrel_status netrel_graph_find(netrel_context *context, const netrel_graph *graph, int32_t kind,
                                const char *name, int32_t *index)
{
    NR_NEED(context, graph && name && index);
    NR_TRY(nr_check_kind(context, kind));
    const nr_part *part = nr_graph_part(graph, kind);
    int32_t found = index_of_name(part, name);
    if (found < 0) {
        found = next_with_label(part, name, 0);
        if (found < 0)
            return nr_fail(context, NETREL_ERROR_NOT_FOUND, "no %s has the id or label \"%s\"",
                           nr_kind_word(kind), name);
        if (next_with_label(part, name, found + 1) >= 0)
            return refuse_shared_label(context, part, kind, name);
    }
    *index = found;
    return NETREL_OK;
}
