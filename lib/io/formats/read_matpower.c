/* MATPOWER cases. The matrices are read; no statement is run. */
#include "io/formats/formats.h"

#include "io/text/matlab_lexer.h"

#include <inttypes.h>
#include <math.h>

/* Switches and storage are additions of PowerModels. */
#define CASE_TABLE_NAMES "bus|gen|branch|switch|bus_name|dcline|storage"
enum {
    CASE_OTHER,
    CASE_BUS,
    CASE_GEN,
    CASE_BRANCH,
    CASE_SWITCH,
    CASE_BUS_NAME,
    CASE_DCLINE,
    CASE_STORAGE,
    CASE_TABLES
};

/* Columns, from 0. */
enum { CASE_BUS_TYPE = 1, CASE_PD = 2, CASE_RATE_A = 5, CASE_BRANCH_STATUS = 10 };
enum { CASE_PG = 1, CASE_GEN_STATUS = 7, CASE_PMAX = 8 };
enum { CASE_SWITCH_STATE = 4, CASE_SWITCH_RATING = 5 };
enum { CASE_ISOLATED_TYPE = 4 };

typedef struct case_reader {
    nr_builder *builder;
    const char *tables[CASE_TABLES]; /* where the rows of each start */
    const char *first_change;
    nr_matlab_row row;
    nr_buffer label;
    nr_matlab_constants constants;
    const char *first_unknown, *unknown_name; /* of the values that cannot be evaluated */
    int32_t row_index, dropped_buses, dropped_branches, open_switches, condensers, negative_loads;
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
                                          [CASE_BRANCH] = "1|2|11|F_BUS|T_BUS|BR_STATUS|end",
                                          [CASE_SWITCH] = "1|2|5|6|7|end"};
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
    if (sign[0] != '=' || sign[1] == '=' || table > CASE_SWITCH)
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
    int32_t table = nr_span_among(nr_span_between(name, end), CASE_TABLE_NAMES);
    const char *sign = nr_matlab_skip(end);
    if (table && *sign == '(' && (name > start || table != CASE_SWITCH)) /* not the keyword */
        return note_case_change(reader, table, sign);
    if (*sign != '=')
        return NETREL_OK;
    if (!table)
        return nr_matlab_assign(reader->builder->text, &reader->constants,
                                nr_span_between(start, end), sign + 1);
    const char *opening = nr_matlab_skip(sign + 1);
    if (!*opening)
        return nr_cut_off(reader->builder->text, "a statement");
    if (table <= CASE_SWITCH && (*opening != '[' || reader->tables[table]))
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
    return column < reader->row.count
               ? nr_matlab_value(reader->row.cells[column], &reader->constants)
               : NAN;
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

static double optional_case_value(case_reader *reader, int32_t column, const char *name)
{
    double value = case_value(reader, column);
    if (isnan(value) && column < reader->row.count && !reader->first_unknown) {
        reader->first_unknown = reader->row.cells[column].at;
        reader->unknown_name = name;
    }
    return value;
}

static netrel_status keep_case_value(case_reader *reader, nr_entry entry, int32_t column,
                                     const char *name)
{
    double value = optional_case_value(reader, column, name);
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
    reader->negative_loads += case_value(reader, CASE_PD) < 0;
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
    if (status <= 0)
        return NETREL_OK;
    /* Synchronous condensers and dispatchable loads are listed as generators too. */
    bool powerless =
        optional_case_value(reader, CASE_PMAX, "Pmax") <= 0 && !(case_value(reader, CASE_PG) > 0);
    reader->condensers += powerless;
    return powerless ? NETREL_OK : nr_builder_mark_source(reader->builder, bus, "generators");
}

/* Adds the row's link, or gives it no list if it is out of service or ends at an isolated bus. A
 * link is named by its row, whichever others are in service. */
static netrel_status add_case_link(case_reader *reader, bool in_service, const char *prefix,
                                   nr_entry *link)
{
    nr_builder *builder = reader->builder;
    nr_entry buses[2];
    bool is_standby = !in_service && builder->text->standby;
    in_service |= is_standby;
    link->list = NULL;
    for (int end = 0; end < 2; end++) {
        NR_TRY(find_case_bus(reader, end, &buses[end]));
        in_service &= !builder->nodes.records[buses[end].record].dropped;
    }
    if (!in_service)
        return NETREL_OK;
    NR_TRY(nr_builder_add(builder, &builder->links, reader->row.place, link));
    for (int end = 0; end < 2; end++)
        nr_last_record(link->list)->ends[end] = builder->nodes.records[buses[end].record].id;
    if (is_standby)
        NR_TRY(nr_builder_set_number(builder, *link, "standby", 1));
    char id[NR_WHOLE_SIZE];
    snprintf(id, sizeof id, "%s%" PRId32, prefix, reader->row_index + 1);
    return nr_builder_set_id(builder, *link, nr_span_of(id));
}

