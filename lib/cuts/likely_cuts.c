/* Lists cuts from the likeliest down, by Lawler's partition: the cuts other than the cheapest are
 * split by the first of its arcs that they lack, and each part is a minimum cut problem again. */
#include "cuts/cut_list.h"

#include "core/heap.h"
#include "cuts/min_cut.h"

#include <math.h>

enum { MOST_DOUBLINGS = 6 };
static const double arcs_between_polls = 5e5, least_work_limit = 4e6;

/* Branch i holds cut i of the list. */
typedef struct cut_branch {
    int32_t parent; /* -1 at a root */
    int32_t choice; /* the parent's arc that it lacks; at a root, the terminal that it cuts off */
    int32_t size;
    size_t start; /* in the tree's arcs */
} cut_branch;

typedef struct unsplit_cut {
    double cost;
    int32_t index;
} unsplit_cut;

typedef struct cut_tree {
    const nr_budget *budget;
    nr_pool *pool, *scratch;
    nr_cuts *cuts;
    nr_min_cut solver;
    cut_branch *branches;
    int32_t *arcs;
    unsplit_cut *heap;
    size_t arc_count, arc_room, branch_room, heap_count, heap_room;
    int32_t *found, *last_cut; /* `last_cut`, by slot: 1 + the last cut to hold it */
    double work_limit, next_poll;
    int32_t splits;
    bool stopped;
} cut_tree;

static bool is_cheaper_cut(const void *a, const void *b)
{
    return ((const unsplit_cut *)a)->cost < ((const unsplit_cut *)b)->cost;
}

static const nr_heap_order cheapest_cut_on_top = {sizeof(unsplit_cut), is_cheaper_cut};

static void push_unsplit(cut_tree *tree, int32_t index)
{
    unsplit_cut cut = {tree->cuts->cuts[index].cost, index};
    nr_heap_push(cheapest_cut_on_top, tree->heap, &tree->heap_count, &cut);
}

/* Turns the arcs just found into slots. Both arcs of a link may be among them. */
static netrel_status keep_branch(cut_tree *tree, cut_branch branch)
{
    nr_pool *pool = tree->scratch;
    size_t count = (size_t)tree->cuts->count + 1, arcs = (size_t)branch.size;
    tree->branches = nr_grow(pool, tree->branches, &tree->branch_room, count, sizeof(cut_branch));
    tree->heap = nr_grow(pool, tree->heap, &tree->heap_room, count, sizeof(unsplit_cut));
    tree->arcs =
        nr_grow(pool, tree->arcs, &tree->arc_room, tree->arc_count + arcs, sizeof(int32_t));
    NR_TRY(nr_pool_check(tree->budget->context, pool));
    int32_t index = tree->cuts->count, size = 0;
    branch.start = tree->arc_count;
    tree->branches[index] = branch;
    for (int32_t i = 0; i < branch.size; i++) {
        tree->arcs[tree->arc_count++] = tree->found[i];
        int32_t slot = tree->solver.network.slot[tree->found[i]];
        if (tree->last_cut[slot] != index + 1)
            tree->found[size++] = slot;
        tree->last_cut[slot] = index + 1;
    }
    NR_TRY(nr_cuts_add(tree->budget->context, tree->pool, tree->solver.rate, tree->found, size,
                       tree->cuts));
    push_unsplit(tree, index);
    return NETREL_OK;
}

static void constrain_to_branch(cut_tree *tree, cut_branch branch)
{
    cut_branch root = branch;
    while (root.parent >= 0)
        root = tree->branches[root.parent];
    nr_min_cut_start(&tree->solver, root.choice);
    for (; branch.parent >= 0; branch = tree->branches[branch.parent]) {
        const int32_t *arcs = tree->arcs + tree->branches[branch.parent].start;
        for (int32_t i = 0; i < branch.choice; i++)
            nr_min_cut_require(&tree->solver, arcs[i]);
        nr_min_cut_forbid(&tree->solver, arcs[branch.choice]);
    }
}

static void check_search_limits(cut_tree *tree)
{
    double work = tree->solver.work;
    tree->stopped |= work > tree->work_limit || tree->cuts->mass >= NR_COMMON_MASS;
    if (work > tree->next_poll) {
        tree->next_poll = work + arcs_between_polls;
        tree->stopped |= nr_poll(tree->budget, "cuts", work / tree->work_limit);
    }
}

