/* The value of a selection, and its gradient: exact, or sampled with common random numbers. */
#ifndef NR_DESIGN_EVALUATION_H
#define NR_DESIGN_EVALUATION_H

#include "design/selection.h"

/* How the value would change with any one slot. Each term is linear in that slot's p. */
typedef struct nr_sensitivity {
    nr_chance value;
    double margin;          /* as in the task, when it was computed */
    int32_t worst;          /* the term with the lowest reliability */
    nr_gradient *gradients; /* by term */
    double *surplus;        /* by term: how far it lies above the value; for a mean, 0 */
} nr_sensitivity;

netrel_status nr_sensitivity_init(nr_task *task, nr_sensitivity *sensitivity);

/* Puts a selection's probabilities into the task. */
void nr_load_selection(nr_task *task, const nr_selection *selection);

/* Works on the probabilities in the task. */
void nr_loaded_sensitivity(nr_task *task, nr_sensitivity *sensitivity);

/* Both set the selection's value. One that is far from those compared, such as all reinforced, is
 * not `typical`: its run does not fix the method or the sample count of the later ones. */
void nr_find_value(nr_task *task, nr_selection *selection, bool typical);
void nr_find_sensitivity(nr_task *task, nr_selection *selection, nr_sensitivity *sensitivity);

/* What the value gains if a slot's p rises by so much. */
double nr_value_gain(const nr_task *task, const nr_sensitivity *sensitivity, int32_t slot,
                     double rise);

/* The same for one term if the objective is the least; for a mean, nr_value_gain. */
double nr_term_gain(const nr_task *task, const nr_sensitivity *sensitivity, int32_t term,
                    int32_t slot, double rise);

/* Whether the standard errors of a sensitivity rest on enough samples to be believed. */
bool nr_has_enough_samples(const nr_task *task, const nr_sensitivity *sensitivity);

/* The samples support a gain that is larger than this. */
double nr_gain_margin(const nr_task *task, const nr_sensitivity *sensitivity, int32_t slot,
                      double rise);

/* Whether a value reaches a target, with room for the error of a sampled one. */
bool nr_reaches(const nr_task *task, nr_chance value, nr_chance target);

/* nr_evaluate_in_common on the probabilities in the task, unless that has failed already. */
void nr_run_term(nr_task *task, const nr_budget *run, int32_t term, double seconds,
                 nr_common_numbers *common, nr_gradient *result);

#endif
