/* A state that is not settled could still end with too many clusters: its closed clusters, marked
 * classes and unseen terminals are more than the threshold. So it turns UP when a link brings that
 * sum down to the threshold, and DOWN when the closed clusters alone reach it.
 *
 * States go through in batches, one short loop for each operation, with no branch that depends on a
 * state: no processor could predict it. */
#include "frontier/transition.h"

#include "frontier/state_fields.h"

enum { BRANCHED_AT_ONCE = 64 };

/* The low or the high children of a batch. */
typedef struct child_batch {
    uint64_t states[BRANCHED_AT_ONCE * NR_MAX_WORDS];
    uint32_t targets[BRANCHED_AT_ONCE]; /* an outcome or NR_TO_STATE */
    size_t count;
} child_batch;

static bool marks_entering_end(const nr_packing *packing, const nr_step *step, int end)
{
    return packing->mark && step->enters[end] && step->terminal[end];
}

/* The side on which a step changes no state, or -1. */
static int unchanged_side(const nr_step_rule *rule)
{
    const nr_step *step = rule->step;
    if (marks_entering_end(rule->packing, step, 0) || marks_entering_end(rule->packing, step, 1))
        return -1;
    if (step->kind == NR_STEP_LINK)
        return step->leaves[0] || step->leaves[1] ? -1 : 0;
    if (step->kind == NR_STEP_REPLACE && rule->packing->failed != UINT32_MAX)
        return -1;
    return rule->may_succeed ? -1 : 1;
}

nr_step_rule nr_step_rule_make(const nr_schedule *schedule, const nr_step *step, nr_chance chance,
                               bool may_stay)
{
    const nr_packing *packing = &schedule->packing;
    nr_step_rule rule = {.packing = packing, .step = step, .chances = {chance.q, chance.p}};
    bool joins = step->kind == NR_STEP_REPLACE ? step->terminal[1] : step->kind != NR_STEP_NODE;
    rule.may_succeed = joins && packing->threshold > step->unseen;
    rule.most_classes = packing->threshold - step->unseen;
    if (!packing->mark)
        rule.most_classes += packing->positions - step->occupied;
    int side = unchanged_side(&rule);
    rule.lead = side >= 0 && rule.chances[side] > 0 ? side : chance.p > 0;
    rule.in_place = may_stay && side == rule.lead;
    return rule;
}

NR_SPECIALIZED void copy_parents(const nr_step_rule *rule, const uint64_t *parents, size_t count,
                                 child_batch *restrict children, int32_t words)
{
    children->count = count;
    memcpy(children->states, parents, count * (size_t)words * sizeof *parents);
    for (size_t i = 0; i < BRANCHED_AT_ONCE; i++)
        children->targets[i] = NR_TO_STATE;
    for (int end = 0; end < (rule->step->kind == NR_STEP_LINK ? 2 : 1); end++)
        if (marks_entering_end(rule->packing, rule->step, end))
            for (size_t i = 0; i < count; i++)
                nr_field_flip(rule->packing, children->states + i * (size_t)words,
                              rule->step->at[end], 1, words);
}

NR_SPECIALIZED void join_link_ends(const nr_packing *restrict packing, int32_t first,
                                   int32_t second, child_batch *restrict children, int32_t words)
{
    for (size_t i = 0; i < children->count; i++) {
        uint64_t *state = children->states + i * (size_t)words;
        uint32_t a = nr_field_get(packing, state, first, words);
        uint32_t b = nr_field_get(packing, state, second, words);
        nr_fields_join(packing, state, a, NR_MAX(a, b) == packing->failed ? a : b, words);
    }
}

NR_SPECIALIZED void settle_successes(const nr_packing *restrict packing, int32_t most_classes,
                                     child_batch *restrict children, int32_t words)
{
    for (size_t i = 0; i < children->count; i++) {
        const uint64_t *state = children->states + i * (size_t)words;
        int32_t classes = nr_fields_count_classes(packing, state, words);
        bool up = nr_state_closed(packing, state) + classes <= most_classes;
        children->targets[i] -= up & (children->targets[i] == NR_TO_STATE);
    }
}

