/* Best-first branch and bound, which decides removals first and then reinforcements. From the open
 * branch with the highest bound it dives greedily to a leaf, so good plans turn up early. The layer
 * search runs beside it, and whichever ends first gives the proof. */
#include "design/solver.h"

#include "core/heap.h"

#include <math.h>
#include <string.h>

/* The most nodes that the layer search visits in a tree step, for each node of the diagram. */
static const double layer_search_pace = 60;

/* With its place in the heap, and while the arrays are moved to larger ones. */
static const double bytes_a_tree_node = 96;

/* One decision, after those of its parent. */
typedef struct tree_node {
    int32_t parent; /* -1 at the top */
    int32_t slot;
    uint8_t action;
    bool forbidden; /* the slot must not get that action */
} tree_node;

typedef struct tree_branch {
    nr_chance bound;
    int32_t node;
} tree_branch;

typedef struct plan_tree {
    nr_search *search;
    nr_task *task;
    nr_bounder *bounder;
    nr_pool *pool;
    nr_cutoff cutoff;
    bool any, over;
    nr_selection *best;
    nr_tree_result result;

    tree_node *nodes;
    tree_branch *heap;
    size_t node_count, node_room, heap_count, heap_room;

    /* The place in the tree that is being explored. */
    tree_branch here;
    nr_selection *selection;
    uint8_t *excluded, *removable; /* by slot */
    nr_subproblem sub;
    nr_layer_search layers;
} plan_tree;

static bool branch_precedes(const void *first, const void *second)
{
    const tree_branch *a = first, *b = second;
    double rise = nr_rise(b->bound, a->bound);
    return rise != 0 ? rise > 0 : a->node > b->node;
}

static const nr_heap_order best_branch_on_top = {sizeof(tree_branch), branch_precedes};

/* Room for one more split. */
static bool make_tree_room(plan_tree *tree)
{
    nr_task *task = tree->task;
    if (tree->node_count + 2 <= tree->node_room && tree->heap_count + 2 <= tree->heap_room)
        return true;
    if (tree->node_count > 0 && (bytes_a_tree_node * (double)tree->node_count >
                                     (double)task->context->settings.memory_limit ||
                                 tree->node_count > INT32_MAX / 4)) {
        task->stopped = NETREL_STOP_MEMORY;
        return false;
    }
    tree_node *nodes =
        nr_grow(tree->pool, tree->nodes, &tree->node_room, tree->node_count + 2, sizeof *nodes);
    tree_branch *heap =
        nr_grow(tree->pool, tree->heap, &tree->heap_room, tree->heap_count + 2, sizeof *heap);
    tree->nodes = nodes ? nodes : tree->nodes;
    tree->heap = heap ? heap : tree->heap;
    return nr_task_keep(task, nr_pool_check(task->context, tree->pool)) && nodes && heap;
}

static void follow_node(plan_tree *tree, tree_node node)
{
    if (!node.forbidden)
        nr_selection_set(tree->selection, node.slot, node.action);
    else if (node.action == NR_REINFORCE)
        tree->excluded[node.slot] = 1;
    else
        tree->removable[node.slot] = 0;
}

static void enter_branch(plan_tree *tree, tree_branch branch)
{
    size_t slots = (size_t)tree->task->slots;
    tree->here = branch;
    nr_selection_clear(tree->task, tree->selection);
    memset(tree->excluded, 0, slots);
    memcpy(tree->removable, tree->search->removal.removable, slots);
    for (int32_t node = branch.node; node >= 0; node = tree->nodes[node].parent)
        follow_node(tree, tree->nodes[node]);
}

/* Branches on an action: takes it here, and queues the branch that forbids it, unless it is free.
 */
static void split_branch(plan_tree *tree, int32_t slot, nr_action action)
{
    tree_node node = {tree->here.node, slot, (uint8_t)action, true};
    if (action == NR_REMOVE || tree->task->cost[slot] > 0) {
        tree_branch other = {tree->here.bound, (int32_t)tree->node_count};
        nr_heap_push(best_branch_on_top, tree->heap, &tree->heap_count, &other);
        tree->nodes[tree->node_count++] = node;
    }
    node.forbidden = false;
    tree->here.node = (int32_t)tree->node_count;
    tree->nodes[tree->node_count++] = node;
    follow_node(tree, node);
}

static bool tree_wants(const plan_tree *tree, nr_chance value)
{
    return tree->any || nr_passes(tree->cutoff, value);
}

static void update_incumbent(plan_tree *tree, const nr_selection *selection)
{
    if (!tree_wants(tree, selection->value))
        return;
    nr_selection_copy(tree->task, selection, tree->best);
    tree->result.found = true;
    tree->over = tree->cutoff.is_target;
    tree->any = false;
    tree->cutoff.value = tree->best->value;
}

/* Tightens the bound here; gives whether the branch is still of interest. */
static bool limit_branch(plan_tree *tree, nr_chance bound)
{
    tree->here.bound = nr_lower_chance(tree->here.bound, bound);
    return tree_wants(tree, tree->here.bound);
}

