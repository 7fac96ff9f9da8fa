/* The budget of a run: its method, its seed and when it stops. A public call makes one from the
 * context's settings. It is passed down unchanged, and a sub-run gets a copy with its own share. */
#ifndef NR_CORE_BUDGET_H
#define NR_CORE_BUDGET_H

#include <netrel/context.h>

#include <stdbool.h>

typedef struct nr_budget {
    netrel_context *context; /* for memory, messages and progress */
    int32_t method;
    uint64_t seed, sweep_width;
    uint64_t samples; /* this and the next two are 0 if not set */
    double rel_error;
    double seconds;  /* the planned length, from which counted limits on work are derived */
    double deadline; /* on the clock of nr_elapsed; infinite if not set */
    bool timed;      /* the user set a time limit, so choices may depend on the clock */
    bool finishing;  /* the run completes a result after a cancel, and so ignores it */
} nr_budget;

/* Starts the clock of a public call that may run long, and gives the budget of the whole call.
 * Such calls never call each other. */
const nr_budget *nr_begin(netrel_context *context);
double nr_elapsed(const nr_budget *budget);
double nr_time_left(const nr_budget *budget);

/* Gives a budget without a stop rule the default one: `samples`, or if that is 0 an error target;
 * and a few seconds from now. */
nr_budget nr_budget_with_stop_rule(const nr_budget *budget, uint64_t samples);

/* For work that decides the method, such as an exact attempt or a pilot run. It gets this share of
 * the user's time limit. Without one it is limited by counting alone, so that a seed gives the same
 * answer on a fast machine and a slow one. */
nr_budget nr_budget_for_trial(const nr_budget *budget, double share);

/* For a pilot run of so many samples: a trial with a seed of its own, so that a choice that follows
 * from it does not bias the result. */
nr_budget nr_budget_for_pilot(const nr_budget *budget, uint64_t samples);

/* For a run of so many seconds from now; `planned` stands for them in counted limits, unless the
 * user set a time limit. After a cancel the run goes ahead, so that a result can be completed. */
nr_budget nr_budget_lasting(const nr_budget *budget, double seconds, double planned);

/* For run `index` of `count` in a row: an even share of the time that is left, or after a cancel a
 * moment, and random numbers of its own. */
nr_budget nr_budget_split(const nr_budget *budget, int32_t index, int32_t count);

bool nr_is_cancelled(const nr_budget *budget);

/* Reports progress. Gives NETREL_STOP_CANCELLED or NETREL_STOP_TIME, else 0. Long loops poll every
 * few milliseconds, on the calling thread. */
int32_t nr_poll(const nr_budget *budget, const char *stage, double fraction);

/* The same for work with no partial result: a stop becomes an error. */
netrel_status nr_checkpoint(const nr_budget *budget, const char *stage, double fraction);

#endif
