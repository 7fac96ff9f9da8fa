/* The property that tests and fuzzers share: a graph that is written reads back unchanged. */
#ifndef TESTS_FUZZ_ROUND_TRIP_H
#define TESTS_FUZZ_ROUND_TRIP_H

#include "graph/graph.h"

#include <netrel/io.h>

#include <math.h>
#include <string.h>

static inline bool same_values(const double *a, const double *b, int32_t count)
{
    for (int32_t i = 0; i < count; i++) {
        double first = a ? a[i] : NAN, second = b ? b[i] : NAN;
        if (first != second && !(isnan(first) && isnan(second)))
            return false;
    }
    return true;
}

static inline bool same_part(const netrel_graph *a, const netrel_graph *b, int32_t kind,
                             bool attributes)
{
    const nr_part *first = nr_graph_part(a, kind), *second = nr_graph_part(b, kind);
    bool same = first->count == second->count && same_values(first->p, second->p, first->count) &&
                same_values(first->q, second->q, first->count);
    for (int32_t i = 0; same && i < first->count; i++) {
        const char *label = netrel_graph_label(a, kind, i), *other = netrel_graph_label(b, kind, i);
        same = strcmp(netrel_graph_name(a, kind, i), netrel_graph_name(b, kind, i)) == 0 &&
               strcmp(label ? label : "", other ? other : "") == 0;
    }
    for (int32_t i = 0; same && attributes && i < first->attribute_count; i++)
        same = same_values(first->attributes[i].values,
                           nr_graph_attribute(b, kind, first->attributes[i].name), first->count);
    return same;
}

/* Texts that look like numbers or like missing values may read back as those. */
static inline bool same_texts(const netrel_graph *a, const netrel_graph *b, int32_t kind)
{
    const nr_part *part = nr_graph_part(a, kind);
    for (const nr_text_attribute *text = part->texts; text && text < part->texts + part->text_count;
         text++) {
        const nr_strings *other = nr_graph_texts(b, kind, text->name);
        for (int32_t i = 0; other && i < part->count; i++)
            if (strcmp(nr_strings_at(&text->values, i), nr_strings_at(other, i)) != 0 &&
                !strpbrk(nr_strings_at(&text->values, i), "0123456789"))
                return false;
    }
    return true;
}

static inline bool same_graph(const netrel_graph *a, const netrel_graph *b, bool attributes)
{
    size_t links = (size_t)a->links.count;
    return (!attributes || (same_texts(a, b, NETREL_LINKS) && same_texts(a, b, NETREL_NODES))) &&
           same_part(a, b, NETREL_NODES, attributes) && same_part(a, b, NETREL_LINKS, attributes) &&
           memcmp(a->from, b->from, links * sizeof *a->from) == 0 &&
           memcmp(a->to, b->to, links * sizeof *a->to) == 0 &&
           memcmp(a->one_way, b->one_way, links) == 0;
}

typedef struct rereading {
    netrel_context *context;
    netrel_graph *graph;
} rereading;

static inline int32_t read_back(void *user, const char *text, uint64_t size)
{
    rereading *back = user;
    return netrel_graph_parse(back->context, "written", text, size, NETREL_FORMAT_AUTO,
                              &back->graph);
}

/* Also true if the writer refuses the graph's names. Attributes that it renames are not compared.
 */
static inline bool reads_back_unchanged(netrel_context *context, const netrel_graph *graph,
                                        int32_t format)
{
    rereading back = {NULL, NULL};
    if (netrel_context_new(NULL, &back.context) != NETREL_OK)
        return false;
    netrel_context_clear_warnings(context);
    netrel_status status = netrel_graph_print(context, graph, format, read_back, &back);
    bool renamed = netrel_context_warning(context, 0) != NULL;
    bool same = status == NETREL_ERROR_UNSUPPORTED ||
                (status == NETREL_OK && same_graph(graph, back.graph, !renamed));
    netrel_graph_free(back.graph);
    netrel_context_free(back.context);
    return same;
}

#endif
