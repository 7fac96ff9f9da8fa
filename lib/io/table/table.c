/* The rows below a header. */
#include "io/table/table.h"

#include "core/number.h"
#include "io/builder/headings.h"
#include "io/text/numeral.h"

#include <inttypes.h>
#include <math.h>

typedef struct table_reader {
    nr_builder *builder;
    nr_rows *rows;
    const nr_header *header;
    int32_t kind;
    int32_t element;     /* the column that tells nodes from links, or -1 */
    int32_t *columns[2]; /* for links and for nodes: each heading's column, or -1 */
    int32_t skipped;
    const char *first_skipped;
} table_reader;

bool nr_cell_needs_escape(nr_span cell)
{
    double number;
    while (cell.length > 1 && *cell.at == '\'')
        cell = (nr_span){cell.at + 1, cell.length - 1};
    return cell.length > 0 && strchr("=+-@\t\r", *cell.at) &&
           !(cell.length > 1 && nr_is_digit(cell.at[1]) &&
             nr_parse_real(cell.at, cell.length, &number));
}

static nr_span unescaped_cell(nr_span cell)
{
    bool escaped = cell.length > 1 && *cell.at == '\'' && nr_cell_needs_escape(cell);
    return escaped ? (nr_span){cell.at + 1, cell.length - 1} : cell;
}

nr_span nr_table_cell(const nr_rows *rows, int32_t index)
{
    return index >= 0 && index < rows->count ? unescaped_cell(rows->cells[index]) : nr_span_of("");
}

netrel_status nr_table_find_marks(nr_builder *builder, nr_rows *rows, const char *body,
                                  const bool *numeric, int32_t count)
{
    const char *doubtful = NULL;
    size_t size = (size_t)(rows->text->end - body);
    if (rows->delimiter == ',' ? !memchr(body, '"', size) && !memchr(body, '\'', size)
                               : rows->delimiter != ';' && !memchr(body, ',', size))
        return NETREL_OK; /* no cell holds a comma */
    rows->at = body;
    NR_EACH_ROW (rows) {
        for (int32_t i = 0; i < NR_MIN(count, rows->count); i++) {
            int mark = numeric[i] ? nr_numeral_mark(rows->cells[i]) : 0;
            builder->marks |= mark == NR_MARK_EITHER ? 0 : mark;
            doubtful = mark == NR_MARK_EITHER && !doubtful ? rows->place : doubtful;
        }
    }
    if (rows->delimiter == ',' && builder->marks == NR_MARK_EITHER)
        builder->marks = NR_MARK_POINT; /* in such a file a quoted "1,2" is more likely a list */
    if (rows->delimiter == ';' && builder->marks == 0 && doubtful)
        nr_text_warn(rows->text, doubtful,
                     "no number shows the decimal mark; it is taken to be the point");
    return NETREL_OK;
}

static bool is_key_column(const table_reader *reader, int32_t i)
{
    const nr_header *header = reader->header;
    return i == header->id || i == header->ends[0] || i == header->ends[1] || i == reader->element;
}

static netrel_status check_heading_is_new(const nr_text *text, const nr_header *header,
                                          int32_t index)
{
    nr_span heading = nr_span_trim(header->headings[index]);
    for (int32_t i = 0; i < index && heading.length > 0; i++)
        if (header->headings[i].length == heading.length &&
            nr_span_is(header->headings[i], NR_SHOW(heading)))
            return nr_malformed(text, header->place, "two columns are headed \"%s\"",
                                NR_SHOW(heading));
    return NETREL_OK;
}

static netrel_status map_headings(table_reader *reader, bool *numeric)
{
    const nr_header *header = reader->header;
    nr_builder *builder = reader->builder;
    for (int32_t i = 0; i < header->count; i++) {
        nr_span heading = unescaped_cell(header->headings[i]);
        int32_t *link_column = &reader->columns[0][i], *node_column = &reader->columns[1][i];
        *link_column = *node_column = -1;
        if (is_key_column(reader, i))
            continue;
        NR_TRY(nr_builder_column(builder, &builder->links, heading, link_column));
        NR_TRY(nr_builder_column(builder, &builder->nodes, heading, node_column));
        nr_role role = builder->links.columns[*link_column].role;
        numeric[i] = role < NR_ROLE_ID || role > NR_ROLE_LABEL;
    }
    return NETREL_OK;
}

static netrel_status prepare_table(table_reader *reader)
{
    const nr_header *header = reader->header;
    const nr_text *text = reader->builder->text;
    bool *numeric = NR_NEW(text->pool, bool, header->count);
    reader->columns[0] = NR_RAW(text->pool, int32_t, header->count);
    reader->columns[1] = NR_RAW(text->pool, int32_t, header->count);
    NR_TRY(nr_text_check_pool(text));
    reader->rows->delimiter = header->delimiter;
    NR_TRY(nr_rows_seek(reader->rows, header->body));
    if (nr_span_is(header->headings[0], NR_TABLE_ELEMENT) &&
        nr_span_among(nr_table_cell(reader->rows, 0), "node|link"))
        reader->element = 0;
    NR_TRY(map_headings(reader, numeric));
    return nr_table_find_marks(reader->builder, reader->rows, header->body, numeric, header->count);
}

