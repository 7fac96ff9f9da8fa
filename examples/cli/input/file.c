#include "input/file.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const size_t largest_file = (size_t)1 << 31;

static void release_file(void *file)
{
    free(((cli_text_file *)file)->data);
}

/* Gives why it failed, or NULL. */
static const char *read_all(FILE *stream, cli_text_file *file)
{
    for (size_t capacity = (size_t)1 << 16; !feof(stream); capacity *= 2) {
        if (file->size >= largest_file)
            return "it is larger than the limit of 2 GiB";
        char *data = realloc(file->data, capacity + 1);
        if (!data)
            return "out of memory";
        file->data = data;
        file->size += fread(data + file->size, 1, capacity - file->size, stream);
        data[file->size] = '\0';
        if (ferror(stream))
            return strerror(errno);
    }
    return NULL;
}

const cli_text_file *cli_read_file(cli *app, const char *path)
{
    for (const cli_text_file *file = app->files; file; file = file->next)
        if (strcmp(file->path, path) == 0)
            return file;
    bool piped = strcmp(path, "-") == 0;
    cli_text_file *file = CLI_NEW(app, cli_text_file, 1);
    *file =
        (cli_text_file){.path = path, .name = piped ? "standard input" : path, .next = app->files};
    cli_own(app, file, release_file);
    FILE *stream = piped ? stdin : fopen(path, "rb");
    if (!stream)
        cli_fail(app, "%s: cannot open: %s", path, strerror(errno));
    const char *cause = read_all(stream, file);
    if (!piped)
        fclose(stream);
    if (cause)
        cli_fail(app, "%s: cannot read: %s", file->name, cause);
    return app->files = file;
}
