/* EPANET input files. Pipes, pumps and valves are all links; closed ones are marked, since controls
 * may open them. As in EPANET, a keyword is known by its start. */
#include "io/formats/formats.h"

#include "core/number.h"
#include "io/text/numeral.h"

#include <math.h>

/* Those that are read, in the order of the enumeration, and then two that only SWMM has. */
#define EPANET_SECTIONS                                                                            \
    "junctions|reservoirs|tanks|pipes|pumps|valves|patterns|options|coordinates|demands|status|"   \
    "end|conduits|subcatchments"
#define EPANET_OTHER_SECTIONS                                                                      \
    "title|controls|rules|sources|emitters|leakage|curves|quality|roughness|energy|reactions|"     \
    "mixing|report|times|vertices|labels|backdrop|tags"

enum {
    EPANET_OTHER,
    EPANET_JUNCTIONS,
    EPANET_RESERVOIRS,
    EPANET_TANKS,
    EPANET_PIPES,
    EPANET_PUMPS,
    EPANET_VALVES,
    EPANET_PATTERNS,
    EPANET_OPTIONS,
    EPANET_COORDINATES, /* this and the next two refer to the sections above */
    EPANET_DEMANDS,
    EPANET_STATUS,
    EPANET_END
};

/* The bits of a link's state. */
enum {
    EPANET_IS_PUMP = 1,
    EPANET_IS_VALVE = 2,
    EPANET_HOLDS_PRESSURE = 4, /* a PRV or PSV, which closes against reverse flow */
    EPANET_IS_OPEN = 8,
    EPANET_IS_CLOSED = 16
};

typedef struct epanet_demand {
    int32_t node, pattern; /* a record; an index in `patterns`, or -1 for the default */
    bool listed;           /* in [DEMANDS], which replaces that of [JUNCTIONS] */
    double base;
} epanet_demand;

typedef struct epanet_pattern {
    double sum, length;
} epanet_pattern;

typedef struct epanet_reader {
    nr_builder *builder;
    nr_rows rows;
    bool ended;                     /* by [END] */
    nr_index_list states, junction; /* by link; by node, 1 for a junction */
    nr_strings link_ids;            /* only once [STATUS] needs them */
    nr_index_list link_of_id;
    nr_strings pattern_ids;
    epanet_pattern *patterns;
    epanet_demand *demands;
    size_t pattern_capacity, demand_count, demand_capacity;
    int32_t default_pattern;
    double multiplier;
} epanet_reader;

static nr_span epanet_section_name(const char *line)
{
    return nr_span_trim((nr_span){line + 1, strcspn(line + 1, "]\n")});
}

bool nr_epanet_detect(const nr_text *text)
{
    const char *at = nr_skip_comments(text->start, ";");
    return *at == '[' &&
           nr_span_among(epanet_section_name(at), EPANET_SECTIONS "|" EPANET_OTHER_SECTIONS);
}

static bool is_epanet_keyword(const nr_rows *rows, int32_t cell, const char *keyword)
{
    size_t length = strlen(keyword);
    return cell < rows->count && rows->cells[cell].length >= length &&
           nr_span_is((nr_span){rows->cells[cell].at, length}, keyword);
}

/* A number that a demand depends on. Without it the network stands, but that demand is NaN. */
static double epanet_factor(const nr_rows *rows, int32_t cell)
{
    double number = NAN;
    if (cell < rows->count &&
        nr_numeral_read(rows->cells[cell], 0, false, &number) == NR_NUMERAL_NUMBER)
        return number;
    nr_text_warn(rows->text, NULL,
                 "demands are left out where they, or their factors, are not numbers");
    return NAN;
}

/* A pattern may be named before it is defined. */
static netrel_status find_epanet_pattern(epanet_reader *reader, nr_span id, int32_t *index)
{
    const nr_text *text = reader->builder->text;
    int32_t known = reader->pattern_ids.count;
    epanet_pattern *patterns = nr_grow(text->pool, reader->patterns, &reader->pattern_capacity,
                                       (size_t)known + 1, sizeof *patterns);
    *index = nr_strings_intern(text->pool, &reader->pattern_ids, id.at, id.length);
    NR_TRY(nr_text_check_pool(text));
    reader->patterns = patterns;
    patterns[known] = (epanet_pattern){0, 0};
    return NETREL_OK;
}

