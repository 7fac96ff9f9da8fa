/* The ranking by BIM-spectrum: structure alone, whatever the probabilities. */
#include "design/search.h"

#include "evaluate/spectra.h"

static const double ranking_fraction = 0.4;      /* of the time that is left */
static const double planned_ranking_seconds = 2; /* that fraction of the default time limit */

static netrel_status add_spectrum_scores(nr_task *task, const nr_model *model, double seconds,
                                         double *scores)
{
    nr_budget whole = nr_budget_for_spectrum(task->run);
    nr_budget run = nr_budget_lasting(&whole, seconds, planned_ranking_seconds / task->term_count);
    run.samples = run.samples ? run.samples : NR_DEFAULT_SPECTRUM_SAMPLES;
    run.rel_error = 0;
    netrel_importance_spectrum *spectrum = NULL;
    NR_TRY(nr_evaluate_importance_spectra(&run, model, NULL, 0, &spectrum));
    for (int32_t slot = 0; slot < task->slots; slot++)
        scores[slot] += nr_importance_score(spectrum, slot);
    netrel_importance_spectrum_free(spectrum);
    return NETREL_OK;
}

/* With pairs, a slot's scores are added. */
netrel_status nr_rank_by_spectrum(nr_task *task, double **scores)
{
    double left = task->limit - nr_elapsed(task->run);
    double seconds = NR_MAX(ranking_fraction * left / task->term_count, 0.01);
    *scores = NR_NEW(task->pool, double, task->slots);
    NR_TRY(nr_pool_check(task->context, task->pool));
    for (int32_t term = 0; term < task->term_count && task->slots > 0; term++)
        NR_TRY(add_spectrum_scores(task, &task->objective->terms[term], seconds, *scores));
    return NETREL_OK;
}
