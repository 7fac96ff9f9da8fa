/* netrel sets: minimal cuts, minimal paths or border states, written as they are found. */
#include "commands/commands.h"

#include "app/options.h"
#include "app/run.h"
#include "input/names.h"
#include "input/network.h"
#include "input/problem.h"
#include "output/json.h"
#include "output/table.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

static const cli_option options[] = {
    {"cuts", NULL, "list the minimal cuts, smallest first (the default)"},
    {"paths", NULL, "list the minimal paths"},
    {"border", NULL, "list the border states: what has failed, and whose repair brings it UP"},
    {"max-size", "K", "only sets of at most K components"},
    {"smallest", NULL, "only the cuts with the fewest components"},
    {"limit", "N", "stop after N sets"},
    {"count", NULL, "count the sets of each size, and list none"},
    {"time-limit", "SECONDS", "stop after this long"},
    {"memory-limit", "SIZE", "the most for the search (default 2G)"},
    {NULL, NULL, NULL},
};

typedef struct set_list {
    cli *app;
    cli_problem problem;
    json_writer json;
    bool cuts, border, count_only, qualify;
    const int32_t *activating; /* of the border state at hand */
    int32_t activating_count;
    int32_t max_size, stopped;
    int32_t shortest, longest; /* of the sets so far */
    uint64_t count, limit, *count_by_size;
    bool over_limit;
    const char **texts; /* by component, made on first use */
    netrel_smallest_cuts smallest;
    bool has_smallest;
} set_list;

/* Whether a name alone could stand for a link as well as a node. */
static bool names_clash(cli *app, const cli_problem *problem)
{
    bool both = (problem->flags & NETREL_BOTH) == NETREL_BOTH;
    for (int32_t node = 0, link = 0;
         both && node < netrel_graph_count(problem->graph, NETREL_NODES); node++)
        if (netrel_graph_find(app->context, problem->graph, NETREL_LINKS,
                              netrel_graph_name(problem->graph, NETREL_NODES, node),
                              &link) == NETREL_OK)
            return true;
    return false;
}

static const char *member_text(set_list *list, int32_t component)
{
    if (list->texts[component])
        return list->texts[component];
    const netrel_graph *graph = list->problem.graph;
    const char *text = list->cuts && !list->app->json
                           ? cli_component_text(list->app, graph, component)
                           : cli_component_name(graph, component);
    if (list->qualify || cli_kind_of(graph, component, NULL) == NETREL_GROUPS)
        text = cli_format(list->app, "%s:%s", cli_component_kind(graph, component), text);
    return list->texts[component] = text;
}

static void write_json_members(set_list *list, const char *key, const int32_t *components,
                               int32_t length)
{
    json_list(&list->json, key);
    for (int32_t i = 0; i < length; i++)
        json_text(&list->json, NULL, member_text(list, components[i]));
    json_end(&list->json);
}

static void write_json_set(set_list *list, const int32_t *components, int32_t length)
{
    if (!list->border) {
        write_json_members(list, NULL, components, length);
        return;
    }
    json_object(&list->json, NULL);
    write_json_members(list, "failed", components, length);
    write_json_members(list, "activating", list->activating, list->activating_count);
    json_end(&list->json);
}

static bool activates(const set_list *list, int32_t component)
{
    for (int32_t i = 0; i < list->activating_count; i++)
        if (list->activating[i] == component)
            return true;
    return false;
}

static void write_csv_set(const set_list *list, const int32_t *components, int32_t length)
{
    if (length == 0)
        printf("%" PRIu64 ",0,,\n", list->count);
    for (int32_t i = 0; i < length; i++) {
        printf("%" PRIu64 ",%" PRId32 ",%s,", list->count, length,
               cli_component_kind(list->problem.graph, components[i]));
        cli_put_csv_text(cli_component_id(list->app, list->problem.graph, components[i]));
        puts(!list->border ? "" : activates(list, components[i]) ? ",true" : ",false");
    }
}

static void write_plain_set(set_list *list, const int32_t *components, int32_t length)
{
    cli_clear_progress();
    for (int32_t i = 0; i < length; i++) {
        fputs(i > 0 ? ", " : "", stdout);
        cli_put_text(member_text(list, components[i]));
        fputs(activates(list, components[i]) ? "*" : "", stdout);
    }
    puts(length == 0 ? "(the empty set)" : "");
}

