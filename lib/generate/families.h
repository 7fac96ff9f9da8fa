/* What the generators share: the network in the making. */
#ifndef NR_GENERATE_FAMILIES_H
#define NR_GENERATE_FAMILIES_H

#include "core/random.h"
#include "graph/graph.h"

typedef struct nr_draft {
    netrel_context *context;
    nr_pool pool;
    nr_random random;
    const double *parameters;
    int32_t parameter_count;
    int32_t nodes, links;
    int32_t *from, *to;
    double *x, *y; /* NULL where the family has no coordinates */
} nr_draft;

/* Reads a parameter that is a whole number of at least `least`. */
netrel_status nr_draft_whole(nr_draft *draft, int32_t index, const char *what, int32_t least,
                             int32_t *value);

/* Checks the sizes against the limit and makes room for the links. */
netrel_status nr_draft_reserve(nr_draft *draft, double nodes, double links);

/* Polls at every so many steps of a loop. */
netrel_status nr_draft_poll(nr_draft *draft, int32_t step, int32_t steps);

static inline void nr_draft_link(nr_draft *draft, int32_t from, int32_t to)
{
    draft->from[draft->links] = from;
    draft->to[draft->links++] = to;
}

netrel_status nr_draft_grid(nr_draft *draft);
netrel_status nr_draft_hypercube(nr_draft *draft);
netrel_status nr_draft_complete(nr_draft *draft);
netrel_status nr_draft_dodecahedron(nr_draft *draft);
netrel_status nr_draft_path(nr_draft *draft);
netrel_status nr_draft_ring(nr_draft *draft);
netrel_status nr_draft_preferential(nr_draft *draft);
netrel_status nr_draft_geometric(nr_draft *draft);
netrel_status nr_draft_cubic(nr_draft *draft);

#endif
