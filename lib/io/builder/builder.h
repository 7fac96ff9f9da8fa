/* The one way from any format to a graph. A reader adds a record for each node and link, and gives
 * it named values as text. The builder knows what the names mean, and checks the whole. */
#ifndef NR_IO_BUILDER_BUILDER_H
#define NR_IO_BUILDER_BUILDER_H

#include "graph/graph.h"
#include "io/text/rows.h"

typedef enum nr_link_direction {
    NR_AS_FILE, /* an arc if the file is directed */
    NR_TWO_WAY,
    NR_ARC,    /* one-way, unless it is folded with an opposite arc into a two-way link */
    NR_ONE_WAY /* never folded */
} nr_link_direction;

/* How a link is drawn, where a drawing program wrote the file. */
enum { NR_HEADS_KNOWN = 1, NR_HEAD_AT_SOURCE = 2, NR_HEAD_AT_TARGET = 4 };

typedef struct nr_record {
    int32_t place;     /* offset in the text */
    int32_t id, label; /* in the list's strings, or -1 */
    int32_t ends[2];   /* among the nodes' ids, or -1 */
    uint8_t direction, label_rank;
    unsigned arrowheads : 3;
    unsigned barred : 2; /* the directions that columns close */
    bool literal : 1;    /* its one_way is as netrel writes it, so no convention is applied twice */
    bool dropped : 1;
} nr_record;

typedef enum nr_role {
    NR_ROLE_NUMBER,
    NR_ROLE_ID,
    NR_ROLE_NAME, /* the label, unless there is one */
    NR_ROLE_LABEL,
    NR_ROLE_P,
    NR_ROLE_Q,
    NR_ROLE_DIRECTION /* it gives the direction, and no attribute */
} nr_role;

/* What a column says about the network: see conventions.h. They are applied in this order. */
typedef enum nr_convention {
    NR_SAYS_NOTHING,
    NR_SAYS_SHAPE_ORDER, /* dir_flag of GMNS */
    NR_SAYS_TYPE,        /* Gephi's Directed or Undirected, or else any type */
    NR_SAYS_UNDIRECTED,
    NR_SAYS_DIRECTED,
    NR_SAYS_ONE_WAY,
    NR_SAYS_DIRECTION,
    NR_SAYS_REVERSE_COST,
    NR_SAYS_REVERSE_CAPACITY,
    NR_MAY_SAY_DIRECTION,
    NR_SAYS_IN_SERVICE,
    NR_SAYS_STATUS,
    NR_SAYS_STATE,
    NR_SAYS_EXCEPTION /* a flag such as closed or planned */
} nr_convention;

typedef struct nr_column_words nr_column_words;

typedef struct nr_column {
    const char *name;     /* as the file spells it */
    const char *standard; /* the name that the analyses look for, or NULL */
    nr_role role;
    nr_convention convention;
    nr_column_words *words; /* NULL until a column with a convention has a value */
    bool percent;
    bool zero_if_missing;
    bool unknown_unit; /* it is headed p or q, but with a unit that may mean something else */
    double scale;      /* to the unit of the standard name */
    double *values; /* NaN where there is none; for p and q, each is followed by its complement */
    size_t filled, capacity;
    int32_t numbers, texts;
    const char *first_text; /* the place of a value that is no number */
    int32_t improbable;     /* values of p or q outside [0, 1] */
    const char *first_improbable;
    double improbable_value;
    bool warned;
    nr_buffer spellings; /* for a text attribute: each value after the number of its record */
    bool spellings_lost;
} nr_column;

/* The records of all the links, or of all the nodes, with their values by column. */
typedef struct nr_records {
    int32_t kind, count;
    nr_record *records;
    size_t capacity;
    nr_strings ids; /* of nodes, each once; of links, as given */
    nr_strings labels, keys;
    nr_column *columns; /* one a key */
    size_t column_capacity;
    int32_t numeric_columns;
} nr_records;

/* A growing array of indices, with -1 in its gaps. Zeroed, it is empty. */
typedef struct nr_index_list {
    int32_t *items;
    size_t count, capacity;
} nr_index_list;

netrel_status nr_index_list_set(const nr_text *text, nr_index_list *list, size_t position,
                                int32_t index);

typedef struct nr_builder {
    nr_text *text;
    nr_records links, nodes;
    nr_index_list node_of_id;
    nr_index_list id_of_number; /* numeric ids skip the hash table and its cache misses */
    double value_bytes, implied;
    size_t spelling_bytes;
    bool guessed; /* the format was not named, and the content shows none */
    /* A reader sets these. */
    int marks; /* the file's decimal marks */
    bool directed;
    bool implicit_nodes; /* links may name nodes that have no record */
    bool overrides;      /* a second value for one name replaces the first without a warning */
    bool geographic;     /* x and y are longitude and latitude, if they lie in those ranges */
    bool unordered_ends; /* the format lets a writer list a two-way link from either end */
    bool from_gephi;     /* so a column Type gives directions */
    const char *how_to_direct; /* if the file does not say whether it is directed, how it could */
    const char *length_unit;   /* the static symbol of the unit that the format gives lengths */
    const char *crs;           /* the name of the coordinate system, or NULL */
} nr_builder;

nr_builder nr_builder_make(nr_text *text);

static inline nr_record *nr_last_record(const nr_records *list)
{
    return &list->records[list->count - 1];
}

static inline const char *nr_record_place(const nr_builder *builder, const nr_record *record)
{
    return builder->text->start + record->place;
}

/* A value's destination, and its place in the text for messages. */
typedef struct nr_entry {
    nr_records *list;
    int32_t record;
    const char *place;
} nr_entry;

