/* Counts the work of an exact method, polls as it goes, and stops it past what is affordable. */
#ifndef NR_FRONTIER_WORK_LIMIT_H
#define NR_FRONTIER_WORK_LIMIT_H

#include "core/context.h"

/* Work is measured in sweep states. */
typedef struct nr_work_limit {
    const nr_budget *budget;
    const char *stage;
    double affordable, expected;
    double done, polled;
} nr_work_limit;

enum { NR_STATES_A_POLL = 1 << 16 };

netrel_status nr_work_add(nr_work_limit *limit, double work);

/* Refuses work that is known beforehand to be too much. */
static inline netrel_status nr_work_refuse(const nr_work_limit *limit)
{
    return nr_fail(limit->budget->context, NETREL_ERROR_LIMIT,
                   "the problem is too large for the exact method (%s)", limit->stage);
}

#endif
