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
    int32_t count = 0;
    for (int32_t slot = 0; slot < task->slots; slot++) {
        int32_t kind = nr_component_kind(design->graph, task->model->component[slot]);
        removable[slot] = kind == design->removal_kind && task->model->p[slot] > 0;
    }
    for (int32_t term = 0; term < task->term_count; term++) {
        const nr_model *model = &task->objective->terms[term];
        for (int32_t i = 0; i < model->consumer_count; i++)
            spare_nodes(task, (int32_t[]){model->consumers[i].origin, model->consumers[i].node}, 2,
                        removable);
        if (model->rule != NR_SERVICE)
            spare_nodes(task, model->terminals, model->terminal_count, removable);
    }
    spare_nodes(task, design->criterion.sources.nodes, design->criterion.sources.count, removable);
    for (int32_t slot = 0; slot < task->slots; slot++)
        count += removable[slot];
    if (count >= design->removals)
        return NETREL_OK;
    const char *spared = task->model->rule == NR_SERVICE ? " and are no consumer or source"
                                                         : " and are no terminal or source";
    return nr_fail(task->context, NETREL_ERROR_ARGUMENT,
                   "cannot remove %" PRId32 " %ss: only %" PRId32 " can fail%s", design->removals,
                   nr_kind_word(design->removal_kind), count,
                   design->removal_kind == NETREL_NODES ? spared : "");
}

static bool is_new_link(const nr_task *task, int32_t link)
{
    return nr_model_chance(task->model, task->model->link_slot[link]).p == 0;
}

netrel_status nr_removal_init(nr_task *task, nr_removal *removal)
{
    const netrel_graph *graph = task->design->graph;
    *removal = (nr_removal){.removable = NR_NEW(task->pool, uint8_t, task->slots)};
    if (task->design->removals == 0)
        return nr_pool_check(task->context, task->pool);
    removal->linked = NR_NEW(task->pool, uint8_t, graph->nodes.count);
    removal->degree = NR_RAW(task->pool, int32_t, graph->nodes.count);
    removal->touched = NR_RAW(task->pool, uint8_t, graph->nodes.count);
    removal->gone = NR_NEW(task->pool, uint8_t, netrel_graph_count(graph, NETREL_ALL_KINDS));
    NR_TRY(nr_pool_check(task->context, task->pool));
    for (int32_t link = 0; link < graph->links.count; link++)
        if (!is_new_link(task, link) && graph->from[link] != graph->to[link])
            removal->linked[graph->from[link]] = removal->linked[graph->to[link]] = 1;
    removal->shape = (nr_model){.nodes = graph->nodes.count,
                                .links = graph->links.count,
                                .from = graph->from,
                                .to = graph->to};
    NR_TRY(nr_adjacency_build(task->context, task->pool, &removal->shape, &removal->adjacency));
    return mark_removable(task, removal->removable);
}

/* Whether a node had a link, stays, and has none left. */
static bool is_left_alone(const nr_removal *removal, int32_t node)
{
    return removal->degree[node] == 0 && removal->linked[node] &&
           !removal->gone[removal->shape.links + node];
}

static bool change_degree(nr_removal *removal, int32_t node, int32_t change)
{
    removal->degree[node] += change;
    return is_left_alone(removal, node);
}

/* Takes a component out, or puts it back. Gives whether that leaves a neighbour alone. */
static bool set_gone(nr_removal *removal, int32_t component, bool gone)
{
    const nr_model *shape = &removal->shape;
    int32_t change = gone ? -1 : 1, node = component - shape->links;
    bool alone = false;
    removal->gone[component] = gone;
    if (node >= 0) {
        const int32_t *start = removal->adjacency.start;
        for (int32_t arc = start[node]; arc < start[node + 1]; arc++)
            if (!removal->gone[removal->adjacency.arcs[arc].link])
                alone |= change_degree(removal, removal->adjacency.arcs[arc].node, change);
    } else if (shape->from[component] != shape->to[component]) {
        alone |= change_degree(removal, shape->from[component], change);
        alone |= change_degree(removal, shape->to[component], change);
    }
    return alone;
}

