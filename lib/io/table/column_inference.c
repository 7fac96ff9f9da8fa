#include "io/table/column_inference.h"

#include "io/text/numeral.h"

#include <inttypes.h>

enum { INSPECTED_COLUMNS = 4 };

typedef struct column_facts {
    bool whole, numeric, probability; /* every cell is a whole number; a number; in [0, 1] */
    int64_t least, most;
} column_facts;

/* Facts about a run of rows. */
typedef struct row_facts {
    int64_t count;
    column_facts columns[INSPECTED_COLUMNS];
    bool counting;      /* the first column counts the rows */
    bool zero_diagonal; /* cell i of row i is 0, as in an adjacency matrix */
    bool loops[2];      /* some row has one value in its first two cells; in its second and third */
} row_facts;

static int32_t filled_width(const nr_rows *rows)
{
    int32_t width = rows->count;
    while (width > 0 && rows->cells[width - 1].length == 0)
        width--;
    return width;
}

static void note_cell(column_facts *facts, nr_span cell)
{
    int64_t whole = 0;
    double number = 0;
    if (nr_span_whole(cell, &whole)) {
        facts->least = NR_MIN(facts->least, whole);
        facts->most = NR_MAX(facts->most, whole);
        facts->probability &= whole <= 1;
        return;
    }
    nr_numeral_kind kind =
        facts->numeric ? nr_numeral_read(cell, 0, false, &number) : NR_NUMERAL_TEXT;
    facts->whole = false;
    facts->numeric = kind != NR_NUMERAL_TEXT;
    facts->probability &= kind <= NR_NUMERAL_MISSING && !(number < 0 || number > 1);
}

static netrel_status check_listed_width(const nr_rows *rows, const nr_edge_list_shape *shape)
{
    int32_t width = filled_width(rows);
    bool last_blank = width < shape->width && rows->count >= shape->width;
    if (width == 2 && *rows->cells[1].at == '{' && rows->place != shape->body)
        return nr_malformed(rows->text, rows->place,
                            "this is a multiline adjacency list; write an edge list instead");
    if (width >= 2 && (width == shape->width || last_blank))
        return NETREL_OK;
    if (nr_rows_unfinished(rows) && width < shape->width && rows->place != shape->body)
        return nr_cut_off(rows->text, "a row");
    if (width < 2)
        return nr_malformed(
            rows->text, rows->place,
            "expected a link as two nodes, but found only \"%s\"; the file is in no "
            "format that netrel knows",
            NR_SHOW(rows->cells[0]));
    return nr_malformed(rows->text, rows->place,
                        "the row has %" PRId32 " cells, but the first has %" PRId32
                        ": each row must be one link, and a name with spaces needs quotes",
                        width, shape->width);
}

static netrel_status gather_row_facts(nr_rows *rows, const char *from,
                                      const nr_edge_list_shape *shape, row_facts *facts)
{
    *facts = (row_facts){.counting = true, .zero_diagonal = true};
    for (int i = 0; i < INSPECTED_COLUMNS; i++)
        facts->columns[i] = (column_facts){true, true, true, INT64_MAX, -1};
    rows->at = from;
    NR_EACH_ROW (rows) {
        NR_TRY(check_listed_width(rows, shape));
        for (int32_t i = 0; i < NR_MIN(shape->width, INSPECTED_COLUMNS); i++)
            note_cell(&facts->columns[i], rows->cells[i]);
        const column_facts *first = &facts->columns[0];
        int64_t index = -1;
        facts->counting &= nr_span_whole(rows->cells[0], &index) && first->least <= 1 &&
                           index == first->least + facts->count;
        facts->zero_diagonal &=
            facts->count < rows->count &&
            nr_span_among(rows->cells[facts->count], "0|0.0|0.00|0.000000000000000000e+00");
        for (int32_t i = 0; i < 2 && i + 1 < shape->width; i++)
            facts->loops[i] |= nr_span_equal(rows->cells[i], rows->cells[i + 1]);
        facts->count++;
    }
    return NETREL_OK;
}

/* The range of the numbers in two columns, or an empty one if they hold anything else. */
static column_facts node_range(const row_facts *facts, int first)
{
    const column_facts *a = &facts->columns[first], *b = a + 1;
    if (!a->whole || !b->whole || facts->count == 0)
        return (column_facts){.most = -1};
    return (column_facts){
        .whole = true, .least = NR_MIN(a->least, b->least), .most = NR_MAX(a->most, b->most)};
}

/* Whole numbers above the links, which may count the nodes or the links. */
typedef struct count_line {
    int64_t numbers[3];
    int32_t count;
    bool certain; /* by its shape it cannot be a link */
    const char *after;
} count_line;

static bool take_whole_row(const nr_rows *rows, count_line *line)
{
    int32_t width = filled_width(rows);
    for (int32_t i = 0; i < width; i++)
        if (line->count + width > 3 ||
            !nr_span_whole(rows->cells[i], &line->numbers[line->count + i]))
            return false;
    line->count += width;
    line->after = rows->at;
    return width > 0;
}

