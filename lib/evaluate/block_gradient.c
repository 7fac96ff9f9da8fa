/* The gradient of a network that is too large for a diagram. Its biconnected blocks are in series,
 * so only the large ones are sampled. The bridges and small blocks, which in real networks hold the
 * components that matter most, are solved exactly. */
#include "evaluate/sampler_choice.h"

#include "bdd/diagram.h"
#include "evaluate/exact_attempt.h"
#include "graph/blocks.h"
#include "graph/disjoint.h"
#include "graph/reduction/reduce.h"

enum { LARGEST_EXACT_BLOCK = 24 }; /* links */

/* Two models over the same slots: in each, the other's components are perfect. */
typedef struct block_split {
    nr_model large, small;
    bool *in_large;     /* by slot */
    int32_t *to, *sets; /* `small` keeps a spanning tree of each large block; the rest are loops */
    int32_t large_links, small_links;
} block_split;

static bool is_large_block(const nr_model *model, const int32_t *links, int32_t count)
{
    for (int32_t i = 0; model->one_way && i < count; i++)
        if (model->one_way[links[i]])
            return true;
    return count > LARGEST_EXACT_BLOCK;
}

static void mark_large_link(block_split *split, const nr_model *model, int32_t link)
{
    int32_t from = model->from[link], to = model->to[link];
    const int32_t slots[] = {model->link_slot[link], model->node_slot[from], model->node_slot[to]};
    for (size_t i = 0; i < NR_COUNT(slots); i++)
        if (slots[i] >= 0)
            split->in_large[slots[i]] = true;
    if (!nr_disjoint_join(split->sets, from, to))
        split->to[link] = from;
}

static netrel_status keep_probabilities(netrel_context *context, nr_pool *pool,
                                        const bool *in_large, bool large, nr_model *model)
{
    double *p = NR_COPY(pool, double, model->p, model->slots),
           *q = NR_COPY(pool, double, model->q, model->slots);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t slot = 0; slot < model->slots; slot++) {
        p[slot] = in_large[slot] == large ? p[slot] : 1;
        q[slot] = in_large[slot] == large ? q[slot] : 0;
    }
    model->p = p;
    model->q = q;
    return NETREL_OK;
}

static netrel_status split_by_block_size(netrel_context *context, nr_pool *pool,
                                         const nr_model *model, block_split *split)
{
    *split = (block_split){
        .large = *model, .small = *model, .in_large = NR_NEW(pool, bool, model->slots)};
    split->small.to = split->to = NR_COPY(pool, int32_t, model->to, model->links);
    split->small.one_way = NULL;
    split->small.rule = NR_CLUSTERS;
    split->sets = NR_RAW(pool, int32_t, model->nodes);
    nr_block_tree tree;
    NR_TRY(nr_block_tree_find(context, pool, model, model->terminals[0], &tree));
    nr_disjoint_reset(split->sets, model->nodes);
    for (const nr_block_span *block = tree.blocks; block < tree.blocks + tree.count; block++) {
        bool large = is_large_block(model, tree.links + block->first, block->count);
        *(large ? &split->large_links : &split->small_links) += block->count;
        for (int32_t i = 0; large && i < block->count; i++)
            mark_large_link(split, model, tree.links[block->first + i]);
    }
    NR_TRY(keep_probabilities(context, pool, split->in_large, true, &split->large));
    return keep_probabilities(context, pool, split->in_large, false, &split->small);
}

static netrel_status solve_small_blocks(const nr_budget *budget, nr_pool *pool,
                                        const nr_model *small, nr_gradient *gradient)
{
    nr_diagram *diagram = NULL;
    NR_TRY(nr_diagram_compile(budget, pool, small, nr_attempt_exact(budget).affordable, &diagram));
    double *scratch = NR_RAW(pool, double, nr_diagram_scratch(diagram));
    NR_TRY(nr_gradient_init(budget->context, pool, small->slots, gradient));
    nr_diagram_gradient(diagram, small->p, small->q, scratch, gradient);
    return NETREL_OK;
}

/* The product rule turns the gradient of the large blocks into that of the whole network. */
static void add_small_blocks(const block_split *split, const nr_gradient *small,
                             nr_gradient *gradient)
{
    const netrel_estimate large = gradient->estimate;
    nr_chance outer = {small->estimate.reliability, small->estimate.unreliability};
    for (int32_t slot = 0; slot < split->large.slots; slot++) {
        if (split->in_large[slot]) {
            gradient->birnbaum[slot] *= outer.p;
            gradient->std_error[slot] *= outer.p;
            gradient->q_if_up[slot] = outer.q + outer.p * gradient->q_if_up[slot];
        } else {
            gradient->birnbaum[slot] = small->birnbaum[slot] * large.reliability;
            gradient->std_error[slot] = small->birnbaum[slot] * large.std_error;
            gradient->q_if_up[slot] =
                large.unreliability + large.reliability * small->q_if_up[slot];
        }
    }
    gradient->estimate = nr_estimate_in_series(outer, large);
}

netrel_status nr_gradient_by_blocks(const nr_budget *budget, const nr_model *model,
                                    nr_gradient *gradient)
{
    if (budget->method != NETREL_METHOD_AUTO || !nr_is_reducible(model))
        return nr_estimate_gradient(budget, model, gradient);
    NR_SCRATCH_POOL pool = nr_pool_make(budget->context);
    block_split split;
    NR_TRY(split_by_block_size(budget->context, &pool, model, &split));
    if (split.large_links == 0 || split.small_links == 0)
        return nr_estimate_gradient(budget, model, gradient);
    nr_gradient small;
    netrel_status status = solve_small_blocks(budget, &pool, &split.small, &small);
    if (status != NETREL_OK)
        return nr_should_sample(budget, status) ? nr_estimate_gradient(budget, model, gradient)
                                                : status;
    NR_TRY(nr_estimate_gradient(budget, &split.large, gradient));
    add_small_blocks(&split, &small, gradient);
    return NETREL_OK;
}
