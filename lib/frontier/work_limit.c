#include "frontier/work_limit.h"

netrel_status nr_work_add(nr_work_limit *meter, double work)
{
    meter->done += work;
    if (meter->done > meter->affordable)
        return nr_work_refuse(meter);
    if (meter->done - meter->polled < NR_STATES_A_POLL)
        return NETREL_OK;
    meter->polled = meter->done;
    /* A forecast may be short, so the last fifth is approached and never reached. */
    double share = meter->done / NR_MAX(meter->expected, 1);
    return nr_checkpoint(meter->budget, meter->stage, share < 0.8 ? share : 1 - 0.16 / share);
}
