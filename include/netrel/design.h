/** @file
 * What to reinforce: the best network for a budget, or the cheapest that reaches a target.
 *
 * A design states the problem, and a plan answers it. The **value** of a network is its reliability
 * under the criterion or, given pairs of terminals, the least or the mean of theirs.
 */
#ifndef NETREL_DESIGN_H
#define NETREL_DESIGN_H

#include <netrel/criterion.h>
#include <netrel/estimate.h>
#include <netrel/graph.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A network, how it is valued, and what may be done to it. */
typedef struct netrel_design netrel_design;

/** The steps to take, what they achieve, and how far that may be from the best. */
typedef struct netrel_plan netrel_plan;

/** What a plan aims at. Each goal comes with an amount. */
enum netrel_goal {
    NETREL_GOAL_BUDGET = 0,       /**< The highest value that costs at most the amount. */
    NETREL_GOAL_RELIABILITY = 1,  /**< The least cost of a value of at least the amount. */
    NETREL_GOAL_UNRELIABILITY = 2 /**< The least cost of an unreliability of at most the amount. */
};

/** How the reliabilities of several pairs make one value. */
enum netrel_objective {
    NETREL_OBJECTIVE_LEAST = 0, /**< That of the worst pair. */
    NETREL_OBJECTIVE_MEAN = 1   /**< Their mean. */
};

/** How a plan is found. All but the first are heuristics of Gertsbakh and Shpungin. */
enum netrel_strategy {
    /** Greedy, then exchanges, then branch and bound until the plan is proven or time is up. */
    NETREL_STRATEGY_BEST = 0,
    /** MinGradKnapsack: again and again, the candidate or two that gain most for their cost. */
    NETREL_STRATEGY_KNAPSACK = 1,
    /** Gradient reorganization: again and again, the candidate that gains most. */
    NETREL_STRATEGY_GRADIENT = 2,
    /** One ranking by BIM-spectrum, which heeds neither probabilities nor costs. */
    NETREL_STRATEGY_SPECTRUM = 3
};

/** What a step does. */
enum netrel_action {
    NETREL_ACTION_REINFORCE = 0, /**< Gives a candidate its reinforced probability. */
    NETREL_ACTION_REMOVE = 1     /**< Takes out a link, or all the links of a node. */
};

/** One step of a plan. Sampled gains are rough, and scaled to add up. If time ran out before its
 * turn, a step's gain and value may be NaN. */
typedef struct netrel_plan_step {
    uint64_t size;        /**< `sizeof(netrel_plan_step)`, set by the caller. */
    int32_t component;    /**< The component number. */
    int32_t action;       /**< A ::netrel_action. */
    double cost;          /**< What it costs; 0 for a removal. */
    double gain;          /**< What it adds to the value, after the steps before it. */
    double reliability;   /**< The value after it. */
    double unreliability; /**< The complement of that, with its own digits. */
} netrel_plan_step;

/** What a plan costs, and what is known about the optimum.
 *
 * A budget is answered by a bound on the value, and a target by one on the cost. An unreachable
 * target counts as an unlimited budget. Where values are estimates, so are the bounds: they then
 * hold with at least 95% confidence.
 */
typedef struct netrel_plan_summary {
    uint64_t size;              /**< `sizeof(netrel_plan_summary)`, set by the caller. */
    double cost;                /**< The cost of all the steps; never more than the budget. */
    double bound_reliability;   /**< No plan within the budget has a higher value; else NaN. */
    double bound_unreliability; /**< The complement of that, with its own digits. */
    double bound_cost;          /**< No plan that reaches the target costs less; else NaN. */
    int32_t optimal;            /**< 1 if it is proven that no plan is better. */
    int32_t reached;  /**< 0 if there is a target that the plan, or its interval, misses. */
    int32_t stopped;  /**< Why the search ended: a ::netrel_stop. */
    int32_t reserved; /**< 0. */
} netrel_plan_summary;

/** Makes a design from copies of a graph and a criterion, valued at one level of it.
 *
 * It has no candidates yet. What can fail is as for netrel_reliability_compute().
 * @since 1.0 */
NETREL_API netrel_status netrel_design_new(netrel_context *context, const netrel_graph *graph,
                                           const netrel_criterion *criterion, int32_t level,
                                           netrel_design **design);

/** Frees a design. @since 1.0 */
NETREL_API void netrel_design_free(netrel_design *design);

/** Offers links or nodes for reinforcement, each for a cost and to a new probability.
 *
 * @p indices, @p p, @p q and @p length are as for netrel_graph_set_probabilities(); with neither
 * probability, the components cease to be candidates. Costs are finite and not negative. If
 * @p costs is NULL, each is the component's `cost` attribute, or else 1.
 *
 * A new link is a candidate whose probability in the graph is 0. A candidate that is already as
 * reliable as the offer is never chosen.
 * @since 1.0 */
NETREL_API netrel_status netrel_design_set_candidates(netrel_context *context,
                                                      netrel_design *design, int32_t kind,
                                                      const int32_t *indices, const double *costs,
                                                      const double *p, const double *q,
                                                      int32_t length);

