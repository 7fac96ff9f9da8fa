/* What is evaluated: weighted terms. */
#ifndef NR_EVALUATE_OBJECTIVE_H
#define NR_EVALUATE_OBJECTIVE_H

#include "graph/model.h"

/* A term is the first level of a model, and all terms have the same slots and the same scenarios.
 * A term's value is its mean over those. */
typedef struct nr_objective {
    const nr_model *terms;
    int32_t term_count;
    bool least;            /* the value is that of the worst term, and else their weighted mean */
    const double *weights; /* by term, and positive; NULL for equal ones */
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