/* Counts a cluster as closed if `closes`, and gives the child's target. */
NR_SPECIALIZED uint32_t close_cluster(const nr_packing *packing, uint64_t *state, bool closes,
                                      uint32_t target, int32_t words)
{
    bool down = closes;
    if (packing->threshold > 1) {
        down &= nr_state_closed(packing, state) + 1 == packing->threshold;
        state[words - 1] += (uint64_t)closes << packing->closed_shift;
    }
    return target & ~((uint32_t)down * NR_TO_STATE);
}

NR_SPECIALIZED void leave_frontier(const nr_packing *restrict packing, int32_t position,
                                   child_batch *restrict children, int32_t words)
{
    for (size_t i = 0; i < children->count; i++) {
        uint64_t *state = children->states + i * (size_t)words;
        bool closes = nr_fields_vacate(packing, state, position, words);
        children->targets[i] = close_cluster(packing, state, closes, children->targets[i], words);
    }
}

NR_SPECIALIZED void fail_entering_node(const nr_packing *restrict packing, const nr_step *step,
                                       child_batch *restrict children, int32_t words)
{
    for (size_t i = 0; i < children->count; i++) {
        uint64_t *state = children->states + i * (size_t)words;
        uint32_t field = nr_field_get(packing, state, step->at[0], words);
        nr_field_flip(packing, state, step->at[0], field ^ packing->failed, words);
        children->targets[i] = close_cluster(packing, state, step->terminal[0], NR_TO_STATE, words);
    }
}

/* The node that enters continues the class at a position, or starts one if that node had failed. */
NR_SPECIALIZED void take_over_position(const nr_packing *restrict packing, int32_t position,
                                       uint32_t mark, child_batch *restrict children, int32_t words)
{
    if (!mark && packing->failed == UINT32_MAX)
        return;
    for (size_t i = 0; i < children->count; i++) {
        uint64_t *state = children->states + i * (size_t)words;
        uint32_t field = nr_field_get(packing, state, position, words);
        uint32_t alive = field == packing->failed ? (uint32_t)position << packing->mark : field;
        nr_field_flip(packing, state, position, field ^ alive, words);
        nr_fields_replace(packing, state, alive, alive | mark, words);
    }
}

NR_SPECIALIZED void change_children(const nr_step_rule *rule, bool works, child_batch *children,
                                    int32_t words)
{
    const nr_packing *packing = rule->packing;
    const nr_step *step = rule->step;
    if (step->kind == NR_STEP_SERIES)
        for (size_t i = 0; i < children->count; i++)
            children->targets[i] = !works ? NR_TO_DOWN : NR_TO_STATE - rule->may_succeed;
    if (step->kind == NR_STEP_NODE && !works)
        fail_entering_node(packing, step, children, words);
    if (step->kind == NR_STEP_REPLACE && !works)
        leave_frontier(packing, step->at[0], children, words);
    if (step->kind == NR_STEP_REPLACE)
        take_over_position(packing, step->at[0], packing->mark & step->terminal[1], children,
                           words);
    if (step->kind == NR_STEP_LINK && works)
        join_link_ends(packing, step->at[0], step->at[1], children, words);
    if (works && rule->may_succeed)
        settle_successes(packing, rule->most_classes, children, words);
    for (int end = 0; end < 2; end++)
        if (step->kind == NR_STEP_LINK && step->leaves[end])
            leave_frontier(packing, step->at[end], children, words);
}

/* The target of a child that equals its sibling, which takes the weight of both. */
enum { WITH_SIBLING = NR_TO_STATE + 1 };

/* Shares out the parents' weights. A child that equals the lead one adds its share to that. */
NR_SPECIALIZED void share_weights(const nr_step_rule *rule, const uint64_t *lead_states,
                                  const uint32_t *lead_targets, double *restrict lead_weights,
                                  child_batch *restrict other, double *restrict other_weights,
                                  int32_t words)
{
    double shares[2] = {rule->chances[rule->lead], 1}, share = rule->chances[!rule->lead];
    for (size_t i = 0; i < other->count; i++) {
        bool same = nr_state_equal(lead_states + i * (size_t)words,
                                   other->states + i * (size_t)words, words) &
                    (other->targets[i] == NR_TO_STATE) &
                    (!lead_targets || lead_targets[i] == NR_TO_STATE);
        other->targets[i] += same;
        other_weights[i] = lead_weights[i] * share;
        lead_weights[i] *= shares[same];
    }
}

