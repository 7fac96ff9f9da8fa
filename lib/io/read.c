/* The public calls that read a graph. */
#include "io/formats/formats.h"

#include "core/sized.h"

#include <math.h>

static netrel_status check_options_apply(const nr_text *text, int32_t format)
{
    if (text->standby && format != NETREL_FORMAT_MATPOWER && format != NETREL_FORMAT_EPANET) {
        nr_text_error(text, NULL,
                      "only MATPOWER and EPANET files have a status that makes standby links; "
                      "in others, give links the attribute \"standby\"");
        return NETREL_ERROR_UNSUPPORTED;
    }
    if (format == NETREL_FORMAT_GEOJSON)
        return NETREL_OK;
    if (text->ends[0] && format > NETREL_FORMAT_CSV) {
        nr_text_error(text, NULL,
                      "only tables and GeoJSON have columns of ends to name; this is %s",
                      netrel_format_name(format));
        return NETREL_ERROR_UNSUPPORTED;
    }
    if (text->tolerance > 0) {
        nr_text_error(text, NULL, "a tolerance applies only to GeoJSON");
        return NETREL_ERROR_UNSUPPORTED;
    }
    return NETREL_OK;
}

static netrel_status build_from_text(nr_text *text, int32_t format, netrel_graph **graph)
{
    const nr_format *chosen = NULL;
    format = format == NETREL_FORMAT_AUTO ? nr_format_by_content(text) : format;
    NR_TRY(nr_format_find(text->context, format, &chosen));
    if (format == NETREL_FORMAT_AUTO)
        NR_TRY(nr_refuse_unsupported(text));
    NR_TRY(check_options_apply(text, format));
    nr_builder builder = nr_builder_make(text);
    builder.guessed = format == NETREL_FORMAT_AUTO;
    NR_TRY(chosen->read(&builder));
    return nr_builder_finish(&builder, graph);
}

static netrel_status load_graph(netrel_context *context, const char *name, const char *path,
                                const void *data, uint64_t size, const netrel_read_options *given,
                                netrel_graph **graph)
{
    netrel_read_options options;
    NR_TRY(NR_CHECK_SIZE(context, given, netrel_read_options));
    nr_import_sized(given, 0, &options, sizeof options);
    if (!options.from != !options.to ||
        (options.from && nr_span_is(nr_span_of(options.from), options.to)))
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "the ends need two different columns");
    if (!(options.tolerance >= 0 && isfinite(options.tolerance)) ||
        (options.from && options.tolerance > 0))
        return nr_fail(
            context, NETREL_ERROR_ARGUMENT,
            "a tolerance is finite and not negative, and cannot go with columns of ends");
    nr_begin(context);
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_text text = {.context = context,
                    .pool = &pool,
                    .name = name ? name : "input",
                    .ends = {options.from, options.to},
                    .tolerance = options.tolerance,
                    .standby = options.standby != 0};
    NR_TRY(nr_text_load(&text, path, data, size));
    netrel_graph *made = NULL;
    netrel_status status = build_from_text(&text, options.format, &made);
    return NR_DELIVER(status, made, graph, netrel_graph_free);
}

netrel_status netrel_graph_read_with(netrel_context *context, const char *path,
                                     const netrel_read_options *options, netrel_graph **graph)
{
    NR_NEED(context, path && graph);
    return load_graph(context, path, path, NULL, 0, options, graph);
}

netrel_status netrel_graph_parse_with(netrel_context *context, const char *name, const void *data,
                                      uint64_t size, const netrel_read_options *options,
                                      netrel_graph **graph)
{
    NR_NEED(context, graph && (data || size == 0));
    return load_graph(context, name, NULL, data, size, options, graph);
}

netrel_status netrel_graph_read(netrel_context *context, const char *path, int32_t format,
                                netrel_graph **graph)
{
    netrel_read_options options = {sizeof options, .format = format};
    return netrel_graph_read_with(context, path, &options, graph);
}

netrel_status netrel_graph_parse(netrel_context *context, const char *name, const void *data,
                                 uint64_t size, int32_t format, netrel_graph **graph)
{
    netrel_read_options options = {sizeof options, .format = format};
    return netrel_graph_parse_with(context, name, data, size, &options, graph);
}
