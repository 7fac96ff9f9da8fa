/* Rows without a header that would pass for an edge list, but have the shape of something else. */
#include "io/formats/formats.h"

#include "core/number.h"
#include "core/random.h"
#include "io/table/table.h"

#include <math.h>

enum { INSPECTED_ROWS = 200, LEAST_LONE_LINKS = 3 };

/* Rows that each list the neighbours of one node. */
typedef struct adjacency_layout {
    int32_t skipped, stride; /* cells before the first neighbour; cells for each */
    bool numbered;           /* a row starts with its node; else row i is node i, from 1 */
} adjacency_layout;

/* The number of neighbours in the rows from `at` on, if each node is also listed by all that it
 * lists; else 0. Opposite entries cancel in a checksum. */
static int64_t count_mutual_neighbours(nr_rows *rows, const char *at, adjacency_layout layout)
{
    uint64_t balance = 0;
    int64_t count = 0, node = 1, other = 0;
    netrel_status status;
    for (rows->at = at; (status = nr_rows_next(rows)) == NETREL_OK && rows->count > 0; node++) {
        if (layout.numbered &&
            (!nr_span_whole(rows->cells[0], &other) || (count > 0 && other != node)))
            return 0;
        node = layout.numbered ? other : node;
        for (int32_t i = layout.skipped; i < rows->count; i += layout.stride, count++) {
            if (!nr_span_whole(rows->cells[i], &other) || other == node)
                return 0;
            uint64_t key =
                nr_mix(nr_mix((uint64_t)NR_MIN(node, other)) + (uint64_t)NR_MAX(node, other));
            balance += node < other ? key : 0 - key;
        }
    }
    return status == NETREL_OK && balance == 0 ? count : 0;
}

/* Its first row counts nodes and links. The digits of a third number say whether nodes have sizes,
 * nodes have weights and links have weights, and a fourth counts the weights of a node. */
static bool is_metis_graph(nr_rows *rows)
{
    int64_t head[4] = {0, 0, 0, 1};
    if (nr_rows_seek(rows, rows->text->start) != NETREL_OK || rows->count < 2 || rows->count > 4)
        return false;
    for (int32_t i = 0; i < rows->count; i++)
        if (!nr_span_whole(rows->cells[i], &head[i]))
            return false;
    int64_t size = rows->text->end - rows->text->start, lines = 0;
    if (head[1] < 2 || head[1] > size || head[2] > 111 || head[3] > NR_MAX_CELLS)
        return false;
    const char *body = rows->at;
    for (const char *at = body; *at && lines <= head[0];
         at = nr_skip_comments(nr_line_end(at), "%"))
        lines += *at != '%';
    adjacency_layout layout = {(int32_t)(head[2] / 100 + (head[2] / 10 % 10 ? head[3] : 0)),
                               1 + (head[2] % 10 != 0), false};
    return lines == head[0] && count_mutual_neighbours(rows, body, layout) == 2 * head[1];
}

/* With three columns, the reader of edge lists finds such rows ambiguous. */
static bool is_adjacency_list(nr_rows *rows)
{
    return nr_rows_seek(rows, rows->text->start) == NETREL_OK && rows->count > 3 &&
           count_mutual_neighbours(rows, rows->text->start, (adjacency_layout){1, 1, true}) > 0;
}

static bool is_number_cell(nr_span cell, double *number)
{
    return nr_parse_real(cell.at, cell.length, number);
}

/* A line "# node" heads the node's neighbours, each perhaps with a weight. A heading that is also
 * listed below shows it, or else a list of names with numbers. A failure shows in the pool. */
static bool is_large_graph_layout(nr_rows *rows)
{
    const char *line = nr_skip_space(rows->text->start);
    nr_strings names[2] = {{0}, {0}}; /* in headings; in rows */
    bool weighted = true, shared = false;
    rows->comments = "";
    rows->end_comment = 0;
    rows->at = line;
    for (int i = 0;
         *line == '#' && i < INSPECTED_ROWS && nr_rows_next(rows) == NETREL_OK && rows->count > 0;
         i++) {
        bool listed = !nr_span_is(rows->cells[0], "#");
        double number;
        if (rows->count > 2 || (rows->count == 1 && !listed) ||
            (listed && *rows->cells[0].at == '#'))
            return false;
        nr_span name = rows->cells[!listed];
        nr_strings_intern(rows->text->pool, &names[listed], name.at, name.length);
        shared |= nr_strings_find(&names[!listed], name.at, name.length) >= 0;
        weighted &= !listed || (rows->count == 2 && !is_number_cell(name, &number) &&
                                is_number_cell(rows->cells[1], &number));
    }
    return names[1].count > 0 && (shared || weighted);
}

/* An assignment, a key before its value, or the end of a statement. */
static bool looks_like_code(const nr_rows *rows, int32_t index)
{
    nr_span cell = rows->cells[index];
    if (nr_span_among(cell, "=|:=|:|;|{|}") || (index > 1 && nr_span_among(cell, "->|-->|=>")))
        return true;
    if (index > 1 || cell.length < 2 || strchr("{(<", *cell.at) ||
        memchr(rows->place, '"', (size_t)(rows->at - rows->place)))
        return false;
    const char *sign = memchr(cell.at, '=', cell.length), *last = cell.at + cell.length - 1;
    return (sign && *last != '=' && !memchr(cell.at, '/', cell.length)) || *last == ';' ||
           (*last == ':' && last[-1] != ':');
}

/* What the first rows show in any format, or NULL. A failure shows in the pool. */
static const char *odd_shape_of_rows(nr_rows *rows)
{
    nr_strings names = {0};
    int32_t count = 0, fractions[2] = {0, 0}, numbers[2] = {0, 0};
    rows->at = rows->text->start;
    for (; count < INSPECTED_ROWS && nr_rows_next(rows) == NETREL_OK && rows->count > 1; count++)
        for (int32_t i = 0; i < rows->count; i++) {
            double number = 0;
            if (rows->delimiter == ' ' && looks_like_code(rows, i))
                return "it has assignments, keys or statements";
            if (i > 1)
                continue;
            numbers[i] += is_number_cell(rows->cells[i], &number);
            fractions[i] += number != floor(number);
            nr_strings_intern(rows->text->pool, &names, rows->cells[i].at, rows->cells[i].length);
        }
    if (numbers[1] == count && 2 * fractions[1] > count && fractions[0] == 0 && count > 1)
        return "its second column holds values, not nodes";
    bool lone = rows->count == 0 && count >= LEAST_LONE_LINKS && names.count == 2 * count;
    return lone && 2 * fractions[0] > count ? "its rows look like coordinates" : NULL;
}

netrel_status nr_refuse_other_rows(nr_rows *rows)
{
    const nr_text *text = rows->text;
    nr_rows spaced = *rows, listed = *rows;
    spaced.delimiter = ' ';
    listed.brackets = true;
    const char *name = is_metis_graph(&spaced)          ? "a METIS graph"
                       : is_adjacency_list(&spaced)     ? "an adjacency list"
                       : is_large_graph_layout(&spaced) ? "an LGL file"
                                                        : NULL;
    nr_infer_delimiter(&listed);
    const char *shape = name ? NULL : odd_shape_of_rows(&listed);
    NR_TRY(nr_text_check_pool(text));
    if (!name && !shape)
        return NETREL_OK;
    return nr_malformed(text, NULL,
                        "%s%s; if it does list one link a row, add the header \"from to\" or name "
                        "its format as edgelist",
                        name ? "netrel does not read this, which looks like "
                             : "the file is in no format that netrel knows: ",
                        name ? name : shape);
}