/* Writes each child to the list, and keeps it there only if it is a state. */
NR_SPECIALIZED void queue_children(const child_batch *restrict children,
                                   const double *restrict weights, nr_state_table *list,
                                   nr_chance *settled, int32_t words)
{
    static const nr_chance settles[WITH_SIBLING + 1] = {[NR_TO_DOWN] = {0, 1}, [NR_TO_UP] = {1, 0}};
    uint64_t *restrict listed = list->states;
    double *restrict listed_weights = list->weights;
    nr_chance sum = {0, 0};
    size_t place = list->count;
    for (size_t i = 0; i < children->count; i++) {
        uint32_t target = children->targets[i];
        nr_state_copy(listed + place * (size_t)words, children->states + i * (size_t)words, words);
        listed_weights[place] = weights[i];
        place += target == NR_TO_STATE;
        sum.p += weights[i] * settles[target].p;
        sum.q += weights[i] * settles[target].q;
    }
    list->count = place;
    settled->p += sum.p;
    settled->q += sum.q;
}

/* The lists' next numbers on each side turn the targets into branches. */
static void record_branches(const nr_step_rule *rule, const child_batch *lead, uint32_t next_lead,
                            const child_batch *other, uint32_t next_other, nr_branches *branches)
{
    for (size_t i = 0; i < other->count; i++) {
        uint32_t ends[2], target = rule->in_place ? NR_TO_STATE : lead->targets[i];
        uint32_t lead_ends[] = {NR_TO_DOWN, NR_TO_UP, NR_TO_STATE + next_lead};
        uint32_t other_ends[] = {NR_TO_DOWN, NR_TO_UP, NR_TO_STATE + next_other, lead_ends[target]};
        ends[rule->lead] = lead_ends[target];
        ends[!rule->lead] = other_ends[other->targets[i]];
        next_lead += target == NR_TO_STATE;
        next_other += other->targets[i] == NR_TO_STATE;
        branches[i] = (nr_branches){ends[0], ends[1]};
    }
}

NR_SPECIALIZED void branch_batch(const nr_step_rule *rule, const nr_state_table *table,
                                 size_t first, size_t count, nr_state_table *list,
                                 nr_chance *settled, nr_branches *branches, int32_t words)
{
    const uint64_t *parents = table->states + first * (size_t)words;
    child_batch sides[2], *lead = &sides[0], *other = &sides[1];
    double lead_weights[BRANCHED_AT_ONCE], other_weights[BRANCHED_AT_ONCE];
    for (int side = rule->in_place; side < 2; side++) {
        copy_parents(rule, parents, count, &sides[side], words);
        change_children(rule, rule->lead != side, &sides[side], words);
    }
    size_t next_lead = rule->in_place ? first : list->count;
    if (rule->in_place) {
        share_weights(rule, parents, NULL, table->weights + first, other, other_weights, words);
    } else {
        memcpy(lead_weights, table->weights + first, count * sizeof *lead_weights);
        share_weights(rule, lead->states, lead->targets, lead_weights, other, other_weights, words);
        queue_children(lead, lead_weights, list, settled, words);
    }
    for (size_t i = 0; rule->chances[!rule->lead] == 0 && i < count; i++)
        other->targets[i] = WITH_SIBLING;
    size_t next_other = list->count + (rule->in_place ? table->count : 0);
    queue_children(other, other_weights, list, settled, words);
    if (branches)
        record_branches(rule, lead, (uint32_t)next_lead, other, (uint32_t)next_other,
                        branches + first);
}

void nr_branch(const nr_step_rule *rule, const nr_state_table *table, size_t first, size_t end,
               nr_state_table *children, nr_chance *settled, nr_branches *branches)
{
    nr_chance sum = {0, 0};
    for (; first < end; first += BRANCHED_AT_ONCE)
        NR_BY_WORDS(table->words, branch_batch, rule, table, first,
                    NR_MIN(end - first, BRANCHED_AT_ONCE), children, &sum, branches);
    settled->p += sum.p;
    settled->q += sum.q;
}
