#include "core/big_integer.h"

#include <math.h>

enum { DECIMAL_GROUP = 9, DECIMAL_GROUP_BASE = 1000000000 };

int32_t nr_big_length(const uint32_t *a, int32_t limbs)
{
    while (limbs > 0 && a[limbs - 1] == 0)
        limbs--;
    return limbs;
}

bool nr_big_is_negative(const uint32_t *a, int32_t limbs)
{
    return a[limbs - 1] >> 31;
}

void nr_big_add(uint32_t *a, const uint32_t *b, int32_t limbs)
{
    nr_big_sum(a, a, b, limbs);
}

void nr_big_subtract(uint32_t *a, const uint32_t *b, int32_t limbs)
{
    nr_big_difference(a, a, b, limbs);
}

void nr_big_negate(uint32_t *a, int32_t limbs)
{
    for (int32_t i = 0; i < limbs; i++)
        a[i] = ~a[i];
    nr_big_scale(a, limbs, 1, 1);
}

uint32_t nr_big_scale(uint32_t *a, int32_t limbs, uint32_t factor, uint32_t term)
{
    uint64_t carry = term;
    for (int32_t i = 0; i < limbs; i++, carry >>= 32)
        a[i] = (uint32_t)(carry += (uint64_t)a[i] * factor);
    return (uint32_t)carry;
}

uint32_t nr_big_divide(uint32_t *a, int32_t limbs, uint32_t divisor)
{
    uint64_t rest = 0;
    for (int32_t i = nr_big_length(a, limbs) - 1; i >= 0; i--) {
        rest = rest << 32 | a[i];
        a[i] = (uint32_t)(rest / divisor);
        rest %= divisor;
    }
    return (uint32_t)rest;
}

void nr_big_add_product(uint32_t *sum, const uint32_t *a, int32_t a_limbs, const uint32_t *b,
                        int32_t b_limbs)
{
    a_limbs = nr_big_length(a, a_limbs);
    b_limbs = a_limbs ? nr_big_length(b, b_limbs) : 0;
    for (int32_t j = 0; j < b_limbs; j++) {
        uint64_t carry = 0;
        uint32_t *place = sum + j;
        for (int32_t i = 0; i < a_limbs; i++, place++, carry >>= 32)
            *place = (uint32_t)(carry += (uint64_t)a[i] * b[j] + *place);
        for (; carry; place++, carry >>= 32)
            *place = (uint32_t)(carry += *place);
    }
}

/* The top three digits, and how many bits lie below them. */
static double leading_digits(const uint32_t *a, int32_t limbs, int *exponent)
{
    int32_t length = nr_big_length(a, limbs), lowest = NR_MAX(length - 3, 0);
    double value = 0;
    for (int32_t i = length - 1; i >= lowest; i--)
        value = value * 0x1p32 + a[i];
    *exponent = 32 * lowest;
    return value;
}

double nr_big_value(const uint32_t *a, int32_t limbs)
{
    int exponent;
    double leading = leading_digits(a, limbs, &exponent);
    return ldexp(leading, exponent);
}

double nr_big_ratio(const uint32_t *a, const uint32_t *b, int32_t limbs)
{
    int above, below;
    double ratio = leading_digits(a, limbs, &above) / leading_digits(b, limbs, &below);
    return ldexp(ratio, above - below);
}

static void reverse_text(char *first, char *last)
{
    for (; first < last; first++, last--) {
        char kept = *first;
        *first = *last;
        *last = kept;
    }
}

void nr_big_print(nr_buffer *buffer, uint32_t *a, int32_t limbs)
{
    if (nr_big_is_negative(a, limbs)) {
        nr_buffer_add(buffer, "-", 1);
        nr_big_negate(a, limbs);
    }
    size_t start = buffer->length;
    do {
        uint32_t group = nr_big_divide(a, limbs, DECIMAL_GROUP_BASE);
        limbs = nr_big_length(a, limbs);
        char digits[DECIMAL_GROUP];
        size_t count = 0;
        for (; count < DECIMAL_GROUP && (count == 0 || group > 0 || limbs > 0); group /= 10)
            digits[count++] = (char)('0' + group % 10);
        nr_buffer_add(buffer, digits, count);
    } while (limbs > 0);
    if (buffer->length > start)
        reverse_text(buffer->text + start, buffer->text + buffer->length - 1);
}

bool nr_big_parse(const char *text, size_t length, uint32_t *a, int32_t limbs)
{
    int32_t used = 0;
    for (size_t i = 0; i < length;) {
        uint32_t group = 0, base = 1;
        for (; i < length && base < DECIMAL_GROUP_BASE; i++, base *= 10) {
            if (text[i] < '0' || text[i] > '9')
                return false;
            group = group * 10 + (uint32_t)(text[i] - '0');
        }
        uint32_t carry = nr_big_scale(a, used, base, group);
        if (carry && used == limbs - 1) /* the top digit is kept for the sign and for scaling */
            return false;
        if (carry)
            a[used++] = carry;
    }
    return length > 0;
}
