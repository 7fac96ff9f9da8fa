/* The reliability of a ternary system at one set of probabilities, without its spectrum. */
#ifndef NR_EVALUATE_TERNARY_VALUE_H
#define NR_EVALUATE_TERNARY_VALUE_H

#include "graph/ternary_structure.h"

/* `chances` go by state, and are those of every component. */
netrel_status nr_evaluate_ternary_value(const nr_budget *budget, const nr_ternary_system *system,
                                        const double chances[3], netrel_estimate *estimate);

#endif
