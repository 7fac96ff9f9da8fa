/* The diagram of a model with groups, from that of its ungrouped model. A group is decided just
 * before its first member, and remembered until its last. So a node of the new diagram is a node of
 * the old one together with the open groups that have failed. */
#include "bdd/builder.h"

#include "core/bits.h"
#include "graph/dependence/group_model.h"

enum { UNOPENED = -1, NEVER_REMEMBERED = -2, MOST_OPEN_GROUPS = 64 * NR_MAX_WORDS - 32 };

/* A state has the old node in its lowest 32 bits, and above them a bit for each open group. */
typedef struct group_walk {
    nr_work_limit limit;
    nr_bdd_builder *builder;
    const nr_diagram *old;
    const nr_groups *groups;
    int32_t *first, *last; /* by group: the layers of its members, or -1 */
    int32_t *bit;          /* by group */
    uint64_t taken[NR_MAX_WORDS];
    nr_state_table states, children;
} group_walk;

/* One decision: of a group, or of a member's own failure at an old layer. */
typedef struct group_decision {
    int32_t slot;                   /* -1 if nothing can fail on its own here */
    const nr_layer *layer;          /* NULL for a group */
    bool is_last;                   /* the layer's branches are outcomes */
    bool is_fatal;                  /* the group's failure leaves the network DOWN */
    uint64_t marks[NR_MAX_WORDS];   /* the group's own bit, or those of the member's groups */
    uint64_t closing[NR_MAX_WORDS]; /* the groups that have no later member */
} group_decision;

/* A diagram starts with its series components. A group that holds one needs no bit, as nothing
 * follows its failure. */
static int32_t count_series_layers(const nr_diagram *diagram)
{
    int32_t count = 0;
    for (uint32_t node = diagram->root;
         count < diagram->layer_count && diagram->layers[count].nodes[node].low == NR_TO_DOWN;)
        node = diagram->layers[count++].nodes[node].high;
    return count;
}

/* Gives the most groups that are open at once. */
static int32_t find_group_spans(group_walk *walk, int32_t *changes)
{
    const nr_members *holders = &walk->groups->holders;
    int32_t series = count_series_layers(walk->old);
    for (int32_t group = 0; group < walk->groups->count; group++)
        walk->first[group] = walk->last[group] = walk->bit[group] = UNOPENED;
    for (int32_t layer = 0; layer < walk->old->layer_count; layer++) {
        int32_t slot = walk->old->layers[layer].slot;
        for (int32_t i = holders->start[slot]; i < holders->start[slot + 1]; i++) {
            int32_t group = holders->items[i];
            if (layer < series)
                walk->bit[group] = NEVER_REMEMBERED;
            walk->first[group] = walk->first[group] < 0 ? layer : walk->first[group];
            walk->last[group] = layer;
        }
    }
    for (int32_t group = 0; group < walk->groups->count; group++)
        if (walk->first[group] >= 0 && walk->bit[group] != NEVER_REMEMBERED) {
            changes[walk->first[group]]++;
            changes[walk->last[group] + 1]--;
        }
    int32_t most = 0;
    for (int32_t layer = 0, open = 0; layer < walk->old->layer_count; layer++) {
        open += changes[layer];
        most = NR_MAX(most, open);
    }
    return most;
}

/* Gives an outcome, or NR_TO_STATE plus the child's place in the list. */
NR_SPECIALIZED uint32_t list_group_child(nr_state_table *children, const group_decision *decision,
                                         const uint64_t *state, bool works, int32_t words)
{
    uint64_t *child = nr_states_at(children, children->count), forced = 0;
    for (int32_t w = 0; w < words; w++) {
        forced |= state[w] & decision->marks[w];
        child[w] = (state[w] | (decision->layer || works ? 0 : decision->marks[w])) &
                   ~decision->closing[w];
    }
    if (decision->layer) {
        nr_branches node = decision->layer->nodes[(uint32_t)state[0]];
        uint32_t next = works && !forced ? node.high : node.low;
        if (next == NR_TO_DOWN || decision->is_last)
            return next;
        child[0] = child[0] >> 32 << 32 | next;
    } else if (decision->is_fatal && !works) {
        return NR_TO_DOWN;
    }
    children->weights[children->count] = 0;
    return NR_TO_STATE + (uint32_t)children->count++;
}

NR_SPECIALIZED void branch_group_states(group_walk *walk, const group_decision *decision,
                                        nr_branches *branches, int32_t words)
{
    for (size_t i = 0; i < walk->states.count; i++) {
        const uint64_t *state = nr_states_at(&walk->states, i);
        branches[i].high = list_group_child(&walk->children, decision, state, true, words);
        branches[i].low = decision->slot < 0
                              ? branches[i].high
                              : list_group_child(&walk->children, decision, state, false, words);
    }
}

