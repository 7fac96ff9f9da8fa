/* A spectrum at a probability that all components share. */
#include "results/spectrum.h"

#include "stats/distributions.h"

#include <math.h>

static bool slot_has_chance(const nr_model *model, int32_t slot, nr_chance chance)
{
    return fabs(model->q[slot] - chance.q) <= 1e-15 * chance.q && /* NaN fails too */
           fabs(model->p[slot] - chance.p) <= 1e-15 * chance.p;
}

bool nr_shared_chance(const nr_model *model, nr_chance *chance)
{
    if (!model->p)
        return false;
    *chance = nr_model_chance(model, model->slots > 0 ? 0 : -1);
    for (int32_t slot = 0; slot < model->slots; slot++)
        if (!slot_has_chance(model, slot, *chance))
            return false;
    return true;
}

bool nr_shared_type_chances(const nr_model *model, const nr_types *types, nr_chance *chances)
{
    if (!model->p)
        return false;
    for (int32_t slot = 0; slot < model->slots; slot++)
        chances[types->of_slot[slot]] = nr_model_chance(model, slot);
    for (int32_t slot = 0; slot < model->slots; slot++)
        if (!slot_has_chance(model, slot, chances[types->of_slot[slot]]))
            return false;
    return true;
}

netrel_status nr_weights_at(netrel_context *context, nr_pool *pool, int32_t n, nr_chance chance,
                            double **weights)
{
    *weights = NR_RAW(pool, double, n + 1);
    NR_TRY(nr_pool_check(context, pool));
    nr_binomial_weights(n, chance.p, chance.q, *weights);
    return NETREL_OK;
}

/* A sampled anchor proves that there is a cut of its size, and that cut alone fails this often. */
static void bound_by_seen_cut(const nr_marginal *marginal, int32_t n, double q,
                              netrel_estimate *estimate)
{
    int32_t size = 0;
    while (size <= n && marginal->counts[size] == 0)
        size++;
    double certain = size <= n ? fmin(pow(q, size) * (1 - 1e-14), estimate->unreliability) : 0;
    estimate->lower_bound = fmax(estimate->lower_bound, certain);
    estimate->low = fmax(estimate->low, certain);
}

netrel_status nr_spectrum_evaluate(netrel_context *context, const netrel_spectrum *spectrum,
                                   int32_t level, nr_chance chance, netrel_estimate *estimate)
{
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    double *weights;
    NR_TRY(nr_weights_at(context, &pool, spectrum->n, chance, &weights));
    *estimate = nr_spectrum_estimate(spectrum, level, weights);
    if (spectrum->basis == NR_BASIS_SAMPLES)
        bound_by_seen_cut(&spectrum->marginals[level], spectrum->n, chance.q, estimate);
    return NETREL_OK;
}
