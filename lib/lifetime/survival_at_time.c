/* The curve of a lifetime at one time, whatever its source. */
#include "core/number.h"
#include "lifetime/lifetime.h"

#include <math.h>

static const char survival_stage[] = "following the survival curve";

netrel_status nr_check_time(netrel_context *context, double time)
{
    if (time >= 0)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_ARGUMENT,
                   "the time is %s; it must be a number that is not negative", NR_REAL(time));
}

netrel_status nr_life_begin(netrel_context *context, nr_pool *pool, const netrel_lifetime *lifetime,
                            nr_life_workspace *work)
{
    *work = (nr_life_workspace){nr_begin(context), context, pool, .lifetime = lifetime};
    if (lifetime->evaluator) {
        NR_TRY(nr_evaluator_clone(context, pool, lifetime->evaluator, &work->evaluator));
        work->slots = nr_evaluator_objective(work->evaluator)->terms->slots;
    }
    work->p = NR_RAW(pool, double, 2 * (size_t)work->slots);
    size_t room = (size_t)lifetime->ternary.count + 1; /* after the weights, for working them out */
    if (lifetime->source == NR_LIFE_SPECTRUM)
        work->cells = (size_t)lifetime->spectrum->n + 1;
    if (lifetime->source == NR_LIFE_SPECTRUM && lifetime->ageing == NETREL_AGEING_TYPES) {
        room = work->cells;
        work->cells = (size_t)lifetime->spectrum->types.cells;
        work->type_chances = NR_RAW(pool, nr_chance, lifetime->law_count);
    }
    if (lifetime->source == NR_LIFE_TERNARY) {
        work->cells = nr_ternary_cells(lifetime->ternary.count);
        work->integral = nr_integral_new(pool);
    }
    work->weights = NR_RAW(pool, double, work->cells + room);
    NR_TRY(nr_pool_check(context, pool));
    work->q = work->p + work->slots;
    return NETREL_OK;
}

netrel_status nr_life_poll(nr_life_workspace *work)
{
    if (nr_poll(work->budget, survival_stage, work->done) != NETREL_STOP_CANCELLED)
        return NETREL_OK;
    return nr_checkpoint(work->budget, survival_stage, work->done);
}

netrel_status nr_life_chances(nr_life_workspace *work, double time)
{
    const netrel_lifetime *lifetime = work->lifetime;
    nr_chance chance = {1, 0};
    for (int32_t slot = 0; slot < work->slots; slot++) {
        if (slot < lifetime->law_count)
            NR_TRY(nr_law_chance(work->context, &lifetime->laws[slot], time, &chance));
        work->p[slot] = chance.p;
        work->q[slot] = chance.q;
    }
    return NETREL_OK;
}

static netrel_status set_ternary_weights(nr_life_workspace *work, double time)
{
    const netrel_lifetime *lifetime = work->lifetime;
    nr_chance up, alive;
    NR_TRY(nr_law_chance(work->context, &lifetime->laws[0], time, &up));
    NR_TRY(nr_law_sum_chance(work->context, work->integral, lifetime->laws,
                             fmin(time, NR_LAST_TIME), &alive));
    double mid = fmax(up.q < alive.p ? up.q - alive.q : alive.p - up.p, 0);
    double chances[3] = {[NR_UP] = up.p, [NR_MID] = mid, [NR_DOWN] = alive.q};
    nr_ternary_weights(lifetime->ternary.count, chances, work->weights + work->cells,
                       work->weights);
    return NETREL_OK;
}

static netrel_status set_signature_weights(nr_life_workspace *work, double time)
{
    const netrel_lifetime *lifetime = work->lifetime;
    for (int32_t type = 0; type < lifetime->law_count; type++)
        NR_TRY(
            nr_law_chance(work->context, &lifetime->laws[type], time, &work->type_chances[type]));
    nr_signature_weights(&lifetime->spectrum->types, work->type_chances,
                         work->weights + work->cells, work->weights);
    return NETREL_OK;
}

