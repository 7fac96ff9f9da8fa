/* From the builder's columns to a graph's attributes and probabilities. */
#include "io/builder/builder.h"

#include "core/number.h"

#include <math.h>

typedef struct value_transfer {
    nr_builder *builder;
    nr_records *list;
    const int32_t *records; /* by link or node of the graph, or -1 */
    int32_t count;          /* of those links or nodes */
    netrel_graph *graph;
    double *values; /* room for one of each component */
} value_transfer;

/* Values that the file does not give stay as the graph has them. */
static netrel_status transfer_column(const value_transfer *transfer, const nr_column *column,
                                     const char *name, double scale)
{
    int32_t kind = transfer->list->kind;
    const double *old = nr_graph_attribute(transfer->graph, kind, name);
    double missing = column->zero_if_missing ? 0 : NAN;
    for (int32_t i = 0; i < transfer->count; i++) {
        double value = nr_column_value(column, transfer->records[i], 0);
        transfer->values[i] = !isnan(value) ? value * scale : old ? old[i] : missing;
    }
    return netrel_graph_set_attribute(transfer->builder->text->context, transfer->graph, kind, name,
                                      transfer->values, transfer->count);
}

static bool column_is_attribute(const nr_column *column)
{
    return column->values && column->texts == 0 && !nr_column_is_p_or_q(column);
}

const nr_column *nr_standard_column(const nr_records *list, const char *standard)
{
    const nr_column *best = NULL;
    for (int32_t i = 0; i < list->keys.count; i++) {
        const nr_column *column = &list->columns[i];
        if (column_is_attribute(column) && column->standard &&
            strcmp(column->standard, standard) == 0 &&
            (!best || nr_span_is(nr_span_of(column->name), standard)))
            best = column;
    }
    return best;
}

static bool column_within(const nr_column *column, double bound)
{
    for (size_t i = 0; column && i < column->filled; i++)
        if (fabs(column->values[i]) > bound)
            return false;
    return column != NULL;
}

static const char *standard_name(const value_transfer *transfer, const nr_column *column)
{
    const nr_records *list = transfer->list;
    if (!column->standard || nr_standard_column(list, column->standard) != column)
        return NULL;
    int32_t axis = nr_span_among(nr_span_of(column->standard), "x|y");
    bool geographic = axis && transfer->builder->geographic &&
                      !nr_standard_column(list, "longitude") &&
                      column_within(nr_standard_column(list, "x"), 180) &&
                      column_within(nr_standard_column(list, "y"), 90);
    return !geographic ? column->standard : axis == 1 ? "longitude" : "latitude";
}

/* OSMnx, known by its attribute osmid, gives metres. A second table that covers only some links
 * leaves the unit known only if it names the same one. */
static netrel_status transfer_length(const value_transfer *transfer, const nr_column *column)
{
    const char *unit = nr_unit_in_name(column->name), *old = transfer->graph->length_unit;
    bool partial = nr_graph_attribute(transfer->graph, NETREL_LINKS, "length") &&
                   column->numbers < transfer->count;
    if (!unit)
        unit = transfer->builder->length_unit;
    if (!unit && nr_strings_find(&transfer->list->keys, "osmid", strlen("osmid")) >= 0)
        unit = "m";
    NR_TRY(transfer_column(transfer, column, "length", 1));
    transfer->graph->length_unit =
        partial && !(unit && old && strcmp(unit, old) == 0) ? NULL : unit;
    return NETREL_OK;
}

static netrel_status transfer_attribute(const value_transfer *transfer, const nr_column *column)
{
    const char *standard = standard_name(transfer, column);
    if (standard && column->scale != 1)
        nr_text_warn(transfer->builder->text, NULL, "%s is \"%s\" turned into hours", standard,
                     column->name);
    if (standard && strcmp(standard, "length") == 0)
        NR_TRY(transfer_length(transfer, column));
    else if (standard)
        NR_TRY(transfer_column(transfer, column, standard, column->scale));
    if (standard && (nr_span_is(nr_span_of(column->name), standard) ||
                     nr_span_among(nr_span_of(standard), "x|y|longitude|latitude")))
        return NETREL_OK;
    return transfer_column(transfer, column, column->name, 1);
}

static netrel_status transfer_attributes(const value_transfer *transfer)
{
    const nr_text *text = transfer->builder->text;
    const nr_records *list = transfer->list;
    NR_TRY(nr_check_memory(text->context, "the table of attributes",
                           transfer->builder->value_bytes +
                               (double)transfer->count * list->numeric_columns * sizeof(double)));
    for (int32_t i = 0; i < list->keys.count; i++) {
        const nr_column *column = &list->columns[i];
        if (column_is_attribute(column))
            NR_TRY(transfer_attribute(transfer, column));
        else if (column->texts > 0 && (column->standard || column->numbers >= column->texts))
            nr_text_warn(text, column->first_text,
                         "%s is not plainly a number here, so that attribute is kept as text",
                         column->name);
    }
    return NETREL_OK;
}

/* A capacity that a second table gives alone holds for both directions. */
static netrel_status clear_reverse_capacities(const value_transfer *transfer)
{
    const double *old = nr_graph_attribute(transfer->graph, NETREL_LINKS, "reverse_capacity");
    const nr_column *capacity = nr_standard_column(transfer->list, "capacity");
    if (!old || !capacity || nr_standard_column(transfer->list, "reverse_capacity"))
        return NETREL_OK;
    for (int32_t i = 0; i < transfer->count; i++)
        transfer->values[i] =
            isnan(nr_column_value(capacity, transfer->records[i], 0)) ? old[i] : NAN;
    return netrel_graph_set_attribute(transfer->builder->text->context, transfer->graph,
                                      NETREL_LINKS, "reverse_capacity", transfer->values,
                                      transfer->count);
}

