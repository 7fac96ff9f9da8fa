/* Numbers to and from text, against the C library in the C locale. */
#include "oracle.h"

#include "core/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static double parse(const char *text)
{
    double value = 0;
    describe_case("%s", text);
    expect(nr_parse_real(text, strlen(text), &value));
    return value;
}

START_TEST(parsing_agrees_with_strtod)
{
    const char *texts[] = {
        "0",
        "-0.0",
        "+7",
        "1.E-05",
        ".5",
        "5.",
        "1e400",
        "1e-400",
        "4.9e-324",
        "INF",
        "-Infinity",
        "0.000000000000000000001",
        "123456789012345678901234567890",
        "1e99999999999999999999",
        "3.14159265358979323846264338327950288419716939937510582097494459230781640628"};
    for (int32_t i = 0; i < LENGTH(texts); i++)
        expect(parse(texts[i]) == strtod(texts[i], NULL));
    expect(isnan(parse("NaN")));
    uint64_t state = 1;
    char text[64];
    for (int i = 0; i < 20000; i++) {
        snprintf(text, sizeof text, "%.*e", draw_below(&state, 20),
                 ldexp(draw_unit(&state), draw_below(&state, 200) - 100));
        expect(parse(text) == strtod(text, NULL));
    }
}
END_TEST

START_TEST(other_text_is_not_a_number)
{
    const char *texts[] = {"",    "-",     ".",    "e5", "1e",  "1e+",
                           "1,5", "1.2.3", "0x10", "1 ", "--1", "infx"};
    for (int32_t i = 0; i < LENGTH(texts); i++) {
        double value = 7;
        expect(!nr_parse_real(texts[i], strlen(texts[i]), &value) && value == 7);
    }
}
END_TEST

START_TEST(formatting_is_short_and_reads_back)
{
    ck_assert_str_eq(NR_REAL(0.1), "0.1");
    ck_assert_str_eq(NR_REAL(-1e-18), "-1e-18");
    ck_assert_str_eq(NR_REAL(-INFINITY), "-inf");
    ck_assert_str_eq(NR_REAL(NAN), "nan");
    uint64_t state = 2;
    for (int i = 0; i < 5000; i++) {
        double value = ldexp(draw_unit(&state), draw_below(&state, 2000) - 1000);
        expect(strtod(NR_REAL(value), NULL) == value);
    }
}
END_TEST

START_TEST(a_short_decimal_has_an_exact_complement)
{
    expect(nr_complement(0.999999999) == 1e-9);
    expect(nr_complement(0.9) == 0.1);
    expect(nr_complement(0) == 1 && nr_complement(1) == 0 && nr_complement(1e-18) == 1);
    expect(nr_complement(1 - 0x1p-52) == 0x1p-52);
}
END_TEST

TESTS(parsing_agrees_with_strtod, other_text_is_not_a_number, formatting_is_short_and_reads_back,
      a_short_decimal_has_an_exact_complement)