netrel_status nr_life_set_weights(nr_life_workspace *work, double time)
{
    const netrel_lifetime *lifetime = work->lifetime;
    NR_TRY(nr_life_poll(work));
    if (lifetime->source == NR_LIFE_TERNARY)
        return set_ternary_weights(work, time);
    if (lifetime->ageing == NETREL_AGEING_TYPES)
        return set_signature_weights(work, time);
    if (lifetime->renewal) {
        nr_renewal_weights(lifetime->renewal, time, lifetime->spectrum->n, work->weights);
        return NETREL_OK;
    }
    double hazard = 0;
    NR_TRY(nr_ageing_hazard(work->context, lifetime, time, &hazard));
    nr_ageing_weights(lifetime->ageing, lifetime->spectrum->n, hazard, work->weights);
    return NETREL_OK;
}

netrel_estimate nr_life_mix(const netrel_lifetime *lifetime, const double *weights)
{
    if (lifetime->source == NR_LIFE_TERNARY)
        return nr_ternary_mix(&lifetime->ternary, weights);
    if (lifetime->ageing == NETREL_AGEING_TYPES)
        return nr_signature_estimate(lifetime->spectrum, lifetime->level, weights);
    return nr_spectrum_estimate(lifetime->spectrum, lifetime->level, weights);
}

static uint64_t lives_ended_by(const netrel_lifetime *lifetime, double time)
{
    uint64_t low = 0, high = lifetime->lives.outcome.samples;
    while (low < high) {
        uint64_t middle = low + (high - low) / 2;
        if (lifetime->lives.sorted[middle].time <= fmin(time, NR_LAST_TIME))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

netrel_status nr_life_evaluate(nr_life_workspace *work, double time)
{
    const netrel_lifetime *lifetime = work->lifetime;
    if (lifetime->source == NR_LIFE_EXACT) {
        NR_TRY(nr_life_chances(work, time));
        return nr_evaluate_in_turn(work->budget, work->evaluator, work->p, work->q, 0, 1,
                                   &work->last);
    }
    if (lifetime->source == NR_LIFE_SAMPLES) {
        work->last = nr_estimate_binomial(NETREL_METHOD_CRUDE, lives_ended_by(lifetime, time),
                                          lifetime->lives.outcome);
        return nr_life_poll(work);
    }
    NR_TRY(nr_life_set_weights(work, time));
    work->last = nr_life_mix(lifetime, work->weights);
    return NETREL_OK;
}

static netrel_status life_curve_at(void *state, double time, nr_chance *chance)
{
    nr_life_workspace *work = state;
    NR_TRY(nr_life_evaluate(work, time));
    *chance = (nr_chance){work->last.reliability, work->last.unreliability};
    return NETREL_OK;
}

bool nr_life_has_error(const netrel_lifetime *lifetime)
{
    const netrel_spectrum *spectrum = lifetime->spectrum;
    if (spectrum && spectrum->basis == NR_BASIS_SAMPLES)
        return spectrum->marginals[lifetime->level].least <
               spectrum->marginals[lifetime->level].most;
    return lifetime->lives.outcome.samples || lifetime->ternary.outcome.samples ||
           (spectrum && spectrum->samples);
}

double nr_life_tolerance(const nr_life_workspace *work, double usual)
{
    const netrel_lifetime *lifetime = work->lifetime;
    uint64_t samples =
        lifetime->spectrum ? lifetime->spectrum->samples : lifetime->ternary.outcome.samples;
    return work->cells > 5000 && samples > 0 ? fmax(usual, 0.01 / sqrt((double)samples)) : usual;
}

nr_monotone_curve nr_life_curve(nr_life_workspace *work)
{
    return (nr_monotone_curve){
        life_curve_at, work, nr_life_has_error(work->lifetime) ? nr_life_tolerance(work, 1e-7) : 0};
}
