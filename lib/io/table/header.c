/* Finding a table's header, below any title, and with it the delimiter. */
#include "io/table/table.h"

#include "io/builder/headings.h"
#include "io/text/numeral.h"

enum { TITLE_LINES = 50, ROWS_TO_COMPARE = 200 };

static bool row_holds_number(const nr_rows *rows)
{
    double number;
    for (const nr_span *cell = rows->cells; cell < rows->cells + rows->count; cell++)
        if (cell->length > 0 && !nr_is_letter(*cell->at) &&
            (*cell->at == '{' ||
             nr_numeral_read(*cell, NR_MARK_POINT, false, &number) == NR_NUMERAL_NUMBER))
            return true;
    return false;
}

/* "from to 2023 2024" is a header, but "u v 0.9 3" is a link. */
static bool row_names_keys(const nr_rows *rows, int32_t keyed, nr_header *header)
{
    bool numbers = !rows->text->ends[0] && row_holds_number(rows);
    if (rows->count < 2 || (rows->count < 4 && numbers))
        return false;
    if (rows->text->key_headings) {
        header->id = nr_heading_find(rows->cells, rows->count, rows->text->key_headings);
        header->ends[0] = header->ends[1] = -1;
        return header->id >= 0 && !numbers;
    }
    header->id = nr_heading_find_id(rows->cells, rows->count, keyed ? keyed : NETREL_LINKS);
    if (keyed != NETREL_NODES &&
        nr_heading_choose_ends(rows->text, rows->cells, rows->count, header->ends)) {
        if (rows->text->ends[0] && (header->id == header->ends[0] || header->id == header->ends[1]))
            header->id = -1;
        return !numbers || nr_span_among(rows->cells[header->ends[0]], "from|source");
    }
    header->ends[0] = header->ends[1] = -1;
    return keyed && header->id >= 0;
}

static netrel_status keep_headings(const nr_rows *rows, nr_header *header)
{
    nr_pool *pool = rows->text->pool;
    header->headings = NR_COPY(pool, nr_span, rows->cells, rows->count);
    for (int32_t i = 0; header->headings && i < rows->count; i++)
        header->headings[i].at = NR_COPY(pool, char, rows->cells[i].at, rows->cells[i].length);
    header->count = rows->count;
    header->body = rows->at;
    header->delimiter = rows->delimiter;
    return nr_text_check_pool(rows->text);
}

/* R's write.table starts each row with its number in quotes, and gives that column no heading.
 * Between commas, the extra cell could come from a decimal comma instead. */
static netrel_status add_row_number_heading(nr_rows *rows, nr_header *header)
{
    const char *body = header->body;
    if (*header->place != '"' || *body != '"' || !nr_is_digit(body[1]) ||
        nr_rows_seek(rows, body) != NETREL_OK || rows->count != header->count + 1 ||
        rows->cells[header->count].length == 0 || body[1 + strspn(body + 1, "0123456789")] != '"' ||
        rows->delimiter == ',')
        return NETREL_OK;
    nr_span *headings = NR_RAW(rows->text->pool, nr_span, rows->count);
    NR_TRY(nr_text_check_pool(rows->text));
    headings[0] = nr_span_of("");
    memcpy(headings + 1, header->headings, (size_t)header->count++ * sizeof *headings);
    header->headings = headings;
    header->id += header->id >= 0;
    header->ends[0] += header->ends[0] >= 0;
    header->ends[1] += header->ends[1] >= 0;
    return NETREL_OK;
}

static nr_span without_last_digits(nr_span span)
{
    while (span.length > 0 && nr_is_digit(span.at[span.length - 1]))
        span.length--;
    return span;
}

/* In "u v" over "v w", or "node1 node2" over "node3 node4", the first row is a link too. */
static bool headings_are_nodes(nr_rows *rows, const nr_header *header)
{
    if (header->ends[0] < 0 || header->count > 2 || rows->text->ends[0] ||
        nr_span_is(header->headings[header->ends[0]], "from"))
        return false;
    nr_span from = without_last_digits(header->headings[0]);
    nr_span to = without_last_digits(header->headings[1]);
    rows->at = rows->text->start;
    for (int i = 0; i < ROWS_TO_COMPARE && nr_rows_next(rows) == NETREL_OK && rows->count; i++) {
        if (rows->count < 2 || (nr_span_equal(rows->cells[0], header->headings[0]) &&
                                nr_span_equal(rows->cells[1], header->headings[1])))
            continue;
        for (int end = 0; end < 2; end++) {
            nr_span stem = without_last_digits(rows->cells[end]);
            if (nr_span_equal(stem, from) || nr_span_equal(stem, to))
                return true;
        }
    }
    return false;
}

