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

nr_currency nr_currency_adopt(double *costs, int32_t count)
{
    double scale = 1;
    for (int decimals = 0; decimals <= MOST_COST_DECIMALS; decimals++) {
        double divisor = scaled_divisor(costs, count, scale);
        if (divisor > 0) {
            for (int32_t i = 0; i < count; i++)
                costs[i] = round(costs[i] * scale) / divisor;
            return (nr_currency){divisor, scale, true};
        }
        scale *= 10;
    }
    return (nr_currency){1, 1, false};
}

double nr_currency_budget(nr_currency currency, double budget)
{
    double units = budget * currency.denominator / currency.numerator;
    return currency.whole ? floor(units * (1 + NR_COST_SLACK)) : units;
}

double nr_currency_price(nr_currency currency, double units)
{
    return units * currency.numerator / currency.denominator;
}

double nr_budget_below(nr_currency currency, double cost)
{
    return currency.whole ? cost - 1 : nextafter(cost * (1 - 3 * NR_COST_SLACK), -1);
}

double nr_cost_above(nr_currency currency, double budget)
{
    return currency.whole ? floor(budget) + 1 : fmax(budget, 0);
}

void nr_bill_add(nr_bill *bill, double term)
{
    double sum = bill->sum + term;
    bool small = fabs(term) <= fabs(bill->sum);
    bill->error += small ? (bill->sum - sum) + term : (term - sum) + bill->sum;
    bill->sum = sum;
}
