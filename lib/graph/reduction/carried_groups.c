#include "graph/reduction/carried_groups.h"

#include "core/sort.h"

#include <string.h>

/* In a preorder of the tree of blocks and nodes, what lies behind one has the places after it. */
typedef struct tree_span {
    int32_t start, size;
} tree_span;

typedef struct group_placer {
    netrel_context *context;
    nr_pool *pool;
    const nr_groups *groups;
    nr_tape *tape;
    const nr_model *network;
    const nr_block_tree *tree;
    int32_t *block_of; /* by part: for a node, the block of which it is not the head; or -1 */
    tree_span *blocks, *nodes;
    int32_t *merged;      /* by block: one nearer the root that it is part of, or itself */
    int32_t *chances;     /* by part */
    int32_t *latest;      /* by node: 1 + the last group that held it */
    int32_t *parts, *ids; /* the members that are carried, and as what */
    int32_t length, count;
} group_placer;

static int32_t parent_block(const group_placer *placer, int32_t block)
{
    return placer->block_of[placer->network->links + placer->tree->blocks[block].head];
}

static void span_block_tree(group_placer *placer, int32_t *used)
{
    const nr_model *network = placer->network;
    const nr_block_tree *tree = placer->tree;
    int32_t *node_block = placer->block_of + network->links;
    memset(placer->block_of, 0xFF, (size_t)(network->links + network->nodes) * sizeof(int32_t));
    for (int32_t block = 0; block < tree->count; block++) {
        const nr_block_span *span = &tree->blocks[block];
        placer->merged[block] = block;
        placer->blocks[block].size = 1;
        for (int32_t i = 2 * span->first; i < 2 * (span->first + span->count); i++) {
            int32_t link = tree->links[i / 2], node = (i % 2 ? network->to : network->from)[link];
            placer->block_of[link] = block;
            if (node == span->head || node_block[node] >= 0)
                continue;
            node_block[node] = block;
            placer->nodes[node].start = placer->blocks[block].size; /* within the block, for now */
            placer->blocks[block].size += ++placer->nodes[node].size;
        }
        placer->nodes[span->head].size += placer->blocks[block].size;
    }
    for (int32_t block = tree->count - 1; block >= 0; block--) {
        int32_t head = tree->blocks[block].head, parent = parent_block(placer, block);
        int32_t above = parent < 0 ? 0 : placer->blocks[parent].start + placer->nodes[head].start;
        placer->blocks[block].start = above + 1 + used[head];
        used[head] += placer->blocks[block].size;
    }
    for (int32_t node = 0; node < network->nodes; node++)
        placer->nodes[node].start +=
            node_block[node] < 0 ? 0 : placer->blocks[node_block[node]].start;
}

static tree_span span_of_part(const group_placer *placer, int32_t part)
{
    int32_t node = part - placer->network->links;
    return node < 0 ? placer->blocks[placer->block_of[part]] : placer->nodes[node];
}

static int32_t top_block(int32_t *merged, int32_t block)
{
    while (merged[block] != block)
        block = merged[block] = merged[merged[block]];
    return block;
}

/* Keeps the members that no other one makes needless. They come in the order of their places. */
static int32_t keep_needed_members(group_placer *placer, int32_t group, nr_keyed *members,
                                   int32_t count)
{
    const nr_model *network = placer->network;
    int32_t kept = 0, behind = 0;
    for (int32_t i = 0; i < count; i++)
        if (members[i].index >= network->links)
            placer->latest[members[i].index - network->links] = group + 1;
    for (int32_t i = 0; i < count; i++) {
        int32_t part = members[i].index, block = placer->block_of[part];
        tree_span span = span_of_part(placer, part);
        bool cuts = part >= network->links || placer->tree->blocks[block].count == 1;
        if (span.start < behind || (!cuts && (placer->latest[network->from[part]] == group + 1 ||
                                              placer->latest[network->to[part]] == group + 1)))
            continue;
        behind = cuts ? span.start + span.size : behind;
        members[kept++] = (nr_keyed){(uint64_t)placer->blocks[block].start, part};
    }
    return kept;
}

/* The first member's block has all the others in it or behind it. */
static void carry_members(group_placer *placer, const nr_keyed *members, int32_t count,
                          int32_t chance, nr_carried_groups *carried)
{
    int32_t first = members->index;
    if (count == 1) {
        placer->chances[first] = nr_tape_series(placer->tape, placer->chances[first], chance);
        return;
    }
    int32_t top = top_block(placer->merged, placer->block_of[first]);
    for (int32_t i = 0; i < count; i++) {
        for (int32_t block = placer->block_of[members[i].index];
             (block = top_block(placer->merged, block)) != top;)
            placer->merged[block] = parent_block(placer, block);
        placer->parts[placer->length] = members[i].index;
        placer->ids[placer->length++] = placer->count;
    }
    carried->core_slot[placer->count] = -1;
    carried->chances[placer->count++] = chance;
}

static netrel_status place_group(group_placer *placer, int32_t group, const int32_t *part_of_slot,
                                 nr_keyed *members, nr_carried_groups *carried)
{
    const nr_members *lists = &placer->groups->members;
    int32_t count = 0;
    for (int32_t i = lists->start[group]; i < lists->start[group + 1]; i++) {
        int32_t part = part_of_slot[lists->items[i]];
        if (placer->block_of[part] >= 0)
            members[count++] = (nr_keyed){(uint64_t)span_of_part(placer, part).start, part};
    }
    NR_TRY(nr_sort_keyed(placer->context, placer->pool, members, count));
    count = keep_needed_members(placer, group, members, count);
    NR_TRY(nr_sort_keyed(placer->context, placer->pool, members, count));
    for (int32_t first = 0, end = 0; first < count; first = end) {
        tree_span top = placer->blocks[placer->block_of[members[first].index]];
        while (end < count && members[end].key < (uint64_t)top.start + (uint64_t)top.size)
            end++;
        carry_members(placer, members + first, end - first,
                      nr_slot_chance(placer->groups->first + group), carried);
    }
    return NETREL_OK;
}

