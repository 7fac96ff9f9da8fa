/* Minimal paths of connectivity: trees, built by joining each terminal in turn to what is there.
 *
 * The tree so far is the far side, and the branch being laid the near side. A branch is finished
 * along a shortest path; backing up blocks its last arc and looks for another path. So the search
 * never enters a dead end, and perfect links never leave a shortcut. */
#include "cuts/minimal/sides.h"
#include "graph/search/blocks.h"

typedef struct tree_state {
    int32_t target;    /* index of the terminal being joined */
    int32_t branch;    /* where its branch starts in the near list */
    int32_t tip;       /* where the part that the last arc added starts */
    int32_t unreached; /* terminals not in the near list; each needs an arc of its own */
} tree_state;

/* An arc of the tree, and how things stood before it. */
typedef struct tree_step {
    tree_state before;
    int32_t arc, near_count, blocked_count;
} tree_step;

typedef struct tree_search {
    nr_sides sides;
    tree_state now;
    tree_step *steps;
    int32_t size, *chosen; /* the terminals that can fail, then a slot for each step */
    int32_t blocked_count, *blocked;
    uint8_t *single; /* by slot: known to have no way around it */
} tree_search;

static void set_branch_side(tree_search *search, uint8_t side)
{
    nr_sides *sides = &search->sides;
    for (int32_t i = search->now.branch; i < sides->near_count; i++)
        sides->side[sides->near[i]] = side;
}

/* Extends the branch to a vertex. If it then meets the tree it becomes part of it. */
static bool extend_branch(tree_search *search, int32_t vertex)
{
    nr_sides *sides = &search->sides;
    const nr_model *model = sides->listing->model;
    search->now.tip = sides->near_count;
    bool open = nr_sides_absorb(sides, vertex);
    for (int32_t i = search->now.tip; i < sides->near_count; i++)
        search->now.unreached -=
            sides->near[i] < model->nodes && model->is_terminal[sides->near[i]];
    if (!open)
        set_branch_side(search, NR_SIDE_FAR);
    return open;
}

/* False if every terminal is in the tree. */
static bool start_next_branch(tree_search *search)
{
    for (; search->now.target < search->sides.network.target_count; search->now.target++) {
        search->now.branch = search->sides.near_count;
        if (extend_branch(search, search->sides.network.targets[search->now.target]))
            return true;
    }
    return false;
}

static void push_tree_step(tree_search *search, int32_t arc)
{
    nr_sides *sides = &search->sides;
    search->steps[search->size] =
        (tree_step){search->now, arc, sides->near_count, search->blocked_count};
    search->chosen[search->size++] = sides->network.slot[arc];
    extend_branch(search, sides->network.residual.head[arc]);
}

static void pop_tree_step(tree_search *search)
{
    nr_sides *sides = &search->sides;
    const tree_step *step = &search->steps[--search->size];
    search->now = step->before;
    nr_sides_release(sides, step->near_count);
    if (sides->side[sides->network.residual.tail[step->arc]] == NR_SIDE_FAR)
        set_branch_side(search, NR_SIDE_NEAR);
    while (search->blocked_count > step->blocked_count)
        sides->blocked[search->blocked[--search->blocked_count]] = 0;
    search->blocked[search->blocked_count++] = step->arc;
    sides->blocked[step->arc] = 1;
}

/* Lays branches until the tree is whole and reported, or cannot be made so. */
static netrel_status complete_tree(tree_search *search)
{
    nr_sides *sides = &search->sides;
    do {
        NR_TRY(nr_listing_poll(sides->listing));
        int32_t room = sides->listing->most - search->size;
        if (search->now.unreached >= room || !nr_sides_find_path(sides, search->now.tip, room))
            return NETREL_OK;
        while (sides->path_length > 0)
            push_tree_step(search, sides->path[--sides->path_length]);
    } while (start_next_branch(search));
    return nr_listing_report(sides->listing, search->chosen, search->size);
}

static netrel_status start_tree_search(nr_listing *listing, tree_search *search)
{
    const nr_model *model = listing->model;
    NR_TRY(nr_sides_init(listing, &search->sides));
    search->steps = NR_NEW(listing->pool, tree_step, listing->most);
    search->chosen = NR_NEW(listing->pool, int32_t, model->slots);
    search->blocked = NR_NEW(listing->pool, int32_t, search->sides.network.arcs);
    search->single = NR_NEW(listing->pool, uint8_t, model->slots);
    NR_TRY(nr_pool_check(listing->budget->context, listing->pool));
    search->size = nr_failing_terminals(model, search->chosen);
    search->now.unreached = search->sides.network.target_count;
    return nr_mark_single_cuts(listing->budget->context, model, search->single);
}

netrel_status nr_list_connectivity_paths(nr_listing *listing)
{
    tree_search search = {0};
    NR_TRY(start_tree_search(listing, &search));
    int32_t fixed = search.size;
    if (fixed > listing->most)
        return NETREL_OK;
    if (!start_next_branch(&search))
        return nr_listing_report(listing, search.chosen, fixed);
    NR_TRY(complete_tree(&search));
    while (search.size > fixed) {
        pop_tree_step(&search);
        if (!search.single[search.chosen[search.size]])
            NR_TRY(complete_tree(&search));
    }
    return NETREL_OK;
}