static netrel_status read_epanet_pattern(epanet_reader *reader)
{
    int32_t index = 0;
    NR_TRY(find_epanet_pattern(reader, reader->rows.cells[0], &index));
    for (int32_t i = 1; i < reader->rows.count; i++) {
        reader->patterns[index].sum += epanet_factor(&reader->rows, i);
        reader->patterns[index].length++;
    }
    return NETREL_OK;
}

static netrel_status read_epanet_option(epanet_reader *reader)
{
    const nr_rows *rows = &reader->rows;
    if (is_epanet_keyword(rows, 0, "UNIT") && rows->count > 1)
        reader->builder->length_unit =
            nr_span_among(rows->cells[1], "lps|lpm|mld|cmh|cmd|cms|si") ? "m" : "ft";
    if (is_epanet_keyword(rows, 0, "PATT") && rows->count > 1)
        return find_epanet_pattern(reader, rows->cells[1], &reader->default_pattern);
    if (is_epanet_keyword(rows, 0, "DEMA") && is_epanet_keyword(rows, 1, "MULT") && rows->count > 2)
        reader->multiplier = epanet_factor(rows, 2);
    return NETREL_OK;
}

/* The base demand is in `cell`, and its pattern may follow. */
static netrel_status add_epanet_demand(epanet_reader *reader, int32_t node, int32_t cell,
                                       bool listed)
{
    const nr_rows *rows = &reader->rows;
    epanet_demand demand = {node, -1, listed, epanet_factor(rows, cell)};
    if (rows->count > cell + 1)
        NR_TRY(find_epanet_pattern(reader, rows->cells[cell + 1], &demand.pattern));
    epanet_demand *demands = nr_grow(rows->text->pool, reader->demands, &reader->demand_capacity,
                                     reader->demand_count + 1, sizeof *demands);
    if (!demands)
        return nr_out_of_memory(rows->text->context);
    reader->demands = demands;
    demands[reader->demand_count++] = demand;
    return NETREL_OK;
}

static netrel_status read_epanet_demand(epanet_reader *reader)
{
    const nr_rows *rows = &reader->rows;
    int32_t node = nr_builder_find_node(reader->builder, rows->cells[0]);
    if (node >= 0)
        return reader->junction.items[node] ? add_epanet_demand(reader, node, 1, true) : NETREL_OK;
    if (is_epanet_keyword(rows, 0, "MULT"))
        reader->multiplier = epanet_factor(rows, 1);
    else
        nr_text_warn(rows->text, NULL, "demands of nodes that do not exist are left out");
    return NETREL_OK;
}

static netrel_status read_epanet_node(epanet_reader *reader, int32_t section)
{
    nr_builder *builder = reader->builder;
    const nr_rows *rows = &reader->rows;
    nr_entry node;
    NR_TRY(nr_builder_add_node(builder, rows->place, rows->cells[0], &node));
    NR_TRY(nr_index_list_set(rows->text, &reader->junction, (size_t)node.record,
                             section == EPANET_JUNCTIONS));
    NR_TRY(nr_builder_set_cells(builder, node, rows, 1, "elevation"));
    if (section == EPANET_JUNCTIONS)
        return rows->count > 2 ? add_epanet_demand(reader, node.record, 2, false) : NETREL_OK;
    return nr_builder_mark_source(builder, node, section == EPANET_TANKS ? "tanks" : "reservoirs");
}

static bool is_epanet_zero(const nr_rows *rows, int32_t cell)
{
    double number = 1;
    return cell < rows->count &&
           nr_parse_real(rows->cells[cell].at, rows->cells[cell].length, &number) && number == 0;
}

static int32_t initial_epanet_state(const nr_rows *rows, int32_t section)
{
    if (section == EPANET_VALVES)
        return is_epanet_keyword(rows, 4, "PRV") || is_epanet_keyword(rows, 4, "PSV")
                   ? EPANET_IS_VALVE | EPANET_HOLDS_PRESSURE
                   : EPANET_IS_VALVE;
    if (section == EPANET_PIPES) /* the minor loss before the status is optional */
        return is_epanet_keyword(rows, 6, "CLOSED") || is_epanet_keyword(rows, 7, "CLOSED")
                   ? EPANET_IS_CLOSED
                   : 0;
    for (int32_t i = 3; i < rows->count; i += 2)
        if (is_epanet_keyword(rows, i, "SPEE") && is_epanet_zero(rows, i + 1))
            return EPANET_IS_PUMP | EPANET_IS_CLOSED;
    return EPANET_IS_PUMP;
}

