/* What is evaluated: weighted terms, under weighted scenarios. */
#ifndef NR_EVALUATE_OBJECTIVE_H
#define NR_EVALUATE_OBJECTIVE_H

#include "graph/model.h"

/* An event in which each listed slot is lost with an extra probability, the `q` of its `losses`. */
typedef struct nr_scenario {
    double probability;
    int32_t count;
    const int32_t *slots;
    const nr_chance *losses;
} nr_scenario;

/* A term is the first level of a model, and all terms have the same slots. The scenarios exclude
 * each other, and their probabilities sum to 1; a term's value is its mean over them. */
typedef struct nr_objective {
    const nr_model *terms;
    int32_t term_count;
    bool least;            /* the value is that of the worst term, and else their weighted mean */
    const double *weights; /* by term, and positive; NULL for equal ones */
    const nr_scenario *scenarios;
    int32_t scenario_count; /* 0: components fail by their own probabilities alone */
} nr_objective;

static inline nr_objective nr_objective_of(const nr_model *model)
{
    return (nr_objective){.terms = model, .term_count = 1};
}

static inline double nr_term_weight(const nr_objective *objective, int32_t term)
{
    return objective->weights ? objective->weights[term] : 1;
}

double nr_total_weight(const nr_objective *objective);

/* The value of the objective, built up one term at a time. Zeroed, it has no term yet. */
typedef struct nr_partial_value {
    nr_chance value;
    double weight;
} nr_partial_value;

void nr_objective_add(const nr_objective *objective, int32_t term, nr_chance chance,
                      nr_partial_value *partial);

/* The estimate of the objective from those of its terms, however they are correlated. */
netrel_estimate nr_objective_estimate(const nr_objective *objective, const netrel_estimate *terms);

#endif
