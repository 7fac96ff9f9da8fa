/* Where the network's own order leaves many groups open, the block is ordered again with *ties*:
 * imagined links from each member of a group to the next. The cheaper order is kept. */
#include "order/group_order.h"

#include "core/sort.h"
#include "order/node_order.h"

#include <math.h>
#include <string.h>

static const double bits_a_position =
    1.5;                                  /* about what a node on the frontier adds to the states */
static const double tolerated_growth = 8; /* of the states, by the groups */

typedef struct grouped_block {
    netrel_context *context;
    nr_pool *pool;
    const nr_model *model;
    const nr_members *holders;
    int32_t *scratch, count;
    nr_keyed
        *members; /* the key is the group and then the step; the index is a node of the member */
    size_t length, capacity;
} grouped_block;

/* The predicted states of an order, without and with its groups. */
typedef struct order_cost {
    double plain, grouped;
} order_cost;

static void note_member(grouped_block *block, int32_t slot, int32_t step, int32_t node)
{
    const nr_members *holders = block->holders;
    for (int32_t i = slot < 0 ? 0 : holders->start[slot]; slot >= 0 && i < holders->start[slot + 1];
         i++) {
        nr_keyed *grown = nr_grow(block->pool, block->members, &block->capacity, block->length + 1,
                                  sizeof *grown);
        if (!grown)
            return;
        block->members = grown;
        grown[block->length++] =
            (nr_keyed){(uint64_t)holders->items[i] << 32 | (uint64_t)step, node};
    }
}

/* Notes the members, and in `widening` how each step changes the frontier. */
static void walk_order(grouped_block *block, const int32_t *links, int32_t *widening)
{
    const nr_model *model = block->model;
    block->length = 0;
    for (int32_t i = 0; i < 2 * block->count; i++) {
        int32_t link = links[i / 2], node = (i % 2 ? model->to : model->from)[link];
        if (i % 2 == 0)
            note_member(block, model->link_slot[link], i / 2, node);
        if (block->scratch[node] < 0) {
            note_member(block, model->node_slot[node], i / 2, node);
            widening[i / 2]++;
        }
        block->scratch[node] = i;
    }
    for (int32_t i = 0; i < 2 * block->count; i++) {
        int32_t node = (i % 2 ? model->to : model->from)[links[i / 2]];
        if (block->scratch[node] == i) {
            widening[i / 2 + 1]--;
            block->scratch[node] = -1;
        }
    }
}

static bool follows_in_group(const grouped_block *block, size_t member)
{
    return member > 0 && block->members[member].key >> 32 == block->members[member - 1].key >> 32;
}

static netrel_status price_order(grouped_block *block, const int32_t *links, order_cost *cost)
{
    int32_t *widening = NR_NEW(block->pool, int32_t, block->count + 1);
    int32_t *opening = NR_NEW(block->pool, int32_t, block->count + 1);
    NR_TRY(nr_pool_check(block->context, block->pool));
    walk_order(block, links, widening);
    NR_TRY(nr_pool_check(block->context, block->pool));
    NR_TRY(nr_sort_keyed(block->context, block->pool, block->members, (int32_t)block->length));
    for (size_t i = 0; i < block->length; i++)
        if (follows_in_group(block, i)) {
            opening[(uint32_t)block->members[i - 1].key]++;
            opening[(uint32_t)block->members[i].key]--;
        }
    *cost = (order_cost){0, 0};
    for (int32_t step = 0, width = 0, open = 0; step < block->count; step++) {
        width += widening[step];
        open += opening[step];
        cost->plain += exp2(bits_a_position * width);
        cost->grouped += exp2(bits_a_position * width + open);
    }
    return NETREL_OK;
}

/* Follows price_order of the same links. */
static netrel_status order_with_ties(const nr_budget *budget, const grouped_block *block,
                                     double affordable, const int32_t *links, int32_t *result)
{
    size_t room = (size_t)block->count + block->length;
    int32_t *from = NR_RAW(block->pool, int32_t, 3 * room), count = 0;
    NR_TRY(nr_pool_check(block->context, block->pool));
    int32_t *to = from + room, *order = to + room;
    for (; count < block->count; count++) {
        from[count] = block->model->from[links[count]];
        to[count] = block->model->to[links[count]];
    }
    for (size_t i = 0; i < block->length; i++)
        if (follows_in_group(block, i) && block->members[i].index != block->members[i - 1].index) {
            from[count] = block->members[i - 1].index;
            to[count++] = block->members[i].index;
        }
    for (int32_t i = 0; i < count; i++)
        order[i] = i;
    nr_model tied = {block->model->nodes, count, from, to,
                     .is_terminal = block->model->is_terminal};
    NR_TRY(nr_order_block(budget, &tied, affordable, block->scratch, order, count));
    for (int32_t i = 0; i < count; i++)
        if (order[i] < block->count)
            *result++ = links[order[i]];
    return NETREL_OK;
}

netrel_status nr_order_grouped_block(const nr_budget *budget, const nr_model *model,
                                     const nr_members *holders, double affordable, int32_t *scratch,
                                     int32_t *links, int32_t count)
{
    NR_TRY(nr_order_block(budget, model, affordable, scratch, links, count));
    if (!holders || count == 1)
        return NETREL_OK;
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    grouped_block block = {budget->context, &pool, model, holders, scratch, .count = count};
    int32_t *other = NR_RAW(&pool, int32_t, count);
    order_cost own, tied;
    NR_TRY(price_order(&block, links, &own));
    if (own.grouped <= tolerated_growth * own.plain)
        return NETREL_OK;
    NR_TRY(order_with_ties(budget, &block, affordable, links, other));
    NR_TRY(price_order(&block, other, &tied));
    if (tied.grouped < own.grouped)
        memcpy(links, other, (size_t)count * sizeof *links);
    return NETREL_OK;
}
