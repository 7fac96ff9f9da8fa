/* Birnbaum values without cancellation. Each node's unreliability is kept in fixed point, with as
 * many limbs as the smallest value needs; every layer adds at most one unit of error in the last.
 * The rounding is monotone, so a low branch never comes out better than its high one. */
#include "bdd/layers.h"
#include "core/big_integer.h"
#include "frontier/work_limit.h"

#include <float.h>
#include <math.h>

/* 36 limbs of 32 bits reach below the smallest double, 2^-1074. A double spans three limbs. */
enum { MOST_FIXED_LIMBS = 36, FACTOR_LIMBS = 3 };

/* A number below 1: its limbs, lowest first, end `shift` limbs after the point. */
typedef struct fixed_factor {
    uint32_t limbs[FACTOR_LIMBS];
    int32_t shift;
} fixed_factor;

typedef struct multiprecision {
    const nr_diagram *diagram;
    const double *p, *q;
    nr_work_limit limit;
    int32_t limbs;
    double units[MOST_FIXED_LIMBS]; /* the worth of 1 in each limb */
    uint32_t *values[2];            /* of two layers */
} multiprecision;

static fixed_factor make_fixed_factor(double x)
{
    int exponent = 0;
    (void)frexp(x, &exponent);
    fixed_factor factor = {.shift = -exponent / 32 + FACTOR_LIMBS};
    x = ldexp(x, 32 * (factor.shift - FACTOR_LIMBS));
    for (int32_t i = FACTOR_LIMBS - 1; i >= 0; i--) {
        factor.limbs[i] = (uint32_t)(x * 0x1p32);
        x = x * 0x1p32 - factor.limbs[i];
    }
    return factor;
}

static double fixed_to_double(const multiprecision *work, const uint32_t *a)
{
    double value = 0;
    for (int32_t i = 0; i < work->limbs; i++)
        value += a[i] * work->units[i];
    return value;
}

/* A node's value is that of its likelier branch, moved towards the other by min(p, q) times their
 * difference. So p and q sum to exactly 1. */
static netrel_status multiprecision_layer(multiprecision *work, int32_t index,
                                          const double *arrivals, double *birnbaum)
{
    const nr_layer *layer = &work->diagram->layers[index];
    double p = work->p[layer->slot], q = work->q[layer->slot];
    fixed_factor factor = make_fixed_factor(fmin(p, q));
    uint32_t gap[MOST_FIXED_LIMBS], product[2 * MOST_FIXED_LIMBS + FACTOR_LIMBS] = {0};
    const uint32_t *below = work->values[(index + 1) % 2];
    size_t limbs = (size_t)work->limbs;
    *birnbaum = 0;
    for (size_t i = 0; i < layer->count; i++) {
        const uint32_t *low = below + layer->nodes[i].low * limbs;
        const uint32_t *high = below + layer->nodes[i].high * limbs;
        uint32_t *value = work->values[index % 2] + i * limbs;
        if (nr_big_difference(gap, low, high, work->limbs)) /* a function that is not monotone */
            memset(gap, 0, sizeof gap);
        *birnbaum += arrivals[i] * fixed_to_double(work, gap);
        memset(product, 0, (limbs + FACTOR_LIMBS) * sizeof *product);
        nr_big_add_product(product, gap, work->limbs, factor.limbs, FACTOR_LIMBS);
        if (q <= p)
            nr_big_sum(value, high, product + factor.shift, work->limbs);
        else
            nr_big_difference(value, low, product + factor.shift, work->limbs);
        if (i % 1024 == 0)
            NR_TRY(nr_work_add(&work->limit,
                               (double)NR_MIN(layer->count - i, 1024) * work->limbs / 4));
    }
    return NETREL_OK;
}

static netrel_status multiprecision_layers(multiprecision *work, nr_pool *pool,
                                           const double *arrivals, double *birnbaum)
{
    const nr_diagram *diagram = work->diagram;
    size_t limbs = (size_t)work->limbs, room = limbs * diagram->widest;
    NR_TRY(nr_check_memory(work->limit.budget->context, "the gradient in more digits",
                           8.0 * (double)room));
    work->values[0] = NR_RAW(pool, uint32_t, 2 * room);
    NR_TRY(nr_pool_check(work->limit.budget->context, pool));
    work->values[1] = work->values[0] + room;
    for (int32_t i = 0; i < work->limbs; i++)
        work->units[i] = ldexp(1, 32 * (i - work->limbs));
    uint32_t *outcomes = work->values[diagram->layer_count % 2];
    memset(outcomes + NR_TO_DOWN * limbs, 0xFF, limbs * sizeof *outcomes);
    memset(outcomes + NR_TO_UP * limbs, 0, limbs * sizeof *outcomes);
    arrivals += diagram->nodes;
    for (int32_t i = diagram->layer_count - 1; i >= 0; i--) {
        arrivals -= diagram->layers[i].count;
        NR_TRY(multiprecision_layer(work, i, arrivals, &birnbaum[diagram->layers[i].slot]));
    }
    return NETREL_OK;
}

/* The limbs that leave a value of this size with all its digits. */
static int32_t limbs_for_value(const nr_diagram *diagram, double value)
{
    double bits = DBL_MANT_DIG + log2(2.0 * diagram->layer_count) - log2(value);
    return (int32_t)fmin(ceil(bits / 32), MOST_FIXED_LIMBS);
}

