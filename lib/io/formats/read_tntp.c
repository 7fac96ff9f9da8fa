/* TNTP road networks: metadata in angle brackets, then one arc a line. */
#include "io/formats/formats.h"

#include "io/builder/headings.h"

#include <inttypes.h>

typedef struct tntp_metadata {
    int64_t nodes, links, first_through; /* -1 where not given */
    const char *body;
} tntp_metadata;

bool nr_tntp_detect(const nr_text *text)
{
    const char *at = nr_skip_comments(text->start, "~");
    return nr_starts_with(at, "<NUMBER OF") || nr_starts_with(at, "<FIRST THRU") ||
           nr_starts_with(at, "<ORIGINAL HEADER");
}

static netrel_status read_tntp_tag(nr_rows *rows, const char *line, const char *tag, int64_t *value)
{
    if (!nr_starts_with(line, tag))
        return NETREL_OK;
    NR_TRY(nr_rows_seek(rows, line + strlen(tag)));
    return nr_rows_whole(rows, 0, "a whole number", value);
}

static netrel_status read_tntp_metadata(nr_rows *rows, tntp_metadata *metadata)
{
    const char *line = nr_skip_comments(rows->text->start, "~");
    for (; *line == '<'; line = nr_skip_comments(nr_line_end(line), "~")) {
        NR_TRY(read_tntp_tag(rows, line, "<NUMBER OF NODES>", &metadata->nodes));
        NR_TRY(read_tntp_tag(rows, line, "<NUMBER OF LINKS>", &metadata->links));
        NR_TRY(read_tntp_tag(rows, line, "<FIRST THRU NODE>", &metadata->first_through));
    }
    metadata->body = line;
    if (metadata->links >= 0)
        return NETREL_OK;
    if (!*line)
        return nr_cut_off(rows->text, "its metadata");
    return nr_malformed(rows->text, NULL,
                        "there is no <NUMBER OF LINKS>: this is not a TNTP network "
                        "file, though it may be its table of trips");
}

/* Headers spell the standard columns in many ways, such as "Cap" or "Free Flow Time (min)". */
static const char *standard_tntp_name(nr_span heading)
{
    static const char *const names[] = {NULL,    "capacity", "length", "free_flow_time", "b",
                                        "power", "speed",    "toll",   "link_type"};
    static const char *const spellings[] = {"",
                                            "cap|capacity",
                                            "len|length",
                                            "freeflowtime|fftt|fft|ftime",
                                            "b",
                                            "power",
                                            "speed|speedlimit",
                                            "toll",
                                            "type|linktype"};
    for (size_t i = 1; i < NR_COUNT(names); i++)
        if (nr_span_among(NR_KEY(heading), spellings[i]))
            return names[i];
    return NULL;
}

/* Lists the headings after the ends, if the row in hand has one for each of `width` cells. */
static void list_tntp_headings(const nr_rows *rows, int32_t width, nr_buffer *list)
{
    int32_t count = rows->count, first = 0, ends[2];
    while (count > 0 && nr_span_among(rows->cells[count - 1], "|;"))
        count--;
    while (first < count && rows->cells[first].length == 0)
        first++;
    if (count - first != width || width < 2 || !nr_heading_find_ends(rows->cells + first, 2, ends))
        return;
    bool exact = nr_span_is(rows->cells[first], "init_node");
    for (const nr_span *cell = rows->cells + first + 2; cell < rows->cells + count; cell++) {
        const char *standard = exact ? NULL : standard_tntp_name(*cell);
        nr_span name = standard ? nr_span_of(standard) : cell->length > 0 ? *cell : nr_span_of("-");
        for (size_t i = 0; i < name.length; i++)
            nr_buffer_add(list, nr_is_space(name.at[i]) ? "_" : name.at + i, 1);
        nr_buffer_add(list, " ", 1);
    }
}

