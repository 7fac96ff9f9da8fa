#include "montecarlo/permutation/kernel_choice.h"

#include "montecarlo/permutation/anchor_finder.h"
#include "montecarlo/permutation/union_find_anchors.h"
#include "montecarlo/permutation/vector_anchors.h"

enum {
    FOREST_CYCLES = 30, /* for each link repaired */
    SEARCH_CYCLES = 70, /* the same */
    PERMUTATION_CYCLES = 200,
    MOST_LANE_PARTS = 400000,    /* past this the rows outgrow every cache */
    MOST_BATCH_CYCLES = 60000000 /* a longer batch would hold up the polls */
};

static int64_t scalar_cycles(const nr_model *model, int64_t repairs)
{
    int64_t size = (int64_t)model->links + model->nodes;
    int64_t links = NR_MAX(model->links, model->slots) * repairs / (model->slots + 1);
    int64_t cycles = nr_forest_serves(model) ? FOREST_CYCLES * links + model->nodes
                                             : SEARCH_CYCLES * links + size;
    return NR_KEY_LANES *
           (PERMUTATION_CYCLES + cycles * (model->rule == NR_FUNCTION ? model->levels : 1));
}

/* One fixed permutation shows which levels never change, and about how many repairs one takes. */
static netrel_status try_scalar_kernel(netrel_context *context, const nr_model *model,
                                       nr_kernel_choice *choice)
{
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    nr_anchor_finder *finder = NULL;
    nr_random random = nr_random_stream(0, "trial", 0);
    NR_TRY(nr_anchor_finder_new(context, &pool, model, &finder));
    nr_draw_anchors(finder, &random, choice->fixed);
    int32_t repairs = 0;
    for (int32_t *anchor = choice->fixed; anchor < choice->fixed + model->levels; anchor++) {
        repairs = NR_MAX(repairs, model->slots + 1 - *anchor);
        *anchor = *anchor > 0 && *anchor <= model->slots ? -1 : *anchor;
    }
    choice->cycles = scalar_cycles(model, repairs);
    return NETREL_OK;
}

/* Takes the kernel if a batch needs at most so many cycles. */
static netrel_status try_circuit(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                 nr_kernel kernel, int64_t most, nr_kernel_choice *choice)
{
    nr_circuit_kind kind = kernel == NR_KERNEL_ELIMINATION ? NR_ELIMINATE_ALL : NR_ELIMINATE_SPARSE;
    nr_kernel_choice rival = {kernel, NULL, choice->fixed, INT64_MAX};
    most = NR_MIN(most, MOST_BATCH_CYCLES);
    NR_TRY(nr_circuit_new(budget, pool, model, kind, most, &rival.circuit));
    if (rival.circuit)
        NR_TRY(nr_lanes_cost(budget->context, model, rival.circuit, most, &rival.cycles));
    nr_circuit_drop(pool, rival.cycles <= most ? choice->circuit : rival.circuit);
    if (rival.cycles <= most)
        *choice = rival;
    return NETREL_OK;
}

static netrel_status try_circuits(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                  nr_kernel_choice *choice)
{
    NR_TRY(try_circuit(budget, pool, model, NR_KERNEL_RELAXATION, choice->cycles, choice));
    if (choice->circuit && choice->circuit->core.nodes == 0) {
        choice->kernel = NR_KERNEL_ELIMINATION; /* low degrees were enough */
        return NETREL_OK;
    }
    /* Where relaxation serves too, heavy fill-in seldom wins, and finding that out is slow. */
    int64_t most = choice->cycles, size = (int64_t)model->links + model->nodes;
    if (model->levels == 1 && nr_model_is_connectivity(model))
        most = NR_MIN(most, 40 * size + NR_MIN(60 * size, 300000));
    return try_circuit(budget, pool, model, NR_KERNEL_ELIMINATION, most, choice);
}

netrel_status nr_choose_kernel(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                               nr_kernel wanted, nr_kernel_choice *choice)
{
    *choice = (nr_kernel_choice){.kernel = NR_KERNEL_SCALAR,
                                 .cycles = scalar_cycles(model, model->slots)};
    if (wanted == NR_KERNEL_SCALAR || !nr_circuit_serves(model) ||
        model->links + model->nodes > MOST_LANE_PARTS)
        return NETREL_OK;
    choice->fixed = NR_NEW(pool, int32_t, model->levels);
    NR_TRY(nr_pool_check(budget->context, pool));
    NR_TRY(try_scalar_kernel(budget->context, model, choice));
    return wanted == NR_KERNEL_BEST ? try_circuits(budget, pool, model, choice)
                                    : try_circuit(budget, pool, model, wanted, INT64_MAX, choice);
}
