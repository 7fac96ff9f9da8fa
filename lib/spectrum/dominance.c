/* Comparing and ranking components by their importance spectra. */
#include "results/importance_spectrum.h"

#include "core/sort.h"

#include <math.h>
#include <string.h>

double nr_importance_score(const netrel_importance_spectrum *spectrum, int32_t slot)
{
    const double *fatal = nr_event_row(spectrum, NETREL_EVENT_FATAL, slot);
    double sum = 0;
    for (int32_t x = 1; x <= spectrum->n; x++)
        sum += fatal[x];
    return sum;
}

/* How far one BIM-spectrum lies above another at x, and a bound on the probability of a discordant
 * sample: one in which just one of the two components has failed. */
typedef struct spectrum_difference {
    double difference, discordant;
} spectrum_difference;

/* Each of the four events gives the same difference. The rarest has the least noise and rounding.
 */
static spectrum_difference difference_at(const netrel_importance_spectrum *spectrum, int32_t a,
                                         int32_t b, int32_t x)
{
    static const double signs[] = {1, -1, -1, 1};
    spectrum_difference best = {0, INFINITY};
    for (int32_t event = 0; event < NETREL_EVENT_FATAL; event++) {
        double of_a = nr_event_row(spectrum, event, a)[x],
               of_b = nr_event_row(spectrum, event, b)[x];
        if (of_a + of_b < best.discordant)
            best = (spectrum_difference){signs[event] * (of_a - of_b), of_a + of_b};
    }
    return best;
}

/* A sign test: for equal components each discordant sample is a fair coin. By Hoeffding's
 * inequality and Bonferroni's, over all pairs and all x, a difference passes this in under 5% of
 * runs. */
static double significant_difference(const netrel_importance_spectrum *spectrum, double discordant)
{
    if (nr_spectrum_is_exact(spectrum->marginal))
        return 1e-14 * discordant;
    double n = spectrum->n, trials = 2 * n * n * n; /* both signs, on the UP and the DOWN side */
    return sqrt(2 * log(trials / 0.05) * discordant / (double)spectrum->marginal->samples);
}

netrel_status netrel_importance_spectrum_compare(netrel_context *context,
                                                 const netrel_importance_spectrum *spectrum,
                                                 int32_t first, int32_t second, int32_t *dominance)
{
    NR_NEED(context, spectrum && dominance);
    int32_t a, b;
    NR_TRY(nr_importance_find_slot(context, spectrum, first, &a));
    NR_TRY(nr_importance_find_slot(context, spectrum, second, &b));
    bool above = false, below = false;
    for (int32_t x = 1; x < spectrum->n; x++) {
        spectrum_difference found = difference_at(spectrum, a, b, x);
        double margin = significant_difference(spectrum, found.discordant);
        above |= found.difference > margin;
        below |= found.difference < -margin;
    }
    bool certain = nr_spectrum_is_exact(spectrum->marginal) || a == b;
    if (above || below)
        *dominance = above && below ? NETREL_DOMINANCE_CROSSING
                     : above        ? NETREL_DOMINANCE_ABOVE
                                    : NETREL_DOMINANCE_BELOW;
    else
        *dominance = certain ? NETREL_DOMINANCE_EQUAL : NETREL_DOMINANCE_UNKNOWN;
    return NETREL_OK;
}

netrel_status netrel_importance_spectrum_rank(netrel_context *context,
                                              const netrel_importance_spectrum *spectrum,
                                              int32_t *components, double *scores, int32_t length)
{
    NR_NEED(context, spectrum);
    NR_TRY(nr_check_output(context, "components", components, length, spectrum->n));
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_keyed *order = NR_RAW(&pool, nr_keyed, spectrum->n);
    NR_TRY(nr_pool_check(context, &pool));
    for (int32_t slot = 0; slot < spectrum->n; slot++) {
        double score = nr_importance_score(spectrum, slot);
        uint64_t bits; /* doubles that are not negative ascend with their bits */
        memcpy(&bits, &score, sizeof bits);
        order[slot] = (nr_keyed){~bits, slot};
    }
    NR_TRY(nr_sort_keyed(context, &pool, order, spectrum->n));
    for (int32_t place = 0; place < spectrum->n; place++) {
        components[place] = spectrum->component[order[place].index];
        if (scores)
            scores[place] = nr_importance_score(spectrum, order[place].index);
    }
    return NETREL_OK;
}
