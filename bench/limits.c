/* How far each command overshoots --time-limit and Ctrl-C on large networks, output included. */
#include "harness/harness.h"

#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static const double limit_seconds = 1, allowed_seconds = 0.25;

static const char *const commands[] = {
    "reliability --q 0.01 --terminals 3000,9000",
    "importance --q 0.01 --terminals 3000,9000 --json",
    "service --q 0.01 --sources 3000 --json",
    "spectrum --terminals 3000,9000 --json",
    "sets --terminals 3000,9000",
    "multistate --terminals 3000,9000 --states 0.9,0.09",
    "ternary --strong 3000,3001 --weak 3000,9000 --states 0.9,0.09 --json",
    "lifetime --terminals 3000,9000 --exponential 1",
    "availability --terminals 3000,9000 --mtbf 99 --mttr 1",
    "design --q 0.01 --target 0.9999",
    "design --q 0.01 --terminals 3000,9000 --budget 50",
    "report --q 0.01 --terminals 3000,9000",
};

/* A grid in which every second link between two rows is missing, as in a plan of streets. */
static void write_grid(FILE *file, int side, bool thinned)
{
    for (int node = 0; node < side * side; node++) {
        if (node % side < side - 1)
            fprintf(file, "%d %d\n", node + 1, node + 2);
        if (node + side < side * side && !(thinned && (node / side + node % side) % 2))
            fprintf(file, "%d %d\n", node + 1, node + side + 1);
    }
}

/* The seconds that a command runs past the limit, or past a Ctrl-C at that time. */
static double overshoot(const char *command, const char *path, bool interrupted)
{
    char line[1024];
    snprintf(line, sizeof line, "exec '%s' %s %s --threads 1 --time-limit %g >/dev/null 2>&1",
             NETREL_COMMAND, command, path, interrupted ? 20 : limit_seconds);
    double start = wall_seconds();
    pid_t child = fork();
    if (child == 0) {
        execl("/bin/sh", "sh", "-c", line, (char *)NULL);
        _exit(127);
    }
    if (child > 0 && interrupted) {
        nanosleep(&(struct timespec){.tv_sec = (time_t)limit_seconds}, NULL);
        kill(child, SIGINT);
    }
    int status = 0;
    if (child < 0 || waitpid(child, &status, 0) < 0 || !WIFEXITED(status) ||
        WEXITSTATUS(status) > 1)
        return NAN;
    return fmax(wall_seconds() - start - limit_seconds, 0);
}

static void measure_network(const char *title, int side, bool thinned)
{
    char path[] = "/tmp/netrel-limits-XXXXXX";
    FILE *file = fdopen(mkstemp(path), "w");
    if (!file) {
        perror(path);
        exit(EXIT_FAILURE);
    }
    write_grid(file, side, thinned);
    fclose(file);
    print_heading(title);
    for (int32_t i = 0; i < LENGTH(commands); i++) {
        if (!is_wanted(commands[i]))
            continue;
        double late = overshoot(commands[i], path, false),
               after = overshoot(commands[i], path, true);
        printf("%-70s %5.2f s past the limit, %5.2f s past Ctrl-C%s\n", commands[i], late, after,
               late <= allowed_seconds && after <= allowed_seconds ? "" : "  LATE");
        fflush(stdout);
    }
    remove(path);
}

void run_benchmark(void)
{
    measure_network("Stopping after 1 s on the 100x100 grid", 100, false);
    measure_network("Stopping after 1 s on 100,000 road-like links", 258, true);
}
