/* Removing what matters least, without leaving a node alone. */
#include "design/search.h"

#include <inttypes.h>
#include <string.h>

static void spare_nodes(const nr_task *task, const int32_t *nodes, int32_t count,
                        uint8_t *removable)
{
    for (int32_t i = 0; i < count; i++)
        if (task->model->node_slot[nodes[i]] >= 0)
            removable[task->model->node_slot[nodes[i]]] = 0;
}

static netrel_status mark_removable(nr_task *task, uint8_t *removable)
{
    const netrel_design *design = task->design;
    int32_t links = design->graph->links.count, count = 0;
    for (int32_t slot = 0; slot < task->slots; slot++) {
        bool is_link = task->model->component[slot] < links;
        removable[slot] =
            is_link == (design->removal_kind == NETREL_LINKS) && task->model->p[slot] > 0;
    }
    for (int32_t term = 0; term < task->term_count; term++) {
        const nr_model *model = &task->terms[term].evaluator.model;
        spare_nodes(task, model->terminals, model->terminal_count, removable);
    }
    spare_nodes(task, design->criterion.sources.nodes, design->criterion.sources.count, removable);
    for (int32_t slot = 0; slot < task->slots; slot++)
        count += removable[slot];
    if (count >= design->removals)
        return NETREL_OK;
    return nr_fail(task->context, NETREL_ERROR_ARGUMENT,
                   "cannot remove %" PRId32 " %ss: only %" PRId32 " can fail%s", design->removals,
                   nr_kind_word(design->removal_kind), count,
                   design->removal_kind == NETREL_NODES ? " and are no terminal or source" : "");
}

netrel_status nr_pruning_init(nr_task *task, nr_pruning *pruning)
{
    const netrel_graph *graph = task->design->graph;
    *pruning = (nr_pruning){.removable = NR_NEW(&task->pool, uint8_t, task->slots)};
    if (task->design->removals == 0)
        return nr_pool_check(task->context, &task->pool);
    int32_t *to = NR_COPY(&task->pool, int32_t, graph->to, graph->links.count);
    pruning->degree = NR_RAW(&task->pool, int32_t, graph->nodes.count);
    pruning->gone = NR_RAW(&task->pool, uint8_t, netrel_graph_count(graph, NETREL_BOTH));
    NR_TRY(nr_pool_check(task->context, &task->pool));
    for (int32_t link = 0; link < graph->links.count; link++)
        if (nr_model_chance(task->model, task->model->link_slot[link]).p == 0)
            to[link] = graph->from[link];
    pruning->shape = (nr_model){
        .nodes = graph->nodes.count, .links = graph->links.count, .from = graph->from, .to = to};
    NR_TRY(nr_adjacency_build(task->context, &task->pool, &pruning->shape, &pruning->adjacency));
    return mark_removable(task, pruning->removable);
}

/* Gives whether the node stays and is now alone. */
static bool change_degree(nr_pruning *pruning, int32_t node, int32_t change)
{
    pruning->degree[node] += change;
    return pruning->degree[node] == 0 && !pruning->gone[pruning->shape.links + node];
}

/* Takes a component out, or puts it back. Gives whether that leaves a neighbour alone. */
static bool set_gone(nr_pruning *pruning, int32_t component, bool gone)
{
    const nr_model *shape = &pruning->shape;
    int32_t change = gone ? -1 : 1, node = component - shape->links;
    bool alone = false;
    pruning->gone[component] = gone;
    if (node >= 0) {
        const int32_t *start = pruning->adjacency.start;
        for (int32_t arc = start[node]; arc < start[node + 1]; arc++)
            alone |= change_degree(pruning, pruning->adjacency.arcs[arc].node, change);
    } else if (shape->from[component] != shape->to[component]) {
        alone |= change_degree(pruning, shape->from[component], change);
        alone |= change_degree(pruning, shape->to[component], change);
    }
    return alone;
}

static void count_degrees(nr_search *search, const nr_plan_choice *choice)
{
    nr_pruning *pruning = &search->pruning;
    memset(pruning->gone, 0, (size_t)pruning->shape.links + (size_t)pruning->shape.nodes);
    for (int32_t node = 0; node < pruning->shape.nodes; node++)
        pruning->degree[node] = nr_degree(&pruning->adjacency, node);
    for (int32_t slot = 0; slot < search->task->slots; slot++)
        if (choice->fate[slot] == NR_REMOVED)
            set_gone(pruning, search->task->model->component[slot], true);
}

bool nr_isolates(nr_search *search, const nr_plan_choice *choice, const uint8_t *spared)
{
    const nr_pruning *pruning = &search->pruning;
    if (choice->removed == 0)
        return false;
    count_degrees(search, choice);
    for (int32_t node = 0; node < pruning->shape.nodes; node++) {
        int32_t slot = search->task->model->node_slot[node];
        if (pruning->degree[node] == 0 && nr_degree(&pruning->adjacency, node) > 0 &&
            !pruning->gone[pruning->shape.links + node] && !(spared && slot >= 0 && spared[slot]))
            return true;
    }
    return false;
}

static int32_t rank_removals(nr_search *search, nr_plan_choice *choice, nr_manner manner)
{
    nr_task *task = search->task;
    int32_t count = 0;
    if (!manner.scores)
        nr_weigh(task, choice, &search->outlook);
    for (int32_t slot = 0; slot < task->slots; slot++) {
        if (!search->pruning.removable[slot] || choice->fate[slot] == NR_REMOVED ||
            slot == manner.locked)
            continue;
        double rise = nr_fate_rise(task, choice, slot, NR_REMOVED);
        double score = manner.scores ? -manner.scores[slot]
                                     : nr_value_gain(task, &search->outlook, slot, rise);
        search->ranking[count++] = (nr_ranked){score, choice->fate[slot] == NR_PLAIN, slot};
    }
    nr_sort_ranked(search->ranking, count);
    return count;
}

static bool remove_ranked(nr_search *search, nr_plan_choice *choice, int32_t count, double step)
{
    const nr_task *task = search->task;
    int32_t taken = 0;
    for (int32_t i = 0; i < count && taken < step && choice->removed < task->design->removals;
         i++) {
        int32_t slot = search->ranking[i].slot, component = task->model->component[slot];
        if (set_gone(&search->pruning, component, true)) {
            set_gone(&search->pruning, component, false);
        } else {
            nr_choice_set(choice, slot, NR_REMOVED);
            taken++;
        }
    }
    return taken > 0;
}

bool nr_prune(nr_search *search, nr_plan_choice *choice, nr_manner manner)
{
    nr_task *task = search->task;
    double step = manner.scores ? task->design->removals : 1;
    if (choice->removed < task->design->removals)
        count_degrees(search, choice);
    while (choice->removed < task->design->removals) {
        int32_t count = rank_removals(search, choice, manner);
        if (task->status != NETREL_OK || !remove_ranked(search, choice, count, step))
            return false;
        step = nr_next_step(task, step);
    }
    return !nr_isolates(search, choice, NULL);
}
