#include "frontier/full_sweep.h"

netrel_status nr_sweep_start(const nr_budget *budget, nr_pool *pool, const nr_schedule *schedule,
                             double affordable, double weight, nr_sweep *walk)
{
    *walk = (nr_sweep){.schedule = schedule,
                       .pool = pool,
                       .meter = {budget, "frontier sweep", affordable, schedule->states, 0, 0},
                       .level.words = schedule->packing.words,
                       .children = {.words = schedule->packing.words, .is_list = true}};
    if (schedule->width > NR_MAX_WIDTH)
        return nr_work_refuse(&walk->meter);
    NR_TRY(nr_states_extend(budget->context, pool, &walk->level, 1));
    nr_states_start(schedule, &walk->level, weight);
    return NETREL_OK;
}

static netrel_status branch_level(nr_sweep *walk, const nr_step_rule *rule, nr_branches *branches)
{
    size_t count = walk->level.count;
    walk->children.count = 0;
    NR_TRY(nr_sweep_extend(walk, &walk->children, nr_most_children(rule, count)));
    for (size_t first = 0; first < count; first += NR_STATES_A_POLL) {
        size_t end = NR_MIN(first + NR_STATES_A_POLL, count);
        nr_branch(rule, &walk->level, first, end, &walk->children, &walk->settled, branches);
        NR_TRY(nr_work_add(&walk->meter, (double)(end - first) / 2));
    }
    return NETREL_OK;
}

static netrel_status absorb_children(nr_sweep *walk, double work, uint32_t *numbers)
{
    size_t count = walk->children.count;
    NR_TRY(nr_sweep_extend(walk, &walk->level, count));
    nr_states_index(&walk->level, count);
    for (size_t first = 0; first < count; first += NR_STATES_A_POLL) {
        size_t end = NR_MIN(first + NR_STATES_A_POLL, count);
        nr_states_absorb(&walk->level, &walk->children, first, end, numbers);
        NR_TRY(nr_work_add(&walk->meter, work * (double)(end - first) / (double)count));
    }
    return NETREL_OK;
}

/* Branches from `first_child` on lead into the list of children, whose numbers are now known. */
static void follow_children(nr_branches *branches, size_t count, uint32_t first_child,
                            const uint32_t *numbers)
{
    for (size_t i = 0; i < count; i++) {
        uint32_t ends[2] = {branches[i].low, branches[i].high};
        for (int side = 0; side < 2; side++) {
            uint32_t is_child = 0 - (uint32_t)(ends[side] >= first_child);
            uint32_t number = NR_TO_STATE + numbers[(ends[side] - first_child) & is_child];
            ends[side] = (number & is_child) | (ends[side] & ~is_child);
        }
        branches[i] = (nr_branches){ends[0], ends[1]};
    }
}

netrel_status nr_sweep_step(nr_sweep *walk, const nr_step *step, nr_chance chance,
                            nr_branches *branches)
{
    nr_step_rule rule = nr_step_rule_make(walk->schedule, step, chance, true);
    size_t count = walk->level.count, kept = rule.in_place ? count : 0;
    NR_TRY(branch_level(walk, &rule, branches));
    walk->level.count = kept;
    uint32_t *numbers = branches ? NR_NEW(walk->pool, uint32_t, walk->children.count + 1) : NULL;
    NR_TRY(nr_pool_check(walk->meter.budget->context, walk->pool));
    NR_TRY(absorb_children(walk, (double)count / 2, numbers));
    if (branches)
        follow_children(branches, count, NR_TO_STATE + (uint32_t)kept, numbers);
    nr_drop(walk->pool, numbers);
    nr_states_restart(walk->schedule, step, &walk->level, &walk->settled);
    return NETREL_OK;
}

void nr_sweep_drop(nr_sweep *walk)
{
    nr_states_drop(walk->pool, &walk->level);
    nr_states_drop(walk->pool, &walk->children);
}
