/* Costs that add up as their decimals do. Where all are multiples of one decimal, the search counts
 * in that unit and is exact; elsewhere a sum may pass a budget by rounding error alone. */
#ifndef NR_DESIGN_COSTS_H
#define NR_DESIGN_COSTS_H

#include <float.h>
#include <stdbool.h>
#include <stdint.h>

/* Covers the rounding of the costs, of their sum and of the budget. */
#define NR_COST_SLACK (3 * DBL_EPSILON)

/* One unit of the search is worth numerator / denominator. */
typedef struct nr_cost_unit {
    double numerator, denominator;
    bool whole; /* every cost is a whole number of units */
} nr_cost_unit;

/* Finds the unit and converts the costs to it. NaN marks what has no cost. */
nr_cost_unit nr_convert_costs(double *costs, int32_t count);

double nr_budget_in_units(nr_cost_unit unit, double budget);
double nr_cost_of_units(nr_cost_unit unit, double units);

/* The largest budget that a cost does not fit, and the least cost that does not fit a budget. */
double nr_budget_below(nr_cost_unit unit, double cost);
double nr_cost_above(nr_cost_unit unit, double budget);

/* False for a cost of NaN. */
static inline bool nr_fits(double cost, double budget)
{
    return cost <= budget * (1 + NR_COST_SLACK);
}

/* Neumaier's compensated sum, whose error does not grow with the number of terms. */
typedef struct nr_cost_sum {
    double sum, error;
} nr_cost_sum;

void nr_cost_add(nr_cost_sum *costs, double term);

static inline double nr_cost_total(nr_cost_sum costs)
{
    return costs.sum + costs.error;
}

#endif
