/* Numbers to and from text, the same in every locale, and the complement of a probability. */
#ifndef NR_CORE_NUMBER_H
#define NR_CORE_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

enum { NR_REAL_SIZE = 40 };

/* Writes 15 to 17 digits, the fewest that read back as `value`; or nan, inf, -inf. Gives `text`. */
const char *nr_format_real(double value, char text[NR_REAL_SIZE]);

/* The text of a double, valid to the end of the enclosing braces. */
#define NR_REAL(value) nr_format_real(value, (char[NR_REAL_SIZE]){0})

/* Reads all of the text as a decimal number, or as inf, infinity or nan in any case. */
bool nr_parse_real(const char *text, size_t length, double *value);

/* 1 - x. A decimal of up to 15 places is subtracted as a decimal, so 0.999999999 gives 1e-9 to
 * full precision. */
double nr_complement(double x);

/* Whether `length` bytes equal a word, but for ASCII case. */
bool nr_same_word(const char *text, size_t length, const char *word);

#endif
