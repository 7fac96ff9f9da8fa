/* netrel lifetime: the survival curve, the mean life and quantiles. */
#include "commands/commands.h"

#include "app/options.h"
#include "app/run.h"
#include "commands/lifetime/laws.h"
#include "commands/lifetime/results.h"
#include "commands/lifetime/survival.h"
#include "commands/spectrum/saved.h"
#include "commands/ternary/terminals.h"
#include "input/component_rows.h"
#include "input/network.h"
#include "input/problem.h"
#include "output/estimate.h"
#include "output/quantity.h"

enum { DEFAULT_POINTS = 21, MOST_POINTS = 1000000 };

static const cli_option options[] = {
    {"points", "N", "how many default times (21)"},
    {"quantiles", "P,...", "give the times by which these shares have failed (0.1,0.5,0.9)"},
    {"bounds", NULL, "add the bounds that the spectrum gives for unlike components"},
    {"joint", "T1,T2", "add the chance that the first two levels are DOWN by these times"},
    {"shock-counts", "P0,P1,...",
     "give only the reliability after 0, 1, ... shocks with these chances"},
    {"mid-exponential", "RATE",
     "ternary components: the law of their time in mid, after that in up"},
    {"mid-weibull", "SCALE,SHAPE[,START]", "likewise"},
    {"mid-lognormal", "MEDIAN,SIGMA[,START]", "likewise"},
    {NULL, NULL, NULL},
};

/* Where the lifetimes come from: a network, or a spectrum if one is saved or needed. */
typedef struct life_study {
    cli_problem problem; /* no graph for a saved spectrum */
    cli_ternary sets;    /* no problem unless the components are ternary */
    const netrel_spectrum *spectrum;
    netrel_law *laws; /* of the spectrum's components; or up and mid */
    int32_t law_count, levels;
    const char **titles;
} life_study;

/* Gives the laws of the components that fail, and makes those the components of a spectrum. */
static void list_laws(cli *app, life_study *study)
{
    const cli_problem *problem = &study->problem;
    int32_t links = netrel_graph_count(problem->graph, NETREL_LINKS), kinds = 0;
    study->laws = cli_read_laws(app, problem);
    for (int32_t kind = NETREL_LINKS; kind <= NETREL_NODES; kind++) /* the laws take their place */
        cli_check(app, netrel_graph_set_probabilities(app->context, problem->graph, kind, NULL,
                                                      NULL, NULL, 1));
    for (int32_t c = 0; c < netrel_graph_count(problem->graph, NETREL_BOTH); c++) {
        int32_t kind = c < links ? NETREL_LINKS : NETREL_NODES;
        if (study->laws[c].family == NETREL_LAW_NONE ||
            (problem->flags & NETREL_BOTH) == NETREL_BOTH - kind)
            continue;
        kinds |= kind;
        study->laws[study->law_count++] = study->laws[c];
        if (kind == NETREL_NODES) /* a terminal fails only if it has a probability */
            cli_check(app, netrel_graph_set_probabilities(app->context, problem->graph, kind,
                                                          &(int32_t){c - links}, &(double){0.5},
                                                          NULL, 1));
    }
    cli_check(app, netrel_criterion_set_flags(app->context, problem->criterion,
                                              (problem->flags & ~NETREL_BOTH) | kinds));
}

static bool laws_are_alike(const netrel_law *laws, int32_t count)
{
    for (int32_t i = 1; i < count; i++)
        if (laws[i].family != laws->family || laws[i].scale != laws->scale ||
            laws[i].shape != laws->shape || laws[i].start != laws->start)
            return false;
    return true;
}

static void compute_spectrum(cli *app, life_study *study)
{
    bool by_laws = !cli_has(app, "shocks") && !cli_has(app, "shock-counts");
    if (by_laws)
        list_laws(app, study);
    if (cli_has(app, "joint") && !laws_are_alike(study->laws, study->law_count))
        cli_fail(app, "--joint needs one law for all components, or --shocks");
    cli_share_time(app, cli_has(app, "bounds") ? 2 : 1);
    study->spectrum = cli_compute_spectrum(app, &study->problem,
                                           cli_has(app, "joint") ? NETREL_SPECTRUM_JOINT : 0);
    if (by_laws && netrel_spectrum_count(study->spectrum) != study->law_count)
        cli_fail(
            app,
            "--bounds and --joint need a law for all %d components of the spectrum, not for %d",
            (int)netrel_spectrum_count(study->spectrum), (int)study->law_count);
}

