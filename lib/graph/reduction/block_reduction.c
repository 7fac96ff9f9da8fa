#include "graph/reduction/block_reduction.h"

#include "core/sort.h"

netrel_status nr_block_reduction_init(netrel_context *context, nr_pool *pool,
                                      nr_block_reduction *reduction)
{
    const nr_model *model = reduction->model;
    reduction->links = NR_RAW(pool, nr_reduced_link, 2 * (size_t)model->links);
    reduction->degree = NR_NEW(pool, int32_t, model->nodes);
    reduction->pending = NR_RAW(pool, int32_t, model->nodes);
    reduction->waited = NR_NEW(pool, bool, model->nodes);
    reduction->by_ends = nr_index_table_make(pool, 2 * (size_t)model->links);
    NR_TRY(nr_adjacency_build(context, pool, model, &reduction->adjacency));
    reduction->count = model->links;
    /* Until its block's turn, a link counts as part of itself, which hides it. */
    for (int32_t link = 0; link < model->links; link++)
        reduction->links[link].merged = link;
    return NETREL_OK;
}

static int side_of(const nr_reduced_link *link, int32_t node)
{
    return link->end[1] == node;
}

static bool leads_to(const nr_reduced_link *link, int32_t node)
{
    return link->leads_to[side_of(link, node)];
}

static bool can_hold_inner(const nr_block_reduction *reduction, int32_t a, int32_t b)
{
    return nr_slot_in_block(reduction, a) < 0 && nr_slot_in_block(reduction, b) < 0 &&
           !nr_node_is_carried(reduction, a) && !nr_node_is_carried(reduction, b);
}

static int32_t join_links(nr_block_reduction *reduction, nr_reduced_link joined, int32_t a,
                          int32_t b)
{
    joined.parts[0] = a;
    joined.parts[1] = b;
    joined.merged = -1;
    joined.has_inner |= reduction->links[a].has_inner || reduction->links[b].has_inner;
    reduction->links[a].merged = reduction->links[b].merged = reduction->count;
    reduction->links[reduction->count] = joined;
    return reduction->count++;
}

static bool runs_beside(const nr_reduced_link *link, const nr_reduced_link *other)
{
    return other->merged < 0 &&
           nr_ends_key(link->end[0], link->end[1]) == nr_ends_key(other->end[0], other->end[1]) &&
           link->leads_to[0] == leads_to(other, link->end[0]) &&
           link->leads_to[1] == leads_to(other, link->end[1]);
}

/* Enters a link by its ends, or joins it to one in parallel that leads the same ways. A link at the
 * head is of use only outward, and then may as well be two-way. */
static void place_reduced_link(nr_block_reduction *reduction, int32_t index)
{
    nr_reduced_link *link = &reduction->links[index];
    int head_side = side_of(link, reduction->head);
    if (link->end[head_side] == reduction->head)
        link->leads_to[head_side] = link->leads_to[!head_side];
    if (nr_link_is_carried(reduction, index))
        return;
    int32_t *entry = nr_index_first(&reduction->by_ends, nr_ends_key(link->end[0], link->end[1]));
    while (*entry >= 0 && !runs_beside(link, &reduction->links[*entry]))
        entry = nr_index_next(&reduction->by_ends, entry);
    if (*entry < 0) {
        *entry = index;
        return;
    }
    nr_reduced_link both = *link;
    both.chance = nr_tape_parallel(reduction->tape, link->chance, reduction->links[*entry].chance);
    both.middle = -1;
    *entry = join_links(reduction, both, index, *entry);
    for (int side = 0; side < 2; side++)
        if (--reduction->degree[both.end[side]] == 2)
            reduction->pending[reduction->pending_count++] = both.end[side];
}

/* The link that a link of the network is now part of, with the path there halved on the way. */
static int32_t current_link(nr_reduced_link *links, int32_t link)
{
    while (links[link].merged >= 0 && links[link].merged != link) {
        int32_t next = links[link].merged;
        links[link].merged = links[next].merged >= 0 ? links[next].merged : next;
        link = links[link].merged;
    }
    return links[link].merged < 0 ? link : -1;
}

static void reduce_series(nr_block_reduction *reduction, int32_t node)
{
    int32_t parts[2] = {-1, -1};
    for (int32_t i = reduction->adjacency.start[node]; parts[1] < 0; i++) {
        int32_t link = current_link(reduction->links, reduction->adjacency.arcs[i].link);
        if (link >= 0 && link != parts[0])
            parts[parts[0] >= 0] = link;
    }
    if (nr_node_is_carried(reduction, node) || nr_link_is_carried(reduction, parts[0]) ||
        nr_link_is_carried(reduction, parts[1]))
        return;
    const nr_reduced_link *a = &reduction->links[parts[0]], *b = &reduction->links[parts[1]];
    nr_reduced_link both = {.end = {a->end[!side_of(a, node)], b->end[!side_of(b, node)]},
                            .middle = node};
    both.has_inner = reduction->wanted[node] || a->has_inner || b->has_inner;
    /* The formulas for inner nodes take the ends of every part as perfect. */
    if (both.end[0] == both.end[1] ||
        (both.has_inner && !can_hold_inner(reduction, both.end[0], both.end[1])))
        return;
    both.leads_to[0] = leads_to(b, node) && leads_to(a, both.end[0]);
    both.leads_to[1] = leads_to(a, node) && leads_to(b, both.end[1]);
    int32_t links = nr_tape_series(reduction->tape, a->chance, b->chance);
    both.chance =
        nr_tape_series(reduction->tape, links, nr_slot_chance(nr_slot_in_block(reduction, node)));
    reduction->degree[node] = 0;
    place_reduced_link(reduction, join_links(reduction, both, parts[0], parts[1]));
}

