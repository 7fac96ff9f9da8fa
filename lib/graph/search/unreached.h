/* Consumers that are cut off even when everything works. */
#ifndef NR_GRAPH_SEARCH_UNREACHED_H
#define NR_GRAPH_SEARCH_UNREACHED_H

#include "graph/model.h"

/* Names them in a warning, since they more often mean a wrong file or source than a weak network.
 * It reads no probability, and gives up quietly when the run is stopped. */
netrel_status nr_warn_of_unreached(const nr_budget *budget, const nr_model *model);

#endif
