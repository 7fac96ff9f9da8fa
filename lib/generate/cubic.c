/* Random cubic graphs: pair three stubs a node at random, until the result is simple and
 * connected. About one pairing in eight is. */
#include "generate/families.h"

#include "graph/disjoint.h"

#include <inttypes.h>

static bool stubs_pair_simply(const int32_t *stubs, int32_t nodes, int32_t *far_end)
{
    for (int32_t i = 0; i < 3 * nodes; i++)
        far_end[stubs[i]] = stubs[i ^ 1] / 3;
    for (const int32_t *far = far_end; far < far_end + 3 * (size_t)nodes; far += 3)
        if (far[0] == far[1] || far[0] == far[2] || far[1] == far[2]) /* also true of a loop */
            return false;
    return true;
}

static bool link_paired_stubs(nr_draft *draft, const int32_t *far_end, int32_t *sets)
{
    int32_t pieces = draft->nodes;
    nr_disjoint_reset(sets, draft->nodes);
    draft->links = 0;
    for (int32_t stub = 0; stub < 3 * draft->nodes; stub++)
        if (stub / 3 < far_end[stub]) {
            nr_draft_link(draft, stub / 3, far_end[stub]);
            pieces -= nr_disjoint_join(sets, stub / 3, far_end[stub]);
        }
    return pieces == 1;
}

netrel_status nr_draft_cubic(nr_draft *draft)
{
    int32_t nodes = 0;
    NR_TRY(nr_draft_whole(draft, 0, "number of nodes", 4, &nodes));
    if (nodes % 2)
        return nr_fail(draft->context, NETREL_ERROR_ARGUMENT,
                       "a cubic graph has an even number of nodes, not %" PRId32, nodes);
    NR_TRY(nr_draft_reserve(draft, nodes, 1.5 * nodes));
    int32_t *stubs = NR_RAW(&draft->pool, int32_t, 3 * (size_t)nodes);
    int32_t *far_end = NR_RAW(&draft->pool, int32_t, 3 * (size_t)nodes);
    int32_t *sets = NR_RAW(&draft->pool, int32_t, nodes);
    NR_TRY(nr_pool_check(draft->context, &draft->pool));
    for (int32_t stub = 0; stub < 3 * nodes; stub++)
        stubs[stub] = stub;
    do {
        NR_TRY(nr_draft_poll(draft, 0, 1));
        nr_random_shuffle(&draft->random, stubs, 3 * nodes);
    } while (!stubs_pair_simply(stubs, nodes, far_end) || !link_paired_stubs(draft, far_end, sets));
    return NETREL_OK;
}
