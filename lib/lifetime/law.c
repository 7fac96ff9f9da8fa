#include "lifetime/law.h"

#include "core/number.h"

#include <inttypes.h>
#include <math.h>

static const double root_two = 1.4142135623730951, root_two_pi = 2.5066282746310002;

netrel_law nr_law_at(const netrel_law *laws, int32_t index)
{
    netrel_law law;
    nr_import_sized(laws, index, &law, sizeof law);
    if (law.family == NETREL_LAW_NONE)
        return (netrel_law){.scale = INFINITY, .shape = 1};
    bool called = law.family == NETREL_LAW_FUNCTION;
    return (netrel_law){.family = law.family,
                        .scale = called ? 1 : law.scale,
                        .shape = called || law.family == NETREL_LAW_EXPONENTIAL ? 1 : law.shape,
                        .start = law.start,
                        .function = called ? law.function : NULL,
                        .user = called ? law.user : NULL};
}

static netrel_status refuse_law(netrel_context *context, const char *member, double value,
                                const char *wanted)
{
    return nr_fail(context, NETREL_ERROR_ARGUMENT, "the %s is %s; it must be %s", member,
                   isnan(value) ? "missing" : NR_REAL(value), wanted);
}

netrel_status nr_law_check(netrel_context *context, const netrel_law *law)
{
    if (law->family < NETREL_LAW_NONE || law->family > NETREL_LAW_FUNCTION)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "there is no family of laws %" PRId32,
                       law->family);
    if (law->family == NETREL_LAW_FUNCTION && !law->function)
        return nr_fail(context, NETREL_ERROR_ARGUMENT, "the law has no survival function");
    if (!(law->scale > 0))
        return refuse_law(context, "scale", law->scale, "more than 0");
    if (!(law->shape > 0 && isfinite(law->shape)))
        return refuse_law(context, "shape", law->shape, "finite and more than 0");
    if (!(law->start >= 0 && isfinite(law->start)))
        return refuse_law(context, "start time", law->start, "finite and not negative");
    return NETREL_OK;
}

bool nr_law_equals(const netrel_law *a, const netrel_law *b)
{
    return a->family == b->family && a->scale == b->scale && a->shape == b->shape &&
           a->start == b->start && a->function == b->function && a->user == b->user;
}

/* log(age / scale), also where that ratio leaves the range of a double. */
static double log_age(const netrel_law *law, double age)
{
    return isnormal(age / law->scale) ? log(age / law->scale) : log(age) - log(law->scale);
}

static double weibull_hazard(const netrel_law *law, double age)
{
    double ratio = age / law->scale;
    if (law->shape == 1)
        return ratio;
    return isnormal(ratio) ? pow(ratio, law->shape) : exp(law->shape * log_age(law, age));
}

static netrel_status call_survival(netrel_context *context, const netrel_law *law, double age,
                                   nr_chance *chance)
{
    double q = NAN, p = law->function(law->user, fmin(age, NR_LAST_TIME), &q);
    *chance = (nr_chance){p, isnan(q) ? 1 - p : q};
    if (p >= 0 && p <= 1 && chance->q >= 0 && fabs(p + chance->q - 1) < 1e-9)
        return NETREL_OK;
    return nr_fail(context, NETREL_ERROR_ARGUMENT,
                   "at time %s a survival function gave %s, and %s for failing; they must be "
                   "probabilities that sum to 1",
                   NR_REAL(age), NR_REAL(p), NR_REAL(chance->q));
}

netrel_status nr_law_chance(netrel_context *context, const netrel_law *law, double time,
                            nr_chance *chance)
{
    double age = time - law->start;
    if (age < 0 || isinf(law->scale)) {
        *chance = (nr_chance){1, 0};
    } else if (law->family == NETREL_LAW_FUNCTION) {
        return call_survival(context, law, age, chance);
    } else if (law->family == NETREL_LAW_LOGNORMAL) {
        double z = log_age(law, age) / law->shape / root_two;
        *chance = (nr_chance){erfc(z) / 2, erfc(-z) / 2};
    } else {
        double hazard = weibull_hazard(law, age);
        *chance = (nr_chance){exp(-hazard), -expm1(-hazard)};
    }
    return NETREL_OK;
}

static bool has_power_hazard(const netrel_law *law)
{
    return law->family == NETREL_LAW_EXPONENTIAL || law->family == NETREL_LAW_WEIBULL;
}

netrel_status nr_law_hazard(netrel_context *context, const netrel_law *law, double time,
                            double *hazard)
{
    nr_chance chance;
    NR_TRY(nr_law_chance(context, law, time, &chance));
    *hazard = has_power_hazard(law) && chance.q > 0.5 ? weibull_hazard(law, time - law->start)
                                                      : nr_hazard(chance);
    return NETREL_OK;
}

/* The normal quantile for an upper tail of at most a half: Newton's method on the log of the tail,
 * started from its asymptotic expansion. */
static double normal_quantile(double tail)
{
    tail = fmax(tail, NR_FIRST_TIME);
    double square = -2 * log(tail), z = sqrt(fmax(square - log(6.2832 * square), 0)), step = 1;
    for (int i = 0; i < 8 && fabs(step) > 1e-8; i++) {
        double above = erfc(z / root_two) / 2;
        step = log(above / tail) * above * root_two_pi * exp(z * z / 2);
        z += step;
    }
    return z;
}

typedef struct law_curve {
    netrel_context *context;
    netrel_law law;
} law_curve;

static netrel_status law_curve_at(void *state, double age, nr_chance *chance)
{
    law_curve *curve = state;
    return call_survival(curve->context, &curve->law, age, chance);
}

netrel_status nr_law_time(netrel_context *context, const netrel_law *law, nr_chance chance,
                          double *time)
{
    double age = 0;
    if (isinf(law->scale) || chance.q == 0)
        age = chance.q > 0 ? INFINITY : 0;
    else if (has_power_hazard(law))
        age = law->scale *
              (law->shape == 1 ? nr_hazard(chance) : pow(nr_hazard(chance), 1 / law->shape));
    else if (law->family == NETREL_LAW_LOGNORMAL)
        age = law->scale * exp(law->shape * (chance.p < chance.q ? normal_quantile(chance.p)
                                                                 : -normal_quantile(chance.q)));
    else
        NR_TRY(nr_monotone_root((nr_monotone_curve){law_curve_at, &(law_curve){context, *law}, 0},
                                chance, &age));
    *time = law->start + age;
    return NETREL_OK;
}
