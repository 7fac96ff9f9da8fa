/* A far side is listed by the task of its member of lowest rank. The vertices that are cut off most
 * rarely rank first: they need the lowest thresholds, and so every far side is listed as finely as
 * its most demanding member needs. */
#include "cuts/estimator/tasks.h"

#include "core/sort.h"

#include <float.h>
#include <string.h>

enum { FEW_TERMINALS = 8 };
enum { FOR_GRADIENT, FOR_FREQUENCY, DERIVATIVE_USES };

/* A sound link's effect is so many times the ordinary one: in the gradient, and in frequencies. */
static const double sound_ratios[] = {20, 1000};
static const double ordinary_share = 0.1; /* of the links have no more than the ordinary effect */
static const double least_branches = 600,
                    shared_branches = 3e5; /* of a task, and of all together */

/* What a slot's derivative is multiplied by: 1 in the gradient, and its rate in a frequency. */
static double derivative_factor(const nr_cut_problem *problem, int use, int32_t slot)
{
    return use == FOR_GRADIENT ? problem->gradient : problem->rates ? problem->rates[slot] : 0;
}

static netrel_status mark_sound_slots(netrel_context *context, nr_cut_pass *pass, int use,
                                      double *ordinary)
{
    const nr_model *model = pass->problem->model;
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_keyed *effects = NR_RAW(&pool, nr_keyed, model->slots);
    NR_TRY(nr_pool_check(context, &pool));
    int32_t count = 0;
    for (int32_t slot = 0; slot < model->slots; slot++) {
        double effect = derivative_factor(pass->problem, use, slot) / model->q[slot];
        if (effect > 0 && isfinite(effect)) /* positive doubles sort as their bits do */
            memcpy(&effects[count++].key, &effect, sizeof effect);
    }
    NR_TRY(nr_sort_keyed(context, &pool, effects, count));
    *ordinary = 1;
    if (count > 0)
        memcpy(ordinary, &effects[(int32_t)(ordinary_share * count)].key, sizeof *ordinary);
    for (int32_t slot = 0; slot < model->slots; slot++)
        pass->is_sound[slot] |= derivative_factor(pass->problem, use, slot) >
                                sound_ratios[use] * *ordinary * model->q[slot];
    return NETREL_OK;
}

static void add_vertex_tasks(nr_cut_pass *pass, nr_cut_tasks *tasks)
{
    const nr_cut_problem *problem = pass->problem;
    for (int32_t vertex = 0; vertex < pass->network.shape.nodes; vertex++) {
        pass->ranks[vertex] = vertex == pass->network.root ? 0 : INT32_MAX;
        pass->vertex_event[vertex] = -1;
    }
    for (int32_t node = 0; node < problem->model->nodes; node++) {
        int32_t vertex = pass->network.vertex_of[node];
        if (vertex == pass->network.root ||
            (problem->events ? problem->node_event[node] < 0 : !problem->model->is_terminal[node]))
            continue;
        pass->vertex_event[vertex] = problem->events ? problem->node_event[node] : -1;
        tasks->items[tasks->count++] =
            (nr_cut_task){.search = {.inside = {vertex, -1}, .outside = -1, .failed = -1}};
    }
    tasks->vertex_count = tasks->count;
}

/* Most far sides behind a link hold none of a few terminals, so each terminal gets a task. */
static void add_link_tasks(const nr_cut_pass *pass, nr_cut_tasks *tasks)
{
    const nr_model *shape = &pass->network.shape;
    bool by_terminal = pass->problem->events == 0 && tasks->vertex_count <= FEW_TERMINALS;
    int32_t at_each_end = by_terminal ? tasks->vertex_count : 1;
    for (int32_t link = 0; link < shape->links; link++) {
        const nr_cut_link *own = &pass->network.links[link];
        const int32_t ends[] = {shape->from[link], shape->to[link]};
        for (int end = 0; own->slot >= 0 && pass->is_sound[own->slot] && end < 2; end++)
            for (int32_t i = 0; own->leads_to[end] && i < at_each_end; i++)
                tasks->items[tasks->count++] = (nr_cut_task){
                    .search = {
                        .inside = {ends[end], by_terminal ? tasks->items[i].search.inside[0] : -1},
                        .outside = ends[!end],
                        .failed = link}};
    }
}

