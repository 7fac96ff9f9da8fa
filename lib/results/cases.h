/* The cases of a mixture, and the sum of their results. */
#ifndef NR_RESULTS_CASES_H
#define NR_RESULTS_CASES_H

#include "results/service.h"

/* A slot's probability within a case. Its Birnbaum measure there counts `slope` times. A slope of 0
 * holds it: within the case, making the component perfect changes nothing. */
typedef struct nr_condition {
    int32_t slot;
    nr_chance chance;
    double slope;
} nr_condition;

typedef struct nr_case {
    double weight; /* not negative */
    const nr_condition *conditions;
    int32_t count; /* no slot has two */
} nr_case;

typedef struct nr_cases {
    const nr_case *items;
    int32_t count;
    const double *slopes; /* by slot, where a case has no condition; NULL for 1 */

    /* Further results; each is NULL if it is not wanted. */
    netrel_estimate *estimates; /* by case: its own value */
    double
        *savings; /* by slot, with a gradient: grows by the sum of weight times q times Birnbaum */
} nr_cases;

/* Fills an array by slot with the condition of every slot in a case, listed or not. */
void nr_case_spread(const nr_model *model, const nr_cases *cases, const nr_case *one,
                    nr_condition *all);

void nr_mixed_values_clear(const nr_model *model, nr_service_values *sum);

/* Adds a weighted part whose errors are independent of those of the sum. */
void nr_mixed_values_add(const nr_model *model, const nr_service_values *part, double weight,
                         nr_service_values *sum);

#endif