/* Saved spectra and ternary components take one law for all, in numbers. */
static netrel_law common_law(cli *app)
{
    netrel_law law = cli_one_law(app, ""), of_nodes = cli_one_law(app, "node-");
    if (of_nodes.family != NETREL_LAW_NONE)
        cli_usage(app, "all components share one law here; leave out node- from its option");
    if (law.family == NETREL_LAW_NONE)
        cli_fail(app, "give the components a law: --exponential, --weibull or --lognormal");
    return law;
}

static void read_ternary_study(cli *app, life_study *study, netrel_law mid)
{
    study->sets = cli_read_ternary(app, &study->problem);
    study->titles = study->sets.titles;
    study->laws = CLI_NEW(app, netrel_law, 2);
    study->laws[0] = common_law(app);
    study->laws[1] = mid;
}

static void read_saved_study(cli *app, life_study *study)
{
    study->levels = netrel_spectrum_levels(study->spectrum);
    study->titles = CLI_NEW(app, const char *, study->levels);
    for (int32_t level = 0; level < study->levels; level++)
        study->titles[level] = cli_spectrum_level_text(app, study->spectrum, level);
    if (cli_has(app, "bounds"))
        cli_usage(app, "--bounds needs the network, whose columns hold the unlike laws");
    study->laws = CLI_NEW(app, netrel_law, 1);
    if (!cli_has(app, "shocks") && !cli_has(app, "shock-counts"))
        *study->laws = common_law(app);
}

static void read_study(cli *app, life_study *study)
{
    netrel_law mid = cli_one_law(app, "mid-");
    bool ternary = mid.family != NETREL_LAW_NONE;
    bool by_spectrum = cli_has(app, "shocks") || cli_has(app, "shock-counts") ||
                       cli_has(app, "joint") || cli_has(app, "bounds");
    study->spectrum = cli_saved_spectrum(app);
    if (!ternary && (cli_has(app, "strong") || cli_has(app, "weak")))
        cli_usage(app,
                  "--strong and --weak need a law for the time in mid, such as --mid-exponential");
    if (ternary && (by_spectrum || study->spectrum))
        cli_usage(app, "ternary components have no shocks, bounds, joint law or saved spectrum");
    if (study->spectrum) {
        read_saved_study(app, study);
        return;
    }
    study->problem = cli_read_problem(app);
    study->levels = study->problem.levels;
    study->titles = cli_level_titles(app, &study->problem);
    if (ternary)
        read_ternary_study(app, study, mid);
    if (by_spectrum)
        compute_spectrum(app, study);
}

static netrel_lifetime *lifetime_at(cli *app, const life_study *study, int32_t level)
{
    if (cli_has(app, "shocks")) {
        netrel_law law = cli_shock_law(app);
        return cli_age_spectrum(app, study->spectrum, level, NETREL_AGEING_SHOCKS, &law, 1);
    }
    if (study->spectrum && laws_are_alike(study->laws, study->law_count))
        return cli_age_spectrum(app, study->spectrum, level, NETREL_AGEING_ALIKE, study->laws, 1);
    cli_share_time(app, 2 * (study->levels - level));
    if (!study->sets.problem)
        return cli_compute_lifetime(app, &study->problem, level);
    netrel_lifetime *lifetime = NULL;
    cli_check(app, netrel_lifetime_from_ternary(app->context,
                                                cli_compute_ternary(app, &study->sets, level),
                                                &study->laws[0], &study->laws[1], &lifetime));
    return own_lifetime(app, lifetime);
}

static void add_quantiles(cli *app, const netrel_lifetime *lifetime, life_report *report)
{
    static const double usual[] = {0.1, 0.5, 0.9};
    report->quantile_count = CLI_COUNT(usual);
    report->chances =
        cli_has(app, "quantiles") ? cli_reals(app, "quantiles", &report->quantile_count) : usual;
    report->quantiles = CLI_NEW(app, netrel_quantity, report->quantile_count);
    for (int32_t i = 0; i < report->quantile_count; i++)
        report->quantiles[i] = cli_quantile(app, lifetime, report->chances[i]);
}

