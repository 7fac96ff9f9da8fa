/* The exact ternary spectrum of a small system. */
#ifndef NR_ENUMERATE_TERNARY_SPECTRUM_H
#define NR_ENUMERATE_TERNARY_SPECTRUM_H

#include "results/ternary.h"

/* Fills a spectrum whose failures are zeroed, and leaves them so if it fails. */
netrel_status nr_ternary_enumerate(const nr_budget *budget, nr_pool *pool,
                                   const nr_ternary_system *system, netrel_ternary *ternary);

#endif
