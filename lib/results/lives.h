/* Sampled lives of a network whose components are never repaired. */
#ifndef NR_RESULTS_LIVES_H
#define NR_RESULTS_LIVES_H

#include "stats/estimate.h"

/* The laws of the components' lives, as a sampler needs them. */
typedef struct nr_life_laws {
    /* The time at which a slot's survival is down to `chance`. */
    netrel_status (*quantile)(void *state, int32_t slot, nr_chance chance, double *time);
    void *state;
    bool alike;
    bool calls_back; /* `quantile` must stay on the calling thread */
} nr_life_laws;

typedef struct nr_life {
    double time;
    int32_t slot; /* in a component's life */
} nr_life;

typedef struct nr_lives {
    const nr_life *sorted; /* ascending */
    nr_outcome outcome;
    bool endless; /* some life never ends, though perhaps none that was drawn */
} nr_lives;

#endif
