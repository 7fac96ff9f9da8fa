/* The value of a choice, and its gradient: exact, or sampled with common random numbers. */
#ifndef NR_DESIGN_EVALUATION_H
#define NR_DESIGN_EVALUATION_H

#include "design/selection.h"

/* How the value would change with any one slot. Each term is linear in that slot's p. */
typedef struct nr_plan_outlook {
    nr_chance value;
    int32_t worst;       /* the term with the lowest reliability */
    nr_gradient *slopes; /* by term */
    double *lead;        /* by term: how far it lies above the value; for a mean, 0 */
} nr_plan_outlook;

netrel_status nr_plan_outlook_init(nr_task *task, nr_plan_outlook *outlook);

/* Puts a choice's probabilities into the task. */
void nr_load_choice(nr_task *task, const nr_plan_choice *choice);

/* Works on the probabilities in the task. */
void nr_weigh_loaded(nr_task *task, nr_plan_outlook *outlook);

/* Both set the choice's value. */
void nr_judge(nr_task *task, nr_plan_choice *choice);
void nr_weigh(nr_task *task, nr_plan_choice *choice, nr_plan_outlook *outlook);

/* Judges a choice so unlike those to be compared that it should not settle how they are sampled. */
void nr_judge_extreme(nr_task *task, nr_plan_choice *choice);

/* What the value gains if a slot's p rises by so much. */
double nr_value_gain(const nr_task *task, const nr_plan_outlook *outlook, int32_t slot,
                     double rise);

/* The same for one term, or of a mean for all. */
double nr_term_gain(const nr_task *task, const nr_plan_outlook *outlook, int32_t term, int32_t slot,
                    double rise);

/* Whether a value reaches a target, with room for the error of a sampled one. */
bool nr_reaches(const nr_task *task, nr_chance value, nr_chance target);

/* nr_evaluate_in_common on the probabilities in the task, unless that has failed already. */
void nr_run_term(nr_task *task, const nr_budget *run, int32_t term, double seconds,
                 nr_common_numbers *common, nr_gradient *result);

#endif
