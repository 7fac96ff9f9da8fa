/* A model under scenarios.
 *
 * Its `p` and `q` are means over the scenarios, and stand for a probability in each. At the model's
 * own, those are as the graph gives them. Toward 1 or 0 they all move in proportion, until the
 * component is perfect, or failed, in every scenario. Only lib/evaluate knows this: an engine is
 * handed one scenario at a time, in a model that has none. */
#ifndef NR_GRAPH_DEPENDENCE_SCENARIO_MODEL_H
#define NR_GRAPH_DEPENDENCE_SCENARIO_MODEL_H

#include "graph/dependence/scenarios.h"
#include "graph/model.h"

/* A slot that a scenario lists, and its probability there, with its own failures included. */
typedef struct nr_exposure {
    int32_t slot;
    nr_chance chance;
} nr_exposure;

typedef struct nr_model_scenarios {
    int32_t count;   /* with the normal day, which is last */
    double *weights; /* they sum to 1 */
    int32_t *start;  /* scenario i has the exposures from start[i] up to start[i + 1] */
    nr_exposure *exposures;

    /* By slot. */
    nr_chance *usual; /* where a scenario does not list it */
    nr_chance *worst; /* the lowest in any scenario */
    nr_chance *means;
    const nr_chance *floors; /* NULL, or as nr_scenarios_reinforce was given */
    nr_chance *reinforced;   /* with floors: the mean at which they are reached */
} nr_model_scenarios;

/* As nr_model_at_level, for an analysis that serves scenarios. What they list can fail. */
netrel_status nr_model_under_scenarios(netrel_context *context, nr_pool *pool,
                                       const netrel_graph *graph, const netrel_criterion *criterion,
                                       int32_t level, nr_model *model);

/* Lets a rising `p` lead, not to perfection, but to at least its floor in every scenario. */
netrel_status nr_scenarios_reinforce(netrel_context *context, nr_pool *pool, int32_t slots,
                                     const nr_chance *floors, nr_model_scenarios *scenarios);

static inline nr_chance nr_higher_chance(nr_chance a, nr_chance b)
{
    return nr_rise(a, b) > 0 ? b : a;
}

#endif
