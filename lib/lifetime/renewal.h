/* The number of events of a renewal process by any time. */
#ifndef NR_LIFETIME_RENEWAL_H
#define NR_LIFETIME_RENEWAL_H

#include "lifetime/law.h"

typedef struct nr_renewal nr_renewal;

/* Tabulates the time of each of the first `count` events, which takes a few milliseconds each.
 * `gap` is the law of the time between two. */
netrel_status nr_renewal_new(const nr_budget *budget, nr_pool *pool, const netrel_law *gap,
                             int32_t count, nr_renewal **renewal);

/* weights[x] = the probability of x events by the time, for x below `count`. That of all higher
 * numbers goes to weights[n], for an n of at least `count`. */
void nr_renewal_weights(const nr_renewal *renewal, double time, int32_t n, double *weights);

#endif
