/* netrel lifetime: the survival curve, the mean life and quantiles. */
#include "commands/commands.h"

#include "app/options.h"
#include "app/run.h"
#include "commands/lifetime/laws.h"
#include "commands/lifetime/results.h"
#include "commands/lifetime/survival.h"
#include "commands/spectrum/saved.h"
#include "commands/spectrum/types.h"
#include "commands/ternary/terminals.h"
#include "input/component_rows.h"
#include "input/consumers.h"
#include "input/names.h"
#include "input/network.h"
#include "input/problem.h"
#include "output/estimate.h"
#include "output/quantity.h"

#include <math.h>
#include <string.h>

enum { DEFAULT_POINTS = 21, MOST_POINTS = 1000000 };

static const cli_option options[] = {
    {"points", "N", "how many default times (21)"},
    {"quantiles", "P,...", "give the times by which these shares have failed (0.1,0.5,0.9)"},
    {"bounds", NULL, "add the bounds that the spectrum gives for unlike components"},
    {"joint", "T1,T2", "add the chance that the first two levels are DOWN by these times"},
    {"type-laws", "TYPE=LAW,...",
     "for a saved signature: a law for each type, such as A=weibull:50:2"},
    {"renewal", "LAW", "shocks with this law of the time between two, such as lognormal:10:0.5"},
    {"shock-counts", "P0,P1,...",
     "give only the reliability after 0, 1, ... shocks with these chances"},
    {"mid-exponential", "RATE",
     "ternary components: the law of their time in mid, after that in up"},
    {"mid-weibull", "SCALE,SHAPE[,START]", "likewise"},
    {"mid-lognormal", "MEDIAN,SIGMA[,START]", "likewise"},
    {NULL, NULL, NULL},
};

/* Where the lifetimes come from: a network, or a spectrum if one is saved or needed. */
typedef struct lifetime_request {
    cli_problem problem; /* no graph for a saved spectrum */
    cli_ternary sets;    /* no problem unless the components are ternary */
    const netrel_spectrum *spectrum;
    netrel_law *laws; /* of the spectrum's components; or up and mid */
    int32_t law_count, levels;
    const char **titles;
} lifetime_request;

static bool has_shocks(const cli *app)
{
    return cli_has(app, "shocks") || cli_has(app, "renewal") || cli_has(app, "shock-counts");
}

