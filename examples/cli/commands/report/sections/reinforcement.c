/* The plan, as the design command would give it. */
#include "commands/report/report.h"

#include "app/options.h"
#include "commands/design/plan.h"
#include "commands/report/page/html.h"
#include "commands/report/page/numbers.h"
#include "input/consumers.h"
#include "input/names.h"
#include "output/estimate.h"

#include <string.h>

enum { MOST_STEPS_SHOWN = 12, MOST_PAIRS_SHOWN = 12 };
enum { AS_IT_IS, NOT_BUILT, REMOVED, REINFORCED, BUILT };

static const char *const action_words[] = {"as it is", "not built", "remove", "reinforce", "build"};

static int8_t action_of(const report *data, const netrel_plan_step *step)
{
    int32_t links = data->positions.links;
    if (step->action == NETREL_ACTION_REMOVE)
        return REMOVED;
    return step->component < links && step->component >= links - data->new_links ? BUILT
                                                                                 : REINFORCED;
}

static netrel_estimate pair_estimate(const report *data, int32_t pair, bool planned)
{
    netrel_estimate before = CLI_ESTIMATE, after = CLI_ESTIMATE;
    cli_check(data->app,
              netrel_plan_get_estimates(data->app->context, data->plan, pair, &before, &after));
    return planned ? after : before;
}

/* Given pairs and no terminals, the rest of the page is about the pair that is worst off now. */
static void adopt_weakest_pair(report *data)
{
    cli_problem *problem = &data->problem;
    int32_t weakest = 0;
    for (int32_t pair = 1; pair < data->pair_count; pair++)
        if (pair_estimate(data, pair, false).unreliability >
            pair_estimate(data, weakest, false).unreliability)
            weakest = pair;
    int32_t *ends = CLI_NEW(data->app, int32_t, 2);
    ends[0] = data->pairs[weakest];
    ends[1] = data->pairs[data->pair_count + weakest];
    problem->terminals = ends;
    problem->terminal_count = 2;
    data->is_weakest_pair = data->pair_count > 1;
    cli_check(data->app, netrel_criterion_set_terminals(data->app->context, problem->criterion,
                                                        problem->terminals, 2));
}

void find_plan(report *data, double seconds)
{
    const netrel_design *design = cli_make_design(data->app, &data->problem, 0);
    report_set_limits(data, seconds, 0, 0);
    data->plan = cli_solve_design(data->app, design);
    data->pairs = cli_pair_nodes(data->app, data->problem.graph, &data->pair_count);
    if (data->pair_count > 0 && data->problem.terminal_count == 0)
        adopt_weakest_pair(data);
}

static void draw_plan(cli_buffer *page, const report *data)
{
    const node_positions *positions = &data->positions;
    map_grade grades[] = {{PLAIN_LINK, 1.8, false, action_words[AS_IT_IS]},
                          {MUTED, 2, true, NULL},
                          {"#d55e00", 3.5, true, NULL},
                          {GAIN, 6, false, NULL},
                          {ACCENT, 6, false, NULL}};
    int8_t *grade = CLI_NEW(data->app, int8_t, positions->links + positions->nodes);
    uint8_t *role = CLI_NEW(data->app, uint8_t, positions->nodes);
    int32_t numbered[MOST_STEPS_SHOWN];
    map picture = report_map(data);
    memset(grade + positions->links, -1, (size_t)positions->nodes);
    memset(grade + positions->links - data->new_links, NOT_BUILT, (size_t)data->new_links);
    for (int32_t i = 0; i < netrel_plan_count(data->plan); i++) {
        netrel_plan_step step = cli_plan_step(data->app, data->plan, i);
        int8_t action = action_of(data, &step);
        report_grade(data, step.component, action, grade);
        grades[action].meaning = action_words[action];
        if (i < MOST_STEPS_SHOWN)
            numbered[picture.numbered_count++] = report_badge_place(data, step.component);
    }
    if (memchr(grade, NOT_BUILT, (size_t)positions->links))
        grades[NOT_BUILT].meaning = action_words[NOT_BUILT];
    for (int32_t i = 0; i < 2 * data->pair_count; i++)
        role[data->pairs[i]] = ROLE_TERMINAL;
    picture.role = data->pair_count > 0 ? role : picture.role;
    picture.description = "The network, with the steps of the plan";
    picture.legend_title = "The plan";
    picture.grades = grades;
    picture.grade_count = CLI_COUNT(grades);
    picture.grade = grade;
    picture.numbered = numbered;
    map_draw(page, &picture);
}

