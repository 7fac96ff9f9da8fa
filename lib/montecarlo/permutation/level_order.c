#include "montecarlo/permutation/level_order.h"

#include "graph/structure.h"

#include <math.h>

nr_rung *nr_rungs_new(nr_pool *pool, const nr_model *model)
{
    nr_rung *rungs = NR_RAW(pool, nr_rung, model->levels + 1);
    if (!rungs)
        return NULL;
    for (int32_t level = 0; level < model->levels; level++) {
        nr_rung rung = {nr_least_score(model, level), level};
        int32_t place = level;
        for (; place > 0 && rungs[place - 1].score > rung.score; place--)
            rungs[place] = rungs[place - 1];
        rungs[place] = rung;
    }
    rungs[model->levels] = (nr_rung){INFINITY, -1};
    return rungs;
}