/* Waits for the first set, so that a refused problem leaves no half of an answer behind. */
static void open_list(set_list *list)
{
    if (list->app->json)
        json_object(&list->json, NULL);
    if (list->app->json && !list->count_only)
        json_list(&list->json, "sets");
    if (list->app->csv && !list->count_only)
        puts(list->border ? "set,size,kind,name,activating" : "set,size,kind,name");
}

static int32_t receive_set(void *user, const int32_t *components, int32_t length)
{
    set_list *list = user;
    list->over_limit = list->count == list->limit;
    if (list->over_limit)
        return 1;
    if (list->count++ == 0)
        open_list(list);
    list->count_by_size[length]++;
    list->shortest = length < list->shortest ? length : list->shortest;
    list->longest = length > list->longest ? length : list->longest;
    if (list->count_only)
        return 0;
    if (list->app->json)
        write_json_set(list, components, length);
    else if (list->app->csv)
        write_csv_set(list, components, length);
    else
        write_plain_set(list, components, length);
    return ferror(stdout);
}

static int32_t receive_border_state(void *user, const int32_t *failed, int32_t length,
                                    const int32_t *activating, int32_t count)
{
    set_list *list = user;
    list->activating = activating;
    list->activating_count = count;
    return receive_set(list, failed, length);
}

static netrel_status find_smallest(set_list *list)
{
    list->smallest.size = sizeof list->smallest;
    netrel_status status = netrel_smallest_cuts_compute(
        list->app->context, list->problem.graph, list->problem.criterion, 0, &list->smallest);
    list->has_smallest = status == NETREL_OK;
    return status;
}

/* Only if all the smallest cuts were listed, so that finding them again takes no longer. */
static void summarize_smallest(set_list *list)
{
    bool passed = list->stopped == NETREL_STOP_COMPLETE || list->longest > list->shortest;
    if (!list->cuts || list->has_smallest || list->count == 0 || !passed)
        return;
    if (cli_interrupted())
        cli_allot_time(list->app, 1);
    netrel_status status = find_smallest(list);
    bool late = status == NETREL_ERROR_LIMIT || status == NETREL_ERROR_CANCELLED;
    cli_check(list->app, late ? NETREL_OK : status);
}

static void write_json_summary(set_list *list)
{
    json_writer *json = &list->json;
    if (!list->count_only)
        json_end(json);
    json_text(json, "type", list->border ? "border" : list->cuts ? "cuts" : "paths");
    json_integer(json, "count", (int64_t)list->count);
    json_list(json, "count_by_size");
    for (int32_t size = 0; size <= list->longest; size++)
        json_integer(json, NULL, (int64_t)list->count_by_size[size]);
    json_end(json);
    json_bool(json, "complete", list->stopped == NETREL_STOP_COMPLETE);
    json_text(json, "stopped", list->over_limit ? "limit" : netrel_stop_name(list->stopped));
    if (list->has_smallest) {
        json_integer(json, "smallest_size", list->smallest.length);
        json_integer(json, "smallest_count", (int64_t)list->smallest.count);
        json_real(json, "burtin_pittel", list->smallest.burtin_pittel);
    }
    json_end(json);
}

static void write_counts(const set_list *list)
{
    table rows = table_new(list->app, "size,count");
    for (int32_t size = list->shortest; size <= list->longest; size++) {
        table_integer(&rows, size);
        table_integer(&rows, (int64_t)list->count_by_size[size]);
    }
    table_print(&rows);
}

static void write_plain_summary(const set_list *list)
{
    cli *app = list->app;
    if (list->count > 0 || list->count_only)
        cli_note(app, "%s", "");
    cli_note(app, "UP means       %s", cli_level_text(app, &list->problem, 0));
    cli_note(app, "%s  %" PRIu64 "%s%s",
             list->border ? "border states"
             : list->cuts ? "minimal cuts "
                          : "minimal paths",
             list->count,
             list->max_size ? cli_format(app, " of size at most %" PRId32, list->max_size) : "",
             list->stopped == NETREL_STOP_COMPLETE ? "" : ", so far: the list was cut short");
    if (list->border && list->count > 0 && !list->count_only)
        cli_note(app,
                 "Each line lists what has failed; the repair of any one with * brings it UP.");
    if (!list->has_smallest || list->smallest.count == 0)
        return;
    cli_note(app, "smallest cuts  %" PRIu64 " of size %" PRId32, list->smallest.count,
             list->smallest.length);
    if (!isnan(list->smallest.burtin_pittel))
        cli_note(app, "Burtin-Pittel  %.6g (the unreliability, if failures are rare)",
                 list->smallest.burtin_pittel);
}

