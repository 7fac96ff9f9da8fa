/* The map coloured by importance, and the ranking beside it. */
#include "commands/report/report.h"

#include "commands/report/drawing/classes.h"
#include "commands/report/page/html.h"
#include "commands/report/page/numbers.h"
#include "input/groups.h"
#include "input/names.h"

#include <string.h>

enum { LEAST_LISTED = 5, MOST_LISTED = 10, MOST_COLOURED = 250 };

map report_map(const report *data)
{
    return (map){.positions = &data->positions,
                 .graph = data->problem.graph,
                 .role = data->role,
                 .one_way = data->one_way};
}

const char *drawing_text(const report *data)
{
    return !data->drawn                 ? "The network is too large to draw."
           : data->positions.geographic ? "Nodes are drawn at their coordinates."
                                        : "The drawing is schematic, not to scale.";
}

void report_grade(const report *data, int32_t component, int8_t grade, int8_t *grades)
{
    int32_t count = 0, *parts = cli_shown_parts(data->app, data->problem.graph, component, &count);
    for (int32_t i = 0; i < count; i++)
        grades[parts[i]] = grade;
}

int32_t report_badge_place(const report *data, int32_t component)
{
    return *cli_shown_parts(data->app, data->problem.graph, component, &(int32_t){0});
}

/* To one digit, by `round` or `floor`. */
static double round_share(double value, double (*rounding)(double))
{
    double unit = pow(10, floor(log10(value)));
    return rounding(value / unit) * unit;
}

/* Every listed component is coloured, and so is the top quarter of those with any share. */
static double least_coloured_share(const weak_spots *weak, int32_t listed)
{
    int32_t relevant = 0;
    while (relevant < weak->count && weak->ranked[relevant].share > 0)
        relevant++;
    return weak->ranked[(int32_t)fmax(fmin(relevant / 4.0, MOST_COLOURED), listed - 1)].share;
}

/* The least share of each grade but the first: in even steps where shares are close, else in even
 * ratios. */
static void choose_least_shares(const weak_spots *weak, int32_t listed, double *least_shares)
{
    double greatest = fmax(weak->ranked[0].share, 1e-290);
    double reach = fmax(least_coloured_share(weak, listed) / greatest, 1e-3);
    for (int32_t grade = GRADES - 1; grade > 0; grade--) {
        double above = grade + 1 < GRADES ? least_shares[grade + 1] : greatest;
        double by_ratio = greatest * pow(reach, (GRADES - grade) / (GRADES - 1.0));
        least_shares[grade] = reach > 0.24 ? grade * round_share(greatest / 4.3, floor)
                                           : fmin(round_share(by_ratio, grade > 1 ? round : floor),
                                                  round_share(0.9 * above, floor));
    }
}

static void choose_classes_of_shares(const report *data, double *least_shares)
{
    double *shares = CLI_NEW(data->app, double, data->weak.count);
    for (int32_t i = 0; i < data->weak.count; i++)
        shares[i] = data->weak.ranked[i].share;
    choose_classes(shares, data->weak.count, least_shares);
}

static const char *grade_meaning(cli *app, const double *least_shares, int32_t grade)
{
    if (grade == 0)
        return "less";
    if (isinf(least_shares[grade]))
        return NULL;
    return cli_format(app, "%s%s", percent_text(app, least_shares[grade], 3),
                      grade == GRADES - 1 ? " or more" : "+");
}

static int32_t count_listed(const weak_spots *weak)
{
    int32_t count = 0;
    while (count < weak->supported && count < MOST_LISTED &&
           weak->ranked[count].share > (count < LEAST_LISTED ? 0 : weak->ranked[0].share / 12))
        count++;
    return count;
}

static const char *failure_text(const report *data, int32_t component)
{
    cli *app = data->app;
    const cli_repair_times *times = &data->times;
    if (times->count == 0)
        return cli_format(app, "fails %s", percent_text(app, data->q[component], 2));
    double rate = CLI_HOURS_A_YEAR / (times->mtbf[component] + times->mttr[component]);
    return rate > 0 && rate < 0.5
               ? cli_format(app, "fails once in %s years", number_text(app, 1 / rate, 2))
               : cli_format(app, "fails %s times a year", number_text(app, rate, 2));
}

/* A share is known no better than the risk that it is a share of. */
static const char *margin_text(const report *data, const weak_spot *spot)
{
    const netrel_estimate *risk = &data->weak.estimate;
    double error = fmax(spot->share_error, spot->share * risk->std_error / risk->unreliability);
    return percent_text(data->app, 1.96 * error, 1);
}

