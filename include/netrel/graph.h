/** @file
 * The network: nodes and links with names, attributes and probabilities.
 *
 * A graph's shape is fixed when it is made. Calls here take time linear in their arrays, and
 * `kind` is ::NETREL_LINKS, ::NETREL_NODES or ::NETREL_GROUPS (see groups.h) unless said.
 *
 * The analyses read these attributes:
 * - a link's `capacity` (default 1), for flow, and its `reverse_capacity`, from its second end to
 *   its first, where that differs;
 * - a link's `no_backflow`, where 1 makes it one-way if the criterion has sources, as a pump is;
 * - a node's `through`, where 0 means that paths may start or end at the node but not pass it.
 */
#ifndef NETREL_GRAPH_H
#define NETREL_GRAPH_H

#include <netrel/context.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A network. Parallel links, loops and separate pieces are all allowed. */
typedef struct netrel_graph netrel_graph;

/** Makes a graph whose link i joins the nodes `from[i]` and `to[i]`, both ways.
 *
 * Nodes and links are named by their position from 1, and have no probabilities.
 * @retval NETREL_ERROR_LIMIT More than 100,000,000 nodes or links.
 * @since 1.0 */
NETREL_API netrel_status netrel_graph_new(netrel_context *context, int32_t nodes,
                                          const int32_t *from, const int32_t *to, int32_t links,
                                          netrel_graph **graph);

/** Makes an independent copy. @since 1.0 */
NETREL_API netrel_status netrel_graph_copy(netrel_context *context, const netrel_graph *graph,
                                           netrel_graph **copy);

/** Makes a copy without the listed links. The others keep their names, and all nodes and
 * groups stay.
 * @since 1.1 */
NETREL_API netrel_status netrel_graph_drop_links(netrel_context *context, const netrel_graph *graph,
                                                 const int32_t *links, int32_t length,
                                                 netrel_graph **result);

/** Frees a graph. @since 1.0 */
NETREL_API void netrel_graph_free(netrel_graph *graph);

/** The number of components of a kind, which may also be ::NETREL_BOTH or ::NETREL_ALL_KINDS.
 * @since 1.0 */
NETREL_API int32_t netrel_graph_count(const netrel_graph *graph, int32_t kind);

/** Counts the connected pieces, taking every link as two-way. @since 1.0 */
NETREL_API netrel_status netrel_graph_count_pieces(netrel_context *context,
                                                   const netrel_graph *graph, int32_t *pieces);

/** Reads the ends of every link. @since 1.0 */
NETREL_API netrel_status netrel_graph_get_links(netrel_context *context, const netrel_graph *graph,
                                                int32_t *from, int32_t *to, int32_t length);

/** Marks each link as one-way (nonzero), leading from its `from` to its `to`, or two-way.
 * @since 1.0 */
NETREL_API netrel_status netrel_graph_set_one_way(netrel_context *context, netrel_graph *graph,
                                                  const uint8_t *one_way, int32_t length);

/** Reads 1 for each one-way link and 0 for each other. @since 1.0 */
NETREL_API netrel_status netrel_graph_get_one_way(netrel_context *context,
                                                  const netrel_graph *graph, uint8_t *one_way,
                                                  int32_t length);

/** Names every link or every node. The names must differ. @since 1.0 */
NETREL_API netrel_status netrel_graph_set_names(netrel_context *context, netrel_graph *graph,
                                                int32_t kind, const char *const *names,
                                                int32_t length);

/** Labels every link or every node. Labels may repeat; NULL or "" is none. @since 1.0 */
NETREL_API netrel_status netrel_graph_set_labels(netrel_context *context, netrel_graph *graph,
                                                 int32_t kind, const char *const *labels,
                                                 int32_t length);

/** A name, owned by the graph until its names are set again. @since 1.0 */
NETREL_API const char *netrel_graph_name(const netrel_graph *graph, int32_t kind, int32_t index);

/** A label or NULL, owned by the graph until its labels are set again. @since 1.0 */
NETREL_API const char *netrel_graph_label(const netrel_graph *graph, int32_t kind, int32_t index);

