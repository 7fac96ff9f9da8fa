/* The devices of a graph, and the segments that they part. */
#ifndef NR_GRAPH_DEPENDENCE_DEVICES_H
#define NR_GRAPH_DEPENDENCE_DEVICES_H

#include "graph/graph.h"

#include <netrel/devices.h>

typedef struct nr_link_devices {
    uint8_t ends[2]; /* at `from` and at `to`: a netrel_device, or 0 */
} nr_link_devices;

typedef enum nr_fault_stage { NR_UNTIL_SWITCHING, NR_UNTIL_REPAIR } nr_fault_stage;

/* What a fault takes down in one stage. */
typedef struct nr_segments {
    int32_t count;
    int32_t *of;            /* by component number */
    nr_link_devices *parts; /* by link: whether each end parts it from its node */
    uint8_t *is_standby;    /* by link */
} nr_segments;

netrel_status nr_find_segments(netrel_context *context, nr_pool *pool, const netrel_graph *graph,
                               nr_fault_stage stage, nr_segments *segments);

netrel_status nr_check_device_place(netrel_context *context, const netrel_graph *graph,
                                    int32_t link, int32_t node);

netrel_status nr_need_devices(netrel_context *context, const netrel_graph *graph);

/* For work that cannot serve devices. `what` names it, as in "a spectrum". */
netrel_status nr_refuse_devices(netrel_context *context, const netrel_graph *graph,
                                const char *what);

#endif