/* A script must not take part of a list for the whole, unless it asked for just that many. */
static void report_short_list(const set_list *list)
{
    if (list->stopped == NETREL_STOP_COMPLETE || ferror(stdout))
        return;
    fflush(stdout);
    if (list->over_limit) {
        cli_warn("the list is incomplete: there are more sets than --limit allows");
        return;
    }
    const char *cause = list->stopped == NETREL_STOP_TIME     ? "the time limit ran out"
                        : list->stopped == NETREL_STOP_MEMORY ? "the memory limit was reached"
                                                              : "it was cancelled";
    const char *whole = list->cuts && list->longest > 1
                            ? cli_format(list->app, ", but has every cut of size at most %" PRId32,
                                         list->longest - 1)
                            : "";
    cli_fail(list->app, "the list is incomplete as %s%s; --max-size makes it shorter", cause,
             whole);
}

static set_list read_request(cli *app)
{
    cli_exclusive(app, "cuts", "paths");
    cli_exclusive(app, "smallest", "paths");
    cli_exclusive(app, "border", "cuts");
    cli_exclusive(app, "border", "paths");
    cli_exclusive(app, "border", "smallest");
    cli_exclusive(app, "smallest", "max-size");
    uint64_t max_size = cli_integer(app, "max-size", 0);
    set_list list = {.app = app,
                     .cuts = !cli_has(app, "paths") && !cli_has(app, "border"),
                     .border = cli_has(app, "border"),
                     .count_only = cli_has(app, "count"),
                     .max_size = max_size < INT32_MAX ? (int32_t)max_size : INT32_MAX,
                     .limit = cli_integer(app, "limit", UINT64_MAX),
                     .shortest = INT32_MAX};
    if (list.limit == 0 || (cli_has(app, "max-size") && max_size == 0))
        cli_usage(app, "--%s must be more than 0", list.limit == 0 ? "limit" : "max-size");
    list.problem = cli_read_problem(app);
    if (list.problem.levels > 1)
        cli_usage(app, "each level has its own sets; give one");
    int32_t components = netrel_graph_count(list.problem.graph, NETREL_ALL_KINDS);
    list.count_by_size = CLI_NEW(app, uint64_t, components + 1);
    list.texts = CLI_NEW(app, const char *, components);
    list.qualify = names_clash(app, &list.problem);
    return list;
}

static void run(cli *app)
{
    set_list list = read_request(app);
    if (cli_has(app, "smallest")) {
        cli_check(app, find_smallest(&list));
        list.max_size = list.smallest.length;
    }
    if (list.border)
        cli_check(app, netrel_sets_enumerate_border(app->context, list.problem.graph,
                                                    list.problem.criterion, 0, list.max_size,
                                                    receive_border_state, &list, &list.stopped));
    else
        cli_check(app,
                  netrel_sets_enumerate(app->context, list.problem.graph, list.problem.criterion, 0,
                                        list.cuts ? NETREL_SETS_CUTS : NETREL_SETS_PATHS,
                                        list.max_size, receive_set, &list, &list.stopped));
    if (list.count == 0)
        open_list(&list);
    summarize_smallest(&list);
    if (app->json)
        write_json_summary(&list);
    else if (list.count_only)
        write_counts(&list);
    write_plain_summary(&list);
    report_short_list(&list);
}

const cli_command sets_command = {
    .name = "sets",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "The minimal cuts, paths or border states, and the Burtin-Pittel approximation",
    .example = "netrel sets road.txt --terminals 1,10,12,18 --cuts --max-size 3 --q 0.01",
    .tables = {options, cli_criterion_options, cli_probability_options, cli_input_options,
               cli_output_options},
    .run = run,
};
