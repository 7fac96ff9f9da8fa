#include "frontier/sweep.h"

#include "frontier/segmented_table.h"

/* A level is worth splitting from the first size, and no longer below the second. */
enum { STATES_TO_SPLIT = 1 << 20, STATES_TO_REJOIN = 1 << 18 };

static netrel_status sweep_all_steps(netrel_context *context, nr_pool *pool, const nr_model *model,
                                     const nr_plan *plan, double affordable, nr_chance *chance)
{
    nr_walk walk;
    NR_TRY(nr_walk_start(context, pool, plan, affordable, 1, &walk));
    for (const nr_step *step = plan->steps; step < plan->steps + plan->step_count;) {
        NR_TRY(nr_walk_step(&walk, step, nr_model_chance(model, step->slot), NULL));
        step++;
        if (walk.level.count >= STATES_TO_SPLIT)
            NR_TRY(nr_walk_in_shards(&walk, model, STATES_TO_REJOIN, &step));
    }
    *chance = nr_tidy_chance(walk.settled.p, walk.settled.q);
    return NETREL_OK;
}

netrel_status nr_sweep_exact(netrel_context *context, const nr_model *model, const nr_plan *plan,
                             double affordable, nr_chance *chance)
{
    if (plan->step_count == 0 && plan->width <= NR_MAX_WIDTH) {
        *chance = (nr_chance){!plan->hopeless, plan->hopeless};
        return NETREL_OK;
    }
    nr_pool pool = nr_pool_make(context);
    netrel_status status = sweep_all_steps(context, &pool, model, plan, affordable, chance);
    nr_pool_release(&pool);
    return status;
}
