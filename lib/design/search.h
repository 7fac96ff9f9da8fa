/* The moves that build and improve a selection, and the working space that they share. */
#ifndef NR_DESIGN_SEARCH_H
#define NR_DESIGN_SEARCH_H

#include "design/evaluation.h"
#include "graph/adjacency.h"

/* What may be removed, and how many links each node has left. */
typedef struct nr_removal {
    uint8_t *removable; /* by slot */
    nr_model shape;     /* the graph's own links */
    nr_adjacency adjacency;
    int32_t *degree;
    uint8_t *linked;  /* by node: it has a link before the plan */
    uint8_t *gone;    /* by component number: removed, or a new link that is not built */
    uint8_t *touched; /* by node: it lost a link since the last gradient */
} nr_removal;

typedef struct nr_search {
    nr_task *task;
    nr_sensitivity sensitivity, ahead;
    nr_ranked *ranking; /* room for every slot */
    nr_ranked *moves;   /* the same, for the exchanges */
    nr_selection trial;
    double *bought_for; /* by slot: the gain for which a batch last bought it */
    nr_removal removal;
} nr_search;

/* A budget in units, and a value at which to stop, or NULL. */
typedef struct nr_goal {
    double budget;
    const nr_chance *target;
} nr_goal;

/* How a heuristic picks. */
typedef struct nr_greedy_options {
    bool by_cost;         /* ranks by gain for cost, not by gain */
    bool pairs;           /* looks at two candidates together */
    int32_t step;         /* picks for each gradient */
    int32_t locked;       /* a slot to leave as it is, or -1 */
    const double *scores; /* a fixed ranking, by slot, in place of the gradient; or NULL */
} nr_greedy_options;

/* ---- greedy.c. A heuristic must finish, so when time is short it takes larger steps. */

/* Reinforces until the target is reached, or nothing that fits helps. */
void nr_reinforce(nr_search *search, nr_selection *selection, nr_goal goal,
                  nr_greedy_options options);

/* ---- batches.c */

/* Whether the design is searched in batches. */
bool nr_suits_batches(const nr_task *task);

/* Improves a selection toward a goal, up to a fraction of the time. `start` is its sensitivity, or
 * NULL if that is not known. Gives the last one computed, which is of a selection close to the
 * result. */
const nr_sensitivity *nr_search_in_batches(nr_search *search, nr_selection *selection,
                                           const nr_sensitivity *start, nr_goal goal,
                                           double fraction);

/* ---- removal.c */

netrel_status nr_removal_init(nr_task *task, nr_removal *removal);

/* Removes what matters least until the design's count is met; false if it cannot be. */
bool nr_remove_greedily(nr_search *search, nr_selection *selection, nr_greedy_options options);

/* Whether a selection leaves a node that stays without a link, even if the `open` slots are yet
 * built. Nodes whose slot is marked in `spared`, if that is given, do not count. */
bool nr_must_isolate(nr_search *search, const nr_selection *selection, const uint8_t *spared,
                     const int32_t *open, int32_t open_count);

static inline bool nr_isolates(nr_search *search, const nr_selection *selection)
{
    return nr_must_isolate(search, selection, NULL, NULL, 0);
}

/* ---- exchange.c. Each takes an evaluated selection and leaves one. */

/* Gives up reinforcements that add nothing; that keeps a target, if one is given. */
void nr_drop_idle(nr_search *search, nr_selection *selection, const nr_chance *target);

/* Improves a selection by exchanges within a budget, up to a fraction of the time. */
void nr_exchange(nr_search *search, nr_selection *selection, nr_goal goal, double fraction);

/* Fits a selection to the budget and the count of removals, giving up what matters least, and
 * spends what is left. The slot `locked`, unless -1, stays as it is. False if that fails. */
bool nr_restore_feasibility(nr_search *search, nr_selection *selection, nr_goal goal,
                            int32_t locked);

/* ---- spectrum_ranking.c */

/* A score for each slot that respects the domination of BIM-spectra. */
netrel_status nr_rank_by_spectrum(nr_task *task, double **scores);

#endif
