/* Adaptive integration of a curve that never rises. The two ends of a panel bound its area, so no
 * drop or long tail can hide between points. A panel that matters is halved until it is narrow, and
 * then integrated by Clenshaw-Curtis quadrature; the rule on every second point gives the error. */
#include "lifetime/monotone_curve.h"

#include <math.h>

enum { MOST_PANELS = 2048 };

static const double finest_tolerance = 1e-11;
static const double widest_panel = 3; /* as a logarithm */

typedef struct nr_panel {
    double low, high, first, last; /* its ends, and the curve there */
    double area, error;
    bool measured;
} nr_panel;

/* The weights on (0, 1) of the points (1 - cos(pi i / steps)) / 2. */
static void fill_rule(int steps, double *weights)
{
    for (int i = 0; i <= steps; i++) {
        double sum = 1;
        for (int k = 2; k <= steps; k += 2)
            sum -= (k == steps ? 1 : 2) * cos(acos(-1) * i * k / steps) / (k * k - 1);
        weights[i] = sum / steps / (i % steps == 0 ? 2 : 1);
    }
}

nr_integral *nr_integral_new(nr_pool *pool)
{
    nr_integral *integral = NR_NEW(pool, nr_integral, 1);
    if (!integral)
        return NULL;
    for (int i = 0; i <= NR_RULE_STEPS; i++)
        integral->places[i] = (1 - cos(acos(-1) * i / NR_RULE_STEPS)) / 2;
    fill_rule(NR_RULE_STEPS, integral->fine);
    fill_rule(NR_RULE_STEPS / 2, integral->coarse);
    integral->panels = NR_RAW(pool, nr_panel, MOST_PANELS);
    return integral;
}

static nr_panel bounded_panel(double low, double high, double first, double last)
{
    double half = (high - low) / 2;
    return (nr_panel){low,  high, first, last, half * (first + last), half * fabs(first - last),
                      false};
}

static double panel_width(const nr_panel *panel)
{
    return log1p((panel->high - panel->low) / panel->low);
}

static double panel_point(const nr_integral *integral, const nr_panel *panel, int i)
{
    return fmin(panel->low * exp(integral->places[i] * panel_width(panel)), panel->high);
}

static netrel_status measure_panel(const nr_integral *integral, nr_monotone_curve curve,
                                   nr_panel *panel)
{
    double fine = 0, coarse = 0;
    for (int i = 0; i <= NR_RULE_STEPS; i++) {
        double x = panel_point(integral, panel, i);
        nr_chance chance = {i == 0 ? panel->first : panel->last, 0};
        if (i % NR_RULE_STEPS != 0)
            NR_TRY(curve.at(curve.state, x, &chance));
        fine += integral->fine[i] * x * chance.p;
        coarse += i % 2 ? 0 : integral->coarse[i / 2] * x * chance.p;
    }
    panel->area = fine * panel_width(panel);
    panel->error = fabs(fine - coarse) * panel_width(panel);
    panel->measured = true;
    return NETREL_OK;
}

static netrel_status halve_panel(nr_integral *integral, nr_monotone_curve curve, nr_panel *panel)
{
    double middle = fmin(fmax(sqrt(panel->low) * sqrt(panel->high), panel->low), panel->high);
    nr_chance chance;
    NR_TRY(curve.at(curve.state, middle, &chance));
    integral->panels[integral->count++] = bounded_panel(middle, panel->high, chance.p, panel->last);
    *panel = bounded_panel(panel->low, middle, panel->first, chance.p);
    return NETREL_OK;
}

/* Sums the panels, and gives the one with the largest error; NULL if the tolerance is met. */
static nr_panel *sum_panels(nr_integral *integral, double tolerance)
{
    nr_panel *worst = integral->panels;
    integral->value = integral->error = 0;
    for (nr_panel *panel = worst; panel < integral->panels + integral->count; panel++) {
        integral->value += panel->area;
        integral->error += panel->error;
        worst = panel->error > worst->error ? panel : worst;
    }
    bool done = integral->error <= fmax(tolerance, finest_tolerance) * integral->value + 1e-305;
    return done || integral->count == MOST_PANELS ? NULL : worst;
}

netrel_status nr_integrate(nr_integral *integral, nr_monotone_curve curve, double low, double high)
{
    integral->value = integral->error = integral->count = 0;
    low = fmax(low, NR_FIRST_TIME);
    if (low >= high)
        return NETREL_OK;
    nr_chance first, last;
    NR_TRY(curve.at(curve.state, low, &first));
    NR_TRY(curve.at(curve.state, high, &last));
    integral->panels[integral->count++] = bounded_panel(low, high, first.p, last.p);
    for (nr_panel *panel; (panel = sum_panels(integral, curve.tolerance)) != NULL;)
        NR_TRY(panel->measured || panel_width(panel) > widest_panel
                   ? halve_panel(integral, curve, panel)
                   : measure_panel(integral, curve, panel));
    return NETREL_OK;
}

netrel_status nr_integral_replay(const nr_integral *integral,
                                 netrel_status (*visit)(void *state, double x, double weight),
                                 void *state)
{
    for (int32_t index = 0; index < integral->count; index++) {
        const nr_panel *panel = &integral->panels[index];
        for (int i = 0; panel->measured && i <= NR_RULE_STEPS; i++) {
            double x = panel_point(integral, panel, i);
            NR_TRY(visit(state, x, integral->fine[i] * x * panel_width(panel)));
        }
        if (!panel->measured) {
            NR_TRY(visit(state, panel->low, (panel->high - panel->low) / 2));
            NR_TRY(visit(state, panel->high, (panel->high - panel->low) / 2));
        }
    }
    return NETREL_OK;
}
