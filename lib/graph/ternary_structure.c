#include "graph/ternary_structure.h"

#include <string.h>

netrel_status nr_ternary_judge_init(netrel_context *context, nr_pool *pool,
                                    const nr_ternary_system *system, nr_ternary_judge *judge)
{
    size_t components = (size_t)system->weak.links + (size_t)system->weak.nodes;
    *judge = (nr_ternary_judge){.system = system, .states = nr_alloc_aligned(pool, components, 1)};
    judge->works = nr_alloc_aligned(pool, (size_t)system->weak.slots, 1);
    NR_TRY(nr_pool_check(context, pool));
    memset(judge->states, NR_UP, components);
    if (system->has_strong)
        NR_TRY(nr_structure_init(context, pool, &system->strong, &judge->strong));
    return nr_structure_init(context, pool, &system->weak, &judge->weak);
}

static bool holds_from_state(nr_ternary_judge *judge, nr_structure *structure, uint8_t least)
{
    for (int32_t slot = 0; slot < structure->model->slots; slot++)
        judge->works[slot] = *nr_ternary_state(judge, slot) >= least;
    return nr_structure_is_up(structure, judge->works);
}

bool nr_ternary_is_up(nr_ternary_judge *judge)
{
    const nr_model *weak = &judge->system->weak;
    if (judge->system->has_strong && !holds_from_state(judge, &judge->strong, NR_UP))
        return false;
    if (weak->rule != NR_FUNCTION)
        return holds_from_state(judge, &judge->weak, NR_MID);
    return weak->function(weak->user, judge->states, weak->links + weak->nodes) >=
           nr_least_score(weak, 0);
}