/** Values the network by pairs of nodes, under a ::netrel_objective; or, with none, as before.
 *
 * Each pair takes the place of the criterion's terminals. Its rule must be connectivity without
 * sources, or flow.
 * @since 1.0 */
NETREL_API netrel_status netrel_design_set_pairs(netrel_context *context, netrel_design *design,
                                                 int32_t objective, const int32_t *from,
                                                 const int32_t *to, int32_t length);

/** Makes every plan remove @p count links or nodes, among those that can fail.
 *
 * No terminal or source is removed, and no node that stays is left without a link, old or built. A
 * warning says if a plan cuts a group of nodes off from the rest.
 * @since 1.0 */
NETREL_API netrel_status netrel_design_set_removals(netrel_context *context, netrel_design *design,
                                                    int32_t kind, int32_t count);

/** Sets the ::netrel_strategy, and how many candidates a heuristic takes for each gradient that it
 * computes. The defaults are ::NETREL_STRATEGY_BEST and 1. @since 1.0 */
NETREL_API netrel_status netrel_design_set_strategy(netrel_context *context, netrel_design *design,
                                                    int32_t strategy, int32_t step);

/** Finds a plan for a ::netrel_goal. A budget may be infinite.
 *
 * Values are exact where a decision diagram is affordable, and else sampled; a plan then has only
 * steps whose gains the samples support, and a warning says if that left it short. The search may
 * take time exponential in the number of candidates, so it stops at the context's time limit, by
 * default after 5 seconds; that or a cancel gives the best plan so far. A target that cannot be
 * reached gives the plan of the highest value.
 * @retval NETREL_ERROR_UNSUPPORTED The context's method cannot serve the problem.
 * @retval NETREL_ERROR_LIMIT The exact method was asked for, and ran out of memory or time; or
 * there are too many pairs for the memory limit.
 * @retval NETREL_ERROR_CANCELLED Cancelled before there was a plan.
 * @since 1.0 */
NETREL_API netrel_status netrel_plan_compute(netrel_context *context, const netrel_design *design,
                                             int32_t goal, double amount, netrel_plan **plan);

/** Finds a plan for each of several ascending budgets: the cost-reliability curve.
 *
 * The plans share the set-up and the time limit, and the caller frees each. Errors are those of
 * netrel_plan_compute().
 * @since 1.0 */
NETREL_API netrel_status netrel_plan_compute_curve(netrel_context *context,
                                                   const netrel_design *design,
                                                   const double *budgets, int32_t length,
                                                   netrel_plan **plans);

/** Frees a plan. @since 1.0 */
NETREL_API void netrel_plan_free(netrel_plan *plan);

/** The number of steps. @since 1.0 */
NETREL_API int32_t netrel_plan_count(const netrel_plan *plan);

/** Reads a step. Reinforcements come first, then removals. @since 1.0 */
NETREL_API netrel_status netrel_plan_get_step(netrel_context *context, const netrel_plan *plan,
                                              int32_t index, netrel_plan_step *step);

/** Reads the cost, the bound and whether the plan is proven best. @since 1.0 */
NETREL_API netrel_status netrel_plan_get_summary(netrel_context *context, const netrel_plan *plan,
                                                 netrel_plan_summary *summary);

/** Reads the reliability of one pair or, with @p pair -1, the value, without and with the plan.
 *
 * Estimates come from samples that had no part in choosing the plan.
 * @since 1.0 */
NETREL_API netrel_status netrel_plan_get_estimates(netrel_context *context, const netrel_plan *plan,
                                                   int32_t pair, netrel_estimate *before,
                                                   netrel_estimate *after);

/** Makes the network that a plan leads to, in linear time.
 *
 * Removed links are left out and the others keep their names. A removed node stays, without links,
 * so that a criterion fits both graphs.
 * @retval NETREL_ERROR_MISMATCH The graph has another shape than the one that was planned for.
 * @since 1.0 */
NETREL_API netrel_status netrel_plan_apply(netrel_context *context, const netrel_plan *plan,
                                           const netrel_graph *graph, netrel_graph **result);

/** What becomes of a link that both of two graphs have. */
enum netrel_union {
    NETREL_UNION_MERGE = 0, /**< It is one link, as the first graph has it. */
    NETREL_UNION_KEEP = 1   /**< It is two parallel links. */
};

/** Makes the union of two graphs, by a ::netrel_union, in nearly linear time.
 *
 * Nodes are matched by name. The first graph's nodes and links keep their indices, and a link of
 * the second whose name is taken is named after its ends. To cross two networks, merge them and
 * plan the removal of the surplus; to offer new links, keep them and set their probability to 0.
 * The first graph keeps its groups, and the second may have none.
 * @retval NETREL_ERROR_LIMIT The union is larger than a graph may be.
 * @since 1.0 */
NETREL_API netrel_status netrel_graph_unite(netrel_context *context, const netrel_graph *first,
                                            const netrel_graph *second, int32_t mode,
                                            netrel_graph **result);

#ifdef __cplusplus
}
#endif

#endif
