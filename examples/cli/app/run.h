/* The options of a run and of its output, the progress line, and Ctrl-C or SIGTERM. */
#ifndef CLI_APP_RUN_H
#define CLI_APP_RUN_H

#include "app/app.h"

extern const cli_option cli_run_options[];    /* method, stop rules, seed, threads */
extern const cli_option cli_output_options[]; /* --json, --csv */

void cli_configure(cli *app);
void cli_clear_progress(void);
bool cli_interrupted(void);

/* Before each of several library calls: gives it its share of the time that is left. After Ctrl-C,
 * the calls that remain get a moment each, so that there is something to print. */
void cli_allot_time(cli *app, int32_t calls_left);

/* Between these, neither Ctrl-C nor the time limit stops the library: a result must get saved. */
void cli_start_writing(cli *app);
void cli_end_writing(cli *app);

/* Keeps so many seconds of the time limit for what follows the library's calls, such as output. */
void cli_reserve_time(double seconds);

/* The same for writing so many rows, which --json and --csv do in full. */
void cli_reserve_rows(cli *app, double rows);

/* Of the time limit, without what is reserved; infinite without one. */
double cli_time_left(cli *app);

/* Whether the time limit or a Ctrl-C is so long past that optional work must be left out. */
bool cli_is_overdue(cli *app);

#endif
