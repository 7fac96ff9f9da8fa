/* Predicts the number of states. The width alone is off by a factor of ten or more, since a planar
 * network has only non-crossing partitions. So the swept part is contracted onto the frontier, step
 * by step. If series and parallel reductions remove all of that graph minor, no classes cross; the
 * larger the core that they leave, the more do. The constants are fitted to road, water, power,
 * grid and random networks. */
#include "order/schedule.h"

#include "core/bits.h"

#include <math.h>

/* Below this width crossings add less than a half. */
enum { LEAST_CROSSING_WIDTH = 7 };

static const double crossing_of_core = 0.85; /* when the core is the whole minor */
static const double per_missing_link = 0.8;  /* that the minor lacks to a triangulated disc */
static const double per_failing_node = 1.22; /* on the frontier */
static const double per_perfect_link = 0.66; /* within the frontier */
static const double sharing_classes = 0.4;   /* per node of the frontier */
static const double markable_classes = 0.3;  /* per node of the frontier */

typedef struct frontier_minor {
    uint64_t links[NR_MAX_WIDTH];   /* by position: a bit for each neighbour */
    uint64_t perfect[NR_MAX_WIDTH]; /* the same for direct links that never fail */
    uint64_t occupied, terminals, failing;
    int32_t hidden; /* terminals that have left */
} frontier_minor;

double nr_frontier_partitions(int32_t width, double crossing)
{
    double catalan = 1, bell = 1;
    for (int32_t w = 1; w < width; w++) {
        double ratio = (4.0 * w + 2) / (w + 2);
        catalan *= ratio;
        bell *= NR_MAX(ratio, 1.65 + 0.38 * w); /* close to the true ratio up to a width of 20 */
    }
    return crossing > 0 && bell > catalan ? catalan * pow(bell / catalan, crossing) : catalan;
}

double nr_frontier_markings(double nodes, int32_t hidden)
{
    double classes = markable_classes * nodes, choices = 1, markings = 0;
    for (int32_t marked = 1; marked <= hidden && marked < classes + 1; marked++) {
        choices *= (classes + 1 - marked) / marked;
        markings += choices;
    }
    return NR_MAX(markings, 1);
}

/* The neighbour with which a position shares the fewest others, so that the minor loses least. */
static int32_t contraction_target(const uint64_t *links, int32_t position)
{
    int32_t target = position, least = INT32_MAX;
    for (uint64_t rest = links[position]; rest; rest &= rest - 1) {
        int32_t other = nr_lowest_bit(rest);
        int32_t loss = nr_count_bits(links[position] & links[other]) * NR_MAX_WIDTH +
                       nr_count_bits(links[other]);
        target = loss < least ? other : target;
        least = NR_MIN(loss, least);
    }
    return target;
}

static void contract_position(uint64_t *links, int32_t position)
{
    int32_t target = contraction_target(links, position);
    for (uint64_t rest = links[position]; rest; rest &= rest - 1) {
        int32_t other = nr_lowest_bit(rest);
        links[other] = (links[other] & ~(UINT64_C(1) << position)) | UINT64_C(1) << target;
    }
    links[target] = (links[target] | links[position]) & ~(UINT64_C(1) << target);
    links[position] = 0;
}

static int32_t count_minor_core(const frontier_minor *minor)
{
    frontier_minor core = *minor;
    for (uint64_t waiting = core.occupied; waiting; waiting &= core.occupied) {
        int32_t position = nr_lowest_bit(waiting);
        waiting &= waiting - 1;
        if (nr_count_bits(core.links[position]) > 2)
            continue;
        waiting |= core.links[position];
        core.occupied &= ~(UINT64_C(1) << position);
        contract_position(core.links, position);
    }
    return nr_count_bits(core.occupied);
}

static int32_t count_minor_links(const uint64_t *links, uint64_t occupied)
{
    int32_t ends = 0;
    for (; occupied; occupied &= occupied - 1)
        ends += nr_count_bits(links[nr_lowest_bit(occupied)]);
    return ends / 2;
}

