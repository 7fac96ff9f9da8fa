/* The files that a command writes. An option names a file if its value is shown as FILE. The few
 * that outputs.c lists are outputs; all others, and the operands, are inputs. */
#ifndef CLI_APP_OUTPUTS_H
#define CLI_APP_OUTPUTS_H

#include "app/app.h"

/* Before any work: refuses an output that cannot be written, or is an input or another output. */
void cli_check_outputs(cli *app);

/* Text that is gathered whole before it is written. */
typedef struct cli_buffer {
    cli *app;
    char *text;
    size_t size, capacity;
    bool failed; /* memory ran out */
} cli_buffer;

cli_buffer *cli_buffer_new(cli *app);

/* A netrel_write_fn whose user is a cli_buffer. */
int32_t cli_buffer_add(void *buffer, const char *text, uint64_t size);

/* Whether an option names a file, and not "-" or none, which both mean standard output. */
bool cli_names_file(const cli *app, const char *option);

/* Writes the text where the option says. */
void cli_write_output(const cli_buffer *buffer, const char *option);

#endif
