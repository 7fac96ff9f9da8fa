#include "io/text/numeral.h"

#include "core/number.h"

#include <math.h>

enum { LONGEST_NUMERAL = 400 };

/* A numeral in ASCII, without its signs of currency and percent. A space stands for any grouping
 * mark but the point and the comma. */
typedef struct bare_numeral {
    char text[LONGEST_NUMERAL + 32];
    size_t length;
    bool percent;
} bare_numeral;

static bool strip_affix(nr_span *span, const char *affix, bool leading)
{
    size_t length = strlen(affix);
    if (span->length <= length ||
        memcmp(leading ? span->at : span->at + span->length - length, affix, length) != 0)
        return false;
    *span = nr_span_trim((nr_span){span->at + (leading ? length : 0), span->length - length});
    return true;
}

static bool strip_numeral(nr_span span, bare_numeral *bare)
{
    static const char *const currencies[] = {"$", "\xE2\x82\xAC", "\xC2\xA3", "\xC2\xA5"};
    bare->length = 0;
    bare->percent = strip_affix(&span, "%", false);
    if (strip_affix(&span, "-", true) || strip_affix(&span, "\xE2\x88\x92", true))
        bare->text[bare->length++] = '-';
    for (size_t i = 0; i < NR_COUNT(currencies); i++)
        if (strip_affix(&span, currencies[i], true) || strip_affix(&span, currencies[i], false))
            break;
    while (span.length > 0 && bare->length < LONGEST_NUMERAL) {
        size_t gap = *span.at == '\'' ? 1 : nr_space_length(span);
        if (span.length >= 3 && memcmp(span.at, "\xE2\x80\x99", 3) == 0)
            gap = 3;
        bare->text[bare->length++] = (char)(gap ? ' ' : *span.at);
        span = (nr_span){span.at + NR_MAX(gap, 1), span.length - NR_MAX(gap, 1)};
    }
    bare->text[bare->length] = '\0';
    return span.length == 0;
}

/* Skips whole digits that `group` parts into threes, or gives NULL. */
static const char *skip_grouped_digits(const char *at, char group)
{
    size_t lead = strspn(at, "0123456789");
    if (at[lead] != group)
        return at + lead;
    if (lead == 0 || lead > 3 || *at == '0')
        return NULL;
    for (at += lead; *at == group; at += 4)
        if (strspn(at + 1, "0123456789") != 3)
            return NULL;
    return at;
}

/* Reads the numeral with `mark` as its decimal mark. */
static bool read_with_mark(const bare_numeral *bare, char mark, double *value)
{
    char plain[sizeof bare->text];
    const char *digits = bare->text + (*bare->text == '-' || *bare->text == '+');
    char group = (char)(strchr(digits, ' ') ? ' ' : mark == '.' ? ',' : '.');
    const char *rest = skip_grouped_digits(digits, group);
    if (!rest || strchr(rest, group) || strchr(rest, mark == '.' ? ',' : '.'))
        return false;
    size_t length = 0;
    for (const char *at = bare->text; *at; at++)
        if (*at != group)
            plain[length++] = (char)(*at == mark ? '.' : *at);
    if (!nr_parse_real(plain, length, value))
        return false;
    if (!bare->percent)
        return true;
    /* By exponent, which rounds once, so that 99.9% is the double that 0.999 is. */
    memcpy(plain + length, "e-2", sizeof "e-2");
    if (!nr_parse_real(plain, length + 3, value))
        *value /= 100;
    return true;
}

/* The marks under which the span is a number, and its value under each. */
static int read_both_ways(nr_span span, bool percent, double *by_point, double *by_comma)
{
    bare_numeral bare;
    if (!strip_numeral(span, &bare))
        return 0;
    bare.percent |= percent;
    return (read_with_mark(&bare, '.', by_point) ? NR_MARK_POINT : 0) |
           (read_with_mark(&bare, ',', by_comma) ? NR_MARK_COMMA : 0);
}

int nr_numeral_mark(nr_span span)
{
    double by_point = 0, by_comma = 0;
    int marks = read_both_ways(nr_span_trim(span), false, &by_point, &by_comma);
    return marks == NR_MARK_EITHER && !(fabs(by_point - by_comma) > 0) ? 0 : marks;
}

static nr_numeral_kind read_numeral_word(nr_span span, double *value)
{
    int32_t truth = nr_span_among(span, "false|true|no|yes");
    if (truth) {
        *value = truth % 2 == 0;
        return NR_NUMERAL_NUMBER;
    }
    return nr_span_among(span, "|na|n/a|#n/a|<na>|null|none|\\n|-|--|?|\xE2\x80\x93|\xE2\x80\x94")
               ? NR_NUMERAL_MISSING
               : NR_NUMERAL_TEXT;
}

nr_numeral_kind nr_numeral_read(nr_span span, int marks, bool percent, double *value)
{
    span = nr_span_trim(span);
    if (span.length == 0)
        return NR_NUMERAL_MISSING;
    if (!(marks & NR_MARK_COMMA) && !percent && nr_parse_real(span.at, span.length, value))
        return NR_NUMERAL_NUMBER;
    double by_point = 0, by_comma = 0;
    int possible = read_both_ways(span, percent, &by_point, &by_comma);
    if (!possible)
        return read_numeral_word(span, value);
    if (possible == NR_MARK_EITHER && fabs(by_point - by_comma) > 0) {
        possible = marks || memchr(span.at, ',', span.length) ? marks : NR_MARK_POINT;
        if (possible != NR_MARK_POINT && possible != NR_MARK_COMMA)
            return NR_NUMERAL_AMBIGUOUS;
    }
    *value = possible == NR_MARK_COMMA ? by_comma : by_point;
    return NR_NUMERAL_NUMBER;
}

/* The digits before any exponent, without leading or trailing zeros. */
static size_t significant_digits(nr_span span, char digits[LONGEST_NUMERAL])
{
    size_t count = 0, kept = 0;
    for (size_t i = 0; i < span.length && nr_lower(span.at[i]) != 'e'; i++) {
        if (!nr_is_digit(span.at[i]) || (count == 0 && span.at[i] == '0'))
            continue;
        if (count < LONGEST_NUMERAL)
            digits[count++] = span.at[i];
        if (span.at[i] != '0')
            kept = count;
    }
    return kept;
}

double nr_numeral_complement(nr_span span, double value)
{
    char text[LONGEST_NUMERAL + 1] = ".", *digits = text + 1;
    size_t count = significant_digits(span, digits);
    if (!(value >= 0 && value <= 1) || (value == 0) != (count == 0))
        return NAN;
    if (value <= 0.5)
        return nr_complement(value);
    if (digits[0] == '1')
        return count == 1 ? 0 : NAN;
    for (size_t i = 0; i < count; i++)
        digits[i] = (char)('9' - digits[i] + '0' + (i + 1 == count));
    double complement = 0;
    nr_parse_real(text, count + 1, &complement);
    return complement > 0 ? complement : NAN;
}
