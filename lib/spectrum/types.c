#include "spectrum/types.h"

#include "core/heap.h"

static bool name_is_later(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b) > 0;
}

netrel_status nr_types_of_model(netrel_context *context, nr_pool *pool, const nr_model *model,
                                const char *const *names, nr_types *types)
{
    const char **sorted = NR_RAW(pool, const char *, model->slots);
    *types = (nr_types){.of_slot = NR_RAW(pool, int32_t, model->slots)};
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t slot = 0; slot < model->slots; slot++) {
        int32_t component = model->component[slot];
        sorted[slot] = names[component];
        if (!sorted[slot] || !*sorted[slot])
            return nr_fail(context, NETREL_ERROR_ARGUMENT, "%s %s can fail, but has no type",
                           nr_component_word(model->graph, component),
                           nr_component_name(model->graph, component));
    }
    nr_heap_sort((nr_heap_order){sizeof *sorted, name_is_later}, (void *)sorted,
                 (size_t)model->slots);
    for (int32_t i = 0; i < model->slots && !pool->failed; i++)
        nr_strings_intern(pool, &types->names, sorted[i], strlen(sorted[i]));
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t slot = 0; slot < model->slots; slot++) {
        const char *name = names[model->component[slot]];
        types->of_slot[slot] = nr_strings_find(&types->names, name, strlen(name));
    }
    return nr_types_arrange(context, pool, model->slots, model->levels, types);
}

netrel_status nr_check_same_types(netrel_context *context, const netrel_spectrum *a,
                                  const netrel_spectrum *b)
{
    if (!a->rows != !b->rows)
        return nr_fail(context, NETREL_ERROR_MISMATCH, "only one of them is a survival signature");
    bool same = a->types.count == b->types.count;
    for (int32_t type = 0; same && type < a->types.count; type++)
        same = !strcmp(nr_strings_at(&a->types.names, type), nr_strings_at(&b->types.names, type));
    for (int32_t slot = 0; same && a->rows && slot < a->n; slot++)
        same = a->types.of_slot[slot] == b->types.of_slot[slot];
    return same ? NETREL_OK
                : nr_fail(context, NETREL_ERROR_MISMATCH, "the types of the components differ");
}
