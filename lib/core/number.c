#include "core/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Digits past these cannot move a double by more than its last bit. */
enum { KEPT_DIGITS = 64, LARGEST_EXPONENT = 100000 };

/* Digits times a power of ten: with no decimal point, strtod reads it alike in every locale. */
typedef struct decimal_number {
    char digits[KEPT_DIGITS + 32];
    int count;
    long long exponent;
} decimal_number;

static bool is_decimal_digit(char c)
{
    return c >= '0' && c <= '9';
}

static int ascii_lower(char c)
{
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool nr_same_word(const char *text, size_t length, const char *word)
{
    for (size_t i = 0; i < length; i++)
        if (!word[i] || ascii_lower(text[i]) != ascii_lower(word[i]))
            return false;
    return !word[length];
}

static bool take_minus(const char **at, const char *end)
{
    return *at < end && (**at == '-' || **at == '+') && *(*at)++ == '-';
}

static bool take_mantissa(const char **at, const char *end, decimal_number *number)
{
    bool any = false, fraction = false;
    for (; *at < end && (is_decimal_digit(**at) || (**at == '.' && !fraction)); ++*at) {
        if (**at == '.') {
            fraction = true;
            continue;
        }
        any = true;
        number->exponent -= fraction;
        if (number->count == KEPT_DIGITS)
            number->exponent++;
        else if (number->count > 0 || **at != '0')
            number->digits[number->count++] = **at;
    }
    return any;
}

static bool take_exponent(const char *at, const char *end, decimal_number *number)
{
    if (at == end)
        return true;
    if (ascii_lower(*at++) != 'e')
        return false;
    bool negative = take_minus(&at, end), any = at < end;
    long long exponent = 0;
    for (; at < end && is_decimal_digit(*at); at++)
        exponent = exponent < LARGEST_EXPONENT ? exponent * 10 + (*at - '0') : exponent;
    number->exponent += negative ? -exponent : exponent;
    return any && at == end;
}

static double decimal_value(decimal_number *number)
{
    if (number->count == 0)
        return 0;
    if (number->count <= 15 && llabs(number->exponent) <= 22) {
        /* Both factors are exact doubles, so one rounding gives the right result. */
        double digits = 0, power = 1;
        for (int i = 0; i < number->count; i++)
            digits = digits * 10 + (number->digits[i] - '0');
        for (long long i = llabs(number->exponent); i > 0; i--)
            power *= 10;
        return number->exponent < 0 ? digits / power : digits * power;
    }
    snprintf(number->digits + number->count, 32, "e%lld", number->exponent);
    return strtod(number->digits, NULL);
}

bool nr_parse_real(const char *text, size_t length, double *value)
{
    const char *end = text + length;
    double sign = take_minus(&text, end) ? -1 : 1;
    size_t rest = (size_t)(end - text);
    decimal_number number = {.count = 0};
    if (nr_same_word(text, rest, "nan"))
        *value = NAN;
    else if (nr_same_word(text, rest, "inf") || nr_same_word(text, rest, "infinity"))
        *value = sign * HUGE_VAL;
    else if (take_mantissa(&text, end, &number) && take_exponent(text, end, &number))
        *value = sign * decimal_value(&number);
    else
        return false;
    return true;
}

/* The locale's decimal mark may take several bytes. */
static void restore_decimal_point(char *text)
{
    char *mark = text + strspn(text, "-0123456789");
    if (*mark == '\0' || *mark == 'e')
        return;
    const char *fraction = mark + strcspn(mark, "0123456789");
    *mark = '.';
    memmove(mark + 1, fraction, strlen(fraction) + 1);
}

const char *nr_format_real(double value, char text[NR_REAL_SIZE])
{
    if (!isfinite(value)) {
        snprintf(text, NR_REAL_SIZE, "%s", isnan(value) ? "nan" : value < 0 ? "-inf" : "inf");
        return text;
    }
    double back = NAN;
    for (int digits = 15; digits <= 17 && back != value; digits++) {
        snprintf(text, NR_REAL_SIZE, "%.*g", digits, value);
        restore_decimal_point(text);
        nr_parse_real(text, strlen(text), &back);
    }
    return text;
}

double nr_complement(double x)
{
    double digits = round(x * 1e15);
    return digits / 1e15 == x ? (1e15 - digits) / 1e15 : 1 - x;
}
