#include "evaluate/block_gradient.h"

#include "bdd/diagram.h"
#include "evaluate/exact_attempt.h"
#include "evaluate/exact_blocks.h"
#include "evaluate/sampler_choice.h"
#include "graph/blocks.h"
#include "graph/disjoint.h"
#include "graph/reduction/reduce.h"

#include <math.h>

enum { LARGEST_FRINGE_BLOCK = 24 }; /* links */

/* Two models over the same slots: in each, the other's components are perfect. */
typedef struct core_split {
    nr_model core, fringe;
    bool *in_core;      /* by slot */
    int32_t *to, *sets; /* the fringe keeps just a spanning tree of the core; the rest are loops */
    int32_t core_links, fringe_links;
} core_split;

static bool is_core_block(const nr_model *model, const int32_t *links, int32_t count)
{
    for (int32_t i = 0; model->one_way && i < count; i++)
        if (model->one_way[links[i]])
            return true;
    return count > LARGEST_FRINGE_BLOCK;
}

static void move_to_core(core_split *split, const nr_model *model, int32_t link)
{
    int32_t from = model->from[link], to = model->to[link];
    const int32_t slots[] = {model->link_slot[link], model->node_slot[from], model->node_slot[to]};
    for (size_t i = 0; i < NR_COUNT(slots); i++)
        if (slots[i] >= 0)
            split->in_core[slots[i]] = true;
    if (!nr_disjoint_join(split->sets, from, to))
        split->to[link] = from;
}

static netrel_status share_probabilities(netrel_context *context, nr_pool *pool,
                                         const bool *in_core, bool core, nr_model *model)
{
    double *p = NR_COPY(pool, double, model->p, model->slots),
           *q = NR_COPY(pool, double, model->q, model->slots);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t slot = 0; slot < model->slots; slot++) {
        p[slot] = in_core[slot] == core ? p[slot] : 1;
        q[slot] = in_core[slot] == core ? q[slot] : 0;
    }
    model->p = p;
    model->q = q;
    return NETREL_OK;
}

static netrel_status split_off_core(netrel_context *context, nr_pool *pool, const nr_model *model,
                                    core_split *split)
{
    *split =
        (core_split){.core = *model, .fringe = *model, .in_core = NR_NEW(pool, bool, model->slots)};
    split->fringe.to = split->to = NR_COPY(pool, int32_t, model->to, model->links);
    split->fringe.one_way = NULL;
    split->fringe.rule = NR_CLUSTERS;
    split->sets = NR_RAW(pool, int32_t, model->nodes);
    nr_block_tree tree;
    NR_TRY(nr_block_tree_find(context, pool, model, model->terminals[0], &tree));
    nr_disjoint_reset(split->sets, model->nodes);
    for (const nr_block_span *block = tree.blocks; block < tree.blocks + tree.count; block++) {
        bool core = is_core_block(model, tree.links + block->first, block->count);
        *(core ? &split->core_links : &split->fringe_links) += block->count;
        for (int32_t i = 0; core && i < block->count; i++)
            move_to_core(split, model, tree.links[block->first + i]);
    }
    NR_TRY(share_probabilities(context, pool, split->in_core, true, &split->core));
    return share_probabilities(context, pool, split->in_core, false, &split->fringe);
}

static netrel_status solve_fringe(const nr_budget *budget, nr_pool *pool, const nr_model *fringe,
                                  nr_gradient *slopes)
{
    nr_diagram *diagram = NULL;
    NR_TRY(nr_diagram_compile(budget, pool, fringe, nr_attempt_exact(budget).affordable, &diagram));
    double *scratch = NR_RAW(pool, double, nr_diagram_scratch(diagram));
    NR_TRY(nr_gradient_init(budget->context, pool, fringe->slots, slopes));
    nr_diagram_gradient(diagram, fringe->p, fringe->q, scratch, slopes);
    return NETREL_OK;
}

/* The product rule. `slopes` comes as the core's and leaves as the whole network's. */
static void add_fringe(const core_split *split, const nr_gradient *fringe, nr_gradient *slopes)
{
    const netrel_estimate core = slopes->estimate;
    nr_chance outer = {fringe->estimate.reliability, fringe->estimate.unreliability};
    for (int32_t slot = 0; slot < split->core.slots; slot++) {
        if (split->in_core[slot]) {
            slopes->birnbaum[slot] *= outer.p;
            slopes->std_error[slot] *= outer.p;
            slopes->q_if_up[slot] = outer.q + outer.p * slopes->q_if_up[slot];
        } else {
            slopes->birnbaum[slot] = fringe->birnbaum[slot] * core.reliability;
            slopes->std_error[slot] = fringe->birnbaum[slot] * core.std_error;
            slopes->q_if_up[slot] = core.unreliability + core.reliability * fringe->q_if_up[slot];
        }
    }
    slopes->estimate = nr_estimate_in_series(outer, core);
}

static netrel_status sample_core(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                 nr_gradient *slopes)
{
    core_split split;
    NR_TRY(split_off_core(budget->context, pool, model, &split));
    if (split.core_links == 0 || split.fringe_links == 0)
        return nr_estimate_gradient(budget, model, slopes);
    nr_gradient fringe;
    netrel_status status = solve_fringe(budget, pool, &split.fringe, &fringe);
    if (status != NETREL_OK)
        return nr_should_sample(budget, status) ? nr_estimate_gradient(budget, model, slopes)
                                                : status;
    NR_TRY(nr_estimate_gradient(budget, &split.core, slopes));
    add_fringe(&split, &fringe, slopes);
    return NETREL_OK;
}

netrel_status nr_core_gradient(const nr_budget *budget, const nr_model *model, nr_gradient *slopes)
{
    if (budget->method != NETREL_METHOD_AUTO || !nr_is_reducible(model))
        return nr_estimate_gradient(budget, model, slopes);
    nr_pool pool = nr_pool_make(budget->context);
    netrel_status status = sample_core(budget, &pool, model, slopes);
    nr_pool_release(&pool);
    return status;
}
