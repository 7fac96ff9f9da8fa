/* A table of states too large for the cache, split into segments by hash. In a step, each segment
 * sorts its children by the segment that they belong to, and then takes in its own. So random
 * access stays within a segment, threads share nothing, and no sum depends on their number. */
#include "frontier/full_sweep.h"

#ifdef _OPENMP
#include <omp.h>
#endif

enum { SHARDS = 64, SHARD_STATES_A_POLL = 1 << 20 };

typedef struct level_shard {
    nr_state_table level;
    nr_state_table outbox;      /* the children, by the shard they go to */
    uint32_t start[SHARDS + 1]; /* of each one's stretch */
    size_t incoming;
    nr_chance settled;
} level_shard;

typedef struct sharded_walk {
    nr_sweep *walk;
    level_shard *shards;
    nr_state_table *unsorted; /* by worker */
    int32_t workers;
    size_t count;
    nr_step_rule rule;
} sharded_walk;

/* Buckets go by the high bits of the hash, so the low ones are free. */
NR_SPECIALIZED uint32_t shard_of_state(const uint64_t *state, int32_t words)
{
    return nr_state_hash(state, words) % SHARDS;
}

NR_SPECIALIZED void sort_into_outbox(const nr_state_table *list, level_shard *shard, int32_t words)
{
    uint32_t places[SHARDS] = {0};
    const uint64_t *states = list->states;
    size_t count = list->count;
    for (size_t i = 0; i < count; i++)
        places[shard_of_state(states + i * (size_t)words, words)]++;
    for (int to = 0; to < SHARDS; to++) {
        shard->start[to + 1] = shard->start[to] + places[to];
        places[to] = shard->start[to];
    }
    for (size_t i = 0; i < count; i++) {
        size_t place = places[shard_of_state(states + i * (size_t)words, words)]++;
        nr_state_copy(shard->outbox.states + place * (size_t)words, states + i * (size_t)words,
                      words);
        shard->outbox.weights[place] = list->weights[i];
    }
}

static void send_children(sharded_walk *work, int32_t index, int32_t worker)
{
    level_shard *shard = &work->shards[index];
    nr_state_table children = work->unsorted[worker];
    shard->settled = (nr_chance){0, 0};
    nr_branch(&work->rule, &shard->level, 0, shard->level.count, &children, &shard->settled, NULL);
    NR_BY_WORDS(children.words, sort_into_outbox, &children, shard);
    if (!work->rule.in_place)
        shard->level.count = 0;
}

static void receive_children(sharded_walk *work, int32_t index, int32_t worker)
{
    (void)worker;
    level_shard *shard = &work->shards[index];
    nr_states_index(&shard->level, shard->incoming);
    for (const level_shard *from = work->shards; from < work->shards + SHARDS; from++)
        nr_states_absorb(&shard->level, &from->outbox, from->start[index], from->start[index + 1],
                         NULL);
}

typedef void (*shard_task)(sharded_walk *work, int32_t index, int32_t worker);

static void run_on_shards(sharded_walk *work, shard_task task, int32_t first, int32_t end)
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

/* Runs one half of a step on every shard, with polls between rounds. */
static netrel_status run_half_step(sharded_walk *work, shard_task task)
{
    size_t each = work->count / SHARDS + 1;
    int32_t round = work->workers * (int32_t)NR_MIN(SHARD_STATES_A_POLL / each + 1, SHARDS);
    for (int32_t first = 0; first < SHARDS; first += round) {
        int32_t end = NR_MIN(first + round, SHARDS);
        run_on_shards(work, task, first, end);
        NR_TRY(nr_work_add(&work->walk->meter, (double)work->count * (end - first) / (2 * SHARDS)));
    }
    return NETREL_OK;
}

static netrel_status make_room_to_send(sharded_walk *work)
{
    size_t most = 0;
    for (level_shard *shard = work->shards; shard < work->shards + SHARDS; shard++) {
        size_t children = nr_most_children(&work->rule, shard->level.count);
        NR_TRY(nr_sweep_extend(work->walk, &shard->outbox, children));
        most = NR_MAX(most, children);
    }
    for (int32_t worker = 0; worker < work->workers; worker++)
        NR_TRY(nr_sweep_extend(work->walk, &work->unsorted[worker], most));
    return NETREL_OK;
}

