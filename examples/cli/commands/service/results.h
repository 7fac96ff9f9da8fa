/* What `service` found, and its forms of output. */
#ifndef CLI_COMMANDS_SERVICE_RESULTS_H
#define CLI_COMMANDS_SERVICE_RESULTS_H

#include "input/problem.h"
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

void cli_print_service(cli *app, const service_results *results);

/* Writes the file of --geojson. */
void cli_map_service(cli *app, const service_results *results);

#endif
