#include "bdd/spectrum.h"

#include "enumerate/joint_spectrum.h"
#include "results/polynomial.h"

#include <math.h>

netrel_status nr_spectrum_compile(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                  double affordable, nr_diagram **diagram)
{
    /* Counting carries a row of long numbers through each node, so it can afford fewer of them. */
    double cost_factor = fmin(1 + (double)model->slots * model->slots / 2000, 8);
    return nr_diagram_compile(budget, pool, model, affordable / cost_factor, diagram);
}

netrel_status nr_spectrum_count_level(const nr_budget *budget, const nr_diagram *diagram,
                                      double affordable, netrel_spectrum *spectrum, int32_t level)
{
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    nr_counts counts;
    NR_TRY(nr_diagram_count(budget, &pool, diagram, NULL, affordable, &counts));
    nr_counts_assign(&spectrum->marginals[level].sets, &counts, 0);
    return nr_spectrum_curve_from_sets(budget->context, spectrum, level);
}

static netrel_status joint_of_one_level(netrel_context *context, netrel_spectrum *spectrum)
{
    NR_TRY(nr_joint_reserve(context, &spectrum->pool, &spectrum->joint, spectrum->n + 2));
    for (int32_t anchor = 0; anchor <= spectrum->n + 1; anchor++)
        if (nr_spectrum_density(spectrum, 0, anchor) > 0)
            nr_joint_add(&spectrum->joint, &anchor, nr_spectrum_density(spectrum, 0, anchor));
    return NETREL_OK;
}

static netrel_status solve_spectrum(const nr_budget *budget, const nr_model *model,
                                    double affordable, netrel_spectrum *spectrum)
{
    if (spectrum->has_joint && model->levels > 1) /* first, as it costs the most */
        NR_TRY(nr_spectrum_enumerate_joint(budget, model, affordable, spectrum));
    for (int32_t level = 0; level < model->levels; level++) {
        NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
        nr_model one = *model;
        nr_diagram *diagram;
        NR_TRY(nr_model_keep_level(budget->context, level, &one));
        NR_TRY(nr_spectrum_compile(budget, &pool, &one, affordable / model->levels, &diagram));
        if (spectrum->rows)
            NR_TRY(nr_signature_count_level(budget, diagram, affordable / model->levels, spectrum,
                                            level));
        NR_TRY(
            nr_spectrum_count_level(budget, diagram, affordable / model->levels, spectrum, level));
    }
    bool single_joint = spectrum->has_joint && model->levels == 1;
    return single_joint ? joint_of_one_level(budget->context, spectrum) : NETREL_OK;
}

netrel_status nr_spectrum_count(const nr_budget *budget, const nr_model *model,
                                nr_spectrum_extras extras, double affordable,
                                netrel_spectrum **spectrum)
{
    if ((double)model->slots * nr_limbs_for(model->slots) * model->levels > affordable)
        return nr_fail(budget->context, NETREL_ERROR_LIMIT,
                       "the numbers of failure sets are too long");
    netrel_spectrum *made;
    NR_TRY(nr_spectrum_for_model(budget->context, NR_BASIS_SETS, model, &made));
    made->has_joint = extras.flags & NETREL_SPECTRUM_JOINT;
    netrel_status status =
        extras.types ? nr_signature_start(budget->context, extras.types, made) : NETREL_OK;
    if (status == NETREL_OK)
        status = solve_spectrum(budget, model, affordable, made);
    return nr_spectrum_deliver(status, made, spectrum);
}
