#include "frontier/full_sweep.h"

netrel_status nr_sweep_start(const nr_budget *budget, nr_pool *pool, const nr_schedule *schedule,
                             double affordable, double weight, nr_sweep *sweep)
{
    *sweep = (nr_sweep){.schedule = schedule,
                        .pool = pool,
                        .limit = {budget, "frontier sweep", affordable, schedule->states, 0, 0},
                        .table.words = schedule->packing.words,
                        .children = {.words = schedule->packing.words, .is_list = true}};
    if (schedule->width > NR_MAX_WIDTH)
        return nr_work_refuse(&sweep->limit);
    NR_TRY(nr_states_extend(budget->context, pool, &sweep->table, 1));
    nr_states_start(schedule, &sweep->table, weight);
    return NETREL_OK;
}

static netrel_status branch_table(nr_sweep *sweep, const nr_step_rule *rule, nr_branches *branches)
{
    size_t count = sweep->table.count;
    sweep->children.count = 0;
    NR_TRY(nr_sweep_extend(sweep, &sweep->children, nr_most_children(rule, count)));
    for (size_t first = 0; first < count; first += NR_STATES_A_POLL) {
        size_t end = NR_MIN(first + NR_STATES_A_POLL, count);
        nr_branch(rule, &sweep->table, first, end, &sweep->children, &sweep->settled, branches);
        NR_TRY(nr_work_add(&sweep->limit, (double)(end - first) / 2));
    }
    return NETREL_OK;
}

static netrel_status absorb_children(nr_sweep *sweep, double work, uint32_t *numbers)
{
    size_t count = sweep->children.count;
    NR_TRY(nr_sweep_extend(sweep, &sweep->table, count));
    nr_states_index(&sweep->table, count);
    for (size_t first = 0; first < count; first += NR_STATES_A_POLL) {
        size_t end = NR_MIN(first + NR_STATES_A_POLL, count);
        nr_states_absorb(&sweep->table, &sweep->children, first, end, numbers);
        NR_TRY(nr_work_add(&sweep->limit, work * (double)(end - first) / (double)count));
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

netrel_status nr_sweep_step(nr_sweep *sweep, const nr_step *step, nr_chance chance,
                            nr_branches *branches)
{
    nr_step_rule rule = nr_step_rule_make(sweep->schedule, step, chance, true);
    size_t count = sweep->table.count, kept = rule.in_place ? count : 0;
    NR_TRY(branch_table(sweep, &rule, branches));
    sweep->table.count = kept;
    uint32_t *numbers = branches ? NR_NEW(sweep->pool, uint32_t, sweep->children.count + 1) : NULL;
    NR_TRY(nr_pool_check(sweep->limit.budget->context, sweep->pool));
    NR_TRY(absorb_children(sweep, (double)count / 2, numbers));
    if (branches)
        follow_children(branches, count, NR_TO_STATE + (uint32_t)kept, numbers);
    nr_drop(sweep->pool, numbers);
    nr_states_restart(sweep->schedule, step, &sweep->table, &sweep->settled);
    return NETREL_OK;
}

void nr_sweep_drop(nr_sweep *sweep)
{
    nr_states_drop(sweep->pool, &sweep->table);
    nr_states_drop(sweep->pool, &sweep->children);
}
