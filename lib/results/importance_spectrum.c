#include "results/importance_spectrum.h"

#include <inttypes.h>

void netrel_importance_spectrum_free(netrel_importance_spectrum *spectrum)
{
    if (spectrum)
        netrel_spectrum_free(spectrum->marginal);
    nr_handle_free(spectrum);
}

netrel_status nr_importance_find_slot(netrel_context *context,
                                      const netrel_importance_spectrum *spectrum, int32_t component,
                                      int32_t *slot)
{
    for (*slot = 0; *slot < spectrum->n; ++*slot)
        if (spectrum->component[*slot] == component)
            return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_ARGUMENT,
                   "component %" PRId32 " is not among those that fail", component);
}

netrel_status nr_importance_check_pair(netrel_context *context,
                                       const netrel_importance_spectrum *spectrum, int32_t pair)
{
    if (pair >= 0 && pair < spectrum->pair_count)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_ARGUMENT,
                   "there is no pair %" PRId32 " among the %" PRId32 " that were computed", pair,
                   spectrum->pair_count);
}