static netrel_status find_count_line(nr_rows *rows, nr_edge_list_shape *shape, count_line *line)
{
    NR_TRY(nr_rows_seek(rows, rows->text->start));
    shape->top = shape->body = rows->place;
    shape->width = filled_width(rows);
    if (shape->konect || !take_whole_row(rows, line))
        return NETREL_OK;
    NR_TRY(nr_rows_next(rows));
    if (line->count == 1 && filled_width(rows) == 1 && take_whole_row(rows, line))
        NR_TRY(nr_rows_next(rows));
    bool square = line->count == 3 && line->numbers[0] == line->numbers[1];
    line->certain =
        rows->count > 0 && filled_width(rows) != shape->width && (line->count < 3 || square);
    if (line->certain) {
        shape->width = filled_width(rows);
        shape->body = rows->place;
    }
    if (square) /* rows, columns and entries of a matrix */
        line->numbers[1] = line->numbers[--line->count];
    else if (line->count == 3 || rows->count == 0)
        line->count = 0;
    return NETREL_OK;
}

/* A first row of two numbers counts nodes and links only if the other rows match both counts. */
static netrel_status test_first_row_as_counts(nr_rows *rows, nr_edge_list_shape *shape,
                                              count_line *line)
{
    row_facts rest;
    NR_TRY(gather_row_facts(rows, line->after, shape, &rest));
    column_facts range = node_range(&rest, 0);
    int64_t nodes = line->numbers[0], links = line->numbers[1];
    int64_t spanned = range.most - NR_MIN(range.least, 1) + 1;
    if (range.whole && nodes >= spanned && links > rest.count &&
        links > NR_MAX(nodes, range.most) + 1)
        nr_text_warn(
            rows->text, shape->top,
            "this row is read as a link; if it counts nodes and links, the file is cut off");
    if (links != rest.count || nodes < spanned)
        return NETREL_OK;
    if (range.whole && nodes > spanned)
        return nr_malformed(rows->text, shape->top,
                            "this row may be a link, or may count nodes and links; remove it or "
                            "add the header \"from to\"");
    line->certain = true;
    shape->body = line->after;
    return NETREL_OK;
}

static netrel_status apply_count_line(const nr_text *text, nr_edge_list_shape *shape,
                                      const count_line *line, const row_facts *facts)
{
    column_facts range = node_range(facts, shape->indexed);
    int64_t first = NR_MIN(range.least, 1), spanned = range.most - first + 1;
    bool swapped = line->numbers[0] == facts->count && line->numbers[1] != facts->count;
    int64_t nodes = line->numbers[swapped], links = line->numbers[!swapped];
    if (line->count == 1 && !swapped && range.whole && nodes != spanned)
        return nr_malformed(text, shape->top,
                            "the count %" PRId64 " is neither that of the links, %" PRId64
                            ", nor that of their nodes; is the file cut off?",
                            nodes, facts->count);
    nr_text_warn(text, shape->top, "this row is read as a count, not as a link");
    if (line->count == 2)
        shape->links = links;
    if (range.whole && nodes >= spanned) {
        shape->first_node = first;
        shape->nodes = nodes;
    }
    return NETREL_OK;
}

/* Whether the first column holds ids. In "L1 a b" over "L2 b c", the second and third columns share
 * names and the first has none. */
static netrel_status find_named_index(nr_rows *rows, nr_edge_list_shape *shape, bool counting)
{
    const nr_text *text = rows->text;
    nr_strings seconds = {0};
    bool shared[3] = {false};
    rows->at = shape->body;
    NR_EACH_ROW (rows) {
        nr_strings_intern(text->pool, &seconds, rows->cells[1].at, rows->cells[1].length);
        NR_TRY(nr_text_check_pool(text));
    }
    rows->at = shape->body;
    NR_EACH_ROW (rows)
        for (int i = 0; i < 3; i += 2)
            shared[i] |= nr_strings_find(&seconds, rows->cells[i].at, rows->cells[i].length) >= 0;
    nr_strings_drop(text->pool, &seconds);
    shape->indexed = counting ? shared[2] || !shared[0] : shared[2] && !shared[0];
    if (shape->indexed || (shared[0] && !shared[2]))
        return NETREL_OK;
    return nr_malformed(text, shape->body,
                        "cannot tell which columns are the ends of a link; add a header such as "
                        "\"from to\" or \"id from to p\"");
}

/* A first column that counts the rows may hold ids, or the first ends of a tree or ring with
 * weights. A reading that gives loops or leaves nodes out is taken to be the wrong one. */
