#include "design/bound.h"

#include <math.h>
#include <string.h>

/* Limits on the grids: entries to compute for one bound, entries to hold, and steps. */
static const double most_bound_work = 4e7;
static const double most_bound_entries = 2e6;
enum { MOST_DIAGRAM_STEPS = 100, GRID_STEPS_A_SLOT = 8 };

/* The diagram bound costs more than the gradient bound. It is always tried while it is the tighter
 * one at least once in so many tries, and otherwise once in so many calls. */
enum { BOUND_RETRY_RATIO = 16 };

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
    bounder->table.grid.weight = NR_RAW(task->pool, int32_t, task->slots);
    bounder->table.rows = NR_NEW(task->pool, double, entries);
    return nr_pool_check(task->context, task->pool);
}

netrel_status nr_bounder_init(nr_task *task, nr_bounder *bounder)
{
    double slots = task->slots + 8.0;
    *bounder = (nr_bounder){.task = task, .table_steps = -1};
    bounder->gradient_steps = (int32_t)fmin(GRID_STEPS_A_SLOT * slots, most_bound_work / slots) + 1;
    bounder->grid.weight = NR_RAW(task->pool, int32_t, task->slots);
    bounder->order = NR_RAW(task->pool, nr_ranked, task->slots);
    bounder->gains = NR_RAW(task->pool, double, bounder->gradient_steps + 1);
    NR_TRY(nr_pool_check(task->context, task->pool));
    if (task->model->scenarios)
        return nr_scenario_bounder_new(task, &bounder->scenarios);
    if (task->exact && task->model->rule == NR_SERVICE)
        return nr_service_bounder_new(task, &bounder->service);
    return make_bound_table(task, bounder);
}

void nr_list_open(const nr_task *task, const uint8_t *excluded, nr_subproblem *sub)
{
    sub->spent = nr_selection_cost(task, sub->selection);
    sub->count = 0;
    for (int32_t slot = 0; slot < task->slots; slot++)
        if (sub->selection->action[slot] == NR_KEEP && !(excluded && excluded[slot]) &&
            nr_fits(sub->spent + task->cost[slot], sub->budget))
            sub->open[sub->count++] = slot;
}

/* Whole costs keep their unit if the grid is fine enough. If everything fits, all weights are 0. */
void nr_grid_init(const nr_task *task, const nr_subproblem *sub, int32_t steps, nr_cost_grid *grid)
{
    double left = sub->budget * (1 + 2 * NR_COST_SLACK) - sub->spent, total = 0;
    for (int32_t i = 0; i < sub->count; i++)
        total += task->cost[sub->open[i]];
    bool whole = task->unit.whole, priced = total > left && steps > 0 && left > 0;
    grid->step = !priced ? INFINITY : whole ? fmax(ceil(floor(left) / steps), 1) : left / steps;
    grid->top = steps;
    grid->top = nr_steps_left(grid, sub->budget, sub->spent);
    memset(grid->weight, 0xFF, (size_t)task->slots * sizeof *grid->weight);
    for (int32_t i = 0; i < sub->count; i++) {
        int32_t slot = sub->open[i];
        grid->weight[slot] = (int32_t)fmin(task->cost[slot] / grid->step, grid->top);
    }
}

static bool diagram_bound_pays(nr_bounder *bounder)
{
    bounder->calls++;
    return bounder->table_steps >= 0 && ((bounder->wins + 1) * BOUND_RETRY_RATIO > bounder->tries ||
                                         bounder->calls > BOUND_RETRY_RATIO * bounder->tries);
}

static nr_chance bound_term(nr_bounder *bounder, const nr_subproblem *sub, int32_t term,
                            nr_cutoff cutoff)
{
    const nr_task *task = bounder->task;
    nr_chance by_gradient = nr_gradient_bound(bounder, sub, term);
    if (bounder->service && nr_passes(cutoff, by_gradient))
        return nr_service_bound(bounder, sub, cutoff, by_gradient);
    bool decides = task->term_count == 1 || task->objective->least;
    if ((decides && !nr_passes(cutoff, by_gradient)) || !diagram_bound_pays(bounder))
        return by_gradient;
    nr_grid_init(task, sub, bounder->table_steps, &bounder->table.grid);
    nr_chance by_diagram = nr_diagram_bound(task, nr_evaluator_diagram(task->evaluator, term),
                                            sub->selection, cutoff, &bounder->table);
    bounder->tries++;
    bounder->wins += nr_rise(by_gradient, by_diagram) <= 0;
    return nr_lower_chance(by_gradient, by_diagram);
}

nr_chance nr_bound(nr_bounder *bounder, const nr_subproblem *sub, nr_cutoff cutoff)
{
    const nr_task *task = bounder->task;
    const nr_sensitivity *sensitivity = sub->sensitivity;
    bool least = task->objective->least;
    nr_partial_value partial = {.value = {1, 0}};
    bounder->tightest = sensitivity->worst;
    for (int32_t i = 0; i < task->term_count; i++) {
        int32_t term = (sensitivity->worst + i) % task->term_count;
        if (least && i > 0 &&
            nr_rise(partial.value, nr_chance_of(&sensitivity->gradients[term].estimate)) >= 0)
            continue; /* it is above the bound already */
        nr_chance own = bound_term(bounder, sub, term, cutoff);
        if (nr_rise(partial.value, own) < 0)
            bounder->tightest = term;
        nr_objective_add(task->objective, term, own, &partial);
        if (least && !nr_passes(cutoff, partial.value))
            break;
    }
    if (bounder->scenarios && nr_passes(cutoff, partial.value))
        return nr_lower_chance(partial.value, nr_scenario_bound(bounder, sub, cutoff));
    return partial.value;
}
