/* The version, and the names of enumerators. */
#include "core/context.h"

#define SPELL_DIGITS(number) #number
#define SPELL(number) SPELL_DIGITS(number)

const char *netrel_version_string(void)
{
    return SPELL(NETREL_VERSION_MAJOR) "." SPELL(NETREL_VERSION_MINOR) "." SPELL(
        NETREL_VERSION_PATCH);
}

int32_t netrel_version_number(void)
{
    return NETREL_VERSION_MAJOR * 10000 + NETREL_VERSION_MINOR * 100 + NETREL_VERSION_PATCH;
}

static const char *spell_from(const char *const *names, size_t count, int32_t value)
{
    return value >= 0 && (size_t)value < count ? names[value] : NULL;
}

const char *netrel_status_name(netrel_status status)
{
    static const char *const names[] = {
        "ok",         "bad argument", "out of memory", "input or output failed",
        "bad format", "not found",    "limit reached", "unsupported",
        "cancelled",  "mismatch"};
    const char *name = spell_from(names, NR_COUNT(names), status);
    return name ? name : "unknown status";
}

const char *netrel_method_name(int32_t method)
{
    static const char *const names[] = {"auto",  "exact",  "overlap", "spectrum",
                                        "crude", "turnip", "sweep",   "cuts"};
    return spell_from(names, NR_COUNT(names), method);
}

const char *netrel_stop_name(int32_t stop)
{
    static const char *const names[] = {"complete",   "samples",   "rel-error",
                                        "time-limit", "cancelled", "memory-limit"};
    return spell_from(names, NR_COUNT(names), stop);
}
