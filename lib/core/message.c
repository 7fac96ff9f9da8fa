/* Errors, warnings, and the argument checks that produce them. */
#include "core/context.h"

#include "core/number.h"

#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <string.h>

/* Cuts a long message between characters, so that it stays UTF-8. */
NR_PRINTF(2, 0) static void format_message(char *text, const char *format, va_list arguments)
{
    // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): both callers start the list
    if (vsnprintf(text, NR_MESSAGE_SIZE, format, arguments) < NR_MESSAGE_SIZE)
        return;
    size_t end = NR_MESSAGE_SIZE - sizeof "...";
    while (end > 0 && ((unsigned char)text[end] & 0xC0) == 0x80)
        end--;
    memcpy(text + end, "...", sizeof "...");
}

void nr_set_error(netrel_context *context, const char *format, ...)
{
    if (!context)
        return;
    char text[NR_MESSAGE_SIZE]; /* apart, so that a message may quote the one before it */
    va_list arguments;
    va_start(arguments, format);
    format_message(text, format, arguments);
    va_end(arguments);
    memcpy(context->error, text, strlen(text) + 1);
}

void nr_warn(netrel_context *context, const char *format, ...)
{
    if (context->warning_count == NR_MAX_WARNINGS)
        return;
    char *text = context->warnings[context->warning_count];
    va_list arguments;
    va_start(arguments, format);
    format_message(text, format, arguments);
    va_end(arguments);
    for (int32_t i = 0; i < context->warning_count; i++)
        if (strcmp(context->warnings[i], text) == 0)
            return;
    if (++context->warning_count == NR_MAX_WARNINGS)
        snprintf(text, NR_MESSAGE_SIZE, "further warnings are left out");
}

const char *netrel_context_error(const netrel_context *context)
{
    return context ? context->error : "the context is NULL";
}

const char *netrel_context_warning(const netrel_context *context, int32_t index)
{
    return context && index >= 0 && index < context->warning_count ? context->warnings[index]
                                                                   : NULL;
}

void netrel_context_clear_warnings(netrel_context *context)
{
    if (context)
        context->warning_count = 0;
}

netrel_status nr_check_output(netrel_context *context, const char *what, const void *array,
                              int64_t length, int64_t expected)
{
    if (length < 0)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "the length of the %s is negative", what);
    if (length < expected)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the array of %s has length %" PRId64 ", but needs %" PRId64, what, length,
                       expected);
    if (!array && expected > 0)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "the array of %s is NULL", what);
    return NETREL_OK;
}

netrel_status nr_check_input(netrel_context *context, const char *what, const void *array,
                             int64_t length, int64_t expected)
{
    if (length > expected)
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "the array of %s has length %" PRId64 ", but must have %" PRId64, what,
                       length, expected);
    return nr_check_output(context, what, array, length, expected);
}

netrel_status nr_copy_out(netrel_context *context, const char *what, void *array, int64_t length,
                          const void *source, int64_t count, size_t size)
{
    NR_TRY(nr_check_output(context, what, array, length, count));
    if (count > 0)
        memcpy(array, source, (size_t)count * size);
    return NETREL_OK;
}

netrel_status nr_check_memory(netrel_context *context, const char *what, double bytes)
{
    double limit = (double)context->settings.memory_limit;
    if (bytes <= limit)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_LIMIT, "%s needs %s MB, over the memory limit of %s MB",
                   what, NR_REAL(ceil(bytes / 1e3) / 1e3), NR_REAL(floor(limit / 1e3) / 1e3));
}
