/* The families that involve no chance. */
#include "generate/families.h"

#include <math.h>

netrel_status nr_draft_grid(nr_draft *draft)
{
    int32_t rows = 0, columns = 0;
    NR_TRY(nr_draft_whole(draft, 0, "number of rows", 1, &rows));
    NR_TRY(nr_draft_whole(draft, draft->parameter_count - 1, "number of columns", 1, &columns));
    double nodes = (double)rows * columns;
    NR_TRY(nr_draft_reserve(draft, nodes, 2 * nodes - rows - columns));
    for (int32_t node = 0; node < draft->nodes; node++) {
        if ((node + 1) % columns != 0)
            nr_draft_link(draft, node, node + 1);
        if (node + columns < draft->nodes)
            nr_draft_link(draft, node, node + columns);
    }
    return NETREL_OK;
}

netrel_status nr_draft_hypercube(nr_draft *draft)
{
    int32_t dimension = 0;
    NR_TRY(nr_draft_whole(draft, 0, "dimension", 0, &dimension));
    NR_TRY(nr_draft_reserve(draft, ldexp(1, dimension), ldexp(dimension, dimension - 1)));
    for (int32_t node = 0; node < draft->nodes; node++)
        for (int32_t bit = 1; bit < draft->nodes; bit *= 2)
            if (!(node & bit))
                nr_draft_link(draft, node, node | bit);
    return NETREL_OK;
}

netrel_status nr_draft_complete(nr_draft *draft)
{
    int32_t nodes = 0;
    NR_TRY(nr_draft_whole(draft, 0, "number of nodes", 1, &nodes));
    NR_TRY(nr_draft_reserve(draft, nodes, nodes * (nodes - 1.0) / 2));
    for (int32_t from = 0; from < nodes; from++)
        for (int32_t to = from + 1; to < nodes; to++)
            nr_draft_link(draft, from, to);
    return NETREL_OK;
}

/* As the generalized Petersen graph G(10, 2): a ring, spokes, and an inner ring that skips one. */
netrel_status nr_draft_dodecahedron(nr_draft *draft)
{
    NR_TRY(nr_draft_reserve(draft, 20, 30));
    for (int32_t i = 0; i < 10; i++) {
        nr_draft_link(draft, i, (i + 1) % 10);
        nr_draft_link(draft, i, 10 + i);
        nr_draft_link(draft, 10 + i, 10 + (i + 2) % 10);
    }
    return NETREL_OK;
}

static netrel_status draft_chain(nr_draft *draft, bool closed)
{
    int32_t nodes = 0;
    NR_TRY(nr_draft_whole(draft, 0, "number of nodes", closed ? 3 : 1, &nodes));
    NR_TRY(nr_draft_reserve(draft, nodes, nodes));
    for (int32_t node = 0; node + 1 < nodes; node++)
        nr_draft_link(draft, node, node + 1);
    if (closed)
        nr_draft_link(draft, nodes - 1, 0);
    return NETREL_OK;
}

netrel_status nr_draft_path(nr_draft *draft)
{
    return draft_chain(draft, false);
}

netrel_status nr_draft_ring(nr_draft *draft)
{
    return draft_chain(draft, true);
}
