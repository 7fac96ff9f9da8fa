#include "io/text/matlab_lexer.h"

#include "core/number.h"

#include <math.h>

enum { MATLAB_STACK = 32 };

/* The stacks of the shunting-yard algorithm. The operator 'n' negates, and 's' is "sqrt(". */
typedef struct matlab_stack {
    double values[MATLAB_STACK + 1];
    char operators[MATLAB_STACK];
    int32_t value_count, operator_count;
    const nr_matlab_constants *constants;
} matlab_stack;

static bool line_is_only(const char *at, const char *mark)
{
    at += strspn(at, " \t");
    return nr_starts_with(at, mark) && strchr("\n", at[2 + strspn(at + 2, " \t")]);
}

static const char *skip_matlab_comment(const char *at)
{
    int32_t depth = line_is_only(at, "%{");
    for (at = nr_line_end(at); depth > 0 && *at; at = nr_line_end(at + 1))
        depth += line_is_only(at + 1, "%{") - line_is_only(at + 1, "%}");
    return at;
}

const char *nr_matlab_skip(const char *at)
{
    for (;;) {
        while (nr_is_space(*at) && *at != '\n')
            at++;
        if (*at == '%' || *at == '#')
            return skip_matlab_comment(at);
        if (*at != '.' || !nr_starts_with(at, "..."))
            return at;
        at = nr_line_end(at);
        at += *at == '\n';
    }
}

const char *nr_matlab_skip_string(const char *at)
{
    for (char quote = *at++; *at && *at != '\n'; at++)
        if (*at == quote && *++at != quote)
            break;
    return at;
}

/* White space parts elements, but not beside a binary operator: [1 - 2] has one, [1 -2] two. */
static const char *end_of_matlab_element(const char *at)
{
    int32_t depth = 0;
    if (*at == '\'' || *at == '"')
        return nr_matlab_skip_string(at);
    for (char last = '+'; *at && !strchr("\n;]}%#", *at) && (depth > 0 || *at != ',');) {
        const char *next = nr_matlab_skip(at);
        bool binary =
            *next && (strchr("*/^", *next) || (strchr("+-", *next) && nr_is_space(next[1])));
        if (next > at && depth == 0 && !binary && !strchr("+-*/^", last))
            break;
        if (next == at) {
            last = *next++;
            depth += (last == '(') - (last == ')');
        }
        at = next;
    }
    return at;
}

netrel_status nr_matlab_next_row(const nr_text *text, const char **at, nr_matlab_row *row)
{
    for (row->count = 0;;) {
        const char *start = *at = nr_matlab_skip(*at);
        if (!*start)
            return nr_cut_off(text, "a matrix");
        if (*start == ']' || *start == '}' || (row->count > 0 && strchr(";\n", *start)))
            return NETREL_OK;
        if (strchr(",;\n", *start)) {
            ++*at;
            continue;
        }
        *at = end_of_matlab_element(start);
        row->place = row->count == 0 ? start : row->place;
        if (row->count++ < NR_MATLAB_COLUMNS)
            row->cells[row->count - 1] = nr_span_between(start, *at);
    }
}

static int matlab_precedence(char symbol)
{
    return symbol == '^'          ? 4
           : symbol == 'n'        ? 3
           : strchr("*/", symbol) ? 2
                                  : strchr("+-", symbol) != NULL;
}

static void reduce_matlab_stack(matlab_stack *stack, int least)
{
    while (stack->operator_count > 0 &&
           matlab_precedence(stack->operators[stack->operator_count - 1]) >= least) {
        char symbol = stack->operators[--stack->operator_count];
        double b = stack->values[--stack->value_count];
        double a = symbol == 'n' ? 0 : stack->values[--stack->value_count];
        stack->values[stack->value_count++] = symbol == '^'   ? pow(a, b)
                                              : symbol == '*' ? a * b
                                              : symbol == '/' ? a / b
                                              : symbol == '+' ? a + b
                                                              : a - b;
    }
}

static bool push_matlab_operator(matlab_stack *stack, char symbol)
{
    if (stack->operator_count == MATLAB_STACK)
        return false;
    stack->operators[stack->operator_count++] = symbol;
    return true;
}

/* Reads prefixes and then a number. Gives where it ends, or NULL. */
static const char *take_matlab_operand(matlab_stack *stack, const char *at, const char *end)
{
    for (; at < end && (strchr("+-( \t", *at) || nr_starts_with(at, "sqrt("));
         at += *at == 's' ? 5 : 1)
        if (!strchr("+ \t", *at) && !push_matlab_operator(stack, (char)(*at == '-' ? 'n' : *at)))
            return NULL;
    const char *start = at;
    while (at < end && (nr_is_digit(*at) || nr_is_letter(*at) || *at == '.' || *at == '_' ||
                        (strchr("+-", *at) && nr_lower(at[-1]) == 'e' && !nr_is_letter(*start))))
        at++;
    double *value = &stack->values[stack->value_count++];
    int32_t constant = nr_strings_find(&stack->constants->names, start, (size_t)(at - start));
    *value = constant >= 0 ? stack->constants->values[constant] : 3.141592653589793;
    bool known = at > start && (constant >= 0 || nr_span_is(nr_span_between(start, at), "pi") ||
                                nr_parse_real(start, (size_t)(at - start), value));
    return known ? at : NULL;
}

static const char *close_matlab_brackets(matlab_stack *stack, const char *at, const char *end)
{
    for (; at < end && strchr(") \t", *at); at++) {
        if (*at != ')')
            continue;
        reduce_matlab_stack(stack, 1);
        if (stack->operator_count == 0)
            return NULL;
        if (stack->operators[--stack->operator_count] == 's')
            stack->values[stack->value_count - 1] = sqrt(stack->values[stack->value_count - 1]);
    }
    return at;
}

double nr_matlab_value(nr_span expression, const nr_matlab_constants *constants)
{
    double plain;
    if (nr_parse_real(expression.at, expression.length, &plain))
        return plain;
    matlab_stack stack = {.constants = constants};
    for (const char *at = expression.at, *end = at + expression.length;; at++) {
        at = take_matlab_operand(&stack, at, end);
        at = at ? close_matlab_brackets(&stack, at, end) : NULL;
        if (at == end)
            break;
        if (!at || !strchr("+-*/^", *at))
            return NAN;
        reduce_matlab_stack(&stack, matlab_precedence(*at));
        if (!push_matlab_operator(&stack, *at))
            return NAN;
    }
    reduce_matlab_stack(&stack, 1);
    return stack.operator_count == 0 ? stack.values[0] : NAN;
}

netrel_status nr_matlab_assign(const nr_text *text, nr_matlab_constants *constants, nr_span name,
                               const char *at)
{
    double value = nr_matlab_value(nr_span_trim((nr_span){at, strcspn(at, ";,\n%#")}), constants);
    int32_t known = constants->names.count;
    double *values = nr_grow(text->pool, constants->values, &constants->capacity, (size_t)known + 1,
                             sizeof *values);
    int32_t index = nr_strings_intern(text->pool, &constants->names, name.at, name.length);
    NR_TRY(nr_text_check_pool(text));
    constants->values = values;
    values[index] = index == known ? value : NAN;
    return NETREL_OK;
}
