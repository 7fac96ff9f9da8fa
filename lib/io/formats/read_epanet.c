/* EPANET input files. Pipes, pumps and valves are all links, whatever their status. */
#include "io/formats/formats.h"

#define EPANET_SECTIONS                                                                            \
    "junctions|reservoirs|tanks|pipes|pumps|valves|coordinates|end|conduits|subcatchments"

enum {
    EPANET_OTHER,
    EPANET_JUNCTIONS,
    EPANET_RESERVOIRS,
    EPANET_TANKS,
    EPANET_PIPES,
    EPANET_PUMPS,
    EPANET_VALVES,
    EPANET_COORDINATES,
    EPANET_END
};

static nr_span epanet_section_name(const char *line)
{
    return nr_span_trim((nr_span){line + 1, strcspn(line + 1, "]\n")});
}

bool nr_epanet_detect(const nr_text *text)
{
    const char *at = nr_skip_comments(text->start, ";");
    return *at == '[' && nr_span_among(epanet_section_name(at),
                                       EPANET_SECTIONS "|title|options|times|patterns|curves|tags");
}

static netrel_status read_epanet_node(nr_builder *builder, const nr_rows *rows, int32_t section)
{
    nr_entry node;
    NR_TRY(nr_builder_add_node(builder, rows->place, rows->cells[0], &node));
    if (section == EPANET_JUNCTIONS)
        return nr_builder_set_cells(builder, node, rows, 1, "elevation demand");
    NR_TRY(nr_builder_set_cells(builder, node, rows, 1, "elevation"));
    return nr_builder_mark_source(builder, node, section == EPANET_TANKS ? "tanks" : "reservoirs");
}

static netrel_status read_epanet_link(nr_builder *builder, const nr_rows *rows, int32_t section)
{
    nr_entry link;
    NR_TRY(nr_rows_need(rows, 3, "a link's id and its two nodes"));
    NR_TRY(nr_builder_add_link(builder, rows->place, rows->cells[1], rows->cells[2], &link));
    NR_TRY(nr_builder_set_id(builder, link, rows->cells[0]));
    if (section != EPANET_PIPES) { /* EPANET gives pumps and valves no length */
        NR_TRY(nr_builder_set_number(builder, link, "length", 0));
        return nr_builder_set_cells(builder, link, rows, 3,
                                    section == EPANET_VALVES ? "diameter" : "");
    }
    for (int32_t i = 6; i < NR_MIN(rows->count, 8); i++) /* the minor loss before it is optional */
        if (nr_span_is(rows->cells[i], "CV"))
            nr_last_record(&builder->links)->direction = NR_ONE_WAY;
    return nr_builder_set_cells(builder, link, rows, 3, "length diameter roughness");
}

static netrel_status read_epanet_row(nr_builder *builder, const nr_rows *rows, int32_t section)
{
    if (section <= EPANET_TANKS)
        return read_epanet_node(builder, rows, section);
    if (section <= EPANET_VALVES)
        return read_epanet_link(builder, rows, section);
    nr_entry node = {&builder->nodes, nr_builder_find_node(builder, rows->cells[0]), rows->place};
    return node.record < 0 ? NETREL_OK : nr_builder_set_cells(builder, node, rows, 1, "x y");
}

/* Reads the sections from `first` to `last`, and says whether [END] closed the file. */
static netrel_status read_epanet_sections(nr_builder *builder, nr_rows *rows, int32_t first,
                                          int32_t last, bool *ended)
{
    int32_t section = EPANET_OTHER;
    for (const char *line = nr_skip_comments(rows->text->start, ";");
         *line && section != EPANET_END; line = nr_skip_comments(nr_line_end(line), ";")) {
        if (*line == '[') {
            section = nr_span_among(epanet_section_name(line), EPANET_SECTIONS);
            if (section > EPANET_END)
                return nr_malformed(rows->text, line,
                                    "this is a SWMM model, which netrel does not read");
        } else if (section >= first && section <= last) {
            NR_TRY(nr_rows_seek(rows, line));
            if (rows->place == line && rows->count > 0)
                NR_TRY(read_epanet_row(builder, rows, section));
        }
    }
    *ended = section == EPANET_END;
    return NETREL_OK;
}

/* EPANET does without [END], but it refuses a node with no link. */
static netrel_status check_unended_epanet(nr_builder *builder)
{
    const nr_text *text = builder->text;
    const bool *linked = nr_builder_linked_nodes(builder);
    NR_TRY(nr_text_check_pool(text));
    for (int32_t i = 0; i < builder->nodes.count; i++)
        if (!linked[i])
            return nr_malformed(text, text->end - 1,
                                "the file is cut off: it has no [END], and node %s has no link",
                                nr_strings_at(&builder->nodes.ids, builder->nodes.records[i].id));
    nr_text_warn(text, NULL, "the file has no [END]; it may be cut off");
    return NETREL_OK;
}

netrel_status nr_epanet_read(nr_builder *builder)
{
    nr_rows rows;
    bool ended = false;
    NR_TRY(nr_rows_open(builder->text, ";", &rows));
    rows.end_comment = ';';
    NR_TRY(read_epanet_sections(builder, &rows, EPANET_JUNCTIONS, EPANET_VALVES, &ended));
    NR_TRY(read_epanet_sections(builder, &rows, EPANET_COORDINATES, EPANET_COORDINATES, &ended));
    return ended ? NETREL_OK : check_unended_epanet(builder);
}
