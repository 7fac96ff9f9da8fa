/* Exact reliability by the frontier sweep. */
#include "frontier/full_sweep.h"

/* A table is worth splitting from the first size, and no longer below the second. */
enum { STATES_TO_SPLIT = 1 << 20, STATES_TO_REJOIN = 1 << 18 };

netrel_status nr_sweep_exact(const nr_budget *budget, const nr_model *model,
                             const nr_schedule *schedule, double affordable, nr_chance *chance)
{
    if (schedule->step_count == 0 && schedule->width <= NR_MAX_WIDTH) {
        *chance = (nr_chance){!schedule->always_down, schedule->always_down};
        return NETREL_OK;
    }
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    nr_sweep sweep;
    NR_TRY(nr_sweep_start(budget, &pool, schedule, affordable, 1, &sweep));
    for (const nr_step *step = schedule->steps; step < schedule->steps + schedule->step_count;) {
        NR_TRY(nr_sweep_step(&sweep, step, nr_model_chance(model, step->slot), NULL));
        step++;
        if (sweep.table.count >= STATES_TO_SPLIT)
            NR_TRY(nr_sweep_in_segments(&sweep, model, STATES_TO_REJOIN, &step));
    }
    *chance = nr_tidy_chance(sweep.settled.p, sweep.settled.q);
    return NETREL_OK;
}
