/* netrel segments: what the devices isolate together, and whom that cuts off. */
#include "commands/commands.h"

#include "app/options.h"
#include "app/run.h"
#include "commands/importance/ranking.h"
#include "input/devices.h"
#include "input/names.h"
#include "input/network.h"
#include "output/json.h"
#include "output/table.h"

enum { SHORT_TABLE = 20, SHOWN_MEMBERS = 4 };

static const cli_option options[] = {
    {"sources", "A,B,...", "the nodes that feed the network, or a group such as 'supply'"},
    {"terminals", "A,B,...", "the consumers (default: all other nodes)"},
    {"weight", "NAME", "the node attribute that weighs each consumer (default: 1)"},
    {"undirected", NULL, "treat one-way links as two-way"},
    {"top", "N", "list only the first N (default: 20 in the table, all in JSON and CSV)"},
    {NULL, NULL, NULL},
};

typedef struct segment_list {
    const netrel_graph *graph;
    int32_t count, shown;
    cli_ranked *order;     /* a row's component is a segment */
    const double *losses;  /* by segment */
    int32_t *first, *next; /* the members, as lists of component numbers that end with -1 */
} segment_list;

static segment_list list_segments(cli *app, const cli_problem *problem)
{
    segment_list list = {.graph = problem->graph};
    int32_t all = netrel_graph_count(list.graph, NETREL_BOTH);
    const int32_t *segments = cli_segments(app, list.graph, &list.count);
    double *losses = CLI_NEW(app, double, list.count);
    cli_check(app, netrel_service_compute_segment_losses(app->context, list.graph,
                                                         problem->criterion, losses, list.count));
    list.losses = losses;
    list.order = cli_rank_values(app, losses, list.count);
    list.first = CLI_NEW(app, int32_t, list.count);
    list.next = CLI_NEW(app, int32_t, all);
    for (int32_t segment = 0; segment < list.count; segment++)
        list.first[segment] = -1;
    for (int32_t c = all - 1; c >= 0; c--) {
        list.next[c] = list.first[segments[c]];
        list.first[segments[c]] = c;
    }
    uint64_t top = cli_integer(app, "top", app->json || app->csv ? UINT64_MAX : SHORT_TABLE);
    list.shown = top < (uint64_t)list.count ? (int32_t)top : list.count;
    return list;
}

static void print_json(const segment_list *list)
{
    json_writer json = {0};
    json_object(&json, NULL);
    json_integer(&json, "segments", list->count);
    json_list(&json, "items");
    for (const cli_ranked *row = list->order; row < list->order + list->shown; row++) {
        json_object(&json, NULL);
        json_integer(&json, "segment", row->component + 1);
        json_real(&json, "loss", list->losses[row->component]);
        for (int32_t kind = NETREL_LINKS; kind <= NETREL_NODES; kind++) {
            json_list(&json, kind == NETREL_LINKS ? "links" : "nodes");
            for (int32_t c = list->first[row->component]; c >= 0; c = list->next[c])
                if (cli_kind_of(list->graph, c, NULL) == kind)
                    json_text(&json, NULL, cli_component_name(list->graph, c));
            json_end(&json);
        }
        json_end(&json);
    }
    json_end(&json);
    json_end(&json);
}

static void print_csv(cli *app, const segment_list *list)
{
    table rows = table_new(app, "segment,loss,kind,name");
    for (const cli_ranked *row = list->order; row < list->order + list->shown; row++)
        for (int32_t c = list->first[row->component]; c >= 0; c = list->next[c]) {
            table_integer(&rows, row->component + 1);
            table_real(&rows, list->losses[row->component], 0);
            table_text(&rows, cli_component_kind(list->graph, c));
            table_text(&rows, cli_component_name(list->graph, c));
        }
    table_print(&rows);
}

static void print_text(cli *app, const segment_list *list)
{
    table rows = table_new(app, "segment,cuts off,links,nodes,members");
    for (const cli_ranked *row = list->order; row < list->order + list->shown; row++) {
        int32_t members = 0, links = 0;
        const char *names = "";
        for (int32_t c = list->first[row->component]; c >= 0; c = list->next[c]) {
            links += cli_kind_of(list->graph, c, NULL) == NETREL_LINKS;
            if (members++ < SHOWN_MEMBERS)
                names = cli_format(app, "%s%s%s %s", names, *names ? ", " : "",
                                   cli_component_kind(list->graph, c),
                                   cli_component_name(list->graph, c));
        }
        table_integer(&rows, row->component + 1);
        table_text(&rows, cli_format(app, "%.6g", list->losses[row->component]));
        table_integer(&rows, links);
        table_integer(&rows, members - links);
        table_text(&rows, cli_format(app, "%s%s", names, members > SHOWN_MEMBERS ? ", ..." : ""));
    }
    table_print(&rows);
    if (list->shown < list->count)
        cli_note(app, "and %d more; see --top, --csv or --json", (int)(list->count - list->shown));
}

static void run(cli *app)
{
    if (!cli_has(app, "devices") || !cli_has(app, "sources"))
        cli_usage(app, "segments needs --devices and --sources");
    cli_problem problem = cli_read_problem(app);
    segment_list list = list_segments(app, &problem);
    if (app->json)
        print_json(&list);
    else
        (app->csv ? print_csv : print_text)(app, &list);
}

const cli_command segments_command = {
    .name = "segments",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "What valves or switches isolate together, and whom that cuts off",
    .example = "netrel segments rbts-bus2.csv --devices rbts-bus2-devices.csv --sources B2",
    .tables = {options, cli_input_options, cli_output_options},
    .run = run,
};