static netrel_status check_row_width(const nr_rows *rows, const nr_header *header)
{
    int32_t count = rows->count, wanted = header->count;
    while (count > wanted && rows->cells[count - 1].length == 0)
        count--;
    if (count < wanted && nr_rows_unfinished(rows))
        return nr_cut_off(rows->text, "a row");
    if (count > wanted || (count < wanted && rows->delimiter == ' '))
        return nr_malformed(rows->text, rows->place,
                            "the row has %" PRId32 " cells, but the header has %" PRId32 "%s",
                            count, wanted,
                            count > wanted && rows->delimiter == ','
                                ? "; a decimal comma, or one in a name, needs quotes"
                                : "");
    return NETREL_OK;
}

static bool is_ruled_row(const nr_rows *rows)
{
    for (int32_t i = 0; i < rows->count; i++)
        for (size_t at = 0; at < rows->cells[i].length; at++)
            if (!strchr("-=:+|", rows->cells[i].at[at]) || rows->cells[i].length < 2)
                return false;
    return true;
}

netrel_status nr_table_next(nr_rows *rows, const nr_header *header)
{
    NR_EACH_ROW (rows)
        if (!is_ruled_row(rows))
            return check_row_width(rows, header);
    return NETREL_OK;
}

static bool is_keyless_row(const table_reader *reader, int32_t kind)
{
    const nr_header *header = reader->header;
    bool unnamed = nr_table_cell(reader->rows, header->id).length == 0;
    if (kind == NETREL_NODES || header->ends[0] < 0)
        return unnamed;
    const char *blanks = unnamed ? "|-|--|\xE2\x80\x93|\xE2\x80\x94" : "";
    return nr_span_among(nr_table_cell(reader->rows, header->ends[0]), blanks) &&
           nr_span_among(nr_table_cell(reader->rows, header->ends[1]), blanks);
}

static double sum_of_targets(const nr_builder *builder)
{
    double sum = 0;
    for (int32_t i = 0; i < builder->links.count; i++) {
        double number = NAN;
        const char *id = nr_strings_at(&builder->nodes.ids, builder->links.records[i].ends[1]);
        nr_parse_real(id, strlen(id), &number);
        sum += number;
    }
    return builder->links.count > 1 ? sum : NAN;
}

/* The last row, if it says so and its target is blank or is the sum of the targets above. */
static bool is_totals_row(const table_reader *reader)
{
    const nr_rows *rows = reader->rows;
    double sum = NAN;
    nr_span first = rows->cells[0], to = nr_table_cell(rows, reader->header->ends[1]);
    return first.length > 2 && nr_is_letter(*first.at) &&
           nr_span_among(NR_KEY(first), "total|totals|grandtotal|sum|summe|gesamt") &&
           !rows->at[strspn(rows->at, NR_TABLE_DELIMITERS "\n")] &&
           (to.length == 0 ||
            (nr_numeral_read(to, NR_MARK_POINT, false, &sum) == NR_NUMERAL_NUMBER &&
             sum == sum_of_targets(reader->builder)));
}

/* A repeated header, a row of totals, or one with no key, such as one of units. */
static bool is_non_data_row(const table_reader *reader, int32_t kind)
{
    const nr_header *header = reader->header;
    const nr_rows *rows = reader->rows;
    bool repeated = true;
    for (int32_t i = 0; repeated && i < header->count; i++)
        repeated = nr_span_equal(nr_table_cell(rows, i), header->headings[i]);
    return repeated || is_totals_row(reader) ||
           (is_keyless_row(reader, kind) && rows->count >= header->count);
}

/* Leaving out a row of units must not change what the numbers below it mean. */
static netrel_status skip_non_data_row(table_reader *reader)
{
    const nr_rows *rows = reader->rows;
    for (int32_t i = 0; i < NR_MIN(rows->count, reader->header->count); i++) {
        int32_t index = reader->columns[0][i];
        const char *standard = index < 0 ? NULL : reader->builder->links.columns[index].standard;
        bool timed = standard && nr_starts_with(standard, "mt");
        if (index >= 0 &&
            (nr_span_among(rows->cells[i], "%|(%)|[%]|percent") ||
             (timed && nr_span_among(NR_KEY(rows->cells[i]),
                                     "y|a|yr|year|years|d|day|days|min|minutes|s|weeks"))))
            return nr_malformed(rows->text, rows->place,
                                "move the unit into the heading, as \"%s (%s)\"",
                                NR_SHOW(reader->header->headings[i]), NR_SHOW(rows->cells[i]));
    }
    if (reader->skipped++ == 0)
        reader->first_skipped = rows->place;
    return NETREL_OK;
}

