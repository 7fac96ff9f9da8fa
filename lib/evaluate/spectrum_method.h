/* The sampled spectrum as a method of the analyses. Both calls follow the stop rule of the
 * budget, and refuse a model whose components differ in probability. */
#ifndef NR_EVALUATE_SPECTRUM_METHOD_H
#define NR_EVALUATE_SPECTRUM_METHOD_H

#include "graph/model.h"

netrel_status nr_spectrum_method_reliability(const nr_budget *budget, const nr_model *model,
                                             netrel_estimate *estimate);

netrel_status nr_spectrum_method_gradient(const nr_budget *budget, const nr_model *model,
                                          nr_gradient *gradient);

#endif
