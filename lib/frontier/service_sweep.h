/* The value of every node of a core, from one sweep forward and one back (after Nakamura, Inoue,
 * Nishino and Yasuda, who did so for client-server reliability). */
#ifndef NR_FRONTIER_SERVICE_SWEEP_H
#define NR_FRONTIER_SERVICE_SWEEP_H

#include "graph/reduction/service_tape.h"

/* Records the solution of a core. Stops with NETREL_ERROR_LIMIT past the memory or time limit, or
 * once it can tell that it would take more work than `*affordable` sweep states; the tape and the
 * core are then as they were. It takes the work that it did from `*affordable`. */
netrel_status nr_sweep_service(const nr_budget *budget, nr_tape *tape, const nr_service_core *core,
                               double *affordable);

#endif
