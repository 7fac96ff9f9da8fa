/* The features of a GeoJSON text, before they are taken for links and nodes. */
#ifndef NR_IO_GEOJSON_FEATURES_H
#define NR_IO_GEOJSON_FEATURES_H

#include "graph/graph.h"
#include "io/geojson/coordinates.h"
#include "io/text/text.h"

typedef enum nr_feature_shape {
    NR_FEATURE_UNLOCATED,
    NR_FEATURE_POINT,
    NR_FEATURE_LINE,
    NR_FEATURE_OTHER
} nr_feature_shape;

/* A point, or one unbroken line of a feature. */
typedef struct nr_polyline {
    int32_t first, count; /* among the positions */
    int32_t text;         /* its coordinates as WKT spells them, such as "(1 2, 3 4)" */
    bool heights;
} nr_polyline;

typedef struct nr_feature_property {
    int32_t key, value; /* in `keys` and `values` */
} nr_feature_property;

typedef struct nr_feature {
    const char *place;
    nr_feature_shape shape;
    int32_t id; /* the feature's own member, in `values`; or -1 */
    int32_t first_part, parts;
    int32_t first_property, properties;
} nr_feature;

typedef struct nr_features {
    const nr_text *text;
    char crs[NR_CRS_SIZE];
    nr_crs_kind crs_kind; /* Web Mercator is turned into degrees as it is read */
    nr_strings keys, values, part_texts;
    nr_feature *items;
    nr_polyline *parts;
    nr_position *positions;
    nr_feature_property *properties; /* those that are neither null nor empty */
    int32_t count, part_count, position_count, property_count;
    size_t capacity, part_capacity, position_capacity, property_capacity;
} nr_features;

/* Reads a FeatureCollection, or features one after another. */
netrel_status nr_features_read(const nr_text *text, nr_features *features);

/* In a sequence of features, RFC 8142 puts this character before each. */
static inline const char *nr_skip_record_separator(const char *at)
{
    return at + (*at == '\x1E');
}

/* Stands for a feature's own id where the number of a key is expected. */
enum { NR_FEATURE_ID = -2 };

/* A feature's value for a key, in `values`; or -1. */
int32_t nr_feature_value(const nr_features *features, const nr_feature *feature, int32_t key);

/* The first position of a part (0), or its last (1). */
static inline nr_position nr_polyline_end(const nr_features *features, int32_t part, int end)
{
    const nr_polyline *line = &features->parts[part];
    return features->positions[line->first + (end ? line->count - 1 : 0)];
}

#endif
