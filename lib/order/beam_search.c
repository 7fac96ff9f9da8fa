/* Beam search over the sets of nodes that have entered. */
#include "order/node_order.h"

#include "core/heap.h"
#include "core/random.h"

#include <math.h>
#include <string.h>

/* A node with more neighbours enters as soon as one of them has, and offers none as candidates:
 * scanning them at every depth would take quadratic time. */
enum { HUB_DEGREE = 128 };

enum { MOST_CANDIDATES = 128, RECENT_A_MOVE = 8, BEAM_POLL_WORK = 1 << 20 };
enum { BEAM_WORK_A_STATE = 6 }; /* work counts the arcs looked at */
enum { UNTOUCHED = -1, TOUCHED = -2 };

typedef struct beam_entry {
    int32_t *open; /* by node: its neighbours yet to enter, or UNTOUCHED or TOUCHED if it has not */
    int32_t frontier[NR_MAX_WIDTH + 1];
    int32_t width, touched, terminals;
    int32_t cursor; /* all nodes before it have entered */
    int32_t hub;    /* one that was touched and must enter, or -1 */
    uint64_t hash;
    double cost;
} beam_entry;

typedef struct beam_move {
    double rank, cost;
    uint64_t hash;
    int32_t parent, node;
} beam_move;

typedef struct beam_trace {
    int32_t parent, node;
} beam_trace;

typedef struct beam {
    nr_ordering *ordering;
    const nr_adjacency *adjacency;
    int32_t nodes, breadth, count, spare_count, move_count;
    beam_entry **entries, **next, **spare;
    beam_move *moves; /* a heap with the worst on top, once it is full */
    beam_trace *traces;
    int32_t *children; /* by entry: the moves that continue it */
    int64_t *offered;  /* by node: the last turn that offered it */
    beam_move *recent; /* by hash: spots moves that lead to the same set */
    int64_t turn, work;
} beam;

static bool is_worse_move(const void *a, const void *b)
{
    return ((const beam_move *)a)->rank > ((const beam_move *)b)->rank;
}

static const nr_heap_order worst_move_on_top = {sizeof(beam_move), is_worse_move};

/* Entries come in order of rank, so the first move to a set is about the best. */
static bool is_repeated_move(beam *search, const beam_move *move)
{
    beam_move *recent =
        &search->recent[(move->hash >> 32) * RECENT_A_MOVE * (uint64_t)search->breadth >> 32];
    if (recent->hash == move->hash && recent->rank <= move->rank * 1.02)
        return true;
    *recent = *move;
    return false;
}

static void keep_move(beam *search, const beam_move *move)
{
    bool full = search->move_count == search->breadth;
    if (move->cost >= search->ordering->cost || (full && move->rank >= search->moves[0].rank) ||
        is_repeated_move(search, move))
        return;
    if (full) {
        nr_heap_replace(worst_move_on_top, search->moves, (size_t)search->breadth, 0, move);
        return;
    }
    search->moves[search->move_count++] = *move;
    if (search->move_count == search->breadth)
        nr_heap_build(worst_move_on_top, search->moves, (size_t)search->breadth);
}

/* Prices a node's entry, and gives the change in width. */
static int32_t price_move(beam *search, int32_t parent, int32_t node, beam_move *move)
{
    const beam_entry *entry = search->entries[parent];
    const nr_adjacency *adjacency = search->adjacency;
    int32_t finished = 0, outside = 0, touched = entry->touched - (entry->open[node] == TOUCHED);
    for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++) {
        int32_t open = entry->open[adjacency->arcs[i].node];
        finished += open == 1;
        outside += open < 0;
        touched += open == UNTOUCHED;
    }
    search->work += nr_degree(adjacency, node) + 8;
    int32_t width = entry->width - finished + (outside > 0);
    int32_t terminals = entry->terminals + search->ordering->skeleton->terminals[node];
    double cost =
        width > NR_MAX_WIDTH ? INFINITY : nr_frontier_cost(search->ordering, terminals, width);
    *move = (beam_move){.cost = entry->cost + cost,
                        .hash = entry->hash + nr_mix((uint64_t)node + 1),
                        .parent = parent,
                        .node = node};
    /* The next few frontiers will cost about as much, and more with many nodes waiting to enter. */
    move->rank = move->cost + cost * (4 + touched);
    return width - entry->width;
}