/* The smallest Birnbaum value in doubt, or a guess at it where no digit is left; else infinity. */
static double least_doubtful_birnbaum(const nr_diagram *diagram, const nr_gradient *gradient,
                                      const double *q, double tolerance)
{
    const netrel_estimate *whole = &gradient->estimate;
    double least = INFINITY;
    for (int32_t i = 0; i < diagram->layer_count; i++) {
        int32_t slot = diagram->layers[i].slot;
        double birnbaum = gradient->birnbaum[slot];
        double larger_term = whole->unreliability <= whole->reliability
                                 ? gradient->q_if_up[slot] + birnbaum
                                 : whole->reliability + q[slot] * birnbaum;
        double error = 2 * DBL_EPSILON * (diagram->layer_count - i) * larger_term;
        if (error > tolerance * birnbaum)
            least = fmin(least, fmax(birnbaum, error * DBL_EPSILON));
    }
    return least;
}

static double least_birnbaum(const nr_diagram *diagram, const double *birnbaum)
{
    double least = 1;
    for (int32_t i = 0; i < diagram->layer_count; i++)
        least = fmin(least, birnbaum[diagram->layers[i].slot]);
    return least;
}

/* At most triples the limbs, since the number wanted may rest on a guess. */
static void lengthen_limbs(const nr_budget *budget, multiprecision *work, int32_t wanted)
{
    work->limbs = work->limbs ? NR_MIN(wanted, 3 * work->limbs) : wanted;
    work->limit = (nr_work_limit){.budget = budget,
                                  .stage = "refining the gradient",
                                  .affordable = INFINITY,
                                  .expected = (double)work->diagram->nodes * work->limbs / 4};
}

netrel_status nr_diagram_refine_gradient(const nr_budget *budget, const nr_diagram *diagram,
                                         const double *p, const double *q, double *scratch,
                                         double tolerance, nr_gradient *gradient)
{
    double least = least_doubtful_birnbaum(diagram, gradient, q, tolerance);
    if (isinf(least))
        return NETREL_OK;
    multiprecision work = {.diagram = diagram, .p = p, .q = q};
    /* Values that were not in doubt are replaced too, so the smallest of all must be served. */
    for (int32_t wanted = limbs_for_value(diagram, least); work.limbs < wanted;) {
        lengthen_limbs(budget, &work, wanted);
        NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
        NR_TRY(multiprecision_layers(&work, &pool, nr_diagram_arrivals(diagram, scratch),
                                     gradient->birnbaum));
        wanted = limbs_for_value(diagram, least_birnbaum(diagram, gradient->birnbaum));
    }
    return NETREL_OK;
}

/* The unreliability at the four corners of a pair: bit 0 says that the first works, and bit 1 the
 * second. */
static netrel_status multiprecision_corners(multiprecision *work, nr_pool *pool,
                                            const int32_t pair[2], const double *arrivals,
                                            uint32_t corners[4][MOST_FIXED_LIMBS])
{
    multiprecision at = *work;
    int32_t slots = work->diagram->slots;
    double *p = NR_COPY(pool, double, work->p, slots), *q = NR_COPY(pool, double, work->q, slots);
    double *unwanted = NR_RAW(pool, double, slots);
    NR_TRY(nr_pool_check(work->limit.budget->context, pool));
    at.p = p;
    at.q = q;
    at.limit.expected *= 4;
    for (int corner = 0; corner < 4; corner++) {
        for (int k = 0; k < 2; k++) {
            p[pair[k]] = corner >> k & 1;
            q[pair[k]] = 1 - p[pair[k]];
        }
        NR_TRY(multiprecision_layers(&at, pool, arrivals, unwanted));
        memcpy(corners[corner], at.values[0] + (size_t)at.limbs * at.diagram->root,
               (size_t)at.limbs * sizeof(uint32_t));
        nr_drop(pool, at.values[0]);
    }
    memcpy(work->units, at.units, sizeof at.units);
    return NETREL_OK;
}

static double joint_of_corners(const multiprecision *work, uint32_t corners[4][MOST_FIXED_LIMBS])
{
    uint32_t birnbaum[2][MOST_FIXED_LIMBS], gap[MOST_FIXED_LIMBS];
    for (size_t up = 0; up < 2; up++)
        if (nr_big_difference(birnbaum[up], corners[2 * up], corners[2 * up + 1], work->limbs))
            memset(birnbaum[up], 0, sizeof birnbaum[up]);
    if (!nr_big_difference(gap, birnbaum[1], birnbaum[0], work->limbs))
        return fixed_to_double(work, gap);
    nr_big_difference(gap, birnbaum[0], birnbaum[1], work->limbs);
    return 0 - fixed_to_double(work, gap); /* which is never a negative zero */
}

netrel_status nr_diagram_joint(const nr_budget *budget, const nr_diagram *diagram, const double *p,
                               const double *q, double *scratch, const int32_t pair[2],
                               double guess, double *joint)
{
    multiprecision work = {.diagram = diagram, .p = p, .q = q};
    uint32_t corners[4][MOST_FIXED_LIMBS];
    while (work.limbs < limbs_for_value(diagram, fabs(guess) / 4)) {
        lengthen_limbs(budget, &work, limbs_for_value(diagram, fabs(guess) / 4));
        NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
        NR_TRY(multiprecision_corners(&work, &pool, pair, nr_diagram_arrivals(diagram, scratch),
                                      corners));
        guess = joint_of_corners(&work, corners);
    }
    *joint = guess;
    return NETREL_OK;
}
