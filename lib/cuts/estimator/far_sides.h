/* The search for likely cuts, by their far sides.
 *
 * A *far side* is a connected set of vertices without the root, and its cut is the links that lead
 * into it. The search lists each far side that holds some given vertices and lacks others. It finds
 * a short path from those inside to one outside, and branches on the first vertex of the path that
 * lies outside. A maximum flow, with the costs as capacities, gives the likeliest cut of a branch.
 *
 * A branch whose likeliest cut is below a threshold plays Russian roulette: it survives with a
 * probability in proportion, and its cuts are weighted to make up for that. So the weighted sum
 * over the listed cuts is an unbiased estimate of the sum over all. */
#ifndef NR_CUTS_ESTIMATOR_FAR_SIDES_H
#define NR_CUTS_ESTIMATOR_FAR_SIDES_H

#include "core/random.h"
#include "cuts/estimator/cut_network.h"

/* A cut that was found; its arrays are valid during the visit. */
typedef struct nr_far_side {
    const nr_bfs *members; /* its queue lists the far side */
    double weight;
    /* 0 if no roulette was played on the way to it. The cuts that survived one together have the
     * same number, and come in a row. */
    uint64_t survivor;
} nr_far_side;

typedef struct nr_far_side_task {
    int32_t inside[2], outside; /* vertices; all but the first may be -1 */
    int32_t failed;             /* a link between them that costs nothing, or -1 */
    int32_t rank;               /* vertices of a lower rank lie outside */
    /* The threshold is the lower of `absolute` and of `relative` times the larger of `reference`
     * and the likeliest cut. Either of the first two may be infinite. */
    double absolute, relative, reference;
    double allowance; /* past so many branches, the threshold keeps rising */
} nr_far_side_task;

/* Each thread needs its own. The caller sets the first five members. */
typedef struct nr_far_side_search {
    const nr_cut_network *network;
    const int32_t *ranks; /* by vertex; the root has 0 */
    nr_random *random;
    /* False ends the search. It is also called with NULL, every so much work. */
    bool (*visit)(void *user, const nr_far_side *side);
    void *user;

    double threshold, branches; /* of the last task */
    double work;                /* of all tasks, in vertices looked at */

    const nr_far_side_task *task;
    nr_bfs search;
    int32_t inside_count;
    uint8_t *is_outside;
    double *flow; /* by link, toward its second end */
    struct nr_search_change *changes;
    struct nr_search_frame *frames;
    int32_t *paths;
    size_t change_count, change_room, path_count, path_room;
    int32_t depth;
    uint64_t survivors;
    double next_rise, next_call;
    bool stopped;
} nr_far_side_search;

netrel_status nr_far_side_search_init(netrel_context *context, nr_pool *pool,
                                      nr_far_side_search *search);

/* False if `visit` ended it. */
bool nr_list_far_sides(nr_far_side_search *search, const nr_far_side_task *task);

#endif
