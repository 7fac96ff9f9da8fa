/* A service model, made ready for any probabilities: a tape for each origin, where affordable. */
#ifndef NR_EVALUATE_SERVICE_SOLVER_H
#define NR_EVALUATE_SERVICE_SOLVER_H

#include "evaluate/service.h"

typedef struct nr_service_solver {
    struct nr_origin_tape *origins;
    int32_t count;      /* 0 if the model is left to plain sampling */
    int32_t wide_count; /* of those with cores that the sweep did not solve */
    double steps;       /* of all the tapes */
    size_t scratch_size;
} nr_service_solver;

/* The solver lives in the pool. With the method exact, a limit is an error. */
netrel_status nr_service_solver_init(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                     nr_service_solver *solver);

static inline bool nr_service_is_compiled(const nr_service_solver *solver)
{
    return solver->count > 0 && solver->wide_count == 0;
}

/* The model is the one that the solver was made for, but for its probabilities. */
netrel_status nr_service_solve(const nr_budget *budget, const nr_service_solver *solver,
                               const nr_model *model, double *scratch, nr_service_values *values);

#endif
