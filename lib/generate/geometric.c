/* Random geometric graphs. Points are binned in cells no narrower than the radius. */
#include "generate/families.h"

#include "core/number.h"

#include <math.h>

typedef struct point_bins {
    double radius;
    int32_t side;
    int32_t *first, *next; /* lists of node + 1, by cell */
} point_bins;

static int32_t bin_of(const point_bins *bins, double coordinate)
{
    return NR_MIN((int32_t)(coordinate * bins->side), bins->side - 1);
}

/* Counts the later nodes within reach, and links them once there is room for links. */
static int32_t reach_from_point(nr_draft *draft, const point_bins *bins, int32_t node)
{
    int32_t row = bin_of(bins, draft->y[node]), column = bin_of(bins, draft->x[node]), found = 0;
    for (int32_t r = NR_MAX(row - 1, 0); r <= NR_MIN(row + 1, bins->side - 1); r++)
        for (int32_t c = NR_MAX(column - 1, 0); c <= NR_MIN(column + 1, bins->side - 1); c++)
            for (int32_t at = bins->first[r * bins->side + c]; at; at = bins->next[at - 1]) {
                double dx = draft->x[at - 1] - draft->x[node];
                double dy = draft->y[at - 1] - draft->y[node];
                bool near = at - 1 > node && dx * dx + dy * dy <= bins->radius * bins->radius;
                found += near;
                if (near && draft->from)
                    nr_draft_link(draft, node, at - 1);
            }
    return found;
}

static netrel_status reach_from_all(nr_draft *draft, const point_bins *bins, double *links)
{
    *links = 0;
    for (int32_t node = 0; node < draft->nodes && *links <= NR_MAX_SIZE; node++) {
        NR_TRY(nr_draft_poll(draft, node, draft->nodes));
        *links += reach_from_point(draft, bins, node);
    }
    return NETREL_OK;
}

netrel_status nr_draft_geometric(nr_draft *draft)
{
    NR_TRY(nr_draft_whole(draft, 0, "number of nodes", 1, &draft->nodes));
    point_bins bins = {.radius = draft->parameters[1]};
    if (!(bins.radius > 0))
        return nr_fail(draft->context, NETREL_ERROR_ARGUMENT,
                       "the radius is %s; it must be positive", NR_REAL(bins.radius));
    bins.side = (int32_t)fmax(1, fmin(1 / bins.radius, sqrt(draft->nodes)));
    bins.first = NR_NEW(&draft->pool, int32_t, (size_t)bins.side * (size_t)bins.side);
    bins.next = NR_RAW(&draft->pool, int32_t, draft->nodes);
    draft->x = NR_RAW(&draft->pool, double, draft->nodes);
    draft->y = NR_RAW(&draft->pool, double, draft->nodes);
    NR_TRY(nr_pool_check(draft->context, &draft->pool));
    for (int32_t node = draft->nodes - 1; node >= 0; node--) {
        double x = draft->x[node] = nr_random_unit(&draft->random);
        double y = draft->y[node] = nr_random_unit(&draft->random);
        int32_t *first = &bins.first[bin_of(&bins, y) * bins.side + bin_of(&bins, x)];
        bins.next[node] = *first;
        *first = node + 1;
    }
    double links = 0;
    NR_TRY(reach_from_all(draft, &bins, &links));
    NR_TRY(nr_draft_reserve(draft, draft->nodes, links));
    return reach_from_all(draft, &bins, &links);
}
