/* An estimate in JSON, in a table and in words. */
#ifndef CLI_OUTPUT_ESTIMATE_H
#define CLI_OUTPUT_ESTIMATE_H

#include "app/app.h"
#include "output/risks.h"

#define CLI_ESTIMATE ((netrel_estimate){.size = sizeof(netrel_estimate)})

/* Adds the keys of `reliability` to the open object. */
void json_estimate(json_writer *json, const netrel_estimate *estimate);

/* Adds those of the first level, so that a script need not know how many there are, and `levels`.
 * The `risks` go by level too, and may be NULL. */
void json_estimates(json_writer *json, const char *const *titles, const netrel_estimate *estimates,
                    const cli_risks *risks, int32_t levels);

/* For a share of time: "3.5" nines, and "166 minutes a year (3.5 nines)". */
const char *cli_nines_text(cli *app, double unreliability);
const char *cli_time_down_text(cli *app, const netrel_estimate *estimate);

/* Such as "; time ran out", or nothing for a run that did all that was asked. */
const char *cli_stop_text(int32_t stop);

/* Such as "exact" or "estimated by turnip from 4096 samples, to 0.8%; met the error target". */
const char *cli_accuracy_text(cli *app, const netrel_estimate *estimate);

/* Notes the reliability, unreliability, interval and method, for people. */
void cli_note_estimate(cli *app, const netrel_estimate *estimate);

/* The whole output of `reliability`, in whichever form was asked for; `titles` name the levels. */
void cli_print_estimates(cli *app, const char *const *titles, const netrel_estimate *estimates,
                         const cli_risks *risks, int32_t levels);

#endif
