/* A spectrum for people: a few figures, and a short table with a plot. */
#include "commands/spectrum/view.h"

#include "app/options.h"
#include "output/estimate.h"
#include "output/table.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

enum { MOST_ROWS = 30, GROUPED_ROWS = 16, BAR_WIDTH = 30, LIKELIEST_OUTCOMES = 12 };

static const double hidden_tail = 1e-3; /* a grouped table puts this much in its end rows */

/* One row of a plot: the counts from `first` to `last`. */
typedef struct plot_row {
    int32_t first, last;
    double mass, cumulative;
} plot_row;

typedef struct plot {
    plot_row *rows;
    int32_t count;
    bool grouped;
    double tallest;
} plot;

/* The first and last counts that lie more than `tail` of the mass from the ends. */
static plot_row span_of(const double *density, int32_t n, double tail)
{
    plot_row span = {0, n, 0, 0};
    for (double mass = density[0]; span.first < n && mass <= tail;)
        mass += density[++span.first];
    for (double mass = density[n]; span.last > span.first && mass <= tail;)
        mass += density[--span.last];
    return span;
}

static plot plot_of(const spectrum_view *view, const double *density)
{
    plot_row whole = span_of(density, view->n, 0), body = whole;
    plot made = {.grouped =
                     whole.last - whole.first >= MOST_ROWS && !cli_has(view->app, "all-rows")};
    if (made.grouped)
        body = span_of(density, view->n, hidden_tail);
    int32_t step = made.grouped ? (body.last - body.first) / GROUPED_ROWS + 1 : 1;
    made.rows = CLI_NEW(view->app, plot_row, (body.last - body.first) / step + 1);
    double cumulative = 0;
    for (int32_t first = body.first; first <= body.last; first += step) {
        plot_row *row = &made.rows[made.count++];
        row->first = first == body.first ? whole.first : first;
        row->last = first + step > body.last ? whole.last : first + step - 1;
        for (int32_t x = row->first; x <= row->last; x++)
            row->mass += density[x];
        row->cumulative = cumulative += row->mass;
        made.tallest = fmax(made.tallest, row->mass);
    }
    return made;
}

static const char *share_text(const spectrum_view *view, double share)
{
    if (view->info.exact || share == 0 || share > 1 - 1e-13)
        return cli_format(view->app, "%.6g", share);
    return cli_number(view->app, share, sqrt(share * (1 - share) / (double)view->info.samples));
}

static const char *sets_text(cli *app, double sets)
{
    return isinf(sets) ? "over 1e308" : cli_format(app, "%.*g", sets < 1e12 ? 12 : 6, sets);
}

/* `sets` may be NULL. */
static void print_plot(const spectrum_view *view, const char *counted, const double *density,
                       const double *sets)
{
    static const char bar[BAR_WIDTH + 1] = "##############################";
    cli *app = view->app;
    plot shown = plot_of(view, density);
    bool with_sets = sets && !shown.grouped;
    table rows = table_new(app, cli_format(app, "%s,density,cumulative,%splot", counted,
                                           with_sets ? "failure sets," : ""));
    for (const plot_row *row = shown.rows; row < shown.rows + shown.count; row++) {
        table_text(&rows, row->first == row->last
                              ? cli_format(app, "%d", (int)row->first)
                              : cli_format(app, "%d-%d", (int)row->first, (int)row->last));
        table_text(&rows, share_text(view, row->mass));
        table_text(&rows, share_text(view, row->cumulative));
        if (with_sets)
            table_text(&rows, sets_text(app, sets[row->first]));
        int length = (int)lround(BAR_WIDTH * row->mass / shown.tallest);
        table_text(&rows, length > 0 ? bar + BAR_WIDTH - length : ".");
    }
    putchar('\n');
    table_print(&rows);
}

static void print_polynomial(const spectrum_view *view, int32_t level)
{
    char **coefficients = view_polynomial(view, level, NETREL_POLYNOMIAL_POWERS);
    bool started = false;
    fputs("polynomial     R =", stdout);
    for (int32_t x = 0; x <= view->n; x++) {
        bool negative = coefficients[x][0] == '-';
        const char *digits = coefficients[x] + negative;
        if (strcmp(digits, "0") == 0)
            continue;
        printf(" %s%s",
               negative  ? "- "
               : started ? "+ "
                         : "",
               x > 0 && strcmp(digits, "1") == 0 ? "" : digits);
        if (x > 0)
            fputs(x == 1 ? "p" : cli_format(view->app, "p^%d", (int)x), stdout);
        started = true;
    }
    puts(started ? "" : " 0");
}

