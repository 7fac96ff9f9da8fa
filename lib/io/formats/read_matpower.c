/* MATPOWER cases. The matrices are read; no statement is run. */
#include "io/formats/formats.h"

#include "io/text/matlab_lexer.h"

#include <inttypes.h>
#include <math.h>

enum { CASE_OTHER, CASE_BUS, CASE_GEN, CASE_BRANCH, CASE_BUS_NAME, CASE_DCLINE, CASE_TABLES };

/* Columns, from 0. */
enum { CASE_BUS_TYPE = 1, CASE_GEN_STATUS = 7, CASE_RATE_A = 5, CASE_BRANCH_STATUS = 10 };
enum { CASE_ISOLATED_TYPE = 4 };

typedef struct case_reader {
    nr_builder *builder;
    const char *tables[CASE_TABLES]; /* where the rows of each start */
    const char *first_change;
    nr_matlab_row row;
    nr_buffer label;
    int32_t row_index, dropped_buses, dropped_branches;
} case_reader;

typedef netrel_status case_row_fn(case_reader *reader);

static const char *skip_matlab_name(const char *at)
{
    while (nr_is_letter(*at) || nr_is_digit(*at) || *at == '_')
        at++;
    return at;
}

bool nr_matpower_detect(const nr_text *text)
{
    const char *at = nr_matlab_skip(text->start);
    while (*at == '\n')
        at = nr_matlab_skip(at + 1);
    return (nr_starts_with(at, "function ") || nr_starts_with(at, "function[") ||
            nr_starts_with(at, "mpc")) &&
           at[strcspn(at, "=\n")] == '=';
}

/* Whether the index in `branch(index) = ...` may reach a column that shapes the network. */
static bool changes_case_shape(int32_t table, const char *index, const char *end)
{
    static const char *const shaping[] = {[CASE_BUS] = "1|2|BUS_I|BUS_TYPE|end",
                                          [CASE_GEN] = "1|8|GEN_BUS|GEN_STATUS|end",
                                          [CASE_BRANCH] = "1|2|11|F_BUS|T_BUS|BR_STATUS|end"};
    int32_t depth = 0;
    for (; index < end && (depth > 0 || *index != ','); index++)
        depth += (strchr("([", *index) != NULL) - (strchr(")]", *index) != NULL);
    bool shapes = index == end;
    for (const char *next; index < end; index = NR_MAX(next, index + 1)) {
        next = skip_matlab_name(index);
        shapes |= *index == ':' ||
                  (next > index && nr_span_among(nr_span_between(index, next), shaping[table]));
    }
    return shapes;
}

static netrel_status note_case_change(case_reader *reader, int32_t table, const char *opening)
{
    const char *closing = opening;
    for (int32_t depth = 0; *closing && (depth += (*closing == '(') - (*closing == ')')) > 0;)
        closing++;
    const char *sign = *closing ? nr_matlab_skip(closing + 1) : closing;
    if (sign[0] != '=' || sign[1] == '=' || table > CASE_BRANCH)
        return NETREL_OK;
    if (changes_case_shape(table, opening + 1, closing))
        return nr_malformed(reader->builder->text, opening,
                            "this statement changes the network, and netrel runs no MATLAB; load "
                            "the case and write it with savecase");
    reader->first_change = reader->first_change ? reader->first_change : opening;
    return NETREL_OK;
}

/* Looks at a statement that starts with `name` or `variable.name`. */
static netrel_status note_case_statement(case_reader *reader, const char *start)
{
    const char *name = start, *end = skip_matlab_name(start);
    if (*end == '.')
        end = skip_matlab_name(name = end + 1);
    int32_t table = nr_span_among(nr_span_between(name, end), "bus|gen|branch|bus_name|dcline");
    const char *sign = nr_matlab_skip(end);
    if (table && *sign == '(')
        return note_case_change(reader, table, sign);
    if (!table || *sign != '=')
        return NETREL_OK;
    const char *opening = nr_matlab_skip(sign + 1);
    if (!*opening)
        return nr_cut_off(reader->builder->text, "a statement");
    if (table <= CASE_BRANCH && (*opening != '[' || reader->tables[table]))
        return nr_malformed(reader->builder->text, start,
                            "%s is not given as one plain matrix, and netrel runs no MATLAB; load "
                            "the case and write it with savecase",
                            NR_SHOW(nr_span_between(start, end)));
    reader->tables[table] = *opening == '[' || *opening == '{' ? opening + 1 : NULL;
    return NETREL_OK;
}