static void lay_out_sums(nr_cut_pass *pass)
{
    const nr_cut_problem *problem = pass->problem;
    pass->first_event = NR_FREQUENCY_SUM + 1;
    pass->first_frequency = pass->first_event + problem->events;
    pass->first_slot = pass->first_frequency + (problem->rates ? problem->events : 0);
    pass->sum_count = pass->first_slot + (problem->gradient ? problem->model->slots : 0);
}

netrel_status nr_cut_tasks_init(netrel_context *context, nr_pool *pool, nr_cut_pass *pass,
                                nr_cut_tasks *tasks)
{
    const nr_model *model = pass->problem->model, *shape = &pass->network.shape;
    NR_TRY(nr_cut_network_init(context, pool, model, &pass->network));
    pass->ranks = NR_RAW(pool, int32_t, shape->nodes);
    pass->vertex_event = NR_RAW(pool, int32_t, shape->nodes);
    pass->is_sound = NR_NEW(pool, uint8_t, model->slots);
    *tasks = (nr_cut_tasks){.values = NR_NEW(pool, double, shape->nodes)};
    NR_TRY(nr_pool_check(context, pool));
    for (int use = 0; use < DERIVATIVE_USES; use++)
        NR_TRY(mark_sound_slots(context, pass, use, &tasks->ordinary[use]));
    size_t sound = 0, a_link = 2 * (size_t)(pass->problem->events
                                                ? 1
                                                : NR_MIN(model->terminal_count, FEW_TERMINALS));
    for (int32_t link = 0; link < shape->links; link++)
        sound +=
            pass->network.links[link].slot >= 0 && pass->is_sound[pass->network.links[link].slot];
    tasks->items = NR_RAW(pool, nr_cut_task, (size_t)model->nodes + sound * a_link);
    NR_TRY(nr_pool_check(context, pool));
    add_vertex_tasks(pass, tasks);
    add_link_tasks(pass, tasks);
    lay_out_sums(pass);
    for (int32_t slot = 0; slot < model->slots; slot++) {
        pass->failure_sum += model->q[slot];
        if (!pass->is_sound[slot])
            pass->fastest_repair =
                fmax(pass->fastest_repair,
                     derivative_factor(pass->problem, FOR_FREQUENCY, slot) / model->q[slot]);
    }
    return NETREL_OK;
}

/* Within a power of two, those nearer the root rank first: then the outside is near each. */
static netrel_status rank_vertices(netrel_context *context, nr_cut_tasks *tasks, nr_cut_pass *pass)
{
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_keyed *keys = NR_RAW(&pool, nr_keyed, tasks->vertex_count);
    nr_cut_task *before = NR_COPY(&pool, nr_cut_task, tasks->items, tasks->vertex_count);
    NR_TRY(nr_pool_check(context, &pool));
    for (int32_t i = 0; i < tasks->vertex_count; i++) {
        int32_t vertex = before[i].search.inside[0];
        uint64_t size =
            tasks->values[vertex] > 0 ? (uint64_t)(2000 + ilogb(tasks->values[vertex])) : 0;
        keys[i] = (nr_keyed){size << 32 | (uint64_t)pass->network.place[vertex], i};
    }
    NR_TRY(nr_sort_keyed(context, &pool, keys, tasks->vertex_count));
    for (int32_t i = 0; i < tasks->vertex_count; i++) {
        tasks->items[i] = before[keys[i].index];
        tasks->items[i].search.rank = pass->ranks[tasks->items[i].search.inside[0]] = i + 1;
    }
    for (nr_cut_task *task = tasks->items + tasks->vertex_count; task < tasks->items + tasks->count;
         task++)
        task->search.rank = task->search.inside[1] < 0 ? 1 : pass->ranks[task->search.inside[1]];
    return NETREL_OK;
}

