/* Exact reliability from the minimal paths, after Sahinoglu and Rice. */
#ifndef NR_CUTS_MINIMAL_OVERLAP_H
#define NR_CUTS_MINIMAL_OVERLAP_H

#include "graph/model.h"

netrel_status nr_overlap_reliability(const nr_budget *budget, const nr_model *model,
                                     nr_chance *chance);

#endif
