/** @file
 * Reading and writing networks.
 */
#ifndef NETREL_IO_H
#define NETREL_IO_H

#include <netrel/graph.h>

#ifdef __cplusplus
extern "C" {
#endif

/** File formats. */
enum netrel_format {
    NETREL_FORMAT_AUTO = 0 /**< Recognised by content. */
};

/** Reads a graph from a file in a ::netrel_format. @since 1.0 */
NETREL_API netrel_status netrel_graph_read(netrel_context *context, const char *path,
                                           int32_t format, netrel_graph **graph);

/** Reads a graph from memory. @p name stands for the file in messages, and may be NULL.
 * @since 1.0 */
NETREL_API netrel_status netrel_graph_parse(netrel_context *context, const char *name,
                                            const void *data, uint64_t size, int32_t format,
                                            netrel_graph **graph);

#ifdef __cplusplus
}
#endif

#endif