/** Finds a link or node by name, in constant time, or else by a label that it alone has.
 * @retval NETREL_ERROR_NOT_FOUND Nothing has that name or label.
 * @retval NETREL_ERROR_ARGUMENT Several share the label; the text lists their names.
 * @since 1.0 */
NETREL_API netrel_status netrel_graph_find(netrel_context *context, const netrel_graph *graph,
                                           int32_t kind, const char *name, int32_t *index);

/** Lists the links or nodes that a name stands for. The first of these that applies counts:
 *
 * - The one that netrel_graph_find() finds.
 * - For the name of an attribute, such as `supply`, those where it is set: it is neither missing
 *   nor 0, nor a word such as `no`, `false`, `off`, `none` or `NA`.
 * - For `NAME=VALUE`, those whose attribute has that number or that text, in any ASCII case. An
 *   empty VALUE means a missing one. `label` and `name` also stand for the labels.
 *
 * @p indices has room for all links or all nodes, and gets @p count of them in ascending order.
 * @retval NETREL_ERROR_NOT_FOUND The name stands for none.
 * @since 1.1 */
NETREL_API netrel_status netrel_graph_find_all(netrel_context *context, const netrel_graph *graph,
                                               int32_t kind, const char *name, int32_t *indices,
                                               int32_t length, int32_t *count);

/** Adds or replaces a numeric attribute. NaN marks a missing value. Attribute names are compared
 * without regard to ASCII case.
 * @retval NETREL_ERROR_LIMIT More than 1024 attributes of one kind.
 * @since 1.0 */
NETREL_API netrel_status netrel_graph_set_attribute(netrel_context *context, netrel_graph *graph,
                                                    int32_t kind, const char *name,
                                                    const double *values, int32_t length);

/** Reads an attribute.
 * @retval NETREL_ERROR_NOT_FOUND There is no such attribute; the text lists those there are.
 * @since 1.0 */
NETREL_API netrel_status netrel_graph_get_attribute(netrel_context *context,
                                                    const netrel_graph *graph, int32_t kind,
                                                    const char *name, double *values,
                                                    int32_t length);

/** The name of an attribute, owned by the graph; NULL past the last one. @since 1.0 */
NETREL_API const char *netrel_graph_attribute_name(const netrel_graph *graph, int32_t kind,
                                                   int32_t index);

/** Adds or replaces a text attribute. NULL or "" marks a missing value. Text attributes are listed
 * apart from numeric ones, and their names too are compared without regard to ASCII case.
 * @retval NETREL_ERROR_LIMIT More than 1024 text attributes of one kind.
 * @since 1.1 */
NETREL_API netrel_status netrel_graph_set_text_attribute(netrel_context *context,
                                                         netrel_graph *graph, int32_t kind,
                                                         const char *name, const char *const *texts,
                                                         int32_t length);

/** One link's or node's value of a text attribute, or NULL. The graph owns it until that attribute
 * is set again. @since 1.1 */
NETREL_API const char *netrel_graph_text_attribute(const netrel_graph *graph, int32_t kind,
                                                   const char *name, int32_t index);

/** The name of a text attribute, owned by the graph; NULL past the last one. @since 1.1 */
NETREL_API const char *netrel_graph_text_attribute_name(const netrel_graph *graph, int32_t kind,
                                                        int32_t index);

/** Sets the probabilities of working, @p p, and of failing, @p q.
 *
 * Give either or both; both must sum to 1. Give the small one where you can: a double near 1 holds
 * few digits of its complement. With neither, the components lose their probability and never fail.
 *
 * @p indices says which links or nodes to set. If it is NULL, all are set: @p length is then their
 * number, or 1 to give them all the same value.
 * @since 1.0 */
NETREL_API netrel_status netrel_graph_set_probabilities(netrel_context *context,
                                                        netrel_graph *graph, int32_t kind,
                                                        const int32_t *indices, const double *p,
                                                        const double *q, int32_t length);

/** Reads the probabilities, NaN where there is none. @p p or @p q may be NULL. @since 1.0 */
NETREL_API netrel_status netrel_graph_get_probabilities(netrel_context *context,
                                                        const netrel_graph *graph, int32_t kind,
                                                        double *p, double *q, int32_t length);

#ifdef __cplusplus
}
#endif

#endif