static const char *share_of_risk_text(const report *data, const weak_spot *spot)
{
    cli *app = data->app;
    const char *share = percent_text(app, spot->share, 2);
    if (data->weak.estimate.exact)
        return share;
    return spot->share > 2 * spot->share_error
               ? cli_format(app, "%s ± %s", share, margin_text(data, spot))
               : "too little to measure";
}

static const char *const *tips_of_spots(const report *data)
{
    cli *app = data->app;
    const netrel_graph *graph = data->problem.graph;
    const char **tips = CLI_NEW(app, const char *, netrel_graph_count(graph, NETREL_ALL_KINDS));
    for (int32_t i = 0; i < data->weak.count && i < MAP_MOST_TIPS; i++) {
        int32_t c = data->weak.ranked[i].component;
        tips[c] = cli_format(app, "%s %s: %s; share of the risk %s", cli_component_kind(graph, c),
                             cli_component_text(app, graph, c), failure_text(data, c),
                             share_of_risk_text(data, &data->weak.ranked[i]));
    }
    return tips;
}

static void draw_importance(cli_buffer *page, const report *data, const double *least_shares,
                            int32_t listed)
{
    const node_positions *positions = &data->positions;
    int8_t *grade = CLI_NEW(data->app, int8_t, positions->links + positions->nodes);
    int32_t numbered[MOST_LISTED];
    map_grade grades[GRADES];
    memset(grade + positions->links, -1, (size_t)positions->nodes);
    /* From the least up, so that a member keeps the highest grade of its own and its groups'. */
    for (int32_t i = data->weak.count - 1; i >= 0 && listed > 0; i--) {
        const weak_spot *spot = &data->weak.ranked[i];
        bool is_noise = spot->share < 2 * spot->share_error;
        report_grade(data, spot->component, grade_of(least_shares, is_noise ? 0 : spot->share),
                     grade);
    }
    for (int32_t i = 0; i < listed; i++)
        numbered[i] = report_badge_place(data, data->weak.ranked[i].component);
    for (int32_t i = 0; i < GRADES; i++) {
        grades[i] = map_ramp[i];
        grades[i].meaning = listed > 0 ? grade_meaning(data->app, least_shares, i) : NULL;
    }
    map picture = report_map(data);
    picture.description = "The network, coloured by importance";
    picture.legend_title =
        listed
            ? cli_format(data->app, "Share of the risk that goes if the %s never fails", data->noun)
            : "";
    picture.grades = grades;
    picture.grade_count = GRADES;
    picture.tips = report_is_of_service(data) ? tips_of_spots(data) : NULL;
    picture.grade = grade;
    picture.numbered = numbered;
    picture.numbered_count = listed;
    map_draw(page, &picture);
}

void write_component_cells(cli_buffer *page, const report *data, int32_t rank, int32_t component,
                           const char *detail)
{
    const netrel_graph *graph = data->problem.graph;
    html(page, "<td class='rank'><b>#%d</b></td><td>%s<small>%s %s · %s</small></td>", (int)rank,
         map_component_text(&data->positions, graph, component),
         cli_component_kind(graph, component), cli_component_name(graph, component), detail);
}

static void write_spot(cli_buffer *page, const report *data, const double *least_shares,
                       int32_t index)
{
    cli *app = data->app;
    const weak_spot *spot = &data->weak.ranked[index];
    bool exact = data->weak.estimate.exact;
    html(page, "<tr>");
    write_component_cells(page, data, index + 1, spot->component,
                          failure_text(data, spot->component));
    html(page,
         "<td class='bar'><i style='width:%.1f%%;background:%s'></i></td><td class='number'>%s",
         100 * spot->share / data->weak.ranked[0].share,
         map_ramp[grade_of(least_shares, spot->share)].colour, percent_text(app, spot->share, 2));
    if (!exact)
        html(page, "<small>± %s</small>", margin_text(data, spot));
    else if (data->times.count > 0)
        html(page, "<small>%s</small>",
             downtime_text(data, spot->share * data->weak.estimate.unreliability));
    html(page, "</td></tr>\n");
}

/* How many unlisted components are known to matter as much as the last listed one. */
static int32_t count_ties(const weak_spots *weak, int32_t listed)
{
    const weak_spot *last = &weak->ranked[listed - 1];
    int32_t ties = 0;
    for (int32_t i = listed; i < weak->supported; i++) {
        double noise = 1.96 * hypot(last->share_error, weak->ranked[i].share_error);
        ties += last->share - weak->ranked[i].share <= noise + 1e-9 * last->share;
    }
    return ties;
}

