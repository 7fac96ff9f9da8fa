#include "design/bound.h"

#include <math.h>
#include <string.h>

/* Limits on the grids: entries to compute for one bound, entries to hold, and steps. */
static const double most_bound_work = 4e7;
static const double most_bound_entries = 2e6;
enum { MOST_DIAGRAM_STEPS = 100, SLOPE_STEPS_A_SLOT = 8 };

/* The dearer bound is always tried while it wins one time in so many, and else one time in so many.
 */
enum { BOUND_PATIENCE = 16 };

static netrel_status make_bound_table(nr_task *task, nr_bounder *bounder)
{
    double widest = 2;
    for (int32_t term = 0; term < task->term_count; term++) {
        const nr_diagram *diagram = nr_evaluator_diagram(task->evaluator, term);
        if (!diagram)
            return NETREL_OK;
        widest = fmax(widest, diagram->widest);
    }
    double room = fmin(most_bound_work / (task->steps + 1), most_bound_entries / widest);
    int32_t steps = (int32_t)fmin(room, MOST_DIAGRAM_STEPS);
    double entries = 2 * widest * (double)nr_loss_row_length(steps);
    if (entries * sizeof(double) > (double)task->context->settings.memory_limit)
        return NETREL_OK;
    bounder->table_steps = steps;
    bounder->table.grid.weight = NR_RAW(&task->pool, int32_t, task->slots);
    bounder->table.rows = NR_NEW(&task->pool, double, entries);
    return nr_pool_check(task->context, &task->pool);
}

netrel_status nr_bounder_init(nr_task *task, nr_bounder *bounder)
{
    double slots = task->slots + 8.0;
    *bounder = (nr_bounder){.task = task, .table_steps = -1};
    bounder->slope_steps = (int32_t)fmin(SLOPE_STEPS_A_SLOT * slots, most_bound_work / slots) + 1;
    bounder->grid.weight = NR_RAW(&task->pool, int32_t, task->slots);
    bounder->order = NR_RAW(&task->pool, nr_ranked, task->slots);
    bounder->gains = NR_RAW(&task->pool, double, bounder->slope_steps + 1);
    NR_TRY(nr_pool_check(task->context, &task->pool));
    return make_bound_table(task, bounder);
}

void nr_leeway_list(const nr_task *task, const uint8_t *barred, nr_leeway *leeway)
{
    leeway->spent = nr_choice_cost(task, leeway->choice);
    leeway->count = 0;
    for (int32_t slot = 0; slot < task->slots; slot++)
        if (leeway->choice->fate[slot] == NR_PLAIN && !(barred && barred[slot]) &&
            nr_fits(leeway->spent + task->cost[slot], leeway->budget))
            leeway->open[leeway->count++] = slot;
}

/* Whole costs keep their own unit if there is room for it. Where all fits, nothing costs a step. */
void nr_grid_lay(const nr_task *task, const nr_leeway *leeway, int32_t steps, nr_cost_grid *grid)
{
    double left = leeway->budget * (1 + 2 * NR_COST_SLACK) - leeway->spent, total = 0;
    for (int32_t i = 0; i < leeway->count; i++)
        total += task->cost[leeway->open[i]];
    bool whole = task->currency.whole, priced = total > left && steps > 0 && left > 0;
    grid->step = !priced ? INFINITY : whole ? fmax(ceil(floor(left) / steps), 1) : left / steps;
    grid->top = steps;
    grid->top = nr_steps_left(grid, leeway->budget, leeway->spent);
    memset(grid->weight, 0xFF, (size_t)task->slots * sizeof *grid->weight);
    for (int32_t i = 0; i < leeway->count; i++) {
        int32_t slot = leeway->open[i];
        grid->weight[slot] = (int32_t)fmin(task->cost[slot] / grid->step, grid->top);
    }
}

static bool diagram_bound_pays(nr_bounder *bounder)
{
    bounder->calls++;
    return bounder->table_steps >= 0 && ((bounder->wins + 1) * BOUND_PATIENCE > bounder->tries ||
                                         bounder->calls > BOUND_PATIENCE * bounder->tries);
}

static nr_chance bound_term(nr_bounder *bounder, const nr_leeway *leeway, int32_t term, nr_bar bar)
{
    const nr_task *task = bounder->task;
    nr_chance by_slopes = nr_slope_bound(bounder, leeway, term);
    bool decides = task->term_count == 1 || !nr_task_is_mean(task);
    if ((decides && !nr_clears(bar, by_slopes)) || !diagram_bound_pays(bounder))
        return by_slopes;
    nr_grid_lay(task, leeway, bounder->table_steps, &bounder->table.grid);
    nr_chance by_diagram = nr_diagram_bound(task, nr_evaluator_diagram(task->evaluator, term),
                                            leeway->choice, bar, &bounder->table);
    bounder->tries++;
    bounder->wins += nr_rise(by_slopes, by_diagram) <= 0;
    return nr_lower_chance(by_slopes, by_diagram);
}

nr_chance nr_bound(nr_bounder *bounder, const nr_leeway *leeway, nr_bar bar)
{
    const nr_task *task = bounder->task;
    const nr_plan_outlook *outlook = leeway->outlook;
    bool least = !nr_task_is_mean(task);
    nr_partial_value partial = {.value = {1, 0}};
    bounder->tightest = outlook->worst;
    for (int32_t i = 0; i < task->term_count; i++) {
        int32_t term = (outlook->worst + i) % task->term_count;
        if (least && i > 0 &&
            nr_rise(partial.value, nr_chance_of(&outlook->slopes[term].estimate)) >= 0)
            continue; /* it is above the bound already */
        nr_chance own = bound_term(bounder, leeway, term, bar);
        if (nr_rise(partial.value, own) < 0)
            bounder->tightest = term;
        nr_objective_add(task->objective, term, own, &partial);
        if (least && !nr_clears(bar, partial.value))
            break;
    }
    return partial.value;
}
