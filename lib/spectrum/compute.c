/* The choice between an exact and a sampled spectrum. */
#include "spectrum/sample.h"

netrel_status nr_spectrum_compute(netrel_context *context, const nr_model *model, int32_t flags,
                                  netrel_spectrum **spectrum)
{
    uint64_t method = context->run.method;
    if (method != NETREL_METHOD_AUTO && method != NETREL_METHOD_SPECTRUM)
        return nr_fail(context, NETREL_ERROR_UNSUPPORTED,
                       "the method %s gives no spectrum; use auto or spectrum",
                       netrel_method_name((int32_t)method));
    netrel_spectrum *made;
    NR_TRY(nr_spectrum_start(context, model, flags, &made));
    return nr_spectrum_deliver(nr_spectrum_sample(context, model, 0, made), made, spectrum);
}
