#include "results/gradient.h"

#include "core/sort.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

netrel_status nr_gradient_handle_new(netrel_context *context, int32_t count,
                                     const int32_t *components, const double *p, const double *q,
                                     netrel_gradient **made)
{
    netrel_gradient *gradient = nr_handle_new(context, sizeof *gradient);
    if (!gradient)
        return nr_out_of_memory(context);
    gradient->count = count;
    gradient->components = NR_COPY(&gradient->pool, int32_t, components, count);
    gradient->chances = NR_NEW(&gradient->pool, nr_chance, count);
    for (int32_t slot = 0; p && gradient->chances && slot < count; slot++)
        gradient->chances[slot] = (nr_chance){p[slot], q[slot]};
    netrel_status status = nr_gradient_init(context, &gradient->pool, count, &gradient->values);
    return NR_DELIVER(status, gradient, made, netrel_gradient_free);
}

/* Sampling noise or rounding must not carry a share past 1. */
static double share_of(double part, double whole)
{
    return part > whole && whole > 0 ? 1 : part / whole;
}

/* Each is a ratio of positive sums, by the pivotal formula: none subtracts. */
static double measure_of_slot(const nr_gradient *gradient, int32_t slot, nr_chance chance,
                              int32_t measure)
{
    double birnbaum = gradient->birnbaum[slot], down = gradient->estimate.unreliability;
    switch (measure) {
    case NETREL_MEASURE_BIRNBAUM:
        return birnbaum;
    case NETREL_MEASURE_STD_ERROR:
        return gradient->std_error[slot];
    case NETREL_MEASURE_RELIABILITY_DROP:
        return share_of(chance.p * birnbaum, gradient->estimate.reliability);
    case NETREL_MEASURE_ACHIEVEMENT_WORTH:
        return (down + chance.p * birnbaum) / down;
    case NETREL_MEASURE_REDUCTION_WORTH:
        return down > 0 ? 1 / share_of(gradient->q_if_up[slot], down) : NAN;
    default:
        return share_of(chance.q * birnbaum, down);
    }
}

void netrel_gradient_free(netrel_gradient *gradient)
{
    nr_handle_free(gradient);
}

int32_t netrel_gradient_count(const netrel_gradient *gradient)
{
    return gradient ? gradient->count : 0;
}

netrel_status netrel_gradient_get_components(netrel_context *context,
                                             const netrel_gradient *gradient, int32_t *components,
                                             int32_t length)
{
    NR_NEED(context, gradient);
    return nr_copy_out(context, "components", components, length, gradient->components,
                       gradient->count, sizeof *components);
}

netrel_status netrel_gradient_get_measure(netrel_context *context, const netrel_gradient *gradient,
                                          int32_t measure, double *values, int32_t length)
{
    NR_NEED(context, gradient);
    if (measure < NETREL_MEASURE_BIRNBAUM || measure > NETREL_MEASURE_REDUCTION_WORTH)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "there is no measure %" PRId32, measure);
    NR_TRY(nr_check_output(context, "measures", values, length, gradient->count));
    for (int32_t slot = 0; slot < gradient->count; slot++)
        values[slot] = measure_of_slot(&gradient->values, slot, gradient->chances[slot], measure);
    return NETREL_OK;
}

/* Every measure rises with the Birnbaum measure times this. */
static double factor_of_measure(nr_chance chance, int32_t measure)
{
    if (measure == NETREL_MEASURE_BIRNBAUM)
        return 1;
    bool by_p =
        measure == NETREL_MEASURE_RELIABILITY_DROP || measure == NETREL_MEASURE_ACHIEVEMENT_WORTH;
    return by_p ? chance.p : chance.q;
}

netrel_status netrel_gradient_get_supported_places(netrel_context *context,
                                                   const netrel_gradient *gradient, int32_t measure,
                                                   int32_t *places)
{
    const double tolerance = 1.2; /* without one, equal components would end every ranking */
    NR_NEED(context, gradient && places);
    if (measure < NETREL_MEASURE_BIRNBAUM || measure > NETREL_MEASURE_REDUCTION_WORTH ||
        measure == NETREL_MEASURE_STD_ERROR)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "there is no ranking by measure %" PRId32,
                       measure);
    const nr_gradient *values = &gradient->values;
    int32_t count = values->estimate.exact ? 0 : gradient->count;
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_keyed *order = NR_NEW(&pool, nr_keyed, count);
    NR_TRY(nr_pool_check(context, &pool));
    for (int32_t slot = 0; slot < count; slot++) {
        double value =
            fabs(factor_of_measure(gradient->chances[slot], measure) * values->birnbaum[slot]);
        memcpy(&order[slot].key, &value, sizeof value); /* the bits rise with the value */
        order[slot].index = slot;
    }
    NR_TRY(nr_sort_keyed(context, &pool, order, count));
    *places = gradient->count;
    double rival = 0; /* the most that a later component may have */
    for (int32_t i = 0; i < count; i++) {
        int32_t slot = order[i].index;
        double factor = factor_of_measure(gradient->chances[slot], measure);
        double value = factor * values->birnbaum[slot],
               reach = 2 * factor * values->std_error[slot];
        if (tolerance * (value - reach) < rival)
            *places = count - 1 - i;
        rival = fmax(rival, value + reach);
    }
    return NETREL_OK;
}

netrel_status netrel_gradient_get_estimate(netrel_context *context, const netrel_gradient *gradient,
                                           netrel_estimate *estimate)
{
    NR_NEED(context, gradient);
    NR_TRY(nr_estimate_check(context, estimate));
    nr_estimate_export(&gradient->values.estimate, estimate);
    return NETREL_OK;
}
