/* A table of states too large for the cache, split into segments by hash. In a step, each segment
 * sorts its children by the segment that they belong to, and then takes in its own. So random
 * access stays within a segment, threads share nothing, and no sum depends on their number. */
#include "frontier/full_sweep.h"

#ifdef _OPENMP
#include <omp.h>
#endif

enum { SEGMENTS = 64, SEGMENT_STATES_A_POLL = 1 << 20 };

typedef struct table_segment {
    nr_state_table table;
    nr_state_table outbox;        /* the children, by the segment they go to */
    uint32_t start[SEGMENTS + 1]; /* of each one's stretch */
    size_t incoming;
    nr_chance settled;
} table_segment;

typedef struct segmented_sweep {
    nr_sweep *sweep;
    table_segment *segments;
    nr_state_table *unsorted; /* by worker */
    int32_t workers;
    size_t count;
    nr_step_rule rule;
} segmented_sweep;

/* Buckets go by the high bits of the hash, so the low ones are free. */
NR_SPECIALIZED uint32_t segment_of_state(const uint64_t *state, int32_t words)
{
    return nr_state_hash(state, words) % SEGMENTS;
}

NR_SPECIALIZED void sort_into_outbox(const nr_state_table *list, table_segment *segment,
                                     int32_t words)
{
    uint32_t places[SEGMENTS] = {0};
    const uint64_t *states = list->states;
    size_t count = list->count;
    for (size_t i = 0; i < count; i++)
        places[segment_of_state(states + i * (size_t)words, words)]++;
    for (int to = 0; to < SEGMENTS; to++) {
        segment->start[to + 1] = segment->start[to] + places[to];
        places[to] = segment->start[to];
    }
    for (size_t i = 0; i < count; i++) {
        size_t place = places[segment_of_state(states + i * (size_t)words, words)]++;
        nr_state_copy(segment->outbox.states + place * (size_t)words, states + i * (size_t)words,
                      words);
        segment->outbox.weights[place] = list->weights[i];
    }
}

static void send_children(segmented_sweep *work, int32_t index, int32_t worker)
{
    table_segment *segment = &work->segments[index];
    nr_state_table children = work->unsorted[worker];
    segment->settled = (nr_chance){0, 0};
    nr_branch(&work->rule, &segment->table, 0, segment->table.count, &children, &segment->settled,
              NULL);
    NR_BY_WORDS(children.words, sort_into_outbox, &children, segment);
    if (!work->rule.in_place)
        segment->table.count = 0;
}

static void receive_children(segmented_sweep *work, int32_t index, int32_t worker)
{
    (void)worker;
    table_segment *segment = &work->segments[index];
    nr_states_index(&segment->table, segment->incoming);
    for (const table_segment *from = work->segments; from < work->segments + SEGMENTS; from++)
        nr_states_absorb(&segment->table, &from->outbox, from->start[index], from->start[index + 1],
                         NULL);
}

typedef void (*segment_task)(segmented_sweep *work, int32_t index, int32_t worker);

static void run_on_segments(segmented_sweep *work, segment_task task, int32_t first, int32_t end)
{
#ifdef _OPENMP
    if (work->workers > 1) {
#pragma omp parallel for schedule(dynamic) num_threads(work->workers)
        for (int32_t index = first; index < end; index++)
            task(work, index, omp_get_thread_num());
        return;
    }
#endif
    for (int32_t index = first; index < end; index++)
        task(work, index, 0);
}

/* Runs one half of a step on every segment, with polls between rounds. */
static netrel_status run_half_step(segmented_sweep *work, segment_task task)
{
    size_t each = work->count / SEGMENTS + 1;
    int32_t round = work->workers * (int32_t)NR_MIN(SEGMENT_STATES_A_POLL / each + 1, SEGMENTS);
    for (int32_t first = 0; first < SEGMENTS; first += round) {
        int32_t end = NR_MIN(first + round, SEGMENTS);
        run_on_segments(work, task, first, end);
        NR_TRY(
            nr_work_add(&work->sweep->limit, (double)work->count * (end - first) / (2 * SEGMENTS)));
    }
    return NETREL_OK;
}

