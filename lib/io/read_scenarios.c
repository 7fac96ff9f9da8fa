/* The public calls that read a table of scenarios. */
#include "core/number.h"
#include "graph/dependence/scenarios.h"
#include "io/member_table.h"

#include <math.h>

enum { CHANCE_COLUMN, Q_COLUMN, P_COLUMN, INTENSITY_COLUMN, SCENARIO_COLUMNS };

typedef struct scenario_reader {
    nr_member_table table;
    const nr_text *text;
    const netrel_graph *graph;
    int32_t columns[SCENARIO_COLUMNS];
    nr_scenarios made;
    size_t probability_room, loss_room;
    nr_index_list scenario_places, loss_places; /* offsets in the text */
} scenario_reader;

/* Puts the line before an error that a check of the graph has made. */
static netrel_status locate_error(const nr_text *text, const char *place, netrel_status status)
{
    if (status != NETREL_ERROR_ARGUMENT)
        return status;
    return nr_malformed(text, place, "%s", text->context->error);
}

static netrel_status note_place(const scenario_reader *reader, nr_index_list *list, int32_t index)
{
    return nr_index_list_set(reader->text, list, (size_t)index,
                             (int32_t)(reader->table.rows.place - reader->text->start));
}

/* Its probability may stand on any of its rows. */
static netrel_status read_scenario(scenario_reader *reader, double probability, int32_t *index)
{
    const nr_text *text = reader->text;
    const nr_rows *rows = &reader->table.rows;
    nr_scenarios *made = &reader->made;
    nr_span name = nr_table_cell(rows, reader->table.header.id);
    if (name.length == 0)
        return nr_malformed(text, rows->place, "the row names no scenario");
    *index = nr_strings_intern(text->pool, &made->names, name.at, name.length);
    double *all = nr_grow(text->pool, made->probabilities, &reader->probability_room,
                          (size_t)made->count + 1, sizeof *all);
    NR_TRY(nr_text_check_pool(text));
    made->probabilities = all;
    if (*index == made->count || (isnan(all[*index]) && !isnan(probability))) {
        made->count += *index == made->count;
        all[*index] = probability;
        return note_place(reader, &reader->scenario_places, *index);
    }
    if (isnan(probability) || probability == all[*index])
        return NETREL_OK;
    return nr_malformed(text, rows->place,
                        "scenario %s has the probability %s here, but %s on an earlier row",
                        NR_SHOW(name), NR_REAL(probability), NR_REAL(all[*index]));
}

/* Beside intensities, a blank is more likely a slip than a certain loss. */
static netrel_status measure_row_loss(const scenario_reader *reader, const double *values,
                                      nr_loss *loss)
{
    netrel_context *context = reader->text->context;
    if (isnan(values[Q_COLUMN]) && isnan(values[P_COLUMN]) && isnan(values[INTENSITY_COLUMN]) &&
        reader->columns[INTENSITY_COLUMN] >= 0)
        nr_warn(context, "%s: a row with neither q nor an intensity is a certain loss",
                reader->text->name);
    if (isnan(values[P_COLUMN]) || !isnan(values[INTENSITY_COLUMN]))
        return nr_loss_measure(context, reader->graph,
                               isnan(values[P_COLUMN]) ? values[Q_COLUMN] : 1 - values[P_COLUMN],
                               values[INTENSITY_COLUMN], loss);
    return nr_chance_read(context, &values[P_COLUMN],
                          isnan(values[Q_COLUMN]) ? NULL : &values[Q_COLUMN], 0, &loss->chance);
}

/* Such a row may give a scenario its probability, but no loss, and no group. */
static netrel_status check_memberless_row(const scenario_reader *reader)
{
    const nr_rows *rows = &reader->table.rows;
    bool has_more = nr_table_cell(rows, nr_member_table_column(&reader->table, "group")).length > 0;
    for (int i = Q_COLUMN; i < SCENARIO_COLUMNS; i++)
        has_more |= nr_table_cell(rows, reader->columns[i]).length > 0;
    return has_more ? nr_malformed(reader->text, rows->place, "the row names no link or node")
                    : NETREL_OK;
}

