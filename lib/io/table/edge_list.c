/* Edge lists with no header. What the columns mean is inferred from all the rows. */
#include "io/table/table.h"

#include <inttypes.h>

typedef struct edge_list_reader {
    nr_builder *builder;
    nr_rows *rows;
    const nr_edge_list_shape *shape;
    int32_t *columns; /* for each cell after the ends */
} edge_list_reader;

/* Past a Python value: the next comma or closing brace outside quotes and brackets. */
static const char *skip_python_value(const char *at, const char *end, char stop)
{
    int32_t depth = 0;
    for (char quote = 0; at < end && (quote || depth > 0 || *at != stop); at++) {
        if (quote && *at == '\\' && at + 1 < end)
            at++;
        else if (*at == quote || (!quote && (*at == '\'' || *at == '"')))
            quote = (char)(quote ? 0 : *at);
        else if (!quote)
            depth += (strchr("([{", *at) != NULL) - (strchr(")]}", *at) != NULL);
    }
    return at;
}

/* Without its quotes, or the np.float64(...) that NumPy 2 prints. */
static nr_span bare_python_value(const char *at, const char *end)
{
    nr_span value = nr_span_trim(nr_span_between(at, end));
    const char *bracket = memchr(value.at, '(', value.length);
    if (bracket && nr_starts_with(value.at, "np.") && value.at[value.length - 1] == ')')
        value = nr_span_between(bracket + 1, value.at + value.length - 1);
    bool quoted = value.length >= 2 && (*value.at == '\'' || *value.at == '"') &&
                  value.at[value.length - 1] == *value.at;
    return quoted ? (nr_span){value.at + 1, value.length - 2} : value;
}

/* The attributes that networkx writes: {'weight': 2, 'q': 1e-05} */
static netrel_status read_python_dictionary(nr_builder *builder, nr_entry entry, nr_span cell)
{
    const char *end = cell.at + cell.length - 1;
    if (cell.length < 2 || *end != '}')
        return nr_malformed(builder->text, entry.place,
                            "a { is never closed; is the file cut off?");
    for (const char *at = nr_skip_space(cell.at + 1); at < end;) {
        const char *colon = skip_python_value(at, end, ':');
        if (colon == end)
            return nr_malformed(builder->text, entry.place, "expected 'name': value, but found %s",
                                NR_SHOW(nr_span_between(at, end)));
        const char *comma = skip_python_value(colon + 1, end, ',');
        NR_TRY(nr_builder_set(builder, entry, bare_python_value(at, colon),
                              bare_python_value(colon + 1, comma)));
        at = comma < end ? nr_skip_space(comma + 1) : end;
    }
    return NETREL_OK;
}

/* The two sides of a bipartite KONECT network each number their nodes from 1. */
static nr_span name_on_side(const nr_edge_list_shape *shape, nr_span id, int end, char *name,
                            size_t size)
{
    if (!shape->bipartite)
        return id;
    snprintf(name, size, "%s%s", end ? "right" : "left", NR_SHOW(id));
    return nr_span_of(name);
}

static netrel_status read_listed_link(const edge_list_reader *reader)
{
    const nr_rows *rows = reader->rows;
    const nr_edge_list_shape *shape = reader->shape;
    const nr_span *cells = rows->cells + shape->indexed;
    char names[2][NR_SHOWN_SIZE + sizeof "right"];
    nr_entry entry;
    NR_TRY(nr_builder_add_link(reader->builder, rows->place,
                               name_on_side(shape, cells[0], 0, names[0], sizeof *names),
                               name_on_side(shape, cells[1], 1, names[1], sizeof *names), &entry));
    if (shape->indexed)
        NR_TRY(nr_builder_set_id(reader->builder, entry, rows->cells[0]));
    if (shape->dictionaries)
        return read_python_dictionary(reader->builder, entry, cells[2]);
    for (int32_t i = 2 + shape->indexed; i < NR_MIN(shape->width, rows->count); i++)
        NR_TRY(nr_builder_put(reader->builder, entry, reader->columns[i], rows->cells[i]));
    return NETREL_OK;
}

static netrel_status name_listed_columns(edge_list_reader *reader)
{
    nr_builder *builder = reader->builder;
    const nr_edge_list_shape *shape = reader->shape;
    const nr_text *text = builder->text;
    int32_t first = 2 + shape->indexed;
    bool *numeric = NR_NEW(text->pool, bool, shape->width);
    reader->columns = NR_NEW(text->pool, int32_t, shape->width);
    NR_TRY(nr_text_check_pool(text));
    for (int32_t i = first; i < shape->width && !shape->dictionaries; i++) {
        char name[24];
        snprintf(name, sizeof name, "column%" PRId32, i + 1);
        const char *chosen = i > first ? name : shape->has_p ? "p" : "weight";
        NR_TRY(
            nr_builder_column(builder, &builder->links, nr_span_of(chosen), &reader->columns[i]));
        numeric[i] = true;
    }
    return nr_table_find_marks(builder, reader->rows, shape->body, numeric, shape->width);
}

/* Among named nodes, the one sign of an unknown header is a first link that touches no other. */
static void warn_of_lone_first_link(const nr_builder *builder)
{
    const nr_records *links = &builder->links;
    for (int32_t i = 1; i < links->count; i++)
        if (NR_MIN(links->records[i].ends[0], links->records[i].ends[1]) < 2)
            return;
    if (links->count > 2 && !nr_is_digit(*nr_strings_at(&builder->nodes.ids, 0)))
        nr_text_warn(
            builder->text, nr_record_place(builder, links->records),
            "this link touches no other; if it is a header, call its columns \"from\" and \"to\"");
}

netrel_status nr_edge_list_read(nr_builder *builder, nr_rows *rows, nr_edge_list_shape shape)
{
    NR_TRY(nr_infer_columns(rows, &shape));
    edge_list_reader reader = {builder, rows, &shape, NULL};
    NR_TRY(name_listed_columns(&reader));

    NR_TRY(nr_builder_number_nodes(builder, shape.top, shape.first_node, shape.nodes));
    rows->at = shape.body;
    NR_EACH_ROW (rows)
        NR_TRY(read_listed_link(&reader));
    warn_of_lone_first_link(builder);
    return NETREL_OK;
}
