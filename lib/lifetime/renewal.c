/* The time of event k is that of event k - 1 plus one gap, so its law is a convolution. Each law is
 * tabulated as its log-odds against the log of time. That curve is smooth and keeps the digits of
 * both tails, and the grid widens away from the median as the curve straightens.
 *
 * Times here are in units of the gap's scale, and leave out its start, which only shifts them. */
#include "lifetime/renewal.h"

#include "core/number.h"
#include "results/spectrum.h"

#include <string.h>

enum { SIDE_POINTS = 256, STENCIL_POINTS = 8, MOST_HALVINGS = 6 };

static const double grid_step = 0.06;
static const double odds_unit = 8; /* past about this, log-odds are stored by their own log */
static const double least_tabulated = 1e-280, largest_log_time = 690;
static const double least_spread = 0.01, most_spread = 10;

/* Point i lies at the log time centre + width * sinh(grid_step * (i - SIDE_POINTS)). */
typedef struct event_table {
    double centre, width;
    int32_t first, last;
    double odds[2 * SIDE_POINTS + 1];
} event_table;

struct nr_renewal {
    netrel_law gap, unit; /* `unit` has the scale 1 and no start */
    double spread;        /* of the log of a gap */
    int32_t count;
    event_table *tables; /* for the events from 2 on */
};

/* Lagrange's polynomial through equally spaced values, in barycentric form. */
static double interpolate_odds(const double *values, double place)
{
    static const double factors[STENCIL_POINTS] = {1, -7, 21, -35, 35, -21, 7, -1};
    double sum = 0, total = 0;
    for (int i = 0; i < STENCIL_POINTS; i++) {
        if (place == i)
            return values[i];
        double factor = factors[i] / (place - i);
        sum += factor * values[i];
        total += factor;
    }
    return sum / total;
}

/* `q` is the probability that the event has come by the time, and `p` that it has not. */
static nr_chance event_chance(const nr_renewal *renewal, int32_t event, double log_time)
{
    nr_chance chance = {1, 0};
    if (event == 1) {
        nr_law_chance(NULL, &renewal->unit, exp(log_time), &chance);
        return chance;
    }
    const event_table *table = &renewal->tables[event - 2];
    double place = SIDE_POINTS + asinh((log_time - table->centre) / table->width) / grid_step;
    if (!(place >= table->first && place <= table->last))
        return place > table->last ? (nr_chance){0, 1} : chance;
    int32_t first = NR_MAX((int32_t)place - STENCIL_POINTS / 2 + 1, table->first);
    first = NR_MIN(first, table->last - STENCIL_POINTS + 1);
    double odds = exp(odds_unit * sinh(interpolate_odds(table->odds + first, place - first)));
    return (nr_chance){1 / (1 + odds), odds / (1 + odds)};
}

static double log_gap_density(const nr_renewal *renewal, double log_gap)
{
    double y = log_gap / renewal->spread;
    bool normal = renewal->unit.family == NETREL_LAW_LOGNORMAL;
    return exp(normal ? -y * y / 2 - 0.91893853320467274 : y - exp(y)) / renewal->spread;
}

/* One side of an event's law at one time: an integral over the last gap. Its variable s is the log
 * of that gap over the rest of the time, in which the trapezoidal rule converges exponentially. */
typedef struct event_integral {
    const nr_renewal *renewal;
    int32_t event;
    double log_time;
    bool has_come;
    double density, earlier; /* the two factors at the last point */
} event_integral;

static double event_term(event_integral *integral, double s)
{
    double ratio = exp(-fabs(s)), log_rest = -fmax(s, 0) - log1p(ratio);
    nr_chance earlier =
        event_chance(integral->renewal, integral->event - 1, integral->log_time + log_rest);
    integral->density = log_gap_density(integral->renewal, integral->log_time + log_rest + s) *
                        (s > 0 ? ratio : 1) / (1 + ratio);
    integral->earlier = integral->has_come ? earlier.q : earlier.p;
    return integral->density * integral->earlier;
}

/* Adds terms outward from `s` until the density falls and no term can matter any more. Gives how
 * many. The earlier event's factor either falls this way, or stays below `most`. */
static int32_t add_event_terms(event_integral *integral, double s, double step, double most,
                               double *sum)
{
    for (int32_t count = 1;; count++) {
        double before = count > 1 ? integral->density : 0;
        *sum += event_term(integral, s + count * step);
        if (integral->density <= before &&
            integral->density * fmax(integral->earlier, most) <= 1e-13 * *sum)
            return count;
    }
}

