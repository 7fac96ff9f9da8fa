/* What the commands `spectrum`, `merge` and `combine` print. */
#ifndef CLI_SPECTRUM_VIEW_H
#define CLI_SPECTRUM_VIEW_H

#include "commands/spectrum/saved.h"
#include "output/json.h"

extern const cli_option cli_spectrum_view_options[];

typedef struct spectrum_view {
    cli *app;
    const netrel_spectrum *spectrum;
    netrel_spectrum_info info;
    int32_t n, levels;
    cli_probability probability;
    const netrel_graph *graph;
    const netrel_importance_spectrum **importance; /* by level, or NULL */
    int32_t pair_count;                            /* 0 or 1 */
} spectrum_view;

/* ---- view.c */

/* Refuses bad values of the options above; a command calls it before the work. */
void view_check_options(cli *app);

spectrum_view view_of(cli *app, const netrel_spectrum *spectrum);
void view_print(const spectrum_view *view);

/* What one level shows, whatever the form. */
typedef struct level_view {
    int32_t level;
    const char *title;
    double *density, *cumulative, *survival, *std_error, *construction;
    netrel_quantity mean;
    double beta, rate;
    int32_t resilience;
    netrel_estimate estimate; /* with a probability */
    double bounds[2];         /* with --q-range */
} level_view;

level_view view_level(const spectrum_view *view, int32_t level);
double *view_sequence(const spectrum_view *view, int32_t level, int32_t sequence);

/* The n + 1 coefficients of a netrel_polynomial. */
char **view_polynomial(const spectrum_view *view, int32_t level, int32_t form);

typedef struct joint_view {
    int32_t count, *anchors;
    double *probabilities;
} joint_view;

joint_view view_joint(const spectrum_view *view);

/* The probabilities of the levels + 1 states. */
netrel_quantity *view_states(const spectrum_view *view);

static inline bool view_has_probability(const spectrum_view *view)
{
    return view->probability.p || view->probability.q;
}

/* ---- view_text.c and view_json_csv.c */

/* Such as "exact" or "estimated from 1000 samples; time ran out". */
const char *view_method_text(cli *app, netrel_spectrum_info info);

/* Such as "34 links". */
const char *view_components_text(cli *app, const netrel_spectrum *spectrum);

/* Each adds keys to the open object: how the spectrum was made; its states at the probability. */
void json_spectrum_info(cli *app, json_writer *json, netrel_spectrum_info info);
void view_json_states(const spectrum_view *view, json_writer *json);

void view_print_text(const spectrum_view *view);
void view_print_json(const spectrum_view *view);
void view_print_csv(const spectrum_view *view);

/* ---- view_q_list.c */

void view_json_q_list(const spectrum_view *view, json_writer *json);
void view_print_q_list(const spectrum_view *view); /* for people, or as CSV */

/* ---- view_importance.c */

void view_note_ranking(const spectrum_view *view, int32_t level);
void view_json_ranking(const spectrum_view *view, int32_t level, json_writer *json);
void view_csv_rankings(const spectrum_view *view);

#endif
