#include "support.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static char case_in_hand[256];

void describe_case(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): started on the line above
    vsnprintf(case_in_hand, sizeof case_in_hand, format, arguments);
    va_end(arguments);
}

void fail_at(const char *file, int line, const char *format, ...)
{
    char message[1024];
    va_list arguments;
    va_start(arguments, format);
    // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): started on the line above
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    ck_abort_msg("%s:%d: %s [%s]", file, line, message, case_in_hand);
    abort();
}

void expect_status_at(const char *file, int line, netrel_status got, netrel_status want,
                      const char *words)
{
    const char *error = netrel_context_error(ctx);
    if (got != want || !strstr(error, words))
        fail_at(file, line, "got %s (%s), not %s (%s)", netrel_status_name(got), error,
                netrel_status_name(want), words);
}

void expect_within_at(const char *file, int line, double got, double want, double absolute,
                      double relative)
{
    if (got != want && !(isfinite(want) && fabs(got - want) <= absolute + relative * fabs(want)))
        fail_at(file, line, "got %.17g, not %.17g within %g", got, want,
                absolute + relative * fabs(want));
}