/* Power tables have P and Q, and tables of pipes have p and q. One stray value is a slip instead.
 */
static bool is_other_quantity(const nr_column *column, bool has_partner)
{
    bool capital = *column->name != nr_lower(*column->name);
    return capital || has_partner
               ? 2 * column->improbable >= column->numbers
               : column->improbable > 1 && 2 * column->improbable > column->numbers;
}

/* Powers in per unit do lie in [0, 1], but do not sum to 1. */
static bool are_per_unit_powers(const nr_records *list, const nr_column *ps, const nr_column *qs)
{
    if (*ps->name != 'P' || *qs->name != 'Q')
        return false;
    int32_t balance = 0;
    for (int32_t i = 0; i < list->count; i++) {
        double excess = fabs(nr_column_value(ps, i, 0) + nr_column_value(qs, i, 0) - 1);
        balance += (excess > 0.01) - (excess <= 0.01);
    }
    return balance > 0;
}

static void make_plain_column(const nr_builder *builder, nr_records *list, nr_column *column)
{
    column->filled /= 2;
    for (size_t i = 0; i < column->filled; i++)
        column->values[i] = column->values[2 * i];
    column->role = NR_ROLE_NUMBER;
    column->improbable = 0;
    list->numeric_columns++;
    nr_text_warn(builder->text, column->first_improbable,
                 "%s is kept as a plain attribute, since a probability must lie between 0 and 1, "
                 "and p and q must sum to 1",
                 column->name);
}

netrel_status nr_builder_check_probabilities(nr_builder *builder, nr_records *list)
{
    nr_column *pair[2] = {NULL, NULL};
    for (int i = 0; i < 2; i++) {
        int32_t index = nr_strings_find(&list->keys, i ? "q" : "p", 1);
        pair[i] = index >= 0 && list->columns[index].values ? &list->columns[index] : NULL;
    }
    bool other = pair[0] && pair[1] && are_per_unit_powers(list, pair[0], pair[1]);
    for (int i = 0; i < 2; i++)
        other |= pair[i] && is_other_quantity(pair[i], pair[1 - i] != NULL);
    for (int i = 0; i < 2 && other; i++)
        if (pair[i])
            make_plain_column(builder, list, pair[i]);
    for (int32_t i = 0; i < list->keys.count; i++)
        if (list->columns[i].improbable > 0)
            return nr_malformed(builder->text, list->columns[i].first_improbable,
                                "%s is %s; a probability must lie between 0 and 1",
                                list->columns[i].name, NR_REAL(list->columns[i].improbable_value));
    return NETREL_OK;
}

static netrel_status find_p_or_q_column(const value_transfer *transfer, nr_role role,
                                        const nr_column **found)
{
    for (int32_t i = 0; i < transfer->list->keys.count; i++) {
        const nr_column *column = &transfer->list->columns[i];
        if (column->role != role || !column->values)
            continue;
        if (*found)
            return nr_malformed(transfer->builder->text, NULL,
                                "both \"%s\" and \"%s\" give the probability; keep one",
                                (*found)->name, column->name);
        *found = column;
    }
    return NETREL_OK;
}

static netrel_status transfer_probability(const value_transfer *transfer, const nr_column *ps,
                                          const nr_column *qs, int32_t i)
{
    const nr_text *text = transfer->builder->text;
    int32_t record = transfer->records[i];
    double p = ps ? nr_column_value(ps, record, 0) : NAN;
    double q = qs ? nr_column_value(qs, record, 0) : NAN;
    if (isnan(p) && isnan(q))
        return NETREL_OK;
    if (isnan(p))
        p = nr_column_value(qs, record, 1);
    else if (isnan(q))
        q = nr_column_value(ps, record, 1);
    netrel_status status = netrel_graph_set_probabilities(text->context, transfer->graph,
                                                          transfer->list->kind, &i, &p, &q, 1);
    if (status != NETREL_ERROR_ARGUMENT)
        return status;
    return nr_malformed(text, nr_record_place(transfer->builder, &transfer->list->records[record]),
                        "%s", text->context->error);
}

netrel_status nr_builder_apply(nr_builder *builder, nr_records *list, const int32_t *records,
                               netrel_graph *graph)
{
    const nr_text *text = builder->text;
    int32_t count = nr_graph_part(graph, list->kind)->count;
    value_transfer transfer = {builder, list,  records,
                               count,   graph, NR_RAW(text->pool, double, count)};
    NR_TRY(nr_text_check_pool(text));
    NR_TRY(transfer_attributes(&transfer));
    NR_TRY(clear_reverse_capacities(&transfer));
    nr_drop(text->pool, transfer.values);
    const nr_column *ps = NULL, *qs = NULL;
    NR_TRY(find_p_or_q_column(&transfer, NR_ROLE_P, &ps));
    NR_TRY(find_p_or_q_column(&transfer, NR_ROLE_Q, &qs));
    for (int32_t i = 0; (ps || qs) && i < count; i++)
        NR_TRY(transfer_probability(&transfer, ps, qs, i));
    return nr_builder_apply_texts(builder, list, records, graph);
}
