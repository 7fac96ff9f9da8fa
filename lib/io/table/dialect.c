/* What the first lines of an edge list tell: its declarations and its delimiter. */
#include "io/table/table.h"

#include "core/number.h"
#include "core/random.h"

enum { SAMPLED_ROWS = 40 };

static int64_t number_at(const char *at)
{
    int64_t number = -1;
    at += strspn(at, " \t");
    nr_span_whole((nr_span){at, strspn(at, "0123456789")}, &number);
    return number;
}

void nr_read_declarations(const nr_text *text, nr_edge_list_shape *shape)
{
    *shape = (nr_edge_list_shape){.links = -1};
    const char *line = nr_skip_space(text->start);
    for (int32_t i = 0; *line == '#' || *line == '%';
         line = nr_skip_space(nr_line_end(line)), i++) {
        const char *words = line + 1 + strspn(line + 1, " \t");
        nr_span first = {words, strcspn(words, " \t\n")};
        if (i == 0 && *line == '%' && nr_span_among(first, "sym|asym|bip")) {
            shape->konect = true;
            shape->directed = nr_span_is(first, "asym");
            shape->bipartite = nr_span_is(first, "bip");
        } else if (i == 1 && shape->konect) {
            shape->links = number_at(words);
        }
        shape->directed |= *line == '#' && nr_starts_with(words, "Directed ");
        for (const char *at = words; nr_starts_with(words, "Nodes:") && *at && *at != '\n'; at++)
            if (nr_starts_with(at, "Edges:"))
                shape->links = number_at(at + strlen("Edges:"));
    }
}

/* Whether the delimiter splits a row sensibly. Commas would split "1 2 0,9", "(0, 0) (0, 1)" or a
 * Python dictionary in the wrong places. */
static bool is_split_well(const nr_rows *rows)
{
    nr_span first = rows->cells[0];
    size_t digits = 0;
    while (digits < first.length && nr_is_digit(first.at[digits]))
        digits++;
    if (digits > 0 && digits + 1 < first.length && first.at[digits] == ' ' &&
        nr_is_digit(first.at[digits + 1]))
        return false;
    if (first.length > 0 && *first.at == '(' && first.at[first.length - 1] != ')' &&
        rows->delimiter == ',')
        return false;
    for (int32_t i = 0; i < 2; i++)
        if (memchr(rows->cells[i].at, '{', rows->cells[i].length) &&
            memchr(rows->cells[i].at, ':', rows->cells[i].length))
            return false;
    return true;
}

static uint64_t hash_cell(nr_span cell)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < cell.length; i++)
        hash = nr_mix(hash + (uint8_t)cell.at[i]);
    return hash;
}

/* The rows that the delimiter splits well count most. Names may hold another delimiter, so a tie
 * goes to the one that gives all rows one width, and then to the one under which links meet. Names
 * of equally many words would give spaces one width too, so those must also leave a last number. */
static int32_t delimiter_score(nr_rows *rows)
{
    uint64_t ends[2][SAMPLED_ROWS];
    int32_t split = 0, width = 0;
    bool even = true, valued = true, meeting = false;
    rows->at = rows->text->start;
    for (int i = 0; i < SAMPLED_ROWS && nr_rows_next(rows) == NETREL_OK && rows->count; i++) {
        nr_span last = rows->cells[rows->count - 1];
        double number;
        width = i == 0 ? rows->count : width;
        even &= rows->count == width;
        valued &= nr_parse_real(last.at, last.length, &number);
        if (rows->count < 2 || !is_split_well(rows))
            continue;
        ends[0][split] = hash_cell(rows->cells[0]);
        ends[1][split++] = hash_cell(rows->cells[1]);
    }
    for (int32_t i = 0; i < split; i++)
        for (int32_t j = 0; j < split; j++)
            meeting |= ends[0][i] == ends[1][j];
    int32_t fit = !even || split == 0 ? 0 : meeting ? 2 : valued || rows->delimiter != ' ';
    return 3 * split + fit;
}

void nr_infer_delimiter(nr_rows *rows)
{
    char best = ' ';
    int32_t best_score = 0;
    for (const char *mark = NR_TABLE_DELIMITERS; *mark; mark++) {
        rows->delimiter = *mark;
        int32_t score = delimiter_score(rows);
        if (score > best_score) {
            best = *mark;
            best_score = score;
        }
    }
    rows->delimiter = best;
}
