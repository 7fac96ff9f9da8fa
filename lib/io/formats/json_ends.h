/* What the ends of links in JSON refer to: ids, or else keys, names or positions from 0. */
#ifndef NR_IO_FORMATS_JSON_ENDS_H
#define NR_IO_FORMATS_JSON_ENDS_H

#include "io/builder/builder.h"

typedef struct nr_json_naming {
    nr_strings keys; /* of the nodes in order, for as long as each has its own */
    bool by_name;    /* an end that could be a name or a position is the name */
} nr_json_naming;

netrel_status nr_json_match_ends(nr_builder *builder, const nr_json_naming *naming);

#endif
