#include "io/text/rows.h"

enum { ROWS_BETWEEN_POLLS = 1 << 14 };

netrel_status nr_rows_open(const nr_text *text, const char *comments, nr_rows *rows)
{
    size_t size = (size_t)(text->end - text->start) + 1;
    *rows = (nr_rows){.text = text, .at = text->start, .delimiter = ' ', .comments = comments};
    rows->cells = NR_RAW(text->pool, nr_span, NR_MIN(size, NR_MAX_CELLS));
    rows->unquoted = NR_RAW(text->pool, char, NR_MIN(size, NR_MAX_LINE));
    return nr_text_check_pool(text);
}

static size_t gap_length(const nr_rows *rows, const char *at)
{
    if ((unsigned char)*at < 0x80)
        return nr_is_space(*at) && *at != '\n' &&
               (rows->delimiter == ' ' || *at != rows->delimiter);
    return nr_space_length(nr_span_between(at, rows->text->end));
}

static const char *skip_cell_gap(const nr_rows *rows, const char *at)
{
    for (size_t gap; (gap = gap_length(rows, at)) > 0;)
        at += gap;
    return at;
}

static bool ends_row(const nr_rows *rows, char c)
{
    return c == '\n' || c == '\0' || (c == rows->end_comment && rows->delimiter == ' ');
}

static bool ends_cell(const nr_rows *rows, const char *at)
{
    if (rows->delimiter != ' ')
        return *at == rows->delimiter || *at == '\n' || *at == '\0';
    /* A # inside a word is part of it. */
    return gap_length(rows, at) || (ends_row(rows, *at) && *at != '#');
}

static netrel_status refuse_long_row(const nr_rows *rows)
{
    return nr_past_limit(rows->text, rows->place, "the line is longer than the limit of %d bytes",
                         NR_MAX_LINE);
}

static netrel_status take_quoted_cell(nr_rows *rows, nr_span *cell)
{
    const char *opening = rows->at, *at = opening + 1;
    char *start = rows->unquoted + rows->unquoted_length, *out = start;
    for (; *at != *opening || *++at == *opening; at++) {
        if (!*at || (*at == '\n' && rows->delimiter == ' '))
            return nr_malformed(rows->text, opening, "a quote is never closed%s",
                                *at ? "" : "; is the file cut off?");
        if (at - rows->place >= NR_MAX_LINE)
            return refuse_long_row(rows);
        *out++ = *at;
    }
    *cell = nr_span_between(start, out);
    rows->unquoted_length += cell->length;
    rows->at = rows->delimiter == ' ' ? at : skip_cell_gap(rows, at);
    if (!ends_cell(rows, rows->at))
        return nr_malformed(rows->text, at, "text follows the closing quote of \"%s\"",
                            NR_SHOW(*cell));
    return NETREL_OK;
}

/* A name may also start with an apostrophe, so the next one on the line must end the cell. */
static bool is_single_quoted(const nr_rows *rows, const char *at)
{
    for (at++; *at != '\'' || *++at == '\''; at++)
        if (!*at || *at == '\n')
            return false;
    return ends_cell(rows, rows->delimiter == ' ' ? at : skip_cell_gap(rows, at));
}

/* Skips a Python tuple. A dictionary takes the rest of its line. */
static const char *skip_bracketed_cell(const char *at)
{
    if (*at == '{')
        return nr_line_end(at);
    for (int32_t depth = 0; *at && *at != '\n'; at++) {
        depth += (*at == '(') - (*at == ')');
        if (depth == 0)
            break;
    }
    return at;
}

static netrel_status take_cell(nr_rows *rows, nr_span *cell)
{
    const char *start = rows->at, *at = rows->brackets ? skip_bracketed_cell(start) : start;
    if (*start == '"' || (*start == '\'' && rows->single_quotes && is_single_quoted(rows, start)))
        return take_quoted_cell(rows, cell);
    while (nr_is_digit(*at) || nr_is_letter(*at) || !ends_cell(rows, at))
        at++;
    rows->at = at;
    *cell = nr_span_trim(nr_span_between(start, at));
    return NETREL_OK;
}

static netrel_status split_row(nr_rows *rows, bool *filled)
{
    for (bool more = !ends_row(rows, *rows->at); more;) {
        if (rows->count == NR_MAX_CELLS)
            return nr_past_limit(rows->text, rows->place,
                                 "the line has more than the limit of %d cells", NR_MAX_CELLS);
        NR_TRY(take_cell(rows, &rows->cells[rows->count]));
        *filled |= rows->cells[rows->count++].length > 0;
        bool parted = rows->delimiter != ' ' && *rows->at == rows->delimiter;
        rows->at = skip_cell_gap(rows, rows->at + parted);
        more = rows->delimiter == ' ' ? !ends_row(rows, *rows->at) : parted;
    }
    return rows->at - rows->place > NR_MAX_LINE ? refuse_long_row(rows) : NETREL_OK;
}

netrel_status nr_rows_next(nr_rows *rows)
{
    if (++rows->rows_read % ROWS_BETWEEN_POLLS == 0)
        NR_TRY(nr_text_poll(rows->text, rows->at));
    for (bool filled = false; !filled;) {
        rows->place = rows->at;
        rows->count = 0;
        rows->unquoted_length = 0;
        rows->at = skip_cell_gap(rows, rows->at);
        if (!*rows->at)
            break;
        if (!strchr(rows->comments, *rows->at))
            NR_TRY(split_row(rows, &filled));
        rows->at = nr_line_end(rows->at);
        rows->at += *rows->at == '\n';
    }
    return NETREL_OK;
}

netrel_status nr_rows_seek(nr_rows *rows, const char *at)
{
    rows->at = at;
    return nr_rows_next(rows);
}

bool nr_rows_unfinished(const nr_rows *rows)
{
    return rows->at == rows->text->end && rows->at > rows->text->start && rows->at[-1] != '\n';
}

netrel_status nr_rows_need(const nr_rows *rows, int32_t count, const char *shape)
{
    if (rows->count >= count)
        return NETREL_OK;
    if (rows->count == 0 || nr_rows_unfinished(rows))
        return nr_malformed(rows->text, rows->place, "the file is cut off: expected %s", shape);
    return nr_malformed(rows->text, rows->place, "the line is too short: expected %s", shape);
}

netrel_status nr_rows_whole(const nr_rows *rows, int32_t cell, const char *what, int64_t *value)
{
    NR_TRY(nr_rows_need(rows, cell + 1, what));
    if (nr_span_whole(rows->cells[cell], value))
        return NETREL_OK;
    return nr_malformed(rows->text, rows->place, "expected %s, but found \"%s\"", what,
                        NR_SHOW(rows->cells[cell]));
}
