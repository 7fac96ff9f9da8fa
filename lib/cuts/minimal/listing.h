/* A listing of minimal sets: what its searches share, and the choice among them. */
#ifndef NR_CUTS_MINIMAL_LISTING_H
#define NR_CUTS_MINIMAL_LISTING_H

#include "graph/structure.h"

#include <netrel/sets.h>

/* Takes a set of slots, in no order. Any status but NETREL_OK ends the listing with that status. */
typedef netrel_status (*nr_set_sink)(void *user, const int32_t *slots, int32_t size);

typedef struct nr_listing {
    /* The request. */
    const nr_budget *budget;
    nr_pool *pool;
    const nr_model *model;
    bool cuts;
    bool smallest_only; /* of cuts: end with the first size that has any */
    int32_t max_size;   /* 0 for no bound */
    double most_work;   /* if positive, the steps it may take; it then never polls */
    nr_set_sink sink;
    void *user;

    /* One pass reports the sets whose size is in this range, and notes if larger ones may exist. */
    int32_t least, most;
    bool truncated;

    uint64_t found;
    int64_t work; /* steps since the last poll */
    bool timed_out;
    nr_structure structure;
    uint8_t *up; /* by slot; between tests, the state that the empty set stands for */
} nr_listing;

/* Runs a listing of which only the request is filled in. */
netrel_status nr_list_sets(nr_listing *listing);

/* The same for the border states, which go to `receive` and not to the sink. */
netrel_status nr_list_border_states(nr_listing *listing, netrel_border_fn receive, void *user);

/* The first step of both: makes room for a state, and polls. */
netrel_status nr_listing_start(nr_listing *listing);

netrel_status nr_listing_report(nr_listing *listing, const int32_t *slots, int32_t size);

/* Polls if enough work was done since the last time. */
netrel_status nr_listing_poll(nr_listing *listing);

/* Puts slots into the set under test, or takes them out. */
void nr_listing_mark(nr_listing *listing, const int32_t *slots, int32_t count, bool member);

/* Whether the set under test is a cut, or in a listing of paths a path. */
bool nr_listing_holds(nr_listing *listing);

/* Whether the set under test, which holds, needs each of these members. */
netrel_status nr_listing_needs_all(nr_listing *listing, const int32_t *slots, int32_t count,
                                   bool *needed);

/* Makes room in a stack that may outgrow the network. */
netrel_status nr_listing_reserve(nr_listing *listing, int32_t **stack, size_t *capacity,
                                 size_t needed);

/* Calls `pass` for each size of cut in turn, while larger ones are wanted and may exist. */
netrel_status nr_listing_deepen(nr_listing *listing, netrel_status (*pass)(void *search),
                                void *search);

/* The searches. Each may assume that the empty set does not hold and that the full set does. */
netrel_status nr_list_monotone(nr_listing *listing);
netrel_status nr_list_connectivity_cuts(nr_listing *listing);
netrel_status nr_list_connectivity_paths(nr_listing *listing);

#endif
