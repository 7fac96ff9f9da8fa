/* Short ways to make laws and to question a lifetime. */
#ifndef TESTS_LIVES_H
#define TESTS_LIVES_H

#include "../multistate/shapes.h"

#include <math.h>

static inline netrel_law law_of(int32_t family, double scale, double form, double start)
{
    return (netrel_law){.size = sizeof(netrel_law),
                        .family = family,
                        .scale = scale,
                        .shape = form,
                        .start = start};
}

static inline netrel_law exponential(double rate)
{
    return law_of(NETREL_LAW_EXPONENTIAL, 1 / rate, 0, 0);
}

static inline netrel_law weibull(double scale, double form)
{
    return law_of(NETREL_LAW_WEIBULL, scale, form, 0);
}

static inline netrel_law law_by(netrel_survival_fn function)
{
    return (netrel_law){
        .size = sizeof(netrel_law), .family = NETREL_LAW_FUNCTION, .function = function};
}

/* Takes one law for all links, or one for each. */
static inline netrel_lifetime *lifetime_of(shape made, const netrel_law *laws, int32_t count)
{
    netrel_law rows[MAX_PARTS];
    int32_t parts = count == 1 ? 1 : netrel_graph_count(made.graph, NETREL_BOTH);
    for (int32_t c = 0; c < parts; c++)
        rows[c] = c < count ? laws[c] : law_of(NETREL_LAW_NONE, 0, 0, 0);
    netrel_lifetime *lifetime = NULL;
    expect_ok(netrel_lifetime_compute(ctx, made.graph, made.criterion, 0, rows, parts, &lifetime));
    return lifetime;
}

static inline netrel_estimate at_time(const netrel_lifetime *lifetime, double time)
{
    netrel_estimate estimate = ESTIMATE;
    expect_ok(netrel_lifetime_evaluate(ctx, lifetime, &time, 1, &estimate));
    return estimate;
}

static inline netrel_quantity mean_of(const netrel_lifetime *lifetime)
{
    netrel_quantity mean = QUANTITY;
    expect_ok(netrel_lifetime_evaluate_mean(ctx, lifetime, &mean));
    return mean;
}

static inline netrel_quantity quantile_of(const netrel_lifetime *lifetime, double probability)
{
    netrel_quantity time = QUANTITY;
    expect_ok(netrel_lifetime_evaluate_quantile(ctx, lifetime, probability, &time));
    return time;
}

#endif
