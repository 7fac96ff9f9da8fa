/* Settings, messages and names. */
#include "support.h"

#include "core/context.h"

#include <math.h>
#include <string.h>

START_TEST(settings_read_back)
{
    uint64_t integer = 0;
    double real = 0;
    set_integer(NETREL_OPTION_SEED, UINT64_MAX);
    expect_ok(netrel_context_get_integer(ctx, NETREL_OPTION_SEED, &integer));
    expect(integer == UINT64_MAX);
    expect_ok(netrel_context_get_integer(ctx, NETREL_OPTION_THREADS, &integer));
    expect(integer == 1);
    set_integer(NETREL_OPTION_ISA, NETREL_ISA_BEST);
    expect_ok(netrel_context_get_integer(ctx, NETREL_OPTION_ISA, &integer));
    expect(integer >= NETREL_ISA_PORTABLE);
    set_real(NETREL_OPTION_TIME_LIMIT, 2.5);
    expect_ok(netrel_context_get_real(ctx, NETREL_OPTION_TIME_LIMIT, &real));
    expect(real == 2.5);
}
END_TEST

START_TEST(bad_settings_are_refused)
{
    expect_error(netrel_context_set_integer(ctx, 99, 1), NETREL_ERROR_ARGUMENT, "no option 99");
    expect_error(netrel_context_set_integer(ctx, NETREL_OPTION_METHOD, 8), NETREL_ERROR_ARGUMENT,
                 "outside");
    expect_error(netrel_context_set_real(ctx, NETREL_OPTION_SEED, 1), NETREL_ERROR_ARGUMENT,
                 "integer option");
    expect_error(netrel_context_set_real(ctx, NETREL_OPTION_REL_ERROR, NAN), NETREL_ERROR_ARGUMENT,
                 "nan");
    expect_error(netrel_context_get_real(ctx, NETREL_OPTION_REL_ERROR, NULL), NETREL_ERROR_ARGUMENT,
                 "NULL");
    expect(netrel_context_set_integer(NULL, NETREL_OPTION_SEED, 1) == NETREL_ERROR_ARGUMENT);
    netrel_context *other = NULL;
    expect(netrel_context_new(&(netrel_allocator){.size = 8}, &other) == NETREL_ERROR_ARGUMENT &&
           !other);
}
END_TEST

START_TEST(warnings_gather_without_repeats)
{
    nr_warn(ctx, "once");
    nr_warn(ctx, "once");
    expect(!netrel_context_warning(ctx, 1));
    for (int i = 0; i < 100; i++)
        nr_warn(ctx, "number %d", i);
    ck_assert_str_eq(netrel_context_warning(ctx, 31), "further warnings are left out");
    expect(!netrel_context_warning(ctx, 32) && !netrel_context_warning(ctx, -1));
    netrel_context_clear_warnings(ctx);
    expect(!netrel_context_warning(ctx, 0));
}
END_TEST

START_TEST(a_long_message_is_cut_between_characters)
{
    nr_set_error(ctx, "%505s%s", "", "\xc3\xa9\xc3\xa9\xc3\xa9\xc3\xa9");
    const char *text = netrel_context_error(ctx);
    ck_assert_str_eq(text + strlen(text) - 5, "\xc3\xa9...");
}
END_TEST

START_TEST(enumerators_have_names)
{
    ck_assert_str_eq(netrel_version_string(), NETREL_PROJECT_VERSION);
    expect(netrel_version_number() / 10000 == NETREL_VERSION_MAJOR);
    ck_assert_str_eq(netrel_status_name(NETREL_ERROR_MISMATCH), "mismatch");
    ck_assert_str_eq(netrel_status_name(-1), "unknown status");
    ck_assert_str_eq(netrel_method_name(NETREL_METHOD_SWEEP), "sweep");
    ck_assert_str_eq(netrel_stop_name(NETREL_STOP_MEMORY), "memory-limit");
    expect(!netrel_method_name(8) && !netrel_stop_name(6));
}
END_TEST

TESTS(settings_read_back, bad_settings_are_refused, warnings_gather_without_repeats,
      a_long_message_is_cut_between_characters, enumerators_have_names)
