/* The reliability from a ternary spectrum, with its error. */
#include "graph/component_rows.h"
#include "results/ternary.h"
#include "stats/quantity.h"

#include <math.h>

/* With so many samples for each state of a cell, a given state is missed with chance e^-16. */
static const double thorough_samples = 16;

static double subsets_of_size(int32_t n, int32_t k)
{
    double count = 1;
    for (int32_t i = 1; i <= NR_MIN(k, n - k) && isfinite(count); i++)
        count = count * (n - i + 1) / i;
    return count;
}

double nr_ternary_states(int32_t n, int32_t r, int32_t x)
{
    return subsets_of_size(n, r) * subsets_of_size(n - r, x);
}

void nr_ternary_row_states(int32_t n, int32_t r, double *states)
{
    int32_t rest = n - r;
    double outer = subsets_of_size(n, r), inner = 1;
    for (int32_t x = 0; 2 * x <= rest; x++) {
        states[x] = states[rest - x] = outer * inner;
        inner = inner * (rest - x) / (x + 1);
    }
}

double nr_ternary_trials(const netrel_ternary *ternary, int32_t r, int32_t x)
{
    uint64_t samples = ternary->outcome.samples;
    return samples ? (double)samples : nr_ternary_states(ternary->count, r, x);
}

void nr_ternary_weights(int32_t n, const double chances[3], double *outer, double *weights)
{
    double rest = chances[NR_MID] + chances[NR_DOWN];
    double mid = rest > 0 ? chances[NR_MID] / rest : 1,
           down = rest > 0 ? chances[NR_DOWN] / rest : 0;
    nr_binomial_weights(n, rest, chances[NR_UP], outer);
    for (int32_t r = 0; r <= n; r++) {
        double *row = weights + nr_ternary_row(n, r);
        nr_binomial_weights(n - r, mid, down, row);
        for (int32_t x = 0; x <= n - r; x++)
            row[x] *= outer[r];
    }
}

static nr_chance mix_ternary_row(const netrel_ternary *ternary, const double *weights, int32_t r)
{
    size_t row = nr_ternary_row(ternary->count, r);
    nr_chance sum = {0, 0};
    for (int32_t x = 0; x <= ternary->count - r; x++) {
        double weight = weights[row + (size_t)x];
        if (weight == 0)
            continue;
        double trials = nr_ternary_trials(ternary, r, x);
        double failures = (double)ternary->failures[row + (size_t)x];
        sum.p += weight * ((trials - failures) / trials);
        sum.q += weight * (failures / trials);
    }
    return sum;
}

/* The standard deviation of what a sample adds to DOWN in a row: the weights from its anchor on. If
 * those are most of the row, the weights before it have the same deviation and more digits. */
static double ternary_row_deviation(const netrel_ternary *ternary, const double *weights, int32_t r,
                                    nr_chance mean)
{
    int32_t last = ternary->count - r;
    const uint64_t *failures = ternary->failures + nr_ternary_row(ternary->count, r);
    const double *row = weights + nr_ternary_row(ternary->count, r);
    bool from_end = mean.q < mean.p;
    double least = fmin(mean.p, mean.q), sum = 0, squares = 0;
    for (int32_t step = 0; step <= last + 1 && least > 0; step++) {
        int32_t anchor = from_end ? last + 1 - step : step;
        uint64_t count = (anchor > last ? ternary->outcome.samples : failures[anchor]) -
                         (anchor > 0 ? failures[anchor - 1] : 0);
        if (count > 0)
            squares += (double)count * (sum / least - 1) * (sum / least - 1);
        if (step <= last)
            sum += row[from_end ? anchor - 1 : anchor];
    }
    return least * sqrt(squares / (double)ternary->outcome.samples);
}

/* The last x of a row, from `x` on in the direction of `step`, up to which every sample gave
 * `failures` and some cell is small enough to have shown all its states. */
static int32_t settled_until(const netrel_ternary *ternary, int32_t r, int32_t x, int32_t step,
                             uint64_t failures)
{
    int32_t n = ternary->count, settled = x - step;
    const uint64_t *row = ternary->failures + nr_ternary_row(n, r);
    double small = (double)ternary->outcome.samples / thorough_samples;
    if (row[step > 0 ? n - r : 0] == failures && nr_ternary_states(n, r, 0) <= fmax(small, 1))
        return step > 0 ? n - r : 0;
    for (; x >= 0 && x <= n - r && row[x] == failures; x += step) {
        if (nr_ternary_states(n, r, x) > fmax(small, 1))
            break;
        settled = x;
    }
    return settled;
}

