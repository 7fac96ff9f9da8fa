/* Which features are links and which are nodes, and where the links end. */
#ifndef NR_IO_GEOJSON_TOPOLOGY_H
#define NR_IO_GEOJSON_TOPOLOGY_H

#include "io/geojson/features.h"

typedef struct nr_map_node {
    const nr_feature *feature; /* or NULL */
    int32_t id;                /* in the features' values, or -1 */
    nr_position position;      /* NaN if unknown */
} nr_map_node;

/* A line feature, or a run of its parts that is apart from the others. */
typedef struct nr_map_link {
    const nr_feature *feature;
    int32_t first_part, parts;
    int32_t ends[2];
} nr_map_link;

typedef struct nr_topology {
    nr_features *features;
    bool geographic;
    nr_map_node *nodes;
    nr_map_link *links;
    int32_t node_count, link_count;
    int32_t end_keys[2]; /* the properties that name the ends of links, or -1 */
    int32_t node_key;    /* the one that names nodes, or NR_FEATURE_ID, or -1 */
} nr_topology;

netrel_status nr_topology_find(nr_features *features, nr_topology *map);

/* In kilometres, or in the unit of the plane; NaN for a link without geometry. */
double nr_map_link_length(const nr_topology *map, const nr_map_link *link);

#endif
