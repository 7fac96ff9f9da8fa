/* What `service` found, and its forms of output. */
#ifndef CLI_COMMANDS_SERVICE_RESULTS_H
#define CLI_COMMANDS_SERVICE_RESULTS_H

#include "input/repair_times.h"
#include "output/risks.h"

typedef struct service_results {
    cli_problem problem;
    const netrel_service *service;
    int32_t shown; /* of the consumers */
    netrel_estimate estimate;
    cli_risks risks;
    netrel_quantity total_weight, loss;
    netrel_quantity saifi, saidi, caidi, eens; /* with a size of 0 where there is none */
    int32_t exceed_count;
    double *losses;
    netrel_quantity *exceed;
} service_results;

/* Fills in the results of their `problem`, but for `shown` and the exceedance. */
void cli_compute_service(cli *app, const cli_repair_times *times, service_results *results);

/* By rank, the worst first. */
netrel_consumer cli_consumer_at(cli *app, const service_results *results, int32_t index);

/* By node, with a weight of 0 where there is no consumer. A node of several pairs gets their
 * weighted mean. The same mean of their standard errors bounds the error of that, however they are
 * correlated. */
netrel_consumer *cli_consumers_by_node(cli *app, const service_results *results);

void cli_print_service(cli *app, const service_results *results);

/* Writes the file of --geojson. */
void cli_map_service(cli *app, const service_results *results);

#endif
