/* The inside of a graph. */
#ifndef NR_GRAPH_GRAPH_H
#define NR_GRAPH_GRAPH_H

#include "core/context.h"
#include "core/strings.h"

#include <netrel/groups.h>

enum { NR_MAX_SIZE = 100000000, NR_MAX_ATTRIBUTES = 1024, NR_CRS_SIZE = 128 };

typedef struct nr_attribute {
    char *name;
    double *values;
} nr_attribute;

typedef struct nr_text_attribute {
    char *name;
    nr_strings values; /* one each, empty where there is none */
} nr_text_attribute;

/* All the links, all the nodes, or all the groups. */
typedef struct nr_part {
    int32_t count;
    nr_strings names;  /* positions from 1, with no table, until names are set */
    nr_strings labels; /* none, or one each */
    double *p, *q;     /* NULL, or NaN where there is none */
    nr_attribute *attributes;
    int32_t attribute_count;
    size_t attribute_capacity;
    nr_text_attribute *texts;
    int32_t text_count;
    size_t text_capacity;
} nr_part;

/* Lists of numbers, side by side: list i runs from `start[i]` up to `start[i + 1]`. */
typedef struct nr_members {
    int32_t *start, *items;
} nr_members;

struct netrel_graph {
    nr_pool pool;
    int32_t *from, *to;
    uint8_t *one_way;
    nr_part links, nodes, groups;
    nr_members members; /* by group: component numbers, ascending; one allocation, or none */
    struct nr_scenarios *scenarios;  /* NULL if there are none; see scenarios.h */
    struct nr_link_devices *devices; /* by link; NULL if there are none; see devices.h */
    double switching;                /* the length of a fault's first stage */
    bool is_contracted;              /* its nodes stand for segments, so warnings name none */
    const char *length_unit; /* the static symbol of the unit of the attribute `length`, or NULL */
    char crs[NR_CRS_SIZE];   /* the coordinate system that a GeoJSON file names, or empty */
};

static inline const nr_part *nr_graph_part(const netrel_graph *graph, int32_t kind)
{
    return kind == NETREL_LINKS   ? &graph->links
           : kind == NETREL_NODES ? &graph->nodes
                                  : &graph->groups;
}

static inline nr_part *nr_graph_edit(netrel_graph *graph, int32_t kind)
{
    return kind == NETREL_LINKS   ? &graph->links
           : kind == NETREL_NODES ? &graph->nodes
                                  : &graph->groups;
}

static inline bool nr_is_kind(int32_t kind)
{
    return kind == NETREL_LINKS || kind == NETREL_NODES || kind == NETREL_GROUPS;
}

static inline const char *nr_kind_word(int32_t kind)
{
    return kind == NETREL_LINKS ? "link" : kind == NETREL_GROUPS ? "group" : "node";
}

static inline int32_t nr_component_kind(const netrel_graph *graph, int32_t component)
{
    int32_t node = component - graph->links.count;
    return node < 0 ? NETREL_LINKS : node < graph->nodes.count ? NETREL_NODES : NETREL_GROUPS;
}

/* The component number of a kind's index 0. */
static inline int32_t nr_first_component(const netrel_graph *graph, int32_t kind)
{
    return (kind == NETREL_LINKS ? 0 : graph->links.count) +
           (kind == NETREL_GROUPS ? graph->nodes.count : 0);
}

netrel_status nr_check_kind(netrel_context *context, int32_t kind);
netrel_status nr_check_index(netrel_context *context, const netrel_graph *graph, int32_t kind,
                             int32_t index);

/* The values of an attribute, or NULL. */
const double *nr_graph_attribute(const netrel_graph *graph, int32_t kind, const char *name);

/* Says that there is no such attribute, and lists those there are. */
netrel_status nr_refuse_attribute(netrel_context *context, const netrel_graph *graph, int32_t kind,
                                  const char *name);

/* The values of a text attribute, or NULL. */
const nr_strings *nr_graph_texts(const netrel_graph *graph, int32_t kind, const char *name);

/* One value of a text attribute, or one label; NULL if there is none, or `texts` is NULL. */
static inline const char *nr_text_at(const nr_strings *texts, int32_t index)
{
    bool held = texts && index >= 0 && index < texts->count && *nr_strings_at(texts, index);
    return held ? nr_strings_at(texts, index) : NULL;
}

/* Text attributes are made apart, where a failure shows in the graph's pool, and then added: all of
 * them, or after any failure none. */
nr_text_attribute nr_text_attribute_make(netrel_graph *graph, const char *name,
                                         const char *const *texts, int32_t count);
netrel_status nr_graph_add_texts(netrel_context *context, netrel_graph *graph, int32_t kind,
                                 nr_text_attribute *made, int32_t count);

/* The symbol of the unit in a name such as "length_km" or "Length (ft)", or NULL. */
const char *nr_unit_in_name(const char *name);

/* For work that cannot serve scenarios. `what` names it, as in "a spectrum". */
netrel_status nr_refuse_scenarios(netrel_context *context, const netrel_graph *graph,
                                  const char *what);

bool nr_has_probability(const nr_part *part, int32_t index);
bool nr_has_any_probability(const nr_part *part);

/* Makes `count` lists, ascending and without repeats: list `groups[i]` holds `members[i]`. */
netrel_status nr_members_collect(netrel_context *context, nr_pool *pool, int32_t count,
                                 const int32_t *groups, const int32_t *members, int32_t length,
                                 nr_members *lists);

/* Gives the memory of groups that are no longer the graph's back to its pool. */
void nr_groups_drop(nr_pool *pool, nr_part *part, nr_members members);

/* For work that cannot serve groups. `what` names it, as in "a ternary spectrum". */
netrel_status nr_refuse_groups(netrel_context *context, const netrel_graph *graph,
                               const char *what);

/* The word for the kind, and the name, of a component number: for messages. */
const char *nr_component_word(const netrel_graph *graph, int32_t component);
const char *nr_component_name(const netrel_graph *graph, int32_t component);

/* Fills a part's names with positions. A failure shows in the pool. */
void nr_name_by_position(nr_pool *pool, nr_part *part);

#endif
