/* The values that records take, by the role of their name. */
#include "io/builder/builder.h"

#include "io/builder/conventions.h"
#include "io/builder/headings.h"
#include "io/text/numeral.h"

#include <math.h>

static netrel_status add_list_column(nr_builder *builder, nr_records *list, nr_span name)
{
    const nr_text *text = builder->text;
    nr_column *columns = nr_grow(text->pool, list->columns, &list->column_capacity,
                                 (size_t)list->keys.count, sizeof *columns);
    char *spelling = NR_NEW(text->pool, char, name.length + 1);
    NR_TRY(nr_text_check_pool(text));
    list->columns = columns;
    nr_column *column = &columns[list->keys.count - 1];
    *column = (nr_column){.name = spelling};
    nr_heading_describe(name, list->kind, column);
    name = nr_heading_without_percent(name); /* as its values become fractions */
    memcpy(spelling, name.at, name.length);
    return NETREL_OK;
}

netrel_status nr_builder_column(nr_builder *builder, nr_records *list, nr_span name,
                                int32_t *column)
{
    char key[NR_MAX_HEADING];
    name = nr_span_trim(name);
    if (name.length > NR_MAX_HEADING)
        return nr_past_limit(builder->text, NULL,
                             "the attribute name \"%s\" is longer than the limit of %d bytes",
                             NR_SHOW(name), NR_MAX_HEADING);
    for (size_t i = 0; i < name.length; i++)
        key[i] = nr_lower(name.at[i]);
    int32_t known = list->keys.count;
    *column = nr_strings_intern(builder->text->pool, &list->keys, key, name.length);
    if (*column < 0)
        return nr_out_of_memory(builder->text->context);
    return *column < known ? NETREL_OK : add_list_column(builder, list, name);
}

double nr_column_value(const nr_column *column, int32_t record, size_t part)
{
    size_t index = (size_t)record * (nr_column_is_p_or_q(column) ? 2 : 1) + part;
    return record >= 0 && index < column->filled ? column->values[index] : NAN;
}

static netrel_status widen_column(nr_builder *builder, nr_records *list, nr_column *column,
                                  size_t needed)
{
    const nr_text *text = builder->text;
    if (!column->values && !nr_column_is_p_or_q(column) &&
        ++list->numeric_columns > NR_MAX_ATTRIBUTES)
        return nr_past_limit(text, NULL, "\"%s\" is past the limit of %d numeric attributes",
                             column->name, NR_MAX_ATTRIBUTES);
    builder->value_bytes += (double)(needed - column->filled) * sizeof(double);
    if (needed > column->capacity)
        NR_TRY(nr_check_memory(text->context, "the table of attributes", builder->value_bytes));
    double *values = nr_grow(text->pool, column->values, &column->capacity, needed, sizeof *values);
    if (!values)
        return nr_out_of_memory(text->context);
    column->values = values;
    while (column->filled < needed)
        values[column->filled++] = NAN;
    return NETREL_OK;
}

netrel_status nr_column_store(nr_builder *builder, nr_records *list, nr_column *column,
                              int32_t record, const double value[2])
{
    size_t width = nr_column_is_p_or_q(column) ? 2 : 1, start = (size_t)record * width;
    if (!column->values || column->filled < start + width)
        NR_TRY(widen_column(builder, list, column, start + width));
    memcpy(column->values + start, value, width * sizeof *value);
    column->numbers++;
    return NETREL_OK;
}

static netrel_status put_label(nr_builder *builder, nr_entry entry, nr_role rank, nr_span value)
{
    nr_record *record = &entry.list->records[entry.record];
    if (value.length == 0 && builder->overrides && rank == record->label_rank)
        record->label = -1;
    if (value.length == 0 || rank < record->label_rank)
        return NETREL_OK;
    record->label_rank = (uint8_t)rank;
    record->label =
        nr_strings_add(builder->text->pool, &entry.list->labels, value.at, value.length);
    return record->label < 0 ? nr_out_of_memory(builder->text->context) : NETREL_OK;
}

bool nr_column_must_be_numeric(const nr_column *column)
{
    return nr_column_is_p_or_q(column) ||
           (column->standard &&
            nr_span_among(nr_span_of(column->standard), "cost|capacity|reverse_capacity|through"));
}

static netrel_status put_other_text(nr_builder *builder, nr_entry entry, nr_column *column,
                                    nr_span value, nr_numeral_kind kind)
{
    if (kind == NR_NUMERAL_AMBIGUOUS && nr_column_must_be_numeric(column))
        return nr_malformed(builder->text, entry.place,
                            "%s is \"%s\", whose mark may be a decimal one or part thousands; "
                            "write it without grouping, or with another number of decimals",
                            column->name, NR_SHOW(value));
    if (nr_column_must_be_numeric(column))
        return nr_malformed(builder->text, entry.place, "%s is \"%s\", which is not a number",
                            column->name, NR_SHOW(value));
    column->numbers += kind == NR_NUMERAL_AMBIGUOUS; /* so that its loss is reported */
    if (column->texts++ == 0)
        column->first_text = entry.place;
    return NETREL_OK;
}

/* Whether a value outside [0, 1] is an error depends on the rest of its column. */
static netrel_status add_complement(nr_builder *builder, nr_entry entry, nr_column *column,
                                    nr_span value, double number[2])
{
    number[1] = nr_numeral_complement(value, number[0]);
    if (!isnan(number[1]))
        return NETREL_OK;
    if (number[0] == 0 || number[0] == 1 || isnan(number[0]))
        return nr_malformed(
            builder->text, entry.place, "%s is %s; %s", column->name, NR_SHOW(value),
            isnan(number[0]) ? "a probability must lie between 0 and 1"
                             : "it is neither 0 nor 1, nor a probability that a double can hold");
    if (column->improbable++ == 0) {
        column->first_improbable = entry.place;
        column->improbable_value = number[0];
    }
    return NETREL_OK;
}