static netrel_status read_epanet_link(epanet_reader *reader, int32_t section)
{
    nr_builder *builder = reader->builder;
    const nr_rows *rows = &reader->rows;
    nr_entry link;
    NR_TRY(nr_rows_need(rows, 3, "a link's id and its two nodes"));
    NR_TRY(nr_builder_add_link(builder, rows->place, rows->cells[1], rows->cells[2], &link));
    NR_TRY(nr_builder_set_id(builder, link, rows->cells[0]));
    NR_TRY(nr_index_list_set(rows->text, &reader->states, (size_t)link.record,
                             initial_epanet_state(rows, section)));
    if (section != EPANET_PIPES) { /* EPANET gives pumps and valves no length */
        NR_TRY(nr_builder_set_number(builder, link, "length", 0));
        return nr_builder_set_cells(builder, link, rows, 3,
                                    section == EPANET_VALVES ? "diameter" : "");
    }
    if (is_epanet_keyword(rows, 6, "CV") || is_epanet_keyword(rows, 7, "CV"))
        nr_last_record(&builder->links)->direction = NR_ONE_WAY;
    return nr_builder_set_cells(builder, link, rows, 3, "length diameter roughness");
}

/* The last cell is a status, or else a setting: that stops a pump at 0, and makes a valve act. */
static void change_epanet_state(const nr_rows *rows, int32_t *state)
{
    int32_t last = rows->count - 1, kind = *state & ~(EPANET_IS_OPEN | EPANET_IS_CLOSED);
    if (is_epanet_keyword(rows, last, "OPEN"))
        *state = kind | EPANET_IS_OPEN;
    else if (is_epanet_keyword(rows, last, "CLOSED") ||
             (kind == EPANET_IS_PUMP && is_epanet_zero(rows, last)))
        *state = kind | EPANET_IS_CLOSED;
    else if (kind)
        *state = kind;
}

/* A range is one of numbers if both its ends are, and else one of the alphabet. */
static netrel_status read_epanet_status_range(epanet_reader *reader)
{
    const nr_rows *rows = &reader->rows;
    const nr_records *links = &reader->builder->links;
    int64_t low = 0, high = 0;
    bool numbered = nr_span_whole(rows->cells[0], &low) && nr_span_whole(rows->cells[1], &high);
    char bounds[2][NR_SHOWN_SIZE];
    nr_show_span(rows->cells[0], bounds[0]);
    nr_show_span(rows->cells[1], bounds[1]);
    NR_TRY(nr_builder_imply(reader->builder, rows->place, links->count / 4.0));
    for (int32_t i = 0; i < links->count; i++) {
        const char *id = nr_strings_at(&links->ids, links->records[i].id);
        int64_t number = -1;
        nr_span_whole((nr_span){id, strspn(id, "0123456789")}, &number);
        if (numbered ? number >= low && number <= high
                     : strcmp(bounds[0], id) <= 0 && strcmp(id, bounds[1]) <= 0)
            change_epanet_state(rows, &reader->states.items[i]);
    }
    return NETREL_OK;
}

static netrel_status read_epanet_status(epanet_reader *reader)
{
    const nr_rows *rows = &reader->rows;
    const nr_records *links = &reader->builder->links;
    if (rows->count > 2)
        return read_epanet_status_range(reader);
    for (int32_t i = reader->link_ids.count > 0 ? links->count : 0; i < links->count; i++) {
        nr_span id = nr_span_at(&links->ids, links->records[i].id);
        int32_t index = nr_strings_intern(rows->text->pool, &reader->link_ids, id.at, id.length);
        NR_TRY(nr_text_check_pool(rows->text));
        NR_TRY(nr_index_list_set(rows->text, &reader->link_of_id, (size_t)index, i));
    }
    int32_t index = nr_strings_find(&reader->link_ids, rows->cells[0].at, rows->cells[0].length);
    if (index >= 0 && rows->count == 2)
        change_epanet_state(rows, &reader->states.items[reader->link_of_id.items[index]]);
    else
        nr_text_warn(rows->text, NULL,
                     "rows of [STATUS] without a known link and a status are left out");
    return NETREL_OK;
}

