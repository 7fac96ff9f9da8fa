/* Every option that takes a number or a column has the same syntax. */
#include "command.h"

#include <string.h>

/* Each line ends where the value goes, and gives this result if the value is 0.5. */
static const struct {
    const char *command, *options, *key;
    double result;
} uses[] = {
    {"reliability", "--q-from ", "unreliability", 0.5},
    {"reliability", "--mtbf-from 1.5,", "unreliability", 0.25},
    {"reliability", "--per-length 2 --length ", "reliability", 0.36787944117144233},
    {"availability", "--mtbf 1.5 --mttr ", "unavailability", 0.25},
    {"lifetime", "--exponential ", "mean", 2},
    {"multistate", "--states 0.25,", "states.1", 0.5},
    {"design", "--budget 1 --cost ", "cost", 0.5},
    {"design", "--budget 1 --raise-to ", "after", 0.5},
    {"design", "--budget 1 --raise-to-q ", "after", 0.5},
};

static command_result run_with(int32_t use, const char *value)
{
    return run_line(
        "printf 'from,to,p,Half,km,a*b\\na,b,0.25,0.5,4,0.5\\n' | netrel %s - --json %s'%s'",
        uses[use].command, uses[use].options, value);
}

START_TEST(every_form_serves_every_option)
{
    static const char *const halves[] = {"0.5", "half", "km*0.125", "a*b", "a*b*1", "p*2"};
    for (int32_t use = 0; use < LENGTH(uses); use++)
        for (int32_t i = 0; i < LENGTH(halves); i++) {
            command_result result = run_with(use, halves[i]);
            expect(result.status == 0);
            expect_relative(json_number(result.out, uses[use].key), uses[use].result, 1e-9);
        }
}
END_TEST

START_TEST(every_option_names_a_bad_value)
{
    static const char *const bad[][2] = {{"mile", "\"mile\""},
                                         {"mile*2", "\"mile\""},
                                         {"km*x", "\"x\" is not a number"},
                                         {"km*nan", "\"nan\" is not a number"},
                                         {"nan", "\"nan\""}};
    for (int32_t use = 0; use < LENGTH(uses); use++)
        for (int32_t i = 0; i < LENGTH(bad); i++) {
            command_result result = run_with(use, bad[i][0]);
            expect(result.status != 0 && strstr(result.err, bad[i][1]));
        }
    expect_refusal("netrel design road.txt --q 0.1 --budget 1 --cost 0,5", 2, "decimal point");
}
END_TEST

TESTS(every_form_serves_every_option, every_option_names_a_bad_value)
