/* What the writers share: the output, and one view of the values that links and nodes have. */
#ifndef NR_IO_FORMATS_WRITER_H
#define NR_IO_FORMATS_WRITER_H

#include "io/formats/formats.h"

typedef enum nr_property_type {
    NR_PROPERTY_LABEL,
    NR_PROPERTY_ONE_WAY,
    NR_PROPERTY_NUMBER,
    NR_PROPERTY_TEXT
} nr_property_type;

typedef struct nr_property {
    const char *name; /* one that reads back with the same meaning */
    nr_property_type type;
    const double *values;
    const nr_strings *texts;
} nr_property;

typedef struct nr_properties {
    int32_t kind, count;
    nr_property *items;
} nr_properties;

struct nr_writer {
    netrel_context *context;
    nr_pool *pool;
    const netrel_graph *graph;
    nr_properties links, nodes;
    bool marks_two_way; /* one_way is also written where it is false */
    nr_buffer out;
    struct nr_drawing *drawing; /* of GeoJSON */
    char number[40];
    bool decimal_commas; /* some text looks like a number with a decimal comma */
};

static inline void nr_put(nr_writer *writer, const char *text)
{
    nr_buffer_add(&writer->out, text, strlen(text));
}

/* The name of the node at a link's first end (0) or second (1). */
static inline const char *nr_end_name(const netrel_graph *graph, int32_t link, int end)
{
    return netrel_graph_name(graph, NETREL_NODES, (end ? graph->to : graph->from)[link]);
}

/* Lists the properties, and refuses names that would not read back. */
netrel_status nr_writer_prepare(nr_writer *writer);

/* The text of a value, valid until the next call; NULL if the link or node has none. */
const char *nr_property_text(nr_writer *writer, int32_t kind, const nr_property *property,
                             int32_t index);

/* Writes each link or each node in turn, and polls. */
netrel_status nr_write_each(nr_writer *writer, const nr_properties *properties,
                            void (*write_one)(nr_writer *, const nr_properties *, int32_t));

#endif
