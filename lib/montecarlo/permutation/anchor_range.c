/* Which anchors are possible at all. An interval must allow for every anchor that is, so each one
 * ruled out makes it narrower by a factor of about q. */
#include "montecarlo/permutation/spectrum.h"

#include "cuts/min_cut_bound.h"
#include "graph/structure.h"

#include <string.h>

/* Steps of the search for the smallest cut. They follow from the model alone, so shards agree. */
static const double min_cut_steps = 4e6, min_cut_steps_a_part = 50;

enum { CORNERS_A_POLL = 1024 };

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

/* A corner is a state in which each type has failed whole or not at all; bit t is set if type t
 * has. Scores every corner. There are no more of them than the signature has cells. */
static netrel_status score_corners(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                   const nr_types *types, double **scores)
{
    nr_structure structure;
    uint32_t corners = UINT32_C(1) << types->count;
    uint8_t *up = NR_RAW(pool, uint8_t, model->slots);
    *scores = NR_RAW(pool, double, corners);
    NR_TRY(nr_pool_check(budget->context, pool));
    NR_TRY(nr_structure_init(budget->context, pool, model, &structure));
    for (uint32_t corner = 0; corner < corners; corner++) {
        if (corner % CORNERS_A_POLL == CORNERS_A_POLL - 1)
            NR_TRY(nr_checkpoint(budget, "bounding the signature", (double)corner / corners));
        for (int32_t slot = 0; slot < model->slots; slot++)
            up[slot] = !(corner >> types->of_slot[slot] & 1);
        (*scores)[corner] = nr_structure_score(&structure, up);
    }
    return NETREL_OK;
}

/* The anchors of a row lie between those of the nearest corners on either side. The failures of the
 * other types also count towards the level's smallest cut. */
static void limit_row(const nr_model *model, const double *scores, const netrel_spectrum *spectrum,
                      int32_t row)
{
    const nr_types *types = &spectrum->types;
    int32_t size = spectrum->rows->n, failures = 0;
    uint32_t better = 0, worse = 0, inner = UINT32_C(1) << types->inner;
    for (int32_t type = 0; type < types->count; type++) {
        int32_t failed = nr_cell_failures(types, row * (size + 1), type);
        failures += failed;
        better |= (uint32_t)(failed == types->sizes[type]) << type;
        worse |= (uint32_t)(failed > 0) << type;
    }
    for (int32_t level = 0; level < model->levels; level++) {
        nr_marginal *marginal = nr_signature_rows(spectrum, level) + row;
        double needed = nr_least_score(model, level);
        int32_t least = scores[worse] < needed ? 0 : scores[worse | inner] < needed ? 1 : size + 1;
        marginal->most = scores[better] < needed           ? 0
                         : scores[better | inner] < needed ? size
                                                           : size + 1;
        least = NR_MAX(least, spectrum->marginals[level].least - failures);
        marginal->least = NR_MIN(least, marginal->most);
    }
}

static netrel_status limit_rows(const nr_budget *budget, const nr_model *model,
                                const netrel_spectrum *spectrum)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    double *scores;
    NR_TRY(score_corners(budget, &pool, model, &spectrum->types, &scores));
    for (int32_t row = 0; row < spectrum->types.rows; row++)
        limit_row(model, scores, spectrum, row);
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
    return spectrum->rows ? limit_rows(budget, model, spectrum) : NETREL_OK;
}
