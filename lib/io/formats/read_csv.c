/* Tables of links, with a header or without. */
#include "io/formats/formats.h"

#include "io/table/column_inference.h"
#include "io/table/table.h"

/* SNAP puts its header in a comment, below those that say whether the links are directed. */
static netrel_status read_headed_links(nr_builder *builder, nr_rows *rows, const nr_header *header)
{
    nr_survey declared = {.links = -1};
    nr_survey_comments(builder->text, &declared);
    NR_TRY(nr_table_read(builder, rows, header, NETREL_LINKS));
    builder->directed = declared.directed;
    if (declared.links < 0)
        return NETREL_OK;
    return nr_check_declared(builder->text, "links", declared.links, builder->links.count);
}

/* Some of SNAP's undirected files list each link from both ends, as their count shows. */
static bool counts_pairs_once(const nr_builder *builder)
{
    nr_survey declared = {.links = -1};
    nr_survey_comments(builder->text, &declared);
    return declared.links > 0 && declared.links < builder->links.count;
}

netrel_status nr_csv_read(nr_builder *builder)
{
    nr_rows rows;
    nr_header header;
    builder->implicit_nodes = true;
    NR_TRY(nr_rows_open(builder->text, NR_TABLE_COMMENTS, &rows));
    rows.remark = '#';
    NR_TRY(nr_header_find(&rows, 0, &header));
    NR_TRY(header.place ? read_headed_links(builder, &rows, &header)
                        : nr_edge_list_read(builder, &rows));
    NR_TRY(nr_table_respell_ids(builder));
    bool mirrored = false;
    NR_TRY(nr_builder_is_mirrored(builder, &mirrored));
    if (mirrored && counts_pairs_once(builder))
        builder->directed = true;
    else if (mirrored)
        nr_text_warn(builder->text, NULL,
                     "every link is also listed reversed, and the two count as parallel links; if "
                     "they are one link, start the file with the line \"# Directed graph\"");
    return nr_table_check_spelling(builder);
}
