/* netrel merge: saved shards into one spectrum. */
#include "commands/commands.h"

#include "app/options.h"
#include "app/run.h"
#include "commands/spectrum/signature_view.h"
#include "commands/spectrum/view.h"

#include <limits.h>

static void release_sum(void *sum)
{
    netrel_spectrum_free(*(netrel_spectrum **)sum);
}

/* Only the latest sum is kept, so that a thousand shards do not need a thousand sums. */
static const netrel_spectrum *merge_operands(cli *app)
{
    netrel_spectrum **sum = CLI_NEW(app, netrel_spectrum *, 1);
    cli_own(app, (void *)sum, release_sum);
    *sum = cli_parse_spectrum(app, app->operands[0]);
    for (int i = 1; i < app->operand_count; i++) {
        netrel_spectrum *part = cli_parse_spectrum(app, app->operands[i]), *larger = NULL;
        netrel_status status = netrel_spectrum_merge(app->context, *sum, part, &larger);
        netrel_spectrum_free(part);
        if (status != NETREL_OK)
            cli_fail(app, "cannot merge %s with %s: %s", app->operands[i],
                     i == 1 ? app->operands[0] : "the files before it", cli_error_text(app));
        netrel_spectrum_free(*sum);
        *sum = larger;
    }
    return *sum;
}

static void run(cli *app)
{
    view_check_options(app);
    const netrel_spectrum *sum = merge_operands(app);
    cli_save_spectrum(app, sum);
    if (netrel_spectrum_types(sum) > 0 || cli_has(app, "type-q") || cli_has(app, "type-p")) {
        static const char *const of_spectra[] = {"joint",      "resilience", "construction",
                                                 "polynomial", "q-range",    "q-list"};
        for (int32_t i = 0; i < CLI_COUNT(of_spectra); i++)
            if (cli_has(app, of_spectra[i]))
                cli_warn("--%s is not shown for a signature; 'netrel spectrum' on the saved file "
                         "shows it",
                         of_spectra[i]);
        cli_print_signature(app, sum, cli_saved_type_probabilities(app, sum));
        return;
    }
    spectrum_view view = view_of(app, sum);
    view_print(&view);
}

static const cli_option options[] = {
    {"memory-limit", "SIZE", "the most for a spectrum's tables (default 2G)"},
    {NULL, NULL, NULL},
};

const cli_command merge_command = {
    .name = "merge",
    .operands = "SAVED...",
    .least = 1,
    .most = INT_MAX,
    .summary = "One spectrum or signature from the saved shards of a run",
    .example = "netrel merge part1.spectrum part2.spectrum --save whole.spectrum",
    .tables = {cli_spectrum_view_options, cli_type_probability_options, options,
               cli_output_options},
    .run = run,
};
