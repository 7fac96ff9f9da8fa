#include "turnip/pooled_cuts.h"

#include "core/index_table.h"
#include "graph/reduction/reduce.h"
#include "turnip/cut_search.h"

#include <math.h>

enum { FEWEST_SEARCHES = 3, MOST_SEARCHES = 16 };

/* Links and nodes that all searches together may look at: about two seconds. They also take no
 * more than a few times the work of the samples. */
static const double most_pooled_work = 1e8;
static const double negligible_share = 0.02; /* of the listed mass */
static const double mass_met_freely = 1e-3;  /* from here on, free trajectories find the rest */

typedef struct pooled_cut {
    uint64_t hash;
    int32_t finds;
} pooled_cut;

typedef struct cut_pool {
    nr_pool *pool, *scratch;
    const double *rate;
    nr_cuts *cuts;
    pooled_cut *found; /* by cut */
    size_t room;
    int32_t searches;
    double least_guess; /* of what a search itself took to be missing, as a share of its mass */
} cut_pool;

static netrel_status pool_search(netrel_context *context, cut_pool *all, const nr_cuts *search)
{
    nr_cuts *cuts = all->cuts;
    size_t most = (size_t)cuts->count + (size_t)search->count + 1;
    all->found = nr_grow(all->scratch, all->found, &all->room, most, sizeof *all->found);
    nr_index_table table = nr_index_table_make(all->scratch, most);
    NR_TRY(nr_pool_check(context, all->scratch));
    for (int32_t i = -cuts->count, known = cuts->count; i < search->count; i++) {
        uint64_t hash = i < 0 ? all->found[known + i].hash
                              : nr_cut_hash(nr_cut_slots(search, i), search->cuts[i].size);
        int32_t *entry = nr_index_first(&table, hash);
        while (*entry >= 0 && all->found[*entry].hash != hash)
            entry = nr_index_next(&table, entry);
        if (i < 0) {
            *entry = known + i;
        } else if (*entry >= 0) {
            all->found[*entry].finds++;
        } else {
            all->found[ *entry = cuts->count] = (pooled_cut){hash, 1};
            NR_TRY(nr_cuts_add(context, all->pool, all->rate, nr_cut_slots(search, i),
                               search->cuts[i].size, cuts));
        }
    }
    nr_drop(all->scratch, table.entries);
    cuts->margin = search->margin;
    cuts->lower_bound = fmax(cuts->lower_bound, search->lower_bound);
    all->least_guess = fmin(all->least_guess, search->unexplored / search->mass);
    all->searches++;
    return NETREL_OK;
}

/* Good and Turing's estimate, with searches for samples. What the searches themselves suspect
 * counts too, but fades as they confirm each other. */
static double guess_unfound(const cut_pool *all)
{
    const nr_cuts *cuts = all->cuts;
    double mass = cuts->mass * all->least_guess * pow(0.25, all->searches - 1);
    for (int32_t i = 0; i < cuts->count; i++)
        mass += all->found[i].finds == 1 ? exp(-cuts->cuts[i].cost) : 0;
    return mass;
}

netrel_status nr_cuts_find_pooled(const nr_budget *budget, nr_pool *pool, const nr_model *model,
                                  const double *rate, nr_cuts *cuts)
{
    if (nr_is_reducible(model))
        return nr_cuts_find(budget, pool, model, rate, cuts);
    NR_SCRATCH_POOL scratch = nr_pool_make(budget->context);
    cut_pool all = {pool, &scratch, rate, cuts, .least_guess = 1};
    *cuts = (nr_cuts){.least_cost = INFINITY};
    nr_budget half = nr_budget_for_trial(budget, 0.5);
    double sampling = (double)budget->samples * (2.0 * model->links + model->nodes);
    double affordable = fmin(most_pooled_work, sampling > 0 ? 4 * sampling : INFINITY) /
                        nr_cuts_work_limit(&half, model);
    while (all.searches < fmin(fmax(affordable, FEWEST_SEARCHES), MOST_SEARCHES)) {
        NR_SCRATCH_POOL own = nr_pool_make(budget->context);
        nr_cuts search;
        NR_TRY(nr_cuts_find(&half, &own, model, rate, &search));
        NR_TRY(pool_search(budget->context, &all, &search));
        cuts->unexplored = guess_unfound(&all);
        bool agree =
            all.searches >= FEWEST_SEARCHES && cuts->unexplored <= negligible_share * cuts->mass;
        if (agree || cuts->mass >= mass_met_freely || nr_poll(&half, "cuts", 1))
            break;
        half.seed = nr_mix(half.seed + 1);
    }
    return NETREL_OK;
}
