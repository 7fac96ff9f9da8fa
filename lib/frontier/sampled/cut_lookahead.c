/* Prepares the importance function: notes at each step what remains of each listed cut. */
#include "frontier/sampled/importance_function.h"

#include "graph/disjoint.h"
#include "graph/structure.h"
#include "turnip/births.h"
#include "turnip/cut_search.h"

#include <math.h>

enum { MOST_BEGUN_IN_ALL = 1 << 20 };

typedef struct cut_layout {
    const nr_budget *budget;
    nr_pool *pool;
    const nr_model *model;
    nr_lookahead *lookahead;
    int32_t *step_of; /* by slot; -1 if it has none */
    uint8_t *in_cut;  /* by slot, from -1 */
    int32_t *sets;
    uint8_t *side; /* by node */
} cut_layout;

/* A link is lost with its far node too. */
static double link_loss(const nr_model *model, const nr_step *step, int end)
{
    nr_chance far = nr_model_chance(model, model->node_slot[step->node[1 - end]]);
    return nr_series(nr_model_chance(model, step->slot), far).q;
}

static void find_isolation(const nr_model *model, nr_lookahead *lookahead, double *remaining)
{
    for (int32_t i = lookahead->schedule->step_count - 1; i >= 0; i--) {
        const nr_step *step = &lookahead->schedule->steps[i];
        for (int end = 0; end < 2 && step->node[end] >= 0; end++) {
            double *product = &remaining[step->node[end]];
            *product = lookahead->steps[i].isolated[end] = step->leaves[end] ? 1 : *product;
            *product *= step->kind == NR_STEP_NODE ? 1 : link_loss(model, step, end);
        }
    }
    double odds = 0;
    for (int32_t i = lookahead->schedule->step_count - 1; i >= 0; i--) {
        const nr_step *step = &lookahead->schedule->steps[i];
        lookahead->steps[i].split_worth = odds;
        for (int end = 0; end < 2 && step->node[end] >= 0; end++) {
            double isolated = step->leaves[end] ? remaining[step->node[end]] : 0;
            odds += isolated < 1 ? isolated / (1 - isolated) : 0;
        }
    }
}

/* Gives the cut's first step, or -1 if one of its components has no step. */
static int32_t first_step_of(const cut_layout *layout, int32_t cut)
{
    const nr_cuts *cuts = &layout->lookahead->cuts;
    int32_t first = INT32_MAX;
    for (int32_t i = 0; i < cuts->cuts[cut].size; i++)
        first = NR_MIN(first, layout->step_of[nr_cut_slots(cuts, cut)[i]]);
    return first;
}

static void mark_cut_slots(cut_layout *layout, int32_t cut, uint8_t mark)
{
    const nr_cuts *cuts = &layout->lookahead->cuts;
    for (int32_t i = 0; i < cuts->cuts[cut].size; i++)
        layout->in_cut[nr_cut_slots(cuts, cut)[i]] = mark;
}

static bool is_cut_off(const cut_layout *layout, int32_t slot)
{
    return slot >= 0 && (layout->in_cut[slot] || layout->model->p[slot] == 0);
}

static void find_sides(cut_layout *layout)
{
    const nr_model *model = layout->model;
    nr_disjoint_reset(layout->sets, model->nodes);
    for (int32_t link = 0; link < model->links; link++)
        if (!is_cut_off(layout, model->link_slot[link]) &&
            !is_cut_off(layout, model->node_slot[model->from[link]]) &&
            !is_cut_off(layout, model->node_slot[model->to[link]]))
            nr_disjoint_join(layout->sets, model->from[link], model->to[link]);
    int32_t root = nr_disjoint_root(layout->sets, model->terminals[0]);
    for (int32_t node = 0; node < model->nodes; node++)
        layout->side[node] = nr_disjoint_root(layout->sets, node) == root;
}

/* For each side, within the stage of a cut: the last step that involves it, and the last at which
 * one of its terminals enters. */
typedef struct side_ends {
    int32_t node[2], terminal[2];
} side_ends;

static side_ends find_side_ends(const cut_layout *layout, int32_t first)
{
    const nr_schedule *schedule = layout->lookahead->schedule;
    side_ends ends = {{-1, -1}, {-1, -1}};
    for (int32_t i = first; i < schedule->step_count; i++) {
        const nr_step *step = &schedule->steps[i];
        for (int end = 0; end < 2 && step->node[end] >= 0; end++) {
            uint8_t side = layout->side[step->node[end]];
            ends.node[side] = i;
            if (step->enters[end] && step->terminal[end])
                ends.terminal[side] = i;
        }
        if (step->restarts)
            break;
    }
    return ends;
}

static void follow_cut(const cut_layout *layout, const nr_step *step, nr_begun_cut *begun)
{
    for (int end = 0; end < 2 && step->node[end] >= 0; end++) {
        uint64_t bit = UINT64_C(1) << step->at[end], kept = step->leaves[end] ? 0 : bit;
        bool dead = layout->in_cut[layout->model->node_slot[step->node[end]]];
        begun->side = (begun->side & ~bit) | (layout->side[step->node[end]] ? kept : 0);
        begun->dead = (begun->dead & ~bit) | (dead ? kept : 0);
    }
}

