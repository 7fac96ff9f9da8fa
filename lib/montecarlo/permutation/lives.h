/* Samples network lifetimes: draws each component's, sorts them, and finds the fatal failure. */
#ifndef NR_MONTECARLO_PERMUTATION_LIVES_H
#define NR_MONTECARLO_PERMUTATION_LIVES_H

#include "graph/model.h"
#include "results/lives.h"

/* The lives are kept in the pool. For service, each is that of a consumer drawn by weight. */
netrel_status nr_sample_lives(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                              const nr_life_laws *laws, nr_lives *lives);

#endif
