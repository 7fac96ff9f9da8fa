#include "app/outputs.h"

#include "app/characters.h"
#include "app/options.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *const output_options[] = {"output", "save", "geojson"};

typedef struct named_file {
    const char *option; /* NULL for an operand, or for standard output */
    const char *path;
    bool output;
    bool exists;      /* if not, `info` is that of its folder */
    const char *name; /* within that folder */
    struct stat info;
} named_file;

static bool is_output_option(const char *option)
{
    for (int32_t i = 0; option && i < CLI_COUNT(output_options); i++)
        if (strcmp(option, output_options[i]) == 0)
            return true;
    return false;
}

static named_file identify(cli *app, const char *option, const char *path, bool output)
{
    const char *slash = strrchr(path, '/');
    named_file file = {option, path, output, .name = slash ? slash + 1 : path};
    file.exists = (strcmp(path, "-") == 0 ? fstat(fileno(output ? stdout : stdin), &file.info)
                                          : stat(path, &file.info)) == 0;
    if (!file.exists && stat(cli_format(app, "%.*s.", (int)(file.name - path), path), &file.info))
        file.info = (struct stat){0};
    return file;
}

/* A pipe or a terminal holds nothing to lose. Windows gives no file a number. */
static bool is_same_file(const named_file *a, const named_file *b)
{
    if (a->exists != b->exists || a->info.st_dev != b->info.st_dev ||
        a->info.st_ino != b->info.st_ino || (a->exists && !S_ISREG(a->info.st_mode)))
        return false;
    if (a->info.st_ino == 0)
        return strcmp(a->path, b->path) == 0 && strcmp(a->path, "-") != 0;
    return a->exists || strcmp(a->name, b->name) == 0;
}

static named_file *list_files(cli *app, int32_t *count)
{
    const cli_command *command = app->command;
    named_file *files = CLI_NEW(app, named_file, app->operand_count + app->given_count + 1);
    bool reads_operands = strstr(command->operands, "FILE") || strstr(command->operands, "SAVED");
    *count = 0;
    for (int i = 0; reads_operands && i < app->operand_count; i++)
        files[(*count)++] = identify(app, NULL, app->operands[i], false);
    for (const cli_option *const *table = command->tables; *table; table++)
        for (const cli_option *option = *table; option->name; option++)
            if (option->value && strstr(option->value, "FILE") && cli_has(app, option->name) &&
                cli_find_option(command, option->name, strlen(option->name)) == option)
                files[(*count)++] = identify(app, option->name, cli_text(app, option->name),
                                             is_output_option(option->name));
    files[(*count)++] = identify(app, NULL, "-", true);
    return files;
}

/* A spectrum that is extended or merged is wholly contained in the one that replaces it. */
static bool is_continued(const cli *app, const named_file *output, const named_file *input)
{
    return output->option && strcmp(output->option, "save") == 0 &&
           strcmp(output->path, "-") != 0 &&
           (input->option ? strcmp(input->option, "extend") == 0
                          : strcmp(app->command->name, "merge") == 0);
}

static void refuse_clash(cli *app, const named_file *output, const named_file *other)
{
    if (output == other || !is_same_file(output, other))
        return;
    if (other->output && output->option && other->option)
        cli_usage(app, "--%s and --%s name the same file", output->option, other->option);
    if (!other->output && other->exists && !is_continued(app, output, other))
        cli_usage(app, "%s would overwrite %s, which is an input%s; write to another file",
                  output->option ? cli_format(app, "--%s", output->option) : "standard output",
                  strcmp(other->path, "-") == 0 ? "the file on standard input" : other->path,
                  other->option ? cli_format(app, " (--%s)", other->option) : "");
}

void cli_check_outputs(cli *app)
{
    int32_t count = 0;
    const named_file *files = list_files(app, &count);
    for (const named_file *file = files; file < files + count; file++) {
        for (int32_t other = 0; file->output && other < count; other++)
            refuse_clash(app, file, &files[other]);
        if (file->output && strcmp(file->path, "-") != 0)
            cli_check(app, netrel_file_check(app->context, file->path));
    }
}

static void release_buffer(void *buffer)
{
    free(((cli_buffer *)buffer)->text);
}

cli_buffer *cli_buffer_new(cli *app)
{
    cli_buffer *buffer = CLI_NEW(app, cli_buffer, 1);
    buffer->app = app;
    cli_own(app, buffer, release_buffer);
    cli_buffer_add(buffer, "", 0);
    return buffer;
}

int32_t cli_buffer_add(void *buffer, const char *text, uint64_t size)
{
    cli_buffer *out = buffer;
    if (out->size + size >= out->capacity) {
        size_t capacity = 2 * out->size + (size_t)size + 1;
        char *grown = realloc(out->text, capacity);
        if (!grown)
            return out->failed = true;
        out->text = grown;
        out->capacity = capacity;
    }
    memcpy(out->text + out->size, text, (size_t)size);
    out->size += (size_t)size;
    out->text[out->size] = '\0';
    return 0;
}

bool cli_names_file(const cli *app, const char *option)
{
    return cli_has(app, option) && strcmp(cli_text(app, option), "-") != 0;
}

void cli_write_output(const cli_buffer *buffer, const char *option)
{
    cli *app = buffer->app;
    if (buffer->failed)
        cli_fail(app, "out of memory");
    fflush(stdout); /* the file may be /dev/stdout */
    if (cli_names_file(app, option))
        cli_check(app, netrel_file_write(app->context, cli_text(app, option), buffer->text,
                                         buffer->size));
    else if (isatty(fileno(stdout)))
        cli_put_plain(stdout, buffer->text, "\t\n");
    else
        fwrite(buffer->text, 1, buffer->size, stdout);
}