static netrel_status find_case_tables(case_reader *reader)
{
    const nr_text *text = reader->builder->text;
    int32_t depth = 0;
    char last = '\n';
    for (const char *at = nr_matlab_skip(text->start); *at; at = nr_matlab_skip(at)) {
        if (depth == 0 && strchr("\n;,", last) && nr_is_letter(*at))
            NR_TRY(note_case_statement(reader, at));
        bool quoted = *at == '"' || (*at == '\'' && strchr("\n;,=([{'", last));
        depth += (strchr("([{", *at) != NULL) - (strchr(")]}", *at) != NULL);
        last = *at;
        at = quoted ? nr_matlab_skip_string(at) : at + 1;
    }
    if (depth > 0)
        return nr_cut_off(text, "a matrix");
    if (!reader->tables[CASE_BUS] || !reader->tables[CASE_BRANCH])
        return nr_malformed(text, NULL,
                            "there is no mpc.%s: the file is cut off, or is no MATPOWER case",
                            reader->tables[CASE_BUS] ? "branch" : "bus");
    return NETREL_OK;
}

static double case_value(const case_reader *reader, int32_t column)
{
    return column < reader->row.count ? nr_matlab_value(reader->row.cells[column]) : NAN;
}

/* A column that shapes the network must be understood. */
static netrel_status need_case_integer(const case_reader *reader, int32_t column, double absent,
                                       int64_t *whole)
{
    double value = column < reader->row.count ? case_value(reader, column) : absent;
    if (fabs(value) < 1e15 && value == floor(value)) {
        *whole = (int64_t)value;
        return NETREL_OK;
    }
    return nr_malformed(reader->builder->text, reader->row.place,
                        "column %" PRId32 " must hold a whole number", column + 1);
}

static netrel_status find_case_bus(case_reader *reader, int32_t column, nr_entry *bus)
{
    nr_builder *builder = reader->builder;
    int64_t id = 0;
    NR_TRY(need_case_integer(reader, column, NAN, &id));
    *bus =
        (nr_entry){&builder->nodes, nr_builder_find_node(builder, NR_WHOLE(id)), reader->row.place};
    return bus->record >= 0
               ? NETREL_OK
               : nr_malformed(builder->text, bus->place, "there is no bus %" PRId64, id);
}

static netrel_status keep_case_value(const case_reader *reader, nr_entry entry, int32_t column,
                                     const char *name)
{
    double value = case_value(reader, column);
    return isnan(value) ? NETREL_OK : nr_builder_set_number(reader->builder, entry, name, value);
}

static netrel_status read_case_bus(case_reader *reader)
{
    static const char *const names[] = {
        NULL, "bus_type", "pd", "qd", [6] = "area", [9] = "base_kv", "zone"};
    int64_t id = 0;
    nr_entry bus;
    NR_TRY(need_case_integer(reader, 0, NAN, &id));
    NR_TRY(nr_builder_add_node(reader->builder, reader->row.place, NR_WHOLE(id), &bus));
    nr_last_record(bus.list)->dropped = case_value(reader, CASE_BUS_TYPE) == CASE_ISOLATED_TYPE;
    reader->dropped_buses += nr_last_record(bus.list)->dropped;
    for (int32_t i = 0; i < (int32_t)NR_COUNT(names); i++)
        if (names[i])
            NR_TRY(keep_case_value(reader, bus, i, names[i]));
    return NETREL_OK;
}

static netrel_status read_case_bus_name(case_reader *reader)
{
    nr_builder *builder = reader->builder;
    nr_span name = reader->row.cells[0];
    if (reader->row_index >= builder->nodes.count || reader->row.count != 1 || name.length < 2 ||
        *name.at != '\'')
        return NETREL_OK;
    if (name.at[name.length - 1] != '\'')
        return nr_malformed(builder->text, name.at, "a quote is never closed");
    for (size_t i = 1; i + 1 < name.length; i += name.at[i] == '\'' ? 2 : 1) /* '' is one quote */
        nr_buffer_add(&reader->label, name.at + i, 1);
    nr_span label;
    NR_TRY(nr_text_take(builder->text, &reader->label, &label));
    return nr_builder_set(builder, (nr_entry){&builder->nodes, reader->row_index, name.at},
                          nr_span_of("label"), nr_span_trim(label));
}

