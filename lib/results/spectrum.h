/* A D-spectrum: for each level, the chance of DOWN by the number of failed components. */
#ifndef NR_RESULTS_SPECTRUM_H
#define NR_RESULTS_SPECTRUM_H

#include "results/joint_law.h"
#include "results/origin.h"
#include "results/set_counts.h"
#include "results/signature.h"
#include "stats/quantity.h"

#include <netrel/spectrum.h>

enum { NR_MOST_SPECTRUM_COMPONENTS = 2 * NR_MAX_SIZE, NR_DEFAULT_SPECTRUM_SAMPLES = 1000000 };

/* What a spectrum's curves are worked out from. */
typedef enum nr_basis {
    NR_BASIS_SAMPLES, /* counts of anchors */
    NR_BASIS_SETS,    /* whole numbers of failure sets */
    NR_BASIS_REALS,   /* nothing: the curves are exact as they are */
    NR_BASIS_BANDS    /* nothing: the curves are estimates, each with a band around it */
} nr_basis;

/* One level. A curve gives the chance of UP and of DOWN after x failures, for x from 0 to n. */
typedef struct nr_marginal {
    double threshold;
    nr_chance *curve;
    nr_chance *best, *worst; /* NR_BASIS_BANDS: the ends of each point's 95% interval */
    uint64_t *counts;        /* NR_BASIS_SAMPLES: by anchor; all levels lie in one array */
    int32_t least, most;     /* NR_BASIS_SAMPLES: no anchor can lie outside these */
    nr_counts sets;          /* NR_BASIS_SETS */
} nr_marginal;

/* The samples from `first` up to `end`. */
typedef struct nr_range {
    uint64_t first, end;
} nr_range;

struct netrel_spectrum {
    nr_pool pool;
    nr_basis basis;
    int32_t n, levels;
    nr_marginal *marginals;
    bool has_joint;
    nr_joint joint;
    nr_origin origin;
    uint64_t samples, seed, sampler; /* `sampler` is the version that drew them */
    int32_t stopped;
    nr_range *ranges; /* ascending, with gaps between them */
    int32_t range_count;
    nr_types types;
    netrel_spectrum *rows; /* of the survival signature; NULL without types */
};

/* The first row of a level's signature. The curves of all rows lie in one array, by cell. */
static inline nr_marginal *nr_signature_rows(const netrel_spectrum *spectrum, int32_t level)
{
    return spectrum->rows->marginals + (size_t)level * (size_t)spectrum->types.rows;
}

netrel_status nr_spectrum_copy(netrel_context *context, const netrel_spectrum *spectrum,
                               netrel_spectrum **copy);

/* The chance of DOWN when x components have failed with probability weights[x], x from 0 to n. */
netrel_estimate nr_spectrum_estimate(const netrel_spectrum *spectrum, int32_t level,
                                     const double *weights);

/* The same when all components share one probability. */
netrel_status nr_spectrum_evaluate(netrel_context *context, const netrel_spectrum *spectrum,
                                   int32_t level, nr_chance chance, netrel_estimate *estimate);

/* The binomial law of the failures among n components, in the pool. */
netrel_status nr_weights_at(netrel_context *context, nr_pool *pool, int32_t n, nr_chance chance,
                            double **weights);

/* Whether all slots of a model have one probability, and which. */
bool nr_shared_chance(const nr_model *model, nr_chance *chance);

/* The same for the slots of each type. */
bool nr_shared_type_chances(const nr_model *model, const nr_types *types, nr_chance *chances);

/* The probability of an anchor from 0 to n + 1. */
double nr_spectrum_density(const netrel_spectrum *spectrum, int32_t level, int32_t anchor);

/* The probability of an outcome of the joint law. */
static inline double nr_spectrum_joint_share(const netrel_spectrum *spectrum, int32_t outcome)
{
    double total = spectrum->basis == NR_BASIS_SAMPLES ? (double)spectrum->samples : 1;
    return spectrum->joint.weights[outcome] / total;
}

static inline bool nr_spectrum_is_exact(const netrel_spectrum *spectrum)
{
    return spectrum->basis == NR_BASIS_SETS || spectrum->basis == NR_BASIS_REALS;
}

netrel_status nr_spectrum_check_level(netrel_context *context, const netrel_spectrum *spectrum,
                                      int32_t level);

/* The rest is for the code that makes spectra. */

/* A zeroed spectrum with the tables of its basis, and the threshold 1 at each level. */
netrel_status nr_spectrum_new(netrel_context *context, nr_basis basis, int32_t n, int32_t levels,
                              netrel_spectrum **spectrum);

/* The same with the size and thresholds of a model. */
netrel_status nr_spectrum_for_model(netrel_context *context, nr_basis basis, const nr_model *model,
                                    netrel_spectrum **spectrum);

/* What a spectrum keeps beside its levels. Zeroed, nothing. */
typedef struct nr_spectrum_extras {
    int32_t flags;         /* netrel_spectrum_flag values */
    const nr_types *types; /* for a survival signature */
} nr_spectrum_extras;

/* Ends the making of a spectrum: hands it over, or on failure frees it. Gives `status`. */
netrel_status nr_spectrum_deliver(netrel_status status, netrel_spectrum *made,
                                  netrel_spectrum **spectrum);

/* Works out the curves from the counts of anchors, those of a signature's rows too. */
void nr_spectrum_curves_from_counts(netrel_spectrum *spectrum);

/* A value without error, marked with the spectrum's method, samples and stop. */
netrel_quantity nr_spectrum_quantity(const netrel_spectrum *spectrum, double value);

/* Removes the rounding by which a curve fails to rise, or its pairs to sum to 1. */
void nr_curve_smooth(nr_chance *curve, int32_t n);

/* The 95% interval of one point of a curve, as its best and its worst end. */
void nr_spectrum_band(const netrel_spectrum *spectrum, int32_t level, int32_t x, nr_chance *best,
                      nr_chance *worst);

/* The larger of two probabilities is known best as the complement of the smaller. */
static inline nr_chance nr_chance_by_smaller(nr_chance chance)
{
    return chance.q < chance.p ? (nr_chance){1 - chance.q, chance.q}
                               : (nr_chance){chance.p, 1 - chance.p};
}

/* How much more likely DOWN is in `worse`, taken from whichever side has the digits. */
static inline double nr_chance_gap(nr_chance better, nr_chance worse)
{
    return NR_MAX(worse.q < better.p ? worse.q - better.q : better.p - worse.p, 0);
}

/* The standard error that a 95% interval with these ends stands for. */
double nr_band_error(nr_chance best, nr_chance worst);

/* Notes a range of samples that follows all those noted. There must be room for it. */
void nr_spectrum_add_range(netrel_spectrum *spectrum, nr_range range);

#endif