static netrel_status make_room_to_send(segmented_sweep *work)
{
    size_t most = 0;
    for (table_segment *segment = work->segments; segment < work->segments + SEGMENTS; segment++) {
        size_t children = nr_most_children(&work->rule, segment->table.count);
        NR_TRY(nr_sweep_extend(work->sweep, &segment->outbox, children));
        most = NR_MAX(most, children);
    }
    for (int32_t worker = 0; worker < work->workers; worker++)
        NR_TRY(nr_sweep_extend(work->sweep, &work->unsorted[worker], most));
    return NETREL_OK;
}

static netrel_status deliver_outboxes(segmented_sweep *work)
{
    for (int32_t to = 0; to < SEGMENTS; to++) {
        table_segment *segment = &work->segments[to];
        segment->incoming = 0;
        for (const table_segment *from = work->segments; from < work->segments + SEGMENTS; from++)
            segment->incoming += from->start[to + 1] - from->start[to];
        NR_TRY(nr_sweep_extend(work->sweep, &segment->table, segment->incoming));
    }
    NR_TRY(run_half_step(work, receive_children));
    work->count = 0;
    for (const table_segment *segment = work->segments; segment < work->segments + SEGMENTS;
         segment++)
        work->count += segment->table.count;
    return NETREL_OK;
}

static netrel_status step_segments(segmented_sweep *work, const nr_step *step, nr_chance chance)
{
    work->rule = nr_step_rule_make(work->sweep->schedule, step, chance, true);
    NR_TRY(make_room_to_send(work));
    NR_TRY(run_half_step(work, send_children));
    for (const table_segment *segment = work->segments; segment < work->segments + SEGMENTS;
         segment++) {
        work->sweep->settled.p += segment->settled.p;
        work->sweep->settled.q += segment->settled.q;
    }
    return deliver_outboxes(work);
}

/* The whole table is sent as if it were the first segment's children. */
static netrel_status split_table(segmented_sweep *work)
{
    nr_sweep *sweep = work->sweep;
    work->segments = NR_NEW(sweep->pool, table_segment, SEGMENTS);
    work->unsorted = NR_NEW(sweep->pool, nr_state_table, work->workers);
    NR_TRY(nr_pool_check(sweep->limit.budget->context, sweep->pool));
    nr_states_drop(sweep->pool, &sweep->children);
    for (int32_t i = 0; i < SEGMENTS; i++)
        work->segments[i] =
            (table_segment){.table.words = sweep->table.words, .outbox = sweep->children};
    for (int32_t worker = 0; worker < work->workers; worker++)
        work->unsorted[worker] = sweep->children;
    NR_TRY(nr_sweep_extend(work->sweep, &work->segments->outbox, sweep->table.count));
    NR_BY_WORDS(sweep->table.words, sort_into_outbox, &sweep->table, work->segments);
    nr_states_drop(sweep->pool, &sweep->table);
    NR_TRY(deliver_outboxes(work));
    nr_states_drop(sweep->pool, &work->segments->outbox);
    return NETREL_OK;
}

static netrel_status rejoin_table(segmented_sweep *work)
{
    nr_sweep *sweep = work->sweep;
    NR_TRY(nr_sweep_extend(work->sweep, &sweep->table, work->count));
    nr_states_index(&sweep->table, work->count);
    for (table_segment *segment = work->segments; segment < work->segments + SEGMENTS; segment++) {
        nr_states_absorb(&sweep->table, &segment->table, 0, segment->table.count, NULL);
        nr_states_drop(sweep->pool, &segment->table);
        nr_states_drop(sweep->pool, &segment->outbox);
    }
    for (int32_t worker = 0; worker < work->workers; worker++)
        nr_states_drop(sweep->pool, &work->unsorted[worker]);
    nr_drop(sweep->pool, work->segments);
    nr_drop(sweep->pool, work->unsorted);
    return NETREL_OK;
}

netrel_status nr_sweep_in_segments(nr_sweep *sweep, const nr_model *model, size_t least,
                                   const nr_step **step)
{
    segmented_sweep work = {.sweep = sweep,
                            .workers = NR_MIN(nr_workers(sweep->limit.budget->context), SEGMENTS)};
    NR_TRY(split_table(&work));
    /* The last step of a stage settles every state, so this ends there at the latest. */
    for (; work.count >= least; ++*step)
        NR_TRY(step_segments(&work, *step, nr_model_chance(model, (*step)->slot)));
    NR_TRY(rejoin_table(&work));
    nr_states_restart(sweep->schedule, *step - 1, &sweep->table, &sweep->settled);
    return NETREL_OK;
}
