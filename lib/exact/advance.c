/* A state that is not settled could still end with too many clusters: its closed clusters, marked
 * blocks and unseen terminals are more than the threshold. So it turns UP when a link brings that
 * sum down to the threshold, and DOWN when the closed clusters alone reach it. */
#include "exact/advance.h"

#include "exact/fields.h"

enum { BATCH_STATES = 64 };

/* What a step does to any state. A local copy, which stores into a level cannot alias. */
typedef struct step_rule {
    nr_packing packing;
    nr_step step;
    nr_chance chance;
    int32_t most_blocks; /* with no more blocks and closed clusters than this, a state is UP */
    bool may_succeed;
    uint64_t entering[NR_MAX_WORDS]; /* the marks of the terminals that enter first */
} step_rule;

/* Children wait here while their buckets are fetched. */
typedef struct child_batch {
    size_t count;
    uint64_t states[2 * BATCH_STATES * NR_MAX_WORDS];
    double weights[2 * BATCH_STATES];
    uint32_t buckets[2 * BATCH_STATES];
    uint32_t numbers[NR_TO_STATE + 2 * BATCH_STATES]; /* from a branch into the batch, to its end */
    double sums[NR_TO_STATE + 1];
} child_batch;

static void make_step_rule(const nr_plan *plan, const nr_step *step, nr_chance chance,
                           step_rule *rule)
{
    const nr_packing *packing = &plan->packing;
    *rule = (step_rule){.packing = *packing, .step = *step, .chance = chance};
    rule->most_blocks = packing->threshold - step->unseen;
    rule->may_succeed = rule->most_blocks > 0;
    if (!packing->mark)
        rule->most_blocks += packing->positions - step->occupied;
    for (int end = 0; end < (step->kind == NR_STEP_LINK ? 2 : 1); end++)
        if (step->enters[end] && step->terminal[end])
            nr_field_flip(packing, rule->entering, step->at[end], packing->mark, packing->words);
}

/* Counts a cluster as closed if `closes`; true if that makes the state DOWN. */
NR_SPECIALIZED bool close_cluster(const nr_packing *packing, uint64_t *state, bool closes,
                                  int32_t words)
{
    if (packing->threshold == 1)
        return closes;
    uint64_t closed = state[words - 1] >> packing->closed_shift & packing->closed_mask;
    state[words - 1] += (uint64_t)closes << packing->closed_shift;
    return closes & (closed + 1 == (uint64_t)packing->threshold);
}

NR_SPECIALIZED bool has_succeeded(const step_rule *rule, const uint64_t *state, int32_t words)
{
    const nr_packing *packing = &rule->packing;
    if (!rule->may_succeed)
        return false;
    int32_t closed = (int32_t)(state[words - 1] >> packing->closed_shift & packing->closed_mask);
    return closed + nr_fields_count_blocks(packing, state, words) <= rule->most_blocks;
}

NR_SPECIALIZED bool leave_frontier(const step_rule *rule, uint64_t *state, int end, int32_t words)
{
    if (!rule->step.leaves[end])
        return false;
    bool closes = nr_fields_vacate(&rule->packing, state, rule->step.at[end], words);
    return close_cluster(&rule->packing, state, closes, words);
}

NR_SPECIALIZED uint32_t fate_of(bool up, bool down)
{
    return (uint32_t)up + (uint32_t)(!up & !down) * NR_TO_STATE;
}

/* Each of these turns two copies of a state into its children, and gives their fates. */

NR_SPECIALIZED nr_branches branch_on_link(const step_rule *rule, uint64_t *low, uint64_t *high,
                                          int32_t words)
{
    const nr_packing *packing = &rule->packing;
    uint32_t a = nr_field_get(packing, high, rule->step.at[0], words);
    uint32_t b = nr_field_get(packing, high, rule->step.at[1], words);
    bool cut = (a == packing->failed) | (b == packing->failed);
    nr_fields_join(packing, high, a, cut ? a : b, words);
    bool up = has_succeeded(rule, high, words);
    bool low_down = leave_frontier(rule, low, 0, words);
    bool high_down = leave_frontier(rule, high, 0, words);
    low_down |= leave_frontier(rule, low, 1, words);
    high_down |= leave_frontier(rule, high, 1, words);
    return (nr_branches){fate_of(false, low_down), fate_of(up, high_down)};
}

