/* The inside of the importance spectra. */
#ifndef NR_RESULTS_IMPORTANCE_SPECTRUM_H
#define NR_RESULTS_IMPORTANCE_SPECTRUM_H

#include "results/spectrum.h"

#include <netrel/importance_spectrum.h>

enum { NR_EVENTS = NETREL_EVENT_FATAL + 1 };

/* The rows of a pair. The first four are DOWN with just the members in the row's bits failed. In
 * the other two a member's failure is the fatal one, before or after the other has failed. */
enum { NR_PAIR_BOTH_FAILED = 3, NR_PAIR_FATAL_ALONE, NR_PAIR_FATAL_SECOND, NR_PAIR_ROWS };

/* Each row has a probability for each number of failures from 0 to n. */
struct netrel_importance_spectrum {
    nr_pool pool;
    int32_t n, pair_count;
    netrel_spectrum *marginal; /* the D-spectrum of the same run */
    int32_t *component;        /* by slot; NULL for a model that came from no graph */
    int32_t *pairs;            /* two slots each */
    double *events[NR_EVENTS]; /* a row for each slot */
    double *pair_rows;
};

/* The probability that a slot's failure is the fatal one: a score that respects dominance. */
double nr_importance_score(const netrel_importance_spectrum *spectrum, int32_t slot);

/* The gradient when all slots have one probability. */
netrel_status nr_importance_gradient(netrel_context *context,
                                     const netrel_importance_spectrum *spectrum, nr_chance chance,
                                     nr_gradient *gradient);

static inline double *nr_event_row(const netrel_importance_spectrum *spectrum, int32_t event,
                                   int32_t slot)
{
    return spectrum->events[event] + (size_t)slot * ((size_t)spectrum->n + 1);
}

static inline double *nr_pair_row(const netrel_importance_spectrum *spectrum, int32_t pair,
                                  int32_t row)
{
    size_t rows_before = (size_t)pair * NR_PAIR_ROWS + (size_t)row;
    return spectrum->pair_rows + rows_before * ((size_t)spectrum->n + 1);
}

/* The slot of a component number, which must be one that can fail. */
netrel_status nr_importance_find_slot(netrel_context *context,
                                      const netrel_importance_spectrum *spectrum, int32_t component,
                                      int32_t *slot);

netrel_status nr_importance_check_pair(netrel_context *context,
                                       const netrel_importance_spectrum *spectrum, int32_t pair);

#endif
