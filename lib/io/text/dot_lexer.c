#include "io/text/dot_lexer.h"

const char *nr_dot_skip(const char *at)
{
    for (at = nr_skip_c_comments(at); *at == '#';)
        at = nr_skip_c_comments(nr_line_end(at));
    return at;
}

/* Gives the end of a quoted string, or NULL. A doubled backslash is one, as in a label. */
static const char *take_dot_quoted(const char *at, nr_buffer *value)
{
    for (at++; *at != '"'; at++) {
        if (!*at)
            return NULL;
        bool escaped = *at == '\\' && at[1] && strchr("\"\\\n", at[1]);
        at += escaped;
        if (!escaped || *at != '\n')
            nr_buffer_add(value, at, 1);
    }
    return at + 1;
}

static const char *take_dot_html(const char *at, nr_buffer *value)
{
    const char *start = at + 1;
    for (int32_t depth = 0; *at; at++)
        if ((depth += (*at == '<') - (*at == '>')) == 0) {
            nr_buffer_add(value, start, (size_t)(at - start));
            return at + 1;
        }
    return NULL;
}

static netrel_status take_dot_string(nr_dot_tokens *tokens)
{
    nr_buffer *value = &tokens->unquoted;
    for (const char *at = tokens->place; *at == '"' || *at == '<';) {
        tokens->at = *at == '"' ? take_dot_quoted(at, value) : take_dot_html(at, value);
        if (!tokens->at)
            return nr_cut_off(tokens->text, "a string");
        at = nr_dot_skip(tokens->at);
        at = *at == '+' ? nr_dot_skip(at + 1) : "";
    }
    tokens->kind = NR_DOT_STRING;
    return nr_text_take(tokens->text, value, &tokens->value);
}

/* A number may have an exponent, which Graphviz itself wants in quotes. */
static const char *end_of_dot_word(const char *start)
{
    const char *at = start + (*start == '-');
    bool numeral = nr_is_digit(*at) || *at == '.';
    while (nr_is_letter(*at) || nr_is_digit(*at) || *at == '_' || *at == '.' ||
           (unsigned char)*at >= 0x80 ||
           (numeral && (*at == '-' || *at == '+') && nr_lower(at[-1]) == 'e' && nr_is_digit(at[1])))
        at++;
    return at;
}

netrel_status nr_dot_next(nr_dot_tokens *tokens)
{
    const char *start = tokens->place = nr_dot_skip(tokens->at);
    if (*start == '"' || *start == '<')
        return take_dot_string(tokens);
    bool edge = start[0] == '-' && (start[1] == '-' || start[1] == '>');
    tokens->at = edge ? start + 2 : end_of_dot_word(start);
    tokens->kind = (char)(edge ? NR_DOT_EDGE : tokens->at > start ? NR_DOT_WORD : *start);
    tokens->at += tokens->at == start && *start;
    tokens->value = nr_span_between(start, tokens->at);
    return NETREL_OK;
}
