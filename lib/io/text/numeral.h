/* Numbers as people and spreadsheets write them. */
#ifndef NR_IO_TEXT_NUMERAL_H
#define NR_IO_TEXT_NUMERAL_H

#include "io/text/text.h"

/* The decimal marks that a file is seen to use. They settle what 1,234 and 1.234 mean. */
enum { NR_MARK_POINT = 1, NR_MARK_COMMA = 2, NR_MARK_EITHER = 3 };

typedef enum nr_numeral_kind {
    NR_NUMERAL_NUMBER,
    NR_NUMERAL_MISSING,   /* blank, NA, null and the like */
    NR_NUMERAL_AMBIGUOUS, /* its mark may be a decimal one or part thousands */
    NR_NUMERAL_TEXT
} nr_numeral_kind;

/* Takes decimal commas, grouped thousands, a currency sign, a percent sign, and true and false.
 * With `percent`, a bare number counts in hundredths too. */
nr_numeral_kind nr_numeral_read(nr_span span, int marks, bool percent, double *value);

/* The decimal mark that a numeral proves; NR_MARK_EITHER if its value depends on it; else 0. */
int nr_numeral_mark(nr_span span);

/* One minus a numeral that reads as `value`, from its digits, so that none is lost. It is NaN if
 * the numeral lies outside [0, 1], or is too near either end for a double to tell them apart. */
double nr_numeral_complement(nr_span span, double value);

#endif
