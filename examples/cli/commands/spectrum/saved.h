/* Saved spectra as a command's FILE. */
#ifndef CLI_SPECTRUM_SAVED_H
#define CLI_SPECTRUM_SAVED_H

#include "input/problem.h"

/* Loads a file that must be a saved spectrum. The caller frees it. */
netrel_spectrum *cli_parse_spectrum(cli *app, const char *path);

/* The first operand if it is a saved spectrum, else NULL. Such a file fixes the network, the
 * criterion and the samples, so the options for those are then refused. */
const netrel_spectrum *cli_saved_spectrum(cli *app);

/* Refuses those options, for a `source` such as "a saved spectrum". */
void cli_refuse_network_options(cli *app, const char *source);

/* The part that --shard names, from 0, and how many there are; both 0 without it. */
int32_t cli_read_shard(cli *app, int32_t *shards);

/* Adds samples to the spectrum that was read from --extend. */
const netrel_spectrum *cli_extend_spectrum(cli *app, const netrel_spectrum *saved,
                                           const cli_problem *problem);

/* Saves where --save says, if it does. */
void cli_save_spectrum(cli *app, const netrel_spectrum *spectrum);

netrel_spectrum_info cli_spectrum_info(cli *app, const netrel_spectrum *spectrum);

/* What UP means at a level, as cli_level_text says it. */
const char *cli_spectrum_level_text(cli *app, const netrel_spectrum *spectrum, int32_t level);

/* The one probability that the options give all components of a netrel_kind; both are NULL if they
 * give none. */
typedef struct cli_probability {
    const double *p, *q;
} cli_probability;

cli_probability cli_common_probability(cli *app, int32_t kind);

/* The whole of `reliability` for a saved spectrum. */
void cli_print_saved_reliability(cli *app, const netrel_spectrum *spectrum);

#endif
