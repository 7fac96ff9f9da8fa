/* A model: a graph and a criterion resolved into the plain arrays that every engine works on.
 *
 * The components that can fail are numbered by *slot*. A failed node loses its links and stays as
 * an isolated node. A model is a view: copy it and swap `p` and `q` to try other probabilities. */
#ifndef NR_GRAPH_MODEL_H
#define NR_GRAPH_MODEL_H

#include "graph/criterion.h"
#include "graph/graph.h"
#include "stats/estimate.h"

/* Sources appear in none of these. Perfect links join them to a super-source, the last node, which
 * is the first terminal; so without one-way links they are a case of one cluster. */
typedef enum nr_rule {
    NR_CLUSTERS, /* the terminals lie in at most `threshold` clusters; all links are two-way */
    NR_REACH,    /* every terminal is reached from the first; some links are one-way */
    NR_LARGEST,  /* a piece has at least `threshold` nodes; all links are two-way */
    NR_FLOW,     /* `threshold` can flow from the first terminal to the second */
    NR_FUNCTION, /* the caller's function returns at least `threshold` */
    NR_SERVICE   /* a consumer, drawn by weight, is reached from its origin; see service.h */
} nr_rule;

/* In the `one_way` of a reduced model alone: a link that nothing can pass, with nodes within it. */
enum { NR_NO_WAY = 2 };

typedef struct nr_model {
    int32_t nodes, links;
    const int32_t *from, *to;       /* with loops, parallel links and separate pieces */
    const uint8_t *one_way;         /* NULL when all are two-way */
    const double *capacity;         /* NR_FLOW alone: finite and not negative */
    const double *reverse_capacity; /* from `to` to `from`; the same array where none differs */

    nr_rule rule;
    int32_t terminal_count;
    const int32_t *terminals;
    const uint8_t *is_terminal;
    int32_t levels;
    const double *thresholds; /* in the user's order, so not always sorted */
    netrel_structure_fn function;
    void *user;

    /* NR_SERVICE alone. */
    const nr_consumer *consumers; /* those of one origin lie together; each weight is a share */
    int32_t consumer_count;
    const double *given_weights; /* by consumer, before they became shares */
    double total_weight;
    const uint8_t *is_zone; /* by node: no path passes through it. NULL in a rooted model alone */

    int32_t slots;
    const int32_t *link_slot, *node_slot; /* -1 where it never fails */
    const double *p, *q;                  /* by slot; NaN or NULL where it has none */

    const struct nr_groups
        *groups; /* NULL when all components are independent; see group_model.h */
    struct nr_model_scenarios *scenarios; /* NULL if there are none; see scenario_model.h */

    /* Where the model came from; both NULL in one that was reduced, but see nr_reduce. Nodes and
     * links keep their indices, and the slots ascend by component number. */
    const netrel_graph *graph;
    const int32_t *component; /* by slot */
} nr_model;

/* Each builder takes NULL for the default criterion. The model lives as long as the pool, the graph
 * and the criterion. */

/* What has a probability can fail. Refuses a graph where nothing can, or only some links have one.
 */
netrel_status nr_model_by_probability(netrel_context *context, nr_pool *pool,
                                      const netrel_graph *graph, const netrel_criterion *criterion,
                                      nr_model *model);

/* The same, narrowed to one level. */
netrel_status nr_model_at_level(netrel_context *context, nr_pool *pool, const netrel_graph *graph,
                                const netrel_criterion *criterion, int32_t level, nr_model *model);

/* The kinds that the criterion names can fail, links by default: the components of a spectrum. */
netrel_status nr_model_by_kind(netrel_context *context, nr_pool *pool, const netrel_graph *graph,
                               const netrel_criterion *criterion, nr_model *model);

/* Warns if a model by kind leaves out components that have probabilities: a `result` such as its
 * spectrum is then easily taken for that of the network in which they fail too. */
void nr_warn_of_omitted_kind(netrel_context *context, const nr_model *model, const char *result);

/* The links and nodes that are marked in `chosen`, by component number, can fail, and all groups.
 */
netrel_status nr_model_by_choice(netrel_context *context, nr_pool *pool, const netrel_graph *graph,
                                 const netrel_criterion *criterion, const uint8_t *chosen,
                                 nr_model *model);

/* Narrows a model to one of its levels. Engines that give one number read `thresholds[0]`. */
netrel_status nr_model_keep_level(netrel_context *context, int32_t level, nr_model *model);

/* The slot of a component number, or -1 if it cannot fail or is out of range. */
int32_t nr_model_slot(const nr_model *model, int32_t component);

/* Whether the first level asks for plain two-way connectivity. */
static inline bool nr_model_is_connectivity(const nr_model *model)
{
    return model->rule == NR_CLUSTERS && model->thresholds[0] == 1;
}

static inline nr_chance nr_model_chance(const nr_model *model, int32_t slot)
{
    return slot < 0 ? (nr_chance){1, 0} : (nr_chance){model->p[slot], model->q[slot]};
}

/* Whether a link makes one node of its two ends: it is two-way, and none of the three can fail. */
static inline bool nr_link_is_perfect(const nr_model *model, int32_t link)
{
    return model->link_slot[link] < 0 && model->node_slot[model->from[link]] < 0 &&
           model->node_slot[model->to[link]] < 0 && !(model->one_way && model->one_way[link]);
}

static inline bool nr_node_passes(const nr_model *model, int32_t node)
{
    return !model->is_zone || !model->is_zone[node];
}

/* Whether every path may also be taken backwards, and joined to another at any node. */
bool nr_paths_are_two_way(const nr_model *model);

/* Turns a link the way it may be used. One that leads nowhere becomes a loop. Gives whether the
 * link is left one-way. */
static inline bool nr_orient_link(bool forward, bool backward, int32_t *from, int32_t *to)
{
    int32_t tail = *from, head = *to;
    *from = forward ? tail : head;
    *to = forward || !backward ? head : tail;
    return forward != backward && tail != head;
}

/* How many threads may work on it: a caller's function stays on the calling thread. */
static inline int32_t nr_model_workers(const netrel_context *context, const nr_model *model)
{
    return model->rule == NR_FUNCTION ? 1 : nr_workers(context);
}

/* A few words on the rule, for messages: "one-way links", "flow". */
const char *nr_model_rule_words(const nr_model *model);

#endif
