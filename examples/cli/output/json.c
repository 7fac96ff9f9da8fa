#include "output/json.h"

#include "app/characters.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>

static void write_string(const char *text)
{
    putchar('"');
    while (*text) {
        const char *start = text;
        uint32_t code = cli_take_character(&text);
        if (code == '"' || code == '\\')
            printf("\\%c", *start);
        else if (cli_is_control(code) || code == '<') /* so that a page can embed the output */
            printf("\\u%04x", (unsigned)code);
        else
            fwrite(start, 1, (size_t)(text - start), stdout);
    }
    putchar('"');
}

/* Members with keys, and objects or lists, get a line each; plain values in a list share one. */
static void start_member(json_writer *json, const char *key, bool nested)
{
    if (json->filled)
        putchar(',');
    if (json->depth > 0 && (key || nested)) {
        printf("\n%*s", 2 * json->depth, "");
        json->on_lines[json->depth] = true;
    } else if (json->filled) {
        putchar(' ');
    }
    if (key) {
        write_string(key);
        fputs(": ", stdout);
    }
    json->filled = true;
}

static void open_nested(json_writer *json, const char *key, const char *brackets)
{
    start_member(json, key, true);
    putchar(brackets[0]);
    json->closers[++json->depth] = brackets[1];
    json->on_lines[json->depth] = false;
    json->filled = false;
}

void json_object(json_writer *json, const char *key)
{
    open_nested(json, key, "{}");
}

void json_list(json_writer *json, const char *key)
{
    open_nested(json, key, "[]");
}

void json_end(json_writer *json)
{
    if (json->on_lines[json->depth])
        printf("\n%*s", 2 * (json->depth - 1), "");
    putchar(json->closers[json->depth--]);
    json->filled = true;
    if (json->depth == 0)
        putchar('\n');
}

void json_text(json_writer *json, const char *key, const char *text)
{
    start_member(json, key, false);
    write_string(text);
}

void json_real(json_writer *json, const char *key, double value)
{
    start_member(json, key, false);
    if (isfinite(value))
        printf("%.17g", value);
    else
        fputs("null", stdout);
}

void json_integer(json_writer *json, const char *key, int64_t value)
{
    start_member(json, key, false);
    printf("%" PRId64, value);
}

void json_bool(json_writer *json, const char *key, bool value)
{
    start_member(json, key, false);
    fputs(value ? "true" : "false", stdout);
}

void json_reals(json_writer *json, const char *key, const double *values, int32_t count)
{
    json_list(json, key);
    for (int32_t i = 0; i < count; i++)
        json_real(json, NULL, values[i]);
    json_end(json);
}
