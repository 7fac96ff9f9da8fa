/* What the commands share: their description, options, errors, input and the problem to solve.
 *
 * A helper that takes a `cli` ends the program on failure, after freeing all that the `cli` owns,
 * so a command reads as straight-line code. */
#ifndef CLI_CLI_H
#define CLI_CLI_H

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
    const char *value; /* the word that stands for its value; NULL for a switch */
    const char *help;
} cli_option;

/* The shared tables. */
extern const cli_option cli_input_options[];       /* how to read the network */
extern const cli_option cli_criterion_options[];   /* terminals, sources, levels, what fails */
extern const cli_option cli_probability_options[]; /* --p, --q, --node-p, ... */
extern const cli_option cli_run_options[];         /* method, stop rules, seed, threads */
extern const cli_option cli_output_options[];      /* --json, --csv */

typedef struct cli_command {
    const char *name;
    const char *operands; /* as the usage line shows them, such as "FILE" */
    int least, most;      /* operands */
    const char *summary;
    const char *example;         /* a whole command line */
    const cli_option *tables[9]; /* its own first; where two share a name, the first counts */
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

/* ---- Ending and owning: app.c */

CLI_PRINTF(2, 3) _Noreturn void cli_fail(cli *app, const char *format, ...);  /* status 1 */
CLI_PRINTF(2, 3) _Noreturn void cli_usage(cli *app, const char *format, ...); /* status 2 */
CLI_PRINTF(1, 2) void cli_warn(const char *format, ...);
_Noreturn void cli_exit(cli *app, int status);

/* Follows every library call: clears the progress line, prints warnings, and fails on an error. */
void cli_check(cli *app, netrel_status status);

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
CLI_OWNER(spectrum)
CLI_OWNER(importance_spectrum)
CLI_OWNER(ternary)
CLI_OWNER(lifetime)
CLI_OWNER(design)
CLI_OWNER(plan)

/* ---- Options: options.c. A getter gives `fallback`, or a count of 0, for an absent option. */

void cli_parse(cli *app, int count, char **arguments);
const cli_option *cli_find_option(const cli_command *command, const char *name, size_t length);
bool cli_has(const cli *app, const char *name);
const char *cli_text(const cli *app, const char *name); /* NULL if absent */
double cli_real(cli *app, const char *name, double fallback);
uint64_t cli_integer(cli *app, const char *name, uint64_t fallback); /* 1e6 and 2G are understood */

/* The position of the value among words such as "links|nodes|both". */
int32_t cli_choice(cli *app, const char *name, const char *words, int32_t fallback);

/* Lists split at commas; a backslash keeps the comma that follows it. */
char **cli_words(cli *app, const char *name, int32_t *count);
double *cli_reals(cli *app, const char *name, int32_t *count);

/* The same for text from elsewhere; `what` names it in the message. */
char **cli_split(cli *app, const char *text, char separator, int32_t *count);
double cli_parse_real(cli *app, const char *what, const char *text);
uint64_t cli_parse_integer(cli *app, const char *what, const char *text);

/* Refuses two options that contradict each other. */
void cli_exclusive(cli *app, const char *first, const char *second);

/* ---- The run: run.c */

void cli_configure(cli *app);
void cli_clear_progress(void);
bool cli_interrupted(void);

/* Before each of several library calls: gives it its share of the time that is left. After Ctrl-C,
 * the calls that remain get a moment each, so that there is something to print. */
void cli_share_time(cli *app, int32_t calls_left);

/* ---- Input: file.c and input.c */

typedef struct cli_text_file {
    const char *path;
    const char *name; /* for messages */
    char *data;       /* NUL-terminated */
    size_t size;
    struct cli_text_file *next;
} cli_text_file;

/* Reads a file, or for "-" standard input, once however often it is asked for. */
const cli_text_file *cli_read_file(cli *app, const char *path);

/* Reads a network by the input options. */
netrel_graph *cli_read_graph(cli *app, const char *path);

/* Writes a network to --output, or else to standard output. NETREL_FORMAT_AUTO goes by the
 * extension. */
void cli_write_graph(cli *app, const netrel_graph *graph, int32_t format);

/* The netrel_format that an option names. */
int32_t cli_network_format(cli *app, const char *option);

/* How many links, or nodes, have a probability. */
int32_t cli_count_probabilities(cli *app, const netrel_graph *graph, int32_t kind);

/* ---- The problem: problem.c */

typedef struct cli_problem {
    netrel_graph *graph; /* with the probability options applied */
    netrel_criterion *criterion;
    int32_t rule, flags, levels;
    const double *thresholds;
    const int32_t *terminals; /* none: all nodes, but for the largest-component rule */
    const int32_t *sources;
    int32_t terminal_count, source_count;
} cli_problem;

/* Reads the first operand, and applies the criterion and probability options. */
cli_problem cli_read_problem(cli *app);

/* The same for a graph and terminals from elsewhere. */
cli_problem cli_pose_problem(cli *app, netrel_graph *graph, const int32_t *terminals,
                             int32_t terminal_count);

/* The nodes that the node options apply to. */
int32_t *cli_failing_nodes(cli *app, const cli_problem *problem, int32_t *count);

/* What UP means at a level, such as "4 terminals in at most 2 clusters". */
const char *cli_level_text(cli *app, const cli_problem *problem, int32_t level);

/* ---- Names: names.c */

/* The nodes that an option lists by name, by label, or by a 0/1 attribute such as "tanks". */
int32_t *cli_nodes(cli *app, const netrel_graph *graph, const char *option, int32_t *count);

/* The component number of a name. "link:" or "node:" before it decides the kind; else it is a node
 * if `node` says so, or if no link has the name. */
int32_t cli_component(cli *app, const netrel_graph *graph, const char *name, bool node);

/* For a component number: "link" or "node"; its name; and for people "7 (A - B)" or "3 (Paris)". */
const char *cli_component_kind(const netrel_graph *graph, int32_t component);
const char *cli_component_name(const netrel_graph *graph, int32_t component);
const char *cli_component_text(cli *app, const netrel_graph *graph, int32_t component);

#endif
