#include "io/name_lookup.h"

netrel_status nr_name_lookup_init(const nr_text *text, const netrel_graph *graph, int32_t kind,
                                  nr_name_lookup *lookup)
{
    int32_t count = nr_graph_part(graph, kind)->count;
    *lookup = (nr_name_lookup){text, graph, kind,
                               .owners = NR_RAW(text->pool, int32_t, 2 * (size_t)count)};
    for (int32_t i = 0; i < 2 * count && !text->pool->failed; i++) {
        const char *key = i < count ? netrel_graph_name(graph, kind, i)
                                    : netrel_graph_label(graph, kind, i - count);
        int32_t known = lookup->keys.count;
        int32_t index = key ? nr_strings_intern(text->pool, &lookup->keys, key, strlen(key)) : -1;
        if (index == known)
            lookup->owners[index] = i % count;
        else if (index >= count)
            lookup->owners[index] = -1;
    }
    return nr_text_check_pool(text);
}

int32_t nr_name_lookup_find(const nr_name_lookup *lookup, const char *key)
{
    size_t length = strlen(key);
    int32_t index = nr_strings_find(&lookup->keys, key, length);
    if (index < 0 && length > 2 && strcmp(key + length - 2, ".0") == 0) /* as pandas writes 7 */
        index = nr_strings_find(&lookup->keys, key, length - 2);
    return index < 0 ? -1 : lookup->owners[index];
}

netrel_status nr_name_lookup_resolve(const nr_name_lookup *lookup, const char *key,
                                     const char *place, int32_t *index)
{
    const nr_text *text = lookup->text;
    *index = nr_name_lookup_find(lookup, key);
    if (*index >= 0)
        return NETREL_OK;
    netrel_status status =
        netrel_graph_find(text->context, lookup->graph, lookup->kind, key, index);
    nr_text_error(text, place, "%s", text->context->error);
    return status == NETREL_ERROR_NOT_FOUND ? NETREL_ERROR_NOT_FOUND : NETREL_ERROR_FORMAT;
}