static void note_anchor(const spectrum_view *view, const level_view *shown, const double *sets)
{
    cli *app = view->app;
    cli_note(app, "mean           %s%s failures to DOWN",
             view->info.exact ? cli_format(app, "%.6g", shown->mean.value)
                              : cli_number(app, shown->mean.value, shown->mean.std_error),
             shown->mean.std_error > 0 ? cli_format(app, " +/- %.2g", shown->mean.std_error) : "");
    cli_note(app, "resilience     %d failure%s at beta %g (rate %.3g)", (int)shown->resilience,
             shown->resilience == 1 ? "" : "s", shown->beta, shown->rate);
    if (!sets)
        return;
    int32_t size = span_of(sets, view->n, 0).first;
    cli_note(app, "smallest cuts  %s of size %d", sets_text(app, sets[size]), (int)size);
}

static void print_level(const spectrum_view *view, int32_t level)
{
    cli *app = view->app;
    level_view shown = view_level(view, level);
    const double *sets =
        view->info.polynomial ? view_sequence(view, level, NETREL_SEQUENCE_FAILURE_SETS) : NULL;
    bool constant = shown.survival[0] == 0 || isinf(shown.mean.value);
    cli_note(app, "%s", "");
    cli_note(app, "UP means       %s", shown.title);
    if (constant)
        cli_note(app, "%s",
                 isinf(shown.mean.value) ? "It stays UP when every component has failed."
                                         : "It is DOWN before anything fails.");
    else
        note_anchor(view, &shown, sets);
    if (cli_has(app, "polynomial"))
        print_polynomial(view, level);
    if (view_has_probability(view))
        cli_note_estimate(app, &shown.estimate);
    if (cli_has(app, "q-range"))
        cli_note(app, "q in range     unreliability %.6g to %.6g", shown.bounds[0],
                 shown.bounds[1]);
    if (!constant)
        print_plot(view, "failures", shown.density, sets);
    if (!constant && shown.construction)
        print_plot(view, "repairs", shown.construction, NULL);
    if (view->importance)
        view_note_ranking(view, level);
}

static void print_states(const spectrum_view *view)
{
    const netrel_quantity *states = view_states(view);
    table rows = table_new(view->app, "levels DOWN,probability");
    for (int32_t state = 0; state <= view->levels; state++) {
        table_integer(&rows, state);
        table_real(&rows, states[state].value, states[state].std_error);
    }
    putchar('\n');
    table_print(&rows);
}

/* Picks the likeliest outcome not yet picked, and marks it. */
static int32_t take_likeliest(const joint_view *joint, bool *taken)
{
    int32_t best = -1;
    for (int32_t i = 0; i < joint->count; i++)
        if (!taken[i] && (best < 0 || joint->probabilities[i] > joint->probabilities[best]))
            best = i;
    taken[best] = true;
    return best;
}

static void print_joint(const spectrum_view *view)
{
    cli *app = view->app;
    joint_view joint = view_joint(view);
    bool whole = joint.count <= MOST_ROWS || cli_has(app, "all-rows");
    bool *taken = CLI_NEW(app, bool, joint.count);
    table rows = table_new(app, "anchors,probability");
    for (int32_t row = 0; row < (whole ? joint.count : LIKELIEST_OUTCOMES); row++) {
        int32_t outcome = whole ? row : take_likeliest(&joint, taken);
        const int32_t *anchors = joint.anchors + (size_t)outcome * (size_t)view->levels;
        const char *text = "";
        for (int32_t level = 0; level < view->levels; level++)
            text = cli_format(
                app, "%s%s%s", text, level ? " " : "",
                anchors[level] > view->n ? "never" : cli_format(app, "%d", (int)anchors[level]));
        table_text(&rows, text);
        table_text(&rows, share_text(view, joint.probabilities[outcome]));
    }
    putchar('\n');
    table_print(&rows);
    if (!whole)
        cli_note(app, "These are the likeliest of %d outcomes; --all-rows shows all.",
                 (int)joint.count);
}

const char *view_method_text(cli *app, netrel_spectrum_info info)
{
    if (info.exact)
        return "exact";
    return cli_format(app, "estimated from %" PRIu64 " sample%s%s", info.samples,
                      info.samples == 1 ? "" : "s", cli_stop_text(info.stopped));
}

const char *view_components_text(cli *app, const netrel_spectrum *spectrum)
{
    static const char *const kinds[] = {"", " links", " nodes", " links and nodes"};
    int32_t kind = cli_spectrum_info(app, spectrum).kind;
    return cli_format(app, "%d%s", (int)netrel_spectrum_count(spectrum),
                      cli_format(app, "%s%s", kinds[kind & NETREL_BOTH],
                                 kind & NETREL_GROUPS ? " and groups" : ""));
}

void view_print_text(const spectrum_view *view)
{
    cli_note(view->app, "components     %s", view_components_text(view->app, view->spectrum));
    cli_note(view->app, "spectrum       %s", view_method_text(view->app, view->info));
    for (int32_t level = 0; level < view->levels; level++)
        print_level(view, level);
    if (view_has_probability(view) && view->levels > 1)
        print_states(view);
    if (cli_has(view->app, "joint"))
        print_joint(view);
    if (cli_has(view->app, "q-list"))
        view_print_q_list(view);
}
