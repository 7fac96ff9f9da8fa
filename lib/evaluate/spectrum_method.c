/* The reliability and its gradient from a sampled spectrum, for components that are alike. */
#include "evaluate/spectra.h"

static netrel_status need_shared_chance(netrel_context *context, const nr_model *model,
                                        nr_chance *chance)
{
    if (nr_shared_chance(model, chance))
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_UNSUPPORTED,
                   "the method spectrum needs one probability for all components that can fail; "
                   "give them all one, or use the method %s or auto",
                   nr_model_is_connectivity(model) ? "turnip" : "crude");
}

netrel_status nr_spectrum_method_reliability(const nr_budget *budget, const nr_model *model,
                                             netrel_estimate *estimate)
{
    nr_chance chance;
    NR_TRY(need_shared_chance(budget->context, model, &chance));
    nr_model first_level = *model;
    first_level.levels = 1;
    netrel_spectrum *spectrum;
    nr_budget sampled = *budget;
    sampled.method = NETREL_METHOD_SPECTRUM;
    NR_TRY(nr_evaluate_spectrum(&sampled, &first_level, (nr_spectrum_extras){0}, &spectrum));
    netrel_status status = nr_spectrum_evaluate(budget->context, spectrum, 0, chance, estimate);
    netrel_spectrum_free(spectrum);
    return status;
}

netrel_status nr_spectrum_method_gradient(const nr_budget *budget, const nr_model *model,
                                          nr_gradient *gradient)
{
    nr_chance chance;
    NR_TRY(need_shared_chance(budget->context, model, &chance));
    if (model->slots == 0) /* a reduced model may have none */
        return nr_spectrum_method_reliability(budget, model, &gradient->estimate);
    netrel_importance_spectrum *spectrum;
    nr_budget sampled = *budget;
    sampled.method = NETREL_METHOD_SPECTRUM;
    NR_TRY(nr_evaluate_importance_spectra(&sampled, model, NULL, 0, &spectrum));
    netrel_status status = nr_importance_gradient(budget->context, spectrum, chance, gradient);
    netrel_importance_spectrum_free(spectrum);
    return status;
}