/* Removing n more loses at least as much as the n-th least harmful removal does alone. */
static bool split_on_removal(plan_tree *tree, int32_t pending)
{
    const nr_task *task = tree->task;
    const nr_sensitivity *sensitivity = tree->sub.sensitivity;
    nr_ranked *ranking = tree->search->ranking;
    int32_t count = 0;
    for (int32_t slot = 0; slot < task->slots; slot++)
        if (tree->removable[slot] && tree->selection->action[slot] == NR_KEEP)
            ranking[count++] =
                (nr_ranked){nr_value_gain(task, sensitivity, slot, -task->model->p[slot]), 0, slot};
    if (count < pending)
        return false;
    nr_sort_ranked(ranking, count);
    double rounding = NR_TIE / 64 * nr_birnbaum_scale(task, sensitivity->value);
    double loss = fmax(-ranking[pending - 1].score - rounding, 0) * (1 - NR_TIE / 8);
    nr_chance after = {sensitivity->value.p - loss, sensitivity->value.q + loss};
    if (tree->sub.count == 0 && !limit_branch(tree, after))
        return false;
    split_branch(tree, ranking[0].slot, NR_REMOVE);
    return true;
}

static void split_on_reinforcement(plan_tree *tree)
{
    const nr_task *task = tree->task;
    nr_ranked best = {.score = -INFINITY, .slot = tree->sub.open[0]};
    for (int32_t i = 0; i < tree->sub.count; i++) {
        int32_t slot = tree->sub.open[i];
        double gain = nr_term_gain(task, tree->sub.sensitivity, tree->bounder->tightest, slot,
                                   nr_action_rise(task, tree->selection, slot, NR_REINFORCE));
        nr_ranked next = nr_rank_by_cost(slot, gain, task->cost[slot]);
        if (nr_ranks_before(next, best))
            best = next;
    }
    split_branch(tree, best.slot, NR_REINFORCE);
}

/* Goes one step down from here; false at a leaf or a dead end. */
static bool descend_branch(plan_tree *tree)
{
    nr_task *task = tree->task;
    int32_t pending = task->design->removals - tree->selection->removed;
    nr_list_open(task, tree->excluded, &tree->sub);
    if (nr_must_isolate(tree->search, tree->selection, pending > 0 ? tree->removable : NULL,
                        tree->sub.open, tree->sub.count))
        return false;
    nr_find_sensitivity(task, tree->selection, &tree->search->sensitivity);
    if (pending == 0 && !nr_isolates(tree->search, tree->selection))
        update_incumbent(tree, tree->selection);
    if (tree->over || (pending == 0 && tree->sub.count == 0))
        return false;
    if (tree->sub.count > 0 &&
        !limit_branch(tree, nr_bound(tree->bounder, &tree->sub, tree->cutoff)))
        return false;
    if (pending > 0)
        return split_on_removal(tree, pending);
    split_on_reinforcement(tree);
    return true;
}

static bool tree_may_grow(plan_tree *tree)
{
    if (!nr_task_is_late(tree->task, 1))
        return make_tree_room(tree);
    tree->task->stopped = NETREL_STOP_TIME;
    return false;
}

/* Runs the layer search for a while, the longer the more often the diagram bound was the tighter.
 * Gives whether it has ended. */
static bool advance_layer_search(plan_tree *tree)
{
    nr_layer_search *layers = &tree->layers;
    const nr_bounder *bounder = tree->bounder;
    if (!layers->task && bounder->wins > 0)
        nr_task_keep(tree->task, nr_layer_search_start(tree->task, tree->pool, tree->sub.budget,
                                                       tree->cutoff, layers));
    if (!layers->diagram)
        return false;
    layers->work_left +=
        layer_search_pace * tree->task->steps * bounder->wins / (bounder->tries + 1);
    nr_layer_search_stop stop = NR_LAYERS_PAUSED;
    while (!tree->over && (stop = nr_layer_search_next(layers, tree->cutoff)) == NR_LAYERS_FOUND) {
        nr_find_value(tree->task, &layers->found, true);
        update_incumbent(tree, &layers->found);
    }
    return stop == NR_LAYERS_DONE;
}

/* Gives whether the tree has anything left to explore. */
static bool advance_tree(plan_tree *tree)
{
    if (descend_branch(tree))
        return true;
    if (tree->heap_count == 0 || !tree_wants(tree, tree->heap[0].bound))
        return false;
    tree_branch best;
    nr_heap_pop(best_branch_on_top, tree->heap, &tree->heap_count, &best);
    enter_branch(tree, best);
    return true;
}

static void search_tree(plan_tree *tree)
{
    enter_branch(tree, (tree_branch){{1, 0}, -1});
    while (!tree->over && !tree->result.complete && tree_may_grow(tree))
        tree->result.complete = !advance_tree(tree) || advance_layer_search(tree);
    bool higher_waits = tree->heap_count > 0 && branch_precedes(tree->heap, &tree->here);
    tree->result.bound = higher_waits ? tree->heap[0].bound : tree->here.bound;
}

nr_tree_result nr_branch_and_bound(nr_search *search, nr_bounder *bounder, double budget,
                                   nr_cutoff cutoff, bool any, nr_selection *best)
{
    nr_task *task = search->task;
    NR_SCRATCH_POOL pool = nr_pool_make(task->context);
    plan_tree tree = {search, task, bounder, &pool, cutoff, any, .best = best};
    tree.selection = &search->trial;
    tree.sub = (nr_subproblem){tree.selection, &search->sensitivity, .budget = budget};
    tree.excluded = NR_RAW(tree.pool, uint8_t, task->slots);
    tree.removable = NR_RAW(tree.pool, uint8_t, task->slots);
    tree.sub.open = NR_RAW(tree.pool, int32_t, task->slots);
    if (nr_task_keep(task, nr_pool_check(task->context, tree.pool)))
        search_tree(&tree);
    return tree.result;
}
