#include "io/geojson/topology.h"

#include "core/number.h"
#include "graph/disjoint.h"
#include "io/builder/headings.h"
#include "io/geojson/point_grid.h"

#include <inttypes.h>

/* Wider than the rounding of degrees to six decimals, and narrower than the shortest real pipe. */
static const double default_metres = 0.2;
static const double default_plane_units = 0.01;

static const nr_position nowhere = {NAN, NAN};

typedef struct topology_search {
    nr_topology *map;
    const nr_features *all;
    const nr_text *text;
    nr_point_grid grid;  /* of the nodes */
    int32_t *node_of_id; /* by value, or -1 */
    int32_t moved;       /* ends that were joined to a node at some distance */
} topology_search;

double nr_map_link_length(const nr_topology *map, const nr_map_link *link)
{
    double length = link->parts > 0 ? 0 : NAN;
    for (int32_t i = 0; i < link->parts; i++) {
        const nr_polyline *part = &map->features->parts[link->first_part + i];
        const nr_position *at = map->features->positions + part->first;
        for (int32_t step = 1; step < part->count; step++)
            length += nr_distance(at[step - 1], at[step], map->geographic);
    }
    return length;
}

static bool has_named_ends(const topology_search *search, const nr_feature *feature)
{
    return (feature->shape == NR_FEATURE_LINE || feature->shape == NR_FEATURE_UNLOCATED) &&
           nr_feature_value(search->all, feature, search->map->end_keys[0]) >= 0 &&
           nr_feature_value(search->all, feature, search->map->end_keys[1]) >= 0;
}

/* The keys that features of some shapes use, with an empty span for each other key. */
static nr_span *keys_of_shapes(const nr_features *all, nr_feature_shape shape)
{
    nr_span *keys = NR_RAW(all->text->pool, nr_span, all->keys.count);
    for (int32_t i = 0; keys && i < all->keys.count; i++)
        keys[i] = nr_span_of("");
    for (int32_t f = 0; keys && f < all->count; f++) {
        const nr_feature *feature = &all->items[f];
        for (int32_t i = 0; i < feature->properties; i++) {
            int32_t key = all->properties[feature->first_property + i].key;
            if ((feature->shape == shape || feature->shape == NR_FEATURE_UNLOCATED) &&
                !keys[key].length)
                keys[key] = nr_span_at(&all->keys, key);
        }
    }
    return keys;
}

/* Tags such as OpenStreetMap's "source" and "destination" look like ends, but few lines have them.
 */
static netrel_status choose_end_keys(topology_search *search)
{
    const nr_features *all = search->all;
    const nr_text *text = search->text;
    int32_t *ends = search->map->end_keys;
    const nr_span *keys = keys_of_shapes(all, NR_FEATURE_LINE);
    NR_TRY(nr_text_check_pool(text));
    bool found = text->tolerance == 0 && nr_heading_choose_ends(text, keys, all->keys.count, ends);
    if (!found && text->ends[0])
        return nr_refuse_named_ends(text);
    for (int32_t f = 0; found && f < all->count; f++) {
        if (all->items[f].shape != NR_FEATURE_LINE || has_named_ends(search, &all->items[f]))
            continue;
        if (text->ends[0])
            return nr_malformed(text, all->items[f].place, "the line lacks \"%s\" or \"%s\"",
                                text->ends[0], text->ends[1]);
        nr_text_warn(text, all->items[f].place,
                     "the line lacks \"%s\" or \"%s\", so all lines are joined by their geometry",
                     NR_SHOW(keys[ends[0]]), NR_SHOW(keys[ends[1]]));
        found = false;
    }
    if (!found)
        ends[0] = ends[1] = -1;
    return NETREL_OK;
}

/* A feature without geometry can be a node only where links name their ends. */
static bool is_node_feature(const topology_search *search, const nr_feature *feature)
{
    return feature->shape == NR_FEATURE_POINT ||
           (feature->shape == NR_FEATURE_UNLOCATED && search->map->end_keys[0] >= 0 &&
            !has_named_ends(search, feature));
}

/* A value of a key counts once, and where links name their ends, only if it is one of those. Slot 0
 * of `scores` is for the features' own ids, and slot k + 1 for key k. */
