/* Whole lives of a network: draw each component's, put them in order, and find the fatal one. */
#ifndef NR_MONTECARLO_PERMUTATION_LIVES_H
#define NR_MONTECARLO_PERMUTATION_LIVES_H

#include "graph/model.h"
#include "results/lives.h"

/* The lives are kept in the pool. */
netrel_status nr_sample_lives(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                              const nr_life_laws *laws, nr_lives *lives);

#endif
