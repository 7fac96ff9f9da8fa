/* Finding the link or node of a graph that a row of a file names. */
#ifndef NR_IO_NAME_LOOKUP_H
#define NR_IO_NAME_LOOKUP_H

#include "graph/graph.h"
#include "io/text/text.h"

/* A table of names and then labels, as netrel_graph_find would scan the labels for each row. */
typedef struct nr_name_lookup {
    const nr_text *text;
    const netrel_graph *graph;
    int32_t kind;
    nr_strings keys;
    int32_t *owners; /* -1 for a label that several share */
} nr_name_lookup;

/* It lives in the text's pool. */
netrel_status nr_name_lookup_init(const nr_text *text, const netrel_graph *graph, int32_t kind,
                                  nr_name_lookup *lookup);

/* The index with this name or unique label, or -1. */
int32_t nr_name_lookup_find(const nr_name_lookup *lookup, const char *key);

/* The same, but a key that matches nothing is an error with the line of `place`. */
netrel_status nr_name_lookup_resolve(const nr_name_lookup *lookup, const char *key,
                                     const char *place, int32_t *index);

#endif