static netrel_status score_node_keys(const topology_search *search, int32_t *scores)
{
    const nr_features *all = search->all;
    const int32_t *end_keys = search->map->end_keys;
    bool *is_end = NR_NEW(search->text->pool, bool, all->values.count);
    NR_TRY(nr_text_check_pool(search->text));
    for (int32_t f = 0; f < all->count; f++)
        for (int end = 0; end < 2 && has_named_ends(search, &all->items[f]); end++)
            is_end[nr_feature_value(all, &all->items[f], end_keys[end])] = true;
    nr_strings counted = {0};
    for (int32_t f = 0; f < all->count; f++) {
        const nr_feature *feature = &all->items[f];
        for (int32_t i = -1,
                     properties = is_node_feature(search, feature) ? feature->properties : -1;
             i < properties; i++) {
            nr_feature_property property = i < 0 ? (nr_feature_property){-1, feature->id}
                                                 : all->properties[feature->first_property + i];
            int32_t known = counted.count;
            if (property.value >= 0 && (end_keys[0] < 0 || is_end[property.value]))
                scores[property.key + 1] +=
                    nr_strings_intern(search->text->pool, &counted, (const char *)&property,
                                      sizeof property) == known;
        }
    }
    nr_strings_drop(search->text->pool, &counted);
    return nr_text_check_pool(search->text);
}

/* The usual heading of an id comes first, then the feature's own id. Where links name their ends,
 * any property that matches more of those is preferred; elsewhere each point must have its own. */
static netrel_status choose_node_key(topology_search *search)
{
    const nr_features *all = search->all;
    nr_topology *map = search->map;
    int32_t *scores = NR_NEW(search->text->pool, int32_t, all->keys.count + 1), points = 0;
    const nr_span *keys = keys_of_shapes(all, NR_FEATURE_POINT);
    NR_TRY(nr_text_check_pool(search->text));
    NR_TRY(score_node_keys(search, scores));
    for (int32_t f = 0; f < all->count; f++)
        points += is_node_feature(search, &all->items[f]);
    bool named = map->end_keys[0] >= 0;
    int32_t usual = nr_heading_find_id(keys, all->keys.count, NETREL_NODES), best = usual + 1;
    for (int32_t slot = 0; slot <= (named ? all->keys.count : 0); slot++)
        best = scores[slot] > scores[best] ? slot : best;
    bool usable = named ? scores[best] > 0 : scores[best] == points;
    map->node_key = !usable ? -1 : best == 0 ? NR_FEATURE_ID : best - 1;
    return NETREL_OK;
}

static int32_t add_map_node(topology_search *search, const nr_feature *feature, int32_t id)
{
    nr_topology *map = search->map;
    if (id >= 0)
        search->node_of_id[id] = map->node_count;
    map->nodes[map->node_count] = (nr_map_node){feature, id, nowhere};
    return map->node_count++;
}

/* Of nodes that all but coincide, only the first can be found, which bounds the work of a search.
 */
static void locate_node(topology_search *search, int32_t node, nr_position position)
{
    double distance = 0;
    search->map->nodes[node].position = position;
    if (nr_point_grid_find(&search->grid, position, &distance) < 0 ||
        distance > search->grid.tolerance / 8)
        nr_point_grid_add(&search->grid, node, position);
}

static int32_t node_at(topology_search *search, nr_position position)
{
    double distance = 0;
    int32_t node = nr_point_grid_find(&search->grid, position, &distance);
    search->moved += node >= 0 && distance > 0;
    if (node < 0) {
        node = add_map_node(search, NULL, -1);
        search->map->nodes[node].position = position;
        nr_point_grid_add(&search->grid, node, position);
    }
    return node;
}

/* In the unit of the tolerance. */
static double gap_between(const topology_search *search, nr_position a, nr_position b)
{
    return nr_distance(a, b, search->map->geographic) * (search->map->geographic ? 1000 : 1);
}

/* Parts that follow on from each other, in either direction, make one link. */
static void add_links_by_geometry(topology_search *search, const nr_feature *feature)
{
    const nr_features *all = search->all;
    for (int32_t part = feature->first_part, stop = part + feature->parts; part < stop;) {
        nr_map_link link = {feature, part, 1, {0, 0}};
        nr_position ends[2] = {nr_polyline_end(all, part, 0), nr_polyline_end(all, part, 1)};
        for (part++; part < stop; part++, link.parts++) {
            int pair = 0; /* of an end of the link, its last first, and an end of the part */
            while (pair < 4 &&
                   gap_between(search, ends[pair < 2], nr_polyline_end(all, part, pair % 2)) >
                       search->grid.tolerance)
                pair++;
            if (pair == 4)
                break;
            ends[pair < 2] = nr_polyline_end(all, part, 1 - pair % 2);
        }
        for (int end = 0; end < 2; end++)
            link.ends[end] = node_at(search, ends[end]);
        search->map->links[search->map->link_count++] = link;
    }
}