NR_SPECIALIZED nr_branches branch_on_handover(const step_rule *rule, uint64_t *low, uint64_t *high,
                                              int32_t words)
{
    const nr_packing *packing = &rule->packing;
    uint32_t mark = rule->step.terminal[1] ? packing->mark : 0;
    uint32_t field = nr_field_get(packing, high, rule->step.at[0], words);
    bool down = leave_frontier(rule, low, 0, words);
    nr_field_flip(packing, low, rule->step.at[0], mark, words);
    if (field == packing->failed) {
        for (int32_t w = 0; w < words; w++)
            high[w] = low[w];
    } else if (mark) {
        nr_fields_replace(packing, high, field, field | mark, words);
    }
    return (nr_branches){fate_of(false, down), fate_of(has_succeeded(rule, high, words), false)};
}

NR_SPECIALIZED nr_branches branch_on_node(const step_rule *rule, uint64_t *low, int32_t words)
{
    const nr_packing *packing = &rule->packing;
    uint32_t field = nr_field_get(packing, low, rule->step.at[0], words);
    nr_field_flip(packing, low, rule->step.at[0], field ^ packing->failed, words);
    bool down = close_cluster(packing, low, rule->step.terminal[0], words);
    return (nr_branches){fate_of(false, down), NR_TO_STATE};
}

NR_SPECIALIZED nr_branches branch_on_step(const step_rule *rule, uint64_t *low, uint64_t *high,
                                          int32_t words)
{
    if (rule->step.kind == NR_STEP_LINK)
        return branch_on_link(rule, low, high, words);
    if (rule->step.kind == NR_STEP_HANDOVER)
        return branch_on_handover(rule, low, high, words);
    if (rule->step.kind == NR_STEP_NODE)
        return branch_on_node(rule, low, words);
    return (nr_branches){NR_TO_DOWN, rule->may_succeed ? NR_TO_UP : NR_TO_STATE};
}

/* Writes a child in any case and keeps it only if it is wanted, which spares a branch that no
 * processor could predict. Gives an outcome, or NR_TO_STATE plus its place in the batch. */
NR_SPECIALIZED uint32_t queue_child(child_batch *batch, size_t *count, const uint64_t *state,
                                    double weight, uint32_t fate, bool wanted, int32_t words)
{
    size_t place = *count;
    for (int32_t w = 0; w < words; w++)
        batch->states[place * (size_t)words + (size_t)w] = state[w];
    batch->weights[place] = weight;
    *count += wanted & (fate == NR_TO_STATE);
    return fate + (fate == NR_TO_STATE ? (uint32_t)place : 0);
}

NR_SPECIALIZED void branch_batch(const step_rule *rule, const nr_level *from, size_t first,
                                 size_t end, child_batch *batch, nr_branches *branches,
                                 int32_t words)
{
    size_t count = 0;
    double down = 0, up = 0;
    for (size_t number = first; number < end; number++) {
        uint64_t low[NR_MAX_WORDS], high[NR_MAX_WORDS];
        for (int32_t w = 0; w < words; w++)
            low[w] = high[w] = from->states[number * (size_t)words + (size_t)w] | rule->entering[w];
        nr_branches fate = branch_on_step(rule, low, high, words);
        bool same = (fate.low == fate.high) & nr_state_equal(low, high, words);
        double weight = from->weights[number];
        double weights[3] = {weight * rule->chance.q, weight * rule->chance.p, weight};
        double failed[2] = {0, weights[0]}, worked[2] = {0, weights[1]};
        down += failed[fate.low == NR_TO_DOWN] + worked[fate.high == NR_TO_DOWN];
        up += worked[fate.high == NR_TO_UP];
        /* A low child that is not kept shares its place with the high one. */
        fate.low = queue_child(batch, &count, low, weights[0], fate.low,
                               !same & (rule->chance.q > 0), words);
        fate.high = queue_child(batch, &count, high, weights[1 + same], fate.high,
                                same | (rule->chance.p > 0), words);
        if (branches)
            branches[number] = fate;
    }
    batch->count = count;
    batch->sums[NR_TO_DOWN] += down;
    batch->sums[NR_TO_UP] += up;
}

