/* Preferential attachment, as in Gertsbakh and Shpungin, Network Reliability and Resilience. */
#include "generate/families.h"

#include <inttypes.h>

/* A random end of a random link is a node drawn in proportion to its degree. */
static void attach_by_degree(nr_draft *draft, int32_t node, int32_t share, int32_t *last_suitor)
{
    int32_t older = draft->links;
    while (draft->links < older + share) {
        uint32_t end = nr_random_below(&draft->random, 2 * (uint32_t)older);
        int32_t chosen = (end % 2 ? draft->to : draft->from)[end / 2];
        if (last_suitor[chosen] != node)
            nr_draft_link(draft, chosen, node);
        last_suitor[chosen] = node;
    }
}

netrel_status nr_draft_preferential(nr_draft *draft)
{
    int32_t nodes = 0, links = 0;
    NR_TRY(nr_draft_whole(draft, 0, "number of nodes", 1, &nodes));
    NR_TRY(nr_draft_whole(draft, 1, "number of links in all", nodes - 1, &links));
    if (links > nodes * (nodes - 1.0) / 2)
        return nr_fail(draft->context, NETREL_ERROR_ARGUMENT,
                       "%" PRId32 " nodes have fewer than %" PRId32 " pairs to link", nodes, links);
    int32_t *last_suitor = NR_NEW(&draft->pool, int32_t, nodes);
    NR_TRY(nr_draft_reserve(draft, nodes, links));
    for (int32_t node = 1; node < nodes; node++) {
        NR_TRY(nr_draft_poll(draft, node - 1, nodes));
        int32_t left = nodes - node, share = (links - draft->links + left - 1) / left;
        if (share < node)
            attach_by_degree(draft, node, share, last_suitor);
        else /* still in the kernel */
            for (int32_t older = 0; older < node; older++)
                nr_draft_link(draft, older, node);
    }
    return NETREL_OK;
}
