#include "input/names.h"

#include "app/options.h"

#include <stdio.h>
#include <string.h>

/* Looks for a name as typed, and then without the spaces that may follow a comma. */
static netrel_status find_typed(cli *app, const netrel_graph *graph, int32_t kind, const char *name,
                                int32_t *index)
{
    netrel_status status = netrel_graph_find(app->context, graph, kind, name, index);
    if (status == NETREL_ERROR_NOT_FOUND && *name == ' ')
        return netrel_graph_find(app->context, graph, kind, name + strspn(name, " "), index);
    return status;
}

int32_t *cli_nodes(cli *app, const netrel_graph *graph, const char *option, int32_t *count)
{
    int32_t words = 0, all = netrel_graph_count(graph, NETREL_NODES);
    char **names = cli_words(app, option, &words);
    int32_t *nodes = CLI_NEW(app, int32_t, all), *found = CLI_NEW(app, int32_t, all);
    bool *listed = CLI_NEW(app, bool, all);
    *count = 0;
    for (int32_t i = 0, matches = 0; i < words; i++) {
        netrel_status status = netrel_graph_find_all(app->context, graph, NETREL_NODES, names[i],
                                                     found, all, &matches);
        if (status == NETREL_ERROR_NOT_FOUND && *names[i] == ' ') /* as after a comma */
            status = netrel_graph_find_all(app->context, graph, NETREL_NODES,
                                           names[i] + strspn(names[i], " "), found, all, &matches);
        if (status != NETREL_OK)
            cli_fail(app, "--%s: %s", option, cli_error_text(app));
        for (const int32_t *node = found; node < found + matches; node++) {
            if (!listed[*node])
                nodes[(*count)++] = *node;
            listed[*node] = true;
        }
    }
    return nodes;
}

/* The kinds that a name may stand for, by its prefix, which is taken off. */
static int32_t kinds_of_name(const char **name, bool node)
{
    if (strncmp(*name, "group:", 6) == 0) {
        *name += 6;
        return NETREL_GROUPS;
    }
    int32_t marked = strncmp(*name, "link:", 5) == 0   ? NETREL_LINKS
                     : strncmp(*name, "node:", 5) == 0 ? NETREL_NODES
                                                       : 0;
    *name += marked ? 5 : 0;
    return marked ? marked : node ? NETREL_NODES : NETREL_BOTH;
}

static netrel_status find_component(cli *app, const netrel_graph *graph, int32_t kinds,
                                    const char *name, int32_t *index)
{
    netrel_status status = kinds & NETREL_LINKS ? find_typed(app, graph, NETREL_LINKS, name, index)
                                                : NETREL_ERROR_NOT_FOUND;
    if (status == NETREL_ERROR_NOT_FOUND && kinds & NETREL_NODES) {
        status = find_typed(app, graph, NETREL_NODES, name, index);
        *index += netrel_graph_count(graph, NETREL_LINKS);
    }
    if (kinds == NETREL_GROUPS) {
        status = find_typed(app, graph, NETREL_GROUPS, name, index);
        *index += netrel_graph_count(graph, NETREL_BOTH);
    }
    return status;
}

int32_t cli_component(cli *app, const netrel_graph *graph, const char *name, bool node)
{
    int32_t kinds = kinds_of_name(&name, node), index = 0;
    netrel_status status = find_component(app, graph, kinds, name, &index);
    if (status == NETREL_ERROR_NOT_FOUND && kinds == NETREL_BOTH)
        cli_fail(app, "no link or node has the id or label \"%s\"", name);
    cli_check(app, status);
    return index;
}

int32_t *cli_components(cli *app, const netrel_graph *graph, const char *name, bool node,
                        int32_t *count)
{
    const char *bare = name;
    int32_t kinds = kinds_of_name(&bare, node), *found = CLI_NEW(app, int32_t, 1);
    *count = 1;
    if (find_component(app, graph, kinds, bare, found) == NETREL_OK)
        return found;
    int32_t all = netrel_graph_count(graph, NETREL_ALL_KINDS);
    found = CLI_NEW(app, int32_t, all);
    const char *cause = NULL;
    for (int32_t kind = NETREL_LINKS; kind <= NETREL_GROUPS; kind *= 2) {
        if (!(kinds & kind))
            continue;
        if (netrel_graph_find_all(app->context, graph, kind, bare + strspn(bare, " "), found, all,
                                  count) == NETREL_OK) {
            for (int32_t i = 0; i < *count; i++)
                found[i] += cli_first_component(graph, kind);
            return found;
        }
        cause = cause ? cause : cli_error_text(app);
    }
    if (strchr(bare, '='))
        cli_fail(app, "%s", cause);
    *found = cli_component(app, graph, name, node); /* which refuses it */
    return found;
}

int32_t cli_first_component(const netrel_graph *graph, int32_t kind)
{
    return kind == NETREL_LINKS
               ? 0
               : netrel_graph_count(graph, kind == NETREL_NODES ? NETREL_LINKS : NETREL_BOTH);
}

int32_t cli_kind_of(const netrel_graph *graph, int32_t component, int32_t *index)
{
    int32_t kind = component < netrel_graph_count(graph, NETREL_LINKS)  ? NETREL_LINKS
                   : component < netrel_graph_count(graph, NETREL_BOTH) ? NETREL_NODES
                                                                        : NETREL_GROUPS;
    if (index)
        *index = component - cli_first_component(graph, kind);
    return kind;
}

const char *cli_component_kind(const netrel_graph *graph, int32_t component)
{
    int32_t kind = cli_kind_of(graph, component, NULL);
    return kind == NETREL_LINKS ? "link" : kind == NETREL_NODES ? "node" : "group";
}

const char *cli_component_name(const netrel_graph *graph, int32_t component)
{
    int32_t index = 0, kind = cli_kind_of(graph, component, &index);
    return netrel_graph_name(graph, kind, index);
}

const char *cli_component_id(cli *app, const netrel_graph *graph, int32_t component)
{
    const char *name = cli_component_name(graph, component);
    return cli_kind_of(graph, component, NULL) == NETREL_GROUPS ? cli_format(app, "group:%s", name)
                                                                : name;
}

static const char *label_or_name(const netrel_graph *graph, int32_t node)
{
    const char *label = netrel_graph_label(graph, NETREL_NODES, node);
    return label ? label : netrel_graph_name(graph, NETREL_NODES, node);
}

/* The ends of the links, fetched once for a graph, as a table may name every link. */
static const int32_t *link_ends(cli *app, const netrel_graph *graph, int32_t links)
{
    if (app->ends_graph != graph) {
        app->ends = CLI_NEW(app, int32_t, 2 * (size_t)links);
        cli_check(app,
                  netrel_graph_get_links(app->context, graph, app->ends, app->ends + links, links));
        app->ends_graph = graph;
    }
    return app->ends;
}

const char *cli_component_text(cli *app, const netrel_graph *graph, int32_t component)
{
    int32_t links = netrel_graph_count(graph, NETREL_LINKS);
    const char *name = cli_component_name(graph, component);
    if (cli_kind_of(graph, component, NULL) == NETREL_GROUPS)
        return name;
    if (component >= links) {
        const char *label = label_or_name(graph, component - links);
        return strcmp(label, name) == 0 ? name : cli_format(app, "%s (%s)", name, label);
    }
    const int32_t *ends = link_ends(app, graph, links);
    return cli_format(app, "%s (%s - %s)", name, label_or_name(graph, ends[component]),
                      label_or_name(graph, ends[links + component]));
}