/* A node that no point locates lies at the end of its first line. Gives whether the line is far
 * from where its nodes are known to be, whichever way it was drawn. */
static bool locate_ends(topology_search *search, const nr_map_link *link)
{
    nr_position drawn[2] = {nr_polyline_end(search->all, link->first_part, 0),
                            nr_polyline_end(search->all, link->first_part + link->parts - 1, 1)};
    double misses[2] = {0, 0}; /* as drawn, and reversed; fmax passes over a node without a place */
    for (int pair = 0; pair < 4; pair++)
        misses[pair / 2] +=
            fmax(0, gap_between(search, search->map->nodes[link->ends[pair % 2]].position,
                                drawn[pair % 2 ^ pair / 2]));
    int reversed = misses[1] < misses[0];
    for (int end = 0; end < 2; end++)
        if (isnan(search->map->nodes[link->ends[end]].position.x))
            locate_node(search, link->ends[end], drawn[end ^ reversed]);
    return misses[reversed] > gap_between(search, drawn[0], drawn[1]) + 2 * search->grid.tolerance;
}

static void add_links_by_name(topology_search *search)
{
    nr_topology *map = search->map;
    const char *first_far = NULL;
    int32_t far = 0;
    for (int32_t f = 0; f < search->all->count; f++) {
        const nr_feature *feature = &search->all->items[f];
        if (!has_named_ends(search, feature))
            continue;
        nr_map_link link = {feature, feature->first_part, feature->parts, {0, 0}};
        for (int end = 0; end < 2; end++) {
            int32_t id = nr_feature_value(search->all, feature, map->end_keys[end]);
            link.ends[end] = search->node_of_id[id] >= 0 ? search->node_of_id[id]
                                                         : add_map_node(search, NULL, id);
        }
        map->links[map->link_count++] = link;
        if (link.parts > 0 && locate_ends(search, &link) && far++ == 0)
            first_far = feature->place;
    }
    if (far > 0)
        nr_text_warn(search->text, first_far,
                     "lines that lie far from the nodes that \"%s\" and \"%s\" name: %" PRId32
                     "; to join lines by their geometry instead, give a tolerance",
                     nr_strings_at(&search->all->keys, map->end_keys[0]),
                     nr_strings_at(&search->all->keys, map->end_keys[1]), far);
}

static netrel_status add_point_nodes(topology_search *search)
{
    const nr_features *all = search->all;
    for (int32_t f = 0; f < all->count; f++) {
        const nr_feature *feature = &all->items[f];
        int32_t id = nr_feature_value(all, feature, search->map->node_key);
        if (!is_node_feature(search, feature) || (id < 0 && search->map->end_keys[0] >= 0))
            continue;
        if (id >= 0 && search->node_of_id[id] >= 0)
            return nr_malformed(search->text, feature->place, "a second node has the id \"%s\"",
                                NR_SHOW(nr_span_at(&all->values, id)));
        int32_t node = add_map_node(search, feature, id);
        if (feature->parts > 0)
            locate_node(search, node, nr_polyline_end(all, feature->first_part, 0));
    }
    return NETREL_OK;
}

/* Where links name their ends, a point without such a name describes the node at its place. */
static void attach_unnamed_points(topology_search *search)
{
    const nr_features *all = search->all;
    for (int32_t f = 0; f < all->count; f++) {
        const nr_feature *feature = &all->items[f];
        if (feature->shape != NR_FEATURE_POINT ||
            nr_feature_value(all, feature, search->map->node_key) >= 0)
            continue;
        double distance = 0;
        int32_t node = nr_point_grid_find(&search->grid,
                                          nr_polyline_end(all, feature->first_part, 0), &distance);
        if (node >= 0 && !search->map->nodes[node].feature)
            search->map->nodes[node].feature = feature;
    }
}

/* Lines that are drawn to a bend of another, and not to its end, are a common fault of maps. */
static void warn_of_unsplit_lines(const topology_search *search)
{
    const nr_features *all = search->all;
    const char *first = NULL;
    int32_t count = 0;
    for (int32_t i = 0; i < search->map->link_count; i++) {
        const nr_map_link *link = &search->map->links[i];
        const nr_polyline *last = &all->parts[link->first_part + link->parts - 1];
        bool passes = false;
        for (int32_t at = all->parts[link->first_part].first + 1;
             at < last->first + last->count - 1; at++) {
            double distance = 0;
            int32_t node = nr_point_grid_find(&search->grid, all->positions[at], &distance);
            passes |= node >= 0 && node != link->ends[0] && node != link->ends[1];
        }
        if (passes && count++ == 0)
            first = link->feature->place;
    }
    nr_text_warn_count(search->text, first,
                       "lines meet only at their ends, so split those that "
                       "pass through a node",
                       count);
}

