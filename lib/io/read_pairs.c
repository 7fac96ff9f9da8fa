/* The public calls that read the pairs of a service criterion. A reader gives each pair to the
 * builder as a link, and its names are then matched to the nodes of a graph. */
#include "io/formats/formats.h"

#include "graph/service.h"
#include "io/builder/headings.h"
#include "io/name_lookup.h"
#include "io/table/table.h"

#include <math.h>

typedef struct pair_source {
    const char *name, *path;
    const void *data;
    uint64_t size;
    int32_t format;
} pair_source;

typedef struct pair_list {
    int32_t *from, *to, count;
    double *weights;
} pair_list;

static netrel_status read_pair_table(nr_builder *builder)
{
    nr_rows rows;
    nr_header header;
    NR_TRY(nr_rows_open(builder->text, NR_TABLE_COMMENTS, &rows));
    rows.end_comment = '#';
    NR_TRY(nr_header_find(&rows, 0, &header));
    if (!header.place)
        return nr_malformed(builder->text, NULL,
                            "a table of pairs needs a header, such as \"from,to,weight\"");
    return nr_table_read(builder, &rows, &header, NETREL_LINKS);
}

static netrel_status read_pair_records(nr_builder *builder, int32_t format)
{
    const nr_text *text = builder->text;
    const nr_format *known = NULL;
    NR_TRY(nr_format_find(text->context, format, &known));
    if (format == NETREL_FORMAT_AUTO)
        format = nr_tntp_detect_trips(text) ? NETREL_FORMAT_TNTP : nr_format_by_content(text);
    if (format == NETREL_FORMAT_AUTO)
        NR_TRY(nr_refuse_unsupported(text));
    if (format == NETREL_FORMAT_TNTP)
        return nr_tntp_read_trips(builder);
    if (format == NETREL_FORMAT_SNDLIB)
        return nr_sndlib_read_demands(builder);
    if (format <= NETREL_FORMAT_CSV)
        return read_pair_table(builder);
    return nr_malformed(text, NULL,
                        "the format %s holds no pairs; they come from a table, a TNTP trips file "
                        "or an SNDlib network",
                        netrel_format_name(format));
}

/* NULL if there is none, and each pair weighs 1. */
static const nr_column *find_weight_column(const nr_builder *builder)
{
    const nr_column *best = NULL, *other = NULL;
    int32_t best_rank = INT32_MAX;
    for (int32_t i = 0; i < builder->links.keys.count; i++) {
        const nr_column *column = &builder->links.columns[i];
        int32_t rank = nr_span_among(NR_KEY(nr_span_of(column->name)),
                                     NR_PAIR_WEIGHT "|weights|demand|trips|traffic|flow|volume");
        if (rank && rank < best_rank) {
            best = column;
            best_rank = rank;
        }
        other = !other && column->numbers > 0 ? column : other;
    }
    if (!best && other)
        nr_text_warn(
            builder->text, NULL,
            "no column is headed \"weight\", so each pair weighs 1, and \"%s\" is left out",
            other->name);
    return best;
}

static netrel_status match_pairs(const nr_builder *builder, const nr_name_lookup *nodes,
                                 pair_list *pairs)
{
    const nr_text *text = builder->text;
    const nr_column *weights = find_weight_column(builder);
    int32_t loops = 0, negative = 0;
    for (int32_t row = 0; row < builder->links.count; row++) {
        const nr_record *record = &builder->links.records[row];
        const char *place = nr_record_place(builder, record);
        double weight = weights ? nr_column_value(weights, row, 0) : 1;
        int32_t ends[2];
        if (record->ends[0] < 0 || record->ends[1] < 0)
            return nr_malformed(text, place, "the pair lacks one of its nodes");
        if (!isfinite(weight))
            return nr_malformed(text, place, "the weight is missing, or is not plainly a number");
        for (int end = 0; end < 2; end++)
            NR_TRY(nr_name_lookup_resolve(
                nodes, nr_strings_at(&builder->nodes.ids, record->ends[end]), place, &ends[end]));
        negative += weight < 0;
        loops += weight > 0 && ends[0] == ends[1];
        if (weight > 0 && ends[0] != ends[1]) {
            pairs->from[pairs->count] = ends[0];
            pairs->to[pairs->count] = ends[1];
            pairs->weights[pairs->count++] = weight;
        }
    }
    nr_text_warn_count(text, NULL, "pairs from a node to itself are left out", loops);
    nr_text_warn_count(text, NULL, "pairs with a negative weight are left out", negative);
    if (pairs->count == 0)
        return nr_malformed(text, NULL,
                            "there is no consumer: no pair of two nodes has a weight above 0");
    return NETREL_OK;
}

static netrel_status load_pairs(netrel_context *context, netrel_criterion *criterion,
                                const netrel_graph *graph, pair_source source)
{
    nr_begin(context);
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_text text = {.context = context, .pool = &pool, .name = source.name ? source.name : "input"};
    NR_TRY(nr_text_load(&text, source.path, source.data, source.size));
    nr_builder builder = nr_builder_make(&text);
    NR_TRY(read_pair_records(&builder, source.format));
    int32_t rows = builder.links.count;
    if (nr_check_pair_count(context, rows) != NETREL_OK)
        return nr_past_limit(&text, NULL, "%s", context->error);
    pair_list pairs = {NR_RAW(&pool, int32_t, rows), NR_RAW(&pool, int32_t, rows), 0,
                       NR_RAW(&pool, double, rows)};
    nr_name_lookup nodes;
    NR_TRY(nr_name_lookup_init(&text, graph, NETREL_NODES, &nodes));
    NR_TRY(match_pairs(&builder, &nodes, &pairs));
    return netrel_criterion_set_pairs(context, criterion, pairs.from, pairs.to, pairs.weights,
                                      pairs.count);
}

netrel_status netrel_criterion_read_pairs(netrel_context *context, netrel_criterion *criterion,
                                          const netrel_graph *graph, const char *path,
                                          int32_t format)
{
    NR_NEED(context, criterion && graph && path);
    return load_pairs(context, criterion, graph, (pair_source){path, path, NULL, 0, format});
}

netrel_status netrel_criterion_parse_pairs(netrel_context *context, netrel_criterion *criterion,
                                           const netrel_graph *graph, const char *name,
                                           const void *data, uint64_t size, int32_t format)
{
    NR_NEED(context, criterion && graph && (data || size == 0));
    return load_pairs(context, criterion, graph, (pair_source){name, NULL, data, size, format});
}
