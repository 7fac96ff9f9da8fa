/* Matrix Market: a square sparse matrix, whose entries off the diagonal are the links. */
#include "io/formats/formats.h"

#include "core/number.h"

bool nr_mtx_detect(const nr_text *text)
{
    const char *at = nr_skip_space(text->start);
    return *at == '%' && nr_starts_with(at + strspn(at, "%"), "MatrixMarket");
}

static netrel_status read_mtx_banner(nr_builder *builder, nr_rows *rows, int32_t *width)
{
    NR_TRY(nr_rows_seek(rows, rows->text->start));
    if (!nr_mtx_detect(rows->text) || rows->count < 5 || !nr_span_is(rows->cells[2], "coordinate"))
        return nr_malformed(
            rows->text, rows->place,
            "netrel reads Matrix Market files that start \"%%%%MatrixMarket matrix coordinate\"");
    builder->directed = nr_span_is(rows->cells[4], "general");
    *width = nr_span_is(rows->cells[3], "pattern") ? 2 : 3;
    rows->comments = "%";
    return NETREL_OK;
}

static netrel_status read_mtx_size(nr_builder *builder, nr_rows *rows, int64_t *entries)
{
    int64_t height = 0, width = 0;
    NR_TRY(nr_rows_next(rows));
    NR_TRY(nr_rows_whole(rows, 0, "the number of rows", &height));
    NR_TRY(nr_rows_whole(rows, 1, "the number of columns", &width));
    NR_TRY(nr_rows_whole(rows, 2, "the number of entries", entries));
    if (height != width)
        return nr_malformed(rows->text, rows->place,
                            "the Matrix Market matrix is not square, so it is no network");
    return nr_builder_number_nodes(builder, rows->place, 1, height);
}

static netrel_status read_mtx_entry(nr_builder *builder, const nr_rows *rows, int32_t width)
{
    double value = 1;
    nr_entry link;
    NR_TRY(nr_rows_need(rows, width,
                        width == 2 ? "a row and a column" : "a row, a column and a value"));
    if (rows->count == 3)
        nr_parse_real(rows->cells[2].at, rows->cells[2].length, &value);
    if (value == 0 || nr_span_equal(rows->cells[0], rows->cells[1]))
        return NETREL_OK;
    NR_TRY(nr_builder_add_link(builder, rows->place, rows->cells[0], rows->cells[1], &link));
    return nr_builder_set_cells(builder, link, rows, 2,
                                rows->count > 3 ? "real imaginary" : "weight");
}

netrel_status nr_mtx_read(nr_builder *builder)
{
    nr_rows rows;
    int32_t width = 0;
    int64_t declared = 0, entries = 0;
    NR_TRY(nr_rows_open(builder->text, "", &rows));
    NR_TRY(read_mtx_banner(builder, &rows, &width));
    NR_TRY(read_mtx_size(builder, &rows, &declared));
    NR_EACH_ROW (&rows) {
        NR_TRY(read_mtx_entry(builder, &rows, width));
        entries++;
    }
    nr_text_warn_count(builder->text, NULL, "entries that are 0 or on the diagonal are left out",
                       entries - builder->links.count);
    NR_TRY(nr_check_declared(builder->text, "entries", declared, entries));
    /* A symmetric matrix should list one triangle, but some list both. */
    return builder->directed ? NETREL_OK : nr_builder_is_mirrored(builder, &builder->directed);
}