static netrel_status read_scenario_row(scenario_reader *reader)
{
    const nr_text *text = reader->text;
    nr_scenarios *made = &reader->made;
    double values[SCENARIO_COLUMNS];
    nr_loss loss = {0};
    for (int i = 0; i < SCENARIO_COLUMNS; i++)
        NR_TRY(nr_member_table_number(&reader->table, reader->columns[i], &values[i]));
    NR_TRY(read_scenario(reader, values[CHANCE_COLUMN], &loss.scenario));
    NR_TRY(nr_member_table_find(&reader->table));
    if (reader->table.members.count == 0)
        return check_memberless_row(reader);
    for (size_t i = 0; i < reader->table.members.count; i++) {
        loss.component = reader->table.members.items[i];
        NR_TRY(
            locate_error(text, reader->table.rows.place, measure_row_loss(reader, values, &loss)));
        made->losses = nr_grow(text->pool, made->losses, &reader->loss_room,
                               (size_t)made->loss_count + 1, sizeof loss);
        NR_TRY(nr_text_check_pool(text));
        NR_TRY(note_place(reader, &reader->loss_places, made->loss_count));
        made->losses[made->loss_count++] = loss;
    }
    return NETREL_OK;
}

/* A column of other words would be left out, and each of its losses would become certain. */
static void warn_of_unread_columns(const scenario_reader *reader)
{
    const nr_member_table *table = &reader->table;
    if (reader->columns[Q_COLUMN] >= 0 || reader->columns[P_COLUMN] >= 0 ||
        reader->columns[INTENSITY_COLUMN] >= 0)
        return;
    for (int32_t i = 0; i < table->header.count; i++)
        if (!nr_member_table_is_key(table, i) && i != reader->columns[CHANCE_COLUMN] &&
            table->header.headings[i].length > 0) {
            nr_text_warn(reader->text, table->header.place,
                         "no column is headed \"q\" or \"intensity\", so every loss is certain, "
                         "and \"%s\" is left out",
                         NR_SHOW(table->header.headings[i]));
            return;
        }
}

static netrel_status find_scenario_columns(scenario_reader *reader)
{
    static const char *const headings[SCENARIO_COLUMNS] = {
        "probability|prob|scenarioprobability|annualprobability", "q|pfail|failureprobability", "p",
        "intensity|im|pga"};
    for (int i = 0; i < SCENARIO_COLUMNS; i++)
        reader->columns[i] = nr_member_table_column(&reader->table, headings[i]);
    const nr_member_table *table = &reader->table;
    if (table->member_columns[0] < 0 && table->member_columns[1] < 0 && table->header.ends[0] < 0)
        return nr_malformed(reader->text, table->header.place,
                            "no column is headed \"link\" or \"node\"");
    if (reader->columns[CHANCE_COLUMN] < 0)
        return nr_malformed(reader->text, reader->table.header.place,
                            "no column is headed \"probability\"");
    warn_of_unread_columns(reader);
    return nr_member_table_start(&reader->table, reader->columns, SCENARIO_COLUMNS);
}

static netrel_status keep_scenarios(const scenario_reader *reader, netrel_graph *graph)
{
    const nr_text *text = reader->text;
    const nr_scenarios *made = &reader->made;
    double sum = 0;
    int32_t contrary = -1;
    if (made->count == 0)
        return nr_malformed(text, NULL, "the table has no scenario");
    for (int32_t i = 0; i < made->count; i++)
        NR_TRY(
            locate_error(text, text->start + reader->scenario_places.items[i],
                         nr_add_scenario_probability(text->context, nr_strings_at(&made->names, i),
                                                     made->probabilities[i], &sum)));
    netrel_status status = nr_graph_take_scenarios(text->context, graph, made, &contrary);
    return contrary < 0
               ? status
               : locate_error(text, text->start + reader->loss_places.items[contrary], status);
}

static netrel_status load_scenarios(netrel_context *context, netrel_graph *graph, const char *name,
                                    const char *path, const void *data, uint64_t size)
{
    nr_begin(context);
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_text text = {.context = context,
                    .pool = &pool,
                    .name = name ? name : "input",
                    .key_headings = "scenario|scenarioid|scenarioname|event|eventid"};
    scenario_reader reader = {.text = &text, .graph = graph};
    NR_TRY(nr_text_load(&text, path, data, size));
    NR_TRY(nr_member_table_open(&text, graph, "scenario,probability,link", &reader.table));
    NR_TRY(find_scenario_columns(&reader));
    NR_EACH_TABLE_ROW (&reader.table.rows, &reader.table.header)
        NR_TRY(read_scenario_row(&reader));
    return keep_scenarios(&reader, graph);
}

netrel_status netrel_graph_read_scenarios(netrel_context *context, netrel_graph *graph,
                                          const char *path)
{
    NR_NEED(context, graph && path);
    return load_scenarios(context, graph, path, path, NULL, 0);
}

netrel_status netrel_graph_parse_scenarios(netrel_context *context, netrel_graph *graph,
                                           const char *name, const void *data, uint64_t size)
{
    NR_NEED(context, graph && (data || size == 0));
    return load_scenarios(context, graph, name, NULL, data, size);
}
