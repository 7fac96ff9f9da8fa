/* The command line, checked against a command's tables of options. For an absent option, a getter
 * gives `fallback` or a count of 0. */
#ifndef CLI_APP_OPTIONS_H
#define CLI_APP_OPTIONS_H

#include "app/app.h"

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

/* The words of an option that was given. Refuses fewer than `least` or more than `most`. */
char **cli_words_between(cli *app, const char *name, int32_t least, int32_t most, int32_t *count);

/* Lists and numbers in text from elsewhere; `what` names it in the message. */
char **cli_split(cli *app, const char *text, char separator, int32_t *count);
double cli_parse_real(cli *app, const char *what, const char *text);
uint64_t cli_parse_integer(cli *app, const char *what, const char *text);

/* Refuses two options that contradict each other. */
void cli_exclusive(cli *app, const char *first, const char *second);

#endif
