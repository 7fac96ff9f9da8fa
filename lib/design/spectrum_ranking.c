/* The ranking by BIM-spectrum: structure alone, whatever the probabilities. */
#include "design/search.h"

#include "results/importance_spectrum.h"

static const double ranking_share = 0.4; /* of the time that is left */
enum { RANKING_SAMPLES = 1000000 };

static netrel_status add_spectrum_scores(nr_task *task, const nr_model *model, double seconds,
                                         double *scores)
{
    nr_settings settings = task->asked;
    if (settings.method != NETREL_METHOD_EXACT && settings.method != NETREL_METHOD_AUTO)
        settings.method = NETREL_METHOD_SPECTRUM;
    if (settings.samples == 0)
        settings.samples = RANKING_SAMPLES;
    settings.rel_error = 0;
    nr_allow_run(task, settings, seconds);
    netrel_importance_spectrum *spectrum = NULL;
    NR_TRY(nr_importance_compute(task->context, model, NULL, 0, &spectrum));
    for (int32_t slot = 0; slot < task->slots; slot++)
        scores[slot] += nr_importance_score(spectrum, slot);
    netrel_importance_spectrum_free(spectrum);
    return NETREL_OK;
}

/* With pairs, a slot's scores are added. */
netrel_status nr_rank_by_spectrum(nr_task *task, double **scores)
{
    double left = task->limit - nr_elapsed(task->context);
    double seconds = NR_MAX(ranking_share * left / task->term_count, 0.01);
    *scores = NR_NEW(&task->pool, double, task->slots);
    NR_TRY(nr_pool_check(task->context, &task->pool));
    for (int32_t term = 0; term < task->term_count && task->slots > 0; term++)
        NR_TRY(add_spectrum_scores(task, &task->terms[term].evaluator.model, seconds, *scores));
    return NETREL_OK;
}
