/* Events of the form "one of these paths works", each stored once and with its probability.
 *
 * They are the nodes of a binary decision diagram, united by Bryant's apply. An event splits on its
 * first component into two disjoint cases, so where paths overlap nothing is counted twice. */
#ifndef NR_CUTS_MINIMAL_PATH_UNIONS_H
#define NR_CUTS_MINIMAL_PATH_UNIONS_H

#include "core/index_table.h"
#include "stats/estimate.h"

enum { NR_EVENT_NEVER, NR_EVENT_ALWAYS };

typedef struct nr_event {
    nr_chance chance;
    int32_t rank; /* of the component it splits on; its parts split on later ones */
    int32_t failed, working;
} nr_event;

typedef struct nr_unions {
    const nr_budget *budget;
    nr_pool *pool;
    const nr_chance *chances; /* by rank */
    nr_event *events;
    int32_t count, capacity;
    nr_index_table table;           /* finds an event by its parts */
    struct nr_known_union *known;   /* as many as the capacity; a newer one replaces an older */
    struct nr_pending_union *stack; /* one for each rank */
    uint32_t steps;
    double fraction; /* for progress reports */
} nr_unions;

netrel_status nr_unions_init(const nr_budget *budget, nr_pool *pool, const nr_chance *chances,
                             int32_t ranks, nr_unions *unions);

/* The event "`without` happens, or the component of this rank works and `with` happens". */
netrel_status nr_unions_join(nr_unions *unions, int32_t rank, int32_t without, int32_t with,
                             int32_t *event);

/* Counts work, and polls every few milliseconds. */
netrel_status nr_unions_poll(nr_unions *unions, size_t steps);

#endif
