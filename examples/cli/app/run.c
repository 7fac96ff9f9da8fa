#include "app/run.h"

#include "app/options.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#define METHODS "auto|exact|overlap|spectrum|crude|turnip|sweep|cuts"

const cli_option cli_run_options[] = {
    CLI_HEADING(CLI_ON_METHODS),
    {"method", "M", "auto (default), exact, overlap, spectrum, crude, turnip, sweep or cuts"},
    {"samples", "N", "stop after N samples, such as 1e6"},
    {"rel-error", "E", "stop at this standard error over the smaller of Q and R"},
    {"time-limit", "SECONDS", "stop after this long"},
    {"memory-limit", "SIZE", "the most for an exact method's tables (default 2G)"},
    {"sweep-width", "N", "states that the sampled sweep keeps (default: chosen for you)"},
    {"seed", "N", "the seed of the random numbers (default 1)"},
    {"threads", "N", "threads to use (default: all)"},
    {NULL, NULL, NULL},
};

const cli_option cli_output_options[] = {
    CLI_HEADING(CLI_ON_OUTPUT),
    {"json", NULL, "write JSON, with 17 significant digits"},
    {"csv", NULL, "write the table as CSV"},
    {NULL, NULL, NULL},
};

static const double quiet_seconds = 0.5; /* short runs show no progress */
static const double redraw_seconds = 0.1;
static const double moment_seconds = 0.05;
static const double grace_seconds = 0.05; /* past a limit or Ctrl-C, for what is quick */

static volatile sig_atomic_t cancel_wanted;
static bool was_interrupted, progress_shown;
static double start_time, next_redraw, paused_limit, reserved_seconds;
static double interrupt_time = INFINITY;

static double now(void)
{
#ifdef _WIN32
    return (double)clock() / CLOCKS_PER_SEC; /* wall time there */
#else
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
#endif
}

/* A second Ctrl-C ends the program at once. A second SIGTERM does not, as it may be sent both to a
 * process and to its group. */
static void note_interrupt(int number)
{
    cancel_wanted = 1;
    if (number == SIGINT)
        signal(number, SIG_DFL);
}

static void catch_signals(void)
{
    signal(SIGINT, note_interrupt);
#ifndef _WIN32
    struct sigaction action = {.sa_handler = note_interrupt};
    sigemptyset(&action.sa_mask);
    sigaction(SIGTERM, &action, NULL);
    signal(SIGXFSZ, SIG_IGN); /* past a limit on the size of files, the write fails instead */
#endif
}

bool cli_interrupted(void)
{
    if (cancel_wanted)
        interrupt_time = fmin(interrupt_time, now());
    return was_interrupted || cancel_wanted;
}

static int32_t show_progress(void *user, const char *stage, double fraction)
{
    (void)user;
    double time = now();

    if (time >= next_redraw) {
        fprintf(stderr, "\r\033[K%s: %.0f%% after %.0f s", stage, 100 * fraction,
                time - start_time);
        progress_shown = true;
        next_redraw = time + redraw_seconds;
    }
    return cli_interrupted() && cancel_wanted;
}

void cli_clear_progress(void)
{
    if (progress_shown)
        fputs("\r\033[K", stderr);
    progress_shown = false;
}

static void check_setting(cli *app, const char *name, bool positive, netrel_status status)
{
    if (status != NETREL_OK)
        cli_usage(app, "--%s: %s", name, cli_error_text(app));
    if (!positive)
        cli_usage(app, "--%s must be more than 0", name);
}

static void set_integer(cli *app, const char *name, int32_t option, uint64_t least)
{
    uint64_t value = cli_integer(app, name, 0);
    if (cli_has(app, name))
        check_setting(app, name, value >= least,
                      netrel_context_set_integer(app->context, option, value));
}

static void set_real(cli *app, const char *name, int32_t option)
{
    double value = cli_real(app, name, 0);
    if (cli_has(app, name))
        check_setting(app, name, value > 0, netrel_context_set_real(app->context, option, value));
}

void cli_configure(cli *app)
{
    cli_exclusive(app, "json", "csv");
    app->json = cli_has(app, "json");
    app->csv = cli_has(app, "csv");
    uint64_t method = (uint64_t)cli_choice(app, "method", METHODS, NETREL_METHOD_AUTO);
    cli_check(app, netrel_context_set_integer(app->context, NETREL_OPTION_METHOD, method));
    cli_check(app, netrel_context_set_integer(app->context, NETREL_OPTION_THREADS, 0));
    set_integer(app, "threads", NETREL_OPTION_THREADS, 0);
    set_integer(app, "seed", NETREL_OPTION_SEED, 0);
    set_integer(app, "samples", NETREL_OPTION_SAMPLES, 1);
    set_integer(app, "memory-limit", NETREL_OPTION_MEMORY_LIMIT, 1);
    set_integer(app, "sweep-width", NETREL_OPTION_SWEEP_WIDTH, 1);
    set_real(app, "rel-error", NETREL_OPTION_REL_ERROR);
    set_real(app, "time-limit", NETREL_OPTION_TIME_LIMIT);
    start_time = now();
    next_redraw = isatty(fileno(stderr)) ? start_time + quiet_seconds : INFINITY;
    cli_check(app, netrel_context_set_progress(app->context, show_progress, NULL));
    catch_signals();
}

double cli_time_left(cli *app)
{
    return cli_real(app, "time-limit", INFINITY) - reserved_seconds - (now() - start_time);
}

bool cli_is_overdue(cli *app)
{
    return cli_time_left(app) < -grace_seconds ||
           (cli_interrupted() && now() > interrupt_time + grace_seconds);
}

void cli_allot_time(cli *app, int32_t calls_left)
{
    was_interrupted = cli_interrupted();
    cancel_wanted = 0;
    double limit = cli_real(app, "time-limit", 0);
    if (limit == 0 && !was_interrupted)
        return;
    double share =
        fmax(floor(1000 * cli_time_left(app)) / 1000, fmin(limit, moment_seconds)) / calls_left;
    cli_check(app, netrel_context_set_real(app->context, NETREL_OPTION_TIME_LIMIT,
                                           was_interrupted ? moment_seconds : share));
}

void cli_start_writing(cli *app)
{
    cli_check(app, netrel_context_set_progress(app->context, NULL, NULL));
    cli_check(app, netrel_context_get_real(app->context, NETREL_OPTION_TIME_LIMIT, &paused_limit));
    cli_check(app, netrel_context_set_real(app->context, NETREL_OPTION_TIME_LIMIT, 0));
}

void cli_end_writing(cli *app)
{
    cli_check(app, netrel_context_set_progress(app->context, show_progress, NULL));
    cli_check(app, netrel_context_set_real(app->context, NETREL_OPTION_TIME_LIMIT, paused_limit));
}

void cli_reserve_time(double seconds)
{
    reserved_seconds = seconds;
}

void cli_reserve_rows(cli *app, double rows)
{
    const double row_seconds = 2e-6;
    cli_reserve_time(app->json || app->csv ? rows * row_seconds : 0);
}
