/* The inside of a lifetime, and the evaluation of its survival curve. */
#ifndef NR_LIFETIME_LIFETIME_H
#define NR_LIFETIME_LIFETIME_H

#include "evaluate/many_probabilities.h"
#include "lifetime/renewal.h"
#include "results/spectrum.h"
#include "results/ternary.h"
#include "stats/quantity.h"

/* What the curve is read from. */
typedef enum nr_life_source {
    NR_LIFE_EXACT,    /* the evaluator */
    NR_LIFE_SAMPLES,  /* whole lives */
    NR_LIFE_SPECTRUM, /* this and the next are tables of cells, whose weights change with time */
    NR_LIFE_TERNARY
} nr_life_source;

struct netrel_lifetime {
    nr_pool pool;
    nr_life_source source;
    netrel_law *laws; /* of a graph: by slot, or one for all. Of a ternary spectrum: up, then mid */
    int32_t law_count;
    nr_evaluator *evaluator; /* NULL unless it was made from a graph */
    nr_lives lives;
    netrel_spectrum *spectrum;
    int32_t level, ageing;
    nr_renewal *renewal;    /* NETREL_AGEING_RENEWAL */
    netrel_ternary ternary; /* its table is in the lifetime's pool */
};

netrel_status nr_check_time(netrel_context *context, double time);

/* The scratch space of one call on a lifetime. */
typedef struct nr_life_workspace {
    const nr_budget *budget;
    netrel_context *context;
    nr_pool *pool;
    const netrel_lifetime *lifetime;
    nr_evaluator *evaluator;
    int32_t slots;
    double *p, *q;   /* by slot */
    double *weights; /* by cell, at the time last read */
    size_t cells;
    nr_chance *type_chances; /* NETREL_AGEING_TYPES */
    nr_integral *integral;   /* for the sum of the two ternary laws */
    double done;             /* for progress */
    netrel_estimate last;    /* what was read last */
} nr_life_workspace;

/* Begins a public call, with a workspace in the pool. */
netrel_status nr_life_begin(netrel_context *context, nr_pool *pool, const netrel_lifetime *lifetime,
                            nr_life_workspace *work);

/* Heeds a cancel but not the time limit, which an estimate has spent on its samples. */
netrel_status nr_life_poll(nr_life_workspace *work);

/* Each polls. Only exact evaluations heed the time limit. */
netrel_status nr_life_evaluate(nr_life_workspace *work, double time);
netrel_status nr_life_set_weights(nr_life_workspace *work,
                                  double time); /* a table's weights alone */

/* nr_life_evaluate as a curve, with a tolerance that suits its source. */
nr_monotone_curve nr_life_curve(nr_life_workspace *work);

/* Whether the curve has a sampling error. A sampled spectrum with one possible anchor has none. */
bool nr_life_has_error(const netrel_lifetime *lifetime);

/* Fills the workspace's p and q. */
netrel_status nr_life_chances(nr_life_workspace *work, double time);

/* A table's reliability under any weights. */
netrel_estimate nr_life_mix(const netrel_lifetime *lifetime, const double *weights);

/* The cumulative hazard of a spectrum's components; under shocks, their mean count. */
netrel_status nr_ageing_hazard(netrel_context *context, const netrel_lifetime *lifetime,
                               double time, double *hazard);

/* weights[x] = the probability that x of n working components fail while that grows by `hazard`. */
void nr_ageing_weights(int32_t ageing, int32_t n, double hazard, double *weights);

/* The tolerance of a root or an integral. Each point of a large table is slow, so there it is only
 * kept well below the sampling error. */
double nr_life_tolerance(const nr_life_workspace *work, double usual);

#endif
