/* Files and standard input, read whole. */
#ifndef CLI_INPUT_FILE_H
#define CLI_INPUT_FILE_H

#include "app/app.h"

typedef struct cli_text_file {
    const char *path;
    const char *name; /* for messages */
    char *data;       /* NUL-terminated */
    size_t size;
    struct cli_text_file *next;
} cli_text_file;

/* Reads a file, or for "-" standard input, once however often it is asked for. */
const cli_text_file *cli_read_file(cli *app, const char *path);

#endif
