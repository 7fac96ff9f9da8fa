/* Sahinoglu and Rice add the probabilities of a stack of paths and subtract their overlaps, by
 * recursion on smaller stacks. That alternating sum leaves no digit of a small unreliability, so
 * here a stack is split on one component at a time (Shannon's expansion), and overlaps are merged
 * where the halves are put together. */
#include "cuts/minimal/overlap.h"

#include "cuts/minimal/listing.h"
#include "cuts/minimal/path_unions.h"
#include "graph/dependence/group_model.h"
#include "graph/search/breadth_first.h"

#include <string.h>

/* The minimal paths, each a row of bits by rank. */
typedef struct path_stack {
    const nr_budget *budget;
    nr_pool *pool;
    int32_t ranks, *rank; /* by slot */
    nr_chance *chances;   /* by rank */
    uint64_t *rows;
    size_t words, count, capacity;
} path_stack;

/* Rows that agree on all earlier ranks; those from `middle` on have this one. */
typedef struct stack_split {
    size_t start, middle, end;
    int32_t without; /* the event of the first half; -1 until it is known */
} stack_split;

static void rank_slot(path_stack *stack, const nr_model *model, int32_t slot)
{
    if (slot < 0 || stack->rank[slot] >= 0)
        return;
    stack->chances[stack->ranks] = nr_model_chance(model, slot);
    stack->rank[slot] = stack->ranks++;
}

/* Breadth first from a terminal, so that paths which agree so far have few ways to go on. */
static netrel_status rank_components(path_stack *stack, const nr_model *model)
{
    nr_adjacency adjacency;
    stack->rank = NR_RAW(stack->pool, int32_t, model->slots);
    stack->chances = NR_RAW(stack->pool, nr_chance, model->slots);
    NR_TRY(nr_adjacency_build(stack->budget->context, stack->pool, model, &adjacency));
    nr_bfs search = nr_bfs_make(stack->pool, adjacency, model->nodes);
    NR_TRY(nr_pool_check(stack->budget->context, stack->pool));
    memset(stack->rank, 0xFF, (size_t)model->slots * sizeof *stack->rank);
    nr_bfs_add(&search, model->terminal_count > 0 ? model->terminals[0] : 0, NR_BFS_START);
    nr_bfs_run(&search, NULL, NULL, NULL);
    for (int32_t place = 0; place < search.count; place++) {
        int32_t node = search.queue[place];
        rank_slot(stack, model, model->node_slot[node]);
        for (int32_t i = adjacency.start[node]; i < adjacency.start[node + 1]; i++)
            rank_slot(stack, model, model->link_slot[adjacency.arcs[i].link]);
    }
    for (int32_t slot = 0; slot < model->slots; slot++)
        rank_slot(stack, model, slot);
    return NETREL_OK;
}

static netrel_status stack_path(void *user, const int32_t *slots, int32_t size)
{
    path_stack *stack = user;
    size_t bytes = stack->words * sizeof *stack->rows;
    if (stack->count == stack->capacity) {
        NR_TRY(nr_check_memory(stack->budget->context, "the list of minimal paths",
                               3.0 * (double)stack->count * (double)bytes));
        stack->rows = nr_grow(stack->pool, stack->rows, &stack->capacity, stack->count + 1, bytes);
        NR_TRY(nr_pool_check(stack->budget->context, stack->pool));
    }
    uint64_t *row = memset(stack->rows + stack->count++ * stack->words, 0, bytes);
    for (int32_t i = 0; i < size; i++)
        row[stack->rank[slots[i]] / 64] |= UINT64_C(1) << stack->rank[slots[i]] % 64;
    return NETREL_OK;
}

static void swap_path_rows(path_stack *stack, size_t a, size_t b)
{
    for (size_t i = 0; i < stack->words; i++) {
        uint64_t word = stack->rows[a * stack->words + i];
        stack->rows[a * stack->words + i] = stack->rows[b * stack->words + i];
        stack->rows[b * stack->words + i] = word;
    }
}

static stack_split split_path_stack(path_stack *stack, size_t start, size_t end, int32_t rank)
{
    size_t middle = start;
    for (size_t row = start; row < end; row++) {
        if (stack->rows[row * stack->words + (size_t)rank / 64] >> rank % 64 & 1)
            continue;
        if (row != middle)
            swap_path_rows(stack, row, middle);
        middle++;
    }
    return (stack_split){start, middle, end, -1};
}

/* Finds the event that some path works. There is one split in hand for each rank so far. */
static netrel_status unite_path_stack(path_stack *stack, nr_unions *unions, stack_split *splits,
                                      int32_t *event)
{
    size_t start = 0, end = stack->count;
    for (int32_t rank = 0;;) {
        for (; start < end && rank < stack->ranks; end = splits[rank++].middle) {
            splits[rank] = split_path_stack(stack, start, end, rank);
            NR_TRY(nr_unions_poll(unions, end - start));
        }
        *event = start < end ? NR_EVENT_ALWAYS : NR_EVENT_NEVER;
        for (; rank > 0 && splits[rank - 1].without >= 0; rank--)
            NR_TRY(nr_unions_join(unions, rank - 1, splits[rank - 1].without, *event, event));
        if (rank == 0)
            return NETREL_OK;
        splits[rank - 1].without = *event;
        start = splits[rank - 1].middle;
        end = splits[rank - 1].end;
        unions->fraction = (double)start / (double)stack->count;
    }
}

static netrel_status solve_by_overlap(const nr_budget *budget, const nr_model *model,
                                      nr_chance *chance)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    path_stack stack = {.budget = budget, .pool = &pool, .words = (size_t)model->slots / 64 + 1};
    nr_listing listing = {
        .budget = budget, .pool = &pool, .model = model, .sink = stack_path, .user = &stack};
    nr_unions unions;
    int32_t event = NR_EVENT_NEVER;
    stack_split *splits = NR_NEW(&pool, stack_split, model->slots);
    NR_TRY(rank_components(&stack, model));
    NR_TRY(nr_list_sets(&listing));
    NR_TRY(nr_unions_init(budget, &pool, stack.chances, stack.ranks, &unions));
    NR_TRY(unite_path_stack(&stack, &unions, splits, &event));
    *chance = unions.events[event].chance;
    return NETREL_OK;
}

netrel_status nr_overlap_reliability(const nr_budget *budget, const nr_model *model,
                                     nr_chance *chance)
{
    NR_TRY(nr_need_independence(budget->context, model, "the method overlap"));
    netrel_status status = solve_by_overlap(budget, model, chance);
    if (status != NETREL_ERROR_LIMIT)
        return status;
    return nr_fail(budget->context, status,
                   "%s; the overlap method suits networks with few minimal paths, so use "
                   "NETREL_METHOD_AUTO, which is exact where it can be and samples elsewhere",
                   budget->context->error);
}
