/* The laws of components' lives. */
#ifndef NR_LIFETIME_LAW_H
#define NR_LIFETIME_LAW_H

#include "lifetime/monotone_curve.h"

#include <netrel/lifetime.h>

/* Entry `index` of a caller's array, with fixed values for the members that its family ignores. */
netrel_law nr_law_at(const netrel_law *laws, int32_t index);

netrel_status nr_law_check(netrel_context *context, const netrel_law *law);
bool nr_law_equals(const netrel_law *a, const netrel_law *b);

/* A caller's function may give what is no probability. These three then return an error, whose
 * text they set in the context; the other families never touch it, so any thread may use them. */

netrel_status nr_law_chance(netrel_context *context, const netrel_law *law, double time,
                            nr_chance *chance);

/* -log of the survival, also where that underflows. */
netrel_status nr_law_hazard(netrel_context *context, const netrel_law *law, double time,
                            double *hazard);

/* The first time at which the survival is down to `chance`. */
netrel_status nr_law_time(netrel_context *context, const netrel_law *law, nr_chance chance,
                          double *time);

/* The chance of outliving a time, for the sum of two independent lives. */
netrel_status nr_law_sum_chance(netrel_context *context, nr_integral *integral,
                                const netrel_law laws[2], double time, nr_chance *chance);

#endif
