#include "evaluate/spectrum.h"

#include "montecarlo/permutation/spectrum.h"
#include "results/importance_spectrum.h"
#include "spectrum/evaluate.h"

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

netrel_status nr_spectrum_method_reliability(netrel_context *context, const nr_model *model,
                                             netrel_estimate *estimate)
{
    nr_chance chance;
    NR_TRY(need_shared_chance(context, model, &chance));
    nr_model first_level = *model;
    first_level.levels = 1;
    netrel_spectrum *spectrum;
    NR_TRY(nr_spectrum_start(context, &first_level, 0, &spectrum));
    netrel_status status = nr_spectrum_sample(context, &first_level, 0, spectrum);
    if (status == NETREL_OK)
        status = nr_spectrum_evaluate(context, spectrum, 0, chance, estimate);
    netrel_spectrum_free(spectrum);
    return status;
}

netrel_status nr_spectrum_method_gradient(netrel_context *context, const nr_model *model,
                                          nr_slopes *slopes)
{
    nr_chance chance;
    NR_TRY(need_shared_chance(context, model, &chance));
    if (model->slots == 0) /* a reduced model may have none */
        return nr_spectrum_method_reliability(context, model, &slopes->estimate);
    uint64_t method = context->run.method;
    context->run.method = NETREL_METHOD_SPECTRUM;
    netrel_importance_spectrum *spectrum;
    netrel_status status = nr_importance_compute(context, model, NULL, 0, &spectrum);
    context->run.method = method;
    NR_TRY(status);
    status = nr_importance_slopes(context, spectrum, chance, slopes);
    netrel_importance_spectrum_free(spectrum);
    return status;
}
