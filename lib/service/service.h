/* The inside of the handle that holds every consumer's results. */
#ifndef NR_SERVICE_SERVICE_H
#define NR_SERVICE_SERVICE_H

#include "results/risks.h"
#include "stats/quantity.h"

#include <netrel/service.h>

struct netrel_service {
    nr_pool pool;
    int32_t nodes; /* of the graph */
    int32_t count;
    netrel_consumer *consumers; /* the worst first */
    double total_weight;
    bool has_repairs;
    netrel_estimate estimate;
    netrel_quantity frequency, outage;
    nr_risks risks;
};

/* The expected weight that is not served. */
netrel_quantity nr_service_loss(const netrel_service *service);

#endif