/* A title such as "Roads from A to B", or any comment, may hold the words of a header. */
static bool body_fits_header(nr_rows *rows, const nr_header *header, bool commented)
{
    nr_header below = {0};
    if (nr_rows_seek(rows, header->body) != NETREL_OK || rows->count == 0)
        return !commented;
    if (header->delimiter == ' ' && header->count > 2 && header->ends[1] == header->ends[0] + 2)
        return false;
    if (commented || header->delimiter == ' ')
        return rows->count == header->count && !row_names_keys(rows, 0, &below);
    return true;
}

/* Whether a row that may also be a link is the header. It is not if it starts with a single letter
 * or a numbered name, or if other rows come before it. */
static bool settle_doubtful_header(const nr_text *text, const nr_header *header)
{
    nr_span first = header->headings[0];
    if (nr_skip_comments(text->start, NR_TABLE_COMMENTS) < nr_skip_space(header->place))
        return false;
    bool is_header = first.length > 1 && !nr_is_digit(first.at[first.length - 1]);
    nr_text_warn(text, header->place,
                 "this row is read as %s, though it could be %s; the header "
                 "\"from to\" would settle it",
                 is_header ? "the header" : "a link", is_header ? "a link" : "the header");
    return is_header;
}

static bool is_comment_line(const char *line)
{
    return *line && strchr(NR_TABLE_COMMENTS, *line);
}

/* A line that does not split under this delimiter is simply no header. */
static netrel_status try_header(nr_rows *rows, const char *line, int32_t keyed, nr_header *header)
{
    const char *start = line + strspn(line, " ");
    bool commented = is_comment_line(start);
    start = commented ? start + strspn(start, NR_TABLE_COMMENTS) : line;
    nr_header found = {.place = line};
    if (nr_rows_seek(rows, start) != NETREL_OK || rows->place != start ||
        !row_names_keys(rows, keyed, &found))
        return NETREL_OK;
    NR_TRY(keep_headings(rows, &found));
    NR_TRY(add_row_number_heading(rows, &found));
    if (body_fits_header(rows, &found, commented) &&
        (commented || !headings_are_nodes(rows, &found) ||
         settle_doubtful_header(rows->text, &found)))
        *header = found;
    return NETREL_OK;
}

/* Two whole numbers with a delimiter between them are data, below which no header is sought. */
static bool line_starts_with_link(const char *line)
{
    const char *at = line + strspn(line, " \t");
    size_t first = strspn(at, "0123456789"), gap = strspn(at + first, NR_TABLE_DELIMITERS);
    const char *second = at + first + gap, *end = second + strspn(second, "0123456789");
    return first > 0 && end > second && (*end == '\n' || strchr(NR_TABLE_DELIMITERS, *end));
}

static netrel_status try_delimiters(nr_rows *rows, nr_span line, int32_t keyed, nr_header *header)
{
    /* In a header as netrel writes it, any other delimiter lies within a quoted heading. */
    bool own = nr_starts_with(line.at, "id,from,to,") ||
               nr_starts_with(line.at, NR_TABLE_ELEMENT ",id,from,to,");
    for (const char *mark = own ? "," : NR_TABLE_DELIMITERS; *mark && !header->place; mark++) {
        rows->delimiter = *mark;
        if (*mark == ' ' || memchr(line.at, *mark, line.length))
            NR_TRY(try_header(rows, line.at, keyed, header));
    }
    return NETREL_OK;
}

netrel_status nr_header_find(nr_rows *rows, int32_t keyed, nr_header *header)
{
    *header = (nr_header){.id = -1, .ends = {-1, -1}};
    rows->single_quotes = true;
    int32_t titles = 0, comments = 0, links = 0;
    for (const char *line = rows->text->start, *next;
         *line && !header->place && titles < TITLE_LINES && links < 2; line = next) {
        const char *end = nr_line_end(line);
        next = end + strspn(end, "\n");
        bool comment = is_comment_line(line);
        /* Of a long preamble, only the last line may be a header. */
        bool candidate =
            !comment || (links == 0 && (comments++ < TITLE_LINES || !is_comment_line(next)));
        if (candidate && end - line <= NR_MAX_LINE)
            NR_TRY(try_delimiters(rows, nr_span_between(line, end), keyed, header));
        titles += !comment;
        links += line_starts_with_link(line);
    }
    return rows->text->ends[0] && !header->place
               ? nr_header_explain(rows->text, nr_refuse_named_ends(rows->text))
               : NETREL_OK;
}

netrel_status nr_header_explain(const nr_text *text, netrel_status status)
{
    const char *line = nr_skip_comments(text->start, NR_TABLE_COMMENTS);
    int64_t cells = 1;
    for (const char *at = line; status != NETREL_OK && *at && *at != '\n'; at++)
        cells += *at == ',' || *at == ';' || *at == '\t';
    if (cells <= NR_MAX_CELLS ||
        (status != NETREL_ERROR_FORMAT && status != NETREL_ERROR_NOT_FOUND))
        return status;
    return nr_past_limit(text, line, "the line has more than the limit of %d cells", NR_MAX_CELLS);
}