static netrel_status deliver_outboxes(sharded_walk *work)
{
    for (int32_t to = 0; to < SHARDS; to++) {
        level_shard *shard = &work->shards[to];
        shard->incoming = 0;
        for (const level_shard *from = work->shards; from < work->shards + SHARDS; from++)
            shard->incoming += from->start[to + 1] - from->start[to];
        NR_TRY(nr_sweep_extend(work->walk, &shard->level, shard->incoming));
    }
    NR_TRY(run_half_step(work, receive_children));
    work->count = 0;
    for (const level_shard *shard = work->shards; shard < work->shards + SHARDS; shard++)
        work->count += shard->level.count;
    return NETREL_OK;
}

static netrel_status step_shards(sharded_walk *work, const nr_step *step, nr_chance chance)
{
    work->rule = nr_step_rule_make(work->walk->schedule, step, chance, true);
    NR_TRY(make_room_to_send(work));
    NR_TRY(run_half_step(work, send_children));
    for (const level_shard *shard = work->shards; shard < work->shards + SHARDS; shard++) {
        work->walk->settled.p += shard->settled.p;
        work->walk->settled.q += shard->settled.q;
    }
    return deliver_outboxes(work);
}

/* The whole level is sent as if it were the first shard's children. */
static netrel_status split_level(sharded_walk *work)
{
    nr_sweep *walk = work->walk;
    work->shards = NR_NEW(walk->pool, level_shard, SHARDS);
    work->unsorted = NR_NEW(walk->pool, nr_state_table, work->workers);
    NR_TRY(nr_pool_check(walk->meter.budget->context, walk->pool));
    nr_states_drop(walk->pool, &walk->children);
    for (int32_t i = 0; i < SHARDS; i++)
        work->shards[i] = (level_shard){.level.words = walk->level.words, .outbox = walk->children};
    for (int32_t worker = 0; worker < work->workers; worker++)
        work->unsorted[worker] = walk->children;
    NR_TRY(nr_sweep_extend(work->walk, &work->shards->outbox, walk->level.count));
    NR_BY_WORDS(walk->level.words, sort_into_outbox, &walk->level, work->shards);
    nr_states_drop(walk->pool, &walk->level);
    NR_TRY(deliver_outboxes(work));
    nr_states_drop(walk->pool, &work->shards->outbox);
    return NETREL_OK;
}

static netrel_status rejoin_level(sharded_walk *work)
{
    nr_sweep *walk = work->walk;
    NR_TRY(nr_sweep_extend(work->walk, &walk->level, work->count));
    nr_states_index(&walk->level, work->count);
    for (level_shard *shard = work->shards; shard < work->shards + SHARDS; shard++) {
        nr_states_absorb(&walk->level, &shard->level, 0, shard->level.count, NULL);
        nr_states_drop(walk->pool, &shard->level);
        nr_states_drop(walk->pool, &shard->outbox);
    }
    for (int32_t worker = 0; worker < work->workers; worker++)
        nr_states_drop(walk->pool, &work->unsorted[worker]);
    nr_drop(walk->pool, work->shards);
    nr_drop(walk->pool, work->unsorted);
    return NETREL_OK;
}

netrel_status nr_sweep_in_segments(nr_sweep *walk, const nr_model *model, size_t least,
                                   const nr_step **step)
{
    sharded_walk work = {.walk = walk,
                         .workers = NR_MIN(nr_workers(walk->meter.budget->context), SHARDS)};
    NR_TRY(split_level(&work));
    /* The last step of a stage settles every state, so this ends there at the latest. */
    for (; work.count >= least; ++*step)
        NR_TRY(step_shards(&work, *step, nr_model_chance(model, (*step)->slot)));
    NR_TRY(rejoin_level(&work));
    nr_states_restart(walk->schedule, *step - 1, &walk->level, &walk->settled);
    return NETREL_OK;
}
