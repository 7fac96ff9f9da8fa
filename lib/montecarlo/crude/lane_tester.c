#include "montecarlo/crude/lane_tester.h"

#include "montecarlo/crude/grouped_lanes.h"

#include <string.h>

static netrel_status init_service_tester(netrel_context *context, nr_pool *pool,
                                         const nr_service_graph *graph, bool with_effects,
                                         nr_lane_tester *own)
{
    NR_TRY(nr_service_states_init(context, pool, graph, &own->service));
    if (with_effects)
        NR_TRY(nr_service_effects_init(context, pool, own->model, NULL, &own->service_effects));
    own->down = own->service.down;
    own->losses = own->service.losses;
    own->up = own->service_effects.up;
    own->effects = own->service_effects.of_slot;
    return NETREL_OK;
}

static netrel_status init_binary_tester(netrel_context *context, nr_pool *pool, bool with_effects,
                                        nr_lane_tester *own)
{
    size_t slots = (size_t)own->model->slots;
    own->down = nr_alloc_aligned(pool, slots, sizeof *own->down);
    own->losses = nr_alloc_aligned(pool, NR_BIT_LANES, sizeof *own->losses);
    own->up = nr_alloc_aligned(pool, slots, 1);
    own->effects = nr_alloc_aligned(pool, slots, sizeof *own->effects);
    return with_effects ? nr_critical_init(context, pool, own->model, &own->critical)
                        : nr_structure_init(context, pool, own->model, &own->critical.structure);
}

netrel_status nr_lane_testers_new(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                  int32_t workers, bool with_effects, nr_lane_tester **testers)
{
    if (model->groups)
        return nr_grouped_testers_new(budget, pool, model, workers, with_effects, testers);
    netrel_context *context = budget->context;
    bool is_service = model->rule == NR_SERVICE;
    nr_service_graph *graph = NR_NEW(pool, nr_service_graph, 1);
    nr_sliced *sliced = NULL;
    *testers = nr_alloc_aligned(pool, (size_t)workers, sizeof **testers);
    NR_TRY(nr_pool_check(context, pool));
    NR_TRY(is_service ? nr_service_graph_init(context, pool, model, graph)
                      : nr_sliced_new(budget, pool, model, workers, &sliced));
    for (int32_t worker = 0; worker < workers; worker++) {
        nr_lane_tester *own = &(*testers)[worker];
        *own = (nr_lane_tester){.model = model, .worker = worker, .sliced = sliced};
        NR_TRY(is_service ? init_service_tester(context, pool, graph, with_effects, own)
                          : init_binary_tester(context, pool, with_effects, own));
    }
    return NETREL_OK;
}

static void load_lane(nr_lane_tester *tester, int32_t lane)
{
    for (int32_t slot = 0; slot < tester->model->slots; slot++)
        tester->up[slot] = !nr_lane_is_set(&tester->down[slot], lane);
}

void nr_test_lanes(nr_lane_tester *tester, int32_t count, const double *weights,
                   double *cut_weights)
{
    if (tester->grouped) {
        nr_test_grouped_lanes(tester, count, weights, cut_weights);
        return;
    }
    if (tester->model->rule == NR_SERVICE) {
        tester->service.lane_weights = weights;
        tester->service.cut_weights = cut_weights;
        nr_service_states_weigh(&tester->service, 0, count, NULL);
        return;
    }
    const nr_row *failed =
        tester->sliced ? nr_sliced_test(tester->sliced, tester->worker, tester->down) : NULL;
    for (int32_t lane = 0; lane < count; lane++) {
        if (!failed)
            load_lane(tester, lane);
        tester->losses[lane] = failed
                                   ? nr_lane_is_set(failed, lane)
                                   : !nr_structure_is_up(&tester->critical.structure, tester->up);
    }
}

void nr_find_lane_effects(nr_lane_tester *tester, int32_t lane)
{
    load_lane(tester, lane);
    if (tester->grouped) {
        nr_find_grouped_effects(tester, lane);
        return;
    }
    if (tester->model->rule == NR_SERVICE) {
        nr_service_effects_find(&tester->service_effects);
        return;
    }
    nr_critical_find(&tester->critical, tester->up);
    memset(tester->effects, 0, (size_t)tester->model->slots * sizeof *tester->effects);
    for (int32_t i = 0; i < tester->critical.count; i++)
        tester->effects[tester->critical.slots[i]] = 1;
}
