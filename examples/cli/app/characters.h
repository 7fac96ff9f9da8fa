/* The characters that must not reach a terminal, since a name from a file could drive it with them
 * or make its text read in another order. */
#ifndef CLI_APP_CHARACTERS_H
#define CLI_APP_CHARACTERS_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* Gives the code of the character at *text and moves past it. A byte that is not UTF-8 counts as
 * the character of its value. */
uint32_t cli_take_character(const char **text);

/* The control characters of ASCII and Latin-1, the line separators, and the bidirectional ones. */
bool cli_is_control(uint32_t code);

/* Writes text with a space for each control character that is not among the ASCII ones `kept`. */
void cli_put_plain(FILE *stream, const char *text, const char *kept);

#endif