/* Adds an empty record. */
netrel_status nr_builder_add(nr_builder *builder, nr_records *list, const char *place,
                             nr_entry *entry);

/* Adds a node that must be new, or a link. */
netrel_status nr_builder_add_node(nr_builder *builder, const char *place, nr_span id,
                                  nr_entry *entry);
netrel_status nr_builder_add_link(nr_builder *builder, const char *place, nr_span from, nr_span to,
                                  nr_entry *entry);

/* Finds the node with this id, or adds it. */
netrel_status nr_builder_node(nr_builder *builder, const char *place, nr_span id, nr_entry *entry);

/* Counts nodes, links or values that the text implies but does not spell out, as by a count or a
 * default. It refuses too many for the size of the file, so that reading stays linear. */
netrel_status nr_builder_imply(nr_builder *builder, const char *place, double count);

/* What a default of this length counts for in that. */
static inline double nr_default_weight(nr_span value)
{
    return 1 + (double)value.length / 32;
}

/* Adds those of `count` nodes, numbered from `first`, that are not there yet. */
netrel_status nr_builder_number_nodes(nr_builder *builder, const char *place, int64_t first,
                                      int64_t count);

/* Gives a record to each node that only links name: by number if all are numbers, else in the order
 * first named. */
netrel_status nr_builder_declare_nodes(nr_builder *builder);

/* Gives for each node's record whether a link ends at it. A failure shows in the pool. */
bool *nr_builder_linked_nodes(const nr_builder *builder);

/* A container node of a drawing only holds other nodes. A reader marks each as dropped, and this
 * restores those at which a link ends. */
netrel_status nr_builder_keep_linked_containers(nr_builder *builder);

/* The record of the node with this id, or -1. */
int32_t nr_builder_find_node(const nr_builder *builder, nr_span id);
int32_t nr_builder_node_of_id(const nr_builder *builder, int32_t id);

netrel_status nr_builder_set_id(nr_builder *builder, nr_entry entry, nr_span id);
netrel_status nr_builder_set_end(nr_builder *builder, nr_entry entry, int end, nr_span id);

/* Finds or adds the column of a name, in any letter case. */
netrel_status nr_builder_column(nr_builder *builder, nr_records *list, nr_span name,
                                int32_t *column);

/* Each gives a record one value. */
netrel_status nr_builder_put(nr_builder *builder, nr_entry entry, int32_t index, nr_span value);
netrel_status nr_builder_set(nr_builder *builder, nr_entry entry, nr_span name, nr_span value);
netrel_status nr_builder_set_number(nr_builder *builder, nr_entry entry, const char *name,
                                    double value);

/* Gives a node x and y from text such as "1,2", "(1, 2)" or "[1 2]". */
netrel_status nr_builder_set_position(nr_builder *builder, nr_entry node, nr_span text);

/* Gives the cells from `first` on the names in a list parted by spaces; "-" skips a cell. */
netrel_status nr_builder_set_cells(nr_builder *builder, nr_entry entry, const nr_rows *rows,
                                   int32_t first, const char *names);

/* Stores a value, and for p and q its complement, without a check. */
netrel_status nr_column_store(nr_builder *builder, nr_records *list, nr_column *column,
                              int32_t record, const double value[2]);

/* Notes how a value is spelt, in case its column turns out to hold text. */
netrel_status nr_column_keep_spelling(nr_builder *builder, nr_column *column, int32_t record,
                                      nr_span value, bool is_text);

static inline bool nr_column_is_p_or_q(const nr_column *column)
{
    return column->role == NR_ROLE_P || column->role == NR_ROLE_Q;
}

/* Where an analysis would take a default in place of a lost column, text in it is an error. */
bool nr_column_must_be_numeric(const nr_column *column);

/* Whether a column is spelled as netrel's own for directions, which holds in any file. */
static inline bool nr_column_is_one_way(const nr_column *column)
{
    return column->convention == NR_SAYS_ONE_WAY && nr_span_is(nr_span_of(column->name), "one_way");
}

/* The numeric column that has a standard name itself, or else the first that stands for it. */
const nr_column *nr_standard_column(const nr_records *list, const char *standard);

/* Refuses a p or q outside [0, 1], unless its column is plainly something else, such as a power. */
netrel_status nr_builder_check_probabilities(nr_builder *builder, nr_records *list);

/* A record's value, or with `part` 1 the complement of its p or q; NaN for none, or record -1. */
double nr_column_value(const nr_column *column, int32_t record, size_t part);

/* Sets a node's attribute of this name, such as `tanks`, and `supply` to 1. Other nodes get 0. */
netrel_status nr_builder_mark_source(nr_builder *builder, nr_entry node, const char *name);

/* Whether each two-way link is also listed from its other end. */
netrel_status nr_builder_is_mirrored(nr_builder *builder, bool *mirrored);

/* Finds a link with the ends of an earlier one, in a directed file in the same order; or NULL. */
netrel_status nr_builder_find_repeat(nr_builder *builder, const nr_record **repeat);

/* Once directions are settled, makes each pair of opposite arcs one two-way link. */
netrel_status nr_builder_fold(nr_builder *builder);

/* Gives each link or node i of the graph the values of `records[i]`, unless that is -1. */
netrel_status nr_builder_apply(nr_builder *builder, nr_records *list, const int32_t *records,
                               netrel_graph *graph);

/* The last step of nr_builder_apply: sets all the text attributes, or on failure none. */
netrel_status nr_builder_apply_texts(nr_builder *builder, nr_records *list, const int32_t *records,
                                     netrel_graph *graph);

/* On failure the caller frees the graph, if one was made. */
netrel_status nr_builder_finish(nr_builder *builder, netrel_graph **graph);

#endif