static int32_t first_outside(beam_entry *entry)
{
    while (entry->open[entry->cursor] >= 0)
        entry->cursor++;
    return entry->cursor;
}

/* Finds the cost of adding each neighbour of the frontier. One that does not widen the frontier is
 * never a worse choice, and becomes the only candidate. */
static int32_t price_candidates(beam *search, int32_t parent, beam_move *moves)
{
    const beam_entry *entry = search->entries[parent];
    const nr_adjacency *adjacency = search->adjacency;
    int32_t count = 0;
    search->turn++;
    for (int32_t f = 0; f < entry->width; f++) {
        int32_t inner = entry->frontier[f];
        if (nr_degree(adjacency, inner) > HUB_DEGREE)
            continue;
        for (int32_t i = adjacency->start[inner]; i < adjacency->start[inner + 1]; i++) {
            int32_t node = adjacency->arcs[i].node;
            if (entry->open[node] >= 0 || search->offered[node] == search->turn)
                continue;
            search->offered[node] = search->turn;
            if (price_move(search, parent, node, &moves[count]) <= 0) {
                moves[0] = moves[count];
                return 1;
            }
            count += count + 1 < MOST_CANDIDATES;
        }
    }
    return count;
}

static void offer_moves(beam *search, int32_t parent)
{
    beam_entry *entry = search->entries[parent];
    beam_move moves[MOST_CANDIDATES];
    int32_t count = entry->hub >= 0 ? 0 : price_candidates(search, parent, moves);
    if (count == 0)
        price_move(search, parent, entry->hub >= 0 ? entry->hub : first_outside(entry),
                   &moves[count++]);
    for (int32_t i = 0; i < count; i++)
        keep_move(search, &moves[i]);
}

static void touch_neighbours(const beam *search, beam_entry *entry, int32_t node)
{
    const nr_adjacency *adjacency = search->adjacency;
    entry->touched -= entry->open[node] == TOUCHED;
    entry->open[node] = 0;
    entry->hub = -1;
    for (int32_t i = adjacency->start[node]; i < adjacency->start[node + 1]; i++) {
        int32_t other = adjacency->arcs[i].node, *open = &entry->open[other];
        entry->open[node] += *open < 0;
        entry->touched += *open == UNTOUCHED;
        if (*open < 0 && nr_degree(adjacency, other) > HUB_DEGREE)
            entry->hub = other;
        *open = *open < 0 ? TOUCHED : *open - 1;
    }
}

static void apply_move(const beam *search, beam_entry *entry, const beam_move *move)
{
    touch_neighbours(search, entry, move->node);
    entry->frontier[entry->width] = move->node;
    int32_t width = 0;
    for (int32_t f = 0; f <= entry->width; f++) {
        entry->frontier[width] = entry->frontier[f];
        width += entry->open[entry->frontier[f]] > 0;
    }
    entry->width = width;
    entry->terminals += search->ordering->skeleton->terminals[move->node];
    entry->hash = move->hash;
    entry->cost = move->cost;
}

/* The last move that continues an entry takes it over, so a narrow beam copies little. */
static beam_entry *continue_entry(beam *search, int32_t parent)
{
    beam_entry *entry = search->entries[parent];
    if (--search->children[parent] == 0)
        return entry;
    beam_entry *copy = search->spare[--search->spare_count];
    int32_t *open = memcpy(copy->open, entry->open, (size_t)search->nodes * sizeof *open);
    *copy = *entry;
    copy->open = open;
    search->work += search->nodes / 16;
    return copy;
}