static void warn_of_lost_value(nr_builder *builder, nr_entry entry, nr_column *column,
                               nr_span value, double number)
{
    double before = nr_column_value(column, entry.record, 0);
    if (!isnan(before) && before != number && !builder->overrides) {
        column->warned = true;
        nr_text_warn(builder->text, entry.place, "%s is given twice; the last value is kept",
                     column->name);
    } else if (number == 1 && !nr_column_is_p_or_q(column) && memchr(value.at, '9', value.length)) {
        column->warned = true;
        nr_text_warn(builder->text, entry.place,
                     "%s is %s, which rounds to 1; name it p or q to keep every digit",
                     column->name, NR_SHOW(value));
    }
}

static netrel_status put_number(nr_builder *builder, nr_entry entry, nr_column *column,
                                nr_span value)
{
    double number[2] = {NAN, NAN};
    nr_numeral_kind kind = nr_numeral_read(value, builder->marks, column->percent, number);
    NR_TRY(
        nr_column_keep_spelling(builder, column, entry.record, value, kind != NR_NUMERAL_NUMBER));
    if (kind == NR_NUMERAL_MISSING) /* which clears a default */
        return builder->overrides && !isnan(nr_column_value(column, entry.record, 0))
                   ? nr_column_store(builder, entry.list, column, entry.record,
                                     (const double[2]){NAN, NAN})
                   : NETREL_OK;
    if (kind != NR_NUMERAL_NUMBER)
        return put_other_text(builder, entry, column, value, kind);
    if (nr_column_is_p_or_q(column))
        NR_TRY(add_complement(builder, entry, column, value, number));
    if (column->unknown_unit && !column->values)
        nr_text_warn(
            builder->text, NULL,
            "\"%s\" is not read as a probability; if it is one, head it p (works) or q (fails)",
            column->name);
    if (!column->warned)
        warn_of_lost_value(builder, entry, column, value, number[0]);
    return nr_column_store(builder, entry.list, column, entry.record, number);
}

netrel_status nr_builder_put(nr_builder *builder, nr_entry entry, int32_t index, nr_span value)
{
    nr_column *column = &entry.list->columns[index];
    nr_record *record = &entry.list->records[entry.record];
    if (column->role == NR_ROLE_ID && record->id < 0 && value.length > 0)
        return nr_builder_set_id(builder, entry, value);
    if (column->role >= NR_ROLE_ID && column->role <= NR_ROLE_LABEL)
        return put_label(builder, entry, column->role, value);
    int32_t word = -1;
    if (column->convention && column->convention != NR_SAYS_REVERSE_COST &&
        column->convention != NR_SAYS_REVERSE_CAPACITY)
        NR_TRY(nr_column_note_word(builder, entry, column, value, &word));
    if (nr_column_is_one_way(column))
        record->literal = nr_span_equal(value, nr_span_of(word == NR_WORD_YES ? "true" : "false"));
    if (column->role == NR_ROLE_DIRECTION ||
        (column->convention == NR_SAYS_TYPE &&
         (word == NR_WORD_DIRECTED || word == NR_WORD_UNDIRECTED)))
        return NETREL_OK;
    return *column->name ? put_number(builder, entry, column, value) : NETREL_OK;
}

netrel_status nr_builder_set(nr_builder *builder, nr_entry entry, nr_span name, nr_span value)
{
    int32_t column = 0;
    NR_TRY(nr_builder_column(builder, entry.list, name, &column));
    return nr_builder_put(builder, entry, column, value);
}

netrel_status nr_builder_set_number(nr_builder *builder, nr_entry entry, const char *name,
                                    double value)
{
    int32_t column = 0;
    NR_TRY(nr_builder_column(builder, entry.list, nr_span_of(name), &column));
    return nr_column_store(builder, entry.list, &entry.list->columns[column], entry.record,
                           (const double[2]){value, NAN});
}

netrel_status nr_builder_set_position(nr_builder *builder, nr_entry node, nr_span text)
{
    static const char gaps[] = " ,()[]!";
    nr_span parts[2];
    size_t i = 0;
    for (int axis = 0; axis < 2; axis++) {
        while (i < text.length && strchr(gaps, text.at[i]))
            i++;
        size_t start = i;
        while (i < text.length && !strchr(gaps, text.at[i]))
            i++;
        if (i == start)
            return nr_builder_set(builder, node, nr_span_of("pos"), text);
        parts[axis] = (nr_span){text.at + start, i - start};
    }
    NR_TRY(nr_builder_set(builder, node, nr_span_of("x"), parts[0]));
    return nr_builder_set(builder, node, nr_span_of("y"), parts[1]);
}

netrel_status nr_builder_set_cells(nr_builder *builder, nr_entry entry, const nr_rows *rows,
                                   int32_t first, const char *names)
{
    for (int32_t i = first; i < rows->count && *names; i++) {
        nr_span name = {names, strcspn(names, " ")};
        if (*names != '-')
            NR_TRY(nr_builder_set(builder, entry, name, rows->cells[i]));
        names = nr_skip_space(names + name.length);
    }
    return NETREL_OK;
}

netrel_status nr_builder_mark_source(nr_builder *builder, nr_entry node, const char *name)
{
    for (int i = 0; i < 2; i++) {
        int32_t index = 0;
        NR_TRY(nr_builder_column(builder, node.list, nr_span_of(i ? "supply" : name), &index));
        nr_column *column = &node.list->columns[index];
        column->zero_if_missing = true;
        NR_TRY(nr_column_store(builder, node.list, column, node.record, (const double[2]){1}));
    }
    return NETREL_OK;
}