/* The weight of the cells where no sample was UP, and where none was DOWN, though one might be. */
static nr_chance unseen_ternary_weight(const netrel_ternary *ternary, const double *weights)
{
    nr_chance unseen = {0, 0};
    int32_t n = ternary->count, safe = -1; /* more components up never harm, so this only grows */
    size_t cell = 0;
    for (int32_t r = 0; r <= n; r++) {
        int32_t lost = settled_until(ternary, r, n - r, -1, ternary->outcome.samples);
        int32_t own = settled_until(ternary, r, 0, 1, 0);
        safe = NR_MAX(safe, own);
        for (int32_t x = 0; x <= n - r; x++, cell++) {
            unseen.q += ternary->failures[cell] == 0 && x > safe ? weights[cell] : 0;
            unseen.p +=
                ternary->failures[cell] == ternary->outcome.samples && x < lost ? weights[cell] : 0;
        }
    }
    return unseen;
}

static void add_ternary_error(const netrel_ternary *ternary, const double *weights,
                              double deviation, netrel_estimate *estimate)
{
    double samples = (double)ternary->outcome.samples, error = deviation / sqrt(samples);
    double p = estimate->reliability, q = estimate->unreliability;
    nr_chance unseen = unseen_ternary_weight(ternary, weights);
    if (error == 0 && unseen.p + unseen.q == 0) /* the samples agree, but prove nothing */
        unseen.p = unseen.q = p * q > 0 ? p * q : 1;
    /* The interval is that of the rarer outcome. An event that no sample showed may still have a
     * chance of 3.7 / samples: that is -ln 0.025, the 97.5% Poisson limit for a count of 0. */
    nr_interval rarer =
        nr_gamma_interval(fmin(p, q), error, (q < p ? unseen.q : unseen.p) / samples, samples);
    rarer.low = fmax(rarer.low - 3.7 * (q < p ? unseen.p : unseen.q) / samples, 0);
    estimate->std_error = hypot(error, (unseen.p + unseen.q) / samples);
    estimate->low = fmin(q < p ? rarer.low : fmax(1 - rarer.high, 0), q);
    estimate->high = fmax(q < p ? fmin(rarer.high, 1) : 1 - rarer.low, q);
    estimate->lower_bound = estimate->exact = 0;
    estimate->upper_bound = 1;
}

/* Whether all the weight lies on the cells of one state each: all mid, all down and all up. */
static bool is_single_state(int32_t n, const double *weights)
{
    for (size_t cell = 1; cell + 1 < nr_ternary_cells(n); cell++)
        if (weights[cell] > 0 && cell != (size_t)n)
            return false;
    return true;
}

/* The rows share their permutations, and their covariances are not kept. The sum of their
 * deviations is the error at full correlation, which neighbouring rows come close to. */
netrel_estimate nr_ternary_mix(const netrel_ternary *ternary, const double *weights)
{
    nr_chance total = {0, 0};
    double deviation = 0;
    for (int32_t r = 0; r <= ternary->count; r++) {
        nr_chance row = mix_ternary_row(ternary, weights, r);
        total = (nr_chance){total.p + row.p, total.q + row.q};
        if (ternary->outcome.samples)
            deviation += ternary_row_deviation(ternary, weights, r, row);
    }
    netrel_estimate estimate = nr_estimate_exact(NETREL_METHOD_EXACT, total);
    if (ternary->outcome.samples == 0)
        return estimate;
    estimate.method = NETREL_METHOD_SPECTRUM;
    estimate.samples = ternary->outcome.samples;
    estimate.stopped = ternary->outcome.stopped;
    if (!is_single_state(ternary->count, weights))
        add_ternary_error(ternary, weights, deviation, &estimate);
    return estimate;
}

netrel_status nr_ternary_read_chances(netrel_context *context, double up, double mid, double down,
                                      double chances[3])
{
    chances[NR_UP] = up;
    chances[NR_MID] = mid;
    netrel_status status =
        nr_states_check(context, (double[]){up, mid, down}, 3, &chances[NR_DOWN]);
    return status == NETREL_OK ? status : nr_prefix_error(context, status, "every", "component");
}

netrel_status netrel_ternary_evaluate(netrel_context *context, const netrel_ternary *ternary,
                                      double up, double mid, double down, netrel_estimate *estimate)
{
    NR_NEED(context, ternary);
    NR_TRY(nr_estimate_check(context, estimate));
    double chances[3];
    NR_TRY(nr_ternary_read_chances(context, up, mid, down, chances));
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    size_t cells = nr_ternary_cells(ternary->count);
    double *weights = NR_RAW(&pool, double, cells + (size_t)ternary->count + 1);
    NR_TRY(nr_pool_check(context, &pool));
    nr_ternary_weights(ternary->count, chances, weights + cells, weights);
    netrel_estimate result = nr_ternary_mix(ternary, weights);
    nr_estimate_export(&result, estimate);
    return NETREL_OK;
}
