/* The turnip's list of cuts, with a sound guess at the mass that it lacks. */
#ifndef NR_TURNIP_POOLED_CUTS_H
#define NR_TURNIP_POOLED_CUTS_H

#include "cuts/cut_list.h"

/* As nr_cuts_find. Where that draws cuts at random, one search tends to find a few of the likeliest
 * and their neighbours, and cannot tell that it missed others. So independent searches are pooled,
 * until the cuts that just one of them found, which stand for those that none did, matter little.
 */
netrel_status nr_cuts_find_pooled(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                  const double *rate, nr_cuts *cuts);

#endif
