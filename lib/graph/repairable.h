/* A network whose components fail and are repaired, each on its own. */
#ifndef NR_GRAPH_REPAIRABLE_H
#define NR_GRAPH_REPAIRABLE_H

#include "graph/model.h"
#include "stats/quantity.h"

/* Mean up and repair times as a caller gives them: one row for all, or one for each component. */
typedef struct nr_repair_rows {
    const double *mtbf, *mttr;
    int32_t count;
} nr_repair_rows;

/* The model's p and q are the stationary probabilities. The arrays go by slot. */
typedef struct nr_repairable {
    nr_model model;
    const double *mtbf, *mttr;
    const double *cycles; /* failures in a unit of time */
} nr_repairable;

typedef struct nr_repair_measures {
    netrel_estimate availability;
    netrel_quantity frequency, outage;
} nr_repair_measures;

/* Checks the rows. The components with a filled row can fail. */
netrel_status nr_repairable_build(netrel_context *context, nr_pool *pool, const netrel_graph *graph,
                                  const netrel_criterion *criterion, int32_t level,
                                  nr_repair_rows rows, nr_repairable *network);

/* The mean outage that follows from the other two results, taken as independent. */
netrel_quantity nr_mean_outage(const nr_repairable *network, const nr_repair_measures *measures);

#endif
