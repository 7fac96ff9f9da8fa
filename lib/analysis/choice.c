#include "analysis/choice.h"

#include "montecarlo/crude.h"
#include "rare/turnip.h"
#include "spectrum/method.h"

netrel_status nr_estimate_by(netrel_context *context, int32_t method, const nr_model *model,
                             const nr_plan *plan, netrel_estimate *estimate)
{
    (void)plan;
    if (method == NETREL_METHOD_SPECTRUM)
        return nr_spectrum_method_reliability(context, model, estimate);
    if (method == NETREL_METHOD_CRUDE)
        return nr_crude_reliability(context, model, estimate);
    return nr_turnip_reliability(context, model, estimate);
}

netrel_status nr_estimate_remainder(netrel_context *context, const nr_remainder *remainder,
                                    netrel_estimate *estimate)
{
    return nr_estimate_by(context, NETREL_METHOD_TURNIP, &remainder->rest, remainder->plan,
                          estimate);
}

netrel_status nr_estimate_gradient(netrel_context *context, const nr_model *model,
                                   nr_slopes *slopes)
{
    switch (context->run.method) {
    case NETREL_METHOD_SPECTRUM:
        return nr_spectrum_method_gradient(context, model, slopes);
    case NETREL_METHOD_CRUDE:
        return nr_crude_gradient(context, model, slopes);
    case NETREL_METHOD_AUTO:
    case NETREL_METHOD_TURNIP:
        return nr_turnip_gradient(context, model, slopes);
    default:
        return nr_fail(context, NETREL_ERROR_UNSUPPORTED,
                       "the method %s gives no gradient; use auto, exact, turnip or crude",
                       netrel_method_name((int32_t)context->run.method));
    }
}
