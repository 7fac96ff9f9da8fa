#include "command.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>

enum { LINE_SIZE = 4096 };

static const char *load(const char *path, char **text)
{
    FILE *file = fopen(path, "rb");
    if (!file)
        fail_at(__FILE__, __LINE__, "cannot open %s", path);
    expect(fseek(file, 0, SEEK_END) == 0);
    size_t size = (size_t)ftell(file);
    rewind(file);
    free(*text);
    *text = calloc(size + 1, 1);
    expect(*text && fread(*text, 1, size, file) == size);
    fclose(file);
    return *text;
}

const char *file_text(const char *path)
{
    static char *text;
    return load(path, &text);
}

void write_file(const char *path, const char *text)
{
    FILE *file = fopen(path, "wb");
    expect(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

__attribute__((format(printf, 1, 0))) static command_result run_formatted(const char *format,
                                                                          va_list arguments)
{
    static char *out, *err;
    char line[LINE_SIZE], script[3 * LINE_SIZE];
    // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): both callers start the list
    vsnprintf(line, sizeof line, format, arguments);
    describe_case("%s", line);
    expect(setenv("SCRATCH", scratch_path("."), 1) == 0);
    snprintf(
        script, sizeof script,
        "cd '%s' && PATH='%s':$PATH && (%s\n) </dev/null >\"$SCRATCH/.out\" 2>\"$SCRATCH/.err\"",
        network_path("."), NETREL_BUILD "/examples/cli", line);
    int status = system(script); // NOLINT(cert-env33-c): the tests are of shell lines
    command_result result = {WIFEXITED(status) ? WEXITSTATUS(status) : -1, NULL, NULL};
    result.out = load(scratch_path(".out"), &out);
    result.err = load(scratch_path(".err"), &err);
    expect(!strstr(err, "Sanitizer") && !strstr(err, "runtime error"));
    return result;
}

command_result run_line(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    command_result result = run_formatted(format, arguments);
    va_end(arguments);
    return result;
}

const char *output_of(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    command_result result = run_formatted(format, arguments);
    va_end(arguments);
    if (result.status != 0)
        fail_at(__FILE__, __LINE__, "status %d: %s", result.status, result.err);
    return result.out;
}

void expect_refusal(const char *line, int status, const char *words)
{
    command_result result = run_line("%s", line);
    if (result.status != status || !strstr(result.err, words))
        fail_at(__FILE__, __LINE__, "got status %d (%s), not %d (%s)", result.status, result.err,
                status, words);
}
