/* The curve of a lifetime at one time, whatever its source. */
#include "core/number.h"
#include "lifetime/lifetime.h"

#include <math.h>

static const char reading_stage[] = "following the survival curve";

netrel_status nr_check_time(netrel_context *context, double time)
{
    if (time >= 0)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_ARGUMENT,
                   "the time is %s; it must be a number that is not negative", NR_REAL(time));
}

static netrel_status open_reader(nr_life_reader *reader)
{
    const netrel_lifetime *lifetime = reader->lifetime;
    nr_pool *pool = &reader->pool;
    if (lifetime->evaluator) {
        NR_TRY(nr_evaluator_clone(reader->budget->context, pool, lifetime->evaluator,
                                  &reader->evaluator));
        reader->slots = nr_evaluator_objective(reader->evaluator)->terms->slots;
    }
    reader->p = NR_RAW(pool, double, 2 * (size_t)reader->slots);
    if (lifetime->source == NR_LIFE_SPECTRUM)
        reader->cells = (size_t)lifetime->spectrum->n + 1;
    if (lifetime->source == NR_LIFE_TERNARY) {
        reader->cells = nr_ternary_cells(lifetime->ternary.count);
        reader->integral = nr_integral_new(pool);
    }
    reader->weights = NR_RAW(pool, double, reader->cells + (size_t)lifetime->ternary.count + 1);
    NR_TRY(nr_pool_check(reader->budget->context, pool));
    reader->q = reader->p + reader->slots;
    return NETREL_OK;
}

netrel_status nr_life_query(netrel_context *context, const netrel_lifetime *lifetime,
                            netrel_status (*query)(nr_life_reader *reader, void *argument),
                            void *argument)
{
    nr_life_reader reader = {nr_begin(context), lifetime, .pool = nr_pool_make(context)};
    netrel_status status = open_reader(&reader);
    if (status == NETREL_OK)
        status = query(&reader, argument);
    nr_pool_release(&reader.pool);
    return status;
}

netrel_status nr_life_poll(nr_life_reader *reader)
{
    if (nr_poll(reader->budget, reading_stage, reader->done) != NETREL_STOP_CANCELLED)
        return NETREL_OK;
    return nr_checkpoint(reader->budget, reading_stage, reader->done);
}

netrel_status nr_life_chances(nr_life_reader *reader, double time)
{
    const netrel_lifetime *lifetime = reader->lifetime;
    nr_chance chance = {1, 0};
    for (int32_t slot = 0; slot < reader->slots; slot++) {
        if (slot < lifetime->law_count)
            NR_TRY(nr_law_chance(reader->budget->context, &lifetime->laws[slot], time, &chance));
        reader->p[slot] = chance.p;
        reader->q[slot] = chance.q;
    }
    return NETREL_OK;
}

static netrel_status weigh_ternary(nr_life_reader *reader, double time)
{
    const netrel_lifetime *lifetime = reader->lifetime;
    nr_chance up, alive;
    NR_TRY(nr_law_chance(reader->budget->context, &lifetime->laws[0], time, &up));
    NR_TRY(nr_law_sum_chance(reader->budget->context, reader->integral, lifetime->laws,
                             fmin(time, NR_HORIZON), &alive));
    double mid = fmax(up.q < alive.p ? up.q - alive.q : alive.p - up.p, 0);
    double chances[3] = {[NR_UP] = up.p, [NR_MID] = mid, [NR_DOWN] = alive.q};
    nr_ternary_weights(lifetime->ternary.count, chances, reader->weights + reader->cells,
                       reader->weights);
    return NETREL_OK;
}

netrel_status nr_life_weigh(nr_life_reader *reader, double time)
{
    const netrel_lifetime *lifetime = reader->lifetime;
    NR_TRY(nr_life_poll(reader));
    if (lifetime->source == NR_LIFE_TERNARY)
        return weigh_ternary(reader, time);
    double hazard = 0;
    NR_TRY(nr_ageing_hazard(reader->budget->context, lifetime, time, &hazard));
    nr_ageing_weights(lifetime->ageing, lifetime->spectrum->n, hazard, reader->weights);
    return NETREL_OK;
}

netrel_estimate nr_life_mix(const netrel_lifetime *lifetime, const double *weights)
{
    if (lifetime->source == NR_LIFE_TERNARY)
        return nr_ternary_mix(&lifetime->ternary, weights);
    return nr_spectrum_estimate(lifetime->spectrum, lifetime->level, weights);
}

static uint64_t lives_ended_by(const netrel_lifetime *lifetime, double time)
{
    uint64_t low = 0, high = lifetime->lives.outcome.samples;
    while (low < high) {
        uint64_t middle = low + (high - low) / 2;
        if (lifetime->lives.sorted[middle].time <= fmin(time, NR_HORIZON))
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

netrel_status nr_life_read(nr_life_reader *reader, double time)
{
    const netrel_lifetime *lifetime = reader->lifetime;
    if (lifetime->source == NR_LIFE_EXACT) {
        NR_TRY(nr_life_chances(reader, time));
        return nr_evaluate_in_turn(reader->budget, reader->evaluator, reader->p, reader->q, 0, 1,
                                   &reader->last);
    }
    if (lifetime->source == NR_LIFE_SAMPLES) {
        reader->last = nr_estimate_binomial(NETREL_METHOD_CRUDE, lives_ended_by(lifetime, time),
                                            lifetime->lives.outcome);
        return nr_life_poll(reader);
    }
    NR_TRY(nr_life_weigh(reader, time));
    reader->last = nr_life_mix(lifetime, reader->weights);
    return NETREL_OK;
}

static netrel_status life_curve_at(void *state, double time, nr_chance *chance)
{
    nr_life_reader *reader = state;
    NR_TRY(nr_life_read(reader, time));
    *chance = (nr_chance){reader->last.reliability, reader->last.unreliability};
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

nr_decline nr_life_curve(nr_life_reader *reader)
{
    return (nr_decline){life_curve_at, reader, nr_life_has_error(reader->lifetime) ? 1e-7 : 0};
}
