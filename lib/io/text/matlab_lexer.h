/* As much MATLAB as case files use: comments, and matrices of constant expressions. */
#ifndef NR_IO_TEXT_MATLAB_LEXER_H
#define NR_IO_TEXT_MATLAB_LEXER_H

#include "io/text/text.h"

enum { NR_MATLAB_COLUMNS = 16 }; /* those that are kept of a row */

typedef struct nr_matlab_row {
    const char *place;
    int32_t count; /* of all its elements; 0 at the closing bracket */
    nr_span cells[NR_MATLAB_COLUMNS];
} nr_matlab_row;

/* The variables that a file gives one constant value. Zeroed, it is empty. */
typedef struct nr_matlab_constants {
    nr_strings names;
    double *values; /* NaN for one that is set twice, or to what cannot be evaluated */
    size_t capacity;
} nr_matlab_constants;

/* Skips spaces, comments and continued line ends, but no plain line end. */
const char *nr_matlab_skip(const char *at);

/* Skips a string in single or double quotes, which ends with its line at the latest. */
const char *nr_matlab_skip_string(const char *at);

/* Reads the next row inside a matrix or cell array. */
netrel_status nr_matlab_next_row(const nr_text *text, const char **at, nr_matlab_row *row);

/* Numbers and constants with + - * / ^, brackets, sqrt and pi. NaN for anything else. */
double nr_matlab_value(nr_span expression, const nr_matlab_constants *constants);

/* Notes the assignment to a name of the expression that starts at `at`. */
netrel_status nr_matlab_assign(const nr_text *text, nr_matlab_constants *constants, nr_span name,
                               const char *at);

#endif
