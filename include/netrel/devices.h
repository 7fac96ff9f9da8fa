/** @file
 * Isolation and switching: valves, breakers and standby links.
 *
 * A device sits on a link, at one end. A *segment* is all the links and nodes that no device
 * parts, and is down while any of them is being repaired. A link whose attribute `standby` is set
 * is open in normal operation: at its devices, or if it has none at a switch on each end.
 *
 * With a switching time a fault has two stages. Until switching, everything out to the nearest
 * automatic devices is down, and standby links are open. Until the repair, only the segment is
 * down, and standby links are closed. Without a switching time there is only the second stage.
 *
 * Devices are served by netrel_service_compute(), netrel_service_compute_gradient() and
 * netrel_availability_compute(), for a criterion of ::NETREL_RULE_SERVICE with sources, on a graph
 * without groups or scenarios. They are also served by a design without a switching time, new links
 * or removals. Every other analysis fails with ::NETREL_ERROR_UNSUPPORTED.
 */
#ifndef NETREL_DEVICES_H
#define NETREL_DEVICES_H

#include <netrel/criterion.h>
#include <netrel/graph.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The kinds of device. @since 1.1 */
enum netrel_device {
    NETREL_DEVICE_MANUAL = 1,   /**< A valve or switch, which acts after the switching time. */
    NETREL_DEVICE_AUTOMATIC = 2 /**< A breaker, fuse or recloser, which acts at once. */
};

/** Replaces the graph's devices. Device i has the ::netrel_device `kinds[i]`, and sits on
 * `links[i]` at its end `nodes[i]`. Of two in one place, the automatic one counts. A length of 0
 * removes all devices.
 * @since 1.1 */
NETREL_API netrel_status netrel_graph_set_devices(netrel_context *context, netrel_graph *graph,
                                                  const int32_t *links, const int32_t *nodes,
                                                  const int32_t *kinds, int32_t length);

/** Replaces them with those of a table with the columns `link` (or `from` and `to`), `node` and
 * perhaps `kind`: `valve` (the default), `switch`, `breaker`, `fuse` or `recloser`.
 * @since 1.1 */
NETREL_API netrel_status netrel_graph_read_devices(netrel_context *context, netrel_graph *graph,
                                                   const char *path);

/** The same from memory; @p name, which may be NULL, is for messages. @since 1.1 */
NETREL_API netrel_status netrel_graph_parse_devices(netrel_context *context, netrel_graph *graph,
                                                    const char *name, const void *data,
                                                    uint64_t size);

/** Sets the length of the first stage, in the unit of the repair times. It starts as 0, which
 * skips that stage. The graph must have devices.
 * @since 1.1 */
NETREL_API netrel_status netrel_graph_set_switching(netrel_context *context, netrel_graph *graph,
                                                    double time);

/** Gives the segment of every link and then of every node, and their @p count. Segments are
 * numbered from 0, in the order of their first members. The graph must have devices.
 * @since 1.1 */
NETREL_API netrel_status netrel_graph_find_segments(netrel_context *context,
                                                    const netrel_graph *graph, int32_t *segments,
                                                    int32_t length, int32_t *count);

/** Gives, for every segment, the weight that is cut off while it alone is down and standby links
 * are closed. Consumers that nothing reaches anyway are not counted.
 * @since 1.1 */
NETREL_API netrel_status netrel_service_compute_segment_losses(netrel_context *context,
                                                               const netrel_graph *graph,
                                                               const netrel_criterion *criterion,
                                                               double *losses, int32_t length);

/** Gives what one more manual device would save: the fall in the expected weight that is not
 * served, counting single faults. Entry `2 * i` is for the first end of link i, and `2 * i + 1` for
 * its second. Standby links, and ends that have a device, get 0. The rows are those of service.h.
 * @retval NETREL_ERROR_LIMIT The graph has more than 30,000 links.
 * @since 1.1 */
NETREL_API netrel_status netrel_service_compute_device_savings(
    netrel_context *context, const netrel_graph *graph, const netrel_criterion *criterion,
    const double *mtbf, const double *mttr, int32_t rows, double *savings, int32_t length);

#ifdef __cplusplus
}
#endif

#endif