static inline void fetch_early(const void *address)
{
#if defined(__GNUC__)
    __builtin_prefetch(address);
#else
    (void)address;
#endif
}

NR_SPECIALIZED void store_batch(child_batch *batch, nr_level *to, int32_t words)
{
    nr_level level = *to;
    size_t count = batch->count;
    for (size_t i = 0; i < count; i++) {
        size_t bucket = nr_level_bucket(&level, batch->states + i * (size_t)words, words);
        batch->buckets[i] = (uint32_t)bucket;
        fetch_early(level.index + bucket);
    }
    for (size_t i = 0; i < count; i++)
        batch->numbers[NR_TO_STATE + i] =
            NR_TO_STATE + nr_level_add_at(&level, batch->buckets[i],
                                          batch->states + i * (size_t)words, batch->weights[i],
                                          words);
    to->count = level.count;
}

static void renumber_branches(const child_batch *batch, bool both, nr_branches *branches,
                              size_t count)
{
    for (size_t i = 0; i < count; i++) {
        uint32_t high = batch->numbers[branches[i].high];
        branches[i] = (nr_branches){both ? batch->numbers[branches[i].low] : high, high};
    }
}

NR_SPECIALIZED nr_chance advance_states(const step_rule *rule, const nr_level *from, size_t first,
                                        size_t end, nr_level *to, nr_branches *branches,
                                        int32_t words)
{
    child_batch batch;
    batch.numbers[NR_TO_DOWN] = NR_TO_DOWN;
    batch.numbers[NR_TO_UP] = NR_TO_UP;
    batch.sums[NR_TO_DOWN] = batch.sums[NR_TO_UP] = 0;
    for (; first < end; first += BATCH_STATES) {
        size_t last = NR_MIN(first + BATCH_STATES, end);
        branch_batch(rule, from, first, last, &batch, branches, words);
        store_batch(&batch, to, words);
        if (branches)
            renumber_branches(&batch, rule->chance.q > 0, branches + first, last - first);
    }
    return (nr_chance){batch.sums[NR_TO_UP], batch.sums[NR_TO_DOWN]};
}

void nr_advance_part(const nr_plan *plan, const nr_step *step, nr_chance chance,
                     const nr_level *from, size_t first, size_t end, nr_level *to,
                     nr_chance *settled, nr_branches *branches)
{
    step_rule rule;
    make_step_rule(plan, step, chance, &rule);
    nr_chance found;
    if (from->words == 1)
        found = advance_states(&rule, from, first, end, to, branches, 1);
    else if (from->words == 2)
        found = advance_states(&rule, from, first, end, to, branches, 2);
    else
        found = advance_states(&rule, from, first, end, to, branches, NR_MAX(from->words, 3));
    settled->p += found.p;
    settled->q += found.q;
}

void nr_level_start(const nr_plan *plan, nr_level *level, double weight)
{
    level->count = 1;
    memcpy(level->states, plan->packing.start, (size_t)level->words * sizeof *level->states);
    level->weights[0] = weight;
}

void nr_advance(const nr_plan *plan, const nr_step *step, nr_chance chance, const nr_level *from,
                nr_level *to, nr_chance *settled)
{
    nr_level_clear(to, 2 * from->count);
    nr_advance_part(plan, step, chance, from, 0, from->count, to, settled, NULL);
    if (step->restarts) {
        nr_level_start(plan, to, settled->p);
        settled->p = 0;
    }
}
