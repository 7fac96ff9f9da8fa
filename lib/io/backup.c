#include "io/backup.h"

#include <math.h>
#include <string.h>

netrel_status nr_values_save(netrel_context *context, nr_pool *pool, const nr_part *part,
                             nr_part *saved)
{
    *saved = (nr_part){.attribute_count = part->attribute_count};
    if (part->p) {
        saved->p = NR_COPY(pool, double, part->p, part->count);
        saved->q = NR_COPY(pool, double, part->q, part->count);
    }
    saved->attributes = NR_NEW(pool, nr_attribute, part->attribute_count);
    for (int32_t i = 0; saved->attributes && i < part->attribute_count; i++)
        saved->attributes[i].values =
            NR_COPY(pool, double, part->attributes[i].values, part->count);
    return nr_pool_check(context, pool);
}

void nr_values_restore(netrel_graph *graph, int32_t kind, const nr_part *saved)
{
    nr_part *part = nr_graph_edit(graph, kind);
    while (part->attribute_count > saved->attribute_count) {
        const nr_attribute *added = &part->attributes[--part->attribute_count];
        nr_drop(&graph->pool, added->name);
        nr_drop(&graph->pool, added->values);
    }
    for (int32_t i = 0; i < part->attribute_count; i++)
        memcpy(part->attributes[i].values, saved->attributes[i].values,
               (size_t)part->count * sizeof(double));
    for (int32_t i = 0; part->p && i < part->count; i++) {
        part->p[i] = saved->p ? saved->p[i] : NAN;
        part->q[i] = saved->p ? saved->q[i] : NAN;
    }
}