static void write_step(cli_buffer *page, const report *data, int32_t index)
{
    cli *app = data->app;
    netrel_plan_step step = cli_plan_step(app, data->plan, index);
    html(page, "<tr>");
    write_component_cells(page, data, index + 1, step.component,
                          action_words[action_of(data, &step)]);
    html(page, "<td class='number'>%s</td><td class='number'>%s</td></tr>\n",
         number_text(app, step.cost, 6),
         isnan(step.reliability)      ? "–"
         : report_is_of_service(data) ? downtime_text(data, step.unreliability)
                                      : share_text(app, step.reliability, step.unreliability,
                                                   pair_estimate(data, -1, true).exact ? 3 : 2));
}

/* The steps that the map has no numbers for are still named. */
static void write_steps(cli_buffer *page, const report *data)
{
    int32_t steps = netrel_plan_count(data->plan);
    html(page,
         "<table>\n<tr><th colspan='2'>Step</th><th class='number'>Cost</th>"
         "<th class='number'>%s<br>after it</th></tr>\n",
         report_is_of_service(data) ? "Not served" : "Reliability");
    for (int32_t i = 0; i < steps && i < MOST_STEPS_SHOWN; i++)
        write_step(page, data, i);
    html(page, "</table>\n");
    for (int32_t i = MOST_STEPS_SHOWN; i < steps; i++) {
        netrel_plan_step step = cli_plan_step(data->app, data->plan, i);
        if (i == MOST_STEPS_SHOWN)
            html(page, "<p>And %s:", counted(data->app, steps - i, "more step"));
        html(page, " %s%s %s%s", step.action == NETREL_ACTION_REMOVE ? "remove " : "",
             cli_component_kind(data->problem.graph, step.component),
             cli_component_name(data->problem.graph, step.component), i + 1 < steps ? "," : ".");
    }
    if (steps > MOST_STEPS_SHOWN)
        html(page, "</p>\n");
}

static void write_pairs(cli_buffer *page, const report *data)
{
    const netrel_graph *graph = data->problem.graph;
    html(page, "<table>\n<tr><th>Pair</th><th class='number'>Now</th><th class='number'>With the "
               "plan</th></tr>\n");
    for (int32_t pair = 0; pair < data->pair_count && pair < MOST_PAIRS_SHOWN; pair++) {
        netrel_estimate before = pair_estimate(data, pair, false),
                        after = pair_estimate(data, pair, true);
        html(page,
             "<tr><td>%s to %s</td><td class='number'>%s</td><td class='number'>%s</td></tr>\n",
             map_node_text(graph, data->pairs[pair]),
             map_node_text(graph, data->pairs[data->pair_count + pair]),
             chance_text(data->app, &before, true), chance_text(data->app, &after, true));
    }
    html(page, "</table>\n");
    if (data->pair_count > MOST_PAIRS_SHOWN)
        html(page, "<p>And %s.</p>\n",
             counted(data->app, data->pair_count - MOST_PAIRS_SHOWN, "more pair"));
}

