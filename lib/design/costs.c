#include "design/costs.h"

#include <math.h>

enum { MOST_COST_DECIMALS = 15 };

/* Sums up to here are exact, and far apart compared with the slack. */
static const double most_cost_units = 1e14;

static double common_divisor(double a, double b)
{
    while (b > 0) {
        double rest = fmod(a, b);
        a = b;
        b = rest;
    }
    return a;
}

/* The greatest common divisor of the scaled costs; 0 unless they are all whole and small enough. */
static double scaled_divisor(const double *costs, int32_t count, double scale)
{
    double divisor = 0, total = 0;
    for (int32_t i = 0; i < count; i++) {
        if (isnan(costs[i]))
            continue;
        double scaled = round(costs[i] * scale);
        total += scaled;
        if (scaled / scale != costs[i] || total > most_cost_units)
            return 0;
        divisor = common_divisor(scaled, divisor);
    }
    return fmax(divisor, 1);
}

nr_cost_unit nr_convert_costs(double *costs, int32_t count)
{
    double scale = 1;
    for (int decimals = 0; decimals <= MOST_COST_DECIMALS; decimals++) {
        double divisor = scaled_divisor(costs, count, scale);
        if (divisor > 0) {
            for (int32_t i = 0; i < count; i++)
                costs[i] = round(costs[i] * scale) / divisor;
            return (nr_cost_unit){divisor, scale, true};
        }
        scale *= 10;
    }
    return (nr_cost_unit){1, 1, false};
}

double nr_budget_in_units(nr_cost_unit unit, double budget)
{
    double units = budget * unit.denominator / unit.numerator;
    return unit.whole ? floor(units * (1 + NR_COST_SLACK)) : units;
}

double nr_cost_of_units(nr_cost_unit unit, double units)
{
    return units * unit.numerator / unit.denominator;
}

double nr_budget_below(nr_cost_unit unit, double cost)
{
    return unit.whole ? cost - 1 : nextafter(cost * (1 - 3 * NR_COST_SLACK), -1);
}

double nr_cost_above(nr_cost_unit unit, double budget)
{
    return unit.whole ? floor(budget) + 1 : fmax(budget, 0);
}

void nr_cost_add(nr_cost_sum *costs, double term)
{
    double sum = costs->sum + term;
    bool small = fabs(term) <= fabs(costs->sum);
    costs->error += small ? (costs->sum - sum) + term : (term - sum) + costs->sum;
    costs->sum = sum;
}