/* A block lies before the one that it is merged into, so the order of the tree holds. */
static netrel_status merge_tree_blocks(const group_placer *placer, nr_block_tree *tree)
{
    int32_t *links = NR_RAW(placer->pool, int32_t, tree->link_count), first = 0, kept = 0;
    int32_t *next = NR_NEW(placer->pool, int32_t, tree->count);
    NR_TRY(nr_pool_check(placer->context, placer->pool));
    for (int32_t block = 0; block < tree->count; block++)
        next[top_block(placer->merged, block)] += tree->blocks[block].count;
    for (int32_t block = 0; block < tree->count; block++) {
        if (placer->merged[block] != block)
            continue;
        tree->blocks[kept++] = (nr_block_span){first, next[block], tree->blocks[block].head};
        next[block] = first;
        first += tree->blocks[kept - 1].count;
    }
    for (const int32_t *link = tree->links; link < tree->links + tree->link_count; link++)
        links[next[top_block(placer->merged, placer->block_of[*link])]++] = *link;
    tree->links = links;
    tree->count = kept;
    return NETREL_OK;
}

netrel_status nr_carry_groups(netrel_context *context, nr_pool *pool, const nr_groups *groups,
                              nr_tape *tape, nr_model *network, nr_block_tree *tree,
                              nr_carried_groups *carried)
{
    int32_t links = network->links, parts = links + network->nodes;
    int32_t length = groups->members.start[groups->count];
    group_placer placer = {context, pool, groups, tape, network, tree, .length = 0};
    placer.block_of = NR_RAW(pool, int32_t, parts);
    placer.blocks = NR_RAW(pool, tree_span, tree->count);
    placer.nodes = NR_NEW(pool, tree_span, network->nodes);
    placer.merged = NR_RAW(pool, int32_t, tree->count);
    placer.chances = NR_RAW(pool, int32_t, parts);
    placer.latest = NR_NEW(pool, int32_t, network->nodes);
    placer.parts = NR_RAW(pool, int32_t, length);
    placer.ids = NR_RAW(pool, int32_t, length);
    carried->chances = NR_RAW(pool, int32_t, length);
    carried->core_slot = NR_RAW(pool, int32_t, length);
    int32_t *part_of_slot = NR_RAW(pool, int32_t, groups->slots);
    int32_t *used = NR_NEW(pool, int32_t, network->nodes);
    nr_keyed *members = NR_RAW(pool, nr_keyed, groups->slots);
    NR_TRY(nr_pool_check(context, pool));
    span_block_tree(&placer, used);
    for (int32_t part = 0; part < parts; part++) {
        int32_t slot = part < links ? network->link_slot[part] : network->node_slot[part - links];
        placer.chances[part] = nr_slot_chance(slot < 0 ? -1 : groups->own[slot]);
        if (slot >= 0)
            part_of_slot[slot] = part;
    }
    for (int32_t group = 0; group < groups->count; group++)
        NR_TRY(place_group(&placer, group, part_of_slot, members, carried));
    for (int32_t *at = placer.chances; at < placer.chances + parts; at++) /* they become slots */
        *at = *at == NR_TAPE_ALWAYS ? -1 : (*at - NR_FIRST_SLOT_CELL) / 2;
    network->link_slot = placer.chances;
    network->node_slot = placer.chances + links;
    NR_TRY(merge_tree_blocks(&placer, tree));
    return nr_members_collect(context, pool, parts, placer.parts, placer.ids, placer.length,
                              &carried->holders);
}

netrel_status nr_add_core_groups(netrel_context *context, nr_pool *pool,
                                 const nr_carried_groups *carried, const int32_t *parts,
                                 nr_service_core *core)
{
    const nr_members *holders = &carried->holders;
    int32_t slots = core->model.slots, length = 0;
    for (int32_t slot = 0; slot < slots; slot++)
        length +=
            parts[slot] < 0 ? 0 : holders->start[parts[slot] + 1] - holders->start[parts[slot]];
    if (length == 0)
        return NETREL_OK;
    int32_t *chances = NR_RAW(pool, int32_t, slots + length), *ids = NR_RAW(pool, int32_t, length);
    nr_members own = {NR_NEW(pool, int32_t, slots + 1), NR_RAW(pool, int32_t, length)};
    NR_TRY(nr_pool_check(context, pool));
    core->chances = memcpy(chances, core->chances, (size_t)slots * sizeof *chances);
    core->holders = own;
    for (int32_t slot = 0, next = 0; slot < slots; own.start[++slot] = next)
        for (int32_t part = parts[slot], i = part < 0 ? 0 : holders->start[part];
             part >= 0 && i < holders->start[part + 1]; i++) {
            int32_t id = holders->items[i];
            if (carried->core_slot[id] < 0) {
                carried->core_slot[id] = slots + core->groups;
                chances[slots + core->groups] = carried->chances[id];
                ids[core->groups++] = id;
            }
            own.items[next++] = carried->core_slot[id];
        }
    for (int32_t i = 0; i < core->groups; i++)
        carried->core_slot[ids[i]] = -1;
    return NETREL_OK;
}
