/* DIMACS graphs: a problem line "p type nodes links", then arcs "a" or edges "e". */
#include "io/formats/formats.h"

bool nr_dimacs_detect(const nr_text *text)
{
    const char *at = nr_skip_space(text->start);
    while (*at == 'c' && !nr_is_letter(at[1]))
        at = nr_skip_space(nr_line_end(at));
    if (*at != 'p' || !nr_is_space(at[1]))
        return false;
    at = nr_skip_space(at + 1);
    nr_span type = {at, strcspn(at, " \t\n")};
    return nr_span_among(type, "sp|max|min|edge|edges|col|tw|td|tww|ds|cep|asn|mat|cnf") &&
           nr_is_digit(*nr_skip_space(at + type.length));
}

static netrel_status read_dimacs_problem(nr_builder *builder, nr_rows *rows, int64_t *links,
                                         const char **values)
{
    static const char *const names[] = {"weight", "length", "capacity",
                                        "lower_bound capacity cost"};
    int64_t nodes = 0;
    NR_TRY(nr_rows_next(rows));
    if (rows->count < 2 || !nr_span_is(rows->cells[0], "p") || nr_span_is(rows->cells[1], "cnf"))
        return nr_malformed(rows->text, rows->place,
                            "expected the DIMACS line \"p TYPE NODES LINKS\" of a graph");
    NR_TRY(nr_rows_whole(rows, 2, "the number of nodes", &nodes));
    NR_TRY(nr_rows_whole(rows, 3, "the number of links", links));
    *values = names[nr_span_among(rows->cells[1], "sp|max|min")];
    return nr_builder_number_nodes(builder, rows->place, 1, nodes);
}

/* The PACE challenges write edges without their "e". */
static netrel_status read_dimacs_row(nr_builder *builder, const nr_rows *rows, const char *values)
{
    nr_entry link;
    int32_t first = nr_span_among(rows->cells[0], "a|e") > 0;
    if (nr_span_among(rows->cells[0], "n|v|d|x"))
        return NETREL_OK;
    bool valued = first && strcmp(values, "weight") != 0;
    NR_TRY(nr_rows_need(rows, first + 2 + valued, valued ? "two nodes and a value" : "two nodes"));
    NR_TRY(nr_builder_add_link(builder, rows->place, rows->cells[first], rows->cells[first + 1],
                               &link));
    if (nr_span_is(rows->cells[0], "a"))
        nr_last_record(link.list)->direction = NR_ARC;
    return nr_builder_set_cells(builder, link, rows, first + 2, values);
}

netrel_status nr_dimacs_read(nr_builder *builder)
{
    nr_rows rows;
    int64_t links = 0;
    const char *values = "";
    NR_TRY(nr_rows_open(builder->text, "c", &rows));
    NR_TRY(read_dimacs_problem(builder, &rows, &links, &values));
    NR_EACH_ROW (&rows)
        NR_TRY(read_dimacs_row(builder, &rows, values));
    NR_TRY(nr_check_declared(builder->text, "links", links, builder->links.count));
    /* Many colouring instances list each edge from both ends. */
    return nr_builder_is_mirrored(builder, &builder->directed);
}