static netrel_status find_index_column(nr_rows *rows, nr_edge_list_shape *shape,
                                       const row_facts *facts)
{
    const column_facts *columns = facts->columns;
    if (shape->width < 3 || shape->dictionaries || shape->konect)
        return NETREL_OK;
    if (!columns[2].numeric ||
        (!columns[0].whole && columns[1].whole && columns[2].whole && !columns[2].probability))
        return find_named_index(rows, shape, facts->counting && !columns[1].whole);
    column_facts range = node_range(facts, 1);
    if (!facts->counting || !range.whole || columns[2].least == columns[2].most)
        return NETREL_OK;
    int64_t nodes = range.most - range.least + 1; /* if the first column is an index */
    bool weighted = facts->loops[1] || nodes > facts->count + 1 || columns[2].probability;
    shape->indexed = facts->loops[0] || (!weighted && nodes < facts->count);
    if (shape->indexed || weighted)
        return NETREL_OK;
    return nr_malformed(
        rows->text, shape->body,
        "the columns may be \"id from to\" or \"from to weight\"; add either as a header");
}

/* A first row of words above a column of numbers is a header, though not one that we know. */
static netrel_status check_first_row(nr_rows *rows, const nr_edge_list_shape *shape)
{
    double number;
    bool worded[INSPECTED_COLUMNS] = {false}, all_words = true;
    NR_TRY(nr_rows_seek(rows, shape->body));
    for (int32_t i = 0; i < rows->count; i++) {
        nr_numeral_kind kind = nr_numeral_read(rows->cells[i], 0, false, &number);
        all_words &= kind != NR_NUMERAL_NUMBER;
        if (i < INSPECTED_COLUMNS)
            worded[i] = kind == NR_NUMERAL_TEXT;
    }
    row_facts rest;
    if (!(worded[0] || worded[1]) || shape->dictionaries ||
        gather_row_facts(rows, rows->at, shape, &rest) != NETREL_OK || rest.count == 0)
        return NETREL_OK;
    bool numbered = rest.columns[0].numeric && rest.columns[1].numeric;
    for (int i = 2; i < INSPECTED_COLUMNS; i++)
        numbered |= worded[i] && rest.columns[i].numeric;
    if (numbered && all_words)
        return nr_malformed(rows->text, shape->body,
                            "the header names no two columns as the ends of a link; call them "
                            "\"from\" and \"to\"");
    if (numbered)
        nr_text_warn(rows->text, shape->body,
                     "this row is read as a link; if it is a title, start it with #");
    return NETREL_OK;
}

static netrel_status refuse_other_shapes(const nr_rows *rows, const nr_edge_list_shape *shape,
                                         const row_facts *facts)
{
    if (facts->zero_diagonal && facts->count == shape->width && shape->width > 2)
        return nr_malformed(rows->text, shape->top,
                            "this is an adjacency matrix; list the links instead, one a row");
    if (rows->delimiter == ',' && shape->width == 4 && facts->count > 1 &&
        facts->columns[2].most == 0 && facts->columns[2].whole && facts->columns[3].whole &&
        facts->columns[3].most > 0)
        return nr_malformed(
            rows->text, shape->body,
            "the commas may part cells or be decimal marks; write 0.9, or add a header");
    return NETREL_OK;
}

static netrel_status refuse_arrows(const nr_rows *rows)
{
    if (rows->count < 3 || !nr_span_among(rows->cells[1], "-|--|->|-->|<-|<->|=>"))
        return NETREL_OK;
    return nr_malformed(rows->text, rows->place,
                        "\"%s\" is no node; write a link as its two ends alone",
                        NR_SHOW(rows->cells[1]));
}

static void explain_columns(const nr_text *text, nr_edge_list_shape *shape, const row_facts *facts)
{
    int32_t value = 2 + shape->indexed;
    if (shape->indexed)
        nr_text_warn(text, NULL, "there is no header; the columns are read as id, from and to");
    if (shape->width <= value || shape->dictionaries || shape->konect)
        return;
    shape->has_p = facts->columns[value].probability;
    nr_text_warn(text, NULL, "there is no header; column %" PRId32 " %s", value + 1,
                 shape->has_p ? "lies in [0, 1] and is read as p, the probability that a link works"
                 : facts->columns[value].numeric
                     ? "does not lie in [0, 1] and is read as \"weight\""
                     : "holds text and is left out");
}

netrel_status nr_infer_columns(nr_rows *rows, nr_edge_list_shape *shape)
{
    rows->brackets = true;
    nr_infer_delimiter(rows);
    count_line line = {.count = 0};
    NR_TRY(find_count_line(rows, shape, &line));
    NR_TRY(nr_rows_seek(rows, shape->body));
    shape->dictionaries = shape->width == 3 && rows->cells[2].at[0] == '{';
    NR_TRY(refuse_arrows(rows));
    NR_TRY(check_first_row(rows, shape));
    if (line.count == 2 && !line.certain)
        NR_TRY(test_first_row_as_counts(rows, shape, &line));
    row_facts facts;
    NR_TRY(gather_row_facts(rows, shape->body, shape, &facts));
    NR_TRY(refuse_other_shapes(rows, shape, &facts));
    NR_TRY(find_index_column(rows, shape, &facts));
    if (line.certain)
        NR_TRY(apply_count_line(rows->text, shape, &line, &facts));
    explain_columns(rows->text, shape, &facts);
    return shape->links < 0 ? NETREL_OK
                            : nr_check_declared(rows->text, "links", shape->links, facts.count);
}
