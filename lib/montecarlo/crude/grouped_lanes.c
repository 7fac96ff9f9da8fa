#include "montecarlo/crude/grouped_lanes.h"

#include "graph/dependence/group_model.h"
#include "montecarlo/crude/random_states.h"

#include <string.h>

typedef struct nr_grouped_lanes {
    nr_lane_tester *inner;
    double *changes;     /* by group and then lane: the effects; NULL if they are not wanted */
    const double *rates; /* NULL, or as nr_sum_critical_rates was given */
    double *sums;
    double *inner_rates; /* by ungrouped slot, in the lane in hand */
} nr_grouped_lanes;

netrel_status nr_grouped_testers_new(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                     int32_t workers, bool with_effects, nr_lane_tester **testers)
{
    size_t slots = (size_t)model->slots, changes = (size_t)model->groups->count * NR_BIT_LANES;
    if (with_effects)
        NR_TRY(nr_check_memory(budget->context, "the table of the groups' effects",
                               (double)changes * workers * sizeof(double)));
    nr_model *ungrouped = NR_RAW(pool, nr_model, 1);
    *testers = nr_alloc_aligned(pool, (size_t)workers, sizeof **testers);
    nr_grouped_lanes *lanes = NR_NEW(pool, nr_grouped_lanes, workers);
    NR_TRY(nr_pool_check(budget->context, pool));
    NR_TRY(nr_model_without_failed_groups(budget->context, pool, model, ungrouped));
    nr_lane_tester *inner;
    NR_TRY(nr_lane_testers_new(budget, pool, ungrouped, workers, with_effects, &inner));
    for (int32_t worker = 0; worker < workers; worker++) {
        lanes[worker].inner = &inner[worker];
        lanes[worker].changes = with_effects ? NR_RAW(pool, double, changes) : NULL;
        (*testers)[worker] = (nr_lane_tester){nr_alloc_aligned(pool, slots, sizeof(nr_row)),
                                              nr_alloc_aligned(pool, NR_BIT_LANES, sizeof(double)),
                                              nr_alloc_aligned(pool, slots, sizeof(double)),
                                              model,
                                              .up = nr_alloc_aligned(pool, slots, 1),
                                              .grouped = &lanes[worker]};
    }
    return nr_pool_check(budget->context, pool);
}

netrel_status nr_sum_critical_rates(netrel_context *context, nr_pool *pool, const double *rates,
                                    double *sums, nr_lane_tester *tester)
{
    nr_grouped_lanes *own = tester->grouped;
    nr_service_effects *effects = &own->inner->service_effects;
    own->rates = rates;
    own->sums = sums;
    effects->rates = own->inner_rates = NR_RAW(pool, double, own->inner->model->slots);
    effects->of_consumer = NR_RAW(pool, double, tester->model->consumer_count);
    return nr_pool_check(context, pool);
}

static void flip_group(nr_lane_tester *tester, int32_t group)
{
    const nr_groups *groups = tester->model->groups;
    for (int word = 0; word < NR_ROW_WORDS; word++)
        tester->down[groups->first + group].words[word] ^= UINT64_MAX;
    for (int32_t i = groups->members.start[group]; i < groups->members.start[group + 1]; i++)
        tester->grouped->inner->down[groups->members.items[i]] =
            nr_ungrouped_row(groups, tester->down, groups->members.items[i]);
}

/* Tests the lanes again with each group flipped in turn. A consumer's rate is the difference that
 * this makes, so the lanes are weighed with a sign, and `before` gets what to take off. */
static void find_group_effects(nr_lane_tester *tester, int32_t count, double *before)
{
    const nr_groups *groups = tester->model->groups;
    nr_grouped_lanes *own = tester->grouped;
    double weights[NR_BIT_LANES] = {0};
    for (int32_t group = 0; group < groups->count; group++) {
        int32_t slot = groups->first + group;
        for (int32_t lane = 0; own->rates && lane < count; lane++) {
            weights[lane] = own->rates[slot] * (nr_lane_is_set(&tester->down[slot], lane) ? -1 : 1);
            before[lane] -= weights[lane];
        }
        flip_group(tester, group);
        nr_test_lanes(own->inner, count, weights, own->sums);
        flip_group(tester, group);
        for (int32_t lane = 0; lane < count; lane++)
            own->changes[(size_t)group * NR_BIT_LANES + (size_t)lane] =
                fabs(own->inner->losses[lane] - tester->losses[lane]);
    }
}

void nr_test_grouped_lanes(nr_lane_tester *tester, int32_t count, const double *weights,
                           double *cut_weights)
{
    nr_grouped_lanes *own = tester->grouped;
    for (int32_t slot = 0; slot < own->inner->model->slots; slot++)
        own->inner->down[slot] = nr_ungrouped_row(tester->model->groups, tester->down, slot);
    nr_test_lanes(own->inner, count, weights, cut_weights);
    memcpy(tester->losses, own->inner->losses, (size_t)count * sizeof *tester->losses);
    if (!own->changes)
        return;
    double before[NR_BIT_LANES] = {0};
    find_group_effects(tester, count, before);
    if (own->rates)
        nr_test_lanes(own->inner, count, before, own->sums);
}

double nr_group_effect(const nr_lane_tester *tester, int32_t group, int32_t lane)
{
    return tester->grouped->changes[(size_t)group * NR_BIT_LANES + (size_t)lane];
}

/* A member's own state matters only while all its groups work. */
static bool own_state_matters(const nr_groups *groups, const uint8_t *up, int32_t slot)
{
    for (int32_t i = groups->holders.start[slot]; i < groups->holders.start[slot + 1]; i++)
        if (!up[groups->first + groups->holders.items[i]])
            return false;
    return groups->own[slot] >= 0;
}

void nr_find_grouped_effects(nr_lane_tester *tester, int32_t lane)
{
    const nr_groups *groups = tester->model->groups;
    nr_grouped_lanes *own = tester->grouped;
    for (int32_t slot = 0; own->rates && slot < groups->slots; slot++)
        own->inner_rates[slot] =
            own_state_matters(groups, tester->up, slot) ? own->rates[groups->own[slot]] : 0;
    nr_find_lane_effects(own->inner, lane);
    for (int32_t slot = 0; slot < groups->slots; slot++)
        if (groups->own[slot] >= 0)
            tester->effects[groups->own[slot]] =
                own_state_matters(groups, tester->up, slot) ? own->inner->effects[slot] : 0;
    for (int32_t group = 0; group < groups->count; group++)
        tester->effects[groups->first + group] = nr_group_effect(tester, group, lane);
    for (int32_t i = 0; own->rates && i < tester->model->consumer_count; i++)
        own->sums[i] += own->inner->service_effects.of_consumer[i];
}
