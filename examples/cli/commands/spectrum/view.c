/* The figures of a spectrum, gathered for printing. */
#include "commands/spectrum/view.h"

#include "app/options.h"
#include "output/estimate.h"

#include <string.h>

static const double default_beta = 0.05;

const cli_option cli_spectrum_view_options[] = {
    {"joint", NULL, "keep and show the joint law of the levels' anchors"},
    {"resilience", "BETA", "count the failures survived with probability 1 - BETA (default 0.05)"},
    {"construction", NULL, "show the construction spectrum: the repairs that bring it UP"},
    {"polynomial", NULL, "show the exact reliability polynomial"},
    {"q", "X", "also show the reliability and states when every component fails with X"},
    {"p", "X", "the same by the probability of working"},
    {"q-list", "X,...", "tabulate the reliability and states at each of these q"},
    {"q-range", "LOW,HIGH", "bound the unreliability when each component's q is in this range"},
    {"all-rows", NULL, "do not shorten the tables"},
    {"save", "FILE", "save the spectrum; - is standard output"},
    {NULL, NULL, NULL},
};

void view_check_options(cli *app)
{
    double beta = cli_real(app, "resilience", default_beta);
    if (!(beta >= 0 && beta < 1))
        cli_fail(app, "--resilience is %s; it must be at least 0 and less than 1",
                 cli_text(app, "resilience"));
    int32_t count = 0;
    const double *range = cli_reals(app, "q-range", &count);
    if (cli_has(app, "q-range") && count != 2)
        cli_usage(app, "--q-range takes two numbers: LOW,HIGH");
    if (count == 2 && !(range[0] >= 0 && range[0] <= range[1] && range[1] <= 1))
        cli_fail(app, "--q-range is %s; it must ascend between 0 and 1", cli_text(app, "q-range"));
    const double *list = cli_reals(app, "q-list", &count);
    for (int32_t i = 0; i < count; i++)
        if (!(list[i] >= 0 && list[i] <= 1))
            cli_fail(app, "--q-list has %.15g; a probability lies between 0 and 1", list[i]);
}

spectrum_view view_of(cli *app, const netrel_spectrum *spectrum)
{
    spectrum_view view = {.app = app,
                          .spectrum = spectrum,
                          .info = cli_spectrum_info(app, spectrum),
                          .n = netrel_spectrum_count(spectrum),
                          .levels = netrel_spectrum_levels(spectrum)};
    view.probability = cli_common_probability(app, view.info.kind);
    if (cli_has(app, "polynomial") && !view.info.polynomial)
        cli_fail(app, "--polynomial needs an exact spectrum; try --method exact");
    if (cli_has(app, "joint") && netrel_spectrum_joint_count(spectrum) == 0)
        cli_fail(app, "this spectrum was saved without its joint law; compute it with --joint");
    if (view_has_probability(&view)) /* so that a bad probability is refused before any output */
        view_states(&view);
    return view;
}

void view_print(const spectrum_view *view)
{
    /* The work is done: neither the time limit nor an earlier Ctrl-C may now lose its result. */
    netrel_context *context = view->app->context;
    cli_check(view->app, netrel_context_set_progress(context, NULL, NULL));
    cli_check(view->app, netrel_context_set_real(context, NETREL_OPTION_TIME_LIMIT, 0));
    if (view->app->json)
        view_print_json(view);
    else if (view->app->csv)
        view_print_csv(view);
    else
        view_print_text(view);
}

double *view_sequence(const spectrum_view *view, int32_t level, int32_t sequence)
{
    double *values = CLI_NEW(view->app, double, view->n + 1);
    cli_check(view->app, netrel_spectrum_get_sequence(view->app->context, view->spectrum, level,
                                                      sequence, values, view->n + 1));
    return values;
}

static void evaluate_level(const spectrum_view *view, level_view *shown)
{
    cli *app = view->app;
    if (view_has_probability(view))
        cli_check(app, netrel_spectrum_evaluate(app->context, view->spectrum, shown->level,
                                                view->probability.p, view->probability.q,
                                                &shown->estimate));
    int32_t count = 0;
    const double *range = cli_reals(app, "q-range", &count);
    if (count == 2)
        cli_check(app, netrel_spectrum_evaluate_bounds(app->context, view->spectrum, shown->level,
                                                       range[0], range[1], &shown->bounds[0],
                                                       &shown->bounds[1]));
}

level_view view_level(const spectrum_view *view, int32_t level)
{
    cli *app = view->app;
    level_view shown = {.level = level,
                        .title = cli_spectrum_level_text(app, view->spectrum, level),
                        .density = view_sequence(view, level, NETREL_SEQUENCE_DENSITY),
                        .cumulative = view_sequence(view, level, NETREL_SEQUENCE_CUMULATIVE),
                        .survival = view_sequence(view, level, NETREL_SEQUENCE_SURVIVAL),
                        .std_error = view_sequence(view, level, NETREL_SEQUENCE_STD_ERROR),
                        .beta = cli_real(app, "resilience", default_beta),
                        .mean.size = sizeof shown.mean,
                        .estimate = CLI_ESTIMATE};
    if (cli_has(app, "construction"))
        shown.construction = view_sequence(view, level, NETREL_SEQUENCE_CONSTRUCTION);
    cli_check(app, netrel_spectrum_get_mean(app->context, view->spectrum, level, &shown.mean));
    cli_check(app, netrel_spectrum_get_resilience(app->context, view->spectrum, level, shown.beta,
                                                  &shown.resilience, &shown.rate));
    evaluate_level(view, &shown);
    return shown;
}

/* The text so far, of `length` bytes and a NUL. */
typedef struct gathered_text {
    cli *app;
    char *text;
    size_t length;
} gathered_text;

static int32_t gather_text(void *user, const char *text, uint64_t size)
{
    gathered_text *all = user;
    char *longer = CLI_NEW(all->app, char, all->length + size + 1);
    memcpy(longer, all->text, all->length);
    memcpy(longer + all->length, text, size);
    *all = (gathered_text){all->app, longer, all->length + size};
    return 0;
}

char **view_polynomial(const spectrum_view *view, int32_t level, int32_t form)
{
    cli *app = view->app;
    gathered_text all = {app, CLI_NEW(app, char, 1), 0};
    cli_check(app, netrel_spectrum_print_polynomial(app->context, view->spectrum, level, form,
                                                    gather_text, &all));
    char *text = all.text, **words = CLI_NEW(app, char *, view->n + 1);
    for (int32_t x = 0; x <= view->n; x++) {
        words[x] = text;
        text += strcspn(text, " ");
        *text++ = '\0';
    }
    return words;
}

joint_view view_joint(const spectrum_view *view)
{
    cli *app = view->app;
    joint_view joint = {.count = netrel_spectrum_joint_count(view->spectrum)};
    joint.anchors = CLI_NEW(app, int32_t, (size_t)joint.count * (size_t)view->levels);
    joint.probabilities = CLI_NEW(app, double, joint.count);
    cli_check(app, netrel_spectrum_get_joint(app->context, view->spectrum, joint.anchors,
                                             joint.probabilities, joint.count));
    return joint;
}

netrel_quantity *view_states(const spectrum_view *view)
{
    cli *app = view->app;
    int32_t count = view->levels + 1;
    netrel_quantity *states = CLI_NEW(app, netrel_quantity, count);
    states->size = sizeof *states;
    cli_check(app,
              netrel_spectrum_evaluate_states(app->context, view->spectrum, view->probability.p,
                                              view->probability.q, states, count));
    return states;
}
