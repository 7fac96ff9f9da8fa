/* Exact spectra, and the choice between them and sampling. */
#ifndef NR_BDD_SPECTRUM_H
#define NR_BDD_SPECTRUM_H

#include "results/spectrum.h"

/* Each way makes its result through `state`, and leaves nothing behind on failure. The exact way
 * stops with NETREL_ERROR_LIMIT rather than do more work than `affordable` sweep states. */
typedef struct nr_spectrum_ways {
    netrel_status (*exact)(netrel_context *context, void *state, double affordable);
    netrel_status (*sampled)(netrel_context *context, void *state);
    void *state;
} nr_spectrum_ways;

/* Takes the way that the running call's method names; for auto, exact if that is cheap. */
netrel_status nr_spectrum_choose(netrel_context *context, const nr_spectrum_ways *ways);

/* Compiles a diagram of the first level, unless counting its sets would be more than affordable. */
netrel_status nr_spectrum_compile(netrel_context *context, nr_pool *pool, const nr_model *model,
                                  double affordable, nr_diagram **diagram);

/* Fills one level of a spectrum from the diagram of that level. */
netrel_status nr_spectrum_count_level(netrel_context *context, const nr_diagram *diagram,
                                      double affordable, netrel_spectrum *spectrum, int32_t level);

/* Fills the joint law of a spectrum of several levels, by going through all sets of failures. */
netrel_status nr_spectrum_enumerate_joint(netrel_context *context, const nr_model *model,
                                          double affordable, netrel_spectrum *spectrum);

#endif
