#include "graph/dependence/scenario_model.h"

#include <float.h>
#include <math.h>

/* Gives a part probabilities of its own, which the view may change. */
static void copy_chances(nr_pool *pool, nr_part *part)
{
    double *p = NR_RAW(pool, double, 2 * (size_t)part->count);
    for (int32_t i = 0; p && i < part->count; i++) {
        p[i] = part->p ? part->p[i] : NAN;
        p[part->count + i] = part->p ? part->q[i] : NAN;
    }
    part->p = p;
    part->q = p ? p + part->count : NULL;
}

static void make_perfect_by_default(nr_part *part, int32_t index)
{
    if (nr_has_probability(part, index))
        return;
    part->p[index] = 1;
    part->q[index] = 0;
}

/* A link that is not built yet does not count. */
static bool has_any_chance_to_work(const nr_part *part)
{
    for (int32_t i = 0; part->p && i < part->count; i++)
        if (part->p[i] > 0)
            return true;
    return false;
}

/* The graph on a normal day, in which all that the scenarios list has a probability. Links have one
 * all or none, so they get it together, and only if none had one. */
static netrel_status view_normal_day(netrel_context *context, nr_pool *pool,
                                     const netrel_graph *graph, netrel_graph *view)
{
    const nr_scenarios *scenarios = graph->scenarios;
    bool lists_links = scenarios->loss_count == 0;
    *view = *graph;
    view->scenarios = NULL;
    copy_chances(pool, &view->links);
    copy_chances(pool, &view->nodes);
    NR_TRY(nr_pool_check(context, pool));
    for (int32_t i = 0; i < scenarios->loss_count; i++) {
        int32_t node = scenarios->losses[i].component - graph->links.count;
        lists_links |= node < 0;
        if (node >= 0)
            make_perfect_by_default(&view->nodes, node);
    }
    if (lists_links && !has_any_chance_to_work(&graph->links))
        for (int32_t link = 0; link < graph->links.count; link++)
            make_perfect_by_default(&view->links, link);
    return NETREL_OK;
}

/* What is left of 1 by rounding alone is no normal day. */
static void weigh_scenarios(const nr_scenarios *given, double *weights)
{
    double sum = 0;
    for (int32_t i = 0; i < given->count; i++)
        sum += given->probabilities[i];
    for (int32_t i = 0; i < given->count; i++)
        weights[i] = given->probabilities[i] / fmax(sum, 1);
    weights[given->count] = 1 - sum > given->count * DBL_EPSILON ? 1 - sum : 0;
}

static nr_chance tidy_mean(nr_chance sum)
{
    return sum.q < sum.p ? (nr_chance){1 - sum.q, sum.q} : (nr_chance){sum.p, 1 - sum.p};
}

/* With `floors`, no probability is below its slot's. */
static netrel_status average_scenarios(netrel_context *context, const nr_model_scenarios *scenarios,
                                       int32_t slots, const nr_chance *floors, nr_chance *means)
{
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    double *listed = NR_NEW(&pool, double, slots);
    NR_TRY(nr_pool_check(context, &pool));
    for (int32_t i = 0; i < scenarios->count; i++)
        for (int32_t k = scenarios->start[i]; k < scenarios->start[i + 1]; k++) {
            int32_t slot = scenarios->exposures[k].slot;
            nr_chance chance = scenarios->exposures[k].chance;
            chance = floors ? nr_higher_chance(chance, floors[slot]) : chance;
            listed[slot] += scenarios->weights[i];
            means[slot].p += scenarios->weights[i] * chance.p;
            means[slot].q += scenarios->weights[i] * chance.q;
        }
    for (int32_t slot = 0; slot < slots; slot++) {
        nr_chance usual = scenarios->usual[slot];
        usual = floors ? nr_higher_chance(usual, floors[slot]) : usual;
        double rest = fmax(1 - listed[slot], 0);
        means[slot] = listed[slot] == 0 ? usual
                                        : tidy_mean((nr_chance){means[slot].p + rest * usual.p,
                                                                means[slot].q + rest * usual.q});
    }
    return NETREL_OK;
}

