#include "montecarlo/crude/service.h"

netrel_status nr_crude_service(const nr_budget *budget, const nr_model *model,
                               nr_service_values *values)
{
    (void)model;
    (void)values;
    return nr_fail(budget->context, NETREL_ERROR_LIMIT, "the network is too wide for service");
}