static double integrate_event(const nr_renewal *renewal, int32_t event, double log_time,
                              bool has_come)
{
    event_integral integral = {renewal, event, log_time, has_come, 0, 0};
    double step = fmin(renewal->spread, 1) / 2, even = -log(event - 1);
    double sum = event_term(&integral, even);
    double most = has_come ? event_chance(renewal, event - 1, log_time).q : 0;
    int32_t left = add_event_terms(&integral, even, -step, most, &sum);
    int32_t count = left + add_event_terms(&integral, even, step, !has_come, &sum);
    double start = even - left * step, alone = has_come ? 0 : event_chance(renewal, 1, log_time).p;
    for (int halving = 0; halving < MOST_HALVINGS; halving++) {
        double between = 0, before = sum;
        for (int32_t i = 0; i < count; i++)
            between += event_term(&integral, start + (i + 0.5) * step);
        sum += between;
        step /= 2;
        count *= 2;
        if (fabs(between - before) <= 1e-6 * (sum + alone / step)) /* a halving squares the error */
            break;
    }
    return alone + sum * step;
}

/* Fills the table in one direction from the centre, and gives the last point. */
static int32_t tabulate_side(const nr_renewal *renewal, int32_t event, int32_t direction)
{
    event_table *table = &renewal->tables[event - 2];
    int32_t i = direction < 0 ? -1 : 0;
    for (; i >= -SIDE_POINTS && i <= SIDE_POINTS; i += direction) {
        double log_time = table->centre + table->width * sinh(grid_step * i);
        double tail = fabs(log_time) < largest_log_time
                          ? integrate_event(renewal, event, log_time, direction < 0)
                          : 0;
        if (tail < least_tabulated)
            break;
        table->odds[SIDE_POINTS + i] = asinh(direction * log((1 - tail) / tail) / odds_unit);
    }
    return SIDE_POINTS + i - direction;
}

static double median_log_time(const event_table *table)
{
    int32_t i = table->first + 1;
    while (i < table->last && table->odds[i] < 0)
        i++;
    double place = i - table->odds[i] / (table->odds[i] - table->odds[i - 1]);
    return table->centre + table->width * sinh(grid_step * (place - SIDE_POINTS));
}

static netrel_status check_gap_law(netrel_context *context, const netrel_law *gap, double spread)
{
    if (gap->family == NETREL_LAW_FUNCTION)
        return nr_fail(context, NETREL_ERROR_UNSUPPORTED,
                       "renewal shocks need an exponential, Weibull or lognormal law; for another, "
                       "give the probabilities of the shock counts");
    if (spread >= least_spread && spread <= most_spread)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_UNSUPPORTED,
                   "renewal shocks take a Weibull shape from 0.1 to 100, or a lognormal one from "
                   "0.01 to 10, not %s",
                   NR_REAL(gap->shape));
}

netrel_status nr_renewal_new(const nr_budget *budget, nr_pool *pool, const netrel_law *gap,
                             int32_t count, nr_renewal **renewal)
{
    double spread = gap->family == NETREL_LAW_LOGNORMAL ? gap->shape : 1 / gap->shape;
    NR_TRY(check_gap_law(budget->context, gap, spread));
    NR_TRY(nr_check_memory(budget->context, "the table of shock times",
                           (double)count * sizeof(event_table)));
    nr_renewal *made = *renewal = NR_NEW(pool, nr_renewal, 1);
    event_table *tables = NR_NEW(pool, event_table, count);
    NR_TRY(nr_pool_check(budget->context, pool));
    *made = (nr_renewal){*gap,
                         {.family = gap->family, .scale = 1, .shape = gap->shape},
                         spread,
                         isinf(gap->scale) ? NR_MIN(count, 1) : count,
                         tables};
    double median = gap->family == NETREL_LAW_LOGNORMAL ? 0 : spread * log(log(2));
    for (int32_t event = 2; event <= made->count; event++) {
        NR_TRY(nr_checkpoint(budget, "convolving the law of shocks", (double)event / count));
        event_table *table = &tables[event - 2];
        table->centre = median + log(event / (event - 1.0));
        table->width = spread / sqrt(event);
        table->first = tabulate_side(made, event, -1);
        table->last = tabulate_side(made, event, 1);
        median = median_log_time(table);
    }
    return NETREL_OK;
}

void nr_renewal_weights(const nr_renewal *renewal, double time, int32_t n, double *weights)
{
    const netrel_law *gap = &renewal->gap;
    nr_chance before = {0, 1};
    memset(weights, 0, ((size_t)n + 1) * sizeof *weights);
    for (int32_t event = 1; event <= renewal->count && before.q > 0; event++) {
        double age = time - event * gap->start;
        nr_chance chance = age > 0 && isfinite(gap->scale)
                               ? event_chance(renewal, event, log(age) - log(gap->scale))
                               : (nr_chance){1, 0};
        weights[event - 1] = nr_chance_gap(chance, before);
        before = chance;
    }
    weights[n] = before.q;
}
