/* The types of a model's slots, from a caller's names. */
#ifndef NR_SPECTRUM_TYPES_H
#define NR_SPECTRUM_TYPES_H

#include "results/spectrum.h"

/* `names` are by component number. Refuses a slot without one, and a table that would not fit. */
netrel_status nr_types_of_model(netrel_context *context, nr_pool *pool, const nr_model *model,
                                const char *const *names, nr_types *types);

/* Refuses two spectra of the same components whose types differ. */
netrel_status nr_check_same_types(netrel_context *context, const netrel_spectrum *a,
                                  const netrel_spectrum *b);

#endif