static double minor_partitions(const frontier_minor *minor, int32_t width)
{
    int32_t core = width < LEAST_CROSSING_WIDTH ? 0 : count_minor_core(minor);
    double partitions = nr_frontier_partitions(width, core ? crossing_of_core * core / width : 0);
    for (int32_t links = count_minor_links(minor->links, minor->occupied); links < 2 * width - 4;
         links++)
        partitions *= per_missing_link;
    return partitions;
}

static double failing_node_factor(const frontier_minor *minor, int32_t width)
{
    int32_t perfect = count_minor_links(minor->perfect, minor->occupied);
    return pow(per_failing_node, nr_count_bits(minor->failing)) *
           pow(per_perfect_link, NR_MIN(perfect, 1.5 * width));
}

/* The ways to share out up to so many nodes among classes: a binomial with a fractional argument.
 */
static double ways_to_share(int32_t nodes, double classes)
{
    double ways = 1;
    for (int32_t part = 1; part < classes + 1; part++)
        ways *= 1 + fmin(classes + 1 - part, 1) * nodes / part;
    return ways;
}

/* The factor for what a state holds beside its partition. */
static double minor_variants(const frontier_minor *minor, const nr_schedule *schedule,
                             int32_t unseen)
{
    int32_t width = nr_count_bits(minor->occupied);
    if (schedule->rule == NR_LARGEST)
        return ways_to_share(NR_MIN(schedule->threshold - 2, NR_MIN(minor->hidden, unseen + width)),
                             (minor->failing ? sharing_classes / 2 : sharing_classes) * width);
    double others = width - nr_count_bits(minor->terminals);
    double closed = NR_MIN(schedule->threshold, NR_MIN(minor->hidden + 1, unseen + width + 1));
    return closed * nr_frontier_markings(others * others / NR_MAX(width, 1), minor->hidden);
}

static double minor_states(const frontier_minor *minor, const nr_schedule *schedule, int32_t unseen)
{
    int32_t width = nr_count_bits(minor->occupied);
    double states = minor_partitions(minor, width) * minor_variants(minor, schedule, unseen);
    return minor->failing ? states * failing_node_factor(minor, width) : states;
}

static void leave_minor(frontier_minor *minor, const nr_step *step, int end)
{
    uint64_t others = ~(UINT64_C(1) << step->at[end]);
    minor->hidden += step->terminal[end];
    minor->terminals &= others;
    minor->failing &= others;
    for (uint64_t *rest = &minor->perfect[step->at[end]]; *rest; *rest &= *rest - 1)
        minor->perfect[nr_lowest_bit(*rest)] &= others;
    if (step->kind == NR_STEP_REPLACE)
        return;
    minor->occupied &= others;
    contract_position(minor->links, step->at[end]);
}

static void follow_step(frontier_minor *minor, const nr_step *step)
{
    uint64_t bits[2] = {UINT64_C(1) << step->at[0], UINT64_C(1) << step->at[1]};
    if (step->kind == NR_STEP_NODE)
        minor->failing |= bits[0];
    for (int end = 0; end < 2 && step->kind == NR_STEP_LINK; end++) {
        minor->links[step->at[end]] |= bits[!end];
        minor->perfect[step->at[end]] |= step->slot < 0 ? bits[!end] : 0;
    }
    for (int end = 0; end < 2 && step->node[end] >= 0; end++) {
        minor->occupied |= bits[end];
        minor->terminals |= step->terminal[end] ? bits[end] : 0;
        if (step->leaves[end])
            leave_minor(minor, step, end);
    }
    if (step->restarts)
        minor->hidden = 0;
}

double nr_schedule_count_states(const nr_schedule *schedule)
{
    frontier_minor minor = {.hidden = 0};
    double total = 0, states = 1, most = 1;
    for (const nr_step *step = schedule->steps; step < schedule->steps + schedule->step_count;
         step++) {
        total += NR_MIN(states, most);
        most *= step->slot < 0 ? 1 : 2;
        follow_step(&minor, step);
        if (step->kind != NR_STEP_REPLACE || schedule->packing.mark || schedule->threshold > 1)
            states = minor_states(&minor, schedule, step->unseen);
    }
    return total;
}