static netrel_status add_table_record(const table_reader *reader, int32_t kind, nr_entry *entry)
{
    nr_builder *builder = reader->builder;
    const nr_rows *rows = reader->rows;
    const nr_header *header = reader->header;
    nr_span id = nr_table_cell(rows, header->id);
    if (kind == NETREL_NODES)
        return nr_builder_add_node(builder, rows->place, id, entry);
    NR_TRY(nr_builder_add(builder, &builder->links, rows->place, entry));
    for (int end = 0; end < 2 && header->ends[end] >= 0; end++) {
        nr_span node = nr_table_cell(rows, header->ends[end]);
        if (node.length == 0)
            return nr_malformed(rows->text, rows->place, "the row has nothing under \"%s\"",
                                NR_SHOW(header->headings[header->ends[end]]));
        NR_TRY(nr_builder_set_end(builder, *entry, end, node));
    }
    return id.length > 0 ? nr_builder_set_id(builder, *entry, id) : NETREL_OK;
}

/* After a blank row, a heading such as "node" beside another known one starts a second table. */
static netrel_status refuse_second_table(const table_reader *reader)
{
    const nr_rows *rows = reader->rows;
    const char *above = rows->place - 1;
    while (above > rows->text->start && above[-1] != '\n' && strchr(NR_TABLE_DELIMITERS, above[-1]))
        above--;
    if (above <= rows->text->start || above[-1] != '\n' ||
        nr_heading_find_id(rows->cells, 1, NETREL_NODES) < 0)
        return NETREL_OK;
    for (int32_t i = 1; i < rows->count; i++) {
        nr_column meaning = {.name = ""};
        nr_heading_describe(rows->cells[i], NETREL_NODES, &meaning);
        if (meaning.role != NR_ROLE_NUMBER || meaning.standard)
            return nr_malformed(rows->text, rows->place,
                                "a second table starts here; give it a file of its own");
    }
    return NETREL_OK;
}

static netrel_status read_table_row(table_reader *reader)
{
    const nr_rows *rows = reader->rows;
    int32_t kind =
        nr_span_is(nr_table_cell(rows, reader->element), "node") ? NETREL_NODES : reader->kind;
    if (is_non_data_row(reader, kind))
        return skip_non_data_row(reader);
    NR_TRY(refuse_second_table(reader));
    nr_entry entry;
    NR_TRY(add_table_record(reader, kind, &entry));
    const int32_t *columns = reader->columns[kind == NETREL_NODES];
    for (int32_t i = 0; i < NR_MIN(rows->count, reader->header->count); i++)
        if (columns[i] >= 0)
            NR_TRY(nr_builder_put(reader->builder, entry, columns[i], nr_table_cell(rows, i)));
    return NETREL_OK;
}

/* A row such as "#1,a,b" may be a link that was switched off, or one whose id starts so. */
static void warn_of_commented_row(const nr_text *text, const nr_header *header)
{
    for (const char *line = header->body, *end; header->delimiter != ' ' && *line;
         line = end + (*end != '\0')) {
        int32_t cells = 1;
        end = nr_line_end(line);
        for (const char *at = line; strchr(NR_TABLE_COMMENTS, *line) && at < end; at++)
            cells += *at == header->delimiter;
        if (cells == header->count) {
            nr_text_warn(text, line, "rows that start with %c are comments; quote a name that does",
                         *line);
            return;
        }
    }
}

netrel_status nr_table_start(nr_rows *rows, const nr_header *header)
{
    const nr_text *text = rows->text;
    for (int32_t i = 0; i < header->count; i++)
        NR_TRY(check_heading_is_new(text, header, i));
    const char *title = nr_skip_comments(text->start, NR_TABLE_COMMENTS);
    if (title + strspn(title, NR_TABLE_DELIMITERS "\n") < header->place &&
        !nr_starts_with(title, "sep="))
        nr_text_warn(text, header->place, "this is the header; the text above it is left out");
    warn_of_commented_row(text, header);
    rows->at = header->body;
    return NETREL_OK;
}

netrel_status nr_table_read(nr_builder *builder, nr_rows *rows, const nr_header *header,
                            int32_t kind)
{
    const nr_text *text = builder->text;
    table_reader reader = {builder, rows, header, kind, .element = -1};
    NR_TRY(prepare_table(&reader));
    NR_TRY(nr_table_start(rows, header));
    NR_EACH_TABLE_ROW (rows, header)
        NR_TRY(read_table_row(&reader));
    if (reader.skipped > 0)
        nr_text_warn(text, reader.first_skipped, "rows that name no %s are left out: %" PRId32,
                     nr_kind_word(kind), reader.skipped);
    return NETREL_OK;
}