static void write_ranking(cli_buffer *page, const report *data, const double *least_shares,
                          int32_t listed)
{
    html(page, "<div>\n<table>\n<tr><th colspan='2'>Weak spot</th>"
               "<th colspan='2' class='number'>Share of the risk</th></tr>\n");
    for (int32_t i = 0; i < listed; i++)
        write_spot(page, data, least_shares, i);
    int32_t ties = count_ties(&data->weak, listed);
    html(page, "</table>\n<p>");
    if (ties > 0)
        html(page, "%s %s as much as #%d%s. ",
             counted(data->app, ties, cli_format(data->app, "more %s", data->noun)),
             ties == 1 ? "matters" : "matter", (int)listed,
             data->weak.estimate.exact ? "" : ", as far as the samples can tell");
    if (listed + ties == data->weak.supported && data->weak.supported < data->weak.count)
        html(page, "The samples are too few to rank the other %ss. ", data->noun);
    html(page, "Shares need not add up to 100%%%s.</p>\n</div>\n",
         data->weak.estimate.exact ? "" : "; ± gives a 95% margin");
}

static const char *finding_text(const report *data, int32_t listed)
{
    cli *app = data->app;
    if (data->weak.why_missing)
        return data->weak.why_missing;
    if (listed == 0)
        return cli_format(app,
                          data->weak.supported > 0 || data->weak.estimate.exact
                              ? "No single %s changes the risk."
                              : "The samples are too few to rank the %ss: allow more time.",
                          data->noun);
    const weak_spot *top = &data->weak.ranked[0];
    const char *share = cli_format(app, "%s%s", data->weak.estimate.exact ? "" : "about ",
                                   percent_text(app, top->share, 2));
    int32_t ties = count_ties(&data->weak, 1);
    if (ties >= (data->weak.estimate.exact ? 1 : MOST_LISTED))
        return cli_format(
            app, "%s share first place: making any one failure-proof would remove %s of the risk.",
            counted(app, ties + 1, data->noun), share);
    return cli_format(app, "Making %s %s failure-proof would remove %s of the risk.",
                      top->component < data->positions.links
                          ? "the link"
                          : cli_component_kind(data->problem.graph, top->component),
                      map_component_text(&data->positions, data->problem.graph, top->component),
                      share);
}

void write_weak_spots(cli_buffer *page, const report *data)
{
    int32_t listed = count_listed(&data->weak);
    double least_shares[GRADES] = {0};
    if (listed > 0 && report_is_of_service(data))
        choose_classes_of_shares(data, least_shares);
    else if (listed > 0)
        choose_least_shares(&data->weak, listed, least_shares);
    html_card(page, "weak-spots", "Where the network is weakest",
              cli_format(data->app, "%s %s", finding_text(data, listed), drawing_text(data)));
    html(page, "<div class='split'>\n");
    if (data->drawn)
        draw_importance(page, data, least_shares, listed);
    if (listed > 0)
        write_ranking(page, data, least_shares, listed);
    html(page, "</div>\n</section>\n");
}

void write_groups(cli_buffer *page, const report *data)
{
    const netrel_graph *graph = data->problem.graph;
    int32_t first = cli_first_component(graph, NETREL_GROUPS), shown = 0;
    html_card(page, "groups", "Which groups carry the risk",
              data->weak.why_missing
                  ? data->weak.why_missing
                  : "The members of a group fail together. Its share goes if that never happens.");
    for (int32_t i = 0; i < data->weak.count && shown < MOST_LISTED; i++) {
        const weak_spot *spot = &data->weak.ranked[i];
        if (spot->component < first || spot->share <= 2 * spot->share_error)
            continue;
        if (shown++ == 0)
            html(page, "<table>\n<tr><th>Group</th><th class='number'>Members</th>"
                       "<th class='number'>Share of the risk</th></tr>\n");
        html(page,
             "<tr><td>%s<small>%s</small></td><td class='number'>%d</td>"
             "<td class='number'>%s</td></tr>\n",
             cli_component_name(graph, spot->component), failure_text(data, spot->component),
             (int)netrel_graph_count_members(graph, spot->component - first),
             share_of_risk_text(data, spot));
    }
    if (shown > 0)
        html(page, "</table>\n");
    else if (!data->weak.why_missing)
        html(page, "<p>No group has a share that this run could measure.</p>\n");
    html(page, "</section>\n");
}