static void make_moves(beam *search, beam_trace *traces)
{
    nr_heap_sort(worst_move_on_top, search->moves, (size_t)search->move_count);
    for (int32_t i = 0; i < search->move_count; i++)
        search->children[search->moves[i].parent]++;
    for (int32_t parent = 0; parent < search->count; parent++)
        if (search->children[parent] == 0)
            search->spare[search->spare_count++] = search->entries[parent];
    for (int32_t i = 0; i < search->move_count; i++) {
        const beam_move *move = &search->moves[i];
        search->next[i] = continue_entry(search, move->parent);
        apply_move(search, search->next[i], move);
        traces[i] = (beam_trace){move->parent, move->node};
    }
    memcpy(search->entries, search->next, (size_t)search->move_count * sizeof(beam_entry *));
    search->work += 60 * (int64_t)search->move_count;
    search->count = search->move_count;
    search->move_count = 0;
}

static netrel_status start_beam(netrel_context *context, nr_pool *pool, beam *search)
{
    size_t breadth = (size_t)search->breadth, nodes = (size_t)search->nodes;
    beam_entry *entries = NR_RAW(pool, beam_entry, breadth);
    int32_t *open = NR_RAW(pool, int32_t, breadth * nodes);
    search->entries = NR_RAW(pool, beam_entry *, 3 * breadth);
    search->moves = NR_NEW(pool, beam_move, (1 + RECENT_A_MOVE) * breadth);
    search->traces = NR_RAW(pool, beam_trace, breadth * nodes);
    search->children = NR_NEW(pool, int32_t, breadth);
    search->offered = NR_NEW(pool, int64_t, nodes);
    NR_TRY(nr_pool_check(context, pool));
    search->next = search->entries + breadth;
    search->spare = search->next + breadth;
    search->recent = search->moves + breadth;
    for (size_t i = 1; i < breadth; i++) {
        entries[i].open = open + i * nodes;
        search->spare[search->spare_count++] = &entries[i];
    }
    entries[0] = (beam_entry){.open = memset(open, 0xFF, nodes * sizeof *open), .hub = -1};
    search->entries[search->count++] = entries;
    return NETREL_OK;
}

static void keep_best_order(const beam *search)
{
    search->ordering->cost = search->entries[0]->cost;
    for (int32_t depth = search->nodes - 1, at = 0; depth >= 0; depth--) {
        beam_trace trace = search->traces[(size_t)depth * (size_t)search->breadth + (size_t)at];
        search->ordering->order[depth] = trace.node;
        at = trace.parent;
    }
}

static netrel_status run_beam(const nr_budget *budget, beam *search)
{
    int64_t polled = 0;
    make_moves(search, search->traces);
    for (int32_t depth = 1; depth < search->nodes && search->count > 0; depth++) {
        for (int32_t parent = 0; parent < search->count; parent++)
            offer_moves(search, parent);
        make_moves(search, search->traces + (size_t)depth * (size_t)search->breadth);
        if (search->work - polled > BEAM_POLL_WORK) {
            polled = search->work;
            NR_TRY(nr_checkpoint(budget, "ordering", (double)depth / search->nodes));
        }
    }
    if (search->count > 0)
        keep_best_order(search);
    search->ordering->spent += (double)search->work / BEAM_WORK_A_STATE;
    return NETREL_OK;
}

netrel_status nr_order_by_beam(const nr_budget *budget, nr_ordering *ordering, int32_t breadth,
                               const int32_t *starts, int32_t start_count)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    beam search = {.ordering = ordering,
                   .adjacency = &ordering->skeleton->adjacency,
                   .nodes = ordering->skeleton->nodes,
                   .breadth = breadth};
    NR_TRY(start_beam(budget->context, &pool, &search));
    for (int32_t i = 0; i < start_count; i++) {
        beam_move move;
        price_move(&search, 0, starts[i], &move);
        keep_move(&search, &move);
    }
    return run_beam(budget, &search);
}