/* A rating of 0 stands for no limit. A lost one would become the default capacity of 1. */
static netrel_status keep_case_rating(case_reader *reader, nr_entry link, int32_t column,
                                      const char *name)
{
    double rating = case_value(reader, column);
    if (column >= reader->row.count)
        return NETREL_OK;
    if (isnan(rating))
        return nr_malformed(
            reader->builder->text, reader->row.place,
            "%s is %s, and netrel runs no MATLAB; load the case and write it with savecase", name,
            NR_SHOW(reader->row.cells[column]));
    return nr_builder_set_number(reader->builder, link, "capacity",
                                 rating == 0 ? INFINITY : rating);
}

static netrel_status read_case_branch(case_reader *reader)
{
    nr_entry branch;
    int64_t status = 0;
    NR_TRY(need_case_integer(reader, CASE_BRANCH_STATUS, 1, &status));
    NR_TRY(add_case_link(reader, status != 0, "", &branch));
    reader->dropped_branches += !branch.list;
    if (!branch.list)
        return NETREL_OK;
    NR_TRY(keep_case_value(reader, branch, 2, "r"));
    NR_TRY(keep_case_value(reader, branch, 3, "x"));
    NR_TRY(keep_case_value(reader, branch, 4, "b"));
    return keep_case_rating(reader, branch, CASE_RATE_A, "rateA");
}

/* The status comes last, after a rating that may be left out. */
static netrel_status read_case_switch(case_reader *reader)
{
    nr_entry link;
    int64_t state = 0, status = 0;
    bool rated = reader->row.count > CASE_SWITCH_RATING + 1;
    NR_TRY(need_case_integer(reader, CASE_SWITCH_STATE, 1, &state));
    NR_TRY(need_case_integer(reader, CASE_SWITCH_RATING + rated, 1, &status));
    NR_TRY(add_case_link(reader, state != 0 && status != 0, "switch", &link));
    reader->open_switches += !link.list;
    if (!link.list)
        return NETREL_OK;
    return rated ? keep_case_rating(reader, link, CASE_SWITCH_RATING, "thermal_rating")
                 : nr_builder_set_number(reader->builder, link, "capacity", INFINITY);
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
    nr_text_warn_count(text, NULL, "switches that are open or out of service are left out",
                       reader->open_switches);
    nr_text_warn_count(text, NULL, "generators with no real power (Pmax 0) do not count as supply",
                       reader->condensers);
    nr_text_warn_count(text, NULL,
                       "buses whose load pd is negative count as supply only by a generator",
                       reader->negative_loads);
    if (reader->tables[CASE_STORAGE])
        nr_text_warn(text, reader->tables[CASE_STORAGE], "storage does not count as supply");
    if (reader->first_unknown)
        nr_text_warn(text, reader->first_unknown,
                     "this value of %s, and any other that is no constant, is left out",
                     reader->unknown_name);
    if (reader->tables[CASE_DCLINE])
        nr_text_warn(text, reader->tables[CASE_DCLINE], "DC lines are left out");
    if (reader->first_change)
        nr_text_warn(text, reader->first_change,
                     "statements that rescale or set values are not run; attributes and supply are "
                     "as written");
}

netrel_status nr_matpower_read(nr_builder *builder)
{
    case_reader reader = {.builder = builder, .label.pool = builder->text->pool};
    NR_TRY(find_case_tables(&reader));
    NR_TRY(read_case_table(&reader, CASE_BUS, read_case_bus));
    NR_TRY(read_case_table(&reader, CASE_BUS_NAME, read_case_bus_name));
    NR_TRY(read_case_table(&reader, CASE_GEN, read_case_generator));
    NR_TRY(read_case_table(&reader, CASE_BRANCH, read_case_branch));
    NR_TRY(read_case_table(&reader, CASE_SWITCH, read_case_switch));
    warn_of_case_omissions(&reader);
    return NETREL_OK;
}
