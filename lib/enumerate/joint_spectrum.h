/* The exact joint law of the anchors of several levels. */
#ifndef NR_ENUMERATE_JOINT_SPECTRUM_H
#define NR_ENUMERATE_JOINT_SPECTRUM_H

#include "results/spectrum.h"

/* Fills the joint law of a spectrum of several levels, by going through all sets of failures. */
netrel_status nr_spectrum_enumerate_joint(const nr_budget *budget, const nr_model *model,
                                          double affordable, netrel_spectrum *spectrum);

#endif
