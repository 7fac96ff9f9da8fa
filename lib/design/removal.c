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
        const nr_model *model = &task->objective->terms[term];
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
    pruning->touched = NR_RAW(&task->pool, uint8_t, graph->nodes.count);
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

/* The links at a link's thinner end, which settle ties; 1 for a node. */
static int32_t thinner_end(const nr_pruning *pruning, int32_t component)
{
    const nr_model *shape = &pruning->shape;
    if (component >= shape->links)
        return 1;
    return NR_MIN(pruning->degree[shape->from[component]], pruning->degree[shape->to[component]]);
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
        double spare = choice->fate[slot] == NR_PLAIN
                           ? thinner_end(&search->pruning, task->model->component[slot])
                           : 0;
        search->ranking[count++] = (nr_ranked){score, spare, slot};
    }
    nr_sort_ranked(search->ranking, count);
    return count;
}

/* Gives whether one of a link's ends is marked, and if not marks both. */
static bool touch_ends(nr_pruning *pruning, int32_t component)
{
    const nr_model *shape = &pruning->shape;
    if (component >= shape->links)
        return false;
    uint8_t *from = &pruning->touched[shape->from[component]];
    uint8_t *to = &pruning->touched[shape->to[component]];
    if (*from || *to)
        return true;
    *from = *to = 1;
    return false;
}

/* Two links at one node may each be spare only because of the other, so with `apart` the second
 * waits for the next gradient. */
static bool remove_ranked(nr_search *search, nr_plan_choice *choice, int32_t count, double step,
                          bool apart)
{
    nr_pruning *pruning = &search->pruning;
    int32_t picked = 0;
    memset(pruning->touched, 0, (size_t)pruning->shape.nodes);
    for (int32_t i = 0; i < count && picked < step; i++) {
        int32_t slot = search->ranking[i].slot, component = search->task->model->component[slot];
        bool isolates = set_gone(pruning, component, true);
        picked += !isolates;
        if (isolates || (apart && touch_ends(pruning, component)))
            set_gone(pruning, component, false);
        else
            nr_choice_set(choice, slot, NR_REMOVED);
    }
    return picked > 0;
}

bool nr_prune(nr_search *search, nr_plan_choice *choice, nr_manner manner)
{
    nr_task *task = search->task;
    if (choice->removed < task->design->removals)
        count_degrees(search, choice);
    while (choice->removed < task->design->removals) {
        double began = nr_elapsed(task->run);
        int32_t count = rank_removals(search, choice, manner);
        int32_t pending = task->design->removals - choice->removed;
        double step = manner.scores ? pending : nr_task_pace(task, began, pending);
        if (task->status != NETREL_OK ||
            !remove_ranked(search, choice, count, step, !manner.scores))
            return false;
    }
    return !nr_isolates(search, choice, NULL);
}