static netrel_status solve_branch(cut_tree *tree, int32_t parent, int32_t choice)
{
    cut_branch branch = {.parent = parent, .choice = choice, .size = NR_CUT_PAUSED};
    constrain_to_branch(tree, branch);
    while (branch.size == NR_CUT_PAUSED && !tree->stopped) {
        branch.size = nr_min_cut_solve(&tree->solver, nr_cuts_cost_limit(tree->cuts),
                                       tree->next_poll, tree->found);
        if (branch.size >= 0)
            NR_TRY(keep_branch(tree, branch));
        check_search_limits(tree);
    }
    if (branch.size == NR_CUT_OVER_LIMIT)
        tree->cuts->unexplored += exp(-tree->solver.cost);
    return NETREL_OK;
}

static netrel_status split_cheapest(cut_tree *tree)
{
    unsplit_cut top;
    nr_heap_pop(cheapest_cut_on_top, tree->heap, &tree->heap_count, &top);
    int32_t parent = top.index;
    for (int32_t i = 0; i < tree->branches[parent].size && !tree->stopped; i++)
        NR_TRY(solve_branch(tree, parent, i));
    tree->splits++;
    if (tree->stopped)
        push_unsplit(tree, parent);
    return NETREL_OK;
}

/* The mass of the cuts not listed. A search that was cut short might find as much again as in its
 * latter half. By Laplace's rule of succession, each unsplit cut may also yield one as likely as
 * itself, with a probability of one over the splits so far. */
static double guess_unexplored(const cut_tree *tree, int32_t roots)
{
    const nr_cuts *cuts = tree->cuts;
    double mass = 0;
    for (int32_t i = (roots + cuts->count) / 2; i < cuts->count && tree->heap_count > 0; i++)
        mass += exp(-cuts->cuts[i].cost);
    for (size_t i = 0; i < tree->heap_count; i++)
        mass += exp(-tree->heap[i].cost) / (tree->splits + 1);
    return mass;
}

static bool can_split(const cut_tree *tree)
{
    return !tree->stopped && tree->heap_count > 0 &&
           tree->heap[0].cost <= nr_cuts_cost_limit(tree->cuts);
}

/* A long list slows every sample. It is doubled only while what it lacks would cost more in
 * variance, which is when that is not negligible and failures are too rare to be met by chance. */
static netrel_status split_enough(cut_tree *tree, int32_t slots)
{
    nr_cuts *cuts = tree->cuts;
    int32_t roots = cuts->count;
    double missing = 0;
    for (int round = 0; round < MOST_DOUBLINGS; round++) {
        double length = ldexp(64 + 4.0 * slots, round);
        while (can_split(tree) && cuts->count < length)
            NR_TRY(split_cheapest(tree));
        missing = guess_unexplored(tree, roots);
        if (!can_split(tree) || missing < cuts->mass * fmax(3e-4, 30 * cuts->mass))
            break;
    }
    cuts->unexplored += missing;
    return NETREL_OK;
}

netrel_status nr_cuts_enumerate(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                const double *rate, nr_cuts *cuts)
{
    NR_SCRATCH_POOL scratch = nr_pool_make(budget->context);
    cut_tree tree = {.budget = budget,
                     .pool = pool,
                     .scratch = &scratch,
                     .cuts = cuts,
                     .work_limit = fmax(nr_cuts_work_limit(budget, model), least_work_limit),
                     .next_poll = arcs_between_polls};
    NR_TRY(nr_min_cut_init(budget->context, &scratch, model, rate, &tree.solver));
    tree.found = NR_RAW(&scratch, int32_t, tree.solver.network.arcs);
    tree.last_cut = NR_NEW(&scratch, int32_t, model->slots);
    NR_TRY(nr_pool_check(budget->context, &scratch));
    for (int32_t target = 0; target < tree.solver.network.target_count && !tree.stopped; target++)
        NR_TRY(solve_branch(&tree, -1, target));
    if (tree.stopped) /* a terminal that was never tried may have the likeliest cut of all */
        cuts->unexplored += cuts->mass;
    return split_enough(&tree, model->slots);
}
