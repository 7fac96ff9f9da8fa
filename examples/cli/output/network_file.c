#include "output/network_file.h"

#include "app/options.h"
#include "app/outputs.h"
#include "app/run.h"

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
}
