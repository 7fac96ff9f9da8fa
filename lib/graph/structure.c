#include "graph/structure.h"

#include "graph/dependence/group_model.h"
#include "graph/disjoint.h"

#include <math.h>

/* Flows this close count as equal, so that capacities of 0.1 and 0.7 meet a demand of 0.8. */
static const double flow_tolerance = 1e-12;

double nr_least_score(const nr_model *model, int32_t level)
{
    double threshold = model->thresholds[level];
    if (model->rule == NR_CLUSTERS)
        return -threshold;
    return model->rule == NR_FLOW ? threshold * (1 - flow_tolerance) : threshold;
}

netrel_status nr_structure_init(netrel_context *context, nr_pool *pool, const nr_model *model,
                                nr_structure *structure)
{
    *structure =
        (nr_structure){.model = model, .alive = nr_alloc_aligned(pool, (size_t)model->links, 1)};
    if (model->groups) {
        nr_model ungrouped = nr_model_ungrouped(model, NULL, NULL);
        structure->groups = model->groups;
        structure->ungrouped_up = NR_RAW(pool, uint8_t, ungrouped.slots);
        structure->model = model = NR_COPY(pool, nr_model, &ungrouped, 1);
        NR_TRY(nr_pool_check(context, pool));
    }
    structure->marks = NR_NEW(pool, uint8_t, model->links + model->nodes);
    structure->sets = NR_NEW(pool, int32_t, model->nodes);
    if (model->rule != NR_REACH && model->rule != NR_FLOW)
        return nr_pool_check(context, pool);
    structure->flow = (nr_flow){.model = model, .alive = structure->alive};
    for (int32_t level = 0; level < model->levels; level++)
        structure->flow.demand = fmax(structure->flow.demand, nr_least_score(model, level));
    return nr_residual_init(context, pool, model, &structure->flow.residual);
}

void nr_mark_alive_links(const nr_model *model, const uint8_t *up, uint8_t *alive)
{
    for (int32_t link = 0; link < model->links; link++)
        alive[link] = nr_slot_works(up, model->link_slot[link]) &&
                      nr_slot_works(up, model->node_slot[model->from[link]]) &&
                      nr_slot_works(up, model->node_slot[model->to[link]]);
}

static void join_alive_links(nr_structure *structure)
{
    const nr_model *model = structure->model;
    nr_disjoint_reset(structure->sets, model->nodes);
    for (int32_t link = 0; link < model->links; link++)
        if (structure->alive[link])
            nr_disjoint_join(structure->sets, model->from[link], model->to[link]);
}

static int32_t count_clusters(nr_structure *structure)
{
    const nr_model *model = structure->model;
    join_alive_links(structure);
    memset(structure->marks, 0, (size_t)model->nodes);
    int32_t clusters = 0;
    for (int32_t i = 0; i < model->terminal_count; i++) {
        int32_t root = nr_disjoint_root(structure->sets, model->terminals[i]);
        clusters += !structure->marks[root];
        structure->marks[root] = 1;
    }
    return clusters;
}

static int32_t largest_piece(nr_structure *structure)
{
    join_alive_links(structure);
    int32_t largest = 0;
    for (int32_t node = 0; node < structure->model->nodes; node++)
        largest = NR_MAX(largest, -structure->sets[node]);
    return largest;
}

static int32_t ask_caller(nr_structure *structure, const uint8_t *up)
{
    const nr_model *model = structure->model;
    for (int32_t link = 0; link < model->links; link++)
        structure->marks[link] = nr_slot_works(up, model->link_slot[link]);
    for (int32_t node = 0; node < model->nodes; node++)
        structure->marks[model->links + node] = nr_slot_works(up, model->node_slot[node]);
    return model->function(model->user, structure->marks, model->links + model->nodes);
}

double nr_structure_score(nr_structure *structure, const uint8_t *up)
{
    nr_rule rule = structure->model->rule;
    if (structure->groups) {
        nr_ungrouped_state(structure->groups, up, structure->ungrouped_up);
        up = structure->ungrouped_up;
    }
    if (rule == NR_FUNCTION)
        return ask_caller(structure, up);
    nr_mark_alive_links(structure->model, up, structure->alive);
    if (rule == NR_CLUSTERS)
        return -count_clusters(structure);
    if (rule == NR_LARGEST)
        return largest_piece(structure);
    return nr_flow_solve(&structure->flow);
}

netrel_status nr_find_certainty(netrel_context *context, const nr_model *model, bool *certain,
                                nr_chance *chance)
{
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_structure structure;
    uint8_t *up = NR_RAW(&pool, uint8_t, model->slots);
    NR_TRY(nr_structure_init(context, &pool, model, &structure));
    for (int32_t slot = 0; slot < model->slots; slot++)
        up[slot] = model->p[slot] > 0;
    bool best = nr_structure_is_up(&structure, up);
    for (int32_t slot = 0; slot < model->slots; slot++)
        up[slot] = model->q[slot] == 0;
    *certain = best == nr_structure_is_up(&structure, up);
    *chance = (nr_chance){best, !best};
    return NETREL_OK;
}
