/* The levels in the order in which a network meets them as its components are repaired. */
#ifndef NR_MONTECARLO_PERMUTATION_LEVEL_ORDER_H
#define NR_MONTECARLO_PERMUTATION_LEVEL_ORDER_H

#include "graph/model.h"

typedef struct nr_level_goal {
    double score; /* the least that is UP */
    int32_t level;
} nr_level_goal;

/* One goal a level, by rising score, then one that no score reaches. NULL if memory runs out. */
nr_level_goal *nr_level_goals_new(nr_pool *pool, const nr_model *model);

/* Gives `anchor` to the levels from `goal` on that the score meets; returns the first one left. */
static inline const nr_level_goal *nr_meet_goals(const nr_level_goal *goal, double score,
                                                 int32_t anchor, int32_t *anchors)
{
    for (; goal->score <= score; goal++)
        anchors[goal->level] = anchor;
    return goal;
}

/* Gives the anchor 0 to the levels that were never met. */
static inline void nr_miss_goals(const nr_level_goal *goal, int32_t *anchors)
{
    for (; goal->level >= 0; goal++)
        anchors[goal->level] = 0;
}

/* How many of a link and its two ends can fail: it is back once they all are repaired. */
static inline uint8_t nr_failing_parts(const nr_model *model, int32_t link)
{
    return (uint8_t)((model->link_slot[link] >= 0) + (model->node_slot[model->from[link]] >= 0) +
                     (model->node_slot[model->to[link]] >= 0));
}

#endif
