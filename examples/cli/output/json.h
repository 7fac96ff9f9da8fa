/* JSON on standard output. Start from a zeroed writer. `key` is NULL in a list and at the top. */
#ifndef CLI_OUTPUT_JSON_H
#define CLI_OUTPUT_JSON_H

#include <stdbool.h>
#include <stdint.h>

typedef struct json_writer {
    int depth;
    bool filled;      /* the open object or list has a member */
    char closers[16]; /* by depth */
    bool on_lines[16];
} json_writer;

void json_object(json_writer *json, const char *key);
void json_list(json_writer *json, const char *key);
void json_end(json_writer *json);
void json_text(json_writer *json, const char *key, const char *text);
void json_real(json_writer *json, const char *key, double value); /* null if not finite */
void json_integer(json_writer *json, const char *key, int64_t value);
void json_bool(json_writer *json, const char *key, bool value);
void json_reals(json_writer *json, const char *key, const double *values, int32_t count);

#endif
