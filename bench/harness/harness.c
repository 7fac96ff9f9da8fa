/* A benchmark's arguments, clocks and output. */
#include "harness.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { TIMINGS = 5 };

netrel_context *ctx;
static char **arguments;

static char **find_flag(const char *flag)
{
    char **word = arguments;
    while (*word && strcmp(*word, flag) != 0)
        word++;
    return *word ? word : NULL;
}

bool has_flag(const char *flag)
{
    return find_flag(flag) != NULL;
}

const char *flag_value(const char *flag)
{
    char **word = find_flag(flag);
    return word ? word[1] : NULL;
}

bool is_wanted(const char *name)
{
    const char *word = flag_value("--only");
    return !word || strstr(name, word);
}

void must(netrel_status status)
{
    if (status == NETREL_OK)
        return;
    fprintf(stderr, "benchmark failed: %s\n", netrel_context_error(ctx));
    exit(EXIT_FAILURE);
}

void *must_alloc(size_t count, size_t size)
{
    void *memory = calloc(count + 1, size);
    if (memory)
        return memory;
    fputs("benchmark failed: out of memory\n", stderr);
    exit(EXIT_FAILURE);
}

void set_integer(int32_t option, uint64_t value)
{
    must(netrel_context_set_integer(ctx, option, value));
}

void set_real(int32_t option, double value)
{
    must(netrel_context_set_real(ctx, option, value));
}

static double read_clock(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

double cpu_seconds(void)
{
    return read_clock(CLOCK_PROCESS_CPUTIME_ID);
}

double wall_seconds(void)
{
    return read_clock(CLOCK_MONOTONIC);
}

static double time_repeats(void (*work)(void *), void *argument, long repeats)
{
    double start = cpu_seconds();
    for (long i = 0; i < repeats; i++)
        work(argument);
    return (cpu_seconds() - start) / (double)repeats;
}

double time_call(void (*work)(void *), void *argument, double budget)
{
    double end = cpu_seconds() + budget, best = time_repeats(work, argument, 1);
    for (int i = 0; i < TIMINGS && cpu_seconds() < end; i++)
        best = fmin(best,
                    time_repeats(work, argument, 1 + (long)(budget / TIMINGS / fmax(best, 1e-7))));
    return best;
}

void print_heading(const char *title)
{
    printf("\n%s\n", title);
}

void print_ratio(const char *name, double ratio, double target, const char *format, ...)
{
    char measured[256];
    va_list values;
    va_start(values, format);
    // NOLINTNEXTLINE(clang-analyzer-valist.Uninitialized): started on the line above
    vsnprintf(measured, sizeof measured, format, values);
    va_end(values);
    printf("  %-34s %-48s %8.*fx", name, measured, ratio < 10 ? 2 : ratio < 100, ratio);
    if (target > 0)
        printf("  target %.4gx: %s", target, ratio >= target ? "met" : "MISSED");
    putchar('\n');
}

int main(int argc, char **argv)
{
    arguments = argv + (argc > 0);
    setvbuf(stdout, NULL, _IOLBF, 0);
    must(netrel_context_new(NULL, &ctx));
    run_benchmark();
    netrel_context_free(ctx);
    return EXIT_SUCCESS;
}
