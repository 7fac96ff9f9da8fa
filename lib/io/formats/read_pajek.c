/* Pajek networks: numbered vertices, then links singly, in lists or as a matrix. */
#include "io/formats/formats.h"

#include "core/number.h"

enum {
    PAJEK_OTHER,
    PAJEK_VERTICES,
    PAJEK_EDGES,
    PAJEK_ARCS,
    PAJEK_EDGE_LISTS,
    PAJEK_ARC_LISTS,
    PAJEK_MATRIX
};

typedef struct pajek_reader {
    nr_builder *builder;
    nr_rows rows;
    int32_t section;
    int64_t matrix_rows;
    int64_t first_mode; /* the vertices of a two-mode network's first kind, else 0 */
    bool has_links;
} pajek_reader;

bool nr_pajek_detect(const nr_text *text)
{
    const char *at = nr_skip_comments(text->start, "%");
    return nr_starts_with(at, "*vertices") || nr_starts_with(at, "*network");
}

static bool is_pajek_number(const nr_rows *rows, int32_t cell, double *number)
{
    return cell < rows->count &&
           nr_parse_real(rows->cells[cell].at, rows->cells[cell].length, number);
}

static netrel_status read_pajek_vertex(nr_builder *builder, const nr_rows *rows)
{
    double number;
    nr_entry node = {&builder->nodes, nr_builder_find_node(builder, rows->cells[0]), rows->place};
    if (node.record < 0)
        return nr_malformed(rows->text, rows->place, "\"%s\" is not the number of a vertex",
                            NR_SHOW(rows->cells[0]));
    bool placed = is_pajek_number(rows, 2, &number) && is_pajek_number(rows, 3, &number);
    return nr_builder_set_cells(builder, node, rows, 1, placed ? "label x y" : "label");
}

static netrel_status add_pajek_link(pajek_reader *reader, nr_span from, nr_span to,
                                    int32_t weight_cell)
{
    const nr_rows *rows = &reader->rows;
    nr_entry link;
    double weight;
    NR_TRY(nr_builder_add_link(reader->builder, rows->place, from, to, &link));
    if (reader->section == PAJEK_ARCS || reader->section == PAJEK_ARC_LISTS ||
        (reader->section == PAJEK_MATRIX && reader->first_mode == 0))
        nr_last_record(link.list)->direction = NR_ARC;
    if (!is_pajek_number(rows, weight_cell, &weight))
        return NETREL_OK;
    return nr_builder_set_number(reader->builder, link, "weight", weight);
}

static netrel_status read_pajek_matrix_row(pajek_reader *reader)
{
    const nr_rows *rows = &reader->rows;
    NR_TRY(nr_rows_need(rows, reader->builder->nodes.count - (int32_t)reader->first_mode,
                        "a value for each vertex"));
    nr_span from = NR_WHOLE(++reader->matrix_rows);
    for (int32_t i = 0; i < rows->count; i++) {
        double weight = 0;
        if (!is_pajek_number(rows, i, &weight))
            return nr_malformed(rows->text, rows->place, "\"%s\" is not a number",
                                NR_SHOW(rows->cells[i]));
        if (weight != 0)
            NR_TRY(add_pajek_link(reader, from, NR_WHOLE(reader->first_mode + i + 1), i));
    }
    return NETREL_OK;
}

/* In a list, a vertex may carry a minus sign. */
static nr_span unsigned_pajek_vertex(nr_span cell)
{
    return cell.length > 1 && *cell.at == '-' ? (nr_span){cell.at + 1, cell.length - 1} : cell;
}

static netrel_status read_pajek_row(pajek_reader *reader)
{
    const nr_rows *rows = &reader->rows;
    if (reader->section == PAJEK_OTHER)
        return nr_malformed(rows->text, rows->place, "expected *Vertices, as Pajek starts");
    if (reader->section == PAJEK_VERTICES)
        return read_pajek_vertex(reader->builder, rows);
    if (reader->section == PAJEK_MATRIX)
        return read_pajek_matrix_row(reader);
    if (reader->section <= PAJEK_ARCS) {
        NR_TRY(nr_rows_need(rows, 2, "the two ends of a link"));
        return add_pajek_link(reader, rows->cells[0], rows->cells[1], 2);
    }
    for (int32_t i = 1; i < rows->count; i++)
        NR_TRY(add_pajek_link(reader, unsigned_pajek_vertex(rows->cells[0]),
                              unsigned_pajek_vertex(rows->cells[i]), rows->count));
    return NETREL_OK;
}

static netrel_status end_pajek_section(const pajek_reader *reader)
{
    const nr_builder *builder = reader->builder;
    if (reader->section != PAJEK_MATRIX)
        return NETREL_OK;
    return nr_check_declared(builder->text, "rows",
                             reader->first_mode ? reader->first_mode : builder->nodes.count,
                             reader->matrix_rows);
}

static netrel_status count_pajek_vertices(pajek_reader *reader)
{
    const nr_rows *rows = &reader->rows;
    int64_t count = 0, first_mode = 0;
    NR_TRY(nr_rows_whole(rows, 1, "the number of vertices", &count));
    if (rows->count > 2 && nr_span_whole(rows->cells[2], &first_mode) && first_mode < count)
        reader->first_mode = first_mode;
    return nr_builder_number_nodes(reader->builder, rows->place, 1, count);
}

/* A project file goes on with partitions, vectors and further networks. */
static netrel_status start_pajek_section(pajek_reader *reader)
{
    nr_rows *rows = &reader->rows;
    int32_t section =
        nr_span_among(rows->cells[0], "*vertices|*edges|*arcs|*edgeslist|*arcslist|*matrix");
    if (section <= PAJEK_VERTICES && reader->section != PAJEK_OTHER) {
        nr_text_warn(rows->text, rows->place, "the network ends here; the rest is left out");
        rows->at = rows->text->end;
        return NETREL_OK;
    }
    NR_TRY(end_pajek_section(reader));
    if (section > PAJEK_VERTICES && reader->has_links && rows->count > 1 &&
        rows->cells[1].length > 0 && *rows->cells[1].at == ':')
        nr_text_warn(rows->text, NULL, "the links of all relations are read as one network");
    reader->section = section;
    reader->matrix_rows = 0;
    reader->has_links |= section > PAJEK_VERTICES;
    return section == PAJEK_VERTICES ? count_pajek_vertices(reader) : NETREL_OK;
}

netrel_status nr_pajek_read(nr_builder *builder)
{
    pajek_reader reader = {.builder = builder};
    NR_TRY(nr_rows_open(builder->text, "%", &reader.rows));
    NR_EACH_ROW (&reader.rows) {
        bool starred = *nr_skip_space(reader.rows.place) == '*';
        NR_TRY(starred ? start_pajek_section(&reader) : read_pajek_row(&reader));
    }
    if (!reader.has_links)
        return nr_cut_off(builder->text, "its vertices, before any *Edges or *Arcs");
    return end_pajek_section(&reader);
}
