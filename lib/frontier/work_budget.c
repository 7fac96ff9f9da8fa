#include "frontier/work_budget.h"

netrel_status nr_meter_add(nr_meter *meter, double work)
{
    meter->done += work;
    if (meter->done > meter->affordable)
        return nr_meter_refuse(meter);
    if (meter->done - meter->polled < NR_STATES_A_POLL)
        return NETREL_OK;
    meter->polled = meter->done;
    /* A forecast may be short, so the last fifth is approached and never reached. */
    double share = meter->done / NR_MAX(meter->expected, 1);
    return nr_checkpoint(meter->budget, meter->stage, share < 0.8 ? share : 1 - 0.16 / share);
}
