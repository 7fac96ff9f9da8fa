/* Which anchors are possible at all. An interval must allow for every anchor that is, so each one
 * ruled out makes it narrower by a factor of about q. */
#include "montecarlo/permutation/spectrum.h"

#include "cuts/min_cut_bound.h"
#include "graph/structure.h"

#include <string.h>

/* Steps of the search for the smallest cut. They follow from the model alone, so shards agree. */
static const double min_cut_steps = 4e6, min_cut_steps_a_part = 50;

static netrel_status limit_by_extremes(netrel_context *context, const nr_model *model,
                                       netrel_spectrum *spectrum)
{
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_structure structure;
    uint8_t *up = NR_NEW(&pool, uint8_t, model->slots);
    NR_TRY(nr_structure_init(context, &pool, model, &structure));
    double worst = nr_structure_score(&structure, up);
    double best = nr_structure_score(&structure, memset(up, 1, (size_t)model->slots));
    for (int32_t level = 0; level < model->levels; level++) {
        nr_marginal *marginal = &spectrum->marginals[level];
        double needed = nr_least_score(model, level);
        marginal->least = best < needed ? 0 : worst < needed ? 1 : model->slots + 1;
        marginal->most = best < needed ? 0 : worst < needed ? model->slots : model->slots + 1;
    }
    return NETREL_OK;
}

netrel_status nr_spectrum_limit_anchors(const nr_budget *budget, const nr_model *model,
                                        netrel_spectrum *spectrum)
{
    NR_TRY(limit_by_extremes(budget->context, model, spectrum));
    double steps = min_cut_steps + min_cut_steps_a_part * (model->links + model->nodes);
    for (int32_t level = 0; level < model->levels; level++) {
        nr_marginal *marginal = &spectrum->marginals[level];
        if (marginal->least == marginal->most)
            continue;
        if (level > 0 &&
            nr_poll(budget, "finding the smallest cuts", (double)level / model->levels))
            break; /* the wider limits still hold */
        nr_model one_level = *model;
        int32_t size;
        NR_TRY(nr_model_keep_level(budget->context, level, &one_level));
        NR_TRY(nr_min_cut_bound(budget, &one_level, steps / model->levels, &size));
        marginal->least = NR_MAX(marginal->least, size);
    }
    return NETREL_OK;
}
