#include "montecarlo/permutation/level_order.h"

#include "graph/structure.h"

#include <math.h>

nr_level_goal *nr_level_goals_new(nr_pool *pool, const nr_model *model)
{
    nr_level_goal *goals = NR_RAW(pool, nr_level_goal, model->levels + 1);
    if (!goals)
        return NULL;
    for (int32_t level = 0; level < model->levels; level++) {
        nr_level_goal goal = {nr_least_score(model, level), level};
        int32_t place = level;
        for (; place > 0 && goals[place - 1].score > goal.score; place--)
            goals[place] = goals[place - 1];
        goals[place] = goal;
    }
    goals[model->levels] = (nr_level_goal){INFINITY, -1};
    return goals;
}
