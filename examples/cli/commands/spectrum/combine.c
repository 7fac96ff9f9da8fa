/* netrel combine: the spectrum of a system made of others. */
#include "commands/commands.h"

#include "app/options.h"
#include "app/run.h"
#include "commands/spectrum/view.h"

#include <limits.h>
#include <string.h>

static const cli_option options[] = {
    {"levels", "I,...", "the level of each part, from 1; needed if a part has several"},
    {"time-limit", "SECONDS", "give up after this long"},
    {"memory-limit", "SIZE", "the most for a spectrum's tables (default 2G)"},
    {NULL, NULL, NULL},
};

static int32_t read_connection(cli *app)
{
    static const char *const words[] = {"series", "parallel", "recurrent"}; /* by value */
    for (int32_t connection = 0; connection < CLI_COUNT(words); connection++)
        if (strcmp(app->operands[0], words[connection]) == 0)
            return connection;
    cli_usage(app, "\"%s\" is not series, parallel or recurrent", app->operands[0]);
}

static const netrel_spectrum *read_part(cli *app, int32_t part, int32_t *level)
{
    const char *path = app->operands[part + 1];
    const netrel_spectrum *spectrum = own_spectrum(app, cli_parse_spectrum(app, path));
    int32_t count = 0, levels = netrel_spectrum_levels(spectrum);
    char **words = cli_words(app, "levels", &count);
    if (words ? count != app->operand_count - 1 : levels > 1)
        cli_usage(app, "give --levels one level for each part; %s has %d", path, (int)levels);
    uint64_t chosen = words ? cli_parse_integer(app, "--levels", words[part]) : 1;
    if (chosen < 1 || chosen > (uint64_t)levels)
        cli_fail(app, "--levels: %s has the levels 1 to %d", path, (int)levels);
    if (netrel_spectrum_types(spectrum) > 0)
        cli_warn("the types of %s are left out: a combination takes all components as alike", path);
    *level = (int32_t)chosen - 1;
    return spectrum;
}

static void run(cli *app)
{
    view_check_options(app);
    if (cli_has(app, "joint"))
        cli_usage(app, "a combination has one level, and so no joint law");
    int32_t connection = read_connection(app), level = 0, other_level = 0;
    const netrel_spectrum *whole = read_part(app, 0, &level);
    for (int32_t part = 1; part < app->operand_count - 1; part++, level = 0) {
        const netrel_spectrum *other = read_part(app, part, &other_level);
        netrel_spectrum *larger = NULL;
        cli_allot_time(app, 1);
        cli_check(app, netrel_spectrum_combine(app->context, connection, whole, level, other,
                                               other_level, &larger));
        whole = own_spectrum(app, larger);
    }
    cli_save_spectrum(app, whole);
    spectrum_view view = view_of(app, whole);
    view_print(&view);
}

const cli_command combine_command = {
    .name = "combine",
    .operands = "series|parallel|recurrent SAVED SAVED...",
    .least = 3,
    .most = INT_MAX,
    .summary = "The spectrum of saved ones in series, in parallel, or one within another",
    .example = "netrel combine series bridge.spectrum ring.spectrum --q 0.1",
    .tables = {options, cli_spectrum_view_options, cli_output_options},
    .run = run,
};
