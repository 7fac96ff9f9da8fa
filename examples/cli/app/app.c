#include "app/app.h"

#include "app/characters.h"
#include "app/hints.h"
#include "app/run.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { STATUS_INPUT = 1, STATUS_USAGE = 2 };

struct cli_owned {
    void *handle;
    void (*release)(void *);
    struct cli_owned *next;
};

void cli_exit(cli *app, int status)
{
    while (app->owned) {
        struct cli_owned *owned = app->owned;
        app->owned = owned->next;
        owned->release(owned->handle);
        free(owned);
    }
    netrel_context_free(app->context);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fputs("netrel: error: cannot write the output\n", stderr);
        status = STATUS_INPUT;
    }
    exit(status);
}

CLI_PRINTF(2, 0) static void say(const char *kind, const char *format, va_list arguments)
{
    char text[2048];
    // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): every caller starts the list
    vsnprintf(text, sizeof text, format, arguments);
    /* In place and in one write, so that the messages of parallel runs do not mingle. */
    char *plain = text;
    for (const char *at = text, *start = text; *at; start = at) {
        if (cli_is_control(cli_take_character(&at)))
            *plain++ = ' ';
        else
            while (start < at)
                *plain++ = *start++;
    }
    cli_clear_progress();
    fprintf(stderr, "netrel: %s: %.*s\n", kind, (int)(plain - text), text);
}

void cli_fail(cli *app, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say("error", format, arguments);
    va_end(arguments);
    cli_exit(app, STATUS_INPUT);
}

void cli_usage(cli *app, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say("error", format, arguments);
    va_end(arguments);
    fprintf(stderr, "Try 'netrel %s%s--help'.\n", app->command ? app->command->name : "",
            app->command ? " " : "");
    cli_exit(app, STATUS_USAGE);
}

void cli_warn(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say("warning", format, arguments);
    va_end(arguments);
}

const char *cli_add_hints(cli *app, const char *message)
{
    for (const struct cli_hint *hint = cli_hints; hint < cli_hints + CLI_COUNT(cli_hints); hint++) {
        const char *at = strstr(message, hint->library);
        if (at)
            message = cli_format(app, "%.*s%s%s", (int)(at - message), message, hint->command,
                                 at + strlen(hint->library));
    }
    return message;
}

const char *cli_error_text(cli *app)
{
    return cli_add_hints(app, cli_format(app, "%s", netrel_context_error(app->context)));
}

void cli_check(cli *app, netrel_status status)
{
    cli_clear_progress();
    /* The warnings stay in the context, which then keeps later calls from repeating them. */
    while (netrel_context_warning(app->context, app->warnings_shown))
        cli_warn("%s",
                 cli_add_hints(app, netrel_context_warning(app->context, app->warnings_shown++)));
    if (status != NETREL_OK)
        cli_fail(app, "%s", cli_error_text(app));
}

void cli_own(cli *app, void *handle, void (*release)(void *))
{
    struct cli_owned *owned = malloc(sizeof *owned);
    if (!owned) {
        release(handle);
        cli_fail(app, "out of memory");
    }
    *owned = (struct cli_owned){handle, release, app->owned};
    app->owned = owned;
}

void *cli_alloc(cli *app, size_t count, size_t size)
{
    void *memory = calloc(count ? count : 1, size);
    if (!memory)
        cli_fail(app, "out of memory");
    cli_own(app, memory, free);
    return memory;
}

char *cli_format_list(cli *app, const char *format, va_list arguments)
{
    for (size_t size = 32;;) {
        char *text = cli_alloc(app, size, 1);
        va_list copy;
        va_copy(copy, arguments);
        // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): copied on the line above
        int length = vsnprintf(text, size, format, copy);
        va_end(copy);
        if (length < (int)size)
            return text;
        size = (size_t)length + 1;
    }
}

char *cli_format(cli *app, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = cli_format_list(app, format, arguments);
    va_end(arguments);
    return text;
}
