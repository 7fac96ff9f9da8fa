/* The least-squares Weibull fit of Sahinoglu and Rice, "Network reliability evaluation". */
#include "core/number.h"
#include "graph/component_rows.h"
#include "lifetime/lifetime.h"

#include <math.h>

typedef struct fit_curve {
    const double *times;
    nr_chance *chances;
    int32_t count;
    double latest, most_hazard; /* among the points that count; units that keep powers in range */
} fit_curve;

static bool point_counts(const fit_curve *curve, int32_t i)
{
    return curve->times[i] > 0 && isfinite(curve->times[i]) && curve->chances[i].p > 0 &&
           curve->chances[i].q > 0;
}

/* The slope of log H against log t or, given a shape, of H^(1 / shape) against t. */
static double fitted_slope(const fit_curve *curve, double shape)
{
    nr_moments xs = {0}, ys = {0};
    double cross = 0;
    for (int32_t i = 0; i < curve->count; i++) {
        if (!point_counts(curve, i))
            continue;
        double time = curve->times[i], hazard = nr_hazard(curve->chances[i]);
        double x = shape > 0 ? time / curve->latest : log(time), step = x - nr_moments_mean(xs);
        double y = shape > 0 ? pow(hazard / curve->most_hazard, 1 / shape) : log(hazard);
        nr_moments_add(&xs, x);
        nr_moments_add(&ys, y);
        cross += step * (y - nr_moments_mean(ys));
    }
    return cross / nr_moments_squares(xs);
}

static netrel_status read_fit_points(netrel_context *context, const double *survival,
                                     const double *failure, fit_curve *curve)
{
    for (int32_t i = 0; i < curve->count; i++) {
        NR_TRY(nr_check_time(context, curve->times[i]));
        netrel_status status = nr_chance_read(context, survival, failure, i, &curve->chances[i]);
        if (status != NETREL_OK)
            return nr_prefix_error(context, status, "at time", NR_REAL(curve->times[i]));
        if (point_counts(curve, i)) {
            curve->latest = fmax(curve->latest, curve->times[i]);
            curve->most_hazard = fmax(curve->most_hazard, nr_hazard(curve->chances[i]));
        }
    }
    return NETREL_OK;
}

static netrel_status fit_points(netrel_context *context, const fit_curve *curve, netrel_law *law,
                                double *residuals)
{
    netrel_law fit = {.family = NETREL_LAW_WEIBULL, .shape = fitted_slope(curve, 0)};
    fit.scale =
        curve->latest / pow(curve->most_hazard, 1 / fit.shape) / fitted_slope(curve, fit.shape);
    if (!(fit.shape > 0 && fit.scale > 0 && isfinite(fit.shape + fit.scale)))
        return nr_fail(context, NETREL_ERROR_ARGUMENT,
                       "a Weibull fit needs a survival that falls between two or more positive "
                       "times at which it is neither 0 nor 1");
    for (int32_t i = 0; residuals && i < curve->count; i++) {
        nr_chance given = curve->chances[i], fitted;
        NR_TRY(nr_law_chance(context, &fit, curve->times[i], &fitted));
        residuals[i] = given.q < given.p ? fitted.q - given.q : given.p - fitted.p;
    }
    nr_export_sized(&fit, sizeof fit, 1, law);
    return NETREL_OK;
}

netrel_status netrel_law_fit(netrel_context *context, const double *times, const double *survival,
                             const double *failure, int32_t length, netrel_law *law,
                             double *residuals)
{
    NR_NEED(context, times && (survival || failure));
    NR_TRY(NR_CHECK_SIZE(context, law, netrel_law));
    NR_TRY(nr_check_input(context, "the times", times, length, NR_MAX(length, 0)));
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    fit_curve curve = {times, NR_RAW(&pool, nr_chance, length), .count = length};
    NR_TRY(nr_pool_check(context, &pool));
    NR_TRY(read_fit_points(context, survival, failure, &curve));
    return fit_points(context, &curve, law, residuals);
}