static netrel_status read_case_generator(case_reader *reader)
{
    nr_entry bus;
    int64_t status = 0;
    NR_TRY(find_case_bus(reader, 0, &bus));
    NR_TRY(need_case_integer(reader, CASE_GEN_STATUS, 1, &status));
    return status > 0 ? nr_builder_mark_source(reader->builder, bus, "generators") : NETREL_OK;
}

/* A branch is named by its row, whichever others are in service. */
static netrel_status add_case_branch(case_reader *reader, const nr_record *from,
                                     const nr_record *to)
{
    nr_entry branch;
    NR_TRY(nr_builder_add(reader->builder, &reader->builder->links, reader->row.place, &branch));
    nr_last_record(branch.list)->ends[0] = from->id;
    nr_last_record(branch.list)->ends[1] = to->id;
    NR_TRY(nr_builder_set_id(reader->builder, branch, NR_WHOLE(reader->row_index + 1)));
    NR_TRY(keep_case_value(reader, branch, 2, "r"));
    NR_TRY(keep_case_value(reader, branch, 3, "x"));
    NR_TRY(keep_case_value(reader, branch, 4, "b"));
    double rating = case_value(reader, CASE_RATE_A);
    if (rating == 0) /* which stands for no limit */
        return nr_builder_set_number(reader->builder, branch, "capacity", INFINITY);
    return keep_case_value(reader, branch, CASE_RATE_A, "capacity");
}

static netrel_status read_case_branch(case_reader *reader)
{
    nr_entry from, to;
    int64_t status = 0;
    NR_TRY(need_case_integer(reader, CASE_BRANCH_STATUS, 1, &status));
    NR_TRY(find_case_bus(reader, 0, &from));
    NR_TRY(find_case_bus(reader, 1, &to));
    const nr_record *buses = reader->builder->nodes.records;
    bool out = status == 0 || buses[from.record].dropped || buses[to.record].dropped;
    reader->dropped_branches += out;
    return out ? NETREL_OK : add_case_branch(reader, &buses[from.record], &buses[to.record]);
}

static netrel_status read_case_table(case_reader *reader, int32_t table, case_row_fn *read_row)
{
    const nr_text *text = reader->builder->text;
    const char *at = reader->tables[table];
    int32_t width = 0;
    for (reader->row_index = 0; at; reader->row_index++) {
        NR_TRY(nr_matlab_next_row(text, &at, &reader->row));
        if (reader->row.count == 0)
            break;
        width = width ? width : reader->row.count;
        if (reader->row.count != width && table != CASE_BUS_NAME)
            return nr_malformed(text, reader->row.place,
                                "the row has %" PRId32 " columns, but the first has %" PRId32,
                                reader->row.count, width);
        NR_TRY(read_row(reader));
    }
    return NETREL_OK;
}

static void warn_of_case_omissions(const case_reader *reader)
{
    const nr_text *text = reader->builder->text;
    nr_text_warn_count(text, NULL, "branches out of service are left out",
                       reader->dropped_branches);
    nr_text_warn_count(text, NULL, "isolated buses (type 4) are left out", reader->dropped_buses);
    if (reader->tables[CASE_DCLINE])
        nr_text_warn(text, reader->tables[CASE_DCLINE], "DC lines are left out");
    if (reader->first_change)
        nr_text_warn(text, reader->first_change,
                     "statements that rescale the matrices are not run; attributes are as written");
}

netrel_status nr_matpower_read(nr_builder *builder)
{
    case_reader reader = {.builder = builder, .label.pool = builder->text->pool};
    NR_TRY(find_case_tables(&reader));
    NR_TRY(read_case_table(&reader, CASE_BUS, read_case_bus));
    NR_TRY(read_case_table(&reader, CASE_BUS_NAME, read_case_bus_name));
    NR_TRY(read_case_table(&reader, CASE_GEN, read_case_generator));
    NR_TRY(read_case_table(&reader, CASE_BRANCH, read_case_branch));
    warn_of_case_omissions(&reader);
    return NETREL_OK;
}
