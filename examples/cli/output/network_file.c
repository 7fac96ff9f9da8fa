#include "output/network_file.h"

#include "app/options.h"
#include "app/outputs.h"
#include "app/run.h"

#include <math.h>

static cli_buffer *format_graph(cli *app, const netrel_graph *graph, int32_t format)
{
    cli_buffer *file = cli_buffer_new(app);
    format = format ? format : netrel_format_by_extension(cli_text(app, "output"));
    cli_start_writing(app);
    cli_check(app, netrel_graph_print(app->context, graph, format, cli_buffer_add, file));
    cli_end_writing(app);
    return file;
}

void cli_write_graph(cli *app, const netrel_graph *graph, int32_t format)
{
    cli_write_output(format_graph(app, graph, format), "output");
}

void cli_check_network_outputs(cli *app, const netrel_graph *graph)
{
    if (cli_has(app, "output"))
        format_graph(app, graph, NETREL_FORMAT_AUTO);
    if (cli_has(app, "geojson") && !cli_names_file(app, "geojson"))
        cli_usage(app, "--geojson needs a file, as the results go to standard output");
    if (cli_has(app, "geojson"))
        format_graph(app, graph, NETREL_FORMAT_GEOJSON);
}

cli_map cli_map_new(cli *app, const netrel_graph *graph)
{
    netrel_graph *copy = NULL;
    cli_check(app, netrel_graph_copy(app->context, graph, &copy));
    return (cli_map){app, own_graph(app, copy)};
}

double *cli_map_blank(const cli_map *map)
{
    int32_t count = netrel_graph_count(map->graph, NETREL_ALL_KINDS);
    double *values = CLI_NEW(map->app, double, count);
    for (int32_t i = 0; i < count; i++)
        values[i] = NAN;
    return values;
}

void cli_map_numbers(const cli_map *map, const char *name, const double *values)
{
    for (int32_t kind = NETREL_LINKS; kind <= NETREL_NODES; kind++) {
        int32_t count = netrel_graph_count(map->graph, kind), first = 0;
        while (first < count && isnan(values[first]))
            first++;
        if (first < count)
            cli_check(map->app, netrel_graph_set_attribute(map->app->context, map->graph, kind,
                                                           name, values, count));
        values += count;
    }
}

void cli_map_texts(const cli_map *map, const char *name, const char *const *texts)
{
    for (int32_t kind = NETREL_LINKS; kind <= NETREL_NODES; kind++) {
        int32_t count = netrel_graph_count(map->graph, kind), first = 0;
        while (first < count && !texts[first])
            first++;
        if (first < count)
            cli_check(map->app, netrel_graph_set_text_attribute(map->app->context, map->graph, kind,
                                                                name, texts, count));
        texts += count;
    }
}

void cli_map_write(const cli_map *map)
{
    cli_write_output(format_graph(map->app, map->graph, NETREL_FORMAT_GEOJSON), "geojson");
}
