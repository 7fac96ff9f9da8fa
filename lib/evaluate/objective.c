#include "evaluate/objective.h"

#include <math.h>

double nr_total_weight(const nr_objective *objective)
{
    double total = 0;
    for (int32_t term = 0; term < objective->term_count; term++)
        total += nr_term_weight(objective, term);
    return total;
}

void nr_objective_add(const nr_objective *objective, int32_t term, nr_chance chance,
                      nr_partial_value *partial)
{
    double before = partial->weight, own = nr_term_weight(objective, term);
    nr_chance value = partial->value;
    partial->weight += own;
    if (before == 0 || objective->least)
        partial->value = before == 0 ? chance : nr_lower_chance(value, chance);
    else
        partial->value = (nr_chance){(value.p * before + chance.p * own) / partial->weight,
                                     (value.q * before + chance.q * own) / partial->weight};
}

/* Any term may look worst by chance, so the lower ends are widened into simultaneous intervals: the
 * largest of n normal errors is about sqrt(2 log n) standard errors. */
static netrel_estimate least_estimate(const netrel_estimate *terms, int32_t count)
{
    double widening = sqrt(NR_NORMAL_975 * NR_NORMAL_975 + 2 * log(count)) - NR_NORMAL_975,
           largest_error = 0;
    netrel_estimate least = {0};
    for (const netrel_estimate *term = terms; term < terms + count; term++) {
        nr_estimate_note_origin(&least, term,
                                !term->exact && (least.exact || term->std_error > largest_error));
        largest_error = fmax(largest_error, term->std_error);
        if (term == terms || nr_rise(nr_chance_of(&least), nr_chance_of(term)) < 0) {
            least.reliability = term->reliability;
            least.unreliability = term->unreliability;
            least.std_error = term->std_error;
        }
        least.lower_bound = fmax(least.lower_bound, term->lower_bound);
        least.upper_bound = fmax(least.upper_bound, term->upper_bound);
        least.low = fmax(least.low, term->low - widening * term->std_error);
        least.high = fmax(least.high, term->high);
    }
    least.low = fmax(least.low, least.lower_bound);
    least.std_error = least.std_error > 0 ? least.std_error : largest_error;
    return least;
}

netrel_estimate nr_objective_estimate(const nr_objective *objective, const netrel_estimate *terms)
{
    if (objective->least)
        return least_estimate(terms, objective->term_count);
    netrel_estimate mean = {0};
    double total = nr_total_weight(objective);
    for (int32_t term = 0; term < objective->term_count; term++)
        nr_estimate_accumulate(&mean, &terms[term], nr_term_weight(objective, term) / total);
    return mean;
}
