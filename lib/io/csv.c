/* Tables of links, with a header or without. */
#include "io/formats.h"

#include "io/survey.h"
#include "io/table.h"

/* An id as a person reads it: "Oslo " is "oslo", and "07" and "7.0" are "7". */
static nr_span plain_spelling(nr_span id, char plain[NR_MAX_NAME])
{
    id = nr_span_trim(id);
    while (id.length > 1 && id.at[0] == '0' && nr_is_digit(id.at[1]))
        id = (nr_span){id.at + 1, id.length - 1};
    if (id.length > 2 && memcmp(id.at + id.length - 2, ".0", 2) == 0)
        id.length -= 2;
    for (size_t i = 0; i < id.length; i++)
        plain[i] = nr_lower(id.at[i]);
    return (nr_span){plain, id.length};
}

/* Nothing declares a table's nodes, so a slip in typing makes a new one. */
static netrel_status warn_of_similar_nodes(const nr_builder *builder)
{
    const nr_text *text = builder->text;
    const nr_strings *ids = &builder->nodes.ids;
    nr_strings seen = {0};
    for (int32_t i = 0; i < ids->count && !text->pool->failed; i++) {
        char letters[NR_MAX_NAME];
        nr_span id = nr_span_of(nr_strings_at(ids, i)), plain = plain_spelling(id, letters);
        int32_t before = seen.count;
        if (!nr_span_equal(id, plain) &&
            (nr_strings_find(ids, plain.at, plain.length) >= 0 ||
             nr_strings_intern(text->pool, &seen, plain.at, plain.length) < before)) {
            nr_text_warn(text, NULL,
                         "\"%s\" differs from another node only in case, spaces or "
                         "zeros; they are read as two nodes",
                         NR_SHOW(id));
            break;
        }
    }
    nr_strings_drop(text->pool, &seen);
    return nr_pool_check(text->context, text->pool);
}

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
    bool mirrored = false;
    NR_TRY(nr_builder_is_mirrored(builder, &mirrored));
    if (mirrored)
        nr_text_warn(builder->text, NULL,
                     "every link is also listed reversed, and the two count as parallel links; if "
                     "they are one link, start the file with the line \"# Directed graph\"");
    return warn_of_similar_nodes(builder);
}
