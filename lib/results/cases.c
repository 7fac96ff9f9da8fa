#include "results/cases.h"

#include <float.h>
#include <math.h>

void nr_case_spread(const nr_model *model, const nr_cases *cases, const nr_case *one,
                    nr_condition *all)
{
    for (int32_t slot = 0; slot < model->slots; slot++)
        all[slot] = (nr_condition){slot, nr_model_chance(model, slot),
                                   cases->slopes ? cases->slopes[slot] : 1};
    for (int32_t i = 0; i < one->count; i++)
        all[one->conditions[i].slot] = one->conditions[i];
}

void nr_mixed_values_clear(const nr_model *model, nr_service_values *sum)
{
    nr_gradient *total = &sum->total;
    total->estimate = nr_estimate_exact(NETREL_METHOD_EXACT, (nr_chance){0, 0});
    sum->frequency = (netrel_quantity){0};
    for (int32_t slot = 0; total->birnbaum && slot < model->slots; slot++)
        total->birnbaum[slot] = total->std_error[slot] = total->q_if_up[slot] = 0;
    for (int32_t i = 0; sum->consumers && i < model->consumer_count; i++)
        sum->consumers[i] = (nr_consumer_value){.std_error = 0};
}

/* Only an exact part has no error, however small its weight. */
static double add_independent_error(double sum, double part, double weight)
{
    return part > 0 && weight > 0 ? fmax(hypot(sum, weight * part), DBL_TRUE_MIN) : sum;
}

/* Each side of the interval adds as an error does: Zou and Donner's recovery of variances. */
static void add_independent_value(const nr_consumer_value *part, double weight,
                                  nr_consumer_value *sum)
{
    double below =
        add_independent_error(sum->chance.q - sum->low, part->chance.q - part->low, weight);
    double above =
        add_independent_error(sum->high - sum->chance.q, part->high - part->chance.q, weight);
    double p = sum->chance.p + weight * part->chance.p, q = sum->chance.q + weight * part->chance.q;
    sum->chance = (nr_chance){NR_MIN(p, 1), NR_MIN(q, 1)};
    sum->std_error = add_independent_error(sum->std_error, part->std_error, weight);
    sum->low = NR_MAX(sum->chance.q - below, 0);
    sum->high = NR_MIN(sum->chance.q + above, 1);
}

static nr_consumer_value value_of_estimate(const netrel_estimate *estimate)
{
    return (nr_consumer_value){nr_chance_of(estimate), estimate->std_error, .low = estimate->low,
                               .high = estimate->high};
}

/* The method is that of the least accurate part. */
static void add_independent_estimate(const netrel_estimate *part, double weight,
                                     netrel_estimate *sum)
{
    if (part->exact ? sum->exact : sum->exact || weight * part->std_error > sum->std_error)
        sum->method = part->method;
    nr_consumer_value value = value_of_estimate(sum), added = value_of_estimate(part);
    add_independent_value(&added, weight, &value);
    sum->reliability = value.chance.p;
    sum->unreliability = value.chance.q;
    sum->std_error = value.std_error;
    sum->lower_bound = fmin(sum->lower_bound + weight * part->lower_bound, value.chance.q);
    sum->upper_bound = fmin(sum->upper_bound + weight * part->upper_bound, 1);
    sum->low = fmax(value.low, sum->lower_bound);
    sum->high = fmin(value.high, sum->upper_bound);
    sum->samples += part->samples;
    sum->stopped = nr_graver_stop(sum->stopped, part->stopped);
    sum->exact &= part->exact;
}

static void add_independent_frequencies(const nr_model *model, const nr_service_values *part,
                                        double weight, nr_service_values *sum)
{
    sum->frequency.value += weight * part->frequency.value;
    sum->frequency.std_error =
        add_independent_error(sum->frequency.std_error, part->frequency.std_error, weight);
    for (int32_t i = 0; sum->consumers && i < model->consumer_count; i++) {
        nr_consumer_value *own = &sum->consumers[i];
        own->frequency += weight * part->consumers[i].frequency;
        own->frequency_error =
            add_independent_error(own->frequency_error, part->consumers[i].frequency_error, weight);
    }
}

void nr_mixed_values_add(const nr_model *model, const nr_service_values *part, double weight,
                         nr_service_values *sum)
{
    nr_gradient *total = &sum->total;
    if (weight == 0)
        return;
    add_independent_estimate(&part->total.estimate, weight, &total->estimate);
    for (int32_t slot = 0; total->birnbaum && slot < model->slots; slot++) {
        total->birnbaum[slot] += weight * part->total.birnbaum[slot];
        total->q_if_up[slot] += weight * part->total.q_if_up[slot];
        total->std_error[slot] =
            add_independent_error(total->std_error[slot], part->total.std_error[slot], weight);
    }
    for (int32_t i = 0; sum->consumers && i < model->consumer_count; i++)
        add_independent_value(&part->consumers[i], weight, &sum->consumers[i]);
    if (sum->rates)
        add_independent_frequencies(model, part, weight, sum);
}
