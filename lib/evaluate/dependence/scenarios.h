/* The door to the engines for a model under scenarios. An evaluator takes such a model as a term;
 * these calls give what only scenarios have. */
#ifndef NR_EVALUATE_DEPENDENCE_SCENARIOS_H
#define NR_EVALUATE_DEPENDENCE_SCENARIOS_H

#include "evaluate/evaluate.h"
#include "graph/dependence/scenario_model.h"
#include "results/service.h"

/* Either may be NULL. */
typedef struct nr_scenario_results {
    netrel_estimate *estimates; /* by scenario */
    double *savings; /* by slot, zeroed: by how much the unreliability falls if it is perfect */
} nr_scenario_results;

/* Fills what `values` asks for, at the model's probabilities. It has no rates. */
netrel_status nr_evaluate_scenarios(const nr_budget *budget, const nr_model *model,
                                    nr_service_values *values, nr_scenario_results results);

#endif