static bool has_room_for_cut(const nr_lookahead *lookahead, int32_t step)
{
    return lookahead->steps[step].begun_count < NR_MOST_BEGUN_CUTS &&
           lookahead->begun_count < MOST_BEGUN_IN_ALL;
}

static netrel_status add_begun_cut(cut_layout *layout, int32_t step, nr_begun_cut begun)
{
    nr_lookahead *lookahead = layout->lookahead;
    nr_step_lookahead *ahead = &lookahead->steps[step];
    lookahead->begun = nr_grow(layout->pool, lookahead->begun, &lookahead->begun_room,
                               lookahead->begun_count + 1, sizeof begun);
    NR_TRY(nr_pool_check(layout->budget->context, layout->pool));
    begun.next = ahead->begun_count++ ? ahead->begun : -1;
    ahead->begun = (int32_t)lookahead->begun_count;
    lookahead->begun[lookahead->begun_count++] = begun;
    return NETREL_OK;
}

/* A cut is under way from its first step until one of its sides has been swept. */
static netrel_status lay_cut(cut_layout *layout, int32_t first, double chance)
{
    nr_lookahead *lookahead = layout->lookahead;
    find_sides(layout);
    side_ends ends = find_side_ends(layout, first);
    nr_begun_cut begun = {.rest = chance};
    bool whole = true;
    for (int32_t i = 0; i < NR_MIN(ends.node[0], ends.node[1]); i++) {
        const nr_step *step = &lookahead->schedule->steps[i];
        follow_cut(layout, step, &begun);
        if (i < first)
            continue;
        begun.rest /= layout->in_cut[step->slot] ? layout->model->q[step->slot] : 1;
        begun.ahead = (uint8_t)((i < ends.terminal[0]) | (i < ends.terminal[1]) << 1);
        whole &= has_room_for_cut(lookahead, i);
        if (has_room_for_cut(lookahead, i))
            NR_TRY(add_begun_cut(layout, i, begun));
    }
    lookahead->missed += whole ? 0 : chance;
    return NETREL_OK;
}

static netrel_status lay_cuts(cut_layout *layout)
{
    nr_lookahead *lookahead = layout->lookahead;
    const nr_model *model = layout->model;
    double affordable =
        nr_cuts_work_limit(layout->budget, model) / (2.0 * model->links + model->nodes) / 2;
    for (int32_t cut = 0; cut < lookahead->cuts.count; cut++) {
        int32_t first = first_step_of(layout, cut);
        double chance = exp(-lookahead->cuts.cuts[cut].cost);
        if (first > 0)
            lookahead->steps[first - 1].whole += chance;
        if (first < 0 || cut >= affordable) {
            lookahead->missed += chance;
            continue;
        }
        mark_cut_slots(layout, cut, 1);
        NR_TRY(lay_cut(layout, first, chance));
        mark_cut_slots(layout, cut, 0);
        if (model->links > 4096 || cut % 64 == 63)
            NR_TRY(nr_checkpoint(layout->budget, "cuts", cut / affordable));
    }
    for (int32_t i = lookahead->schedule->step_count - 2; i >= 0; i--)
        lookahead->steps[i].whole += lookahead->steps[i + 1].whole;
    return NETREL_OK;
}

static netrel_status find_connectivity_cuts(const nr_budget *budget, nr_pool *pool,
                                            const nr_model *model, nr_cuts *cuts)
{
    static const double one_cluster = 1;
    nr_model connected = *model;
    connected.thresholds = &one_cluster;
    connected.levels = 1;
    const double *rate = nr_birth_rates(pool, model);
    NR_TRY(nr_pool_check(budget->context, pool));
    bool certain = false;
    NR_TRY(nr_find_certainty(budget->context, &connected, &certain, &(nr_chance){0}));
    if (!certain)
        return nr_cuts_find(budget, pool, &connected, rate, cuts);
    *cuts = (nr_cuts){.mass = 1};
    return NETREL_OK;
}

netrel_status nr_lookahead_init(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                const nr_schedule *schedule, nr_lookahead *lookahead)
{
    *lookahead = (nr_lookahead){.schedule = schedule,
                                .steps = NR_NEW(pool, nr_step_lookahead, schedule->step_count)};
    cut_layout layout = {.budget = budget, .pool = pool, .model = model, .lookahead = lookahead};
    layout.step_of = NR_RAW(pool, int32_t, model->slots);
    layout.sets = NR_RAW(pool, int32_t, model->nodes);
    layout.side = NR_RAW(pool, uint8_t, model->nodes);
    uint8_t *in_cut = NR_NEW(pool, uint8_t, model->slots + 1);
    double *remaining = NR_NEW(pool, double, model->nodes);
    NR_TRY(find_connectivity_cuts(budget, pool, model, &lookahead->cuts));
    lookahead->missed = lookahead->cuts.unexplored;
    lookahead->aims_at_up = nr_model_is_connectivity(model) && nr_cuts_are_common(&lookahead->cuts);
    find_isolation(model, lookahead, remaining);
    if (lookahead->aims_at_up)
        return NETREL_OK;
    layout.in_cut = in_cut + 1;
    memset(layout.step_of, 0xFF, (size_t)model->slots * sizeof *layout.step_of);
    for (int32_t i = 0; i < schedule->step_count; i++)
        if (schedule->steps[i].slot >= 0)
            layout.step_of[schedule->steps[i].slot] = i;
    return lay_cuts(&layout);
}