/* A new link counts once the selection builds it, or while it is among the `open` slots. */
static void count_degrees(nr_search *search, const nr_selection *selection, const int32_t *open,
                          int32_t open_count)
{
    const nr_task *task = search->task;
    nr_removal *removal = &search->removal;
    memset(removal->gone, 0, (size_t)removal->shape.links + (size_t)removal->shape.nodes);
    for (int32_t node = 0; node < removal->shape.nodes; node++)
        removal->degree[node] = nr_degree(&removal->adjacency, node);
    for (int32_t link = 0; link < removal->shape.links; link++)
        if (is_new_link(task, link) && selection->action[task->model->link_slot[link]] == NR_KEEP)
            set_gone(removal, link, true);
    for (int32_t i = 0; i < open_count; i++)
        if (removal->gone[task->model->component[open[i]]])
            set_gone(removal, task->model->component[open[i]], false);
    for (int32_t slot = 0; slot < task->slots; slot++)
        if (selection->action[slot] == NR_REMOVE)
            set_gone(removal, task->model->component[slot], true);
}

bool nr_must_isolate(nr_search *search, const nr_selection *selection, const uint8_t *spared,
                     const int32_t *open, int32_t open_count)
{
    const nr_removal *removal = &search->removal;
    if (selection->removed == 0)
        return false;
    count_degrees(search, selection, open, open_count);
    for (int32_t node = 0; node < removal->shape.nodes; node++) {
        int32_t slot = search->task->model->node_slot[node];
        if (is_left_alone(removal, node) && !(spared && slot >= 0 && spared[slot]))
            return true;
    }
    return false;
}

/* The smaller degree of the ends of a link, which breaks ties; 1 for a node. */
static int32_t thinner_end(const nr_removal *removal, int32_t component)
{
    const nr_model *shape = &removal->shape;
    if (component >= shape->links)
        return 1;
    return NR_MIN(removal->degree[shape->from[component]], removal->degree[shape->to[component]]);
}

static int32_t rank_removals(nr_search *search, nr_selection *selection, nr_greedy_options options)
{
    nr_task *task = search->task;
    int32_t count = 0;

    for (int32_t slot = 0; slot < task->slots; slot++) {
        if (!search->removal.removable[slot] || selection->action[slot] == NR_REMOVE ||
            slot == options.locked)
            continue;
        double rise = nr_action_rise(task, selection, slot, NR_REMOVE);
        double score = options.scores ? -options.scores[slot]
                                      : nr_value_gain(task, &search->sensitivity, slot, rise);
        double spare = selection->action[slot] == NR_KEEP
                           ? thinner_end(&search->removal, task->model->component[slot])
                           : 0;
        search->ranking[count++] = (nr_ranked){score, spare, slot};
    }
    nr_sort_ranked(search->ranking, count);
    return count;
}

/* Gives whether one of a link's ends is marked, and if not marks both. */
static bool touch_ends(nr_removal *removal, int32_t component)
{
    const nr_model *shape = &removal->shape;
    if (component >= shape->links)
        return false;
    uint8_t *from = &removal->touched[shape->from[component]];
    uint8_t *to = &removal->touched[shape->to[component]];
    if (*from || *to)
        return true;
    *from = *to = 1;
    return false;
}

/* Two links at one node may each be redundant only because of the other, so with `apart` the second
 * waits for the next gradient. */
static bool remove_ranked(nr_search *search, nr_selection *selection, int32_t count, double step,
                          bool apart)
{
    nr_removal *removal = &search->removal;
    int32_t picked = 0;
    memset(removal->touched, 0, (size_t)removal->shape.nodes);
    for (int32_t i = 0; i < count && picked < step; i++) {
        int32_t slot = search->ranking[i].slot, component = search->task->model->component[slot];
        bool isolates = set_gone(removal, component, true);
        picked += !isolates;
        if (isolates || (apart && touch_ends(removal, component)))
            set_gone(removal, component, false);
        else
            nr_selection_set(selection, slot, NR_REMOVE);
    }
    return picked > 0;
}

bool nr_remove_greedily(nr_search *search, nr_selection *selection, nr_greedy_options options)
{
    nr_task *task = search->task;
    if (selection->removed < task->design->removals)
        count_degrees(search, selection, NULL, 0);
    for (int32_t rounds = 0; selection->removed < task->design->removals;) {
        double began = nr_elapsed(task->run);
        /* Once sampling is late, what must still go is chosen by the last gradient. */
        bool stale = rounds++ > 0 && !task->exact && nr_task_would_be_late(task, 1);
        if (!options.scores && !stale)
            nr_find_sensitivity(task, selection, &search->sensitivity);
        int32_t count = rank_removals(search, selection, options);
        int32_t pending = task->design->removals - selection->removed;
        double step = options.scores ? pending : nr_task_pace(task, began, pending);
        if (task->status != NETREL_OK ||
            !remove_ranked(search, selection, count, step, !options.scores))
            return false;
    }
    return !nr_isolates(search, selection);
}
