/* Text attributes. A column is known to hold text only when it is read to its end, so each keeps a
 * list of its values as spelt, but for the numbers that print as they were written. */
#include "io/builder/builder.h"

#include "core/number.h"
#include "io/text/numeral.h"

#include <math.h>

/* Defaults repeat a text for every link, and a sparse column takes room for every link. These bound
 * the memory of both by the size of the file. */
enum { BYTES_FOR_A_BYTE = 16, FREE_BYTES = 1 << 22, FREE_COLUMNS = 16, MOST_EXACT_DIGITS = 15 };

static size_t room_for_texts(const nr_text *text)
{
    return (size_t)(text->end - text->start) * BYTES_FOR_A_BYTE + FREE_BYTES;
}

static bool prints_as_written(const nr_builder *builder, const nr_column *column, nr_span value)
{
    size_t sign = *value.at == '-', points = 0;
    for (size_t i = sign; i < value.length; i++) {
        points += value.at[i] == '.';
        if (value.at[i] != '.' && !nr_is_digit(value.at[i]))
            return false;
    }
    const char *first = value.at + sign, *last = value.at + value.length - 1;
    if (column->percent || first > last || (first < last && *first == '0' && first[1] != '.'))
        return false;
    return points == 0 ? value.length <= MOST_EXACT_DIGITS
                       : *last != '0' && !(builder->marks & NR_MARK_COMMA);
}

netrel_status nr_column_keep_spelling(nr_builder *builder, nr_column *column, int32_t record,
                                      nr_span value, bool is_text)
{
    value = nr_span_trim(value);
    bool clears_default = builder->overrides && column->spellings.length > 0;
    if ((value.length == 0 && !clears_default) || nr_column_is_p_or_q(column) ||
        (!is_text && column->texts == 0 && prints_as_written(builder, column, value)))
        return NETREL_OK;
    builder->spelling_bytes += value.length;
    column->spellings_lost |= builder->spelling_bytes > room_for_texts(builder->text);
    if (column->spellings_lost)
        return NETREL_OK;
    column->spellings.pool = builder->text->pool;
    nr_buffer_add(&column->spellings, (const char *)&record, sizeof record);
    nr_buffer_add(&column->spellings, value.at, value.length);
    nr_buffer_add(&column->spellings, "", 1);
    return nr_text_check_pool(builder->text);
}

typedef struct text_transfer {
    const nr_records *list;
    const int32_t *records; /* by link or node of the graph, or -1 */
    int32_t count;          /* of those links or nodes */
    netrel_graph *graph;
    const char **of_record, **of_component;
} text_transfer;

/* Values that the file does not give stay as the graph has them. A failure shows in a pool. */
static nr_text_attribute transfer_text_column(const text_transfer *transfer, nr_column *column)
{
    nr_pool *pool = column->spellings.pool;
    memset((void *)transfer->of_record, 0, (size_t)transfer->list->count * sizeof(char *));
    for (size_t at = 0; at < column->spellings.length;) {
        int32_t record = 0;
        memcpy(&record, column->spellings.text + at, sizeof record);
        transfer->of_record[record] = column->spellings.text + at + sizeof record;
        at += sizeof record + strlen(transfer->of_record[record]) + 1;
    }
    char(*numbers)[NR_REAL_SIZE] =
        nr_alloc_raw(pool, column->values ? (size_t)transfer->count : 0, NR_REAL_SIZE);
    const nr_strings *old = nr_graph_texts(transfer->graph, transfer->list->kind, column->name);
    for (int32_t i = 0; i < transfer->count; i++) {
        int32_t record = transfer->records[i];
        const char *text = record >= 0 ? transfer->of_record[record] : NULL;
        double number = nr_column_value(column, record, 0);
        transfer->of_component[i] = text                        ? text
                                    : numbers && !isnan(number) ? nr_format_real(number, numbers[i])
                                                                : nr_text_at(old, i);
    }
    nr_text_attribute made = nr_text_attribute_make(transfer->graph, column->name,
                                                    transfer->of_component, transfer->count);
    nr_drop(pool, numbers);
    nr_drop(pool, column->spellings.text);
    column->spellings = (nr_buffer){0};
    return made;
}

netrel_status nr_builder_apply_texts(nr_builder *builder, nr_records *list, const int32_t *records,
                                     netrel_graph *graph)
{
    const nr_text *text = builder->text;
    const nr_part *part = nr_graph_part(graph, list->kind);
    size_t fitting = room_for_texts(text) / sizeof(size_t) / ((size_t)part->count + 1);
    int32_t most = (int32_t)NR_MIN(NR_MAX(fitting, FREE_COLUMNS), NR_MAX_ATTRIBUTES);
    text_transfer transfer = {list, records, part->count, .graph = graph};
    transfer.of_record = NR_RAW(text->pool, const char *, list->count);
    transfer.of_component = NR_RAW(text->pool, const char *, part->count);
    nr_text_attribute *made = NR_RAW(text->pool, nr_text_attribute, most);
    NR_TRY(nr_text_check_pool(text));
    int32_t count = 0, left_out = 0;
    for (int32_t i = 0; i < list->keys.count; i++) {
        nr_column *column = &list->columns[i];
        if (column->texts > 0 && (column->spellings_lost || count == most))
            left_out++;
        else if (column->texts > 0 && column->spellings.length > 0)
            made[count++] = transfer_text_column(&transfer, column);
    }
    nr_drop(text->pool, (void *)transfer.of_record);
    nr_drop(text->pool, (void *)transfer.of_component);
    nr_text_warn_count(text, NULL, "text attributes that are left out, as too many or too large",
                       left_out);
    graph->pool.failed |= text->pool->failed; /* so that all that was made is dropped */
    return nr_graph_add_texts(text->context, graph, list->kind, made, count);
}
