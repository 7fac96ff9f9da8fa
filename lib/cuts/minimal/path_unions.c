#include "cuts/minimal/path_unions.h"

enum { FIRST_EVENT_CAPACITY = 64, MOST_EVENTS = 1 << 29, UNION_POLL_STEPS = 1 << 16 };

struct nr_known_union {
    int32_t a, b, event;
};

/* A union that waits for its parts. */
struct nr_pending_union {
    int32_t a, b, rank;
    int32_t failed; /* -1 until it is known */
};

static uint64_t pair_of_events(int32_t a, int32_t b)
{
    return (uint64_t)a << 32 | (uint32_t)b;
}

/* The entry of the table that holds an event, or the empty one where it belongs. */
static int32_t *find_event(const nr_unions *unions, int32_t rank, int32_t failed, int32_t working)
{
    int32_t *entry =
        nr_index_first(&unions->table, pair_of_events(failed, working) ^ (uint64_t)rank << 48);
    for (; *entry >= 0; entry = nr_index_next(&unions->table, entry)) {
        const nr_event *event = &unions->events[*entry];
        if (event->rank == rank && event->failed == failed && event->working == working)
            break;
    }
    return entry;
}

netrel_status nr_unions_poll(nr_unions *unions, size_t steps)
{
    unions->steps += (uint32_t)NR_MIN(steps, UNION_POLL_STEPS);
    if (unions->steps < UNION_POLL_STEPS)
        return NETREL_OK;
    unions->steps = 0;
    return nr_checkpoint(unions->budget, "overlaps of the paths", unions->fraction);
}

static netrel_status resize_events(nr_unions *unions, int32_t capacity)
{
    nr_pool *pool = unions->pool;
    size_t each = sizeof(nr_event) + 2 * sizeof(int32_t) + sizeof(struct nr_known_union);
    size_t had = (size_t)unions->capacity;
    nr_drop(pool, unions->table.entries);
    nr_drop(pool, unions->known);
    if (capacity > MOST_EVENTS)
        return nr_fail(unions->budget->context, NETREL_ERROR_LIMIT,
                       "the paths overlap in too many ways");
    NR_TRY(nr_check_memory(unions->budget->context, "the table of overlaps",
                           (double)pool->bytes + (double)each * capacity));
    unions->events = nr_grow(pool, unions->events, &had, (size_t)capacity, sizeof(nr_event));
    unions->table = nr_index_table_make(pool, (size_t)capacity);
    unions->known = NR_NEW(pool, struct nr_known_union, capacity);
    NR_TRY(nr_pool_check(unions->budget->context, pool));
    unions->capacity = capacity;
    for (int32_t i = NR_EVENT_ALWAYS + 1; i < unions->count; i++) {
        const nr_event *event = &unions->events[i];
        *find_event(unions, event->rank, event->failed, event->working) = i;
        NR_TRY(nr_unions_poll(unions, 1));
    }
    return NETREL_OK;
}

netrel_status nr_unions_init(const nr_budget *budget, nr_pool *pool, const nr_chance *chances,
                             int32_t ranks, nr_unions *unions)
{
    *unions = (nr_unions){.budget = budget, .pool = pool, .chances = chances};
    unions->stack = NR_NEW(pool, struct nr_pending_union, ranks);
    NR_TRY(resize_events(unions, FIRST_EVENT_CAPACITY));
    unions->events[unions->count++] = (nr_event){.chance = {0, 1}, .rank = ranks};
    unions->events[unions->count++] = (nr_event){.chance = {1, 0}, .rank = ranks};
    return NETREL_OK;
}

static netrel_status make_event(nr_unions *unions, int32_t rank, int32_t failed, int32_t working,
                                int32_t *event)
{
    *event = failed;
    if (failed == working)
        return NETREL_OK;
    if (unions->count == unions->capacity)
        NR_TRY(resize_events(unions, 2 * unions->capacity));
    int32_t *entry = find_event(unions, rank, failed, working);
    if (*entry < 0) {
        nr_chance own = unions->chances[rank];
        nr_chance down = unions->events[failed].chance, up = unions->events[working].chance;
        nr_chance chance = {own.p * up.p + own.q * down.p, own.p * up.q + own.q * down.q};
        *entry = unions->count++;
        unions->events[*entry] = (nr_event){chance, rank, failed, working};
    }
    *event = *entry;
    return NETREL_OK;
}

static struct nr_known_union *known_union(const nr_unions *unions, int32_t a, int32_t b)
{
    return &unions->known[nr_mix(pair_of_events(a, b)) & ((uint32_t)unions->capacity - 1)];
}

/* Gives the union of two events if it is plain or remembered; else stacks it and gives -1. */
static int32_t ask_union(nr_unions *unions, int32_t first, int32_t second, int32_t *depth)
{
    int32_t a = NR_MIN(first, second), b = NR_MAX(first, second);
    if (a == b || a <= NR_EVENT_ALWAYS)
        return a == NR_EVENT_NEVER ? b : a;
    const struct nr_known_union *known = known_union(unions, a, b);
    if (known->a == a && known->b == b)
        return known->event;
    int32_t rank = NR_MIN(unions->events[a].rank, unions->events[b].rank);
    unions->stack[(*depth)++] = (struct nr_pending_union){a, b, rank, -1};
    return -1;
}

static int32_t event_given(const nr_unions *unions, int32_t index, int32_t rank, bool works)
{
    const nr_event *event = &unions->events[index];
    if (event->rank != rank)
        return index;
    return works ? event->working : event->failed;
}

static netrel_status unite_events(nr_unions *unions, int32_t a, int32_t b, int32_t *event)
{
    int32_t depth = 0;
    *event = ask_union(unions, a, b, &depth);
    while (depth > 0) {
        struct nr_pending_union *top = &unions->stack[depth - 1];
        if (top->failed >= 0) {
            NR_TRY(make_event(unions, top->rank, top->failed, *event, event));
            *known_union(unions, top->a, top->b) = (struct nr_known_union){top->a, top->b, *event};
            depth--;
            NR_TRY(nr_unions_poll(unions, 1));
            continue;
        }
        top->failed = *event;
        bool works = top->failed >= 0;
        *event = ask_union(unions, event_given(unions, top->a, top->rank, works),
                           event_given(unions, top->b, top->rank, works), &depth);
    }
    return NETREL_OK;
}

netrel_status nr_unions_join(nr_unions *unions, int32_t rank, int32_t without, int32_t with,
                             int32_t *event)
{
    int32_t either = NR_EVENT_NEVER;
    NR_TRY(unite_events(unions, without, with, &either));
    return make_event(unions, rank, without, either, event);
}
