/* The mean life: the area under the survival curve. */
#include "lifetime/lifetime.h"

#include <math.h>

static const double negligible_area = 1e-9; /* as a fraction of the mean */
static const double error_tolerance = 1e-5;

static netrel_status mean_of_lives(nr_life_workspace *work, netrel_quantity *mean)
{
    const netrel_lifetime *lifetime = work->lifetime;
    uint64_t count = lifetime->lives.outcome.samples;
    double longest = lifetime->lives.endless ? INFINITY : lifetime->lives.sorted[count - 1].time;
    NR_TRY(nr_life_evaluate(work, 0));
    *mean = nr_quantity_like(&work->last, longest);
    if (longest == 0 || isinf(longest))
        return NETREL_OK;
    nr_moments lives = {0};
    for (uint64_t i = 0; i < count; i++)
        nr_moments_add(&lives, lifetime->lives.sorted[i].time);
    mean->value = nr_moments_mean(lives);
    /* The interval allows for one unseen life, twice as far above the mean as the longest. */
    nr_quantity_set_error(mean, nr_moments_error(lives),
                          2 * fmax(longest - mean->value, mean->value / 100) / lives.count,
                          lives.count - 1);
    if (count >= 100 && pow(1 - mean->value / longest, 2) > 0.25 * lives.squares)
        nr_warn(work->context, "a few very long lives rule the mean life, so its error is itself "
                               "unsure; quantiles are safer");
    return NETREL_OK;
}

/* The mean of a sampled table is linear in the table: the time spent in each cell that might be UP
 * takes the place of the cell's probability. So the table's own estimate gives its error. */
typedef struct cell_times {
    nr_life_workspace *work;
    size_t dead_first, dead_end; /* the cells that are surely DOWN, but for a signature */
    double *times, total;
} cell_times;

static bool cell_may_live(const cell_times *spent, size_t cell)
{
    const netrel_lifetime *lifetime = spent->work->lifetime;
    if (lifetime->ageing == NETREL_AGEING_TYPES) {
        const nr_marginal *rows = nr_signature_rows(lifetime->spectrum, lifetime->level);
        size_t points = (size_t)lifetime->spectrum->rows->n + 1;
        return cell % points < (size_t)rows[cell / points].most;
    }
    return cell < spent->dead_first || cell >= spent->dead_end;
}

/* The survival plus the most that one more sample could add, so that the quadrature also puts
 * points where only the error is large. */
static netrel_status widened_curve_at(void *state, double time, nr_chance *chance)
{
    const cell_times *spent = state;
    nr_life_workspace *work = spent->work;
    NR_TRY(nr_life_evaluate(work, time));
    chance->p = work->last.reliability;
    for (size_t cell = 0; cell < work->cells; cell++)
        if (cell_may_live(spent, cell))
            chance->p += work->weights[cell] / (double)work->last.samples;
    return NETREL_OK;
}

static netrel_status add_cell_times(void *state, double time, double span)
{
    cell_times *spent = state;
    nr_life_workspace *work = spent->work;
    NR_TRY(nr_life_set_weights(work, time));
    for (size_t cell = 0; cell < work->cells; cell++)
        if (cell_may_live(spent, cell)) {
            spent->times[cell] += span * work->weights[cell];
            spent->total += span * work->weights[cell];
        }
    return NETREL_OK;
}

static netrel_status add_table_error(nr_life_workspace *work, nr_integral *integral,
                                     netrel_quantity *mean)
{
    const netrel_lifetime *lifetime = work->lifetime;
    const netrel_spectrum *spectrum = lifetime->spectrum;
    int32_t n = spectrum ? spectrum->n : lifetime->ternary.count, first = n;
    if (spectrum && spectrum->basis == NR_BASIS_SAMPLES)
        first = NR_MIN(spectrum->marginals[lifetime->level].most, n);
    cell_times spent = {work, (size_t)first, (size_t)n + 1, NR_NEW(work->pool, double, work->cells),
                        0};
    NR_TRY(nr_pool_check(work->context, work->pool));
    NR_TRY(nr_integrate(
        integral,
        (nr_monotone_curve){widened_curve_at, &spent, nr_life_tolerance(work, error_tolerance)}, 0,
        NR_LAST_TIME));
    NR_TRY(nr_integral_replay(integral, add_cell_times, &spent));
    for (size_t cell = 0; cell < work->cells; cell++)
        spent.times[cell] /= spent.total;
    netrel_estimate estimate = nr_life_mix(work->lifetime, spent.times);
    netrel_quantity fraction = nr_quantity_of(&estimate, true);
    mean->exact = fraction.exact;
    mean->std_error = spent.total * fraction.std_error;
    mean->low = fmax(mean->value - spent.total * (fraction.value - fraction.low), 0);
    mean->high = mean->value + spent.total * (fraction.high - fraction.value);
    return NETREL_OK;
}

/* An integral that was cut short, by time or by its count of panels, keeps its own error. */
static void note_rough_integral(const nr_integral *integral, int32_t stopped, netrel_quantity *mean)
{
    mean->exact = 0;
    mean->stopped = stopped;
    mean->std_error = integral->count ? integral->error / 2 : INFINITY;
    mean->low = fmax(integral->value - integral->error, 0);
    mean->high = integral->count ? integral->value + integral->error : INFINITY;
}

static netrel_status find_mean(nr_life_workspace *work, netrel_quantity *mean)
{
    if (work->lifetime->source == NR_LIFE_SAMPLES)
        return mean_of_lives(work, mean);
    nr_integral *integral = nr_integral_new(work->pool);
    NR_TRY(nr_pool_check(work->context, work->pool));
    NR_TRY(nr_life_evaluate(work, NR_LAST_TIME));
    double beyond = work->last.reliability * NR_LAST_TIME;
    netrel_status status = nr_integrate(integral, nr_life_curve(work), 0, NR_LAST_TIME);
    if (status != NETREL_ERROR_LIMIT)
        NR_TRY(status);
    *mean = nr_quantity_like(&work->last, integral->value);
    if (beyond > negligible_area * integral->value)
        *mean = nr_quantity_like(&work->last, INFINITY);
    else if (work->last.samples > 0)
        return mean->value > 0 ? add_table_error(work, integral, mean) : NETREL_OK;
    else if (status != NETREL_OK || integral->error > 100 * negligible_area * integral->value)
        note_rough_integral(integral, status != NETREL_OK ? NETREL_STOP_TIME : NETREL_STOP_MEMORY,
                            mean);
    return NETREL_OK;
}

netrel_status netrel_lifetime_evaluate_mean(netrel_context *context,
                                            const netrel_lifetime *lifetime, netrel_quantity *mean)
{
    NR_NEED(context, lifetime);
    NR_TRY(nr_quantity_check(context, mean));
    netrel_quantity result;
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_life_workspace work;
    NR_TRY(nr_life_begin(context, &pool, lifetime, &work));
    NR_TRY(find_mean(&work, &result));
    nr_export_sized(&result, sizeof result, 1, mean);
    return NETREL_OK;
}
