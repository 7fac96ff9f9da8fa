/* The inside of a context: settings, errors, and the clock and cancel flag of the running call. */
#ifndef NR_CORE_CONTEXT_H
#define NR_CORE_CONTEXT_H

#include "core/budget.h"
#include "core/pool.h"

#include <netrel/estimate.h>

#include <stdio.h>

#if defined(__MINGW32__)
#define NR_PRINTF(text, first) __attribute__((format(__MINGW_PRINTF_FORMAT, text, first)))
#elif defined(__GNUC__)
#define NR_PRINTF(text, first) __attribute__((format(printf, text, first)))
#else
#define NR_PRINTF(text, first)
#endif

#define NR_MIN(a, b) ((a) < (b) ? (a) : (b))
#define NR_MAX(a, b) ((a) > (b) ? (a) : (b))
#define NR_COUNT(array) (sizeof(array) / sizeof *(array))

enum { NR_MESSAGE_SIZE = 512, NR_MAX_WARNINGS = 32 };

typedef struct nr_settings {
    uint64_t method, seed, samples, memory_limit, threads, isa, sweep_width;
    double rel_error, time_limit;
} nr_settings;

struct netrel_context {
    nr_pool pool;
    netrel_allocator allocator;
    nr_settings settings;
    nr_budget call; /* of the whole running call; only nr_begin writes it */
    double started; /* the running call's time limit counts from here */
    bool cancelled;
    netrel_progress_fn progress;
    void *progress_user;
    char error[NR_MESSAGE_SIZE];
    int32_t warning_count;
    char warnings[NR_MAX_WARNINGS][NR_MESSAGE_SIZE];
};

/* Messages format a double as "%s" with NR_REAL, since %g follows the locale. */
void nr_set_error(netrel_context *context, const char *format, ...) NR_PRINTF(2, 3);
void nr_warn(netrel_context *context, const char *format, ...) NR_PRINTF(2, 3);

/* Records a message and has the value `status`. A macro, so that analyzers see that value. */
#define nr_fail(context, status, ...) (nr_set_error(context, __VA_ARGS__), (status))
#define nr_out_of_memory(context) nr_fail(context, NETREL_ERROR_MEMORY, "out of memory")

#define NR_TRY(call)                                                                               \
    do {                                                                                           \
        netrel_status tried = (call);                                                              \
        if (tried != NETREL_OK)                                                                    \
            return tried;                                                                          \
    } while (0)

/* Opens a public function: refuses a NULL context, or NULL among the pointers that follow. */
#define NR_NEED(context, pointers)                                                                 \
    do {                                                                                           \
        if (!(context) || !(pointers))                                                             \
            return nr_fail(context, NETREL_ERROR_ARGUMENT,                                         \
                           "%s: got NULL for an argument among: %s", __func__, #pointers);         \
    } while (0)

/* An input array has exactly the expected length; an output array at least that. */
netrel_status nr_check_input(netrel_context *context, const char *what, const void *array,
                             int64_t length, int64_t expected);
netrel_status nr_check_output(netrel_context *context, const char *what, const void *array,
                              int64_t length, int64_t expected);

/* Checks an output array and fills it with `count` elements. */
netrel_status nr_copy_out(netrel_context *context, const char *what, void *array, int64_t length,
                          const void *source, int64_t count, size_t size);

/* Refuses a table of this size if it passes the memory limit. */
netrel_status nr_check_memory(netrel_context *context, const char *what, double bytes);

#endif