static netrel_status take_group_decision(group_walk *walk, const group_decision *decision)
{
    netrel_context *context = walk->limit.budget->context;
    nr_pool *pool = walk->builder->pool;
    size_t count = walk->states.count;
    NR_TRY(nr_work_add(&walk->limit, (double)count));
    uint32_t *numbers = NR_RAW(pool, uint32_t, 2 * count);
    nr_branches *onward = NR_RAW(pool, nr_branches, NR_TO_STATE + (decision->slot < 0 ? count : 0));
    NR_TRY(nr_pool_check(context, pool));
    nr_branches *branches = onward + NR_TO_STATE;
    if (decision->slot >= 0)
        NR_TRY(nr_bdd_add_layer(context, walk->builder, decision->slot, count, &branches));
    walk->children.count = 0;
    NR_TRY(nr_states_extend(context, pool, &walk->children, 2 * count + 1));
    NR_BY_WORDS(walk->states.words, branch_group_states, walk, decision, branches);
    size_t listed = walk->children.count;
    walk->states.count = 0;
    NR_TRY(nr_states_extend(context, pool, &walk->states, listed + 1));
    if (decision->layer) {
        nr_states_clear(&walk->states, listed + 1);
        nr_states_absorb(&walk->states, &walk->children, 0, listed, numbers);
    } else { /* a new bit keeps all the children apart */
        memcpy(walk->states.states, walk->children.states,
               listed * (size_t)walk->states.words * sizeof(uint64_t));
        walk->states.count = listed;
    }
    for (nr_branches *at = branches; decision->layer && at < branches + count; at++) {
        at->low = at->low < NR_TO_STATE ? at->low : NR_TO_STATE + numbers[at->low - NR_TO_STATE];
        at->high =
            at->high < NR_TO_STATE ? at->high : NR_TO_STATE + numbers[at->high - NR_TO_STATE];
    }
    onward[NR_TO_DOWN].high = NR_TO_DOWN;
    onward[NR_TO_UP].high = NR_TO_UP;
    if (decision->slot < 0)
        nr_bdd_redirect(walk->builder->diagram, onward);
    nr_drop(pool, onward);
    nr_drop(pool, numbers);
    return NETREL_OK;
}

static void set_group_bit(uint64_t *words, int32_t bit)
{
    if (bit >= 0)
        words[bit / 64] |= UINT64_C(1) << bit % 64;
}

static netrel_status open_group(group_walk *walk, int32_t group)
{
    group_decision decision = {walk->groups->first + group,
                               .is_fatal = walk->bit[group] == NEVER_REMEMBERED};
    for (int32_t w = 0; walk->bit[group] == UNOPENED; w++)
        if (walk->taken[w] != UINT64_MAX)
            walk->bit[group] = 64 * w + nr_lowest_bit(~walk->taken[w]);
    set_group_bit(walk->taken, walk->bit[group]);
    set_group_bit(decision.marks, walk->bit[group]);
    return take_group_decision(walk, &decision);
}

static netrel_status walk_old_layer(group_walk *walk, int32_t index)
{
    const nr_layer *layer = &walk->old->layers[index];
    const nr_members *holders = &walk->groups->holders;
    group_decision decision = {walk->groups->own[layer->slot], layer,
                               .is_last = index + 1 == walk->old->layer_count};
    for (int32_t i = holders->start[layer->slot]; i < holders->start[layer->slot + 1]; i++) {
        int32_t group = holders->items[i];
        if (walk->first[group] == index)
            NR_TRY(open_group(walk, group));
        set_group_bit(decision.marks, walk->bit[group]);
        if (walk->last[group] == index)
            set_group_bit(decision.closing, walk->bit[group]);
    }
    for (int32_t w = 0; w < walk->states.words; w++)
        walk->taken[w] &= ~decision.closing[w];
    return take_group_decision(walk, &decision);
}

netrel_status nr_bdd_add_groups(const nr_budget *budget, const nr_diagram *ungrouped,
                                const nr_groups *groups, double affordable, nr_bdd_builder *builder)
{
    nr_pool *pool = builder->pool;
    group_walk walk = {
        {budget, "adding the groups", affordable, 4 * (double)ungrouped->nodes, 0, 0},
        builder,
        ungrouped,
        groups,
        NR_RAW(pool, int32_t, groups->count),
        NR_RAW(pool, int32_t, groups->count),
        NR_RAW(pool, int32_t, groups->count),
        .taken = {UINT32_MAX}};
    int32_t *changes = NR_NEW(pool, int32_t, ungrouped->layer_count + 1);
    NR_TRY(nr_pool_check(budget->context, pool));
    builder->diagram->root = ungrouped->layer_count > 0 ? NR_TO_STATE : ungrouped->root;
    int32_t open = find_group_spans(&walk, changes);
    if (open > MOST_OPEN_GROUPS)
        return nr_work_refuse(&walk.limit);
    walk.states.words = (32 + open + 63) / 64;
    walk.children = (nr_state_table){.words = walk.states.words, .is_list = true};
    NR_TRY(nr_states_reserve(budget->context, pool, &walk.states, 1));
    nr_states_clear(&walk.states, 1);
    nr_states_add(&walk.states, (uint64_t[NR_MAX_WORDS]){ungrouped->root}, 0);
    for (int32_t layer = 0; layer < ungrouped->layer_count; layer++)
        NR_TRY(walk_old_layer(&walk, layer));
    nr_states_drop(pool, &walk.states);
    nr_states_drop(pool, &walk.children);
    return NETREL_OK;
}
