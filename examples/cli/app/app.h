/* The running command: its description, its errors and warnings, and what it owns until it ends.
 *
 * A helper that takes a `cli` ends the program on failure, after freeing all that the `cli` owns,
 * so a command reads as straight-line code. */
#ifndef CLI_APP_APP_H
#define CLI_APP_APP_H

#include <netrel/netrel.h>

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>

#define CLI_PRINTF(text, first) __attribute__((format(printf, text, first)))
#define CLI_COUNT(array) ((int32_t)(sizeof(array) / sizeof *(array)))

typedef struct cli cli;

/* A table of options ends with a row of NULLs. It drives both parsing and --help. */
typedef struct cli_option {
    const char *name;  /* without dashes; --output also answers to -o */
    const char *value; /* the word that stands for its value, FILE for a path; NULL for a switch */
    const char *help;
} cli_option;

/* The headings of --help, in its order: what most runs need comes first. */
enum {
    CLI_ON_COMMAND,
    CLI_ON_CRITERION,
    CLI_ON_CONSUMERS,
    CLI_ON_PROBABILITIES,
    CLI_ON_REPAIRS,
    CLI_ON_PLANS,
    CLI_ON_LAWS,
    CLI_ON_OUTPUT,
    CLI_ON_FORMULAS,
    CLI_ON_DEPENDENCE,
    CLI_ON_DEVICES,
    CLI_ON_METHODS,
    CLI_ON_READING,
    CLI_HEADING_COUNT
};
extern const char cli_headings[CLI_HEADING_COUNT][40];

/* A row that puts the rows after it under a heading. A table starts under CLI_ON_COMMAND. */
#define CLI_HEADING(heading)                                                                       \
    {                                                                                              \
        "", NULL, cli_headings[heading]                                                            \
    }

typedef struct cli_command {
    const char *name;
    const char *operands; /* as the usage line shows them, such as "FILE" */
    int least, most;      /* operands */
    const char *summary;
    const char *example;          /* a whole command line */
    const cli_option *tables[12]; /* its own first; where two share a name, the first counts */
    void (*run)(cli *app);
} cli_command;

struct cli {
    netrel_context *context; /* with the run options, the progress line and Ctrl-C in place */
    const cli_command *command;
    const char **operands;
    int operand_count;
    struct cli_given *given;
    int given_count;
    struct cli_owned *owned;
    struct cli_text_file *files;
    const netrel_graph *ends_graph;
    int32_t *ends;
    int32_t warnings_shown;
    bool json, csv;
};

CLI_PRINTF(2, 3) _Noreturn void cli_fail(cli *app, const char *format, ...);  /* status 1 */
CLI_PRINTF(2, 3) _Noreturn void cli_usage(cli *app, const char *format, ...); /* status 2 */
CLI_PRINTF(1, 2) void cli_warn(const char *format, ...);
_Noreturn void cli_exit(cli *app, int status);

/* Follows every library call: clears the progress line, prints warnings, and fails on an error. */
void cli_check(cli *app, netrel_status status);

/* A message of the library with the hints of hints.h in place; and its last error, treated so. */
const char *cli_add_hints(cli *app, const char *message);
const char *cli_error_text(cli *app);

/* Zeroed memory, and text, that last to the end. */
void *cli_alloc(cli *app, size_t count, size_t size);
CLI_PRINTF(2, 3) char *cli_format(cli *app, const char *format, ...);
CLI_PRINTF(2, 0) char *cli_format_list(cli *app, const char *format, va_list arguments);
#define CLI_NEW(app, type, count) ((type *)cli_alloc(app, (size_t)(count), sizeof(type)))

/* Frees a handle at the end. CLI_OWNER(plan) defines own_plan(app, plan) for a netrel_plan. */
void cli_own(cli *app, void *handle, void (*release)(void *));
#define CLI_OWNER(type)                                                                            \
    static inline void release_##type(void *handle)                                                \
    {                                                                                              \
        netrel_##type##_free(handle);                                                              \
    }                                                                                              \
    static inline netrel_##type *own_##type(cli *app, netrel_##type *handle)                       \
    {                                                                                              \
        cli_own(app, handle, release_##type);                                                      \
        return handle;                                                                             \
    }

CLI_OWNER(graph)
CLI_OWNER(criterion)
CLI_OWNER(gradient)
CLI_OWNER(service)
CLI_OWNER(spectrum)
CLI_OWNER(importance_spectrum)
CLI_OWNER(ternary)
CLI_OWNER(lifetime)
CLI_OWNER(design)
CLI_OWNER(plan)

#endif
