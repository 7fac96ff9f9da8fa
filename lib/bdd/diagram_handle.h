/* The inside of the public diagram. */
#ifndef NR_BDD_DIAGRAM_HANDLE_H
#define NR_BDD_DIAGRAM_HANDLE_H

#include "bdd/diagram.h"

#include <netrel/diagram.h>

#include <stdatomic.h>

/* Fresh pages would cost more than a gradient does, so a handle keeps scratch space for one call.
 * A call that finds it taken by another thread brings its own. */
typedef struct nr_shared_scratch {
    atomic_flag taken;
    double *space;
} nr_shared_scratch;

struct netrel_diagram {
    nr_pool pool;
    nr_diagram *layers;
    int32_t *components;
    nr_shared_scratch *scratch;
};

#endif