static netrel_status warn_of_gaps(const topology_search *search)
{
    const nr_topology *map = search->map;
    const char *unit = search->all->crs_kind == NR_CRS_OTHER ? "" : " m";
    int32_t *sets = NR_RAW(search->text->pool, int32_t, map->node_count), pieces = map->node_count;
    NR_TRY(nr_text_check_pool(search->text));
    nr_disjoint_reset(sets, map->node_count);
    for (int32_t i = 0; i < map->link_count; i++)
        pieces -= nr_disjoint_join(sets, map->links[i].ends[0], map->links[i].ends[1]);
    if (search->moved > 0)
        nr_text_warn(search->text, NULL,
                     "ends of lines that are joined to a node within %s%s: %" PRId32,
                     NR_REAL(search->grid.tolerance), unit, search->moved);
    if (pieces > 1)
        nr_text_warn(search->text, NULL,
                     "the features form %" PRId32 " separate pieces; to close wider gaps between "
                     "their ends, give a tolerance",
                     pieces);
    return NETREL_OK;
}

static netrel_status join_by_geometry(topology_search *search)
{
    const char *first = NULL;
    int32_t split = 0;
    for (int32_t f = 0; f < search->all->count; f++) {
        const nr_feature *feature = &search->all->items[f];
        int32_t before = search->map->link_count;
        if (feature->shape == NR_FEATURE_LINE)
            add_links_by_geometry(search, feature);
        if (search->map->link_count > before + 1 && split++ == 0)
            first = feature->place;
    }
    nr_text_warn_count(search->text, first,
                       "features whose separate parts each become a link with "
                       "all their properties",
                       split);
    warn_of_unsplit_lines(search);
    return warn_of_gaps(search);
}

/* Tools also write plane coordinates without naming their system. */
static void settle_coordinates(nr_features *all, nr_topology *map)
{
    map->geographic = all->crs_kind == NR_CRS_DEGREES;
    for (int32_t i = 0; map->geographic && i < all->position_count; i++)
        map->geographic = nr_is_on_globe(all->positions[i]);
    if (map->geographic || all->crs_kind == NR_CRS_METRES)
        return;
    nr_text_warn(all->text, NULL, "%s, so lengths are plane distances in the file's unit",
                 all->crs_kind == NR_CRS_DEGREES ? "the coordinates are not longitude and latitude"
                                                 : "netrel does not know the coordinate system");
    if (all->crs_kind == NR_CRS_DEGREES)
        *all->crs = '\0';
    all->crs_kind = NR_CRS_OTHER;
}

netrel_status nr_topology_find(nr_features *features, nr_topology *map)
{
    const nr_text *text = features->text;
    size_t most_links = 0;
    for (int32_t f = 0; f < features->count; f++)
        most_links += (size_t)NR_MAX(features->items[f].parts, 1);
    *map = (nr_topology){features, .end_keys = {-1, -1}};
    settle_coordinates(features, map);
    double tolerance = text->tolerance > 0                  ? text->tolerance
                       : features->crs_kind == NR_CRS_OTHER ? default_plane_units
                                                            : default_metres;
    size_t most_nodes = 2 * most_links;
    topology_search search = {
        map, features, text,
        .grid = nr_point_grid_make(text->pool, most_nodes, map->geographic, tolerance)};
    map->nodes = NR_RAW(text->pool, nr_map_node, most_nodes);
    map->links = NR_RAW(text->pool, nr_map_link, most_links);
    search.node_of_id = NR_RAW(text->pool, int32_t, features->values.count);
    NR_TRY(nr_text_check_pool(text));
    memset(search.node_of_id, 0xFF, (size_t)features->values.count * sizeof(int32_t));
    NR_TRY(choose_end_keys(&search));
    NR_TRY(choose_node_key(&search));
    NR_TRY(add_point_nodes(&search));
    if (map->end_keys[0] < 0)
        return join_by_geometry(&search);
    add_links_by_name(&search);
    attach_unnamed_points(&search);
    return NETREL_OK;
}
