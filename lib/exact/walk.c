#include "exact/walk.h"

enum { FIRST_LEVEL_CAPACITY = 32 };

netrel_status nr_walk_start(netrel_context *context, nr_pool *pool, const nr_plan *plan,
                            double affordable, double weight, nr_walk *walk)
{
    *walk = (nr_walk){.plan = plan,
                      .pool = pool,
                      .meter = {context, "frontier sweep", affordable, plan->states, 0, 0},
                      .level.words = plan->packing.words,
                      .spare.words = plan->packing.words};
    if (plan->width > NR_MAX_WIDTH)
        return nr_meter_refuse(&walk->meter);
    NR_TRY(nr_level_reserve(context, pool, &walk->level, FIRST_LEVEL_CAPACITY));
    nr_level_start(plan, &walk->level, weight);
    return NETREL_OK;
}

netrel_status nr_walk_step(nr_walk *walk, const nr_step *step, nr_chance chance,
                           nr_branches *branches)
{
    nr_level from = walk->level, *to = &walk->spare;
    size_t most = 2 * from.count;
    if (most >= to->capacity)
        NR_TRY(nr_level_reserve(walk->meter.context, walk->pool, to,
                                most + most / 8 + FIRST_LEVEL_CAPACITY));
    nr_level_clear(to, most);
    for (size_t first = 0; first < from.count; first += NR_STATES_A_POLL) {
        size_t end = NR_MIN(first + NR_STATES_A_POLL, from.count);
        nr_advance_part(walk->plan, step, chance, &from, first, end, to, &walk->settled, branches);
        NR_TRY(nr_meter_add(&walk->meter, (double)(end - first)));
    }
    if (step->restarts) {
        nr_level_start(walk->plan, to, walk->settled.p);
        walk->settled.p = 0;
    }
    walk->level = *to;
    walk->spare = from;
    return NETREL_OK;
}