static void add_fit(cli *app, life_report *report)
{
    const cli_survival *curve = &report->curve;
    report->fit.size = sizeof report->fit;
    report->residuals = CLI_NEW(app, double, curve->count);
    netrel_status status =
        netrel_law_fit(app->context, curve->times, curve->survival, curve->failure, curve->count,
                       &report->fit, report->residuals);
    if (status != NETREL_ERROR_ARGUMENT) /* too few points are no fault of the rest */
        cli_check(app, status);
}

static void add_joint(cli *app, const life_study *study, const netrel_lifetime *lifetime,
                      life_report *report)
{
    int32_t count = 0;
    const double *times = cli_reals(app, "joint", &count);
    if (count != 2 || study->levels < 2)
        cli_usage(
            app, "--joint takes two times, and a criterion with two levels such as --clusters 1,2");
    report->joint = CLI_QUANTITY;
    cli_check(app, netrel_lifetime_evaluate_joint(app->context, lifetime, times[0], 1, times[1],
                                                  &report->joint));
}

static life_report study_level(cli *app, const life_study *study, int32_t level, int32_t points)
{
    const netrel_lifetime *lifetime = lifetime_at(app, study, level);
    life_report report = {
        .curve = cli_read_survival(app, lifetime, NULL, points, study->levels - level)};
    add_quantiles(app, lifetime, &report);
    add_fit(app, &report);
    for (int32_t side = 0; side < 2 && cli_has(app, "bounds"); side++) {
        int32_t ageing = side ? NETREL_AGEING_BEST : NETREL_AGEING_WORST;
        report.bounds[side] = cli_read_survival(
            app,
            cli_age_spectrum(app, study->spectrum, level, ageing, study->laws, study->law_count),
            report.curve.times, report.curve.count, 1);
    }
    if (level == 0 && cli_has(app, "joint"))
        add_joint(app, study, lifetime, &report);
    return report;
}

static void print_after_shocks(cli *app, const life_study *study)
{
    int32_t count = 0;
    const double *chances = cli_reals(app, "shock-counts", &count);
    netrel_estimate *estimates = CLI_NEW(app, netrel_estimate, study->levels);
    for (int32_t level = 0; level < study->levels; level++) {
        estimates[level] = CLI_ESTIMATE;
        cli_check(app, netrel_spectrum_evaluate_shocks(app->context, study->spectrum, level,
                                                       chances, count, &estimates[level]));
    }
    cli_print_estimates(app, study->titles, estimates, study->levels);
}

static void refuse_clashes(cli *app)
{
    static const char *const of_curves[] = {"points", "quantiles", "bounds", "joint"};
    for (int32_t i = 0; i < CLI_COUNT(of_curves); i++)
        cli_exclusive(app, "shock-counts", of_curves[i]);
    for (const cli_option *option = cli_law_options; option->name; option++)
        cli_exclusive(app, "shock-counts", option->name);
    cli_exclusive(app, "shocks", "bounds");
    cli_exclusive(app, "times", "points");
    cli_refuse_probabilities(app, false);
}

/* The library would refuse these too, but only after the long part of the work. */
static void refuse_bad_times(cli *app)
{
    int32_t count = 0;
    const double *times = cli_reals(app, "times", &count);
    for (int32_t i = 0; i < count; i++)
        if (!(times[i] >= 0))
            cli_fail(app, "--times: the time is %.15g; it must not be negative", times[i]);
}

static void run(cli *app)
{
    refuse_clashes(app);
    refuse_bad_times(app);
    uint64_t points = cli_integer(app, "points", DEFAULT_POINTS);
    if (points < 2 || points > MOST_POINTS)
        cli_usage(app, "--points must be from 2 to %d", MOST_POINTS);
    life_study study = {0};
    read_study(app, &study);
    if (cli_has(app, "shock-counts")) {
        print_after_shocks(app, &study);
        return;
    }
    life_report *reports = CLI_NEW(app, life_report, study.levels);
    for (int32_t level = 0; level < study.levels; level++)
        reports[level] = study_level(app, &study, level, (int32_t)points);
    cli_print_lives(app, study.titles, reports, study.levels);
}

const cli_command lifetime_command = {
    .name = "lifetime",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "The survival curve, mean life and Weibull fit",
    .example = "netrel lifetime road.txt --terminals 1,10,12,18 --weibull 50,2 --times 5,10,20",
    .tables = {cli_law_options, options, cli_ternary_options, cli_criterion_options,
               cli_input_options, cli_run_options, cli_output_options},
    .run = run,
};
