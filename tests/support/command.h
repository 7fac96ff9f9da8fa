/* Running the netrel command and reading what it printed. */
#ifndef TESTS_COMMAND_H
#define TESTS_COMMAND_H

#include "support.h"

/* Its text is valid until the next run. */
typedef struct command_result {
    int status;
    const char *out, *err;
} command_result;

/* Runs a shell line in examples/networks, with `netrel` on the path and $SCRATCH set to the scratch
 * folder. The line is named in any failure that follows. */
__attribute__((format(printf, 1, 2))) command_result run_line(const char *format, ...);

/* The output of a line that must succeed. */
__attribute__((format(printf, 1, 2))) const char *output_of(const char *format, ...);

/* The line must end with this status and say these words on standard error. */
void expect_refusal(const char *line, int status, const char *words);

/* Where the value at a path such as "levels.0.density.3" starts, or NULL. The text must be JSON. */
const char *json_at(const char *json, const char *path);
double json_number(const char *json, const char *path);
int32_t json_length(const char *json, const char *path);

/* Whether the value is written exactly so: "true", "\"exact\"". */
bool json_is(const char *json, const char *path, const char *text);

/* A whole file, valid until the next call. */
const char *file_text(const char *path);
void write_file(const char *path, const char *text);

#endif
