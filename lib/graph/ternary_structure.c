#include "graph/ternary_structure.h"

#include <string.h>

netrel_status nr_ternary_structure_init(netrel_context *context, nr_pool *pool,
                                        const nr_ternary_system *system,
                                        nr_ternary_structure *ternary)
{
    size_t components = (size_t)system->weak.links + (size_t)system->weak.nodes;
    *ternary =
        (nr_ternary_structure){.system = system, .states = nr_alloc_aligned(pool, components, 1)};
    ternary->works = nr_alloc_aligned(pool, (size_t)system->weak.slots, 1);
    NR_TRY(nr_pool_check(context, pool));
    memset(ternary->states, NR_UP, components);
    if (system->has_strong)
        NR_TRY(nr_structure_init(context, pool, &system->strong, &ternary->strong));
    return nr_structure_init(context, pool, &system->weak, &ternary->weak);
}

static bool is_up_from_state(nr_ternary_structure *ternary, nr_structure *structure, uint8_t least)
{
    for (int32_t slot = 0; slot < structure->model->slots; slot++)
        ternary->works[slot] = *nr_ternary_state(ternary, slot) >= least;
    return nr_structure_is_up(structure, ternary->works);
}

bool nr_ternary_strong_holds(nr_ternary_structure *ternary)
{
    return !ternary->system->has_strong || is_up_from_state(ternary, &ternary->strong, NR_UP);
}

bool nr_ternary_weak_holds(nr_ternary_structure *ternary)
{
    const nr_model *weak = &ternary->system->weak;
    if (weak->rule != NR_FUNCTION)
        return is_up_from_state(ternary, &ternary->weak, NR_MID);
    return weak->function(weak->user, ternary->states, weak->links + weak->nodes) >=
           nr_least_score(weak, 0);
}
