/* The root of a curve, by false position with the Illinois rule, and by bisection when that stalls.
 * Log hazard against log time is close to a line, so it converges fast. */
#include "lifetime/monotone_curve.h"

#include <math.h>

typedef struct curve_end {
    double x, excess; /* the log of its hazard over the target's */
} curve_end;

double nr_hazard(nr_chance chance)
{
    return chance.q < 0.5 ? -log1p(-chance.q) : -log(chance.p);
}

static netrel_status probe_curve(nr_monotone_curve curve, nr_chance target, double x,
                                 curve_end *end)
{
    nr_chance chance;
    NR_TRY(curve.at(curve.state, x, &chance));
    *end = (curve_end){x, log(nr_hazard(chance) / nr_hazard(target))};
    return NETREL_OK;
}

static double next_probe(const curve_end ends[2], bool halve)
{
    double middle = sqrt(ends[0].x) * sqrt(ends[1].x);
    if (halve || !isfinite(ends[1].excess - ends[0].excess))
        return middle;
    double fraction = ends[0].excess / (ends[0].excess - ends[1].excess);
    double x = ends[0].x * pow(ends[1].x / ends[0].x, fraction);
    return x > ends[0].x && x < ends[1].x ? x : middle;
}

static netrel_status illinois_search(nr_monotone_curve curve, nr_chance target, curve_end ends[2],
                                     double *x)
{
    double width = INFINITY;
    for (int step = 0, last_side = -1;; step++) {
        double now = log(ends[1].x) - log(ends[0].x);
        double probe = next_probe(ends, step % 4 == 3 && now > width / 2);
        width = step % 4 == 0 ? now : width;
        *x = ends[1].x;
        if (!(probe > ends[0].x && probe < ends[1].x) || now < 1e-3 * curve.tolerance)
            return NETREL_OK;
        curve_end end;
        NR_TRY(probe_curve(curve, target, probe, &end));
        *x = probe;
        if (fabs(end.excess) < fmax(curve.tolerance, 1e-14))
            return NETREL_OK;
        int side = end.excess >= 0;
        ends[!side].excess /= side == last_side ? 2 : 1;
        ends[last_side = side] = end;
    }
}

netrel_status nr_monotone_root(nr_monotone_curve curve, nr_chance target, double *x)
{
    curve_end ends[2];
    NR_TRY(probe_curve(curve, target, NR_FIRST_TIME, &ends[0]));
    NR_TRY(probe_curve(curve, target, NR_LAST_TIME, &ends[1]));
    if (ends[0].excess < 0 && ends[1].excess >= 0)
        return illinois_search(curve, target, ends, x);
    *x = ends[0].excess >= 0 ? 0 : INFINITY;
    return NETREL_OK;
}
