/* Which node each end of a JSON link means, once the whole file is read. */
#ifndef NR_IO_FORMATS_JSON_ENDS_H
#define NR_IO_FORMATS_JSON_ENDS_H

#include "io/builder/builder.h"

/* What the ends may refer to besides ids. */
typedef struct nr_json_names {
    /* Each is of the nodes in order, for as long as every node has its own. */
    nr_strings keys;    /* graphology's */
    nr_strings values;  /* those that networkx gives Cytoscape, beside ids that are their text */
    bool from_networkx; /* so an end is never a position where it could be a name */
    bool quoted_ends;
} nr_json_names;

/* The ends of links refer to ids, or else to keys, values, names or positions from 0. */
netrel_status nr_json_match_ends(nr_builder *builder, const nr_json_names *names);

#endif