static const char *plan_caption(const report *data)
{
    cli *app = data->app;
    netrel_estimate before = pair_estimate(data, -1, false), after = pair_estimate(data, -1, true);
    if (report_is_of_service(data))
        return cli_format(
            app, "With %s at a cost of %s, what is not served goes from %s to %s. Verdict: %s.",
            counted(app, netrel_plan_count(data->plan), "step"),
            number_text(app, cli_plan_summary(app, data->plan).cost, 9),
            estimated_downtime_text(data, before.unreliability, before.std_error, before.high),
            estimated_downtime_text(data, after.unreliability, after.std_error, after.high),
            cli_plan_verdict(app, data->plan));
    bool mean = cli_choice(app, "objective", "least|mean", 0) == NETREL_OBJECTIVE_MEAN;
    const char *value = data->pair_count < 2 ? "the reliability"
                        : mean               ? "the mean reliability of the pairs"
                                             : "the reliability of the weakest pair";
    return cli_format(app, "With %s at a cost of %s, %s goes from %s to %s%s. Verdict: %s.",
                      counted(app, netrel_plan_count(data->plan), "step"),
                      number_text(app, cli_plan_summary(app, data->plan).cost, 9), value,
                      chance_text(app, &before, true), chance_text(app, &after, true),
                      after.exact ? ""
                                  : cli_format(app, " (estimated, ± %s)",
                                               percent_text(app, 1.96 * after.std_error, 1)),
                      cli_plan_verdict(app, data->plan));
}

void write_plan(cli_buffer *page, const report *data)
{
    html_card(page, "plan",
              data->new_links > 0 ? "What to build or reinforce" : "What to reinforce",
              data->plan ? plan_caption(data) : data->why_no_plan);
    if (!data->plan) {
        html(page, "</section>\n");
        return;
    }
    html(page, "<div class='split'>\n");
    if (data->drawn)
        draw_plan(page, data);
    html(page, "<div>\n");
    if (netrel_plan_count(data->plan) > 0)
        write_steps(page, data);
    if (data->pair_count > 1)
        write_pairs(page, data);
    html(page, "</div>\n</div>\n</section>\n");
}

static void write_budget(cli_buffer *page, const report *data, int32_t index)
{
    cli *app = data->app;
    const netrel_plan *plan = data->plans[index];
    netrel_estimate before = CLI_ESTIMATE, after = CLI_ESTIMATE;
    netrel_plan_summary summary = cli_plan_summary(app, plan);
    int32_t steps = netrel_plan_count(plan), built = 0;
    cli_check(app, netrel_plan_get_estimates(app->context, plan, -1, &before, &after));
    for (int32_t i = 0; i < steps; i++) {
        netrel_plan_step step = cli_plan_step(app, plan, i);
        built += action_of(data, &step) == BUILT;
    }
    html(page, "<tr><td>%s</td><td>%s%s<small>cost %s · %sproven best</small></td>",
         number_text(app, data->budgets[index], 9), counted(app, steps, "step"),
         built ? cli_format(app, ", with %s", counted(app, built, "new link")) : "",
         number_text(app, summary.cost, 9), summary.optimal ? "" : "not ");
    html(page,
         "<td class='bar'><i style='width:%.1f%%;background:" GAIN
         "'></i></td><td class='number'>%s</td></tr>\n",
         100 * fmin(after.unreliability / before.unreliability, 1),
         estimated_downtime_text(data, after.unreliability, after.std_error, after.high));
}

void write_budgets(cli_buffer *page, const report *data)
{
    netrel_estimate now = pair_estimate(data, -1, false);
    html_card(
        page, "budgets", "What each budget buys",
        cli_format(data->app,
                   "Not served now: %s. Each budget has a plan of its own, and that of the largest "
                   "follows.",
                   estimated_downtime_text(data, now.unreliability, now.std_error, now.high)));
    html(page, "<table>\n<tr><th>Budget</th><th>Plan</th><th colspan='2' class='number'>Not served "
               "with it</th></tr>\n");
    for (int32_t i = 0; i < data->budget_count; i++)
        write_budget(page, data, i);
    html(page, "</table>\n</section>\n");
}
