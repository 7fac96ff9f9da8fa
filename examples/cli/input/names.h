/* Links and nodes as people name them. */
#ifndef CLI_INPUT_NAMES_H
#define CLI_INPUT_NAMES_H

#include "app/app.h"

/* The nodes that an option lists by name, by label, or by an attribute: "tanks", "zone=3". */
int32_t *cli_nodes(cli *app, const netrel_graph *graph, const char *option, int32_t *count);

/* The component number of a name. "link:", "node:" or "group:" before it decides the kind; else it
 * is a node if `node` says so, or if no link has the name. */
int32_t cli_component(cli *app, const netrel_graph *graph, const char *name, bool node);

/* The same, or else all the links, or all the nodes, that NAME or NAME=VALUE selects. */
int32_t *cli_components(cli *app, const netrel_graph *graph, const char *name, bool node,
                        int32_t *count);

/* For a component number: "link" or "node"; its name; and for people "7 (A - B)" or "3 (Paris)". */
const char *cli_component_kind(const netrel_graph *graph, int32_t component);
const char *cli_component_name(const netrel_graph *graph, int32_t component);

/* The name for JSON and CSV, in which a group's starts with "group:". */
const char *cli_component_id(cli *app, const netrel_graph *graph, int32_t component);

/* The component number of a kind's index 0; and a component's kind, with its index unless NULL. */
int32_t cli_first_component(const netrel_graph *graph, int32_t kind);
int32_t cli_kind_of(const netrel_graph *graph, int32_t component, int32_t *index);
const char *cli_component_text(cli *app, const netrel_graph *graph, int32_t component);

#endif
