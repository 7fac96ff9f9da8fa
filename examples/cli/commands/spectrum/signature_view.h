/* What the commands `signature` and `merge` print of a survival signature. */
#ifndef CLI_SPECTRUM_SIGNATURE_VIEW_H
#define CLI_SPECTRUM_SIGNATURE_VIEW_H

#include "commands/spectrum/saved.h"

extern const cli_option cli_type_probability_options[]; /* --type-q, --type-p */

/* What those options give each of `count` names, as in cli_type_values; NULL without them. */
cli_probability cli_type_probabilities(cli *app, const char *const *names, int32_t count);

/* By type, for a saved signature: from those options, or from one probability for all. */
cli_probability cli_saved_type_probabilities(cli *app, const netrel_spectrum *spectrum);

/* With a probability for each type, it also shows the reliability. */
void cli_print_signature(cli *app, const netrel_spectrum *spectrum, cli_probability by_type);

#endif
