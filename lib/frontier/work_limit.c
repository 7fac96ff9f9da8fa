#include "frontier/work_limit.h"

netrel_status nr_work_add(nr_work_limit *limit, double work)
{
    limit->done += work;
    if (limit->done > limit->affordable)
        return nr_work_refuse(limit);
    if (limit->done - limit->polled < NR_STATES_A_POLL)
        return NETREL_OK;
    limit->polled = limit->done;
    /* A prediction may be short, so the last fifth is approached and never reached. */
    double share = limit->done / NR_MAX(limit->expected, 1);
    return nr_checkpoint(limit->budget, limit->stage, share < 0.8 ? share : 1 - 0.16 / share);
}