static netrel_status read_epanet_row(epanet_reader *reader, int32_t section)
{
    nr_builder *builder = reader->builder;
    const nr_rows *rows = &reader->rows;
    if (section <= EPANET_TANKS)
        return read_epanet_node(reader, section);
    if (section <= EPANET_VALVES)
        return read_epanet_link(reader, section);
    if (section <= EPANET_OPTIONS)
        return section == EPANET_OPTIONS ? read_epanet_option(reader) : read_epanet_pattern(reader);
    if (section >= EPANET_DEMANDS)
        return section == EPANET_STATUS ? read_epanet_status(reader) : read_epanet_demand(reader);
    nr_entry node = {&builder->nodes, nr_builder_find_node(builder, rows->cells[0]), rows->place};
    return node.record < 0 ? NETREL_OK : nr_builder_set_cells(builder, node, rows, 1, "x y");
}

static netrel_status read_epanet_sections(epanet_reader *reader, int32_t first, int32_t last)
{
    nr_rows *rows = &reader->rows;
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
                NR_TRY(read_epanet_row(reader, section));
        }
    }
    reader->ended = section == EPANET_END;
    return NETREL_OK;
}

/* A junction's demand is its mean over time. Where that is negative, water comes in. */
static netrel_status sum_epanet_demands(epanet_reader *reader)
{
    nr_builder *builder = reader->builder;
    epanet_demand *totals = NR_NEW(builder->text->pool, epanet_demand, builder->nodes.count);
    NR_TRY(nr_text_check_pool(builder->text));
    for (size_t i = 0; i < reader->demand_count; i++) { /* those of [JUNCTIONS] come first */
        epanet_demand demand = reader->demands[i], *total = &totals[demand.node];
        epanet_pattern pattern =
            reader->patterns[demand.pattern < 0 ? reader->default_pattern : demand.pattern];
        demand.base *= reader->multiplier * (pattern.length > 0 ? pattern.sum / pattern.length : 1);
        demand.base += total->listed ? total->base : 0;
        *total = demand;
    }
    int32_t inflows = 0;
    for (size_t i = 0; i < reader->demand_count; i++) {
        nr_entry node = {&builder->nodes, reader->demands[i].node, NULL};
        double total = totals[node.record].base;
        totals[node.record].base = NAN;
        if (!isnan(total))
            NR_TRY(nr_builder_set_number(builder, node, "demand", total));
        if (total < 0)
            NR_TRY(nr_builder_mark_source(builder, node, "inflows"));
        inflows += total < 0;
    }
    nr_text_warn_count(builder->text, NULL, "junctions with a negative demand count as supply",
                       inflows);
    return NETREL_OK;
}

static netrel_status mark_epanet_states(const epanet_reader *reader)
{
    nr_builder *builder = reader->builder;
    for (int32_t i = 0; i < builder->links.count; i++) {
        int32_t state = reader->states.items[i];
        nr_entry link = {&builder->links, i, nr_record_place(builder, &builder->links.records[i])};
        if (state & EPANET_IS_PUMP || (state & EPANET_HOLDS_PRESSURE && !(state & EPANET_IS_OPEN)))
            NR_TRY(nr_builder_set_number(builder, link, "no_backflow", 1));
        bool is_standby = builder->text->standby && !(state & EPANET_IS_PUMP);
        if (state & EPANET_IS_CLOSED)
            NR_TRY(nr_builder_set(builder, link, nr_span_of(is_standby ? "standby" : "closed"),
                                  nr_span_of("1")));
    }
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
    epanet_reader reader = {.builder = builder, .multiplier = 1};
    builder->length_unit = "ft"; /* the default unit of flow is the gallon a minute */
    NR_TRY(nr_rows_open(builder->text, ";", &reader.rows));
    reader.rows.end_comment = ';';
    NR_TRY(find_epanet_pattern(&reader, nr_span_of("1"), &reader.default_pattern));
    NR_TRY(read_epanet_sections(&reader, EPANET_JUNCTIONS, EPANET_OPTIONS));
    NR_TRY(read_epanet_sections(&reader, EPANET_COORDINATES, EPANET_STATUS));
    NR_TRY(sum_epanet_demands(&reader));
    NR_TRY(mark_epanet_states(&reader));
    return reader.ended ? NETREL_OK : check_unended_epanet(builder);
}