/* The columns after the ends. The last comment above the arcs may be a header that names them. */
static netrel_status name_tntp_columns(nr_rows *rows, const char *body, const char **names)
{
    const char *header = NULL;
    for (const char *line = nr_skip_space(rows->text->start); line < body;
         line = nr_skip_space(nr_line_end(line)))
        header = *line == '~' && line[strspn(line, "~ \t")] != '\n' ? line + 1 : header;
    NR_TRY(nr_rows_seek(rows, body));
    int32_t width = rows->count;
    nr_buffer list = {.pool = rows->text->pool};
    for (const char *mark = "\t "; header && *mark && !list.text; mark++) {
        rows->delimiter = *mark;
        if (nr_rows_seek(rows, header) == NETREL_OK)
            list_tntp_headings(rows, width, &list);
    }
    rows->delimiter = ' ';
    *names = list.text ? list.text : "capacity length free_flow_time b power speed toll link_type";
    return nr_text_check_pool(rows->text);
}

static netrel_status read_tntp_arcs(nr_builder *builder, nr_rows *rows, const char *body)
{
    const char *names = "";
    NR_TRY(name_tntp_columns(rows, body, &names));
    NR_TRY(nr_rows_seek(rows, body));
    for (int32_t width = rows->count; rows->count > 0;) {
        int64_t number;
        nr_entry arc;
        NR_TRY(nr_rows_need(rows, nr_rows_unfinished(rows) ? width : 2, "a whole row"));
        NR_TRY(nr_rows_whole(rows, 0, "a node's number", &number));
        NR_TRY(nr_rows_whole(rows, 1, "a node's number", &number));
        NR_TRY(nr_builder_add_link(builder, rows->place, rows->cells[0], rows->cells[1], &arc));
        NR_TRY(nr_builder_set_cells(builder, arc, rows, 2, names));
        NR_TRY(nr_rows_next(rows));
    }
    return NETREL_OK;
}

static netrel_status mark_tntp_zones(nr_builder *builder, int64_t first_through)
{
    nr_records *nodes = &builder->nodes;
    for (int32_t i = 0; i < nodes->count; i++) {
        int64_t number = 0;
        nr_span_whole(nr_span_at(&nodes->ids, nodes->records[i].id), &number);
        NR_TRY(nr_builder_set_number(builder, (nr_entry){nodes, i, NULL}, "through",
                                     number >= first_through));
    }
    nr_text_warn(builder->text, NULL, "nodes below %" PRId64 " are zones, and get through = 0",
                 first_through);
    return NETREL_OK;
}

/* The format fixes no unit, but a heading above the rows may name one, as "Length (ft)" does. */
static const char *tntp_length_unit(const nr_text *text)
{
    const char *body = nr_skip_comments(text->start, "<~");
    for (const char *at = text->start; at < body; at++) {
        char heading[32];
        if (!nr_starts_with(at, "length ("))
            continue;
        snprintf(heading, sizeof heading, "%.*s",
                 (int)NR_MIN(strcspn(at, ")\n"), sizeof heading - 1), at);
        return nr_unit_in_name(heading);
    }
    return NULL;
}

netrel_status nr_tntp_read(nr_builder *builder)
{
    builder->length_unit = tntp_length_unit(builder->text);
    nr_rows rows;
    tntp_metadata metadata = {-1, -1, -1, NULL};
    builder->directed = builder->implicit_nodes = true;
    NR_TRY(nr_rows_open(builder->text, "~", &rows));
    rows.end_comment = ';';
    NR_TRY(read_tntp_metadata(&rows, &metadata));
    NR_TRY(read_tntp_arcs(builder, &rows, metadata.body));
    NR_TRY(nr_check_declared(builder->text, "links", metadata.links, builder->links.count));
    NR_TRY(nr_builder_declare_nodes(builder));
    nr_text_warn_count(builder->text, NULL, "declared nodes that no link uses are left out",
                       metadata.nodes - builder->nodes.count);
    return metadata.first_through > 1 ? mark_tntp_zones(builder, metadata.first_through)
                                      : NETREL_OK;
}
