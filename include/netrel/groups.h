/** @file
 * Groups: links and nodes that fail together, such as the fibres of one duct.
 *
 * A group is a component of its own. While it is failed, all its members are down. Groups may
 * overlap, and fail independently of each other and of their members' own failures. They can fail
 * whatever kinds the criterion's flags name, so an analysis needs a probability, or a row of its
 * data, for every group. The links then need none.
 *
 * Names, labels, attributes and probabilities of groups are set and read by the calls of graph.h,
 * with the kind ::NETREL_GROUPS. A group's component number is its index plus the number of links
 * and nodes. An analysis that cannot serve groups fails with ::NETREL_ERROR_UNSUPPORTED.
 */
#ifndef NETREL_GROUPS_H
#define NETREL_GROUPS_H

#include <netrel/graph.h>

#ifdef __cplusplus
extern "C" {
#endif

/** Replaces the graph's groups, and all their data, with @p count new ones.
 *
 * The group with the index `groups[i]` has the link or node with the component number `members[i]`.
 * A repeated member counts once. The groups are named by their position from 1.
 * @retval NETREL_ERROR_LIMIT More than 100,000,000 groups.
 * @since 1.1 */
NETREL_API netrel_status netrel_graph_set_groups(netrel_context *context, netrel_graph *graph,
                                                 int32_t count, const int32_t *groups,
                                                 const int32_t *members, int32_t length);

/** The number of a group's members. @since 1.1 */
NETREL_API int32_t netrel_graph_count_members(const netrel_graph *graph, int32_t group);

/** Reads the component numbers of a group's members, ascending. @since 1.1 */
NETREL_API netrel_status netrel_graph_get_members(netrel_context *context,
                                                  const netrel_graph *graph, int32_t group,
                                                  int32_t *members, int32_t length);

#ifdef __cplusplus
}
#endif

#endif
