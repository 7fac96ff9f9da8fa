/* The report: what it finds out about a network, and the parts of its page. */
#ifndef CLI_REPORT_REPORT_H
#define CLI_REPORT_REPORT_H

#include "commands/report/drawing/chart.h"
#include "commands/report/drawing/map.h"
#include "commands/service/results.h"

/* A part of the page that could not be computed has a `why_` text, which is shown in its place. */

typedef struct weak_spot {
    int32_t component;
    double share, share_error; /* of the unreliability that goes if it is made perfect */
} weak_spot;

typedef struct weak_spots {
    const char *why_missing;
    netrel_estimate estimate;
    int32_t count, supported; /* all, and the leading places that are more than noise */
    weak_spot *ranked;
} weak_spots;

/* One level against the q that all components share. */
typedef struct q_curve {
    int32_t count;
    double *q, *unreliability, *low, *high;
    bool exact;
} q_curve;

enum { REPORT_QUANTILES = 5 };

typedef struct ageing {
    netrel_quantity mean, quantiles[REPORT_QUANTILES];
    int32_t asked; /* how many of the times, the last ones, come from --times */
    double *times;
    netrel_estimate *estimates; /* by time; NULL without a law */
    bool gave_probabilities; /* the probabilities on the page are those of the laws at one time */
    double probabilities_time;
} ageing;

enum { MOST_OUTAGE_SIZES = 16 };

/* The chance that at least a share of the weight is out at once. */
typedef struct outage_sizes {
    const char *why_missing;
    int32_t count;
    double shares[MOST_OUTAGE_SIZES];
    netrel_quantity chances[MOST_OUTAGE_SIZES];
} outage_sizes;

typedef struct report {
    cli *app;
    cli_problem problem;
    const char *title;
    int32_t kinds;    /* of the components that can fail */
    const char *noun; /* for one of them: link, node or part */
    double *q;        /* by component; NaN if it never fails */
    double shared_q;  /* NaN unless all the components of the spectrum have it */
    double
        planned_seconds; /* of the parts still to come, which share what is left of a time limit */
    int32_t charted_levels;

    netrel_estimate *estimates; /* by level */
    cli_risks risks;            /* of the first level */
    weak_spots weak;
    const char *why_no_cuts, *why_no_spectrum, *why_no_curve;
    netrel_smallest_cuts cuts;
    netrel_spectrum *spectrum;
    netrel_spectrum_info spectrum_info;
    q_curve curves[CHART_COLOURS];
    ageing life;
    const netrel_plan *plan; /* NULL without a goal */
    int32_t pair_count, *pairs;
    bool is_availability; /* the probabilities come from repair times */
    bool is_weakest_pair; /* the terminals were chosen as such */
    const char **notes;   /* the warnings, up to a NULL */

    /* With --service */
    service_results service;
    cli_repair_times times;
    outage_sizes sizes;
    struct report *proposal; /* for the plan: this, or a copy whose network has the new links */
    const char *why_no_plan;
    int32_t new_links, budget_count;
    double *budgets;
    netrel_plan **plans; /* by budget */

    node_positions positions;
    bool drawn; /* not if it is too large */
    uint8_t *role, *one_way;
} report;

static inline bool report_has_scenarios(const report *data)
{
    return netrel_graph_count_scenarios(data->problem.graph) > 0;
}

static inline bool report_is_of_service(const report *data)
{
    return data->problem.rule == NETREL_RULE_SERVICE;
}

/* ---- Finding out */

/* Finds all that the page shows. */
void report_analyse(report *data);
void report_analyse_service(report *data);
void find_components(report *data);
void find_weak_spots(report *data, double seconds);
void keep_warnings(report *data);
bool wants_plan(cli *app);
void find_plan(report *data, double seconds);
bool wants_ageing(const report *data);
void find_ageing(report *data, double seconds);

/* Sets the time for the next call, with 0 for no limit, and its default error target and sample
 * count. */
void report_set_limits(report *data, double seconds, double rel_error, uint64_t samples);

/* NULL if all went well, or why a part is missing. Bad input still ends the program. */
const char *report_why_missing(const report *data, netrel_status status);

/* NULL while there is time for an optional part. */
const char *why_too_late(const report *data);

/* ---- The parts of the page */

void write_stakes(cli_buffer *page, const report *data);
void write_consumers(cli_buffer *page, const report *data);
void write_groups(cli_buffer *page, const report *data);
void write_outage_sizes(cli_buffer *page, const report *data);
void write_budgets(cli_buffer *page, const report *data);
void write_headline(cli_buffer *page, const report *data);
void write_weak_spots(cli_buffer *page, const report *data);
void write_scenarios(cli_buffer *page, const report *data);
void write_spectrum(cli_buffer *page, const report *data);
void write_curve(cli_buffer *page, const report *data);
void write_plan(cli_buffer *page, const report *data);
void write_ageing(cli_buffer *page, const report *data);
void write_methods(cli_buffer *page, const report *data);

void write_tile(cli_buffer *page, const char *heading, const char *figure, const char *caption);
void write_accuracy_tile(cli_buffer *page, cli *app, const netrel_estimate *estimate);

/* Such as " Each link fails with probability 1%.", or nothing; and how failures depend. */
const char *assumption_text(const report *data, int32_t kind);
const char *dependence_text(const report *data);

/* An unreliability as hours or minutes a year where there are repair times, else as a percentage.
 * An estimate gets its margin, or only its bound `high` if it says no more. */
const char *downtime_text(const report *data, double unreliability);
const char *estimated_downtime_text(const report *data, double unreliability, double std_error,
                                    double high);

/* What the weights add up to: "demand", or "consumers". */
const char *weight_text(const report *data);

/* Whether the map is to scale, in a sentence. */
const char *drawing_text(const report *data);

/* A map of the network, to which the caller adds grades and numbers. */
map report_map(const report *data);

/* A group shows on the map through its members: all get its grade, and the first its number. */
void report_grade(const report *data, int32_t component, int8_t grade, int8_t *grades);
int32_t report_badge_place(const report *data, int32_t component);

/* The cells that number and name a component in a table. */
void write_component_cells(cli_buffer *page, const report *data, int32_t rank, int32_t component,
                           const char *detail);

#endif
