/* The sampled spectrum as a method of the analyses. Both calls follow the stop rule of the running
 * call, and refuse a model whose components differ in probability. */
#ifndef NR_EVALUATE_SPECTRUM_H
#define NR_EVALUATE_SPECTRUM_H

#include "graph/model.h"

netrel_status nr_spectrum_method_reliability(netrel_context *context, const nr_model *model,
                                             netrel_estimate *estimate);

netrel_status nr_spectrum_method_gradient(netrel_context *context, const nr_model *model,
                                          nr_slopes *slopes);

#endif