static void enter_block_links(nr_block_reduction *reduction, const int32_t *links, int32_t count)
{
    const nr_model *model = reduction->model;
    reduction->degree[reduction->head] = 0;
    for (const int32_t *link = links; link < links + count; link++) {
        reduction->links[*link] =
            (nr_reduced_link){.end = {model->from[*link], model->to[*link]},
                              .chance = nr_slot_chance(model->link_slot[*link]),
                              .leads_to = {!model->one_way || !model->one_way[*link], true},
                              .merged = -1};
        reduction->degree[model->from[*link]]++;
        reduction->degree[model->to[*link]]++;
    }
    /* A node waits its turn once: from the start, or when its degree falls to 2. */
    for (const int32_t *link = links; link < links + count; link++)
        for (int side = 0; side < 2; side++) {
            int32_t node = reduction->links[*link].end[side];
            if (node != reduction->head && reduction->degree[node] == 2 && !reduction->waited[node])
                reduction->pending[reduction->pending_count++] = node;
            reduction->waited[node] = node != reduction->head;
        }
}

int32_t nr_reduce_block(nr_block_reduction *reduction, int32_t head, int32_t *links, int32_t count)
{
    reduction->head = head;
    reduction->first_made = reduction->count;
    enter_block_links(reduction, links, count);
    for (int32_t i = 0; i < count; i++)
        place_reduced_link(reduction, links[i]);
    while (reduction->pending_count > 0) {
        int32_t node = reduction->pending[--reduction->pending_count];
        if (node != head && reduction->degree[node] == 2)
            reduce_series(reduction, node);
    }
    int32_t kept = 0;
    for (int32_t i = 0; i < count; i++)
        if (reduction->links[links[i]].merged < 0)
            links[kept++] = links[i];
    for (int32_t link = reduction->first_made; link < reduction->count; link++)
        if (reduction->links[link].merged < 0)
            links[kept++] = link;
    return kept;
}

/* The chance that a link can be passed toward a node. */
static int32_t chance_toward(const nr_reduced_link *link, int32_t node)
{
    return leads_to(link, node) ? link->chance : NR_TAPE_NEVER;
}

/* Without one of two parallel links, an end is also served from the other end, by the other link.
 */
static void expand_parallel(nr_tape *tape, const nr_reduced_link *whole, nr_reduced_link *part,
                            const nr_reduced_link *other)
{
    part->values.either = whole->values.either;
    for (int side = 0; side < 2; side++)
        part->values.end[side_of(part, whole->end[side])] =
            nr_tape_mix(tape, chance_toward(other, whole->end[side]), whole->values.either,
                        whole->values.end[side]);
}

/* Without the part at one side of a series, the middle node hangs from the other side alone. */
static void expand_series(nr_block_reduction *reduction, const nr_reduced_link *whole, int side)
{
    nr_tape *tape = reduction->tape;
    nr_reduced_link *part = &reduction->links[whole->parts[side]];
    int32_t middle = whole->middle, works = nr_slot_chance(nr_slot_in_block(reduction, middle));
    int32_t from_far = chance_toward(&reduction->links[whole->parts[!side]], middle);
    int32_t near = whole->values.end[side];
    int32_t own = nr_tape_mix(tape, from_far, whole->values.end[!side], NR_CUT_OFF);
    int32_t either = nr_tape_mix(tape, from_far, whole->values.either, near);
    part->values.end[!side_of(part, middle)] = near;
    part->values.end[side_of(part, middle)] = own;
    part->values.either = either;
    if (side == 0)
        reduction->values[middle] = nr_tape_mix(
            tape, works, nr_tape_mix(tape, chance_toward(part, middle), either, own), NR_CUT_OFF);
}

void nr_expand_block(nr_block_reduction *reduction)
{
    for (int32_t index = reduction->count - 1; index >= reduction->first_made; index--) {
        const nr_reduced_link *whole = &reduction->links[index];
        for (int side = 0; side < 2 && whole->has_inner; side++) {
            nr_reduced_link *part = &reduction->links[whole->parts[side]];
            if (whole->middle >= 0 && (side == 0 || part->has_inner))
                expand_series(reduction, whole, side);
            else if (part->has_inner)
                expand_parallel(reduction->tape, whole, part,
                                &reduction->links[whole->parts[!side]]);
        }
    }
}