/* A kind that the criterion keeps from failing has no slots, and the model has warned of that. */
static void list_exposures(const nr_scenarios *given, const nr_model *model,
                           nr_model_scenarios *made)
{
    int32_t count = 0, next = 0;
    for (int32_t slot = 0; slot < model->slots; slot++)
        made->usual[slot] = made->worst[slot] = nr_model_chance(model, slot);
    for (int32_t scenario = 0; scenario < made->count; scenario++) {
        for (; next < given->loss_count && given->losses[next].scenario == scenario; next++) {
            int32_t slot = nr_model_slot(model, given->losses[next].component);
            if (slot < 0)
                continue;
            nr_chance chance = nr_series(made->usual[slot], given->losses[next].chance);
            chance.q = chance.p == 0 ? 1 : fmin(chance.q, 1);
            made->exposures[count++] = (nr_exposure){slot, chance};
            made->worst[slot] = nr_lower_chance(made->worst[slot], chance);
        }
        made->start[scenario + 1] = count;
    }
}

static netrel_status place_scenarios(netrel_context *context, nr_pool *pool,
                                     const nr_scenarios *given, nr_model *model)
{
    nr_model_scenarios *made = NR_NEW(pool, nr_model_scenarios, 1);
    double *p = NR_RAW(pool, double, model->slots), *q = NR_RAW(pool, double, model->slots);
    NR_TRY(nr_pool_check(context, pool));
    *made = (nr_model_scenarios){.count = given->count + 1,
                                 .weights = NR_RAW(pool, double, given->count + 1),
                                 .start = NR_NEW(pool, int32_t, given->count + 2),
                                 .exposures = NR_RAW(pool, nr_exposure, given->loss_count),
                                 .usual = NR_RAW(pool, nr_chance, model->slots),
                                 .worst = NR_RAW(pool, nr_chance, model->slots),
                                 .means = NR_NEW(pool, nr_chance, model->slots)};
    NR_TRY(nr_pool_check(context, pool));
    weigh_scenarios(given, made->weights);
    list_exposures(given, model, made);
    NR_TRY(average_scenarios(context, made, model->slots, NULL, made->means));
    for (int32_t slot = 0; slot < model->slots; slot++) {
        p[slot] = made->means[slot].p;
        q[slot] = made->means[slot].q;
    }
    model->p = p;
    model->q = q;
    model->scenarios = made;
    return NETREL_OK;
}

netrel_status nr_model_under_scenarios(netrel_context *context, nr_pool *pool,
                                       const netrel_graph *graph, const netrel_criterion *criterion,
                                       int32_t level, nr_model *model)
{
    if (!graph->scenarios)
        return nr_model_at_level(context, pool, graph, criterion, level, model);
    netrel_graph *view = NR_RAW(pool, netrel_graph, 1);
    NR_TRY(nr_pool_check(context, pool));
    NR_TRY(view_normal_day(context, pool, graph, view));
    NR_TRY(nr_model_at_level(context, pool, view, criterion, level, model));
    return place_scenarios(context, pool, graph->scenarios, model);
}

netrel_status nr_scenarios_reinforce(netrel_context *context, nr_pool *pool, int32_t slots,
                                     const nr_chance *floors, nr_model_scenarios *scenarios)
{
    scenarios->floors = floors;
    scenarios->reinforced = NR_NEW(pool, nr_chance, slots);
    NR_TRY(nr_pool_check(context, pool));
    return average_scenarios(context, scenarios, slots, floors, scenarios->reinforced);
}

netrel_status netrel_graph_get_mean_probabilities(netrel_context *context,
                                                  const netrel_graph *graph, int32_t kind,
                                                  double *p, double *q, int32_t length)
{
    NR_NEED(context, graph);
    const nr_scenarios *scenarios = graph->scenarios;
    if (!scenarios)
        return netrel_graph_get_probabilities(context, graph, kind, p, q, length);
    NR_SCRATCH_POOL pool = nr_pool_make(context);
    netrel_graph view;
    double *weights = NR_RAW(&pool, double, scenarios->count + 1);
    NR_TRY(view_normal_day(context, &pool, graph, &view));
    weigh_scenarios(scenarios, weights);
    for (int32_t i = 0; i < scenarios->loss_count; i++) {
        nr_loss loss = scenarios->losses[i];
        bool is_link = loss.component < graph->links.count;
        int32_t index = loss.component - (is_link ? 0 : graph->links.count);
        const nr_part *own = is_link ? &graph->links : &graph->nodes;
        const nr_part *mean = is_link ? &view.links : &view.nodes;
        double lost = weights[loss.scenario] * loss.chance.q *
                      (nr_has_probability(own, index) ? own->p[index] : 1);
        mean->p[index] -= fmin(lost, mean->p[index]);
        mean->q[index] += fmin(lost, 1 - mean->q[index]);
    }
    return netrel_graph_get_probabilities(context, &view, kind, p, q, length);
}