/* Gives the laws of the components that fail, and makes those the components of a spectrum. */
static void list_laws(cli *app, lifetime_request *request)
{
    const cli_problem *problem = &request->problem;
    int32_t links = netrel_graph_count(problem->graph, NETREL_LINKS), kinds = 0;
    request->laws = cli_read_laws(app, problem);
    for (int32_t kind = NETREL_LINKS; kind <= NETREL_NODES; kind++) /* the laws take their place */
        cli_check(app, netrel_graph_set_probabilities(app->context, problem->graph, kind, NULL,
                                                      NULL, NULL, 1));
    for (int32_t c = 0; c < netrel_graph_count(problem->graph, NETREL_ALL_KINDS); c++) {
        int32_t kind = cli_kind_of(problem->graph, c, NULL);
        if (request->laws[c].family == NETREL_LAW_NONE ||
            (problem->flags & NETREL_BOTH) == NETREL_BOTH - kind)
            continue;
        kinds |= kind & NETREL_BOTH;
        request->laws[request->law_count++] = request->laws[c];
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

static void compute_spectrum(cli *app, lifetime_request *request)
{
    bool by_laws = !has_shocks(app);
    if (by_laws)
        list_laws(app, request);
    if (cli_has(app, "joint") && !laws_are_alike(request->laws, request->law_count))
        cli_fail(app, "--joint needs one law for all components, or --shocks");
    cli_allot_time(app, cli_has(app, "bounds") || cli_has(app, "renewal") ? 2 : 1);
    request->spectrum = cli_compute_spectrum(app, &request->problem,
                                             cli_has(app, "joint") ? NETREL_SPECTRUM_JOINT : 0);
    if (by_laws && netrel_spectrum_count(request->spectrum) != request->law_count)
        cli_fail(
            app,
            "--bounds and --joint need a law for all %d components of the spectrum, not for %d",
            (int)netrel_spectrum_count(request->spectrum), (int)request->law_count);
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

static void read_ternary_request(cli *app, lifetime_request *request, netrel_law mid)
{
    request->sets = cli_read_ternary(app, &request->problem);
    request->titles = request->sets.titles;
    request->laws = CLI_NEW(app, netrel_law, 2);
    request->laws[0] = common_law(app);
    request->laws[1] = mid;
}

static void read_type_laws(cli *app, lifetime_request *request)
{
    request->law_count = netrel_spectrum_types(request->spectrum);
    const char **texts = cli_type_values(app, "type-laws", cli_type_names(app, request->spectrum),
                                         request->law_count);
    request->laws = CLI_NEW(app, netrel_law, request->law_count);
    for (int32_t type = 0; type < request->law_count; type++)
        request->laws[type] = cli_parse_law(app, "type-laws", texts[type]);
}

static void read_saved_request(cli *app, lifetime_request *request)
{
    request->levels = netrel_spectrum_levels(request->spectrum);
    request->titles = CLI_NEW(app, const char *, request->levels);
    for (int32_t level = 0; level < request->levels; level++)
        request->titles[level] = cli_spectrum_level_text(app, request->spectrum, level);
    if (cli_has(app, "bounds"))
        cli_usage(app, "--bounds needs the network, whose columns hold the unlike laws");
    if (cli_has(app, "type-laws")) {
        read_type_laws(app, request);
        return;
    }
    request->laws = CLI_NEW(app, netrel_law, 1);
    if (!has_shocks(app))
        *request->laws = common_law(app);
}

static void read_request(cli *app, lifetime_request *request)
{
    netrel_law mid = cli_one_law(app, "mid-");
    bool ternary = mid.family != NETREL_LAW_NONE;
    bool by_spectrum = has_shocks(app) || cli_has(app, "joint") || cli_has(app, "bounds");
    request->spectrum = cli_saved_spectrum(app);
    if (!ternary && (cli_has(app, "strong") || cli_has(app, "weak")))
        cli_usage(app,
                  "--strong and --weak need a law for the time in mid, such as --mid-exponential");
    if (ternary && (by_spectrum || request->spectrum))
        cli_usage(app, "ternary components have no shocks, bounds, joint law or saved spectrum");
    if (request->spectrum) {
        read_saved_request(app, request);
        return;
    }
    if (cli_has(app, "type-laws"))
        cli_usage(
            app,
            "--type-laws needs a saved signature as FILE; 'netrel signature --save' makes one");
    request->problem = cli_read_problem(app);
    request->levels = request->problem.levels;
    request->titles = cli_level_titles(app, &request->problem);
    /* The mean and the quantiles go through the whole spectrum several hundred times. */
    cli_reserve_time(2e-6 * request->levels *
                     netrel_graph_count(request->problem.graph, NETREL_BOTH));
    if (ternary)
        read_ternary_request(app, request, mid);
    if (by_spectrum)
        compute_spectrum(app, request);
}

static netrel_lifetime *lifetime_at(cli *app, const lifetime_request *request, int32_t level)
{
    if (cli_has(app, "shocks")) {
        netrel_law law = cli_shock_law(app);
        return cli_spectrum_lifetime(app, request->spectrum, level, NETREL_AGEING_SHOCKS, &law, 1);
    }
    if (cli_has(app, "renewal")) {
        netrel_law law = cli_parse_law(app, "renewal", cli_text(app, "renewal"));
        cli_allot_time(app, request->levels - level);
        return cli_spectrum_lifetime(app, request->spectrum, level, NETREL_AGEING_RENEWAL, &law, 1);
    }
    if (cli_has(app, "type-laws"))
        return cli_spectrum_lifetime(app, request->spectrum, level, NETREL_AGEING_TYPES,
                                     request->laws, request->law_count);
    if (request->spectrum && laws_are_alike(request->laws, request->law_count))
        return cli_spectrum_lifetime(app, request->spectrum, level, NETREL_AGEING_ALIKE,
                                     request->laws, 1);
    cli_allot_time(app, 2 * (request->levels - level));
    if (!request->sets.problem)
        return cli_compute_lifetime(app, &request->problem, level);
    const double cell_seconds = 4e-6; /* the curve, mean and quantiles evaluate it some 500 times */
    netrel_lifetime *lifetime = NULL;
    cli_check(app, netrel_lifetime_from_ternary(
                       app->context, cli_compute_ternary(app, &request->sets, level, cell_seconds),
                       &request->laws[0], &request->laws[1], &lifetime));
    return own_lifetime(app, lifetime);
}

static void add_quantiles(cli *app, const netrel_lifetime *lifetime, lifetime_result *result)
{
    static const double usual[] = {0.1, 0.5, 0.9};
    result->quantile_count = CLI_COUNT(usual);
    result->probabilities =
        cli_has(app, "quantiles") ? cli_reals(app, "quantiles", &result->quantile_count) : usual;
    result->quantiles = CLI_NEW(app, netrel_quantity, result->quantile_count);
    for (int32_t i = 0; i < result->quantile_count; i++)
        result->quantiles[i] = cli_quantile(app, lifetime, result->probabilities[i]);
}

/* The fit goes by logarithms, and the late points weigh most, where few sampled lives are left. So
 * an estimate counts only if it is good to a quarter, and one life in twenty still lasts. */
static bool supports_fit(const netrel_estimate *point)
{
    return point->exact ||
           (point->reliability >= 0.05 &&
            point->std_error <= 0.25 * fmin(point->reliability, point->unreliability));
}

/* A point that is given as a survival of 0 is left out. */
static void add_fit(cli *app, lifetime_result *result)
{
    const cli_survival *curve = &result->curve;
    double *survival = CLI_NEW(app, double, curve->count),
           *failure = CLI_NEW(app, double, curve->count);
    for (int32_t i = 0; i < curve->count; i++) {
        bool known = supports_fit(&curve->estimates[i]);
        survival[i] = known ? curve->survival[i] : 0;
        failure[i] = known ? curve->failure[i] : 1;
    }
    result->fit.size = sizeof result->fit;
    result->residuals = CLI_NEW(app, double, curve->count);
    netrel_status status = netrel_law_fit(app->context, curve->times, survival, failure,
                                          curve->count, &result->fit, result->residuals);
    if (status == NETREL_ERROR_ARGUMENT) /* with too few points, only the fit is left out */
        return;
    cli_check(app, status);
    for (int32_t i = 0; i < curve->count; i++)
        result->residuals[i] += curve->survival[i] - survival[i];
}

static void add_joint(cli *app, const lifetime_request *request, const netrel_lifetime *lifetime,
                      lifetime_result *result)
{
    int32_t count = 0;
    const double *times = cli_reals(app, "joint", &count);
    if (count != 2 || request->levels < 2)
        cli_usage(
            app, "--joint takes two times, and a criterion with two levels such as --clusters 1,2");
    result->joint = CLI_QUANTITY;
    cli_check(app, netrel_lifetime_evaluate_joint(app->context, lifetime, times[0], 1, times[1],
                                                  &result->joint));
}

static lifetime_result compute_level(cli *app, const lifetime_request *request, int32_t level,
                                     int32_t points)
{
    const netrel_lifetime *lifetime = lifetime_at(app, request, level);
    lifetime_result result = {
        .curve = cli_read_survival(app, lifetime, NULL, points, request->levels - level)};
    add_quantiles(app, lifetime, &result);
    add_fit(app, &result);
    for (int32_t side = 0; side < 2 && cli_has(app, "bounds"); side++) {
        int32_t ageing = side ? NETREL_AGEING_BEST : NETREL_AGEING_WORST;
        result.bounds[side] =
            cli_read_survival(app,
                              cli_spectrum_lifetime(app, request->spectrum, level, ageing,
                                                    request->laws, request->law_count),
                              result.curve.times, result.curve.count, 1);
    }
    if (level == 0 && cli_has(app, "joint"))
        add_joint(app, request, lifetime, &result);
    return result;
}

static void print_after_shocks(cli *app, const lifetime_request *request)
{
    int32_t count = 0;
    const double *probabilities = cli_reals(app, "shock-counts", &count);
    netrel_estimate *estimates = CLI_NEW(app, netrel_estimate, request->levels);
    for (int32_t level = 0; level < request->levels; level++) {
        estimates[level] = CLI_ESTIMATE;
        cli_check(app, netrel_spectrum_evaluate_shocks(app->context, request->spectrum, level,
                                                       probabilities, count, &estimates[level]));
    }
    cli_print_estimates(app, request->titles, estimates, NULL, request->levels);
}

static void refuse_clashes(cli *app)
{
    static const char *const of_curves[] = {"points", "quantiles", "bounds", "joint"};
    for (int32_t i = 0; i < CLI_COUNT(of_curves); i++)
        cli_exclusive(app, "shock-counts", of_curves[i]);
    for (const cli_option *option = cli_law_options; option->name; option++)
        cli_exclusive(app, "shock-counts", option->name);
    static const char *const whole_laws[] = {"renewal", "type-laws"};
    for (int32_t i = 0; i < CLI_COUNT(whole_laws); i++) {
        for (const cli_option *option = cli_law_options; option->name; option++)
            if (strcmp(option->name, "times") != 0)
                cli_exclusive(app, whole_laws[i], option->name);
        cli_exclusive(app, whole_laws[i], "shock-counts");
        cli_exclusive(app, whole_laws[i], "bounds");
        cli_exclusive(app, whole_laws[i], "joint");
    }
    cli_exclusive(app, "renewal", "type-laws");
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
    if (cli_has(app, "renewal")) /* a misspelt law is refused before the work */
        cli_parse_law(app, "renewal", cli_text(app, "renewal"));
    uint64_t points = cli_integer(app, "points", DEFAULT_POINTS);
    if (points < 2 || points > MOST_POINTS)
        cli_usage(app, "--points must be from 2 to %d", MOST_POINTS);
    lifetime_request request = {0};
    read_request(app, &request);
    if (cli_has(app, "shock-counts")) {
        print_after_shocks(app, &request);
        return;
    }
    lifetime_result *results = CLI_NEW(app, lifetime_result, request.levels);
    for (int32_t level = 0; level < request.levels; level++)
        results[level] = compute_level(app, &request, level, (int32_t)points);
    cli_print_lifetimes(app, request.titles, results, request.levels);
}

const cli_command lifetime_command = {
    .name = "lifetime",
    .operands = "FILE",
    .least = 1,
    .most = 1,
    .summary = "The survival curve, mean life and Weibull fit",
    .example = "netrel lifetime road.txt --terminals 1,10,12,18 --weibull 50,2 --times 5,10,20",
    .tables = {cli_law_options, options, cli_ternary_options, cli_criterion_options,
               cli_service_options, cli_input_options, cli_run_options, cli_output_options},
    .run = run,
};
