/* Tables of links, with a header or without. */
#include "io/formats/formats.h"

#include "io/table/table.h"

netrel_status nr_csv_read(nr_builder *builder)
{
    nr_rows rows;
    nr_header header;
    nr_edge_list_shape declared; /* even with a header, which SNAP puts in a comment below these */
    nr_read_declarations(builder->text, &declared);
    builder->directed = declared.directed;
    builder->implicit_nodes = true;
    NR_TRY(nr_rows_open(builder->text, NR_TABLE_COMMENTS, &rows));
    rows.end_comment = '#';
    NR_TRY(nr_header_find(&rows, 0, &header));
    if (!header.place && builder->guessed)
        NR_TRY(nr_header_explain(builder->text, nr_refuse_other_rows(&rows)));
    NR_TRY(header.place
               ? nr_table_read(builder, &rows, &header, NETREL_LINKS)
               : nr_header_explain(builder->text, nr_edge_list_read(builder, &rows, declared)));
    if (header.place && declared.links >= 0)
        NR_TRY(nr_check_declared(builder->text, "links", declared.links, builder->links.count));
    NR_TRY(nr_table_respell_ids(builder));
    builder->how_to_direct = "start the file with the line \"# Directed graph\"";
    builder->from_gephi =
        header.place && nr_span_equal(header.headings[header.ends[0]], nr_span_of("Source"));
    /* Some of SNAP's undirected files list each link from both ends, as their count shows. */
    if (!builder->directed && declared.links > 0 && declared.links < builder->links.count)
        NR_TRY(nr_builder_is_mirrored(builder, &builder->directed));
    return nr_table_check_spelling(builder);
}
