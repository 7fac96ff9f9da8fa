/* The tokens of the DOT language. */
#ifndef NR_IO_TEXT_DOT_LEXER_H
#define NR_IO_TEXT_DOT_LEXER_H

#include "io/text/text.h"

enum { NR_DOT_END = 0, NR_DOT_WORD = 'w', NR_DOT_STRING = '"', NR_DOT_EDGE = '-' };

typedef struct nr_dot_tokens {
    const nr_text *text;
    const char *at;
    const char *place; /* of the token in hand */
    char kind;         /* one of the above, or a punctuation mark */
    nr_span value;     /* valid until the next token */
    nr_buffer unquoted;
} nr_dot_tokens;

/* Skips white space and all three kinds of comment. */
const char *nr_dot_skip(const char *at);

netrel_status nr_dot_next(nr_dot_tokens *tokens);

static inline bool nr_dot_at_id(const nr_dot_tokens *tokens)
{
    return tokens->kind == NR_DOT_WORD || tokens->kind == NR_DOT_STRING;
}

#endif