/* What the thresholds are a share of: the largest part of the total that one task stands for. */
static double largest_part(const nr_cut_tasks *tasks, const nr_cut_pass *pass)
{
    double largest = 0;
    for (const nr_cut_task *task = tasks->items; task < tasks->items + tasks->vertex_count; task++)
        largest =
            fmax(largest, pass->problem->events
                              ? task->part
                              : fmax(task->part, nr_isolation_probability(&pass->network,
                                                                          task->search.inside[0])));
    return largest;
}

/* Even if only the total is wanted, each vertex lists its likeliest cuts: they may be heavy. */
static void set_vertex_threshold(const nr_cut_tasks *tasks, const nr_cut_problem *problem,
                                 double tolerance, double scale, nr_cut_task *task)
{
    nr_far_side_task *search = &task->search;
    bool is_first = tolerance >= nr_first_tolerance;
    if (problem->events == 0) {
        search->absolute = is_first ? INFINITY : tolerance * scale;
        search->relative = is_first ? tolerance : INFINITY;
        search->reference = scale;
        return;
    }
    search->absolute =
        scale > 0 && task->heaviest > 0 ? tolerance * scale / task->heaviest : INFINITY;
    search->relative = problem->each_event ? tolerance : nr_first_tolerance;
    search->reference = tasks->values[search->inside[0]];
}

/* `allowed` is the threshold for a cut that has an ordinary link in the place of this one: for the
 * gradient, and for frequencies. */
static void set_link_threshold(const nr_cut_tasks *tasks, const nr_cut_pass *pass, double tolerance,
                               const double allowed[2], nr_far_side_task *search)
{
    int32_t slot = pass->network.links[search->failed].slot;
    search->relative = allowed[FOR_GRADIENT] > 0 ? INFINITY : tolerance;
    search->absolute = 1;
    for (int use = 0; use < DERIVATIVE_USES && allowed[FOR_GRADIENT] > 0; use++)
        search->absolute = fmin(search->absolute, allowed[use] * tasks->ordinary[use] /
                                                      derivative_factor(pass->problem, use, slot));
}

/* Gives the least of them that is not 0. */
static double learn_values(nr_cut_tasks *tasks, nr_cut_pass *pass, const nr_cut_sum *sums)
{
    double least = INFINITY;
    for (int32_t vertex = 0; sums && vertex < pass->network.shape.nodes; vertex++)
        if (pass->vertex_event[vertex] >= 0) {
            nr_cut_sum sum = sums[pass->first_event + pass->vertex_event[vertex]];
            tasks->values[vertex] = fmax(sum.value, sum.least);
            least = tasks->values[vertex] > 0 ? fmin(least, tasks->values[vertex]) : least;
        }
    pass->weight = pass->problem->events ? DBL_MIN : 1;
    for (int32_t event = 0; event < pass->problem->events; event++)
        pass->weight += pass->problem->weights[event];
    return least;
}

netrel_status nr_cut_tasks_prepare(netrel_context *context, nr_cut_tasks *tasks, nr_cut_pass *pass,
                                   const nr_cut_sum *sums, double tolerance)
{
    const nr_cut_problem *problem = pass->problem;
    double rarest = learn_values(tasks, pass, sums);
    NR_TRY(rank_vertices(context, tasks, pass));
    double scale = largest_part(tasks, pass);
    if (sums && !problem->gradient) /* a total of many parts needs none of them closely */
        scale = fmax(scale, tolerance * sums[NR_TOTAL_SUM].value);
    double allowed[] = {tolerance * scale / pass->weight,
                        tolerance * fmin(scale / pass->weight, problem->each_event ? rarest : 1)};
    double allowance = fmax(least_branches, shared_branches / tasks->vertex_count) *
                       sqrt(nr_first_tolerance / tolerance);
    for (int32_t i = 0; i < tasks->count; i++) {
        nr_cut_task *task = &tasks->items[i];
        task->search.allowance = allowance;
        if (i < tasks->vertex_count) {
            set_vertex_threshold(tasks, problem, tolerance, scale, task);
            continue;
        }
        task->search.allowance = allowance * tasks->vertex_count / tasks->count + least_branches;
        set_link_threshold(tasks, pass, tolerance, allowed, &task->search);
    }
    return NETREL_OK;
}
